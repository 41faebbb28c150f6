//! The inverse trigonometric functions and `segment`. Each is the angle of a point in the plane.

use std::sync::LazyLock;

use super::{
    row::prelude::*,
    trigonometric::{cos, sin, tan},
};

const IN_UNIT: &[Sentence] = &[("1-a*a", FROM_0)];

pub const ASIN: Row = Row {
    name: "asin",
    lemma: &["asin"],
    smtlib: &["asin", "arcsin"],
    domain: Domain::ClosedUnit,
    rational: ZERO_AT_ZERO,
    limits: [Unknown; 2],
    slope: Slope::Quotient(1, "1", "sqrt(1-a*a)"),
    smooth: &[Smooth::Differ("sqrt(1-a*a)", "0")],
    image: |_, x| asin(x),
    signs: |_, x| x,
    preimage: |_, y, _| sin(y),
    slopes: |_, x| half_chord(x).recip(),
    bend: |_, x| x,
    coefficient: None,
    precise: |_, x| x.monotone(precise_asin),
    cost: 1,
    series: Series::Algebraic { u: Base::Parabola(1, -1), exponent: (-1, 2), slope: reciprocal_root },
    algebra: Algebra::Atom,
    laws: &[
        ("asin_same", EQUAL, ("asin(a)-asin(b)", IS_0)),
        ("asin_odd", &[], ("asin(-a)+asin(a)", IS_0)),
        ("sin_asin", IN_UNIT, ("sin(asin(a))-a", IS_0)),
        ("cos_asin", IN_UNIT, ("cos(asin(a))-sqrt(1-a*a)", IS_0)),
        ("asin_sin", &[("pi/2+a", FROM_0), ("pi/2-a", FROM_0)], ("asin(sin(a))-a", IS_0)),
        ("asin_above", IN_UNIT, ("pi/2+asin(a)", FROM_0)),
        ("asin_below", IN_UNIT, ("pi/2-asin(a)", FROM_0)),
    ],
};

pub const ACOS: Row = Row {
    name: "acos",
    lemma: &["acos"],
    smtlib: &["acos", "arccos"],
    domain: Domain::ClosedUnit,
    rational: ZERO_AT_ONE,
    limits: [Unknown; 2],
    slope: Slope::Quotient(-1, "1", "sqrt(1-a*a)"),
    smooth: ASIN.smooth,
    image: |_, x| acos(x),
    signs: |_, _| Signs::NON_NEGATIVE,
    preimage: |_, y, _| cos(y),
    slopes: |_, x| -half_chord(x).recip(),
    bend: |_, x| -x,
    coefficient: None,
    precise: |_, x| x.monotone(precise_acos),
    cost: 1,
    series: Series::Algebraic {
        u: Base::Parabola(1, -1),
        exponent: (-1, 2),
        slope: |u, _| u.like(-1).divide(&Function::Sqrt.precise(u)?),
    },
    algebra: Algebra::Formula("pi/2-asin(a)"),
    laws: &[],
};

pub const ATAN: Row = Row {
    name: "atan",
    lemma: &["atan"],
    smtlib: &["atan", "arctan"],
    domain: Domain::Everywhere,
    rational: ZERO_AT_ZERO,
    limits: [RightAngle(-1), RightAngle(1)],
    slope: Slope::Quotient(1, "1", "1+a*a"),
    smooth: &[],
    image: |_, x| atan(x),
    signs: |_, x| x,
    preimage: |_, y, _| tan(y),
    slopes: |_, x| (ONE + x.sqr()).recip(),
    bend: |_, x| -x,
    coefficient: None,
    precise: |_, x| x.monotone(precise_atan),
    cost: 1,
    series: Series::Algebraic { u: Base::Parabola(1, 1), exponent: (-1, 1), slope: reciprocal },
    algebra: Algebra::Atom,
    laws: &[
        ("atan_same", EQUAL, ("atan(a)-atan(b)", IS_0)),
        ("atan_odd", &[], ("atan(-a)+atan(a)", IS_0)),
        ("sin_atan", &[], ("sin(atan(a))-a/sqrt(1+a*a)", IS_0)),
        ("cos_atan", &[], ("cos(atan(a))-1/sqrt(1+a*a)", IS_0)),
        (
            "atan_tan",
            &[("pi/2+a", ABOVE_0), ("pi/2-a", ABOVE_0), ("b*cos(a)-sin(a)", IS_0)],
            ("atan(b)-a", IS_0),
        ),
        ("atan_rises", &[("a-b", ABOVE_0)], ("atan(a)-atan(b)", ABOVE_0)),
        ("atan_above", &[], ("pi/2+atan(a)", ABOVE_0)),
        ("atan_below", &[], ("pi/2-atan(a)", ABOVE_0)),
    ],
};

