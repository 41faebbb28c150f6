//! What the library does differently from the commands.

use boxproof::{Certificate, Options, Verdict, check, load, parse, verify};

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
