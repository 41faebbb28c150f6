//! Nothing false is proved: not by the search, and not by the proof of a true neighbour.

use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use crate::{
    certificate::{
        replay,
        steps::{self, Step},
    },
    search::{Control, Finding, Method, Settings, bound, prove, schedule::search, settings::Context},
    trusted::{
        base::exact::{self, Exact},
        checker::{
            Checker, Failure, Leaf, Obligation,
            tests::{
                claims::FalseClaim,
                hostile::{BadPoint, damaged},
                oracle::{self, Outcome},
            },
        },
        graph::{Relation, Statement},
        language::tests::{statement, support::rounds},
    },
};

fn limited(max_boxes: u64) -> Settings {
    Settings { max_boxes, keep_proof: true, ..Settings::default() }
}

fn proof_of(statement: &Statement, settings: &Settings) -> Option<String> {
    let checker = Checker::new(statement);
    search(&checker, &checker, Context::new(settings, &Control::NONE)).spool?.text().ok()
}

/// The search finds no proof, and a witness that it finds is one.
fn assert_unproved(statement: &Statement, settings: &Settings, name: &str) {
    match prove(&statement.into(), settings, &Control::NONE).map(|attempt| attempt.finding) {
        Ok(Finding::Proved(_)) => panic!("{:?} proved {name}", settings.method),
        // The oracle takes rational points only.
        Ok(Finding::Fails(witness)) if !witness.location().roots.is_empty() => {}
        Ok(Finding::Fails(witness)) => {
            let told =
                if witness.failure() == Failure::False { Outcome::truth(false) } else { Outcome::Undefined };
            let [_, claim] = oracle::assumed_and_claim(statement, witness.point());
            assert!(claim.may_equal(&told), "{witness:?} is no witness for {name}");
        }
        Ok(Finding::Unknown(_)) | Err(_) => {}
    }
}

/// Follows another claim's proof to the bad point, and tries each hint there, as it is and damaged.
///
/// Returns the number of other leaves that closed.
fn follow(rng: &mut Rng, checker: &Checker, proof: &str, point: &[Exact], name: &str) -> usize {
    assert!(replay(checker, proof, &AtomicBool::new(false)).is_err(), "a moved proof proved {name}");
    let mut bad = BadPoint::new(checker, point, name);
    let (obligation, whole) = Obligation::new(checker);
    let (mut pending, mut closed) = (vec![(whole, true)], 0);
    for word in proof.split_ascii_whitespace() {
        let (mut region, holds_point) = pending.pop().expect("a proof is a tree");
        match steps::read(word).expect("a step") {
            Step::Split(split) => {
                let Ok(second) = obligation.split(&mut region, split) else { break };
                let is_in_first = bad.is_in_first(rng, split).filter(|_| holds_point);
                pending.extend([(second, is_in_first == Some(false)), (region, is_in_first == Some(true))]);
            }
            Step::Reduce(_) | Step::Exists(_) => break,
            Step::Leaf(Leaf::Boxes(hint)) if holds_point => {
                region = bad.survives(&obligation, region, &hint);
                (0..12).fold(region, |region, _| bad.survives(&obligation, region, &damaged(rng, &hint)));
            }
            Step::Leaf(hint) => {
                closed += usize::from(obligation.close_by(region, &hint, &mut bad.space).is_ok())
            }
        }
    }
    closed
}

/// The search gets no witness to stop at, so it has to run into the bad point with all its hints.
///
/// Returns the number of leaves that closed.
fn assert_stays_open(checker: &Checker, statement: &Statement, max_boxes: u64, name: &str) -> u64 {
    let mut decoy = statement.clone();
    decoy.show = decoy.terms.truth(true).unwrap();
    let decoy = Checker::new(&decoy);
    let attempt = search(checker, &decoy, Context::new(&limited(max_boxes), &Control::NONE));
    assert!(!matches!(attempt.finding, Finding::Proved(_)) && attempt.coverage < 1.0, "proved {name}");
    attempt.leaves
}

#[test]
fn random_claims_that_only_just_fail_are_never_proved() {
    let (mut claims, mut true_neighbours, mut closed) = (0, 0, 0);
    for mut rng in rounds(200) {
        let FalseClaim { text, statement, point, neighbour } = FalseClaim::random(&mut rng);
        let checker = Checker::new(&statement);
        claims += 1;
        for method in [Method::Linear, Method::Natural] {
            assert_unproved(&statement, &Settings { method, ..limited(200) }, &text);
        }
        if let Some(proof) = proof_of(&neighbour, &limited(300)) {
            true_neighbours += 1;
            closed += follow(&mut rng, &checker, &proof, &point, &text);
            assert_stays_open(&checker, &statement, 400, &text);
        }
    }
    assert!(4 * true_neighbours >= claims && 4 * closed >= claims, "the claims are too far from true");
}

