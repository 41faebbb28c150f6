//! The search for a proof that Coq's checker accepts.
//!
//! It goes depth first. An `outlook` refines a region and tries the linear bound. Of the `splits` that it
//! suggests, the one whose parts look best is taken.

mod outlook;
mod splits;

use std::time::Instant;

use self::{
    outlook::{Look, Outlook},
    splits::Split,
};
use super::{
    exact,
    mirror::Region,
    proof::Proof,
    tape::{Goal, Node},
};
use crate::search::numeric::simplex::Simplex;

/// The regions to look at before the exact step gets its turn on the whole claim.
const FIRST_TRY: u64 = 3000;
/// A region this deep lies where the sides touch.
const MAX_DEPTH: usize = 100;
/// From this depth on, all nodes are watched again.
const REWATCH_DEPTH: usize = 36;
/// Ranges take several rounds to spread through the assumptions.
const ROOT_ROUNDS: usize = 16;
/// The share of the watched nodes at which `Prune` pays.
const KEPT_SHARE: f64 = 0.85;

pub struct Search {
    pub goal: Goal,
    /// How many more regions may be looked at.
    pub budget: u64,
    pub deadline: Instant,
    simplex: Simplex,
}

impl Search {
    pub fn new(goal: Goal, deadline: Instant) -> Self {
        Self { goal, budget: 0, deadline, simplex: Simplex::default() }
    }

    pub fn is_late(&self) -> bool {
        Instant::now() >= self.deadline
    }

    /// A proof of the goal, from at most `regions` regions.
    pub fn prove(&mut self, regions: u64) -> Option<Proof> {
        let (last, mut region) = (self.goal.tape.last(), Region::start(self.goal.claim));
        region.watch(&self.goal.tape, 1, last);
        let proof = match self.look(region, ROOT_ROUNDS) {
            Look::Closed(proof) => proof,
            Look::Open(root) => {
                self.budget = regions.min(FIRST_TRY);
                let mut proof = self.divide(root.clone(), 0);
                if proof.is_none() && self.budget == 0 {
                    proof = self.by_exact_steps(&root, exact::HASTY).or_else(|| {
                        self.budget = regions;
                        self.divide(root.clone(), 0)
                    });
                }
                proof.or_else(|| self.by_exact_steps(&root, exact::THOROUGH))?
            }
        };
        Some(Proof::Watch(1, last, Box::new(proof)))
    }

    /// Closes a region by boxes, within the budget.
    pub fn close(&mut self, region: Region) -> Option<Proof> {
        let look = self.look(region, ROOT_ROUNDS);
        self.finish(look, 0)
    }

    fn by_exact_steps(&mut self, root: &Outlook, units: u64) -> Option<Proof> {
        let budget = self.budget;
        let proof = exact::close(self, &root.region, units);
        self.budget = budget;
        Some(proof?.refined(root.rounds))
    }

    fn finish(&mut self, look: Look, depth: usize) -> Option<Proof> {
        match look {
            Look::Closed(proof) => Some(proof),
            Look::Open(outlook) => self.divide(outlook, depth),
        }
    }

    fn divide(&mut self, mut outlook: Outlook, depth: usize) -> Option<Proof> {
        let splits = outlook.splits(&self.goal, depth);
        if depth >= MAX_DEPTH || self.budget == 0 || self.is_late() {
            return None;
        }
        // Narrowing may have put something into a node that is no longer watched, and the boxes stall without it.
        if depth == REWATCH_DEPTH {
            let (last, mut region) = (outlook.region.facts.len() as Node - 1, outlook.region);
            region.watch(&self.goal.tape, 1, last);
            let look = self.look(region, outlook::ROUNDS);
            return Some(
                Proof::Watch(1, last, Box::new(self.finish(look, depth + 1)?)).refined(outlook.rounds),
            );
        }
        let kept = outlook.region.pruned(&self.goal.tape);
        let prunes =
            depth < REWATCH_DEPTH && (kept.len() as f64) < KEPT_SHARE * outlook.region.watched.len() as f64;
        if prunes {
            outlook.region.watched = kept;
        }
        let (split, [first, second]) = self.best(&outlook, &splits)?;
        let proof = split.proof([self.finish(first, depth + 1)?, self.finish(second, depth + 1)?]);
        Some(if prunes { Proof::Prune(Box::new(proof)) } else { proof }.refined(outlook.rounds))
    }

    fn best(&mut self, outlook: &Outlook, splits: &[Split]) -> Option<(Split, [Look; 2])> {
        let mut best: Option<(f64, Split, [Look; 2])> = None;
        for (position, &split) in splits.iter().enumerate() {
            let parts = [0, 1].map(|part| match split.part(&mut self.goal.tape, &outlook.region, part) {
                Ok(region) => self.look(region, outlook::ROUNDS),
                Err(_) => Look::Closed(Proof::Closed),
            });
            let cost = parts.iter().map(|part| outlook.cost_of(part, &self.goal)).sum::<f64>();
            let cost = cost * split.handicap(position);
            if best.as_ref().is_none_or(|best| cost < best.0) {
                best = Some((cost, split, parts));
            }
            if cost == 0.0 {
                break;
            }
        }
        best.map(|(_, split, parts)| (split, parts))
    }
}
