//! The evidence of a run in words for people.

use super::diagnosis;
use crate::{
    certificate::steps::is_of_format_1,
    explain,
    run::{ClaimReport, Verdict, bound::Margin, catalog},
    search::{BoundEnd, Stop},
    trusted::base::{
        float_mode,
        text::{printable, quoted},
    },
};

/// A longer proof is not explained.
const EXPLAINED_BYTES: u64 = 1 << 20;

/// How many solutions there are where a claim with `exists` is false.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Solutions {
    None,
    Several,
}

impl ClaimReport {
    /// Why the claim is undefined, unknown or rejected, in words for people.
    pub fn reason(&self) -> Option<String> {
        let stop = if self.is_left_to_others() { Some(Stop::Elsewhere) } else { self.stop() };
        match stop.map(diagnosis::limit).or(self.rejection()) {
            Some(reason) => Some(reason.to_owned()),
            None => self.undefined_operation().map(diagnosis::undefined),
        }
    }

    /// How the witness refutes a claim with `exists`.
    pub(crate) fn solutions_at_witness(&self) -> Option<Solutions> {
        let existence =
            self.claim().proposition().existence().filter(|_| self.verdict() == Verdict::Refuted)?;
        let has_unknowns = self.witness_location()?.centre.len() > existence.parameters();
        Some(if has_unknowns { Solutions::Several } else { Solutions::None })
    }

    /// Whether the claim has `exists`, and its example has a value for each of the unknowns.
    pub(crate) fn has_solution(&self) -> bool {
        let both = self.claim().proposition().existence().zip(self.example_location());
        both.is_some_and(|(existence, example)| example.centre.len() > existence.parameters())
    }

    /// What seems to stand in the way of an unknown claim, and where, in words for people.
    pub fn obstacle(&self) -> Option<String> {
        self.stop()?;
        Some(diagnosis::obstacle(self.claim(), self.search()?.obstacle.as_ref()?))
    }

    /// What to try on an unknown claim, in words for people.
    pub fn advice(&self) -> Option<String> {
        let kind = self.search()?.obstacle.as_ref().map(|obstacle| obstacle.kind);
        diagnosis::advice(self.claim(), kind, self.stop()?)
    }

    /// The proof as mathematics, in lines of plain text that are indented by their level.
    ///
    /// `None` unless the proof is short and has more than boxes, and it was replayed or
    /// [kept](crate::Options::keep_proofs).
    pub fn explanation(&self) -> Option<Vec<String>> {
        let steps = self.steps()?;
        if steps.len() > EXPLAINED_BYTES || !steps.has_word(|word| !is_of_format_1(word)).ok()? {
            return None;
        }
        float_mode::check().ok()?;
        let lines = explain::proposition(self.claim().proposition(), &steps.text().ok()?)?;
        Some(lines.iter().map(|line| printable(line)).collect())
    }

    /// The answer as a solver gives it, for an SMT-LIB claim.
    pub(crate) fn smt(&self) -> Option<&'static str> {
        self.claim().is_smtlib().then(|| match self.verdict() {
            Verdict::Proved => "unsat",
            Verdict::Refuted => "sat",
            _ => "unknown",
        })
    }

    /// What to read instead, if the claim is one of the draft's errata.
    pub(crate) fn correction(&self) -> Option<&'static str> {
        catalog::correction(self.claim())
    }
}

impl Margin {
    /// Why the margin is not enclosed to the tolerance, in words for people.
    pub fn reason(&self) -> Option<String> {
        let reason = match self.end() {
            BoundEnd::Enclosed => return None,
            BoundEnd::Undefined(witness) => {
                return self.claim().undefined_operation(witness).map(diagnosis::undefined);
            }
            BoundEnd::Vacuous => "no point satisfies the assumptions",
            BoundEnd::FinerThanFloats if self.upper() == Some(0.0) => {
                "the margin is 0 at the best point, where a relative tolerance leaves no room"
            }
            BoundEnd::FinerThanFloats => "the ends are floats, which have only about 16 digits",
            BoundEnd::Falling => "the margin keeps falling by more than the tolerance",
            BoundEnd::Stopped(Stop::Precision) => "floats cannot resolve it any further",
            BoundEnd::Stopped(stop) => diagnosis::limit(*stop),
        };
        Some(reason.to_owned())
    }

    /// What seems to keep the lower end from rising, in words for people. The checker has not confirmed it.
    pub fn obstacle(&self) -> Option<String> {
        Some(diagnosis::obstacle(self.claim(), self.likely_obstacle()?))
    }

    /// What a reader who only looks at the ends would miss.
    pub(crate) fn warning(&self) -> Option<String> {
        let id = quoted(self.claim().id());
        match self.end() {
            BoundEnd::Vacuous => Some(format!("claim {id} is vacuous, so it has no least margin")),
            BoundEnd::FinerThanFloats | BoundEnd::Falling | BoundEnd::Stopped(Stop::Precision) => {
                Some(format!("the tolerance is out of reach for claim {id}: {}", self.reason()?))
            }
            BoundEnd::Enclosed | BoundEnd::Undefined(_) | BoundEnd::Stopped(_) => None,
        }
    }
}
