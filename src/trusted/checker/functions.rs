//! What the rules need to know of each function. A new function gets an arm in each `match`.

use inari::{Interval, const_interval};

use super::fact::{Fact, NON_NEGATIVE, ONE, ZERO, point};
use crate::trusted::{
    enclose::{self, powi},
    graph::{Function, Signs},
};

const UNIT: Interval = const_interval!(-1.0, 1.0);

/// The values on the part of `x` that is in the domain.
#[inline(always)]
pub fn image(function: Function, x: Interval) -> Interval {
    match function {
        Function::Square => x.sqr(),
        Function::Power(n) => powi(x, n as i32),
        Function::Abs => x.abs(),
        Function::Sqrt => x.sqrt(),
        Function::Exp => enclose::exp(x),
        Function::Log => enclose::log(x),
        Function::Sin => enclose::sin(x),
        Function::Cos => enclose::cos(x),
        Function::Tan => enclose::tan(x),
        Function::Asin => enclose::asin(x),
        Function::Acos => enclose::acos(x),
        Function::Atan => enclose::atan(x),
        Function::Segment => enclose::segment(x),
        Function::Cbrt => enclose::cbrt(x),
        Function::Sinh => enclose::sinh(x),
        Function::Cosh => enclose::cosh(x),
        Function::Tanh => enclose::tanh(x),
        Function::Asinh => enclose::asinh(x),
        Function::Acosh => enclose::acosh(x),
        Function::Atanh => enclose::atanh(x),
        Function::Floor => x.floor(),
        Function::Matan => enclose::matan(x),
    }
}

/// Whether a defined `x` may be outside the domain.
#[inline(always)]
pub fn may_fail(function: Function, x: Fact) -> bool {
    match function {
        Function::Sqrt => x.signs.meets(Signs::NEGATIVE),
        Function::Log => x.signs.meets(Signs::NON_POSITIVE),
        Function::Asin | Function::Acos => !x.range.subset(UNIT),
        Function::Tan => enclose::cos(x.range).contains(0.0),
        Function::Square | Function::Power(_) | Function::Abs | Function::Segment => false,
        Function::Exp | Function::Sin | Function::Cos | Function::Atan => false,
        Function::Acosh => x.range.inf() < 1.0,
        Function::Atanh => x.range.inf() <= -1.0 || x.range.sup() >= 1.0,
        Function::Matan => x.range.inf() <= -1.0,
        Function::Cbrt | Function::Sinh | Function::Cosh | Function::Tanh => false,
        Function::Asinh | Function::Floor => false,
    }
}

/// The signs of the values, given the signs of `x`.
pub fn signs(function: Function, x: Signs) -> Signs {
    match function {
        Function::Power(n) if n % 2 == 1 => x,
        Function::Square | Function::Power(_) | Function::Abs => (x | x.mirrored()) & Signs::NON_NEGATIVE,
        Function::Sqrt => x & Signs::NON_NEGATIVE,
        Function::Asin | Function::Atan => x,
        Function::Cbrt | Function::Sinh | Function::Tanh | Function::Asinh | Function::Atanh => x,
        Function::Floor => x | Signs::ZERO.when(x.meets(Signs::POSITIVE)),
        Function::Exp | Function::Cosh | Function::Matan => Signs::POSITIVE,
        Function::Log | Function::Acosh if !x.meets(Signs::POSITIVE) => Signs::NONE,
        Function::Log | Function::Sin | Function::Cos | Function::Tan => Signs::DEFINED,
        Function::Acos | Function::Acosh | Function::Segment => Signs::NON_NEGATIVE,
    }
}

