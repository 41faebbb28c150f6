//! The functions in plain floats.
//!
//! One that has no arm here takes its floats from the checker's enclosures, which is slower. So a new
//! function works at once, and gets arms only for speed.
//!
//! `libm` gives the same bits on every platform, which the system's library does not.

use std::f64::consts::{FRAC_PI_2, PI};

use inari::Interval;
use smallvec::{SmallVec, smallvec};

use crate::trusted::{enclose::point, graph::Function};

pub type Range = [f64; 2];
const UNDEFINED: Range = [f64::NAN; 2];

/// NaN outside the domain.
pub fn value(function: Function, x: f64) -> f64 {
    match function {
        Function::Square => x * x,
        Function::Power(n) => power(x, n),
        Function::Abs => x.abs(),
        Function::Sqrt => x.sqrt(),
        Function::Exp => libm::exp(x),
        Function::Log if x == 0.0 => f64::NAN,
        Function::Log => libm::log(x),
        Function::Sin => libm::sin(x),
        Function::Cos => libm::cos(x),
        Function::Tan => libm::tan(x),
        Function::Asin => libm::asin(x),
        Function::Acos => libm::acos(x),
        Function::Atan => libm::atan(x),
        Function::Segment => libm::acos(x.clamp(-1.0, 1.0)) - x * half_chord(x),
        Function::Cbrt => libm::cbrt(x),
        Function::Sinh => libm::sinh(x),
        Function::Cosh => libm::cosh(x),
        Function::Tanh => libm::tanh(x),
        Function::Asinh => libm::asinh(x),
        Function::Acosh if x < 1.0 => f64::NAN,
        Function::Acosh => libm::acosh(x),
        Function::Atanh if x.abs() >= 1.0 => f64::NAN,
        Function::Atanh => libm::atanh(x),
        Function::Floor => x.floor(),
        Function::Matan if x == 0.0 => 1.0,
        Function::Matan if x > 0.0 => libm::atan(x.sqrt()) / x.sqrt(),
        Function::Matan => value(Function::Atanh, (-x).sqrt()) / (-x).sqrt(),
        _ if x.is_nan() || !function.is_defined_on(point(x)) => f64::NAN,
        Function::Erf => libm::erf(x),
        Function::Erfc => libm::erfc(x),
        Function::Gamma => libm::tgamma(x),
        Function::LogGamma => libm::lgamma(x),
        _ => central(function.image(point(x))),
    }
}

pub fn slope(function: Function, x: f64) -> f64 {
    match function {
        Function::Square => 2.0 * x,
        Function::Power(n) => f64::from(n) * power(x, n - 1),
        Function::Abs => f64::from(i8::from(x > 0.0) - i8::from(x < 0.0)),
        Function::Sqrt => 0.5 / x.sqrt(),
        Function::Exp => libm::exp(x),
        Function::Log => 1.0 / x,
        Function::Sin => libm::cos(x),
        Function::Cos => -libm::sin(x),
        Function::Tan => 1.0 + power(libm::tan(x), 2),
        Function::Asin => 1.0 / half_chord(x),
        Function::Acos => -1.0 / half_chord(x),
        Function::Atan => 1.0 / (1.0 + x * x),
        Function::Segment => -2.0 * half_chord(x),
        Function::Cbrt => 1.0 / (3.0 * power(libm::cbrt(x), 2)),
        Function::Sinh => libm::cosh(x),
        Function::Cosh => libm::sinh(x),
        Function::Tanh => 1.0 / power(libm::cosh(x), 2),
        Function::Asinh => 1.0 / libm::hypot(1.0, x),
        Function::Acosh => 1.0 / ((x - 1.0) * (x + 1.0)).sqrt(),
        Function::Atanh => 1.0 / (1.0 - x * x),
        Function::Floor => 0.0,
        Function::Matan if x.abs() < 1e-4 => -1.0 / 3.0 + x * (0.4 - x * 3.0 / 7.0),
        Function::Matan => (1.0 / (1.0 + x) - value(function, x)) / (2.0 * x),
        _ if x.is_nan() => x,
        _ => central(function.slopes(point(x))),
    }
}

/// It is infinite for a half-line, and NaN for the whole line or the empty set.
fn central(x: Interval) -> f64 {
    x.inf().midpoint(x.sup())
}

/// The range as an interval, if the function is defined on all of it.
fn inside(function: Function, [low, high]: Range) -> Option<Interval> {
    (low <= high).then(|| point(low).convex_hull(point(high))).filter(|&x| function.is_defined_on(x))
}

fn ends(x: Interval) -> Range {
    [x.inf(), x.sup()]
}

