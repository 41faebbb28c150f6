//! The search for a proof or a counterexample. Untrusted: all that it finds goes through the checker.

mod bound;
pub mod budget;
/// The old name of `budget`.
pub mod effort {
    pub use super::budget::{Budget as Effort, Exhausted};
}
pub(crate) mod numeric;
mod outlook;
mod parts;
mod record;
mod strategy;
pub(crate) mod tactic;
pub(crate) mod tactics;
#[cfg(test)]
mod tests;

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

pub use bound::{BoundEnd, LeastMargin, Tolerance, bound};
pub use budget::Stop;
pub use parts::{Notebook, Plan};
pub use record::{Attempt, Finding, Tile};
pub use strategy::{FailedHave, Obstacle, ObstacleKind};
pub use tactics::boxes::kernel::Instructions;

use crate::trusted::{
    base::Result,
    checker::Checker,
    graph::{Dialect, Statement},
};

/// Boxes to spend on finding a point that satisfies the assumptions.
const EXAMPLE_BOXES: u64 = 50_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Narrowing and linear bounds, with splits chosen by looking ahead.
    #[default]
    Linear,
    /// Plain interval evaluation and bisection of the widest side.
    Natural,
}

/// The limits are for one claim.
#[derive(Clone, Debug)]
pub struct Settings {
    pub method: Method,
    pub timeout: Duration,
    pub max_boxes: u64,
    pub instructions: Instructions,
    /// Whether boxes may be closed by curved leaves, which format 1 does not have.
    pub curved: bool,
    pub keep_proof: bool,
    pub keep_tiles: bool,
    pub plan: Option<Plan>,
    /// The plan gives the boxes one. Without it they start from the bounding box.
    pub start: Option<parts::Start>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            timeout: Duration::from_secs(60),
            max_boxes: 20_000_000,
            instructions: Instructions::default(),
            curved: true,
            keep_proof: false,
            keep_tiles: false,
            plan: None,
            start: None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Control<'a> {
    pub cancel: &'a AtomicBool,
    /// Hears the coverage after each round.
    pub progress: &'a (dyn Fn(f64) + Sync),
}

impl Control<'_> {
    pub const NONE: Control<'static> = {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Control { cancel: &NEVER, progress: &|_| {} }
    };

    fn interruption(&self, deadline: Option<Instant>) -> Option<Stop> {
        if self.cancel.load(Ordering::Relaxed) {
            return Some(Stop::Interrupted);
        }
        deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::Timeout)
    }
}

/// Runs on the current rayon pool.
pub fn prove(statement: &Arc<Statement>, settings: &Settings, control: &Control) -> Result<Attempt> {
    let start = Instant::now();
    let checker = Checker::new(statement.clone());
    let mut attempt = strategy::search(&checker, &checker, settings, control);
    let needs_example = match attempt.finding {
        Finding::Unknown(Stop::Elsewhere) => settings.plan.as_ref().is_some_and(Plan::has_turn),
        ref finding => matches!(finding, Finding::Proved(_)),
    };
    if needs_example && statement.dialect == Dialect::Lemma {
        let timeout = settings.timeout.saturating_sub(start.elapsed());
        match find_example(statement, &Settings { timeout, ..settings.clone() }, control)? {
            Finding::Fails(witness) => attempt.example = checker.confirm_example_at(witness.location()),
            Finding::Proved(_) => attempt.is_vacuous = true,
            Finding::Unknown(_) => {}
        }
    }
    Ok(attempt)
}

/// An example is a counterexample to the claim that the assumptions never hold.
fn find_example(statement: &Statement, settings: &Settings, control: &Control) -> Result<Finding> {
    let mut never = statement.clone();
    never.show = never.terms.truth(false)?;
    never.haves.clear();
    let never = Checker::new(never);
    let Settings { timeout, instructions, .. } = *settings;
    let settings = Settings { max_boxes: EXAMPLE_BOXES, timeout, instructions, ..Settings::default() };
    Ok(strategy::search(&never, &never, &settings, &Control { progress: &|_| {}, ..*control }).finding)
}
