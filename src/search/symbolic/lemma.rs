//! Steps that prove a part of a claim by itself, free of all that the claim assumes besides.
//!
//! A `have` step may speak of new variables, and is then used for given terms in their place. If it speaks of
//! new variables alone, the checker proves it without the old assumptions. So a tactic can lift a part out of its
//! claim, and can put a plain variable in the place of a term whose insides do not matter.

use super::Symbolic;
use crate::{
    certificate::steps::formula,
    search::budget::costs,
    trusted::{
        base::exact::Exact,
        checker::{
            Checker, Witness,
            reduce::{Have, Reduction},
        },
        graph::{Condition, Number, Relation, Term, Value, Variable},
    },
};

pub struct Lemma {
    /// It makes two claims: the lemma, and the claim that may assume it.
    pub step: Reduction,
    /// For each of the claim's variables that the lemma speaks of, its position in the claim and in the lemma.
    copies: Vec<(usize, usize)>,
}

impl Lemma {
    /// The coordinates that a witness of the lemma gives to some of the claim's variables.
    pub fn coordinates(&self, witness: &Witness) -> Vec<(usize, Exact)> {
        let centre = &witness.location().centre;
        self.copies.iter().filter_map(|&(old, new)| Some((old, centre.get(new)?.clone()))).collect()
    }
}

impl Symbolic<'_> {
    /// That `shown` is true wherever `given` is not false, whatever values these terms have.
    ///
    /// They must cover every occurrence of a variable, or else the lemma keeps the claim's assumptions.
    pub fn lemma(&self, given: Condition, shown: Condition, free: &[Number]) -> Lemma {
        let first = self.dimension();
        let new_variable =
            |value| free.iter().position(|&term| Value::from(term) == value).map(|at| (first + at) as u32);
        let copy = |(at, &term)| match self.term(term) {
            Term::Variable(old) => Some((old as usize, first + at)),
            _ => None,
        };
        let copies = free.iter().enumerate().filter_map(copy).collect();
        let terms = self.terms.borrow();
        let have = Have {
            given: formula::with_variables_for(&terms, given, new_variable),
            shown: formula::with_variables_for(&terms, shown, new_variable),
            instances: free.iter().map(|&term| formula::of(&terms, term)).collect(),
        };
        Lemma { step: Reduction::Have(have), copies }
    }

    /// The claim's goal where `given` is not false, with new variables for its own and for these terms.
    pub fn lemma_about(&self, given: Condition, terms: impl Iterator<Item = Number>) -> Lemma {
        let variables = (0..self.dimension()).map(|position| self.variable(position));
        self.lemma(given, self.claim.statement().show, &variables.chain(terms).collect::<Vec<_>>())
    }

    /// The claim's ranges as comparisons, and its assumptions.
    pub fn hypotheses(&self) -> Vec<Condition> {
        let statement = self.claim.statement();
        let mut hypotheses = statement.assumptions.clone();
        for (position, variable) in statement.variables.iter().enumerate() {
            for (relation, end) in variable.bounds() {
                let bound = self.compare(self.variable(position), relation, end);
                if !hypotheses.contains(&bound) {
                    hypotheses.push(bound);
                }
            }
        }
        hypotheses
    }

    /// What narrowing knows of these numbers where the hypotheses hold, and the units that it took.
    pub fn ranges_of(&self, numbers: &[Number]) -> (Vec<inari::Interval>, u64) {
        let mut statement = self.claim.statement().as_ref().clone();
        let first = self.dimension();
        // The checker bounds a variable that has no range by the hypotheses.
        for (position, &number) in (first..).zip(numbers) {
            let place = statement.place.clone();
            statement.variables.push(Variable {
                name: String::new(),
                place,
                range: [None; 2],
                is_index: false,
            });
            statement.assumptions.push(self.compare(self.variable(position), Relation::Equal, number));
        }
        statement.terms = self.terms.borrow().clone();
        let claim = Checker::new(statement);
        (claim.bounding_box()[first..].to_vec(), costs::smaller_claim(&claim))
    }
}
