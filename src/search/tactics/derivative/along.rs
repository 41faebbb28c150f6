//! Plans for an inequality in several variables that is tightest where one variable has a certain value.
//!
//! That value, the *anchor*, may depend on the other variables. The face claim then has one variable less.

use super::{Goal, plan::Plan};
use crate::{
    certificate::steps::reduce::Way,
    search::{budget::Budget, symbolic::Side},
    trusted::{
        checker::reduce::Strict,
        graph::{Function, Number},
    },
};

/// How many of the plans that the samples allow are tried.
const MAX_PLANS: usize = 3;

pub fn plans<'a>(goal: Goal, budget: &mut Budget) -> Vec<Plan<'a>> {
    let samples = goal.terms.samples(32);
    let variables = goal.terms.variables_in(goal.margin).into_iter().rev();
    variables.filter_map(|variable| plan(goal, variable, &samples, budget)).take(MAX_PLANS).collect()
}

/// Derivative steps along a variable, from the first anchor that the margin seems to rise from on both sides.
fn plan<'a>(goal: Goal, variable: usize, samples: &[Vec<f64>], budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let ends = terms.ends(variable);
    let tightest = terms.tightest_ends(variable, samples.first()?);
    let mut margin = terms.sampler(goal.margin);
    let derivative = terms.derivative(goal.margin, variable);
    let mut slope = terms.sampler(derivative);
    let stationary = std::iter::once_with(|| terms.solve(derivative, variable)).flatten();
    ends.concat().into_iter().chain(inner_anchors(goal, variable)).chain(stationary).find_map(|start| {
        let mut anchor = terms.sampler(start);
        let mut sampled_sides = Vec::new();
        let mut failing_sides = Vec::new();
        let mut has_room = true;
        for point in samples {
            budget.spend(1 + slope.cost(5)).ok()?;
            let [from, to] = [anchor.at(point).value, point[variable]];
            let side = if to > from { Side::Upper } else { Side::Lower };
            let mut moved = point.clone();
            moved[variable] = from;
            let at_face = margin.at(&moved);
            let falls = |share: f64| {
                moved[variable] = from + share * (to - from);
                let slope = slope.at(&moved);
                slope.has_sign() && slope.value * side.sign() < 0.0
            };
            if !at_face.value.is_finite()
                || at_face.is_negative()
                || [1.0, 0.5, 0.1, 0.001].into_iter().any(falls)
            {
                return None;
            }
            has_room &= at_face.is_positive();
            sampled_sides.push(side);
            moved[variable] = from - 0.1 * (to - from);
            if margin.at(&moved).is_negative() {
                failing_sides.push(side.opposite());
            }
        }
        let start = if ends.concat().contains(&start) { start } else { terms.tidy(start, budget) };
        let strict = match goal.is_strict {
            false => Strict::Neither,
            true if has_room => Strict::Face,
            true => Strict::Slope,
        };
        // Where the goal fails beyond the anchor, some assumption must rule that side out.
        let is_ruled_out = |side: Side| ends[side].contains(&start) || failing_sides.contains(&side);
        let sides =
            Side::BOTH.into_iter().filter(|&side| sampled_sides.contains(&side) || !is_ruled_out(side));
        Some(Plan::steps(sides.map(|side| {
            let end = tightest[side].map(|(end, _)| end);
            let way = Way { variable, is_downward: side == Side::Lower, start: Some(start), end };
            terms.rises(goal.margin, way, strict)
        })))
    })
}

/// Values of the variable, besides its ends, at which the margin may be least: 0 and 1, the other variables, and
/// those that give a function an argument with an exact value, or two functions the same argument.
fn inner_anchors(Goal { terms, margin, .. }: Goal, variable: usize) -> Vec<Number> {
    let mut anchors = vec![terms.constant(0), terms.constant(1)];
    for other in terms.variables_in(margin).into_iter().filter(|&other| other != variable) {
        let y = terms.variable(other);
        anchors.extend([y, terms.neg(y), terms.apply(Function::Log, y), terms.apply(Function::Exp, y)]);
    }
    let special = |(function, argument)| (argument, terms.constant(i32::from(function == Function::Log)));
    let arguments: Vec<(Number, Number)> = terms.applications(margin).take(6).map(special).collect();
    let pairs = arguments.iter().flat_map(|a| arguments.iter().filter(|b| a.0 < b.0).map(|b| (a.0, b.0)));
    for (a, b) in arguments.iter().copied().chain(pairs) {
        anchors.extend(terms.solve(terms.sub(a, b), variable));
    }
    anchors
}