/// The ends of a range and, in order between them, the points where the slope or the bend changes sign.
fn landmarks(function: Function, [low, high]: Range) -> Option<SmallVec<[f64; 8]>> {
    let mut points = smallvec![low];
    match function {
        Function::Sqrt
        | Function::Exp
        | Function::Log
        | Function::Acosh
        | Function::Floor
        | Function::Matan => {}
        // Five of them span a whole period.
        Function::Sin | Function::Cos => {
            let first = (low / FRAC_PI_2).floor();
            points.extend((1..=5).map(|k| (first + f64::from(k)) * FRAC_PI_2).filter(|&x| x < high));
        }
        Function::Tan => points.extend(Some((low / PI).ceil() * PI).filter(|&x| x < high)),
        _ if function.is_frozen() || matches!(function, Function::Erf | Function::Erfc) => {
            points.extend((low < 0.0 && 0.0 < high).then_some(0.0));
        }
        _ => return None,
    }
    points.push(high);
    Some(points)
}

fn half_chord(x: f64) -> f64 {
    (1.0 - x * x).max(0.0).sqrt()
}

fn power(x: f64, n: u32) -> f64 {
    let half = if n < 2 { 1.0 } else { power(x * x, n / 2) };
    if n % 2 == 1 { half * x } else { half }
}

fn hull(values: impl IntoIterator<Item = f64>) -> Range {
    let mut range = [f64::INFINITY, f64::NEG_INFINITY];
    for value in values {
        if value.is_nan() {
            return UNDEFINED;
        }
        range = [range[0].min(value), range[1].max(value)];
    }
    range
}

pub fn image(function: Function, x: Range) -> Range {
    match function {
        Function::Tan if (x[0] / PI + 0.5).floor() != (x[1] / PI + 0.5).floor() => UNDEFINED,
        // Far out, floats cannot place the landmarks.
        Function::Sin | Function::Cos if x[1] - x[0] > 2.0 * PI => [-1.0, 1.0],
        Function::Segment => [value(function, x[1]), value(function, x[0])],
        _ => match landmarks(function, x) {
            Some(points) => hull(points.into_iter().map(|point| value(function, point))),
            None => inside(function, x).map_or(UNDEFINED, |x| ends(function.image(x))),
        },
    }
}

/// A range around the points of `x` that have a value in `y`.
pub fn preimage(function: Function, y: Range, x: Range) -> Range {
    let either_sign = |[least, most]: Range| {
        [if x[0] > -least { least } else { -most }, if x[1] < least { -least } else { most }]
    };
    let root = |y: f64, n: u32| libm::pow(y.abs(), 1.0 / f64::from(n)).copysign(y);
    match function {
        Function::Square => either_sign(y.map(f64::sqrt)),
        Function::Power(n) if n % 2 == 0 => either_sign(y.map(|y| root(y, n))),
        Function::Power(n) => y.map(|y| root(y, n)),
        Function::Abs => either_sign(y),
        Function::Sqrt => image(Function::Square, y),
        Function::Exp => y.map(libm::log),
        Function::Log => image(Function::Exp, y),
        Function::Asin => image(Function::Sin, y),
        Function::Acos => image(Function::Cos, y),
        Function::Atan => image(Function::Tan, y),
        Function::Cbrt => y.map(|y| power(y, 3)),
        Function::Sinh => y.map(libm::asinh),
        Function::Cosh => either_sign(y.map(|y| libm::acosh(y.max(1.0)))),
        Function::Tanh => y.map(|y| libm::atanh(y.clamp(-1.0, 1.0))),
        Function::Asinh => y.map(libm::sinh),
        Function::Acosh => image(Function::Cosh, y),
        Function::Atanh => y.map(libm::tanh),
        Function::Floor => [y[0].ceil(), y[1].floor() + 1.0],
        Function::Sin | Function::Cos | Function::Tan => {
            let slopes = Curve::of(function, x).slopes;
            if slopes[0] < 1e-9 && slopes[1] > -1e-9 {
                return x;
            }
            let middle = x[0].midpoint(x[1]);
            let rises = y.map(|y| y - value(function, middle));
            hull(rises.into_iter().flat_map(|rise| slopes.map(|slope| middle + rise / slope)))
        }
        Function::Segment | Function::Matan => x,
        _ => match inside(function, x).zip(Interval::try_from((y[0], y[1])).ok()) {
            Some((x, y)) => ends(function.preimage(y, x)),
            None => x,
        },
    }
}

/// How a function runs on a range.
struct Curve {
    slopes: Range,
    is_convex: bool,
    is_concave: bool,
}