/// `acos(d) - d*sqrt(1 - d^2)`, with `d` clamped to [-1, 1].
pub const SEGMENT: Row = Row {
    name: "segment",
    lemma: &["segment"],
    smtlib: &[],
    domain: Domain::Everywhere,
    rational: Rational::Rule(|_, d, _| (*d >= Exact::ONE).then_some(Exact::ZERO)),
    limits: [Unknown; 2],
    slope: Slope::Quotient(-2, "root(1-a*a)", "1"),
    // The slope is 0 on both sides of -1 and of 1, so the clamp makes no kink.
    smooth: &[],
    image: |_, d| segment(d),
    signs: |_, _| Signs::NON_NEGATIVE,
    // It would cost an arc cosine, and gains next to nothing.
    preimage: |_, _, d| d,
    slopes: |_, d| -TWO * half_chord(d),
    // The slope falls from 0 to -2 on [-1, 0], rises back on [0, 1], and is 0 beyond.
    bend: |_, d| d,
    coefficient: None,
    precise: |_, d| {
        let fine = d.guarded();
        let clamped = fine.min(&d.like(1)).max(&d.like(-1)).with_bits(fine.bits());
        clamped.at_ends(|d| Some(&precise_acos(d)? - &(d * &precise_height(d)?)))
    },
    cost: 1,
    series: Series::Algebraic {
        u: Base::Parabola(1, -1),
        exponent: (1, 2),
        slope: |u, _| Some(&u.like(-2) * &Function::Sqrt.precise(u)?),
    },
    algebra: Algebra::Atom,
    laws: &[("segment", IN_UNIT, ("segment(a)-pi/2+asin(a)+a*sqrt(1-a*a)", IS_0))],
};

fn half_chord(x: Interval) -> Interval {
    (ONE - x.sqr()).max(ZERO).sqrt()
}

/// `atan u = u - u³ · ATAN_SERIES(-u²)`.
static ATAN_SERIES: LazyLock<PowerSeries> =
    LazyLock::new(|| PowerSeries::new(4, |k| point((2 * k + 3).into())));
/// `atan(k/32)` for `k` from 0 to 32.
pub(super) static ANCHORS: LazyLock<[Interval; 33]> = LazyLock::new(|| {
    std::array::from_fn(|k| {
        let low = exact_atan(Exact::from(k) / Exact::from(32), 64);
        rational(&low).convex_hull(rational(&(&low + &low / Exact::from(1u128 << 64))))
    })
});

/// A number `a` with `a ≤ atan t ≤ a(1 + 2⁻ⁿ)`, for `0 ≤ t ≤ 1`.
///
/// Euler's series is `t/(1 + t²) · (1 + ⅔q(1 + ⅘q(1 + …)))` with `q = t²/(1 + t²) ≤ ½`. Each term is
/// at most half the one before, so those after the first `n + 1` add at most 2⁻ⁿ times the first.
pub(super) fn exact_atan(t: Exact, n: u32) -> Exact {
    let first = &t / (Exact::ONE + t.sqr());
    let q = &first * t;
    let ratio = |j: u32| Exact::from_parts((2 * j).into(), (2 * j + 1).into()) * &q;
    first * (1..=n).rfold(Exact::ONE, |sum, j| sum * ratio(j) + Exact::ONE)
}

/// `atan t` for `t ≥ 0`, tight up to `t = 1`.
fn atan_of_slope(t: Interval) -> Interval {
    // atan t = atan c + atan u, where u = (t - c)/(1 + tc), for all t, c ≥ 0.
    let k = ((t.sup() * 32.0 + 0.5) as usize).min(32);
    let c = point(k as f64 / 32.0);
    let u = (t - c) / t.mul_add(c, ONE);
    let z = -u.sqr();
    (ANCHORS[k] + u.mul_add(z * ATAN_SERIES.at(z), u)).intersection(NON_NEGATIVE)
}

/// The angle of `(x, y)`, for `y ≥ 0` and an `x` of one sign, measured from the nearer axis.
/// At the origin it is empty, as `0/0` is.
fn angle(y: Interval, x: Interval) -> Interval {
    match (y.sup() <= x.mag(), x.inf() >= 0.0) {
        (true, true) => atan_of_slope(y / x),
        (false, true) => Interval::FRAC_PI_2 - atan_of_slope(x / y),
        (false, false) => Interval::FRAC_PI_2 + atan_of_slope(-x / y),
        (true, false) => Interval::PI - atan_of_slope(y / -x),
    }
}

