//! A formula in postfix notation, with commas between its items: `x0,x0,sin,-,>=` is x − sin(x) ≥ 0.
//!
//! An integral's item has its integrand in brackets: `0,x0,ee[x0,sin]` is the integral of sin from 0 to x.

use rustc_hash::FxHashMap;

use super::read_index;
use crate::trusted::{
    base::{Source, exact, limits},
    checker::reduce::{Formula, Piece},
    graph::{Extended, Function, Integral, Integrand, LongSum, Node, Op, Signs, Switch, Term, Terms, Value},
};

const TESTS: [(&str, Signs); 6] = [
    ("<", Signs::NEGATIVE),
    ("<=", Signs::NON_POSITIVE),
    ("=", Signs::ZERO),
    (">=", Signs::NON_NEGATIVE),
    (">", Signs::POSITIVE),
    ("defined", Signs::DEFINED),
];

/// The letter of each kind of end.
const ENDS: [(u8, Extended<()>); 3] =
    [(b'e', Extended::Finite(())), (b'p', Extended::Infinite(true)), (b'n', Extended::Infinite(false))];

/// An error names the cause.
pub fn read(text: &str) -> Result<Formula, &'static str> {
    let (mut pieces, mut stack) = (Vec::new(), Vec::<Node>::new());
    let mut depth = 0usize;
    let is_separator = |sign: char| {
        depth = (depth + usize::from(sign == '[')).saturating_sub(usize::from(sign == ']'));
        // A formula that is nested too deep falls apart, and its brackets then do not match.
        sign == ',' && depth == 0 || depth > limits::INTEGRAL_DEPTH
    };
    for item in text.split(is_separator) {
        if pieces.len().max(stack.len()) >= limits::GRAPH_NODES {
            return Err("a formula is too long");
        }
        if let Some(earlier) = item.strip_prefix('@') {
            stack.push(
                Some(read_index(earlier)?)
                    .filter(|&at| (at as usize) < pieces.len())
                    .ok_or("@ must name an earlier item")?,
            );
            continue;
        }
        let piece = read_item(item, &mut || stack.pop().ok_or("an operation lacks an argument"))?;
        stack.push(pieces.len() as Node);
        pieces.push(piece);
    }
    (stack.len() == 1).then_some(Formula(pieces)).ok_or("a formula must leave one value")
}

fn read_item(item: &str, pop: &mut dyn FnMut() -> Result<Node, &'static str>) -> Result<Piece, &'static str> {
    if let Some((ends, body)) = item.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
        if let Some(ends) = ends.split_once(':') {
            return read_sum(ends, body);
        }
        return read_integral(ends, body, pop).map(Piece::Integral);
    }
    let mut pair = |op: fn(Node, Node) -> Op| pop().and_then(|second| Ok(op(pop()?, second)));
    Ok(Piece::Op(match item {
        "pi" => Op::Pi,
        "true" | "false" => Op::Truth(item == "true"),
        "+" => pair(Op::Add)?,
        "-" => pair(Op::Sub)?,
        "*" => pair(Op::Mul)?,
        "/" => pair(Op::Div)?,
        "min" => pair(|a, b| Op::Min(a, b, Switch::default()))?,
        "max" => pair(|a, b| Op::Max(a, b, Switch::default()))?,
        "atan2" => pair(Op::Atan2)?,
        "and" => pair(Op::And)?,
        "or" => pair(Op::Or)?,
        "neg" => Op::Neg(pop()?),
        "not" => Op::Not(pop()?),
        "if" => {
            let (b, a) = (pop()?, pop()?);
            Op::If(pop()?, a, b)
        }
        _ => {
            if let Some(position) = item.strip_prefix('x') {
                return read_index(position).map(Piece::Variable);
            } else if let Some(power) = item.strip_prefix('^') {
                Op::Apply(Function::Power(read_index(power)?), pop()?)
            } else if let Some((_, signs)) = TESTS.into_iter().find(|test| test.0 == item) {
                Op::Test(pop()?, signs)
            } else if let Some(function) = Function::named(item) {
                Op::Apply(function, pop()?)
            } else {
                return exact::parse(item).map(Piece::Constant).or(Err("a formula has an unknown item"));
            }
        }
    }))
}

