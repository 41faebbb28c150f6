//! A family says what its members say, and nothing else.

use super::{read, statement};
use crate::trusted::{
    base::exact::{self, Exact},
    checker::tests::oracle::{self, Outcome},
    graph::{Statement, Tape},
};

/// Whether the assumptions hold and whether the claim does. The tape must agree with the terms.
fn truth(claim: &Statement, point: &[Exact]) -> [Outcome; 2] {
    let (tape, [assumed, holds]) = (Tape::new(claim), oracle::assumed_and_claim(claim, point));
    let nodes = oracle::on_tape(&tape, point);
    let all = tape
        .hypotheses
        .iter()
        .fold(Outcome::truth(true), |all, &node| oracle::and(&all, &nodes[node as usize]));
    let fails = oracle::and(&all, &oracle::neg(&nodes[tape.goal as usize]));
    assert_eq!(oracle::neg(&fails), holds, "{} at {point:?}", claim.place.text());
    [assumed, holds]
}

#[test]
fn a_family_is_its_members() {
    let halves = |range: std::ops::RangeInclusive<i32>| range.map(|n| Exact::from(n) / Exact::from(2));
    let mut seen = Vec::new();
    for rest in [
        "for x in [0, 2]  show x^n < k + 2",
        "for x in (k - 1, n]  show 1/(x - 1) + n >= k",
        "for x in [0, 3/(n - 2)]  assume x != k  have x < n  show not x > n - k",
        "for x in [-1, inf)  assume 0 < x < n  let s = sum(i = k to n, x^i)  show s > n or x = 1",
        "for x in [0, 2]  assume x = n/2  show x*k <= 2",
        "for x in [0, 2]  assume n != 3  show all(i = 1 to k, x < i) implies n > 2",
        "for x in [0, 2]  show n^2 - 4*n + 4 > k - 1",
    ] {
        let family = statement(&format!("claim \"c\" {{ for n = -1 to 4  for k = 1 to n  {rest} }}"));
        for (n, k) in halves(-3..=9).flat_map(|n| halves(1..=9).map(move |k| (n.clone(), k))) {
            let is_whole = n.denominator().is_one() && k.denominator().is_one();
            let member = (is_whole && Exact::ONE <= k && k <= n)
                .then(|| statement(&format!("claim \"c\" {{ let n = {n}  let k = {k}  {rest} }}")));
            for x in halves(0..=4) {
                let outside = [false, true].map(Outcome::truth);
                let expected =
                    member.as_ref().map_or(outside, |member| truth(member, std::slice::from_ref(&x)));
                let found = truth(&family, &[n.clone(), k.clone(), x.clone()]);
                assert_eq!(found, expected, "{rest} at {n}, {k}, {x}");
                seen.push(found[1].clone());
            }
        }
    }
    assert!(
        [Outcome::truth(true), Outcome::truth(false), Outcome::Undefined].iter().all(|it| seen.contains(it))
    );
}

#[test]
fn lets_steps_and_the_margin_follow_the_member() {
    let claim = statement(
        "claim \"c\" { for x in [0, 9]  for m, n = 1 to 3  let p = x^n  have p > m  show p + m > 2*n }",
    );
    assert_eq!(claim.variables.iter().map(|v| v.is_index).collect::<Vec<_>>(), [false, true, true]);
    let (greater, lesser) = claim.sides().unwrap();
    for (m, n) in [(1, 1), (3, 1), (2, 3)] {
        let values = oracle::on_terms(&claim, &[2, m, n].map(Exact::from));
        let found = [claim.lets[0].1.index(), greater.index(), lesser.index()].map(|at| values[at].clone());
        assert_eq!(found, [1 << n, (1 << n) + m, 2 * n].map(|value: i32| Outcome::Exactly(value.into())));
        assert_eq!(values[claim.haves[0].condition.index()], Outcome::truth(1 << n > m));
    }
}

#[test]
fn an_empty_family_is_about_no_point() {
    for clauses in ["for n = 3 to 2  for k = 0 to n", "for n = 1 to 2  for k = 5 to n"] {
        let claim = statement(&format!("claim \"c\" {{ {clauses}  for x in [0, k]  show 1 < 0 }}"));
        assert_eq!(claim.variables.len(), 3);
        assert_eq!(truth(&claim, &[2, 0, 0].map(Exact::from)), [false, true].map(Outcome::truth));
    }
}

#[test]
fn the_parts_of_a_show_are_those_of_the_member() {
    let text =
        "def low(a) = a < 4  claim \"c\" { for n = 1 to 9  show 0 < n <= 9 and all(i = 2 to n, low(i + n)) }";
    let (claim, parts) = read(text).unwrap()[0].parts(&[3.into()]).unwrap();
    let described = parts.iter().map(|part| {
        let left = exact::format(claim.terms.as_constant(part.sides.unwrap().0).unwrap());
        format!(
            "{} {:?} {left} {:?}",
            part.place.text(),
            part.indices.last().unwrap(),
            claim.terms.as_truth(part.condition)
        )
    });
    let expected = [
        "0 < n (\"n\", 3) 0 Some(true)",
        "n <= 9 (\"n\", 3) 3 Some(true)",
        "a < 4 (\"i\", 2) 5 Some(false)",
        "a < 4 (\"i\", 3) 6 Some(false)",
    ];
    assert_eq!(described.collect::<Vec<_>>(), expected);
}
