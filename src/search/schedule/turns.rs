//! Boxes and the other tactics take turns, on budgets that grow.
//!
//! The boxes run in rounds. Each time their count has grown a few times over, the schedule looks at how they stand.
//! If the claim seems to have no room, the tactics get a turn four times as long as their last. Otherwise they get
//! a small share of the boxes' work. So whichever succeeds, the others have cost no more than a constant factor.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::{
    obstacle::{self, Stall},
    table::{self, Row},
};
use crate::{
    certificate::{self, Spool, Tree},
    search::{
        attempt::{Attempt, Finding},
        budget::{Budget, Deadline, Stop, costs},
        room::{LeastRoom, has_equation, inner},
        settings::{Context, Settings},
        tactic::{Expect, Outcome, Schedule, Task, Unproved, interval_leaf},
        tactics::{
            boxes::{BoxSearch, Start, State},
            integral::has_integral,
        },
    },
    trusted::{
        checker::{Area, Checker, POINT_BITS, Proof, Witness},
        graph::Dialect,
    },
};

/// The whole search on one claim, from a start for its boxes.
pub fn search(claim: &Checker, to_refute: &Checker, start: &Start, context: Context) -> Attempt {
    let memory = Memory::default();
    let mut turns = Turns::new(claim, to_refute, &memory, 0);
    let mut attempt = turns.run(start, context, &mut Budget::until(u64::MAX, context.deadline));
    if let Finding::Unknown(stop) = attempt.finding
        && !matches!(stop, Stop::Interrupted | Stop::Elsewhere)
    {
        // The boxes may be stuck at a place that another tactic has long dealt with.
        let in_part =
            memory.last_stall.take().filter(|(stall, _)| stall.open[0].len() == claim.bounding_box().len());
        let (stall, hull) = in_part.unwrap_or((turns.stall, attempt.open_hull.clone()));
        attempt.obstacle = Some(obstacle::find(claim, &stall, &hull, stop));
    }
    attempt
}

/// Looks for nothing but a counterexample, from a given point.
pub fn refute_near(claim: &Checker, near: Vec<f64>, units: u64, deadline: Deadline) -> Option<Witness> {
    let turn = Turn { length: units, memory: &Memory::default(), depth: 0 };
    match turn.try_rows(table::REFUTATION, claim, &[near], &mut Budget::until(units, deadline)) {
        Err(Unproved::Refuted(witness)) => Some(*witness),
        _ => None,
    }
}

/// The schedule for a search that is no tactic. A claim that it has proved stays proved.
#[derive(Default)]
pub struct Standalone(Memory);

impl Schedule for Standalone {
    fn solve(&self, claim: &Checker, expect: Expect, budget: &mut Budget) -> Outcome {
        Turn { length: budget.left() / 2, memory: &self.0, depth: 1 }.solve(claim, expect, budget)
    }
}

/// One turn at the lemma of a stand-in.
pub fn prove_lemma(lemma: &Checker, deadline: Deadline) -> Option<Tree> {
    let turn = Turn { length: costs::FIRST_TURN, memory: &Memory::default(), depth: 1 };
    turn.try_rows(table::LEMMA, lemma, &[], &mut Budget::until(u64::MAX, deadline)).ok()
}

/// One tactic by itself, with the schedule behind it.
#[cfg(test)]
pub fn attempt_alone(
    tactic: &dyn crate::search::tactic::Tactic,
    claim: &Checker,
    budget: &mut Budget,
) -> Outcome {
    attempt_stalled(tactic, claim, &[], budget)
}

/// The same after boxes that have left these open.
#[cfg(test)]
pub fn attempt_stalled(
    tactic: &dyn crate::search::tactic::Tactic,
    claim: &Checker,
    open: &[Vec<[f64; 2]>],
    budget: &mut Budget,
) -> Outcome {
    let turn = Turn { length: budget.left() / 2, memory: &Memory::default(), depth: 1 };
    tactic.attempt(&Task { claim, near: &[], open, schedule: &turn }, budget)
}

/// Has the checker replay a proof that the search has put together.
pub fn replay(claim: &Checker, proof: &Spool, deadline: Deadline) -> Result<Proof, Stop> {
    let deadline = deadline.with_grace();
    let replayed = certificate::replay_around_holes(claim, proof, &|| deadline.reached().is_some());
    if let Err(certificate::Unproved::Rejected(cause)) = &replayed {
        tracing::debug!(claim = claim.statement().id, cause, "the checker rejects a proof");
    }
    // The search's own steps are rejected only where they pass the checker's limits on size.
    replayed.ok().flatten().ok_or_else(|| deadline.reached().unwrap_or(Stop::Memory))
}

