//! The plan for the neighbourhood of a touching point p, in polar coordinates.
//!
//! Write x = p + r·u with |u| = 1. The margin is 0 at r = 0, and so are its first few derivatives by r. One derivative
//! step for each leads to the first that is not, such as the Hessian's form in u. That has room for all directions u
//! and small r, so boxes prove it.

use super::{Goal, plan::Plan, point::Coordinate};
use crate::{
    certificate::steps::reduce::Way,
    search::{budget::Budget, symbolic::Symbolic, tactic::Expect},
    trusted::{
        checker::reduce::Strict,
        graph::{Condition, Function, Number, Relation, Signs},
    },
};

/// The lemma's variables, or the values that they take at a point of the claim.
struct Polar {
    radius: Number,
    parameters: Vec<Number>,
    direction: Vec<Number>,
    /// r·u. The lemma assumes that, and the checker puts it in, so no law of the margin's functions is needed.
    offset: Vec<Number>,
}

/// No point of the claim may be further than `reach` from the centre.
pub fn plan<'a>(goal: Goal, centre: &[Coordinate], reach: f64) -> Plan<'a> {
    let terms = goal.terms;
    let mut parameters = terms.variables_in(goal.margin);
    parameters.retain(|&variable| centre.iter().all(|own| own.variable != variable));

    let offset = offsets(terms, centre);
    let radius = terms.apply(Function::Sqrt, squared_length(terms, &offset));
    let direction = offset.iter().map(|&offset| terms.div(offset, radius)).collect();
    let own = parameters.iter().map(|&variable| terms.variable(variable)).collect();
    let values = Polar { radius, parameters: own, direction, offset };
    let mut fresh = (terms.dimension()..).map(|position| terms.variable(position));
    let mut take = |count| fresh.by_ref().take(count).collect::<Vec<_>>();
    let variables = Polar {
        radius: take(1)[0],
        parameters: take(parameters.len()),
        direction: take(centre.len()),
        offset: take(centre.len()),
    };

    let mut given = variables.conditions(terms, centre);
    given.extend([
        terms.positive(variables.radius, true),
        terms.compare(variables.radius, Relation::AtMost, terms.constant(reach)),
    ]);
    for (&variable, &copy) in parameters.iter().zip(&variables.parameters) {
        let range = terms.claim.bounding_box()[variable];
        let ends = [(Relation::AtLeast, range.inf()), (Relation::AtMost, range.sup())];
        let finite = ends.into_iter().filter(|(_, end)| end.is_finite());
        given.extend(finite.map(|(relation, end)| terms.compare(copy, relation, terms.constant(end))));
    }
    let mut moved = beside(terms, centre, &variables.offset);
    moved.extend(parameters.into_iter().zip(variables.parameters));
    let instances =
        [vec![radius], values.parameters.clone(), values.direction.clone(), values.offset.clone()];
    let shown = goal.of(terms.substituted(goal.margin, &moved));
    let lemma = terms.have_where(terms.all(given), shown, &instances.concat());

    let position = terms.dimension();
    let by_lemma = Plan::step(lemma, outward(position), Plan::EASY);
    let conditions = values.conditions(terms, centre).into_iter();
    let off_centre =
        conditions.rfold(by_lemma, |rest, shown| Plan::step(terms.have(shown), Plan::EASY, rest));
    let is_centre =
        centre.iter().map(|own| terms.compare(terms.variable(own.variable), Relation::Equal, own.exact));
    let shown = goal.of(goal.margin);
    let at_centre = Plan::steps([terms.have_where(terms.all(is_centre), shown, &[])]);
    let is_off_centre = terms.positive(squared_length(terms, &values.offset), true);
    Plan::step(terms.have_where(is_off_centre, shown, &[]), off_centre, at_centre)
}

