//! How a claim's text was read, for those who show it: the parts of a `show`, so that a report can name the one
//! that fails, and the exponents and counts, so that an export can state them. No verdict rests on this.

use super::Lowering;
use crate::trusted::{
    base::{Place, Result, exact::Exact},
    graph::{Condition, Number, Relation, Statement},
    language::syntax::{Expression, Fold, Form, Meaning, Operator},
};

/// The `show` is the conjunction of its parts.
#[derive(Clone, Debug)]
pub struct Part {
    pub place: Place,
    /// Those of the families, and then of each `all` around it.
    pub indices: Vec<(String, i64)>,
    pub condition: Condition,
    /// If it is a comparison other than `!=`.
    pub sides: Option<(Number, Relation, Number)>,
}

/// An exponent, or an end of a fold or a family, and its value if that was a rational constant. For the
/// argument of `binary64` or `binary32`, it is the rounded value.
pub type Reading = (Place, Option<Exact>);

impl<'a> Lowering<'a> {
    /// One for each time that such a place is read.
    pub fn readings(mut self) -> Result<Vec<Reading>> {
        self.readings = Some(Vec::new());
        self.statement()?;
        Ok(self.readings.unwrap_or_default())
    }

    pub(super) fn note_reading(&mut self, expression: &Expression, number: Number) {
        if let Some(readings) = &mut self.readings {
            readings
                .push((self.source.place(expression.span.clone()), self.terms.as_constant(number).cloned()));
        }
    }

    /// The member that a point belongs to, and its parts.
    pub fn parts(mut self, point: &'a [Exact]) -> Result<(Statement, Vec<Part>)> {
        self.point = Some(point);
        Ok((self.statement()?, self.parts))
    }

    /// Goes through `and`, chains, `all` and definitions.
    pub(super) fn take_apart(&mut self, expression: &Expression) -> Result<()> {
        self.budget.spend(8)?;
        match &expression.form {
            Form::Chain(first, links) if links[0].0 == Operator::And => {
                self.take_apart(first)?;
                links.iter().try_for_each(|(_, operand)| self.take_apart(operand))
            }
            Form::Chain(first, links) if matches!(links[0].0, Operator::Compare(_) | Operator::Differ) => {
                let (mut start, mut left) = (first.span.start, self.number(first)?);
                for (operator, operand) in links {
                    let right = self.number(operand)?;
                    let sides =
                        if let Operator::Compare(r) = *operator { Some((left, r, right)) } else { None };
                    let condition = self.comparison(*operator, left, right)?;
                    let (place, indices) = (self.place(&(start..operand.span.end)), self.indices.clone());
                    self.parts.push(Part { place, indices, condition, sides });
                    (start, left) = (operand.span.start, right);
                }
                Ok(())
            }
            Form::Unrolled(unrolled) if unrolled.fold == Fold::All => {
                let ends = self.ends_of(unrolled)?;
                self.for_each_index(ends, |this, index| {
                    this.indices.push((this.place(&unrolled.index).text().to_owned(), index));
                    this.take_apart(&unrolled.body)?;
                    this.indices.pop();
                    Ok(())
                })
            }
            Form::Call(call) if let Some(Meaning::Definition(definition)) = call.meaning => {
                let arguments = call.arguments.iter().map(|argument| self.local(argument));
                let arguments = arguments.collect::<Result<_>>()?;
                self.inside(definition, arguments, Self::take_apart)
            }
            _ => {
                let (condition, place) = (self.condition(expression)?, self.place(&expression.span));
                self.parts.push(Part { place, indices: self.indices.clone(), condition, sides: None });
                Ok(())
            }
        }
    }
}
