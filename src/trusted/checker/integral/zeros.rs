//! The terms of an integrand that are exactly 0 at a constant end, as `sin(t)` is at π.
//!
//! Rounding hides such a zero, and with it the term's sign next to the end. By the mean value theorem, the term is
//! the distance from the end times a value of its derivative.

use super::{Known, Model, Quadrature};
use crate::trusted::{
    base::{Error, Place},
    checker::point::signs_at,
    graph::{Integral, Number, Signs, Term, Terms},
};

/// Only so many of an integrand's terms are looked at.
const MAX_TERMS: usize = 100;

pub struct Zeros {
    /// Those of the integrand, and the derivatives.
    terms: Terms,
    /// Each term that is 0 at the end, with its derivative.
    slopes: Vec<(Number, Number)>,
}

impl Zeros {
    /// For each end of an integral among these terms.
    pub fn at_ends(outer: &Terms, integral: &Integral<Number>, place: &Place) -> [Option<Self>; 2] {
        integral.ends.map(|end| Self::at(outer, *end.finite()?, integral, place))
    }

    fn at(outer: &Terms, end: Number, integral: &Integral<Number>, place: &Place) -> Option<Self> {
        let not_constant = || Error::new("it has a variable");
        let mut constants = Terms::default();
        let end = constants.copied(outer, end, |_, _| Err(not_constant()), place).ok()?;
        let is_whole = constants.as_constant(end).is_some_and(|end| end.denominator().is_one());
        if is_whole {
            return None;
        }
        let mut terms = integral.integrand.terms.clone();
        let (mut candidates, mut values) = (Vec::new(), Vec::new());
        for value in terms.below(integral.integrand.body.into()).into_iter().take(MAX_TERMS) {
            if let Term::Add(..) | Term::Sub(..) | Term::Apply(..) = terms.list()[value.index()] {
                let at_end =
                    |_: &mut Terms, position| if position == 0 { Ok(end) } else { Err(not_constant()) };
                if let Ok(copy) = constants.copied(&terms, value.number(), at_end, place) {
                    candidates.push(value.number());
                    values.push(copy);
                }
            }
        }
        let variable = terms.variable(0).ok()?;
        let signs = signs_at(constants, &values, &[], place)?;
        let zeros = candidates.into_iter().zip(signs).filter(|entry| entry.1 == Signs::ZERO);
        let slopes = zeros
            .filter_map(|(term, _)| Some((term, terms.derivative(term, variable, place).ok()?)))
            .collect();
        Some(Self { terms, slopes })
    }
}

impl Quadrature<'_> {
    /// Models for the zeros, on the open piece at their end. There the variable is that end plus `distance`.
    pub(super) fn add_zeros(
        &mut self,
        zeros: &Zeros,
        variable: &Model,
        distance: &Model,
        known: &mut Known,
    ) -> Option<()> {
        // The derivative must exist at the end too, so its model is one for the closed piece.
        let closed = Model::constant(self.space.plain(variable)?.range)?;
        for &(term, slope) in &zeros.slopes {
            self.space.is_open = false;
            let slope = self.model_of(&zeros.terms, slope, &[Some(closed.clone())], &Known::default());
            self.space.is_open = true;
            known.numbers.extend(
                slope.and_then(|slope| self.space.times(&slope, distance)).map(|model| (term, model)),
            );
        }
        Some(())
    }
}
