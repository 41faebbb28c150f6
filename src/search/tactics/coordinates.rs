//! Undoes the stretching, shifting or mirroring of a variable.
//!
//! Other tactics look for touching points at simple numbers, and sample on the scale of 1. If a variable `u` occurs
//! only inside one term such as `3 - u/1000`, then that term is the claim's natural coordinate. This tactic restates
//! the claim with a variable in its place.

use crate::{
    search::{
        budget::{Budget, costs},
        symbolic::Symbolic,
        tactic::{Expect, Outcome, Tactic, Task, Unproved},
    },
    trusted::graph::{Condition, Number, Relation, Term, Value},
};

pub struct Coordinates;

impl Tactic for Coordinates {
    fn name(&self) -> &'static str {
        "coordinates"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        // Boxes do not mind the coordinates.
        if task.open.is_empty() {
            return Err(Unproved::NotApplicable);
        }
        let symbolic = Symbolic::new(task.claim).ok_or(Unproved::NotApplicable)?;
        budget.spend(symbolic.dimension() as u64 * costs::smaller_claim(task.claim))?;
        let terms = all_terms(&symbolic);
        let positions = 0..symbolic.dimension();
        let coordinates: Vec<Number> =
            positions.clone().map(|at| coordinate(&symbolic, &terms, at)).collect();
        if positions.clone().all(|at| coordinates[at] == symbolic.variable(at)) {
            return Err(Unproved::NotApplicable);
        }
        let statement = task.claim.statement();
        let ranges = positions.flat_map(|at| range(&symbolic, at, coordinates[at]));
        let given = symbolic.all(ranges.chain(statement.assumptions.iter().copied()));
        let lemma = symbolic.lemma(given, statement.show, &coordinates);
        task.with_step(lemma.step, Expect::Hard, budget, |task, budget| task.finish(budget))
    }
}

/// The terms of the goal, of the assumptions and of the ranges' ends.
fn all_terms(symbolic: &Symbolic) -> Vec<Value> {
    let statement = symbolic.claim.statement();
    let ends = statement.variables.iter().flat_map(|variable| variable.bounds());
    let ends = ends.map(|(_, end)| symbolic.positive(end, false));
    symbolic.below(symbolic.all(ends.chain(statement.assumptions.iter().copied()).chain([statement.show])))
}

/// The largest term `a*u + b` that has all occurrences of the variable, with constant `a` and `b`.
fn coordinate(symbolic: &Symbolic, terms: &[Value], position: usize) -> Number {
    let mut inner = symbolic.variable(position);
    loop {
        let mut users = terms.iter().filter(|&&term| symbolic.term(term).arguments().contains(&inner.into()));
        let (Some(&Value::Number(outer)), None) = (users.next(), users.next()) else { return inner };
        let is_affine = match symbolic.term(outer) {
            Term::Neg(_) => true,
            Term::Add(a, b) | Term::Sub(a, b) | Term::Mul(a, b) => {
                symbolic.is_constant(a) || symbolic.is_constant(b)
            }
            Term::Div(_, b) => symbolic.is_constant(b),
            _ => false,
        };
        if !is_affine || symbolic.root(outer, position).is_none() {
            return inner;
        }
        inner = outer;
    }
}

/// What the variable's range says of its coordinate.
fn range(symbolic: &Symbolic, position: usize, coordinate: Number) -> Vec<Condition> {
    let is_mirrored = symbolic.root(coordinate, position).is_some_and(|(_, slope)| slope < 0.0);
    let bound = |(relation, end): (Relation, Number)| {
        let end = symbolic.substituted(coordinate, &[(position, end)]);
        if is_mirrored {
            symbolic.compare(end, relation, coordinate)
        } else {
            symbolic.compare(coordinate, relation, end)
        }
    };
    symbolic.claim.statement().variables[position].bounds().map(bound).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::tests::decides_when_stalled;

    #[test]
    fn a_claim_is_restated_in_its_natural_coordinate() {
        let decides = |range: &str, show: &str| {
            decides_when_stalled(&Coordinates, &format!("for u in {range} let x = 7 - u/1000 show {show}"))
        };
        assert_eq!(decides("[6000, 7000)", "sin(x) < x"), Some(true));
        assert_ne!(decides("[6000, 7000]", "sin(x) < x"), Some(true));
        assert_ne!(decides("[6000, 7000)", "sin(x) < x - 1e-30"), Some(true));
    }
}