impl Curve {
    fn of(function: Function, x: Range) -> Self {
        if let Some(points) = landmarks(function, x) {
            let slopes: SmallVec<[f64; 8]> = points.into_iter().map(|x| slope(function, x)).collect();
            let is_concave = slopes.iter().rev().is_sorted();
            return Self { is_convex: slopes.is_sorted(), is_concave, slopes: hull(slopes) };
        }
        let [slopes, bend] =
            inside(function, x).map_or([UNDEFINED; 2], |x| [function.slopes(x), function.bend(x)].map(ends));
        Self { slopes, is_convex: bend[0] >= 0.0, is_concave: bend[1] <= 0.0 }
    }
}

/// `slope * x + offset` bounds a function, and is off by about `error`.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub slope: f64,
    pub offset: f64,
    pub error: f64,
}

/// The line that the checker puts below the function, or else above.
pub fn line(function: Function, x: Range, below: bool) -> Line {
    let (middle, radius) = (x[0].midpoint(x[1]), (x[1] - x[0]) / 2.0);
    if radius == 0.0 {
        return Line { offset: value(function, middle), ..Line::default() };
    }
    if function == Function::Floor && x[0].floor() != x[1].floor() {
        return Line { slope: 1.0, offset: if below { -1.0 } else { 0.0 }, error: radius.min(1.0) };
    }
    let Curve { slopes: [least, most], is_convex: convex, is_concave: concave } = Curve::of(function, x);
    let (central, height) = (slope(function, middle), value(function, middle));
    let tangent = Line { slope: central, offset: height - central * middle, error: 0.0 };
    if if below { convex } else { concave } {
        Line { error: (most - least).min(1e6) * radius / 4.0, ..tangent }
    } else if convex || concave {
        let [left, right] = x.map(|end| value(function, end));
        let slope = (right - left) / (2.0 * radius);
        Line { slope, offset: left - slope * x[0], error: (height - left.midpoint(right)).abs() }
    } else {
        let error = (most - central).max(central - least) * radius;
        Line { offset: tangent.offset + if below { -error } else { error }, error, ..tangent }
    }
}

fn crosses_cut(y: Range, x: Range) -> bool {
    x[0] <= 0.0 && y[0] <= 0.0 && 0.0 <= y[1]
}

pub fn angle(y: f64, x: f64) -> f64 {
    if y == 0.0 && x == 0.0 { f64::NAN } else { libm::atan2(y + 0.0, x) }
}

pub fn angle_image(y: Range, x: Range) -> Range {
    if crosses_cut(y, x) && x[1] >= 0.0 {
        UNDEFINED
    } else if crosses_cut(y, x) && y[0] < 0.0 {
        [-PI, PI]
    } else {
        hull(y.into_iter().flat_map(|y| x.map(|x| angle(y, x))))
    }
}

fn product(a: Range, b: Range) -> Range {
    hull(a.into_iter().flat_map(|a| b.map(|b| a * b)))
}

fn squared_distance(y: Range, x: Range) -> Range {
    let [y, x] = [y, x].map(|side| image(Function::Square, side));
    [y[0] + x[0], y[1] + x[1]]
}

/// Ranges for `y` and `x` at which the angle is in `angle`.
pub fn angle_preimage(angle: Range, y: Range, x: Range) -> [Range; 2] {
    let distance = squared_distance(y, x).map(f64::sqrt);
    [Function::Sin, Function::Cos].map(|function| product(distance, image(function, angle)))
}

/// The checker's plane for the angle, as a line in `y` plus a line in `x`.
pub fn angle_plane(y: Range, x: Range, below: bool) -> [Line; 2] {
    if crosses_cut(y, x) {
        let range = angle_image(y, x);
        let flat = Line { error: (range[1] - range[0]) / 2.0, ..Line::default() };
        return [Line { offset: range[usize::from(!below)], ..flat }, flat];
    }
    let [middle_y, middle_x] = [y, x].map(|side| side[0].midpoint(side[1]));
    let inverse = squared_distance(y, x).map(f64::recip);
    let along = |side: Range, numerator: Range| {
        let slope = numerator[0].midpoint(numerator[1]) / (middle_x * middle_x + middle_y * middle_y);
        let [least, most] = product(numerator, inverse);
        let error = (most - slope).max(slope - least) * (side[1] - side[0]) / 2.0;
        Line { slope, offset: if below { -error } else { error } - slope * side[0].midpoint(side[1]), error }
    };
    let mut lines = [along(y, x), along(x, [-y[1], -y[0]])];
    lines[0].offset += angle(middle_y, middle_x);
    lines
}
