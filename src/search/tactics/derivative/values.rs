//! The plan for constants that are equal, such as the two sides at a corner where all angles are special.
//!
//! From the inside out, each function whose value has a closed form is shown to have it. Each later step takes those
//! functions as plain numbers, so that the exact step meets one function at a time.

use super::{Goal, is_algebraic, plan::Plan};
use crate::{
    search::{
        budget::{Budget, costs},
        symbolic::Symbolic,
    },
    trusted::graph::{Condition, Number, Relation},
};

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let mut values = Vec::new();
    let mut steps = Vec::new();
    for (function, argument) in terms.applications(goal.margin).filter(|(f, _)| f.exponent().is_none()) {
        budget.spend(costs::CLOSED_FORMS).ok()?;
        let part = terms.apply(function, argument);
        let sample = terms.sampler(part).at(&[]);
        let form = terms.closed_form([-8.0, 8.0].map(|errors| sample.value + errors * sample.error));
        let is_simpler =
            |&form: &Number| form != part && terms.applications(form).all(|(f, _)| is_algebraic(f));
        let Some(form) = form.filter(is_simpler) else { continue };
        let shown = terms.compare(part, Relation::Equal, form);
        steps.push((terms.have(shown), by_values(terms, shown, &values)));
        values.push((part, form));
    }
    let last = (values.len() > 1).then(|| by_values(terms, goal.of(goal.margin), &values))?;
    Some(steps.into_iter().rfold(last, |rest, (step, shown)| Plan::step(step, shown, rest)))
}

/// Shows the condition for any numbers that have these values.
fn by_values<'a>(terms: &Symbolic, shown: Condition, values: &[(Number, Number)]) -> Plan<'a> {
    let parts: Vec<Number> = values.iter().map(|value| value.0).collect();
    let variables = (terms.dimension()..).map(|position| terms.variable(position));
    let pairs: Vec<_> = parts.iter().copied().zip(variables).collect();
    let general = terms.replaced(shown, &pairs).condition();
    if general == shown {
        return Plan::EASY;
    }
    let used = terms.parts(general);
    let equations = pairs.iter().zip(values).filter(|(pair, _)| used.contains(&pair.1));
    let given = terms.all(equations.map(|(pair, value)| terms.compare(pair.1, Relation::Equal, value.1)));
    Plan::step(terms.have_where(given, general, &parts), Plan::EASY, Plan::EASY)
}