/// What has become of the hard smaller claims, in all turns so far.
#[derive(Default)]
struct Memory {
    /// By digest. What is done in one turn stays done in the next.
    proofs: RefCell<FxHashMap<String, Tree>>,
    /// Whether one of those took more than boxes, so that taking the claim apart seems the way to prove it.
    has_progress: Cell<bool>,
    /// Where the last one has failed since then, and the hull of its open boxes.
    last_stall: Cell<Option<(Stall, Vec<[f64; 2]>)>>,
}

/// Enough open boxes to show each place where a claim is hard.
const OPEN_BOXES: usize = 256;

/// The search on one claim, between the rounds of its boxes.
struct Turns<'a> {
    claim: &'a Checker,
    to_refute: &'a Checker,
    /// The last turn, which has length 0 before the first.
    turn: Turn<'a>,
    /// The count of boxes at which to look again.
    next_look: u64,
    /// The same for a search for counterexamples out of turn, if the claim calls for one.
    next_refutation: Option<u64>,
    /// How the boxes stood at the last look.
    stall: Stall,
    /// The number of smaller claims that were proved when the last turn began.
    parts_before_turn: usize,
    /// Whether the boxes have gone deep before.
    has_dived: bool,
}

enum Decision {
    Proved(Proof, Spool),
    Refuted(Witness),
}

impl<'a> Turns<'a> {
    fn new(claim: &'a Checker, to_refute: &'a Checker, memory: &'a Memory, depth: u32) -> Self {
        // Half of all SMT-LIB problems have a model.
        let refutes_early = has_equation(to_refute) || to_refute.statement().dialect == Dialect::SmtLib;
        Self {
            claim,
            to_refute,
            turn: Turn { length: 0, memory, depth },
            next_look: costs::first_look(claim),
            has_dived: false,
            next_refutation: refutes_early.then_some(costs::FIRST_LOOK_AT_EQUATIONS),
            stall: Stall::default(),
            parts_before_turn: 0,
        }
    }

    fn run(&mut self, start: &Start, context: Context, budget: &mut Budget) -> Attempt {
        let mut boxes = match BoxSearch::new(self.claim, self.to_refute, start, context) {
            Ok(boxes) if self.turn.depth > 0 => boxes.for_proof_only(),
            Ok(boxes) => boxes,
            Err(ended) => return *ended,
        };
        let (stop, decision) = loop {
            let stop = match boxes.state() {
                State::Finished => break (Stop::Elsewhere, None),
                State::Stopped(stop) => Some(stop),
                State::Running if budget.left() == 0 && (self.stall.is_tight() || boxes.is_deep()) => {
                    Some(Stop::Boxes)
                }
                State::Running => None,
            };
            let decision = if boxes.has_witness() { None } else { self.look(&boxes, stop, budget) };
            match (stop, decision) {
                (None, None) => {
                    let _ = budget.spend(boxes.run_round() * costs::one_box(self.claim));
                }
                // The boxes' own reason stands, unless the time ran out during the last turn.
                (Some(Stop::Precision), None) => {
                    break (context.deadline.reached().unwrap_or(Stop::Precision), None);
                }
                (Some(stop), None) => break (stop, None),
                (_, decision) => break (Stop::Elsewhere, decision),
            }
        };
        let by_boxes = boxes.finish(stop);
        self.turn.log_boxes(self.claim, &by_boxes, decision.is_some());
        match decision {
            Some(Decision::Proved(proof, text)) => {
                self.turn.memory.has_progress.set(true);
                let mut attempt = Attempt::stopped(self.claim, stop);
                attempt.add_cost_of(&by_boxes);
                attempt.set_proved(proof);
                attempt.spool = context.settings.keep_proof.then_some(text);
                attempt
            }
            Some(Decision::Refuted(witness)) => Attempt { finding: Finding::Fails(witness), ..by_boxes },
            None => by_boxes,
        }
    }

