//! One claim at one point.

use super::{
    Claim,
    coordinates::{self, Coordinate},
};
use crate::trusted::{
    base::{
        Error, Result,
        text::{likely_name, quoted},
    },
    checker::{self, Fact},
    graph::{Signs, Value},
    language::spelled_out,
};

/// What holds at one point. `None` stands for what is undefined or too close to call.
///
/// A pair of floats encloses a number. An end is infinite if the number is beyond the largest float.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Whether the point is in the ranges and satisfies the assumptions.
    pub assumed: Option<bool>,
    /// Whether `show` holds.
    pub shown: Option<bool>,
    /// The greater side of `show` minus the lesser, if it is a single inequality.
    pub margin: Option<[f64; 2]>,
    /// Each `let` that names a number.
    pub values: Vec<(String, Option<[f64; 2]>)>,
    /// Each `let` that names a condition.
    pub conditions: Vec<(String, Option<bool>)>,
}

impl Claim {
    /// Evaluates the claim at a point, which gives each variable a decimal, a fraction or a constant
    /// formula such as `pi/4`.
    ///
    /// ```
    /// let claims = boxproof::parse("a.lemma", r#"claim "a" { for x in [0, 1]  show x^2 <= x }"#)?;
    /// let at_half = claims[0].eval(&[("x", "1/2")])?;
    /// assert_eq!((at_half.shown, at_half.margin), (Some(true), Some([0.25, 0.25])));
    /// # Ok::<(), boxproof::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name is missing, unknown or repeated, or a value is no number.
    pub fn eval(&self, point: &[(&str, &str)]) -> Result<Evaluation> {
        Ok(self.at(point)?.summary())
    }

    pub(crate) fn at(&self, point: &[(&str, &str)]) -> Result<AtPoint<'_>> {
        let point = self.read_point(point)?;
        let facts = coordinates::evaluate(&self.proposition().read_with_for(), &point)?;
        let point = self.variables().map(str::to_owned).zip(point.iter().map(Coordinate::text)).collect();
        Ok(AtPoint { claim: self, facts, point })
    }

    fn read_point(&self, given: &[(&str, &str)]) -> Result<Vec<Coordinate>> {
        let names = |names: Vec<&str>| names.into_iter().map(quoted).collect::<Vec<_>>().join(", ");
        let mut point = vec![None; self.variables().len()];
        for &(name, value) in given {
            let position = self.variables().position(|known| known == name);
            let respelled = || self.variables().position(|known| spelled_out(known) == spelled_out(name));
            let Some(position) = position.or_else(respelled) else {
                let message = format!("claim {} has no variable {}", quoted(self.id()), quoted(name));
                let all = format!("its variables are {}", names(self.variables().collect()));
                return Err(Error::new(message)
                    .maybe_help(likely_name(name, self.variables()))
                    .maybe_help((!point.is_empty()).then_some(all)));
            };
            let advice = || {
                format!(
                    "{} takes a decimal or a fraction, such as 0.25 or -1/3, or a constant such as pi/4",
                    quoted(name)
                )
            };
            let value = Coordinate::read(value).map_err(|error| error.help(advice()))?;
            if point[position].replace(value).is_some() {
                return Err(Error::new(format!("{} is given twice", quoted(name))));
            }
        }
        let unset = self.variables().zip(&point).filter(|(_, value)| value.is_none());
        let missing: Vec<&str> = unset.map(|(name, _)| name).collect();
        if !missing.is_empty() {
            return Err(Error::new(format!(
                "claim {} needs a value for {}",
                quoted(self.id()),
                names(missing)
            )));
        }
        Ok(point.into_iter().flatten().collect())
    }
}

/// All that the checker knows of a claim at a point.
pub struct AtPoint<'a> {
    pub claim: &'a Claim,
    /// Each variable's name and value.
    pub point: Vec<(String, String)>,
    pub facts: checker::Evaluation,
}

/// A part of `assumed`.
#[derive(Clone, Copy)]
pub enum Hypothesis<'a> {
    /// With the variable's name, and whether the end is open.
    LowerEnd(&'a str, bool),
    UpperEnd(&'a str, bool),
    /// That the variable of this name is whole.
    Whole(&'a str),
    /// Counted from 1, without those.
    Assumption(usize),
}

impl AtPoint<'_> {
    pub fn summary(&self) -> Evaluation {
        let numbers = self.lets().filter(|(_, value, _)| matches!(value, Value::Number(_)));
        let conditions = self.lets().filter(|(_, value, _)| matches!(value, Value::Condition(_)));
        Evaluation {
            assumed: truth(self.facts.assumed),
            shown: truth(self.facts.shown),
            margin: self.facts.margin.and_then(enclosure),
            values: numbers.map(|(name, _, fact)| (name.to_owned(), enclosure(fact))).collect(),
            conditions: conditions.map(|(name, _, fact)| (name.to_owned(), truth(fact.signs))).collect(),
        }
    }

    pub fn lets(&self) -> impl Iterator<Item = (&str, Value, Fact)> {
        let lets = self.claim.proposition().lets().iter().zip(&self.facts.lets);
        lets.map(|((name, value), fact)| (name.as_str(), *value, *fact))
    }

    /// Those that are not certainly true.
    pub fn unmet(&self) -> impl Iterator<Item = (Hypothesis<'_>, Signs)> {
        let ends = self.claim.proposition().variables().iter().flat_map(|v| {
            [
                v.range[0].map(|end| Hypothesis::LowerEnd(&v.name, end.is_open)),
                v.range[1].map(|end| Hypothesis::UpperEnd(&v.name, end.is_open)),
            ]
        });
        let ends = ends.flatten();
        let all = ends.chain(self.assumptions()).zip(self.facts.hypotheses.iter().copied());
        all.filter(|(_, signs)| *signs != Signs::TRUE)
    }

    pub fn assumptions(&self) -> impl Iterator<Item = Hypothesis<'_>> {
        let claim = self.claim.proposition();
        let mut count = 0;
        claim.assumptions().iter().map(move |&assumption| match claim.terms().said_to_be_whole(assumption) {
            Some(position) => Hypothesis::Whole(&claim.variables()[position].name),
            None => {
                count += 1;
                Hypothesis::Assumption(count)
            }
        })
    }
}

fn truth(signs: Signs) -> Option<bool> {
    match signs {
        Signs::TRUE => Some(true),
        Signs::FALSE => Some(false),
        _ => None,
    }
}

pub fn enclosure(fact: Fact) -> Option<[f64; 2]> {
    // Adding zero turns -0 into 0.
    (fact.is_defined() && !fact.range.is_empty()).then(|| [fact.range.inf() + 0.0, fact.range.sup() + 0.0])
}
