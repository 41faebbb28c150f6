//! Accepted and rejected steps and points. A step counts as accepted if the search proves all that it leaves.

use std::sync::{Arc, atomic::AtomicBool};

use super::{ExistenceChecker, Step};
use crate::{
    certificate::{replay, steps},
    search::{self, Control, Finding, Settings},
    trusted::{
        base::exact,
        checker::{Area, Checker, Failure, Location, Proof},
        graph::{Proposition, Statement},
        language::tests::read,
    },
};

fn proposition(body: &str) -> Proposition {
    read(&format!("claim \"a\" {{ {body} }}")).unwrap().remove(0).proposition
}

fn checker(body: &str) -> ExistenceChecker {
    ExistenceChecker::new(proposition(body).existence().unwrap()).unwrap()
}

fn search(claim: &Arc<Statement>) -> Finding {
    let settings = Settings { max_boxes: 2_000, ..Settings::default() };
    search::prove(claim, &settings, &Control::NONE).unwrap().finding
}

fn proof(claim: &Checker) -> Option<Proof> {
    if let Finding::Proved(proof) = search(claim.statement()) { Some(proof) } else { None }
}

fn at(coordinates: &[&str]) -> Location {
    coordinates.iter().map(|x| exact::parse(x).unwrap()).collect::<Vec<_>>()[..].into()
}

#[derive(Debug, PartialEq)]
enum Fate {
    Accepted,
    Malformed,
    /// The position of the first smaller claim that is false or undefined somewhere.
    Fails(usize),
}

fn fate(body: &str, word: &str) -> Fate {
    let checker = checker(body);
    let Ok(steps::Step::Exists(Step::Solution(step))) = steps::read(word) else { return Fate::Malformed };
    let Some(claims) = checker.claims_of(&Area::whole(checker.domain()), &step) else {
        return Fate::Malformed;
    };
    assert_eq!(claims.len(), steps::parts(word));
    let fails = |claim: &Checker| match search(claim.statement()) {
        Finding::Proved(_) => false,
        Finding::Fails(_) => true,
        Finding::Unknown(_) => panic!("{body}: {word} is undecided"),
    };
    claims.iter().position(fails).map_or(Fate::Accepted, Fate::Fails)
}

#[test]
fn a_term_must_be_a_solution_at_every_point() {
    use Fate::*;
    for (body, word, expected) in [
        ("exists x in [0, 1] show x > 1/2", "w1", Accepted),
        ("exists x in [0, 1) show x > 1/2", "w1", Fails(0)),
        ("exists x in [0, 1] show x > 1/2", "w1/2", Fails(0)),
        ("exists x in [0, 1] show x > 1/2", "w1.000000000000000000000000000001", Fails(0)),
        ("exists x in [0, 1] show 1/x > 0", "w0", Fails(0)),
        ("for p in [0, 1] exists x in [0, 2] show x > p", "wx0,1,+", Accepted),
        ("for p in [0, 1] exists x in [0, 2] show x > p", "w1", Fails(0)),
        ("for p in [0, 1] assume p < 1 exists x in [0, 2] show x > p", "w1", Accepted),
        // The domain does not depend on this parameter, and the claim does.
        ("for p in (-inf, inf) exists x in [0, 2] show x > p", "w1", Fails(0)),
        ("for p in [0, 1] exists x in (-inf, inf) show x*x >= 0", "w1,x0,/", Fails(0)),
        ("for p in [-1, 1] for q in [0, sqrt(p)] exists x in [0, 1] show x > 0", "w1", Fails(0)),
        // Both terms are put in at once.
        ("for p in [0, 1] exists x, y in [0, 2] show y = x + 1", "wx0;x0,1,+", Accepted),
        ("for p in [0, 1] exists x, y in [0, 2] show y = x", "wx0;x1", Malformed),
        ("exists x, y in [0, 1] show x = y", "w1", Malformed),
        ("exists x in [0, 1] show x > 0", "wtrue", Malformed),
    ] {
        assert_eq!(fate(body, word), expected, "{body}: {word}");
    }
}

