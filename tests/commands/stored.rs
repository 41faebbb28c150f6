//! What earlier releases wrote has to open in this one. Never regenerate a file under `tests/certificates`.

use std::fs;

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
