//! Large families and long sums, through each command.

use serde_json::json;

use crate::support::{Folder, number};

const FAMILIES: &str = r#"claim "powers" { for n = 1 to inf  assume n != 3  show 2^n >= n^2 }
claim "squares" { for n = -inf to inf  show n^2 >= n }
claim "thirds" { for n = 1 to 5000  show (3*n - 100)^2 > 0 }"#;

#[test]
fn a_large_family_leaves_a_certificate_and_an_explanation() {
    let folder = Folder::with("a.lemma", FAMILIES);
    let run = folder.run("verify a.lemma --claim squares --certificate c.json --explain --timeout 600");
    run.exits(0).prints("where n >= 1");
    assert!(folder.read("c.json").starts_with(r#"{"format": 3,"#));
    folder.run("check c.json a.lemma --claim squares").exits(0);
    folder.write("a.lemma", FAMILIES.replace("for n = -inf to inf", "for n in (-inf, inf)"));
    folder.run("check c.json a.lemma --claim squares").exits(1);
}

#[test]
fn a_large_family_is_evaluated_bounded_and_shown() {
    let folder = Folder::with("a.lemma", FAMILIES);
    let at = folder.json("eval a.lemma --claim powers n=10", 0);
    assert_eq!((&at["assumed"], &at["margin"]), (&json!(true), &json!([924, 924])));
    folder.run("eval a.lemma --claim powers n=2.5").exits(0).prints("n is not a whole number");
    folder.run("eval a.lemma --claim powers n=3").exits(0).prints("assumption 1 of 1 is false");
    let bound = &folder.json("bound a.lemma --claim thirds --timeout 600", 0)["claims"][0];
    assert!(0.998 < number(&bound["lower"]) && number(&bound["upper"]) < 1.001, "{bound}");
    assert_eq!(bound["at"], json!({"n": "33"}));
    folder.run("show a.lemma").exits(0).prints("for n = -inf to inf");
}

#[test]
fn a_large_index_is_refused_where_a_constant_or_a_real_is_needed() {
    for (clauses, cause) in [
        ("for n = 1 to inf  show sum(k = 1 to n, 1/k) > 0", "limit of 2,000 members"),
        ("for n = 1 to inf  show diff(n^2, n) > 0", "no derivative by an index"),
        ("for n = inf to 1  show n > 0", "from `-inf` and to `inf`"),
        ("for n = 1 to pi  show n > 0", "must be a constant integer"),
        ("for x in [0, 1]  for n = 1 to floor(x)  show n > 0", "must be a constant integer"),
    ] {
        Folder::with("a.lemma", format!("claim \"a\" {{ {clauses} }}")).run("verify a.lemma").refuses(cause);
    }
}

const SUMS: &str = r#"def zeta(s) = sum(k = 1 to 100001, 1/k^s)
claim "wave" { for x in [0, inf)  let z = zeta(2)  let slope = diff(z*x^2, x)  show z*x >= sin(x) }
claim "room" { for x in [0, 1]  show zeta(2) > x }"#;

#[test]
fn a_long_sum_reaches_each_command() {
    let folder = Folder::with("a.lemma", SUMS);
    let run = folder.run("verify a.lemma --claim wave --certificate c.json --explain --timeout 600");
    run.exits(0).prints("sum(k = 1 to 100001, 1/k^2)");
    assert!(folder.read("c.json").starts_with(r#"{"format": 3,"#));
    folder.run("check c.json a.lemma --claim wave").exits(0);
    let zeta = std::f64::consts::PI.powi(2) / 6.0 - 1.0 / 100001.5;
    let slope = &folder.json("eval a.lemma --claim wave x=1", 0)["values"]["slope"];
    assert!([0, 1].iter().all(|&end| (number(&slope[end]) - 2.0 * zeta).abs() < 1e-13), "{slope}");
    let bound = &folder.json("bound a.lemma --claim room --timeout 600", 0)["claims"][0];
    assert!(
        number(&bound["lower"]) < zeta - 0.999999 && zeta - 1.000001 < number(&bound["upper"]),
        "{bound}"
    );
    folder.run("show a.lemma").exits(0).prints("sum(k = 1 to 100001");
    folder.run("export a.lemma --claim room").refuses("uses `sum`");
}

#[test]
fn a_sum_past_a_limit_is_refused_by_its_name() {
    for (show, cause) in [
        ("sum(k = 0 to 10^7, k) > 0", "limit of 10,000,000 terms"),
        ("sum(k = 1 to 10^6, x/k) > 0", "limit of 100,000 terms"),
        ("sum(k = 1 to 10^7, sum(j = 1 to 99, sin(j*k))) > 0", "limit of 1,000,000,000 operations"),
        ("sum(k = 1 to 10^6, sum(j = 1 to k, j)) > 0", "must be a constant integer"),
        ("sum(k = 1 to 20/log(2), k) > 0", "must be a constant integer"),
        ("sum(k = 1 to floor(log(0)), k) > 0", "must be a constant integer"),
    ] {
        let claim = format!("claim \"a\" {{ for x in [0, 1]  show {show} }}");
        Folder::with("a.lemma", claim).run("verify a.lemma").refuses(cause);
    }
}

#[test]
fn a_long_sum_obeys_the_time_limit() {
    let claim = r#"claim "a" { show sum(k = 1 to 10^7, sum(j = 1 to 20, sin(j*k))) < 1e9 }"#;
    Folder::with("a.lemma", claim).run("verify a.lemma --timeout 0.01").exits(3);
}
