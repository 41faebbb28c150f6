//! A project in which Coq checks the claims, as `docs/coq.md` describes. Untrusted: Coq checks all of it but
//! `Claims.v`, which is there to be read.
//!
//! `claims` states each claim in Coq, and unfolds it to a `tape`. `translate` turns the finished proof into a `proof`
//! for the checker in `coq/`, whose results it foresees with the `mirror`. `boxes` closes the interval leaves again,
//! `exists` joins the claims of an existence proof, and `project` writes the files.

mod boxes;
mod claims;
mod exists;
mod mirror;
mod project;
mod proof;
mod slopes;
mod tape;
#[cfg(test)]
mod tests;
mod translate;

pub use project::{check_folder, save};

use self::{
    claims::{Library, Refusal, Statement},
    project::{Proved, Shown, theorem},
};
use crate::{
    certificate::{Certificate, Tree},
    run::{self, Claim, ClaimReport, Options, Threads, Verdict, Watch},
    search::budget::Deadline,
    trusted::{
        base::{Result, limits, text::grouped},
        checker::{Checker, exists::ExistenceChecker},
        graph::Proposition,
    },
};

/// The leaves of a proof, and the regions that the boxes may look at beside them. Coq takes an hour for that many.
const REGIONS: u64 = 2_000_000;

pub struct Refused {
    pub id: String,
    pub verdict: Verdict,
    pub cause: Refusal,
}

pub struct Export {
    /// Each with its path inside the project. There are none if every claim is refused.
    pub files: Vec<(String, String)>,
    pub exported: usize,
    pub leaves: u64,
    pub refused: Vec<Refused>,
}

/// Only a proved claim is exported, since Coq alone would also accept one that turns on an undefined value.
///
/// The proofs are the certificate's, if there is one. The watch hears how far they are.
pub fn export(
    claims: &[Claim],
    certificate: Option<&Certificate>,
    options: &Options,
    watch: &Watch,
) -> Result<Export> {
    let claims = &theorem::ordered(claims);
    let report = match certificate {
        Some(certificate) => run::check_watched(claims, certificate, options, watch)?,
        None => run::verify_watched(claims, &Options { keep_proofs: true, ..options.clone() }, watch)?,
    };
    let threads = Threads::ready_for(claims, options.threads)?;
    limits::with_deep_stack(|| {
        let mut library = Library::new();
        let statements: Vec<_> = report.claims().iter().map(|claim| state(claim, &mut library)).collect();
        let members = threads.map(claims, |position, _| {
            let statement = statements[position].as_ref().map_err(Refusal::clone)?;
            let members = limits::with_deep_stack(|| {
                let deadline = Deadline::after(options.timeout, watch.cancel);
                Ok(prove(
                    &library,
                    statement,
                    &report.claims()[position],
                    (options.max_boxes.min(REGIONS), deadline),
                ))
            });
            members.map_err(|error| error.to_string())?
        });
        let (mut proved, mut refused) = (Vec::new(), Vec::new());
        for ((report, statement), members) in report.claims().iter().zip(statements).zip(members) {
            match members.and_then(|shown| Ok(Proved { statement: statement?, shown })) {
                Ok(claim) => proved.push(claim),
                Err(cause) => refused.push(Refused {
                    id: report.claim().id().to_owned(),
                    verdict: report.verdict(),
                    cause,
                }),
            }
        }
        let leaves =
            proved.iter().flat_map(|claim| &claim.shown.claims).map(|(_, proof)| proof.leaves()).sum();
        let is_exported = |claim: &&Claim| refused.iter().all(|refused| refused.id != claim.id());
        let has_theorem = theorem::follows_from(claims.iter().filter(is_exported));
        let exported = proved.len();
        let files = match proved.is_empty() {
            true => Vec::new(),
            false => project::files(&library, proved, &refused, has_theorem),
        };
        Ok(Export { files, exported, leaves, refused })
    })
}

fn state(report: &ClaimReport, library: &mut Library) -> std::result::Result<Statement, Refusal> {
    match report.verdict() {
        Verdict::Proved => library.add(report.claim()),
        Verdict::Unknown => Err(format!("it is not proved: {}", report.reason().unwrap_or_default())),
        Verdict::Rejected => Err(report.rejection().unwrap_or_default().to_owned()),
        verdict => Err(format!("it is {}", verdict.as_str())),
    }
}

fn prove(
    library: &Library,
    statement: &Statement,
    report: &ClaimReport,
    limits: (u64, Deadline),
) -> std::result::Result<Shown, Refusal> {
    if report.leaves() > REGIONS {
        return Err(format!("its proof has more than {} leaves", grouped(REGIONS)));
    }
    let tree = Tree::read(report.steps().ok_or("its proof is not kept in one piece")?)?;
    match report.claim().proposition() {
        Proposition::Universal(claim) => {
            let checker = Checker::new(claim.clone());
            let translated = |goal| translate::translate(library, (&checker, &tree), goal, limits);
            let claims = claims::goals(library, statement)?.into_iter().map(translated);
            Ok(Shown { claims: claims.collect::<std::result::Result<_, _>>()?, script: None })
        }
        Proposition::Existence(claim) => {
            let checker = ExistenceChecker::new(claim).map_err(|error| error.to_string())?;
            exists::prove((library, statement), (&checker, &tree), limits)
        }
    }
}
