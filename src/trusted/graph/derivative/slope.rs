//! The rules of calculus. A slope counts only where its term is regular, so `0*a` may be 0 here.

use super::Pass;
use crate::trusted::{
    base::{Result, exact::Exact, limits},
    function::{MAX_ORDER, Slope},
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
        let inner = self.slope_of(a);
        let one = self.terms.constant(Exact::ONE)?;
        // The slope is `scale * inner * factor / divisor`.
        let (scale, factor, divisor) = match function.row().slope {
            Slope::Quotient(scale, factor, divisor) => {
                (scale, self.formula(factor, a, own)?, self.formula(divisor, a, own)?)
            }
            Slope::Next(_) if function.index() >= MAX_ORDER => {
                return Err(limits::exceeded(MAX_ORDER as usize, "derivatives of one function"));
            }
            Slope::Next(member) => (1, self.terms.apply(member(function.index() + 1), a, self.place)?, one),
            Slope::Power => {
                let n = self.as_power(own).1;
                let lower = if n == 3 { Function::Square } else { Function::Power(n as u32 - 1) };
                (n, self.terms.apply(lower, a, self.place)?, one)
            }
            Slope::SquareRoot => {
                let radicand = self.clamped_radicand(a);
                let twice = self.scaled(2.into(), own)?;
                let rising = self.over(self.slope_of(radicand.unwrap_or(a)), twice)?;
                return radicand.map_or(Ok(rising), |a| self.by_order(a, self.zero, rising, self.zero));
            }
            Slope::Sign => {
                let falling = self.terms.neg(inner)?;
                return self.by_order(a, self.zero, inner, falling);
            }
            Slope::Steps => return Ok(self.zero),
        };
        let rise = self.times(factor, inner).and_then(|product| self.scaled(scale.into(), product))?;
        self.over(rise, divisor)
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
