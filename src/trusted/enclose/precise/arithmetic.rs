//! Sums, products, quotients, roots and order.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{BitTest, DivEuclid};
use dashu_int::IBig;

use super::Precise;
use crate::trusted::base::Signs;

impl Precise {
    /// The ends in units of `2^exponent`, rounded outward.
    pub fn in_units(&self, exponent: i64) -> [IBig; 2] {
        let shift = self.exponent.abs_diff(exponent) as usize;
        match self.exponent >= exponent {
            true => [&self.low << shift, &self.high << shift],
            false => [&self.low >> shift, -(-&self.high >> shift)],
        }
    }

    /// An operation that takes ends to ends, in a unit that is fine enough for the greater argument.
    fn aligned(&self, other: &Self, ends: impl FnOnce([IBig; 2], [IBig; 2]) -> [IBig; 2]) -> Self {
        let bits = self.bits.max(other.bits);
        if self.is_entire() || other.is_entire() {
            return Self::entire(bits);
        }
        let finest = self.magnitude().max(other.magnitude()) - i64::from(bits) - 1;
        let exponent = self.exponent.min(other.exponent).max(finest);
        let [low, high] = ends(self.in_units(exponent), other.in_units(exponent));
        Self::new(low, high, exponent, bits)
    }

    pub fn hull(&self, other: &Self) -> Self {
        self.aligned(other, |[a, b], [c, d]| [a.min(c), b.max(d)])
    }

    /// Holds the numbers that are in both. If there are none, any interval does.
    pub fn meet(&self, other: &Self) -> Self {
        if self.is_entire() || other.is_entire() {
            return if self.is_entire() { other.clone() } else { self.clone() };
        }
        let ([a, b], [c, d]) = (self.each_end(), other.each_end());
        a.max(&c).hull(&b.min(&d))
    }

    pub fn min(&self, other: &Self) -> Self {
        // The lesser keeps its digits, however small it is beside the other.
        match (self - other).signs() {
            signs if signs.is_within(Signs::NON_POSITIVE) => self.clone(),
            signs if signs.is_within(Signs::NON_NEGATIVE) => other.clone(),
            _ => self.aligned(other, |[a, b], [c, d]| [a.min(c), b.min(d)]),
        }
    }

    pub fn max(&self, other: &Self) -> Self {
        -&(-self).min(&-other)
    }

    pub fn abs(&self) -> Self {
        let (low, high) = ((&self.low).max(&-&self.high).clone(), (&self.high).max(&-&self.low).clone());
        Self::new(low.max(IBig::ZERO), high, self.exponent, self.bits)
    }

    pub fn floor(&self) -> Self {
        let shift = -self.exponent.min(0);
        Self::new(&self.low >> shift as usize, &self.high >> shift as usize, self.exponent + shift, self.bits)
    }

    /// `None` if the divisor may be 0.
    pub fn divide(&self, by: &Self) -> Option<Self> {
        let bits = self.bits.max(by.bits);
        match by.signs() {
            Signs::NEGATIVE => (-self).divide(&-by),
            Signs::POSITIVE if self.is_entire() => Some(Self::entire(bits)),
            Signs::POSITIVE => {
                let length = (self.magnitude() - self.exponent) as usize;
                let shift = (bits as usize + by.high.bit_len() + 1).saturating_sub(length);
                // The least quotient of `x`. By a positive divisor, Euclid's division rounds down.
                let least =
                    |x: &IBig| (x << shift).div_euclid(if *x < IBig::ZERO { &by.low } else { &by.high });
                let exponent = self.exponent - by.exponent - shift as i64;
                Some(Self::new(least(&self.low), -least(&-&self.high), exponent, bits))
            }
            _ => None,
        }
    }

    /// `0⁰` is 1.
    pub fn power(&self, n: u32) -> Self {
        match n {
            0 => Self::whole(1, self.bits),
            1 => self.clone(),
            _ if n.is_multiple_of(2) => (&self.abs() * &self.abs()).power(n / 2),
            _ => self * &self.power(n - 1),
        }
    }

    /// The `n`th root, or `None` if a number may be negative.
    pub fn root(&self, n: usize) -> Option<Self> {
        (self.low >= IBig::ZERO).then(|| {
            let exponent = self.magnitude().div_euclid(n as i64) - i64::from(self.bits);
            let [low, high] = self.in_units(exponent * n as i64);
            let above = high.nth_root(n);
            let is_short = above.pow(n) < high;
            Self::new(low.nth_root(n), above + u8::from(is_short), exponent, self.bits)
        })
    }
}

impl Neg for &Precise {
    type Output = Precise;
    fn neg(self) -> Precise {
        Precise { low: -&self.high, high: -&self.low, ..*self }
    }
}

impl Add for &Precise {
    type Output = Precise;
    fn add(self, other: Self) -> Precise {
        self.aligned(other, |[a, b], [c, d]| [a + c, b + d])
    }
}

impl Sub for &Precise {
    type Output = Precise;
    fn sub(self, other: Self) -> Precise {
        self.aligned(other, |[a, b], [c, d]| [a - d, b - c])
    }
}

impl Mul for &Precise {
    type Output = Precise;
    fn mul(self, other: Self) -> Precise {
        let bits = self.bits.max(other.bits);
        if self.is_entire() || other.is_entire() {
            return Precise::entire(bits);
        }
        let (a, b, c, d) = (&self.low, &self.high, &other.low, &other.high);
        // The least and the greatest product of a number with one from c to d.
        let least = |x: &IBig| x * if *x < IBig::ZERO { d } else { c };
        let greatest = |x: &IBig| x * if *x < IBig::ZERO { c } else { d };
        let (low, high) = match (*c >= IBig::ZERO, *d <= IBig::ZERO) {
            (true, _) => (least(a), greatest(b)),
            (_, true) => (least(b), greatest(a)),
            _ => (least(a).min(least(b)), greatest(a).max(greatest(b))),
        };
        Precise::new(low, high, self.exponent + other.exponent, bits)
    }
}
