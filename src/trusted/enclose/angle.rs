//! The inverse trigonometric functions and `segment`. Each is the angle of a point in the plane.

use std::sync::LazyLock;

use inari::Interval;

use super::series::Series;
use super::{NON_NEGATIVE, ONE, UNIT, at_ends, point, rational};
use crate::trusted::base::exact::Exact;

/// `atan u = u - u³ · ATAN(-u²)`.
static ATAN: LazyLock<Series> = LazyLock::new(|| Series::new(4, |k| point((2 * k + 3).into())));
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
    (ANCHORS[k] + u.mul_add(z * ATAN.at(z), u)).intersection(NON_NEGATIVE)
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
