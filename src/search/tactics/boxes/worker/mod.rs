//! One thread's work on one region: split it, or have the checker close it.

mod curved;
mod fallback;
mod far;
mod natural;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::{
    curved::{Adviser, Spent},
    forecast::Forecast,
    idle::Idle,
    kernel::{Code, Program, Rounds},
    probe::Prober,
    splits::{OpenLane, Shortlist},
};
use crate::{
    search::{Method, Settings, evaluate::functions::Range, numeric::fractions::simplest_in},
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
    next: Next,
    spent: Spent,
}

/// What the forecast says to do with a region.
enum Next {
    Unseen,
    Close(Hint),
    Split(Shortlist),
    /// Try a curved leaf before any forecast.
    Curve,
}

impl Open {
    pub fn new(region: Region, depth: u32) -> Self {
        Self { region, depth, program: None, next: Next::Unseen, spent: 0 }
    }
}

/// What became of a region.
pub enum Fate {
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
    pub to_refute: &'a Checker,
    pub obligation: Obligation<'a>,
    pub program: Program,
    pub idle: Idle,
    pub settings: &'a Settings,
}

/// It keeps no memory of earlier regions, so a result does not depend on which worker found it.
pub struct Worker<'a> {
    job: Arc<Job<'a>>,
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
    pub fn new(job: Arc<Job<'a>>) -> Self {
        Self {
            forecast: Forecast::new(job.checker, job.settings.instructions),
            prober: Prober::new(job.to_refute),
            space: Workspace::default(),
            adviser: None,
            earlier_boxes: 0,
            witnesses: Vec::new(),
            job,
        }
    }

    /// Pushes the parts of a split so that the first is on top.
    pub fn step(&mut self, mut open: Open, stack: &mut Vec<Open>) -> Fate {
        if self.job.idle.is_far(&open.region) {
            return self.far_step(open, stack);
        }
        if self.job.settings.method == Method::Natural {
            return self.natural_step(open, stack);
        }
        let has_curved = matches!(open.next, Next::Curve);
        if has_curved {
            open = match self.curved_step(open, true, stack) {
                Ok(fate) => return fate,
                Err(open) => open,
            };
        }
        if let Next::Unseen | Next::Curve = open.next {
            let job = self.job.clone();
            let program = open.program.as_deref().unwrap_or(&job.program);
            self.forecast.run(program, &open.region, &[]);
            open.next = self.foresee(program, 0, &open.region, open.depth);
        }
        if let Next::Close(hint) = &open.next {
            match self.job.obligation.close(open.region, hint, &mut self.space) {
                Ok(closure) => return Fate::Closed(hint.clone(), closure),
                Err(region) => open.region = region,
            }
        }
        if !has_curved {
            open = match self.offer_to_models(open, stack) {
                Ok(fate) => return fate,
                Err(open) => open,
            };
        }
        match std::mem::replace(&mut open.next, Next::Unseen) {
            Next::Close(hint) => self.after_decline(open.region, open.depth, hint, stack),
            Next::Split(shortlist) if !shortlist.splits.is_empty() && open.depth < self.max_depth() => {
                // The checker knows of strict signs, which the forecast follows only in part.
                if open.depth == 0 || (open.depth > 24 && open.depth.is_multiple_of(4)) {
                    let hint = thorough(Hint::default());
                    match self.job.obligation.close(open.region, &hint, &mut self.space) {
                        Ok(closure) => return Fate::Closed(hint, closure),
                        Err(region) => open.region = region,
                    }
                }
                self.split_with_look_ahead(open, &shortlist, stack)
            }
            _ => self.after_decline(open.region, open.depth, Hint::default(), stack),
        }
    }

    /// Enough to halve every side down to neighbouring floats, and for the cases on the way.
    fn max_depth(&self) -> u32 {
        let tape = self.job.checker.tape();
        (200 + 60 * tape.variables() + 2 * tape.switches.len()).min(crate::certificate::MAX_DEPTH) as u32
    }

    fn split_with_look_ahead(&mut self, open: Open, shortlist: &Shortlist, stack: &mut Vec<Open>) -> Fate {
        let Open { mut region, depth, program: own, spent, .. } = open;
        let job = self.job.clone();
        let program = own.as_deref().unwrap_or(&job.program);
        let (best, split) = self.choose(program, &region, shortlist);
        let Ok(second) = self.job.obligation.split(&mut region, split) else {
            return self.after_decline(region, depth, Hint::default(), stack);
        };
        for (region, lane) in [(second, 2 * best + 1), (region, 2 * best)] {
            let next = self.foresee(program, lane, &region, depth + 1);
            let program = match next {
                Next::Split(_) => self.pruned(program, lane, &region).or_else(|| own.clone()),
                _ => None,
            };
            stack.push(Open { region, depth: depth + 1, program, next, spent });
        }
        Fate::Split(split)
    }

    /// The best split, and its position in the forecast that is left standing.
    fn choose(&mut self, program: &Program, region: &Region, shortlist: &Shortlist) -> (usize, Split) {
        let mut look = |splits: &[Split]| {
            self.forecast.run(program, region, splits);
            shortlist.best(splits, &self.forecast, region)
        };
        let first = look(&shortlist.splits);
        if !first.gains && !shortlist.reserves.is_empty() {
            let reserve = look(&shortlist.reserves);
            if reserve.gains {
                return (reserve.index, shortlist.reserves[reserve.index]);
            }
            look(&shortlist.splits);
        }
        (first.index, shortlist.splits[first.index])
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

    fn foresee(&mut self, program: &Program, lane: usize, region: &Region, depth: u32) -> Next {
        if self.forecast.lanes[lane].is_closed {
            return Next::Close(self.forecast.hint(program, lane));
        }
        for pick in Pick::at_depth(depth, depth < 2) {
            let coordinate = |(variable, &weakest): (usize, &f64)| {
                let range = self.forecast.kernel.range(variable as Node, lane);
                match pick {
                    Pick::Simplest => simplest_in(range),
                    Pick::Centre => along(range, 0.0),
                    Pick::Near => along(range, 0.8 * weakest),
                    Pick::Far => along(range, weakest),
                }
            };
            let point = self.forecast.lanes[lane].weakest.iter().enumerate().map(coordinate).collect();
            if self.witnesses.is_empty() {
                self.witnesses.extend(self.prober.probe(point, depth / 4));
            }
        }
        Next::Split(
            OpenLane { checker: self.job.checker, program, forecast: &self.forecast, lane, region, depth }
                .shortlist(),
        )
    }
}

/// Which point of a region to try as a counterexample.
#[derive(Clone, Copy)]
enum Pick {
    Simplest,
    Centre,
    /// Towards the corner where the claim looks weakest, or the lowest corner if there is no forecast.
    Near,
    /// That weakest corner itself, or the highest.
    Far,
}

impl Pick {
    /// A region gets one point, and its depth decides which.
    fn at_depth(depth: u32, wants_all: bool) -> &'static [Self] {
        const ALL: [Pick; 4] = [Pick::Simplest, Pick::Centre, Pick::Near, Pick::Far];
        let own = depth as usize % ALL.len();
        if wants_all { &ALL } else { &ALL[own..=own] }
    }
}

fn thorough(hint: Hint) -> Hint {
    Hint { hypothesis_rounds: THOROUGH.0, full_rounds: THOROUGH.1, ..hint }
}

/// The point of a range that `at` is of [-1, 1].
pub fn along([low, high]: Range, at: f64) -> f64 {
    low * ((1.0 - at) / 2.0) + high * ((1.0 + at) / 2.0)
}
