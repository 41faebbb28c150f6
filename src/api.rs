//! What the Python package needs beyond the public library. It may change in any release.

use std::{io::Write, panic, path::Path, sync::atomic::Ordering, thread, time::Duration};

pub use crate::run::{Watch, check_watched, verify_watched};
use crate::{
    Certificate, Claim, Options, Report, cli, coq,
    pack::{self, List, Radius, show},
    report::{self, json},
    run::{
        Threads,
        bound::{self, Tolerance},
    },
    trusted::{
        base::{
            Error, Result, Source,
            exact::{self, Exact},
            text::quoted,
        },
        smtlib,
    },
};

/// The options, with all kept that a certificate, an explanation or a picture needs.
pub fn keeping_all(options: Options) -> Options {
    Options { keep_proofs: true, keep_tiles: true, ..options }
}

/// The report as a page.
pub fn html(report: &Report) -> Result<String> {
    // The global pool would have no threads in a forked process.
    Ok(Threads::new(None)?.install(|| report::html(report)))
}

/// The picture of the claim at this position, as SVG.
pub fn picture(report: &Report, position: usize) -> Option<String> {
    report::picture(report.claims().get(position)?)
}

/// The proof of the claim at this position, as lines of mathematics.
pub fn explanation(report: &Report, position: usize) -> Option<Vec<String>> {
    report.claims().get(position)?.explanation()
}

/// The certificate of the claim at a position, or else of all, if there is one.
pub fn certificate(report: &Report, position: Option<usize>) -> Option<Certificate> {
    position
        .map_or_else(|| report.certificate().ok(), |position| report.claims().get(position)?.certificate())
}

/// Writes the certificate's file whole, or leaves it as it was.
pub fn save(certificate: &Certificate, path: &Path) -> Result<()> {
    crate::files::save_with(path, |out| certificate.write_to(out))
}

/// The JSON of `boxproof bound`.
pub fn bound(
    claims: &[Claim],
    tolerance: f64,
    is_relative: bool,
    options: &Options,
    watch: &Watch,
) -> Result<String> {
    if !(tolerance > 0.0 && tolerance.is_finite()) {
        return Err(Error::new("the tolerance must be a positive number"));
    }
    let tolerance = if is_relative { Tolerance::Relative(tolerance) } else { Tolerance::Absolute(tolerance) };
    Ok(json::margins(&bound::bound(claims, tolerance, options, watch)?))
}

/// The JSON of `boxproof eval`.
pub fn evaluate(claim: &Claim, point: &[(&str, &str)]) -> Result<String> {
    Ok(json::evaluation(&claim.at(point)?))
}

/// The JSON and the SVG of `boxproof pack`. Without a radius, the disk is made to fit.
pub fn pack(list: &str, radius: Option<&str>) -> Result<[String; 2]> {
    let radius = match radius.map(exact::parse).transpose()? {
        Some(radius) if radius > Exact::ZERO => Radius::Given(radius),
        Some(radius) => {
            return Err(Error::new(format!("the radius {} is not positive", quoted(&radius.to_string()))));
        }
        None => Radius::Fit,
    };
    let list = List::read(&Source::new("the list", list))?;
    let outcome = pack::pack(&list, radius)?;
    Ok([show::json, show::svg].map(|write| {
        let mut bytes = Vec::new();
        write(&outcome, &mut bytes).expect("memory takes any text");
        String::from_utf8_lossy(&bytes).into_owned()
    }))
}

/// The claim in SMT-LIB.
pub fn smtlib(claim: &Claim) -> String {
    smtlib::export(claim.statement())
}

/// Writes a Coq project, and returns the id and the cause of each claim that it leaves out.
///
/// Its search cannot be cancelled. So a cancelled call writes nothing, and leaves the search to reach its limits.
pub fn coq(
    claims: &[Claim],
    folder: &Path,
    options: &Options,
    watch: &Watch,
) -> Result<Vec<(String, String)>> {
    coq::check_folder(folder)?;
    let (claims, options) = (claims.to_vec(), options.clone());
    let search = thread::spawn(move || coq::export(&claims, &options));
    while !search.is_finished() {
        if watch.cancel.load(Ordering::Relaxed) {
            return Err(Error::new("the export is interrupted"));
        }
        thread::sleep(Duration::from_millis(10));
    }
    let export = search.join().unwrap_or_else(|fault| panic::resume_unwind(fault))?;
    if export.exported > 0 {
        coq::save(folder, &export.files)?;
    }
    Ok(export.refused.into_iter().map(|claim| (claim.id, claim.cause.to_string())).collect())
}

/// Runs the command with these arguments, the first of which is its name, and returns its exit code.
pub fn command(arguments: Vec<std::ffi::OsString>) -> u8 {
    let exit = cli::main_with(arguments);
    // Only a Rust program does this by itself when it ends.
    let _ = std::io::stdout().flush();
    exit
}
