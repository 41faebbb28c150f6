//! Plans from an assumption about the sign of a derivative, which is how a `have` hints at a derivative step.
//!
//! The hint tells the function, the variable and the direction. It also tells that the slope can be proved, so that
//! claim gets a whole search and not just a brief try. The checker drops the hint there, as it does each assumption
//! about the variable that moves.

use super::{
    Goal,
    plan::{History, Plan},
};
use crate::{
    certificate::steps::reduce::Way,
    search::{
        budget::Budget,
        symbolic::{Side, Symbolic},
    },
    trusted::{
        checker::reduce::Strict,
        graph::{Condition, Number, Signs},
    },
};

/// So many of the last assumptions may be hints.
const MAX_HINTS: usize = 4;
/// So many of the longest terms may be the function that a hint speaks of.
const MAX_FUNCTIONS: usize = 16;
/// The step of a difference quotient, which leaves it about eight right digits.
const STEP: f64 = 1e-6;

struct Hint<'a> {
    goal: Goal<'a>,
    function: Number,
    variable: usize,
    /// The side towards which the function rises.
    uphill: Side,
    /// The assumptions before the hint that are about its variable. Its proof may rest on them.
    earlier: Vec<Condition>,
}

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let mut assumptions = terms.claim.statement().assumptions.clone();
    assumptions.retain(|&one| terms.comparison(one).is_some_and(|(number, _)| !terms.is_affine(number)));
    if goal.history.is_hinted || assumptions.is_empty() {
        return None;
    }
    let samples = terms.samples(4);
    let point = samples.first()?;
    for position in (0..assumptions.len()).rev().take(MAX_HINTS) {
        let (slope, signs) = terms.comparison(assumptions[position])?;
        if Signs::NON_ZERO.is_within(signs) {
            continue;
        }
        let slope = terms.neg_if(signs.meets(Signs::NEGATIVE), slope);
        let mut functions = [terms.parts(slope), terms.parts(goal.margin)].concat();
        budget.spend((MAX_FUNCTIONS * functions.len() / 4) as u64).ok()?;
        functions.sort_by_cached_key(|&function| (function == goal.margin, terms.size(function)));
        for &function in functions.iter().rev().take(MAX_FUNCTIONS) {
            let Some((variable, uphill)) = uphill(terms, function, slope, &samples) else { continue };
            let mut earlier = assumptions[..position].to_vec();
            earlier.retain(|&one| terms.variables_in(one).contains(&variable));
            let hint = Hint { goal, function, variable, uphill, earlier };
            let plan = if function == goal.margin { hint.for_margin(point) } else { hint.for_part(point) };
            return Some(plan?.after(History { is_hinted: true, ..goal.history }));
        }
    }
    None
}

/// A variable by which the function's derivative is a multiple of `slope`, and the side that this multiple points to.
fn uphill(terms: &Symbolic, function: Number, slope: Number, samples: &[Vec<f64>]) -> Option<(usize, Side)> {
    let variables = terms.variables_in(slope);
    let [mut function, mut slope] = [function, slope].map(|number| terms.sampler(number));
    variables.into_iter().find_map(|variable| {
        let mut ratios = samples.iter().map(|point| {
            let [before, after] = [-STEP, STEP].map(|step| {
                let mut moved = point.clone();
                moved[variable] += step;
                function.at(&moved).value
            });
            (after - before) / (2.0 * STEP) / slope.at(point).value
        });
        let first = ratios.next().filter(|_| samples.len() > 2)?;
        let is_constant = ratios.all(|ratio| (ratio - first).abs() < 1e-3 * first.abs());
        is_constant.then_some((variable, if first > 0.0 { Side::Upper } else { Side::Lower }))
    })
}

impl<'a> Hint<'a> {
    /// The margin is least at one end.
    fn for_margin(&self, point: &[f64]) -> Option<Plan<'a>> {
        let terms = self.goal.terms;
        let way = self.way(self.uphill, point);
        let at_start = way.start.map(|start| terms.substituted(self.function, &[(self.variable, start)]));
        let strict = match self.goal.is_strict {
            false => Strict::Neither,
            true if at_start.is_some_and(|face| terms.sampler(face).at(point).is_positive()) => Strict::Face,
            true => Strict::Slope,
        };
        let step = terms.rises(self.function, way, strict);
        Some(Plan::Step(step, vec![self.slope_plan(), Plan::HARD, Plan::EASY]))
    }

    /// Another function lies between its values at the ends, and the goal may follow from that.
    fn for_part(&self, point: &[f64]) -> Option<Plan<'a>> {
        let terms = self.goal.terms;
        let step_towards = |side| {
            let way = self.way(side, point);
            let at_start = terms.substituted(self.function, &[(self.variable, way.start?)]);
            let gain = terms.neg_if(side != self.uphill, terms.sub(self.function, at_start));
            terms.value_at(gain, point).is_finite().then(|| terms.rises(gain, way, Strict::Neither))
        };
        let steps: Vec<_> = Side::BOTH.into_iter().filter_map(step_towards).collect();
        let rest = (!steps.is_empty()).then(|| Plan::FirstOf(vec![(0.5, Plan::EASY), (1.0, Plan::Prove)]))?;
        Some(
            steps
                .into_iter()
                .fold(rest, |rest, step| Plan::Step(step, vec![self.slope_plan(), Plan::EASY, rest])),
        )
    }

    fn way(&self, towards: Side, point: &[f64]) -> Way {
        let ends = self.goal.terms.tightest_ends(self.variable, point).map(|end| Some(end?.0));
        Way {
            variable: self.variable,
            is_downward: towards == Side::Lower,
            start: ends[towards.opposite()],
            end: ends[towards],
        }
    }

    fn slope_plan(&self) -> Plan<'a> {
        if self.earlier.is_empty() {
            return Plan::HARD;
        }
        let again = |rest, &shown| Plan::step(self.goal.terms.have(shown), Plan::HARD, rest);
        Plan::likeliest_first([self.earlier.iter().rfold(Plan::HARD, again), Plan::HARD])
    }
}
