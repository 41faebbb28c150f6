//! One thread's work on one region: split it, or have the checker close it.

mod curved;
mod fallback;
mod far;
mod natural;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::{
    curves::Range,
    forecast::Forecast,
    kernel::{Code, Program, Rounds},
    probe::{Prober, simplest_in},
    splits::{Lead, Outlook},
};
use crate::{
    search::{
        Method, Settings,
        tactics::curved::{Adviser, Spent},
    },
    trusted::{
        checker::{Checker, Closure, Hint, Obligation, Region, Split, Witness, Workspace},
        graph::{Node, Op},
    },
};

/// Rounds for a second try, when the checker declines a hint.
const THOROUGH: Rounds = (3, 5);

/// So many newly decided choices pay for making a shorter program.
const PRUNE_AT: usize = 3;

/// A region that is still to be closed.
pub struct Open {
    pub region: Region,
    pub depth: u32,
    /// `None` is the program of the whole claim.
    pub program: Option<Arc<Program>>,
    plan: Plan,
    spent: Spent,
}

enum Plan {
    Unseen,
    Close(Hint),
    Split(Lead),
    /// Try a curved leaf before any forecast.
    Curve,
}

impl Open {
    pub fn new(region: Region, depth: u32) -> Self {
        Self { region, depth, program: None, plan: Plan::Unseen, spent: 0 }
    }
}

pub enum Outcome {
    Closed(Hint, Closure),
    /// The parts are on the stack.
    Split(Split),
    /// Too small or too deep to split.
    Stuck(Region),
}

/// What the workers on one claim share.
pub struct Job<'a> {
    pub checker: &'a Checker,
    /// The claim whose witnesses end the search. It is the same one, except in `bound`.
    pub quarry: &'a Checker,
    pub obligation: Obligation<'a>,
    pub program: Program,
    pub settings: &'a Settings,
}

/// It keeps no memory of earlier regions, so a result does not depend on which worker found it.
pub struct Worker<'a> {
    job: &'a Job<'a>,
    forecast: Forecast<'a>,
    prober: Prober<'a>,
    space: Workspace,
    /// It is made when it is first needed.
    adviser: Option<Option<Adviser<'a>>>,
    /// The boxes of all earlier rounds.
    pub earlier_boxes: u64,
    pub witnesses: Vec<Witness>,
}

