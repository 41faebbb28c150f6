//! Points that say something of an existence claim. The number of a point's coordinates tells which kind it is.

use super::ExistenceChecker;
use crate::trusted::{
    base::exact::Exact,
    checker::{Checker, Example, Failure, Location, POINT_BITS, Proof, Witness},
    graph::End,
};

impl ExistenceChecker {
    /// Parameters that satisfy the assumptions, alone or with a solution after them.
    pub fn confirm_example_at(&self, location: &Location) -> Option<Example> {
        let example = match location.centre.len() == self.claim.parameters {
            true => self.domain.confirm_example_at(location),
            false => Checker::new(self.claim.no_solution().ok()?).confirm_example_at(location),
        };
        Some(example?.about(self.proposition()))
    }

    /// Parameters at which no hypothesis is false, and for which `prove` shows that there is no solution.
    ///
    /// The location holds such a point, and the proof is about all of the location's box.
    pub fn confirm_no_solution_at(
        &self,
        location: &Location,
        prove: impl FnOnce(&Checker) -> Option<Proof>,
    ) -> Option<Witness> {
        let witness = self.domain.confirm_witness_at(location, POINT_BITS)?;
        let mut claim = self.claim.no_solution().ok()?;
        for (position, centre) in location.centre.iter().enumerate() {
            let ends: [Exact; 2] = location.ends(position).unwrap_or([centre.clone(), centre.clone()]);
            let [low, high] = ends.map(|end| claim.terms.constant(end).ok());
            claim.variables[position].range = [low?, high?].map(End::closed);
        }
        let none = Checker::new(claim);
        prove(&none)?.is_of(none.statement()).then(|| witness.about(self.proposition()))
    }

    /// Parameters and two different solutions for them, if the claim says that there is only one.
    pub fn confirm_two_solutions_at(&self, location: &Location) -> Option<Witness> {
        let witness =
            Checker::new(self.claim.at_most_one().ok()?).confirm_witness_at(location, POINT_BITS)?;
        (self.claim.is_unique && witness.failure() == Failure::False)
            .then(|| witness.about(self.proposition()))
    }

    /// Parameters at which no hypothesis is false, and the end of a range is undefined.
    pub fn confirm_undefined_end_at(&self, location: &Location) -> Option<Witness> {
        let claim = Checker::new(self.claim.ends_are_defined().ok()?);
        Some(claim.confirm_witness_at(location, POINT_BITS)?.about(self.proposition()))
    }
}
