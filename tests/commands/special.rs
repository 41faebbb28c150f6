//! The special functions, through each command.

use serde_json::json;

use crate::support::{Folder, number};

const CLAIMS: &str = r#"claim "old" { for x in [0, 1]  show expm1(x) < 2 }
claim "step" { for x in (0, inf)  show gamma(x + 1) = x*gamma(x) }
claim "tail" { for x in [0, inf)  let slope = diff(erf(x), x)  show erfc(x) <= exp(-x^2) }
claim "wave" { for x in [-1, 1]  show sinc(x) > 0.8 }"#;

#[test]
fn a_certificate_has_format_3_only_with_one_of_them() {
    let folder = Folder::with("a.lemma", CLAIMS);
    for (id, format) in [("old", 1), ("step", 3), ("tail", 3), ("wave", 3)] {
        folder.run(&format!("verify a.lemma --claim {id} --certificate c.json --timeout 600")).exits(0);
        assert!(folder.read("c.json").starts_with(&format!(r#"{{"format": {format},"#)), "{id}");
        folder.run(&format!("check c.json a.lemma --claim {id}")).exits(0);
    }
}

#[test]
fn they_are_evaluated_bounded_shown_and_explained() {
    let folder = Folder::with("a.lemma", CLAIMS);
    let slope = &folder.json("eval a.lemma --claim tail x=0", 0)["values"]["slope"];
    assert!((number(&slope[0]) - std::f64::consts::FRAC_2_SQRT_PI).abs() < 1e-12);
    let bound = &folder.json("bound a.lemma --claim wave", 0)["claims"][0];
    let least = 1f64.sin() - 0.8;
    assert!(number(&bound["lower"]) < least + 1e-12 && least - 1e-12 < number(&bound["upper"]), "{bound}");
    folder.run("show a.lemma").exits(0).prints("gamma(x + 1)");
    folder.run("verify a.lemma --claim step --explain").exits(0).prints("gamma(");
}

#[test]
fn smtlib_has_sinc_and_refuses_the_others_by_name() {
    let folder = Folder::with("a.lemma", CLAIMS);
    folder.run("export a.lemma --claim step").refuses("uses `gamma`, which SMT-LIB");
    folder.run("export a.lemma --claim wave").exits(0).prints("(ite (= x 0.0) 1.0 (/ (sin x) x))");
}

#[test]
fn eval_takes_a_constant_formula() {
    let claim = r#"claim "a" { for a in [0, pi/4]  for b in (0, a]  let t = tan(a)  show t >= 1 }"#;
    let folder = Folder::with("a.lemma", claim);
    let at = folder.json("eval a.lemma a=pi/4 b=1/2^3", 0);
    assert_eq!((&at["assumed"], &at["shown"]), (&json!(true), &json!(true)));
    folder.run("eval a.lemma a=pi/6 b=sqrt(2)").exits(0).prints("a = pi/6").prints("b is above its range");
    for value in ["b", "log(0)", "pi<4", "pi#", "pi/"] {
        folder.run(&format!("eval a.lemma a={value} b=0")).refuses("or a constant such as pi/4");
    }
}
