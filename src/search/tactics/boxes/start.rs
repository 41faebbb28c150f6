//! Where the boxes take up a proof that has holes.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{coverage::share, worker::Open};
use crate::{
    certificate::{
        HOLE, MAX_DEPTH, Spool, TO_DO,
        steps::{self, Step},
    },
    search::plan::SavedProof,
    trusted::checker::{Obligation, Region},
};

#[derive(Clone, Debug)]
pub struct Start {
    pub proof: Spool,
    /// Hears of the proof from time to time.
    pub saved: Option<SavedProof>,
}

impl Default for Start {
    fn default() -> Self {
        Self { proof: TO_DO.into(), saved: None }
    }
}

/// What a proof with holes has done, and what it leaves to do.
#[derive(Default)]
pub struct Opened {
    pub to_do: Vec<Open>,
    pub leaves: u64,
    pub steps: u64,
    /// Of the bounding box, in holes of either kind.
    pub open_share: f64,
}

impl Start {
    /// Makes only the splits. The leaves' regions are dropped, so they stay open for this obligation, and it takes
    /// a replay of the finished text to get a proof. `None` if the text is no such tree, or on an interruption.
    pub fn open(&self, obligation: &Obligation, whole: Region, cancel: &AtomicBool) -> Option<Opened> {
        let (mut words, mut pending, mut opened) = (self.proof.words(), vec![(whole, 0)], Opened::default());
        while let Some((mut region, depth)) = pending.pop() {
            let word = words.next().ok()?.filter(|_| !cancel.load(Ordering::Relaxed))?;
            opened.steps += u64::from(word != TO_DO);
            if word == TO_DO || word == HOLE {
                opened.open_share += share(obligation.claim_of(&region).ok()?, &region);
                opened.to_do.extend((word == TO_DO).then(|| Open::new(region, depth)));
            } else if steps::parts(word) == 0 {
                opened.leaves += 1;
            } else if let Ok(Step::Split(split)) = steps::read(word)
                && (depth as usize) < MAX_DEPTH
            {
                let second = obligation.split(&mut region, split).ok()?;
                pending.extend([(second, depth + 1), (region, depth + 1)]);
            } else {
                return None;
            }
        }
        words.is_at_end().ok()?.then_some(opened)
    }
}