#[test]
fn a_side_needs_a_continuous_function_that_changes_its_sign() {
    use Fate::*;
    let root = "exists x in [0, 2] show x^2 = 2";
    let pair = "exists x, y in [-2, 2] show x + y = 1 and x - y = 1/2";
    let stairs = "exists x in [0, 2] show floor(x) + x = 2.5";
    for (body, word, expected) in [
        (root, "wx0:x0,^2,2,-;1;2", Accepted),
        (root, "wx0:x0,^2,3,-;1;2", Fails(0)),
        (root, "wx0:x0,^2,2,-;1.5;2", Fails(3)),
        (root, "wx0:x0,^2,2,-;1;1.4", Fails(4)),
        (root, "wx0:x0,^2,2,-;1;x0", Malformed),
        (root, "wx0:x0,^2,2,-;1", Malformed),
        ("exists x in [0, 1.41] show x^2 = 2", "wx0:x0,^2,2,-;1;2", Fails(0)),
        ("exists x in [0, 1] show x = 0", "wx0:x0;0;1", Accepted),
        ("exists x in (0, 1] show x = 0", "wx0:x0;0;1", Fails(0)),
        // With its ends out of order a box has no point, and every claim about its points is true.
        ("exists x in [0, 1] show x = 5", "wx0:x0,neg;1;-1", Fails(1)),
        ("exists x in [-1, 1] show 1/x = 0", "wx0:1,x0,/;-1;1", Fails(0)),
        ("exists x in [-1, 1] show x = 5", "w5,x0,*:0,1,x0,/,-,neg;-1;1", Fails(0)),
        ("exists x in [-1, 1] show 1 > 0", "wx0:1,x0,/;-1;1", Fails(2)),
        ("exists x in [0, 2] show floor(x) = 1/2", "wx0:x0,floor,1/2,-;0;2", Fails(2)),
        ("exists x in [0, 2] show x = 5", "wx0:x0,1,-,<,-1,1,if;0;2", Fails(2)),
        (stairs, "wx0:x0,floor,x0,+,2.5,-;1.25;1.75", Accepted),
        (pair, "wx0;x1:x0,x1,+,1,-;-2;2:x0,x1,-,1/2,-,neg;-1;1", Fails(7)),
        (pair, "wx0,x1,+;x0,x1,-:x0,2,*,1,-;0;1:x1,2,*,1/2,-;0;1", Accepted),
        (pair, "wx0,x1,+;x0,x1,-:x0,2,*,1,-;0;1:x1,2,*,1/2,-,x0,floor,0,*,+;0;1", Malformed),
        ("for p in [0, 4] exists x in [0, 2] show x^2 = p", "wx1:x1,^2,x0,-;0;2", Accepted),
        ("for p in [0, 4 + 1e-30] exists x in [0, 2] show x^2 = p", "wx1:x1,^2,x0,-;0;2", Fails(4)),
    ] {
        assert_eq!(fate(body, word), expected, "{body}: {word}");
    }
}

#[test]
fn each_kind_of_claim_takes_its_own_steps_alone() {
    let never = AtomicBool::new(false);
    for (body, text, is_proved) in [
        ("exists x in [0, 1] show x > 1/2", "w1 00", true),
        ("for x in [0, 1] show x > 1/2", "w1 00", false),
        ("for x in [0, 1] show x > -1", "u 00 00", false),
        ("exists unique x in [0, 1] show x > 1/2", "w1 00", false),
        ("exists unique x in [0, 1] show x > 1/2", "u w1 00 35", false),
        ("exists unique x in [0, 1] show x >= 1", "u w1 00 35", true),
        ("exists unique x in [0, 1] show x >= 1", "u u w1 00 35 35", false),
        ("exists x in [0, 1] show x >= 1", "u w1 00 35", false),
        // A proof that every point is a solution says nothing of whether there is a point.
        ("exists x in [1, 0] show x > -1", "35", false),
        ("for p in [0, 1] exists x in [0, 1] show x > 1/2", "f w1 00", false),
        ("for p in [0, 1] assume p > 2 exists x in [0, 1] show x > 5", "35", true),
        ("for p in [-1, 1] exists x in [-1, 1] show x*p >= 0", "x0:0 w-1 00 w1 00", true),
        ("for p in [-1, 1] exists x in [-1, 1] show x*p >= 0", "x0:0 w1 00 w1 00", false),
    ] {
        let claim = proposition(body);
        let proof = replay(&*claim.checker().unwrap(), text, &never);
        assert_eq!(proof.is_ok_and(|proof| proof.claim().is(&claim)), is_proved, "{body}: {text}");
    }
}

#[test]
fn a_refutation_needs_feasible_parameters_and_the_proof_that_they_have_no_solution() {
    let roots = checker("for p in [-2, 2] assume p > -1 exists x in [-2, 2] show sqrt(x) = p");
    for (p, is_refuted) in
        [("-1/2", true), ("2", true), ("0", false), ("1", false), ("-1", false), ("3", false)]
    {
        let witness = roots.confirm_no_solution_at(&at(&[p]), proof);
        assert_eq!(
            witness.is_some_and(|witness| witness.claim().is(&roots.proposition())),
            is_refuted,
            "{p}"
        );
    }
    let other = Checker::new(proposition("show 0 < 1").universal().unwrap().clone());
    assert!(roots.confirm_no_solution_at(&at(&["1"]), |_| proof(&other)).is_none());
}

