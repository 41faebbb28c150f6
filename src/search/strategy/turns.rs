//! Boxes and the other rules take turns, on budgets that grow.

use std::time::Instant;

use super::Obstacle;
use crate::{
    certificate::replay,
    search::{
        Attempt, Control, Finding, Settings, Stop,
        effort::Effort,
        outlook::{Outlook, inner},
        tactics::{
            boxes::{
                curves::Range,
                rounds::{self, Stall},
            },
            counterexample, derivative, exact,
            taylor::{self, Found},
        },
    },
    trusted::{
        checker::{Area, Checker},
        graph::{Dialect, Signs},
    },
};

/// Most claims with room are done before this.
const FIRST_LOOK: u64 = 64;
/// The units that each rule gets on its first turn at a tight claim, and the most that it ever gets.
const FIRST_TURN: u64 = 64_000;
const LAST_TURN: u64 = 4_096_000;
/// On a claim that seems to have room, each rule gets this share of the boxes' work, once that is worth a turn.
const SHARE_WITH_ROOM: u64 = 16;
const LEAST_TURN: u64 = 8_000;
const FIRST_HUNT: u64 = 4_000;
/// Where one sample shows that most digits cancel, Taylor models go first, and with a long turn.
const SAMPLE: u64 = 2_000;
const CANCELLING_TURN: u64 = 512_000;

pub fn search(checker: &Checker, quarry: &Checker, settings: &Settings, control: &Control) -> Attempt {
    let mut turns = Turns {
        checker,
        quarry,
        control,
        deadline: Instant::now().checked_add(settings.timeout),
        // On a long tape the other rules seldom have a chance, and a look costs more.
        next_look: FIRST_LOOK.max((checker.tape().goal_end as u64).pow(2) / 40),
        next_hunt: if has_equation(quarry) || quarry.statement().dialect == Dialect::SmtLib {
            FIRST_LOOK / 2
        } else {
            u64::MAX
        },
        units: 0,
        outlook: None,
        deepest: Vec::new(),
        found: None,
    };
    let mut attempt = rounds::search(checker, quarry, settings, control, &mut |stall| turns.take(stall));
    let Finding::Unknown(stop) = attempt.finding else { return attempt };
    match turns.found.take() {
        Some((Finding::Proved(proof), steps)) => {
            let whole = Attempt { boxes: attempt.boxes, work: attempt.work, ..Attempt::new(checker) };
            let steps = steps.filter(|_| settings.keep_proof);
            return Attempt {
                coverage: 1.0,
                leaves: proof.leaves(),
                finding: Finding::Proved(proof),
                steps,
                ..whole
            };
        }
        Some((finding, _)) => attempt.finding = finding,
        None => {
            // The boxes' own reason stands, unless the time ran out during the others' last turn.
            let stop = if stop == Stop::Precision {
                control.interruption(turns.deadline).unwrap_or(stop)
            } else {
                stop
            };
            attempt.finding = Finding::Unknown(stop);
            if stop != Stop::Interrupted {
                attempt.obstacle = Some(Obstacle::find(checker, &turns.deepest, &attempt.open_hull, stop));
            }
        }
    }
    attempt
}

/// Boxes seldom hit a point on an equation, and a walk in floats cannot tell whether there is room beside one.
fn has_equation(claim: &Checker) -> bool {
    claim.tape().switches.iter().any(|&switch| claim.premises()[switch].signs & Signs::DEFINED == Signs::ZERO)
}

struct Turns<'a> {
    checker: &'a Checker,
    quarry: &'a Checker,
    control: &'a Control<'a>,
    deadline: Option<Instant>,
    /// The count of boxes at which to look again.
    next_look: u64,
    /// The same for a hunt out of turn.
    next_hunt: u64,
    /// What each rule got on its last turn.
    units: u64,
    outlook: Option<Outlook>,
    deepest: Vec<Vec<Range>>,
    found: Option<(Finding, Option<String>)>,
}

