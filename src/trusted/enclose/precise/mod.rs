//! Intervals with as many digits as are asked for, and an exponent that real use never exhausts.
//!
//! The ends are integers times one power of two. Every operation is exact on integers, and then rounds the
//! lower end down and the upper end up.

mod arithmetic;
mod series;

use dashu_base::{BitTest, FloatEncoding};
use dashu_int::IBig;
use inari::Interval;

pub use series::{REDUCTION_BITS, odd_series, series};

use super::{point, powi};
use crate::trusted::base::{Signs, exact::Exact, limits};

/// A result with a greater exponent is the whole line, and one with a lesser is rounded to this one.
pub const EXPONENT_LIMIT: i64 = 1 << 40;

/// The numbers from `low · 2^exponent` to `high · 2^exponent`. It is never empty.
#[derive(Clone, Debug)]
pub struct Precise {
    low: IBig,
    high: IBig,
    exponent: i64,
    /// The length that the ends are rounded to. A result has the greater of its arguments'.
    bits: u32,
}

impl Precise {
    fn new(low: IBig, high: IBig, exponent: i64, bits: u32) -> Self {
        let length = low.bit_len().max(high.bit_len()) as i64;
        if low.is_zero() && high.is_zero() {
            return Self { low, high, exponent: -EXPONENT_LIMIT, bits };
        }
        match (length - i64::from(bits)).max(-EXPONENT_LIMIT - exponent).max(0) {
            excess if exponent + excess > EXPONENT_LIMIT => Self::entire(bits),
            0 => Self { low, high, exponent, bits },
            // A shift to the right rounds down.
            excess => {
                let shift = excess as usize;
                Self { low: low >> shift, high: -(-high >> shift), exponent: exponent + excess, bits }
            }
        }
    }

    /// All numbers. Of its fields only the signs mean anything.
    pub fn entire(bits: u32) -> Self {
        Self { low: IBig::NEG_ONE, high: IBig::ONE, exponent: EXPONENT_LIMIT + 1, bits }
    }

    pub fn whole(n: impl Into<IBig>, bits: u32) -> Self {
        let n = n.into();
        Self::new(n.clone(), n, 0, bits)
    }

    /// A whole number of the same precision.
    pub fn like(&self, n: i64) -> Self {
        Self::whole(n, self.bits)
    }

    pub fn from_exact(x: &Exact, bits: u32) -> Self {
        let [above, below] = [x.numerator(), x.denominator().as_ibig()].map(|n| Self::whole(n.clone(), bits));
        above.divide(&below).unwrap_or(Self::entire(bits))
    }

    /// The whole line if `x` is unbounded or empty.
    pub fn from_interval(x: Interval, bits: u32) -> Self {
        let end = |end: f64| match end.decode() {
            Ok((digits, exponent)) => Self::whole(digits, bits).scaled(exponent.into()),
            Err(_) => Self::entire(bits),
        };
        end(x.inf()).hull(&end(x.sup()))
    }

    pub fn to_interval(&self) -> Interval {
        if self.is_entire() {
            return Interval::ENTIRE;
        }
        let [low, high] = self.each_end().map(|end| {
            // With 53 bits the integers are floats. Beyond ±1100 a power of two has the same enclosure.
            let end = end.with_bits(53);
            let digits = point(end.low.to_f64().value()).convex_hull(point(end.high.to_f64().value()));
            let power = |n: i64| powi(point(2.0), n.clamp(-1100, 1100) as i32);
            digits * power(end.exponent / 2) * power(end.exponent - end.exponent / 2)
        });
        low.convex_hull(high)
    }

    /// The ends as fractions, unless those would be too long.
    pub fn ends(&self) -> Option<[Exact; 2]> {
        let exponent = if self.is_zero() { 0 } else { self.exponent };
        let unit = (exponent.abs() <= limits::BITS as i64).then(|| Exact::from(2).pow(exponent as isize))?;
        Some([&self.low, &self.high].map(|end| Exact::from(end.clone()) * &unit))
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    pub fn with_bits(&self, bits: u32) -> Self {
        Self::new(self.low.clone(), self.high.clone(), self.exponent, bits)
    }

    pub fn is_entire(&self) -> bool {
        self.exponent > EXPONENT_LIMIT
    }

    pub fn is_zero(&self) -> bool {
        self.low.is_zero() && self.high.is_zero()
    }

    /// The signs that its numbers have.
    pub fn signs(&self) -> Signs {
        Signs::NEGATIVE.when(self.low < IBig::ZERO)
            | Signs::ZERO.when(self.low <= IBig::ZERO && IBig::ZERO <= self.high)
            | Signs::POSITIVE.when(IBig::ZERO < self.high)
    }

    /// An `n` with `|x| ≤ 2ⁿ` for all its numbers, and `|x| ≥ 2ⁿ⁻¹` for one unless it is 0 or the whole line.
    pub fn magnitude(&self) -> i64 {
        self.exponent + self.low.bit_len().max(self.high.bit_len()) as i64
    }

    /// One of its numbers, near the middle. For the whole line that is 0.
    pub fn middle(&self) -> Self {
        let middle: IBig = (&self.low + &self.high) >> 1;
        Self::new(middle.clone(), middle, self.exponent, self.bits)
    }

    /// The differences between its numbers.
    pub fn spread(&self) -> Self {
        self + &-self
    }

    /// Both are the whole line if it is.
    pub fn each_end(&self) -> [Self; 2] {
        let end = |end: &IBig| Self::new(end.clone(), end.clone(), self.exponent, self.bits);
        [&self.low, &self.high].map(end)
    }

    /// Times `2ⁿ`.
    pub fn scaled(self, n: i64) -> Self {
        if self.is_entire() { self } else { Self::new(self.low, self.high, self.exponent + n, self.bits) }
    }
}