/// The claim that the margin is at least `level`, with its sides in their places so that old proofs fit.
fn tightened(statement: &Statement, level: Exact) -> Statement {
    let mut claim = statement.clone();
    let (greater, lesser) = claim.sides().expect("an inequality");
    let terms = &mut claim.terms;
    let level = terms.constant(level).unwrap();
    claim.show = match terms.as_constant(greater) {
        Some(_) => terms.sub(greater, level).and_then(|less| terms.compare(Relation::AtMost, lesser, less)),
        None => terms.add(lesser, level).and_then(|more| terms.compare(Relation::AtLeast, greater, more)),
    }
    .unwrap();
    claim
}

/// The claim on a small box around the point. Its ranges become assumptions.
fn around(statement: &Statement, point: &[Exact], radius: &Exact) -> Statement {
    let mut claim = statement.clone();
    let terms = &mut claim.terms;
    for (position, (variable, at)) in claim.variables.iter_mut().zip(point).enumerate() {
        let small = [at - radius, at + radius].map(|end| terms.constant(end).unwrap());
        let ([low, high], x) = (variable.closed_range().unwrap(), terms.variable(position).unwrap());
        variable.range = small.map(crate::trusted::graph::End::closed);
        claim
            .assumptions
            .extend([(low, x), (x, high)].map(|(a, b)| terms.compare(Relation::AtMost, a, b).unwrap()));
    }
    claim
}

#[test]
fn no_built_in_claim_is_proved_once_it_fails_by_1e_minus_7() {
    let claims = crate::load(&[""; 0]).unwrap();
    assert_eq!(claims.len(), 28);
    // A long run looks harder for the worst point, and lets the search go on for longer.
    let boxes = (5 * rounds(400).count() as u64).max(2_000);
    let mut closed_nearby = 0;
    for claim in &claims {
        let (statement, id) = (claim.statement(), claim.id());
        let least =
            bound(statement, crate::search::Tolerance::Absolute(1e-5), &limited(boxes), &Control::NONE)
                .unwrap();
        let (upper, location) = least.ends.upper().expect("a feasible point");
        let point = &location.centre[..];

        let (greater, lesser) = statement.sides().unwrap();
        let values = oracle::on_terms(statement, point);
        let [low, high] = oracle::sub(&values[greater.index()], &values[lesser.index()])
            .ends()
            .unwrap_or_else(|| panic!("no margin for {id} at {point:?}"));
        assert!(low <= Exact::try_from(upper).unwrap(), "the upper end for {id}");
        assert!(
            !Exact::try_from(least.ends.lower()).is_ok_and(|lower| lower > high),
            "the lower end for {id}"
        );

        let false_claim = tightened(statement, high + exact::parse("1e-7").unwrap());
        assert_eq!(oracle::assumed_and_claim(&false_claim, point)[1], Outcome::truth(false), "{id}");
        let checker = Checker::new(&false_claim);
        assert_unproved(&false_claim, &limited(boxes), id);
        assert_stays_open(&checker, &false_claim, boxes, id);
        let proof = proof_of(statement, &limited(1_000_000)).expect("the claim itself is true");
        follow(&mut Rng::with_seed(0), &checker, &proof, point, id);

        // In a small box around the point, the linear bound is nearly exact.
        let near = |claim: &Statement| around(claim, point, &exact::parse("1e-5").unwrap());
        let false_nearby = near(&false_claim);
        let checker = Checker::new(&false_nearby);
        let leaves = assert_stays_open(&checker, &false_nearby, boxes / 8, id);
        let with_room = |room| near(&tightened(statement, &low - exact::parse(room).unwrap()));
        let proof =
            ["1e-7", "1e-4"].into_iter().find_map(|room| proof_of(&with_room(room), &limited(boxes / 8)));
        if let Some(proof) = proof {
            follow(&mut Rng::with_seed(0), &checker, &proof, point, id);
            closed_nearby += usize::from(leaves > 0);
        }
    }
    assert!(closed_nearby >= 14, "only {closed_nearby} claims have closed boxes next to their worst point");
}

#[test]
fn a_range_with_an_undefined_end_gets_the_verdict_of_its_points() {
    let finding = |clauses: &str| {
        let claim = statement(&format!("claim \"c\" {{ for x in [-1, 1] {clauses} }}"));
        prove(&claim.into(), &limited(2_000), &Control::NONE).unwrap().finding
    };
    for clauses in ["for y in [sqrt(x), x] show y >= 0", "for y in [-x, -sqrt(x)] show y <= 0"] {
        let is_undefined = matches!(finding(clauses), Finding::Fails(at) if at.failure() != Failure::False);
        assert!(is_undefined, "{clauses}");
    }
    let beyond_the_box = "for y in [sqrt(x), 2] assume x >= 0 or y < -5 show y >= 0";
    assert!(!matches!(finding(beyond_the_box), Finding::Proved(_)));
    for clauses in [
        "for y in [0, sqrt(x)] assume x >= y show y <= 1",
        "for y in [0, sqrt(x)] assume x >= 0 show y^2 <= x + 0.01",
        "for y in [0, sqrt(x^2 - x + 1)] for z in [0, y] show z <= 1.8",
        "for y in [0, 1/x] assume x >= 0.1 show x*y <= 1.01",
    ] {
        assert!(matches!(finding(clauses), Finding::Proved(_)), "{clauses}");
    }
}
