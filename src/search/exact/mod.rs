//! The search for exact steps.

use super::effort::Effort;
use crate::checker::{Area, Checker};

/// The steps of a proof of the area. `near` has points at which boxes stall, and may be empty.
pub fn attempt(_checker: &Checker, _area: &Area, _near: &[Vec<f64>], _effort: &mut Effort) -> Option<String> {
    None
}
