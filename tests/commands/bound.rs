//! `boxproof bound`.

use serde_json::{Value, json};

use crate::support::{Folder, assignments, items, json, number, run, text};

fn ends(claim: &Value) -> (f64, f64) {
    (number(&claim["lower"]), number(&claim["upper"]))
}

fn showing(body: &str) -> Folder {
    Folder::with("a.lemma", format!(r#"claim "a" {{ for x in [0, 1]  {body} }}"#))
}

#[test]
fn all_28_margins_are_enclosed() {
    let report = json("bound --timeout 600", 0);
    assert_eq!(items(&report["claims"]).len(), 28);
    for claim in items(&report["claims"]) {
        let (lower, upper) = ends(claim);
        assert!(0.0 < lower && lower <= upper && upper - lower <= 1e-3, "{claim}");
        let at = json(&format!("eval {}{}", text(&claim["id"]), assignments(&claim["at"])), 0);
        assert!(at["assumed"] == true && number(&at["margin"][1]) <= upper, "{claim}");
    }
    // The least margins that sampling finds, to six places.
    for (id, sampled) in [("34.2", 0.002024), ("35.5", 0.003673), ("30.2", 0.003827), ("31.1", 0.008179)] {
        let (lower, upper) = ends(items(&report["claims"]).iter().find(|claim| claim["id"] == id).unwrap());
        assert!(lower - 5e-7 <= sampled && sampled <= upper + 5e-7, "{id}: {lower}, {upper}");
    }
}

#[test]
fn a_negative_margin_is_enclosed_to_the_tolerance_in_json_and_text() {
    let folder = showing("show 3*x^2 > 2*x");
    let (lower, upper) = ends(&folder.json("bound a.lemma --tolerance 1e-7", 0)["claims"][0]);
    assert!(lower <= -1.0 / 3.0 && -1.0 / 3.0 <= upper && upper - lower <= 1e-7);
    let printed = folder.run("bound a.lemma --tolerance 1e-7").exits(0).out;
    let row: Vec<&str> = printed.lines().nth(1).unwrap().split_whitespace().collect();
    let [low, high] = [row[2], row[3]].map(|end| end.parse::<f64>().unwrap());
    assert!(low <= lower && upper <= high && high - low < 1.1e-7, "{printed}");
}

#[test]
fn a_comparison_of_constants_has_a_margin() {
    let report = json("bound side", 0);
    let (lower, upper) =
        ends(items(&report["claims"]).iter().find(|claim| claim["id"] == "5.large").unwrap());
    assert!(lower <= 0.00205 && (0.00205..0.002051).contains(&upper), "{lower}, {upper}");
}

#[test]
fn a_true_claim_is_not_called_undefined() {
    let folder = showing("assume sqrt(x - 0.5) >= 0  show x + 2 > 0");
    folder.run("verify a.lemma").exits(0);
    assert_eq!(folder.json("bound a.lemma", 3)["claims"][0]["status"], "unknown");
}

#[test]
fn a_limit_leaves_a_wider_enclosure() {
    let claim = &json("bound 34.2 --max-boxes 200", 3)["claims"][0];
    let (lower, upper) = ends(claim);
    assert!(lower < 0.002023 && 0.002023 < upper && upper - lower > 1e-3, "{claim}");
    assert_eq!(claim["status"], "unknown");
    run("bound 34.2 --max-boxes 200").exits(3).prints("the limit on boxes was reached");
}

#[test]
fn a_claim_with_no_single_inequality_refuses() {
    for body in ["show x < 2 or x > 3", "show 0 <= x <= 1", "show x = x"] {
        showing(body).run("bound 34.2 a.lemma").refuses("`a` has no margin");
    }
}

#[test]
fn vacuous_and_undefined_claims_have_no_least_margin() {
    let vacuous =
        showing("assume x > 2  show x < 0").run("bound a.lemma --format json").exits(0).says("vacuous");
    let claim = &vacuous.json()["claims"][0];
    assert_eq!(claim["status"], "vacuous");
    assert!(["lower", "upper", "at"].iter().all(|key| claim[key].is_null()));

    let undefined = showing("show sqrt(x - 1e-9) + 1 > 0");
    let claim = &undefined.json("bound a.lemma", 1)["claims"][0];
    assert_eq!((text(&claim["status"]), &claim["lower"]), ("undefined", &json!(null)));
    undefined.run("bound a.lemma").prints("undefined at x = ").prints("`sqrt(x - 1e-9)` at a.lemma:1:");
}
