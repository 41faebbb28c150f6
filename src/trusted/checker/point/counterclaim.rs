//! A witness whose coordinates are constant terms, such as exp(−1), and which rests on a proof.
//!
//! The *counterclaim* has no variables. It says that each of those terms is defined, and that with them in the
//! place of the variables each hypothesis is true and the goal is false. That is what it means to be a witness.

use super::{Failure, Location, Root, Witness, evaluate};
use crate::trusted::{
    base::{Result, exact::Exact},
    checker::{
        Checker, Proof,
        reduce::{Formula, condition, number, term_of},
    },
    graph::{Number, Op, Proposition, Statement, Terms, Value},
};

pub struct Counterclaim {
    checker: Checker,
    /// It is not handed out without a proof.
    witness: Witness,
}

impl Counterclaim {
    pub fn checker(&self) -> &Checker {
        &self.checker
    }

    /// `None` if the proof is of another claim.
    pub fn into_witness(self, proof: &Proof) -> Option<Witness> {
        proof.is_of(&self.checker.statement).then_some(self.witness)
    }
}

impl Checker {
    /// `point` has a formula without variables for each variable. `None` if floats cannot enclose one.
    pub fn counterclaim(&self, point: &[Formula]) -> Option<Counterclaim> {
        if point.len() != self.tape.variables() {
            return None;
        }
        let statement = self.denial_at(point).ok()?;
        let mut location = Location::default();
        for (variable, fact) in evaluate(&statement, &[]).ok()?.lets.into_iter().enumerate() {
            if let Some(value) = statement.terms.constant_of(statement.lets[variable].1) {
                location.centre.push(value.clone());
                continue;
            }
            let low = Exact::try_from(fact.range.inf()).ok()?;
            let radius = (Exact::try_from(fact.range.sup()).ok()? - &low) / Exact::from(2);
            location.centre.push(low + &radius);
            location.roots.insert(variable, Root { radius, equation: Vec::new() });
        }
        let claim = Proposition::Universal(self.statement.clone());
        let witness = Witness { claim, location, failure: Failure::False };
        Some(Counterclaim { checker: Self::new(statement), witness })
    }

    /// The counterclaim's statement. Its `lets` are the coordinates.
    fn denial_at(&self, point: &[Formula]) -> Result<Statement> {
        let place = self.statement.place.clone();
        let mut terms = Terms::default();
        let coordinates = point.iter().map(|formula| number(formula.build(&mut terms, &[], &place)?));
        let coordinates: Vec<Number> = coordinates.collect::<Result<_>>()?;
        let mut image = Vec::<Value>::new();
        for (node, &op) in self.tape.ops.iter().enumerate() {
            image.push(match op {
                Op::Variable => coordinates[node].into(),
                Op::Constant(index) => terms.constant(self.tape.constants[index as usize].clone())?.into(),
                _ => term_of(&mut terms, op, &image, &place)?,
            });
        }
        let mut show = terms.not(condition(image[self.tape.goal as usize])?)?;
        for &node in &self.tape.hypotheses {
            show = terms.and(condition(image[node as usize])?, show)?;
        }
        for &coordinate in &coordinates {
            show = terms.defined(coordinate).and_then(|is_defined| terms.and(is_defined, show))?;
        }
        Ok(Statement {
            terms,
            show,
            lets: coordinates.into_iter().map(|x| (String::new(), x.into())).collect(),
            variables: Vec::new(),
            assumptions: Vec::new(),
            haves: Vec::new(),
            ..Statement::clone(&self.statement)
        })
    }
}
