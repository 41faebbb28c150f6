//! The boxes of one claim, in rounds of parallel batches.
//!
//! What a round does depends only on the rounds before it. So proofs, witnesses and the effect of
//! `max_boxes` are the same on any number of threads.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use rayon::prelude::*;

use super::{
    coverage::{corners, share},
    fragments::Fragments,
    idle::Idle,
    kernel::Program,
    start::Start,
    worker::{Fate, Job, Open, Worker},
};
use crate::{
    certificate::{TO_DO, steps},
    search::{
        attempt::{Attempt, Finding, Tile},
        budget::Stop,
        plan::{Plan, SavedProof},
        settings::Context,
    },
    trusted::checker::{Checker, Failure, Obligation, Region, Witness},
};

/// Batches in a round: enough to keep many threads busy though their costs differ.
const MAX_BATCHES: usize = 256;
/// More would save little of the cost of a round, and leave threads idle at its end.
const MAX_BOXES_PER_BATCH: u64 = 48;
/// A proof seldom goes this deep. A dive of so many boxes from there tells soon whether they ever close.
const DIVE_DEPTH: u32 = 40;
const DIVE: u64 = 600;
/// Beyond this many open regions only the deepest are taken up, which keeps memory bounded.
const CROWDED: usize = 8192;
const MAX_OPEN_BYTES: usize = 128 << 20;
/// Boxes to spend on finding a false point, once a proof by boxes is out of reach.
const BOXES_AFTER_STUCK: u64 = 4_000;
/// The same for a claim that a tactic has made, whose counterexample is of little use.
const FEW_BOXES_AFTER_STUCK: u64 = 100;
const BOXES_AFTER_UNDEFINED: u64 = 1_000;
/// A picture cannot show more.
const MAX_TILES: usize = 20_000;
/// The proof so far is saved after the first pause, and then after ever longer ones.
const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// How the boxes stand between two rounds.
#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Running,
    /// They have closed all that they were given, or have settled on a witness.
    Finished,
    Stopped(Stop),
}

pub struct BoxSearch<'a> {
    job: Arc<Job<'a>>,
    context: Context<'a>,
    /// How many parts fill the holes of this proof. The others have spent about as many boxes as this one.
    parts: u64,
    /// The steps of the proof that the search started from.
    inherited: u64,
    idle_workers: Mutex<Vec<Worker<'a>>>,
    frontier: BTreeMap<Key, Box<Open>>,
    fragments: Fragments,
    /// Whether anyone has a use for the text of a proof that is left unfinished.
    keeps_unfinished: bool,
    saving: Option<Saving>,
    /// Regions that are too small or too deep to split.
    stuck: Vec<Region>,
    witness: Option<Witness>,
    /// The count of boxes at which to give up, once a proof is out of reach.
    give_up_at: Option<u64>,
    boxes_after_stuck: u64,
    closed_share: f64,
    open_share: f64,
    attempt: Attempt,
}

/// An open region's place in the frontier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    depth: u32,
    /// The fragment of the proof that the region is to fill.
    fragment: u64,
}

struct Saving {
    to: SavedProof,
    last: Instant,
    pause: Duration,
}

