//! The work on one claim so far, which a checkpoint saves.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use crate::certificate::Spool;

/// A proof with holes for the claim, or for each of its steps and members, by digest. Clones share them.
///
/// A wrong page costs time and no more, since the checker replays whatever is finished from one.
#[derive(Clone, Debug, Default)]
pub struct Notebook(Arc<Mutex<Pages>>);

#[derive(Debug, Default)]
struct Pages {
    proofs: BTreeMap<String, Spool>,
    writings: u64,
}

/// The place in a notebook for the proof of one claim.
#[derive(Clone, Debug)]
pub struct SavedProof {
    notebook: Notebook,
    digest: String,
}

impl Notebook {
    pub fn page(&self, digest: String) -> SavedProof {
        SavedProof { notebook: self.clone(), digest }
    }

    pub fn proofs(&self) -> BTreeMap<String, Spool> {
        self.pages().proofs.clone()
    }

    /// It grows with every change.
    pub fn writings(&self) -> u64 {
        self.pages().writings
    }

    fn pages(&self) -> MutexGuard<'_, Pages> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl SavedProof {
    pub fn read(&self) -> Option<Spool> {
        self.notebook.pages().proofs.get(&self.digest).cloned()
    }

    pub fn write(&self, proof: Spool) {
        let mut pages = self.notebook.pages();
        pages.proofs.insert(self.digest.clone(), proof);
        pages.writings += 1;
    }
}
