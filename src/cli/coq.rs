//! `boxproof export`, to SMT-LIB or to a Coq project.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::{
    Exit,
    flags::{Search, Targets},
    output,
};
use crate::{
    coq,
    run::Verdict,
    trusted::{
        base::{
            Error, Result,
            text::{counted, quoted},
        },
        smtlib,
    },
};

#[derive(clap::Args)]
pub struct Export {
    #[command(flatten)]
    targets: Targets,
    /// What to write
    #[arg(long, value_enum, default_value = "smtlib")]
    to: Language,
    /// The folder for the Coq project; it must be new or empty, or hold an earlier export
    #[arg(long, value_name = "DIR", required_if_eq("to", "coq"))]
    out: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    /// One claim on standard output, for another solver
    #[value(alias = "smt2")]
    Smtlib,
    /// The claims with their proofs, which `make -C DIR` has Coq check
    Coq,
}

pub fn export(args: &Export) -> Result<Exit> {
    match (args.to, &args.out) {
        (Language::Coq, Some(folder)) => project(args, folder),
        (_, Some(_)) => Err(Error::new("`--out` needs `--to coq`").help("SMT-LIB goes to standard output")),
        (_, None) => {
            output::print(&smtlib::export(args.targets.select_one()?.statement())).map(|()| Exit::Success)
        }
    }
}

fn project(args: &Export, folder: &Path) -> Result<Exit> {
    let claims = args.targets.select()?.claims;
    coq::check_folder(folder)?;
    let export = coq::export(&claims, &args.search.options())?;
    for claim in &export.refused {
        output::tell(Error::new(format!("the claim {} is not exported: {}", quoted(&claim.id), claim.cause)));
    }
    if export.exported > 0 {
        coq::save(folder, &export.files)?;
        let all = counted(claims.len(), "claim", "claims");
        let leaves = counted(export.leaves as usize, "leaf", "leaves");
        let (count, folder) = (export.exported, folder.display());
        output::print(&format!(
            "exported {count} of {all} ({leaves}); Coq checks them with: make -j -C {folder}\n"
        ))?;
    }
    let is_false = |claim: &coq::Refused| matches!(claim.verdict, Verdict::Refuted | Verdict::Undefined);
    Ok(match &export.refused[..] {
        [] => Exit::Success,
        refused if refused.iter().any(is_false) => Exit::Failure,
        _ => Exit::Unknown,
    })
}