/// What one thread made of one open region, in one round.
#[derive(Default)]
struct Batch {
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

impl<'a> BoxSearch<'a> {
    /// An error is the attempt of a search that cannot start.
    pub fn new(
        claim: &'a Checker,
        to_refute: &'a Checker,
        start: &Start,
        context: Context<'a>,
    ) -> Result<Self, Box<Attempt>> {
        let settings = context.settings;
        let (obligation, whole) = Obligation::new(claim);
        let Some(opened) = start.open(&obligation, whole, context.deadline.cancel) else {
            // Whoever gave this start replays it, and so finds its fault.
            let stop = context.deadline.without_end().reached().unwrap_or(Stop::Elsewhere);
            return Err(Box::new(Attempt {
                spool: Some(start.proof.clone()),
                ..Attempt::stopped(claim, stop)
            }));
        };
        let holes = opened.to_do.len();
        let queued = |(open, fragment): (Open, u64)| (Key { depth: open.depth, fragment }, Box::new(open));
        Ok(Self {
            job: Arc::new(Job {
                checker: claim,
                to_refute,
                obligation,
                program: Program::new(claim),
                idle: Idle::new(claim),
                settings,
            }),
            context,
            parts: settings.plan.as_ref().and_then(Plan::share).map_or(1, |part| part.count as u64),
            inherited: opened.steps,
            idle_workers: Mutex::default(),
            frontier: opened.to_do.into_iter().zip(0..).map(queued).collect(),
            fragments: Fragments::new(start.proof.clone(), holes, settings.keep_proof),
            keeps_unfinished: start.saved.is_some(),
            saving: start.saved.clone().map(|to| Saving { to, last: Instant::now(), pause: FIRST_PAUSE }),
            stuck: Vec::new(),
            witness: None,
            give_up_at: None,
            boxes_after_stuck: BOXES_AFTER_STUCK,
            closed_share: 0.0,
            open_share: opened.open_share,
            attempt: Attempt { leaves: opened.leaves, ..Attempt::stopped(claim, Stop::Elsewhere) },
        })
    }

    /// For a claim that a tactic has made: gives up soon once a proof is out of reach.
    pub fn for_proof_only(self) -> Self {
        Self { boxes_after_stuck: FEW_BOXES_AFTER_STUCK, ..self }
    }

    pub fn state(&self) -> State {
        let is_false = self.witness.as_ref().is_some_and(|witness| witness.failure() == Failure::False);
        let is_over = self.frontier.is_empty() || self.give_up_at.is_some_and(|last| self.count() >= last);
        let bytes = self.frontier.len() * (size_of::<Open>() + 16 * self.job.checker.tape().variables());
        if is_false || (is_over && (self.has_witness() || self.stuck.is_empty())) {
            State::Finished
        } else if is_over {
            State::Stopped(Stop::Precision)
        } else if self.count() >= self.context.boxes_left {
            State::Stopped(Stop::Boxes)
        } else if bytes > MAX_OPEN_BYTES {
            State::Stopped(Stop::Memory)
        } else {
            self.context.deadline.reached().map_or(State::Running, State::Stopped)
        }
    }

    /// The boxes so far, leaves and inner ones.
    pub fn count(&self) -> u64 {
        self.attempt.boxes
    }

    /// After a point where the claim is undefined, the boxes go on for a while to find one where it is false.
    pub fn has_witness(&self) -> bool {
        self.witness.is_some()
    }

    /// At most so many open boxes, the deepest first: a few of the very deepest, and then some from every depth.
    pub fn open_boxes(&self, most: usize) -> Vec<Vec<[f64; 2]>> {
        const DEEPEST: usize = 4;
        let open = self.stuck.iter().chain(self.frontier.values().rev().map(|open| &open.region));
        let stride = (self.stuck.len() + self.frontier.len()).div_ceil(most).max(1);
        let chosen = open.clone().take(DEEPEST).chain(open.skip(DEEPEST).step_by(stride));
        chosen
            .map(|region| region.ranges().iter().map(|range| [range.inf(), range.sup()]).collect())
            .collect()
    }

    /// Whether a box is open at a depth that proofs seldom need.
    pub fn is_deep(&self) -> bool {
        let usual = 12 + 14 * self.job.checker.tape().variables();
        self.frontier.last_key_value().is_some_and(|(key, _)| key.depth as usize > usual)
    }

    /// Whether a box is open at a depth where it is worth asking whether the boxes ever close.
    pub fn has_dived(&self) -> bool {
        self.frontier.last_key_value().is_some_and(|(key, _)| key.depth > DIVE_DEPTH)
    }

    pub(super) fn least_depth(&self) -> u32 {
        self.frontier.first_key_value().map_or(0, |(key, _)| key.depth)
    }

    /// The number of regions that wait for a worker.
    pub(super) fn width(&self) -> usize {
        self.frontier.len()
    }

