//! `sin`, `cos` and `tan`, reduced by quarter turns.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::{angle::exact_atan, row::prelude::*};

pub const SIN: Row = Row {
    name: "sin",
    lemma: &["sin"],
    smtlib: &["sin"],
    domain: Domain::Everywhere,
    rational: ZERO_AT_ZERO,
    limits: [Unknown; 2],
    slope: Slope::Quotient(1, "cos(a)", "1"),
    smooth: &[],
    image: |_, x| sin(x),
    signs: |_, _| Signs::DEFINED,
    preimage: newton_step,
    slopes: |_, x| cos(x),
    bend: |_, x| -sin(x),
    coefficient: Some(cyclic),
    precise: |_, x| Some(wave(&x.guarded(), true)),
    cost: 1,
    series: Series::Cycle(1, Function::Cos),
    algebra: Algebra::Atom,
    laws: &[
        ("sin_same", EQUAL, ("sin(a)-sin(b)", IS_0)),
        ("circle", &[], ("sin(a)*sin(a)+cos(a)*cos(a)-1", IS_0)),
        ("sin_sum", &[], ("sin(a+b)-sin(a)*cos(b)-cos(a)*sin(b)", IS_0)),
        ("sin_odd", &[], ("sin(-a)+sin(a)", IS_0)),
        ("sin_pi_2", &[], ("sin(pi/2)-1", IS_0)),
        ("sin_pi_4", &[], ("sin(pi/4)-sqrt(2)/2", IS_0)),
        ("sin_pi_6", &[], ("sin(pi/6)-1/2", IS_0)),
        ("sin_sign", &[("a", FROM_0), ("pi-a", FROM_0)], ("sin(a)", FROM_0)),
        ("sin_positive", &[("a", ABOVE_0), ("pi-a", ABOVE_0)], ("sin(a)", ABOVE_0)),
    ],
};

pub const COS: Row = Row {
    name: "cos",
    lemma: &["cos"],
    smtlib: &["cos"],
    domain: Domain::Everywhere,
    rational: ONE_AT_ZERO,
    limits: [Unknown; 2],
    slope: Slope::Quotient(-1, "sin(a)", "1"),
    smooth: &[],
    image: |_, x| cos(x),
    signs: |_, _| Signs::DEFINED,
    preimage: newton_step,
    slopes: |_, x| -sin(x),
    bend: |_, x| -cos(x),
    coefficient: Some(cyclic),
    precise: |_, x| Some(wave(&x.guarded(), false)),
    cost: 1,
    series: Series::Cycle(-1, Function::Sin),
    algebra: Algebra::Atom,
    laws: &[
        ("cos_same", EQUAL, ("cos(a)-cos(b)", IS_0)),
        ("cos_sum", &[], ("cos(a+b)-cos(a)*cos(b)+sin(a)*sin(b)", IS_0)),
        ("cos_even", &[], ("cos(-a)-cos(a)", IS_0)),
        ("cos_pi_2", &[], ("cos(pi/2)", IS_0)),
        ("cos_pi_4", &[], ("cos(pi/4)-sqrt(2)/2", IS_0)),
        ("cos_pi_6", &[], ("cos(pi/6)-sqrt(3)/2", IS_0)),
        ("cos_sign", &[("pi/2+a", FROM_0), ("pi/2-a", FROM_0)], ("cos(a)", FROM_0)),
        ("cos_positive", &[("pi/2+a", ABOVE_0), ("pi/2-a", ABOVE_0)], ("cos(a)", ABOVE_0)),
    ],
};

pub const TAN: Row = Row {
    name: "tan",
    lemma: &["tan"],
    smtlib: &["tan"],
    domain: Domain::NonZeroCosine,
    rational: ZERO_AT_ZERO,
    limits: [Unknown; 2],
    slope: Slope::Quotient(1, "1+f*f", "1"),
    smooth: &[Smooth::Defined],
    image: |_, x| tan(x),
    signs: |_, _| Signs::DEFINED,
    preimage: newton_step,
    // A chord across a pole can have any slope.
    slopes: |f, x| if f.is_defined_on(x) { ONE + tan(x).sqr() } else { Interval::ENTIRE },
    bend: |_, x| tan(x),
    coefficient: None,
    precise: |_, x| wave(&x.guarded(), true).divide(&wave(&x.guarded(), false)),
    cost: 1,
    series: Series::Quotient(Function::Sin, Function::Cos),
    algebra: Algebra::Formula("sin(a)/cos(a)"),
    laws: &[],
};

/// π/2 lies in the sum of these parts.
pub(super) const QUARTER_TURN_PARTS: [Interval; 3] = [
    const_interval!(FRAC_PI_2, FRAC_PI_2),
    const_interval!(6.123233995736766e-17, 6.123233995736766e-17),
    const_interval!(-1.4973849048591698e-33, -1.4973849048591697e-33),
];
/// Within 2⁻¹¹⁹⁹ of π/2.
pub(super) static QUARTER_TURN: LazyLock<Exact> =
    LazyLock::new(|| exact_atan(Exact::ONE, 1200) * Exact::from(2));
