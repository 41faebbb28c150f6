//! Coverage by construction.
//!
//! A [`Region`] cannot be copied or made outside this file. There is one at the start, the bounding box. A
//! split turns one into two that cover it, and closing one uses it up. So the open regions always hold all
//! bad points, and there is a [`Proof`] exactly when none is open. A region that is dropped stays open.

use std::sync::atomic::{AtomicU64, Ordering};

use inari::Interval;
use smallvec::SmallVec;

use super::{Checker, Closure, Hint, Workspace};
use crate::graph::{Node, Signs};

/// Evidence that a claim is true.
#[derive(Debug)]
pub struct Proof {
    leaves: u64,
}

impl Proof {
    pub fn leaves(&self) -> u64 {
        self.leaves
    }
}

/// The points of a box at which some switches have given signs.
#[derive(Debug)]
pub struct Region {
    owner: u64,
    ranges: SmallVec<[Interval; 10]>,
    cases: SmallVec<[(Node, Signs); 10]>,
}

impl Region {
    pub fn ranges(&self) -> &[Interval] {
        &self.ranges
    }

    pub fn cases(&self) -> &[(Node, Signs)] {
        &self.cases
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Split {
    /// First the part up to `at`, and then the part from there on.
    Cut { variable: u32, at: f64 },
    /// First the part where a switch has one of `signs`, and then the rest. Both keep where it is undefined.
    Case { switch: u32, signs: Signs },
}

/// The task of proving one claim. Threads can share it.
pub struct Obligation<'a> {
    checker: &'a Checker,
    id: u64,
    splits: AtomicU64,
    leaves: AtomicU64,
}

impl<'a> Obligation<'a> {
    pub fn new(checker: &'a Checker) -> (Self, Region) {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let whole = Region { owner: id, ranges: checker.bounding_box().into(), cases: SmallVec::new() };
        (Self { checker, id, splits: AtomicU64::new(0), leaves: AtomicU64::new(0) }, whole)
    }

    /// Shrinks the region to its first part and returns the second. An error names the cause.
    pub fn split(&self, region: &mut Region, split: Split) -> Result<Region, &'static str> {
        if region.owner != self.id {
            return Err("the region belongs to another claim");
        }
        let mut second = Region {
            owner: self.id,
            ranges: SmallVec::from_slice(&region.ranges),
            cases: SmallVec::from_slice(&region.cases),
        };
        match split {
            Split::Cut { variable, at } => {
                let variable = variable as usize;
                let range = *region.ranges.get(variable).ok_or("the claim has no such variable")?;
                let part = |ends| Interval::try_from(ends).ok().filter(|&part| part != range);
                let parts = part((range.inf(), at)).zip(part((at, range.sup())));
                (region.ranges[variable], second.ranges[variable]) =
                    parts.ok_or("the cut is outside its box")?;
            }
            Split::Case { switch, signs } => {
                let node =
                    *self.checker.tape.switches.get(switch as usize).ok_or("the claim has no such switch")?;
                region.cases.push((node, signs | Signs::UNDEFINED));
                second.cases.push((node, (Signs::DEFINED - signs) | Signs::UNDEFINED));
            }
        }
        self.splits.fetch_add(1, Ordering::Relaxed);
        Ok(second)
    }

    /// Takes the region if the hint shows that it has no bad point, and else hands it back.
    #[expect(clippy::result_large_err, reason = "a box on the heap would cost an allocation per region")]
    pub fn close(&self, region: Region, hint: &Hint, space: &mut Workspace) -> Result<Closure, Region> {
        if region.owner != self.id {
            return Err(region);
        }
        let closure = self.checker.refute_bad_points(&region, hint, space).ok_or(region)?;
        self.leaves.fetch_add(1, Ordering::Relaxed);
        Ok(closure)
    }

    /// `n` splits make `n + 1` regions. Taking `self` means that no other thread is still at work.
    pub fn finish(self) -> Option<Proof> {
        let leaves = self.leaves.into_inner();
        (leaves == self.splits.into_inner() + 1).then_some(Proof { leaves })
    }
}
