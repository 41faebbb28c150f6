//! A function that starts at 0 or above, and does not fall, stays there.
//!
//! Take a bad point whose variable x lies between `start` and `end`, and at which the function f is defined.
//! Move x back to `start`. The assumptions without x stay as they are, so the *slope* claim holds on the way
//! and the *face* claim at its end. So f is defined on the whole segment, and differentiable inside it. It has
//! no operation that can jump, so it is continuous there, and the mean value theorem gives its sign at x. That
//! makes the point a bad one of the third claim. So it is if x is outside, or f or an end is undefined, since
//! the new assumption is then not false.
//!
//! An infinite start has the function's `limit` for its face. The same argument then puts f(x) at or above the
//! values further out, and so at or above their limit.

use super::{
    formula::{Formula, has_sign, number},
    have::variables,
};
use crate::trusted::{
    base::{Error, Result},
    graph::{Number, Signs, Statement, Term, Terms},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Derivative {
    pub variable: u32,
    /// Whether the way from `start` to `end` leads down.
    pub is_downward: bool,
    pub strict: Strict,
    pub function: Formula,
    /// Neither end may have the variable in it. `None` is an infinite one.
    pub start: Option<Formula>,
    pub end: Option<Formula>,
}

/// Which of the two smaller claims is a strict inequality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strict {
    Neither,
    /// Then the function is positive.
    Face,
    /// Then the function is positive beyond the start.
    Slope,
}

impl Derivative {
    pub(super) fn claims(&self, mut rest: Statement) -> Result<Vec<Statement>> {
        let (mut values, place, position) =
            (variables(&mut rest)?, rest.place.clone(), self.variable as usize);
        let terms = &mut rest.terms;
        let f = number(self.function.build(terms, &values, &place)?)?;
        let x =
            values.get_mut(position).and_then(Option::take).ok_or_else(|| Error::new("no such variable"))?;
        let [start, end] = [&self.start, &self.end]
            .map(|end| end.as_ref().map(|end| number(end.build(terms, &values, &place)?)).transpose());
        let (start, end) = (start?, end?);
        values[position] = start;
        let (at_start, is_valid) = match start {
            Some(_) => (number(self.function.build(terms, &values, &place)?)?, terms.truth(true)?),
            None => (self.function.limit(terms, &values, self.is_downward, &place)?)
                .ok_or_else(|| Error::new("the function has no plain limit"))?,
        };
        let (has_x, may_jump) = dependence(terms, x);
        if may_jump[f.index()] {
            return Err(Error::new("the function may jump"));
        }

        let sign = |is_strict: bool| if is_strict { Signs::POSITIVE } else { Signs::NON_NEGATIVE };
        // That `later` comes after `earlier` on the way, which is so if one is an infinite end.
        let after = |terms: &mut Terms, later: Option<Number>, earlier: Option<Number>, is_strict: bool| {
            let Some((later, earlier)) = later.zip(earlier) else { return terms.truth(true) };
            let gap = terms.sub(later, earlier)?;
            has_sign(terms, gap, sign(is_strict).mirrored_if(self.is_downward))
        };
        let inside = [after(terms, Some(x), start, true)?, after(terms, end, Some(x), true)?];
        let on_the_way = [after(terms, Some(x), start, false)?, after(terms, end, Some(x), false)?];
        let has_way = after(terms, end, start, false)?;
        let derivative = terms.derivative(f, x, &place)?;
        let rises =
            has_sign(terms, derivative, sign(self.strict == Strict::Slope).mirrored_if(self.is_downward))?;
        let starts_well = has_sign(terms, at_start, sign(self.strict == Strict::Face))?;
        let starts_well = terms.and(starts_well, is_valid)?;

        let mut result = has_sign(terms, f, sign(self.strict == Strict::Face))?;
        if self.strict == Strict::Slope {
            let (is_at_start, is_positive) = (terms.not(inside[0])?, has_sign(terms, f, Signs::POSITIVE)?);
            result = terms.or(is_at_start, is_positive).and_then(|beyond| terms.and(result, beyond))?;
        }
        let is_outside = terms.and(on_the_way[0], on_the_way[1]).and_then(|both| terms.not(both))?;
        let result = terms.or(is_outside, result)?;

        let mut slope = rest.clone();
        slope.assumptions.retain(|assumption| !has_x[assumption.index()]);
        // The other variables' ranges are constant.
        slope.variables[position].range = [None; 2];
        let mut face = Statement { show: starts_well, ..slope.clone() };
        face.assumptions.push(has_way);
        slope.assumptions.extend(inside);
        slope.show = rises;
        rest.assumptions.push(result);
        Ok(vec![slope, face, rest])
    }
}

/// For each term, whether it has `x` in it, and whether it may jump as `x` moves inside its domain.
pub fn dependence(terms: &Terms, x: Number) -> (Vec<bool>, Vec<bool>) {
    let (mut has_x, mut may_jump) = (Vec::<bool>::new(), Vec::<bool>::new());
    for (index, term) in terms.list().iter().enumerate() {
        let arguments = term.arguments();
        has_x.push(index == x.index() || arguments.iter().any(|argument| has_x[argument.index()]));
        let jumps = match *term {
            Term::Apply(function, _) => function.jumps() && has_x[index],
            Term::Atan2(..) => has_x[index],
            // An integral is continuous in one end. With two it need not be: take 1/t from x to 2x, at x = 0.
            Term::Integral(ref integral) => {
                let moves = |argument: &&Number| has_x[argument.index()];
                integral.arguments().filter(moves).count() > 1
                    || integral.parameters.iter().any(|p| moves(&p))
            }
            Term::If(condition, a, b) => a != b && has_x[condition.index()],
            _ => false,
        };
        may_jump.push(jumps || arguments.iter().any(|argument| may_jump[argument.index()]));
    }
    (has_x, may_jump)
}
