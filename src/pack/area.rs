//! The total area of a list, and what the theorem says about it.

use std::collections::{HashMap, hash_map};

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::UBig;

use super::{
    List,
    grid::{least_common_multiple, magnitude, power_of_ten},
};
use crate::trusted::base::{exact::Exact, limits};

/// Significant digits of an area that is too long to be kept exactly.
const ENCLOSURE_DIGITS: isize = 30;
/// Significant digits of a fitted radius, give or take one.
const RADIUS_DIGITS: isize = 9;

/// The ends are equal unless the sides' common denominator is longer than any one number may be. For a
/// million unrelated fractions it has millions of digits.
pub struct Area {
    pub low: Exact,
    pub high: Exact,
}

/// Whether the area is at most 8/5 of the radius squared, so that the theorem promises a packing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    Holds,
    Void,
    TooCloseToTell,
}

impl Area {
    pub fn of(list: &List) -> Self {
        exact_sum(list).map_or_else(|| enclosure(list), |sum| Self { low: sum.clone(), high: sum })
    }

    pub fn is_exact(&self) -> bool {
        self.low == self.high
    }

    pub fn promise(&self, radius: &Exact) -> Promise {
        let most = promised_area(radius);
        if self.high <= most {
            Promise::Holds
        } else if self.low > most {
            Promise::Void
        } else {
            Promise::TooCloseToTell
        }
    }

    /// √(5A/8), rounded up to a short decimal.
    pub fn promised_radius(&self) -> Exact {
        let squared = &self.high / promised_area(&Exact::ONE);
        let unit = power_of_ten(magnitude(&squared).div_euclid(2) - RADIUS_DIGITS);
        let units_squared = (squared / unit.sqr()).ceil().unsigned_abs();
        unit * ((units_squared - 1u8).sqrt() + 1u8)
    }
}

pub fn promised_area(radius: &Exact) -> Exact {
    radius.sqr() * Exact::from_parts(8.into(), 5u8.into())
}

/// Sides with one denominator are summed first, so that a long number slows no other.
fn exact_sum(list: &List) -> Option<Exact> {
    let mut common = UBig::ONE;
    let mut sums = HashMap::new();
    for entry in list.entries() {
        let slot = sums.entry(entry.side.denominator());
        if let hash_map::Entry::Vacant(new) = &slot {
            common = least_common_multiple(&common, new.key());
            if common.bit_len() > limits::BITS {
                return None;
            }
        }
        *slot.or_insert(UBig::ZERO) += entry.side.numerator().sqr() * entry.count;
    }
    let common = common.sqr();
    let total: UBig = sums.into_iter().map(|(denominator, sum)| sum * (&common / denominator.sqr())).sum();
    Some(Exact::from_parts(total.into(), common))
}

fn enclosure(list: &List) -> Area {
    let largest = list.entries().iter().map(|entry| magnitude(&entry.side)).max().unwrap_or(0);
    // Each entry loses less than a unit, and ten more digits cover the longest list.
    let unit = power_of_ten(2 * largest - ENCLOSURE_DIGITS - 10);
    let in_units = |entry: &super::list::Entry| {
        entry.side.numerator().sqr() * entry.count * unit.denominator()
            / (entry.side.denominator().sqr() * unit.numerator().unsigned_abs())
    };
    let low: UBig = list.entries().iter().map(in_units).sum();
    Area { high: &unit * (&low + list.entries().len()), low: unit * low }
}
