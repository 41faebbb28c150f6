//! The mirror against Coq itself.

use std::{fmt::Write, fs, process::Command};

use crate::coq::{
    self,
    mirror::{Fact, Range},
    proof::float,
    tape::Function,
};
use crate::run::{self, Options};

fn in_coq(Range { low, high }: Range) -> String {
    let end = |x: f64| match x {
        f64::INFINITY => "infinity".to_owned(),
        f64::NEG_INFINITY => "neg_infinity".to_owned(),
        _ => format!("({})%float", float(x)),
    };
    format!("(Float.Ibnd {} {})", end(low), end(high))
}

/// Were the mirror ever tighter, the search could find a proof that Coq does not accept.
#[test]
#[ignore = "needs Coq and CoqInterval"]
fn each_enclosure_of_coq_lies_in_that_of_the_mirror() {
    use Function::{Abs, Acos, Asin, Atan, Cos, Exp, Floor, Inv, Ln, Pow, Sin, Sqrt};
    let mut random = fastrand::Rng::with_seed(1);
    let mut number = || {
        let size = match random.u8(..8) {
            0 => [0.0, 1.0, 1f64.next_down(), f64::MAX, 5e-324, f64::INFINITY][random.usize(..6)],
            1 => libm::pow(10.0, 600.0 * random.f64() - 300.0),
            2 => 800.0 * random.f64(),
            3 | 4 => libm::pow(10.0, 24.0 * random.f64() - 12.0),
            _ => 4.0 * random.f64() * random.f64(),
        };
        (if random.bool() { size } else { -size }, random.bool())
    };
    let mut text = "From Coq Require Import Floats.\nFrom Interval Require Float.\nFrom Checker Require Import Signs Ranges Tape Facts.\n\
        Ltac inside f X s Y :=\n  let Z := eval vm_compute in (range_of (Fact.apply f (Fact X s))) in\n  \
        let ok := eval vm_compute in (I.subset (Range.meet Range.whole Z) Y) in\n  \
        match ok with true => idtac | _ => idtac \"WIDER\" f X Z Y end.\nGoal True.\n"
        .to_owned();
    for function in [Inv, Abs, Sqrt, Exp, Ln, Sin, Cos, Atan, Asin, Acos, Floor, Pow(2), Pow(5), Pow(6)] {
        let name = if let Pow(n) = function { format!("(Pow {n})") } else { format!("{function:?}") };
        for _ in 0..100 {
            let ((a, is_point), (b, _)) = (number(), number());
            let b = if is_point { a } else { b };
            let range = Range { low: a.min(b).min(f64::MAX), high: a.max(b).max(f64::MIN) };
            let fact = Fact { range, signs: range.signs() };
            let (argument, result) = (in_coq(range), in_coq(fact.apply(function).range));
            writeln!(text, "inside {name} {argument} {} {result}.", fact.signs).unwrap();
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let claims = run::parse("any.lemma", "claim \"any\" { show 1 < 2 }").unwrap();
    coq::save(
        folder.path(),
        &coq::export(&claims, None, &Options::default(), &run::Watch::NONE).unwrap().files,
    )
    .unwrap();
    fs::write(folder.path().join("Compare.v"), text + "idtac \"COMPARED\".\nAbort.\n").unwrap();
    let mut make = Command::new("make");
    let output =
        make.args(["-s", "Checker/Facts.vo", "Compare.vo", "-C"]).arg(folder.path()).output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(said.contains("COMPARED") && !said.contains("WIDER"), "{said}");
}
