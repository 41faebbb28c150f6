//! The hunt for counterexamples that floats miss.

use super::effort::Effort;
use crate::checker::{Checker, Witness};

/// `near` has points at which boxes stall, and may be empty.
pub fn attempt(_checker: &Checker, _near: &[Vec<f64>], _effort: &mut Effort) -> Option<Witness> {
    None
}
