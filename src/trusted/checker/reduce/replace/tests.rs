//! Replacements that must be accepted, and those that a careless rule would let prove a false claim.

use std::sync::atomic::AtomicBool;

use super::Call;
use crate::{
    certificate::{replay, steps},
    trusted::{
        base::{Source, exact::Exact},
        checker::{Area, Checker},
        graph::{Node, Op, Relation, Statement, Terms},
        language::tests::statement,
        smtlib,
    },
};

fn claim(clauses: &str) -> Checker {
    Checker::new(statement(&format!("claim \"c\" {{ {clauses} }}")))
}

/// In the word, `N` stands for the last `if` or `atan2`, `M` for the first, and `R` for the first function.
fn with_nodes(claim: &Checker, word: &str) -> String {
    let nodes =
        |is_it: fn(Op) -> bool| (0..claim.tape().goal_end).filter(move |&n| is_it(claim.tape().op(n)));
    let choices: Vec<Node> = nodes(|op| matches!(op, Op::If(..) | Op::Atan2(..))).collect();
    let function = nodes(|op| matches!(op, Op::Apply(..))).next();
    let places = [("N", choices.last().copied()), ("M", choices.first().copied()), ("R", function)];
    places
        .iter()
        .fold(word.to_owned(), |word, (name, node)| word.replace(name, &node.unwrap_or(0).to_string()))
}

fn smaller_claims(claim: &Checker, word: &str) -> Option<Vec<Checker>> {
    let steps::Step::Reduce(step) = steps::read(&with_nodes(claim, word)).unwrap() else { panic!("{word}") };
    claim.reduce(&Area::whole(claim), &step)
}

/// Whether it fails at a multiple of 1/2 from -2 to 2.
fn has_bad_point(claim: &Checker) -> bool {
    let values = || (-4..=4).map(|halves| Exact::from(halves) / Exact::from(2));
    let grid = (0..claim.tape().variables()).fold(vec![Vec::new()], |points, _| {
        points.iter().flat_map(|point| values().map(|x| [&point[..], &[x]].concat())).collect()
    });
    grid.iter().any(|point| claim.confirm_witness_at(&point[..].into(), 0).is_some())
}

#[test]
fn a_replacement_proves_what_it_is_for() {
    let checker = claim("for x in [-1, 1]  show (if x < 5 then x else 0)^2 < 2");
    for (proof, is_accepted) in [
        ("rx0,2,-,<;x0;0;N,0 f 35 35", true),
        ("rx0,2,-,<;x0;1/4;N,0 f 35 35", true),
        // The error variable leaves no room.
        ("rx0,2,-,<;x0;1/2;N,0 f 35 35", false),
        // The lemma is false from 5 on.
        ("rtrue;x0;0;N,0 f 35 35", false),
        ("rx0,2,-,<;x0;0;N,0 35", false),
    ] {
        let result = replay(&checker, &with_nodes(&checker, proof), &AtomicBool::new(false));
        assert_eq!(result.is_ok(), is_accepted, "{proof}");
    }
}

#[test]
fn a_false_claim_leaves_a_false_part() {
    const T: bool = true;
    const F: bool = false;
    let rows: &[(&str, &str, &[bool])] = &[
        // The function differs at one point, on either side of the tolerance, or in being undefined.
        ("for x in [-1, 1]  show (if x = 0 then 1 else x) < 1 or x > 0", "rtrue;x0;0;N,0", &[T, F]),
        ("for x in [-1, 0]  show (if x = 0 then 1 else x) < 1", "rtrue;x0;1/2;N,0", &[T, F]),
        ("for x in [0, 1]  show (if x = 0 then -1 else x) > -1", "rtrue;x0;1/2;N,0", &[T, F]),
        ("for x in [-1, 1]  show (if x < 9 then x*x/x else x) < 2", "rtrue;x0;0;N,0", &[T, F]),
        // A tolerance that covers the difference shows in the rest, on either side.
        ("for x in [-1, 0]  show (if x = 0 then 1 else x) < 1", "rtrue;x0;1;N,0", &[F, T]),
        ("for x in [0, 1]  show (if x = 0 then -1 else x) > -1", "rtrue;x0;1;N,0", &[F, T]),
        // Outside the condition the old function stays.
        ("for x in [-1, 1]  show (if x < 0 then 7 else x) < 2", "rx0,>=;x0;0;N,0", &[F, T]),
        // Outside its domain the new function is undefined. On the edge of a closed one it is not.
        ("for x in [-1, 1]  show (if x < 0 then 7 else sqrt(x)) < 2", "rtrue;x0,sqrt;0;N,0", &[F, T]),
        ("for x in [0, 1]  show (if x > 0 then sqrt(x) else 7) < 2", "rtrue;x0,sqrt;0;N,0", &[T, F]),
        (
            "for x, y in [0, 1]  show (if x = 0 then 7 else atan2(y, x)) < 2",
            "rx0,>=;x0,x1,atan2;0;N,1,0",
            &[T, T],
        ),
        // The lemma knows nothing of the claim's ranges.
        ("for x in [0, 1]  show (if x < 0 then 7 else x) < 1", "rtrue;x0;0;N,0", &[T, T]),
        // `atan2` has no value at the origin, also when it is written out.
        ("for x, y in [0, 1]  show atan2(y, x) < 9", "rx0,=,x1,=,and;x0,x1,+;4;N,1,0", &[T, F]),
        // Each call has an error of its own.
        (
            "for x, y in [0, 1]  show (if x = 0 then 1 else x) - (if y = 0 then 1 else y) - x + y < 1",
            "rtrue;x0;1;M,0;N,1",
            &[F, T],
        ),
    ];
    for &(clauses, word, expected) in rows {
        let checker = claim(clauses);
        assert!(has_bad_point(&checker), "{clauses}");
        let parts = smaller_claims(&checker, word).unwrap_or_else(|| panic!("{word} is refused"));
        assert_eq!(parts.iter().map(has_bad_point).collect::<Vec<_>>(), expected, "{clauses}: {word}");
    }
}

