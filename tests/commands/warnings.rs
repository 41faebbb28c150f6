//! Nothing succeeds in silence for less than was asked.

use serde_json::{Value, json};

use crate::support::{Folder, items, text};

const TRUE: &str = r#"claim "true" { show 1 < 2 }"#;
const FALSE: &str = r#"claim "false" { show 2 < 1 }"#;

/// The run succeeds with this one warning, and fails if warnings are denied.
#[track_caller]
fn warns(folder: &Folder, line: &str, message: &str) -> Value {
    let run = folder.run(&format!("{line} --format json")).exits(0).says(message);
    assert_eq!(run.err.matches("warning:").count(), 1, "{}", run.err);
    let report = run.json();
    assert!(
        matches!(items(&report["warnings"]), [only] if text(&only["message"]).contains(message)),
        "{report}"
    );
    folder.run(&format!("{line} --deny-warnings")).exits(3).prints("1 warning denied");
    report
}

#[track_caller]
fn is_silent(folder: &Folder, line: &str) {
    let run = folder.run(&format!("{line} --deny-warnings --format json")).exits(0);
    assert_eq!((run.err.as_str(), &run.json()["warnings"]), ("", &json!([])));
}

#[test]
fn a_folder_behind_a_built_in_name_is_named_if_it_has_claims() {
    let folder = Folder::with("side/report.json", "{}");
    is_silent(&folder, "verify side");
    folder.write("side/deep/a.lemma", TRUE);
    warns(&folder, "verify side", "the claims in ./side/deep are skipped");
    is_silent(&folder, "verify side side/deep");
}

#[test]
fn claims_that_a_folder_leaves_out_are_named() {
    for (skipped, target) in [
        ("own/below/b.lemma", "own/below"),
        ("own/a/b/c/B.LEMMA", "own/a/b/c"),
        ("own/.b.lemma", "own/.b.lemma"),
        ("own/b.lemma.txt", "own/b.lemma.txt"),
    ] {
        let folder = Folder::with("own/a.lemma", TRUE);
        folder.write(skipped, FALSE);
        let report = warns(&folder, "verify own --certificate c.json", &format!("in {target} are skipped"));
        assert!(text(&report["warnings"][0]["advice"][0]).ends_with(target));
        warns(&folder, "check c.json own", "are skipped");
        assert_eq!(folder.run(&format!("verify own {target} --deny-warnings")).exits(1).err, "");
    }
    Folder::with("own/below/a.lemma", TRUE).run("verify own").refuses("as a target: own/below");
}

#[test]
fn definitions_and_other_files_below_a_folder_are_no_cause_to_warn() {
    let folder = Folder::with("own/a.lemma", format!("use \"lib/one.lemma\" {TRUE}"));
    folder.write("own/lib/one.lemma", "def one = 1");
    folder.write("own/.#a.lemma", "an editor's lock");
    folder.write("own/.git/old.lemma", FALSE);
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("own/lib/up")).unwrap();
    is_silent(&folder, "verify own");
    is_silent(&folder, "verify own/a.lemma own/lib/one.lemma");
}

#[test]
fn a_target_that_adds_nothing_is_named() {
    let folder = Folder::with("cut.lemma", "");
    folder.write("none/notes.txt", "");
    warns(&folder, "verify 13.fit cut.lemma", "there is no claim in cut.lemma");
    warns(&folder, "verify 13.fit none", "there is no claim in none");
}

#[test]
fn a_vacuous_claim_is_proved_and_its_row_says_why_that_is_nothing() {
    for (hypotheses, empty_range, cause) in [
        ("for x in [-1, -2]", Some("x"), "the range of `x` is empty, as -1 is above -2"),
        ("for x in (1, 1]", Some("x"), "the range of `x` is empty"),
        ("for x = 5 to 3", Some("x"), "the range of `x` is empty, as 5 is above 3"),
        ("for x in [pi, 3]  assume x > 0", Some("x"), "the range of `x` is empty"),
        ("for t in [0, 1000]  for x in [t + 1, t]  for y in [0, 1]", Some("x"), "the range of `x` is empty"),
        ("for x in [0, 1]  assume x > 2", None, "satisfies the assumptions"),
        ("for x in [0, 1]  assume x > 0.6  assume x < 0.4  assume x > 0", None, "the first 2 assumptions"),
    ] {
        let folder = Folder::with("a.lemma", format!(r#"claim "a" {{ {hypotheses}  show x < -9 }}"#));
        for line in ["verify a.lemma --certificate c.json", "check c.json a.lemma"] {
            let claim = &warns(&folder, line, cause)["claims"][0];
            let fields = ["verdict", "vacuous", "empty_range", "example"].map(|field| &claim[field]);
            assert_eq!(json!(fields), json!(["proved", true, empty_range, null]));
            let range = empty_range.map(|name| format!(": the range of {name} is empty")).unwrap_or_default();
            folder.run(line).prints(&format!("a proved (vacuous{range}) 100%")).prints("1 claim; 1 vacuous");
        }
    }
}

#[test]
fn only_a_missing_example_casts_doubt_on_a_proof() {
    let folder = Folder::with("a.lemma", r#"claim "a" { for x in [0, 1]  show x < 2 }"#);
    assert_eq!(folder.json("verify a.lemma --certificate c.json", 0)["claims"][0]["vacuous"], false);
    folder.write("c.json", folder.read("c.json").replace("\"example\"", "\"other\""));
    assert_eq!(
        warns(&folder, "check c.json a.lemma", "may be vacuous")["claims"][0].get("vacuous"),
        Some(&json!(null))
    );
    folder.run("check c.json a.lemma").prints("a proved (may be vacuous)");
}

#[test]
fn a_readers_warning_is_told_once_and_counts_even_from_a_file_without_claims() {
    let folder = Folder::with("a.lemma", format!("use \"lib.lemma\" {TRUE}"));
    folder.write("lib.lemma", "def one = 1\n# note\u{2028}def two = 2");
    for line in ["verify a.lemma", "verify a.lemma lib.lemma"] {
        let warning = &warns(&folder, line, "U+2028")["warnings"][0];
        assert_eq!((text(&warning["file"]), warning["line"].as_u64()), ("lib.lemma", Some(2)));
    }
}

#[test]
fn a_denied_warning_never_hides_a_failure() {
    let folder = Folder::with("side", FALSE);
    folder.run("verify side ./side --deny-warnings").exits(1).says("warning:");
}

#[test]
fn the_library_has_the_warnings_too() {
    let folder =
        Folder::with("a.lemma", format!(r#"{TRUE} claim "empty" {{ for x in [1, 0]  show x > 5 }}"#));
    folder.write("below/b.lemma", FALSE);
    let report = boxproof::verify(&boxproof::load(&[folder.path("")]).unwrap(), &Default::default()).unwrap();
    let [skipped, vacuous] = report.warnings() else { panic!("{:?}", report.warnings()) };
    assert!(skipped.message().contains("are skipped") && vacuous.message().contains("is vacuous"));
}
