//! Where a function is defined. Every test of that, and every switch that guards it, comes from here.

use inari::Interval;

use super::{Sentence, trigonometric::cos};
use crate::trusted::base::{Signs, exact::Exact};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Everywhere,
    AtLeast(i8),
    Above(i8),
    /// `[-1, 1]`.
    ClosedUnit,
    /// `(-1, 1)`.
    OpenUnit,
    /// All but the odd multiples of π/2, none of which is rational.
    NonZeroCosine,
    /// All but 0, -1, -2 and so on.
    NoWholeUpToZero,
}

/// An end of a domain, and the signs that `x - at` has on the inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub at: i8,
    pub inside: Signs,
}

impl Edge {
    pub fn is_open(self) -> bool {
        !self.inside.meets(Signs::ZERO)
    }

    /// Whether all of the range is on the inside.
    #[inline(always)]
    pub fn admits(self, [low, high]: [f64; 2]) -> bool {
        let at = f64::from(self.at);
        let depth = if self.inside.meets(Signs::POSITIVE) { low - at } else { at - high };
        // A difference of floats has the sign of the exact one.
        depth > 0.0 || (depth == 0.0 && !self.is_open())
    }
}

impl Domain {
    /// The lower one comes first.
    #[inline(always)]
    pub fn edges(self) -> impl Iterator<Item = Edge> {
        let edge = |at, inside| Some(Edge { at, inside });
        let (lower, upper) = match self {
            Self::Everywhere | Self::NonZeroCosine | Self::NoWholeUpToZero => (None, None),
            Self::AtLeast(at) => (edge(at, Signs::NON_NEGATIVE), None),
            Self::Above(at) => (edge(at, Signs::POSITIVE), None),
            Self::ClosedUnit => (edge(-1, Signs::NON_NEGATIVE), edge(1, Signs::NON_POSITIVE)),
            Self::OpenUnit => (edge(-1, Signs::POSITIVE), edge(1, Signs::NEGATIVE)),
        };
        lower.into_iter().chain(upper)
    }

    /// Whether it leaves out points between its edges.
    pub fn has_poles(self) -> bool {
        matches!(self, Self::NonZeroCosine | Self::NoWholeUpToZero)
    }

    /// Its signs, if it is a half-line from 0.
    pub fn as_signs(self) -> Option<Signs> {
        self.edges().find(|edge| edge.at == 0).map(|edge| edge.inside)
    }

    /// Whether the sign of the argument matters to it.
    pub fn has_edge_at_zero(self) -> bool {
        self.as_signs().is_some() || self == Self::NoWholeUpToZero
    }

    pub fn contains(self, x: &Exact) -> bool {
        let is_pole = self == Self::NoWholeUpToZero && x.denominator().is_one() && *x <= Exact::ZERO;
        !is_pole && self.edges().all(|edge| edge.inside.meets(Signs::of(x.cmp(&edge.at.into()))))
    }

    /// Whether it surely has all of `x`.
    #[inline(always)]
    pub fn covers(self, x: Interval) -> bool {
        match self {
            Self::Everywhere => true,
            Self::NonZeroCosine => !cos(x).contains(0.0),
            Self::NoWholeUpToZero => x.inf().ceil() > x.sup().min(0.0),
            Self::AtLeast(_) | Self::Above(_) | Self::ClosedUnit | Self::OpenUnit => {
                self.edges().all(|edge| edge.admits([x.inf(), x.sup()]))
            }
        }
    }

    /// The same for the numbers of `x` that have one of these signs. Those know more of an edge at 0.
    #[inline(always)]
    pub fn covers_with_signs(self, x: Interval, signs: Signs) -> bool {
        match self.as_signs() {
            Some(inside) => !signs.meets(Signs::DEFINED - inside),
            None => self.covers(x),
        }
    }

    /// What an exact step may say of an `a` in the domain.
    pub fn sentence(self) -> Option<Sentence> {
        Some(match self {
            Self::AtLeast(0) => ("a", Signs::NON_NEGATIVE),
            Self::AtLeast(1) => ("a-1", Signs::NON_NEGATIVE),
            Self::Above(0) => ("a", Signs::POSITIVE),
            Self::ClosedUnit => ("1-a*a", Signs::NON_NEGATIVE),
            Self::OpenUnit => ("1-a*a", Signs::POSITIVE),
            Self::NonZeroCosine => ("cos(a)", Signs::NON_ZERO),
            Self::Everywhere | Self::NoWholeUpToZero | Self::AtLeast(_) | Self::Above(_) => return None,
        })
    }
}
