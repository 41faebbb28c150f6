//! Nodes and formulas in the notation of the lemma language.
//!
//! Derivatives and substitutions leave terms such as `a - -(0*x + b)`. Signs, zeros and ones are tidied as they are
//! written, which changes no value.

use dashu_base::Abs;

use crate::certificate::steps;
use crate::trusted::{
    base::exact::{self, Exact},
    checker::{
        Checker,
        reduce::{Formula, Piece},
    },
    graph::{Extended, Integral, LongSum, Node, Op, Signs},
};

/// A longer term is cut short. Shared terms could otherwise take for ever to write out.
const MAX_LENGTH: usize = 240;

/// How tightly a text holds together, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Choice,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

#[derive(Clone)]
pub struct Text {
    /// Without the minus sign, if it is negated.
    size: String,
    level: Level,
    is_negated: bool,
    constant: Option<Exact>,
    /// The two sides, if it is a difference.
    sides: Option<Box<[Text; 2]>>,
}

impl Text {
    pub fn plain(&self) -> String {
        self.at(Level::Choice)
    }

    /// In parentheses, unless it can be a factor as it is.
    pub fn factor(&self) -> String {
        self.at(Level::Power)
    }

    pub fn name(name: &str) -> Self {
        Self::new(name.to_owned(), Level::Atom)
    }

    pub fn as_constant(&self) -> Option<&Exact> {
        self.constant.as_ref()
    }

    fn new(mut size: String, mut level: Level) -> Self {
        if let Some((end, _)) = size.char_indices().nth(MAX_LENGTH) {
            size.replace_range(end.., "…");
            level = Level::Choice;
        }
        Self { size, level, is_negated: false, constant: None, sides: None }
    }

    fn constant(value: &Exact) -> Self {
        let size = value.clone().abs();
        let decimal = exact::format(&size);
        let fraction = size.to_string();
        let text = if decimal.len() <= fraction.len() + 1 { decimal } else { fraction };
        let level = if text.contains('/') { Level::Product } else { Level::Atom };
        Self { is_negated: *value < Exact::ZERO, constant: Some(value.clone()), ..Self::new(text, level) }
    }

    fn at(&self, level: Level) -> String {
        match self.is_negated {
            false => self.size_at(level),
            true if level <= Level::Sum => format!("-{}", self.size_at(Level::Product)),
            true => format!("(-{})", self.size_at(Level::Product)),
        }
    }

    fn size_at(&self, level: Level) -> String {
        if self.level >= level { self.size.clone() } else { format!("({})", self.size) }
    }

    fn is_zero(&self) -> bool {
        self.constant.as_ref().is_some_and(Exact::is_zero)
    }

    /// `n`, if this is 1/n or its negative.
    fn as_unit_fraction(&self) -> Option<String> {
        let size = self.constant.clone()?.abs();
        size.numerator().is_one().then(|| size.denominator().to_string())
    }

    fn negated(&self) -> Self {
        match (&self.constant, self.sides.as_deref()) {
            (Some(value), _) => Self::constant(&-value),
            (_, Some([left, right])) => right.minus(left),
            _ => Self { is_negated: !self.is_negated, ..self.clone() },
        }
    }

    fn negated_if(self, is_wanted: bool) -> Self {
        if is_wanted { self.negated() } else { self }
    }

    fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        let right = other.at(Level::Sum);
        let text = match right.strip_prefix('-') {
            Some(rest) => format!("{} - {rest}", self.at(Level::Sum)),
            None => format!("{} + {right}", self.at(Level::Sum)),
        };
        Self::new(text, Level::Sum)
    }

    fn minus(&self, other: &Self) -> Self {
        let whole = |side: &Self| Self { sides: None, ..side.clone() };
        let difference = self.plus(&whole(other).negated());
        if self.is_zero() || other.is_zero() {
            return difference;
        }
        Self { sides: Some(Box::new([whole(self), whole(other)])), ..difference }
    }

    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::constant(&Exact::ZERO);
        }
        let text = match self.as_unit_fraction() {
            Some(divisor) if divisor == "1" => return other.clone().negated_if(self.is_negated),
            Some(divisor) => format!("{}/{divisor}", other.size_at(Level::Product)),
            None => match other.size_at(Level::Product) {
                right if right == "1" => self.size_at(Level::Product),
                right if right.starts_with("1/") => {
                    format!("{}{}", self.size_at(Level::Product), &right[1..])
                }
                right => format!("{}*{right}", self.size_at(Level::Product)),
            },
        };
        Self::new(text, Level::Product).negated_if(self.is_negated != other.is_negated)
    }

    fn over(&self, other: &Self) -> Self {
        if self.is_zero() && !other.is_zero() {
            return self.clone();
        }
        let text = format!("{}/{}", self.size_at(Level::Product), other.size_at(Level::Power));
        Self::new(text, Level::Product).negated_if(self.is_negated != other.is_negated)
    }
}

/// A text for each node of the claim.
pub fn nodes(claim: &Checker) -> Vec<Text> {
    let tape = claim.tape();
    let mut texts = Vec::new();
    for (node, &op) in tape.ops.iter().enumerate() {
        texts.push(match op {
            Op::Variable => Text::name(&claim.statement().variables[node].name),
            Op::Constant(index) => Text::constant(&tape.constants[index as usize]),
            Op::Sum(index) => long_sum(&tape.sums[index as usize]),
            Op::Integral(index) => integral(&tape.integrals[index as usize], &texts),
            _ => operation(op, &texts, |node| Some(tape.op(node))),
        });
    }
    texts
}

