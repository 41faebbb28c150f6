//! What one run of the benchmark covers.

use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Section {
    /// The paper's claims, by each method and beside the release
    Paper,
    /// The claims of tests/cases/hard.lemma or of --cases, beside the release
    Hard,
    /// Errors of polynomial approximations, beside CoqInterval and Sollya
    Approximation,
    /// Integrals, beside Arb and CoqInterval
    Integrals,
    /// The export to Coq, beside CoqInterval's own tactic
    Coq,
    /// OUTSIDE/meti-tarski, beside the release and Z3
    MetiTarski,
    /// OUTSIDE/meti-tarski-more, beside the release and Z3
    MetiTarskiMore,
    /// OUTSIDE/flyspeck, beside the release and Z3
    Flyspeck,
    /// OUTSIDE/kepler, beside the release
    Kepler,
    /// Every 20th file of OUTSIDE/kepler, with the built-in atan2 and with one by cases
    KeplerByCases,
    /// Every 20th of OUTSIDE/kepler in Coq, beside the times of HOL Light
    KeplerCoq,
    /// OUTSIDE/olympiad, beside the release and Triples
    Olympiad,
}

/// Measures this build beside the last release and other provers. A prover that is not installed is left out.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench proof --")]
pub struct Options {
    /// The sections to run [default: all for which there are problems]
    pub sections: Vec<Section>,
    /// Fewer rounds, fewer problems and shorter limits, for daily work
    #[arg(long)]
    pub short: bool,
    /// The folder that holds other people's problems
    #[arg(long, value_name = "OUTSIDE")]
    pub outside: Option<PathBuf>,
    /// A lemma file for the section `hard`, whose ids begin with their verdicts [default: tests/cases/hard.lemma]
    #[arg(long, value_name = "FILE")]
    cases: Vec<PathBuf>,
    /// The release's binary [default: built from the git history, once; with --short only if that is done]
    #[arg(long, value_name = "FILE")]
    pub release: Option<PathBuf>,
    /// Take only so many problems of each folder, evenly spread [default: all, or 30 with --short]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub sample: Option<u32>,
    /// Give the release and the peer only so many of those [default: all, or 6 with --short]
    #[arg(long, value_name = "N")]
    pub rival_sample: Option<u32>,
    /// Seconds for each problem, but for MetiTarski's [default: 10, or 2 with --short]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    limit: Option<u32>,
    /// Where to draw the number of problems solved against time
    #[arg(long, value_name = "FILE", default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/solved.svg"))]
    pub plot: PathBuf,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

impl Options {
    pub fn limit(&self) -> u32 {
        self.limit.unwrap_or(if self.short { 2 } else { 10 })
    }

    pub fn case_files(&self) -> Vec<PathBuf> {
        if self.cases.is_empty() { vec![self.hard_claims()] } else { self.cases.clone() }
    }

    pub fn hard_claims(&self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/hard.lemma")
    }
}
