//! Proves the parts of an `and` one by one, so that each gets the tactic that suits it.

use crate::search::{
    budget::{Budget, costs},
    symbolic::Symbolic,
    tactic::{Outcome, Tactic, Task, Unproved},
};

pub struct Conjuncts;

impl Tactic for Conjuncts {
    fn name(&self) -> &'static str {
        "conjuncts"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        // Where there is room, the boxes prove all parts at once.
        if task.open.is_empty() {
            return Err(Unproved::NotApplicable);
        }
        budget.spend(costs::smaller_claim(task.claim))?;
        let symbolic = Symbolic::new(task.claim).ok_or(Unproved::NotApplicable)?;
        let conjuncts = symbolic.conjuncts(task.claim.statement().show);
        if conjuncts.goals.len() < 2 {
            return Err(Unproved::NotApplicable);
        }
        task.by_consequences(&conjuncts.steps, budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::tests::decides_when_stalled;

    #[test]
    fn each_part_gets_its_own_tactic() {
        let decides = |last: &str| {
            decides_when_stalled(
                &Conjuncts,
                &format!("for x in [0, 2] show x^3 + 2 >= 3*x and sin(x) {last}"),
            )
        };
        assert_eq!(decides("<= x"), Some(true));
        assert_ne!(decides("< x"), Some(true));
        assert_ne!(decides("<= x - 1e-30"), Some(true));
    }
}
