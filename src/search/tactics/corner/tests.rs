//! Corners of each kind, and their twins that are false by 1e-30 or by strictness.

use super::Corner;
use crate::search::{
    budget::Budget,
    tactic::{Outcome, Tactic, Task},
    tests::decides,
};

/// The tactic, after boxes that have stalled at this point.
struct Near(&'static [f64]);

impl Tactic for Near {
    fn name(&self) -> &'static str {
        "corner"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        Corner.attempt(&Task { near: &[self.0.to_vec()], ..*task }, budget)
    }
}

#[test]
fn sides_that_touch_in_a_corner_and_part_from_there() {
    for (near, clauses) in [
        (
            &[1.0, 2.0, 1.0][..],
            "for x, y, z in [1, 2]  show atan2(x, y*z) + x*z - y RELATION asin(1/sqrt(5)) - 1",
        ),
        (&[0.1, 0.3], "for x, y in [0.1, 0.3]  show atan2(x, y) + sin(9*x - 0.9) RELATION pi/4 - atan(1/2)"),
        (&[-1.0, 1.0], "for x in [-1, 0]  for y in [1, 3]  show y*y - atan2(y, x) RELATION 1 - 3*pi/4"),
    ] {
        let decides = |relation| decides(&Near(near), &clauses.replace("RELATION", relation));
        assert_eq!(decides(">="), Some(true), "{clauses}");
        assert_ne!(decides(">"), Some(true), "{clauses}");
        assert_ne!(decides(">= 1e-30 +"), Some(true), "{clauses}");
    }
}

#[test]
fn a_domain_that_ends_where_an_assumption_does() {
    let clauses = "for x, y in [1, 2]  assume x*x/y <= 1  show sqrt(y - x*x - HAIR) + x*y > 0.99";
    let decides = |hair| decides(&Near(&[1.0, 1.0]), &clauses.replace("HAIR", hair));
    assert_eq!(decides("0"), Some(true));
    assert_ne!(decides("1e-30"), Some(true));
}
