use std::{
    fs,
    process::Command,
    time::{Duration, Instant},
};

use super::HASTY;
use crate::{
    coq::{
        claims::{self, Library},
        mirror::Region,
        project::{self, Proved},
        proof::Proof,
        search::Search,
        tape::Goal,
    },
    run,
    trusted::base::limits,
};

const TOUCHING: &str = include_str!("touching.lemma");

/// Without the ordinary prover, so that a false claim gets this far.
fn search(goal: Goal, units: u64) -> Option<(Goal, Proof)> {
    let (last, mut region) = (goal.tape.last(), Region::start(goal.claim));
    region.watch(&goal.tape, 1, last);
    let mut search = Search::new(goal, Instant::now() + Duration::from_secs(3600));
    let proof = super::close(&mut search, &region, units)?;
    Some((search.goal, Proof::Watch(1, last, Box::new(proof))))
}

/// The claims that have a proof, and the ids of the others.
fn sort(text: &str, units: u64) -> (Library, Vec<Proved>, Vec<String>) {
    let sorted = limits::with_deep_stack(|| {
        let (mut library, mut proved, mut open) = (Library::new(), Vec::new(), Vec::new());
        for claim in run::parse("claims.lemma", text)? {
            let statement = library.add(&claim).unwrap();
            let goals = claims::goals(&library, &statement).unwrap();
            match goals.into_iter().map(|goal| search(goal, units)).collect() {
                Some(members) => proved.push(Proved { statement, members }),
                None => open.push(claim.id().to_owned()),
            }
        }
        Ok((library, proved, open))
    });
    sorted.unwrap()
}

#[test]
fn claims_whose_sides_touch_get_a_proof() {
    assert_eq!(sort(TOUCHING, 10 * HASTY).2, [""; 0]);
}

/// Coq would reject such a proof, but only after the export had promised one.
#[test]
fn claims_that_are_false_by_a_hair_get_none() {
    let text = r#"
        claim "strict" { for a, b in [0, 9]  show 2*sqrt(a*b) < a + b }
        claim "a negative denominator" { for x in [-2, -0.5]  show x + 1/x >= 2 }
        claim "a root below 0" { for x in [-1e-20, 1]  show sqrt(x)^2 = x }
        claim "a false step" { for x in [0, 1]  have x >= 1/2  show x^2 >= 1/4 }
        claim "a strict start" { for x in [0, 1]  show atan(x) < x }
        claim "behind the start" { for x in [-1e-20, 1]  show sin(x) <= x }
        claim "the face" { for x in [0, 1]  show sin(x) <= x - 1e-30 }
        claim "the slope" { for x in [0, 1]  show sin(x) <= (1 - 1e-20)*x }
        claim "past the arch" { for x in [0, pi + 1e-20]  show sin(x) >= 0 }
        claim "across a pole" { for x in [0, 1.5707963268]  show tan(x) >= x }"#;
    let proved: Vec<_> = sort(text, HASTY).1.into_iter().map(|claim| claim.statement.id).collect();
    assert_eq!(proved, [""; 0]);
}

#[test]
#[ignore = "needs Coq and CoqInterval"]
fn coq_accepts_the_steps_and_rejects_damaged_ones() {
    let folder = tempfile::tempdir().unwrap();
    let accepts = || {
        let output =
            Command::new("make").args(["-s", "Theorems.vo", "-C"]).arg(folder.path()).output().unwrap();
        (output.status.success(), String::from_utf8_lossy(&output.stderr).into_owned())
    };
    let export = |text: &str| {
        let (library, proved, open) = sort(text, 10 * HASTY);
        assert_eq!(open, [""; 0]);
        project::save(folder.path(), &project::files(&library, &proved, &[], false)).unwrap();
        let (is_accepted, errors) = accepts();
        assert!(is_accepted, "{errors}");
    };
    export(TOUCHING);

    export(r#"claim "one" { for x in (0, 4]  show log(1 + x) < x and 2*sqrt(x) <= x + 1 }"#);
    let path = folder.path().join("Proofs/Part1.v");
    let text = fs::read_to_string(&path).unwrap();
    for (old, new) in [
        ("Laws.Root ", "Laws.RootSign "),
        ("Laws.LnOne", "Laws.ExpZero"),
        ("(Exact.Square ", "(id "),
        ("Apply Ln", "Apply Atan"),
        ("Positive)] []", "AnySign)] []"),
    ] {
        assert!(text.contains(old), "{old} is not in {text}");
        fs::write(&path, text.replace(old, new)).unwrap();
        let (is_accepted, errors) = accepts();
        assert!(!is_accepted && errors.contains("true = true"), "with {new}: {errors}");
    }
}
