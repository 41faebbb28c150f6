//! What boxes alone make of unbounded and open ranges.

use crate::{
    search::{Finding, Settings, tactics::boxes},
    trusted::{checker::Checker, language::tests::statement},
};

#[test]
fn far_and_deep_regions_are_decided_in_few_boxes() {
    for (holds, clauses) in [
        (Some(true), "for x in [2, inf) for y in [0, 3] show sin(y)*cos(y) + 1/x < 1.01"),
        (Some(true), "for x in (0, inf) show x + 1/x > 1.99"),
        (Some(true), "for x in [0, inf) show exp(-x) > 0"),
        (Some(true), "for x in (-1, 1) show atanh(x)^2 > -1"),
        // Halving would take 600 cuts to cross each of these.
        (Some(true), "for x in [1, 1e200] show log(x)*(log(x) - 460) > -53000"),
        (Some(true), "for x in [1e-200, 1] show log(x)*(log(x) + 460) > -53000"),
        (Some(false), "for x in [1, inf) show log(x)*(log(x) - 460) > -52800"),
        (Some(false), "for x in [-1, 0) show log(-x)*(log(-x) + 460) > -52800"),
        (Some(false), "for x in (-inf, 0] show atan(x) > -pi/2 + 1e-12"),
        // These fail only where doubles overflow or underflow.
        (None, "for x in [1, inf) show log(x) < 800"),
        (None, "for x in (0, 1] show log(x) > -800"),
        (None, "for x in (0, 1] show 1/x < 1e400"),
    ] {
        let checker = Checker::new(statement(&format!("claim \"c\" {{ {clauses} }}")));
        let settings = Settings { max_boxes: 500, ..Settings::default() };
        match boxes::alone(&checker, settings).finding {
            Finding::Proved(_) => assert_eq!(holds, Some(true), "{clauses}"),
            Finding::Fails(_) => assert_ne!(holds, Some(true), "{clauses}"),
            Finding::Unknown(_) => assert_eq!(holds, None, "{clauses}"),
        }
    }
}
