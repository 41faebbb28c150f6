//! Operations back into terms: those of a tape, and those that a certificate spells out.

use std::sync::Arc;

use crate::trusted::{
    base::{Error, Place, Result, exact::Exact, limits::Budget},
    graph::{Condition, Integral, LongSum, Node, Number, Op, Relation, Signs, Terms, Value},
};

/// A number or a condition over a claim's variables. Its value is that of its last piece.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formula(pub Vec<Piece>);

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Variable(u32),
    Constant(Exact),
    Sum(Arc<LongSum>),
    /// Its arguments are earlier pieces.
    Op(Op),
    Integral(Integral<Node>),
}

impl Formula {
    /// The term with these values for the variables. One that has none must not occur.
    pub fn build(&self, terms: &mut Terms, variables: &[Option<Number>], place: &Place) -> Result<Value> {
        let mut image: Vec<Value> = Vec::with_capacity(self.0.len());
        let mut budget = Budget::default();
        for piece in &self.0 {
            image.push(match piece {
                Piece::Variable(position) => {
                    variables.get(*position as usize).copied().flatten().ok_or_else(malformed)?.into()
                }
                Piece::Constant(value) => terms.constant(value.clone())?.into(),
                Piece::Sum(sum) => terms.long_sum(sum, place)?.into(),
                Piece::Op(op) => term_of(terms, *op, &image, place)?,
                Piece::Integral(integral) => term_of_integral(terms, integral, &image, place)?,
            });
            budget.spend_on(terms.constant_of(image[image.len() - 1]))?;
        }
        image.pop().ok_or_else(malformed)
    }
}

/// The operation on the terms that `image` has for its arguments.
pub fn term_of(terms: &mut Terms, op: Op, image: &[Value], place: &Place) -> Result<Value> {
    let at = |node: u32| image.get(node as usize).copied().ok_or_else(malformed);
    let (n, c) = (|node| at(node).and_then(number), |node| at(node).and_then(condition));
    Ok(match op {
        Op::Variable | Op::Constant(_) | Op::Sum(_) | Op::Integral(_) => return Err(malformed()),
        Op::Pi => terms.pi()?.into(),
        Op::Neg(a) => terms.neg(n(a)?)?.into(),
        Op::Add(a, b) => terms.add(n(a)?, n(b)?)?.into(),
        Op::Sub(a, b) => terms.sub(n(a)?, n(b)?)?.into(),
        Op::Scale(a, b) | Op::Mul(a, b) => terms.mul(n(a)?, n(b)?)?.into(),
        Op::Div(a, b) => terms.div(n(a)?, n(b)?, place)?.into(),
        Op::Min(a, b, _) => terms.min(n(a)?, n(b)?)?.into(),
        Op::Max(a, b, _) => terms.max(n(a)?, n(b)?)?.into(),
        Op::Apply(function, a) => match function.exponent() {
            Some(power) => terms.power(n(a)?, power.try_into().map_err(|_| malformed())?, place)?.into(),
            None => terms.apply(function, n(a)?, place)?.into(),
        },
        Op::Atan2(y, x) => terms.atan2(n(y)?, n(x)?, place)?.into(),
        Op::If(test, a, b) => terms.choose(c(test)?, n(a)?, n(b)?)?.into(),
        Op::Truth(holds) => terms.truth(holds)?.into(),
        Op::Test(a, signs) => has_sign(terms, n(a)?, signs)?.into(),
        Op::Not(a) => terms.not(c(a)?)?.into(),
        Op::And(a, b) => terms.and(c(a)?, c(b)?)?.into(),
        Op::Or(a, b) => terms.or(c(a)?, c(b)?)?.into(),
    })
}

pub fn term_of_integral(
    terms: &mut Terms,
    integral: &Integral<Node>,
    image: &[Value],
    place: &Place,
) -> Result<Value> {
    let integral = integral.try_map(|&node| number(*image.get(node as usize)?).ok());
    terms.integral(integral.ok_or_else(malformed)?, place).map(Value::Number)
}

/// Whether `a` has one of these signs. It is undefined where `a` is.
pub fn has_sign(terms: &mut Terms, a: Number, signs: Signs) -> Result<Condition> {
    use Relation::{AtLeast, AtMost, Equal, Greater, Less};
    let (signs, zero) = (signs & Signs::DEFINED, terms.constant(Exact::ZERO)?);
    match [Less, AtMost, Equal, AtLeast, Greater].into_iter().find(|relation| relation.signs() == signs) {
        Some(relation) => terms.compare(relation, a, zero),
        None if signs == Signs::DEFINED => terms.defined(a),
        None => has_sign(terms, a, Signs::DEFINED - signs).and_then(|other| terms.not(other)),
    }
}

pub fn number(value: Value) -> Result<Number> {
    if let Value::Number(number) = value { Ok(number) } else { Err(malformed()) }
}

pub fn condition(value: Value) -> Result<Condition> {
    if let Value::Condition(condition) = value { Ok(condition) } else { Err(malformed()) }
}

fn malformed() -> Error {
    Error::new("malformed formula")
}
