//! What an export writes and refuses, without Coq.

use std::fs;

use crate::support::{Folder, project};

const BOWL: &str = r#"claim "bowl" { for x in [-1, 1]  show x^2 - x > -0.3 }"#;

#[test]
fn claims_keep_their_names_comments_and_constants() {
    let folder = Folder::new();
    folder.export("31.5").exits(0);
    let claims = folder.read("out/Claims.v");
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
    assert!(folder.read("out/Theorems.v").contains("Theorem claim_31_5 : Claims.claim_31_5."));
}

#[test]
fn the_whole_checker_is_exported_and_assumes_nothing() {
    let folder = Folder::with("claims.lemma", BOWL);
    folder.export("claims.lemma").exits(0);
    for file in fs::read_dir(project("coq")).unwrap().map(Result::unwrap).filter(|file| file.path().is_file())
    {
        let text = fs::read_to_string(file.path()).unwrap();
        assert_eq!(folder.read(&format!("out/Checker/{}", file.file_name().display())), text);
        // That option only picks how records are stored. Others can turn a check of the kernel off.
        let text = text.replace("Unset Primitive Projections.", "");
        assert!(["Admitted", "admit", "Axiom", "Parameter", "Unset"].iter().all(|word| !text.contains(word)));
    }
}

#[test]
fn each_claim_that_is_left_out_is_named_with_its_cause() {
    let cases = [
        ("show 1 > 2", "it is refuted", 1),
        ("for x in [-1, 1]  show sqrt(x) >= 0", "it is undefined", 1),
        ("for x in [1, 2]  show erf(x) > 0.5", "it uses `erf`", 3),
        ("for n = 1 to 2  for x in [-2, -1]  show x^(4*n/2) > 0.5", "an exponent is whole in some places", 3),
        ("for n = 1 to 2  show sum(i = 1 to 4*n/2, 1) < 5", "`4*n/2` is a count that varies", 3),
        ("for x in [0, 0.5]  show x^2000 < 1", "it has an exponent above 1,000", 3),
        ("for x in [0, 1]  show gamma(x + 1) < 2", "it uses `gamma`", 3),
        ("show euler_gamma < 1", "it uses `digamma`", 3),
        ("show (10^1000)^3 > 1", "it has a constant of more than 8192 bits", 3),
    ];
    for (body, cause, exit) in cases {
        let folder = Folder::with("claims.lemma", format!("{BOWL}\nclaim \"other\" {{ {body} }}"));
        let errors = folder.export("claims.lemma").exits(exit).err;
        assert!(errors.contains(&format!("the claim `other` is not exported: {cause}")), "{errors}");
        assert!(folder.read("out/README.md").contains(&format!("    other: {cause}")));
        assert!(
            folder.read("out/Claims.v").contains("claim_bowl")
                && !folder.read("out/Claims.v").contains("other")
        );
    }
}

