//! `boxproof export`, to SMT-LIB or to a Coq project.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::{
    Exit,
    flags::{Search, Targets},
    output, signals,
    watch::watched,
};
use crate::{
    certificate::Certificate,
    coq,
    run::{Claim, Options, Verdict},
    trusted::base::{
        Error, Result,
        text::{counted, quoted},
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
    /// Translate the proofs of this certificate, or of all in this folder, in place of a search
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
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
        _ if args.certificate.is_some() => Err(Error::new("`--certificate` needs `--to coq`")),
        (_, None) => output::print(&args.targets.select_one()?.to_smtlib()?).map(|()| Exit::Success),
    }
}

fn project(args: &Export, folder: &Path) -> Result<Exit> {
    let claims = args.targets.select()?.claims;
    let certificate = args.certificate.as_ref().map(Certificate::open).transpose()?;
    let project = write_project(&claims, certificate.as_ref(), folder, &args.search.options())?;
    project.refusals.iter().for_each(output::tell);
    if project.exported > 0 {
        let all = counted(claims.len(), "claim", "claims");
        let leaves = counted(project.leaves as usize, "leaf", "leaves");
        output::print(&format!(
            "exported {} of {all} ({leaves}); Coq checks them with: make -j -C {}\n",
            project.exported,
            folder.display()
        ))?;
    }
    Ok(project.exit)
}

/// What has become of an export to Coq.
pub struct Project {
    /// `Success` only if every claim is exported.
    pub exit: Exit,
    /// Why each of the other claims is left out.
    pub refusals: Vec<Error>,
    exported: usize,
    leaves: u64,
}

/// It writes nothing if no claim can be exported, or a signal is caught.
pub fn write_project(
    claims: &[Claim],
    certificate: Option<&Certificate>,
    folder: &Path,
    options: &Options,
) -> Result<Project> {
    coq::check_folder(folder)?;
    let export = watched(claims, |watch| coq::export(claims, certificate, options, watch))?;
    if signals::was_interrupted() {
        return Err(Error::new("the export was interrupted"));
    }
    if export.exported > 0 {
        coq::save(folder, &export.files)?;
    }
    let is_false = |claim: &coq::Refused| {
        matches!(claim.verdict, Verdict::Refuted | Verdict::Undefined | Verdict::Rejected)
    };
    let exit = match &export.refused[..] {
        [] => Exit::Success,
        refused if refused.iter().any(is_false) => Exit::Failure,
        _ => Exit::Unknown,
    };
    let refusal = |claim: &coq::Refused| {
        Error::new(format!("the claim {} is not exported: {}", quoted(&claim.id), claim.cause))
    };
    let refusals = export.refused.iter().map(refusal).collect();
    Ok(Project { exit, refusals, exported: export.exported, leaves: export.leaves })
}
