//! Enclosing the least margins of claims.

use std::time::Instant;

use super::{
    Claim, Options, Watch,
    claim_report::{describe, describe_undefined, undefined_operation},
    schedule::Threads,
};
use crate::{
    search::{self, BoundEnd, Control, LeastMargin, Stop},
    trusted::{
        base::{Result, text::quoted},
        checker::margin::MarginEnds,
    },
};

pub use search::Tolerance;

pub struct Margins {
    pub claims: Vec<Margin>,
    pub tolerance: Tolerance,
    pub seconds: f64,
}

pub struct Margin {
    pub claim: Claim,
    least: LeastMargin,
    pub seconds: f64,
}

/// Ordered from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Enclosed,
    Vacuous,
    Unknown,
    Undefined,
}

pub fn bound(claims: &[Claim], tolerance: Tolerance, options: &Options, watch: &Watch) -> Result<Margins> {
    let start = Instant::now();
    claims.iter().try_for_each(|claim| MarginEnds::new(claim.statement()).map(drop))?;
    let (threads, settings) = (Threads::ready_for(claims, options.threads)?, options.settings());
    let margins = threads.map(claims, |position, claim| {
        let start = Instant::now();
        // Another search may follow one that is complete.
        let progress = |coverage: f64| (watch.progress)(position, coverage.min(0.9999));
        let control = Control { cancel: watch.cancel, progress: &progress };
        let least = search::bound(claim.statement(), tolerance, &settings, &control)?;
        (watch.progress)(position, 1.0);
        Ok(Margin { claim: claim.clone(), least, seconds: start.elapsed().as_secs_f64() })
    });
    let claims = margins.into_iter().collect::<Result<_>>()?;
    Ok(Margins { claims, tolerance, seconds: start.elapsed().as_secs_f64() })
}

impl Margins {
    pub fn status(&self) -> Status {
        self.claims.iter().map(Margin::status).max().unwrap_or(Status::Unknown)
    }
}

impl Margin {
    pub fn status(&self) -> Status {
        match self.least.end {
            BoundEnd::Enclosed => Status::Enclosed,
            BoundEnd::Vacuous => Status::Vacuous,
            BoundEnd::Undefined(_) => Status::Undefined,
            BoundEnd::FinerThanFloats | BoundEnd::Falling | BoundEnd::Stopped(_) => Status::Unknown,
        }
    }

    pub fn lower(&self) -> Option<f64> {
        Some(self.least.ends.lower()).filter(|lower| lower.is_finite())
    }

    pub fn upper(&self) -> Option<f64> {
        self.least.ends.upper().map(|(upper, _)| upper)
    }

    /// The feasible point whose margin is at most `upper`.
    pub fn at(&self) -> Option<Vec<(String, String)>> {
        self.least.ends.upper().map(|(_, location)| self.claim.located(location))
    }

    /// A point at which the claim is undefined.
    pub fn witness(&self) -> Option<Vec<(String, String)>> {
        let BoundEnd::Undefined(witness) = &self.least.end else { return None };
        Some(self.claim.located(witness.location()))
    }

    /// Why the margin is not enclosed to the tolerance.
    pub fn reason(&self) -> Option<String> {
        match &self.least.end {
            BoundEnd::Enclosed => None,
            BoundEnd::Vacuous => Some("no point satisfies the assumptions".to_owned()),
            BoundEnd::Undefined(witness) => undefined_operation(&self.claim, witness).map(describe_undefined),
            BoundEnd::FinerThanFloats if self.upper() == Some(0.0) => Some(
                "the margin is 0 at the best point, where a relative tolerance leaves no room".to_owned(),
            ),
            BoundEnd::FinerThanFloats => {
                Some("the ends are floats, which have only about 16 digits".to_owned())
            }
            BoundEnd::Falling => Some("the margin keeps falling by more than the tolerance".to_owned()),
            BoundEnd::Stopped(Stop::Precision) => Some("floats cannot resolve it any further".to_owned()),
            BoundEnd::Stopped(stop) => Some(describe(*stop).to_owned()),
        }
    }

    /// What a reader who only looks at the ends would miss.
    pub fn warning(&self) -> Option<String> {
        let id = quoted(self.claim.id());
        match self.least.end {
            BoundEnd::Vacuous => Some(format!("claim {id} is vacuous, so it has no least margin")),
            BoundEnd::FinerThanFloats | BoundEnd::Falling | BoundEnd::Stopped(Stop::Precision) => {
                Some(format!("the tolerance is out of reach for claim {id}: {}", self.reason()?))
            }
            BoundEnd::Enclosed | BoundEnd::Undefined(_) | BoundEnd::Stopped(_) => None,
        }
    }

    pub fn leaves(&self) -> u64 {
        self.least.leaves
    }
}

impl Status {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Enclosed => "enclosed",
            Self::Vacuous => "vacuous",
            Self::Unknown => "unknown",
            Self::Undefined => "undefined",
        }
    }
}
