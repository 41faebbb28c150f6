//! Exchanging terms of a margin for equal ones, without any algebra on the rest of the margin.
//!
//! A lemma says that the goal for one set of new variables gives the goal for another, if the two are equal. The checker
//! solves those equations, which leaves nothing to prove. That matters for a long margin under an `abs`.

use super::{Goal, plan::Plan};
use crate::trusted::graph::{Number, Relation, Term};

/// The plan for a claim that assumes its goal with the second of each pair in the place of the first.
pub fn plan<'a>(goal: Goal, pairs: &[(Number, Number)]) -> Plan<'a> {
    let terms = goal.terms;
    let equal = |a, b| terms.compare(a, Relation::Equal, b);
    let mut instances = Vec::new();
    let mut variable_for = |term| {
        instances.push(term);
        terms.variable(terms.dimension() + instances.len() - 1)
    };
    let mut given = Vec::new();
    let mut known = Vec::new();
    let mut wanted = Vec::new();
    for &(old, new) in pairs {
        // A variable stays, since the margin may be defined only in its range.
        let for_old = if matches!(terms.term(old), Term::Variable(_)) { old } else { variable_for(old) };
        let for_new = variable_for(new);
        given.push(equal(for_old, for_new));
        known.push((old, for_new));
        wanted.push((old, for_old));
    }
    let [known, wanted] = [known, wanted].map(|pairs| goal.of(terms.replaced(goal.margin, &pairs).number()));
    let lemma = terms.have_where(terms.all(given.into_iter().chain([known])), wanted, &instances);
    let by_lemma = Plan::step(lemma, Plan::EASY, Plan::EASY);
    pairs.iter().filter(|pair| pair.0 != pair.1).fold(by_lemma, |rest, &(old, new)| {
        let shown = Plan::FirstOf(vec![(0.25, Plan::ALGEBRA), (1.0, Plan::Prove)]);
        Plan::step(terms.have(equal(old, new)), shown, rest)
    })
}
