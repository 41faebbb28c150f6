//! The work of a run so far, as a certificate with holes that a later run starts from.

use std::{collections::BTreeMap, path::Path};

use super::Claim;
use crate::{
    certificate::{Certificate, Entry, Part, TO_DO},
    search::Notebook,
    trusted::base::{Error, Result, text::quoted},
};

/// Clones share the work.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    part: Option<Part>,
    /// By id, each with the claim's digest and its lowest format.
    claims: BTreeMap<String, (String, u32, Notebook)>,
}

impl Checkpoint {
    /// Starts from the file, if it exists and is not empty. It fails unless that is a checkpoint of these claims,
    /// or of some of them, and of this part.
    pub fn open(path: &Path, claims: &[Claim], part: Option<Part>) -> Result<Self> {
        let blank = |claim: &Claim| {
            (
                claim.id().to_owned(),
                (claim.digest().to_owned(), Entry::format_of(claim.proposition()), Notebook::default()),
            )
        };
        let checkpoint = Self { part, claims: claims.iter().map(blank).collect() };
        if path.metadata().is_ok_and(|file| file.len() > 0) {
            let advice = "it is left as it is; name another file, or delete it to start afresh";
            let refusal = |cause| Error::new(format!("cannot start from {}: {cause}", path.display()));
            let taken =
                Certificate::from_any_file(path).and_then(|saved| checkpoint.take(saved).map_err(refusal));
            taken.map_err(|error| error.help(advice))?;
        }
        Ok(checkpoint)
    }

    fn take(&self, saved: Option<Certificate>) -> std::result::Result<(), String> {
        const NO_CHECKPOINT: &str = "it is no checkpoint";
        let entries = saved.map(|saved| saved.entries).filter(|entries| !entries.is_empty());
        for Entry { id, digest, part, stage, proof, .. } in entries.ok_or(NO_CHECKPOINT)? {
            let stage = stage.ok_or(NO_CHECKPOINT)?;
            let other = |cause| format!("it is a checkpoint of other claims, as {} {cause}", quoted(&id));
            let (own_digest, _, notebook) =
                self.claims.get(&id).ok_or_else(|| other("is not in this run"))?;
            if digest.as_ref() != Some(own_digest) {
                return Err(other("has changed"));
            }
            if part != self.part {
                let owner = part.map_or("a run without `--part`".to_owned(), |part| format!("part {part}"));
                return Err(format!("it is the checkpoint of {owner}"));
            }
            if !stage.is_empty() {
                notebook.page(stage).write(proof);
            }
        }
        Ok(())
    }

    pub(super) fn notebook(&self, claim: &Claim) -> Option<Notebook> {
        self.claims.get(claim.id()).map(|(.., notebook)| notebook.clone())
    }

    /// It grows with every change.
    pub fn writings(&self) -> u64 {
        self.claims.values().map(|(.., notebook)| notebook.writings()).sum()
    }

    pub fn certificate(&self) -> Certificate {
        let mut entries = Vec::new();
        for (id, (digest, format, notebook)) in &self.claims {
            let mut proofs = notebook.proofs();
            // A claim that is not begun still tells what the checkpoint is of.
            proofs.extend(proofs.is_empty().then(|| (String::new(), TO_DO.into())));
            entries.extend(proofs.into_iter().map(|(stage, proof)| Entry {
                id: id.clone(),
                digest: Some(digest.clone()),
                format: *format,
                part: self.part,
                stage: Some(stage),
                proof,
                example: None,
            }));
        }
        Certificate { entries }
    }
}
