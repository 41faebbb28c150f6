//! The command line: arguments in, text and an exit code out.

mod output;
mod pack;

use std::process::ExitCode;

use clap::{Parser, Subcommand, ValueEnum};

use crate::base::Result;

/// Proves inequalities by interval arithmetic.
#[derive(Parser)]
#[command(name = "boxproof", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Pack squares into a disk with the paper's algorithm
    Pack(pack::Args),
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
    let exit = run(Cli::parse().command).unwrap_or_else(|error| {
        output::tell(error);
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Pack(args) => pack::run(&args),
    }
}
