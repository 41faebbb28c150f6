//! The least margin of a claim. Each end of its enclosure is a verdict on a claim that is written here.

use std::sync::Arc;

use super::{Checker, Failure, Location, POINT_BITS, Proof};
use crate::trusted::{
    base::{Error, Result, exact::Exact, text::quoted},
    graph::{Number, Relation, Statement},
};

/// What is known of the least value that the greater side of `show`, minus the lesser, has at a feasible point.
#[derive(Debug)]
pub struct MarginEnds {
    claim: Arc<Statement>,
    margin: Number,
    lower: f64,
    upper: Option<(f64, Location)>,
}

/// The claim that no feasible point has a margin below some number.
pub struct Level {
    of: Arc<Statement>,
    level: f64,
    checker: Checker,
}

impl Level {
    pub fn checker(&self) -> &Checker {
        &self.checker
    }
}

impl MarginEnds {
    /// Fails unless `show` is one inequality.
    pub fn new(statement: &Statement) -> Result<Self> {
        let (greater, lesser) = statement.sides().ok_or_else(|| {
            let id = quoted(&statement.id);
            Error::at(&statement.place, format!("claim {id} has no margin, as it shows no single inequality"))
                .help("`bound` needs a `show` of the form a < b, a <= b, a > b or a >= b")
        })?;
        let mut claim = statement.clone();
        let margin = claim.terms.sub(greater, lesser)?;
        Ok(Self { claim: claim.into(), margin, lower: f64::NEG_INFINITY, upper: None })
    }

    /// The claim, with the term for its margin.
    pub fn term(&self) -> (&Statement, Number) {
        (&self.claim, self.margin)
    }

    /// No feasible point has a margin below this. It is +∞ if no point is feasible.
    pub fn lower(&self) -> f64 {
        self.lower
    }

    /// The location holds a feasible point whose margin is at most the number.
    pub fn upper(&self) -> Option<(f64, &Location)> {
        self.upper.as_ref().map(|(upper, location)| (*upper, location))
    }

    pub fn level(&self, level: f64) -> Result<Level> {
        Ok(Level { of: self.claim.clone(), level, checker: self.showing(Relation::AtLeast, level)? })
    }

    /// Takes the level if it is one of this claim's, and this is its proof.
    pub fn raise_lower(&mut self, level: &Level, proof: &Proof) {
        if Arc::ptr_eq(&level.of, &self.claim) && proof.is_of(&level.checker.statement) {
            self.lower = self.lower.max(level.level);
        }
    }

    /// Takes a better upper end if "the margin is greater" is false there, and tells whether it did.
    pub fn reduce_upper(&mut self, upper: f64, location: &Location) -> Result<bool> {
        let is_better = upper.is_finite() && self.upper.as_ref().is_none_or(|best| upper < best.0);
        let is_taken = is_better
            && (self.showing(Relation::Greater, upper)?.confirm_witness_at(location, POINT_BITS))
                .is_some_and(|witness| witness.failure() == Failure::False);
        if is_taken {
            self.upper = Some((upper, location.clone()));
        }
        Ok(is_taken)
    }

    /// The claim that compares the margin with exactly this float. No margin reaches +∞.
    fn showing(&self, relation: Relation, level: f64) -> Result<Checker> {
        let mut claim = Statement::clone(&self.claim);
        claim.show = if level == f64::INFINITY {
            claim.terms.truth(false)?
        } else {
            let level = Exact::try_from(level).map_err(|_| Error::new("the margin is too large to bound"))?;
            let level = claim.terms.constant(level)?;
            claim.terms.compare(relation, self.margin, level)?
        };
        Ok(Checker::new(claim))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::{
        certificate::replay,
        trusted::{base::exact::parse, language::tests::statement},
    };

    fn ends(body: &str) -> MarginEnds {
        MarginEnds::new(&statement(&format!("claim \"a\" {{ for x in [1, 2] {body} }}"))).unwrap()
    }

    #[test]
    fn a_lower_end_needs_the_proof_of_that_very_level_of_that_very_claim() {
        let (mut own, other) = (ends("show 0.5 < x"), ends("show -9 < x"));
        let prove = |level: &Level| replay(level.checker(), "01", &AtomicBool::new(false));
        let [low, high, foreign] = [own.level(0.5), own.level(0.75), other.level(9.0)].map(Result::unwrap);
        assert!(prove(&high).is_err() && prove(&own.level(f64::INFINITY).unwrap()).is_err());
        own.raise_lower(&high, &prove(&low).unwrap());
        own.raise_lower(&foreign, &prove(&foreign).unwrap());
        assert_eq!(own.lower(), f64::NEG_INFINITY);
        own.raise_lower(&low, &prove(&low).unwrap());
        assert_eq!(own.lower(), 0.5);
    }

    #[test]
    fn an_upper_end_needs_a_feasible_point_with_no_greater_margin() {
        let mut ends = ends("show x + 0/(x - 1.25) >= 1");
        for (upper, x, is_taken) in [
            (0.5f64.next_down(), "1.5", false),
            (0.0, "0.5", false),
            (0.5, "1.25", false),
            (f64::INFINITY, "1.5", false),
            (0.5, "1.5", true),
            (1.0, "1", false),
        ] {
            let location = Location::from(&[parse(x).unwrap()][..]);
            assert_eq!(ends.reduce_upper(upper, &location).unwrap(), is_taken, "{upper} at {x}");
        }
        assert_eq!(ends.upper().map(|upper| upper.0), Some(0.5));
    }
}
