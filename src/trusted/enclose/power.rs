//! Whole powers, and the cube root.

use inari::Interval;

use super::{NON_NEGATIVE, ONE, exp, log, odd, point};

pub fn cbrt(x: Interval) -> Interval {
    odd(x, |x| {
        if x == 0.0 {
            return point(x);
        }
        // One of Newton's steps brings the guess within a few floats of the root.
        let finite = x.min(f64::MAX);
        let guess = exp(log(point(finite)) / point(3.0)).mid();
        let guess = guess + (finite / (guess * guess) - guess) / 3.0;
        // This has the sign of r³ - x, and neither overflows nor underflows.
        let excess = |r: f64| point(r).sqr() - point(finite) / point(r);
        let (mut low, mut high) = (guess.next_up(), guess.next_down());
        while excess(low).sup() > 0.0 {
            low = low.next_down();
        }
        while excess(high).inf() < 0.0 {
            high = high.next_up();
        }
        point(low).convex_hull(point(if x == finite { high } else { x }))
    })
}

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
