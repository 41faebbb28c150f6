//! The model of a term, from the models of its variables.

use rustc_hash::FxHashMap;

use super::{Quadrature, model::Model};
use crate::trusted::{
    checker::fact::{and_truth, or_truth, test_truth},
    enclose::precise::Precise,
    graph::{Condition, Number, Signs, Term, Terms, Value},
};

/// The numbers that have a model, and the values that each condition may have.
#[derive(Clone, Default)]
pub struct Known {
    pub(super) numbers: FxHashMap<Number, Model>,
    conditions: FxHashMap<Condition, Signs>,
}

impl Quadrature<'_> {
    pub fn model_of(
        &mut self,
        terms: &Terms,
        root: Number,
        variables: &[Option<Model>],
        known: &Known,
    ) -> Option<Model> {
        self.evaluate(terms, root, variables, known.clone())?.numbers.remove(&root)
    }

    /// Adds to what is known. A variable without a model spoils only the terms that need it.
    pub(super) fn evaluate(
        &mut self,
        terms: &Terms,
        root: Number,
        variables: &[Option<Model>],
        mut known: Known,
    ) -> Option<Known> {
        for value in terms.below(root.into()) {
            self.space.ring.spend(4)?;
            match value {
                Value::Number(number) if known.numbers.contains_key(&number) => {}
                Value::Number(number) => {
                    let model = self.number(&terms[number], &known, variables);
                    known.numbers.extend(model.map(|model| (number, model)));
                }
                Value::Condition(condition) => {
                    let truth = self.truth(&terms[condition], &known);
                    known.conditions.insert(condition, truth.unwrap_or(Signs::ANY));
                }
            }
        }
        Some(known)
    }

    fn number(&mut self, term: &Term, known: &Known, variables: &[Option<Model>]) -> Option<Model> {
        let space = &self.space;
        let of = |number: Number| known.numbers.get(&number);
        match *term {
            Term::Variable(position) => variables.get(position as usize)?.clone(),
            Term::Constant(ref value) => Model::constant(Precise::from_exact(value, space.ring.bits)),
            Term::Sum(_) => None,
            Term::Pi => Model::constant(Precise::pi(space.ring.bits)),
            Term::Neg(a) => Some(of(a)?.negated()),
            Term::Add(a, b) => space.plus(of(a)?, of(b)?),
            Term::Sub(a, b) => space.minus(of(a)?, of(b)?),
            Term::Mul(a, b) => space.times(of(a)?, of(b)?),
            Term::Div(a, b) => space.over(of(a)?, of(b)?),
            Term::Min(a, b) | Term::Max(a, b) => {
                let is_max = matches!(term, Term::Max(..));
                match space.minus(of(a)?, of(b)?)?.signs().mirrored_if(is_max) {
                    signs if signs.is_within(Signs::NON_POSITIVE) => of(a).cloned(),
                    signs if signs.is_within(Signs::NON_NEGATIVE) => of(b).cloned(),
                    _ => space.either(of(a)?, of(b)?, if is_max { Precise::max } else { Precise::min }),
                }
            }
            Term::Apply(function, a) => space.apply(function, of(a)?),
            Term::Atan2(y, x) => space.angle(of(y)?, of(x)?),
            Term::If(condition, a, b) => match known.conditions[&condition] {
                Signs::TRUE => of(a).cloned(),
                Signs::FALSE => of(b).cloned(),
                truth if truth.meets(Signs::UNDEFINED) => None,
                _ => space.either(of(a)?, of(b)?, Precise::hull),
            },
            Term::Integral(ref integral) => {
                let integral = integral.try_map(|&argument| self.without_gauges(of(argument)?))?;
                let polynomial = self.integral(&integral, [None; 2], &[None, None]).ok()?;
                self.model_from(polynomial)
            }
            Term::Truth(_) | Term::Compare(..) | Term::Defined(_) => None,
            Term::Not(_) | Term::And(..) | Term::Or(..) => None,
        }
    }

    fn truth(&self, term: &Term, known: &Known) -> Option<Signs> {
        let of = |number: Number| known.numbers.get(&number);
        let truth = |condition: Condition| known.conditions[&condition];
        Some(match *term {
            Term::Truth(holds) => Signs::TRUE.mirrored_if(!holds),
            Term::Compare(relation, a, b) => {
                test_truth(self.space.minus(of(a)?, of(b)?)?.signs(), relation.signs())
            }
            Term::Defined(a) => of(a).map(|_| Signs::TRUE)?,
            Term::Not(a) => truth(a).mirrored(),
            Term::And(a, b) => and_truth(truth(a), truth(b)),
            Term::Or(a, b) => or_truth(truth(a), truth(b)),
            _ => return None,
        })
    }

    /// An inner integral has an `s` of its own, so its arguments must not speak of this one's gauges.
    fn without_gauges(&self, a: &Model) -> Option<Model> {
        self.space.plain(a).or_else(|| self.space.any_of(self.space.values(a)))
    }
}
