//! Claims for other tools: as SMT-LIB, and as a project that Coq checks.

use std::{path::Path, sync::atomic::Ordering};

use crate::{
    coq,
    run::{Claim, Options, Verdict, Watch},
    trusted::{
        base::{Error, Result},
        graph::Proposition,
        smtlib,
    },
};

impl Claim {
    /// The claim as an SMT-LIB problem, which is `unsat` if the claim is true.
    ///
    /// # Errors
    ///
    /// If the claim has a function that solvers lack, such as `erf`.
    pub fn to_smtlib(&self) -> Result<String> {
        match self.proposition() {
            Proposition::Universal(statement) => smtlib::export(statement),
            Proposition::Existence(existence) => smtlib::export_existence(existence),
        }
    }
}

/// A claim that a Coq project leaves out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NotExported {
    /// The claim's id.
    pub id: String,
    /// It is `Proved` if only the translation of the proof has failed.
    pub verdict: Verdict,
    /// Why, in words for people.
    pub cause: String,
}

/// Proves the claims, and writes a project in which `make -C folder` has Coq check them.
///
/// It returns the claims that are left out. If that is all of them, nothing is written.
///
/// # Errors
///
/// As for [`verify`](crate::verify), and if the folder cannot be written or holds anything but an earlier export.
pub fn export_coq(claims: &[Claim], folder: impl AsRef<Path>, options: &Options) -> Result<Vec<NotExported>> {
    export_coq_watched(claims, folder, options, &Watch::NONE)
}

/// Like [`export_coq`], for a caller that may end it. Then nothing is written, and the result is an error.
pub fn export_coq_watched(
    claims: &[Claim],
    folder: impl AsRef<Path>,
    options: &Options,
    watch: &Watch,
) -> Result<Vec<NotExported>> {
    coq::check_folder(folder.as_ref())?;
    let export = coq::export(claims, None, options, watch)?;
    if watch.cancel.load(Ordering::Relaxed) {
        return Err(Error::new("the export is interrupted"));
    }
    if export.exported > 0 {
        coq::save(folder.as_ref(), &export.files)?;
    }
    let refused = export.refused.into_iter();
    Ok(refused
        .map(|claim| NotExported { id: claim.id, verdict: claim.verdict, cause: claim.cause })
        .collect())
}
