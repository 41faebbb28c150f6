//! `boxproof eval`.

use boxproof::Claim;
use fastrand::Rng;
use serde_json::{Value, json};

use crate::{
    support::{FULL_PROOF, Folder, items, json, number, run, text},
    transcription::evaluate,
};

const SAMPLE: &str = r#"claim "a" {
  for x in [0, 1]  for y in [0, x]
  let half = x/2  let wide = y > half  let r = sqrt(y - 1/2)
  assume x > 1/4  assume y < 0.9
  show half + 1 > y
}"#;

/// Nine digits, which both sides read as the same number up to a rounding.
fn shortened(x: f64) -> f64 {
    (x * 1e9).round() / 1e9
}

fn nudged(point: &[f64], random: &mut Rng) -> Vec<f64> {
    let (mut point, size) = (point.to_vec(), 0.5f64.powi(random.i32(1..14)));
    let variable = random.usize(..point.len());
    point[variable] = shortened(point[variable] + size * (random.f64() - 0.5));
    point
}

/// Some regions are too thin to hit at random. So a walk starts at the example, and stays inside.
fn points(claim: &Claim, example: &Value, random: &mut Rng) -> Vec<Vec<f64>> {
    let read = |value: &str| match value.split_once('/') {
        Some((above, below)) => above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap(),
        None => value.parse().unwrap(),
    };
    let mut walker: Vec<f64> = claim.variables().map(|name| read(text(&example[name]))).collect();
    let mut points = Vec::new();
    for _ in 0..100 {
        for _ in 0..500 {
            walker =
                Some(nudged(&walker, random)).filter(|next| evaluate(claim.id(), next).0).unwrap_or(walker);
        }
        let mut anywhere: Vec<f64> = walker.iter().map(|_| shortened(1.3 * random.f64())).collect();
        points.extend([walker.clone(), nudged(&walker, random), anywhere.clone()]);
        anywhere.sort_by(|a, b| b.total_cmp(a));
        points.push(anywhere);
    }
    points
}

fn is_near([low, high]: [f64; 2], expected: f64) -> bool {
    low <= high && (low - expected).abs() < 1e-9 && (high - expected).abs() < 1e-9
}

#[test]
fn eval_agrees_with_a_transcription_of_the_paper() {
    let mut random = Rng::with_seed(1);
    for report in items(&FULL_PROOF.report["claims"]) {
        let id = text(&report["id"]);
        let claim = &boxproof::load(&[id]).unwrap()[0];
        let mut outside_and_inside = [0, 0];
        for point in points(claim, &report["example"], &mut random) {
            let (assumed, margin) = evaluate(id, &point);
            let values: Vec<String> = point.iter().map(f64::to_string).collect();
            let named: Vec<(&str, &str)> = claim.variables().zip(values.iter().map(String::as_str)).collect();
            let found = claim.eval(&named).unwrap();
            let context = format!("{id} at {named:?}: {found:?} against {assumed}, {margin}");
            assert_eq!((found.assumed, found.shown), (Some(assumed), Some(margin > 0.0)), "{context}");
            assert!(is_near(found.margin.unwrap(), margin), "{context}");

            // The first few of each kind also go through the command.
            outside_and_inside[usize::from(assumed)] += 1;
            if outside_and_inside[usize::from(assumed)] <= 2 {
                let words: String = named.iter().map(|(name, value)| format!(" {name}={value}")).collect();
                let printed = json(&format!("eval {id}{words}"), 0);
                assert_eq!(printed["assumed"], assumed, "{context}");
                assert!(is_near([0, 1].map(|end| number(&printed["margin"][end])), margin), "{context}");
            }
        }
        assert!(outside_and_inside.iter().all(|&count| count >= 10), "{id}: {outside_and_inside:?}");
    }
}

#[test]
fn json_has_each_let_and_null_for_what_is_undefined() {
    let expected = json!({
        "schema": 1, "version": env!("CARGO_PKG_VERSION"), "id": "a", "assumed": true, "shown": true,
        "margin": [1.125, 1.125], "values": {"half": [0.25, 0.25], "r": null},
        "conditions": {"wide": false}, "unmet": [],
    });
    assert_eq!(Folder::with("a.lemma", SAMPLE).json("eval a.lemma y=1/8 x=0.5", 0), expected);
}

#[test]
fn text_says_which_range_or_assumption_fails() {
    let folder = Folder::with("a.lemma", SAMPLE);
    for (point, said) in [
        ("x=0.5 y=0.75", "assumed false y is above its range shown true"),
        ("x=1 y=-1", "assumed false y is below its range shown true"),
        ("x=1 y=0.9", "assumed false assumption 2 of 2 is false shown true"),
        ("x = 1, y = 0.75", "let half 0.5 let wide true let r 0.5 assumed true shown true margin 0.75"),
        ("x=1 y=0", "let r undefined"),
    ] {
        folder.run(&format!("eval a.lemma {point}")).exits(0).prints(said);
    }
    run("eval erratum.b6 h=0.5 w=1.5").exits(0).prints("The claim is false at this point.");
}

#[test]
fn a_bad_point_refuses() {
    for (point, cause) in [
        ("s1=0.8", "needs a value for `h1`"),
        ("s1=0.8 h=0.7", "no variable `h`"),
        ("s1=0.8 h1=0.7 s1=0.8", "`s1` is given twice"),
        ("s1=0.8 h1=0,7", "`0,7` is not a number"),
        ("s1=0.8 h1=1/0", "divides by zero"),
        ("s1=0.8 h1=1e999999999", "digits"),
        ("0.8 0.7", "NAME=VALUE"),
    ] {
        run(&format!("eval 31.1 {point}")).refuses(cause);
    }
}

#[test]
fn enclosures_are_outward_as_decimals_and_never_infinite() {
    let folder = Folder::with("a.lemma", r#"claim "a" { for x in [0, 1]  let huge = 1e400*x  show x > 0 }"#);
    // This float's shortest digits are 0.1, which is less than it.
    let run = folder.run("eval a.lemma x=3602879701896397/36028797018963968 --format json");
    let at = run.prints(r#""margin": [ 0.1, 0.10000000000000001 ]"#).json();
    assert_eq!(at["values"], json!({"huge": null}));
    folder.run("eval a.lemma x=1").prints("let huge [1.79769313486e308, inf)");
}

#[test]
fn a_tie_between_irrationals_is_too_close_to_call() {
    let folder = Folder::with("a.lemma", r#"claim "a" { for x in [0, 9]  show exp(log(x)) >= x }"#);
    assert!(folder.json("eval a.lemma x=2", 0)["shown"].is_null());
    folder.run("eval a.lemma x=2").prints("shown too close to call");
}
