//! Short numbers near an approximate one. They keep proofs and witnesses readable, and exact arithmetic cheap.

use dashu_base::{Abs, UnsignedAbs};

use crate::trusted::base::exact::{self, Exact};

pub fn power_of_ten(exponent: i32) -> Exact {
    Exact::from(10).pow(exponent as isize)
}

/// The exponent of the leading digit.
pub fn decade(size: f64) -> i32 {
    libm::log10(size).floor().clamp(-320.0, 308.0) as i32
}

pub fn float(x: &Exact) -> f64 {
    x.to_f64().value().clamp(f64::MIN, f64::MAX)
}

/// The nearest multiple of `10^exponent`.
pub fn rounded(x: &Exact, exponent: i32) -> Exact {
    let unit = power_of_ten(exponent);
    Exact::from((x / &unit).round()) * unit
}

/// A fraction within `10^exponent` that is too simple to be so close by chance.
pub fn snapped(x: &Exact, exponent: i32) -> Option<Exact> {
    let tolerance = power_of_ten(exponent);
    if x.clone().abs() <= tolerance {
        return Some(Exact::ZERO);
    }
    // Fewer digits make the continued fraction cheaper.
    let near = rounded(x, exponent - 2);
    let simplest = simplest(&near - &tolerance, &near + &tolerance);
    (Exact::from(simplest.denominator().cubic()) * tolerance <= Exact::ONE).then_some(simplest)
}

/// `x` to about so many digits of its size or of `width`, whichever is less. It may snap to 0 or to a fraction.
pub fn short(x: &Exact, width: f64, digits: i32, may_snap: bool) -> Exact {
    let size = float(x).abs();
    let simple = may_snap.then(|| snapped(x, decade(size.max(1.0).min(width)) - digits)).flatten();
    simple.unwrap_or_else(|| rounded(x, decade(size.min(width)) - digits))
}

/// The fraction with the least denominator from `low` to `high`, both included, and then the least size.
pub fn simplest(low: Exact, high: Exact) -> Exact {
    let inside = Exact::simplest_in(low.clone(), high.clone());
    let length = |x: &Exact| (x.denominator().clone(), x.numerator().unsigned_abs());
    [inside, low, high].into_iter().min_by_key(length).unwrap_or_default()
}

/// The same for finite floats.
pub fn simplest_between(low: f64, high: f64) -> Option<Exact> {
    if low > high {
        return None;
    }
    Some(simplest(low.try_into().ok()?, high.try_into().ok()?))
}

/// The short decimal or the simple fraction that a float most likely stands for.
pub fn nearby_fraction(x: f64) -> Option<Exact> {
    let decimal = format!("{x:e}");
    let digits = decimal.split('e').next()?.len();
    if digits > 12 {
        let fraction = simplest_between(x - 2e-15 * x.abs(), x + 2e-15 * x.abs());
        if let Some(fraction) = fraction.filter(|fraction| exact::bits(fraction) <= 20) {
            return Some(fraction);
        }
        let short = format!("{x:.11e}");
        if short.parse().is_ok_and(|short: f64| (short - x).abs() <= 2e-15 * x.abs()) {
            return exact::parse(&short).ok();
        }
    }
    exact::parse(&decimal).ok()
}

/// The fraction in a range with the least denominator, which is where a strict inequality tends to fail.
///
/// It is [`simplest`] in floats alone, since the boxes ask for it all the time, and of unbounded ranges too.
pub fn simplest_in([low, high]: [f64; 2]) -> f64 {
    if low <= 0.0 && 0.0 <= high {
        return 0.0;
    }
    // Continued fractions: the convergents of the two ends agree until a whole number lies between the rests.
    let (mut rest, mut last, mut before) =
        ([low.abs().min(high.abs()), low.abs().max(high.abs())], [1.0, 0.0], [0.0, 1.0]);
    for _ in 0..40 {
        let is_last = rest[0].ceil() <= rest[1];
        let term = if is_last { rest[0].ceil() } else { rest[0].floor() };
        (last, before) = ([term * last[0] + before[0], term * last[1] + before[1]], last);
        if is_last {
            break;
        }
        rest = [1.0 / (rest[1] - term), 1.0 / (rest[0] - term)];
    }
    (last[0] / last[1]).copysign(low).max(low).min(high)
}

/// The number with the fewest binary digits strictly between two others, so that a cut there is a short fraction.
pub fn dyadic(a: f64, b: f64) -> Option<f64> {
    let [low, high] = [a.min(b), a.max(b)];
    let exponent = libm::log2(a.abs().max(b.abs())).ceil();
    let steps = (0..120).map(|halvings| libm::exp2(exponent - f64::from(halvings)));
    steps.map(|step| ((low / step).floor() + 1.0) * step + 0.0).find(|&at| low < at && at < high)
}

/// The point with the fewest decimal digits, near this one, that `keeps` accepts.
pub fn shortened(point: &[f64], mut keeps: impl FnMut(&[Exact]) -> bool) -> Option<Vec<Exact>> {
    let rounded =
        |places: usize| point.iter().map(|x| exact::parse(&format!("{x:.places$e}")).ok()).collect();
    [0, 1, 2, 3, 4, 5, 7, 10, 13, 16].into_iter().filter_map(rounded).find(|short: &Vec<Exact>| keeps(short))
}

pub fn exactly(point: &[f64]) -> Vec<Exact> {
    point.iter().map(|&x| Exact::try_from(x).unwrap_or_default()).collect()
}
