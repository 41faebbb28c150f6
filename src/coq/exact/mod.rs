//! The search for Coq's exact step, with the cases that it needs.
//!
//! The region is split on its alternatives, and then on its choices and domains from the inside out. In each
//! part, the `facts` are read as polynomials in a `ring`, with the `laws` of their functions. A `page` has the
//! ordinary search refute them, and writes that down in Coq's `term`s. A part with other functions than roots
//! may go on to the `derivative` step.

mod facts;
mod laws;
mod page;
mod ring;
mod term;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;

pub(super) use self::{page::Page, term::list};
use super::{
    mirror::{Region, Signs},
    proof::Proof,
    search::Search,
    tape::{Cond, Condition, Function, Node, Op},
};
use crate::search::effort::Effort;

/// Units of effort for a claim that may only need more boxes, and for one that boxes have given up.
pub const HASTY: u64 = 300_000;
pub const THOROUGH: u64 = 40_000_000;
/// Units for a leaf that is likely to fail, and for each try at one that is needed.
const GLANCE: u64 = 10_000;
const LEAF: [u64; 3] = [40_000, 400_000, 4_000_000];
const REFINEMENTS: usize = 2;
/// Cases and steps inside each other.
const MAX_DEPTH: usize = 150;

pub fn close(search: &mut Search, root: &Region, units: u64) -> Option<Proof> {
    let (never, haves) = (AtomicBool::new(false), search.goal.haves.clone());
    let effort = Effort::new(units, Some(search.deadline), &never);
    let mut prover = Prover { search, effort, depth: 0 };
    prover.attempt(|prover| {
        // The laws of sines and cosines need its range.
        let pi = prover.search.goal.tape.push(Op::Pi);
        prover.watching(root, &[pi], |prover, region| prover.with_haves(region, &haves))
    })
}

pub(super) struct Prover<'a> {
    pub search: &'a mut Search,
    pub effort: Effort<'a>,
    depth: usize,
}

/// A way to close a region.
pub(super) type Method<'m, 'a> = &'m dyn Fn(&mut Prover<'a>, &Region) -> Option<Proof>;

impl<'a> Prover<'a> {
    pub fn close(&mut self, region: &Region) -> Option<Proof> {
        (self.depth < MAX_DEPTH).then_some(())?;
        self.depth += 1;
        let proof = self.boxes(region, 8).or_else(|| self.refined(region, Self::by_cases));
        self.depth -= 1;
        proof
    }

    /// For a region that needs no more cases.
    pub fn finish(&mut self, region: &Region) -> Option<Proof> {
        self.boxes(region, 1)
            .or_else(|| self.refined(region, |prover, region| prover.leaf(region, &LEAF[..2])))
    }

    /// For a region that is likely to have points.
    pub fn glance(&mut self, region: &Region) -> Option<Proof> {
        self.boxes(region, 8)
            .or_else(|| self.refined(region, |prover, region| prover.leaf(region, &[GLANCE])))
    }

    /// If a glance closes the part where the node has one of the signs, this gives what comes of the rest.
    pub fn if_empty(
        &mut self,
        region: &Region,
        (node, signs): (Node, Signs),
        rest: Method<'_, 'a>,
    ) -> Option<Option<Proof>> {
        let condition = self.search.goal.tape.condition(Cond::Sign(node, signs));
        let empty = self.supposing(region, condition, true, &Self::glance)?;
        let rest = self.supposing(region, condition, false, rest);
        Some(rest.map(|rest| Proof::Case(node, signs, Box::new([empty, rest]))))
    }

    pub fn boxes(&mut self, region: &Region, regions: u64) -> Option<Proof> {
        self.effort.spend(1).ok()?;
        self.search.budget = regions;
        let proof = self.search.close(region.clone());
        let _ = self.effort.spend((regions - self.search.budget) * region.watched.len() as u64);
        proof
    }

