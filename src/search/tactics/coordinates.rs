//! Undoes the stretching, shifting or mirroring of a variable.
//!
//! Other tactics look for touching points at simple numbers, and sample on the scale of 1. If a variable `u` occurs
//! only inside one term such as `3 - u/1000`, then that term is the claim's natural coordinate. This tactic restates
//! the claim with a variable in its place.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    search::{
        budget::{Budget, Exhausted, costs},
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
        budget.spend(costs::smaller_claim(task.claim))?;
        let users = users(&symbolic);
        let positions = 0..symbolic.dimension();
        let coordinates = positions.clone().map(|at| coordinate(&symbolic, &users, at, budget));
        let coordinates: Vec<Number> = coordinates.collect::<Result<_, _>>()?;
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

/// For each term of the goal, the assumptions and the ranges' ends, the terms that have it as an argument.
type Users = FxHashMap<Value, FxHashSet<Value>>;

fn users(symbolic: &Symbolic) -> Users {
    let statement = symbolic.claim.statement();
    let mut users = Users::default();
    let mut pending: Vec<Value> = statement.assumptions.iter().map(|&condition| condition.into()).collect();
    pending.push(statement.show.into());
    for (_, end) in statement.variables.iter().flat_map(|variable| variable.bounds()) {
        // The goal stands in for the range, as a user that no coordinate reaches through.
        users.entry(end.into()).or_default().insert(statement.show.into());
        pending.push(end.into());
    }
    while let Some(term) = pending.pop() {
        for argument in symbolic.term(term).arguments() {
            if !users.contains_key(&argument) {
                pending.push(argument);
            }
            users.entry(argument).or_default().insert(term);
        }
    }
    users
}

/// The largest term `a*u + b` that has all occurrences of the variable, with constant `a` and `b`.
fn coordinate(
    symbolic: &Symbolic,
    users: &Users,
    position: usize,
    budget: &mut Budget,
) -> Result<Number, Exhausted> {
    let mut inner = symbolic.variable(position);
    loop {
        let mut users = users.get(&inner.into()).into_iter().flatten();
        let (Some(&Value::Number(outer)), None) = (users.next(), users.next()) else { return Ok(inner) };
        budget.spend(symbolic.size(outer) as u64)?;
        let is_affine = match symbolic.term(outer) {
            Term::Neg(_) => true,
            Term::Add(a, b) | Term::Sub(a, b) | Term::Mul(a, b) => {
                symbolic.is_constant(a) || symbolic.is_constant(b)
            }
            Term::Div(_, b) => symbolic.is_constant(b),
            _ => false,
        };
        if !is_affine || symbolic.root(outer, position).is_none() {
            return Ok(inner);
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
            decides_when_stalled(&Coordinates, &format!("for u in {range} let x = -7 - u/1000 show {show}"))
        };
        assert_eq!(decides("[-8000, -7000)", "sin(x) < x"), Some(true));
        assert_ne!(decides("[-8000, -7000]", "sin(x) < x"), Some(true));
        assert_ne!(decides("[-8000, -7000)", "sin(x) < x - 1e-30"), Some(true));
    }
}
