//! The curved leaf: a weighted sum of switches is positive, by a Taylor model in all variables.
//!
//! The linear bound adds up the second-order error of every node. A model keeps the terms up to its order, so
//! they cancel where they cancel in the whole function.
//!
//! | File | Job |
//! |---|---|
//! | `polynomial`, `program` | the tape with its polynomials multiplied out, so that equal ones are computed once |
//! | `model` | polynomials in doubles with an error bound, and their arithmetic |
//! | `elementary` | functions of a model |
//! | `models` | the models of one area |

mod elementary;
mod model;
mod models;
mod polynomial;
mod program;
#[cfg(test)]
mod tests;

use inari::Interval;
use smallvec::SmallVec;

pub use model::{Basis, MAX_ORDER, Model};
pub use models::Models;
pub use program::{Program, Slot, Step};

use super::{
    Area, Checker, Hint, Multiplier, Workspace,
    fact::{ZERO, point},
};
use crate::trusted::graph::Signs;

/// The most multipliers of one leaf.
pub const MAX_MULTIPLIERS: usize = 64;

/// What a curved leaf says besides its rounds and multipliers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curvature {
    pub order: u8,
    /// For each variable of the models, a weight on the fact `u² - 1 ≤ 0`. Or none at all.
    pub lifts: Vec<f64>,
}

impl Checker {
    /// Farkas's argument. Each term is at most 0 at a bad point, so a positive sum leaves no bad point.
    pub(super) fn curves_clash(
        &self,
        area: &Area,
        hint: &Hint,
        curvature: &Curvature,
        space: &mut Workspace,
    ) -> Option<()> {
        let models = self.models(area, curvature.order, hint.full_rounds, space)?;
        if models.facts().is_none() {
            return Some(());
        }
        (hint.multipliers.len() <= MAX_MULTIPLIERS).then_some(())?;
        let mut terms = SmallVec::<[(Interval, Slot); 8]>::new();
        for &Multiplier { switch, at_least_zero, weight } in &hint.multipliers {
            let node = *self.tape.switches.get(switch as usize)?;
            // A node that has a model is defined.
            let signs = models.facts()?[node].signs.mirrored_if(at_least_zero) & Signs::DEFINED;
            (weight > 0.0 && signs.is_within(Signs::NON_POSITIVE)).then_some(())?;
            let (factor, slot) = models.evaluate(switch)?;
            if models.facts().is_none() {
                return Some(());
            }
            terms.push((point(if at_least_zero { -weight } else { weight }) * factor, slot));
        }
        let terms = terms.iter().map(|&(weight, slot)| Some((weight, models.of(slot)?)));
        let sum = models.basis().sum(ZERO, terms)?;
        (sum.range.inf() > 0.0 || is_positive(models.basis(), &sum, &curvature.lifts)).then_some(())
    }
}

/// Shor's bound. On the cube, the model is at least a quadratic form in `(u, 1)`. If that is positive definite,
/// which completing the squares shows, then it is positive there.
fn is_positive(basis: &Basis, model: &Model, lifts: &[f64]) -> bool {
    let n = basis.variables();
    if lifts.len() != n || !lifts.iter().all(|&lift| lift >= 0.0) {
        return false;
    }
    // The form is the sum of `form[i][j] * u[i] * u[j]` over `i ≤ j`, with `u[n] = 1`.
    let mut form = vec![vec![ZERO; n + 1]; n + 1];
    form[n][n] = -point(model.error);
    for (i, &lift) in lifts.iter().enumerate() {
        form[i][i] += point(lift);
        form[n][n] -= point(lift);
    }
    for (&term, factors) in model.terms.iter().zip(basis.monomials()) {
        let factor = |place: usize| factors.get(place).map_or(n, |&variable| usize::from(variable));
        if factors.len() <= 2 {
            form[factor(0)][factor(1)] += point(term);
        } else if term != 0.0 {
            // The other factors are at most 1 in size, and |ab| ≤ (a² + b²)/2.
            let half = point(term.abs()) * point(0.5);
            [factor(0), factor(factors.len() - 1)].into_iter().for_each(|i| form[i][i] -= half);
        }
    }
    // a u² + u L = a (u + L/2a)² - L²/4a, where L is linear in the later variables.
    (0..=n).all(|i| {
        let (row, later) = form[i..].split_first_mut().expect("the form has this row");
        for (j, other) in (i + 1..).zip(later) {
            let share = row[j] / (row[i] + row[i]);
            other[j] -= share * row[j] * point(0.5);
            (j + 1..=n).for_each(|k| other[k] -= share * row[k]);
        }
        row[i].is_common_interval() && row[i].inf() > 0.0
    })
}
