//! `sinc x = sin(x)/x`, which is 1 at 0, and its derivatives.
//!
//! The derivative of order `k` is the integral of `tᵏ cos(xt + kπ/2)` over `0 ≤ t ≤ 1`. So it is smooth
//! at 0 too, is at most `1/(k + 1)` in size, and tends to 0 far out.

use super::{
    enclosure::{Enclosure, coefficients_from},
    row::prelude::*,
};

pub const SINC: Row = Row {
    name: "sinc",
    lemma: &["sinc"],
    smtlib: &[],
    domain: Domain::Everywhere,
    rational: Rational::Rule(|f, x, _| {
        let sign = [1, 0, -1, 0][f.index() as usize % 4];
        x.is_zero().then(|| Exact::from(sign) / Exact::from(f.index() + 1))
    }),
    limits: [Whole(0); 2],
    slope: Slope::Next(Function::Sinc),
    smooth: &[],
    image: |f, x| if x.is_empty() { x } else { derivative(f.index(), &x) },
    signs: |_, _| Signs::DEFINED,
    preimage: |_, _, x| x,
    slopes: |f, x| Function::Sinc(f.index() + 1).image(x),
    bend: |f, x| Function::Sinc(f.index() + 2).image(x),
    coefficient: Some(|f, k, x| Some(Function::Sinc(f.index() + k as u32).image(x) / factorial(k as u32))),
    precise: |f, x| Some(derivative(f.index(), &x.guarded())),
    cost: 3,
    series: Series::Rule(|f, x, order| coefficients_from(x, order, |k| Function::Sinc(f.index() + k))),
    algebra: Algebra::Atom,
    laws: &[
        ("sinc", &[], ("a*sinc(a)-sin(a)", IS_0)),
        ("sinc1", &[], ("a*sinc1(a)+sinc(a)-cos(a)", IS_0)),
        ("sinc_same", EQUAL, ("sinc(a)-sinc(b)", IS_0)),
        ("sinc_even", &[], ("sinc(-a)-sinc(a)", IS_0)),
    ],
};

pub(super) fn derivative<T: Enclosure>(order: u32, x: &T) -> T {
    let bound = x.whole(1).hull(&x.whole(-1)).over(&x.whole(i64::from(order) + 1));
    let range = x.doubles();
    // The series loses digits far out, and the recurrence near 0.
    if range.mag() <= 2.0 + f64::from(order) / 3.0 {
        series(order, x, range.mag()).meet(&bound)
    } else if range.contains(0.0) {
        bound
    } else {
        recurrence(order, x).meet(&bound)
    }
}

/// The sum of `±xᵐ/(m!·(m + k + 1))` over the `m` of the order's parity, for `|x| ≤ size`.
///
/// From `m = 2|x|` on, each `|x|ᵐ/m!` is at most half the one before. So the terms after such a one add
/// up to at most it.
fn series<T: Enclosure>(order: u32, x: &T, size: f64) -> T {
    let k = i64::from(order);
    let first = if k % 2 == 0 { x.whole(1) } else { x.clone() };
    let square = x.apply(Function::Square);
    let least = (2.0 * size).ceil() as i64;
    let mut m = k % 2;
    let mut power = first.negated_if((m + k) % 4 == 2);
    let mut sum = power.over(&x.whole(m + k + 1));
    loop {
        m += 2;
        power = power.times(&square).over(&x.whole(-m * (m - 1)));
        sum = sum.plus(&power.over(&x.whole(m + k + 1)));
        if m >= least && (power.is_negligible_beside(&first) || m >= least + i64::from(x.bits())) {
            return sum.plus(&power.hull(&power.negated_if(true)));
        }
    }
}

/// By Leibniz's rule for `x·sinc x = sin x`, the derivative `sₖ` has `x·sₖ + k·sₖ₋₁ = sin⁽ᵏ⁾ x`.
fn recurrence<T: Enclosure>(order: u32, x: &T) -> T {
    let waves = [x.apply(Function::Sin), x.apply(Function::Cos)];
    (1..=order).fold(waves[0].over(x), |last, k| {
        let wave = waves[k as usize % 2].negated_if(k % 4 >= 2);
        wave.minus(&last.times(&x.whole(k.into()))).over(x)
    })
}
