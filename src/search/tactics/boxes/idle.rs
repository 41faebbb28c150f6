//! Unbounded variables that a claim does not use, such as the one that a derivative step has fixed at its face.
//!
//! The checker pays them no heed. The search takes them for 0, since no box with an infinite side has a forecast.

use crate::{
    search::evaluate::functions::Range,
    trusted::checker::{Area, Checker},
};

#[derive(Clone)]
pub struct Idle(Vec<bool>);

impl Idle {
    pub fn new(checker: &Checker) -> Self {
        let mut is_idle: Vec<bool> = checker.bounding_box().iter().map(|range| range.is_entire()).collect();
        if is_idle.contains(&true) {
            for argument in checker.tape().ops.iter().flat_map(|&op| checker.tape().arguments(op)) {
                is_idle.get_mut(argument as usize).into_iter().for_each(|is_idle| *is_idle = false);
            }
        }
        Self(is_idle)
    }

    pub fn contains(&self, variable: usize) -> bool {
        self.0[variable]
    }

    /// The range that the search goes by.
    pub fn range(&self, variable: usize, range: inari::Interval) -> Range {
        if self.contains(variable) { [0.0; 2] } else { [range.inf(), range.sup()] }
    }

    /// Whether the area has an infinite side that matters.
    pub fn is_far(&self, area: &Area) -> bool {
        area.ranges().iter().zip(&self.0).any(|(range, &is_idle)| !is_idle && !range.is_common_interval())
    }
}
