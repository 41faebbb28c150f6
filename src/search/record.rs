//! What a search leaves behind.

use std::time::Duration;

use inari::Interval;

use super::{FailedHave, Obstacle, Stop, tactics::boxes::splits::relative_width};
use crate::{
    certificate::Spool,
    trusted::checker::{Checker, Closure, Example, Proof, Region, Witness},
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
    /// The proof as a certificate holds it, if the settings keep it.
    pub steps: Option<String>,
    /// In its place if the settings have a plan, and then also for an unknown claim, with holes.
    pub spool: Option<Spool>,
    /// If the settings keep them. A large search keeps only its first leaves and its largest open boxes.
    pub tiles: Vec<Tile>,
    /// The time of all tasks, and of the longest in each round.
    pub work: Duration,
    pub span: Duration,
}

impl Attempt {
    pub(super) fn new(checker: &Checker) -> Self {
        Self {
            finding: Finding::Unknown(Stop::Interrupted),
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
            steps: None,
            spool: None,
            tiles: Vec::new(),
            work: Duration::ZERO,
            span: Duration::ZERO,
        }
    }

    pub(super) fn describe_open<'a>(
        &mut self,
        regions: impl Iterator<Item = &'a Region>,
        max_tiles: Option<usize>,
    ) {
        for region in regions {
            self.open_hull.resize(region.ranges().len(), [f64::INFINITY, f64::NEG_INFINITY]);
            for (hull, range) in self.open_hull.iter_mut().zip(region.ranges()) {
                *hull = [hull[0].min(range.inf()), hull[1].max(range.sup())];
            }
            if max_tiles.is_some_and(|most| self.open_boxes < most as u64) {
                self.tiles.push(Tile { corners: corners(region), closure: None });
            }
            self.open_boxes += 1;
        }
    }
}

pub(super) fn corners(region: &Region) -> [[f64; 2]; 2] {
    [0, 1].map(|variable| region.ranges().get(variable).map_or([0.0; 2], |range| [range.inf(), range.sup()]))
}

/// The share of the bounding box's volume, over the sides that have a width.
///
/// An unbounded side is measured by the arc tangent of the distance from its finite end, or from 0.
pub(super) fn share(checker: &Checker, region: &Region) -> f64 {
    let sides = region.ranges().iter().zip(checker.bounding_box()).filter(|(part, whole)| part != whole);
    let share_of = |(part, whole): (&Interval, &Interval)| {
        let [part, ends] = [part, whole].map(|range| [range.inf(), range.sup()]);
        match whole.is_common_interval() {
            true => relative_width(part, ends),
            false => {
                let origin = ends.into_iter().find(|end| end.is_finite()).unwrap_or(0.0);
                let [part, ends] = [part, ends].map(|range| range.map(|end| libm::atan(end - origin)));
                relative_width(part, ends)
            }
        }
    };
    sides.map(share_of).product()
}
