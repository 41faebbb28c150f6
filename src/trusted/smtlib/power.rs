//! The operator `^`.
//!
//! Solvers disagree on `0^0` and on roots of negative numbers, so these are undefined.

use super::operators::Application;
use crate::trusted::{
    base::{Result, exact::Exact},
    graph::{Function, Number, Relation},
};

impl Application<'_> {
    pub fn power(&mut self, base: Number, exponent: Number) -> Result<Number> {
        let zero = self.terms.constant(Exact::ZERO)?;
        let Some(constant) = self.terms.as_constant(exponent).cloned() else {
            if self.terms.as_constant(base).is_some_and(|base| *base > Exact::ZERO) {
                return self.of_positive(base, exponent);
            }
            return self.terms.real_power(base, exponent, self.place);
        };
        if constant.is_zero() {
            let at_zero = self.terms.compare(Relation::Equal, base, zero)?;
            let (undefined, one) =
                (self.terms.div(zero, zero, self.place)?, self.terms.constant(Exact::ONE)?);
            return self.terms.choose(at_zero, undefined, one);
        }
        if let Ok(denominator @ (1 | 2 | 4 | 8)) = u32::try_from(constant.denominator()) {
            // x^(n/2) is sqrt(x)^n. A numerator that does not fit is over the limit, and so is `i32::MAX`.
            let mut halvings = 0..denominator.ilog2();
            let root = halvings.try_fold(base, |x, _| self.terms.apply(Function::Sqrt, x, self.place))?;
            return self.terms.power(
                root,
                i32::try_from(constant.numerator()).unwrap_or(i32::MAX),
                self.place,
            );
        }
        let general = self.of_positive(base, exponent)?;
        if constant < Exact::ZERO {
            return Ok(general);
        }
        // Like the power, a square root is 0 at 0 and undefined below.
        let is_positive = self.terms.compare(Relation::Greater, base, zero)?;
        let otherwise = self.terms.apply(Function::Sqrt, base, self.place)?;
        self.terms.choose(is_positive, general, otherwise)
    }

    fn of_positive(&mut self, base: Number, exponent: Number) -> Result<Number> {
        let logarithm = self.terms.apply(Function::Log, base, self.place)?;
        let product = self.terms.mul(exponent, logarithm)?;
        self.terms.apply(Function::Exp, product, self.place)
    }
}
