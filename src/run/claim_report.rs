//! What a run found out about one claim.

use std::{sync::OnceLock, time::Duration};

use super::{Claim, Kind, Verdict, catalog, diagnosis, failure::Shortfall, vacuity::Vacuity};
use crate::{
    certificate::{Spool, steps::is_of_format_1},
    explain,
    search::{Attempt, FailedHave, Finding, Obstacle, Stop, Tile},
    trusted::{
        base::{
            Place, Warning,
            text::{printable, quoted},
        },
        checker::{Checker, Example, Failure, Location, Proof, Witness},
    },
};

/// A longer proof is not explained.
const EXPLAINED_BYTES: u64 = 1 << 20;

/// The result for one claim.
#[derive(Debug)]
pub struct ClaimReport {
    claim: Claim,
    outcome: Outcome,
    time: Duration,
    search: Option<Search>,
    vacuity: Option<Vacuity>,
    shortfall: OnceLock<Shortfall>,
}

/// The outcomes that decide a claim hold evidence that only the checker can make.
#[derive(Debug)]
enum Outcome {
    Proved {
        proof: Proof,
        example: Option<Example>,
        steps: Option<Spool>,
    },
    Fails(Witness),
    Unknown(Stop),
    /// One part has closed its share, which proves nothing yet.
    Share {
        example: Option<Example>,
        steps: Option<Spool>,
    },
    Rejected(String),
}

impl Outcome {
    fn proved(claim: &Claim, proof: Proof, example: Option<Example>, steps: Option<Spool>) -> Self {
        match proof.is_of(claim.statement()) {
            true => Self::Proved { proof, example, steps },
            false => Self::Rejected("the proof is of another claim".into()),
        }
    }
}

/// How a search went. A replay has none.
#[derive(Debug)]
pub struct Search {
    coverage: f64,
    leaves: u64,
    /// Leaves and inner boxes.
    pub boxes: u64,
    /// A range for each variable.
    pub bounding_box: Vec<[f64; 2]>,
    pub open_boxes: u64,
    /// The least box around the open ones, or empty if there are none.
    pub open_hull: Vec<[f64; 2]>,
    /// Empty unless the options keep them. A large search keeps only some.
    pub tiles: Vec<Tile>,
    /// The time of all tasks, and of the longest in each round.
    pub work: Duration,
    pub span: Duration,
    pub obstacle: Option<Obstacle>,
    pub failed_haves: Vec<FailedHave>,
}

impl ClaimReport {
    pub(super) fn searched(claim: &Claim, attempt: Attempt, time: Duration) -> Self {
        let Attempt {
            coverage,
            leaves,
            boxes,
            bounding_box,
            open_boxes,
            open_hull,
            tiles,
            work,
            span,
            obstacle,
            failed_haves,
            ..
        } = attempt;
        let search = Search {
            coverage,
            leaves,
            boxes,
            bounding_box,
            open_boxes,
            open_hull,
            tiles,
            work,
            span,
            obstacle,
            failed_haves,
        };
        let outcome = match attempt.finding {
            Finding::Proved(proof) => Outcome::proved(claim, proof, attempt.example, attempt.spool),
            Finding::Fails(witness) => Outcome::Fails(witness),
            Finding::Unknown(Stop::Elsewhere) if attempt.spool.is_none() => Outcome::Unknown(Stop::Memory),
            Finding::Unknown(Stop::Elsewhere) => {
                Outcome::Share { example: attempt.example, steps: attempt.spool }
            }
            Finding::Unknown(stop) => Outcome::Unknown(stop),
        };
        Self { search: Some(search), ..Self::new(claim, outcome, time, attempt.is_vacuous) }
    }

    pub(super) fn replayed(
        claim: &Claim,
        proof: Proof,
        example: Option<Example>,
        steps: Option<Spool>,
        time: Duration,
    ) -> Self {
        Self::without_search(claim, Outcome::proved(claim, proof, example, steps), time)
    }

    pub(super) fn rejected(claim: &Claim, cause: String, time: Duration) -> Self {
        Self::without_search(claim, Outcome::Rejected(cause), time)
    }

    pub(super) fn interrupted(claim: &Claim, time: Duration) -> Self {
        Self::without_search(claim, Outcome::Unknown(Stop::Interrupted), time)
    }

    fn without_search(claim: &Claim, outcome: Outcome, time: Duration) -> Self {
        Self::new(claim, outcome, time, false)
    }