    /// One round, while the state is `Running`. Returns the number of its boxes.
    pub fn run_round(&mut self) -> u64 {
        let before = self.count();
        let allowed = self.context.boxes_left - before;
        let count = (self.frontier.len().min(MAX_BATCHES) as u64).min(allowed);
        // Early batches are short, so that there soon are enough of them for all threads.
        let mut boxes = (before / (2 * count)).clamp(2, MAX_BOXES_PER_BATCH).min(allowed / count);
        // Shallow regions find a counterexample anywhere, and deep ones find one that is hard to hit.
        let mut shallow = if self.frontier.len() > CROWDED { 0 } else { count / 2 };
        if self.give_up_at.is_some() {
            shallow = count;
            boxes = boxes.min(2);
        }
        let take = |i| if i < shallow { self.frontier.pop_first() } else { self.frontier.pop_last() };
        let regions: Vec<_> = (0..count).filter_map(take).collect();
        let may_dive = allowed > count * boxes + DIVE && self.give_up_at.is_none();
        let diver =
            regions.iter().map(|&(key, _)| key).max().filter(|key| may_dive && key.depth > DIVE_DEPTH);
        self.run_batches(regions, |key| if Some(key) == diver { DIVE } else { boxes });
        self.save_now_and_then();
        self.count() - before
    }

    /// One box for each of the shallowest regions, for the top of a proof that all parts make alike.
    pub(super) fn run_level(&mut self) {
        self.parts = 1;
        self.keeps_unfinished = true;
        let depth = self.least_depth();
        let count = self.frontier.keys().take(MAX_BATCHES).take_while(|key| key.depth == depth).count();
        let regions = (0..count).filter_map(|_| self.frontier.pop_first()).collect();
        self.run_batches(regions, |_| 1);
    }

    fn run_batches(&mut self, regions: Vec<(Key, Box<Open>)>, boxes: impl Fn(Key) -> u64 + Sync) {
        self.open_share -= regions.iter().map(|(_, open)| share(self.job.checker, &open.region)).sum::<f64>();
        let run = |(key, open): (Key, Box<Open>)| (key.fragment, self.run_batch(*open, boxes(key)));
        let batches: Vec<_> = regions.into_par_iter().with_max_len(1).map(run).collect();

        let times = batches.iter().map(|(_, batch)| batch.time);
        self.attempt.work += times.clone().sum::<Duration>();
        self.attempt.span += times.max().unwrap_or_default();
        batches.into_iter().for_each(|(fragment, batch)| self.gather(fragment, batch));
        (self.context.progress)(self.coverage());
    }

    /// Works depth first on one region, for at most so many boxes.
    fn run_batch(&self, open: Open, boxes: u64) -> Batch {
        let start = Instant::now();
        let idle_workers = || self.idle_workers.lock().unwrap_or_else(PoisonError::into_inner);
        let idle = idle_workers().pop();
        let mut worker = idle.unwrap_or_else(|| Worker::new(self.job.clone()));
        worker.earlier_boxes = (self.inherited + self.count()) * self.parts;
        let keeps_proof = self.job.settings.keep_proof;
        let keeps_tiles = self.job.settings.keep_tiles && self.attempt.tiles.len() < MAX_TILES;

        let mut batch = Batch::default();
        let mut stack = vec![open];
        while batch.boxes < boxes && worker.witnesses.is_empty() && self.context.deadline.reached().is_none()
        {
            let Some(open) = stack.pop() else { break };
            // Regions that a case has split share their volume, in parts that are not known.
            let volume =
                if open.region.cases().is_empty() { share(self.job.checker, &open.region) } else { 0.0 };
            let corners = corners(&open.region);
            batch.boxes += 1;
            let fate = worker.step(open, &mut stack);
            match &fate {
                _ if !keeps_proof => {}
                Fate::Split(split) => steps::write_split(&mut batch.steps, *split),
                Fate::Stuck(_) => batch.steps.extend([TO_DO, " "]),
                Fate::Closed(hint, _) => steps::write_leaf(&mut batch.steps, hint),
            }
            match fate {
                Fate::Split(_) => {}
                Fate::Stuck(region) => batch.stuck.push(region),
                Fate::Closed(_, closure) => {
                    batch.leaves += 1;
                    batch.closed_share += volume;
                    batch.tiles.extend(keeps_tiles.then_some(Tile { corners, closure: Some(closure) }));
                }
            }
        }
        stack.reverse();
        let witnesses = std::mem::take(&mut worker.witnesses);
        idle_workers().push(worker);
        Batch { left: stack, witnesses, time: start.elapsed(), ..batch }
    }

