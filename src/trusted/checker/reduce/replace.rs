//! Prove that a part of the claim is another function of the same arguments, and put that in its place.
//!
//! A *lemma* is about new variables alone. It says that the old function is defined and within the tolerance
//! of the new one, wherever `given` is not false and the new one's last operation is in its domain.
//!
//! Take a bad point, and let each error variable be the old value less the new one if the lemma bounds that,
//! and 0 otherwise. Then each node of the last claim has the old node's value, or is undefined. For where a
//! new function is defined so are all its arguments, and the lemma applies. A condition that is false or true
//! with an undefined number in it is so with any number in its place. So the point is still a bad one.

#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::formula::{Formula, condition, has_sign, number, term_of};
use crate::trusted::{
    base::{Error, Place, Result, exact::Exact, limits},
    checker::{Area, Checker},
    graph::{Condition, End, Function, Node, Number, Op, Signs, Statement, Term, Terms, Value, Variable},
};

/// One lemma and its uses. The formulas are in the arguments, which are numbered from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Replacement {
    /// A node stays as it is where this is false.
    pub given: Formula,
    pub value: Formula,
    pub tolerance: Exact,
    /// They must all be the same function of their arguments.
    pub calls: Vec<Call>,
}

/// A node that depends on the variables only through these earlier nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub node: Node,
    pub arguments: Vec<Node>,
}

impl Checker {
    /// A lemma for each replacement, and then the rest.
    pub(super) fn replace(&self, area: &Area, replacements: &[Replacement]) -> Result<Vec<Statement>> {
        if replacements.is_empty() {
            return Err(misfit());
        }
        let mut work = limits::Budget::default();
        let mut claims = Vec::new();
        let mut errors = Vec::new();
        let mut uses = FxHashMap::default();
        for replacement in replacements {
            let size = self.tape.ops.len() + replacement.given.0.len() + replacement.value.0.len();
            work.spend(size * replacement.calls.len())?;
            claims.push(self.lemma(replacement)?);
            for call in &replacement.calls {
                let is_exact = replacement.tolerance.is_zero();
                let error = (!is_exact).then_some(self.tape.variables() + errors.len());
                errors.extend(error.map(|_| &replacement.tolerance));
                uses.insert(call.node, (replacement, call, error));
            }
        }

        let place = &self.statement.place;
        let mut rest = self.focus_with(area, |terms, image, old| {
            let Some(&(replacement, call, error)) = uses.get(&(image.len() as Node)) else { return Ok(old) };
            let argument = |&node: &Node| number(image[node as usize]).map(Some);
            let arguments: Vec<_> = call.arguments.iter().map(argument).collect::<Result<_>>()?;
            let given = condition(replacement.given.build(terms, &arguments, place)?)?;
            let mut new = number(replacement.value.build(terms, &arguments, place)?)?;
            if let Some(position) = error {
                new = terms.variable(position).and_then(|error| terms.add(new, error))?;
            }
            Ok(terms.choose(given, new, number(old)?)?.into())
        })?;
        for tolerance in errors {
            let ends = [rest.terms.constant(-tolerance)?, rest.terms.constant(tolerance.clone())?];
            rest.variables.push(new_variable(rest.variables.len(), ends.map(End::closed), place));
        }
        claims.push(rest);
        Ok(claims)
    }

    pub fn lemma(&self, Replacement { given, value, tolerance, calls }: &Replacement) -> Result<Statement> {
        let place = &self.statement.place;
        let mut terms = Terms::default();
        let (first, others) = calls.split_first().ok_or_else(misfit)?;
        let count = first.arguments.len();
        let old = self.function_of(first, &mut terms)?;
        for call in others {
            if call.arguments.len() != count || self.function_of(call, &mut terms)? != old {
                return Err(misfit());
            }
        }

        let arguments: Vec<_> = (0..count).map(|at| terms.variable(at).map(Some)).collect::<Result<_>>()?;
        let given = condition(given.build(&mut terms, &arguments, place)?)?;
        let new = number(value.build(&mut terms, &arguments, place)?)?;
        if *tolerance < Exact::ZERO || !needs_all_variables(&terms, new, count) {
            return Err(misfit());
        }
        let mut assumptions = vec![given];
        assumptions.extend(domain(&mut terms, new)?);

        let new = match terms[new] {
            Term::Atan2(y, x) => angle_by_cases(&mut terms, y, x, place)?,
            Term::Apply(Function::Matan, a) => matan_by_cases(&mut terms, a, place)?,
            _ => new,
        };
        let gap = terms.sub(old, new)?;
        let show = if tolerance.is_zero() {
            has_sign(&mut terms, gap, Signs::ZERO)?
        } else {
            let tolerance = terms.constant(tolerance.clone())?;
            let above =
                terms.add(tolerance, gap).and_then(|a| has_sign(&mut terms, a, Signs::NON_NEGATIVE))?;
            let below =
                terms.sub(tolerance, gap).and_then(|a| has_sign(&mut terms, a, Signs::NON_NEGATIVE))?;
            terms.and(above, below)?
        };
        Ok(Statement {
            id: self.statement.id.clone(),
            place: place.clone(),
            dialect: self.statement.dialect,
            terms,
            variables: (0..count).map(|position| new_variable(position, [None; 2], place)).collect(),
            lets: Vec::new(),
            assumptions,
            haves: Vec::new(),
            show,
        })
    }

