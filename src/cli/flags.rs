//! Arguments that several commands share.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
    time::Duration,
};

use clap::ValueEnum;

use super::output;
use crate::{
    run::{
        self, Claim, Options,
        targets::{self, Depth, Selection},
    },
    search,
    trusted::base::{
        Error, Result, exact,
        text::{counted, quoted},
    },
};

const MAX_THREADS: usize = 1024;
/// About thirty years. Clocks overflow not far beyond.
const MAX_SECONDS: f64 = 1e9;

#[derive(clap::Args)]
pub struct Targets {
    /// A lemma (16), a claim (31.2), a group (draft, revised, side, tight, all, theorem), a .lemma or .smt2
    /// file, a folder, or `-` for standard input
    #[arg(value_name = "TARGET")]
    targets: Vec<PathBuf>,
    /// Take only this claim of the targets; may be repeated
    #[arg(long = "claim", value_name = "ID")]
    ids: Vec<String>,
    /// Take the subfolders of a folder too; different claims with one id become FILE:ID
    #[arg(long, short)]
    recursive: bool,
}

impl Targets {
    pub fn is_empty(&self) -> bool {
        self.targets.is_empty() && self.ids.is_empty()
    }

    pub fn names(&self) -> &[PathBuf] {
        &self.targets
    }

    /// What another process needs beside the names, to select the same claims.
    pub fn flags(&self) -> Vec<String> {
        let ids = self.ids.iter().map(|id| format!("--claim={id}"));
        ids.chain(self.recursive.then(|| "--recursive".to_owned())).collect()
    }

    pub fn select(&self) -> Result<Selection> {
        let depth = if self.recursive { Depth::Recursive } else { Depth::Flat };
        let selection = targets::select(&self.targets, &self.ids, depth)?;
        selection.claims.iter().take(1).flat_map(Claim::warnings).for_each(output::tell);
        Ok(selection)
    }

    /// For a command that takes one claim here, and several with other flags.
    pub fn select_one(&self) -> Result<Claim> {
        match (&self.targets[..], &self.ids[..]) {
            ([target], [] | [_]) => only_claim(&self.select()?.claims, target),
            _ => Err(Error::new("this command takes one TARGET, and at most one `--claim`")),
        }
    }
}

/// The target of a command that takes one claim.
#[derive(clap::Args)]
pub struct OneClaim {
    /// A claim (31.2), a .lemma or .smt2 file, or `-` for standard input
    target: PathBuf,
    /// Which claim to take, if the target has several
    #[arg(long = "claim", value_name = "ID")]
    id: Option<String>,
}

impl OneClaim {
    pub fn select(&self) -> Result<Claim> {
        let ids = self.id.iter().cloned().collect();
        Targets { targets: vec![self.target.clone()], ids, recursive: false }.select_one()
    }
}

fn only_claim(claims: &[Claim], target: &Path) -> Result<Claim> {
    if let [claim] = claims {
        return Ok(claim.clone());
    }
    let count = counted(claims.len(), "claim", "claims");
    let ids: Vec<String> = claims.iter().take(10).map(|claim| quoted(claim.id())).collect();
    let more = if claims.len() > ids.len() { ", …" } else { "" };
    Err(Error::new(format!("{} has {count}, and this command takes one", target.display()))
        .help(format!("pick one with `--claim ID`: {}{more}", ids.join(", "))))
}

#[derive(clap::Args)]
pub struct Threads {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = threads, allow_negative_numbers = true)]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    pub fn options(&self) -> Options {
        Options { threads: self.threads, ..Options::default() }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct Search {
    #[command(flatten)]
    threads: Threads,
    /// The time for each claim
    #[arg(long, value_name = "SECONDS", value_parser = positive, allow_negative_numbers = true)]
    #[arg(default_value_t = Options::default().timeout.as_secs_f64())]
    timeout: f64,
    /// The boxes for each claim
    #[arg(long, value_name = "N", value_parser = count, allow_negative_numbers = true)]
    #[arg(default_value_t = Options::default().max_boxes)]
    max_boxes: u64,
    /// How to close and split boxes
    #[arg(long, value_enum, default_value = "linear")]
    method: Method,
    /// The vector instructions of the search; both find the same proofs
    #[arg(long, value_enum, default_value = "vector")]
    instructions: Instructions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Narrowing and linear bounds
    Linear,
    /// The paper's method: plain interval evaluation, and bisection of the widest side
    Natural,
}

#[derive(Clone, Copy, ValueEnum)]
enum Instructions {
    /// AVX2 or NEON, if the processor has it
    Vector,
    /// None that are chosen at run time
    Portable,
}

impl Search {
    pub fn options(&self) -> Options {
        Options {
            timeout: Duration::from_secs_f64(self.timeout.min(MAX_SECONDS)),
            max_boxes: self.max_boxes,
            method: match self.method {
                Method::Linear => run::Method::Linear,
                Method::Natural => run::Method::Natural,
            },
            instructions: match self.instructions {
                Instructions::Vector => search::Instructions::Vector,
                Instructions::Portable => search::Instructions::Portable,
            },
            ..self.threads.options()
        }
    }
}

type Parsed<T> = std::result::Result<T, String>;

/// The range leaves room for arithmetic on the number.
pub fn positive(text: &str) -> Parsed<f64> {
    let number = exact::parse(text).ok().map(|number| number.to_f64().value());
    let number = number.filter(|number| (1e-300..=1e300).contains(number));
    number.ok_or_else(|| "expected a positive number, from 1e-300 to 1e300".to_owned())
}

/// It may be written as `1e6`.
fn count(text: &str) -> Parsed<u64> {
    let number = exact::parse(text).ok().filter(|number| number.denominator().is_one());
    let number = number.and_then(|number| u64::try_from(number.numerator()).ok());
    number.filter(|&number| number > 0).ok_or_else(|| "expected a whole number from 1 to 2^64 - 1".to_owned())
}

fn threads(text: &str) -> Parsed<NonZeroUsize> {
    let number = text.parse().ok().filter(|number: &NonZeroUsize| number.get() <= MAX_THREADS);
    number.ok_or_else(|| format!("expected a whole number from 1 to {MAX_THREADS}"))
}
