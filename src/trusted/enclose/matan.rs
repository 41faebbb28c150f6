//! Flyspeck's `matan`: `atan(√x)/√x` for `x > 0`, 1 at 0, and `atanh(√-x)/√-x` for `-1 < x < 0`.
//!
//! It is `I₀`, where `Iₖ(x)` is the integral of `t²ᵏ/(1 + xt²)ᵏ⁺¹` over `0 ≤ t ≤ 1`. Each `Iₖ` is positive and
//! falls, with the derivative `-(k + 1) Iₖ₊₁`.

use inari::{Interval, const_interval};

use super::series::factorial;
use super::{NON_NEGATIVE, ONE, at_ends, atan, log_of_one_plus, point, powi};

pub fn matan(x: Interval) -> Interval {
    matan_derivative(0, x)
}

/// The derivative of this order, which is `(-1)ᵏ k! Iₖ`.
pub fn matan_derivative(order: u32, x: Interval) -> Interval {
    if x.sup() <= -1.0 {
        return Interval::EMPTY;
    }
    let size = factorial(order) * at_ends(x, |x| integral(order, x).intersection(NON_NEGATIVE));
    if order.is_multiple_of(2) { size } else { -size }
}

fn integral(order: u32, x: f64) -> Interval {
    if x <= -1.0 {
        return point(f64::INFINITY);
    }
    let (x, whole) = (point(x), |n: u32| point(n.into()));
    if x.mag() <= 0.0625 {
        // The sum of C(k + j, j) (-x)ʲ / (2k + 2j + 1). From j = k on, each term is at most ⅛ of the last.
        let (mut sum, mut numerator) = (point(0.0), ONE);
        for j in 0..order + 15 {
            sum += numerator / whole(2 * (order + j) + 1);
            numerator *= -x * whole(order + j + 1) / whole(j + 1);
        }
        return sum + numerator * const_interval!(-1.0, 1.0);
    }
    let root = x.abs().sqrt();
    // atanh r = ½ log(1 + 2r(1 + r)/(1 - r²)), and 1 - r² is 1 + x without the rounding of r.
    let angle = match x.inf() > 0.0 {
        true => atan(root),
        false => log_of_one_plus((root + root) * (ONE + root) / (ONE + x)) * point(0.5),
    };
    // By parts, (2k + 1) Iₖ = (1 + x)⁻ᵏ⁻¹ + 2(k + 1) x Iₖ₊₁.
    (0..order).fold(angle / root, |last, k| {
        (whole(2 * k + 1) * last - powi(ONE + x, -(k as i32) - 1)) / (whole(2 * k + 2) * x)
    })
}
