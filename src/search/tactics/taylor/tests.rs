use std::sync::atomic::AtomicBool;

use super::*;
use crate::{certificate::replay_spool, trusted::language::tests::statement};

#[derive(Debug, PartialEq)]
enum Outcome {
    Proved,
    Fails,
    Open,
}

/// What the checker makes of the search's result, and the units that the search took.
fn outcome(body: &str, units: u64) -> (Outcome, u64) {
    let (checker, cancel) =
        (Checker::new(statement(&format!("claim \"a\" {{ {body} }}"))), AtomicBool::new(false));
    let mut budget = Budget::new(units, None, &cancel);
    let outcome = match crate::search::schedule::attempt_alone(&Taylor, &checker, &mut budget) {
        Ok(proof) => {
            replay_spool(&checker, &proof.write().unwrap(), &cancel).map(|_| Outcome::Proved).expect(body)
        }
        Err(Unproved::Refuted(_)) => Outcome::Fails,
        Err(_) => Outcome::Open,
    };
    (outcome, units - budget.left())
}

const SINE: &str = "let p = x - x^3/6 + x^5/120 - x^7/5040";

#[test]
fn a_bound_is_proved_just_above_the_greatest_error_and_refuted_just_below() {
    let pade = "(1680 + 840*x + 180*x^2 + 20*x^3 + x^4)/(1680 - 840*x + 180*x^2 - 20*x^3 + x^4)";
    for (start, holds, fails) in [
        (&format!("for x in [-0.25, 0.25] show abs({pade}/exp(x) - 1) <=")[..], "1.6e-13", "1.5e-13"),
        // The worst point is inside, at x = 1/√3.
        ("for x in [0, 1] show exp(x)*exp(-x) - 1 + 1e-30*(x - x^3) <", "3.84900180e-31", "3.84900179e-31"),
        // A removable singularity at an end, and inside.
        (&format!("for x in [0, 0.1] assume x > 0 {SINE} show abs(p/sin(x) - 1) <="), "2.8e-14", "2.7e-14"),
        (&format!("for x in [-0.1, 0.1] {SINE} show abs(p/sin(x) - 1) <= 2.8e-14"), "or x = 0", ""),
        (
            "for x in [1, 1.001] assume x > 1 show abs((x - 1 - (x - 1)^2/2)/log(x) - 1) <=",
            "3.34e-7",
            "3.33e-7",
        ),
        // Kinks and branches.
        (&format!("for x in [-0.1, 0.1] {SINE} show abs(p - sin(x)) <= abs(sin(x)) *"), "2.8e-14", "2.7e-14"),
        (
            &format!("for x in [-0.1, 0.1] {SINE} show max(p - sin(x), 2*(sin(x) - p)) <"),
            "5.6e-15",
            "5.5e-15",
        ),
        (
            "for x in [0, 2e-5] let u = x - 2e-5
             show abs((if x < 1e-5 then 1 + x + x^2/2 else exp(2e-5)*(1 + u + u^2/2)) - exp(x)) <",
            "1.7e-16",
            "1.6e-16",
        ),
        (
            "for x in [-1e-6, 1e-6] for d in [-1e-16, 1e-16] for g in [-1e-16, 1e-16]
             show abs((1 + x + x^2/2)*(1 + d)/(1 + g)/exp(x) - 1) <",
            "2.1e-16",
            "2e-16",
        ),
        (
            "for x in [0, 0.1] for y in [0, 0.1] show sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y) + 1e-12*x*y <",
            "1.01e-14",
            "0.99e-14",
        ),
        ("for x in [1e15, 1e16] show sqrt(x + 1) - sqrt(x) >", "4.9e-9", "5e-9"),
        ("for x in [800, 801] show exp(x + 1)/exp(x) >", "2.718", "2.719"),
        ("show 7e-13 < 262537412640768744 - exp(pi*sqrt(163)) <", "7.5e-13", "7.4e-13"),
        ("show sin(10^300)^2 + cos(10^300)^2 >", "0.999", "1.001"),
    ] {
        assert_eq!(outcome(&format!("{start} {holds}"), 250_000).0, Outcome::Proved, "{start} {holds}");
        assert_eq!(outcome(&format!("{start} {fails}"), 250_000).0, Outcome::Fails, "{start} {fails}");
    }
}

#[test]
fn it_gives_up_early_where_models_cannot_help() {
    for (body, units) in [
        ("for a in [0, 1] for b in [0, 1] for c in [0, 1] for d in [0, 1] show a*b + c*d <= a + c", 100),
        ("for x in [0, 1] for y in [0, 1] show sin(x*y) < x + y + 1e-3", 500),
        ("for x in [0, 1] show sin(x)^2 + cos(x)^2 <= 1", 20_000),
        ("for x in [0, 0.1] show cos(x) <= 1 - x^2/2 + x^4/24", 100_000),
        ("for x in [0, 2] show x^4 - 4*x^2 + 4 >= 0", 50_000),
    ] {
        let (outcome, spent) = outcome(body, 1_000_000);
        assert!(outcome == Outcome::Open && spent < units, "{body}: {outcome:?} after {spent}");
    }
    assert_eq!(outcome("for x in [0, 1] show exp(x)*exp(-x) < 1 + 1e-30", 1000), (Outcome::Open, 1000));
}

#[test]
fn models_are_called_for_only_where_much_cancels() {
    for (show, expected) in [("abs(exp(x) - 1 - x) < 1e-7", true), ("exp(x) < 2 + x", false)] {
        let checker = Checker::new(statement(&format!("claim \"a\" {{ for x in [0, 1e-4] show {show} }}")));
        let cancel = AtomicBool::new(false);
        assert_eq!(is_called_for(&checker, &mut Budget::new(2_000, None, &cancel)), expected, "{show}");
    }
}
