//! The hunt for counterexamples that boxes miss: irrational, deep, thin or far out. See `docs/points.md`.
//!
//! | File | Job |
//! |---|---|
//! | `piece` | one way for the claim to fail, as signs of smooth functions |
//! | `gauge`, `real` | those functions at a point, in floats or in high precision |
//! | `descent`, `model`, `walker`, `dense` | moving a point until it has those signs |
//! | `lead` | a descent in floats, and its sequel in high precision |
//! | `finish`, `numbers`, `forms` | from there to short numbers and roots, which the checker confirms |
//! | `rays` | points closer in or further out than a descent gets |

mod dense;
mod descent;
mod finish;
mod forms;
mod gauge;
mod lead;
mod model;
mod numbers;
mod piece;
mod rays;
mod real;
#[cfg(test)]
mod tests;
mod walker;

use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use descent::End;
use gauge::cost;
use lead::Lead;
use numbers::short;
use piece::Piece;

use super::boxes::{
    curves::Range,
    probe::{FloatPoint, nearby_fraction, simplest_in},
};
use crate::{
    search::effort::{Effort, Exhausted},
    trusted::{
        base::exact::Exact,
        checker::{Checker, POINT_BITS, Witness},
        graph::{Node, Op},
    },
};

const MAX_ANCHORS: usize = 4;
/// So many descents in floats come before the best few go on in high precision.
const BATCH: usize = 16;
/// What one point that is clearly bad in floats gets, however little is left. It hardly ever fails.
const OVERDRAFT: u64 = 50_000;

/// `near` has points at which boxes stall, and may be empty.
pub fn attempt(checker: &Checker, near: &[Vec<f64>], effort: &mut Effort) -> Option<Witness> {
    if checker.tape().variables() == 0 {
        let is_affordable = |&bits: &u32| cost(checker.tape().ops.iter().copied(), bits) < effort.left();
        return checker
            .confirm_witness_at(&[][..].into(), [POINT_BITS, 384].into_iter().find(is_affordable)?);
    }
    let mut hunt = Hunt::new(checker, near, effort.left());
    let found = effort.within(hunt.budget / 4 * 3, |effort| hunt.descents(effort));
    found.ok().or_else(|| {
        let simplest: Vec<f64> = hunt.sides().map(simplest_in).collect();
        near.iter().take(2).chain([&simplest]).for_each(|point| hunt.add_anchor(point));
        rays::search(checker, &hunt.anchors, &mut hunt.random, effort).ok()?
    })
}

struct Hunt<'a> {
    checker: &'a Checker,
    near: &'a [Vec<f64>],
    budget: u64,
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

impl<'a> Hunt<'a> {
    fn new(checker: &'a Checker, near: &'a [Vec<f64>], budget: u64) -> Self {
        let (tape, facts) = (checker.tape(), checker.facts_on_bounding_box());
        let is_partial = |&node: &Node| match tape.op(node) {
            _ if facts[node].is_defined() => false,
            Op::Apply(function, _) => !function.is_defined_everywhere(),
            op => matches!(op, Op::Div(..) | Op::Atan2(..)),
        };
        let (partial, floats) = ((0..tape.goal_end).filter(is_partial).collect(), FloatPoint::new(checker));
        // Each budget gets points of its own.
        let (random, anchors, seen) = (Rng::with_seed(budget), Vec::new(), Vec::new());
        Self { checker, near, budget, random, floats, partial, turn: 0, anchors, seen }
    }

    fn sides(&self) -> impl Iterator<Item = Range> {
        self.checker.bounding_box().iter().map(|range| [range.inf(), range.sup()])
    }

