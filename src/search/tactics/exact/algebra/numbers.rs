//! Small matters of numbers that the algebra needs.

use dashu_base::Gcd;
use dashu_int::UBig;

pub use crate::search::numeric::fractions::float;
use crate::{
    search::numeric::fractions,
    trusted::{base::exact::Exact, graph::Signs},
};

pub fn gcd(a: &UBig, b: &UBig) -> UBig {
    if a.is_zero() || b.is_one() { b.clone() } else { a.gcd(b) }
}

pub fn fraction(numerator: i64, denominator: i64) -> Exact {
    Exact::from(numerator) / Exact::from(denominator)
}

pub fn sign(number: &Exact) -> Signs {
    Signs::of(number.cmp(&Exact::ZERO))
}

/// The simplest fraction between two finite floats, paid for.
pub fn simplest_between(low: f64, high: f64) -> Option<Exact> {
    super::owe(500);
    fractions::simplest_between(low, high)
}

pub fn binomial(n: usize, k: usize) -> Exact {
    (0..k).fold(UBig::ONE, |product, at| product * (n - at) / (at + 1)).into()
}
