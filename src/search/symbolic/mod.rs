//! A claim's terms, for tactics that build new terms and steps from them.
//!
//! Building never fails. A term that would pass a limit comes out undefined, and a step that has it leads nowhere.
//! So formulas can be written here as they are on paper.
//!
//! | File | Job |
//! |---|---|
//! | `domain` | the ends that the assumptions give a variable, and points between them |
//! | `equations` | solving for a variable |
//! | `fraction` | a term as a product of powers of polynomials |
//! | `lemma` | a part of the claim as a claim of its own, in new variables |
//! | `summands` | a term as a linear combination, and a goal as a list of goals |
//! | `closed_form` | the simple number that a float stands for |

mod closed_form;
mod domain;
mod equations;
pub mod fraction;
mod lemma;
mod summands;

use std::cell::RefCell;

pub use domain::Side;
pub use lemma::Lemma;

use super::{
    budget::costs,
    evaluate::{Enclosure, FLOAT_BITS, Real, Sampler},
};
use crate::{
    certificate::steps::{
        formula,
        reduce::{self, Way},
    },
    trusted::{
        base::{Place, Result, exact::Exact},
        checker::{
            Checker, Split,
            reduce::{Formula, Reduction, Strict},
        },
        graph::{Condition, Function, Node, Number, Relation, Signs, Tape, Term, Terms, Value},
    },
};

pub struct Symbolic<'a> {
    pub claim: &'a Checker,
    terms: RefCell<Terms>,
    undefined: Number,
    pub always: Condition,
}

impl<'a> Symbolic<'a> {
    /// `None` if the claim is at the limit on terms already.
    pub fn new(claim: &'a Checker) -> Option<Self> {
        let mut terms = claim.statement().terms.clone();
        let zero = terms.constant(Exact::ZERO).ok()?;
        let undefined = terms.div(zero, zero, &claim.statement().place).ok()?;
        let always = terms.truth(true).ok()?;
        Some(Self { claim, terms: terms.into(), undefined, always })
    }

    fn number(&self, build: impl FnOnce(&mut Terms, &Place) -> Result<Number>) -> Number {
        build(&mut self.terms.borrow_mut(), &self.claim.statement().place).unwrap_or(self.undefined)
    }

    fn condition(&self, build: impl FnOnce(&mut Terms) -> Result<Condition>) -> Condition {
        build(&mut self.terms.borrow_mut()).unwrap_or(self.always)
    }

    /// The number of the claim's variables. A step's new variables are numbered on from there.
    pub fn dimension(&self) -> usize {
        self.claim.tape().variables()
    }

    pub fn variable(&self, position: usize) -> Number {
        self.number(|terms, _| terms.variable(position))
    }

    /// The first few new variables of a step.
    pub fn new_variables<const N: usize>(&self) -> [Number; N] {
        std::array::from_fn(|offset| self.variable(self.dimension() + offset))
    }

    pub fn constant(&self, value: impl TryInto<Exact>) -> Number {
        value.try_into().map_or(self.undefined, |value| self.number(|terms, _| terms.constant(value)))
    }

    pub fn pi(&self) -> Number {
        self.number(|terms, _| terms.pi())
    }

    pub fn neg(&self, a: Number) -> Number {
        self.number(|terms, _| terms.neg(a))
    }

    pub fn neg_if(&self, is_negated: bool, a: Number) -> Number {
        if is_negated { self.neg(a) } else { a }
    }

    pub fn add(&self, a: Number, b: Number) -> Number {
        self.number(|terms, _| terms.add(a, b))
    }

    pub fn sum(&self, parts: impl IntoIterator<Item = Number>) -> Number {
        parts.into_iter().fold(self.constant(0), |sum, part| self.add(sum, part))
    }

    pub fn sub(&self, a: Number, b: Number) -> Number {
        self.number(|terms, _| terms.sub(a, b))
    }

    pub fn mul(&self, a: Number, b: Number) -> Number {
        self.number(|terms, _| terms.mul(a, b))
    }

    pub fn div(&self, a: Number, b: Number) -> Number {
        self.number(|terms, place| terms.div(a, b, place))
    }

    pub fn power(&self, base: Number, exponent: i32) -> Number {
        self.number(|terms, place| terms.power(base, exponent, place))
    }

    pub fn apply(&self, function: Function, a: Number) -> Number {
        self.number(|terms, place| terms.apply(function, a, place))
    }

    pub fn derivative(&self, number: Number, position: usize) -> Number {
        let variable = self.variable(position);
        self.number(|terms, place| terms.derivative(number, variable, place))
    }

    /// The number with these values in the place of some of the claim's variables, all at once.
    pub fn substituted(&self, number: Number, values: &[(usize, Number)]) -> Number {
        self.instance(&self.formula(number), values).map_or(self.undefined, Value::number)
    }

    /// The same for a condition.
    pub fn substituted_in(&self, condition: Condition, values: &[(usize, Number)]) -> Condition {
        self.instance(&self.formula(condition), values).map_or(self.always, Value::condition)
    }

    pub fn built(&self, number: &Formula) -> Number {
        self.instance(number, &[]).map_or(self.undefined, Value::number)
    }

    fn instance(&self, formula: &Formula, values: &[(usize, Number)]) -> Result<Value> {
        let mut image: Vec<_> = (0..self.dimension()).map(|position| Some(self.variable(position))).collect();
        for &(position, value) in values {
            image[position] = Some(value);
        }
        formula.build(&mut self.terms.borrow_mut(), &image, &self.claim.statement().place)
    }

    /// As a step spells it.
    pub fn formula(&self, value: impl Into<Value>) -> Formula {
        formula::of(&self.terms.borrow(), value)
    }

