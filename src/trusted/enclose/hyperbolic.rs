//! The hyperbolic functions and their inverses, in forms that neither cancel near 0 nor overflow early.

use inari::{Interval, const_interval};

use super::exponential::{exp, exp_minus_one, log, log_of_one_plus};
use super::{NON_NEGATIVE, ONE, UNIT, at_ends, odd, point};

const HALF: Interval = const_interval!(0.5, 0.5);
const TWO: Interval = const_interval!(2.0, 2.0);

pub fn sinh(x: Interval) -> Interval {
    odd(x, |x| {
        let x = point(x);
        if x.sup() > 700.0 {
            let root = exp(x * HALF);
            return root * HALF * root - exp(-x) * HALF;
        }
        // With g = eˣ - 1, 1 - e⁻ˣ is g/(g + 1). And sinh x ≥ x.
        let grown = exp_minus_one(x);
        ((grown + grown / (grown + ONE)) * HALF).max(x)
    })
}

/// `1 + 2 sinh²(x/2)`.
pub fn cosh(x: Interval) -> Interval {
    sinh(x.abs() * HALF).sqr().mul_add(TWO, ONE)
}

pub fn tanh(x: Interval) -> Interval {
    odd(x, |x| {
        let grown = exp_minus_one(point(x) * TWO);
        let value = if x < 0.5 { grown / (grown + TWO) } else { ONE - TWO / (grown + TWO) };
        value.min(point(x))
    })
}

/// `log(x + √(x² + 1))`, which is at most `x` for `x ≥ 0`.
pub fn asinh(x: Interval) -> Interval {
    odd(x, |x| match point(x) {
        x if x.sup() > 2.0 => log(x) + log(ONE + (ONE + x.recip().sqr()).sqrt()),
        x => log_of_one_plus(x + x.sqr() / (ONE + (ONE + x.sqr()).sqrt())).min(x),
    })
}

/// `log(x + √(x² - 1))`, for `x ≥ 1`.
pub fn acosh(x: Interval) -> Interval {
    at_ends(x.intersection(ONE + NON_NEGATIVE), |x| match point(x) {
        x if x.sup() > 2.0 => log(x) + log(ONE + (ONE - x.recip().sqr()).sqrt()),
        x => log_of_one_plus(x - ONE + ((x - ONE) * (x + ONE)).sqrt()),
    })
}

/// `½ log(1 + 2x/(1 - x))`, for `|x| < 1`. It is at least `x` for `x ≥ 0`.
pub fn atanh(x: Interval) -> Interval {
    if x.inf() >= 1.0 || x.sup() <= -1.0 {
        return Interval::EMPTY;
    }
    odd(x.intersection(UNIT), |x| match point(x) {
        x if x == ONE => point(f64::INFINITY),
        x => (log_of_one_plus(TWO * x / (ONE - x)) * HALF).max(x),
    })
}
