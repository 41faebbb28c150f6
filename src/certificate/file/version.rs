//! A certificate is written in the lowest format that holds it, so that earlier releases can check it.

use std::io;

use super::Entry;
use crate::{
    certificate::steps,
    trusted::graph::{Proposition, Term},
};

impl Entry {
    /// The lowest format that has all of the claim's operations.
    pub fn format_of(claim: &Proposition) -> u32 {
        let is_new = |term: &Term| match term {
            Term::Apply(function, _) => !function.is_frozen(),
            _ => matches!(term, Term::Sum(_) | Term::Integral(_)),
        };
        if claim.existence().is_some() || claim.terms().list().iter().any(is_new) { 3 } else { 1 }
    }

    /// The lowest format that holds the claim and its steps.
    pub(super) fn lowest_format(&self) -> io::Result<u32> {
        if self.proof.has_word(steps::is_of_format_3)? {
            return Ok(3);
        }
        if self.format > 1 {
            return Ok(self.format);
        }
        let is_share = self.part.is_some() || self.stage.is_some();
        Ok(if is_share || self.proof.has_word(|word| !steps::is_of_format_1(word))? { 2 } else { 1 })
    }
}
