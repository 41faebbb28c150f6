//! A term for each unknown, in which some numbers are left to the intermediate value theorem.
//!
//! Fix a point of the area. The step's *sides* span a box of new variables, since their ends are in order. Each
//! side's function is continuous in the box: it is defined, and has a derivative or no operation that can jump. It
//! is at most 0 on the side's lower face, and at least 0 on its upper face. By the theorem of Poincaré and Miranda,
//! which for one side is Bolzano's, all functions are 0 at some point of the box. The first claim says that the
//! terms are a solution at any such point. Without sides, that claim is all there is.

use super::{ExistenceChecker, instances};
use crate::trusted::{
    base::{Error, Result},
    checker::{
        Area, Checker,
        reduce::{Formula, dependence, has_sign, number},
    },
    graph::{Condition, End, Number, Relation, Signs, Statement, Variable},
};

/// Each side makes four claims, and each of those has all sides in it.
const MAX_SIDES: usize = 32;

/// The new variables are numbered on from the parameters, one for each side.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// One for each unknown.
    pub terms: Vec<Formula>,
    pub sides: Vec<Side>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    pub function: Formula,
    /// The lower and the upper end. They may have parameters in them, and no new variable.
    pub ends: [Formula; 2],
}

impl ExistenceChecker {
    /// That the terms are a solution. Then for each side: that its ends are in order, that its function is
    /// continuous, and the function's sign on the lower and on the upper face.
    ///
    /// `None` if a formula does not fit its place, a function may jump, or a claim would pass a limit.
    pub fn claims_of(&self, area: &Area, step: &Solution) -> Option<Vec<Checker>> {
        let fits = step.terms.len() == self.claim.unknowns().len() && step.sides.len() <= MAX_SIDES;
        let claims = fits.then(|| self.statements_of(area, step))?.ok()?;
        Some(claims.into_iter().map(Checker::new).collect())
    }

    fn statements_of(&self, area: &Area, step: &Solution) -> Result<Vec<Statement>> {
        let parameters = self.claim.parameters;
        let mut inside = self.domain.focus(area)?;
        let all = 0..parameters + step.sides.len();
        let variables: Vec<_> = all.map(|at| inside.terms.variable(at)).collect::<Result<_>>()?;
        let mut ends = Vec::new();
        for (position, side) in (parameters..).zip(&step.sides) {
            let [low, high] =
                side.ends.each_ref().map(|end| build(end, &mut inside, &variables[..parameters]));
            let (range, place) = ([low?, high?], inside.place.clone());
            let name = format!("t{position}");
            inside.variables.push(Variable { name, place, range: range.map(End::closed), is_index: false });
            ends.push(range);
        }

        let mut solved = inside.clone();
        let mut claims = Vec::new();
        for ((position, side), [low, high]) in (parameters..).zip(&step.sides).zip(ends) {
            let mut in_order = inside.clone();
            in_order.variables.truncate(parameters);
            in_order.show = in_order.terms.compare(Relation::AtMost, low, high)?;

            let mut defined = inside.clone();
            let function = build(&side.function, &mut defined, &variables)?;
            defined.show = is_continuous(&mut defined, function, &variables[parameters..])?;
            claims.extend([in_order, defined]);

            for (end, signs) in [(low, Signs::NON_POSITIVE), (high, Signs::NON_NEGATIVE)] {
                let (mut face, mut numbers) = (inside.clone(), variables.clone());
                numbers[position] = end;
                face.variables[position].range = [None; 2];
                let function = build(&side.function, &mut face, &numbers)?;
                face.show = has_sign(&mut face.terms, function, signs)?;
                claims.push(face);
            }
            let function = build(&side.function, &mut solved, &variables)?;
            solved.assumptions.push(has_sign(&mut solved.terms, function, Signs::ZERO)?);
        }

        let mut numbers = variables[..parameters].to_vec();
        for term in &step.terms {
            numbers.push(build(term, &mut solved, &variables)?);
        }
        solved.show = self.is_solution(&mut solved, &numbers)?;
        claims.insert(0, solved);
        Ok(claims)
    }

    /// That the parameters' ranges have defined ends, and that the other numbers are a solution.
    fn is_solution(&self, claim: &mut Statement, numbers: &[Number]) -> Result<Condition> {
        let mut body = self.claim.body.clone();
        let mut all = body.show;
        for (position, variable) in self.claim.body.variables.iter().enumerate() {
            let x = body.terms.variable(position)?;
            for (relation, end) in variable.bounds() {
                let condition = match position < self.claim.parameters {
                    true => body.terms.defined(end)?,
                    false => body.terms.compare(relation, x, end)?,
                };
                all = body.terms.and(all, condition)?;
            }
        }
        Ok(instances(&body, &[all.into()], claim, numbers)?[0].condition())
    }
}

/// If this is true in all of a box of the variables, the function is continuous there.
fn is_continuous(claim: &mut Statement, function: Number, variables: &[Number]) -> Result<Condition> {
    let may_jump = variables.iter().any(|&x| dependence(&claim.terms, x).1[function.index()]);
    let to_be_defined = match *variables {
        _ if !may_jump => function,
        [x] => claim.terms.derivative(function, x, &claim.place)?,
        // Derivatives along each of several variables do not make a function continuous.
        _ => return Err(Error::new("the function may jump")),
    };
    claim.terms.defined(to_be_defined)
}

/// The formula with these numbers for its variables. It may have no others.
fn build(formula: &Formula, claim: &mut Statement, numbers: &[Number]) -> Result<Number> {
    let numbers: Vec<_> = numbers.iter().copied().map(Some).collect();
    number(formula.build(&mut claim.terms, &numbers, &claim.place)?)
}
