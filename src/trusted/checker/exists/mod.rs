//! Existence claims. Each verdict on one comes from verdicts on ordinary claims that are written here.
//!
//! A *bad point* is a point of the parameters where no hypothesis is false, and where there is no solution or the
//! end of a range is undefined. It is a bad point of the *domain* too, which is the claim that the hypotheses
//! never hold. So the domain's box, its splits and its leaves all serve the existence claim.
//!
//! | File | Job |
//! |---|---|
//! | `solution` | the step that gives a solution for each point of an area |
//! | `claims` | the ordinary claims about all solutions |
//! | `point` | examples and refutations |

mod claims;
mod point;
mod solution;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use solution::{Side, Solution};

use super::{
    Checker, Example, Location, Obligation, Provable, Region,
    reduce::{term_of, term_of_integral},
};
use crate::trusted::{
    base::{Result, limits::Budget},
    graph::{Existence, Number, Op, Proposition, Statement, Tape, Value},
};

/// A step that only an existence claim can take.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Solution(Solution),
    /// For `exists unique`. It leaves the area with plain `exists`, and adds the claim that two solutions are equal.
    Unique,
}

/// One existence claim, ready to be checked.
pub struct ExistenceChecker {
    claim: Arc<Existence>,
    domain: Checker,
}

impl ExistenceChecker {
    pub fn new(claim: &Arc<Existence>) -> Result<Self> {
        Ok(Self { claim: claim.clone(), domain: Checker::with_unused_variables(claim.domain()?) })
    }

    pub fn claim(&self) -> &Arc<Existence> {
        &self.claim
    }

    /// An area of the claim is an area of this one.
    pub fn domain(&self) -> &Checker {
        &self.domain
    }

    pub(super) fn proposition(&self) -> Proposition {
        Proposition::Existence(self.claim.clone())
    }
}

impl Provable for ExistenceChecker {
    fn obligation(&self) -> (Obligation<'_>, Region) {
        Obligation::of_existence(self)
    }

    fn example_at(&self, location: &Location) -> Option<Example> {
        self.confirm_example_at(location)
    }
}

impl Proposition {
    /// The checker of its kind.
    pub fn checker(&self) -> Result<Box<dyn Provable>> {
        Ok(match self {
            Self::Universal(statement) => Box::new(Checker::new(statement.clone())),
            Self::Existence(existence) => Box::new(ExistenceChecker::new(existence)?),
        })
    }
}

/// Copies terms of `from` into `to`, with a number of `to` in the place of each variable, all at once.
fn instances(
    from: &Statement,
    values: &[Value],
    to: &mut Statement,
    numbers: &[Number],
) -> Result<Vec<Value>> {
    let tape = Tape::with_values(from, values);
    let mut is_needed = vec![false; tape.ops.len()];
    tape.values.iter().for_each(|&node| is_needed[node as usize] = true);
    for (node, op) in tape.ops.iter().enumerate().rev() {
        if is_needed[node] {
            tape.arguments(*op).into_iter().for_each(|argument| is_needed[argument as usize] = true);
        }
    }
    let (mut image, mut budget) = (Vec::<Value>::with_capacity(tape.ops.len()), Budget::default());
    for (node, &op) in tape.ops.iter().enumerate() {
        let value = match op {
            _ if !is_needed[node] => to.show.into(),
            Op::Variable => numbers[node].into(),
            Op::Constant(index) => to.terms.constant(tape.constants[index as usize].clone())?.into(),
            Op::Sum(index) => to.terms.long_sum(&tape.sums[index as usize], &to.place)?.into(),
            Op::Integral(index) => {
                term_of_integral(&mut to.terms, &tape.integrals[index as usize], &image, &to.place)?
            }
            _ => term_of(&mut to.terms, op, &image, &to.place)?,
        };
        budget.spend_on(to.terms.constant_of(value))?;
        image.push(value);
    }
    Ok(tape.values.iter().map(|&node| image[node as usize]).collect())
}
