//! The search for counterexamples that boxes miss: irrational, deep, thin or far out. See `docs/points.md`.
//!
//! A point at which a claim fails satisfies a system of constraints. This solves it by Newton's method with an
//! active set, from many starts. Floats go first, and the best candidates go on in high precision.
//!
//! | File | Job |
//! |---|---|
//! | `branch` | one way for the claim to fail, as constraints on smooth functions |
//! | `evaluator` | those functions at a point, and how much of each value may be rounding |
//! | `descent`, `model`, `iterate` | moving a point until it meets the constraints |
//! | `candidate` | a descent in floats, and its sequel in high precision |
//! | `finish`, `relations` | from there to short numbers and roots, which the checker confirms |
//! | `rays` | points closer in or further out than a descent gets |
//! | `tie` | a tactic of its own, for a point such as 1/e at which two sides are equal |

mod branch;
mod candidate;
mod descent;
mod evaluator;
mod finish;
mod iterate;
mod model;
mod rays;
mod relations;
#[cfg(test)]
mod tests;
mod tie;

use fastrand::Rng;

use branch::Branch;
use candidate::Candidate;
use descent::End;
pub use tie::Tie;

use crate::{
    search::{
        budget::{Budget, Exhausted, costs},
        evaluate::{FloatPoint, PrecisePoint, functions::Range},
        numeric::fractions::{decade, float, nearby_fraction, power_of_ten, short, simplest_in, snapped},
        tactic::{Outcome, Tactic, Task, Unproved},
    },
    trusted::{
        base::exact::Exact,
        checker::{Checker, POINT_BITS, Witness},
        graph::{Node, Op},
    },
};

/// The most points that rays start from.
const MAX_ANCHORS: usize = 4;
/// So many descents in floats come before the best few go on in high precision.
const BATCH: usize = 16;

pub struct Counterexample;

impl Tactic for Counterexample {
    fn name(&self) -> &'static str {
        "counterexample"
    }

    fn can_prove(&self) -> bool {
        false
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        Err(attempt(task.claim, task.near, budget).map_or_else(|| Unproved::after(budget), Unproved::from))
    }
}

/// `near` has points at which boxes stall, and may be empty.
fn attempt(checker: &Checker, near: &[Vec<f64>], budget: &mut Budget) -> Option<Witness> {
    if checker.tape().variables() == 0 {
        let is_affordable =
            |&bits: &u32| costs::evaluation(checker.tape().ops.iter().copied(), bits) < budget.left();
        return checker
            .confirm_witness_at(&[][..].into(), [POINT_BITS, 384].into_iter().find(is_affordable)?);
    }
    let mut search = Multistart::new(checker, near, budget.left());
    let found = budget.within(search.units / 4 * 3, |budget| search.descents(budget));
    found.ok().or_else(|| {
        let simplest: Vec<f64> = search.sides().map(simplest_in).collect();
        near.iter().take(2).chain([&simplest]).for_each(|point| search.add_anchor(point));
        search.add_irrational_ends(&simplest, budget).ok()?;
        rays::search(checker, &search.anchors, &mut search.random, budget).ok()?
    })
}

struct Multistart<'a> {
    checker: &'a Checker,
    near: &'a [Vec<f64>],
    /// The whole budget, which sets how thorough to be.
    units: u64,
    random: Rng,
    floats: FloatPoint<'a>,
    /// The operations that may have no value somewhere.
    partial: Vec<Node>,
    /// How many descents have begun.
    turn: usize,
    /// Simple points at which the claim has no room, or a range is open.
    anchors: Vec<Vec<Exact>>,
    /// The points that high precision has been spent on.
    seen: Vec<Vec<f64>>,
}

