//! `diff` against difference quotients, which know no rule of calculus.

use dashu_base::Abs;
use fastrand::Rng;

use super::{statement, support::rounds};
use crate::trusted::{
    base::exact::{self, Exact},
    checker::tests::oracle::{self, Outcome},
    graph::{Statement, Term},
};

/// Its `let`s are the term and the derivative.
fn differentiated(term: &str) -> Statement {
    statement(&format!(
        "claim \"c\" {{ for x, y in [-9, 9]  let f = {term}  let d = diff(f, x)  show 0 < 1 }}"
    ))
}

fn at(claim: &Statement, x: &Exact, y: &Exact) -> [Outcome; 2] {
    let values = oracle::on_terms(claim, &[x.clone(), y.clone()]);
    [0, 1].map(|position| values[claim.lets[position].1.index()].clone())
}

/// Whether the derivative has a value. If so, the chords on both sides must agree with it.
fn has_true_derivative(claim: &Statement, x: &Exact, y: &Exact) -> bool {
    let context = || format!("{} at {x}, {y}", claim.place.text());
    let [value, derivative] = at(claim, x, y);
    let Some(derivative) = derivative.value() else { return false };
    assert_ne!(value, Outcome::Undefined, "{}", context());
    for step in ["1e-20", "-1e-20"].map(|step| exact::parse(step).unwrap()) {
        let [beside, _] = at(claim, &(x + &step), y);
        assert_ne!(beside, Outcome::Undefined, "{}", context());
        let Some((value, beside)) = value.value().zip(beside.value()) else { continue };
        let error = ((beside - value) / step - derivative).abs();
        let scale = Exact::ONE + derivative.clone().abs() + value.clone().abs();
        assert!(error * Exact::from(1_000_000) < scale, "{}", context());
    }
    true
}

const FUNCTIONS: &str = "abs sqrt root exp log log2 sin cos tan asin acos atan segment cbrt sinh cosh tanh asinh \
    acosh atanh floor ceil";
const POINTS: [&str; 7] = ["-2", "-1", "-1/2", "0", "1/2", "1", "2"];

#[test]
fn a_derivative_is_defined_exactly_where_it_should_be() {
    // One mark for each of the points, with y = 0.
    let smooth =
        "sin(x) cos(x) tan(x) exp(x) atan(x) sinh(x) cosh(x) tanh(x) asinh(x) segment(x) x^2 x^5 x^0 2^x";
    let cases = smooth.split(' ').map(|term| (term, "+++++++")).chain([
        ("abs(x)", "+++-+++"),
        ("x*abs(x)", "+++-+++"),
        ("sqrt(x)", "----+++"),
        ("sqrt(x)^2", "----+++"),
        ("root(x)", "+++-+++"),
        ("cbrt(x)", "+++-+++"),
        ("log(x)", "----+++"),
        ("0*log(x)", "----+++"),
        ("1/x", "+++-+++"),
        ("y/x", "+++-+++"),
        ("x^-2", "+++-+++"),
        ("x^1.5", "----+++"),
        ("x^(2/3)", "----+++"),
        ("x^0.3", "----+++"),
        ("x^x", "----+++"),
        ("y^x", "----+++"),
        ("asin(x)", "--+++--"),
        ("acos(x)", "--+++--"),
        ("atanh(x)", "--+++--"),
        ("acosh(x)", "------+"),
        ("erf(x)", "+++++++"),
        ("erfc(2*x)", "+++++++"),
        ("floor(x)", "--+-+--"),
        ("ceil(x/2)", "-++-++-"),
        ("min(x, 1)", "+++++-+"),
        ("max(x^2, 1)", "+-+++-+"),
        ("atan2(x, -1)", "+++-+++"),
        ("atan2(x, 1)", "+++++++"),
        ("atan2(y, x)", "+++-+++"),
        ("if x < 1 then x else 2*x", "+++++-+"),
        ("if x = 1 then 0 else x", "+++++-+"),
        ("if x > 0 then log(x) else x", "+++-+++"),
        ("if x > 0 and sqrt(x) < 1 then x else 0", "+++-+-+"),
        ("if not x > -1 or x >= 1 then x else 0", "+-+++-+"),
        ("if y = 0 then x else log(-1)", "+++++++"),
        ("if 1/y > 0 then x else 2*x", "-------"),
        ("x + abs(y) + sqrt(y) + floor(y) + max(y, 0)", "+++++++"),
        ("x + log(y)", "-------"),
        ("1/y", "-------"),
        ("diff(log(x), x)", "----+++"),
        ("diff(x*abs(x), x)", "+++-+++"),
        ("diff(segment(x), x)", "+-+++-+"),
        ("diff(x*y^2 + sin(x*y), y)", "+++++++"),
    ]);
    for (term, expected) in cases {
        let claim = differentiated(term);
        let is_defined = |x: &str| has_true_derivative(&claim, &exact::parse(x).unwrap(), &Exact::ZERO);
        let found: String = POINTS.map(|x| if is_defined(x) { '+' } else { '-' }).into_iter().collect();
        assert_eq!(found, expected, "{term}");
    }
}

fn random_term(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return rng.choice(["x", "x", "x", "y", "0", "1", "(x - 1)", "(x + y)", "(2*x)"]).unwrap().to_owned();
    }
    let call = format!("{}(#)", rng.choice(FUNCTIONS.split(' ').collect::<Vec<_>>()).unwrap());
    let patterns = [
        "# + #",
        "# - #",
        "# * #",
        "# / #",
        "-#",
        "#^2",
        "#^3",
        "#^0",
        "#^0.5",
        "#^(1/3)",
        "#^(x + 0*#)",
        "min(#, #)",
        "max(#, #)",
        "atan2(#, #)",
        "if # < # then # else #",
        "if # >= 0 or # = 1 then # else #",
        "if # <= 1 and not # > 0 then # else #",
        "diff(#, x)",
        "diff(#, y)",
    ];
    let pattern = if rng.u8(..3) == 0 { &call } else { rng.choice(patterns).unwrap() };
    let mut pieces = pattern.split('#');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| {
        let depth = rng.u32(depth.saturating_sub(2)..depth);
        format!("{text}({}){piece}", random_term(rng, depth))
    })
}

#[test]
fn random_derivatives_agree_with_their_chords_wherever_they_are_defined() {
    let mut defined = 0;
    for mut rng in rounds(400) {
        let claim = differentiated(&random_term(&mut rng, 3));
        for _ in 0..3 {
            let [x, y] = [(); 2].map(|()| exact::parse(rng.choice(POINTS).unwrap()).unwrap());
            defined += usize::from(has_true_derivative(&claim, &x, &y));
        }
    }
    assert!(defined > 0);
}

#[test]
fn repeated_derivatives_stay_small() {
    for (term, most, has_guard) in [
        ("x^9 + 3*x^2", 4, false),
        ("sin(x) + exp(2*x)", 12, false),
        ("sin(x)/x", 80, false),
        ("log(1 + exp(x))", 150, false),
        ("sqrt(1 + x) + x^1.5 + cbrt(x)", 30, false),
        ("x*log(x)", 20, true),
        ("x^y + abs(x)*log(x)", 2_500, true),
    ] {
        let claim = differentiated(&format!("{}{term}{}", "diff(".repeat(7), ", x)".repeat(7)));
        let below = claim.terms.below(claim.lets[1].1);
        assert!(below.len() <= most, "{term} takes {}", below.len());
        let is_guarded = below.iter().any(|value| matches!(claim.terms.list()[value.index()], Term::If(..)));
        assert_eq!(is_guarded, has_guard, "{term}");
    }
}
