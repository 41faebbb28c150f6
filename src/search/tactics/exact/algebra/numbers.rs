//! Short fractions near floats, and other small matters of numbers.

use dashu_base::Gcd;
use dashu_int::UBig;

use crate::trusted::{base::exact::Exact, graph::Signs};

pub fn gcd(a: &UBig, b: &UBig) -> UBig {
    if a.is_zero() || b.is_one() { b.clone() } else { a.gcd(b) }
}

pub fn fraction(numerator: i64, denominator: i64) -> Exact {
    Exact::from(numerator) / Exact::from(denominator)
}

pub fn sign(number: &Exact) -> Signs {
    Signs::of(number.cmp(&Exact::ZERO))
}

pub fn float(number: &Exact) -> f64 {
    number.to_f64().value()
}

/// The fraction with the least denominator from `low` to `high`, both included, and then the least size.
pub fn simplest(low: &Exact, high: &Exact) -> Exact {
    if *high < Exact::ZERO {
        return -simplest(&-high, &-low);
    }
    let whole = Exact::from(low.ceil()).max(Exact::ZERO);
    if whole <= *high {
        return whole;
    }
    let below = whole - Exact::ONE;
    Exact::ONE / simplest(&(Exact::ONE / (high - &below)), &(Exact::ONE / (low - &below))) + below
}

/// The same for finite floats.
pub fn simplest_between(low: f64, high: f64) -> Option<Exact> {
    super::owe(500);
    (low <= high).then_some(())?;
    Some(simplest(&low.try_into().ok()?, &high.try_into().ok()?))
}

pub fn binomial(n: usize, k: usize) -> Exact {
    (0..k).fold(UBig::ONE, |product, at| product * (n - at) / (at + 1)).into()
}
