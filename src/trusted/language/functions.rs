//! The built-in functions and constants.

use std::ops::RangeInclusive;

use super::defined::{DEFINED, Defined};
use crate::trusted::{
    base::{Error, Place, Result, exact::Exact},
    graph::{Function, Number, Term, Terms, whole_logarithm},
};

#[derive(Clone, Copy, Debug)]
pub enum BuiltIn {
    Pi,
    Min,
    Max,
    Root,
    Atan2,
    E,
    Ceil,
    /// The logarithm to this base.
    Logarithm(u8),
    /// The derivative of the first argument by the second, which is a variable.
    Diff,
    Function(Function),
    Defined(&'static Defined),
}

const OTHERS: [(&str, BuiltIn); 10] = [
    ("pi", BuiltIn::Pi),
    ("min", BuiltIn::Min),
    ("max", BuiltIn::Max),
    ("root", BuiltIn::Root),
    ("atan2", BuiltIn::Atan2),
    ("e", BuiltIn::E),
    ("log2", BuiltIn::Logarithm(2)),
    ("log10", BuiltIn::Logarithm(10)),
    ("ceil", BuiltIn::Ceil),
    ("diff", BuiltIn::Diff),
];

impl BuiltIn {
    /// Each with one of its names.
    pub fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let words = |&f: &Function| f.row().lemma.iter().map(move |&word| (word, Self::Function(f)));
        let defined = DEFINED.iter().map(|defined| (defined.name, Self::Defined(defined)));
        OTHERS.into_iter().chain(Function::ALL.iter().flat_map(words)).chain(defined)
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find_map(|(known, built_in)| (known == name).then_some(built_in))
    }

    pub fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Pi | Self::E => 0..=0,
            Self::Root | Self::Function(_) | Self::Ceil | Self::Logarithm(_) => 1..=1,
            Self::Atan2 | Self::Diff => 2..=2,
            Self::Defined(defined) => defined.arity..=defined.arity,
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
            Self::Defined(defined) => (defined.build)(terms, arguments, place),
            Self::E => terms.constant(Exact::ONE).and_then(|one| terms.apply(Function::Exp, one, place)),
            Self::Ceil => {
                let floor = terms.neg(arguments[0]).and_then(|a| terms.apply(Function::Floor, a, place))?;
                terms.neg(floor)
            }
            Self::Logarithm(base) => logarithm(terms, base, arguments[0], place),
            Self::Diff if matches!(terms[arguments[1]], Term::Variable(_)) => {
                terms.derivative(arguments[0], arguments[1], place)
            }
            Self::Diff => Err(Error::new("the second argument of `diff` must be a variable of the claim")
                .help("it comes from `for x in …`, directly or as the argument of a definition")),
        }
    }
}

fn logarithm(terms: &mut Terms, base: u8, a: Number, place: &Place) -> Result<Number> {
    if let Some(exponent) = terms.as_constant(a).and_then(|a| whole_logarithm(a, &base.into())) {
        return terms.constant(exponent);
    }
    let base = terms.constant(base.into())?;
    let [above, below] = [a, base].map(|x| terms.apply(Function::Log, x, place));
    terms.div(above?, below?, place)
}
