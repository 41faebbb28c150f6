//! Enclosing the least margins of claims.

use std::time::Instant;

use super::{Claim, Options, Watch, schedule::Threads};
use crate::{
    search::{self, BoundEnd, Control, LeastMargin},
    trusted::{base::Result, checker::margin::MarginEnds},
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

    pub(crate) fn end(&self) -> &BoundEnd {
        &self.least.end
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
