//! A point that can move: differences around it, and Newton's method onto equations.

use super::evaluator::{Evaluator, Reached};
use crate::search::{
    budget::{Budget, Exhausted},
    evaluate::{FLOAT_BITS, Real},
    numeric::vectors::{Span, largest},
};

pub struct Iterate<'a, R> {
    pub evaluator: Evaluator<'a, R>,
    pub point: Vec<R>,
    /// The variables that may move. A step has one entry for each, in units of its scale.
    pub free: Vec<usize>,
}

/// A constraint, and the value to hold it at.
pub type Active = (usize, f64);

impl<R: Real> Iterate<'_, R> {
    pub fn number(&self, x: f64) -> R {
        R::new(x, self.evaluator.bits)
    }

    /// The `n`th root of the rounding error.
    pub fn spacing(&self, n: u32) -> f64 {
        libm::scalbn(1.0, -((self.evaluator.bits.min(1000) / n) as i32))
    }

    pub fn scales(&self, point: &[R]) -> Vec<f64> {
        self.free.iter().map(|&variable| self.evaluator.scale(variable, point[variable].float())).collect()
    }

    pub fn moved(&self, point: &[R], scales: &[f64], step: impl IntoIterator<Item = (usize, f64)>) -> Vec<R> {
        let mut moved = point.to_vec();
        for (axis, length) in step {
            let coordinate = &mut moved[self.free[axis]];
            *coordinate = coordinate.plus(&self.number(length * scales[axis])).middle();
        }
        moved
    }

    /// The slopes of these constraints along each free variable.
    pub fn slopes(
        &mut self,
        point: &[R],
        constraints: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<f64>>, Exhausted> {
        let (here, scales, length) =
            (self.evaluator.values(point, budget)?, self.scales(point), self.spacing(2));
        let mut rows = vec![Vec::new(); constraints.len()];
        for axis in 0..self.free.len() {
            let there = self.evaluator.values(&self.moved(point, &scales, [(axis, length)]), budget)?;
            for (row, &constraint) in rows.iter_mut().zip(constraints) {
                row.push(finite(there[constraint].minus(&here[constraint]).float() / length));
            }
        }
        Ok(rows)
    }

    /// A point nearby at which the active constraints have their values, after at most so many steps.
    pub fn restored(
        &mut self,
        mut point: Vec<R>,
        active: &[Active],
        steps: usize,
        budget: &mut Budget,
    ) -> Result<Option<Reached<R>>, Exhausted> {
        let constraints: Vec<usize> = active.iter().map(|active| active.0).collect();
        let (mut span, mut scales, mut last, mut setbacks) = (Span::new(&[], 0), Vec::new(), f64::NAN, 0);
        for _ in 0..=steps {
            let reading = self.evaluator.read(&point, budget)?;
            let gaps: Vec<f64> =
                active.iter().map(|&(constraint, target)| target - reading.values[constraint]).collect();
            let is_near = |(gap, &(constraint, target)): (&f64, &Active)| {
                gap.abs() <= (0.1 * target).max(reading.noise[constraint] / 16.0)
            };
            if gaps.iter().zip(active).all(is_near) {
                return Ok(Some((point, reading)));
            }
            let error = largest(&gaps);
            setbacks += usize::from(error > 0.9 * last);
            if gaps.iter().any(|gap| !gap.is_finite()) || setbacks > steps / 6 {
                break;
            }
            // Old slopes do for as long as each step gains many digits.
            if last.is_nan() || error > last * if self.evaluator.bits == FLOAT_BITS { 1e-2 } else { 1e-10 } {
                budget.spend(1 + active.len() as u64 / 2)?;
                (span, scales) = (
                    Span::new(&self.slopes(&point, &constraints, budget)?, self.free.len()),
                    self.scales(&point),
                );
            }
            let step = span.step(&gaps);
            let share = (2.0 / largest(&step)).min(1.0);
            if largest(&step) == 0.0 {
                break;
            }
            (point, last) =
                (self.moved(&point, &scales, step.iter().map(|length| share * length).enumerate()), error);
        }
        Ok(None)
    }
}

/// A variable along which there is no slope is best left alone.
pub fn finite(x: f64) -> f64 {
    if x.is_finite() { x } else { 0.0 }
}
