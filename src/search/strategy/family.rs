//! Families. Halving the index's range, and dropping the other half's terms, leaves each member on its own.

use super::Task;
use crate::{
    certificate::steps,
    search::{Attempt, Finding, Stop},
    trusted::checker::{Area, Checker, Hint, Leaf, Split, Workspace},
};

impl Task<'_> {
    /// `None` unless the claim has several members.
    pub(super) fn by_members(&mut self, claim: &Checker) -> Option<Attempt> {
        let (variable, middle) = (0..).zip(&claim.statement().variables).zip(claim.bounding_box()).find_map(
            |((position, variable), range)| {
                let (first, last) = (range.inf().ceil(), range.sup().floor());
                (variable.is_index && first < last).then_some((position, ((first + last) / 2.0).floor()))
            },
        )?;
        // Terms switch halfway between two members, so the cuts stay clear of that place.
        let cuts = [0.25, 0.75].map(|offset| Split::Cut { variable, at: middle + offset });
        let mut lower = Area::whole(claim);
        let mut gap = lower.split(claim, cuts[0]).ok()?;
        let upper = gap.split(claim, cuts[1]).ok()?;
        let hint = Hint { hypothesis_rounds: 1, ..Hint::default() };
        claim.closes(&gap, &Leaf::Boxes(hint.clone()), &mut Workspace::default())?;

        let ([lower], [upper]) = (
            steps::reduce::claims(claim, &lower, steps::reduce::FOCUS)?,
            steps::reduce::claims(claim, &upper, steps::reduce::FOCUS)?,
        );
        // A member that is out of reach must leave time to refute a later one.
        let first = self.solve(&lower, 0.5);
        if matches!(first.finding, Finding::Fails(_) | Finding::Unknown(Stop::Interrupted)) {
            return Some(first);
        }
        let mut second = self.solve(&upper, 0.5);
        let Some(first_steps) = &first.steps else {
            return Some(if matches!(second.finding, Finding::Fails(_)) { second } else { first });
        };
        second.steps = second.steps.map(|second_steps| {
            let mut text = String::new();
            steps::write_split(&mut text, cuts[0]);
            text.extend([steps::reduce::FOCUS, first_steps, " "]);
            steps::write_split(&mut text, cuts[1]);
            steps::write_leaf(&mut text, &hint);
            text + steps::reduce::FOCUS + &second_steps
        });
        (second.leaves, second.work) = (first.leaves + second.leaves, first.work + second.work);
        Some(second)
    }
}

/// About how many members a claim has. One that is no family has one.
pub(super) fn members(claim: &Checker) -> f64 {
    let indices = claim.statement().variables.iter().zip(claim.bounding_box()).filter(|(v, _)| v.is_index);
    indices.map(|(_, range)| range.wid() + 1.0).product()
}
