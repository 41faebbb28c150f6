//! `verify --part`, and `check` on a folder of parts.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, items, number, text};

/// The natural method takes some thousands of leaves, of which few are in the top of the tree.
pub const COSTLY: &str = r#"claim "a" { for x in [0, 1]  show x*(1 - x) + x^2 - x + 0.0003 > 0 }"#;
const NATURAL: &str = "a.lemma --method natural";

fn part(folder: &Folder, targets: &str, index: usize, count: usize) -> Value {
    fs::create_dir_all(folder.path("parts")).unwrap();
    let line = format!("verify {targets} --part {index}/{count} --certificate parts/{index}-{count}.json");
    folder.json(&format!("{line} --threads {}", 1 + index % 2), 0)
}

fn parts(folder: &Folder, targets: &str, count: usize) -> Vec<Value> {
    (1..=count).map(|index| part(folder, targets, index, count)).collect()
}

#[test]
fn parts_share_one_claim_evenly_and_none_calls_it_proved() {
    let folder = Folder::with("a.lemma", COSTLY);
    let reports = parts(&folder, NATURAL, 4);
    let joined = folder.json("check parts a.lemma --deny-warnings", 0);
    let all = number(&joined["leaves"]);
    assert_eq!(all, number(&folder.json(&format!("verify {NATURAL}"), 0)["leaves"]));
    for report in &reports {
        assert_eq!((text(&report["verdict"]), &report["part"]["done"]), ("unknown", &Value::Bool(true)));
        assert!(number(&report["claims"][0]["coverage"]) < 0.5 && number(&report["leaves"]) < 0.3 * all);
    }
    assert_eq!(reports.iter().map(|report| number(&report["leaves"])).sum::<f64>(), all);
    let run =
        folder.run(&format!("verify {NATURAL} --part 1/4 --certificate one.json --junit j.xml")).exits(0);
    run.prints("a unknown (share done)").prints("part 1/4 is done");
    assert!(folder.read("j.xml").contains(r#"errors="0" skipped="1""#));
    assert!(folder.read("one.json") == folder.read("parts/1-4.json"));
}

#[test]
fn a_part_that_is_missing_or_wrong_is_named() {
    let folder = Folder::with("a.lemma", COSTLY);
    parts(&folder, NATURAL, 3);
    let good = folder.read("parts/2-3.json");
    let edited = |edit: &dyn Fn(&str) -> String| {
        let mut file: Value = serde_json::from_str(&good).unwrap();
        file["claims"][0]["proof"] = edit(text(&file["claims"][0]["proof"])).into();
        file.to_string()
    };
    let made_by = |claim: &str, flags: &str, count: usize| {
        let other = Folder::with("a.lemma", claim);
        part(&other, flags, 2, count);
        other.read(&format!("parts/2-{count}.json"))
    };
    for (content, cause) in [
        (String::new(), "a part is missing"),
        (made_by(COSTLY, NATURAL, 2), "a run in 2 do not fit"),
        (made_by(&COSTLY.replace("+ 0.0003", "+ 0.0004"), NATURAL, 3), "another version of this claim"),
        (edited(&|proof| proof[..proof.len() / 2].to_owned()), "cut short"),
        (edited(&|proof| proof.replacen("x0:0.5", "x0:0.25", 1)), "two parts differ"),
        (edited(&|proof| proof.replacen(" 0", " z", 1)), "a part fails at step"),
    ] {
        folder.write("parts/2-3.json", content);
        folder.run("check parts a.lemma").exits(1).prints(cause).prints("`--part 2/3`");
    }
    folder.write("parts/2-3.json", edited(&|_| "?".to_owned()));
    folder.run("check parts a.lemma").exits(1).prints("hole is not filled; run all 3 parts again");
    folder.write("parts/2-3.json", &good[..good.len() / 2]);
    folder.run("check parts a.lemma").refuses("2-3.json is cut short").says("--part 2/3");
    folder.run("check parts/1-3.json a.lemma").exits(1).prints("`--part 2/3`, `--part 3/3`");
    folder.write("parts/2-3.json", good);
    part(&folder, NATURAL, 1, 2);
    folder.run("check parts a.lemma").exits(0);
}

#[test]
fn parts_of_a_true_claim_do_not_prove_a_false_one_under_its_digest() {
    let folder = Folder::with("a.lemma", COSTLY);
    folder.write("b.lemma", COSTLY.replace("+ 0.0003", "+ 0"));
    parts(&folder, NATURAL, 2);
    let [old, new] =
        ["a", "b"].map(|name| folder.json(&format!("list {name}.lemma"), 0)["claims"][0]["digest"].take());
    for name in ["parts/1-2.json", "parts/2-2.json"] {
        folder.write(name, folder.read(name).replace(text(&old), text(&new)));
    }
    folder.run("check parts b.lemma").exits(1).prints("does not close its box");
}

#[test]
fn a_part_that_fails_or_is_cut_short_writes_nothing() {
    let folder = Folder::with("a.lemma", COSTLY);
    let cut_short = folder.run(&format!("verify {NATURAL} --part 1/2 --certificate c.json --max-boxes 50"));
    cut_short.exits(3).prints("part 1/2 is not done");
    folder.run("verify erratum.b6 --part 2/2 --certificate c.json").exits(1).prints("refuted");
    assert!(!folder.path("c.json").exists());
    for flags in ["0/2", "3/2", "2", "1/0", "a/b", "1/100001"] {
        folder.run(&format!("verify --certificate c.json --part {flags}")).refuses("expected K/N");
    }
    folder.run("verify --part 1/2").refuses("--certificate");
}

#[test]
fn the_paper_families_steps_and_tight_claims_come_in_parts() {
    let folder = Folder::with(
        "a.lemma",
        r#"claim "family" { for n = 1 to 7  for x in [0, 1]  show x^n - x < 0.1 }
        claim "steps" { for x, y in [0, 1]  have x*y <= 1  show x^2 - x*y + y^2 - x > -0.3334 }
        claim "tight" { for x in [0, 3]  show sin(x) <= x }"#,
    );
    for (targets, count) in [("a.lemma", 3), ("a.lemma", 1), ("16 17 34 side", 2)] {
        let reports = parts(&folder, targets, count);
        folder.run(&format!("check parts {targets} --deny-warnings")).exits(0);
        let is_shared =
            |report: &Value| items(&report["claims"]).iter().any(|claim| claim["verdict"] == "unknown");
        assert_eq!(reports.iter().all(is_shared), count > 1, "{targets}");
        fs::remove_dir_all(folder.path("parts")).unwrap();
    }
}
