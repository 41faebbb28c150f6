//! Restricting a number to where a condition is true, without saying what its own operations say already.

use rustc_hash::FxHashSet;

use crate::trusted::{
    base::{Place, Result, exact::Exact},
    graph::{Condition, Function, Number, Relation, Term, Terms},
};

/// What follows from a number's being defined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Known {
    Defined(Number),
    /// It is defined too.
    NonZero(Number),
}

impl Terms {
    /// The same as [`Self::only_where`], less each part of an `and` that is true wherever `value` is defined.
    pub(super) fn guarded(&mut self, condition: Condition, value: Number, place: &Place) -> Result<Number> {
        let known = self.consequences(value);
        let (mut needed, mut pending, mut seen) = (self.truth(true)?, vec![condition], FxHashSet::default());
        while let Some(part) = pending.pop() {
            match self[part] {
                _ if !seen.insert(part) => {}
                Term::And(a, b) => pending.extend([b, a]),
                _ if self.as_known(part).is_some_and(|fact| known.contains(&fact)) => {}
                _ => needed = self.and(needed, part)?,
            }
        }
        self.only_where(needed, value, place)
    }

    fn as_known(&self, condition: Condition) -> Option<Known> {
        match self[condition] {
            Term::Defined(a) => Some(Known::Defined(a)),
            Term::Not(inner) => match self[inner] {
                Term::Compare(Relation::Equal, a, b) if self.as_constant(b).is_some_and(Exact::is_zero) => {
                    Some(Known::NonZero(a))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn consequences(&self, value: Number) -> FxHashSet<Known> {
        let (mut known, mut pending) = (FxHashSet::default(), vec![Known::Defined(value)]);
        while let Some(fact) = pending.pop() {
            match fact {
                _ if !known.insert(fact) => {}
                // Only an `if` can have a value where an argument has none.
                Known::Defined(a) => match &self[a] {
                    Term::If(..) => {}
                    &Term::Div(a, b) => pending.extend([Known::Defined(a), Known::NonZero(b)]),
                    term => pending.extend(term.arguments().iter().map(|a| Known::Defined(a.number()))),
                },
                // Each of these is 0 if an argument is.
                Known::NonZero(a) => {
                    pending.push(Known::Defined(a));
                    match self[a] {
                        Term::Mul(a, b) => pending.extend([a, b].map(Known::NonZero)),
                        Term::Neg(a) | Term::Apply(Function::Square | Function::Power(_), a) => {
                            pending.push(Known::NonZero(a));
                        }
                        _ => {}
                    }
                }
            }
        }
        known
    }
}
