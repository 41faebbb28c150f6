//! The job's last step on request: the claims are exported, and Coq checks the project.

use std::{env, num::NonZeroUsize, path::Path, process::Command, thread};

use super::{
    child::{self, Echo},
    failure::Failure,
};
use crate::{
    cli::{Exit, coq::write_project, signals, terminal},
    run::{Claim, Options, catalog},
};

const PROGRAMS: [&str; 3] = ["coqc", "coqchk", "make"];
const NOT_CONFIRMED: &str = "Coq has not confirmed the proofs";

pub fn confirm(claims: &[Claim], folder: &Path, options: &Options) -> Result<(), Failure> {
    if let Some(program) = PROGRAMS.into_iter().find(|program| !is_installed(program)) {
        let details = format!("{program} is missing; in Debian, install coq, libcoq-interval and make");
        return Err(Failure::new(NOT_CONFIRMED, &details, Exit::BadInput));
    }
    let project = write_project(&catalog::with_theorem(claims), None, folder, options);
    if signals::was_interrupted() {
        return Err(Failure::interrupted());
    }
    let project = project?;
    if project.exit != Exit::Success {
        let causes: Vec<String> = project.refusals.iter().map(ToString::to_string).collect();
        return Err(Failure::new(NOT_CONFIRMED, &causes.join("\n"), project.exit));
    }

    let mut make = Command::new("make");
    make.arg("-C").arg(folder).arg(format!("-j{}", jobs(options))).args(["all", "coqchk"]);
    // Flags such as `-n` or `-i`, inherited from a Makefile that runs the job, would let `make` succeed unchecked.
    make.env_remove("MAKEFLAGS").env_remove("GNUMAKEFLAGS");
    let ended = child::run(make, if terminal::is_quiet() { Echo::Off } else { Echo::On })?;
    if !ended.status.success() {
        return Err(Failure::new(NOT_CONFIRMED, &ended.last_lines, Exit::Failure));
    }
    Ok(())
}

fn is_installed(program: &str) -> bool {
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(program).is_file())
}

/// How many files Coq checks at once.
fn jobs(options: &Options) -> NonZeroUsize {
    let from_environment = env::var("BOXPROOF_JOBS").ok().and_then(|jobs| jobs.parse().ok());
    from_environment.or(options.threads).or(thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
}
