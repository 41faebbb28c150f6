//! The derivative tactic, for sides that touch and for ranges that are open or unbounded, where boxes never finish.
//!
//! A function that is 0 at one place and rises from there is positive. The checker's derivative step trades the goal
//! for those two smaller claims, of the *face* and of the *slope*. Each file below looks at samples of the goal's
//! *margin*, which is its greater side less its lesser one, and proposes a [`Plan`]. `plan` follows it.
//!
//! | File | Its plans |
//! |---|---|
//! | `shape` | cases and steps that leave one inequality between smooth, defined terms |
//! | `line` | in one variable: away from a touching point, or towards a singular or infinite end |
//! | `along` | in several: along one variable, from a place where the margin is least |
//! | `point` | in several: along the rays from a touching point |
//! | `rewrite` | to a numerator, to a lone logarithm, or to the logarithms of both sides |

mod along;
mod line;
mod plan;
mod point;
mod profile;
mod rewrite;
mod shape;
#[cfg(test)]
mod tests;

use plan::{History, Plan};

use crate::{
    search::{
        budget::{Budget, costs},
        symbolic::Symbolic,
        tactic::{Expect, Outcome, Tactic, Task, Unproved},
    },
    trusted::{
        checker::Checker,
        graph::{Condition, Function, Number, Op, Signs},
    },
};

pub struct Derivative;

impl Tactic for Derivative {
    fn name(&self) -> &'static str {
        "derivative"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        // Each derivative makes the claim longer, so it has to start well below the limit.
        if !is_transcendental(task.claim) || task.claim.tape().ops.len() > costs::DERIVATIVE_NODES / 4 {
            return Err(Unproved::NotApplicable);
        }
        plan::follow(&Plan::focus(Plan::Moves), task, budget).ok_or_else(|| Unproved::after(budget))
    }
}

/// That the margin is above 0, or else at least 0.
#[derive(Clone, Copy)]
struct Goal<'a> {
    terms: &'a Symbolic<'a>,
    margin: Number,
    is_strict: bool,
    history: History,
}

impl Goal<'_> {
    /// The same condition on another margin.
    fn of(self, margin: Number) -> Condition {
        self.terms.positive(margin, self.is_strict)
    }
}

/// What to do with a claim that a brief try has not finished.
fn plan_for<'a>(terms: &'a Symbolic, history: History, budget: &mut Budget) -> Option<Plan<'a>> {
    if let Some(plan) = shape::plan(terms) {
        return Some(plan);
    }
    let (number, signs) = terms.comparison(terms.claim.statement().show)?;
    let margin = match signs & Signs::NON_ZERO {
        Signs::POSITIVE => number,
        Signs::NEGATIVE => terms.neg(number),
        _ => return None,
    };
    let goal = Goal { terms, margin, is_strict: !signs.meets(Signs::ZERO), history };
    match terms.variables_in(margin)[..] {
        [] => Some(Plan::Schedule(Expect::Easy)),
        [variable] => line::plan(goal, variable, budget),
        _ => {
            let mut plans = along::plans(goal, budget);
            plans.extend([Plan::later(goal, rewrite::plan), Plan::later(goal, point::plan)]);
            Some(Plan::likeliest_first(plans))
        }
    }
}

/// Whether the claim has a function that the exact step knows only in part.
pub fn is_transcendental(claim: &Checker) -> bool {
    !claim.tape().integrals.is_empty()
        || claim.tape().ops.iter().any(|&op| matches!(op, Op::Apply(function, _) if !is_algebraic(function)))
}

fn is_algebraic(function: Function) -> bool {
    use Function::{Abs, Cbrt, Floor, Power, Sqrt, Square};
    matches!(function, Square | Power(_) | Abs | Sqrt | Cbrt | Floor)
}
