//! The paper's claims, by each method and beside the release.

use std::{fs, path::Path};

use crate::{options::Options, process::Run};

/// The median round counts, since a shared machine has both fast and slow spells.
const ROUNDS: usize = 31;
const SHORT_ROUNDS: usize = 5;
/// A command is not repeated once its rounds have taken this many seconds, for each round that is planned.
const PATIENCE: f64 = 0.15;
/// What a harder claim adds to the right side of sub.4, whose least margin is about 0.0948.
const RAISE: &str = "0.093";

pub fn report(options: &Options, release: Option<&Path>, scratch: &Path) {
    let rounds = if options.short { SHORT_ROUNDS } else { ROUNDS };
    let path = |name: &str| scratch.join(name).to_string_lossy().into_owned();
    let (certificate, hard) = (path("certificate.json"), path("raised.lemma"));
    Run::boxproof(&["verify", "--certificate", &certificate]);
    let of_all = path("all.json");
    Run::boxproof(&["verify", "all", "--certificate", &of_all]);
    let text = Run::boxproof(&["show", "sub.4"]).output;
    fs::write(&hard, text.replace("> 8/5", &format!("> 8/5 + {RAISE}"))).expect("room for a file");

    if let Some(release) = release {
        beside_release(release, rounds);
    }
    let [_, _, two, one, portable, check, claim_two, claim_one, harder, harder_one] = measure(
        rounds,
        [
            ("verify all", 2, &["verify", "all"]),
            ("check all", 2, &["check", &of_all, "all"]),
            ("verify", 2, &["verify"]),
            ("verify", 1, &["verify"]),
            ("verify --instructions portable", 2, &["verify", "--instructions=portable"]),
            ("check", 2, &["check", &certificate]),
            ("verify sub.4", 2, &["verify", "sub.4"]),
            ("verify sub.4", 1, &["verify", "sub.4"]),
            ("verify sub.4, raised", 2, &["verify", &hard]),
            ("verify sub.4, raised", 1, &["verify", &hard]),
        ],
    );

    println!("\nThe certificate has {} bytes.", fs::metadata(&certificate).expect("a certificate").len());
    for (name, slow, fast) in [
        ("portable / vector", &portable, &two),
        ("verify / check", &two, &check),
        ("1 thread / 2 threads, all claims", &one, &two),
        ("1 thread / 2 threads, sub.4", &claim_one, &claim_two),
        ("1 thread / 2 threads, sub.4 raised", &harder_one, &harder),
    ] {
        println!("{name:36} {:>6.2}", slow.seconds / fast.seconds);
    }
    println!(
        "Raised, {:.1} times the leaves take {:.1} times the time and {:.1} times the memory.",
        harder.total("leaves") / claim_two.total("leaves"),
        harder.seconds / claim_two.seconds,
        harder.megabytes / claim_two.megabytes,
    );
    predict("All claims", &one);
    predict("sub.4 raised", &harder_one);

    if !options.short {
        println!();
        let [natural, _, _] = measure(
            rounds,
            [
                ("verify --method natural", 2, &["verify", "--method=natural"]),
                ("bound", 2, &["bound"]),
                ("bound --tolerance 1e-4", 2, &["bound", "--tolerance=1e-4"]),
            ],
        );
        println!("{:36} {:>6.2}", "natural / verify", natural.seconds / two.seconds);
    }
}

/// Both binaries take turns.
fn beside_release(release: &Path, rounds: usize) {
    let arguments = ["verify", "all", "--format=json", "--threads=2"];
    let theirs = |arguments: &[&str]| Run::of(release, arguments).expect("the release starts");
    let (ours, theirs) = (0..rounds).map(|_| (Run::boxproof(&arguments), theirs(&arguments))).unzip();
    let [ours, theirs] = [ours, theirs].map(median);
    assert!(ours.claims().iter().all(|claim| claim["verdict"] == "proved"), "not proved:\n{}", ours.output);
    println!(
        "{} claims take {:.3} s, and {:.3} s in the release, which is {:.2} times as long.\n",
        ours.claims().len(),
        ours.seconds,
        theirs.seconds,
        theirs.seconds / ours.seconds
    );
}

fn median(mut runs: Vec<Run>) -> Run {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove((runs.len() - 1) / 2)
}

/// Rounds take turns, so that all commands meet the same noise.
fn measure<const N: usize>(rounds: usize, commands: [(&str, u32, &[&str]); N]) -> [Run; N] {
    let mut runs: [Vec<Run>; N] = std::array::from_fn(|_| Vec::new());
    for _ in 0..rounds {
        for ((name, threads, arguments), runs) in commands.iter().zip(&mut runs) {
            if runs.iter().map(|run| run.seconds).sum::<f64>() < PATIENCE * rounds as f64 {
                let run = Run::boxproof(
                    &[*arguments, &["--format=json", &format!("--threads={threads}")]].concat(),
                );
                let is_done =
                    |claim: &serde_json::Value| claim["verdict"] == "proved" || claim["status"] == "enclosed";
                assert!(run.claims().iter().all(is_done), "{name} did not finish:\n{}", run.output);
                runs.push(run);
            }
        }
    }
    let medians = runs.map(median);
    println!("{:32} {:>7} {:>9} {:>10} {:>9}", "command", "threads", "leaves", "time", "memory");
    for ((name, threads, _), run) in commands.iter().zip(&medians) {
        println!(
            "{name:32} {threads:>7} {:>9} {:>8.3} s {:>6.1} MB",
            run.total("leaves"),
            run.seconds,
            run.megabytes
        );
    }
    medians
}

/// From a run on one thread. Brent's bound: no schedule that keeps cores busy takes more than the critical
/// path plus an even share of the work.
fn predict(name: &str, run: &Run) {
    let number = |claim: &serde_json::Value, field: &str| claim[field].as_f64().expect("a time");
    // All that a claim does outside its tasks is serial.
    let path =
        |claim| number(claim, "seconds") - number(claim, "work_seconds") + number(claim, "span_seconds");
    let (work, longest) = (run.total("seconds"), run.claims().iter().map(path).fold(0.0, f64::max));
    let start = run.seconds - work;
    println!(
        "{name}: start-up and output {:.1} ms, work {:.1} ms, critical path {:.1} ms. On 64 cores: {:.1} to {:.1} ms.",
        1e3 * start,
        1e3 * work,
        1e3 * longest,
        1e3 * (start + longest.max(work / 64.0)),
        1e3 * (start + longest + work / 64.0),
    );
}
