//! The five verdicts, and what goes with them.

use std::fmt;

/// What a run found out about a claim, a lemma or all of its claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// True at every point.
    Proved,
    /// False at some point.
    Refuted,
    /// Undefined at some point.
    Undefined,
    /// A limit was reached first.
    Unknown,
    /// The certificate does not prove the claim, which may still be true.
    Rejected,
}

impl Verdict {
    /// Several claims have the first of these verdicts that one of them has.
    pub(crate) const WORST_FIRST: [Self; 5] =
        [Self::Refuted, Self::Undefined, Self::Rejected, Self::Unknown, Self::Proved];

    /// No claims at all prove nothing.
    pub(super) fn of_all(verdicts: impl Iterator<Item = Self> + Clone) -> Self {
        let occurs = |verdict: &Self| verdicts.clone().any(|other| other == *verdict);
        Self::WORST_FIRST.into_iter().find(occurs).unwrap_or(Self::Unknown)
    }

    /// The word in lower case, as JSON has it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Refuted => "refuted",
            Self::Undefined => "undefined",
            Self::Unknown => "unknown",
            Self::Rejected => "rejected",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// Where the proofs came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Search,
    Replay,
}

/// Only a proof has a coverage of 1, however a sum of volumes rounds.
pub(super) fn below_one(coverage: f64) -> f64 {
    coverage.min(1f64.next_down())
}
