//! Whole numbers as reals, with the ranges that only whole numbers need.
//!
//! At a bad point each whole variable lies between the first and the last whole number of its range. So the range
//! shrinks to those, and if they are one number, that number may stand for the variable. The assumptions that say
//! "whole" are then dropped, and assuming less is always right.

use rustc_hash::FxHashMap;

use crate::trusted::{
    base::{Result, exact::Exact},
    graph::{Condition, End, Function, Number, Relation, Statement, Term, Terms},
};

pub(super) fn claim(mut claim: Statement) -> Result<Statement> {
    let whole = claim.whole_variables();
    let Statement { terms, variables, assumptions, .. } = &mut claim;
    assumptions.retain(|&assumption| terms.said_to_be_whole(assumption).is_none());

    let mut values = FxHashMap::default();
    for position in whole {
        // The ends of a focus are closed, and constant.
        let [low, high] = variables[position].range.map(|end| terms.as_constant(end?.value).cloned());
        let first = low.map(|low| terms.constant(low.ceil().into())).transpose()?;
        let last = high.map(|high| terms.constant(high.floor().into())).transpose()?;
        variables[position].range = [first, last].map(|end| end.and_then(End::closed));
        if let Some(value) = first.filter(|_| first == last) {
            values.insert(terms.variable(position)?, value);
        }
    }
    if !values.is_empty() {
        replace(&mut claim, &values)?;
        let powers = constant_powers(&mut claim)?;
        replace(&mut claim, &powers)?;
    }
    Ok(claim)
}

fn replace(claim: &mut Statement, values: &FxHashMap<Number, Number>) -> Result<()> {
    let image = claim.terms.substituted_by(|number| values.get(&number).copied())?;
    let replace = |condition: &mut Condition| *condition = image[condition.index()].condition();
    claim.assumptions.iter_mut().chain([&mut claim.show]).for_each(replace);
    Ok(())
}

/// Each `exp(c*log(x))` as a power of `x`, for x > 0. Both have no value elsewhere.
fn constant_powers(claim: &mut Statement) -> Result<FxHashMap<Number, Number>> {
    let Statement { terms, place, .. } = claim;
    let zero = terms.constant(Exact::ZERO)?;
    let mut powers = FxHashMap::default();
    for index in 0..terms.list().len() {
        let Term::Apply(Function::Exp, product) = terms.list()[index] else { continue };
        let Some((base, exponent)) = as_multiple_of_logarithm(terms, product) else { continue };
        // A power with too many digits stays as it is.
        let Ok(power) = terms.power(base, exponent, place) else { continue };
        let is_positive = terms.compare(Relation::Greater, base, zero)?;
        powers.insert(terms.value_at(index).number(), terms.only_where(is_positive, power, place)?);
    }
    Ok(powers)
}

/// The `x` and the whole `c` of `c*log(x)`.
fn as_multiple_of_logarithm(terms: &Terms, product: Number) -> Option<(Number, i32)> {
    let (logarithm, factor) = match terms[product] {
        Term::Mul(factor, logarithm) => {
            let factor = terms.as_constant(factor).filter(|factor| factor.is_int())?;
            (logarithm, factor.numerator().try_into().ok()?)
        }
        Term::Neg(logarithm) => (logarithm, -1),
        _ => (product, 1),
    };
    let Term::Apply(Function::Log, base) = terms[logarithm] else { return None };
    Some((base, factor))
}