#[test]
fn two_solutions_refute_unique_alone() {
    for (body, point, is_refuted) in [
        ("exists unique x in [-1, 1] show x^2 = 1", ["-1", "1"], true),
        ("exists unique x in [-1, 1] show x^2 = 1", ["1", "1"], false),
        ("exists unique x in [-1, 1] show x^2 = 1", ["0", "1"], false),
        ("exists unique x in (-1, 1] show x^2 = 1", ["1", "-1"], false),
        ("exists unique x in [-1, 1] show sqrt(x) = 1", ["1", "-1"], false),
        ("exists x in [-1, 1] show x^2 = 1", ["-1", "1"], false),
        ("exists unique x in [-1, sqrt(-1)] show x^2 = 1", ["1", "1"], false),
    ] {
        assert_eq!(
            checker(body).confirm_two_solutions_at(&at(&point)).is_some(),
            is_refuted,
            "{body} at {point:?}"
        );
    }
}

#[test]
fn an_undefined_end_counts_where_the_hypotheses_may_hold() {
    let claim = checker("for p in [-2, 1] assume p > -1 exists x in [0, sqrt(p)] show x >= 0");
    for (p, is_undefined) in [("-1/2", true), ("0", false), ("-2", false)] {
        let failure = claim.confirm_undefined_end_at(&at(&[p])).map(|witness| witness.failure());
        assert_eq!(matches!(failure, Some(Failure::Undefined(Some(_)))), is_undefined, "{p}");
    }
}

#[test]
fn a_point_is_a_solution_exactly_where_show_is_true_and_else_surely_none() {
    let shows = [
        "1/x > 0 or sqrt(x - 1) >= 0",
        "not (log(x) < 0 and 1/(x - 1) < 0)",
        "(if 1/x > 0 then acos(x) else atanh(x)) > -1",
        "atan2(x, x) < 1 implies sqrt(-x)^0 = 1",
        "gamma(x) > 0 or x^(1/3) > 5",
        "diff(|x|, x) < 2",
    ];
    for show in shows {
        let claim = proposition(&format!("exists x in [-2, 2] show {show}"));
        let no_solution = claim.existence().unwrap().no_solution().unwrap();
        for x in ["-2", "-3/2", "-1", "-1/2", "0", "1/2", "1", "3/2"] {
            use crate::trusted::{checker::evaluate_at, graph::Signs};
            let is_true = evaluate_at(&claim.read_with_for(), &at(&[x])).unwrap().shown == Signs::TRUE;
            let expected = if is_true { Signs::TRUE } else { Signs::FALSE };
            assert_eq!(evaluate_at(&no_solution, &at(&[x])).unwrap().assumed, expected, "{show} at {x}");
        }
    }
}

#[test]
fn the_digest_tells_the_kinds_apart_and_no_word_is_reserved() {
    let bodies = [
        "for x in [0, 1] for y in [0, 1] show x < y",
        "for x in [0, 1] exists y in [0, 1] show x < y",
        "for x in [0, 1] exists unique y in [0, 1] show x < y",
        "exists x, y in [0, 1] show x < y",
    ];
    let digests = bodies.map(|body| proposition(body).digest());
    assert_eq!(std::collections::HashSet::from(digests.clone()).len(), bodies.len());
    for (body, same_as) in [
        ("for exists in [0, 1] for unique in [0, 1] show\nexists < unique", 0),
        ("for exists in [0, 1] exists unique in [0, 1] show exists < unique", 1),
        ("for exists in [0, 1] exists unique unique in [0, 1] show exists < unique", 2),
        ("exists unique, exists in [0, 1] show unique < exists", 3),
    ] {
        assert_eq!(proposition(body).digest(), digests[same_as], "{body}");
    }
}

#[test]
fn a_clause_in_the_wrong_place_is_an_error() {
    for (body, message) in [
        ("exists x in [0, 1] for y in [0, 1] show x < y", "must follow each `for`"),
        ("exists x in [0, 1] assume x > 0 show x < 1", "must follow each `for`"),
        ("exists x in [0, 1] exists unique y in [0, 1] show x < y", "or none does"),
        ("exists n = 1 to 5 show n > 2", "write `exists x in [0, 1]`"),
        ("exists", "expected a name"),
    ] {
        let error = read(&format!("claim \"a\" {{ {body} }}")).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
