//! Flyspeck's `matan`: `atan(√x)/√x` for `x > 0`, 1 at 0, and `atanh(√-x)/√-x` for `-1 < x < 0`.
//!
//! It is `I₀`, where `Iₖ(x)` is the integral of `t²ᵏ/(1 + xt²)ᵏ⁺¹` over `0 ≤ t ≤ 1`. Each `Iₖ` is positive and
//! falls, with the derivative `-(k + 1) Iₖ₊₁`.

use super::{
    angle::{atan, precise_atan},
    exponential::log_of_one_plus,
    hyperbolic::precise_atanh,
    row::prelude::*,
};

pub const MATAN: Row = Row {
    name: "marctan",
    lemma: &[],
    smtlib: &["marctan", "matan"],
    domain: Domain::Above(-1),
    rational: ONE_AT_ZERO,
    limits: [Unknown; 2],
    slope: Slope::Quotient(1, "1/(1+a)-f", "2*a"),
    // The formula for the slope divides by the argument.
    smooth: &[Smooth::Defined, Smooth::Differ("a", "0")],
    image: |_, x| derivative(0, x),
    signs: |_, _| Signs::POSITIVE,
    // It would cost an arc tangent, and gains next to nothing.
    preimage: |_, _, x| x,
    slopes: |_, x| derivative(1, x),
    bend: |_, _| NON_NEGATIVE,
    coefficient: Some(|_, k, x| (x.inf() > -1.0).then(|| derivative(k as u32, x) / factorial(k as u32))),
    precise: |_, x| {
        x.monotone(|x| {
            let root = x.abs().root(2)?;
            match x.signs() {
                Signs::ZERO => Some(x.like(1)),
                Signs::POSITIVE => root.at_ends(precise_atan)?.divide(&root),
                _ => root.at_ends(precise_atanh)?.divide(&root),
            }
        })
    },
    cost: 1,
    series: Series::None,
    algebra: Algebra::Opaque,
    laws: &[],
};

/// The derivative of this order, which is `(-1)ᵏ k! Iₖ`.
pub(super) fn derivative(order: u32, x: Interval) -> Interval {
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
