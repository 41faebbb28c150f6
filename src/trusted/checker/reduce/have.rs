//! Prove a condition, and then assume it.
//!
//! The first claim says that `given` is false or `shown` is true, for all values of some new variables and
//! wherever the old assumptions are not false. That covers the values that the `instances` have at a bad
//! point, which is then a bad point of the second claim. An instance may be undefined there. But a condition
//! that is false with an undefined number in it is false with any number in its place, which the first claim
//! rules out.
//!
//! The first claim does not assume its own result, so no step can use itself.

use super::formula::{Formula, Piece, condition, number};
use crate::trusted::{
    base::Result,
    graph::{Number, Statement, Variable},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Have {
    pub given: Formula,
    pub shown: Formula,
    /// A number for each new variable. Those are numbered on from the claim's own.
    pub instances: Vec<Formula>,
}

impl Have {
    pub(super) fn claims(&self, mut rest: Statement) -> Result<Vec<Statement>> {
        let (mut step, old, place) = (rest.clone(), rest.variables.len(), rest.place.clone());
        let is_old = |piece: &Piece| matches!(piece, Piece::Variable(position) if (*position as usize) < old);
        if !self.instances.is_empty() && !self.given.0.iter().chain(&self.shown.0).any(is_old) {
            // Assuming less is always right, and this step is about its new variables alone.
            step.assumptions.clear();
            step.variables.iter_mut().for_each(|variable| variable.range = [None; 2]);
        }
        step.variables.extend((old..old + self.instances.len()).map(|position| Variable {
            name: format!("t{position}"),
            place: place.clone(),
            range: [None; 2],
            is_index: false,
        }));
        let own = variables(&mut step)?;
        step.assumptions.push(condition(self.given.build(&mut step.terms, &own, &place)?)?);
        step.show = condition(self.shown.build(&mut step.terms, &own, &place)?)?;

        let mut values = variables(&mut rest)?;
        for instance in &self.instances {
            values.push(Some(number(instance.build(&mut rest.terms, &values[..old], &place)?)?));
        }
        let given = condition(self.given.build(&mut rest.terms, &values, &place)?)?;
        let shown = condition(self.shown.build(&mut rest.terms, &values, &place)?)?;
        let not_given = rest.terms.not(given)?;
        rest.assumptions.push(rest.terms.or(not_given, shown)?);
        Ok(vec![step, rest])
    }
}

pub(super) fn variables(claim: &mut Statement) -> Result<Vec<Option<Number>>> {
    (0..claim.variables.len()).map(|position| claim.terms.variable(position).map(Some)).collect()
}
