//! The search for derivative steps.

use super::effort::Effort;
use crate::checker::Checker;

pub fn attempt(_claim: &Checker, _near: &[Vec<f64>], _effort: &mut Effort) -> Option<String> {
    None
}
