//! Tests that need the search.

mod composition;
mod soundness;

use std::sync::atomic::AtomicBool;

use super::{
    budget::Budget,
    schedule,
    settings::{Context, Control, Settings},
    tactic::{Tactic, Unproved},
    tactics::boxes::{BoxSearch, Start, State},
};
use crate::{
    certificate::replay_spool,
    trusted::{checker::Checker, language::tests::statement},
};

/// Whether one tactic finds the claim with these clauses true or false, on evidence that the checker accepts.
pub fn decides(tactic: &dyn Tactic, clauses: &str) -> Option<bool> {
    decides_with(tactic, &claim(clauses), &[])
}

/// The same for a tactic that reads the open boxes. It gets those that a few hundred boxes leave.
pub fn decides_when_stalled(tactic: &dyn Tactic, clauses: &str) -> Option<bool> {
    let claim = claim(clauses);
    let settings = Settings { max_boxes: 200, ..Settings::default() };
    let context = Context::new(&settings, &Control::NONE);
    let mut boxes = BoxSearch::new(&claim, &claim, &Start::default(), context).unwrap();
    while boxes.state() == State::Running {
        boxes.run_round();
    }
    decides_with(tactic, &claim, &boxes.open_boxes(256))
}

fn claim(clauses: &str) -> Checker {
    Checker::new(statement(&format!("claim \"c\" {{ {clauses} }}")))
}

fn decides_with(tactic: &dyn Tactic, claim: &Checker, open: &[Vec<[f64; 2]>]) -> Option<bool> {
    let never = AtomicBool::new(false);
    match schedule::attempt_stalled(tactic, claim, open, &mut Budget::new(1_000_000, None, &never)) {
        Ok(proof) => replay_spool(claim, &proof.write().unwrap(), &never).ok().map(|_| true),
        Err(Unproved::Refuted(witness)) => witness.is_of(claim.statement()).then_some(false),
        Err(Unproved::NotApplicable | Unproved::OutOfBudget) => None,
    }
}
