//! One try at showing that each point of an area has a solution, or that some point has none.

use super::{
    Search,
    plans::{Plan, Planner},
    samples::{feasible, floats},
    system::{Root, System},
};
use crate::{
    certificate::{Tree, replay_around_holes},
    search::{
        budget::{Budget, costs},
        numeric::fractions::nearby_fraction,
        schedule::refute_near,
        tactic::{Outcome, Unproved, interval_leaf, smaller_claims},
    },
    trusted::{
        checker::{Area, Checker, Location, POINT_BITS, exists::Step, reduce::Reduction},
        graph::Number,
    },
};

/// So many roots at the area's centre are followed, and so many doubtful samples get a whole search.
const ROOTS: usize = 3;
const SUSPECTS: usize = 2;

impl Search<'_> {
    /// A witness in the outcome is one of the existence claim.
    pub(super) fn find_solution(&self, system: &System, area: &Area, budget: &mut Budget) -> Outcome {
        let mut samples = match self.samples(self.checker.domain(), area, budget) {
            Ok(samples) => samples,
            Err(outcome) => return outcome,
        };
        let mut roots = system.solutions(&samples[0], budget);
        if roots.is_empty() {
            roots.extend(self.solve_at(system, &samples[0], budget)?);
        }
        // Parameters at which a plan has turned out wrong.
        let mut suspects = Vec::new();
        let mut tried: Vec<Plan> = Vec::new();
        for kind in 0..Planner::KINDS.len() {
            for root in roots.iter().take(ROOTS) {
                for plan in Planner::KINDS[kind](&Planner { system, root, samples: &samples }, budget) {
                    if tried.contains(&plan) {
                        continue;
                    }
                    match budget
                        .within(budget.left() / 2, |budget| self.carry_out(system, &plan, area, budget))
                    {
                        Ok(tree) => return Ok(tree),
                        Err(Unproved::Refuted(witness)) => {
                            let parameters = witness.point()[..system.parameters].to_vec();
                            samples
                                .extend(Some(floats(&parameters)).filter(|sample| !samples.contains(sample)));
                            suspects.push(parameters);
                        }
                        Err(_) => {}
                    }
                    tried.push(plan);
                }
            }
        }

        for parameters in suspects.iter().take(SUSPECTS) {
            self.solve_exactly_at(system, &parameters[..].into(), budget)?;
        }
        let free: Vec<usize> = system.unknowns.clone().collect();
        let mut searches = 0;
        for sample in &samples {
            let is_solved = roots.iter().any(|root| system.follow(root, sample, &free, budget).is_some())
                || !system.solutions(sample, budget).is_empty();
            // Floats may take a near miss for a solution, and with one sample there is no other way on.
            if (!is_solved || samples.len() == 1) && searches < SUSPECTS {
                searches += 1;
                self.solve_at(system, sample, budget)?;
            }
        }
        Err(Unproved::after(budget))
    }

    /// The parameters of an area of `claim` to test guesses at. If it has none, the error is the whole outcome.
    pub(super) fn samples(
        &self,
        claim: &Checker,
        area: &Area,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<f64>>, Outcome> {
        if let Some(leaf) = interval_leaf(claim, area) {
            return Err(Ok(leaf));
        }
        let domain = self.checker.domain();
        let samples = feasible(domain, area);
        let _ = budget.spend(costs::SAMPLING_AN_AREA * costs::float_point(domain));
        if !samples.is_empty() {
            return Ok(samples);
        }
        // The feasible points are on an equation, or there are none.
        let [focused] = smaller_claims(claim, area, &Reduction::Focus, budget).map_err(Err)?;
        let mut never = focused.statement().as_ref().clone();
        never.show = never.terms.truth(false).or(Err(Err(Unproved::NotApplicable)))?;
        let mut found = Vec::new();
        match self.solve(&Checker::new(never), budget) {
            Err(Unproved::Refuted(witness)) => {
                found.push(floats(&witness.point()[..domain.tape().variables()]))
            }
            _ => {
                let proof = self.solve(&focused, budget).or(Err(Err(Unproved::after(budget))))?;
                return Err(Ok(Tree::reduce(Reduction::Focus, [proof])));
            }
        }
        Ok(found)
    }

    /// A witness in the outcome is one of a smaller claim, whose first variables are the parameters.
    fn carry_out(&self, system: &System, plan: &Plan, area: &Area, budget: &mut Budget) -> Outcome {
        let step = plan.step(system);
        let claims = self.checker.claims_of(area, &step).ok_or(Unproved::NotApplicable)?;
        budget.spend(claims.iter().map(costs::smaller_claim).sum())?;
        // The signs are the likeliest to be wrong, and they come last.
        let mut proofs = Vec::new();
        for (index, claim) in claims.iter().enumerate().rev() {
            let mut values = plan.values(system);
            if let Some(side) = index.checked_sub(1).map(|index| index / 4)
                && let Some(face) = ((index - 1) % 4).checked_sub(2)
            {
                let end = [(system.parameters + side, plan.sides[side].1[face])];
                values.iter_mut().for_each(|(_, term)| *term = system.algebra.substituted(*term, &end));
            }
            proofs.push(self.solve_with_haves(system, claim, &values, budget)?);
        }
        proofs.reverse();
        Ok(Tree::Exists(Step::Solution(step), proofs))
    }

    /// Where a claim is hard, the author's steps are taken first, with these values for the unknowns.
    pub(super) fn solve_with_haves(
        &self,
        system: &System,
        claim: &Checker,
        values: &[(usize, Number)],
        budget: &mut Budget,
    ) -> Outcome {
        if self.haves.is_empty() {
            return self.solve(claim, budget);
        }
        match budget.within(budget.left() / 4, |budget| self.solve(claim, budget)) {
            Err(Unproved::NotApplicable | Unproved::OutOfBudget) => {}
            decided => return decided,
        }
        let (mut steps, mut rest) = (Vec::new(), None);
        for &have in &self.haves {
            let step = system.algebra.have(system.algebra.substituted_in(have, values));
            let before = rest.as_ref().unwrap_or(claim);
            let Ok([own, after]) = smaller_claims(before, &Area::whole(before), &step, budget) else {
                continue;
            };
            if let Ok(proof) = budget.within(budget.left() / 2, |budget| self.solve(&own, budget)) {
                steps.push((step, proof));
                rest = Some(after);
            }
        }
        let last = self.solve(rest.as_ref().unwrap_or(claim), budget)?;
        Ok(steps.into_iter().rfold(last, |rest, (step, proof)| Tree::reduce(step, [proof, rest])))
    }

    /// A whole search for a solution at parameters near these. An error is a witness of the existence claim.
    fn solve_at(
        &self,
        system: &System,
        sample: &[f64],
        budget: &mut Budget,
    ) -> Result<Option<Root>, Unproved> {
        let domain = self.checker.domain();
        let exact: Option<Vec<_>> = sample.iter().map(|&x| nearby_fraction(x)).collect();
        let witness = exact.and_then(|point| domain.confirm_witness_at(&point[..].into(), POINT_BITS));
        let witness =
            witness.or_else(|| refute_near(domain, sample.to_vec(), costs::LEAST_TURN, budget.deadline()));
        witness.map_or(Ok(None), |witness| self.solve_exactly_at(system, witness.location(), budget))
    }

    fn solve_exactly_at(
        &self,
        system: &System,
        parameters: &Location,
        budget: &mut Budget,
    ) -> Result<Option<Root>, Unproved> {
        let mut solution = None;
        let refutation = self.checker.confirm_no_solution_at(parameters, |claim| {
            match budget
                .within(budget.left() / 4 * 3, |budget| self.solve_with_haves(system, claim, &[], budget))
            {
                Ok(tree) => {
                    let deadline = budget.deadline().with_grace();
                    replay_around_holes(claim, &tree.write().ok()?, &|| deadline.reached().is_some()).ok()?
                }
                Err(Unproved::Refuted(witness)) => {
                    solution = Some(witness);
                    None
                }
                Err(_) => None,
            }
        });
        if let Some(witness) = refutation {
            return Err(witness.into());
        }
        Ok(solution.map(|witness| system.root_at(witness.point())))
    }
}
