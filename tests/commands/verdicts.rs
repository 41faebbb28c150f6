//! The verdicts on users' files, and the evidence that comes with them.

use std::fs;

use serde_json::json;

use crate::support::{Folder, Run, assignments, ids, number, project, text, utf16};

/// Each id starts with the verdict that its claim must get.
fn cases_get_their_verdicts(file: &str) {
    let source = fs::read_to_string(project("tests/cases").join(file)).unwrap();
    let folder = Folder::with(file, &source);
    let listing = folder.json(&format!("list {file}"), 0);
    assert_eq!(ids(&listing["claims"]).len(), source.matches("\nclaim ").count());
    for id in ids(&listing["claims"]) {
        let json = |line: String| {
            Run::of(folder.command(&line).args(["--format", "json", "--claim", id]).output().unwrap()).json()
        };
        let (allowed, boxes) = match id.split_once(':').unwrap().0 {
            "true" => (["proved", "unknown"], 20_000),
            "false" => (["refuted", "unknown"], 20_000),
            exactly => ([exactly; 2], 500_000),
        };
        let claim = &json(format!("verify {file} --timeout 600 --max-boxes {boxes}"))["claims"][0];
        let verdict = text(&claim["verdict"]);
        assert!(allowed.contains(&verdict), "{claim}");
        assert_eq!(number(&claim["coverage"]) == 1.0, verdict == "proved", "{claim}");
        assert_eq!(claim["witness"].is_object(), ["refuted", "undefined"].contains(&verdict), "{claim}");
        // `eval` takes no enclosures.
        if verdict == "refuted"
            && claim["witness"].as_object().unwrap().values().all(|value| value.is_string())
        {
            let at = json(format!("eval {file}{}", assignments(&claim["witness"])));
            assert_eq!((&at["assumed"], &at["shown"]), (&json!(true), &json!(false)), "{claim}");
        }
    }
}

#[test]
fn the_core_cases_get_their_verdicts() {
    cases_get_their_verdicts("core.lemma");
}

#[test]
fn the_cases_with_functions_get_their_verdicts() {
    cases_get_their_verdicts("functions.lemma");
}

#[test]
fn the_integrals_get_their_verdicts() {
    cases_get_their_verdicts("integrals.lemma");
}

#[test]
fn the_wider_cases_get_their_verdicts() {
    cases_get_their_verdicts("wider.lemma");
}

#[test]
fn the_cases_with_whole_numbers_get_their_verdicts() {
    cases_get_their_verdicts("whole.lemma");
}

#[test]
fn the_cases_with_seams_get_their_verdicts() {
    cases_get_their_verdicts("seams.lemma");
}

#[test]
fn the_cases_with_long_sums_get_their_verdicts() {
    cases_get_their_verdicts("sums.lemma");
}

#[test]
fn the_cases_for_the_search_get_their_verdicts() {
    cases_get_their_verdicts("search.lemma");
}

#[test]
fn the_cases_as_people_write_them_get_their_verdicts() {
    cases_get_their_verdicts("reach.lemma");
}

#[test]
fn the_cases_whose_sides_touch_get_their_verdicts() {
    cases_get_their_verdicts("tight.lemma");
}

#[test]
fn the_cases_from_analysis_get_their_verdicts() {
    cases_get_their_verdicts("analysis.lemma");
}

#[test]
fn the_cases_that_are_proved_part_by_part_get_their_verdicts() {
    cases_get_their_verdicts("parts.lemma");
}

#[test]
fn the_costly_cases_get_their_verdicts() {
    cases_get_their_verdicts("hard.lemma");
}

