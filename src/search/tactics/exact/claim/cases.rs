//! Splitting an area on its domains, alternatives and kinks, but only as far as its leaves need.

use super::survey::Survey;
use crate::{
    certificate::Tree,
    search::{
        budget::Budget,
        tactics::exact::{
            prover::{End, Prover},
            strategy::Stage,
            writer,
        },
    },
    trusted::checker::{
        Area, Checker, Hint, Leaf, Workspace,
        exact::{Identity, Line, Ring, Term},
    },
};

/// Rounds of narrowing in every leaf.
const ROUNDS: u8 = 2;
const MAX_CASES: usize = 200;

pub struct Search<'a, 'e> {
    pub checker: &'a Checker,
    pub budget: &'a mut Budget<'e>,
    pub space: Workspace,
    /// False once the checker has found a leaf too long, which the methods of `given` would find again.
    pub may_work_as_given: bool,
}

impl Search<'_, '_> {
    pub fn prove(&mut self, area: &Area) -> Option<Tree> {
        let tape = self.checker.tape();
        self.budget.spend(2 + tape.ops.len() as u64 / 3).ok()?;
        let Some(facts) = self.checker.facts_in(area, ROUNDS, &mut self.space) else {
            let by_ranges = Leaf::Boxes(Hint { full_rounds: ROUNDS, ..Hint::default() });
            let empty = Leaf::Exact(Identity { rounds: ROUNDS, atoms: Vec::new(), lines: Vec::new() });
            return self.accepted(area, by_ranges).or_else(|| self.accepted(area, empty));
        };
        let ring = Ring::new(tape, facts);
        let survey = Survey::new(&ring, area);
        let next = survey.next_case().filter(|_| area.cases().len() < MAX_CASES);
        let mut found = None;
        if next.is_none() || survey.is_worth_a_glance(area) {
            let mut prover = Prover::new(Some(ring), self.budget);
            let stage = if next.is_some() { Stage::Glance } else { Stage::Contest };
            let refute = if self.may_work_as_given { Prover::refute_leaf } else { Prover::refute };
            let outcome = prover
                .system_of(&survey, self.checker, area)
                .and_then(|system| refute(&mut prover, system, stage));
            if let (Err(End::Absurd(absurd)), Some(ring)) = (outcome, &prover.ring) {
                let atoms: Vec<_> = ring.atoms().iter().map(|atom| atom.0.clone()).collect();
                found = Some(writer::identity(ROUNDS, &atoms, &absurd));
            }
        }
        if let Some(identity) = found {
            if let Some(tree) = self.accepted(area, Leaf::Exact(identity)) {
                return Some(tree);
            }
            if next.is_none() && std::mem::take(&mut self.may_work_as_given) {
                return self.prove(area);
            }
        }
        let (split, mut first) = (next?, area.clone());
        let second = first.split(self.checker, split).ok()?;
        let first = self.prove(&first)?;
        if self.fits(area, &first, &mut 8) {
            return Some(first);
        }
        let second = self.prove(&second)?;
        Some(if self.fits(area, &second, &mut 8) { second } else { Tree::split(split, first, second) })
    }

    fn accepted(&mut self, area: &Area, leaf: Leaf) -> Option<Tree> {
        self.closes(area, &leaf).then(|| Tree::leaf(leaf))
    }

    /// A leaf that is found is kept even if this uses up the budget.
    fn closes(&mut self, area: &Area, leaf: &Leaf) -> bool {
        let lines = if let Leaf::Exact(identity) = leaf { &identity.lines[..] } else { &[] };
        let size = |term: &Term| {
            term.weight.len() as u64 + term.powers.iter().map(|power| u64::from(power.1).pow(2)).sum::<u64>()
        };
        let cost = |line: &Line| {
            if let Line::Sum(terms) = line { 2 + terms.iter().map(size).sum::<u64>() } else { 4 }
        };
        let _ =
            self.budget.spend(self.checker.tape().ops.len() as u64 / 2 + lines.iter().map(cost).sum::<u64>());
        self.checker.closes(area, leaf, &mut self.space).is_some()
    }

    /// Whether a small proof of a part also proves the area.
    fn fits(&mut self, area: &Area, tree: &Tree, leaves: &mut u32) -> bool {
        match tree {
            Tree::Leaf(leaf) => {
                *leaves = leaves.saturating_sub(1);
                *leaves > 0 && self.budget.left() > 0 && self.closes(area, leaf)
            }
            Tree::Split(split, parts) => {
                let mut first = area.clone();
                let Ok(second) = first.split(self.checker, *split) else { return false };
                self.fits(&second, &parts[1], leaves) && self.fits(&first, &parts[0], leaves)
            }
            Tree::Reduce(..) | Tree::Exists(..) | Tree::Written(_) => false,
        }
    }
}