    pub fn choose(&self, condition: Condition, a: Number, b: Number) -> Number {
        self.number(|terms, _| terms.choose(condition, a, b))
    }

    pub fn either(&self, a: Condition, b: Condition) -> Condition {
        self.condition(|terms| terms.or(a, b))
    }

    /// The term with the second of each pair in the place of the first, all at once.
    pub fn replaced(&self, value: impl Into<Value>, pairs: &[(Number, Number)]) -> Value {
        let value = value.into();
        let count = self.variables_in(value).last().map_or(0, |last| last + 1);
        let kept = (0..count).map(|position| self.variable(position));
        let image: Vec<_> = kept.chain(pairs.iter().map(|pair| pair.1)).map(Some).collect();
        let hole =
            |part| pairs.iter().position(|pair| Value::from(pair.0) == part).map(|at| (count + at) as u32);
        let terms = &mut self.terms.borrow_mut();
        formula::with_variables_for(terms, value, hole)
            .build(terms, &image, &self.claim.statement().place)
            .unwrap_or(value)
    }

    pub fn compare(&self, a: Number, relation: Relation, b: Number) -> Condition {
        self.condition(|terms| terms.compare(relation, a, b))
    }

    /// That the number is above 0, or else at least 0.
    pub fn positive(&self, number: Number, is_strict: bool) -> Condition {
        self.compare(number, if is_strict { Relation::Greater } else { Relation::AtLeast }, self.constant(0))
    }

    pub fn not(&self, a: Condition) -> Condition {
        self.condition(|terms| terms.not(a))
    }

    pub fn all(&self, parts: impl IntoIterator<Item = Condition>) -> Condition {
        parts.into_iter().fold(self.always, |all, part| self.condition(|terms| terms.and(all, part)))
    }

    pub fn term(&self, value: impl Into<Value>) -> Term {
        self.terms.borrow().list()[value.into().index()].clone()
    }

    /// The numbers that it is made of, each after its arguments.
    pub fn parts(&self, value: impl Into<Value>) -> Vec<Number> {
        let number = |value| if let Value::Number(number) = value { Some(number) } else { None };
        self.terms.borrow().below(value.into()).into_iter().filter_map(number).collect()
    }

    /// Each function that it applies, with the argument.
    pub fn applications(&self, number: Number) -> impl Iterator<Item = (Function, Number)> {
        self.parts(number).into_iter().filter_map(|part| match self.term(part) {
            Term::Apply(function, argument) => Some((function, argument)),
            _ => None,
        })
    }

    pub fn size(&self, value: impl Into<Value>) -> usize {
        self.terms.borrow().below(value.into()).len()
    }

    pub fn variables_in(&self, value: impl Into<Value>) -> Vec<usize> {
        let position = |part| if let Term::Variable(at) = self.term(part) { Some(at as usize) } else { None };
        let mut positions: Vec<usize> = self.parts(value).into_iter().filter_map(position).collect();
        positions.sort_unstable();
        positions
    }

    pub fn is_constant(&self, number: Number) -> bool {
        self.variables_in(number).is_empty()
    }

    /// The number and the signs that a comparison, or its negation, speaks of.
    pub fn comparison(&self, condition: Condition) -> Option<(Number, Signs)> {
        match self.term(condition) {
            Term::Compare(relation, a, b) => Some((self.sub(a, b), relation.signs())),
            Term::Not(inner) => {
                self.comparison(inner).map(|(number, signs)| (number, Signs::DEFINED - signs))
            }
            _ => None,
        }
    }

    /// The number without the conditions under which it is defined, where those are around the whole of it.
    pub fn unguarded(&self, number: Number) -> Number {
        match self.term(number) {
            Term::If(_, plain, elsewhere) if self.terms.borrow().is_nowhere_defined(elsewhere) => plain,
            _ => number,
        }
    }

    pub fn sampler(&self, value: impl Into<Value>) -> Sampler {
        Sampler::new(&self.terms.borrow(), value)
    }

    /// In plain floats, where the size of a condition's value is its room.
    pub fn float_sampler(&self, value: impl Into<Value>) -> Sampler<f64> {
        Sampler::with_bits(&self.terms.borrow(), value, FLOAT_BITS)
    }

    /// For where floats cancel or overflow.
    pub fn precise_sampler(&self, value: impl Into<Value>) -> Sampler<Enclosure> {
        Sampler::with_bits(&self.terms.borrow(), value, costs::SAMPLE_BITS)
    }

    /// Its value in floats.
    pub fn value_at(&self, value: impl Into<Value>, point: &[f64]) -> f64 {
        self.sampler(value).at(point).float()
    }

    /// The step that proves a condition, and then assumes it.
    pub fn have(&self, shown: Condition) -> Reduction {
        self.have_where(self.always, shown, &[])
    }

    /// The same where another is given. It is proved for all values of the new variables, and assumed for `instances`.
    pub fn have_where(&self, given: Condition, shown: Condition, instances: &[Number]) -> Reduction {
        reduce::have(&self.terms.borrow(), given, shown, instances)
    }

    /// The step that shows that the function starts at 0 or above, and does not fall on the way.
    pub fn rises(&self, function: Number, way: Way, strict: Strict) -> Reduction {
        reduce::derivative(&self.terms.borrow(), function, way, strict)
    }
}

/// The case that sets these signs apart from the others, with the lower signs first.
pub fn case(tape: &Tape, switch: Node, signs: Signs) -> Option<Split> {
    let signs = if signs.meets(Signs::POSITIVE) { Signs::DEFINED - signs } else { signs };
    Some(Split::Case { switch: tape.switch_index(switch)?, signs })
}
