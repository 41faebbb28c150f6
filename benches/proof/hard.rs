//! Files of costly claims, with each claim in a process of its own. A claim's id begins with its verdict.

use std::{fs, path::Path};

use crate::{options::Options, process::Run};

pub fn report(options: &Options, release: Option<&Path>) -> Result<(), String> {
    for file in options.case_files() {
        let name = file.to_string_lossy();
        let text = fs::read_to_string(&file).map_err(|cause| format!("cannot read {name}: {cause}"))?;
        let claims = boxproof::parse(&name, &text).map_err(|error| error.to_string())?;
        let timeout = format!("--timeout={}", options.limit());

        println!("{:64} {:>27} {:>27}", "claim", "this build", "release");
        for id in claims.iter().map(|claim| claim.id()) {
            let arguments = ["verify", &name, "--claim", id, "--format=json", "--threads=2", &timeout];
            let ours = cell(id, &Run::boxproof(&arguments));
            let theirs = release.and_then(|release| Run::of(release, &arguments).ok());
            println!("{id:64} {ours:>27} {:>27}", theirs.map_or("-".into(), |run| cell(id, &run)));
        }
    }
    Ok(())
}

fn cell(id: &str, run: &Run) -> String {
    let Some(verdict) = run.verdict() else { return "not read".into() };
    let is_right = match verdict.as_str() {
        "unknown" => true,
        "proved" => id.starts_with("proved"),
        other => id.starts_with(other) || id.starts_with("unproved"),
    };
    let mark = if is_right { "" } else { "WRONG " };
    format!("{mark}{verdict} {:>7.3} s {:>4.0} MB", run.seconds, run.megabytes)
}
