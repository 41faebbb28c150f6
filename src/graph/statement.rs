//! A claim as a front end hands it over.

use super::{Condition, Number, Relation, Term, Terms};
use crate::base::Place;

/// At every real point of the ranges, an assumption is false or `show` is true.
#[derive(Clone, Debug)]
pub struct Statement {
    pub id: String,
    /// The claim's own text in its file.
    pub place: Place,
    pub dialect: Dialect,
    pub terms: Terms,
    /// `Term::Variable(i)` is the `i`th of these.
    pub variables: Vec<Variable>,
    /// The values that `eval` prints.
    pub lets: Vec<(String, Value)>,
    pub assumptions: Vec<Condition>,
    pub show: Condition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Lemma,
    /// The assertions are the assumptions, and `show` is false.
    SmtLib,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub place: Place,
    /// Ends that use earlier variables only. Without them, the assumptions have to bound the variable.
    pub range: Option<[Number; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Number(Number),
    Condition(Condition),
}

impl Value {
    pub fn index(self) -> usize {
        match self {
            Self::Number(number) => number.index(),
            Self::Condition(condition) => condition.index(),
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<Condition> for Value {
    fn from(condition: Condition) -> Self {
        Self::Condition(condition)
    }
}

impl Statement {
    /// The greater and the lesser side of `show`, if it is a single inequality.
    pub fn sides(&self) -> Option<(Number, Number)> {
        let (mut condition, mut negated) = (self.show, false);
        while let Term::Not(inner) = self.terms[condition] {
            (condition, negated) = (inner, !negated);
        }
        let Term::Compare(relation, left, right) = self.terms[condition] else { return None };
        match relation {
            Relation::Equal => None,
            Relation::Less | Relation::AtMost => Some(if negated { (left, right) } else { (right, left) }),
            Relation::Greater | Relation::AtLeast => {
                Some(if negated { (right, left) } else { (left, right) })
            }
        }
    }
}
