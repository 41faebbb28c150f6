//! Claims that are hard for their cost, each in a process of its own. A claim's id begins with its verdict.

use std::{fs, path::Path};

use crate::{options::Options, process::Run};

pub fn report(options: &Options, release: Option<&Path>, scratch: &Path) -> Result<(), String> {
    let source = options.hard_claims();
    let text =
        fs::read_to_string(&source).map_err(|cause| format!("cannot read {}: {cause}", source.display()))?;
    let definitions: String =
        text.lines().filter(|line| line.starts_with("def ")).flat_map(|line| [line, "\n"]).collect();
    let file = scratch.join("hard.lemma");
    let (path, timeout) = (file.to_string_lossy(), format!("--timeout={}", options.limit()));
    let arguments = ["verify", &path, "--format=json", "--threads=2", &timeout];

    println!("{:64} {:>27} {:>27}", "claim", "this build", "release");
    for rest in text.split("\nclaim ").skip(1) {
        let claim = format!("claim {}}}", rest.split('}').next().unwrap_or_default());
        let id = claim.split('"').nth(1).unwrap_or_default();
        fs::write(&file, definitions.clone() + &one_range_each(&claim)).map_err(|cause| cause.to_string())?;
        let ours = cell(id, &Run::boxproof(&arguments));
        let theirs = release.filter(|_| !options.short).and_then(|release| Run::of(release, &arguments).ok());
        println!("{id:64} {ours:>27} {:>27}", theirs.map_or("-".into(), |run| cell(id, &run)));
    }
    Ok(())
}

/// The release does not read `for a, b in …`.
fn one_range_each(claim: &str) -> String {
    let spelled = |line: &str| match line.trim().strip_prefix("for ").and_then(|rest| rest.split_once(" in "))
    {
        Some((names, range)) => names.split(", ").map(|name| format!("for {name} in {range}\n")).collect(),
        None => format!("{line}\n"),
    };
    claim.lines().map(spelled).collect()
}

fn cell(id: &str, run: &Run) -> String {
    match run.verdict() {
        None => "not read".into(),
        Some(verdict) => {
            let mark = if verdict == "unknown" || id.starts_with(&verdict) { "" } else { "WRONG " };
            format!("{mark}{verdict} {:>7.3} s {:>4.0} MB", run.seconds, run.megabytes)
        }
    }
}
