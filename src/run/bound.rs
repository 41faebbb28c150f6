//! Enclosing the least margins of claims. A margin is the greater side of `show` minus the lesser.

use std::{sync::Arc, time::Instant};

use super::{Claim, Options, Watch, sameness::say_the_same, schedule::Threads};
use crate::{
    search::{self, BoundEnd, Control, LeastMargin},
    trusted::{
        base::{Error, Result, text::quoted},
        checker::{Checker, POINT_BITS, margin::MarginEnds},
        graph::Statement,
    },
};

/// How far apart the two ends of a least margin may be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// This distance.
    Absolute(f64),
    /// This share of the margin's size, so that 1e-3 gives three digits.
    Relative(f64),
}

impl Tolerance {
    pub(crate) fn for_search(self) -> search::Tolerance {
        match self {
            Self::Absolute(distance) => search::Tolerance::Absolute(distance),
            Self::Relative(share) => search::Tolerance::Relative(share),
        }
    }
}

/// The result of [`bound`].
#[derive(Debug)]
pub struct Margins {
    claims: Vec<Margin>,
    pub(crate) tolerance: Tolerance,
    pub(crate) seconds: f64,
}

/// What is known of one claim's least margin, over the points of its ranges that satisfy its assumptions.
#[derive(Debug)]
pub struct Margin {
    claim: Claim,
    least: LeastMargin,
    pub(crate) seconds: f64,
}

/// How the search for a least margin ended, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// The two ends are within the tolerance.
    Enclosed,
    /// No point satisfies the assumptions.
    Vacuous,
    /// The ends that were found are right, and too far apart.
    Unknown,
    /// The claim is undefined at some point.
    Undefined,
}

/// Encloses the least margin of each claim, in parallel. A margin is the greater side of `show` minus the lesser.
///
/// ```
/// use boxproof::{Options, Tolerance};
///
/// let claims = boxproof::parse("a.lemma", r#"claim "a" { for x in [0, 2]  show x^2 - x > -1 }"#)?;
/// let margins = boxproof::bound(&claims, Tolerance::Absolute(1e-3), &Options::default())?;
/// let least = &margins.claims()[0];
/// assert!(least.lower() > Some(0.748) && least.upper() < Some(0.752));
/// # Ok::<(), boxproof::Error>(())
/// ```
///
/// # Errors
///
/// As for [`verify`](crate::verify), and if a claim shows no single inequality or the tolerance is not positive.
pub fn bound(claims: &[Claim], tolerance: Tolerance, options: &Options) -> Result<Margins> {
    bound_watched(claims, tolerance, options, &Watch::NONE)
}

/// Like [`bound`], for a caller that follows the run and may end it.
pub fn bound_watched(
    claims: &[Claim],
    tolerance: Tolerance,
    options: &Options,
    watch: &Watch,
) -> Result<Margins> {
    let start = Instant::now();
    let (Tolerance::Absolute(size) | Tolerance::Relative(size)) = tolerance;
    if !(size > 0.0 && size.is_finite()) {
        return Err(Error::new("the tolerance must be a positive number"));
    }
    for claim in claims {
        MarginEnds::new(with_margin(claim)?)?;
    }
    let threads = Threads::ready_for(claims, options.threads)?;
    let settings = options.settings();
    let margins = threads.map(claims, |position, claim| {
        let start = Instant::now();
        // Another search may follow one that is complete.
        let progress = |coverage: f64| (watch.progress)(position, coverage.min(0.9999));
        let control = Control { cancel: watch.cancel, progress: &progress };
        let statement = with_margin(claim)?;
        let least = search::bound(statement, tolerance.for_search(), &settings, &control)?;
        if !is_about(statement, &least) {
            return Err(Error::new(format!(
                "the bound for claim {} is of another claim",
                quoted(claim.id())
            ))
            .help("this is a fault in boxproof; please report it with the claim"));
        }
        (watch.progress)(position, 1.0);
        Ok(Margin { claim: claim.clone(), least, seconds: start.elapsed().as_secs_f64() })
    });
    let claims = margins.into_iter().collect::<Result<_>>()?;
    Ok(Margins { claims, tolerance, seconds: start.elapsed().as_secs_f64() })
}

fn with_margin(claim: &Claim) -> Result<&Arc<Statement>> {
    claim.universal().ok_or_else(|| {
        let message = format!("claim {} has no margin, as it has `exists`", quoted(claim.id()));
        Error::at(claim.proposition().place(), message)
            .help("write `for` in its place to bound the margin over all points of its range")
    })
}

/// The search works on copies of the statement, so its evidence is compared with the claim by content.
fn is_about(claim: &Arc<Statement>, least: &LeastMargin) -> bool {
    if let BoundEnd::Undefined(witness) = &least.end {
        let own = Checker::new(claim.clone()).confirm_witness_at(witness.location(), POINT_BITS);
        if own.is_none_or(|own| own.failure() != witness.failure()) {
            return false;
        }
    }
    say_the_same(claim, least.ends.term().0)
}

impl Margins {
    /// In the order in which the claims were given.
    pub fn claims(&self) -> &[Margin] {
        &self.claims
    }

    /// The worst status of any claim.
    pub fn status(&self) -> Status {
        self.claims.iter().map(Margin::status).max().unwrap_or(Status::Unknown)
    }
}

impl Margin {
    /// The claim that this is about.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// Whether the ends are within the tolerance.
    pub fn status(&self) -> Status {
        match self.least.end {
            BoundEnd::Enclosed => Status::Enclosed,
            BoundEnd::Vacuous => Status::Vacuous,
            BoundEnd::Undefined(_) => Status::Undefined,
            BoundEnd::FinerThanFloats | BoundEnd::Falling | BoundEnd::Stopped(_) => Status::Unknown,
        }
    }

    /// It is proved that no point has a margin below this.
    pub fn lower(&self) -> Option<f64> {
        Some(self.least.ends.lower()).filter(|lower| lower.is_finite())
    }

    /// The point [`Self::at`] has a margin of at most this.
    pub fn upper(&self) -> Option<f64> {
        self.least.ends.upper().map(|(upper, _)| upper)
    }

    /// The best point that was found, in the form of [`ClaimReport::witness`](crate::ClaimReport::witness).
    pub fn at(&self) -> Option<Vec<(String, String)>> {
        self.least.ends.upper().map(|(_, location)| self.claim.located(location))
    }

    /// A point at which the claim is undefined, in the same form.
    pub fn witness(&self) -> Option<Vec<(String, String)>> {
        let BoundEnd::Undefined(witness) = &self.least.end else { return None };
        Some(self.claim.located(witness.location()))
    }

    pub(crate) fn likely_obstacle(&self) -> Option<&search::Obstacle> {
        self.least.obstacle.as_ref()
    }

    pub(crate) fn end(&self) -> &BoundEnd {
        &self.least.end
    }

    pub(crate) fn leaves(&self) -> u64 {
        self.least.leaves
    }
}

impl Status {
    /// The word in lower case, as JSON has it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Enclosed => "enclosed",
            Self::Vacuous => "vacuous",
            Self::Unknown => "unknown",
            Self::Undefined => "undefined",
        }
    }
}
