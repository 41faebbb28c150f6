//! What enclosures are built from: inari's outward-rounded operations, and intervals of any precision.
//!
//! As in IEEE 1788, a function's result contains the image of the part of its argument that lies in
//! its domain. Plain floats only choose how to reduce an argument, and every choice is sound.

mod power;
pub mod precise;
mod rational;
mod series;

use inari::{Interval, const_interval};

pub use power::powi;
pub use rational::rational;
pub use series::{PowerSeries, factorial};

pub const ZERO: Interval = const_interval!(0.0, 0.0);
pub const HALF: Interval = const_interval!(0.5, 0.5);
pub const ONE: Interval = const_interval!(1.0, 1.0);
pub const TWO: Interval = const_interval!(2.0, 2.0);
pub const UNIT: Interval = const_interval!(-1.0, 1.0);
pub const NON_NEGATIVE: Interval = const_interval!(0.0, f64::INFINITY);

/// `x` alone. An infinity stands for all numbers beyond the last float, so it yields a function's limit.
pub fn point(x: f64) -> Interval {
    Interval::try_from((x.min(f64::MAX), x.max(f64::MIN))).unwrap_or(Interval::ENTIRE)
}

/// An odd, increasing function, from its values on the non-negative numbers.
pub fn odd(x: Interval, f: impl Fn(f64) -> Interval) -> Interval {
    at_ends(x, |x| {
        let size = f(x.abs()).intersection(NON_NEGATIVE);
        if x < 0.0 { -size } else { size }
    })
}

/// The hull of `f` at the ends of `x`, which holds all values between them if `f` is monotone.
pub fn at_ends(x: Interval, f: impl Fn(f64) -> Interval) -> Interval {
    if x.is_empty() {
        return x;
    }
    if x.is_singleton() { f(x.inf()) } else { f(x.inf()).convex_hull(f(x.sup())) }
}
