//! The export of the group `theorem`: Coq accepts Theorem 2, and only as it stands.
//!
//! The test that needs Coq assumes the claims. It leaves the whole `make` to the certification job in `.ci/run`.

use std::fs;

use crate::support::Folder;

const THEOREM: &str = "theorem --timeout 3600";

#[track_caller]
fn is_accepted(folder: &Folder, goal: &str) -> String {
    let (succeeds, output) = folder.make(goal);
    assert!(succeeds, "{output}");
    output
}

/// It must be this very file in which Coq finds the error.
#[track_caller]
fn is_rejected(folder: &Folder, file: &str, change: &str) {
    let (succeeds, output) = folder.make(&format!("{file}o"));
    assert!(!succeeds && output.contains(&format!("File \"./{file}\"")), "with {change}:\n{output}");
}

/// Makes the claims axioms, which spares Coq their proofs. Returns their full names.
fn assume_claims(folder: &Folder) -> Vec<String> {
    let theorems = folder.read("out/Theorems.v");
    let names = theorems.lines().filter_map(|line| line.strip_prefix("Theorem ")?.split(' ').next());
    let axioms: String = names.clone().map(|name| format!("Axiom {name} : Claims.{name}.\n")).collect();
    folder.write("out/Theorems.v", format!("Require Claims.\n{axioms}"));
    let makefile = folder.read("out/Makefile");
    let rules: Vec<_> = makefile.lines().filter(|line| !line.starts_with("Theorems.vo:")).collect();
    folder.write("out/Makefile", rules.join("\n") + "\nTheorems.vo: Claims.vo\n");
    names.map(|name| format!("Theorems.{name}")).collect()
}

#[test]
fn the_statement_fits_on_a_screen_and_imports_only_the_standard_library() {
    let own = r#"def Tinv(x) = x  claim "sub_1" { for x in [0, 1]  show Tinv(x) < 2 }"#;
    let folder = Folder::with("own.lemma", own);
    folder.export(&format!("own.lemma {THEOREM}")).exits(0);
    let statement = folder.read("out/Statement.v");
    assert!(statement.lines().count() <= 30);
    let requires: Vec<_> = statement.lines().filter(|line| line.contains("Require")).collect();
    assert_eq!(requires, ["From Coq Require Import Reals List."]);

    // The proof calls these by name, so the user's own must give way.
    let claims = folder.read("out/Claims.v");
    assert!(claims.contains("Definition Tinv (s : R)") && claims.contains("Definition Tinv_2 (x : R)"));
    assert!(claims.contains("Definition claim_sub_1 : Prop :=\n  forall s1 h1 sn"));

    // Without all of its claims the theorem is left out, also where an earlier export had it.
    folder.export("30 side").exits(0);
    assert!(!folder.path("out/Theorem2.v").exists() && !folder.path("out/Geometry/Basics.v").exists());
}

#[test]
#[ignore = "needs Coq"]
fn the_proof_needs_each_claim_its_area_and_its_disk() {
    let folder = Folder::new();
    folder.export(THEOREM).exits(0);
    let claims = assume_claims(&folder);
    assert_eq!(claims.len(), 24);
    is_accepted(&folder, "Theorem2.vo");

    // Coq lists just the axioms that the theorem rests on.
    folder.write("out/Uses.v", "Require Theorem2. Print Assumptions Theorem2.squares_in_disk.");
    let axioms = is_accepted(&folder, "Uses.vo");
    assert!(claims.iter().all(|claim| axioms.split_whitespace().any(|word| word == claim)), "{axioms}");

    // `I` is the proof of `True`. Each change goes into a copy of its file, so nothing else is compiled again.
    let files = fs::read_dir(folder.path("out/Geometry")).unwrap().map(|file| file.unwrap().path());
    let files = files.filter(|file| file.extension().is_some_and(|extension| extension == "v"));
    let sources: Vec<_> = files.map(|file| fs::read_to_string(file).unwrap()).collect();
    let user_of = |claim: &str| sources.iter().find(|source| source.contains(claim)).unwrap();
    folder.write("out/Unchanged.v", user_of(&claims[0]));
    is_accepted(&folder, "Unchanged.vo");
    for claim in &claims {
        folder.write("out/Weakened.v", user_of(claim).replace(claim, "I"));
        is_rejected(&folder, "Weakened.v", &format!("True for {claim}"));
    }

    let statement = folder.read("out/Statement.v");
    for (old, new, file) in [
        ("area l <= 8 / 5", "area l <= 1.61", "Theorem2.v"),
        ("y ^ 2 <= 1.", "y ^ 2 <= 0.999.", "Geometry/Regions.v"),
        ("8 / 5 < A", "1.59 < A", "Geometry/Sharpness.v"),
    ] {
        folder.write("out/Statement.v", statement.replace(old, new));
        is_rejected(&folder, file, new);
    }
}
