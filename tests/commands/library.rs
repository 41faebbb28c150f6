//! What the library does differently from the commands.

use std::sync::atomic::AtomicBool;

use boxproof::{
    Certificate, Options, Squares, Status, Tolerance, Verdict, Watch, bound, check, export_coq,
    export_coq_watched, load, parse, verify,
};

use crate::support::Folder;

#[test]
fn a_run_needs_claims_with_distinct_ids() {
    let (options, certificate) =
        (Options::default(), Certificate::parse("c", r#"{"format":1,"claims":[]}"#).unwrap());
    let twice =
        [load(&["13.fit"]).unwrap(), parse("a", r#"claim "13.fit" { show 2 < 1 }"#).unwrap()].concat();
    for (claims, cause) in [(&[][..], "no claim"), (&twice, "the id `13.fit`")] {
        assert!(verify(claims, &options).unwrap_err().to_string().contains(cause));
        assert!(check(claims, &certificate, &options).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_certificate_needs_kept_proofs_of_all_claims() {
    let mut options = Options::default();
    let refusal = |targets: &[&str], options: &Options| {
        verify(&load(targets).unwrap(), options).unwrap().certificate().unwrap_err().to_string()
    };
    assert!(refusal(&["side"], &options).contains("keep_proofs"));
    options.keep_proofs = true;
    assert!(refusal(&["side", "erratum.b6"], &options).contains("`erratum.b6` is refuted"));
}

#[test]
fn the_library_checks_what_the_command_certifies() {
    let folder = Folder::new();
    folder.run("verify 5 --certificate c.json").exits(0);
    let certificate = Certificate::open(folder.path("")).unwrap();
    assert_eq!(certificate.to_string(), folder.read("c.json"));
    let report = check(&load(&["5", "31.1"]).unwrap(), &certificate, &Options::default()).unwrap();
    assert_eq!((report.verdict(), report.lemmas()[0].verdict()), (Verdict::Rejected, Verdict::Proved));
}

#[test]
fn parse_reads_both_languages_and_never_the_disk() {
    let problem = &parse("folder/p.SMT2", "(declare-const x Real) (assert (< 0 x 1))").unwrap()[0];
    assert_eq!((problem.id(), problem.eval(&[("x", "1/2")]).unwrap().assumed), ("p", Some(true)));
    let error = parse("tests/cases/a.lemma", r#"use "core.lemma""#).unwrap_err();
    assert!(error.to_string().contains("among the built-in files"));
}

#[test]
fn a_bound_has_its_ends_or_the_reason_why_not() {
    let text = r#"claim "a" { for x in [0, 2]  show x^2 - x > -1 }
        claim "b" { for x in [-1, 1]  show sqrt(x) > 0 }"#;
    let claims = parse("a", text).unwrap();
    let margins = bound(&claims, Tolerance::Relative(1e-3), &Options::default()).unwrap();
    let [enclosed, undefined] = margins.claims() else { panic!("{margins:?}") };
    assert!(
        (0.749..=0.75).contains(&enclosed.lower().unwrap())
            && (0.75..0.751).contains(&enclosed.upper().unwrap())
    );
    assert_eq!((enclosed.status(), margins.status()), (Status::Enclosed, Status::Undefined));
    assert!(
        undefined.witness().unwrap()[0].1.starts_with('-') && undefined.reason().unwrap().contains("sqrt(x)")
    );
    for size in [0.0, f64::NAN, f64::INFINITY] {
        assert!(bound(&claims, Tolerance::Absolute(size), &Options::default()).is_err());
    }
}

#[test]
fn an_export_names_what_it_leaves_out_and_writes_nothing_once_cancelled() {
    let text =
        r#"claim "true" { for x in [0, 1]  show x < 2 }  claim "false" { for x in [0, 1]  show x < 1 }"#;
    let claims = parse("a", text).unwrap();
    let folder = Folder::new();
    let left_out = export_coq(&claims, folder.path("coq"), &Options::default()).unwrap();
    assert_eq!(
        Vec::from_iter(left_out.iter().map(|claim| (&*claim.id, claim.verdict))),
        [("false", Verdict::Refuted)]
    );
    assert!(folder.read("coq/Claims.v").contains("x < 2"));

    let cancel = AtomicBool::new(true);
    let watch = Watch::new(&cancel, &|_, _| {});
    assert!(export_coq_watched(&claims, folder.path("none"), &Options::default(), &watch).is_err());
    assert!(!folder.path("none").exists());

    let problem = parse("a.smt2", &claims[1].to_smtlib().unwrap()).unwrap();
    assert_eq!(verify(&problem, &Options::default()).unwrap().verdict(), Verdict::Refuted);
}

#[test]
fn a_packing_keeps_the_order_of_its_squares_and_marks_those_that_do_not_fit() {
    let squares = Squares::new(["1/3", "3"]).unwrap();
    let placed = |radius| {
        Vec::from_iter(
            squares.pack(radius).unwrap().squares().map(|square| (square.side, square.corner.is_some())),
        )
    };
    assert_eq!(placed(None), [("1/3".into(), true), ("3".into(), true)]);
    assert_eq!(placed(Some("1"))[1], ("3".into(), false));
    assert!(squares.pack(Some("0")).is_err() && Squares::new(["-1"]).is_err());
}
