//! Short numbers near an approximate one.

use dashu_base::Abs;

use crate::trusted::{base::exact::Exact, enclose::precise::Precise};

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

pub fn exact_value(x: &Precise) -> Option<Exact> {
    let [low, _] = x.ends()?;
    Some(low)
}

/// The nearest multiple of `10^exponent`.
pub fn rounded(x: &Exact, exponent: i32) -> Exact {
    let unit = power_of_ten(exponent);
    Exact::from((x / &unit).round()) * unit
}

/// A fraction within `10^exponent` that is too simple to be so close by chance.
pub fn fraction(x: &Exact, exponent: i32) -> Option<Exact> {
    let tolerance = power_of_ten(exponent);
    if x.clone().abs() <= tolerance {
        return Some(Exact::ZERO);
    }
    // Fewer digits make the continued fraction cheaper.
    let near = rounded(x, exponent - 2);
    let simplest = Exact::simplest_in(&near - &tolerance, &near + &tolerance);
    (Exact::from(simplest.denominator().cubic()) * tolerance <= Exact::ONE).then_some(simplest)
}

/// `x` to about so many digits of its size or of `width`, whichever is less. It may snap to 0 or to a fraction.
pub fn short(x: &Exact, width: f64, digits: i32, may_snap: bool) -> Exact {
    let size = float(x).abs();
    let snapped = may_snap.then(|| fraction(x, decade(size.max(1.0).min(width)) - digits)).flatten();
    snapped.unwrap_or_else(|| rounded(x, decade(size.min(width)) - digits))
}
