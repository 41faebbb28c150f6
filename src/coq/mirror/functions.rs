//! `coq/Functions.v` and `coq/Taylor.v`.

use std::f64::consts::{PI, TAU};

use super::{Range, Signs, range::range};
use crate::coq::tape::Function;

/// A bound on the relative error of CoqInterval's functions, for arguments of ordinary size.
const SLACK: f64 = 1e-13;
/// Beyond this and below its inverse, they overflow and underflow in ways of their own.
const HUGE: f64 = 1e290;

/// The values at the ends of a rising function, each moved outward by its `error`.
fn rising(x: Range, f: fn(f64) -> f64, error: impl Fn(f64, f64) -> f64) -> Range {
    let [low, high] = [(x.low, -SLACK), (x.high, SLACK)].map(|(at, side)| {
        let value = f(at);
        if value.is_finite() { value + side * error(at, value) } else { value }
    });
    range(low, high)
}

impl Range {
    pub const PI: Self = range(PI - 1e-14, PI + 1e-14);

    fn half_pi() -> Self {
        Self::PI * Self::TWO.inv()
    }

    pub fn exp(self) -> Self {
        let Self { low, high } = rising(self, libm::exp, |x, y| y * (1.0 + 10.0 * x.abs().min(1e3)));
        let low = if low < 1.0 / HUGE { 0.0 } else { low.min(HUGE) };
        range(low, if high > HUGE { f64::INFINITY } else { high.max(1.0 / HUGE) })
    }

    /// For a positive number.
    pub fn ln(self) -> Self {
        let low = if self.low < 1.0 / HUGE { 0.0 } else { self.low.min(HUGE) };
        let high = if self.high > HUGE { f64::INFINITY } else { self.high.max(1.0 / HUGE) };
        // It takes repeated square roots, and each one doubles the error.
        rising(range(low, high), libm::log, |_, y| 8.0 * (1.0 + y.abs()))
    }

    pub fn atan(self) -> Self {
        rising(self, libm::atan, |_, y| y.abs() + 1.0 / HUGE)
    }

    pub fn floor(self) -> Self {
        range(self.low.floor(), self.high.floor())
    }

    pub fn cos(self) -> Self {
        let error = SLACK * (1.0 + self.magnitude());
        let passes = |at: f64| ((self.low - error - at) / TAU).ceil() * TAU + at <= self.high + error;
        let [a, b] = [self.low, self.high].map(libm::cos);
        let is_vague = error > 0.1;
        let low = if is_vague || passes(PI) { -1.0 - SLACK } else { a.min(b) - error };
        range(low, if is_vague || passes(0.0) { 1.0 + SLACK } else { a.max(b) + error })
    }

    pub fn sin(self) -> Self {
        (Self::half_pi() - self).cos()
    }

    fn cosine_of_asin(self) -> Self {
        (Self::ONE - self.square()).sqrt()
    }

    pub fn asin(self) -> Self {
        let mut values = (self * self.cosine_of_asin().inv()).atan();
        if (self - Self::ONE).high >= 0.0 {
            values = values.join(Self::half_pi());
        }
        if (self + Self::ONE).low <= 0.0 { values.join(-Self::half_pi()) } else { values }
    }

    pub fn acos(self) -> Self {
        Self::half_pi() - self.asin()
    }
}

impl Function {
    pub(super) fn is_smooth(self, x: Range) -> bool {
        match self {
            Self::Inv => !x.signs().zero,
            Self::Ln => x.signs() == Signs::POSITIVE,
            Self::Asin | Self::Acos => !x.cosine_of_asin().signs().zero,
            Self::Exp | Self::Sin | Self::Cos | Self::Atan | Self::Pow(2..) => true,
            _ => false,
        }
    }

    pub(super) fn first(self, x: Range) -> Range {
        match self {
            Self::Inv => -x.inv().square(),
            Self::Ln => x.inv(),
            Self::Exp => x.exp(),
            Self::Sin => x.cos(),
            Self::Cos => -x.sin(),
            Self::Atan => (Range::ONE + x.square()).inv(),
            Self::Asin => x.cosine_of_asin().inv(),
            Self::Acos => -Self::Asin.first(x),
            Self::Pow(n @ 1..) => Range::point(n.into()) * x.pow(n - 1),
            _ => Range::WHOLE,
        }
    }

    pub(super) fn second(self, x: Range) -> Range {
        match self {
            Self::Inv => Range::TWO * x.inv().pow(3),
            Self::Ln => Self::Inv.first(x),
            Self::Exp => x.exp(),
            Self::Sin => -x.sin(),
            Self::Cos => -x.cos(),
            Self::Atan => -(Range::TWO * x * self.first(x).square()),
            Self::Asin => x * self.first(x).pow(3),
            Self::Acos => -Self::Asin.second(x),
            Self::Pow(n @ 2..) => Range::point(n.into()) * Self::Pow(n - 1).first(x),
            _ => Range::WHOLE,
        }
    }
}