impl Polar {
    /// That they are polar coordinates, with a direction that the claim's linear assumptions allow.
    fn conditions(&self, terms: &Symbolic, centre: &[Coordinate]) -> Vec<Condition> {
        // A thin shell in place of the sphere has an inside, which boxes need.
        let length = squared_length(terms, &self.direction);
        let mut conditions = vec![
            terms.compare(length, Relation::AtLeast, terms.constant(1)),
            terms.compare(length, Relation::AtMost, terms.constant(1.125)),
        ];
        for (&offset, &direction) in self.offset.iter().zip(&self.direction) {
            conditions.push(terms.compare(offset, Relation::Equal, terms.mul(self.radius, direction)));
        }
        let mut point = vec![f64::NAN; terms.dimension()];
        centre.iter().for_each(|own| point[own.variable] = own.at);
        for (number, signs) in terms.hypotheses().into_iter().filter_map(|one| terms.comparison(one)) {
            let slopes: Vec<_> = centre.iter().map(|own| terms.derivative(number, own.variable)).collect();
            let is_wall = terms.sampler(number).at(&point).is_zero() && !Signs::NON_ZERO.is_within(signs);
            if is_wall && slopes.iter().all(|&slope| terms.is_constant(slope)) {
                let rise =
                    terms.sum(slopes.iter().zip(&self.direction).map(|(&slope, &u)| terms.mul(slope, u)));
                let condition = terms.positive(terms.neg_if(signs.meets(Signs::NEGATIVE), rise), false);
                conditions.extend(Some(condition).filter(|condition| !conditions.contains(condition)));
            }
        }
        conditions
    }
}

pub fn squared_distance(terms: &Symbolic, centre: &[Coordinate]) -> Number {
    squared_length(terms, &offsets(terms, centre))
}

fn offsets(terms: &Symbolic, centre: &[Coordinate]) -> Vec<Number> {
    centre.iter().map(|own| terms.sub(terms.variable(own.variable), own.exact)).collect()
}

fn squared_length(terms: &Symbolic, vector: &[Number]) -> Number {
    terms.sum(vector.iter().map(|&x| terms.power(x, 2)))
}

fn beside(terms: &Symbolic, centre: &[Coordinate], offset: &[Number]) -> Vec<(usize, Number)> {
    centre.iter().zip(offset).map(|(own, &offset)| (own.variable, terms.add(own.exact, offset))).collect()
}

/// Derivative steps along the radius, for as long as the margin is 0 at the centre.
fn outward<'a>(radius: usize) -> Plan<'a> {
    let step = move |goal: Goal, budget: &mut Budget| {
        let terms = goal.terms;
        let mut margin = terms.sampler(goal.margin);
        budget.spend(margin.cost(100)).ok()?;
        let mut samples = terms.samples_where(&[], terms.claim.bounding_box(), 4);
        samples.iter_mut().for_each(|point| point[radius] = 0.0);
        if !samples.iter().all(|point| margin.at(point).is_zero()) {
            return Some(by_boxes(goal));
        }
        let end = terms.constant(terms.claim.bounding_box()[radius].sup());
        let way =
            Way { variable: radius, is_downward: false, start: Some(terms.constant(0)), end: Some(end) };
        let strict = if goal.is_strict { Strict::Slope } else { Strict::Neither };
        let plans = [outward(radius), Plan::EASY, Plan::EASY];
        Some(Plan::Step(terms.rises(goal.margin, way, strict), plans.into()))
    };
    Plan::focus(Plan::for_goal(Default::default(), step))
}

/// Restates the goal in its own variables alone. The offsets have dropped out, and would only weigh on curved leaves.
fn by_boxes<'a>(goal: Goal) -> Plan<'a> {
    let terms = goal.terms;
    let used = terms.variables_in(goal.margin);
    let variables: Vec<_> = used.iter().map(|&variable| terms.variable(variable)).collect();
    let mut given = terms.hypotheses();
    given.retain(|&one| terms.variables_in(one).iter().all(|variable| used.contains(variable)));
    let lemma = terms.lemma(terms.all(given), goal.of(goal.margin), &variables);
    Plan::step(lemma.step, Plan::Schedule(Expect::Room), Plan::EASY)
}
