//! One thread's work on one region: split it, or have the checker close it.

use std::sync::Arc;

use super::{
    Method, Settings,
    curves::Range,
    forecast::Forecast,
    kernel::{Code, Program, Rounds},
    probe::{Point, Prober, simplest_in},
    splits::{self, Lead, Outlook, relative_width, short_decimal},
    tune,
};
use crate::{
    checker::{Checker, Closure, Hint, Obligation, Region, Split, Witness, Workspace},
    graph::{Node, Op, Signs},
};

/// Rounds for a second try, when the checker declines a hint.
const THOROUGH: Rounds = (3, 5);

/// A region that is still to be closed.
pub struct Open {
    pub region: Region,
    pub depth: u32,
    /// `None` is the program of the whole claim.
    pub program: Option<Arc<Program>>,
    plan: Plan,
}

enum Plan {
    Unseen,
    Close(Hint),
    Split(Lead),
}

impl Open {
    pub fn new(region: Region, depth: u32) -> Self {
        Self { region, depth, program: None, plan: Plan::Unseen }
    }
}

#[expect(clippy::large_enum_variant, reason = "a box on the heap would cost an allocation per region")]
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
    pub witnesses: Vec<Witness>,
}

impl<'a> Worker<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Self {
            job,
            forecast: Forecast::new(job.checker, job.settings.instructions),
            prober: Prober::new(job.quarry),
            space: Workspace::default(),
            witnesses: Vec::new(),
        }
    }

    /// Pushes the parts of a split so that the first is on top.
    pub fn step(&mut self, mut open: Open, stack: &mut Vec<Open>) -> Outcome {
        if self.job.settings.method == Method::Natural {
            return self.natural_step(open, stack);
        }
        if let Plan::Unseen = open.plan {
            let program = open.program.as_deref().unwrap_or(&self.job.program);
            self.forecast.run(program, &open.region, &[], self.rounds(program));
            open.plan = self.plan(program, 0, &open.region, open.depth);
        }
        match std::mem::replace(&mut open.plan, Plan::Unseen) {
            Plan::Close(hint) => match self.job.obligation.close(open.region, &hint, &mut self.space) {
                Ok(closure) => Outcome::Closed(hint, closure),
                Err(region) => self.after_decline(region, open.depth, hint, stack),
            },
            Plan::Split(lead) if !lead.splits.is_empty() && open.depth < self.max_depth() => {
                // The checker knows of strict signs, which the forecast follows only in part.
                if open.depth == 0 || (open.depth > 24 && open.depth % 4 == 0) {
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

    fn rounds(&self, program: &Program) -> Rounds {
        (tune("H", 1.0) as u8, if program.guards.is_empty() { tune("A", 1.0) as u8 } else { 1 })
    }

    /// Enough to halve every side down to neighbouring floats, and for the cases on the way.
    fn max_depth(&self) -> u32 {
        let tape = self.job.checker.tape();
        (200 + 60 * tape.variables() + 2 * tape.switches.len()).min(crate::certificate::MAX_DEPTH) as u32
    }

    fn split_with_look_ahead(&mut self, open: Open, lead: &Lead, stack: &mut Vec<Open>) -> Outcome {
        let Open { mut region, depth, program: own, .. } = open;
        let program = own.as_deref().unwrap_or(&self.job.program);
        self.forecast.run(program, &region, &lead.splits, self.rounds(program));
        let best = lead.best(&self.forecast, &region);
        let Ok(second) = self.job.obligation.split(&mut region, lead.splits[best]) else {
            return self.after_decline(region, depth, Hint::default(), stack);
        };
        for (region, lane) in [(second, 2 * best + 1), (region, 2 * best)] {
            let plan = self.plan(program, lane, &region, depth + 1);
            let program = match plan {
                Plan::Split(_) => self.pruned(program, lane, &region).or_else(|| own.clone()),
                _ => None,
            };
            stack.push(Open { region, depth: depth + 1, program, plan });
        }
        Outcome::Split(lead.splits[best])
    }

    /// A shorter program for a lane's region, if enough choices are decided there to pay for making it.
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
        (decided.count() >= tune("PRUNE", 3.0) as usize)
            .then(|| Arc::new(program.pruned(self.job.checker.tape(), region.cases(), taken)))
    }

    fn plan(&mut self, program: &Program, lane: usize, region: &Region, depth: u32) -> Plan {
        if self.forecast.lanes[lane].is_closed {
            return Plan::Close(self.forecast.hint(lane));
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

    /// The forecast was wrong here, so the checker's own facts choose the split.
    fn after_decline(&mut self, region: Region, depth: u32, hint: Hint, stack: &mut Vec<Open>) -> Outcome {
        if std::env::var_os("DECL").is_some() {
            eprintln!("declined {depth} {hint:?}");
        }
        let hint = thorough(hint);
        let region = match self.job.obligation.close(region, &hint, &mut self.space) {
            Ok(closure) => return Outcome::Closed(hint, closure),
            Err(region) => region,
        };
        let facts = self.space.facts();
        let ranges: Vec<Range> = (0..region.ranges().len() as Node)
            .map(|v| [facts[v].range.inf(), facts[v].range.sup()])
            .collect();
        let split = self.case_for_definedness(&region).or_else(|| self.widest_cut(&ranges, short_decimal));
        let kinds = if depth == 0 || split.is_none() { 0..4 } else { depth % 4..depth % 4 + 1 };
        for kind in kinds {
            let place = [None, Some(0.0), Some(-1.0), Some(1.0)][kind as usize];
            let point =
                ranges.iter().map(|&range| place.map_or_else(|| simplest_in(range), |at| along(range, at)));
            if self.witnesses.is_empty() {
                let witness = self.prober.probe(point.clone().collect(), depth / 4);
                self.witnesses.extend(witness.or_else(|| self.prober.insist(point.collect(), depth / 4)));
            }
        }
        self.split_blindly(region, depth, split, stack)
    }

    /// If something may be undefined, a case on the first comparison or edge of a domain that is open.
    fn case_for_definedness(&self, region: &Region) -> Option<Split> {
        let (tape, facts) = (self.job.checker.tape(), self.space.facts());
        if tape.hypotheses.iter().chain([&tape.goal]).all(|&node| facts[node].is_defined()) {
            return None;
        }
        let tests = tape
            .ops
            .iter()
            .filter_map(|op| if let Op::Test(switch, signs) = *op { Some((switch, signs)) } else { None });
        tests
            .filter(|&(switch, signs)| {
                let known = facts[switch].signs;
                let is_open = known.meets(signs) && known.meets(Signs::DEFINED - signs);
                is_open && region.cases().iter().all(|case| case.0 != switch)
            })
            .take(usize::from(region.cases().len() < 12))
            .find_map(|(switch, signs)| splits::case(tape, switch, signs))
    }

    fn widest_cut(&self, ranges: &[Range], cut: impl Fn(Range, f64) -> Option<f64>) -> Option<Split> {
        let wholes = self.job.checker.bounding_box().iter().map(|whole| [whole.inf(), whole.sup()]);
        let sides = ranges.iter().zip(wholes).enumerate().rev().filter_map(|(variable, (&range, whole))| {
            Some((
                relative_width(range, whole),
                Split::Cut { variable: variable as u32, at: cut(range, 0.5)? },
            ))
        });
        sides.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, split)| split)
    }

    fn split_blindly(
        &self,
        mut region: Region,
        depth: u32,
        split: Option<Split>,
        stack: &mut Vec<Open>,
    ) -> Outcome {
        let split = split.filter(|_| depth < self.max_depth());
        let Some((split, second)) =
            split.and_then(|split| Some((split, self.job.obligation.split(&mut region, split).ok()?)))
        else {
            return Outcome::Stuck(region);
        };
        stack.extend([Open::new(second, depth + 1), Open::new(region, depth + 1)]);
        Outcome::Split(split)
    }

    /// The paper's method: one plain evaluation, and else bisection of the widest side.
    fn natural_step(&mut self, open: Open, stack: &mut Vec<Open>) -> Outcome {
        let region = match self.job.obligation.close(open.region, &Hint::default(), &mut self.space) {
            Ok(closure) => return Outcome::Closed(Hint::default(), closure),
            Err(region) => region,
        };
        let sides = region.ranges().iter().enumerate().rev();
        let sides = sides.filter(|(_, range)| range.inf() < range.mid() && range.mid() < range.sup());
        let widest = sides.max_by(|a, b| (a.1.sup() - a.1.inf()).total_cmp(&(b.1.sup() - b.1.inf())));
        let split = widest.map(|(variable, range)| Split::Cut { variable: variable as u32, at: range.mid() });
        if (open.depth % 8 == 0 || split.is_none()) && self.witnesses.is_empty() {
            let pick = |range: &inari::Interval| match open.depth % 16 {
                8 => range.mid(),
                _ => simplest_in([range.inf(), range.sup()]),
            };
            let point: Point = region.ranges().iter().map(pick).collect();
            self.witnesses.extend(self.prober.probe(point, open.depth / 16));
        }
        self.split_blindly(region, open.depth, split, stack)
    }
}

fn thorough(hint: Hint) -> Hint {
    Hint { hypothesis_rounds: THOROUGH.0, full_rounds: THOROUGH.1, ..hint }
}

/// The point of a range that `at` is of [-1, 1].
fn along([low, high]: Range, at: f64) -> f64 {
    low * ((1.0 - at) / 2.0) + high * ((1.0 + at) / 2.0)
}
