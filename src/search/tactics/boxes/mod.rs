//! Branch and bound: splits a claim's bounding box until interval arithmetic closes each part.
//!
//! | File | Job |
//! |---|---|
//! | `rounds` | hands the open regions to threads, in an order that does not depend on their number |
//! | `worker` | splits one region, or has the checker close it |
//! | `splits`, `cases` | which splits are worth a look |
//! | `forecast`, `kernel` | what the checker would find in their parts, computed in floats |
//! | `curved` | the same advice for curved leaves, from the checker's own models |
//! | `idle` | the unbounded variables that a claim does not use |
//! | `probe` | tries points of the open regions as counterexamples |
//! | `start`, `top`, `fragments` | proofs with holes, and the text of a proof as it arrives |

mod cases;
mod coverage;
mod curved;
mod forecast;
mod fragments;
mod idle;
mod kernel;
pub mod probe;
mod rounds;
mod splits;
mod start;
mod top;
mod worker;

pub use coverage::share;
pub use rounds::{BoxSearch, State};
pub use start::Start;
use top::Top;

use crate::{
    search::{
        attempt::{Attempt, Finding},
        budget::{Budget, Stop, costs},
        settings::{Context, Settings},
        tactic::{Outcome, Tactic, Task},
    },
    trusted::checker::Checker,
};

/// As many boxes as the budget pays for.
pub struct Boxes;

impl Tactic for Boxes {
    fn name(&self) -> &'static str {
        "boxes"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        budget.spend(costs::STARTING_BOXES)?;
        let cost = costs::one_box(task.claim);
        let settings = Settings { keep_proof: true, ..Settings::default() };
        let context = Context::aside(&settings, budget.deadline(), budget.left() / cost);
        let boxes = BoxSearch::new(task.claim, task.claim, &Start::default(), context);
        let attempt = boxes.map_or_else(|ended| *ended, |boxes| run(boxes.for_proof_only()));
        let _ = budget.spend(cost * attempt.boxes);
        attempt.into_outcome()
    }
}

/// Boxes alone, until they prove `claim`, refute `to_refute`, or meet a limit.
pub fn search(claim: &Checker, to_refute: &Checker, start: &Start, context: Context) -> Attempt {
    BoxSearch::new(claim, to_refute, start, context).map_or_else(|ended| *ended, run)
}

fn run(mut boxes: BoxSearch) -> Attempt {
    loop {
        match boxes.state() {
            State::Running => boxes.run_round(),
            State::Finished => return boxes.finish(Stop::Elsewhere),
            State::Stopped(stop) => return boxes.finish(stop),
        };
    }
}

/// The top of a proof, with holes for so many parts to fill. An error is the attempt of a search that has ended.
pub fn top(claim: &Checker, context: Context, parts: usize) -> Result<(Attempt, String), Box<Attempt>> {
    // The top ends by itself, so that it is the same whatever limit on boxes each part has.
    let context = Context { boxes_left: u64::MAX, ..context };
    let mut boxes = BoxSearch::new(claim, claim, &Start::default(), context)?;
    let mut top = Top::new(parts);
    let stop = loop {
        // A round that was cut short would leave a top that no other part has.
        if let Some(stop) = context.deadline.reached() {
            break stop;
        }
        if top.is_reached(boxes.least_depth(), boxes.width(), boxes.count())
            || boxes.state() != State::Running
        {
            break Stop::Elsewhere;
        }
        boxes.run_level();
    };
    let mut attempt = boxes.finish(stop);
    if let Finding::Unknown(stop) = attempt.finding {
        let text = attempt.spool.take().and_then(|proof| proof.text().ok());
        match text {
            Some(text) if stop == Stop::Elsewhere => return Ok((attempt, text)),
            _ => {}
        }
    }
    Err(Box::new(attempt))
}

/// Boxes alone on one claim, with its proof kept.
#[cfg(test)]
pub fn alone(claim: &Checker, settings: Settings) -> Attempt {
    let settings = Settings { keep_proof: true, ..settings };
    search(claim, claim, &Start::default(), Context::new(&settings, &crate::search::Control::NONE))
}
