//! The algebra of signs, in every case.

use inari::Interval;

use super::{
    oracle::{self, Outcome},
    samples::EACH_SIGN,
};
use crate::trusted::{
    checker::{
        Fact,
        fact::{and_truth, min_signs, or_truth, product_signs, sum_signs, test_truth},
    },
    graph::{Op, Signs, Switch},
};

fn all_sets() -> impl Iterator<Item = Signs> {
    (0..16).map(|bits| (0..4).fold(Signs::NONE, |set, i| set | EACH_SIGN[i].when(bits >> i & 1 == 1)))
}

/// Each value with each set of signs that it has one of.
fn members(values: &[i8], with_undefined: bool) -> Vec<(Outcome, Signs)> {
    let values = values.iter().map(|&value| Outcome::Exactly(value.into()));
    let values = values.chain(with_undefined.then_some(Outcome::Undefined));
    let pairs = values.flat_map(|value| all_sets().map(move |set| (value.clone(), set)));
    pairs.filter(|(value, set)| has_one_of(value, *set)).collect()
}

fn has_one_of(value: &Outcome, set: Signs) -> bool {
    set.meets(value.sign().expect("a small number"))
}

#[test]
fn each_rule_keeps_the_true_sign() {
    let (numbers, truths) = (members(&[-2, -1, 0, 1, 2], false), members(&[-1, 1], true));
    for (rule, op, members) in [
        (sum_signs as fn(Signs, Signs) -> Signs, Op::Add(0, 1), &numbers),
        (product_signs, Op::Mul(0, 1), &numbers),
        (min_signs, Op::Min(0, 1, Switch::default()), &numbers),
        (and_truth, Op::And(0, 1), &truths),
        (or_truth, Op::Or(0, 1), &truths),
    ] {
        for (a, b) in members.iter().flat_map(|a| members.iter().map(move |b| (a, b))) {
            let value = oracle::result(op, |node| [&a.0, &b.0][node as usize]);
            assert!(has_one_of(&value, rule(a.1, b.1)), "{op:?} of {a:?} and {b:?}");
        }
    }
}

#[test]
fn tests_and_mirrors_keep_the_true_sign() {
    for (value, set) in members(&[-1, 0, 1], true) {
        assert!(has_one_of(&oracle::neg(&value), set.mirrored()));
        for wanted in all_sets().filter(|wanted| wanted.is_within(Signs::DEFINED)) {
            assert!(has_one_of(&oracle::test(&value, wanted), test_truth(set, wanted)), "{set:?} {wanted:?}");
        }
    }
}

#[test]
fn a_range_and_signs_cut_only_what_the_other_excludes() {
    let ends = [f64::NEG_INFINITY, -1.0, -5e-324, -0.0, 0.0, 5e-324, 1.0, f64::INFINITY];
    let ranges = ends.into_iter().flat_map(|low| ends.map(|high| Interval::try_from((low, high))));
    for range in ranges.map(|range| range.unwrap_or(Interval::EMPTY)) {
        for (value, set) in members(&[-1, 0, 1], true) {
            assert_eq!(
                value.fits(Fact::new(range, set)),
                value.may_be_in(range),
                "{value:?} {range:?} {set:?}"
            );
        }
    }
}
