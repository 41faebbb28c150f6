//! Integrals beside FLINT's Arb and CoqInterval's tactic `integral`, each to the same accuracy.

use std::{fs, path::Path};

use crate::{options::Options, process::Run};

const ASK_ARB: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/ask_arb.py");

/// A name, the ends, the integrand, its value and the tolerance. All three programs read this notation.
const INTEGRALS: [[&str; 6]; 8] = [
    ["Gauss", "0", "1", "exp(-t^2)", "0.746824132812427025", "1e-15"],
    ["Gauss, 30 digits", "0", "1", "exp(-t^2)", "0.746824132812427025399467436131853005", "1e-30"],
    ["a sieve", "2", "3", "ln(t - 1)/t", "0.147220676959241258", "1e-12"],
    ["Ahmed", "0", "1", "atan(sqrt(t^2 + 2))/(sqrt(t^2 + 2)*(t^2 + 1))", "0.514041895890070761", "1e-12"],
    ["Runge", "0", "1", "1/(1 + 10000*t^2)", "0.015607966601082314", "1e-12"],
    ["a quarter disk", "0", "1", "sqrt(1 - t^2)", "0.785398163397448310", "1e-9"],
    ["a kink", "0", "3", "abs(sin(2*t))", "1.980085143325183010", "1e-9"],
    ["Rump", "0", "8", "sin(t + exp(t))", "0.347400172657247808", "1e-4"],
];

pub fn report(options: &Options, scratch: &Path) {
    let limit = options.limit();
    println!(
        "Seconds, without the start of each program. Arb only encloses, and the others prove the bounds."
    );
    println!("{:18} {:>9} {:>9} {:>9} {:>11}", "integral", "tolerance", "boxproof", "Arb", "CoqInterval");
    for [name, from, to, integrand, value, tolerance] in
        &INTEGRALS[..if options.short { 3 } else { INTEGRALS.len() }]
    {
        let file = scratch.join("integral.lemma");
        let show = format!("|integral(t = {from} to {to}, {integrand}) - {value}| <= {tolerance}");
        fs::write(&file, format!("claim \"it\" {{ show {show} }}")).expect("room for a file");
        let run = Run::boxproof(&[
            "verify",
            &file.to_string_lossy(),
            "--format=json",
            "--threads=1",
            &format!("--timeout={limit}"),
        ]);
        let ours = (run.verdict().as_deref() == Some("proved")).then(|| run.total("seconds"));

        let arb = Run::of("python3", &[ASK_ARB, from, to, integrand, value, tolerance]);
        let arb = arb.ok().and_then(|run| run.output.trim().parse().ok());

        let integral = format!("RInt (fun t => {}) {from} {to}", integrand.replace("abs", "Rabs"));
        let goal = format!("Rabs ({integral} - {value}) <= {tolerance}");
        let digits: u32 = tolerance[3..].parse().expect("a tolerance is a power of ten");
        let coq = ask_coq(&goal, digits, limit, scratch);

        let [ours, arb, coq] = [ours, arb, coq]
            .map(|time: Option<f64>| time.map_or("-".to_owned(), |time| format!("{time:.4}")));
        println!("{name:18} {tolerance:>9} {ours:>9} {arb:>9} {coq:>11}");
    }
}

/// The tactic's own time, at the better of two degrees. It uses the processor's floats where they have the digits.
fn ask_coq(goal: &str, digits: u32, limit: u32, scratch: &Path) -> Option<f64> {
    let precision = if digits > 12 { format!("i_prec {}, ", 4 * digits) } else { String::new() };
    let time_at = |degree: u32| {
        let script = scratch.join("Integral.v");
        let text = format!(
            "From Coq Require Import Reals.\nFrom Coquelicot Require Import Coquelicot.\n\
             From Interval Require Import Tactic.\nOpen Scope R_scope.\nGoal {goal}.\n\
             Time Timeout {limit} integral with ({precision}i_degree {degree}, i_fuel 5000).\nQed.\n\
             Goal True. idtac \"done\". Abort.\n"
        );
        fs::write(&script, text).ok()?;
        let run = Run::of("coqc", &["-q", &script.to_string_lossy()])
            .ok()
            .filter(|run| run.output.contains("done"))?;
        run.output.split_once("transaction in ")?.1.split(' ').next()?.parse().ok()
    };
    [10, 20].into_iter().filter_map(time_at).reduce(f64::min)
}