#[test]
fn a_certificate_gives_the_proofs() {
    let folder = Folder::with("claims.lemma", BOWL);
    let certificate =
        |proof: &str| format!(r#"{{"format": 2, "claims": [{{"id": "bowl", "proof": "{proof}"}}]}}"#);
    folder.run("verify claims.lemma --certificate found.json").exits(0);
    folder.export("claims.lemma --certificate found.json").exits(0);
    let found = folder.parts();
    folder.export("claims.lemma").exits(0);
    assert_eq!(folder.parts(), found);

    folder.write("own.json", certificate("00"));
    assert!(folder.export("claims.lemma --certificate own.json").exits(1).err.contains("the proof fails"));
    folder.run("export claims.lemma --certificate own.json").refuses("needs `--to coq`");
}

#[test]
fn a_changed_claim_leaves_the_files_of_most_others() {
    let claims = |last: &str| {
        let claim = |n| format!("claim \"c{n}\" {{ for x in [0, 1]  show x*x < {n} }}\n");
        (2..60).map(claim).collect::<String>() + &format!("claim \"last\" {{ show {last} }}")
    };
    let [before, after] = ["1 < 2", "1 < 3"].map(|last| {
        let folder = Folder::with("claims.lemma", claims(last));
        folder.export("claims.lemma").exits(0);
        assert!(folder.parts().iter().all(|part| !folder.read(&format!("out/{part}")).contains("Claims")));
        folder.parts()
    });
    assert!(before.len() > 1);
    assert_eq!(after.iter().filter(|part| !before.contains(part)).count(), 1);
}

#[test]
fn a_derivative_looks_through_lets_and_parameters() {
    let text = "def slope(f, t) = diff(f, t)  claim \"c\" { for x in [1, 2]  let y = x^2  show slope(y + 1, x) > y/2 - 1 }";
    let folder = Folder::with("c.lemma", text);
    folder.export("c.lemma").exits(0);
    assert!(folder.read("out/Claims.v").contains("  Derive (fun x => x ^ 2 + 1) x > y / 2 - 1."));
}

#[test]
fn claims_whose_sides_touch_are_exported() {
    let folder =
        Folder::with_copies(&["tests/commands/coq/touching.lemma", "tests/commands/coq/derivatives.lemma"]);
    folder.export("touching.lemma derivatives.lemma --timeout 3600").exits(0);
}

#[test]
fn nothing_is_written_if_no_claim_is_left() {
    let folder = Folder::with("claims.lemma", r#"claim "false" { show 1 > 2 }"#);
    folder.export("claims.lemma").exits(1);
    assert!(!folder.path("out").exists());
}

#[test]
fn only_an_earlier_export_is_replaced() {
    let folder = Folder::with("claims.lemma", BOWL);
    folder.export("13.fit").exits(0);
    fs::write(folder.path("out/Claims.vo"), "compiled").unwrap();
    folder.export("claims.lemma").exits(0);
    assert!(!folder.path("out/Claims.vo").exists() && !folder.read("out/Claims.v").contains("13.fit"));

    for name in ["notes.txt", "Proofs/Mine.v", "Mine.vo", "Claims.v"] {
        let path = folder.path("out").join(name);
        fs::write(&path, "mine").unwrap();
        folder.export("13.fit").refuses(name);
        assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
        fs::remove_file(path).unwrap();
    }
    let other = Folder::with("claims.lemma", BOWL);
    fs::create_dir(other.path("out")).unwrap();
    fs::write(other.path("out/assumptions.txt"), "mine").unwrap();
    other.export("claims.lemma").exits(2);
}

#[test]
fn the_threads_do_not_change_the_export() {
    let [one, two] = ["1", "2"].map(|threads| {
        let folder = Folder::new();
        folder.export(&format!("5 side --threads {threads}")).exits(0);
        folder.read("out/.exported")
    });
    assert_eq!(one, two);
}

#[test]
fn every_form_of_the_two_languages_is_exported() {
    let folder = Folder::with_copies(&["tests/commands/coq/forms.lemma", "tests/commands/coq/forms.smt2"]);
    folder.export("forms.lemma forms.smt2").exits(0);
}

#[test]
fn an_exponent_is_stated_as_the_front_end_read_it() {
    let cases = [
        ("floor(0.1*20)", "x ^ 2 >= 2"),
        ("log2(4)", "x ^ 2 >= 2"),
        ("(x^0 + 1)", "x ^ 2 >= 2"),
        ("(if 1 < 2 then 2 else x)", "x ^ 2 >= 2"),
        ("(-4/2) + 4*x^4", "powerRZ x (-2)%Z + 4 * x ^ 4 >= 2"),
    ];
    for (exponent, stated) in cases {
        let claim = format!("claim \"c\" {{ for x in [-2, -1]  assume x^{exponent} >= 2  show x <= -0.9 }}");
        let folder = Folder::with("c.lemma", claim);
        folder.export("c.lemma").exits(0);
        let claims = folder.read("out/Claims.v");
        assert!(claims.contains(stated) && !claims.contains("power "), "{claims}");
    }
}

#[test]
fn a_name_in_smtlib_is_what_the_reader_took_it_for() {
    let problem = "(declare-const x Real) (assert (> (! (* x x) :named pi) 4)) (assert (< pi 3))";
    let folder = Folder::with("named.smt2", problem);
    folder.export("named.smt2").exits(0);
    let claims = folder.read("out/Claims.v");
    assert!(claims.contains("x ^ 2 < 3 ->") && !claims.contains("PI"), "{claims}");
}

/// Rocq 9 has the standard library under two other names.
#[test]
#[ignore = "needs make"]
fn the_audit_knows_the_standard_axioms_of_each_version() {
    let folder = Folder::with("claims.lemma", BOWL);
    folder.export("claims.lemma").exits(0);
    folder.write("out/assumptions.txt", "");
    folder.write("out/audited.txt", "");
    for (axiom, is_standard) in [
        ("Coq.Floats.PrimFloat.add", true),
        ("Corelib.Floats.FloatAxioms.add_spec", true),
        ("Corelib.Numbers.Cyclic.Int63.Uint63Axioms.add_spec", true),
        ("Stdlib.Reals.ClassicalDedekindReals.sig_not_dec", true),
        ("Stdlib.Logic.Classical_Prop.classic", true),
        ("Stdlib.Compat.AdmitAxiom.proof_admitted", false),
        ("Theorems.Stdlib.Floats.trust", false),
    ] {
        folder.write("out/origins.txt", format!("{axiom}\n"));
        assert_eq!(folder.make("-o assumptions.txt -o origins.txt all").0, is_standard, "{axiom}");
    }
}
