//! The search for one claim, in rounds of parallel tasks.
//!
//! What a round does depends only on the rounds before it. So proofs, witnesses and the effect of
//! `max_boxes` are the same on any number of threads.

use std::{
    collections::BTreeMap,
    sync::{Mutex, PoisonError},
    time::{Duration, Instant},
};

use rayon::prelude::*;

use super::{
    kernel::Program,
    worker::{Job, Open, Outcome, Worker},
};
use crate::{
    certificate::{TO_DO, steps},
    search::{
        Attempt, Control, Finding, Plan, Settings, Stop, Tile,
        parts::{Fragments, Opened, Start, Top},
        record::{corners, share},
    },
    trusted::checker::{Checker, Failure, Obligation, Region, Witness},
};

const MAX_TASKS: usize = 256;
const MAX_BOXES_PER_TASK: u64 = 48;
const DIVE: u64 = 600;
/// Beyond this many open regions only the deepest are taken up, which keeps memory bounded.
const CROWDED: usize = 8192;
const MAX_OPEN_BYTES: usize = 128 << 20;
/// Boxes to spend on finding a counterexample, once a proof is out of reach.
const HUNT_AFTER_STUCK: u64 = 4_000;
const HUNT_AFTER_UNDEFINED: u64 = 1_000;
const MAX_TILES: usize = 20_000;
/// The proof so far goes to its page after half a second, and then after ever longer pauses up to this.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// What one task made of its region.
#[derive(Default)]
struct Harvest {
    steps: String,
    /// In the order in which the proof needs them.
    left: Vec<Open>,
    stuck: Vec<Region>,
    witnesses: Vec<Witness>,
    tiles: Vec<Tile>,
    boxes: u64,
    leaves: u64,
    closed_share: f64,
    time: Duration,
}

/// How the boxes stand between two rounds.
pub struct Stall<'a, 'job> {
    pub boxes: u64,
    /// Why the boxes go no further, if so.
    pub stop: Option<Stop>,
    rounds: &'a Rounds<'job>,
}

impl Stall<'_, '_> {
    /// A few open boxes, the deepest first.
    pub fn deepest(&self) -> Vec<Vec<[f64; 2]>> {
        let open =
            self.rounds.stuck.iter().chain(self.rounds.frontier.values().rev().map(|open| &open.region));
        open.take(4)
            .map(|region| region.ranges().iter().map(|range| [range.inf(), range.sup()]).collect())
            .collect()
    }

    /// Whether a box is open at a depth that proofs seldom need.
    pub fn is_deep(&self) -> bool {
        let usual = 12 + 14 * self.rounds.job.checker.tape().variables();
        self.rounds.frontier.last_key_value().is_some_and(|(&(depth, _), _)| depth as usize > usual)
    }
}

/// `is_over` hears how the boxes stand after each round that leaves the claim undecided, and may end the search.
pub fn search(
    checker: &Checker,
    quarry: &Checker,
    settings: &Settings,
    control: &Control,
    is_over: &mut dyn FnMut(&Stall) -> bool,
) -> Attempt {
    let (obligation, whole) = Obligation::new(checker);
    let start = &settings.start.clone().unwrap_or_default();
    let Some(opened) = start.open(&obligation, whole, control.cancel) else {
        // Whoever gave this start replays it, and so finds its fault.
        let finding = Finding::Unknown(control.interruption(None).unwrap_or(Stop::Elsewhere));
        return Attempt { finding, spool: Some(start.proof.clone()), ..Attempt::new(checker) };
    };
    let job = Job { checker, quarry, obligation, program: Program::new(checker), settings };
    let mut rounds = Rounds::new(&job, control, start, opened);
    let (mut saved, mut pause) = (Instant::now(), Duration::from_millis(500));
    let stop = loop {
        if let Some(page) = start.page.as_ref().filter(|_| saved.elapsed() >= pause) {
            rounds.fragments.joined().into_iter().for_each(|proof| page.write(proof));
            (saved, pause) = (Instant::now(), LONGEST_PAUSE.min(2 * pause));
        }
        let stop = rounds.reason_to_stop();
        let is_open = rounds.witness.is_none() && rounds.frontier.len() + rounds.stuck.len() > 0;
        if is_open && is_over(&Stall { boxes: rounds.attempt.boxes, stop, rounds: &rounds }) {
            break Stop::Precision;
        }
        if let Some(stop) = stop {
            break stop;
        }
        rounds.run_round();
    };
    let (mut attempt, witness, fragments) = rounds.into_parts(stop);
    if let Some(proof) = job.obligation.finish() {
        (attempt.coverage, attempt.leaves, attempt.finding) = (1.0, proof.leaves(), Finding::Proved(proof));
    } else if let Some(witness) = witness {
        attempt.finding = Finding::Fails(witness);
    } else if attempt.open_boxes == 0 {
        attempt.finding = Finding::Unknown(Stop::Elsewhere);
    }
    match (&attempt.finding, &settings.start) {
        (Finding::Proved(_), None) => attempt.steps = fragments.joined().and_then(|proof| proof.text().ok()),
        (Finding::Proved(_), _) => attempt.spool = fragments.joined(),
        (Finding::Unknown(_), Some(start)) if start.keeps_unfinished(&attempt) => {
            attempt.spool = fragments.joined()
        }
        _ => {}
    }
    attempt
}

