//! Plans for a margin in several variables that is 0 all along, such as the face of Young's inequality.
//!
//! Two products that agree at the samples are shown equal by their logarithms, and two values of one function by their
//! arguments. What is left is algebra.

use super::{Goal, is_algebraic, plan::Plan};
use crate::{
    search::{
        budget::Budget,
        symbolic::{Symbolic, fraction::Fractions},
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Monomial, Polynomial},
        graph::{Function, Number, Relation, Term},
    },
};

/// The pairs of a longer polynomial's terms are too many to compare.
const MAX_TERMS: usize = 24;

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let samples = terms.samples(8);
    let is_zero = |number| {
        let mut sampler = terms.sampler(number);
        samples.iter().all(|point| sampler.at(point).is_zero())
    };
    if samples.is_empty() || !is_zero(goal.margin) {
        return None;
    }
    let by_products = Fractions::within(terms, budget, |fractions| by_products(goal, fractions, &is_zero));
    let plans = by_products.into_iter().chain(by_arguments(goal, &is_zero)).chain([Plan::ALGEBRA]);
    Some(Plan::FirstOf(plans.map(|plan| (0.5, plan)).collect()))
}

fn by_arguments<'a>(Goal { terms, margin, .. }: Goal, is_zero: &dyn Fn(Number) -> bool) -> Option<Plan<'a>> {
    let applications = terms.applications(margin).filter(|&(function, _)| !is_algebraic(function));
    let applications: Vec<_> = applications.take(MAX_TERMS).collect();
    let [s, t] = terms.new_variables();
    let mut plan = None;
    for (position, &(function, a)) in applications.iter().enumerate() {
        let is_same = |&&(other, b): &&(Function, Number)| other == function && is_zero(terms.sub(a, b));
        let Some(&(_, b)) = applications[..position].iter().find(is_same) else { continue };
        let equal = |a, b| terms.compare(a, Relation::Equal, b);
        let domain = if function == Function::Log { terms.positive(s, true) } else { terms.always };
        let values = equal(terms.apply(function, s), terms.apply(function, t));
        let lemma = terms.have_where(terms.all([domain, equal(s, t)]), values, &[a, b]);
        let by_lemma = Plan::step(lemma, Plan::EASY, plan.unwrap_or(Plan::ALGEBRA));
        plan = Some(Plan::step(terms.have(equal(a, b)), Plan::ALGEBRA, by_lemma));
    }
    plan
}

fn by_products<'a>(
    goal: Goal,
    fractions: &mut Fractions,
    is_zero: &dyn Fn(Number) -> bool,
) -> Option<Plan<'a>> {
    let terms = goal.terms;
    terms.applications(goal.margin).find(|&(function, _)| function == Function::Exp)?;
    let factors = fractions.of(goal.margin)?.factors;
    let (numerator, _) = factors.iter().filter(|factor| factor.1 > 0).max_by_key(|factor| factor.0.len())?;
    let monomials: Vec<&Monomial> = numerator.terms().iter().map(|term| &term.0).take(MAX_TERMS).collect();
    // The first without what it has in common with the second.
    let own_part = |a: &Monomial, b: &Monomial| {
        let exponents =
            a.iter().zip(b.iter().chain(std::iter::repeat(&0))).map(|(a, b)| a.saturating_sub(*b));
        fractions.term(&Polynomial::from_terms([(exponents.collect(), Exact::ONE)]))
    };
    let mut pairs = Vec::new();
    for (position, a) in monomials.iter().enumerate() {
        let candidates = monomials[..position].iter().map(|b| [own_part(a, b), own_part(b, a)]);
        let mut equal = candidates.filter(|&[a, b]| is_zero(terms.sub(a, b)));
        pairs.extend(equal.next().filter(|pair| !pairs.contains(pair)));
    }
    let before = |rest, [a, b]: [Number; 2]| {
        Plan::step(terms.have(terms.compare(a, Relation::Equal, b)), by_logarithms(terms, [a, b]), rest)
    };
    (!pairs.is_empty()).then(|| pairs.into_iter().rfold(Plan::EASY, before))
}

fn by_logarithms<'a>(terms: &Symbolic, sides: [Number; 2]) -> Plan<'a> {
    let equal = |[a, b]: [Number; 2]| terms.compare(a, Relation::Equal, b);
    let logarithms = sides.map(|side| logarithm(terms, side));
    let variables = terms.new_variables();
    let powers = variables.map(|x| terms.apply(Function::Exp, x));
    let lemma = terms.have_where(equal(variables), equal(powers), &logarithms);
    Plan::step(terms.have(equal(logarithms)), Plan::EASY, Plan::steps([lemma]))
}

/// The logarithm of a product of positive factors, as a sum.
pub fn logarithm(terms: &Symbolic, product: Number) -> Number {
    let of = |factor| logarithm(terms, factor);
    match terms.term(product) {
        Term::Mul(a, b) => terms.add(of(a), of(b)),
        Term::Div(a, b) => terms.sub(of(a), of(b)),
        Term::Apply(Function::Exp, exponent) => exponent,
        Term::Apply(power, base) if let Some(n) = power.exponent() => terms.mul(terms.constant(n), of(base)),
        _ => terms.apply(Function::Log, product),
    }
}
