//! Random expressions in both syntaxes, each with its value worked out apart from `Terms`.

use dashu_base::Abs;
use fastrand::Rng;

use super::support::{and, or};
use crate::trusted::base::exact::Exact;

/// The documented levels, from loosest to tightest. An `if` ranks low, since its `else` takes what follows.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Not,
    Comparison,
    If,
    Sum,
    Product,
    Minus,
    Power,
    Atom,
}

pub struct Tree<T> {
    /// With no more parentheses than the levels call for.
    pub lemma: String,
    pub smt: String,
    pub value: Option<T>,
    level: Level,
}

impl<T> Tree<T> {
    fn at(&self, least: Level) -> String {
        if self.level < least { format!("({})", self.lemma) } else { self.lemma.clone() }
    }
}

/// Makes trees over `x` and `y`, and evaluates them at `point`.
pub struct Grower {
    rng: Rng,
    pub point: [Exact; 2],
}

impl Grower {
    pub fn new(mut rng: Rng) -> Self {
        Self { point: [(); 2].map(|()| Exact::from(rng.i8(-4..=4)) / Exact::from(2)), rng }
    }

    pub fn number(&mut self, depth: u32) -> Tree<Exact> {
        if depth == 0 || self.rng.u8(..6) == 0 {
            let (text, value) = match self.rng.usize(..6) {
                variable @ 0..2 => (["x", "y"][variable].to_owned(), self.point[variable].clone()),
                constant => ((constant - 2).to_string(), Exact::from(constant - 2)),
            };
            return Tree { lemma: text.clone(), smt: text, value: Some(value), level: Level::Atom };
        }
        let (a, b) = (self.number(depth - 1), self.number(depth - 1));
        let both = a.value.clone().zip(b.value.clone());
        let infix = |sign: &str, level, right| {
            (
                format!("{} {sign} {}", a.at(level), b.at(right)),
                format!("({sign} {} {})", a.smt, b.smt),
                level,
            )
        };
        let call = |name: &str| {
            (
                format!("{name}({}, {})", a.lemma, b.lemma),
                format!("({name} {} {})", a.smt, b.smt),
                Level::Atom,
            )
        };
        let ((lemma, smt, level), value) = match self.rng.u8(..10) {
            0 => (infix("+", Level::Sum, Level::Product), both.map(|(a, b)| a + b)),
            1 => (infix("-", Level::Sum, Level::Product), both.map(|(a, b)| a - b)),
            2 => (infix("*", Level::Product, Level::Minus), both.map(|(a, b)| a * b)),
            3 => (
                infix("/", Level::Product, Level::Minus),
                both.filter(|(_, b)| !b.is_zero()).map(|(a, b)| a / b),
            ),
            4 => (call("min"), both.map(|(a, b)| a.min(b))),
            5 => (call("max"), both.map(|(a, b)| a.max(b))),
            6 => (
                (format!("-{}", a.at(Level::Minus)), format!("(- {})", a.smt), Level::Minus),
                a.value.map(|a| -a),
            ),
            7 => (
                (format!("abs({})", a.lemma), format!("(abs {})", a.smt), Level::Atom),
                a.value.map(Abs::abs),
            ),
            8 => {
                let n = [-2, -1, 1, 2, 3][self.rng.usize(..5)];
                let texts =
                    (format!("{}^{n}", a.at(Level::Atom)), format!("(^ {} {n})", a.smt), Level::Power);
                let power = a.value.map(|a| (0..i32::abs(n)).fold(Exact::ONE, |product, _| product * &a));
                (texts, if n > 0 { power } else { power.filter(|p| !p.is_zero()).map(|p| Exact::ONE / p) })
            }
            _ => {
                let test = self.condition(depth - 1);
                let lemma = format!("if {} then {} else {}", test.lemma, a.lemma, b.lemma);
                let smt = format!("(ite {} {} {})", test.smt, a.smt, b.smt);
                ((lemma, smt, Level::If), test.value.and_then(|holds| if holds { a.value } else { b.value }))
            }
        };
        Tree { lemma, smt, value, level }
    }

    pub fn condition(&mut self, depth: u32) -> Tree<bool> {
        if depth == 0 || self.rng.u8(..3) == 0 {
            let (a, b) = (self.number(depth), self.number(depth));
            let choice = self.rng.usize(..5);
            let sign = ["<", "<=", "=", ">=", ">"][choice];
            let (lemma, smt) =
                (format!("{} {sign} {}", a.lemma, b.lemma), format!("({sign} {} {})", a.smt, b.smt));
            let value = a.value.zip(b.value).map(|(a, b)| [a < b, a <= b, a == b, a >= b, a > b][choice]);
            return Tree { lemma, smt, value, level: Level::Comparison };
        }
        let (a, b) = (self.condition(depth - 1), self.condition(depth - 1));
        let infix = |word: &str, level, right, value| Tree {
            lemma: format!("{} {word} {}", a.at(level), b.at(right)),
            smt: format!("({word} {} {})", a.smt, b.smt),
            value,
            level,
        };
        match self.rng.u8(..3) {
            0 => infix("or", Level::Or, Level::And, or(a.value, b.value)),
            1 => infix("and", Level::And, Level::Not, and(a.value, b.value)),
            _ => {
                let (lemma, smt) = (format!("not {}", a.at(Level::Not)), format!("(not {})", a.smt));
                Tree { lemma, smt, value: a.value.map(|holds| !holds), level: Level::Not }
            }
        }
    }
}
