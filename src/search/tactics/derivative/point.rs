//! Plans for an inequality in several variables whose sides touch at one point.
//!
//! A small box is cut out around the point. Inside it the margin rises along each ray from the point, and outside
//! it has room.

use super::{
    Goal,
    plan::{History, Plan},
};
use crate::{
    search::{budget::Budget, room::LeastRoom, symbolic::Side, tactic::Expect},
    trusted::{
        checker::{Split, reduce::Reduction},
        graph::{Number, Relation},
    },
};

/// A variable, its exact value at the point, and that as a float.
type Coordinate = (usize, Number, f64);

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let claim = goal.terms.claim;
    let least = LeastRoom::new(claim, &[], 1_000);
    budget.spend(8 * claim.tape().ops.len() as u64).ok()?;
    if !least.is_tight() {
        return Some(Plan::Schedule(Expect::Room));
    }
    if goal.history.is_local {
        return None;
    }
    let centre = [1e-7, 1e-4, 1e-2].into_iter().find_map(|slack| exact_zero(goal, &least.point, slack))?;
    let boxes = [0.25, 0.03125].map(|radius| {
        let inside = Plan::FirstOf(vec![(1.0 / 3.0, Plan::Prove), (1.0, Plan::steps([rays(goal, &centre)]))]);
        let inside = Plan::focus(inside.after(History { is_local: true, ..goal.history }));
        (0.75, cut_out(goal, &centre, radius, inside))
    });
    Some(Plan::FirstOf(boxes.into()))
}

/// The simplest point this close to the given one, if the margin is 0 there.
fn exact_zero(Goal { terms, margin, .. }: Goal, near: &[f64], slack: f64) -> Option<Vec<Coordinate>> {
    let mut point = near.to_vec();
    let mut centre = Vec::new();
    for variable in terms.variables_in(margin) {
        let exact = terms.closed_form([near[variable] - slack, near[variable] + slack])?;
        point[variable] = terms.value_at(exact, &[]);
        centre.push((variable, exact, point[variable]));
    }
    terms.sampler(margin).at(&point).is_zero().then_some(centre)
}

/// `inside` is the plan for a box of about this radius around the centre.
fn cut_out<'a>(goal: Goal, centre: &[Coordinate], radius: f64, inside: Plan<'a>) -> Plan<'a> {
    let mut plan = inside;
    for &(variable, _, at) in centre.iter().rev() {
        let range = goal.terms.claim.bounding_box()[variable];
        let middle = (at / radius * 4.0).round() * radius / 4.0;
        for side in [Side::Upper, Side::Lower] {
            let at = middle + side.sign() * radius;
            if range.inf() < at && at < range.sup() {
                plan = Plan::split(Split::Cut { variable: variable as u32, at }, side.opposite(), plan);
            }
        }
    }
    plan
}

/// The step that shows the goal at each point between the centre and the claim's own, with a new variable for the way.
fn rays(goal: Goal, centre: &[Coordinate]) -> Reduction {
    let terms = goal.terms;
    let share = terms.variable(terms.dimension());
    let on_ray = |&(variable, at, _): &Coordinate| {
        (variable, terms.add(at, terms.mul(share, terms.sub(terms.variable(variable), at))))
    };
    let margin = terms.substituted(goal.margin, &centre.iter().map(on_ray).collect::<Vec<_>>());
    let one = terms.constant(1);
    let given = terms.all([terms.positive(share, true), terms.compare(share, Relation::AtMost, one)]);
    terms.have_where(given, goal.of(margin), &[one])
}
