//! How much of a claim's bounding box a region takes up, for the progress bar and the pictures.

use inari::Interval;

use super::splits::relative_width;
use crate::trusted::checker::{Area, Checker, Region};

pub fn corners(region: &Region) -> [[f64; 2]; 2] {
    [0, 1].map(|variable| region.ranges().get(variable).map_or([0.0; 2], |range| [range.inf(), range.sup()]))
}

/// The share of the bounding box's volume, over the sides that have a width.
///
/// An unbounded side is measured by the arc tangent of the distance from its finite end, or from 0.
pub fn share(checker: &Checker, region: &Area) -> f64 {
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
