//! Terms, each stored once, with rational constants folded exactly.
//!
//! A rewrite here keeps the value of a term and also where it is undefined: `0*sqrt(x)` stays a product.

use std::{ops::Index, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Function, Integral, LongSum, Signs, Value, whole::IndexPower};
use crate::trusted::base::{
    Error, Place, Result,
    exact::{self, Exact},
    limits,
    text::grouped,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Number(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Condition(u32);

/// A term's arguments have smaller indices than the term.
impl Number {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Condition {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

impl Relation {
    /// The signs of `left - right` that make the comparison true.
    pub fn signs(self) -> Signs {
        match self {
            Self::Less => Signs::NEGATIVE,
            Self::AtMost => Signs::NON_POSITIVE,
            Self::Equal => Signs::ZERO,
            Self::AtLeast => Signs::NON_NEGATIVE,
            Self::Greater => Signs::POSITIVE,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Variable(u32),
    Constant(Exact),
    Pi,
    Sum(Arc<LongSum>),
    Neg(Number),
    Add(Number, Number),
    Sub(Number, Number),
    Mul(Number, Number),
    Div(Number, Number),
    Min(Number, Number),
    Max(Number, Number),
    Apply(Function, Number),
    /// The arguments are `y` and `x`.
    Atan2(Number, Number),
    If(Condition, Number, Number),
    Integral(Box<Integral<Number>>),
    Truth(bool),
    Compare(Relation, Number, Number),
    /// True where the number is defined, and undefined elsewhere.
    Defined(Number),
    Not(Condition),
    And(Condition, Condition),
    Or(Condition, Condition),
}

impl Term {
    pub fn arguments(&self) -> SmallVec<[Value; 3]> {
        use Value::{Condition as C, Number as N};
        match *self {
            Self::Variable(_) | Self::Constant(_) | Self::Pi | Self::Sum(_) | Self::Truth(_) => smallvec![],
            Self::Neg(a) | Self::Apply(_, a) | Self::Defined(a) => smallvec![N(a)],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) | Self::Div(a, b) => smallvec![N(a), N(b)],
            Self::Min(a, b) | Self::Max(a, b) | Self::Atan2(a, b) | Self::Compare(_, a, b) => {
                smallvec![N(a), N(b)]
            }
            Self::If(condition, a, b) => smallvec![C(condition), N(a), N(b)],
            Self::Integral(ref integral) => integral.arguments().map(|&a| N(a)).collect(),
            Self::Not(a) => smallvec![C(a)],
            Self::And(a, b) | Self::Or(a, b) => smallvec![C(a), C(b)],
        }
    }
}

/// The errors of these methods have no place, which the front end adds.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    list: Vec<Term>,
    indices: FxHashMap<Term, u32>,
    /// Where each partial operation was first written.
    places: FxHashMap<Number, Place>,
    /// The written term that a substitution made each new one from.
    originals: FxHashMap<Number, Number>,
    pub(super) index_powers: FxHashMap<Number, IndexPower>,
}

impl Terms {
    /// All terms, by index.
    pub fn list(&self) -> &[Term] {
        &self.list
    }

    pub fn place(&self, number: Number) -> Option<&Place> {
        self.places.get(&number)
    }

    pub fn value_at(&self, index: usize) -> Value {
        use Term::{And, Compare, Defined, Not, Or, Truth};
        match self.list[index] {
            Truth(_) | Compare(..) | Defined(_) | Not(_) | And(..) | Or(..) => Condition(index as u32).into(),
            _ => Number(index as u32).into(),
        }
    }

    /// A term and all that it is made of, each after its arguments.
    pub fn below(&self, root: Value) -> Vec<Value> {
        let (mut found, mut seen, mut next) = (vec![root], FxHashSet::default(), 0);
        while let Some(value) = found.get(next) {
            found.extend(self.list[value.index()].arguments().into_iter().filter(|&a| seen.insert(a)));
            next += 1;
        }
        found.sort_unstable_by_key(|value| value.index());
        found
    }

    pub(super) fn original(&self, number: Number) -> Number {
        self.originals.get(&number).copied().unwrap_or(number)
    }

    pub(super) fn note_copy(&mut self, copy: Number, of: Number) {
        self.originals.insert(copy, self.original(of));
    }

    pub fn as_constant(&self, number: Number) -> Option<&Exact> {
        if let Term::Constant(value) = &self[number] { Some(value) } else { None }
    }

    /// Like [`Self::as_constant`], for a value of either kind.
    pub fn constant_of(&self, value: Value) -> Option<&Exact> {
        if let Value::Number(number) = value { self.as_constant(number) } else { None }
    }

    pub fn as_truth(&self, condition: Condition) -> Option<bool> {
        if let Term::Truth(value) = self[condition] { Some(value) } else { None }
    }

    pub fn variable(&mut self, position: usize) -> Result<Number> {
        if position >= limits::VARIABLES {
            return Err(
                Error::new(format!("more than {} variables", grouped(limits::VARIABLES as u64))).fatal()
            );
        }
        self.any_variable(position as u32)
    }

    /// A front end puts the variables of integration past the limit, until their integrands are taken out.
    pub fn any_variable(&mut self, position: u32) -> Result<Number> {
        self.number(Term::Variable(position))
    }

    /// Forgets all but the first `length` terms.
    pub fn truncate(&mut self, length: usize) {
        for (index, term) in (length as u32..).zip(self.list.drain(length..)) {
            self.indices.remove(&term);
            self.places.remove(&Number(index));
            self.originals.remove(&Number(index));
            self.index_powers.remove(&Number(index));
        }
    }

    pub fn constant(&mut self, value: Exact) -> Result<Number> {
        if exact::bits(&value) > limits::BITS {
            return Err(too_many_digits());
        }
        self.number(Term::Constant(value))
    }

    pub fn pi(&mut self) -> Result<Number> {
        self.number(Term::Pi)
    }

    pub fn neg(&mut self, a: Number) -> Result<Number> {
        match &self[a] {
            Term::Constant(value) => self.constant(-value),
            Term::Neg(inner) => Ok(*inner),
            _ => self.number(Term::Neg(a)),
        }
    }

    pub fn add(&mut self, a: Number, b: Number) -> Result<Number> {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(x), Some(y)) => self.constant(x + y),
            (Some(x), _) if x.is_zero() => Ok(b),
            (_, Some(y)) if y.is_zero() => Ok(a),
            _ => self.number(Term::Add(a, b)),
        }
    }

    pub fn sub(&mut self, a: Number, b: Number) -> Result<Number> {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(x), Some(y)) => self.constant(x - y),
            (Some(x), _) if x.is_zero() => self.neg(b),
            (_, Some(y)) if y.is_zero() => Ok(a),
            _ => self.number(Term::Sub(a, b)),
        }
    }

    /// A constant factor comes first.
    pub fn mul(&mut self, a: Number, b: Number) -> Result<Number> {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(x), Some(y)) => self.constant(x * y),
            (None, Some(_)) => self.mul(b, a),
            (Some(x), _) if x.is_one() => Ok(b),
            (Some(x), _) if *x == Exact::NEG_ONE => self.neg(b),
            _ if a == b => self.square(a),
            _ => self.number(Term::Mul(a, b)),
        }
    }

    pub fn div(&mut self, a: Number, b: Number, place: &Place) -> Result<Number> {
        match self.as_constant(b) {
            Some(divisor) if !divisor.is_zero() => {
                let reciprocal = self.constant(Exact::ONE / divisor)?;
                self.mul(reciprocal, a)
            }
            _ => self.placed(Term::Div(a, b), place),
        }
    }

    /// `0^0` is 1.
    pub fn power(&mut self, base: Number, exponent: i32, place: &Place) -> Result<Number> {
        match exponent {
            _ if exponent.unsigned_abs() > limits::EXPONENT.unsigned_abs() => Err(Error::new(format!(
                "an exponent is at most {} in size",
                grouped(limits::EXPONENT as u64)
            ))),
            ..0 => {
                let (one, divisor) = (self.constant(Exact::ONE)?, self.power(base, -exponent, place)?);
                self.div(one, divisor, place)
            }
            0 => self.constant(Exact::ONE).and_then(|one| self.where_defined(base, one)),
            1 => Ok(base),
            2 => self.square(base),
            _ => self.apply(Function::Power(exponent.unsigned_abs()), base, place),
        }
    }

    fn square(&mut self, a: Number) -> Result<Number> {
        match &self[a] {
            Term::Constant(value) => self.constant(value * value),
            Term::Apply(Function::Sqrt, radicand) => self.where_defined(a, *radicand),
            _ => self.number(Term::Apply(Function::Square, a)),
        }
    }

    /// `value` where `guard` is defined, and undefined elsewhere.
    pub fn where_defined(&mut self, guard: Number, value: Number) -> Result<Number> {
        let defined = self.defined(guard)?;
        self.choose(defined, value, value)
    }

    /// `value` where the condition is true, and elsewhere `value/0`, which is undefined at `place`.
    pub fn only_where(&mut self, condition: Condition, value: Number, place: &Place) -> Result<Number> {
        if self.as_truth(condition) == Some(true) {
            return Ok(value);
        }
        let undefined = self.constant(Exact::ZERO).and_then(|zero| self.div(value, zero, place))?;
        self.choose(condition, value, undefined)
    }

    /// Whether it is a quotient by the constant 0.
    pub fn is_nowhere_defined(&self, number: Number) -> bool {
        matches!(self[number], Term::Div(_, divisor) if self.as_constant(divisor).is_some_and(Exact::is_zero))
    }

    /// True where `a` is defined, and undefined elsewhere.
    pub fn defined(&mut self, a: Number) -> Result<Condition> {
        match self[a] {
            Term::Constant(_) | Term::Variable(_) => self.truth(true),
            _ => self.condition(Term::Defined(a)),
        }
    }

    /// For powers, see [`Self::power`].
    pub fn apply(&mut self, function: Function, a: Number, place: &Place) -> Result<Number> {
        match self.as_constant(a).map(|x| function.rational_value(x, limits::BITS)) {
            Some(Some(value)) => self.constant(value),
            Some(None) if function.exponent().is_some() => Err(too_many_digits()),
            _ => self.placed(Term::Apply(function, a), place),
        }
    }

    pub fn abs(&mut self, a: Number) -> Result<Number> {
        match self.as_constant(a).and_then(|x| Function::Abs.rational_value(x, limits::BITS)) {
            Some(size) => self.constant(size),
            None => self.number(Term::Apply(Function::Abs, a)),
        }
    }

    /// `sqrt(max(a, 0))`.
    pub fn root(&mut self, a: Number, place: &Place) -> Result<Number> {
        let radicand = self.constant(Exact::ZERO).and_then(|zero| self.max(a, zero))?;
        self.apply(Function::Sqrt, radicand, place)
    }

    pub fn atan2(&mut self, y: Number, x: Number, place: &Place) -> Result<Number> {
        self.placed(Term::Atan2(y, x), place)
    }

    pub fn min(&mut self, a: Number, b: Number) -> Result<Number> {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(x), Some(y)) => Ok(if x <= y { a } else { b }),
            _ if a == b => Ok(a),
            _ => self.number(Term::Min(a, b)),
        }
    }

    pub fn max(&mut self, a: Number, b: Number) -> Result<Number> {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(x), Some(y)) => Ok(if x >= y { a } else { b }),
            _ if a == b => Ok(a),
            _ => self.number(Term::Max(a, b)),
        }
    }

    /// `if condition then a else b`. One that spells out `min`, `max` or `abs` becomes that.
    pub fn choose(&mut self, condition: Condition, a: Number, b: Number) -> Result<Number> {
        let (lesser, greater) = match self[condition] {
            Term::Truth(holds) => return Ok(if holds { a } else { b }),
            Term::Not(inner) => return self.choose(inner, b, a),
            Term::Compare(Relation::Less | Relation::AtMost, left, right) => (left, right),
            Term::Compare(Relation::Greater | Relation::AtLeast, left, right) => (right, left),
            _ => return self.number(Term::If(condition, a, b)),
        };
        let is_zero = |number| self.as_constant(number).is_some_and(Exact::is_zero);
        let are_opposite = self[a] == Term::Neg(b) || self[b] == Term::Neg(a);
        if (a, b) == (lesser, greater) {
            self.min(a, b)
        } else if (a, b) == (greater, lesser) {
            self.max(a, b)
        } else if is_zero(lesser) && a == greater && are_opposite {
            self.abs(a)
        } else if is_zero(greater) && b == lesser && are_opposite {
            self.abs(b)
        } else {
            self.number(Term::If(condition, a, b))
        }
    }

    pub fn truth(&mut self, holds: bool) -> Result<Condition> {
        self.condition(Term::Truth(holds))
    }

    pub fn compare(&mut self, relation: Relation, a: Number, b: Number) -> Result<Condition> {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(x), Some(y)) => self.truth(relation.signs().meets(Signs::of(x.cmp(y)))),
            _ => self.unfolded_comparison(relation, a, b),
        }
    }

    pub fn unfolded_comparison(&mut self, relation: Relation, a: Number, b: Number) -> Result<Condition> {
        self.condition(Term::Compare(relation, a, b))
    }

    pub fn not(&mut self, a: Condition) -> Result<Condition> {
        match self[a] {
            Term::Truth(holds) => self.truth(!holds),
            Term::Not(inner) => Ok(inner),
            _ => self.condition(Term::Not(a)),
        }
    }

    pub fn and(&mut self, a: Condition, b: Condition) -> Result<Condition> {
        match (self.as_truth(a), self.as_truth(b)) {
            (Some(false), _) | (_, Some(true)) => Ok(a),
            (_, Some(false)) | (Some(true), _) => Ok(b),
            _ => self.condition(Term::And(a, b)),
        }
    }

    pub fn or(&mut self, a: Condition, b: Condition) -> Result<Condition> {
        match (self.as_truth(a), self.as_truth(b)) {
            (Some(true), _) | (_, Some(false)) => Ok(a),
            (_, Some(true)) | (Some(false), _) => Ok(b),
            _ => self.condition(Term::Or(a, b)),
        }
    }

    pub(super) fn placed(&mut self, term: Term, place: &Place) -> Result<Number> {
        let number = self.number(term)?;
        self.places.entry(number).or_insert_with(|| place.clone());
        Ok(number)
    }

    fn number(&mut self, term: Term) -> Result<Number> {
        self.store(term).map(Number)
    }

    fn condition(&mut self, term: Term) -> Result<Condition> {
        self.store(term).map(Condition)
    }

    fn store(&mut self, term: Term) -> Result<u32> {
        if let Some(&index) = self.indices.get(&term) {
            return Ok(index);
        }
        if self.list.len() >= limits::GRAPH_NODES {
            let limit = grouped(limits::GRAPH_NODES as u64);
            return Err(Error::new(format!("the claim has more than {limit} distinct operations")).fatal());
        }
        let index = self.list.len() as u32;
        self.list.push(term.clone());
        self.indices.insert(term, index);
        Ok(index)
    }
}

fn too_many_digits() -> Error {
    Error::new(format!("this constant has more than {} digits", grouped(limits::DIGITS as u64)))
}

impl Index<Number> for Terms {
    type Output = Term;
    fn index(&self, number: Number) -> &Term {
        &self.list[number.index()]
    }
}

impl Index<Condition> for Terms {
    type Output = Term;
    fn index(&self, condition: Condition) -> &Term {
        &self.list[condition.index()]
    }
}
