//! Functions by cases as people write them, in claims on both sides of their least value.

use std::sync::{Arc, atomic::AtomicBool};

use super::proposals;
use crate::{
    certificate::{replay_spool, steps::formula},
    search::{Attempt, Control, Finding, Settings, prove},
    trusted::{checker::Checker, language::tests::statement},
};

const DEFINITIONS: &str = "
    def by_octant(y, x) = if abs(y) < x then atan(y/x) else if 0 < y then pi/2 - atan(x/y)
        else if y < 0 then -(pi/2) - atan(x/y) else pi
    def by_quadrant(y, x) = if x > 0 then atan(y/x)
        else if x < 0 then (if y >= 0 then atan(y/x) + pi else atan(y/x) - pi)
        else if y > 0 then pi/2 else if y < 0 then -pi/2 else 0
    def arc_ratio(x) = if x = 0 then 1 else if x > 0 then atan(sqrt(x))/sqrt(x)
        else log((1 + sqrt(-x))/(1 - sqrt(-x)))/(2*sqrt(-x))
    def wave(x) = if x = 0 then 1 else sin(x)/x
    def bowl(x) = if x = 0 then 1/2 else (1 - cos(x))/x^2
    def step(t) = if t < 0 then 0 else if t > 1 then 1 else t*t*(3 - 2*t)
    def spike(x) = if x = 0.1 then 2 else wave(x)";

fn claim(clauses: &str) -> Checker {
    Checker::new(statement(&format!("{DEFINITIONS} claim \"c\" {{ {clauses} }}")))
}

fn attempt(claim: &Checker) -> Attempt {
    let settings = Settings { max_boxes: 2_000, keep_proof: true, ..Settings::default() };
    prove(&Arc::clone(claim.statement()), &settings, &Control::NONE).unwrap()
}

#[test]
fn each_definition_gets_the_stand_in_that_fits() {
    for (number, expected) in [
        ("by_octant(x*y, x + y*y) + by_octant(x*x, y*y*y)", Some(("atan2", 2))),
        ("by_quadrant(y, x)", Some(("atan2", 1))),
        ("arc_ratio(x*y/2)", Some(("marctan", 1))),
        ("wave(3*x)", Some(("sinc", 1))),
        ("bowl(x + y)", Some(("+", 1))),
        ("step(x + y)", None),
        ("(if x > 0 then sqrt(x) else 0)", None),
    ] {
        let found = proposals(&claim(&format!("for x, y in [-1, 1]  show {number} < 9")));
        let values: Vec<String> = found.iter().map(|one| formula::write(&one.value)).collect();
        let last_operation = values.first().and_then(|value| value.rsplit(',').next());
        let calls = found.iter().map(|one| one.calls.len()).sum();
        assert_eq!(last_operation.map(|name| (name, calls)), expected, "{number}");
    }
}

#[test]
fn a_hair_decides_between_a_proof_and_a_witness() {
    for clauses in [
        "for x in [-1, 1]  for y in [1, 2]  show by_octant(y, x*y) + atan(x) + (x*y - 1/2)^2 > pi/2 + HAIR",
        "for x in [-1, 1]  for y in [1, 2]  show by_quadrant(y, x*y) + atan(x) + (x*y - 1/2)^2 > pi/2 + HAIR",
        "for x, y in [-1/2, 1/2]  show arc_ratio(x*y + x) + (x*y + x)/3 + (y - 1/4)^2 > 1 + HAIR",
        "for x, y in [-1, 1]  show wave(x - y*y) + (x - y*y)^2 + (y - 1/2)^2 > 1 + HAIR",
        "for x, y in [-1/2, 1/2]  show bowl(x - y*y) + (x - y*y)^2 + (y - 1/4)^2 > 1/2 + HAIR",
    ] {
        let [holds, fails] = ["(-1e-2)", "1e-30"].map(|hair| claim(&clauses.replace("HAIR", hair)));
        let proof = attempt(&holds).spool.unwrap_or_else(|| panic!("no proof of {clauses}"));
        assert!(proof.text().unwrap().starts_with('r'), "{clauses}");
        assert!(replay_spool(&fails, &proof, &AtomicBool::new(false)).is_err(), "{clauses}");
        let plainly_false = claim(&clauses.replace("HAIR", "1e-3"));
        assert!(matches!(attempt(&plainly_false).finding, Finding::Fails(_)), "{clauses}");
    }
}

/// The samples miss the one point at which the definition is not the built-in function.
#[test]
fn a_stand_in_without_a_lemma_is_not_used() {
    let checker = claim("for x, y in [-1, 1]  show spike(x - y*y) < 1.5");
    assert!(!proposals(&checker).is_empty());
    assert!(!matches!(attempt(&checker).finding, Finding::Proved(_)));
}

/// The built-in function has no value at the origin, and the definition has one.
#[test]
fn a_claim_that_needs_the_cases_keeps_them() {
    let checker = claim("for x, y in [0, 1]  show by_quadrant(y, x) + x*(1 - x)*y*(1 - y) + (x - y)^2 < 2.6");
    assert!(matches!(attempt(&checker).finding, Finding::Proved(_)));
}
