//! The search for exact and derivative steps.

use super::{mirror::Region, proof::Proof, search::Search};

#[derive(Clone, Copy)]
pub enum Effort {
    Quick,
    Full,
}

pub fn close(_: &mut Search, _: &Region, _: Effort) -> Option<Proof> {
    None
}
