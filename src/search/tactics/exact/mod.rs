//! The exact tactic, for sides that touch in a way that algebra explains: sums of squares, products of hypotheses.
//!
//! `claim` turns an area into a `system` of signs of polynomials. The `strategy` has the `prover` `simplify`
//! it and try its `methods`. Every `fact` keeps its reason, so the `writer` reads the step off the absurd one.
//! `algebra` and `numeric` do the computing.

pub mod algebra;
mod claim;
mod fact;
mod given;
mod methods;
pub mod prover;
mod simplify;
mod strategy;
mod system;
#[cfg(test)]
mod tests;
mod writer;

use claim::cases::Search;
use fact::{Fact, Reason};
use prover::{End, Prover};
use system::System;

use crate::{
    search::{
        budget::{Budget, costs},
        tactic::{Outcome, Tactic, Task, Unproved},
    },
    trusted::checker::{
        Area, Workspace,
        exact::{Known, Line},
    },
};

pub struct Exact;

impl Tactic for Exact {
    fn name(&self) -> &'static str {
        "exact"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        if task.claim.tape().ops.len() > costs::EXACT_NODES {
            return Err(Unproved::NotApplicable);
        }
        algebra::forgive_debt();
        let mut search =
            Search { checker: task.claim, budget, space: Workspace::default(), may_work_as_given: true };
        search.prove(&Area::whole(task.claim)).ok_or_else(|| Unproved::after(budget))
    }
}

/// Lines that end in an absurd one, for facts about atoms that are plain unknowns.
///
/// The first lines suppose the facts, in order. The others are sums, suppositions and denials.
pub fn refute(facts: &[Known], budget: &mut Budget) -> Option<Vec<Line>> {
    algebra::forgive_debt();
    let facts: Vec<_> = facts.iter().map(|known| Fact::new(known.clone(), Reason::Supposed)).collect();
    let mut system = System::default();
    let added = facts.iter().try_for_each(|fact| system.add(fact.clone()));
    match added.and_then(|()| Prover::new(None, budget).refute(system, strategy::Stage::Contest)) {
        Err(End::Absurd(absurd)) => Some(writer::lines(&facts, &absurd)),
        _ => None,
    }
}