/// The points of `x` at which the function may have a value in `y`.
pub fn preimage(function: Function, y: Interval, x: Interval) -> Interval {
    let either_sign = |size: Interval| x.intersection(size).convex_hull(x.intersection(-size));
    match function {
        Function::Square => either_sign(y.sqrt()),
        Function::Power(n) if n % 2 == 0 => either_sign(root(y, n)),
        Function::Power(n) => root(y, n).convex_hull(-root(-y, n)),
        Function::Abs => either_sign(y),
        // Each of these is undone by a function that we enclose.
        Function::Sqrt => y.sqr(),
        Function::Exp => enclose::log(y),
        Function::Log => enclose::exp(y),
        Function::Asin => enclose::sin(y),
        Function::Acos => enclose::cos(y),
        Function::Atan => enclose::tan(y),
        Function::Cbrt => powi(y, 3),
        Function::Sinh => enclose::asinh(y),
        Function::Cosh => either_sign(enclose::acosh(y)),
        Function::Tanh => enclose::atanh(y),
        Function::Asinh => enclose::sinh(y),
        Function::Acosh => enclose::cosh(y),
        Function::Atanh => enclose::tanh(y),
        // The value is a whole number k in `y`, and k ≤ x < k + 1.
        Function::Floor => (y.ceil() + NON_NEGATIVE).intersection(y.floor() + ONE - NON_NEGATIVE),
        // Newton's step. By the mean value theorem, f(x) - f(m) = slope * (x - m) for a slope on the range.
        Function::Sin | Function::Cos | Function::Tan => {
            let (middle, slope) = (point(x.mid()), slopes(function, x));
            if slope.contains(0.0) { x } else { middle + (y - image(function, middle)) / slope }
        }
        // It would cost an arc cosine or tangent, and gains next to nothing.
        Function::Segment | Function::Matan => x,
    }
}

/// The non-negative `n`th roots of the non-negative part of `y`.
fn root(y: Interval, n: u32) -> Interval {
    enclose::exp(enclose::log(y) / point(f64::from(n))).convex_hull(y.intersection(ZERO))
}

/// The slopes of all tangents and chords on `x`, which must be in the domain unless the function is `tan`.
pub fn slopes(function: Function, x: Interval) -> Interval {
    let half_chord = || (ONE - x.sqr()).max(ZERO).sqrt();
    let slopes = match function {
        Function::Square => x + x,
        Function::Power(n) => point(f64::from(n)) * powi(x, n as i32 - 1),
        Function::Abs if x.inf() > 0.0 => ONE,
        Function::Abs if x.sup() < 0.0 => -ONE,
        Function::Abs => UNIT,
        Function::Sqrt => point(0.5) / x.sqrt(),
        Function::Exp => enclose::exp(x),
        Function::Log => x.recip(),
        Function::Sin => enclose::cos(x),
        Function::Cos => -enclose::sin(x),
        // A chord across a pole can have any slope.
        Function::Tan if may_fail(function, Fact::defined(x)) => Interval::ENTIRE,
        Function::Tan => ONE + enclose::tan(x).sqr(),
        Function::Asin => half_chord().recip(),
        Function::Acos => -half_chord().recip(),
        Function::Atan => (ONE + x.sqr()).recip(),
        Function::Segment => point(-2.0) * half_chord(),
        Function::Cbrt => (point(3.0) * enclose::cbrt(x).sqr()).recip(),
        Function::Sinh => enclose::cosh(x),
        Function::Cosh => enclose::sinh(x),
        Function::Tanh => enclose::cosh(x).recip().sqr(),
        Function::Asinh => (ONE + x.sqr()).sqrt().recip(),
        Function::Acosh => ((x - ONE) * (x + ONE)).sqrt().recip(),
        Function::Atanh => (ONE - x.sqr()).recip(),
        // A chord across a jump can be as steep as any.
        Function::Floor if x.floor().is_singleton() => ZERO,
        Function::Floor => NON_NEGATIVE,
        Function::Matan => enclose::matan_derivative(1, x),
    };
    // inari gives 1/0 as the empty set, where a tangent is vertical.
    if slopes.is_empty() { Interval::ENTIRE } else { slopes }
}

/// A range with the signs of the second derivative on `x`, which must be in the domain.
///
/// The function is convex if the range is non-negative, and concave if it is non-positive.
pub fn bend(function: Function, x: Interval) -> Interval {
    match function {
        Function::Power(n) if n % 2 == 1 => x,
        Function::Square | Function::Power(_) | Function::Abs | Function::Exp => NON_NEGATIVE,
        Function::Sqrt | Function::Log => -NON_NEGATIVE,
        Function::Sin | Function::Cos => -image(function, x),
        Function::Tan => image(function, x),
        // The slope of `segment` falls from 0 to -2 on [-1, 0], rises back on [0, 1], and is 0 beyond.
        Function::Asin | Function::Segment => x,
        Function::Acos | Function::Atan => -x,
        Function::Cosh | Function::Matan => NON_NEGATIVE,
        Function::Acosh => -NON_NEGATIVE,
        Function::Sinh | Function::Atanh => x,
        Function::Cbrt | Function::Tanh | Function::Asinh => -x,
        Function::Floor if x.floor().is_singleton() => ZERO,
        Function::Floor => Interval::ENTIRE,
    }
}