    /// Gives the tactics a turn if one is due. `stop` is why the boxes go no further, if so.
    fn look(&mut self, boxes: &BoxSearch, stop: Option<Stop>, budget: &mut Budget) -> Option<Decision> {
        let count = boxes.count();
        let work = count * costs::one_box(self.claim);
        let share_of_boxes = work / costs::BOXES_PER_TURN_WITH_ROOM;
        if stop.is_none() && self.next_refutation.is_some_and(|next| count >= next) {
            self.next_refutation = Some(16 * count);
            let turn = Turn { length: share_of_boxes.max(costs::LEAST_DESCENTS), ..self.turn };
            if let Err(Unproved::Refuted(witness)) =
                turn.try_rows(table::REFUTATION, self.to_refute, &[], budget)
            {
                return Some(Decision::Refuted(*witness));
            }
        }
        if !self.has_dived && boxes.has_dived() {
            self.has_dived = true;
            self.stall.open = boxes.open_boxes(OPEN_BOXES);
            if let Some(decision) = self.take_turn(table::FIRST_DIVE, costs::TURN_AT_A_CORNER, &[], budget) {
                return Some(decision);
            }
        }
        if stop.is_none() && count < self.next_look {
            return None;
        }
        self.stall.open = boxes.open_boxes(OPEN_BOXES);
        let boxes_gave_up = match stop {
            Some(Stop::Precision | Stop::Memory) => true,
            Some(_) => return None,
            None => false,
        };
        if self.stall.least_room.is_none()
            && let Some(decision) = self.take_turn(table::OPENING, costs::FIRST_TURN, &[], budget)
        {
            return Some(decision);
        }
        if !self.stall.is_tight() {
            self.stall.least_room =
                Some(LeastRoom::new(self.claim, self.stall.deepest(), (count / 4).clamp(300, 4_000)));
        }
        let is_tight = boxes_gave_up || boxes.is_deep() || self.stall.is_tight() || has_integral(self.claim);
        self.next_look = count * if is_tight { 3 } else { 4 };
        let open = if is_tight { &self.stall.open[..] } else { &[] };
        while budget.left() > 0 {
            let first =
                costs::FIRST_TURN.min(budget.left() / costs::TURNS_IN_A_BUDGET).max(costs::LEAST_TURN);
            let length = match is_tight {
                true => first.max(4 * self.turn.length),
                false if has_equation(self.claim) => work / costs::BOXES_PER_TURN_ON_AN_EQUATION,
                false => share_of_boxes,
            };
            let is_due = length >= costs::LEAST_TURN.max(2 * self.turn.length);
            // The longest turn comes again for as long as it proves more parts.
            let parts = self.turn.memory.proofs.borrow().len();
            let has_new_parts = std::mem::replace(&mut self.parts_before_turn, parts) < parts;
            if !is_due || (self.turn.length >= costs::LAST_TURN && !has_new_parts) {
                break;
            }
            self.turn.length = length.min(costs::LAST_TURN);
            let decision = self.take_turn(table::TURN, self.turn.length, open, budget);
            if decision.is_some() || !boxes_gave_up {
                return decision;
            }
        }
        None
    }

    /// A proof that the checker rejects counts for nothing, and the next tactic goes on.
    fn take_turn(
        &self,
        rows: &[Row],
        length: u64,
        open: &[Vec<[f64; 2]>],
        budget: &mut Budget,
    ) -> Option<Decision> {
        let turn = Turn { length, ..self.turn };
        let centres =
            self.stall.deepest().iter().map(|ranges| ranges.iter().map(|&range| inner(range)).collect());
        let near: Vec<Vec<f64>> =
            self.stall.least_room.iter().map(|least| least.point.clone()).chain(centres).collect();
        rows.iter().find_map(|row| {
            let claim = if row.tactic.can_prove() { self.claim } else { self.to_refute };
            match turn.try_row(row, claim, &near, open, budget) {
                Ok(tree) => {
                    let text = tree.write().ok()?;
                    Some(Decision::Proved(replay(self.claim, &text, budget.deadline()).ok()?, text))
                }
                Err(Unproved::Refuted(witness)) if witness.is_of(self.to_refute.statement()) => {
                    Some(Decision::Refuted(*witness))
                }
                Err(Unproved::Refuted(witness)) => {
                    self.to_refute.confirm_witness_at(witness.location(), POINT_BITS).map(Decision::Refuted)
                }
                Err(Unproved::NotApplicable | Unproved::OutOfBudget) => None,
            }
        })
    }
}

/// One turn of the tactics, which also takes the smaller claims that they hand back.
#[derive(Clone, Copy)]
struct Turn<'a> {
    /// In units. The table's budgets are multiples of it.
    length: u64,
    memory: &'a Memory,
    /// How many tactics are waiting for this one's answer.
    depth: u32,
}

