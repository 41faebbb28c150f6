//! Products and quotients that gather constants and powers of one base, so that repeated slopes stay small.
//!
//! Each is defined and has the right value wherever the plain product or quotient is defined.

use super::Pass;
use crate::trusted::{
    base::{Result, exact::Exact},
    graph::{Function, Number, Term},
};

/// Larger exponents are left apart.
const LARGEST_EXPONENT: u32 = 1_000;

impl Pass<'_> {
    /// A constant and a rest whose product is `a`.
    fn factored(&mut self, a: Number) -> Result<(Exact, Number)> {
        Ok(match self.terms[a].clone() {
            Term::Constant(value) => (value, self.terms.constant(Exact::ONE)?),
            Term::Neg(inner) => self.factored(inner).map(|(factor, rest)| (-factor, rest))?,
            Term::Mul(first, rest) => {
                self.terms.as_constant(first).map_or((Exact::ONE, a), |c| (c.clone(), rest))
            }
            _ => (Exact::ONE, a),
        })
    }

    pub(super) fn scaled(&mut self, scale: Exact, a: Number) -> Result<Number> {
        let (factor, rest) = self.factored(a)?;
        let factor = self.terms.constant(scale * factor)?;
        if factor == self.zero { Ok(factor) } else { self.terms.mul(factor, rest) }
    }

    pub(super) fn times(&mut self, a: Number, b: Number) -> Result<Number> {
        let ((first, a), (second, b)) = (self.factored(a)?, self.factored(b)?);
        let rest = self.gathered(a, b, 1)?.map_or_else(|| self.terms.mul(a, b), Ok)?;
        self.scaled(first * second, rest)
    }

    pub(super) fn over(&mut self, a: Number, b: Number) -> Result<Number> {
        let ((above, a), (below, b)) = (self.factored(a)?, self.factored(b)?);
        // A term with the divisor 0 is nowhere regular.
        if above.is_zero() || below.is_zero() {
            return Ok(self.zero);
        }
        let rest = self.gathered(a, b, -1)?.map_or_else(|| self.terms.div(a, b, self.place), Ok)?;
        self.scaled(above / below, rest)
    }

    /// `a` times `b` to the power `sign`, if both are powers of one base.
    fn gathered(&mut self, a: Number, b: Number, sign: i64) -> Result<Option<Number>> {
        let ((base, m), (other, n)) = (self.as_power(a), self.as_power(b));
        let (exponent, one) = (m + sign * n, self.terms.constant(Exact::ONE)?);
        let power = match u32::try_from(exponent.abs()) {
            _ if base != other => return Ok(None),
            Ok(0) => one,
            Ok(1) => base,
            Ok(2) => self.terms.apply(Function::Square, base, self.place)?,
            Ok(size @ ..=LARGEST_EXPONENT) => self.terms.apply(Function::Power(size), base, self.place)?,
            _ => return Ok(None),
        };
        if exponent < 0 { self.terms.div(one, power, self.place).map(Some) } else { Ok(Some(power)) }
    }

    /// A base, and an exponent that is not 0.
    pub(super) fn as_power(&self, a: Number) -> (Number, i64) {
        let (power, sign) = match self.terms[a] {
            Term::Div(one, power) if self.terms.as_constant(one).is_some_and(Exact::is_one) => (power, -1),
            _ => (a, 1),
        };
        match self.terms[power] {
            Term::Apply(function, base) if let Some(n) = function.exponent() => (base, sign * i64::from(n)),
            _ => (power, sign),
        }
    }
}