    /// A try that leaves no nodes behind if it fails.
    pub fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Option<Proof>) -> Option<Proof> {
        let tape = self.search.goal.tape.clone();
        work(self).or_else(|| {
            self.search.goal.tape = tape;
            None
        })
    }

    /// Closes the part where the node has one of the signs, and then the rest.
    pub fn case(
        &mut self,
        region: &Region,
        (node, signs): (Node, Signs),
        methods: [Method<'_, 'a>; 2],
    ) -> Option<Proof> {
        self.watching(region, &[node], |prover, region| {
            let condition = prover.search.goal.tape.condition(Cond::Sign(node, signs));
            let first = prover.supposing(region, condition, true, methods[0])?;
            let second = prover.supposing(region, condition, false, methods[1])?;
            Some(Proof::Case(node, signs, Box::new([first, second])))
        })
    }

    /// Goes on with these nodes watched and evaluated, and all below them.
    pub fn watching(
        &mut self,
        region: &Region,
        nodes: &[Node],
        next: impl FnOnce(&mut Self, &Region) -> Option<Proof>,
    ) -> Option<Proof> {
        let tape = &self.search.goal.tape;
        let mut is_new = vec![false; tape.last() as usize + 1];
        nodes.iter().for_each(|&node| is_new[node as usize] = true);
        for node in (1..=tape.last()).rev() {
            if is_new[node as usize] {
                tape.op(node).arguments().iter().for_each(|&argument| is_new[argument as usize] = true);
            }
        }
        region.watched.iter().for_each(|&node| is_new[node as usize] = false);
        let new: Vec<_> = (1..=tape.last()).filter(|&node| is_new[node as usize]).collect();
        if new.is_empty() {
            return next(self, region);
        }
        let runs: Vec<_> = new.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect();
        let mut region = region.clone();
        runs.iter().for_each(|&(first, last)| region.watch(tape, first, last));
        let proof = self.refined(&region, next)?;
        Some(runs.iter().rfold(proof, |proof, &(first, last)| Proof::Watch(first, last, Box::new(proof))))
    }

    pub fn refined(
        &mut self,
        region: &Region,
        next: impl FnOnce(&mut Self, &Region) -> Option<Proof>,
    ) -> Option<Proof> {
        let mut region = region.clone();
        for round in 1..=REFINEMENTS {
            if region.refine(&self.search.goal.tape).is_err() {
                return Some(Proof::Closed.refined(round));
            }
        }
        Some(next(self, &region)?.refined(REFINEMENTS))
    }

    fn supposing(
        &mut self,
        region: &Region,
        condition: Condition,
        value: bool,
        next: Method<'_, 'a>,
    ) -> Option<Proof> {
        let mut region = region.clone();
        match region.suppose(&self.search.goal.tape, condition, value) {
            Ok(()) => next(self, &region),
            Err(_) => Some(Proof::Closed),
        }
    }

    /// A `have` that Coq cannot check is passed over, since the claim may not need it.
    fn with_haves(&mut self, region: &Region, haves: &[Condition]) -> Option<Proof> {
        let Some((&have, later)) = haves.split_first() else { return self.close(region) };
        let Some(step) = self.attempt(|prover| prover.supposing(region, have, false, &Self::close)) else {
            return self.with_haves(region, later);
        };
        let rest = self.supposing(region, have, true, &|prover, region| prover.with_haves(region, later))?;
        Some(Proof::Suppose(have, Box::new([rest, step])))
    }

    fn by_cases(&mut self, region: &Region) -> Option<Proof> {
        let tape = &mut self.search.goal.tape;
        let alternatives = region.literals(tape).1;
        if let Some(case) = alternatives.iter().find_map(|&open| ring::open_comparison(tape, region, open)) {
            return self.case(region, case, [&Self::close; 2]);
        }
        let mut page = Page::new(tape, region);
        page.read_literals();
        let is_algebraic = page.atoms.iter().flat_map(|atom| &atom.call).all(|call| is_algebraic(call.0));
        match page.question {
            Some(question) => self.by_question(region, question),
            None if is_algebraic => (self.leaf(region, &LEAF[..1]).or_else(|| self.boxes(region, 300)))
                .or_else(|| self.leaf(region, &LEAF[1..]))
                .or_else(|| self.by_derivative(region)),
            None => (self.boxes(region, 100).or_else(|| self.leaf(region, &[GLANCE])))
                .or_else(|| self.by_derivative(region))
                .or_else(|| self.boxes(region, 5_000))
                .or_else(|| self.leaf(region, &LEAF[1..2])),
        }
    }

    /// Where only one side of a choice has points, that side gets the boundary too.
    fn by_question(&mut self, region: &Region, (switch, signs): (Node, Signs)) -> Option<Proof> {
        let sides = [signs.others(), Signs::POSITIVE];
        let mut sides = sides.into_iter().take(if signs == Signs::NON_NEGATIVE { 2 } else { 1 });
        let one_sided = sides.find_map(|side| self.if_empty(region, (switch, side), &Self::close));
        one_sided.unwrap_or_else(|| self.case(region, (switch, signs), [&Self::close; 2]))
    }

    /// One exact step, tried with each of the budgets.
    fn leaf(&mut self, region: &Region, budgets: &[u64]) -> Option<Proof> {
        self.attempt(|Self { search, effort, .. }| {
            let mut page = Page::new(&mut search.goal.tape, region);
            let literals = page.read_literals();
            page.add_facts(&literals, effort);
            let few = page.facts.clone();
            page.add_ranges();
            let all = page.facts.clone();
            let mut tries = budgets.iter().flat_map(|&units| [(units, &few), (units, &all)]);
            tries.find_map(|(units, facts)| {
                page.facts.clone_from(facts);
                effort.within(units, |effort| page.witness(effort)).map(Proof::Exact)
            })
        })
    }
}

pub(super) fn is_algebraic(function: Function) -> bool {
    matches!(function, Function::Inv | Function::Sqrt)
}