#[test]
fn a_replacement_that_does_not_fit_is_refused() {
    let checker =
        claim("for x, y in [-1, 1]  show (if y < 0 then y else 2*y) + (if sqrt(x) < 0 then 1 else 0) < 9");
    assert!(smaller_claims(&checker, "rtrue;x0;0;M,1").is_some());
    assert!(smaller_claims(&checker, "rtrue;x0;0;N,R").is_some());
    for word in [
        // An argument that the value lacks, or has in one branch alone, may be undefined.
        "rx0,>=;0;0;N,R",
        "rtrue;x0,>,x1,x0,if;0;M,1,0",
        // An empty range for the error.
        "rfalse;x0;-1;M,1",
        // Another function, other arguments, and a variable that is no argument.
        "rtrue;x0;0;M,1;N,R",
        "rtrue;x0;0;M,1;M,1,0",
        "rtrue;x0;0;M,0",
        // No call, no such node, an argument that is not earlier, and a condition for a number.
        "rtrue;x0;0",
        "rtrue;x0;0;9999,1",
        "rtrue;x0;0;M,M",
        "rtrue;x0,>;0;M,1",
        "rx0;x0;0;M,1",
        "rtrue;x1;0;M,1",
    ] {
        assert!(smaller_claims(&checker, word).is_none(), "{word}");
    }
}

#[test]
fn a_function_that_is_written_out_keeps_its_values_and_its_domain() {
    let angle = claim("for x, y in [0, 1]  show atan2(y, x) < 9");
    let script = "(declare-const x Real) (assert (> (marctan x) 9))";
    let ratio = Checker::new(smtlib::load(&Source::new("c.smt2", script), "c").unwrap());
    for (checker, arguments) in [(angle, vec![1, 0]), (ratio, vec![0])] {
        let tape = checker.tape();
        let node = (0..).find(|&node| matches!(tape.op(node), Op::Atan2(..) | Op::Apply(..))).unwrap();
        let mut terms = Terms::default();
        let count = arguments.len();
        let written = checker.function_of(&Call { node, arguments }, &mut terms).unwrap();
        let place = &checker.statement().place;
        let [a, b] = [0, count - 1].map(|position| terms.variable(position).unwrap());
        let own = match tape.op(node) {
            Op::Apply(function, _) => terms.apply(function, a, place),
            _ => terms.atan2(a, b, place),
        };
        let own = own.unwrap();
        let gap = terms.sub(own, written).and_then(|gap| terms.abs(gap)).unwrap();
        let tiny = terms.constant(Exact::ONE / Exact::from(1u64 << 40)).unwrap();
        let agrees = terms.compare(Relation::Less, gap, tiny).unwrap();
        let shows = [terms.defined(own).unwrap(), terms.defined(written).unwrap(), agrees];
        let claims = shows.map(|show| {
            let mut statement = checker.statement().as_ref().clone();
            statement.variables.iter_mut().for_each(|variable| variable.range = [None; 2]);
            Checker::new(Statement { terms: terms.clone(), assumptions: Vec::new(), show, ..statement })
        });
        for index in 0..9i32.pow(count as u32) {
            let point = [index % 9, index / 9].map(|halves| Exact::from(halves - 4) / Exact::from(2));
            let fails =
                claims.each_ref().map(|claim| claim.confirm_witness_at(&point[..count].into(), 0).is_some());
            assert_eq!(fails, [fails[0]; 3], "{point:?}");
        }
    }
}
