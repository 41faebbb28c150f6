//! The ordinary claims that an existence claim is decided by. None of them says the same as it does.

use super::instances;
use crate::trusted::{
    base::Result,
    graph::{End, Existence, Number, Relation, Statement, Term, Value, Variable},
};

impl Existence {
    /// That no point of the parameters satisfies the ranges and assumptions.
    pub fn domain(&self) -> Result<Statement> {
        let mut domain = self.bare();
        domain.variables.truncate(self.parameters);
        domain.show = domain.terms.truth(false)?;
        Ok(domain)
    }

    /// That there is no solution, whatever the parameters are. Its last assumption is that `show` is true.
    pub fn no_solution(&self) -> Result<Statement> {
        let mut claim = self.bare();
        claim.assumptions.push(claim.terms.is_true(claim.show, &claim.place)?);
        claim.show = claim.terms.truth(false)?;
        Ok(claim)
    }

    /// That two solutions for the same parameters are equal. A second copy of the unknowns follows the first.
    pub fn at_most_one(&self) -> Result<Statement> {
        let mut claim = self.bare();
        let solves = claim.terms.is_true(claim.show, &claim.place)?;
        let first = claim.clone();
        let count = first.variables.len();
        let positions = (0..self.parameters).chain(count..2 * count - self.parameters);
        let copies: Vec<Number> = positions.map(|at| claim.terms.variable(at)).collect::<Result<_>>()?;

        let ends = self.unknowns().iter().flat_map(Variable::bounds).map(|(_, end)| Value::from(end));
        let values: Vec<Value> = [solves.into()].into_iter().chain(ends).collect();
        let image = instances(&first, &values, &mut claim, &copies)?;
        let mut ends = image[1..].iter().map(|end| end.number());
        let mut are_equal = claim.terms.truth(true)?;
        for (position, unknown) in (self.parameters..).zip(self.unknowns()) {
            let range = unknown.range.map(|end| Some(End { is_open: end?.is_open, value: ends.next()? }));
            let mut name = format!("{}'", unknown.name);
            while claim.variables.iter().any(|variable| variable.name == name) {
                name.push('\'');
            }
            claim.variables.push(Variable { name, range, ..unknown.clone() });
            let original = claim.terms.variable(position)?;
            let is_equal = claim.terms.compare(Relation::Equal, original, copies[position])?;
            are_equal = claim.terms.and(are_equal, is_equal)?;
        }
        let both = claim.terms.and(solves, image[0].condition())?;
        let not_both = claim.terms.not(both)?;
        claim.show = claim.terms.or(not_both, are_equal)?;
        Ok(claim)
    }

    /// That each end of a range is defined, unless it has an unknown in it.
    pub fn ends_are_defined(&self) -> Result<Statement> {
        let mut claim = self.domain()?;
        claim.show = claim.terms.truth(true)?;
        let is_unknown = |value: &Value| matches!(self.body.terms.list()[value.index()], Term::Variable(at) if at as usize >= self.parameters);
        for (_, end) in self.unknowns().iter().flat_map(Variable::bounds) {
            if !self.body.terms.below(end.into()).iter().any(is_unknown) {
                let is_defined = claim.terms.defined(end)?;
                claim.show = claim.terms.and(claim.show, is_defined)?;
            }
        }
        Ok(claim)
    }

    fn bare(&self) -> Statement {
        Statement { lets: Vec::new(), haves: Vec::new(), ..self.body.clone() }
    }
}
