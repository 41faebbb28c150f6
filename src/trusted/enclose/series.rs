//! Power series with a bound on the tail.

use inari::{Interval, const_interval};

use super::{ONE, point};

/// The sum of `zᵏ / dₖ` over all `k ≥ 0`, where `0 < d₀ ≤ d₁ ≤ …`.
pub struct PowerSeries {
    coefficients: Vec<Interval>,
    tail: Interval,
}

impl PowerSeries {
    pub fn new(terms: u32, denominator: fn(u32) -> Interval) -> Self {
        // For |z| ≤ 3/4 and n terms, the rest is at most |z|ⁿ/dₙ · (1 + 3/4 + (3/4)² + …) = 4|z|ⁿ/dₙ.
        let tail = const_interval!(-4.0, 4.0) / denominator(terms);
        Self { coefficients: (0..terms).map(|k| denominator(k).recip()).collect(), tail }
    }

    pub fn at(&self, z: Interval) -> Interval {
        if z.mag() > 0.75 {
            return Interval::ENTIRE;
        }
        self.coefficients.iter().rfold(self.tail, |sum, &coefficient| sum.mul_add(z, coefficient))
    }
}

pub fn factorial(n: u32) -> Interval {
    (2..=n).fold(ONE, |product, k| product * point(k.into()))
}