struct Rounds<'a> {
    job: &'a Job<'a>,
    control: &'a Control<'a>,
    deadline: Option<Instant>,
    /// As in [`Start`].
    top: Option<Top>,
    /// The steps of the proof that the search started from.
    inherited: u64,
    idle_workers: Mutex<Vec<Worker<'a>>>,
    /// By depth and then by the fragment of the proof that each is to fill.
    frontier: BTreeMap<(u32, u64), Box<Open>>,
    fragments: Fragments,
    stuck: Vec<Region>,
    witness: Option<Witness>,
    /// The count of boxes at which the hunt for a counterexample ends.
    hunt_until: u64,
    closed_share: f64,
    open_share: f64,
    attempt: Attempt,
}

impl<'a> Rounds<'a> {
    fn new(job: &'a Job<'a>, control: &'a Control<'a>, start: &Start, opened: Opened) -> Self {
        let holes = opened.to_do.len();
        let queued = |(open, hole): (Open, u64)| ((open.depth, hole), Box::new(open));
        Self {
            job,
            control,
            deadline: Instant::now().checked_add(job.settings.timeout),
            top: start.top.clone(),
            inherited: opened.steps,
            idle_workers: Mutex::default(),
            frontier: opened.to_do.into_iter().zip(0..).map(queued).collect(),
            fragments: Fragments::new(start.proof.clone(), holes, job.settings.keep_proof),
            stuck: Vec::new(),
            witness: None,
            hunt_until: u64::MAX,
            closed_share: 0.0,
            open_share: opened.open_share,
            attempt: Attempt { leaves: opened.leaves, ..Attempt::new(job.checker) },
        }
    }

    fn interruption(&self) -> Option<Stop> {
        self.control.interruption(self.deadline)
    }

    fn reason_to_stop(&mut self) -> Option<Stop> {
        let is_refuted = self.witness.as_ref().is_some_and(|witness| witness.failure() == Failure::False);
        let bytes = self.frontier.len() * (size_of::<Open>() + 16 * self.job.checker.tape().variables());
        let (depth, width) = (self.least_depth(), self.frontier.len());
        let is_wide = self.top.as_mut().is_some_and(|top| top.is_reached(depth, width, self.attempt.boxes));
        if let Some(stop) = self.top.as_ref().and_then(|_| self.interruption()) {
            // A round that was cut short would leave a top that no other part has.
            Some(stop)
        } else if is_refuted || is_wide || self.frontier.is_empty() || self.attempt.boxes >= self.hunt_until {
            Some(Stop::Precision)
        } else if self.attempt.boxes >= self.job.settings.max_boxes {
            Some(Stop::Boxes)
        } else if bytes > MAX_OPEN_BYTES {
            Some(Stop::Memory)
        } else {
            self.interruption()
        }
    }

    fn least_depth(&self) -> u32 {
        self.frontier.first_key_value().map_or(0, |(&(depth, _), _)| depth)
    }

    fn run_round(&mut self) {
        let allowed = self.job.settings.max_boxes - self.attempt.boxes;
        let level = || self.frontier.range(..(self.least_depth() + 1, 0)).take(MAX_TASKS).count();
        let waiting = if self.top.is_some() { level() } else { self.frontier.len() };
        let count = waiting.min(MAX_TASKS).min(allowed.try_into().unwrap_or(usize::MAX));
        // Early tasks are short, so that there soon are enough of them for all threads.
        let budget = (self.attempt.boxes / (2 * count as u64))
            .clamp(2, MAX_BOXES_PER_TASK)
            .min(allowed / count as u64);
        // Shallow regions find a counterexample anywhere, and deep ones find one that is hard to hit.
        let (shallow, budget) = match self.frontier.len() {
            _ if self.top.is_some() => (count, 1),
            _ if self.hunt_until < u64::MAX => (count, budget.min(2)),
            size => (if size > CROWDED { 0 } else { count / 2 }, budget),
        };
        let take = |i| if i < shallow { self.frontier.pop_first() } else { self.frontier.pop_last() };
        let tasks: Vec<_> = (0..count).filter_map(take).collect();
        self.open_share -= tasks.iter().map(|(_, open)| share(self.job.checker, &open.region)).sum::<f64>();

        // A proof seldom goes this deep. A dive tells soon whether the boxes ever close.
        let may_dive =
            allowed > count as u64 * budget + DIVE && self.hunt_until == u64::MAX && self.top.is_none();
        let diver = tasks.iter().map(|task| task.0).max().filter(|&(depth, _)| may_dive && depth > 40);
        let run = |(key, open): ((u32, u64), Box<Open>)| {
            (key.1, self.run_task(*open, if Some(key) == diver { DIVE } else { budget }))
        };
        let harvests: Vec<_> = tasks.into_par_iter().with_max_len(1).map(run).collect();

        let times = harvests.iter().map(|(_, harvest)| harvest.time);
        self.attempt.work += times.clone().sum::<Duration>();
        self.attempt.span += times.max().unwrap_or_default();
        harvests.into_iter().for_each(|(fragment, harvest)| self.gather(fragment, harvest));
        (self.control.progress)(self.coverage());
    }

