//! An export reads back as the claim that it was.

use super::statement;
use crate::trusted::{
    base::exact::Exact,
    graph::{Relation, Statement, Term},
    language::{
        self,
        tests::{
            self as lemma,
            support::{all_hold, and, rounds, shapes},
            trees::Grower,
        },
    },
    smtlib::export,
};

/// The export asserts the ranges, the assumptions and the negated `show`, as the very same trees.
fn assert_same_terms(claim: &Statement) -> String {
    let mut terms = claim.terms.clone();
    let mut expected = Vec::new();
    for (position, variable) in claim.variables.iter().enumerate() {
        let x = terms.variable(position).unwrap();
        expected.extend(variable.bounds().map(|(relation, end)| {
            match relation {
                Relation::AtLeast => terms.compare(Relation::AtMost, end, x),
                Relation::Greater => terms.compare(Relation::Less, end, x),
                _ => terms.compare(relation, x, end),
            }
            .unwrap()
        }));
    }
    expected.extend(&claim.assumptions);
    // The reader folds a comparison of two constants, which a `show` keeps.
    let show = match terms[claim.show] {
        Term::Compare(relation, a, b) => terms.compare(relation, a, b).unwrap(),
        _ => claim.show,
    };
    expected.push(terms.not(show).unwrap());

    let text = export(claim).unwrap();
    let read = statement(&text);
    let (before, after) = (shapes(&terms), shapes(&read.terms));
    let found = read.assumptions.iter().map(|condition| after[condition.index()]);
    assert!(found.eq(expected.iter().map(|condition| before[condition.index()])), "{text:.5000}");
    text
}

#[test]
fn the_built_in_claims_come_back_term_for_term() {
    for name in ["draft.lemma", "revised.lemma", "side.lemma", "errata/errata.lemma"] {
        for claim in language::load(&language::built_in(name).unwrap(), None).unwrap() {
            assert_same_terms(claim.statement());
        }
    }
}

#[test]
fn only_a_claim_that_needs_more_leaves_qf_nra() {
    for (condition, logic) in [
        ("min(x, y) + max(x, y) < abs(-x)/y + x^5 + x^-2 or not x = -1/3", "QF_NRA"),
        ("(1/x)^0 > (if x < 1 then 2^-30000 else 9e9999)", "QF_NRA"),
        ("x^33 > 0", "ALL"),
        ("cbrt(x) + floor(y) + x^y + x^(2/3) > log2(y)", "ALL"),
        ("asinh(x) + acosh(y) > atanh(x)", "ALL"),
        ("diff(abs(x), x) > 0  for u in (0, x]  for v in (-inf, 1)  for w in (-inf, inf)", "QF_NRA"),
        ("sqrt(x)^2 + root(y) > sqrt(2)", "ALL"),
        ("segment(x) + sin(x) + cos(x) + tan(x) > pi", "ALL"),
        ("exp(x) + log(x) + asin(x) + acos(x) + atan(x) > atan2(y, x)", "ALL"),
    ] {
        let text = assert_same_terms(&lemma::statement(&lemma::showing(condition)));
        assert!(text.contains(&format!("(set-logic {logic})")), "{text}");
        assert_eq!(text.contains("3.14159"), condition.contains("sin"), "{text}");
    }
}

#[test]
fn long_and_shared_terms_give_text_of_their_own_size() {
    let lets: String = (0..200).map(|i| format!("let a{} = a{i}*(a{i} + 1) ", i + 1)).collect();
    let shared = lemma::statement(&format!("claim \"c\" {{ for a0 in [0, 1] {lets} show a200 > 0 }}"));
    assert!(assert_same_terms(&shared).len() < 20_000);
    let long = lemma::statement(&lemma::showing(&format!("{} > 0", ["x"; 50_000].join(" + "))));
    assert!(assert_same_terms(&long).lines().all(|line| line.len() < 400));
}

#[test]
fn names_and_ids_stay_text() {
    let mut claim = lemma::statement(
        "claim \"c\" { for pi in [0, 1]  for pi_ in [0, 2]  for true in [0, 3]  for σ' in [0, 4]
           for minimum in [0, 5]  show min(pi, pi_) + true < σ' + minimum }",
    );
    claim.id = "a\n(assert false)\r(exit)".to_owned();
    assert_same_terms(&claim);
    let names = |claim: &Statement| -> Vec<String> {
        statement(&export(claim).unwrap()).variables.into_iter().map(|variable| variable.name).collect()
    };
    assert_eq!(names(&claim), ["pi__", "pi_", "true_", "σ'", "minimum_"]);
    let odd = "(declare-const t.1 Real) (declare-const |-1| Real) (declare-const |a\nb| Real) (declare-const || Real)
               (assert (let ((s (+ t.1 |-1| |a\nb| ||))) (< (* s s) s)))";
    assert_eq!(names(&statement(odd)), ["t.1", "-1", "a_b", "__"]);
}

#[test]
fn an_undefined_end_makes_the_export_undefined_and_keeps_its_variable_bounded() {
    let claim = lemma::statement("claim \"c\" { for x in [-4, 4]  for y in [1, sqrt(x)]  show y > 0 }");
    let read = statement(&export(&claim).unwrap());
    let holds_at = |point: [i32; 2]| all_hold(&read.terms, &read.assumptions, &point.map(Exact::from));
    assert_eq!([[-4, 1], [-4, 2], [4, 1]].map(holds_at), [None, Some(false), Some(false)]);
}

/// The assertions together are the negation of the claim, also where it is undefined.
#[test]
fn random_claims_keep_their_truth_values() {
    for rng in rounds(1_000) {
        let mut grower = Grower::new(rng);
        let (end, assumption, show) = (grower.number(2), grower.condition(1), grower.condition(3));
        let claim = lemma::statement(&format!(
            "claim \"c\" {{ for x in [-9, 9]  for y in [-9, 9]  for z in [0, {}]  assume {}  show {} }}",
            end.lemma, assumption.lemma, show.lemma
        ));
        let read = statement(&export(&claim).unwrap());
        let point = [&grower.point[..], &[Exact::ZERO]].concat();
        let shown = and(show.value, end.value.as_ref().map(|_| true));
        let fails =
            and(and(end.value.map(|end| end >= Exact::ZERO), assumption.value), shown.map(|holds| !holds));
        assert_eq!(all_hold(&read.terms, &read.assumptions, &point), fails, "{}", claim.place.text());
    }
}

#[test]
fn a_family_is_exported_with_its_whole_members_alone() {
    let read = statement(
        &export(&lemma::statement("claim \"c\" { for n = 1 to 3  for x in (0, n)  show x^n < 2 }")).unwrap(),
    );
    for (point, fails) in
        [(["2", "1.5"], true), (["2.2", "1.5"], false), (["2", "2"], false), (["3", "1"], false)]
    {
        let point = point.map(|value| crate::trusted::base::exact::parse(value).unwrap());
        assert_eq!(all_hold(&read.terms, &read.assumptions, &point), Some(fails), "{point:?}");
    }
}
