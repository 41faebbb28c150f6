//! `boxproof verify`, `check` and `errata`, which all end in a report.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use super::{
    Exit, Format,
    checkpoint::CheckpointFile,
    destination,
    files::Files,
    flags::{Search, Targets, Threads},
    output,
    signals::was_interrupted,
    terminal,
    watch::watched,
};
use crate::{
    certificate::Part,
    files::save_with,
    report::text::{self, Look},
    run::{self, Claim, Options, Report, Verdict, catalog, certificates},
    trusted::base::{Result, Warning},
};

#[derive(clap::Args)]
pub struct Verify {
    #[command(flatten)]
    pub targets: Targets,
    #[command(flatten)]
    pub reports: Reports,
    /// Write the proofs for `check`, if all claims are proved
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Prove only share K of N, cutting inside claims too; `check` on a folder joins the parts
    #[arg(long, value_name = "K/N", requires = "certificate")]
    pub part: Option<Part>,
    /// Save the work there, every minute and at the end, and start from it if it exists
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    #[command(flatten)]
    pub search: Search,
}

#[derive(clap::Args)]
pub struct Check {
    /// A file from `verify --certificate`, or a folder of them
    certificate: PathBuf,
    #[command(flatten)]
    targets: Targets,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    reports: Reports,
}

#[derive(clap::Args)]
pub struct Errata {
    #[command(flatten)]
    reports: Reports,
    #[command(flatten)]
    search: Search,
}

#[derive(clap::Args)]
pub struct Reports {
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Print short exact and derivative proofs as mathematics
    #[arg(long)]
    explain: bool,
    /// Exit with 3 in place of 0 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    pub files: Files,
}

impl Verify {
    /// Every file that the flags ask for.
    pub fn outputs(&self) -> Vec<&Path> {
        let mut paths = self.reports.files.paths();
        paths.extend(self.certificate.as_deref());
        paths.extend(self.checkpoint.as_deref());
        paths
    }

    /// The second result is that of saving the checkpoint, whose failure must not cost the report.
    pub fn search(&self, claims: &[Claim], options: Options) -> Result<(Report, Result<()>)> {
        let options = Options { part: self.part, ..options };
        let Some(path) = &self.checkpoint else { return Ok((search(claims, &options)?, Ok(()))) };
        let file = CheckpointFile::open(path, claims, self.part)?;
        let options = Options { checkpoint: Some(file.checkpoint.clone()), ..options };
        let (report, saved) = file.saved_during(|| search(claims, &options));
        Ok((report?, saved))
    }
}

pub fn verify(args: &Verify) -> Result<Exit> {
    let selection = args.targets.select()?;
    destination::check(&args.outputs(), &selection.files)?;
    let has_page = args.reports.files.has_page();
    let keep_proofs = args.certificate.is_some() || args.reports.explain || has_page;
    let options = Options { keep_proofs, keep_tiles: has_page, ..args.search.options() };
    let timeout = options.timeout;
    let (mut report, saved) = args.search(&selection.claims, options)?;
    let exit = exit_for(if report.is_done() { Verdict::Proved } else { report.verdict() });
    let certified = match &args.certificate {
        Some(path) => save_certificate(&mut report, path, exit),
        None => Ok(()),
    };
    let exit = args.reports.deliver(report, text::run, exit, timeout)?;
    certified.and(saved).map(|()| exit)
}

pub fn check(args: &Check) -> Result<Exit> {
    let (certificate, mut inputs) = certificates::open(&args.certificate)?;
    let selection = args.targets.select()?;
    inputs.extend(selection.files);
    destination::check(&args.reports.files.paths(), &inputs)?;
    let claims = &selection.claims;
    let options = args.threads.options();
    let mut report = watched(claims, |watch| run::check_watched(claims, &certificate, &options, watch))?;
    let is_certified = |claim: &Claim| certificate.entries.iter().any(|entry| entry.id == claim.id());
    if args.targets.is_empty() && !claims.iter().all(is_certified) {
        let message = "with no target, `check` asks for all 28 claims; name the targets that were verified";
        report.warnings.push(Warning::new(message));
    }
    let exit = exit_for(report.verdict());
    args.reports.deliver(report, text::run, exit, options.timeout)
}

pub fn errata(args: &Errata) -> Result<Exit> {
    destination::check(&args.reports.files.paths(), &[])?;
    let options = Options { keep_tiles: args.reports.files.has_page(), ..args.search.options() };
    let report = search(catalog::ERRATA.claims(), &options)?;
    let exit = match report.claims().len() - report.count(Verdict::Refuted) {
        0 => exit_for(Verdict::Proved),
        others if others == report.count(Verdict::Unknown) => Exit::Unknown,
        _ => Exit::Failure,
    };
    args.reports.deliver(report, text::errata, exit, options.timeout)
}

fn search(claims: &[Claim], options: &Options) -> Result<Report> {
    watched(claims, |watch| run::verify_watched(claims, options, watch))
}

pub fn exit_for(verdict: Verdict) -> Exit {
    match verdict {
        // An interruption after the last proof can still cost its example.
        Verdict::Proved if !was_interrupted() => Exit::Success,
        Verdict::Proved | Verdict::Unknown => Exit::Unknown,
        Verdict::Refuted | Verdict::Undefined | Verdict::Rejected => Exit::Failure,
    }
}

pub fn save_certificate(report: &mut Report, path: &Path, exit: Exit) -> Result<()> {
    if exit == Exit::Success {
        let certificate = report.certificate()?;
        return save_with(path, |out| certificate.write_to(out));
    }
    let cause = if was_interrupted() { "the run was interrupted" } else { "not all claims are proved" };
    let fate = if path.is_file() { "is left as it was" } else { "is not written" };
    report.warnings.push(Warning::new(format!("the certificate {} {fate}, because {cause}", path.display())));
    Ok(())
}

type AsText = fn(&Report, Look) -> String;

impl Reports {
    /// Warnings come first, so that a terminal ends in the verdict. The page comes last, since it can take long.
    /// One output that fails costs no other.
    fn deliver(&self, mut report: Report, as_text: AsText, exit: Exit, timeout: Duration) -> Result<Exit> {
        report.commit.clone_from(&self.files.commit);
        self.apply_to(&mut report);
        tell_warnings(&report);
        let report = Arc::new(report);
        let saved = self.files.save_texts(&report);
        let printed = self.print(&report, as_text);
        let drawn = self.files.save_page(&report, timeout);
        saved.and(printed).and(drawn)?;
        let is_spoilt = report.fails_by_warnings() || was_interrupted();
        Ok(if exit == Exit::Success && is_spoilt { Exit::Unknown } else { exit })
    }

    pub fn apply_to(&self, report: &mut Report) {
        report.denies_warnings = self.deny_warnings;
        report.explains = self.explain;
    }

    pub fn print(&self, report: &Report, as_text: AsText) -> Result<()> {
        let look = Look { paint: terminal::paint_for_results(), is_quiet: terminal::is_quiet() };
        output::print(&match self.format {
            Format::Text => as_text(report, look),
            Format::Json => report.to_json(),
        })
    }
}

/// Those from reading the targets were told before the work began.
pub fn tell_warnings(report: &Report) {
    let told = report.claims().first().map_or(0, |first| first.claim().warnings().len());
    report.warnings().iter().skip(told).for_each(output::tell);
}
