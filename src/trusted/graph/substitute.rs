//! Putting a term in the place of a variable.

use super::{Condition, Function, Number, Term, Terms, Value};
use crate::trusted::base::Result;

impl Terms {
    /// Each term, by index, with `value` in the place of `variable`. It has the term's kind.
    pub fn substituted(&mut self, variable: Number, value: Number) -> Result<Vec<Value>> {
        self.substituted_by(|number| (number == variable).then_some(value))
    }

    /// The same for all the variables to which `value_of` gives a value.
    pub fn substituted_by(&mut self, value_of: impl Fn(Number) -> Option<Number>) -> Result<Vec<Value>> {
        let mut image: Vec<Value> = Vec::new();
        for index in 0..self.list().len() {
            let (own, term) = (self.value_at(index), self.list()[index].clone());
            let (n, c) = (|x: Number| image[x.index()].number(), |x: Condition| image[x.index()].condition());
            let place = if let Value::Number(number) = own { self.place(number).cloned() } else { None };
            let existing = self.list().len();
            let new = match (term.clone(), place) {
                _ if let Value::Number(number) = own
                    && let Some(value) = value_of(number) =>
                {
                    value.into()
                }
                _ if term.arguments().iter().all(|argument| image[argument.index()] == *argument) => own,
                (Term::Neg(a), _) => self.neg(n(a))?.into(),
                (Term::Add(a, b), _) => self.add(n(a), n(b))?.into(),
                (Term::Sub(a, b), _) => self.sub(n(a), n(b))?.into(),
                (Term::Mul(a, b), _) => self.mul(n(a), n(b))?.into(),
                (Term::Min(a, b), _) => self.min(n(a), n(b))?.into(),
                (Term::Max(a, b), _) => self.max(n(a), n(b))?.into(),
                (Term::If(condition, a, b), _) => self.choose(c(condition), n(a), n(b))?.into(),
                (Term::Apply(Function::Square, a), _) => self.mul(n(a), n(a))?.into(),
                (Term::Apply(Function::Abs, a), _) => self.abs(n(a))?.into(),
                (Term::Apply(function, a), Some(place)) => self.apply(function, n(a), &place)?.into(),
                (Term::Div(a, b), Some(place)) => self.div(n(a), n(b), &place)?.into(),
                (Term::Atan2(y, x), Some(place)) => self.atan2(n(y), n(x), &place)?.into(),
                (Term::Compare(relation, a, b), _) => self.compare(relation, n(a), n(b))?.into(),
                (Term::Defined(a), _) => self.defined(n(a))?.into(),
                (Term::Not(a), _) => self.not(c(a))?.into(),
                (Term::And(a, b), _) => self.and(c(a), c(b))?.into(),
                (Term::Or(a, b), _) => self.or(c(a), c(b))?.into(),
                // Leaving the variable in a term is always right.
                _ => own,
            };
            if let (Value::Number(own), Value::Number(new)) = (own, new)
                && new.index() >= existing
            {
                self.note_copy(new, own);
            }
            image.push(new);
        }
        Ok(image)
    }
}

impl Value {
    pub fn number(self) -> Number {
        let Self::Number(number) = self else { unreachable!("a number stays a number") };
        number
    }

    pub fn condition(self) -> Condition {
        let Self::Condition(condition) = self else { unreachable!("a condition stays a condition") };
        condition
    }
}