fn read_sum((first, last): (&str, &str), body: &str) -> Result<Piece, &'static str> {
    const MALFORMED: &str = "a long sum has whole ends in rising order, and a term in x0";
    let (Ok(first), Ok(last)) = (first.parse::<i64>(), last.parse::<i64>()) else { return Err(MALFORMED) };
    if last < first || last.abs_diff(first) >= limits::SUMMED_TERMS as u64 {
        return Err(MALFORMED);
    }
    // With infinite ends, an integral's only arguments would be the other variables.
    let summand = read_integral("np", body, &mut || Err(MALFORMED))?.integrand;
    Ok(Piece::Sum(LongSum::new(summand, [first, last])))
}

fn read_integral(
    ends: &str,
    body: &str,
    pop: &mut dyn FnMut() -> Result<Node, &'static str>,
) -> Result<Integral<Node>, &'static str> {
    const MALFORMED: &str = "an integrand is a number in x0, and in x1, x2 and so on as they first occur";
    let end = |letter: u8| ENDS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1);
    let ends = ends.bytes().map(end).collect::<Option<Vec<_>>>().and_then(|ends| ends.try_into().ok());
    let ends = ends.ok_or("each end of an integral is e, p or n")?;

    let body = read(body)?;
    let place = Source::new("certificate", "").place(0..0);
    let mut terms = Terms::default();
    let variables: Vec<_> =
        (0..body.0.len().min(limits::VARIABLES - 1) + 1).map(|k| terms.variable(k).ok()).collect();
    let Ok(Value::Number(body)) = body.build(&mut terms, &variables, &place) else { return Err(MALFORMED) };
    let (integrand, positions) = Integrand::new(&terms, body, 0, &place).or(Err(MALFORMED))?;
    if !positions.iter().copied().eq(1..=positions.len() as u32) {
        return Err(MALFORMED);
    }
    let shape = Integral { integrand, ends, parameters: vec![(); positions.len()] };
    let mut arguments = shape.arguments().map(|()| pop()).collect::<Result<Vec<Node>, _>>()?;
    shape.try_map(|()| arguments.pop()).ok_or(MALFORMED)
}

/// The formula of a term. Its pieces stand in the order of its text, so both build the same smaller claims.
pub fn of(terms: &Terms, root: impl Into<Value>) -> Formula {
    with_variables_for(terms, root, |_| None)
}

/// The same with a variable in the place of each term that `variable_for` has one for.
pub fn with_variables_for(
    terms: &Terms,
    root: impl Into<Value>,
    variable_for: impl Fn(Value) -> Option<u32>,
) -> Formula {
    let mut pieces = Vec::new();
    let mut positions = FxHashMap::<Value, Node>::default();
    let mut pending = vec![root.into()];
    while let Some(&value) = pending.last() {
        let replacement = variable_for(value).map(Term::Variable);
        let term = replacement.as_ref().unwrap_or(&terms.list()[value.index()]);
        let mut arguments = term.arguments();
        if matches!(*term, Term::Compare(_, _, b) if terms.as_constant(b).is_some_and(|b| b.is_zero())) {
            arguments.pop();
        }
        if let Some(&missing) = arguments.iter().find(|argument| !positions.contains_key(argument)) {
            pending.push(missing);
            continue;
        }
        let mut nodes: Vec<Node> = arguments.iter().map(|argument| positions[argument]).collect();
        if let (Term::Compare(..), &[left, right]) = (term, &nodes[..]) {
            nodes = vec![pieces.len() as Node];
            pieces.push(Piece::Op(Op::Sub(left, right)));
        }
        positions.insert(value, pieces.len() as Node);
        pieces.push(piece(term, &nodes));
        pending.pop();
    }
    Formula(pieces)
}