    fn gather(&mut self, fragment: u64, batch: Batch) {
        self.attempt.boxes += batch.boxes;
        self.attempt.leaves += batch.leaves;
        let room_for_tiles = MAX_TILES - self.attempt.tiles.len();
        self.attempt.tiles.extend(batch.tiles.into_iter().take(room_for_tiles));
        self.closed_share += batch.closed_share;

        let followers = self.fragments.fill(fragment, &batch.steps, batch.left.len());
        for (mut open, fragment) in batch.left.into_iter().zip(followers) {
            self.open_share += share(self.job.checker, &open.region);
            if self.frontier.len() > CROWDED / 4 {
                open.program = None;
            }
            self.frontier.insert(Key { depth: open.depth, fragment }, Box::new(open));
        }
        for region in batch.stuck {
            self.give_up_after(self.boxes_after_stuck);
            self.open_share += share(self.job.checker, &region);
            self.stuck.push(region);
        }
        for witness in batch.witnesses {
            self.give_up_after(BOXES_AFTER_UNDEFINED);
            let is_false = |witness: &Witness| witness.failure() == Failure::False;
            if self.witness.as_ref().is_none_or(|earlier| !is_false(earlier) && is_false(&witness)) {
                self.witness = Some(witness);
            }
        }
    }

    fn give_up_after(&mut self, boxes: u64) {
        let last = self.count() + boxes;
        self.give_up_at = Some(self.give_up_at.map_or(last, |earlier| earlier.min(last)));
    }

    fn save_now_and_then(&mut self) {
        let Some(saving) = self.saving.as_mut().filter(|saving| saving.last.elapsed() >= saving.pause) else {
            return;
        };
        if let Some(proof) = self.fragments.joined() {
            saving.to.write(proof);
        }
        saving.last = Instant::now();
        saving.pause = LONGEST_PAUSE.min(2 * saving.pause);
    }

    /// Both are lower bounds. Only a proof has coverage 1.
    fn coverage(&self) -> f64 {
        self.closed_share.max(1.0 - self.open_share - 1e-12).clamp(0.0, 1.0 - 1e-12)
    }

    /// `stop` is the reason if the boxes have found neither a proof nor a witness.
    pub fn finish(mut self, stop: Stop) -> Attempt {
        self.attempt.coverage = self.coverage();
        self.describe_open();
        let Self { job, idle_workers, fragments, witness, keeps_unfinished, mut attempt, .. } = self;
        drop(idle_workers);
        if let Some(proof) = Arc::into_inner(job).and_then(|job| job.obligation.finish()) {
            attempt.set_proved(proof);
        } else if let Some(witness) = witness {
            return Attempt { finding: Finding::Fails(witness), ..attempt };
        } else {
            attempt.finding = Finding::Unknown(stop);
        }
        if keeps_unfinished || attempt.open_boxes == 0 {
            attempt.spool = fragments.joined();
        }
        attempt
    }

    fn describe_open(&mut self) {
        let attempt = &mut self.attempt;
        for region in self.stuck.iter().chain(self.frontier.values().map(|open| &open.region)) {
            attempt.open_hull.resize(region.ranges().len(), [f64::INFINITY, f64::NEG_INFINITY]);
            for (hull, range) in attempt.open_hull.iter_mut().zip(region.ranges()) {
                *hull = [hull[0].min(range.inf()), hull[1].max(range.sup())];
            }
            if self.job.settings.keep_tiles && attempt.open_boxes < MAX_TILES as u64 {
                attempt.tiles.push(Tile { corners: corners(region), closure: None });
            }
            attempt.open_boxes += 1;
        }
    }
}