    fn new(claim: &Claim, outcome: Outcome, time: Duration, is_known_vacuous: bool) -> Self {
        // That an SMT-LIB problem has no example is the very claim.
        let lacks_example = matches!(outcome, Outcome::Proved { example: None, .. }) && !claim.is_smtlib();
        let vacuity = lacks_example.then(|| Vacuity::of(claim.statement(), is_known_vacuous));
        Self { claim: claim.clone(), outcome, time, search: None, vacuity, shortfall: OnceLock::new() }
    }

    /// The claim that this is about.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// What the checker's evidence shows.
    pub fn verdict(&self) -> Verdict {
        match &self.outcome {
            Outcome::Proved { .. } => Verdict::Proved,
            Outcome::Fails(witness) if witness.failure() == Failure::False => Verdict::Refuted,
            Outcome::Fails(_) => Verdict::Undefined,
            Outcome::Unknown(_) | Outcome::Share { .. } => Verdict::Unknown,
            Outcome::Rejected(_) => Verdict::Rejected,
        }
    }

    /// At most the share of the bounding box's volume in closed boxes. It is 1 only for a proved claim.
    pub fn coverage(&self) -> f64 {
        match &self.outcome {
            Outcome::Proved { .. } => 1.0,
            _ => self.search.as_ref().map_or(0.0, |search| below_one(search.coverage)),
        }
    }

    /// The number of closed boxes.
    pub fn leaves(&self) -> u64 {
        match &self.outcome {
            Outcome::Proved { proof, .. } => proof.leaves(),
            _ => self.search.as_ref().map_or(0, |search| search.leaves),
        }
    }

    /// The wall-clock time.
    pub fn seconds(&self) -> f64 {
        self.time.as_secs_f64()
    }

    /// For a proved claim, a point that satisfies its assumptions, in the form of [`Self::witness`].
    ///
    /// Without one, the claim may hold only because nothing satisfies them.
    pub fn example(&self) -> Option<Vec<(String, String)>> {
        Some(self.claim.located(self.example_location()?))
    }

    /// The point at which the claim is false or undefined, as names and exact numbers.
    ///
    /// An irrational value is enclosed, as in `[1.41, 1.42]`. The checker has confirmed a point inside.
    pub fn witness(&self) -> Option<Vec<(String, String)>> {
        Some(self.claim.located(self.witness_location()?))
    }

    pub(crate) fn example_location(&self) -> Option<&Location> {
        let Outcome::Proved { example, .. } = &self.outcome else { return None };
        example.as_ref().map(Example::location)
    }

    pub(crate) fn witness_location(&self) -> Option<&Location> {
        if let Outcome::Fails(witness) = &self.outcome { Some(witness.location()) } else { None }
    }

    /// The proof as mathematics, in lines of plain text that are indented by their level.
    ///
    /// `None` unless the proof is short and has more than boxes, and it was replayed or
    /// [kept](crate::Options::keep_proofs).
    pub fn explanation(&self) -> Option<Vec<String>> {
        let Outcome::Proved { steps: Some(steps), .. } = &self.outcome else { return None };
        let has_more_than_boxes = || steps.has_word(|word| !is_of_format_1(word)).unwrap_or(false);
        let proof =
            (steps.len() <= EXPLAINED_BYTES && has_more_than_boxes()).then(|| steps.text().ok())??;
        let lines = explain::lines(&Checker::new(self.claim.statement().clone()), &proof)?;
        Some(lines.iter().map(|line| printable(line)).collect())
    }

    /// For a refuted claim.
    pub(crate) fn shortfall(&self) -> Option<&Shortfall> {
        let witness = self.witness_location().filter(|_| self.verdict() == Verdict::Refuted)?;
        Some(self.shortfall.get_or_init(|| Shortfall::at(&self.claim, witness)))
    }

    /// Why the claim is undefined, unknown or rejected, in words for people.
    pub fn reason(&self) -> Option<String> {
        match &self.outcome {
            Outcome::Unknown(stop) => Some(describe(*stop).to_owned()),
            Outcome::Share { .. } => Some(describe(Stop::Elsewhere).to_owned()),
            Outcome::Rejected(cause) => Some(cause.clone()),
            _ => self.undefined_operation().map(describe_undefined),
        }
    }

    /// What seems to stand in the way of an unknown claim, and where, in words for people.
    pub fn obstacle(&self) -> Option<String> {
        self.stop().and(Some(diagnosis::obstacle(&self.claim, self.search()?.obstacle.as_ref()?)))
    }

