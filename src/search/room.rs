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
    trusted::checker::Checker,
};

/// Boxes need some thirty halvings of each side to get through less room than this.
const NO_ROOM: f64 = 1e-9;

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
