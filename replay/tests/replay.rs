//! The replay program on the certificates that releases have stored.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

fn stored(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/certificates").join(path)
}

/// The exit code, and all that the program wrote.
fn replay(paths: &[PathBuf]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_boxproof-replay")).args(paths).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn every_stored_certificate_replays() {
    let versions: Vec<_> = fs::read_dir(stored("")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(versions.len() >= 2);
    for version in versions {
        let certificate = version.join("proofs.json");
        let count = fs::read_to_string(&certificate).unwrap().matches("\"proof\":").count();
        let files = fs::read_dir(&version).unwrap().map(|entry| entry.unwrap().path());
        let mut paths = vec![certificate];
        paths.extend(files.filter(|path| path.extension().is_some_and(|end| end != "json")));

        let (exit, text) = replay(&paths);
        assert_eq!(exit, 0, "{text}");
        assert!(text.contains(&format!("{count} of {count} proved")), "{text}");
    }
}

#[test]
fn a_claim_that_is_false_by_a_hair_or_has_no_proof_is_rejected() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["proof.json", "claims.lemma"].map(|name| folder.path().join(name));
    let proof = r#"{"format": 2, "claims": [{"id": "top", "proof": "e0:n0:n9;=1#0,1[a0-1/2]"}]}"#;
    fs::write(&paths[0], proof).unwrap();

    for (id, show, expected_exit, expected_text) in [
        ("top", "x*(1 - x) <= 1/4", 0, "proved    top"),
        ("top", "x*(1 - x) < 1/4", 1, "rejected  top: step 1"),
        ("top", "x*(1 - x) <= 1/4 - 1e-30", 1, "rejected  top: step 1"),
        ("other", "x*(1 - x) <= 1/4", 1, "rejected  other: the certificate has no proof of it"),
    ] {
        fs::write(&paths[1], format!("claim \"{id}\" {{ for x in [0, 1]  show {show} }}")).unwrap();
        let (exit, text) = replay(&paths);
        assert_eq!(exit, expected_exit, "{show}: {text}");
        assert!(text.contains(expected_text), "{show}: {text}");
    }
}

#[test]
fn a_run_with_no_claim_is_no_success() {
    let folder = tempfile::tempdir().unwrap();
    let empty = folder.path().join("empty.lemma");
    fs::write(&empty, "def two = 2").unwrap();
    let certificate = stored("v1/proofs.json");

    for (paths, cause) in [
        (vec![], "usage"),
        (vec![certificate.clone()], "usage"),
        (vec![certificate.clone(), empty], "no claim"),
        (vec![certificate, folder.path().join("missing.lemma")], "missing.lemma"),
    ] {
        let (exit, text) = replay(&paths);
        assert_eq!(exit, 2, "{text}");
        assert!(text.contains(cause), "{text}");
    }
}
