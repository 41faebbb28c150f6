//! Solving an assumed equation changes the claim's truth value at no point.

use fastrand::Rng;

use super::{
    claims::FalseClaim,
    formula::Named,
    operations::{Kind, Operation, operations},
    oracle::{self, Outcome},
    samples::pick,
};
use crate::trusted::{
    base::exact::Exact,
    language::tests::{statement, support::rounds},
};

/// Those from the fifth on only look like equations.
const SPELLINGS: [&str; 11] = [
    "a = b",
    "b = a",
    "a <= b and a >= b",
    "not a > b and not a < b",
    "not a = b",
    "a <= b and b >= a",
    "a <= b and not a < b or x0 > 0",
    "a <= b and not b < a",
    "a >= b and not b > a",
    "a >= b and not a <= b",
    "a < b or a = b",
];

/// Mostly linear, and else with any function of the table.
fn side(rng: &mut Rng, variables: usize, functions: &[String]) -> String {
    let mut text = format!("x{}", rng.usize(..variables));
    for _ in 0..rng.usize(..4) {
        let linear = ["-#", "# + ?", "? + #", "# - ?", "? - #", "? * #", "# / 3", "0 * #", "? / #"];
        let pattern = if rng.u8(..6) == 0 { pick(rng, functions) } else { pick(rng, &linear).to_owned() };
        let other =
            if rng.bool() { format!("x{}", rng.usize(..variables)) } else { rng.i8(1..4).to_string() };
        text = format!("({})", pattern.replace('#', &text).replace('?', &other));
    }
    text
}

#[test]
fn a_solved_claim_has_the_same_truth_values() {
    let is_function = |o: &Operation| o.result == Kind::Number && o.arguments == [Kind::Number];
    let functions: Vec<String> = operations().into_iter().filter(is_function).map(|o| o.text).collect();
    let mut solved_claims = 0;
    for mut rng in rounds(400) {
        let FalseClaim { mut text, point, .. } = FalseClaim::random(&mut rng);
        for _ in 0..rng.usize(1..3) {
            let [a, b] = [(); 2].map(|()| side(&mut rng, point.len(), &functions));
            // A constant makes the sides equal at the point.
            let probe = statement(&text.replace("show ", &format!("let gap = {a} - {b} show ")));
            let gap = probe.lets.last().expect("the gap").1.index();
            let b = match &oracle::on_terms(&probe, &point)[gap] {
                Outcome::Exactly(gap) => format!("({b} + {})", Named::constant(gap).text),
                _ => b,
            };
            let spelling = SPELLINGS[if rng.bool() { rng.usize(..4) } else { rng.usize(..SPELLINGS.len()) }];
            let word = |word| match word {
                "a" => &*a,
                "b" => &*b,
                _ => word,
            };
            let assumption = spelling.split(' ').map(word).collect::<Vec<_>>().join(" ");
            text = text.replace("show ", &format!("assume {assumption}\nshow "));
        }
        let written = statement(&text);
        let Some(solved) = written.with_equations_solved() else { continue };
        solved_claims += 1;
        let mut moved = point.clone();
        for _ in 0..4 {
            let [before, after] = [&written, &solved].map(|claim| oracle::assumed_and_claim(claim, &moved));
            assert!(before.iter().zip(&after).all(|(a, b)| a.may_equal(b)), "{moved:?} of {text}");
            let variable = rng.usize(..point.len());
            moved.clone_from(&point);
            moved[variable] += Exact::from(rng.i8(-3..4)) / Exact::from(7);
        }
    }
    assert!(solved_claims > 0);
}
