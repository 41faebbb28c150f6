//! Parts of a claim's domain, and how one is split into two that cover it.

use inari::Interval;
use smallvec::SmallVec;

use super::Checker;
use crate::trusted::graph::{Node, Signs};

/// The points of a box at which some switches have given signs.
///
/// It is plain data, so the search can try rules on it. Only a [`Region`](super::Region) counts for a proof.
#[derive(Debug)]
pub struct Area {
    ranges: SmallVec<[Interval; 10]>,
    cases: SmallVec<[(Node, Signs); 10]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Split {
    /// First the part up to `at`, and then the part from there on.
    Cut { variable: u32, at: f64 },
    /// First the part where a switch has one of `signs`, and then the rest. Both keep where it is undefined.
    Case { switch: u32, signs: Signs },
}

impl Area {
    /// The bounding box, which holds every bad point.
    pub fn whole(checker: &Checker) -> Self {
        Self { ranges: checker.bounding_box().into(), cases: SmallVec::new() }
    }

    pub fn ranges(&self) -> &[Interval] {
        &self.ranges
    }

    pub fn cases(&self) -> &[(Node, Signs)] {
        &self.cases
    }

    /// Shrinks the area to its first part and returns the second. An error names the cause, and changes nothing.
    pub fn split(&mut self, checker: &Checker, split: Split) -> Result<Self, &'static str> {
        let mut second = self.clone();
        match split {
            Split::Cut { variable, at } => {
                let variable = variable as usize;
                let range = *self.ranges.get(variable).ok_or("the claim has no such variable")?;
                let part = |ends| Interval::try_from(ends).ok().filter(|&part| part != range);
                let parts = part((range.inf(), at)).zip(part((at, range.sup())));
                (self.ranges[variable], second.ranges[variable]) =
                    parts.ok_or("the cut is outside its box")?;
            }
            Split::Case { switch, signs } => {
                let node =
                    *checker.tape.switches.get(switch as usize).ok_or("the claim has no such switch")?;
                self.cases.push((node, signs | Signs::UNDEFINED));
                second.cases.push((node, (Signs::DEFINED - signs) | Signs::UNDEFINED));
            }
        }
        Ok(second)
    }
}

/// The derived one copies item by item.
impl Clone for Area {
    fn clone(&self) -> Self {
        Self { ranges: SmallVec::from_slice(&self.ranges), cases: SmallVec::from_slice(&self.cases) }
    }
}
