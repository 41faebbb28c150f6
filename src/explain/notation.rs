//! Nodes and formulas in the notation of the lemma language.

use crate::trusted::{
    base::exact::{self, Exact},
    checker::{
        Checker,
        reduce::{Formula, Piece},
    },
    graph::{Node, Op, Signs},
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
pub struct Text(String, Level);

impl Text {
    pub fn plain(self) -> String {
        self.0
    }

    /// In parentheses, unless it can be a factor as it is.
    pub fn factor(&self) -> String {
        self.at(Level::Power)
    }

    fn at(&self, level: Level) -> String {
        if self.1 >= level { self.0.clone() } else { format!("({})", self.0) }
    }

    fn new(text: String, level: Level) -> Self {
        match text.char_indices().nth(MAX_LENGTH) {
            Some((end, _)) => Self(format!("{}…", &text[..end]), Level::Choice),
            None => Self(text, level),
        }
    }

    pub fn name(name: &str) -> Self {
        Self::new(name.to_owned(), Level::Atom)
    }

    fn constant(value: &Exact) -> Self {
        let (decimal, fraction) = (exact::format(value), value.to_string());
        let text = if decimal.len() <= fraction.len() + 1 { decimal } else { fraction };
        let level = if text.contains(['-', '/']) { Level::Product } else { Level::Atom };
        Self::new(text, level)
    }
}

/// A text for each node of the claim.
pub fn nodes(claim: &Checker) -> Vec<Text> {
    let (tape, mut texts) = (claim.tape(), Vec::new());
    for (node, &op) in tape.ops.iter().enumerate() {
        texts.push(match op {
            Op::Variable => Text::name(&claim.statement().variables[node].name),
            Op::Constant(index) => Text::constant(&tape.constants[index as usize]),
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
            Piece::Op(op) => operation(*op, &texts, op_at),
        });
    }
    texts.pop().unwrap_or_else(|| Text::name("?"))
}

/// That a node has one of these signs. A difference is shown as its two sides.
pub fn sign(node: Node, signs: Signs, texts: &[Text], op: Option<Op>) -> Text {
    let relation = match signs & Signs::DEFINED {
        Signs::NEGATIVE => "<",
        Signs::NON_POSITIVE => "<=",
        Signs::ZERO => "=",
        Signs::NON_ZERO => "!=",
        Signs::NON_NEGATIVE => ">=",
        Signs::POSITIVE => ">",
        _ => {
            return Text::new(
                format!("{} is defined", texts[node as usize].at(Level::Sum)),
                Level::Comparison,
            );
        }
    };
    let side = |node: Node| texts[node as usize].at(Level::Sum);
    let (left, right) = match op {
        Some(Op::Sub(a, b)) => (side(a), side(b)),
        Some(Op::Neg(a)) => ("0".to_owned(), side(a)),
        _ => (side(node), "0".to_owned()),
    };
    Text::new(format!("{left} {relation} {right}"), Level::Comparison)
}

fn operation(op: Op, texts: &[Text], op_at: impl Fn(Node) -> Option<Op>) -> Text {
    use Level::{And, Atom, Choice, Comparison, Or, Power, Product, Sum};
    let at = |node: Node, level| texts[node as usize].at(level);
    let call = |name: &str| {
        let arguments: Vec<String> = op.arguments().iter().map(|&argument| at(argument, Choice)).collect();
        (format!("{name}({})", arguments.join(", ")), Atom)
    };
    let (text, level) = match op {
        Op::Variable | Op::Constant(_) => ("?".to_owned(), Atom),
        Op::Pi => ("pi".to_owned(), Atom),
        Op::Truth(holds) => (holds.to_string(), Atom),
        Op::Neg(a) => match op_at(a) {
            Some(Op::Sub(a, b)) => return operation(Op::Sub(b, a), texts, op_at),
            _ => (format!("-{}", at(a, Power)), Product),
        },
        Op::Add(a, b) => match at(b, Sum).strip_prefix('-').filter(|_| texts[b as usize].1 > Sum) {
            Some(size) => (format!("{} - {size}", at(a, Sum)), Sum),
            None => (format!("{} + {}", at(a, Sum), at(b, Sum)), Sum),
        },
        Op::Sub(a, b) => (format!("{} - {}", at(a, Sum), at(b, Product)), Sum),
        Op::Scale(a, b) | Op::Mul(a, b) => match texts[a as usize]
            .0
            .strip_prefix("1/")
            .filter(|_| op_at(a).is_none_or(|op| matches!(op, Op::Constant(_))))
        {
            Some(divisor) => (format!("{}/{divisor}", at(b, Product)), Product),
            None => (format!("{}*{}", at(a, Product), at(b, Power)), Product),
        },
        Op::Div(a, b) => (format!("{}/{}", at(a, Product), at(b, Power)), Product),
        Op::Min(..) => call("min"),
        Op::Max(..) => call("max"),
        Op::Atan2(..) => call("atan2"),
        Op::Apply(function, a) => match function.exponent() {
            Some(power) => (format!("{}^{power}", at(a, Atom)), Power),
            None => call(function.name()),
        },
        // These only say where the value is defined.
        Op::If(_, a, b)
            if a == b || matches!(op_at(b), Some(Op::Div(_, by)) if texts[by as usize].0 == "0") =>
        {
            return texts[a as usize].clone();
        }
        Op::If(test, a, b) => {
            (format!("if {} then {} else {}", at(test, Or), at(a, Or), at(b, Choice)), Choice)
        }
        Op::Test(a, signs) => return sign(a, signs, texts, op_at(a)),
        Op::Not(a) => match op_at(a) {
            Some(Op::Test(b, signs)) if signs != Signs::DEFINED => {
                return sign(b, Signs::DEFINED - signs, texts, op_at(b));
            }
            _ => (format!("not {}", at(a, Atom)), Comparison),
        },
        Op::And(a, b) => (format!("{} and {}", at(a, And), at(b, And)), And),
        Op::Or(a, b) => (format!("{} or {}", at(a, Or), at(b, Or)), Or),
    };
    Text::new(text, level)
}
