//! Finds pieces by halving those with a large error. Any choice of pieces is sound.

use std::mem;

use super::{Arm, Failure, Growth, MAX_DEPTH, Model, Outcome, Pieces, Polynomial, Quadrature, Span};
use crate::trusted::graph::Signs;

/// If no piece this deep has a sign, the integrand is taken for rounding noise around 0.
const NOISE_DEPTH: u32 = 30;
/// A number with so many good bits counts as one number.
const SHARP_BITS: i64 = 40;

#[derive(Default)]
pub struct Halving {
    /// A piece's error is to be this many bits below the largest piece.
    accuracy: u32,
    /// Where the arguments have ranges, halving cannot remove their share of the error. So below this depth it
    /// goes on only where one half is done.
    patience: u32,
    /// About the binary logarithm of the largest piece so far.
    size: Option<i64>,
    /// The binary logarithm of the error that the last integral allowed each piece.
    pub tolerance: Option<i64>,
    /// The pieces, as a certificate names them.
    pub record: Vec<bool>,
}

impl Halving {
    pub fn new(accuracy: u32, patience: u32) -> Self {
        Self { accuracy, patience, ..Self::default() }
    }

    /// The order that reaches an accuracy with about the least work.
    pub fn order(accuracy: u32) -> u32 {
        4 + accuracy / 4
    }

    /// The precision for it, with room for cancellation.
    pub fn bits(accuracy: u32) -> u32 {
        accuracy.max(32) + 30
    }
}

/// The sum over a span, the pieces that it was made from, and the binary logarithm of its error.
struct Trial {
    sum: Outcome,
    record: Vec<bool>,
    error: i64,
}

impl Arm<'_> {
    /// Whether it depends on a number that has a range, beyond rounding.
    fn is_blurred(&self) -> bool {
        let has_range = |x: &Model| {
            x.growth != Growth::NONE || x.range.spread().magnitude() > x.range.magnitude() - SHARP_BITS
        };
        let mut numbers = self.integrand.1.numbers.values().chain([&self.origin, &self.step, &self.weight]);
        numbers.any(|x| !x.range.is_zero() && has_range(x))
    }
}

impl Quadrature<'_> {
    fn halving(&mut self) -> &mut Halving {
        let Pieces::Found(halving) = &mut self.pieces else { unreachable!("named pieces are not halved") };
        halving
    }

    pub(super) fn find_pieces(&mut self, arms: &[Arm]) -> Outcome {
        let whole = Span { low: 0.0, high: 1.0 };
        let outer_size = self.halving().size.take();
        // An inner integral's arguments range over the outer one's piece.
        let patience = if self.depth > 0 { self.depth } else { self.halving().patience };
        let mut parts: Vec<_> = arms.iter().map(|arm| (arm, whole, self.trial(arm, whole))).collect();
        let sum = self.refine_all(&mut parts, 0, patience);
        let halving = self.halving();
        halving.tolerance =
            mem::replace(&mut halving.size, outer_size).map(|size| size - i64::from(halving.accuracy));
        halving.record.extend(parts.into_iter().flat_map(|part| part.2.record));
        sum
    }

    fn trial(&mut self, arm: &Arm, span: Span) -> Trial {
        let outer = mem::replace(&mut self.halving().record, vec![false]);
        self.depth += 1;
        let sum = self.piece(arm, span);
        self.depth -= 1;
        let record = mem::replace(&mut self.halving().record, outer);
        let polynomial = sum.as_ref().ok();
        let error =
            polynomial.and_then(|sum| self.space.middle_and_error(sum)).map_or(i64::MAX, |e| e.1.magnitude());
        let range = polynomial.and_then(|sum| self.space.ring.range(sum));
        if let Some(range) = range.filter(|range| !range.is_entire()) {
            let [least, _] = range.abs().each_end();
            let is_noise = span.low > 0.0 && span.high - span.low < span.high / f64::from(1 << NOISE_DEPTH);
            let size = &mut self.halving().size;
            if least.signs() == Signs::POSITIVE {
                *size = (*size).max(Some(least.magnitude()));
            } else if size.is_none() && is_noise {
                *size = Some(range.magnitude() + 2 * i64::from(NOISE_DEPTH));
            }
        }
        Trial { sum, record, error }
    }

    fn is_done(&mut self, trial: &Trial) -> bool {
        let Halving { accuracy, size, .. } = *self.halving();
        // An exact sum needs no halving, and one that is unbounded at an end out of reach gains nothing by it.
        let is_settled = |sum: &Polynomial| {
            sum.0.values().all(|c| c.spread().is_zero()) || sum.0.values().any(|c| c.is_entire())
        };
        trial.sum.as_ref().is_ok_and(is_settled)
            || size.is_some_and(|size| trial.error <= size - i64::from(accuracy))
    }

    /// The worst part goes first, so that a pole ends the work early and the largest piece is found early.
    fn refine_all(&mut self, parts: &mut [(&Arm, Span, Trial)], level: u32, patience: u32) -> Outcome {
        let is_stalled = !parts.iter().any(|part| self.is_done(&part.2));
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(parts[index].2.error));
        let mut total = Polynomial::default();
        for index in order {
            let (arm, span, trial) = &mut parts[index];
            let patience_here = if arm.is_blurred() { patience } else { u32::MAX };
            let goes_on = match trial.sum {
                Ok(_) => !self.is_done(trial) && (!is_stalled || level < patience_here || span.low == 0.0),
                Err(Failure::Unknown) => level / 4 < patience_here.saturating_add(4) && self.work_left() > 0,
                Err(Failure::Diverges) => false,
            };
            if let Some(halves) = span.halves().filter(|_| goes_on && self.depth + 1 < MAX_DEPTH) {
                self.depth += 1;
                let mut halves = halves.map(|half| (*arm, half, self.trial(arm, half)));
                trial.sum = self.refine_all(&mut halves, level + 1, patience);
                self.depth -= 1;
                trial.record =
                    [true].into_iter().chain(halves.into_iter().flat_map(|half| half.2.record)).collect();
            }
            total = total.plus(trial.sum.as_ref().map_err(|failure| *failure)?);
        }
        Ok(total)
    }
}
