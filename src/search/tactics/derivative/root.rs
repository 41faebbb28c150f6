//! Plans for a square root that reaches 0, where its slope is infinite and no Taylor model holds.
//!
//! The root becomes a variable t of its own, and the margin is smooth in that. An arcsine or arccosine whose
//! argument reaches ±1 hides such a root, since acos(a) = 2·asin(√((1 − a)/2)).

use super::{Goal, exchange, plan::Plan};
use crate::{
    search::{budget::Budget, symbolic::Symbolic},
    trusted::{
        checker::reduce::Reduction,
        graph::{Function, Number, Relation, Term},
    },
};

/// A function with a square root's singularity where `radicand` is 0.
struct BranchPoint {
    function: Function,
    argument: Number,
    radicand: Number,
    /// Whether an angle's argument reaches −1, and not 1.
    is_mirrored: bool,
}

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let (lemma, pairs) = lemma(goal, budget)?;
    let functions = pairs.into_iter().skip(1).filter(|(old, new)| old != new);
    let steps = functions.map(|(old, new)| terms.have(terms.compare(old, Relation::Equal, new)));
    Some(Plan::step(lemma, Plan::focus(Plan::Prove), Plan::steps(steps.collect::<Vec<_>>())))
}

/// The same for a goal that only Taylor models can prove.
pub fn for_models<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let (lemma, pairs) = lemma(goal, budget)?;
    Some(Plan::step(lemma, Plan::HARD, exchange::plan(goal, &pairs)))
}

/// For the root of a product of two variables, as in a geometric mean: each of them becomes a square.
pub fn squares<'a>(goal: Goal<'a>, _: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let sqrt = |x| terms.apply(Function::Sqrt, x);
    let is_variable = |x| matches!(terms.term(x), Term::Variable(_));
    let [x, y] =
        terms.applications(goal.margin).find_map(|(function, radicand)| match terms.term(radicand) {
            Term::Mul(x, y) if function == Function::Sqrt && is_variable(x) && is_variable(y) => Some([x, y]),
            _ => None,
        })?;
    let mean = sqrt(terms.mul(x, y));
    // The checker solves these equations, so the lemma's goal can stay as it is written.
    let conditions = |[a, b, mean]: [Number; 3]| {
        let equations = [(x, terms.power(a, 2)), (y, terms.power(b, 2)), (mean, terms.mul(a, b))];
        let equations = equations.map(|(left, right)| terms.compare(left, Relation::Equal, right));
        equations.into_iter().chain([a, b].map(|root| terms.positive(root, true)))
    };
    let variables = terms.new_variables();
    let instances = [sqrt(x), sqrt(y), mean];
    let shown = goal.of(terms.replaced(goal.margin, &[(mean, variables[2])]).number());
    let lemma = terms.have_where(terms.all(conditions(variables)), shown, &instances);
    let by_lemma = Plan::step(lemma, Plan::focus(Plan::Prove), Plan::EASY);
    Some(conditions(instances).fold(by_lemma, |rest, shown| Plan::step(terms.have(shown), Plan::EASY, rest)))
}

/// The step that shows the goal with the root as its variable.
///
/// It comes with what its instance has in the place of the old variable, and then of each singular function.
fn lemma(goal: Goal, budget: &mut Budget) -> Option<(Reduction, Vec<(Number, Number)>)> {
    let terms = goal.terms;
    let samples = terms.samples(32);
    budget.spend(terms.sampler(goal.margin).cost(100)).ok()?;
    let applications = terms.applications(goal.margin);
    let mut points: Vec<_> =
        applications.filter_map(|(f, a)| BranchPoint::new(terms, f, a, &samples)).collect();
    // A root that is written out keeps the coefficients rational.
    points.sort_by_key(|point| point.function != Function::Sqrt);
    let radicand = points.first()?.radicand;
    let [t] = terms.new_variables();
    let equation = terms.sub(radicand, terms.power(t, 2));
    let mut variables = terms.variables_in(radicand).into_iter().rev();
    let (variable, value) =
        variables.find_map(|variable| Some((variable, terms.solve(equation, variable)?)))?;

    let root = terms.apply(Function::Sqrt, radicand);
    let mut replacements = vec![(terms.variable(variable), value)];
    for point in &points {
        let Some(ratio) = terms.constant_ratio(point.radicand, radicand, &samples) else { continue };
        let own = terms.apply(point.function, point.argument);
        replacements.push((own, point.by_root(terms, terms.mul(terms.apply(Function::Sqrt, ratio), t))));
    }
    let assumptions =
        terms.hypotheses().into_iter().filter(|&one| terms.variables_in(one).contains(&variable));
    let assumptions = assumptions.map(|one| terms.replaced(one, &replacements).condition());
    let given = terms.all(assumptions.chain([terms.positive(t, false)]));
    let shown = goal.of(terms.replaced(goal.margin, &replacements).number());
    let instance = |(old, new)| (old, terms.replaced(new, &[(t, root)]).number());
    Some((terms.have_where(given, shown, &[root]), replacements.into_iter().map(instance).collect()))
}

impl BranchPoint {
    /// `None` unless it is such a function, and the samples come close to its singularity.
    fn new(terms: &Symbolic, function: Function, argument: Number, samples: &[Vec<f64>]) -> Option<Self> {
        [false, true].into_iter().find_map(|is_mirrored| {
            let radicand = match function {
                Function::Sqrt if !is_mirrored => argument,
                Function::Asin | Function::Acos => {
                    let gap = terms.sub(terms.constant(1), terms.neg_if(is_mirrored, argument));
                    terms.div(gap, terms.constant(2))
                }
                _ => return None,
            };
            let mut sampler = terms.sampler(radicand);
            let values: Vec<f64> = samples.iter().map(|point| sampler.at(point).value).collect();
            let greatest = values.iter().copied().fold(0.0, f64::max);
            let reaches_zero = values.iter().any(|&value| value < 0.05 * greatest);
            reaches_zero.then_some(Self { function, argument, radicand, is_mirrored })
        })
    }

    /// The function's value, given the root of its radicand.
    fn by_root(&self, terms: &Symbolic, root: Number) -> Number {
        let angle = terms.mul(terms.constant(2), terms.apply(Function::Asin, root));
        let arccosine = if self.is_mirrored { terms.sub(terms.pi(), angle) } else { angle };
        match self.function {
            Function::Acos => arccosine,
            Function::Asin => terms.sub(terms.div(terms.pi(), terms.constant(2)), arccosine),
            _ => root,
        }
    }
}
