//! Random values, and random facts that hold of them.

use std::f64::consts::{FRAC_PI_2, PI};

use fastrand::Rng;
use inari::Interval;

use super::{
    operations::Kind,
    oracle::Outcome::{self, Exactly, Undefined},
};
use crate::trusted::{base::exact::Exact, checker::Fact, enclose, graph::Signs};

pub const EACH_SIGN: [Signs; 4] = [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE, Signs::UNDEFINED];

pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

pub fn exactly(x: f64) -> Exact {
    Exact::try_from(x).expect("a finite float")
}

/// Mostly moderate, and else special, huge or tiny.
pub fn float(rng: &mut Rng) -> f64 {
    let size = match rng.u8(..16) {
        0..2 => 0.0,
        2..4 => pick(rng, &[1.0, 1.0, 0.5, 2.0, 1f64.next_down(), 1f64.next_up(), FRAC_PI_2, PI]),
        4 => pick(rng, &[5e-324, 1e-323, f64::MIN_POSITIVE, 1e-200, 1e-17, 1e17, 710.0, 1e200, f64::MAX]),
        5 => rng.f64() * 2f64.powi(rng.i32(-60..60)),
        6..11 => rng.f64(),
        _ => 7.0 * rng.f64(),
    };
    if rng.bool() { size } else { -size }
}

/// A number need not be a float, nor within the range of floats.
pub fn outcome(rng: &mut Rng, kind: Kind) -> Outcome {
    match (kind, rng.u8(..16)) {
        (Kind::Number, 0) | (Kind::Condition, 0..3) => Undefined,
        (Kind::Number, 1) => Exactly(exactly(float(rng)) / Exact::from(3)),
        (Kind::Number, 2) => Exactly(exactly(float(rng)) * Exact::from(3)),
        (Kind::Number, _) => Exactly(exactly(float(rng))),
        (Kind::Condition, _) => Outcome::truth(rng.bool()),
    }
}

pub fn signs(rng: &mut Rng) -> Signs {
    EACH_SIGN.into_iter().fold(Signs::NONE, |set, sign| set | sign.when(rng.bool()))
}

/// Each end is at the value, near it, at 0, far off or infinite.
pub fn range_around(rng: &mut Rng, [low, high]: &[Exact; 2]) -> Interval {
    let tight = enclose::rational(low).convex_hull(enclose::rational(high));
    let width = pick(rng, &[0.0, 1e-15, 1e-6, 0.01, 0.1, 0.3, 1.0, 1.0, 4.0]) * tight.mag().clamp(1.0, 1e300);
    let mut end = |tight: f64, outward: f64| match rng.u8(..16) {
        0..4 => tight,
        4 => 0.0,
        5 => float(rng),
        6 => outward * f64::INFINITY,
        _ => tight + outward * width * rng.f64(),
    };
    let ends = (end(tight.inf(), -1.0).min(tight.inf()), end(tight.sup(), 1.0).max(tight.sup()));
    Interval::try_from(ends).expect("ordered ends")
}

pub fn fact_about(rng: &mut Rng, kind: Kind, outcome: &Outcome) -> Fact {
    let Some(sign) = outcome.sign() else { return Fact::UNKNOWN };
    let others = if rng.bool() { signs(rng) } else { Signs::DEFINED.when(kind == Kind::Number) };
    match (kind, outcome.ends()) {
        (Kind::Condition, _) => Fact::with_signs(sign | others),
        (Kind::Number, Some(ends)) => Fact::new(range_around(rng, &ends), sign | others),
        (Kind::Number, None) => {
            let anywhere = exactly(float(rng));
            Fact::new(range_around(rng, &[anywhere.clone(), anywhere]), sign | others)
        }
    }
}
