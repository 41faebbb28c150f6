//! Eight ranges at a time, rounded to nearest.
//!
//! NaN stands for a value that may be undefined: it spreads, and nothing narrows it. A condition is a
//! range within [-1, 1], where -1 is false and 1 is true.

use super::lanes::Vector;
use crate::trusted::graph::Signs;

/// The end of a range that leaves out 0.
pub const TINY: f64 = 1e-280;
/// The reciprocal of `TINY` and less, since an infinity would turn a product into NaN.
const HUGE: f64 = 1e150;

/// The least range that holds all numbers of these signs.
pub fn ends_of(signs: Signs) -> [f64; 2] {
    let end = |side: Signs| match (signs.meets(side), signs.meets(Signs::ZERO)) {
        (true, _) => f64::INFINITY,
        (false, true) => 0.0,
        (false, false) => -TINY,
    };
    [-end(Signs::NEGATIVE), end(Signs::POSITIVE)]
}

#[derive(Clone, Copy)]
pub struct Span<V> {
    pub low: V,
    pub high: V,
}

impl<V: Vector> Span<V> {
    #[inline(always)]
    pub fn splat(like: V, [low, high]: [f64; 2]) -> Self {
        Self { low: like.splat(low), high: like.splat(high) }
    }

    #[inline(always)]
    fn zero(self) -> V {
        self.low.splat(0.0)
    }

    #[inline(always)]
    pub fn select(mask: V::Mask, yes: Self, no: Self) -> Self {
        Self { low: V::select(mask, yes.low, no.low), high: V::select(mask, yes.high, no.high) }
    }

    /// The range where the mask is set, and elsewhere one that restricts nothing.
    #[inline(always)]
    pub fn only(self, mask: V::Mask) -> Self {
        Self::select(mask, self, Self::splat(self.low, [f64::NAN; 2]))
    }

    #[inline(always)]
    pub fn middle(self) -> V {
        (self.low + self.high) * self.low.splat(0.5)
    }

    #[inline(always)]
    pub fn radius(self) -> V {
        (self.high - self.low) * self.low.splat(0.5)
    }

    #[inline(always)]
    pub fn has_zero(self) -> V::Mask {
        self.low.le(self.zero()) & self.zero().le(self.high)
    }

    #[inline(always)]
    pub fn misses(self, other: Self) -> V::Mask {
        self.high.lt(other.low) | other.high.lt(self.low)
    }

    #[inline(always)]
    pub fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high }
    }

    #[inline(always)]
    pub fn sub(self, other: Self) -> Self {
        Self { low: self.low - other.high, high: self.high - other.low }
    }

    #[inline(always)]
    pub fn scale(self, factor: V) -> Self {
        let (a, b) = (self.low * factor, self.high * factor);
        Self { low: a.min(b), high: a.max(b) }
    }

    #[inline(always)]
    pub fn mul(self, other: Self) -> Self {
        self.scale(other.low).hull(self.scale(other.high))
    }

    /// For a range on one side of 0, which it may touch.
    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        let (one, huge) = (self.low.splat(1.0), self.low.splat(HUGE));
        let low = V::select(self.high.abs().le(self.zero()), -huge, (-huge).max(one / self.high));
        let high = V::select(self.low.abs().le(self.zero()), huge, huge.min(one / self.low));
        Self { low, high }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self { low: self.zero().max(self.low.max(-self.high)), high: self.high.max(-self.low) }
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        let size = self.abs();
        Self { low: size.low * size.low, high: size.high * size.high }
    }

    /// NaN at both ends where the range reaches below 0.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let low = self.low.sqrt();
        Self { low, high: self.high.sqrt().max(low) }
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.min(other.high) }
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    #[inline(always)]
    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// `known` where either is NaN.
    #[inline(always)]
    pub fn within(self, known: Self) -> Self {
        Self { low: self.low.max(known.low), high: self.high.min(known.high) }
    }

    /// Whether the number has one of these signs.
    #[inline(always)]
    pub fn test(self, signs: Signs) -> Self {
        let negated = signs.meets(Signs::POSITIVE);
        let (zero, one) = (self.zero(), self.low.splat(1.0));
        let (yes, no) = match if negated { Signs::DEFINED - signs } else { signs } {
            Signs::NEGATIVE => (self.high.lt(zero), zero.le(self.low)),
            Signs::NON_POSITIVE => (self.high.le(zero), zero.lt(self.low)),
            Signs::ZERO => (zero.le(self.low) & self.high.le(zero), zero.lt(self.low) | self.high.lt(zero)),
            _ => (zero.lt(zero), self.low.le(self.high)),
        };
        let truth = Self { low: V::select(yes, one, -one), high: V::select(no, -one, one) };
        if negated { truth.neg() } else { truth }
    }

    /// Where a condition is surely true, and where it is surely false.
    #[inline(always)]
    pub fn decided(self) -> (V::Mask, V::Mask) {
        (self.zero().lt(self.low), self.high.lt(self.zero()))
    }
}