impl<'a> Multistart<'a> {
    fn new(checker: &'a Checker, near: &'a [Vec<f64>], units: u64) -> Self {
        let (tape, facts) = (checker.tape(), checker.facts_on_bounding_box());
        let is_partial = |&node: &Node| match tape.op(node) {
            _ if facts[node].is_defined() => false,
            Op::Apply(function, _) => !function.is_defined_everywhere(),
            op => matches!(op, Op::Div(..) | Op::Atan2(..)),
        };
        let (partial, floats) = ((0..tape.goal_end).filter(is_partial).collect(), FloatPoint::new(checker));
        // Each budget gets points of its own.
        let (random, anchors, seen) = (Rng::with_seed(units), Vec::new(), Vec::new());
        Self { checker, near, units, random, floats, partial, turn: 0, anchors, seen }
    }

    fn sides(&self) -> impl Iterator<Item = Range> {
        self.checker.bounding_box().iter().map(|range| [range.inf(), range.sup()])
    }

    fn descents(&mut self, budget: &mut Budget) -> Result<Witness, Exhausted> {
        let mut overdraft = costs::CLEAR_COUNTEREXAMPLE;
        loop {
            budget.spend(1)?;
            let (mut candidates, reserve) = (Vec::new(), budget.left() / 2);
            for _ in 0..BATCH {
                let Ok(candidate) =
                    budget.within(budget.left().saturating_sub(reserve), |budget| self.candidate(budget))
                else {
                    break;
                };
                match candidate {
                    Some(candidate) if candidate.end == End::Clear && overdraft > 0 => {
                        let mut own = Budget::until(std::mem::take(&mut overdraft), budget.deadline());
                        if let Ok(Some(witness)) = self.follow(&candidate, &mut own) {
                            return Ok(witness);
                        }
                        budget.spend(costs::CLEAR_COUNTEREXAMPLE - own.left())?;
                    }
                    _ => candidates.extend(candidate),
                }
            }
            candidates.sort_by_key(|candidate| candidate.end);
            let (close, far) =
                candidates.split_at(candidates.partition_point(|candidate| candidate.end < End::Flat));
            for candidate in
                close.iter().take(4).chain(far.first().filter(|candidate| candidate.end == End::Flat))
            {
                if let Ok(Some(witness)) =
                    budget.within(budget.left() / 8 * 7, |budget| self.follow(candidate, budget))
                {
                    return Ok(witness);
                }
            }
        }
    }

    /// Starts in turn from a given point and from a random one.
    fn candidate(&mut self, budget: &mut Budget) -> Result<Option<Candidate>, Exhausted> {
        budget.spend(2 + self.checker.tape().ops.len() as u64 / 8)?;
        let turn = self.turn;
        self.turn += 1;
        let given = self
            .near
            .get(turn / 2)
            .filter(|_| turn.is_multiple_of(2) || turn == 1 && !self.partial.is_empty());
        let mut start = given.cloned().unwrap_or_else(|| self.sample());
        self.floats.assume(&mut start);
        self.floats.goal();
        let undefined = self.random.choice(&self.partial).copied().filter(|_| turn % 4 == 1);
        let deviation = if turn < 3 { 0.0 } else { [0.0, 0.05, 0.4][turn % 3] };
        let Some(branch) =
            Branch::new(self.checker, &self.floats.values, undefined, deviation, &mut self.random)
        else {
            return Ok(None);
        };
        let (floor, waiting) = (
            if turn % 5 == 4 { 1e-30 } else { 1.0 },
            (turn % 4 == 3).then(|| self.random.usize(..start.len())),
        );
        let candidate = Candidate::new(self.checker, branch, start, floor, waiting, budget)?;
        if matches!(candidate.end, End::Tied | End::AtEdge) {
            self.add_anchor(&candidate.point);
        }
        Ok(Some(candidate))
    }

