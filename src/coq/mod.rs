//! A project in which Coq checks the claims, as `docs/coq.md` describes. Untrusted: Coq checks all of it but
//! `Claims.v`, which is there to be read.
//!
//! `claims` states each claim in Coq, and unfolds it to a `tape`. `search` and `exact` find a `proof` of that for
//! the checker in `coq/`, whose results they foresee with its `mirror`. `project` writes the files.

mod claims;
mod derivative;
mod exact;
mod mirror;
#[allow(dead_code, reason = "the export does not translate such leaves yet")]
mod models;
mod project;
mod proof;
mod search;
mod tape;
#[cfg(test)]
mod tests;

pub use project::{check_folder, save};

use self::{
    claims::{Library, Refusal, Statement},
    project::{Proved, theorem},
    search::Search,
};
use crate::{
    run::{self, Claim, ClaimReport, Options, Threads, Verdict},
    trusted::base::{Result, limits, text::grouped},
};

/// The regions that the search may look at for one claim. Coq takes some minutes for a proof of that size.
pub const REGIONS: u64 = 1_000_000;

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
pub fn export(claims: &[Claim], options: &Options) -> Result<Export> {
    let claims = &theorem::ordered(claims);
    let report = run::verify(claims, options)?;
    let threads = Threads::ready_for(claims, options.threads)?;
    limits::with_deep_stack(|| {
        let mut library = Library::new();
        let statements: Vec<_> = report.claims().iter().map(|claim| state(claim, &mut library)).collect();
        let members = threads.map(claims, |position, _| {
            let statement = statements[position].as_ref().map_err(Refusal::clone)?;
            let members = limits::with_deep_stack(|| Ok(prove(&library, statement, options)));
            members.map_err(|error| error.to_string())?
        });
        let (mut proved, mut refused) = (Vec::new(), Vec::new());
        for ((report, statement), members) in report.claims().iter().zip(statements).zip(members) {
            match members.and_then(|members| Ok(Proved { statement: statement?, members })) {
                Ok(claim) => proved.push(claim),
                Err(cause) => refused.push(Refused {
                    id: report.claim().id().to_owned(),
                    verdict: report.verdict(),
                    cause,
                }),
            }
        }
        let leaves = proved.iter().flat_map(|claim| &claim.members).map(|(_, proof)| proof.leaves()).sum();
        let is_exported = |claim: &&Claim| refused.iter().all(|refused| refused.id != claim.id());
        let has_theorem = theorem::follows_from(claims.iter().filter(is_exported));
        let files = match proved.is_empty() {
            true => Vec::new(),
            false => project::files(&library, &proved, &refused, has_theorem),
        };
        Ok(Export { files, exported: proved.len(), leaves, refused })
    })
}

fn state(report: &ClaimReport, library: &mut Library) -> std::result::Result<Statement, Refusal> {
    match report.verdict() {
        Verdict::Proved => library.add(report.claim()),
        Verdict::Unknown => Err(format!("it is not proved: {}", report.reason().unwrap_or_default())),
        verdict => Err(format!("it is {}", verdict.as_str())),
    }
}

fn prove(
    library: &Library,
    statement: &Statement,
    options: &Options,
) -> std::result::Result<Vec<(tape::Goal, proof::Proof)>, Refusal> {
    let (regions, deadline) = (options.max_boxes.min(REGIONS), std::time::Instant::now() + options.timeout);
    let prove = |goal| {
        let mut search = Search::new(goal, deadline);
        match search.prove(regions) {
            Some(proof) if !search.goal.tape.has_huge_constant => Ok((search.goal, proof)),
            _ if search.is_late() => {
                Err("the time ran out in the search for a proof that Coq can check".to_owned())
            }
            _ if search.budget == 0 => {
                Err(format!("its proof for Coq needs more than {} boxes", grouped(regions)))
            }
            _ => Err("its proof needs a step that the checker in Coq does not have".to_owned()),
        }
    };
    claims::goals(library, statement)?.into_iter().map(prove).collect()
}