    fn descents(&mut self, effort: &mut Effort) -> Result<Witness, Exhausted> {
        let mut overdraft = OVERDRAFT;
        loop {
            effort.spend(1)?;
            let (mut leads, reserve) = (Vec::new(), effort.left() / 2);
            for _ in 0..BATCH {
                let Ok(lead) =
                    effort.within(effort.left().saturating_sub(reserve), |effort| self.lead(effort))
                else {
                    break;
                };
                match lead {
                    Some(lead) if lead.end == End::Clear && overdraft > 0 => {
                        let never = AtomicBool::new(false);
                        let mut own = Effort::new(std::mem::take(&mut overdraft), None, &never);
                        if let Ok(Some(witness)) = self.follow(&lead, &mut own) {
                            return Ok(witness);
                        }
                        effort.spend(OVERDRAFT - own.left())?;
                    }
                    _ => leads.extend(lead),
                }
            }
            leads.sort_by_key(|lead| lead.end);
            let (close, far) = leads.split_at(leads.partition_point(|lead| lead.end < End::Flat));
            for lead in close.iter().take(4).chain(far.first().filter(|lead| lead.end == End::Flat)) {
                if let Ok(Some(witness)) =
                    effort.within(effort.left() / 8 * 7, |effort| self.follow(lead, effort))
                {
                    return Ok(witness);
                }
            }
        }
    }

    /// Starts in turn from a given point and from a random one.
    fn lead(&mut self, effort: &mut Effort) -> Result<Option<Lead>, Exhausted> {
        effort.spend(2 + self.checker.tape().ops.len() as u64 / 8)?;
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
        let whim = if turn < 3 { 0.0 } else { [0.0, 0.05, 0.4][turn % 3] };
        let Some(piece) = Piece::new(self.checker, &self.floats.values, undefined, whim, &mut self.random)
        else {
            return Ok(None);
        };
        let (floor, waiting) = (
            if turn % 5 == 4 { 1e-30 } else { 1.0 },
            (turn % 4 == 3).then(|| self.random.usize(..start.len())),
        );
        let lead = Lead::new(self.checker, piece, start, floor, waiting, effort)?;
        if matches!(lead.end, End::Tied | End::AtEdge) {
            self.add_anchor(&lead.point);
        }
        Ok(Some(lead))
    }

    /// Many leads end at one tie. The first goes on from the simplest point, and later ones from beside it.
    fn follow(&mut self, lead: &Lead, effort: &mut Effort) -> Result<Option<Witness>, Exhausted> {
        let (simple, mut free) = lead.shortened(self.checker, effort)?;
        let is_close =
            |other: &&Vec<f64>| other.iter().zip(&simple).all(|(a, b)| (a - b).abs() <= 1e-9 * a.abs());
        let tries = self.seen.iter().filter(is_close).count();
        if tries > 2 * lead.free.len().min(2 + self.budget as usize / 50_000) {
            return Ok(None);
        }
        let start = if tries == 1 { &lead.point } else { &simple };
        let Some(mut start) = start.iter().map(|&x| nearby_fraction(x)).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        self.seen.push(simple);
        let bits = if self.budget > 50_000 && self.seen.len().is_multiple_of(3) { 856 } else { 256 };
        if tries > 0 {
            free.clone_from(&lead.free);
        }
        // A thin cone that starts at the tie cuts a plane very close to it.
        if tries > 1 && !free.is_empty() {
            let variable = free.remove(self.random.usize(..free.len()));
            let offset = numbers::power_of_ten(-(bits as i32) / 15);
            start[variable] += if tries % 2 == 0 { offset } else { -offset };
        }
        lead.refined(self.checker, (start, free), bits, effort)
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

    fn add_anchor(&mut self, point: &[f64]) {
        let snapped = |(&x, [low, high]): (&f64, Range)| {
            let x = Exact::try_from(x).ok()?;

            let near = |digits: i32| numbers::fraction(&x, numbers::decade((high - low).min(1.0)) - digits);
            let end = [low, high]
                .into_iter()
                .filter(|end| (end - numbers::float(&x)).abs() < 1e-6 * (high - low).min(1.0))
                .find_map(nearby_fraction);
            end.or_else(|| [3, 5, 7, 10].into_iter().find_map(near))
                .or_else(|| Some(short(&x, high - low, 5, true)))
        };
        let anchor: Option<Vec<Exact>> = point.iter().zip(self.sides()).map(snapped).collect();
        let is_wanted =
            |anchor: &Vec<Exact>| self.anchors.len() < MAX_ANCHORS && !self.anchors.contains(anchor);
        self.anchors.extend(anchor.filter(is_wanted));
    }
}
