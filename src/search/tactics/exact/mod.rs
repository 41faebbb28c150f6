//! The search for exact steps.
//!
//! `claim` turns an area into a `system` of signs of polynomials. The `strategy` has the `prover` `simplify`
//! it and try its `methods`. Every `fact` keeps its reason, so the `writer` reads the step off the absurd one.
//! `algebra` and `numeric` do the computing.

pub mod algebra;
mod claim;
mod fact;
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
    search::effort::Effort,
    trusted::checker::{
        Area, Checker, Workspace,
        exact::{Known, Line},
    },
};

/// A longer claim would not fit the limits of a step.
const MAX_NODES: usize = 5_000;

/// The steps of a proof of the area. It needs no hint of where the boxes stall.
pub fn attempt(checker: &Checker, area: &Area, _near: &[Vec<f64>], effort: &mut Effort) -> Option<String> {
    (checker.tape().ops.len() <= MAX_NODES).then_some(())?;
    algebra::forgive_debt();
    let mut text = String::new();
    Search { checker, effort, space: Workspace::default() }.prove(area)?.write(&mut text);
    Some(text)
}

/// Lines that end in an absurd one, for facts about atoms that are plain unknowns.
///
/// The first lines suppose the facts, in order. The others are sums, suppositions and denials.
pub fn refute(facts: &[Known], effort: &mut Effort) -> Option<Vec<Line>> {
    algebra::forgive_debt();
    let facts: Vec<_> = facts.iter().map(|known| Fact::new(known.clone(), Reason::Supposed)).collect();
    let mut system = System::default();
    let added = facts.iter().try_for_each(|fact| system.add(fact.clone()));
    match added.and_then(|()| Prover::new(None, effort).refute(system, strategy::Stage::Contest)) {
        Err(End::Absurd(absurd)) => Some(writer::lines(&facts, &absurd)),
        _ => None,
    }
}