impl Turns<'_> {
    /// Whether the claim is decided.
    fn take(&mut self, stall: &Stall) -> bool {
        if stall.boxes >= self.next_hunt && stall.stop.is_none() {
            self.next_hunt = 16 * stall.boxes;
            let units = FIRST_HUNT.max(self.work(stall) / SHARE_WITH_ROOM);
            let witness = counterexample::attempt(self.quarry, &[], &mut self.effort(units));
            if let Some(witness) = witness {
                self.found = Some((Finding::Fails(witness), None));
                return true;
            }
        }
        if stall.boxes < self.next_look && stall.stop.is_none() {
            return false;
        }
        self.deepest = stall.deepest();
        let is_final = match stall.stop {
            Some(Stop::Precision | Stop::Memory) => true,
            Some(_) => return false,
            None => false,
        };
        if self.outlook.is_none() && taylor::is_called_for(self.checker, &mut self.effort(SAMPLE)) {
            self.found = self.by_models(CANCELLING_TURN);
            if self.found.is_some() {
                return true;
            }
        }
        if !self.outlook.as_ref().is_some_and(Outlook::is_tight) {
            self.outlook =
                Some(Outlook::new(self.checker, &self.deepest, (stall.boxes / 4).clamp(300, 4_000)));
        }
        let is_tight = is_final || stall.is_deep() || self.outlook.as_ref().is_some_and(Outlook::is_tight);
        self.next_look = stall.boxes * if is_tight { 3 } else { 4 };
        while self.found.is_none() && self.units < LAST_TURN {
            let units =
                if is_tight { (4 * self.units).max(FIRST_TURN) } else { self.work(stall) / SHARE_WITH_ROOM };
            if units < LEAST_TURN.max(2 * self.units) {
                break;
            }
            self.units = units.min(LAST_TURN);
            self.found = self.consult();
            if !is_final {
                break;
            }
        }
        self.found.is_some()
    }

    /// The units that the boxes have taken, roughly.
    fn work(&self, stall: &Stall) -> u64 {
        stall.boxes * (4 + u64::from(self.checker.tape().goal_end) / 20)
    }

    fn effort(&self, units: u64) -> Effort<'_> {
        Effort::new(units, self.deadline, self.control.cancel)
    }

    fn proved(&self, steps: String) -> Option<(Finding, Option<String>)> {
        let steps = steps.trim_end().to_owned();
        Some((Finding::Proved(replay(self.checker, &steps, self.control.cancel).ok()?), Some(steps)))
    }

    fn by_models(&self, units: u64) -> Option<(Finding, Option<String>)> {
        match taylor::attempt(self.checker, &Area::whole(self.checker), &mut self.effort(units)) {
            Found::Steps(steps) => self.proved(steps),
            Found::Suspects(points) => Some((
                Finding::Fails(points.iter().find_map(|point| self.quarry.confirm_witness(point))?),
                None,
            )),
        }
    }

    fn consult(&self) -> Option<(Finding, Option<String>)> {
        let Self { checker, quarry, .. } = *self;
        let (effort, proved) = (|units| self.effort(units), |steps| self.proved(steps));
        let centres = self.deepest.iter().map(|ranges| ranges.iter().map(|&range| inner(range)).collect());
        let near: Vec<Vec<f64>> =
            self.outlook.iter().map(|outlook| outlook.point.clone()).chain(centres).collect();
        if let Some(witness) =
            counterexample::attempt(quarry, &near, &mut effort((self.units / 8).max(FIRST_HUNT)))
        {
            return Some((Finding::Fails(witness), None));
        }
        let whole = Area::whole(checker);
        // The exact step knows little of transcendental functions, and gets its due inside the derivative steps.
        let units = if derivative::is_transcendental(checker) { self.units / 4 } else { self.units };
        // Taylor models come last, since the other two give a proof that a person can read.
        exact::attempt(checker, &whole, &near, &mut effort(units))
            .and_then(proved)
            .or_else(|| derivative::attempt(checker, &mut effort(2 * self.units)).and_then(proved))
            .or_else(|| self.by_models(self.units / 2))
    }
}
