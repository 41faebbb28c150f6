//! Asking boxproof and other provers about one problem.

use std::{fs, path::Path};

use serde_json::Value;

use crate::process::Run;

/// Z3 would otherwise fill the machine on some problems.
const Z3_MEGABYTES: u32 = 4_000;
const ASK_TRIPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/ask_triples.py");

pub struct Answer<'a> {
    pub file: &'a Path,
    /// Whether the claim is true, if that was decided within the limit. For SMT-LIB, true means `unsat`.
    pub is_true: Option<bool>,
    pub run: Run,
}

impl<'a> Answer<'a> {
    fn within(limit: u32, file: &'a Path, is_true: Option<bool>, run: Run) -> Self {
        Self { file, is_true: is_true.filter(|_| run.seconds <= limit.into()), run }
    }
}

#[derive(Clone, Copy)]
pub enum Peer {
    Z3,
    Triples,
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Z3 => "Z3",
            Self::Triples => "Triples",
        }
    }

    pub fn is_installed(self) -> bool {
        let version = match self {
            Self::Z3 => Run::of("z3", &["--version"]),
            Self::Triples => Run::of("python3", &["-c", "import triples; print(triples.__version__)"]),
        };
        version.is_ok_and(|run| !run.output.is_empty())
    }

    pub fn ask<'a>(self, file: &'a Path, limit: u32, scratch: &Path) -> Answer<'a> {
        match self {
            Self::Z3 => ask_z3(file, limit, scratch),
            Self::Triples => ask_triples(file, limit),
        }
    }
}

pub fn ask_boxproof<'a>(binary: &Path, file: &'a Path, limit: u32, threads: u32) -> Answer<'a> {
    let flags = [format!("--threads={threads}"), format!("--timeout={limit}")];
    let arguments = ["verify", &file.to_string_lossy(), "--format=json", &flags[0], &flags[1]];
    let run = Run::of(binary, &arguments).expect("boxproof starts");
    let is_true = match run.verdict().as_deref() {
        Some("proved") => Some(true),
        Some("refuted") => Some(false),
        _ => None,
    };
    Answer::within(limit, file, is_true, run)
}

/// Whether an SMT solver's answer says that the claim is true.
pub fn read_smt_answer(word: &str) -> Option<bool> {
    matches!(word, "sat" | "unsat").then_some(word == "unsat")
}

/// Z3 gets the file itself, or our export of it if it cannot read dReal's functions.
fn ask_z3<'a>(file: &'a Path, limit: u32, scratch: &Path) -> Answer<'a> {
    let limits = [format!("-T:{limit}"), format!("-memory:{Z3_MEGABYTES}")];
    let ask =
        |file: &Path| Run::of("z3", &[&limits[0], &limits[1], &*file.to_string_lossy()]).expect("Z3 starts");
    let mut run = ask(file);
    if run.output.contains("(error") {
        let exported = scratch.join(file.file_name().unwrap_or_default());
        let export = Run::boxproof(&["export", &file.to_string_lossy()]);
        fs::write(&exported, export.output).expect("room for a file");
        run = ask(&exported);
    }
    Answer::within(limit, file, read_smt_answer(run.output.trim()), run)
}

/// Triples only proves. Its time is its own report, without the start of Python.
fn ask_triples(file: &Path, limit: u32) -> Answer<'_> {
    let arguments = [ASK_TRIPLES, &file.to_string_lossy(), &limit.to_string()];
    let mut run = Run::of("python3", &arguments).expect("Python starts");
    let report: Value = serde_json::from_str(&run.output).unwrap_or_default();
    run.seconds = report["seconds"].as_f64().unwrap_or(run.seconds);
    Answer::within(limit, file, (report["proved"] == true).then_some(true), run)
}
