//! The hunt for counterexamples that boxes miss: irrational, deep, thin or far out. See `docs/points.md`.
//!
//! | File | Job |
//! |---|---|
//! | `piece` | one way for the claim to fail, as signs of smooth functions |
//! | `gauge`, `real` | those functions at a point, in floats or in high precision |
//! | `descent`, `model`, `walker`, `dense` | moving a point until it has those signs |
//! | `finish`, `numbers` | from there to short numbers and roots, which the checker confirms |
//! | `rays` | points closer in or further out than a descent gets |

mod dense;
mod descent;
mod finish;
mod gauge;
mod model;
mod numbers;
mod piece;
mod rays;
mod real;
#[cfg(test)]
mod tests;
mod walker;

use fastrand::Rng;

use descent::End;
use gauge::{FLOAT_BITS, Gauge, cost};
use numbers::{float, short};
use piece::Piece;
use real::Real;
use walker::Walker;

use super::{
    curves::Range,
    effort::{Effort, Exhausted},
    probe::{FloatPoint, nearby_fraction, simplest_in},
};
use crate::{
    base::exact::Exact,
    checker::{Checker, POINT_BITS, Witness},
    enclose::precise::Precise,
    graph::{Node, Op},
};

const MAX_ANCHORS: usize = 4;

/// `near` has points at which boxes stall, and may be empty.
pub fn attempt(checker: &Checker, near: &[Vec<f64>], effort: &mut Effort) -> Option<Witness> {
    if checker.tape().variables() == 0 {
        let is_affordable = |&bits: &u32| cost(checker.tape().ops.iter().copied(), bits) < effort.left();
        return checker
            .confirm_witness_at(&[][..].into(), [POINT_BITS, 384].into_iter().find(is_affordable)?);
    }
    // Each budget gets points of its own.
    let (budget, random) = (effort.left(), Rng::with_seed(effort.left()));
    let mut hunt = Hunt { checker, budget, random, anchors: Vec::new(), seen: Vec::new() };
    let found = effort.within(budget / 4 * 3, |effort| hunt.descents(near, effort));
    found.ok().or_else(|| {
        let simplest: Vec<f64> = hunt.sides().map(simplest_in).collect();
        near.iter().take(2).chain([&simplest]).for_each(|point| hunt.add_anchor(point));
        rays::search(checker, &hunt.anchors, &mut hunt.random, effort).ok()?
    })
}

struct Hunt<'a> {
    checker: &'a Checker,
    budget: u64,
    random: Rng,
    /// Simple points at which the claim has no room, or a range is open.
    anchors: Vec<Vec<Exact>>,
    /// The points that high precision has been spent on.
    seen: Vec<Vec<f64>>,
}

