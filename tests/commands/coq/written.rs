//! What an export writes and refuses, without Coq.

use std::fs;

use super::{Project, source};

const BOWL: &str = r#"claim "bowl" { for x in [-1, 1]  show x^2 - x > -0.3 }"#;

#[test]
fn claims_keep_their_names_comments_and_constants() {
    let project = Project::of("");
    project.export(&["31.5"], 0);
    let claims = project.read("out/Claims.v");
    for line in [
        "Definition Tinv (s : R) : R := root (1 - s ^ 2 / 4) - s.",
        "   Lemma 31 (5), F7: five or more squares. *)",
        "  forall s1 h1 : R,",
        "  0.295 <= s1 <= sqrt (8 / 5) ->",
        "  s1 ^ 2 + h1 ^ 2 + 3 * Rmax (sigma s1) z ^ 2 > 8 / 5.",
    ] {
        assert!(claims.lines().any(|written| written == line), "{line} is not in\n{claims}");
    }
    assert_eq!(claims.matches("Require").count(), 1);
    assert!(
        claims.contains("From Coq Require") && !claims.contains("width"),
        "it has only what the claim uses"
    );
    assert!(project.read("out/Theorems.v").contains("Theorem claim_31_5 : Claims.claim_31_5."));
}

#[test]
fn the_whole_checker_is_exported_and_assumes_nothing() {
    let project = Project::of(BOWL);
    project.export(&["claims.lemma"], 0);
    for file in fs::read_dir(source("coq")).unwrap().map(Result::unwrap) {
        if file.file_name() == "theorem" {
            continue;
        }
        let text = fs::read_to_string(file.path()).unwrap();
        assert_eq!(project.read(&format!("out/Checker/{}", file.file_name().display())), text);
        assert!(["Admitted", "admit", "Axiom", "Parameter", "Unset"].iter().all(|word| !text.contains(word)));
    }
}

#[test]
fn each_claim_that_is_left_out_is_named_with_its_cause() {
    let cases = [
        ("show 1 > 2", "it is refuted", 1),
        ("for x in [-1, 1]  show sqrt(x) >= 0", "it is undefined", 1),
        ("for x in [1, 2]  show diff(x^2, x) > 1", "it uses `diff`", 3),
        ("for x in [-2, -1]  show x^(4/2) > 0.5", "an exponent is a whole number, but", 3),
        ("for x in [0, 1]  show sum(i = 1 to 6/2, x) < 4", "`6/2` counts terms", 3),
        ("for x in [0, 0.5]  show x^2000 < 1", "it has an exponent above 1,000", 3),
        ("show (10^1000)^3 > 1", "it has a constant of more than 8192 bits", 3),
    ];
    for (body, cause, exit) in cases {
        let project = Project::of(&format!("{BOWL}\nclaim \"other\" {{ {body} }}"));
        let errors = project.export(&["claims.lemma"], exit);
        assert!(errors.contains(&format!("the claim `other` is not exported: {cause}")), "{errors}");
        assert!(project.read("out/README.md").contains(&format!("    other: {cause}")));
        assert!(
            project.read("out/Claims.v").contains("claim_bowl")
                && !project.read("out/Claims.v").contains("other")
        );
    }
}

#[test]
fn nothing_is_written_if_no_claim_is_left() {
    let project = Project::of(r#"claim "false" { show 1 > 2 }"#);
    project.export(&["claims.lemma"], 1);
    assert!(!project.path("out").exists());
}

#[test]
fn only_an_earlier_export_is_replaced() {
    let project = Project::of(BOWL);
    project.export(&["13.fit"], 0);
    fs::write(project.path("out/Claims.vo"), "compiled").unwrap();
    project.export(&["claims.lemma"], 0);
    assert!(!project.path("out/Claims.vo").exists() && !project.read("out/Claims.v").contains("13.fit"));

    for name in ["notes.txt", "Proofs/Mine.v", "Mine.vo", "Claims.v"] {
        let path = project.path("out").join(name);
        fs::write(&path, "mine").unwrap();
        assert!(project.export(&["13.fit"], 2).contains(name));
        assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
        fs::remove_file(path).unwrap();
    }
    let other = Project::of(BOWL);
    fs::create_dir(other.path("out")).unwrap();
    fs::write(other.path("out/assumptions.txt"), "mine").unwrap();
    other.export(&["claims.lemma"], 2);
}

#[test]
fn the_threads_do_not_change_the_export() {
    let [one, two] = ["1", "2"].map(|threads| {
        let project = Project::of("");
        project.export(&["5", "side", "--threads", threads], 0);
        project.read("out/.exported")
    });
    assert_eq!(one, two);
}

#[test]
fn every_form_of_the_two_languages_is_exported() {
    Project::of("")
        .export(&[&source("tests/commands/coq/forms.lemma"), &source("tests/commands/coq/forms.smt2")], 0);
}
