//! Work that is shared among several machines, or that a later run takes up.

mod notebook;

pub use notebook::{Notebook, SavedProof};

use crate::certificate::Part;

/// A claim's place in a larger piece of work.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub part: Option<Part>,
    /// The parts take turns with what only one of them has to do.
    pub turn: usize,
    /// Whether the claim goes uncut to the part whose turn it is.
    pub is_dealt_whole: bool,
    pub notebook: Option<Notebook>,
}

impl Plan {
    /// The part, if the claim is cut.
    pub fn share(&self) -> Option<Part> {
        self.part.filter(|part| part.count > 1 && !self.is_dealt_whole)
    }

    pub fn has_turn(&self) -> bool {
        self.part.is_none_or(|part| part.has_turn(self.turn))
    }

    /// A family with a member for each part has them dealt whole. What came whole to this part stays here.
    pub fn for_smaller_claims(&self, members: f64) -> Self {
        let part = self.share();
        Self { part, is_dealt_whole: part.is_some_and(|part| members >= part.count as f64), ..self.clone() }
    }

    /// Whether another part proves the claim whole.
    pub fn leaves_claim_to_others(&self) -> bool {
        self.is_dealt_whole && !self.has_turn()
    }
}
