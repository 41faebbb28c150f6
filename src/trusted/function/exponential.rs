//! `exp` and `log`, reduced by powers of two.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};
use std::sync::LazyLock;

use super::row::prelude::*;

pub const EXP: Row = Row {
    name: "exp",
    lemma: &["exp"],
    smtlib: &["exp"],
    domain: Domain::Everywhere,
    rational: ONE_AT_ZERO,
    limits: [Whole(0), Infinite(true)],
    slope: Slope::Quotient(1, "f", "1"),
    smooth: &[],
    image: |_, x| exp(x),
    signs: |_, _| Signs::POSITIVE,
    preimage: |_, y, _| log(y),
    slopes: |_, x| exp(x),
    bend: |_, _| NON_NEGATIVE,
    coefficient: Some(cyclic),
    precise: |_, x| x.monotone(|x| Some(precise_exp(x))),
    cost: 1,
    series: Series::Cycle(1, Function::Exp),
    algebra: Algebra::Atom,
    laws: &[
        ("exp_same", EQUAL, ("exp(a)-exp(b)", IS_0)),
        ("exp_sum", &[], ("exp(a+b)-exp(a)*exp(b)", IS_0)),
        ("exp_sign", &[], ("exp(a)", ABOVE_0)),
        ("exp_rises", &[("a-b", ABOVE_0)], ("exp(a)-exp(b)", ABOVE_0)),
    ],
};

pub const LOG: Row = Row {
    name: "log",
    lemma: &["log", "ln"],
    smtlib: &["log", "ln"],
    domain: Domain::Above(0),
    rational: ZERO_AT_ONE,
    limits: [Unknown, Infinite(true)],
    slope: Slope::Quotient(1, "1", "a"),
    smooth: &[Smooth::Positive],
    image: |_, x| log(x),
    signs: |_, x| Signs::DEFINED.when(x.meets(Signs::POSITIVE)),
    preimage: |_, y, _| exp(y),
    slopes: |_, x| x.recip(),
    bend: |_, _| -NON_NEGATIVE,
    coefficient: Some(|_, k, x| {
        (x.inf() > 0.0).then(|| if k == 0 { log(x) } else { -powi(-x.recip(), k as i32) / point(k as f64) })
    }),
    precise: |_, x| x.monotone(precise_log),
    cost: 1,
    series: Series::Algebraic { u: Base::Line, exponent: (-1, 1), slope: reciprocal },
    algebra: Algebra::Atom,
    laws: &[
        ("log_same", EQUAL, ("log(a)-log(b)", IS_0)),
        ("log_product", &[("a", ABOVE_0), ("b", ABOVE_0)], ("log(a*b)-log(a)-log(b)", IS_0)),
        ("exp_log", &[("a", ABOVE_0)], ("exp(log(a))-a", IS_0)),
        ("log_exp", &[], ("log(exp(a))-a", IS_0)),
        ("log_rises", &[("a-b", ABOVE_0), ("b", ABOVE_0)], ("log(a)-log(b)", ABOVE_0)),
    ],
};

/// ln 2 lies in the sum of these parts.
pub(super) const LN_2_PARTS: [Interval; 2] =
    [const_interval!(LN_2, LN_2), const_interval!(2.3190468138462996e-17, 2.3190468138463e-17)];
/// `exp r = 1 + r · EXP_SERIES(r)`.
static EXP_SERIES: LazyLock<PowerSeries> = LazyLock::new(|| PowerSeries::new(14, |k| factorial(k + 1)));
/// `atanh s = s + s³ · LOG_SERIES(s²)`.
static LOG_SERIES: LazyLock<PowerSeries> =
    LazyLock::new(|| PowerSeries::new(10, |k| point((2 * k + 3).into())));

pub fn exp(x: Interval) -> Interval {
    at_ends(x, |x| {
        // The enclosure at -750 reaches down to 0 and that at 710 up to ∞, so they hold all beyond.
        let x = x.clamp(-750.0, 710.0);
        // exp x = 2ᵏ · exp r, where r = x - k ln 2.
        let k = (x * LOG2_E).round() as i32;
        let r = LN_2_PARTS.iter().fold(point(x), |rest, &part| point((-k).into()).mul_add(part, rest));
        times_power_of_two(r.mul_add(EXP_SERIES.at(r), ONE), k)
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
    s.mul_add((square + square).mul_add(LOG_SERIES.at(square), -f), f)
}

/// `log(1 + f)` for a narrow `f ≥ 0`, accurate however small that is.
pub(super) fn log_of_one_plus(f: Interval) -> Interval {
    if f.mag() < 0.42 { log_near_one(f) } else { log(ONE + f) }
}

/// `exp(x) - 1` for a narrow `x`, accurate however small that is.
pub(super) fn exp_minus_one(x: Interval) -> Interval {
    if x.mag() < 0.4 { x * EXP_SERIES.at(x) } else { exp(x) - ONE }
}

/// `x · 2ᵏ` for `|k| ≤ 2044`, in two steps since 2ᵏ itself may not be a float.
fn times_power_of_two(x: Interval, k: i32) -> Interval {
    x * point(power_of_two(k / 2)) * point(power_of_two(k - k / 2))
}

/// The float with the exponent `k`, for `|k| ≤ 1022`, and an empty fraction.
fn power_of_two(k: i32) -> f64 {
    f64::from_bits(((k + 1023) as u64) << 52)
}

/// `exp x = (exp x/2)²`, for a single number.
pub(super) fn precise_exp(x: &Precise) -> Precise {
    match (x.magnitude() + 8).max(0) {
        halvings @ ..50 => {
            let small = precise::series(&x.like(1), &x.clone().scaled(-halvings), |k| (1, k));
            (0..halvings).fold(small, |root, _| &root * &root)
        }
        // Here x ≤ -2⁴¹.
        _ if x.signs() == Signs::NEGATIVE => x.like(0).hull(&x.like(1).scaled(-precise::EXPONENT_LIMIT)),
        _ => Precise::entire(x.bits()),
    }
}

/// `log x = 2 log √x = 2 atanh((x - 1)/(x + 1))`.
pub(super) fn precise_log(x: &Precise) -> Option<Precise> {
    let (one, mut x) = (x.like(1), (x.signs() == Signs::POSITIVE).then(|| x.clone())?);
    for roots in 0..64 {
        if (&x - &one).magnitude() <= -4 {
            return Some(precise::odd_series(&(&x - &one).divide(&(&x + &one))?, 1).scaled(roots + 1));
        }
        x = x.root(2)?;
    }
    None
}
