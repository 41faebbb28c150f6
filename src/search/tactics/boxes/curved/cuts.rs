//! Where to cut a box that its models leave open.

use smallvec::smallvec;

use super::{Advice, Adviser, blame, quadratic::Vector, seams, weights::Trial};
use crate::{
    search::{
        evaluate::functions::Range,
        tactics::boxes::{probe::Point, splits, worker::along},
    },
    trusted::{
        checker::{
            Area,
            curved::{Model, Models, Slot},
        },
        graph::Node,
    },
};

impl Adviser<'_> {
    /// The cut along the variable with the most blame, or the case on an `if` with more. `absent` is a row that has no model.
    pub(super) fn open(
        &mut self,
        area: &Area,
        models: &Models,
        trial: Option<&Trial>,
        absent: Option<Slot>,
    ) -> Advice {
        let range = |variable: Node| -> Range {
            models.facts().map_or([0.0; 2], |facts| self.idle.range(variable as usize, facts[variable].range))
        };
        let mut blames: Vector = smallvec![0.0; self.program.variables.len()];
        self.flows.clear();
        self.flows.resize(self.program.steps.len(), 0.0);
        let (mut suspect, mut is_smooth) = (None, false);
        let mut lacking = None;
        if let Some(slot) = absent {
            let amount = trial.map_or(1.0, |trial| 0.5 * trial.value.abs());
            let first = blame::absence(self.program, models, slot, amount, &mut self.flows, &mut blames);
            lacking = Some((first, f64::INFINITY));
        }
        if let Some(trial) = trial {
            let parts = trial.weights.iter().filter_map(|&(row, weight)| {
                let row = &self.rows[row];
                Some((weight * row.factor.abs(), row.slot, models.of(row.slot)?))
            });
            let total =
                |part: fn(&Model) -> f64| parts.clone().map(|(weight, _, m)| weight * part(m)).sum::<f64>();
            // What the quadratic leaves out.
            let loss = total(|model| model.error + model.norms[3..].iter().sum::<f64>());
            let (reach, looks_bad) = (total(Model::reach), trial.value + loss < 0.0);
            // Slopes count as well, since the half that they rise to may close at once.
            let weights =
                [(loss / reach).min(1.0), if looks_bad || trial.value > 0.0 { 1.0 } else { 0.3 }, 1.0];
            for (weight, slot, model) in parts.clone() {
                self.flows[slot] += weight * model.error;
                blame::terms(model, models, weights.map(|share| share * weight), &mut blames);
            }
            is_smooth = absent.is_none()
                && reach > 1e-9 * total(|model| model.norms[0])
                && -trial.value < 4.0 * (loss + total(|model| model.norms[2]));
            if looks_bad {
                let mut point: Point =
                    (0..self.checker.tape().variables()).map(|v| range(v as Node)[0]).collect();
                for (&variable, &at) in self.program.variables.iter().zip(&trial.at) {
                    point[variable as usize] = along(range(variable), at);
                }
                suspect = Some(point);
            }
        }
        let choice = blame::errors(self.program, models, &mut self.flows, &mut blames);
        let blamed = self.program.variables.iter().zip(blames).filter(|pair| pair.1 > 0.0);
        let most_blamed = blamed.max_by(|a, b| a.1.total_cmp(&b.1));
        let case = [lacking, choice].into_iter().flatten().find_map(|(slot, amount)| {
            let case = seams::case_on(&self.program.steps[slot], self.checker.tape(), models, area);
            case.filter(|_| most_blamed.is_none_or(|(_, blame)| amount > blame))
        });
        let cut = || {
            most_blamed.and_then(|(&variable, _)| splits::cut(self.checker, variable, range(variable), 0.5))
        };
        Advice::Open { split: case.or_else(cut), suspect, is_smooth: is_smooth || case.is_some() }
    }
}
