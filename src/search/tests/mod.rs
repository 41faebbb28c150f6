//! Tests that need the search.

mod soundness;

use std::sync::atomic::AtomicBool;

use super::{
    budget::Budget,
    schedule,
    tactic::{Tactic, Unproved},
};
use crate::{
    certificate::replay_spool,
    trusted::{checker::Checker, language::tests::statement},
};

/// Whether one tactic finds the claim with these clauses true or false, on evidence that the checker accepts.
pub fn decides(tactic: &dyn Tactic, clauses: &str) -> Option<bool> {
    let claim = Checker::new(statement(&format!("claim \"c\" {{ {clauses} }}")));
    let never = AtomicBool::new(false);
    match schedule::attempt_alone(tactic, &claim, &mut Budget::new(1_000_000, None, &never)) {
        Ok(proof) => replay_spool(&claim, &proof.write().unwrap(), &never).ok().map(|_| true),
        Err(Unproved::Refuted(witness)) => witness.is_of(claim.statement()).then_some(false),
        Err(Unproved::NotApplicable | Unproved::OutOfBudget) => None,
    }
}
