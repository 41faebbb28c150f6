//! The limit of a term as a variable grows without bound, where the laws of limits give it at once.
//!
//! The term must be defined far out, and have no operation that jumps. Each other operation is continuous on its
//! domain, so it takes finite limits to its value at them, if it has one. Nothing is said of ∞ − ∞, 0·∞ or ∞/∞.

use super::formula::{Formula, Piece, number, term_of, term_of_integral};
use crate::trusted::{
    base::{Place, Result, exact::Exact},
    function::Limit,
    graph::{Condition, Extended, Function, Number, Op, Terms, Value},
};

impl Formula {
    /// The limit as the variable without a value tends to +∞, or else to −∞. It holds where the condition is true.
    ///
    /// `None` if it is infinite or the laws do not give it.
    pub(super) fn limit(
        &self,
        terms: &mut Terms,
        variables: &[Option<Number>],
        is_positive: bool,
        place: &Place,
    ) -> Result<Option<(Number, Condition)>> {
        // For each piece its finite limit, or else a placeholder and whether the infinite one is positive.
        let (mut image, mut infinite) = (Vec::<Value>::new(), Vec::<Option<bool>>::new());
        let (zero, mut is_valid) = (terms.constant(Exact::ZERO)?, terms.truth(true)?);
        // Formats 1 and 2 know only the sign of a rational factor.
        let is_frozen = self.0.iter().all(|piece| match piece {
            Piece::Op(Op::Apply(function, _)) => function.is_frozen(),
            piece => !matches!(piece, Piece::Integral(_)),
        });
        for piece in &self.0 {
            let (value, sign) = match *piece {
                Piece::Variable(position) => match variables[position as usize] {
                    Some(value) => (value.into(), None),
                    None => (zero.into(), Some(is_positive)),
                },
                Piece::Sum(ref sum) => (terms.long_sum(sum, place)?.into(), None),
                Piece::Constant(ref value) => (terms.constant(value.clone())?.into(), None),
                // Only one end has the variable. If the integral up to that end's limit has a value, it is the limit.
                Piece::Integral(ref integral) => {
                    let mut integral = integral.clone();
                    for end in &mut integral.ends {
                        if let Some(sign) = end.finite().and_then(|&a| infinite[a as usize]) {
                            *end = Extended::Infinite(sign);
                        }
                    }
                    if integral.arguments().any(|&a| infinite[a as usize].is_some()) {
                        return Ok(None);
                    }
                    (term_of_integral(terms, &integral, &image, place)?, None)
                }
                Piece::Op(op) if op.arguments().iter().all(|&a| infinite[a as usize].is_none()) => {
                    (term_of(terms, op, &image, place)?, None)
                }
                Piece::Op(op) => {
                    // An infinite argument outweighs the other only if that has a limit.
                    for &argument in op.arguments().iter().filter(|&&a| infinite[a as usize].is_none()) {
                        let is_defined = terms.defined(number(image[argument as usize])?)?;
                        is_valid = terms.and(is_valid, is_defined)?;
                    }
                    let constant_sign = |a: u32| match image[a as usize] {
                        _ if infinite[a as usize].is_some() => None,
                        Value::Number(x) if terms.as_constant(x).is_some() || !is_frozen => {
                            terms.plain_sign(x)
                        }
                        _ => None,
                    };
                    match at_infinity(op, |a| infinite[a as usize], constant_sign, !is_frozen)
                        .unwrap_or(Limit::Unknown)
                    {
                        Limit::Unknown => return Ok(None),
                        Limit::Infinite(sign) => (zero.into(), Some(sign)),
                        Limit::Whole(value) => (terms.constant(value.into())?.into(), None),
                        Limit::RightAngle(sign) => {
                            let half = terms.constant(Exact::from(sign) / Exact::from(2))?;
                            (terms.pi().and_then(|pi| terms.mul(half, pi))?.into(), None)
                        }
                    }
                }
            };
            image.push(value);
            infinite.push(sign);
        }
        let finite = image.pop().filter(|_| infinite.last() == Some(&None));
        finite.map(|limit| Ok((number(limit)?, is_valid))).transpose()
    }
}

/// The limit of an operation that has an infinite argument.
fn at_infinity(
    op: Op,
    infinite: impl Fn(u32) -> Option<bool>,
    constant_sign: impl Fn(u32) -> Option<bool>,
    divides: bool,
) -> Option<Limit> {
    let sum = |a: Option<bool>, b: Option<bool>| a.or(b).filter(|&sign| b.is_none_or(|other| other == sign));
    let sign = |a| infinite(a).or_else(|| constant_sign(a));
    Some(Limit::Infinite(match op {
        Op::Neg(a) => !infinite(a)?,
        Op::Add(a, b) => sum(infinite(a), infinite(b))?,
        Op::Sub(a, b) => sum(infinite(a), infinite(b).map(|sign| !sign))?,
        Op::Mul(a, b) => sign(a)? == sign(b)?,
        Op::Div(a, _) if infinite(a).is_none() => return Some(Limit::Whole(0)),
        Op::Div(a, b) if divides => infinite(a)? == constant_sign(b)?,
        Op::Apply(Function::Power(n @ 1..), a) => infinite(a)? || n % 2 == 0,
        Op::Apply(function, a) => return Some(function.row().limits[usize::from(infinite(a)?)]),
        _ => return None,
    }))
}
