//! Intervals of either kind, so that one method and one bound on its remainder serve both.

use inari::Interval;

use super::Function;
use crate::trusted::enclose::{point, precise::Precise};

/// Each result holds the operation's values wherever it has one. It may be the whole line.
pub trait Enclosure: Clone {
    /// A small whole number of the same precision.
    fn whole(&self, n: i64) -> Self;
    /// The one of this kind, of two enclosures of a constant.
    fn constant(&self, kinds: &(Interval, Precise)) -> Self;
    fn pi(&self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn apply(&self, function: Function) -> Self;
    fn hull(&self, other: &Self) -> Self;
    fn meet(&self, other: &Self) -> Self;
    fn doubles(&self) -> Interval;
    /// The precision. This and `magnitude` only choose a method or a number of terms.
    fn bits(&self) -> u32;
    /// About the binary logarithm of its largest size.
    fn magnitude(&self) -> i64;

    fn is_negligible_beside(&self, other: &Self) -> bool {
        self.magnitude() < other.magnitude() - i64::from(self.bits())
    }

    /// Any number between 0 and this one.
    fn or_less(&self) -> Self {
        self.hull(&self.whole(0))
    }

    fn negated_if(&self, wanted: bool) -> Self {
        self.times(&self.whole(if wanted { -1 } else { 1 }))
    }

    fn factorial(&self, n: u32) -> Self {
        (2..=n).fold(self.whole(1), |product, k| product.times(&self.whole(k.into())))
    }
}

impl Enclosure for Interval {
    fn whole(&self, n: i64) -> Self {
        point(n as f64)
    }
    fn constant(&self, kinds: &(Interval, Precise)) -> Self {
        kinds.0
    }
    fn pi(&self) -> Self {
        Self::PI
    }
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }
    fn minus(&self, other: &Self) -> Self {
        *self - *other
    }
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }
    fn over(&self, other: &Self) -> Self {
        *self / *other
    }
    fn apply(&self, function: Function) -> Self {
        function.image(*self)
    }
    fn hull(&self, other: &Self) -> Self {
        self.convex_hull(*other)
    }
    fn meet(&self, other: &Self) -> Self {
        self.intersection(*other)
    }
    fn doubles(&self) -> Interval {
        *self
    }
    fn bits(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }
    fn magnitude(&self) -> i64 {
        (self.mag().to_bits() >> 52) as i64 - 1022
    }
}

impl Enclosure for Precise {
    fn whole(&self, n: i64) -> Self {
        self.like(n)
    }
    fn constant(&self, kinds: &(Interval, Precise)) -> Self {
        kinds.1.with_bits(self.bits())
    }
    fn pi(&self) -> Self {
        Precise::pi(self.bits())
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over(&self, other: &Self) -> Self {
        self.divide(other).unwrap_or_else(|| Self::entire(self.bits()))
    }
    fn apply(&self, function: Function) -> Self {
        function.precise(self).unwrap_or_else(|| Self::entire(self.bits()))
    }
    fn hull(&self, other: &Self) -> Self {
        Precise::hull(self, other)
    }
    fn meet(&self, other: &Self) -> Self {
        Precise::meet(self, other)
    }
    fn doubles(&self) -> Interval {
        self.to_interval()
    }
    fn bits(&self) -> u32 {
        Precise::bits(self)
    }
    fn magnitude(&self) -> i64 {
        Precise::magnitude(self)
    }
}

/// `f₀` to `fₙ` on `x`, where `fₖ = f⁽ᵏ⁾/k!` and `derivative(k)` is `f⁽ᵏ⁾`.
pub fn coefficients_from<T: Enclosure>(x: &T, order: u32, derivative: impl Fn(u32) -> Function) -> Vec<T> {
    (0..=order).map(|k| x.apply(derivative(k)).over(&x.factorial(k))).collect()
}
