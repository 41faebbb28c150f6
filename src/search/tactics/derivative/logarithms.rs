//! The plan for an end at which the margin tends to 0 like t·log(t), with t the distance from that end.
//!
//! Each logarithm that has no value there is written as k·log(t) plus one that has. Close to the end, log(t) is then
//! just some number far below 0, and becomes a variable of its own. The margin is smooth in both variables.

use super::{Goal, plan::Plan, profile::End};
use crate::{
    search::{
        budget::Budget,
        numeric::fractions::dyadic,
        symbolic::{Side, Symbolic},
    },
    trusted::{
        checker::Split,
        graph::{Function, Number, Relation},
    },
};

/// The lengths of the stretches next to the end that are tried, as shares of the range.
const STRETCHES: [f64; 4] = [1.0 / 4.0, 1.0 / 32.0, 1.0 / 1024.0, 1.0 / 1048576.0];

pub fn plan<'a>(
    goal: Goal<'a>,
    variable: usize,
    side: Side,
    end: End,
    budget: &mut Budget,
) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let distance = terms.neg_if(side == Side::Upper, terms.sub(terms.variable(variable), end.term?));
    let distance = terms.tidy(distance, budget);
    let log = |x| terms.apply(Function::Log, x);
    let [free] = terms.new_variables();
    // The last coordinate is the new variable's.
    let point = |distance: f64, logarithm: f64| {
        let mut point = vec![logarithm; terms.dimension() + 1];
        point[variable] = end.at - side.sign() * distance;
        point
    };

    let mut replacements = Vec::new();
    let mut steps = Vec::new();
    for (_, argument) in terms.applications(goal.margin).filter(|(f, _)| *f == Function::Log) {
        let Some(order) = order_of_zero(terms, argument, |distance| point(distance, 0.0)) else { continue };
        let cofactor = terms.tidy(terms.div(argument, terms.power(distance, order)), budget);
        let by = |logarithm| terms.add(terms.mul(terms.constant(order), logarithm), log(cofactor));
        replacements.push((log(argument), by(free)));
        if argument != distance {
            steps.push(terms.have(terms.compare(log(argument), Relation::Equal, by(log(distance)))));
        }
    }
    let margin = terms.replaced(goal.margin, &replacements).number();
    let mut sampler = Some(terms.sampler(margin)).filter(|_| !replacements.is_empty())?;
    budget.spend(sampler.cost(100)).ok()?;
    if !sampler.at(&point(0.0, -1.0)).is_zero() {
        return None;
    }

    let width = terms.claim.bounding_box()[variable].wid().min(1.0);
    STRETCHES.into_iter().find_map(|share| {
        let [near, far] = [0.5, 1.0].map(|factor| end.at - side.sign() * factor * share * width);
        let at = dyadic(near, far)?;
        let length = (at - end.at).abs();
        let greatest = (4.0 * libm::log(length) + 0.01).ceil() / 4.0;
        let mut holds = |share, logarithm| !sampler.at(&point(share * length, logarithm)).is_negative();
        if ![1.0, 0.5, 0.1, 1e-3].into_iter().all(|share| holds(share, 0.9 * greatest) && holds(share, -1e9))
        {
            return None;
        }
        let given = terms.compare(free, Relation::AtMost, terms.constant(greatest));
        let lemma = terms.have_where(given, goal.of(margin), &[log(distance)]);
        let by_lemma = Plan::step(lemma, Plan::Prove, Plan::steps(steps.clone()));
        Some(Plan::split(Split::Cut { variable: variable as u32, at }, side, by_lemma))
    })
}

/// The k for which the number shrinks like tᵏ at the points for distances t, if that is whole and not 0.
fn order_of_zero(terms: &Symbolic, number: Number, point: impl Fn(f64) -> Vec<f64>) -> Option<i32> {
    let mut sampler = terms.sampler(number);
    let [far, near] = [1e-4, 1e-5].map(|distance| sampler.at(&point(distance)).value);
    let order = libm::log10(far / near);
    (order.abs() > 0.5 && (order - order.round()).abs() < 0.05).then_some(order.round() as i32)
}