    fn run_task(&self, open: Open, budget: u64) -> Harvest {
        let start = Instant::now();
        let idle_workers = || self.idle_workers.lock().unwrap_or_else(PoisonError::into_inner);
        let idle = idle_workers().pop();
        let mut worker = idle.unwrap_or_else(|| Worker::new(self.job));
        // The other parts have spent about as much.
        let part = self.job.settings.plan.as_ref().and_then(Plan::share).filter(|_| self.top.is_none());
        worker.earlier_boxes =
            (self.inherited + self.attempt.boxes) * part.map_or(1, |part| part.count as u64);
        let keeps_tiles = self.job.settings.keep_tiles && self.attempt.tiles.len() < MAX_TILES;

        let (mut harvest, mut stack) = (Harvest::default(), vec![open]);
        while harvest.boxes < budget && worker.witnesses.is_empty() && self.interruption().is_none() {
            let Some(open) = stack.pop() else { break };
            // Regions that a case has split share their volume, in parts that are not known.
            let volume =
                if open.region.cases().is_empty() { share(self.job.checker, &open.region) } else { 0.0 };
            let corners = corners(&open.region);
            let text = self.job.settings.keep_proof.then_some(&mut harvest.steps);
            harvest.boxes += 1;
            match worker.step(open, &mut stack) {
                Outcome::Split(split) => text.into_iter().for_each(|text| steps::write_split(text, split)),
                Outcome::Stuck(region) => {
                    text.into_iter().for_each(|text| text.extend([TO_DO, " "]));
                    harvest.stuck.push(region);
                }
                Outcome::Closed(hint, closure) => {
                    text.into_iter().for_each(|text| steps::write_leaf(text, &hint));
                    harvest.leaves += 1;
                    harvest.closed_share += volume;
                    harvest.tiles.extend(keeps_tiles.then_some(Tile { corners, closure: Some(closure) }));
                }
            }
        }
        stack.reverse();
        (harvest.left, harvest.witnesses) = (stack, std::mem::take(&mut worker.witnesses));
        idle_workers().push(worker);
        Harvest { time: start.elapsed(), ..harvest }
    }

    fn gather(&mut self, fragment: u64, harvest: Harvest) {
        let attempt = &mut self.attempt;
        attempt.boxes += harvest.boxes;
        attempt.leaves += harvest.leaves;
        attempt.tiles.extend(harvest.tiles.into_iter().take(MAX_TILES - attempt.tiles.len()));
        self.closed_share += harvest.closed_share;

        let children = self.fragments.fill(fragment, &harvest.steps, harvest.left.len());
        for (mut open, child) in harvest.left.into_iter().zip(children) {
            self.open_share += share(self.job.checker, &open.region);
            if self.frontier.len() > CROWDED / 4 {
                open.program = None;
            }
            self.frontier.insert((open.depth, child), Box::new(open));
        }
        for region in harvest.stuck {
            self.hunt_until = self.hunt_until.min(attempt.boxes + HUNT_AFTER_STUCK);
            self.open_share += share(self.job.checker, &region);
            self.stuck.push(region);
        }
        for witness in harvest.witnesses {
            self.hunt_until = self.hunt_until.min(attempt.boxes + HUNT_AFTER_UNDEFINED);
            let is_false = |witness: &Witness| witness.failure() == Failure::False;
            if self.witness.as_ref().is_none_or(|earlier| !is_false(earlier) && is_false(&witness)) {
                self.witness = Some(witness);
            }
        }
    }

    /// Both are lower bounds. Only a proof has coverage 1.
    fn coverage(&self) -> f64 {
        self.closed_share.max(1.0 - self.open_share - 1e-12).clamp(0.0, 1.0 - 1e-12)
    }

    fn into_parts(mut self, stop: Stop) -> (Attempt, Option<Witness>, Fragments) {
        self.attempt.coverage = self.coverage();
        self.attempt.finding = Finding::Unknown(stop);
        let open = self.stuck.iter().chain(self.frontier.values().map(|open| &open.region));
        self.attempt.describe_open(open, self.job.settings.keep_tiles.then_some(MAX_TILES));
        (self.attempt, self.witness, self.fragments)
    }
}
