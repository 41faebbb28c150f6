//! Spells coordinates. Reducing each one as a fraction would take longer than packing it.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::{
    pack::packing::{Packing, Spot},
    trusted::base::exact,
};

pub struct Corners<'a> {
    packing: &'a Packing,
    /// The digits of the packing's unit and how many follow the point, if it is a decimal.
    decimal_unit: Option<(UBig, usize)>,
}

impl<'a> Corners<'a> {
    pub fn new(packing: &'a Packing) -> Self {
        let unit = exact::format(&packing.unit);
        let (whole, fraction) = unit.split_once('.').unwrap_or((&unit, ""));
        let digits = [whole, fraction].concat().parse().ok();
        Self { packing, decimal_unit: digits.map(|digits| (digits, fraction.len())) }
    }

    pub fn of(&self, spot: &Spot) -> [String; 2] {
        [&spot.x, &spot.y].map(|units| self.spell(units))
    }

    fn spell(&self, units: &IBig) -> String {
        let Some((factor, places)) = &self.decimal_unit else {
            return exact::format(&self.packing.length(units));
        };
        let digits = (units.unsigned_abs() * factor).to_string();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(*places));
        let sign = if *units < IBig::ZERO { "-" } else { "" };
        let whole = if whole.is_empty() { "0" } else { whole };
        match fraction.trim_end_matches('0') {
            "" => [sign, whole].concat(),
            trimmed => [sign, whole, ".", &"0".repeat(places - fraction.len()), trimmed].concat(),
        }
    }
}
