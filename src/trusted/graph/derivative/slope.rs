//! The rules of calculus. A slope counts only where its term is regular, so `0*a` may be 0 here.

use super::Pass;
use crate::trusted::{
    base::{Result, exact::Exact},
    graph::{Function, Number, Relation, Term},
};

impl Pass<'_> {
    pub(super) fn slope(&mut self, own: Number, term: &Term) -> Result<Number> {
        match *term {
            Term::Neg(a) => self.terms.neg(self.slope_of(a)),
            Term::Add(a, b) => self.terms.add(self.slope_of(a), self.slope_of(b)),
            Term::Sub(a, b) => self.terms.sub(self.slope_of(a), self.slope_of(b)),
            Term::Mul(a, b) => {
                let (first, second) = (self.times(self.slope_of(a), b)?, self.times(a, self.slope_of(b))?);
                self.terms.add(first, second)
            }
            // (a' - (a/b) b')/b, whose divisor stays as it is however often this is done.
            Term::Div(a, b) => {
                let carried = self.times(own, self.slope_of(b))?;
                self.terms.sub(self.slope_of(a), carried).and_then(|rise| self.over(rise, b))
            }
            Term::Min(a, b) => self.by_order(a, b, self.slope_of(b), self.slope_of(a)),
            Term::Max(a, b) => self.by_order(a, b, self.slope_of(a), self.slope_of(b)),
            Term::Apply(function, a) => self.chain_rule(own, function, a),
            Term::Atan2(y, x) => {
                let (first, second) = (self.times(x, self.slope_of(y))?, self.times(y, self.slope_of(x))?);
                let (xx, yy) = (self.terms.mul(x, x)?, self.terms.mul(y, y)?);
                let (rise, run) = (self.terms.sub(first, second)?, self.terms.add(xx, yy)?);
                self.over(rise, run)
            }
            Term::If(condition, a, b) => match (self.slope_of(a), self.slope_of(b)) {
                (slope, other) if slope == other || self.terms.is_nowhere_defined(b) => Ok(slope),
                (_, slope) if self.terms.is_nowhere_defined(a) => Ok(slope),
                (first, second) => self.terms.choose(condition, first, second),
            },
            _ => unreachable!("{term:?} is a condition or has no arguments"),
        }
    }

    fn chain_rule(&mut self, own: Number, function: Function, a: Number) -> Result<Number> {
        use Function as F;
        let (inner, place, one) = (self.slope_of(a), self.place, self.terms.constant(Exact::ONE)?);
        // The slope is `scale * inner * factor / divisor`.
        let (scale, factor, divisor): (i64, _, _) = match function {
            F::Floor => return Ok(self.zero),
            F::Abs => {
                return self.terms.neg(inner).and_then(|falling| self.by_order(a, self.zero, inner, falling));
            }
            F::Square => (2, a, one),
            F::Power(3) => (3, self.terms.apply(F::Square, a, place)?, one),
            F::Power(n) => (n.into(), self.terms.apply(F::Power(n - 1), a, place)?, one),
            F::Sqrt => {
                let (radicand, twice) = (self.clamped_radicand(a), self.scaled(2.into(), own)?);
                let rising = self.over(self.slope_of(radicand.unwrap_or(a)), twice)?;
                return radicand.map_or(Ok(rising), |a| self.by_order(a, self.zero, rising, self.zero));
            }
            F::Cbrt => (1, one, self.terms.mul(own, own).and_then(|square| self.scaled(3.into(), square))?),
            F::Exp => (1, own, one),
            F::Log => (1, one, a),
            F::Sin => (1, self.terms.apply(F::Cos, a, place)?, one),
            F::Cos => (-1, self.terms.apply(F::Sin, a, place)?, one),
            F::Tan => (1, self.one_and_square(1, own)?, one),
            F::Sinh => (1, self.terms.apply(F::Cosh, a, place)?, one),
            F::Cosh => (1, self.terms.apply(F::Sinh, a, place)?, one),
            // 1 - tanh² would cancel far out.
            F::Tanh => (1, one, self.terms.apply(F::Cosh, a, place).and_then(|c| self.terms.mul(c, c))?),
            F::Asin | F::Acosh => (1, one, self.run_of_inverse(function, a)?),
            F::Acos => (-1, one, self.run_of_inverse(function, a)?),
            F::Asinh => {
                (1, one, self.one_and_square(1, a).and_then(|s| self.terms.apply(F::Sqrt, s, place))?)
            }
            F::Atan => (1, one, self.one_and_square(1, a)?),
            F::Atanh => (1, one, self.one_and_square(-1, a)?),
            // The slope is 0 on both sides of -1 and of 1, so the clamp makes no kink.
            F::Segment => (-2, self.one_and_square(-1, a).and_then(|s| self.terms.root(s, place))?, one),
            F::Matan => {
                let reciprocal = self.terms.add(one, a).and_then(|sum| self.over(one, sum))?;
                (1, self.terms.sub(reciprocal, own)?, self.scaled(2.into(), a)?)
            }
        };
        let rise = self.times(factor, inner).and_then(|product| self.scaled(scale.into(), product))?;
        self.over(rise, divisor)
    }

    /// `√(1 - a²)` for `asin` and `acos`, and `√(a - 1) √(a + 1)` for `acosh`. It is defined on just the
    /// function's domain, and 0 at its ends.
    pub(super) fn run_of_inverse(&mut self, function: Function, a: Number) -> Result<Number> {
        if function != Function::Acosh {
            return self.one_and_square(-1, a).and_then(|s| self.terms.apply(Function::Sqrt, s, self.place));
        }
        let one = self.terms.constant(Exact::ONE)?;
        let sides = [self.terms.sub(a, one)?, self.terms.add(a, one)?];
        let [below, above] = sides.map(|side| self.terms.apply(Function::Sqrt, side, self.place));
        self.terms.mul(below?, above?)
    }

    /// `1 + a²` or `1 - a²`.
    fn one_and_square(&mut self, sign: i8, a: Number) -> Result<Number> {
        let (one, square) = (self.terms.constant(Exact::ONE)?, self.terms.mul(a, a)?);
        if sign > 0 { self.terms.add(one, square) } else { self.terms.sub(one, square) }
    }

    /// `greater` where `a > b`, and `lesser` where `a < b`.
    fn by_order(&mut self, a: Number, b: Number, greater: Number, lesser: Number) -> Result<Number> {
        if greater == lesser {
            return Ok(greater);
        }
        let is_greater = self.terms.compare(Relation::Greater, a, b)?;
        self.terms.choose(is_greater, greater, lesser)
    }
}