impl<'a> Worker<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Self {
            job,
            forecast: Forecast::new(job.checker, job.settings.instructions),
            prober: Prober::new(job.quarry),
            space: Workspace::default(),
            adviser: None,
            earlier_boxes: 0,
            witnesses: Vec::new(),
        }
    }

    /// Pushes the parts of a split so that the first is on top.
    pub fn step(&mut self, mut open: Open, stack: &mut Vec<Open>) -> Outcome {
        if open.region.ranges().iter().any(|range| !range.is_common_interval()) {
            return self.far_step(open, stack);
        }
        if self.job.settings.method == Method::Natural {
            return self.natural_step(open, stack);
        }
        let has_curved = matches!(open.plan, Plan::Curve);
        if has_curved {
            open = match self.curved_step(open, true, stack) {
                Ok(outcome) => return outcome,
                Err(open) => open,
            };
        }
        if let Plan::Unseen | Plan::Curve = open.plan {
            let program = open.program.as_deref().unwrap_or(&self.job.program);
            self.forecast.run(program, &open.region, &[]);
            open.plan = self.plan(program, 0, &open.region, open.depth);
        }
        if let Plan::Close(hint) = &open.plan {
            match self.job.obligation.close(open.region, hint, &mut self.space) {
                Ok(closure) => return Outcome::Closed(hint.clone(), closure),
                Err(region) => open.region = region,
            }
        }
        if !has_curved {
            open = match self.offer_to_models(open, stack) {
                Ok(outcome) => return outcome,
                Err(open) => open,
            };
        }
        match std::mem::replace(&mut open.plan, Plan::Unseen) {
            Plan::Close(hint) => self.after_decline(open.region, open.depth, hint, stack),
            Plan::Split(lead) if !lead.splits.is_empty() && open.depth < self.max_depth() => {
                // The checker knows of strict signs, which the forecast follows only in part.
                if open.depth == 0 || (open.depth > 24 && open.depth.is_multiple_of(4)) {
                    let hint = thorough(Hint::default());
                    match self.job.obligation.close(open.region, &hint, &mut self.space) {
                        Ok(closure) => return Outcome::Closed(hint, closure),
                        Err(region) => open.region = region,
                    }
                }
                self.split_with_look_ahead(open, &lead, stack)
            }
            _ => self.after_decline(open.region, open.depth, Hint::default(), stack),
        }
    }

    /// Enough to halve every side down to neighbouring floats, and for the cases on the way.
    fn max_depth(&self) -> u32 {
        let tape = self.job.checker.tape();
        (200 + 60 * tape.variables() + 2 * tape.switches.len()).min(crate::certificate::MAX_DEPTH) as u32
    }

    fn split_with_look_ahead(&mut self, open: Open, lead: &Lead, stack: &mut Vec<Open>) -> Outcome {
        let Open { mut region, depth, program: own, spent, .. } = open;
        let program = own.as_deref().unwrap_or(&self.job.program);
        let (best, split) = self.choose(program, &region, lead);
        let Ok(second) = self.job.obligation.split(&mut region, split) else {
            return self.after_decline(region, depth, Hint::default(), stack);
        };
        for (region, lane) in [(second, 2 * best + 1), (region, 2 * best)] {
            let plan = self.plan(program, lane, &region, depth + 1);
            let program = match plan {
                Plan::Split(_) => self.pruned(program, lane, &region).or_else(|| own.clone()),
                _ => None,
            };
            stack.push(Open { region, depth: depth + 1, program, plan, spent });
        }
        Outcome::Split(split)
    }

    /// The best split, and its position in the forecast that is left standing.
    fn choose(&mut self, program: &Program, region: &Region, lead: &Lead) -> (usize, Split) {
        let mut look = |splits: &[Split]| {
            self.forecast.run(program, region, splits);
            lead.best(splits, &self.forecast, region)
        };
        let first = look(&lead.splits);
        if !first.gains && !lead.reserves.is_empty() {
            let reserve = look(&lead.reserves);
            if reserve.gains {
                return (reserve.index, lead.reserves[reserve.index]);
            }
            look(&lead.splits);
        }
        (first.index, lead.splits[first.index])
    }

    /// A shorter program for a lane's region, if enough choices are decided there.
    fn pruned(&self, program: &Program, lane: usize, region: &Region) -> Option<Arc<Program>> {
        let taken = |op: Op| {
            let branches = self.forecast.kernel.taken(op);
            // A clamp has to stay, since a first pass may not yet know that it is idle.
            let is_constant = |node: Node| matches!(self.job.checker.tape().op(node), Op::Constant(_));
            let is_clamp = |other: Node| !matches!(op, Op::If(..)) && is_constant(other);
            let is_taken = |i: &usize| branches[*i].0 >> lane & 1 == 1 && !is_clamp(branches[1 - i].1);
            (0..2).find(is_taken).map(|i| branches[i].1)
        };
        let decided = program
            .choices
            .iter()
            .filter(|choice| matches!(choice.code, Code::Op(op) if taken(op).is_some()));
        (decided.count() >= PRUNE_AT)
            .then(|| Arc::new(program.pruned(self.job.checker.tape(), region.cases(), taken)))
    }

    fn plan(&mut self, program: &Program, lane: usize, region: &Region, depth: u32) -> Plan {
        if self.forecast.lanes[lane].is_closed {
            return Plan::Close(self.forecast.hint(program, lane));
        }
        for kind in if depth < 2 { 0..4 } else { depth % 4..depth % 4 + 1 } {
            let coordinate = |(variable, &weakest): (usize, &f64)| {
                let range = self.forecast.kernel.range(variable as Node, lane);
                match kind {
                    0 => simplest_in(range),
                    1 => along(range, 0.0),
                    2 => along(range, 0.8 * weakest),
                    _ => along(range, weakest),
                }
            };
            let point = self.forecast.lanes[lane].weakest.iter().enumerate().map(coordinate).collect();
            if self.witnesses.is_empty() {
                self.witnesses.extend(self.prober.probe(point, depth / 4));
            }
        }
        Plan::Split(
            Outlook { checker: self.job.checker, program, forecast: &self.forecast, lane, region, depth }
                .lead(),
        )
    }
}

fn thorough(hint: Hint) -> Hint {
    Hint { hypothesis_rounds: THOROUGH.0, full_rounds: THOROUGH.1, ..hint }
}

/// The point of a range that `at` is of [-1, 1].
pub fn along([low, high]: Range, at: f64) -> f64 {
    low * ((1.0 - at) / 2.0) + high * ((1.0 + at) / 2.0)
}
