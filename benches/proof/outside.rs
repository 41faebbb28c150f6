//! Other people's SMT-LIB problems, with Z3 beside us at the same time limit.

use std::{
    fs,
    path::{Path, PathBuf},
};

use rayon::prelude::*;

use crate::process::Run;

/// Folders, and the seconds that each of their problems gets.
const SUITES: [(&str, u32); 2] = [("meti-tarski", 1), ("flyspeck", 60)];

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Sat,
    Unsat,
}

impl Answer {
    fn read(word: &str) -> Option<Self> {
        [("sat", Self::Sat), ("unsat", Self::Unsat)]
            .into_iter()
            .find(|known| known.0 == word)
            .map(|known| known.1)
    }
}

pub fn report(folder: &Path, scratch: &Path) {
    println!(
        "\n{:12} {:9} {:>6} {:>9} {:>6} {:>18} {:>8}",
        "problems", "solver", "limit", "decided", "wrong", "time when decided", "memory"
    );
    for (name, limit) in SUITES {
        let entries = fs::read_dir(folder.join(name))
            .unwrap_or_else(|cause| panic!("no {name} in the folder: {cause}"));
        let mut files: Vec<PathBuf> = entries.map(|entry| entry.expect("a readable folder").path()).collect();
        files.retain(|file| file.extension().is_some_and(|extension| extension == "smt2"));
        files.sort();

        let ours: Vec<_> = files.iter().map(|file| ask_boxproof(file, limit)).collect();
        print_row(name, "boxproof", limit, &files, &ours);
        // Z3 uses one core, so each core takes a problem.
        let Some(theirs) = files
            .par_iter()
            .with_max_len(1)
            .map(|file| ask_z3(file, limit, scratch))
            .collect::<Option<Vec<_>>>()
        else {
            println!("{name:12} z3 is not on the PATH");
            continue;
        };
        print_row(name, "z3", limit, &files, &theirs);
        for (file, (ours, theirs)) in files.iter().zip(ours.iter().zip(&theirs)) {
            let name = file.file_name().unwrap_or_default().display();
            match (ours.0, theirs.0) {
                (None, _) => {
                    println!("  {name} stays open, with a coverage of {:.6}", ours.1.total("coverage"))
                }
                (Some(ours), Some(theirs)) if ours != theirs => println!("  z3 CONTRADICTS us on {name}"),
                _ => {}
            }
        }
    }
}

fn ask_boxproof(file: &Path, limit: u32) -> (Option<Answer>, Run) {
    let flags = ["--format=json", "--threads=2", &format!("--timeout={limit}")];
    let run = Run::boxproof(&[&["verify", &file.to_string_lossy()], &flags[..]].concat());
    (run.claims()[0]["smt"].as_str().and_then(Answer::read), run)
}

/// Z3 gets the file itself, or our export of it if it cannot read dReal's functions.
fn ask_z3(file: &Path, limit: u32, scratch: &Path) -> Option<(Option<Answer>, Run)> {
    let ask = |file: &Path| Run::of("z3", &[&format!("-T:{limit}"), &*file.to_string_lossy()]).ok();
    let mut run = ask(file)?;
    if run.output.contains("(error") {
        let exported = scratch.join(file.file_name()?);
        fs::write(&exported, Run::boxproof(&["export", &file.to_string_lossy()]).output)
            .expect("room for a file");
        run = ask(&exported)?;
    }
    Some((Answer::read(run.output.trim()), run))
}

fn print_row(suite: &str, solver: &str, limit: u32, files: &[PathBuf], results: &[(Option<Answer>, Run)]) {
    let label = |file: &PathBuf| {
        let text = fs::read_to_string(file).expect("a readable file");
        Answer::read(text.split_once(":status")?.1.split(')').next()?.trim())
    };
    let pairs = files.iter().zip(results).filter_map(|(file, result)| label(file).zip(result.0));
    let wrong = match files.iter().any(|file| label(file).is_some()) {
        true => pairs.filter(|(label, answer)| label != answer).count().to_string(),
        false => "-".to_owned(),
    };
    let decided = results.iter().filter(|result| result.0.is_some());
    let (count, seconds) = (decided.clone().count(), decided.map(|result| result.1.seconds).sum::<f64>());
    let megabytes = results.iter().map(|result| result.1.megabytes).fold(0.0, f64::max);
    let decided = format!("{count}/{}", files.len());
    println!(
        "{suite:12} {solver:9} {limit:>4} s {decided:>9} {wrong:>6} {seconds:>16.1} s {megabytes:>5.0} MB"
    );
}