    /// The call's node, with variable `i` in the place of argument `i`.
    ///
    /// `atan2` and `marctan` are written out by cases, since no other step knows what they are.
    pub fn function_of(&self, call: &Call, terms: &mut Terms) -> Result<Number> {
        let place = &self.statement.place;
        let last = call.node as usize;
        if last >= self.tape.ops.len() {
            return Err(misfit());
        }
        let mut image = vec![Value::from(terms.pi()?); last + 1];
        let mut is_argument = vec![false; last + 1];
        for (position, &argument) in call.arguments.iter().enumerate() {
            *is_argument[..last].get_mut(argument as usize).ok_or_else(misfit)? = true;
            image[argument as usize] = terms.variable(position)?.into();
        }
        let mut is_used = vec![false; last + 1];
        is_used[last] = true;
        for node in (0..=last).rev() {
            if is_used[node] && !is_argument[node] {
                self.tape.ops[node].arguments().iter().for_each(|&below| is_used[below as usize] = true);
            }
        }
        for node in (0..=last).filter(|&node| is_used[node] && !is_argument[node]) {
            let of = |node: Node| number(image[node as usize]);
            image[node] = match self.tape.ops[node] {
                Op::Constant(index) => terms.constant(self.tape.constants[index as usize].clone())?.into(),
                Op::Atan2(y, x) => angle_by_cases(terms, of(y)?, of(x)?, place)?.into(),
                Op::Apply(Function::Matan, a) => matan_by_cases(terms, of(a)?, place)?.into(),
                // It refuses a variable of the claim.
                op => term_of(terms, op, &image, place)?,
            };
        }
        number(image[last])
    }
}

/// Whether it has every variable, and no `if` or integral, and so is undefined where one of them is.
fn needs_all_variables(terms: &Terms, value: Number, count: usize) -> bool {
    let below = terms.below(value.into());
    let parts = below.iter().map(|part| &terms.list()[part.index()]);
    let variables = parts.clone().filter(|part| matches!(part, Term::Variable(_)));
    variables.count() == count && !parts.clone().any(|part| matches!(part, Term::If(..) | Term::Integral(_)))
}

/// Conditions that are true wherever the value is defined.
fn domain(terms: &mut Terms, value: Number) -> Result<Vec<Condition>> {
    match terms[value] {
        Term::Atan2(y, x) => {
            let above = has_sign(terms, y, Signs::NON_ZERO)?;
            let beside = has_sign(terms, x, Signs::NON_ZERO)?;
            Ok(vec![terms.or(above, beside)?])
        }
        Term::Apply(function, a) => {
            let mut conditions = Vec::new();
            for edge in function.domain().edges() {
                let depth = terms.constant(edge.at.into()).and_then(|at| terms.sub(a, at))?;
                conditions.push(has_sign(terms, depth, edge.inside)?);
            }
            Ok(conditions)
        }
        _ => Ok(Vec::new()),
    }
}

/// `atan2(y, x)`, with the same domain.
fn angle_by_cases(terms: &mut Terms, y: Number, x: Number, place: &Place) -> Result<Number> {
    let pi = terms.pi()?;
    let right_angle = terms.constant(2.into()).and_then(|two| terms.div(pi, two, place))?;
    let from_x_axis = terms.div(y, x, place).and_then(|a| terms.apply(Function::Atan, a, place))?;
    let from_y_axis = terms.div(x, y, place).and_then(|a| terms.apply(Function::Atan, a, place))?;
    let above = terms.sub(right_angle, from_y_axis)?;
    let below = terms.neg(right_angle).and_then(|down| terms.sub(down, from_y_axis))?;
    let behind = has_sign(terms, x, Signs::NEGATIVE).and_then(|left| terms.only_where(left, pi, place))?;
    let not_ahead = by_sign(terms, y, [below, behind, above])?;
    has_sign(terms, x, Signs::POSITIVE).and_then(|ahead| terms.choose(ahead, from_x_axis, not_ahead))
}

/// `marctan(a)`, with the same domain.
fn matan_by_cases(terms: &mut Terms, a: Number, place: &Place) -> Result<Number> {
    let over_root = |terms: &mut Terms, function: Function, radicand: Number| {
        let root = terms.apply(Function::Sqrt, radicand, place)?;
        terms.apply(function, root, place).and_then(|value| terms.div(value, root, place))
    };
    let positive = over_root(terms, Function::Atan, a)?;
    let negative = terms.neg(a).and_then(|size| over_root(terms, Function::Atanh, size))?;
    let one = terms.constant(Exact::ONE)?;
    by_sign(terms, a, [negative, one, positive])
}

fn by_sign(terms: &mut Terms, a: Number, [negative, zero, positive]: [Number; 3]) -> Result<Number> {
    let rest = has_sign(terms, a, Signs::NEGATIVE).and_then(|is| terms.choose(is, negative, zero))?;
    has_sign(terms, a, Signs::POSITIVE).and_then(|is| terms.choose(is, positive, rest))
}

fn new_variable(position: usize, range: [Option<End>; 2], place: &Place) -> Variable {
    Variable { name: format!("t{position}"), place: place.clone(), range, is_index: false }
}

fn misfit() -> Error {
    Error::new("the replacement does not fit its nodes")
}
