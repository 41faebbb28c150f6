//! Plans for identities among π and the arctangents of fractions, such as Machin's formula.
//!
//! The difference of two such angles is one again: atan(s) − atan(t) = atan((s − t)/(1 + st)) for s, t ≥ 0. That law
//! needs no rule of the checker's, since a derivative step proves it. As in Euclid's algorithm, the greatest angle
//! is traded for its difference from the next, until no weight is left.

use std::collections::BTreeMap;

use dashu_base::Abs;

use super::{Goal, plan::Plan};
use crate::{
    search::{
        budget::{Budget, costs},
        symbolic::{Symbolic, fraction::Fractions},
    },
    trusted::{
        base::exact::Exact,
        checker::{exact::Fuel, reduce::Reduction},
        graph::{Function, Number, Relation, Term},
    },
};

/// The weight of each angle, by its tangent, which is positive.
type Angles = BTreeMap<Exact, Exact>;

pub fn plan<'a>(goal: Goal<'a>, _: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let mut angles = angles_in(terms, goal.margin)?;
    let mut trades = Vec::new();
    while let Some((greatest, weight)) = angles.pop_last() {
        let next = angles.last_key_value().filter(|_| trades.len() < costs::ANGLE_TRADES)?.0.clone();
        add(&mut angles, (&greatest - &next) / (Exact::ONE + &greatest * &next), weight.clone());
        add(&mut angles, next.clone(), weight);
        trades.push((goal.of(sum(terms, &angles)), law(terms, greatest, next)));
    }
    let before = |later, (traded, law)| Plan::step(terms.have(traded), later, Plan::steps([law]));
    Some(trades.into_iter().rfold(Plan::EASY, before))
}

/// `None` unless the number is a sum of multiples of such angles.
fn angles_in(terms: &Symbolic, number: Number) -> Option<Angles> {
    let mut fractions = Fractions::new(terms, Fuel::STEP);
    let fraction = fractions.of(number)?;
    let [(polynomial, 1)] = &fraction.factors[..] else { return None };
    let mut angles = Angles::new();
    for (monomial, value) in polynomial.terms() {
        let atom = monomial.iter().position(|&n| n == 1).filter(|_| monomial.iter().sum::<u16>() == 1)?;
        let weight = value * &fraction.scale;
        match terms.term(fractions.atoms[atom]) {
            Term::Pi => add(&mut angles, Exact::ONE, weight * Exact::from(4)),
            Term::Apply(Function::Atan, tangent) if let Term::Constant(tangent) = terms.term(tangent) => {
                add(&mut angles, tangent.clone().abs(), weight * tangent.signum());
            }
            _ => return None,
        }
    }
    Some(angles)
}

fn add(angles: &mut Angles, tangent: Exact, weight: Exact) {
    let weight = angles.remove(&tangent).unwrap_or_default() + weight;
    if !weight.is_zero() {
        angles.insert(tangent, weight);
    }
}

fn sum(terms: &Symbolic, angles: &Angles) -> Number {
    terms.sum(angles.iter().map(|(tangent, weight)| {
        terms
            .mul(terms.constant(weight.clone()), terms.apply(Function::Atan, terms.constant(tangent.clone())))
    }))
}

fn law(terms: &Symbolic, greater: Exact, lesser: Exact) -> Reduction {
    let [s, t] = terms.new_variables();
    let atan = |x| terms.apply(Function::Atan, x);
    let tangent = terms.div(terms.sub(s, t), terms.add(terms.constant(1), terms.mul(s, t)));
    let given = terms.all([s, t].map(|x| terms.positive(x, false)));
    let shown = terms.compare(terms.sub(atan(s), atan(t)), Relation::Equal, atan(tangent));
    terms.have_where(given, shown, &[terms.constant(greater), terms.constant(lesser)])
}
