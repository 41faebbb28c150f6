//! How fast a number grows or dies away as `s` falls to 0.
//!
//! With `T = 1/s`, the five *gauges* are `1`, `log log T`, `log T`, `T` and `T²`. For `T ≥ 16` each is
//! at least 1 and rises, and the ratio of each to the next one falls. A [`Growth`] is a sum of multiples
//! of them, and serves as an exponent of `e`. So it can say `s^(-1/2)`, `1/log²T` and `exp(-T²/2)`.

use std::ops::{Add, Sub};

use inari::Interval;

use crate::trusted::{
    enclose::{NON_NEGATIVE, ONE, ZERO, point},
    graph::Function,
};

/// The largest `s` for which the gauges are in order.
pub const NEAR: f64 = 1.0 / 16.0;
pub const GAUGES: usize = 5;
const LOG_LOG: usize = 1;
const LOG: usize = 2;

/// A multiple of each gauge. Which one in its interval may differ from point to point.
#[derive(Clone, Copy, PartialEq)]
pub struct Growth([Interval; GAUGES]);

impl Growth {
    pub const NONE: Self = Self([ZERO; GAUGES]);

    pub fn of(gauge: usize, multiple: Interval) -> Self {
        Self(std::array::from_fn(|j| if j == gauge { multiple } else { ZERO }))
    }

    /// That of `sⁿ`.
    pub fn of_power(n: f64) -> Self {
        Self::of(LOG, point(-n))
    }

    /// That of a gauge itself. For `L = log T`, `log L` lies between 1 and `√L`.
    pub fn of_gauge(gauge: usize) -> Self {
        match gauge {
            0 => Self::NONE,
            LOG_LOG => Self::of(LOG_LOG, point(0.5).convex_hull(ZERO)),
            LOG => Self::of(LOG_LOG, ONE),
            _ => Self::of(LOG, point((gauge - LOG) as f64)),
        }
    }

    pub fn times(self, factor: Interval) -> Self {
        Self(self.0.map(|multiple| multiple * factor))
    }

    pub fn hull(self, other: Self) -> Self {
        Self(std::array::from_fn(|j| self.0[j].convex_hull(other.0[j])))
    }

    /// The last gauge that it has.
    pub fn leading(self) -> usize {
        self.0.iter().rposition(|&multiple| multiple != ZERO).unwrap_or(0)
    }
}

impl Add for Growth {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|j| self.0[j] + other.0[j]))
    }
}

impl Sub for Growth {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other.times(-ONE)
    }
}

/// An integral of a positive function.
pub enum Mass {
    Finite(Interval),
    Infinite,
    Unknown,
}

/// The points `0 < s ≤ width`, as the gauges' values at `s = width`.
#[derive(Clone, Copy)]
pub struct Gauges([Interval; GAUGES]);

impl Gauges {
    pub fn up_to(width: f64) -> Self {
        assert!(0.0 < width && width <= NEAR);
        let far = point(width).recip();
        let log = Function::Log.image(far);
        Self([ONE, Function::Log.image(log), log, far, far.sqr()])
    }

    /// The values of the growth over a gauge, by Horner's scheme in the ratios of the gauges.
    pub fn ratio(&self, growth: Growth, gauge: usize) -> Interval {
        let last = growth.leading().max(gauge);
        let next =
            |sum: Interval, j: usize| growth.0[j] + sum * (self.0[j - 1] / self.0[j]).convex_hull(ZERO);
        let over_last = (1..=last).fold(growth.0[0], next);
        if last == gauge { over_last } else { over_last * (self.0[last] / self.0[gauge] + NON_NEGATIVE) }
    }

    /// The values of `exp(growth)`.
    pub fn factor(&self, growth: Growth) -> Interval {
        if growth == Growth::NONE { ONE } else { Function::Exp.image(self.ratio(growth, 0)) }
    }

    /// The values of `p` in `exp(growth) = sᵖ`.
    pub fn exponent(&self, growth: Growth) -> Interval {
        -self.ratio(growth, LOG)
    }

    /// The integral of `exp(growth)` over the points.
    ///
    /// In the variable `g = log T` or `g = log log T`, it is that of `exp(-p·g)` from `g(width)` to ∞. For a
    /// constant `p` that is `exp(-p·g(width))/p` if `p > 0`, and else infinite. It falls as `p` rises.
    pub fn mass(&self, growth: Growth) -> Mass {
        // |ds| is s·d(log T), and s·log T·d(log log T).
        let by_log = growth + Growth::of_power(1.0);
        for (gauge, density) in [(LOG, by_log), (LOG_LOG, by_log + Growth::of_gauge(LOG))] {
            let p = -self.ratio(density, gauge);
            if p.inf() > 0.0 {
                return Mass::Finite(Function::Exp.image(-p * self.0[gauge]) / p);
            } else if p.sup() <= 0.0 {
                return Mass::Infinite;
            }
        }
        Mass::Unknown
    }
}