impl Turn<'_> {
    fn try_rows(&self, rows: &[Row], claim: &Checker, near: &[Vec<f64>], budget: &mut Budget) -> Outcome {
        let mut reason = Unproved::NotApplicable;
        for row in rows {
            match self.try_row(row, claim, near, &[], budget) {
                Err(Unproved::NotApplicable) => {}
                Err(Unproved::OutOfBudget) => reason = Unproved::OutOfBudget,
                decided => return decided,
            }
        }
        Err(reason)
    }

    fn try_row(
        &self,
        row: &Row,
        claim: &Checker,
        near: &[Vec<f64>],
        open: &[Vec<[f64; 2]>],
        budget: &mut Budget,
    ) -> Outcome {
        budget.spend(1)?;
        if !row.when.holds(claim, budget) {
            return Err(Unproved::NotApplicable);
        }
        let task = Task { claim, near, open, schedule: &Turn { depth: self.depth + 1, ..*self } };
        let (outcome, spent) = budget.within(row.units.in_turn(self.length, claim), |budget| {
            let before = budget.left();
            let outcome = row.tactic.attempt(&task, budget);
            (outcome, before - budget.left())
        });
        let result = match outcome {
            Ok(_) => "proved",
            Err(Unproved::Refuted(_)) => "refuted",
            Err(Unproved::NotApplicable) => "not applicable",
            Err(Unproved::OutOfBudget) => "out of budget",
        };
        self.log(claim, row.tactic.name(), spent, result);
        outcome
    }

    fn log_boxes(&self, claim: &Checker, attempt: &Attempt, is_overtaken: bool) {
        let result = match attempt.finding {
            _ if is_overtaken => "not needed any more",
            Finding::Proved(_) => "proved",
            Finding::Fails(_) => "refuted",
            Finding::Unknown(Stop::Elsewhere) => "share done",
            Finding::Unknown(Stop::Precision) => "stuck",
            Finding::Unknown(_) => "out of budget",
        };
        self.log(claim, "boxes", attempt.boxes * costs::one_box(claim), result);
    }

    fn log(&self, claim: &Checker, tactic: &str, units: u64, result: &str) {
        let region = || {
            let sides = claim.statement().variables.iter().zip(claim.bounding_box());
            // Adding 0 turns -0 into 0.
            let sides =
                sides.map(|(x, range)| format!("{} in [{:?}, {:?}]", x.name, range.inf() + 0.0, range.sup()));
            sides.collect::<Vec<_>>().join(", ")
        };
        tracing::debug!(
            claim = claim.statement().id,
            depth = self.depth,
            tactic,
            region = region(),
            units,
            result
        );
    }

    /// A whole search on a smaller claim, within a budget.
    fn search_within(&self, claim: &Checker, budget: &mut Budget) -> Outcome {
        let digest = claim.statement().digest();
        if let Some(proof) = self.memory.proofs.borrow().get(&digest) {
            return Ok(proof.clone());
        }
        budget.spend(costs::STARTING_BOXES)?;
        let settings = Settings { keep_proof: true, ..Settings::default() };
        // Once a hard part is proved, a part that only needs many boxes gets them as the whole claim would.
        let has_progress = self.memory.has_progress.get();
        let extra = if has_progress { costs::BOXES_PER_TURN_WITH_ROOM * self.length } else { 0 };
        let context =
            Context::aside(&settings, budget.deadline(), (budget.left() + extra) / costs::one_box(claim));
        let mut turns = Turns::new(claim, claim, self.memory, self.depth);
        let attempt = turns.run(&Start::default(), context, budget);
        if has_progress
            && self.depth == 1
            && matches!(attempt.finding, Finding::Unknown(_))
            && !turns.stall.open.is_empty()
        {
            self.memory.last_stall.set(Some((turns.stall, attempt.open_hull.clone())));
        }
        let proof = attempt.into_outcome()?;
        self.memory.proofs.borrow_mut().insert(digest, proof.clone());
        Ok(proof)
    }
}

impl Schedule for Turn<'_> {
    fn solve(&self, claim: &Checker, expect: Expect, budget: &mut Budget) -> Outcome {
        if let Some(leaf) = interval_leaf(claim, &Area::whole(claim)) {
            return Ok(leaf);
        }
        match table::for_smaller_claim(expect) {
            Some(rows) => self.try_rows(rows, claim, &[], budget),
            None => self.search_within(claim, budget),
        }
    }
}
