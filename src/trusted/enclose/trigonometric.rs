//! `sin`, `cos` and `tan`, reduced by quarter turns.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use inari::{Interval, const_interval};

use super::angle::exact_atan;
use super::series::{Series, factorial};
use super::{ONE, UNIT, point, rational};
use crate::trusted::base::exact::Exact;

/// π/2 lies in the sum of these parts.
pub(super) const QUARTER_TURN_PARTS: [Interval; 3] = [
    const_interval!(FRAC_PI_2, FRAC_PI_2),
    const_interval!(6.123233995736766e-17, 6.123233995736766e-17),
    const_interval!(-1.4973849048591698e-33, -1.4973849048591697e-33),
];
/// Within 2⁻¹¹⁹⁹ of π/2.
pub(super) static QUARTER_TURN: LazyLock<Exact> =
    LazyLock::new(|| exact_atan(Exact::ONE, 1200) * Exact::from(2));
/// `sin r = r - r³ · SIN(-r²)`.
static SIN: LazyLock<Series> = LazyLock::new(|| Series::new(8, |k| factorial(2 * k + 3)));
/// `cos r = 1 - r² · COS(-r²)`.
static COS: LazyLock<Series> = LazyLock::new(|| Series::new(9, |k| factorial(2 * k + 2)));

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
    let value = if k % 2 == 0 { r.mul_add(z * SIN.at(z), r) } else { z.mul_add(COS.at(z), ONE) };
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
