//! A point as a user gives it: each variable is a number, or a constant formula such as `pi/4`.

use crate::{
    certificate::steps::formula,
    trusted::{
        base::{
            Error, Result, Source,
            exact::{self, Exact},
            text::quoted,
        },
        checker::{self, Evaluation, reduce::Formula},
        graph::{Condition, Statement, Value},
        language,
    },
};

#[derive(Clone)]
pub enum Coordinate {
    Rational(Exact),
    /// With its text.
    Constant(Formula, String),
}

impl Coordinate {
    pub fn read(text: &str) -> Result<Self> {
        let fault = match exact::parse_literal(text) {
            Ok(value) => return Ok(Self::Rational(value)),
            Err(fault) => fault,
        };
        // Without braces or comments, the text cannot reach outside its claim.
        if text.contains(['{', '}', '#']) {
            return Err(fault);
        }
        let source = Source::new("value", &format!("claim \"value\" {{ show 0 = 0  let value = {text}\n}}"));
        let Ok(claims) = language::load(&source, None) else { return Err(fault) };
        let Some(claim) = claims[0].proposition.universal() else { return Err(fault) };
        let ([(_, Value::Number(value))], [], []) =
            (&claim.lets[..], &claim.variables[..], &claim.assumptions[..])
        else {
            return Err(fault);
        };
        if let Some(value) = claim.terms.as_constant(*value) {
            return Ok(Self::Rational(value.clone()));
        }
        if !checker::evaluate(claim, &[])?.lets[0].is_defined() {
            return Err(fault);
        }
        Ok(Self::Constant(formula::of(&claim.terms, *value), text.trim().to_owned()))
    }

    pub fn text(&self) -> String {
        match self {
            Self::Rational(value) => exact::format(value),
            Self::Constant(_, text) => text.clone(),
        }
    }
}

/// Each constant takes its variable's place in the claim, so that `a <= pi/4` is true at `a = pi/4`.
pub fn evaluate(claim: &Statement, point: &[Coordinate]) -> Result<Evaluation> {
    let rational = |coordinate: &Coordinate| match coordinate {
        Coordinate::Rational(value) => value.clone(),
        Coordinate::Constant(..) => Exact::ZERO,
    };
    let centre: Vec<Exact> = point.iter().map(rational).collect();
    if point.iter().all(|coordinate| matches!(coordinate, Coordinate::Rational(_))) {
        return checker::evaluate(claim, &centre);
    }
    let mut claim = with_ranges_assumed(claim)?;
    for (position, coordinate) in point.iter().enumerate() {
        let Coordinate::Constant(formula, text) = coordinate else { continue };
        if claim.variables[position].is_index {
            return Err(Error::new(format!("{} is no whole number", quoted(text))));
        }
        let value = formula.build(&mut claim.terms, &[], &claim.place)?.number();
        let variable = claim.terms.variable(position)?;
        let image = claim.terms.substituted(variable, value)?;
        let replace = |condition: &mut Condition| *condition = image[condition.index()].condition();
        claim.assumptions.iter_mut().chain([&mut claim.show]).for_each(replace);
        claim.lets.iter_mut().for_each(|(_, value)| *value = image[value.index()]);
    }
    checker::evaluate(&claim, &centre)
}

/// The same claim, with the same hypotheses in the same order, but with none of them in a range.
fn with_ranges_assumed(claim: &Statement) -> Result<Statement> {
    let mut free = Statement { assumptions: Vec::new(), ..claim.clone() };
    for (position, variable) in claim.variables.iter().enumerate() {
        let own = free.terms.variable(position)?;
        for (relation, end) in variable.bounds() {
            free.assumptions.push(free.terms.compare(relation, own, end)?);
        }
        free.variables[position].range = [None; 2];
    }
    free.assumptions.extend(&claim.assumptions);
    Ok(free)
}
