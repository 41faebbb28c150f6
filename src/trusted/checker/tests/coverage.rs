//! The bounding box holds every bad point, and a proof needs every part of it closed.

use fastrand::Rng;
use inari::Interval;

use super::{
    oracle::{self, Outcome},
    samples::{self, exactly, pick},
};
use crate::trusted::{
    base::{Source, exact::Exact},
    checker::{Checker, Hint, Obligation, Split, Workspace},
    graph::Signs,
    language::tests::{statement, support::rounds},
    smtlib,
};

fn checker(clauses: &str) -> Checker {
    Checker::new(statement(&format!("claim \"c\" {{ {clauses} }}")))
}

const TRUE_CLAIM: &str = "for x in [0, 1] show x < 2";

#[test]
fn a_proof_needs_every_region_closed() {
    let checker = checker(TRUE_CLAIM);
    for mut rng in rounds(50) {
        let (obligation, whole) = Obligation::new(&checker);
        let mut regions = vec![whole];
        for _ in 0..rng.usize(..8) {
            let cut = Split::Cut { variable: 0, at: rng.f64() };
            let case = Split::Case { switch: rng.u32(..4), signs: samples::signs(&mut rng) };
            let position = rng.usize(..regions.len());
            let second = obligation.split(&mut regions[position], pick(&mut rng, &[cut, case]));
            regions.extend(second);
        }
        let (leaves, is_complete) = (regions.len() as u64, rng.bool());
        for region in regions.into_iter().skip(usize::from(!is_complete)) {
            obligation.close(region, &Hint::default(), &mut Workspace::default()).unwrap();
        }
        assert_eq!(obligation.finish().map(|proof| proof.leaves()), is_complete.then_some(leaves));
    }
}

#[test]
fn a_cut_is_strictly_inside_and_both_parts_keep_it() {
    let checker = checker(TRUE_CLAIM);
    let (obligation, mut region) = Obligation::new(&checker);
    for (variable, at) in
        [(0, 0.0), (0, 1.0), (0, -1.0), (0, 2.0), (0, f64::NAN), (0, f64::INFINITY), (1, 0.5)]
    {
        assert!(obligation.split(&mut region, Split::Cut { variable, at }).is_err(), "{variable} at {at}");
    }
    let second = obligation.split(&mut region, Split::Cut { variable: 0, at: 0.25 }).unwrap();
    let parts = [(0.0, 0.25), (0.25, 1.0)].map(|ends| Interval::try_from(ends).unwrap());
    assert_eq!([region.ranges()[0], second.ranges()[0]], parts);
}

#[test]
fn a_region_counts_for_its_own_obligation_only() {
    let checker = checker(TRUE_CLAIM);
    let ((obligation, _open), (_, mut foreign)) = (Obligation::new(&checker), Obligation::new(&checker));
    assert!(obligation.split(&mut foreign, Split::Case { switch: 0, signs: Signs::ZERO }).is_err());
    assert!(obligation.close(foreign, &Hint::default(), &mut Workspace::default()).is_err());
    assert!(obligation.finish().is_none());
}

#[test]
fn a_range_whose_end_is_guarded_still_bounds_its_variable() {
    let checker = checker("for x in [-1, 1] for y in [0, sqrt(x)] for z in [0, y] assume x >= 0 show z < 2");
    let (obligation, whole) = Obligation::new(&checker);
    assert!(obligation.close(whole, &Hint::default(), &mut Workspace::default()).is_ok());
}

/// A condition on `x` and `y` with small constants, so that a small grid meets its edges.
fn assertion(rng: &mut Rng, depth: u8) -> String {
    if depth > 0 && rng.u8(..4) > 0 {
        let connective = pick(rng, &["and", "and", "or"]);
        return format!("({connective} {} {})", assertion(rng, depth - 1), assertion(rng, depth - 1));
    }
    let term = pick(rng, &["x", "y", "x", "y", "(* x x)", "(+ x y)", "(abs y)", "(sqrt x)", "(/ 2 y)"]);
    let (low, high) = (rng.i8(-4..4), rng.i8(0..5));
    match rng.u8(..4) {
        0 => format!("(= {term} {low})"),
        1 => format!("({} {term} {low})", pick(rng, &["<", ">"])),
        _ => format!("(<= {low} {term} {high})"),
    }
}

#[test]
fn bounds_from_assumptions_hold_every_bad_point() {
    let mut held = 0;
    for mut rng in rounds(500) {
        let assertions: String = (0..3).map(|_| format!("(assert {})", assertion(&mut rng, 2))).collect();
        let text = format!(
            "(declare-const x Real) (declare-const y Real) (assert (<= x 4)) (assert (<= -4 y)) {assertions}"
        );
        let statement = smtlib::load(&Source::new("test.smt2", &text), "c").unwrap();
        let checker = Checker::new(&statement);
        for _ in 0..12 {
            let point: [Exact; 2] = [(); 2].map(|()| exactly(rng.i8(-5..6).into()));
            let [_, claim] = oracle::assumed_and_claim(&statement, &point);
            if !claim.may_equal(&Outcome::truth(true)) {
                let mut sides = point.iter().zip(checker.bounding_box());
                assert!(
                    sides.all(|(x, &range)| Outcome::Exactly(x.clone()).may_be_in(range)),
                    "{point:?} {text}"
                );
                held += 1;
            }
        }
    }
    assert!(held > 0);
}
