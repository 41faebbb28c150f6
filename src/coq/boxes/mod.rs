//! Closing an interval leaf again, in the arithmetic of Coq's checker.
//!
//! An `outlook` refines the region and tries the linear bound. If that is not enough, the region is split: of the
//! `splits` that the outlook suggests, the one whose parts look best is taken.

mod outlook;
mod splits;

pub use self::outlook::{Look, ROUNDS};
use self::{outlook::Outlook, splits::Split};
use super::{
    mirror::Region,
    proof::{Proof, Step},
    tape::Tape,
};
use crate::search::{budget::Deadline, numeric::simplex::Simplex};

/// A region this deep lies where the sides touch.
const MAX_DEPTH: usize = 100;
/// At this depth, all nodes are watched again.
const REWATCH_DEPTH: usize = 12;
/// Ranges take several rounds to spread through the assumptions.
pub const ROOT_ROUNDS: usize = 16;

pub struct Boxes<'a> {
    pub tape: Tape,
    /// How many more regions may be looked at.
    pub budget: u64,
    pub deadline: Deadline<'a>,
    simplex: Simplex,
}

impl<'a> Boxes<'a> {
    pub fn new(tape: Tape, deadline: Deadline<'a>) -> Self {
        Self { tape, budget: 0, deadline, simplex: Simplex::default() }
    }

    /// Closes a region within the budget.
    pub fn close(&mut self, region: Region) -> Option<Proof> {
        let look = self.look(region, ROUNDS);
        self.finish(look, 0)
    }

    fn finish(&mut self, look: Look, depth: usize) -> Option<Proof> {
        let mut outlook = match look {
            Look::Closed(proof) => return Some(proof),
            Look::Open(outlook) => outlook,
        };
        if depth >= MAX_DEPTH || self.budget == 0 || self.deadline.reached().is_some() {
            return None;
        }
        // Narrowing may have put something into a node that is no longer watched, and the boxes stall without it.
        if depth == REWATCH_DEPTH {
            outlook.region.watch(&self.tape, &[]);
            let look = self.look(outlook.region, ROUNDS);
            return Some(
                Step::Watch(Vec::new()).then([self.finish(look, depth + 1)?]).refined(outlook.rounds),
            );
        }
        let splits = outlook.splits(&self.tape, depth);
        let prunes = depth < REWATCH_DEPTH && outlook.region.prune(&self.tape);
        let (step, [first, second]) = self.best(&outlook, &splits)?;
        let proof = step.then([self.finish(first, depth + 1)?, self.finish(second, depth + 1)?]);
        Some(if prunes { Step::Prune.then([proof]) } else { proof }.refined(outlook.rounds))
    }

    fn best(&mut self, outlook: &Outlook, splits: &[Split]) -> Option<(Step, [Look; 2])> {
        let mut best: Option<(f64, Step, [Look; 2])> = None;
        for (position, &split) in splits.iter().enumerate() {
            let step = split.step(&mut self.tape);
            let parts = [0, 1].map(|part| {
                let mut region = outlook.region.clone();
                match region.enter(&self.tape, &step, part) {
                    Ok(()) => self.look(region, ROUNDS),
                    Err(_) => Look::Closed(Proof::CLOSED),
                }
            });
            let cost = parts.iter().map(|part| outlook.cost_of(part, &self.tape)).sum::<f64>();
            let cost = cost * split.handicap(position);
            if best.as_ref().is_none_or(|best| cost < best.0) {
                best = Some((cost, step, parts));
            }
            if cost == 0.0 {
                break;
            }
        }
        best.map(|(_, step, parts)| (step, parts))
    }
}
