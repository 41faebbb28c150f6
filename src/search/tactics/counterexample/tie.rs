//! The tactic for a claim that fails only where two sides are equal, as `x*log(x) > -1/e` does at 1/e.
//!
//! No precision shows such a tie. This guesses the point in closed form, and has the failure there proved.

use crate::{
    certificate::replay_around_holes,
    search::{
        budget::{Budget, costs},
        evaluate::FloatPoint,
        room::descend,
        symbolic::Symbolic,
        tactic::{Expect, Outcome, Tactic, Task, Unproved},
    },
    trusted::{checker::Witness, graph::Signs},
};

/// A point with more room than this is not next to a tie.
const NEAR_A_TIE: f64 = 1e-8;
/// Enough for a walk to come that close to a minimum in a few variables.
const STEPS: u64 = 1_000;

pub struct Tie;

impl Tactic for Tie {
    fn name(&self) -> &'static str {
        "tie"
    }

    fn can_prove(&self) -> bool {
        false
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        Err(witness(task, budget).map_or_else(|| Unproved::after(budget), Unproved::from))
    }
}

fn witness(task: &Task, budget: &mut Budget) -> Option<Witness> {
    let claim = task.claim;
    let mut floats = FloatPoint::new(claim);
    let mut room = |point: &mut [f64]| (-floats.assume(point)).max(floats.goal());
    let mut near = task.near.first()?.clone();
    let terms = (room(&mut near) <= NEAR_A_TIE).then(|| Symbolic::new(claim))??;
    let show = claim.statement().show;
    if terms.comparison(show).is_some_and(|(_, signs)| signs.meets(Signs::ZERO)) {
        return None;
    }
    let mut fails = terms.sampler(terms.all(terms.hypotheses().into_iter().chain([terms.not(show)])));
    let variables = Vec::from_iter(0..near.len());
    budget.spend(costs::one_plan(claim) + 2 * costs::CLOSED_FORMS * near.len() as u64).ok()?;
    let mut guess =
        |near: &[f64]| terms.closed_point(near, &variables, |point| fails.at(point).is_positive());
    let point = guess(&near).or_else(|| guess(&inner_minimum(&terms, budget)?))?;

    let counterclaim = claim.counterclaim(&point.iter().map(|&x| terms.formula(x)).collect::<Vec<_>>())?;
    let steps = task.schedule.solve(counterclaim.checker(), Expect::Hard, budget).ok()?.write().ok()?;
    let deadline = budget.deadline();
    let proof =
        replay_around_holes(counterclaim.checker(), &steps, &|| deadline.reached().is_some()).ok()??;
    counterclaim.into_witness(&proof)
}

/// A point with next to no room at which the goal has a value. The schedule's own walk may end where it has none.
fn inner_minimum(terms: &Symbolic, budget: &mut Budget) -> Option<Vec<f64>> {
    let mut assumed = terms.float_sampler(terms.all(terms.hypotheses()));
    let mut goal = terms.float_sampler(terms.claim.statement().show);
    let mut room = |point: &[f64]| if assumed.at(point) > 0.0 { goal.at(point) } else { f64::NAN };
    let starts = terms.samples(32).into_iter().map(|point| (room(&point), point));
    let (_, start) = starts.filter(|start| !start.0.is_nan()).min_by(|a, b| a.0.total_cmp(&b.0))?;
    budget.spend(STEPS * costs::float_point(terms.claim)).ok()?;
    let end = descend(terms.claim, start, |_| true, STEPS, |point| room(point));
    (room(&end) <= NEAR_A_TIE).then_some(end)
}

#[cfg(test)]
mod tests {
    use crate::{
        search::{Control, Finding, Settings, prove},
        trusted::language::tests::statement,
    };

    #[test]
    fn a_tie_refutes_the_strict_claim_and_not_its_true_twins() {
        let witness = |show: String| {
            let claim = statement(&format!("claim \"c\" {{ for x in [0.1, 3]  show {show} }}")).into();
            let settings = Settings { max_boxes: 300, ..Settings::default() };
            match prove(&claim, &settings, &Control::NONE).unwrap().finding {
                Finding::Fails(witness) => Some(witness.location().enclosure(0).unwrap()),
                _ => None,
            }
        };
        for (greater, lesser, at) in
            [("x*log(x)", "-1/e", (-1f64).exp()), ("exp(x)", "2*x + 2 - 2*log(2)", std::f64::consts::LN_2)]
        {
            let ends = witness(format!("{greater} > {lesser}")).expect(greater);
            assert!(ends.iter().all(|end| (end - at).abs() < 1e-14), "{greater}");
            assert_eq!(witness(format!("{greater} >= {lesser}")), None);
            assert_eq!(witness(format!("{greater} > {lesser} - 1e-30")), None);
        }
    }
}