/// `sin r = r - r³ · SIN_SERIES(-r²)`.
static SIN_SERIES: LazyLock<PowerSeries> = LazyLock::new(|| PowerSeries::new(8, |k| factorial(2 * k + 3)));
/// `cos r = 1 - r² · COS_SERIES(-r²)`.
static COS_SERIES: LazyLock<PowerSeries> = LazyLock::new(|| PowerSeries::new(9, |k| factorial(2 * k + 2)));

/// `k` modulo 8 and `r` such that `x = kπ/2 + r`, for a finite `x`.
fn reduce(x: f64) -> (i64, Interval) {
    if x.abs() < 1e12 {
        let k = (x * FRAC_2_PI).round() as i64;
        return (
            k,
            QUARTER_TURN_PARTS.iter().fold(point(x), |rest, &part| point(-k as f64).mul_add(part, rest)),
        );
    }
    let Ok(x) = Exact::try_from(x) else { return (0, Interval::ENTIRE) };
    let k = (&x / &*QUARTER_TURN).round();
    // |k| < 2¹⁰²⁴, so k quarter turns are off by less than 2⁻¹⁷⁵.
    (i64::from(&k % 8i8), rational(&(x - &*QUARTER_TURN * k)) + const_interval!(-1e-50, 1e-50))
}

/// `sin(kπ/2 + r)`. It is unbounded unless `r² ≤ 3/4`.
fn sine(k: i64, r: Interval) -> Interval {
    let z = -r.sqr();
    let value =
        if k % 2 == 0 { r.mul_add(z * SIN_SERIES.at(z), r) } else { z.mul_add(COS_SERIES.at(z), ONE) };
    if k.rem_euclid(4) < 2 { value } else { -value }
}

/// The hull of `f(k, r)` at the ends of `x`, and, modulo 8, each `j` for which `jπ/2` may lie in `x`.
fn ends_and_turns(x: Interval, f: impl Fn(i64, Interval) -> Interval) -> (Interval, RangeInclusive<i64>) {
    if x.wid() > 7.0 {
        return (Interval::ENTIRE, 0..=7);
    }
    let (k, r) = reduce(x.inf());
    let (l, s) = if x.is_singleton() { (k, r) } else { reduce(x.sup()) };
    let ends = if x.is_singleton() { f(k, r) } else { f(k, r).convex_hull(f(l, s)) };
    // Unless `ends` is unbounded, |r| and |s| are below 1. So the ends are fewer than 8 quarter turns
    // apart, and the signs of r and s tell on which side of its nearest turn each lies.
    let l = k + (l - k).rem_euclid(8);
    (ends, k + i64::from(r.inf() > 0.0)..=l - i64::from(s.sup() < 0.0))
}

/// `sin(x + shift · π/2)`, which is monotone between the multiples of π/2.
fn shifted_sin(x: Interval, shift: i64) -> Interval {
    if x.is_empty() {
        return x;
    }
    let (ends, turns) = ends_and_turns(x, |k, r| sine(k + shift, r));
    let at_turns = turns.map(|j| point([0.0, 1.0, 0.0, -1.0][(j + shift).rem_euclid(4) as usize]));
    at_turns.fold(ends, Interval::convex_hull).intersection(UNIT)
}

pub fn sin(x: Interval) -> Interval {
    shifted_sin(x, 0)
}

pub fn cos(x: Interval) -> Interval {
    shifted_sin(x, 1)
}

/// Increasing between its poles, the odd multiples of π/2. Entire if one of them may lie in `x`.
pub fn tan(x: Interval) -> Interval {
    if x.is_empty() {
        return x;
    }
    let (ends, mut turns) = ends_and_turns(x, |k, r| sine(k, r) / sine(k + 1, r));
    if turns.any(|j| j % 2 != 0) { Interval::ENTIRE } else { ends }
}

/// The sine or the cosine. Each changes its sign when π is added, and has slopes of at most 1.
fn wave(x: &Precise, is_sine: bool) -> Precise {
    let (middle, unit) = (x.middle(), x.like(1).hull(&x.like(-1)));
    let (mut rest, mut sign) = (middle.clone(), x.like(1));
    if (2..=precise::REDUCTION_BITS).contains(&middle.magnitude()) {
        let pi = Precise::pi(x.bits() + middle.magnitude() as u32);
        let Some(turns) = middle.divide(&pi) else { return unit };
        let [turns, _] = (&turns + &x.like(1).scaled(-1)).in_units(0);
        sign = x.like(if &turns % 2 == 0 { 1 } else { -1 });
        rest = (&middle - &(&pi * &Precise::whole(turns, pi.bits()))).with_bits(x.bits());
    }
    // Up to 2, the square is at most 4, and from the second ratio on it is divided by at least 12.
    if rest.magnitude() > 1 {
        return unit;
    }
    let (first, odd) = if is_sine { (rest.clone(), 1) } else { (x.like(1), 0) };
    let value =
        &sign * &precise::series(&first, &-&rest.power(2), |k| (1, (2 * k + odd - 1) * (2 * k + odd)));
    (&value + &(&(x - &middle) * &unit)).meet(&unit)
}
