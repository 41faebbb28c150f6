//! A leaf that evaluates the claim at each whole point of a box.
//!
//! At a bad point the whole variables are whole. If every other variable has a single value in the box, that leaves
//! finitely many points, and none of them is bad if the claim is true at each.

use inari::Interval;

use super::Location;
use crate::trusted::{
    base::exact::Exact,
    checker::{Area, Checker, fact::and_truth},
    graph::Signs,
};

/// A leaf with several points has at most this many points times nodes. That keeps each step short.
const MAX_WORK: usize = 1 << 14;
/// The least precision at which ties between irrational numbers are looked for.
const BITS: u32 = 384;
/// Up to here every whole number is a float.
const LARGEST: f64 = (1u64 << 53) as f64;

/// Why the leaf does not close its area.
#[derive(Debug, PartialEq)]
pub enum Doubt {
    TooManyPoints,
    /// The claim is not seen to be true there.
    At(Location),
}

impl Checker {
    /// How many points one such leaf may have.
    pub fn most_members(&self) -> usize {
        (MAX_WORK / self.tape.ops.len()).max(1)
    }

    pub fn evaluate_members(&self, area: &Area) -> Result<(), Doubt> {
        let sides = self.whole_sides(area).ok_or(Doubt::TooManyPoints)?;
        let count: f64 = sides.iter().map(|side| side.1).product();
        if count > self.most_members() as f64 {
            return Err(Doubt::TooManyPoints);
        }
        let is_bad = |facts: &_| and_truth(self.assumed(facts), facts[self.tape.goal].signs.mirrored());
        for mut position in 0..count as usize {
            let mut location = Location::default();
            for (first, values) in &sides {
                location.centre.push(first + Exact::from(position % *values as usize));
                position /= *values as usize;
            }
            let facts = self.decide(&location, self.tape.goal_end, BITS, is_bad);
            if facts.is_none_or(|facts| is_bad(&facts) != Signs::FALSE) {
                return Err(Doubt::At(location));
            }
        }
        Ok(())
    }

    /// Each variable's first value, and the number of its values.
    fn whole_sides(&self, area: &Area) -> Option<Vec<(Exact, f64)>> {
        let whole = self.statement.whole_variables();
        let side = |(position, range): (usize, Interval)| {
            if !whole.contains(&position) {
                return Some((range.inf().try_into().ok().filter(|_| range.is_singleton())?, 1.0));
            }
            let first = range.inf().ceil();
            let values = range.sup().floor() - first + 1.0;
            // A count that is rounded is far above the limit.
            let is_few = range.mag() <= LARGEST && values <= MAX_WORK as f64;
            Some((first.try_into().ok().filter(|_| is_few)?, values))
        };
        self.reach(area).into_iter().enumerate().map(side).collect()
    }
}
