//! `coq/Ranges.v`. CoqInterval rounds to nearest and then steps one float outward, also from an exact result.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::Signs;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

pub(super) const fn range(low: f64, high: f64) -> Range {
    Range { low, high }
}

fn outward(low: f64, high: f64) -> Range {
    range(low.next_down(), high.next_up())
}

impl Range {
    pub const WHOLE: Self = range(f64::NEG_INFINITY, f64::INFINITY);
    pub const NON_NEGATIVE: Self = range(0.0, f64::INFINITY);
    pub const NON_POSITIVE: Self = range(f64::NEG_INFINITY, 0.0);
    pub const ZERO: Self = range(0.0, 0.0);
    pub const ONE: Self = range(1.0, 1.0);
    pub const TWO: Self = range(2.0, 2.0);

    pub fn point(x: f64) -> Self {
        if x.is_finite() { range(x, x) } else { Self::WHOLE }
    }

    pub fn integer(value: &IBig) -> Self {
        let size = value.unsigned_abs();
        let shift = size.bit_len().saturating_sub(53);
        let leading = (size >> shift).to_f64().value();
        let scaled = |x: f64| libm::scalbn(x, shift as i32);
        let size = match shift {
            0 => Self::point(leading),
            _ => range(scaled(leading).next_down(), scaled(leading + 1.0)),
        };
        if *value < IBig::ZERO { -size } else { size }
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn middle(self) -> f64 {
        0.5 * self.low + 0.5 * self.high
    }

    pub fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn is_bounded(self) -> bool {
        self.width() < f64::INFINITY
    }

    /// As good as constant.
    pub fn is_thin(self) -> bool {
        self.is_bounded() && self.width() <= self.low.abs() / (1u64 << 45) as f64
    }

    pub fn signs(self) -> Signs {
        Signs { below: self.low < 0.0, zero: self.low <= 0.0 && 0.0 <= self.high, above: 0.0 < self.high }
    }

    pub fn meet(self, other: Self) -> Self {
        range(self.low.max(other.low), self.high.min(other.high))
    }

    pub fn join(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => range(self.low.min(other.low), self.high.max(other.high)),
        }
    }

    pub fn at_least(self) -> Self {
        range(self.low, f64::INFINITY)
    }

    pub fn at_most(self) -> Self {
        range(f64::NEG_INFINITY, self.high)
    }

    pub fn abs(self) -> Self {
        range(self.low.max(-self.high).max(0.0), self.magnitude())
    }

    pub fn square(self) -> Self {
        let Self { low, high } = self.abs();
        if high == 0.0 { Self::ZERO } else { outward(low * low, high * high).meet(Self::NON_NEGATIVE) }
    }

    pub fn sqrt(self) -> Self {
        let low = if self.low > 0.0 { self.low.sqrt().next_down() } else { 0.0 };
        range(low, if self.high < 0.0 { f64::INFINITY } else { self.high.sqrt().next_up() })
    }

    pub fn pow(self, n: u32) -> Self {
        let is_even = n.is_multiple_of(2);
        match self.signs() {
            _ if n == 0 => Self::ONE,
            Signs::ZERO => Self::ZERO,
            Signs { below: false, .. } => range(power_down(self.low, n), power_up(self.high, n)),
            Signs { above: false, .. } if is_even => (-self).pow(n),
            Signs { above: false, .. } => -(-self).pow(n),
            _ if is_even => range(0.0, power_up(self.magnitude(), n)),
            _ => range(-power_up(-self.low, n), power_up(self.high, n)),
        }
    }

    /// For a number that is not 0.
    pub fn inv(self) -> Self {
        let low = if self.high.is_finite() { (1.0 / self.high).next_down() } else { 0.0 };
        let high = if self.low.is_finite() { (1.0 / self.low).next_up() } else { 0.0 };
        match self.signs() {
            Signs::NEGATIVE | Signs::POSITIVE => range(low, high),
            Signs::NON_NEGATIVE => range(low, f64::INFINITY),
            Signs::NON_POSITIVE => range(f64::NEG_INFINITY, high),
            _ => Self::WHOLE,
        }
    }
}

fn power_up(x: f64, n: u32) -> f64 {
    if n == 1 {
        return x;
    }
    let even = power_up((x * x).next_up(), n / 2);
    if n.is_multiple_of(2) { even } else { (x * even).next_up() }
}

fn power_down(x: f64, n: u32) -> f64 {
    let square = (x * x).next_down();
    match n {
        1 => x,
        _ if square <= 0.0 => 0.0,
        _ if n.is_multiple_of(2) => power_down(square, n / 2),
        _ => (x * power_down(square, n / 2)).next_down(),
    }
}

impl Neg for Range {
    type Output = Self;

    fn neg(self) -> Self {
        range(-self.high, -self.low)
    }
}

impl Add for Range {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        outward(self.low + other.low, self.high + other.high)
    }
}

impl Sub for Range {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        outward(self.low - other.high, self.high - other.low)
    }
}

impl Mul for Range {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self == Self::ZERO || other == Self::ZERO {
            return Self::ZERO;
        }
        // 0 times infinity is 0 here.
        let corner = |x: f64, y: f64| if x == 0.0 || y == 0.0 { 0.0 } else { x * y };
        let [a, b] = [corner(self.low, other.low), corner(self.low, other.high)];
        let [c, d] = [corner(self.high, other.low), corner(self.high, other.high)];
        outward(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }
}
