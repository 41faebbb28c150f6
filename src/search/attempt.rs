//! What a search leaves behind.

use std::time::Duration;

use super::budget::Stop;
use crate::{
    certificate::Spool,
    trusted::{
        base::Place,
        checker::{Checker, Closure, Example, Proof, Witness},
    },
};

/// The two findings that decide a claim hold the checker's evidence, which the search cannot make.
#[derive(Debug)]
pub enum Finding {
    Proved(Proof),
    Fails(Witness),
    Unknown(Stop),
}

impl Finding {
    /// Whether the claim is proved, or this part's share of it is.
    pub fn is_done(&self) -> bool {
        matches!(self, Self::Proved(_) | Self::Unknown(Stop::Elsewhere))
    }
}

/// A box as seen along the first two variables. A missing variable has the range [0, 0].
#[derive(Clone, Copy, Debug)]
pub struct Tile {
    pub corners: [[f64; 2]; 2],
    /// `None` if it is open.
    pub closure: Option<Closure>,
}

#[derive(Debug)]
pub struct Attempt {
    pub finding: Finding,
    /// For a proved claim, if one was found.
    pub example: Option<Example>,
    /// Whether the checker has also proved that nothing satisfies the assumptions.
    pub is_vacuous: bool,
    /// For an unknown claim, unless the run was interrupted.
    pub obstacle: Option<Obstacle>,
    pub failed_haves: Vec<FailedHave>,
    /// At most the share of the bounding box that is closed, and 1 only for a proof.
    pub coverage: f64,
    pub leaves: u64,
    /// Leaves and inner boxes.
    pub boxes: u64,
    pub bounding_box: Vec<[f64; 2]>,
    pub open_boxes: u64,
    /// The least box around the open ones, or empty if there are none.
    pub open_hull: Vec<[f64; 2]>,
    /// The proof, if the settings keep it. With a plan an unknown claim has one too, with holes.
    pub spool: Option<Spool>,
    /// If the settings keep them. A large search keeps only its first leaves and its largest open boxes.
    pub tiles: Vec<Tile>,
    /// The time of all tasks, and of the longest in each round.
    pub work: Duration,
    pub span: Duration,
}

impl Attempt {
    /// An attempt that has done nothing.
    pub(super) fn stopped(checker: &Checker, stop: Stop) -> Self {
        Self {
            finding: Finding::Unknown(stop),
            example: None,
            is_vacuous: false,
            obstacle: None,
            failed_haves: Vec::new(),
            coverage: 0.0,
            leaves: 0,
            boxes: 0,
            bounding_box: checker.bounding_box().iter().map(|range| [range.inf(), range.sup()]).collect(),
            open_boxes: 0,
            open_hull: Vec::new(),
            spool: None,
            tiles: Vec::new(),
            work: Duration::ZERO,
            span: Duration::ZERO,
        }
    }

    pub(super) fn set_proved(&mut self, proof: Proof) {
        self.coverage = 1.0;
        self.leaves = proof.leaves();
        self.finding = Finding::Proved(proof);
    }

    /// Counts an earlier search for the same claim.
    pub(super) fn add_cost_of(&mut self, earlier: &Self) {
        self.boxes += earlier.boxes;
        self.work += earlier.work;
        self.span += earlier.span;
    }
}

/// What kept a claim from being decided. It is a guess from floats, to tell a person what to try.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub kind: ObstacleKind,
    /// Roughly where. A coordinate is infinite at a far end.
    pub point: Vec<f64>,
    /// The operation that is singular there.
    pub operation: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObstacleKind {
    /// The two sides are equal, or nearly so.
    Touching,
    /// An operation has a pole or the edge of its domain.
    Singular,
    /// Numbers overflow, or cancel so far that doubles keep no digit.
    Precision,
    /// An unbounded range stays open far out.
    FarEnd,
    /// A limit came first, and there is room at the closest point that was found.
    Cost,
}

/// A `have` that was not proved, and so was left out.
#[derive(Debug)]
pub struct FailedHave {
    pub place: Place,
    /// A point at which the step is false or undefined, if one was found.
    pub witness: Option<Witness>,
}
