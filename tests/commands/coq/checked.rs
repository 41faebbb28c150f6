//! Coq accepts an export, and rejects it once it is tampered with.

use std::fs;

use crate::support::Folder;

impl Folder {
    /// Makes the changes, expects a failure with this message, and undoes them.
    #[track_caller]
    fn is_rejected(&self, changes: &[(&str, &str, &str)], message: &str) {
        let mut originals = Vec::new();
        for (file, old, new) in changes {
            let (path, text) = (self.path("out").join(file), self.read(&format!("out/{file}")));
            assert!(text.contains(old), "{old} is not in {file}");
            fs::write(&path, text.replacen(old, new, 1)).unwrap();
            originals.push((path, text));
        }
        let (succeeds, output) = self.make("all");
        assert!(!succeeds && output.contains(message), "after {changes:?}:\n{output}");
        originals.into_iter().rev().for_each(|(path, text)| fs::write(path, text).unwrap());
    }
}

/// One test, since Coq takes a while over the checker and a second export keeps that work.
#[test]
#[ignore = "needs Coq and CoqInterval"]
fn coq_accepts_exports_and_rejects_changes_to_them() {
    let folder = Folder::new();
    folder.export("31.1").exits(0);
    let output = folder.is_accepted("all");
    assert!(output.contains("ClassicalDedekindReals.sig_forall_dec") && output.contains("  claim_31_1\n"));

    let part = &*folder.parts().remove(0);
    let (other_statement, not_checked) = ("is not the one that this proof was made for", "true = true");
    folder.is_rejected(&[("Claims.v", "> 8 / 5.", "> 1.61.")], other_statement);
    folder.is_rejected(&[("Claims.v", "0.83 *", "0.73 *")], other_statement);
    folder.is_rejected(&[("Claims.v", "  0 <= h1 <= s1 ->\n", "")], other_statement);
    folder.is_rejected(&[(part, "(Watch []%positive ", "(Prune ")], not_checked);
    // With the tape changed to match, it is the checker that fails.
    folder.is_rejected(&[("Claims.v", "0.83 *", "0.73 *"), (part, "Int (83)", "Int (73)")], not_checked);
    let (proof, axiom) = ("exact claim_31_1. Qed.", "exact (PrimFloat.trust _). Qed.");
    folder.is_rejected(&[("Theorems.v", proof, "Admitted.")], "FAILED");
    let disguise = "Module PrimFloat. Axiom trust : forall P : Prop, P. End PrimFloat.\nTheorem";
    folder.is_rejected(&[("Theorems.v", proof, axiom), ("Theorems.v", "Theorem", disguise)], "FAILED");

    // `make` takes its list from `Claims.v`, whatever a claim is called there.
    let first = "Definition claim_31_1 ";
    for added in ["claim_more : Prop := 1 < 0.", "more := False."] {
        let name = added.split(' ').next().unwrap();
        let claim = ("Claims.v", first, &*format!("Definition\n  {added} {first}"));
        folder.is_rejected(&[claim], &format!("Theorems.{name}"));
        let admitted = format!("Theorem {name} : Claims.{name}. Admitted.\nTheorem");
        folder.is_rejected(&[claim, ("Theorems.v", "Theorem", &admitted)], "FAILED");
    }

    folder.copy("tests/commands/coq/forms.lemma");
    folder.copy("tests/commands/coq/forms.smt2");
    folder.export("forms.lemma forms.smt2").exits(0);
    folder.is_accepted("all");

    folder.copy("tests/commands/coq/exists.lemma");
    folder.export("exists.lemma").exits(0);
    folder.is_accepted("Theorems.vo");
    folder.is_rejected(&[("Claims.v", "0 <= x <= 1 /\\ cos x", "0 <= x <= 0.7 /\\ cos x")], "Statements1.v");

    for name in ["core", "functions"] {
        folder.copy(&format!("tests/cases/{name}.lemma"));
        let errors = folder.export(&format!("{name}.lemma --max-boxes 200000")).exits(1).err;
        assert!(!errors.contains("the claim `proved:"), "{errors}");
        folder.is_accepted("Theorems.vo");
    }
}