    /// What to try on an unknown claim, in words for people.
    pub fn advice(&self) -> Option<String> {
        let kind = self.search()?.obstacle.as_ref().map(|obstacle| obstacle.kind);
        diagnosis::advice(&self.claim, kind, self.stop()?)
    }

    /// Each `have` that is not proved, with a point where it is false or undefined if one was found.
    pub(crate) fn failed_haves(&self) -> &[FailedHave] {
        self.search().map_or(&[], |search| &search.failed_haves)
    }

    /// `Place::text` is the operation as it is written.
    pub(crate) fn undefined_operation(&self) -> Option<&Place> {
        let Outcome::Fails(witness) = &self.outcome else { return None };
        undefined_operation(&self.claim, witness)
    }

    pub(crate) fn stop(&self) -> Option<Stop> {
        if let Outcome::Unknown(stop) = self.outcome { Some(stop) } else { None }
    }

    pub(crate) fn search(&self) -> Option<&Search> {
        self.search.as_ref()
    }

    /// What a certificate holds of the claim, if the options kept it: the proof or its share, and the example.
    pub(super) fn evidence(&self) -> Option<(&Spool, Option<&Location>)> {
        let (Outcome::Proved { steps, example, .. } | Outcome::Share { steps, example }) = &self.outcome
        else {
            return None;
        };
        Some((steps.as_ref().filter(|_| self.search.is_some())?, example.as_ref().map(Example::location)))
    }

    /// Whether this part's share is proved, and the claim waits for those of the other parts.
    pub(crate) fn is_left_to_others(&self) -> bool {
        matches!(self.outcome, Outcome::Share { .. })
    }

    /// Whether a proved claim is about no point at all. `None` if that is not known or does not apply.
    pub fn is_vacuous(&self) -> Option<bool> {
        match self.vacuity {
            Some(vacuity) => vacuity.is_certain().then_some(true),
            None => matches!(self.outcome, Outcome::Proved { example: Some(_), .. }).then_some(false),
        }
    }

    /// Why the proof is or may be worthless.
    pub(crate) fn vacuity(&self) -> Option<Vacuity> {
        self.vacuity
    }

    pub(crate) fn kind(&self) -> Kind {
        if self.search.is_some() { Kind::Search } else { Kind::Replay }
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = Warning> {
        let of_have = |have: &FailedHave| {
            let fate = diagnosis::fate(&self.claim, have);
            Warning::at(&have.place, format!("this step of claim {} {fate}", quoted(self.claim.id())))
        };
        let vacuity = self.vacuity.map(|vacuity| vacuity.warning(&self.claim, self.kind()));
        self.failed_haves().iter().map(of_have).chain(vacuity)
    }

    /// The answer as a solver gives it, for an SMT-LIB claim.
    pub(crate) fn smt(&self) -> Option<&'static str> {
        self.claim.is_smtlib().then(|| match self.verdict() {
            Verdict::Proved => "unsat",
            Verdict::Refuted => "sat",
            _ => "unknown",
        })
    }

    /// What to read instead, if the claim is one of the draft's errata.
    pub(crate) fn correction(&self) -> Option<&'static str> {
        catalog::correction(&self.claim)
    }
}

pub(super) fn below_one(coverage: f64) -> f64 {
    coverage.min(1f64.next_down())
}

pub fn undefined_operation<'a>(claim: &'a Claim, witness: &Witness) -> Option<&'a Place> {
    let Failure::Undefined(operation) = witness.failure() else { return None };
    claim.statement().terms.place(operation?)
}

pub fn describe_undefined(operation: &Place) -> String {
    format!("{} has no value", excerpt(operation))
}

/// The text at a place, on one line, and then the place.
pub fn excerpt(place: &Place) -> String {
    format!("{} at {place}", quoted(&place.text().split_whitespace().collect::<Vec<_>>().join(" ")))
}

pub fn describe(stop: Stop) -> &'static str {
    match stop {
        Stop::Timeout => "the time limit was reached",
        Stop::Boxes => "the limit on boxes was reached",
        Stop::Memory => "the open boxes reached the limit on memory",
        Stop::Interrupted => "the run was interrupted",
        Stop::Elsewhere => "this part has proved its share, and the other parts have the rest",
        Stop::Precision => "a box too small to split stays open",
    }
}
