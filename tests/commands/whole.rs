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
    assert_eq!((&at["assumed"], &at["margin"]), (&json!(true), &json!([924.0, 924.0])));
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