#[test]
fn an_irrational_witness_is_an_enclosure() {
    let folder = Folder::with("a.lemma", r#"claim "a" { for x in [1, 2]  show x^2 != 2 }"#);
    let ends = &folder.json("verify a.lemma", 1)["claims"][0]["witness"]["x"];
    let [low, high] = [0, 1].map(|end| number(&ends[end]));
    assert!(low < 2f64.sqrt() && 2f64.sqrt() <= high && high - low < 1e-9, "{ends}");
    folder.run("verify a.lemma").prints("false at x in [1.41421356");
}

#[test]
fn an_operation_keeps_its_place_when_an_equation_is_solved() {
    let claim = "claim \"a\" {\n  for x in [0, 1]  for y in [0, 1]  assume y = x\n  show 1/(x - y) > 0\n}";
    let claim = &Folder::with("a.lemma", claim).json("verify a.lemma", 1)["claims"][0];
    assert_eq!(text(&claim["operation"]), "1/(x - y)");
}

#[test]
fn an_undefined_claim_names_the_operation_and_its_place() {
    let folder = Folder::with("a.lemma", "claim \"a\" {\n  for x in [0, 1]\n  show 2 + 1/x > 0\n}");
    let claim = &folder.json("verify a.lemma", 1)["claims"][0];
    assert_eq!((&claim["witness"], text(&claim["operation"])), (&json!({"x": "0"}), "1/x"));
    assert_eq!(claim["place"], json!({"file": "a.lemma", "line": 3, "column": 12}));
    folder.run("verify a.lemma").exits(1).prints("undefined at x = 0 `1/x` at a.lemma:3:12 has no value");
}

#[test]
fn a_failure_outweighs_an_unknown_claim() {
    let folder = Folder::with("a.lemma", r#"claim "a" { show 2 < 1 }"#);
    folder
        .run("verify 34.2 a.lemma 13.fit --max-boxes 5")
        .exits(1)
        .prints("refuted: 1 of 3 claims; 1 unknown; 1 proved");
}

#[test]
fn smtlib_gets_the_solvers_word_too() {
    let problem = |bound| {
        format!(
            "(set-info :status sat) (declare-const x Real) (assert (<= 0 x 1)) (assert (>= (* x x) {bound}))"
        )
    };
    let folder = Folder::with("no.smt2", problem(2));
    folder.write("yes.smt2", problem(1));
    assert_eq!(folder.run("verify no.smt2").exits(0).prints("no proved (unsat)").err, "");
    folder.run("verify yes.smt2").exits(1).prints("yes refuted (sat)").prints("satisfied at x = 1");
    let claims = &folder.json("verify no.smt2 yes.smt2", 1)["claims"];
    assert_eq!([&claims[0]["smt"], &claims[1]["smt"], &claims[1]["witness"]["x"]], ["unsat", "sat", "1"]);
    assert_eq!(folder.json("verify no.smt2 --timeout 1e-9", 3)["claims"][0]["smt"], "unknown");
}

#[test]
fn files_as_editors_save_them_say_the_same() {
    let plain = "# Müller\nclaim \"ä\" {\n  for sigma in [-1, 2]\n  show 2*sigma - 1 <= 3\n}\n";
    let pasted = "claim \"ä\" { for σ in [−1, 2]  show 2·σ − 1 ≤ 3 }";
    let result = |bytes: Vec<u8>| {
        let claim = &Folder::with("a.lemma", bytes).json("verify a.lemma", 0)["claims"][0];
        [claim["id"].clone(), claim["digest"].clone()]
    };
    let expected = result(plain.into());
    for bytes in [
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into_bytes(),
        utf16(&format!("\u{feff}{pasted}"), u16::to_le_bytes),
        utf16(plain, u16::to_be_bytes),
        plain.replace('*', "·").chars().map(|c| u8::try_from(c).unwrap()).collect(),
        pasted.into(),
    ] {
        assert_eq!(result(bytes), expected);
    }
}

#[test]
fn a_users_text_stays_text_on_a_terminal() {
    let name = "\u{1b}[2J\u{9b}\u{202e}";
    let file = format!("{name}.smt2");
    let folder = Folder::with(&file, format!("(declare-const |{name}| Real) (assert (<= 0 |{name}| 1))"));
    for command in ["verify", "verify --format json", "list", "export", "eval", "bound"] {
        let run = folder.run(&format!("{command} {file}"));
        let all = run.out + &run.err;
        assert!(all.contains("[2J") && !all.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{command}: {all:?}");
    }
    assert_eq!(folder.json(&format!("verify {file}"), 1)["claims"][0]["id"], name);
}

#[test]
fn a_long_witness_is_exact_in_json_and_short_in_text() {
    let value = format!("0.{}1", "12".repeat(200));
    let folder =
        Folder::with("a.lemma", format!(r#"claim "a" {{ for x in [{value}, {value}]  show x < 0 }}"#));
    assert_eq!(folder.json("verify a.lemma", 1)["claims"][0]["witness"]["x"], value);
    folder.run("verify a.lemma").prints("false at x ≈ 0.12121212121212121212 (402 digits)");
}
