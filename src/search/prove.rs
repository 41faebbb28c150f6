//! Whether a claim is true, and if so, whether any point satisfies its assumptions.

use std::sync::Arc;

use super::{
    attempt::{Attempt, Finding},
    budget::{Deadline, Stop, costs},
    exists,
    plan::Plan,
    schedule,
    settings::{Context, Control, Settings},
};
use crate::trusted::{
    base::Result,
    checker::Checker,
    graph::{Dialect, Proposition, Statement},
};

/// Runs on the current rayon pool.
pub fn decide(claim: &Proposition, settings: &Settings, control: &Control) -> Result<Attempt> {
    match claim {
        Proposition::Universal(statement) => prove(statement, settings, control),
        Proposition::Existence(existence) => exists::prove(existence, settings, control),
    }
}

pub fn prove(statement: &Arc<Statement>, settings: &Settings, control: &Control) -> Result<Attempt> {
    let context = Context::new(settings, control);
    statement.terms.add_up_long_sums(&|| context.deadline.reached().is_some());
    let claim = Checker::new(statement.clone());
    let mut attempt = schedule::search(&claim, &claim, context);
    let needs_example = match attempt.finding {
        Finding::Proved(_) => true,
        Finding::Unknown(Stop::Elsewhere) => settings.plan.as_ref().is_some_and(Plan::has_turn),
        _ => false,
    };
    if needs_example && statement.dialect == Dialect::Lemma {
        match find_example(statement, settings, context.deadline)? {
            Finding::Fails(witness) => attempt.example = claim.confirm_example_at(witness.location()),
            Finding::Proved(_) => attempt.is_vacuous = true,
            Finding::Unknown(_) => {}
        }
    }
    Ok(attempt)
}

/// An example is a counterexample to the claim that the assumptions never hold.
pub fn find_example(statement: &Statement, settings: &Settings, deadline: Deadline) -> Result<Finding> {
    if let Some(stop) = deadline.reached() {
        return Ok(Finding::Unknown(stop));
    }
    let mut never = statement.clone();
    never.show = never.terms.truth(false)?;
    never.haves.clear();
    let never = Checker::new(never);
    let settings = Settings { instructions: settings.instructions, ..Settings::default() };
    let context = Context::aside(&settings, deadline, costs::BOXES_FOR_AN_EXAMPLE);
    Ok(schedule::search(&never, &never, context).finding)
}
