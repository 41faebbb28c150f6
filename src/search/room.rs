//! A short walk in floats towards the point where a claim has least room.
//!
//! The *room* at a point is how far its numbers are from making the claim false. Boxes can finish only where
//! there is some, so the walk tells the schedule when to call on other tactics, and tells those where to look.

use super::budget::costs;
use crate::{
    search::{
        evaluate::{FloatPoint, functions::Range},
        numeric::fractions::simplest_in,
    },
    trusted::{checker::Checker, graph::Signs},
};

/// Boxes need some thirty halvings of each side to get through less room than this.
const NO_ROOM: f64 = 1e-9;

#[derive(Clone)]
pub struct LeastRoom {
    /// The point with the least room that was found.
    pub point: Vec<f64>,
    /// How far its numbers are from making the claim false. It is 0 where floats give no value.
    pub room: f64,
}

impl LeastRoom {
    /// Starts from the best of a few points of these boxes, and takes every random step that leaves less room.
    pub fn new(checker: &Checker, boxes: &[Vec<Range>], steps: u64) -> Self {
        let mut floats = FloatPoint::new(checker);
        let mut look = |mut point: Vec<f64>| {
            for (x, range) in point.iter_mut().zip(checker.bounding_box()) {
                *x = x.clamp(range.inf(), range.sup());
            }
            let room = (-floats.assume(&mut point)).max(floats.goal());
            Self { point, room: if room.is_nan() { 0.0 } else { room } }
        };
        let whole: Vec<Range> =
            checker.bounding_box().iter().map(|range| [range.inf(), range.sup()]).collect();
        let picks: [fn(Range) -> f64; 4] =
            [simplest_in, inner, |range| near(range, 0), |range| near(range, 1)];
        let starts = boxes
            .iter()
            .chain([&whole])
            .flat_map(|ranges| picks.map(|pick| ranges.iter().map(|&range| pick(range)).collect::<Vec<_>>()));
        let best = starts.map(&mut look).min_by(|a, b| a.room.total_cmp(&b.room));
        let mut best = best.expect("the whole box offers points");

        let (mut random, mut size, mut step) = (fastrand::Rng::with_seed(0), 0.25, Vec::new());
        for _ in 0..steps.min(costs::LONGEST_WALK / costs::float_point(checker)) {
            if best.is_tight() {
                break;
            }
            if step.is_empty() {
                let scale = size * libm::exp2(3.0 * random.f64() - 1.5);
                let widths =
                    whole.iter().zip(&best.point).map(|(&[low, high], x)| (high - low).min(4.0 + x.abs()));
                step = widths.map(|width| scale * width * (random.f64() - 0.5)).collect();
            }
            let next = look(best.point.iter().zip(&step).map(|(x, step)| x + step).collect());
            if next.room < best.room {
                (best, size) = (next, (size * 1.5).min(1.0));
                step.iter_mut().for_each(|step| *step *= 1.5);
            } else {
                size = if size < 1e-11 { 0.25 } else { size * 0.85 };
                step.clear();
            }
        }
        best
    }

    pub fn is_tight(&self) -> bool {
        self.room < NO_ROOM
    }
}

/// Boxes seldom hit a point on an equation, and a walk in floats cannot tell whether there is room beside one.
pub fn has_equation(claim: &Checker) -> bool {
    claim.tape().switches.iter().any(|&switch| claim.premises()[switch].signs & Signs::DEFINED == Signs::ZERO)
}

/// A random walk on the variables that may move. It takes every step downhill, and repeats a step that worked.
///
/// `height` may move a point into its ranges, and is NaN at one that is not allowed.
pub fn descend(
    claim: &Checker,
    mut point: Vec<f64>,
    moves: impl Fn(usize) -> bool,
    steps: u64,
    mut height: impl FnMut(&mut [f64]) -> f64,
) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut lowest = height(&mut point).min(f64::MAX);
    let mut step = Vec::new();
    for _ in 0..steps.min(costs::LONGEST_WALK / costs::float_point(claim)) {
        if step.is_empty() {
            let size = libm::exp2(-16.0 * random.f64());
            let along = |reach: f64| if random.bool() { size * reach * (random.f64() - 0.5) } else { 0.0 };
            step.extend(reach(claim, &point, &moves).into_iter().map(along));
        }
        let mut next: Vec<f64> = point.iter().zip(&step).map(|(x, step)| x + step).collect();
        let lower = height(&mut next);
        if lower < lowest && lower > -1e200 && next.iter().all(|x| x.is_finite()) {
            point = next;
            lowest = lower;
            step.iter_mut().for_each(|step| *step *= 2.0);
        } else {
            step.clear();
        }
    }
    point
}

/// How far a step may go in each variable.
pub fn reach(claim: &Checker, point: &[f64], moves: impl Fn(usize) -> bool) -> Vec<f64> {
    let reach = |(position, range): (usize, &inari::Interval)| match range.wid() {
        _ if !moves(position) => 0.0,
        width if width.is_finite() => width,
        _ => 4.0 * point[position].abs().clamp(1.0, 1e300),
    };
    claim.bounding_box().iter().enumerate().map(reach).collect()
}

/// A finite point inside a range.
pub fn inner(range: Range) -> f64 {
    near(range, 0) / 2.0 + near(range, 1) / 2.0
}

/// An end of the range, or a stand-in for one that is infinite.
fn near(range: Range, side: usize) -> f64 {
    let other = if range[1 - side].is_finite() { range[1 - side] } else { 0.0 };
    let beyond = other + (1.0 + other.abs()).copysign(range[side]);
    if range[side].is_finite() { range[side] } else { beyond.clamp(f64::MIN, f64::MAX) }
}