/// `variables` has a text for each variable. The checker must have accepted the formula.
pub fn formula(formula: &Formula, variables: &[Text]) -> Text {
    let op_at = |piece: Node| if let Piece::Op(op) = formula.0[piece as usize] { Some(op) } else { None };
    let mut texts = Vec::new();
    for piece in &formula.0 {
        texts.push(match piece {
            Piece::Variable(position) => variables[*position as usize].clone(),
            Piece::Constant(value) => Text::constant(value),
            Piece::Sum(sum) => long_sum(sum),
            Piece::Integral(own) => integral(own, &texts),
            Piece::Op(op) => operation(*op, &texts, op_at),
        });
    }
    texts.pop().unwrap_or_else(|| Text::name("?"))
}

fn long_sum(sum: &LongSum) -> Text {
    let [first, last] = sum.ends;
    let summand = formula(&steps::formula::of(&sum.summand.terms, sum.summand.body), &[Text::name("k")]);
    Text::name(&format!("sum(k = {first} to {last}, {})", summand.plain()))
}

/// Its variable gets a name that its parameters do not use.
fn integral(integral: &Integral<Node>, texts: &[Text]) -> Text {
    let Integral { integrand, ends, parameters } = integral.map(|&node| texts[node as usize].clone());
    let [from, to] = ends.map(|end| match end {
        Extended::Finite(end) => end.plain(),
        Extended::Infinite(is_positive) => if is_positive { "inf" } else { "-inf" }.to_owned(),
    });
    let outside =
        parameters.iter().fold(format!("{from} {to}"), |all, parameter| all + " " + &parameter.size);
    let is_free = |name: &&str| !outside.split(|c: char| !c.is_alphanumeric()).any(|word| word == *name);
    let name = ["t", "u", "v", "w", "s"].into_iter().find(is_free).unwrap_or("t_");
    let variables: Vec<Text> = [Text::name(name)].into_iter().chain(parameters).collect();
    let body = formula(&steps::formula::of(&integrand.terms, integrand.body), &variables).plain();
    Text::name(&format!("integral({name} = {from} to {to}, {body})"))
}

/// That a term has one of these signs. A difference is shown as its two sides.
pub fn sign(term: &Text, signs: Signs) -> Text {
    if let Some(value) = term.as_constant() {
        return Text::name(&Signs::of(value.cmp(&Exact::ZERO)).is_within(signs).to_string());
    }
    let (left, right, signs) = match term.sides.as_deref() {
        Some([left, right]) => (left.at(Level::Sum), right.at(Level::Sum), signs),
        None => (term.size_at(Level::Sum), "0".to_owned(), signs.mirrored_if(term.is_negated)),
    };
    let relation = match signs & Signs::DEFINED {
        Signs::NEGATIVE => "<",
        Signs::NON_POSITIVE => "<=",
        Signs::ZERO => "=",
        Signs::NON_ZERO => "!=",
        Signs::NON_NEGATIVE => ">=",
        Signs::POSITIVE => ">",
        _ => return Text::new(format!("{} is defined", term.at(Level::Sum)), Level::Comparison),
    };
    Text::new(format!("{left} {relation} {right}"), Level::Comparison)
}

fn operation(op: Op, texts: &[Text], op_at: impl Fn(Node) -> Option<Op>) -> Text {
    use Level::{And, Atom, Choice, Comparison, Or, Power};
    let of = |node: Node| &texts[node as usize];
    let at = |node: Node, level| of(node).at(level);
    let call = |name: &str| {
        let arguments: Vec<String> = op.arguments().iter().map(|&argument| at(argument, Choice)).collect();
        (format!("{name}({})", arguments.join(", ")), Atom)
    };
    let (text, level) = match op {
        Op::Variable | Op::Constant(_) | Op::Sum(_) | Op::Integral(_) => ("?".to_owned(), Atom),
        Op::Pi => ("pi".to_owned(), Atom),
        Op::Truth(holds) => (holds.to_string(), Atom),
        Op::Neg(a) => return of(a).negated(),
        Op::Add(a, b) => return of(a).plus(of(b)),
        Op::Sub(a, b) => return of(a).minus(of(b)),
        Op::Scale(a, b) | Op::Mul(a, b) => return of(a).times(of(b)),
        Op::Div(a, b) => return of(a).over(of(b)),
        Op::Min(..) => call("min"),
        Op::Max(..) => call("max"),
        Op::Atan2(..) => call("atan2"),
        Op::Apply(function, a) => match function.exponent() {
            Some(power) if power > 0 && of(a).is_zero() => return of(a).clone(),
            Some(power) => (format!("{}^{power}", at(a, Atom)), Power),
            None => call(function.name()),
        },
        // These only say where the value is defined.
        Op::If(_, a, b) if a == b || matches!(op_at(b), Some(Op::Div(_, by)) if of(by).is_zero()) => {
            return of(a).clone();
        }
        Op::If(test, a, b) => {
            (format!("if {} then {} else {}", at(test, Or), at(a, Or), at(b, Choice)), Choice)
        }
        Op::Test(a, signs) => return sign(of(a), signs),
        Op::Not(a) => match op_at(a) {
            Some(Op::Test(b, signs)) if signs != Signs::DEFINED => {
                return sign(of(b), Signs::DEFINED - signs);
            }
            _ => (format!("not {}", at(a, Atom)), Comparison),
        },
        Op::And(a, b) => (format!("{} and {}", at(a, And), at(b, And)), And),
        Op::Or(a, b) => (format!("{} or {}", at(a, Or), at(b, Or)), Or),
    };
    Text::new(text, level)
}
