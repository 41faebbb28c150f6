//! `boxproof show` and `export` write files that `verify` reads.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, Run, items, json, project, run, text};

fn digests(listing: &Value) -> Vec<[&str; 2]> {
    items(&listing["claims"]).iter().map(|claim| [text(&claim["id"]), text(&claim["digest"])]).collect()
}

#[test]
fn a_shown_claim_reads_back_as_the_same_claim() {
    let listing = json("list", 0);
    for [id, digest] in digests(&listing) {
        let shown = run(&format!("show {id}")).exits(0).out;
        assert!(!shown.contains("use \""), "{shown}");
        assert_eq!(digests(&Folder::with("a.lemma", shown).json("list a.lemma", 0)), [[id, digest]]);
    }
    let folder = Folder::with("all.lemma", run("show all theorem errata").out);
    assert_eq!(digests(&folder.json("list all.lemma", 0)), digests(&listing));
}

#[test]
fn show_prints_only_the_definitions_in_use() {
    let shown = run("show 31.5").prints("def sigma(s)").out;
    assert!(!shown.contains("def B1"));
    Folder::with("a.lemma", shown).run("verify a.lemma").exits(0);
}

#[test]
fn show_prints_smtlib_as_it_is() {
    let problem = "; a comment\n(assert false)\n";
    let folder = Folder::with("a.smt2", problem);
    assert_eq!(folder.run("show a.smt2").exits(0).out, problem);
    folder.run("show a.smt2 31.1").refuses("SMT-LIB");
}

#[test]
fn show_marks_hidden_characters_in_a_pipe_and_keeps_the_meaning() {
    let hidden = ['\u{2028}', '\u{85}', '\u{2029}', '\u{202e}', '\u{1b}', '\u{200b}', '\u{c}'];
    let lemma = "claim \"a#\" {\n  for x in [0, 1] # note\u{2028}assume x > 0.5 #\u{85}assume x < 0.9\n  \
        show\u{200b} x\u{2029}>\u{c} 0 # \u{202e}\u{1b}[2J\n}";
    let problem = "(declare-const |x;| Real) ; \u{1b}\u{2028}(assert false)\n(assert (< 0 |x;| 1))";
    for (name, file) in [("a.lemma", lemma), ("a.smt2", problem)] {
        let folder = Folder::with(name, file);
        let shown = folder.run(&format!("show {name}")).exits(0).out;
        for c in hidden.into_iter().filter(|&c| file.contains(c)) {
            assert!(!shown.contains(c) && shown.contains(&c.escape_default().to_string()), "{shown}");
        }
        let [before, after] = [folder, Folder::with(name, shown)].map(|f| f.json(&format!("list {name}"), 0));
        assert_eq!(digests(&before), digests(&after));
    }
}

#[test]
fn an_exported_claim_of_the_paper_keeps_its_verdict() {
    let folder = Folder::new();
    for [id, _] in digests(&json("list draft revised side errata", 0)) {
        folder.write(&format!("exported/{id}.smt2"), run(&format!("export {id}")).exits(0).out);
    }
    let report = folder.json("verify exported --timeout 600 --max-boxes 20000", 1);
    assert_eq!(items(&report["claims"]).len(), 36);
    for claim in items(&report["claims"]) {
        let expected = if text(&claim["id"]).starts_with("erratum") { "sat" } else { "unsat" };
        assert_eq!(claim["smt"], expected, "{claim}");
    }
}

#[test]
fn an_exported_case_keeps_its_verdict() {
    let folder = Folder::with("core.lemma", fs::read(project("tests/cases/core.lemma")).unwrap());
    for claim in items(&folder.json("verify core.lemma --max-boxes 5000", 1)["claims"]) {
        let export = folder.command("export core.lemma --claim").arg(text(&claim["id"])).output().unwrap();
        folder.write("a.smt2", Run::of(export).exits(0).out);
        let again = folder.run("verify a.smt2 --max-boxes 5000 --format json").json();
        assert_eq!(again["verdict"], claim["verdict"], "{claim}");
    }
}