impl Hunt<'_> {
    fn sides(&self) -> impl Iterator<Item = Range> {
        self.checker.bounding_box().iter().map(|range| [range.inf(), range.sup()])
    }

    fn descents(&mut self, near: &[Vec<f64>], effort: &mut Effort) -> Result<Witness, Exhausted> {
        let (checker, tape) = (self.checker, self.checker.tape());
        let facts = checker.facts_on_bounding_box();
        let may_fail = |&node: &Node| {
            matches!(tape.op(node), Op::Div(..) | Op::Apply(..) | Op::Atan2(..))
                && !facts[node].is_defined()
                && !matches!(tape.op(node), Op::Apply(function, _) if function.is_defined_everywhere())
        };
        let partial: Vec<Node> = (0..tape.goal_end).filter(may_fail).collect();
        let mut floats = FloatPoint::new(checker);
        for turn in 0.. {
            effort.spend(2 + tape.ops.len() as u64 / 8)?;
            let given = near.get(turn / 2).filter(|_| turn % 2 == 0 || turn == 1);
            let mut start = given.cloned().unwrap_or_else(|| self.sample());
            floats.assume(&mut start);
            floats.goal();
            let undefined = self.random.choice(&partial).copied().filter(|_| turn % 4 == 1);
            let whim = if turn < 3 { 0.0 } else { [0.0, 0.05, 0.4][turn % 3] };
            let Some(piece) = Piece::new(checker, &floats.values, undefined, whim, &mut self.random) else {
                continue;
            };
            // One start must not take all that the others have.
            let share = effort.left() - effort.left() / 4;
            if let Ok(Some(witness)) =
                effort.within(share, |effort| self.descent(&piece, start, turn, effort))
            {
                return Ok(witness);
            }
        }
        Err(Exhausted)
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

    fn descent(
        &mut self,
        piece: &Piece,
        start: Vec<f64>,
        turn: usize,
        effort: &mut Effort,
    ) -> Result<Option<Witness>, Exhausted> {
        let (checker, floor) = (self.checker, if turn % 5 == 4 { 1e-30 } else { 1.0 });
        let moves = |&variable: &usize| {
            !checker.bounding_box()[variable].is_singleton()
                && piece.steps.binary_search_by_key(&(variable as Node), |step| step.0).is_ok()
        };
        let free: Vec<usize> = (0..start.len()).filter(moves).collect();
        let gauge = Gauge::new(checker, piece, FLOAT_BITS, floor, effort)?;
        let mut rough = Walker { gauge, point: start, free: free.clone() };
        let end = rough.descend(60, effort)?;
        // Beside a huge constant, floats may see no slope at all.
        if end == End::Stuck && turn % 16 != 6 {
            return Ok(None);
        }
        if matches!(end, End::Tied | End::AtEdge) {
            self.add_anchor(&rough.point);
        }
        // Beside a tie, the simplest point may be the wrong one.
        if end == End::Clear || end == End::Tied && turn % 4 != 3 {
            shorten(&mut rough, end, effort)?;
        }
        if end != End::Clear && self.seen.contains(&rough.point) {
            return Ok(None);
        }
        self.seen.push(rough.point.clone());

        let Some(fixed) = rough.point.iter().map(|&x| nearby_fraction(x)).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let bits = if self.budget > 100_000 && self.seen.len().is_multiple_of(2) { 856 } else { 256 };
        let point = fixed.iter().map(|x| Precise::of(x, bits)).collect();
        let mut fine =
            Walker { gauge: Gauge::new(checker, piece, bits, floor, effort)?, point, free: rough.free };
        loop {
            if matches!(fine.descend(40, effort)?, End::Clear | End::Tied)
                && let Some(witness) = finish::witness(&mut fine, &fixed, effort)?
            {
                return Ok(Some(witness));
            }
            if fine.free.len() == free.len() {
                return Ok(None);
            }
            fine.free.clone_from(&free);
        }
    }

    fn add_anchor(&mut self, point: &[f64]) {
        let snapped = |(&x, [low, high]): (&f64, Range)| {
            let x = Exact::try_from(x).ok()?;
            let fraction =
                numbers::fraction(&x, numbers::decade((high - low).min(1.0)) - 3).filter(|at| *at != x);
            Some(fraction.unwrap_or_else(|| short(&x, high - low, 5, true)))
        };
        let anchor: Option<Vec<Exact>> = point.iter().zip(self.sides()).map(snapped).collect();
        let is_wanted =
            |anchor: &Vec<Exact>| self.anchors.len() < MAX_ANCHORS && !self.anchors.contains(anchor);
        self.anchors.extend(anchor.filter(is_wanted));
    }
}

/// Fixes one variable after another at a short number, for as long as the rest can make up for it.
fn shorten(walker: &mut Walker<f64>, end: End, effort: &mut Effort) -> Result<(), Exhausted> {
    for variable in walker.free.clone() {
        let (point, free) = (walker.point.clone(), walker.free.clone());
        let Ok(x) = Exact::try_from(point[variable]) else { continue };
        let (side, mut tried) = (walker.gauge.checker.bounding_box()[variable], Vec::new());
        for (digits, may_snap) in [(0, true), (0, false), (1, true), (2, false), (4, true), (4, false)] {
            effort.spend(8)?;
            let value = float(&short(&x, side.wid(), digits, may_snap));
            if tried.contains(&value) || !side.contains(value) {
                continue;
            }
            tried.push(value);
            walker.point[variable] = value;
            walker.free.retain(|&other| other != variable);
            if [End::Clear, end].contains(&walker.descend(8, effort)?) {
                break;
            }
            (walker.point, walker.free) = (point.clone(), free.clone());
        }
    }
    Ok(())
}
