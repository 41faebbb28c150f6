//! What earlier releases wrote has to open in this one. Never regenerate a file under `tests/certificates`.

use std::{collections::BTreeSet, fs};

use crate::support::{Folder, Run, items, project, text};

/// Each folder is one version of the format: some claims, and `proofs.json` for all of them.
#[test]
fn the_stored_certificates_replay_with_their_digests_and_examples() {
    let versions: Vec<_> =
        fs::read_dir(project("tests/certificates")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!versions.is_empty());
    for version in versions {
        let file = version.join("proofs.json");
        let stored: serde_json::Value = serde_json::from_str(&fs::read_to_string(&file).unwrap()).unwrap();
        let output = Folder::new().command("check --format json").args([&file, &version]).output().unwrap();
        let report = Run::of(output).exits(0).json();
        assert_eq!(items(&report["claims"]).len(), items(&stored["claims"]).len());
        for entry in items(&stored["claims"]) {
            let claim = items(&report["claims"]).iter().find(|claim| claim["id"] == entry["id"]).unwrap();
            assert_eq!((text(&claim["verdict"]), &claim["digest"]), ("proved", &entry["digest"]));
            assert_eq!(claim["example"].is_null(), entry["example"].is_null(), "{claim}");
        }
    }
}

#[test]
fn the_first_certificate_proves_the_built_in_claims() {
    let file = project("tests/certificates/v1/proofs.json");
    Run::of(Folder::new().command("check").arg(file).output().unwrap()).exits(0).prints("proved: 28 of 28");
}

/// The first character of each step, with `0` for any digit.
fn kinds_of_step(version: &str) -> String {
    let file = project("tests/certificates").join(version).join("proofs.json");
    let stored = fs::read_to_string(file).unwrap();
    let stored: serde_json::Value = serde_json::from_str(&stored).unwrap();
    let steps = items(&stored["claims"]).iter().flat_map(|entry| text(&entry["proof"]).split_whitespace());
    let kinds: BTreeSet<char> = steps
        .filter_map(|step| step.chars().next())
        .map(|first| if first.is_ascii_digit() { '0' } else { first })
        .collect();
    String::from_iter(kinds)
}

#[test]
fn the_second_certificate_has_every_kind_of_step() {
    assert_eq!(kinds_of_step("v2"), "0cdefhstx");
}

#[test]
fn the_third_certificate_has_every_step_that_its_format_adds() {
    let kinds = kinds_of_step("v3");
    assert!("inruw".chars().all(|kind| kinds.contains(kind)), "{kinds}");
    let stored = fs::read_to_string(project("tests/certificates/v3/proofs.json")).unwrap();
    assert!(stored.starts_with(r#"{"format": 3,"#) && stored.contains("n*"));
}

#[test]
fn stored_parts_join_and_a_stored_checkpoint_goes_on() {
    let folder = Folder::new();
    let copy = |name: &str, to: &str| {
        folder.write(to, fs::read(project("tests/certificates/v2/holes").join(name)).unwrap());
    };
    copy("claim.lemma", "claim.lemma");
    copy("1.json", "parts/1.json");
    assert_ne!(folder.run("check parts claim.lemma").exit, 0);
    copy("2.json", "parts/2.json");
    folder.run("check parts claim.lemma").exits(0).prints("proved: 1 of 1");

    copy("stopped.checkpoint", "k.json");
    folder.run("verify claim.lemma --checkpoint k.json --certificate whole.json").exits(0);
    folder.run("check whole.json claim.lemma").exits(0);
    assert!(folder.read("whole.json").contains("x2:0.6 x1:0.6 x2:0.3 x0:0.9 x2:0.2 10 x2:0.25"));
}
