//! The tactics that still write their proofs as text, behind the trait.

use super::{counterexample, derivative, exact, taylor};
use crate::{
    certificate::Tree,
    search::{
        budget::Budget,
        tactic::{Outcome, Tactic, Task, Unproved},
    },
    trusted::checker::Area,
};

pub struct Counterexample;
pub struct Derivative;
pub struct Exact;
pub struct Taylor;

fn written(steps: Option<String>, budget: &Budget) -> Outcome {
    steps.map(|steps| Tree::Written(steps.as_str().into())).ok_or_else(|| Unproved::after(budget))
}

impl Tactic for Counterexample {
    fn name(&self) -> &'static str {
        "counterexample"
    }
    fn can_prove(&self) -> bool {
        false
    }
    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        Err(counterexample::attempt(task.claim, task.near, budget)
            .map_or(Unproved::after(budget), Unproved::from))
    }
}

impl Tactic for Derivative {
    fn name(&self) -> &'static str {
        "derivative"
    }
    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        written(derivative::attempt(task.claim, budget), budget)
    }
}

impl Tactic for Exact {
    fn name(&self) -> &'static str {
        "exact"
    }
    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        written(exact::attempt(task.claim, &Area::whole(task.claim), task.near, budget), budget)
    }
}

impl Tactic for Taylor {
    fn name(&self) -> &'static str {
        "taylor"
    }
    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        match taylor::attempt(task.claim, &Area::whole(task.claim), budget) {
            taylor::Found::Steps(steps) => written(Some(steps), budget),
            taylor::Found::Suspects(points) => {
                let witness = points.iter().find_map(|point| task.claim.confirm_witness(point));
                Err(witness.map_or(Unproved::after(budget), Unproved::from))
            }
        }
    }
}
