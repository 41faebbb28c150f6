//! The search for Coq's derivative step.
//!
//! `samples` show which literal of a region is nowhere true. Its margin has several `forms`, and `plans` says for
//! each where a `step` could start. The region that a step leaves is closed like any other.

mod forms;
mod plans;
mod samples;
mod step;

use self::{
    plans::{Plan, Target},
    step::{Literal, Step},
};
use super::{
    exact::{Method, Page, Prover},
    mirror::{Region, Signs},
    proof::Proof,
    tape::Node,
};

/// The units that sampling costs, for each term of the margin.
const SAMPLING: u64 = 1_000;

impl<'a> Prover<'a> {
    pub fn by_derivative(&mut self, region: &Region) -> Option<Proof> {
        self.attempt(|prover| {
            let plans = prover.plans(region)?;
            plans.iter().find_map(|plan| prover.attempt(|prover| prover.follow(region, plan)))
        })
    }

    fn plans(&mut self, region: &Region) -> Option<Vec<Plan>> {
        let mut page = Page::new(&mut self.search.goal.tape, region);
        let target = match Target::find(&mut page)? {
            Ok(target) => target,
            Err(case) => return Some(vec![case]),
        };
        let mut plans = Vec::new();
        for (margin, lemmas) in target.forms(&mut page) {
            for &variable in &target.variables {
                self.effort.spend(SAMPLING * margin.len() as u64).ok()?;
                plans.extend(target.plan(&mut page, &margin, &lemmas, variable));
            }
        }
        plans.extend(target.taylor_bounds(&mut page));
        Some(plans)
    }

    fn follow(&mut self, region: &Region, plan: &Plan) -> Option<Proof> {
        match plan {
            Plan::Cut(case) => self.case(region, *case, [&Self::close; 2]),
            Plan::Lemmas(lemmas) => self.with_lemmas(region, lemmas, &Self::finish),
            Plan::Step { lemmas, margin, step } => self.with_lemmas(region, lemmas, &|prover, region| {
                let by_step = |prover: &mut Self, region: &Region| {
                    prover.watching(region, &step.switches(), |prover, region| prover.by_sides(region, step))
                };
                prover.case(region, *margin, [&Self::finish, &by_step])
            }),
        }
    }

    /// The rest comes first, since the lemmas are in vain without it.
    fn with_lemmas(&mut self, region: &Region, lemmas: &[Literal], rest: Method<'_, 'a>) -> Option<Proof> {
        let Some((&lemma, later)) = lemmas.split_first() else { return rest(self, region) };
        self.case(region, lemma, [&|prover, region| prover.with_lemmas(region, later, rest), &Self::close])
    }

    /// Takes the step on each side of its start. The start itself may need a case of its own.
    fn by_sides(&mut self, region: &Region, step: &Step) -> Option<Proof> {
        let gap = region.signs(step.gap);
        let again = |prover: &mut Self, region: &Region| prover.by_sides(region, step);
        let sides =
            [Signs::POSITIVE, Signs::NEGATIVE].into_iter().filter(|&side| gap.overlaps(side) && gap != side);
        for side in sides {
            if let Some(proof) = self.if_empty(region, (step.gap, side), &again) {
                return proof;
            }
        }
        if gap == Signs::ZERO {
            return self.close(region);
        } else if gap.below && gap.above {
            return self.case(region, (step.gap, Signs::NEGATIVE), [&again; 2]);
        } else if gap.zero && step.slope.1 == Signs::POSITIVE {
            return self.case(region, (step.gap, Signs::ZERO), [&again; 2]);
        }
        let slope = (step.slope.0, if gap.above { step.slope.1 } else { -step.slope.1 });
        let beyond = if gap.above { Signs::POSITIVE } else { Signs::NEGATIVE };
        self.with_limits(region, Step { slope, limits: Vec::new(), ..step.clone() }, &step.limits, beyond)
    }

    /// Keeps those bounds of the variable that it does not pass.
    fn with_limits(&mut self, region: &Region, step: Step, limits: &[Node], beyond: Signs) -> Option<Proof> {
        let Some((&limit, later)) = limits.split_first() else { return step.take(self, region) };
        let kept = Step { limits: [&step.limits[..], &[limit]].concat(), ..step.clone() };
        for outside in [beyond.join(Signs::ZERO), beyond] {
            if !region.signs(limit).overlaps(outside) {
                return self.with_limits(region, kept, later, beyond);
            }
            let rest =
                |prover: &mut Self, region: &Region| prover.with_limits(region, kept.clone(), later, beyond);
            if let Some(proof) = self.if_empty(region, (limit, outside), &rest) {
                return proof;
            }
        }
        self.with_limits(region, step, later, beyond)
    }
}
