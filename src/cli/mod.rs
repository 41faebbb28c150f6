//! The command line: arguments in, text and an exit code out.

mod bound;
mod certify;
mod checkpoint;
mod coq;
mod destination;
mod files;
mod flags;
mod inspect;
mod manual;
mod output;
mod pack;
mod prove;
mod signals;
mod solve;
mod terminal;
mod watch;

use std::{ffi::OsString, process::ExitCode};

use clap::{Parser, Subcommand, ValueEnum};

use crate::trusted::base::{Result, float_mode};

const EXIT_CODES: &str = "Exit codes:
  0  all proved, checked or packed
  1  refuted, undefined, rejected or not all packed
  2  bad usage or bad input
  3  nothing failed, but something is unknown or a warning is denied";

/// Proves inequalities by interval arithmetic.
#[derive(Parser)]
#[command(name = "boxproof", version, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    terminal: terminal::Terminal,
}

#[derive(Subcommand)]
enum Command {
    /// Prove or refute claims; with no target, the 28 of the paper's proof
    Verify(prove::Verify),
    /// Replay a certificate for the targets' claims, with no search
    Check(prove::Check),
    /// The job for CI: prove, replay in a new process, and leave a certificate and reports in a folder
    Certify(certify::Args),
    /// List what is built in, or the claims of some targets
    List(inspect::List),
    /// Print claims with the definitions that they use, as a file that `verify` reads
    Show(flags::Targets),
    /// Evaluate one claim at one point
    Eval(inspect::Eval),
    /// Enclose each claim's least margin
    Bound(bound::Args),
    /// Refute the false statements of the paper's draft
    Errata(prove::Errata),
    /// Print one claim as SMT-LIB, or write a project in which Coq checks claims
    Export(coq::Export),
    /// Answer SMT-LIB commands from a file or a pipe, as an SMT solver does
    Solve(solve::Args),
    /// Pack squares into a disk with the paper's algorithm
    Pack(pack::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(manual::Completions),
    /// Print the manual page, for `man -l -`
    #[command(alias = "man")]
    Manual,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Success = 0,
    Failure = 1,
    BadInput = 2,
    Unknown = 3,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os().collect()))
}

/// The first argument is the command's own name.
pub fn main_with(arguments: Vec<OsString>) -> u8 {
    signals::respect_nohup();
    let Cli { command, terminal } = Cli::try_parse_from(&arguments).unwrap_or_else(|usage| {
        if usage.use_stderr() {
            certify::note_bad_usage(&arguments, &usage);
        }
        usage.exit()
    });
    terminal.apply();
    let exit = run(command, &arguments).unwrap_or_else(|error| {
        output::tell(error);
        Exit::BadInput
    });
    exit as u8
}

fn run(command: Command, arguments: &[OsString]) -> Result<Exit> {
    float_mode::check()?;
    match command {
        Command::Verify(args) => prove::verify(&args),
        Command::Check(args) => prove::check(&args),
        Command::Certify(args) => certify::run(&args, arguments),
        Command::List(args) => inspect::list(&args),
        Command::Show(targets) => inspect::show(&targets),
        Command::Eval(args) => inspect::eval(&args),
        Command::Bound(args) => bound::run(&args),
        Command::Errata(args) => prove::errata(&args),
        Command::Export(args) => coq::export(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Pack(args) => pack::run(&args),
        Command::Completions(args) => manual::completions(&args),
        Command::Manual => manual::manual(),
    }
}
