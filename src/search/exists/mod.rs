//! The search on an existence claim. It guesses solutions in floats, and hands the schedule the ordinary claims that
//! the checker makes of a guess.
//!
//! | File | Job |
//! |---|---|
//! | `cover` | cuts the parameters' ranges until each area has a proof |
//! | `system` | `show` as equations and other conditions, and its solutions in floats |
//! | `samples` | points of an area that meet the assumptions |
//! | `pool` | simple terms in the parameters, which may be a solution or lie beside one |
//! | `plans` | the steps that seem to give a solution in all of an area |
//! | `solution`, `uniqueness` | one try at an area, for each half of the claim |

mod cover;
mod plans;
mod pool;
mod samples;
mod solution;
mod system;
mod uniqueness;

use std::sync::Arc;

use self::{cover::Cover, system::System};
use super::{
    attempt::{Attempt, FailedHave, Finding, Obstacle, ObstacleKind},
    budget::{Budget, Stop, costs},
    plan::{Plan, SavedProof},
    prove::find_example,
    schedule::{self, Standalone},
    settings::{Context, Control, Settings},
    tactic::{Expect, Outcome, Schedule, Unproved},
};
use crate::{
    certificate::{HOLE, Spool, Tree, replay_around_holes},
    trusted::{
        base::Result,
        checker::{
            Checker, Provable, Witness,
            exists::{ExistenceChecker, Step},
        },
        graph::{Condition, Existence, Proposition},
    },
};

/// Runs on the current rayon pool.
pub fn prove(claim: &Arc<Existence>, settings: &Settings, control: &Control) -> Result<Attempt> {
    let (context, proposition) = (Context::new(settings, control), Proposition::Existence(claim.clone()));
    proposition.terms().add_up_long_sums(&|| context.deadline.reached().is_some());
    let checker = ExistenceChecker::new(claim)?;
    let mut attempt = Attempt::stopped(checker.domain(), Stop::Elsewhere);
    // The parts of a run do not cut such a claim.
    if !settings.plan.as_ref().is_none_or(Plan::has_turn) {
        return Ok(Attempt { spool: Some(HOLE.into()), ..attempt });
    }
    let mut search = Search {
        checker: &checker,
        no_solution: Checker::new(claim.no_solution()?),
        haves: Vec::new(),
        schedule: Standalone::default(),
    };
    let units = settings.max_boxes.saturating_mul(costs::one_box(&search.no_solution));
    let mut budget = Budget::until(units, context.deadline);
    for have in proposition.haves() {
        let step = Checker::new(proposition.step(have));
        let mut fail = |witness| attempt.failed_haves.push(FailedHave { place: have.place.clone(), witness });
        match budget.within(costs::LAST_TURN, |budget| search.schedule.solve(&step, Expect::Hard, budget)) {
            Ok(_) => search.haves.push(have.condition),
            Err(Unproved::Refuted(witness)) => fail(Some(*witness)),
            Err(_) => fail(None),
        }
    }

    let notebook = settings.plan.as_ref().and_then(|plan| plan.notebook.as_ref());
    let page = notebook.map(|notebook| notebook.page(proposition.digest()));
    let saved = page.as_ref().and_then(SavedProof::read);
    if !saved.is_some_and(|proof| conclude(&checker, proof, context, &mut attempt))
        && let Some(proof) = search.run(context, &mut budget, &mut attempt)?
    {
        conclude(&checker, proof, context, &mut attempt);
    }
    attempt.boxes = (units - budget.left()) / costs::one_box(&search.no_solution);
    if let Finding::Proved(_) = attempt.finding {
        page.into_iter().zip(attempt.spool.clone()).for_each(|(page, proof)| page.write(proof));
        search.find_example(context, &mut attempt)?;
    }
    attempt.spool = attempt.spool.filter(|_| settings.keep_proof);
    Ok(attempt)
}

/// Has the checker replay a proof, and tells whether it passed.
fn conclude(checker: &ExistenceChecker, text: Spool, context: Context, attempt: &mut Attempt) -> bool {
    let deadline = context.deadline.with_grace();
    let replayed = replay_around_holes(checker, &text, &|| deadline.reached().is_some());
    let Ok(Some(proof)) = replayed else {
        tracing::debug!(cause = ?replayed.err(), "the checker rejects a proof");
        attempt.finding = Finding::Unknown(deadline.reached().unwrap_or(Stop::Memory));
        return false;
    };
    attempt.set_proved(proof);
    attempt.spool = Some(text);
    true
}

/// What all tries at one claim share.
struct Search<'a> {
    checker: &'a ExistenceChecker,
    /// Its witnesses are solutions, and its terms are those that the steps are built from.
    no_solution: Checker,
    /// The author's steps that are true.
    haves: Vec<Condition>,
    schedule: Standalone,
}

