//! The built-in functions and constants.

use std::ops::RangeInclusive;

use crate::{
    base::{Place, Result},
    graph::{Function, Number, Terms},
};

#[derive(Clone, Copy, Debug)]
pub enum BuiltIn {
    Pi,
    Min,
    Max,
    Root,
    Atan2,
    Function(Function),
}

pub const BUILT_INS: [(&str, BuiltIn); 16] = [
    ("pi", BuiltIn::Pi),
    ("min", BuiltIn::Min),
    ("max", BuiltIn::Max),
    ("root", BuiltIn::Root),
    ("atan2", BuiltIn::Atan2),
    ("abs", BuiltIn::Function(Function::Abs)),
    ("sqrt", BuiltIn::Function(Function::Sqrt)),
    ("exp", BuiltIn::Function(Function::Exp)),
    ("log", BuiltIn::Function(Function::Log)),
    ("sin", BuiltIn::Function(Function::Sin)),
    ("cos", BuiltIn::Function(Function::Cos)),
    ("tan", BuiltIn::Function(Function::Tan)),
    ("asin", BuiltIn::Function(Function::Asin)),
    ("acos", BuiltIn::Function(Function::Acos)),
    ("atan", BuiltIn::Function(Function::Atan)),
    ("segment", BuiltIn::Function(Function::Segment)),
];

impl BuiltIn {
    pub fn named(name: &str) -> Option<Self> {
        BUILT_INS.into_iter().find_map(|(known, built_in)| (known == name).then_some(built_in))
    }

    pub fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Pi => 0..=0,
            Self::Root | Self::Function(_) => 1..=1,
            Self::Atan2 => 2..=2,
            Self::Min | Self::Max => 2..=usize::MAX,
        }
    }

    /// The number of arguments has been checked against [`Self::arity`].
    pub fn apply(self, terms: &mut Terms, arguments: &[Number], place: &Place) -> Result<Number> {
        match self {
            Self::Pi => terms.pi(),
            Self::Min => arguments[1..].iter().try_fold(arguments[0], |a, &b| terms.min(a, b)),
            Self::Max => arguments[1..].iter().try_fold(arguments[0], |a, &b| terms.max(a, b)),
            Self::Root => terms.root(arguments[0], place),
            Self::Atan2 => terms.atan2(arguments[0], arguments[1], place),
            Self::Function(function) => terms.apply(function, arguments[0], place),
        }
    }
}

/// Advice on names that other languages have.
pub fn advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "sum" => "a sum is written `sum(i = 1 to 4, i^2)`",
        "all" => "it is written `all(i = 1 to 4, x^i < 2)`",
        "ln" => "the natural logarithm is `log`",
        "e" => "Euler's number is `exp(1)`",
        "pow" => "a power is written `x^2`",
        "arcsin" | "arccos" | "arctan" => "the inverse functions are `asin`, `acos` and `atan`",
        "inf" | "infinity" => "every range has finite ends",
        "true" | "false" => "write `0 = 0` for true and `0 = 1` for false",
        _ => return None,
    })
}
