//! What the functions share in high precision: guard bits, monotony, and series with a bounded tail.

use super::Precise;

/// Extra bits for the steps on the way. They only make a result narrower.
const GUARD_BITS: u32 = 64;
/// The most bits that are added because an argument is huge or tiny.
pub const REDUCTION_BITS: i64 = 4096;

impl Precise {
    /// The same numbers, with extra bits for what is computed from them.
    pub fn guarded(&self) -> Self {
        self.with_bits(self.bits + GUARD_BITS)
    }

    /// The values of a function that is monotone here, and whose domain is an interval.
    pub fn at_ends(&self, at_point: impl Fn(&Self) -> Option<Self>) -> Option<Self> {
        let [low, high] = self.each_end();
        let first = at_point(&low)?;
        Some(if self.low == self.high { first } else { first.hull(&at_point(&high)?) })
    }

    /// The same with guard bits. Outside the domain, a root or a quotient on the way must fail.
    pub fn monotone(&self, at_point: impl Fn(&Self) -> Option<Self>) -> Option<Self> {
        self.guarded().at_ends(at_point)
    }
}

/// The series in which term `k` is term `k - 1` times `factor · p/q`, with `(p, q) = ratio(k)` and `q > 0`.
///
/// From `k = 2` on that must be at most ½ in size, so the terms after any but the first add up to at most it.
pub fn series(first: &Precise, factor: &Precise, ratio: impl Fn(i64) -> (i64, i64)) -> Precise {
    let (mut sum, mut term) = (first.clone(), first.clone());
    for k in 1..=i64::from(first.bits) {
        let (p, q) = ratio(k);
        term = if p == 1 { &term * factor } else { &(&term * factor) * &first.like(p) };
        term = term.divide(&first.like(q)).unwrap_or(Precise::entire(first.bits));
        sum = &sum + &term;
        if term.is_zero() || term.magnitude() < first.magnitude() - i64::from(first.bits) {
            break;
        }
    }
    &sum + &term.hull(&-&term)
}

/// `x + x³/3 + x⁵/5 + …` for the sign 1, and with alternating signs for -1. It needs `|x| ≤ ½`.
pub fn odd_series(x: &Precise, sign: i64) -> Precise {
    series(x, &(&x.power(2) * &x.like(sign)), |k| (2 * k - 1, 2 * k + 1))
}
