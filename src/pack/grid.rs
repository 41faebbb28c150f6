//! Lengths as whole numbers, so that a position stays short however many sides add up to it.

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::{List, limits};
use crate::trusted::base::{
    self,
    exact::{self, Exact},
};

/// Decimal places that the first grid keeps for square roots, beyond what the input needs.
const GUARD_DIGITS: usize = 12;
/// The sides lie on the grid if that takes no more digits than this.
const EXACT_DIGITS: usize = 100;
/// The room that the tight cases leave shrinks with at most the fourth power of the sides' denominators,
/// and a fraction of two decimals has twice the digits of one.
const FINEST_DIGITS: usize = 32 * base::limits::DIGITS;

/// Sides are rounded up to the grid and the radius down, so what fits on the grid fits exactly.
pub struct Grid {
    pub unit: Exact,
    pub radius: IBig,
}

impl Grid {
    pub fn new(list: &List, radius: &Exact) -> Self {
        let unit = match common_denominator(list, radius) {
            Some(denominator) => power_of_ten(-(GUARD_DIGITS as isize)) / denominator,
            None => power_of_ten(magnitude(radius) - GUARD_DIGITS as isize),
        };
        Self::with_unit(unit, radius)
    }

    /// A grid with twice the digits, if the limits allow one.
    pub fn finer(&self, list: &List, radius: &Exact) -> Option<Self> {
        let digits = limits::digits(self.radius.bit_len());
        let allowed = FINEST_DIGITS.min(limits::TOTAL_DIGITS / list.len());
        (2 * digits <= allowed).then(|| Self::with_unit(&self.unit / power_of_ten(digits as isize), radius))
    }

    fn with_unit(unit: Exact, radius: &Exact) -> Self {
        Self { radius: (radius / &unit).floor(), unit }
    }

    pub fn round_up(&self, side: &Exact) -> IBig {
        let divisor = side.denominator() * self.unit.numerator();
        (side.numerator() * self.unit.denominator() + &divisor - 1u8) / divisor
    }
}

/// The least denominator that suits the radius and every side, unless it makes the radius too long.
fn common_denominator(list: &List, radius: &Exact) -> Option<UBig> {
    let is_short = |common: &UBig| limits::digits(exact::bits(&(radius * common))) <= EXACT_DIGITS;
    let mut common = radius.denominator().clone();
    for denominator in list.entries().iter().map(|entry| entry.side.denominator()) {
        if !(&common % denominator).is_zero() {
            common = Some(least_common_multiple(&common, denominator)).filter(is_short)?;
        }
    }
    Some(common).filter(is_short)
}

pub fn least_common_multiple(a: &UBig, b: &UBig) -> UBig {
    a * (b / a.gcd(b))
}

pub fn power_of_ten(exponent: isize) -> Exact {
    let power = Exact::from(UBig::from(10u8).pow(exponent.unsigned_abs()));
    if exponent < 0 { Exact::ONE / power } else { power }
}

/// An exponent `e` for which a positive number lies between `10^(e - 1)` and `10^(e + 2)`.
pub fn magnitude(number: &Exact) -> isize {
    let bits = number.numerator().bit_len() as f64 - number.denominator().bit_len() as f64;
    (bits * std::f64::consts::LOG10_2).floor() as isize
}
