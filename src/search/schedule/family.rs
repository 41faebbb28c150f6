//! Families. Halving the index's range, and dropping the other half's terms, leaves each member on its own.

use super::{Series, obstacle};
use crate::{
    certificate::Tree,
    search::{
        attempt::{Attempt, Finding},
        budget::Stop,
    },
    trusted::checker::{Area, Checker, Hint, Leaf, Split, Workspace, reduce::Reduction},
};

/// A member that is out of reach must leave time to refute a later one.
const SHARE_OF_A_MEMBER: f64 = 0.5;

impl Series<'_> {
    /// `None` unless the claim has several members.
    pub(super) fn by_members(&mut self, claim: &Checker) -> Option<Attempt> {
        let (variable, middle) = middle_member(claim)?;
        if let Some(stopped) = self.if_stopped(claim) {
            return Some(stopped);
        }
        // Terms switch halfway between two members, so the cuts stay clear of that place.
        let cuts = [0.25, 0.75].map(|offset| Split::Cut { variable, at: middle + offset });
        let mut lower = Area::whole(claim);
        let mut gap = lower.split(claim, cuts[0]).ok()?;
        let upper = gap.split(claim, cuts[1]).ok()?;
        let no_member = Leaf::Boxes(Hint { hypothesis_rounds: 1, ..Hint::default() });
        claim.closes(&gap, &no_member, &mut Workspace::default())?;

        let first = self.solve_members(claim, &lower)?;
        if matches!(first.finding, Finding::Fails(_) | Finding::Unknown(Stop::Interrupted)) {
            return Some(first);
        }
        if first.spool.is_none() && self.context.deadline.reached().is_some() {
            return Some(first);
        }
        let mut second = self.solve_members(claim, &upper)?;
        let Some(first_proof) = first.spool.clone() else {
            return Some(if matches!(second.finding, Finding::Fails(_)) { second } else { first });
        };
        second.spool = second.spool.and_then(|second_proof| {
            let focused = |proof| Tree::reduce(Reduction::Focus, [Tree::Written(proof)]);
            let above = Tree::split(cuts[1], Tree::leaf(no_member), focused(second_proof));
            Tree::split(cuts[0], focused(first_proof), above).write().ok()
        });
        second.leaves += first.leaves;
        second.work += first.work;
        Some(second)
    }

    fn solve_members(&mut self, claim: &Checker, area: &Area) -> Option<Attempt> {
        self.if_stopped(claim).or_else(|| {
            let members = claim.reduce(area, &Reduction::Focus)?.pop()?;
            Some(self.solve(&members, SHARE_OF_A_MEMBER))
        })
    }

    /// Taking a long family apart is work in itself, which ends at the deadline like any other.
    fn if_stopped(&self, claim: &Checker) -> Option<Attempt> {
        let stop = self.context.deadline.reached()?;
        let obstacle = (stop != Stop::Interrupted).then(|| obstacle::cost(claim));
        Some(Attempt { obstacle, ..Attempt::stopped(claim, stop) })
    }
}

/// The first index that has several values, and the last value of their lower half.
fn middle_member(claim: &Checker) -> Option<(u32, f64)> {
    (0..).zip(&claim.statement().variables).zip(claim.bounding_box()).find_map(
        |((position, variable), range)| {
            let first = range.inf().ceil();
            let last = range.sup().floor();
            (variable.is_index && first < last).then_some((position, ((first + last) / 2.0).floor()))
        },
    )
}

/// About how many members a claim has. One that is no family has one.
pub(super) fn members(claim: &Checker) -> f64 {
    let indices = claim.statement().variables.iter().zip(claim.bounding_box()).filter(|(v, _)| v.is_index);
    indices.map(|(_, range)| range.wid() + 1.0).product()
}