impl Search<'_> {
    /// The text of a proof. Without one, the attempt gets the finding.
    fn run(&self, context: Context, budget: &mut Budget, attempt: &mut Attempt) -> Result<Option<Spool>> {
        let claim = self.checker.claim();
        if let Some(witness) = self.undefined_end(budget)? {
            attempt.finding = Finding::Fails(witness);
            return Ok(None);
        }
        let at_most_one = claim.is_unique().then(|| claim.at_most_one().map(Checker::new)).transpose()?;
        let mut covers = vec![Cover::new(self.checker.domain(), claim.parameters())];
        covers.extend(at_most_one.as_ref().map(|two_copies| Cover::new(two_copies, claim.parameters())));

        // The two halves take turns, since either may be the one that is false.
        while covers.iter().any(Cover::has_work) && budget.spend(1).is_ok() {
            for (cover, two_copies) in covers.iter_mut().zip([None, at_most_one.as_ref()]) {
                let refuted = cover.work(budget, |area, budget| {
                    let corner: Vec<f64> =
                        area.ranges()[..claim.parameters()].iter().map(|range| range.inf()).collect();
                    let system = System::new(&self.no_solution, &corner, budget)?;
                    match two_copies {
                        None => self.find_solution(&system, area, budget),
                        Some(two_copies) => self.rule_out_second(&system, two_copies, area, budget),
                    }
                });
                if let Some(witness) = refuted {
                    attempt.finding = Finding::Fails(witness);
                    return Ok(None);
                }
            }
            attempt.coverage = (1.0 - covers.iter().map(Cover::open_share).sum::<f64>()).max(0.0);
            (context.progress)(attempt.coverage.min(0.9999));
        }

        if let Some(cover) = covers.iter().find(|cover| cover.open_areas() > 0) {
            let stop = context.deadline.reached().or((budget.left() == 0).then_some(Stop::Boxes));
            let stop = stop.unwrap_or_else(|| cover.why_stuck());
            attempt.finding = Finding::Unknown(stop);
            attempt.open_boxes = cover.open_areas() as u64;
            attempt.open_hull = cover.open_hull();
            attempt.obstacle = (stop != Stop::Interrupted).then(|| Obstacle {
                kind: if cover.is_stalled() { ObstacleKind::Touching } else { ObstacleKind::Cost },
                point: cover.hardest_point(),
                operation: None,
            });
            return Ok(None);
        }
        let mut trees: Vec<Tree> = covers.into_iter().map(Cover::into_tree).collect();
        let tree = if claim.is_unique() { Tree::Exists(Step::Unique, trees) } else { trees.remove(0) };
        let text = tree.write().ok();
        attempt.finding = Finding::Unknown(Stop::Memory);
        Ok(text)
    }

    fn undefined_end(&self, budget: &mut Budget) -> Result<Option<Witness>> {
        let claim = Checker::new(self.checker.claim().ends_are_defined()?);
        let outcome =
            budget.within(costs::FIRST_TURN, |budget| self.schedule.solve(&claim, Expect::Hard, budget));
        let Err(Unproved::Refuted(witness)) = outcome else { return Ok(None) };
        Ok(self.checker.confirm_undefined_end_at(witness.location()))
    }

    /// Decides an ordinary claim. A witness in the outcome is one of that claim.
    fn solve(&self, claim: &Checker, budget: &mut Budget) -> Outcome {
        self.schedule.solve(claim, Expect::Hard, budget)
    }

    /// Parameters with a solution if one can be enclosed, and else parameters alone.
    fn find_example(&self, context: Context, attempt: &mut Attempt) -> Result<()> {
        let (domain, deadline) = (self.checker.domain(), context.deadline);
        let parameters = match find_example(domain.statement(), context.settings, deadline)? {
            Finding::Fails(witness) => witness,
            finding => {
                attempt.is_vacuous = matches!(finding, Finding::Proved(_));
                return Ok(());
            }
        };
        let mut budget = Budget::until(costs::LIFTING_A_WITNESS, deadline);
        let point = samples::floats(parameters.point());
        let near = System::new(&self.no_solution, &point, &mut budget)
            .ok()
            .and_then(|system| system.solutions(&point, &mut budget).into_iter().next());
        let mut solution = near.and_then(|near| {
            schedule::refute_near(&self.no_solution, near.point, costs::FIRST_TURN, deadline)
        });
        if solution.is_none()
            && let Finding::Fails(witness) =
                find_example(self.no_solution.statement(), context.settings, deadline)?
        {
            solution = Some(witness);
        }
        attempt.example = solution
            .into_iter()
            .chain([parameters])
            .find_map(|witness| self.checker.example_at(witness.location()));
        Ok(())
    }
}
