//! The evidence that a run found for one claim. `report::wording` puts it into words.

use std::{sync::OnceLock, time::Duration};

use super::{Claim, Kind, Verdict, failure::Shortfall, vacuity::Vacuity, verdict::below_one};
use crate::{
    certificate::Spool,
    search::{Attempt, FailedHave, Finding, Obstacle, Stop, Tile},
    trusted::{
        base::Place,
        checker::{Checker, Example, Failure, Location, POINT_BITS, Proof, Witness},
    },
};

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
    /// Drops evidence that is about another claim, such as a smaller one that the search has made.
    fn only_about(mut self, claim: &Claim) -> Self {
        let own = claim.proposition();
        if let Self::Proved { example, .. } | Self::Share { example, .. } = &mut self {
            example.take_if(|example| !example.claim().is(own));
        }
        match self {
            Self::Proved { proof, .. } if !proof.claim().is(own) => {
                Self::Rejected("the proof is of another claim".into())
            }
            Self::Fails(witness) if !witness.claim().is(own) => {
                Self::Rejected("the witness is of another claim".into())
            }
            own => own,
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
        let search = Search {
            coverage: attempt.coverage,
            leaves: attempt.leaves,
            boxes: attempt.boxes,
            bounding_box: attempt.bounding_box,
            open_boxes: attempt.open_boxes,
            open_hull: attempt.open_hull,
            tiles: attempt.tiles,
            work: attempt.work,
            span: attempt.span,
            obstacle: attempt.obstacle,
            failed_haves: attempt.failed_haves.into_iter().map(|have| confirmed(claim, have)).collect(),
        };
        let outcome = match attempt.finding {
            Finding::Proved(proof) => {
                Outcome::Proved { proof, example: attempt.example, steps: attempt.spool }
            }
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
        Self::without_search(claim, Outcome::Proved { proof, example, steps }, time)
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
        let outcome = outcome.only_about(claim);
        // That an SMT-LIB problem has no example is the very claim.
        let lacks_example = matches!(outcome, Outcome::Proved { example: None, .. }) && !claim.is_smtlib();
        let vacuity = lacks_example.then(|| Vacuity::of(claim.proposition(), is_known_vacuous));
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
    /// For a claim with `exists` it has a solution too, unless none could be enclosed.
    ///
    /// Without one, the claim may hold only because nothing satisfies them.
    pub fn example(&self) -> Option<Vec<(String, String)>> {
        Some(self.claim.located(self.example_location()?))
    }

    /// The point at which the claim is false or undefined, as names and exact numbers.
    ///
    /// For a claim with `exists` it has the `for` variables, at which there is no solution. If there are two
    /// where the claim says `unique`, both follow, and the names of the second end in `'`.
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

    /// The steps of the proof, if it was replayed or kept.
    pub(crate) fn steps(&self) -> Option<&Spool> {
        if let Outcome::Proved { steps, .. } = &self.outcome { steps.as_ref() } else { None }
    }

    /// For a refuted claim.
    pub(crate) fn shortfall(&self) -> Option<&Shortfall> {
        let witness = self.witness_location().filter(|_| self.verdict() == Verdict::Refuted)?;
        Some(self.shortfall.get_or_init(|| Shortfall::at(&self.claim, witness)))
    }

    /// Why the evidence was rejected.
    pub(crate) fn rejection(&self) -> Option<&str> {
        if let Outcome::Rejected(cause) = &self.outcome { Some(cause) } else { None }
    }

    /// Each `have` that is not proved, with a point where it is false or undefined if one was found.
    pub(crate) fn failed_haves(&self) -> &[FailedHave] {
        self.search().map_or(&[], |search| &search.failed_haves)
    }

    /// `Place::text` is the operation as it is written.
    pub(crate) fn undefined_operation(&self) -> Option<&Place> {
        let Outcome::Fails(witness) = &self.outcome else { return None };
        self.claim.undefined_operation(witness)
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
}

/// A `have` keeps its witness only if the step, as the claim itself states it, fails there.
fn confirmed(claim: &Claim, failed: FailedHave) -> FailedHave {
    let witness = failed.witness.and_then(|witness| {
        let have = claim.proposition().haves().iter().find(|have| have.place.span == failed.place.span)?;
        let step = claim.proposition().step(have);
        Checker::new(step).confirm_witness_at(witness.location(), POINT_BITS)
    });
    FailedHave { witness, ..failed }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{run::parse, trusted::base::exact::Exact};

    #[test]
    fn a_report_takes_no_point_of_another_claim() {
        let read =
            |body: &str| parse("a", &format!("claim \"a\" {{ for x in [0, 1] {body} }}")).unwrap().remove(0);
        let checker = |claim: &Claim| Checker::new(claim.statement().clone());
        let at_one = Location::from(&[Exact::ONE][..]);
        let true_claim = read("show x < 2");
        let false_claim = read("show x < 1");

        let witness = checker(&false_claim).confirm_witness_at(&at_one, 0).unwrap();
        for (claim, verdict) in [(&false_claim, Verdict::Refuted), (&true_claim, Verdict::Rejected)] {
            let report = ClaimReport::without_search(claim, Outcome::Fails(witness.clone()), Duration::ZERO);
            assert_eq!(report.verdict(), verdict);
        }
        for (claim, is_kept) in [(&true_claim, true), (&false_claim, false)] {
            let example = checker(claim).confirm_example_at(&at_one);
            let proof = crate::certificate::replay(&checker(&true_claim), "01", &false.into()).ok().unwrap();
            let report = ClaimReport::replayed(&true_claim, proof, example, None, Duration::ZERO);
            assert_eq!((report.verdict(), report.example().is_some()), (Verdict::Proved, is_kept));
        }
    }
}
