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

fn bounding(body: &str, flags: &str, exit: i32) -> Value {
    let folder = Folder::with("a.lemma", format!(r#"claim "a" {{ {body} }}"#));
    folder.json(&format!("bound a.lemma {flags}"), exit)["claims"][0].take()
}

#[test]
fn a_relative_tolerance_gives_the_digits_of_a_tiny_error() {
    // The first error is greatest at the end of the range, and the second at x = 1/√3.
    for (body, error) in [
        (
            "for x in [0, 0.01] show abs(exp(x) - 1 - x - x^2/2 - x^3/6 - x^4/24 - x^5/120 - x^6/720) <= 0",
            1.98661e-18,
        ),
        ("for x in [0, 1] show sin(x)^2 + cos(x)^2 + 1e-18*(x - x^3) <= 1", 3.84900e-19),
    ] {
        let (lower, upper) = ends(&bounding(body, "--relative", 0));
        assert!(-lower > error * 0.99999 && -upper < error * 1.00001, "{lower}, {upper}");
        assert!(upper - lower <= 1e-3 * -upper, "{lower}, {upper}");
    }
    let folder = showing("show 1e-20*(x + 1/3) > 0");
    folder.run("bound a.lemma --relative").exits(0).prints("3.3333").prints("enclosed to a relative 1e-3");
    assert_eq!(folder.json("bound a.lemma --relative", 0)["relative"], true);
    assert_eq!(ends(&bounding("for x in [0, 1] show x >= 0", "--relative", 0)), (0.0, 0.0));
}

#[test]
fn a_tolerance_out_of_reach_gives_a_warning_and_the_best_enclosure() {
    let outcome = showing("show 3*x^2 > 2*x").run("bound a.lemma --tolerance 1e-30 --format json");
    let (lower, upper) = ends(&outcome.exits(3).says("out of reach").says("16 digits").json()["claims"][0]);
    assert!(lower <= -1.0 / 3.0 && -1.0 / 3.0 <= upper && upper - lower < 1e-15, "{lower}, {upper}");

    let endless = bounding("for x in [0, inf) show 1 > x", "", 3);
    assert!(endless["lower"].is_null() && text(&endless["reason"]).contains("keeps falling"), "{endless}");
}

#[test]
fn open_and_unbounded_ranges_and_families_have_least_margins() {
    for (body, least) in [
        ("for x in (0, 1] show x + 2 > 0", 2.0),
        ("for x in (0, inf) show x + 9/x > 0", 6.0),
        ("for x in [1, inf) show 1/x > 1", -1.0),
        ("for x in (-inf, inf) show (x - 1000)^2 > -3", 3.0),
        ("for n = 1 to 9 for x in [0, 1] show x^n + (n - 4.3)^2 > 0", 0.09),
    ] {
        let (lower, upper) = ends(&bounding(body, "", 0));
        assert!(
            lower <= least && least <= upper + 1e-15 && upper - lower <= 1e-3,
            "{body}: {lower}, {upper}"
        );
    }
}

#[test]
fn a_margin_on_an_equation_or_of_a_long_sum_is_enclosed() {
    let on_a_sphere = "for a, b, c, d in [1, 5]  assume a*b*c*d >= 25 and a^2 + b^2 + c^2 + d^2 = 40
        show a*d*(a + b + c) + c >= 0";
    let wells = "for a, b, c, d, f in [-5, 5]
        show a^4 + b^4 + c^4 + d^4 + f^4 + 5*(a + b + c + d + f) >= 16*(a^2 + b^2 + c^2 + d^2 + f^2)";
    for (body, least) in [(on_a_sphere, 17.014017), (wells, -391.661657)] {
        let (lower, upper) = ends(&bounding(body, "--timeout 600", 0));
        assert!(lower < least + 1e-6 && least - 1e-6 < upper, "{body}: {lower}, {upper}");
    }
}

#[test]
fn a_limit_leaves_what_one_evaluation_gives_and_names_the_obstacle() {
    let body = "for x, y, z in [0, 9]  show sin(x*y) + cos(y*z + x) + sin(x*z - y)/(1 + x) > 0";
    let claim = bounding(body, "--max-boxes 20", 3);
    assert!(number(&claim["lower"]) > -3.000001, "{claim}");
    assert_eq!(claim["obstacle"]["kind"], "cost", "{claim}");
}
