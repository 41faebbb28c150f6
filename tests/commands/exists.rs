//! Claims with `exists`, through every command.

use std::fs;

use serde_json::json;

use crate::support::{Folder, number, project, text};

const ROOT: &str = r#"claim "root" { exists unique x in [0, 2]  show x^2 = 2 }"#;
const CONTROL: &str = r#"claim "control" { for p in [-1, 1]  exists u in [-1, 1]  show p*u >= |p|/2 }"#;

#[test]
fn the_cases_get_their_verdicts_and_their_proofs_replay() {
    let source = fs::read_to_string(project("tests/cases/exists.lemma")).unwrap();
    let folder = Folder::with("a.lemma", &source);
    let report = folder.json("verify a.lemma --timeout 600", 1);
    for claim in report["claims"].as_array().unwrap() {
        let verdict = text(&claim["verdict"]);
        assert!(text(&claim["id"]).starts_with(verdict), "{claim}");
        assert_eq!(claim["example"].is_object(), verdict == "proved", "{claim}");
        assert_eq!(claim["solutions"].is_string(), verdict == "refuted", "{claim}");
    }
    let proved = source.split("\nclaim ").filter(|claim| claim.starts_with("\"proved"));
    let folder = Folder::with("a.lemma", String::from_iter(proved.map(|claim| format!("claim {claim}\n"))));
    folder.json("verify a.lemma --timeout 600 --certificate proof.json --explain --report page.html", 0);
    folder.json("check proof.json a.lemma --deny-warnings", 0);
}

#[test]
fn the_example_encloses_the_solution_and_survives_the_certificate() {
    let folder = Folder::with("a.lemma", ROOT);
    for line in ["verify a.lemma --certificate proof.json", "check proof.json a.lemma"] {
        let ends = &folder.json(line, 0)["claims"][0]["example"]["x"];
        let (low, high) = (number(&ends[0]), number(&ends[1]));
        assert!(low <= 2f64.sqrt() && 2f64.sqrt() <= high && high - low < 1e-12, "{ends}");
    }
    assert!(fs::read_to_string(folder.path("proof.json")).unwrap().starts_with(r#"{"format": 3"#));
}

#[test]
fn a_witness_has_parameters_without_a_solution_or_else_two_solutions() {
    let witness = |body: &str| {
        let folder = Folder::with("a.lemma", format!("claim \"a\" {{ {body} }}"));
        let claim = &folder.json("verify a.lemma", 1)["claims"][0];
        (claim["solutions"].clone(), claim["witness"].clone())
    };
    let none = witness("for p in [0, 1] exists x in (-inf, inf) show (3*p - 1)*x = 1");
    assert_eq!(none, (json!("none"), json!({"p": "1/3"})));
    let (solutions, point) = witness("exists unique x in [-1, 1] show x^2 = 1");
    assert_eq!(solutions, "several");
    assert!([json!({"x": "1", "x'": "-1"}), json!({"x": "-1", "x'": "1"})].contains(&point), "{point}");
}

#[test]
fn a_proof_of_one_kind_of_claim_is_rejected_for_another() {
    let kinds = ["for", "exists", "exists unique"];
    let claim = |kind| format!("claim \"a\" {{ {kind} x in [0, 1]  show x > 1/2 }}");
    let folder = Folder::with("a.lemma", claim("exists"));
    folder.json("verify a.lemma --certificate proof.json", 0);
    for (kind, exit) in kinds.into_iter().zip([1, 0, 1]) {
        fs::write(folder.path("a.lemma"), claim(kind)).unwrap();
        folder.json("check proof.json a.lemma", exit);
    }
}

#[test]
fn parts_and_checkpoints_take_the_claim_whole() {
    let folder = Folder::with("a.lemma", [ROOT, CONTROL].join("\n"));
    fs::create_dir(folder.path("parts")).unwrap();
    for part in [1, 2] {
        let report =
            folder.json(&format!("verify a.lemma --part {part}/2 --certificate parts/{part}.json"), 0);
        assert_eq!(report["verdict"], "unknown");
    }
    folder.json("check parts a.lemma", 0);
    folder.json("verify a.lemma --checkpoint saved", 0);
    folder.json("verify a.lemma --checkpoint saved --max-boxes 1", 0);
    folder.json("verify a.lemma --max-boxes 1", 3);
}

#[test]
fn a_false_step_is_reported_and_changes_no_verdict() {
    let folder = Folder::with("a.lemma", ROOT.replace("show", "have x < 2  have x^2 <= 4  show"));
    let claim = &folder.json("verify a.lemma", 0)["claims"][0];
    assert_eq!(claim["failed_haves"].as_array().unwrap().len(), 1);
    assert_eq!(claim["failed_haves"][0]["witness"], json!({"x": "2"}));
}

#[test]
fn eval_tests_one_point_and_bound_refuses() {
    let folder = Folder::with("a.lemma", CONTROL);
    assert_eq!(folder.json("eval a.lemma p=1 u=1/2", 0)["shown"], true);
    assert_eq!(folder.json("eval a.lemma p=1 u=0", 0)["shown"], false);
    let refusal = folder.command("bound a.lemma").output().unwrap();
    assert_eq!(refusal.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("as it has `exists`"));
}

#[test]
fn the_export_asserts_that_there_is_no_solution_or_two() {
    let script = boxproof::parse("a.lemma", ROOT).unwrap()[0].to_smtlib().unwrap();
    assert!(script.contains("(set-logic NRA)") && !script.contains("declare-fun"), "{script}");
    assert!(script.contains("(assert (or (not (exists ((x Real))"), "{script}");
    assert!(script.contains("(exists ((x Real) (|x'| Real))"), "{script}");
}