    /// Many candidates end at one tie. The first goes on from the simplest point, and later ones from beside it.
    fn follow(&mut self, candidate: &Candidate, budget: &mut Budget) -> Result<Option<Witness>, Exhausted> {
        let (simple, mut free) = candidate.shortened(self.checker, budget)?;
        let is_close =
            |other: &&Vec<f64>| other.iter().zip(&simple).all(|(a, b)| (a - b).abs() <= 1e-9 * a.abs());
        let tries = self.seen.iter().filter(is_close).count();
        if tries > 2 * candidate.free.len().min(2 + self.units as usize / 50_000) {
            return Ok(None);
        }
        let start = if tries == 1 { &candidate.point } else { &simple };
        let Some(mut start) = start.iter().map(|&x| nearby_fraction(x)).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        self.seen.push(simple);
        let bits = if self.units > 50_000 && self.seen.len().is_multiple_of(3) { 856 } else { 256 };
        if tries > 0 {
            free.clone_from(&candidate.free);
        }
        // A thin cone that starts at the tie cuts a plane very close to it.
        if tries > 1 && !free.is_empty() {
            let variable = free.remove(self.random.usize(..free.len()));
            let offset = power_of_ten(-(bits as i32) / 15);
            start[variable] += if tries % 2 == 0 { offset } else { -offset };
        }
        candidate.refined(self.checker, (start, free), bits, budget)
    }

    /// Mostly anywhere in a short range, and at any order of magnitude in a long one.
    fn sample(&mut self) -> Vec<f64> {
        let sides: Vec<Range> = self.sides().collect();
        let reach = [1.0, 1.0, 3.0, 12.0][self.random.usize(..4)];
        let coordinate = |[low, high]: Range| {
            let (share, origin) = (self.random.f64(), [low, high, 0.0][self.random.usize(..3)]);
            let origin = if origin.is_finite() { origin } else { 0.0f64.clamp(low, high) };
            let offset = libm::exp10(reach * (2.0 * self.random.f64() - 1.0)) * (high - low).min(1.0);
            let beside = [origin + offset, origin - offset].into_iter().filter(|x| low < *x && *x < high);
            match self.random.choice(beside.collect::<Vec<_>>()) {
                Some(x) if reach > 1.0 || high - low > 1e6 => x,
                _ if (high - low).is_finite() => low + share * (high - low),
                _ => origin,
            }
        };
        sides.into_iter().map(coordinate).collect()
    }

    /// No short number is close enough to an end such as π/2, where a claim may fail only within 1e-20 of it.
    fn add_irrational_ends(&mut self, point: &[f64], budget: &mut Budget) -> Result<(), Exhausted> {
        let tape = self.checker.tape();
        let ends = tape
            .ranges
            .iter()
            .enumerate()
            .flat_map(|(x, ends)| ends.iter().flatten().map(move |&end| (x, end)));
        let is_rational = |end| matches!(tape.op(end), Op::Constant(_) | Op::Variable);
        for (variable, end) in ends.filter(|&(_, end)| !is_rational(end)).take(MAX_ANCHORS) {
            budget.spend(costs::evaluation(tape.ops.iter().copied(), costs::SAMPLE_BITS))?;
            let mut anchor: Vec<Exact> =
                point.iter().map(|&x| nearby_fraction(x).unwrap_or_default()).collect();
            if let Some(value) = PrecisePoint::new(tape, &anchor, costs::SAMPLE_BITS)[end].exact() {
                anchor[variable] = value;
                self.anchors.push(anchor);
            }
        }
        Ok(())
    }

    fn add_anchor(&mut self, point: &[f64]) {
        let simplified = |(&x, [low, high]): (&f64, Range)| {
            let x = Exact::try_from(x).ok()?;

            let near = |digits: i32| snapped(&x, decade((high - low).min(1.0)) - digits);
            let end = [low, high]
                .into_iter()
                .filter(|end| (end - float(&x)).abs() < 1e-6 * (high - low).min(1.0))
                .find_map(nearby_fraction);
            end.or_else(|| [3, 5, 7, 10].into_iter().find_map(near))
                .or_else(|| Some(short(&x, high - low, 5, true)))
        };
        let anchor: Option<Vec<Exact>> = point.iter().zip(self.sides()).map(simplified).collect();
        let is_wanted =
            |anchor: &Vec<Exact>| self.anchors.len() < MAX_ANCHORS && !self.anchors.contains(anchor);
        self.anchors.extend(anchor.filter(is_wanted));
    }
}
