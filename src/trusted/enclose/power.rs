//! Whole powers.

use inari::Interval;

use super::{NON_NEGATIVE, ONE};

/// `xⁿ`, where `0⁰ = 1` and a negative power of 0 is undefined.
pub fn powi(x: Interval, n: i32) -> Interval {
    let power = natural_power(x, n.unsigned_abs());
    match n {
        0.. => power,
        _ if power.is_common_interval() => power.recip(),
        // Both orders enclose the result. The second stays tight where the first overflows.
        _ => power.recip().intersection(natural_power(x.recip(), n.unsigned_abs())),
    }
}

fn natural_power(x: Interval, n: u32) -> Interval {
    match n {
        _ if n == 1 || x.is_empty() => x,
        0 => ONE,
        _ if n.is_multiple_of(2) => natural_power(x.sqr(), n / 2),
        // A product pairs each factor's ends freely, which loses nothing only if x keeps its sign.
        _ if x.inf() >= 0.0 || x.sup() <= 0.0 => x * natural_power(x, n - 1),
        _ => natural_power(x.intersection(NON_NEGATIVE), n)
            .convex_hull(natural_power(x.intersection(-NON_NEGATIVE), n)),
    }
}
