//! `boxproof verify`, `check` and `errata`, which all end in a report.

use std::path::{Path, PathBuf};

use super::{
    Exit, Format,
    checkpoint::saved_during,
    files::Files,
    flags::{Search, Targets, Threads},
    output, terminal,
    watch::{was_interrupted, watched},
};
use crate::{
    certificate::Part,
    report::text::{self, Look},
    run::{self, Checkpoint, Claim, Options, Report, Verdict, catalog, certificates},
    trusted::base::{Result, Warning},
};

#[derive(clap::Args)]
pub struct Verify {
    #[command(flatten)]
    targets: Targets,
    #[command(flatten)]
    reports: Reports,
    /// Write the proofs for `check`, if all claims are proved
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Prove only share K of N, cutting inside claims too; `check` on a folder joins the parts
    #[arg(long, value_name = "K/N", requires = "certificate")]
    part: Option<Part>,
    /// Save the work there, every minute and at the end, and start from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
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
struct Reports {
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Print short exact and derivative proofs as mathematics
    #[arg(long)]
    explain: bool,
    /// Exit with 3 in place of 0 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    files: Files,
}

pub fn verify(args: &Verify) -> Result<Exit> {
    let (selection, certificate) = (args.targets.select()?, args.certificate.as_deref());
    let (claims, files, saved_at) = (&selection.claims, &args.reports.files, args.checkpoint.as_deref());
    files.check(&Vec::from_iter(certificate.into_iter().chain(saved_at)), &selection.files)?;
    let checkpoint = saved_at.map(|path| Checkpoint::open(path, claims, args.part)).transpose()?;
    let (keep_proofs, part) = (certificate.is_some() || args.reports.explain || files.has_page(), args.part);
    let options = Options { keep_proofs, part, checkpoint: checkpoint.clone(), ..args.search.options() };
    let (report, saved) = match saved_at.zip(checkpoint.as_ref()) {
        Some((path, checkpoint)) => saved_during(path, checkpoint, || search(claims, options, files)),
        None => (search(claims, options, files), Ok(())),
    };
    let mut report = report?;
    let exit = exit_for(if report.is_done() { Verdict::Proved } else { report.verdict() });
    let certified = certificate.map_or(Ok(()), |path| save_certificate(&mut report, path, exit));
    args.reports.deliver(report, text::run, exit).and_then(|exit| certified.and(saved).map(|()| exit))
}

pub fn check(args: &Check) -> Result<Exit> {
    let (certificate, mut inputs) = certificates::open(&args.certificate)?;
    let selection = args.targets.select()?;
    inputs.extend(selection.files);
    args.reports.files.check(&[], &inputs)?;
    let (claims, options) = (&selection.claims, args.threads.options());
    let mut report = watched(claims, |watch| run::check_watched(claims, &certificate, &options, watch))?;
    let is_certified = |claim: &Claim| certificate.entries.iter().any(|entry| entry.id == claim.id());
    if args.targets.is_empty() && !claims.iter().all(is_certified) {
        let message = "with no target, `check` asks for all 28 claims; name the targets that were verified";
        report.warnings.push(Warning::new(message));
    }
    let exit = exit_for(report.verdict());
    args.reports.deliver(report, text::run, exit)
}

pub fn errata(args: &Errata) -> Result<Exit> {
    args.reports.files.check(&[], &[])?;
    let report = search(catalog::ERRATA.claims(), args.search.options(), &args.reports.files)?;
    let exit = match report.claims().len() - report.count(Verdict::Refuted) {
        0 => exit_for(Verdict::Proved),
        others if others == report.count(Verdict::Unknown) => Exit::Unknown,
        _ => Exit::Failure,
    };
    args.reports.deliver(report, text::errata, exit)
}

fn search(claims: &[Claim], options: Options, files: &Files) -> Result<Report> {
    let options = Options { keep_tiles: files.has_page(), ..options };
    watched(claims, |watch| run::verify_watched(claims, &options, watch))
}

fn exit_for(verdict: Verdict) -> Exit {
    match verdict {
        // An interruption after the last proof can still cost its example.
        Verdict::Proved if !was_interrupted() => Exit::Success,
        Verdict::Proved | Verdict::Unknown => Exit::Unknown,
        Verdict::Refuted | Verdict::Undefined | Verdict::Rejected => Exit::Failure,
    }
}

fn save_certificate(report: &mut Report, path: &Path, exit: Exit) -> Result<()> {
    if exit == Exit::Success {
        let certificate = report.certificate()?;
        return output::save_with(path, |out| certificate.write_to(out));
    }
    let cause = if was_interrupted() { "the run was interrupted" } else { "not all claims are proved" };
    let fate = if path.is_file() { "is left as it was" } else { "is not written" };
    report.warnings.push(Warning::new(format!("the certificate {} {fate}, because {cause}", path.display())));
    Ok(())
}

impl Reports {
    /// Warnings come first, so that a terminal ends in the verdict. One output that fails costs no other.
    fn deliver(&self, mut report: Report, as_text: fn(&Report, Look) -> String, exit: Exit) -> Result<Exit> {
        report.commit.clone_from(&self.files.commit);
        (report.denies_warnings, report.explains) = (self.deny_warnings, self.explain);
        // Those from reading the targets were told before the work began.
        let told = report.claims().first().map_or(0, |first| first.claim().warnings().len());
        report.warnings().iter().skip(told).for_each(output::tell);
        let saved = self.files.save(&report);
        let look = Look { paint: terminal::paint_for_results(), is_quiet: terminal::is_quiet() };
        let printed = output::print(&match self.format {
            Format::Text => as_text(&report, look),
            Format::Json => report.to_json(),
        });
        let is_denied = exit == Exit::Success && report.fails_by_warnings();
        saved.and(printed).map(|()| if is_denied { Exit::Unknown } else { exit })
    }
}
