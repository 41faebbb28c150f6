//! The enclosures against the reference, exact values and the IEEE 1788 test vectors.

mod arb;
mod constants;
mod itf1788;
mod points;
mod precise;
mod ranges;
pub mod reference;
mod special;

use std::f64::consts::FRAC_PI_2;

use dashu_base::Abs;
use fastrand::Rng;
use inari::Interval;

use super::{angle::*, exponential::*, hyperbolic::*, matan, power::cbrt, trigonometric::*};
use crate::trusted::{base::exact::Exact, enclose::*};

const INFINITY: f64 = f64::INFINITY;
const TINY: f64 = 5e-324;

struct Function {
    name: &'static str,
    enclosure: fn(Interval) -> Interval,
    reference: fn(&Exact) -> Exact,
    /// Where the reference can be asked.
    domain: (f64, f64),
    /// The greatest width at a point, in ulps.
    width: u64,
}

fn matan(x: Interval) -> Interval {
    super::Function::Matan.image(x)
}

const BELOW_ONE: f64 = 1f64.next_down();
const ALL: (f64, f64) = (f64::MIN, f64::MAX);
macro_rules! function {
    ($name:ident, $domain:expr, $width:expr) => {
        Function {
            name: stringify!($name),
            enclosure: $name,
            reference: reference::$name,
            domain: $domain,
            width: $width,
        }
    };
}
const FUNCTIONS: [Function; 17] = [
    function!(exp, (-2000.0, 2000.0), 4),
    function!(log, (TINY, f64::MAX), 4),
    function!(sin, ALL, 10),
    function!(cos, ALL, 10),
    function!(tan, ALL, 20),
    function!(asin, (-1.0, 1.0), 10),
    function!(acos, (-1.0, 1.0), 10),
    function!(atan, ALL, 10),
    function!(segment, ALL, 10),
    function!(cbrt, ALL, 4),
    function!(sinh, (-2000.0, 2000.0), 20),
    function!(cosh, (-2000.0, 2000.0), 40),
    function!(tanh, (-2000.0, 2000.0), 30),
    function!(asinh, ALL, 20),
    function!(acosh, (1.0, f64::MAX), 20),
    function!(atanh, (-BELOW_ONE, BELOW_ONE), 20),
    function!(matan, (-BELOW_ONE, f64::MAX), 30),
];

fn range(low: f64, high: f64) -> Interval {
    Interval::try_from((low, high)).unwrap()
}

fn exact(x: f64) -> Exact {
    Exact::try_from(x).unwrap()
}

/// The number of steps from one float to the next that lead from `a` to `b`.
fn ulps(a: f64, b: f64) -> u64 {
    let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    rank(a).abs_diff(rank(b))
}

fn width(x: Interval) -> u64 {
    ulps(x.inf(), x.sup())
}

/// Whether `x` contains `value`, but for the reference's own error.
fn holds(x: Interval, value: &Exact) -> bool {
    let error = value.clone().abs() * exact(1e-60);
    (x.inf() == -INFINITY || (!x.is_empty() && exact(x.inf()) <= value + &error))
        && (x.sup() == INFINITY || exact(x.sup()) >= value - &error)
}

/// A finite float, often one at which a reduction changes its case or cancels.
fn awkward(rng: &mut Rng) -> f64 {
    let size = match rng.u8(..12) {
        0 => f64::from_bits(rng.u64(..f64::MAX.to_bits())),
        1 => [0.0, TINY, f64::MIN_POSITIVE, 1e-160, 0.5, 1.0, 1e12, 1e22, f64::MAX][rng.usize(..9)],
        2 => (rng.u64(..) >> rng.u32(20..64)) as f64 * FRAC_PI_2 / 2.0,
        3 => f64::from(rng.u32(..2200)) * std::f64::consts::LN_2 / 2.0,
        4 => f64::from(rng.u8(..=64)) / 64.0,
        5 => 1.0 + (rng.f64() - 0.5) * 0.5f64.powi(rng.i32(0..53)),
        6 => rng.f64() * 2f64.powi(rng.i32(-60..70)),
        7 => rng.f64() * 760.0,
        8 => rng.f64() * 8.0,
        9 => rng.f64() / 16.0,
        _ => rng.f64(),
    };
    let size = f64::from_bits(size.to_bits().saturating_add_signed(rng.i64(-2..=2))).min(f64::MAX);
    if rng.bool() { size } else { -size }
}

/// The number of random cases. `BOXPROOF_SAMPLES` asks for a longer run.
fn samples() -> usize {
    std::env::var("BOXPROOF_SAMPLES").map_or(1500, |count| count.parse().unwrap())
}
