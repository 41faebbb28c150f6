//! The plan for an infinite end at which a function's argument tends to a number, as in x·sin(1/x).
//!
//! With t = 1/x as the variable that end is at 0, where the function is smooth.

use super::{Goal, is_algebraic, plan::Plan};
use crate::{
    search::{budget::Budget, symbolic::Side},
    trusted::graph::{Function, Number, Relation},
};

/// `other` is the finite end. It must lie on the same side of 0.
pub fn plan<'a>(
    goal: Goal<'a>,
    variable: usize,
    side: Side,
    other: f64,
    budget: &mut Budget,
) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let settles = |&(function, argument): &(Function, Number)| {
        let [far, further] =
            [1e8, 1e10].map(|size| terms.value_at(argument, &vec![side.sign() * size; terms.dimension()]));
        // The logarithms of two polynomials may cancel, as those of x + 1 and x do.
        let is_plain_logarithm =
            function == Function::Log && terms.applications(argument).all(|(f, _)| f.exponent().is_some());
        !is_algebraic(function)
            && !terms.is_constant(argument)
            && (is_plain_logarithm || (far - further).abs() < 1e-6)
    };
    let settling: Vec<_> = terms.applications(goal.margin).filter(settles).collect();
    if settling.is_empty() || other * side.sign() <= 0.0 {
        return None;
    }
    let [t] = terms.new_variables();
    let x = terms.variable(variable);
    let inverse = |number| terms.div(terms.constant(side.sign()), number);
    let mut replacements = vec![(x, inverse(t))];
    for (function, argument) in settling {
        let by_t = terms.substituted(argument, &[(variable, inverse(t))]);
        replacements.push((terms.apply(function, argument), terms.apply(function, terms.tidy(by_t, budget))));
    }
    let greatest = inverse(terms.constant(other));
    let given = terms.all([terms.positive(t, true), terms.compare(t, Relation::AtMost, greatest)]);
    let shown = goal.of(terms.replaced(goal.margin, &replacements).number());
    Some(Plan::step(terms.have_where(given, shown, &[inverse(x)]), Plan::Prove, Plan::EASY))
}
