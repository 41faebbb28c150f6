//! Multipliers for a curved leaf.

use smallvec::{SmallVec, smallvec};

use super::{
    Adviser, Row,
    quadratic::{Quadratic, Vector, short_above},
};
use crate::trusted::checker::{
    Hint, Multiplier,
    curved::{Curvature, Models},
};

type Weights = SmallVec<[(usize, f64); 4]>;

/// A weighted sum of rows that does not close the box, and the lowest point that was found.
pub struct Trial {
    pub weights: Weights,
    pub at: Vector,
    pub value: f64,
}

#[expect(clippy::result_large_err, reason = "a trial is as common as a hint, and a box would allocate")]
impl Adviser<'_> {
    /// Weights from the linear program of the rows' tangents, which are taken nearer the lowest point each time.
    pub(super) fn combine(&mut self, models: &Models, mut best: Trial) -> Result<Hint, Trial> {
        let (last, mut at): (usize, Vector) = (self.rows.len() - 1, smallvec![0.0; best.at.len()]);
        for _ in 0..if last == 0 { 0 } else { 2 } {
            let (centre, slopes) = self.rows[last].below.tangent(&at);
            self.simplex.start(centre, slopes.into_iter());
            for (index, row) in self.rows[..last].iter().enumerate() {
                let (centre, slopes) = row.below.tangent(&at);
                let reach: f64 = slopes.iter().map(|slope| slope.abs()).sum();
                if centre + reach > 0.0 {
                    self.simplex.add_row(index, centre, reach, slopes.into_iter());
                }
            }
            let mut weights = SmallVec::new();
            let is_feasible = self.simplex.solve(f64::INFINITY).is_finite();
            weights.extend(is_feasible.then_some((last, 1.0)));
            self.simplex.multipliers(|row, weight| weights.push((row, weight)));
            self.simplex.point(&mut at);
            if weights.len() < 2 {
                continue;
            }
            match self.attempt(models, weights) {
                Ok(hint) => return Ok(hint),
                Err(trial) if is_feasible && trial.value > best.value => {
                    best = Trial { at: at.clone(), ..trial }
                }
                Err(_) => {}
            }
        }
        Err(best)
    }

    /// The hint for these weights, if they close the box.
    pub(super) fn attempt(&self, models: &Models, mut weights: Weights) -> Result<Hint, Trial> {
        let sum = |weights: &[(usize, f64)]| {
            Quadratic::sum(
                self.program.variables.len(),
                weights.iter().map(|&(row, w)| (w, &self.rows[row].below)),
            )
        };
        let mut total = sum(&weights);
        let at = total.low_point();
        let value = total.value(&at);
        if value > 0.0 {
            if weights.len() > 1 {
                for (row, weight) in weights.iter_mut().filter(|pair| pair.1 != 1.0) {
                    *weight = short_above(*weight, 0.05 * value / self.rows[*row].below.size());
                }
                total = sum(&weights);
            }
            let plain_bound = |&(row, weight): &(usize, f64)| {
                let (factor, model) = (self.rows[row].factor, models.of(self.rows[row].slot));
                model.map_or(f64::NAN, |m| {
                    weight * (factor * m.terms[0] - factor.abs() * 1.001 * (m.reach() + m.error))
                })
            };
            let is_plain = weights.iter().map(plain_bound).sum::<f64>() > 0.0;
            if let Some(lifts) = if is_plain { Some(Vec::new()) } else { total.lifts(&at, value) } {
                return Ok(self.hint(&weights, lifts));
            }
        }
        Err(Trial { weights, at, value })
    }

    pub(super) fn hint(&self, weights: &[(usize, f64)], lifts: Vec<f64>) -> Hint {
        let multiplier = |&(row, weight): &(usize, f64)| {
            let Row { switch, at_least_zero, .. } = self.rows[row];
            Multiplier { switch, at_least_zero, weight }
        };
        Hint {
            full_rounds: self.rounds,
            multipliers: weights.iter().map(multiplier).collect(),
            curvature: Some(Curvature { order: self.order, lifts }),
            ..Hint::default()
        }
    }
}
