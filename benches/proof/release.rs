//! The binary of the last release.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use crate::options::Options;

const COMMIT: &str = "5952708";

/// `None` if a short run would have to build it, or there is no history to build it from.
pub fn find(options: &Options) -> Result<Option<PathBuf>, String> {
    if let Some(binary) = &options.release {
        let found =
            binary.canonicalize().map_err(|cause| format!("cannot find {}: {cause}", binary.display()));
        return found.map(Some);
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(COMMIT);
    let binary = folder.join("target/release/boxproof");
    if !binary.exists() {
        let built = if options.short { Err("a short run does not build it".into()) } else { build(&folder) };
        if let Err(cause) = built {
            println!("The release is left out: {cause}. Name its binary with --release.");
            return Ok(None);
        }
    }
    Ok(Some(binary))
}

fn build(folder: &Path) -> Result<(), String> {
    println!("Building commit {COMMIT} in {}.", folder.display());
    fs::create_dir_all(folder).map_err(|cause| cause.to_string())?;
    let run = |command: &mut Command| match command.status() {
        Ok(status) if status.success() => Ok(()),
        _ => Err(format!("{} failed", command.get_program().display())),
    };
    let archive = folder.join("source.tar");
    run(Command::new("git")
        .args(["archive", COMMIT, "-o"])
        .arg(&archive)
        .current_dir(env!("CARGO_MANIFEST_DIR")))?;
    run(Command::new("tar").arg("-xf").arg(&archive).current_dir(folder))?;
    run(Command::new(env!("CARGO"))
        .args(["build", "--release", "--locked", "--target-dir=target"])
        .current_dir(folder))
}