/// `√(1 - x²)`, the height of the unit circle.
fn height(x: f64) -> Interval {
    point(-x).mul_add(point(x), ONE).sqrt()
}

/// The angle of `(x, y)` for `x ≥ 0`, which is odd in `y`.
fn signed_angle(y: f64, x: Interval) -> Interval {
    if y < 0.0 { -angle(point(-y), x) } else { angle(point(y), x) }
}

pub fn atan(x: Interval) -> Interval {
    at_ends(x, |x| signed_angle(x, ONE))
}

pub fn asin(x: Interval) -> Interval {
    at_ends(x.intersection(UNIT), |x| signed_angle(x, height(x)))
}

pub fn acos(x: Interval) -> Interval {
    at_ends(x.intersection(UNIT), |x| angle(height(x), point(x)))
}

/// `acos d - d√(1 - d²)` with `d` clamped to `[-1, 1]`. Its slope is `-2√(1 - d²) ≤ 0`, down to 0 at 1.
pub fn segment(d: Interval) -> Interval {
    at_ends(d.max(-ONE).min(ONE), |d| {
        let height = height(d);
        point(-d).mul_add(height, angle(height, point(d))).intersection(NON_NEGATIVE)
    })
}

/// The angle of `(x, y)` in `(-π, π]`, undefined at the origin.
pub fn atan2(y: Interval, x: Interval) -> Interval {
    // Points below the axis mirror points above it. Those on the axis count as above.
    let below = if y.inf() < 0.0 { -upper_angles(-y, x) } else { Interval::EMPTY };
    below.convex_hull(upper_angles(y, x))
}

/// The angles of a box's points with `y ≥ 0`.
fn upper_angles(y: Interval, x: Interval) -> Interval {
    let y = y.intersection(NON_NEGATIVE);
    if y.is_empty() || x.is_empty() {
        return Interval::EMPTY;
    }
    // The angle falls as x grows. It grows with y where x > 0, and falls where x < 0. If one of the two
    // corners is the origin, the box lies on one half of the x axis and the other corner has its angle.
    let least = angle(point(if x.sup() > 0.0 { y.inf() } else { y.sup() }), point(x.sup()));
    if x.is_singleton() && y.is_singleton() {
        return least;
    }
    let greatest = angle(point(if x.inf() < 0.0 { y.inf() } else { y.sup() }), point(x.inf()));
    least.convex_hull(greatest)
}

/// `atan x = 2 atan(x/(1 + √(1 + x²)))`.
pub(super) fn precise_atan(x: &Precise) -> Option<Precise> {
    let (one, mut x) = (x.like(1), x.clone());
    for halvings in 0..8 {
        if x.magnitude() <= -4 {
            return Some(precise::odd_series(&x, -1).scaled(halvings));
        }
        x = x.divide(&(&one + &(&one + &x.power(2)).root(2)?))?;
    }
    None
}

fn precise_height(x: &Precise) -> Option<Precise> {
    (&(&x.like(1) - x) * &(&x.like(1) + x)).root(2)
}

fn precise_asin(x: &Precise) -> Option<Precise> {
    Some(precise_atan(&x.divide(&(&x.like(1) + &precise_height(x)?))?)?.scaled(1))
}

fn precise_acos(x: &Precise) -> Option<Precise> {
    Some(precise_asin(&(&x.like(1) - x).scaled(-1).root(2)?)?.scaled(1))
}

/// The angle of `(x, y)` in `(-π, π]`, or `None` if that may be the origin.
pub fn precise_atan2(y: &Precise, x: &Precise) -> Option<Precise> {
    let pi = || Precise::pi(x.bits().max(y.bits()));
    let slope = |above: &Precise, below| Function::Atan.precise(&above.divide(below)?);
    Some(match (y.signs(), x.signs()) {
        (_, Signs::POSITIVE) => slope(y, x)?,
        (Signs::POSITIVE, _) => &pi().scaled(-1) - &slope(x, y)?,
        (Signs::NEGATIVE, _) => -&precise_atan2(&-y, x)?,
        (signs, Signs::NEGATIVE) if signs.is_within(Signs::NON_NEGATIVE) => &pi() + &slope(y, x)?,
        (_, Signs::NEGATIVE) => pi().hull(&-&pi()),
        _ => return None,
    })
}

impl Precise {
    pub fn pi(bits: u32) -> Self {
        let quarter = precise_atan(&Self::whole(1, bits).guarded());
        quarter.map_or(Self::entire(bits), |quarter| quarter.scaled(2).with_bits(bits))
    }
}
