//! What work costs, in units of about a microsecond, and how much of it the search grants.
//!
//! A cost only has to be right within a small factor. It decides how the tactics share the time, and never
//! whether a proof is accepted.

use crate::trusted::checker::Checker;

/// Reading the clock takes about 25 ns, which is lost in this much work.
pub const UNITS_BETWEEN_CLOCK_READINGS: u64 = 200;

/// The checker counts exact arithmetic in fuel, about one for each operation on a machine word.
pub const FUEL_PER_UNIT: u64 = 200;

/// Dense algebra in floats does about one and a half operations in a nanosecond.
pub const FLOPS_PER_UNIT: usize = 1_500;

/// The checker counts a Taylor model's work in operations on coefficients, which are long intervals.
pub const COEFFICIENTS_PER_UNIT: u64 = 2;

/// One box: a forecast of its splits, and the checker's leaf. Both pass over the tape up to the goal.
pub fn one_box(claim: &Checker) -> u64 {
    4 + u64::from(claim.tape().goal_end) / 20
}

/// Making a smaller claim copies the terms, flattens them, and narrows the bounding box.
pub fn smaller_claim(claim: &Checker) -> u64 {
    20 + 3 * claim.statement().terms.list().len() as u64
}
