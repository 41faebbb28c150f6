//! A formula in postfix notation, with commas between its items: `x0,x0,sin,-,>=` is x − sin(x) ≥ 0.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::read_index;
use crate::trusted::{
    base::{exact, limits},
    checker::reduce::{Formula, Piece},
    graph::{Function, Node, Op, Signs, Switch, Term, Terms, Value},
};

const TESTS: [(&str, Signs); 6] = [
    ("<", Signs::NEGATIVE),
    ("<=", Signs::NON_POSITIVE),
    ("=", Signs::ZERO),
    (">=", Signs::NON_NEGATIVE),
    (">", Signs::POSITIVE),
    ("defined", Signs::DEFINED),
];

const FUNCTIONS: [Function; 20] = {
    use Function::*;
    [
        Abs, Sqrt, Cbrt, Exp, Log, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
        Floor, Segment, Matan,
    ]
};

/// An error names the cause.
pub fn read(text: &str) -> Result<Formula, &'static str> {
    let (mut pieces, mut stack) = (Vec::new(), Vec::<Node>::new());
    for item in text.split(',') {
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
            } else if let Some(function) = FUNCTIONS.into_iter().find(|function| function.name() == item) {
                Op::Apply(function, pop()?)
            } else {
                return exact::parse(item).map(Piece::Constant).or(Err("a formula has an unknown item"));
            }
        }
    }))
}

/// An operation that comes up again is named by its position among the items that are no `@`.
pub fn write(terms: &Terms, root: impl Into<Value>) -> String {
    let (mut text, mut positions, mut count) = (String::new(), FxHashMap::default(), 0);
    let mut pending = vec![(root.into(), false)];
    while let Some((value, has_arguments)) = pending.pop() {
        let term = &terms.list()[value.index()];
        let mut arguments = term.arguments();
        let against_zero =
            matches!(*term, Term::Compare(_, _, b) if terms.as_constant(b).is_some_and(|b| b.is_zero()));
        arguments.truncate(arguments.len() - usize::from(against_zero));
        if let Some(position) = positions.get(&value).filter(|_| !arguments.is_empty()) {
            let _ = write!(text, "@{position},");
        } else if !has_arguments && !arguments.is_empty() {
            pending.push((value, true));
            pending.extend(arguments.into_iter().rev().map(|argument| (argument, false)));
        } else {
            if matches!(term, Term::Compare(..)) && !against_zero {
                text += "-,";
                count += 1;
            }
            text += &item(term);
            text.push(',');
            positions.insert(value, count);
            count += 1;
        }
    }
    text.pop();
    text
}

fn item(term: &Term) -> String {
    let test = |signs| TESTS.into_iter().find(|test| test.1 == signs).map_or("?", |test| test.0);
    match term {
        Term::Variable(position) => return format!("x{position}"),
        Term::Constant(value) => return value.to_string(),
        Term::Apply(function, _) => match function.exponent() {
            Some(power) => return format!("^{power}"),
            None => function.name(),
        },
        Term::Pi => "pi",
        Term::Neg(_) => "neg",
        Term::Add(..) => "+",
        Term::Sub(..) => "-",
        Term::Mul(..) => "*",
        Term::Div(..) => "/",
        Term::Min(..) => "min",
        Term::Max(..) => "max",
        Term::Atan2(..) => "atan2",
        Term::If(..) => "if",
        Term::Truth(true) => "true",
        Term::Truth(false) => "false",
        Term::Compare(relation, ..) => test(relation.signs()),
        Term::Defined(_) => "defined",
        Term::Not(_) => "not",
        Term::And(..) => "and",
        Term::Or(..) => "or",
    }
    .to_owned()
}
