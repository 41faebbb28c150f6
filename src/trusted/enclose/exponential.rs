//! `exp` and `log`, reduced by powers of two.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};
use std::sync::LazyLock;

use inari::{Interval, const_interval};

use super::series::{Series, factorial};
use super::{NON_NEGATIVE, ONE, at_ends, point};

/// ln 2 lies in the sum of these parts.
pub(super) const LN_2_PARTS: [Interval; 2] =
    [const_interval!(LN_2, LN_2), const_interval!(2.3190468138462996e-17, 2.3190468138463e-17)];
/// `exp r = 1 + r · EXP(r)`.
static EXP: LazyLock<Series> = LazyLock::new(|| Series::new(14, |k| factorial(k + 1)));
/// `atanh s = s + s³ · ATANH(s²)`.
static ATANH: LazyLock<Series> = LazyLock::new(|| Series::new(10, |k| point((2 * k + 3).into())));

pub fn exp(x: Interval) -> Interval {
    at_ends(x, |x| {
        // The enclosure at -750 reaches down to 0 and that at 710 up to ∞, so they hold all beyond.
        let x = x.clamp(-750.0, 710.0);
        // exp x = 2ᵏ · exp r, where r = x - k ln 2.
        let k = (x * LOG2_E).round() as i32;
        let r = LN_2_PARTS.iter().fold(point(x), |rest, &part| point((-k).into()).mul_add(part, rest));
        times_power_of_two(r.mul_add(EXP.at(r), ONE), k)
    })
}

pub fn log(x: Interval) -> Interval {
    if x.sup() <= 0.0 {
        return Interval::EMPTY;
    }
    at_ends(x.intersection(NON_NEGATIVE), |x| match x {
        0.0 => point(f64::NEG_INFINITY),
        f64::INFINITY => point(x),
        _ => {
            // x = 2ᵏ(1 + f), with 1 + f between √½ and √2. The lift gives a subnormal an exponent.
            let (lift, bias) = if x < 1.0 { (power_of_two(64), 1023 + 64) } else { (1.0, 1023) };
            let k = ((x * lift * SQRT_2).to_bits() >> 52) as i32 - bias;
            let f = times_power_of_two(point(x), -k) - ONE;
            LN_2_PARTS.iter().rfold(log_near_one(f), |sum, &part| point(k.into()).mul_add(part, sum))
        }
    })
}

/// `log(1 + f)`. With s = f / (2 + f), that is 2 atanh s, and 2s = f - sf.
fn log_near_one(f: Interval) -> Interval {
    let s = f / (point(2.0) + f);
    let square = s.sqr();
    s.mul_add((square + square).mul_add(ATANH.at(square), -f), f)
}

/// `log(1 + f)` for a narrow `f ≥ 0`, accurate however small that is.
pub(super) fn log_of_one_plus(f: Interval) -> Interval {
    if f.mag() < 0.42 { log_near_one(f) } else { log(ONE + f) }
}

/// `exp(x) - 1` for a narrow `x`, accurate however small that is.
pub(super) fn exp_minus_one(x: Interval) -> Interval {
    if x.mag() < 0.4 { x * EXP.at(x) } else { exp(x) - ONE }
}

/// `x · 2ᵏ` for `|k| ≤ 2044`, in two steps since 2ᵏ itself may not be a float.
fn times_power_of_two(x: Interval, k: i32) -> Interval {
    x * point(power_of_two(k / 2)) * point(power_of_two(k - k / 2))
}

/// The float with the exponent `k`, for `|k| ≤ 1022`, and an empty fraction.
fn power_of_two(k: i32) -> f64 {
    f64::from_bits(((k + 1023) as u64) << 52)
}