fn piece(term: &Term, arguments: &[Node]) -> Piece {
    let [a, b, c] = [0, 1, 2].map(|position| arguments.get(position).copied().unwrap_or_default());
    Piece::Op(match *term {
        Term::Variable(position) => return Piece::Variable(position),
        Term::Constant(ref value) => return Piece::Constant(value.clone()),
        Term::Integral(ref integral) => {
            let mut nodes = arguments.iter().copied();
            return Piece::Integral(integral.map(|_| nodes.next().unwrap_or_default()));
        }
        Term::Sum(ref sum) => return Piece::Sum(sum.clone()),
        Term::Pi => Op::Pi,
        Term::Neg(_) => Op::Neg(a),
        Term::Add(..) => Op::Add(a, b),
        Term::Sub(..) => Op::Sub(a, b),
        Term::Mul(..) => Op::Mul(a, b),
        Term::Div(..) => Op::Div(a, b),
        Term::Min(..) => Op::Min(a, b, Switch::default()),
        Term::Max(..) => Op::Max(a, b, Switch::default()),
        Term::Apply(function, _) => Op::Apply(function, a),
        Term::Atan2(..) => Op::Atan2(a, b),
        Term::If(..) => Op::If(a, b, c),
        Term::Truth(holds) => Op::Truth(holds),
        Term::Compare(relation, ..) => Op::Test(a, relation.signs()),
        Term::Defined(_) => Op::Test(a, Signs::DEFINED),
        Term::Not(_) => Op::Not(a),
        Term::And(..) => Op::And(a, b),
        Term::Or(..) => Op::Or(a, b),
    })
}

/// An operation that comes up again is named by its position among the items that are no `@`.
pub fn write(Formula(pieces): &Formula) -> String {
    let mut items = Vec::new();
    let mut positions = FxHashMap::default();
    let mut count = 0;
    let mut pending = Vec::from_iter(pieces.len().checked_sub(1).map(|root| (root, false)));
    while let Some((index, has_arguments)) = pending.pop() {
        let arguments = match &pieces[index] {
            Piece::Op(op) => op.arguments(),
            Piece::Integral(integral) => integral.arguments().copied().collect(),
            Piece::Variable(_) | Piece::Constant(_) | Piece::Sum(_) => Default::default(),
        };
        if let Some(position) = positions.get(&index).filter(|_| !arguments.is_empty()) {
            items.push(format!("@{position}"));
        } else if !has_arguments {
            pending.push((index, true));
            pending.extend(arguments.into_iter().rev().map(|argument| (argument as usize, false)));
        } else {
            items.push(item(&pieces[index]));
            positions.insert(index, count);
            count += 1;
        }
    }
    items.join(",")
}

fn item(piece: &Piece) -> String {
    let op = match piece {
        Piece::Variable(position) => return format!("x{position}"),
        Piece::Constant(value) => return value.to_string(),
        Piece::Sum(sum) => {
            let [first, last] = sum.ends;
            return format!("{first}:{last}[{}]", write(&of(&sum.summand.terms, sum.summand.body)));
        }
        Piece::Integral(integral) => {
            let letter = |end| ENDS.iter().find(|entry| entry.1 == end).map_or('?', |entry| entry.0.into());
            let [from, to] = integral.map(|_| ()).ends.map(letter);
            return format!("{from}{to}[{}]", write(&of(&integral.integrand.terms, integral.integrand.body)));
        }
        Piece::Op(op) => *op,
    };
    match op {
        Op::Apply(function, _) => match function.exponent() {
            Some(power) => return format!("^{power}"),
            None => function.name(),
        },
        Op::Pi => "pi",
        Op::Neg(_) => "neg",
        Op::Add(..) => "+",
        Op::Sub(..) => "-",
        Op::Mul(..) | Op::Scale(..) => "*",
        Op::Div(..) => "/",
        Op::Min(..) => "min",
        Op::Max(..) => "max",
        Op::Atan2(..) => "atan2",
        Op::If(..) => "if",
        Op::Truth(true) => "true",
        Op::Truth(false) => "false",
        Op::Test(_, signs) => TESTS.into_iter().find(|test| test.1 == signs).map_or("?", |test| test.0),
        Op::Not(_) => "not",
        Op::And(..) => "and",
        Op::Or(..) => "or",
        // The checker refuses these in a formula, and the reader refuses this item.
        Op::Variable | Op::Constant(_) | Op::Sum(_) | Op::Integral(_) => "?",
    }
    .to_owned()
}
