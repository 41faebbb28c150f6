//! A claim as a front end hands it over.

use std::sync::Arc;

use super::{Condition, Number, Relation, Term, Terms};
use crate::trusted::base::{Place, Result};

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
    pub haves: Vec<Have>,
    pub show: Condition,
}

impl From<&Statement> for Arc<Statement> {
    fn from(statement: &Statement) -> Self {
        Arc::new(statement.clone())
    }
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
    /// The lower and the upper end, which use earlier variables only. A side without one is unbounded.
    pub range: [Option<End>; 2],
    /// Whether it numbers the members of a family. The assumptions say that it is whole.
    pub is_index: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct End {
    pub value: Number,
    /// Whether the range leaves the end itself out.
    pub is_open: bool,
}

impl End {
    pub fn closed(value: Number) -> Option<Self> {
        Some(Self { value, is_open: false })
    }

    /// How the variable compares with this end, which is the lower one for side 0 and the upper for side 1.
    pub fn relation(self, side: usize) -> Relation {
        [[Relation::AtLeast, Relation::AtMost], [Relation::Greater, Relation::Less]]
            [usize::from(self.is_open)][side]
    }
}

impl Variable {
    /// The ends that it has, each with how the variable compares with it.
    pub fn bounds(&self) -> impl Iterator<Item = (Relation, Number)> + use<> {
        (0..2).zip(self.range).filter_map(|(side, end)| end.map(|end| (end.relation(side), end.value)))
    }

    /// The ends, if the range has both and includes them.
    pub fn closed_range(&self) -> Option<[Number; 2]> {
        let [low, high] = self.range.map(|end| end.filter(|end| !end.is_open).map(|end| end.value));
        Some([low?, high?])
    }
}

/// A `have`. It is advice for the search, and no part of what the claim means.
#[derive(Clone, Debug)]
pub struct Have {
    pub condition: Condition,
    pub place: Place,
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
    /// The claim that a number is defined. A number needs a claim around it to get a tape.
    pub fn of_number(
        mut terms: Terms,
        number: Number,
        variables: Vec<Variable>,
        place: &Place,
    ) -> Result<Self> {
        Ok(Self {
            id: String::new(),
            place: place.clone(),
            dialect: Dialect::Lemma,
            show: terms.unfolded_comparison(Relation::Equal, number, number)?,
            terms,
            variables,
            lets: Vec::new(),
            assumptions: Vec::new(),
            haves: Vec::new(),
        })
    }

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
