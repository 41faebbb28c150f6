//! Plans for an inequality in several variables whose sides touch at one point, such as an equilibrium.
//!
//! A small box is cut out around the point. Inside it the margin rises along each ray from the point, and outside
//! it has room. A variable on which the touching does not depend is a *parameter*, and keeps its whole range.

use super::{
    Goal,
    plan::{History, Plan},
    polar,
};
use crate::{
    search::{budget::Budget, numeric::matrix::Matrix, room::LeastRoom, symbolic::Side, tactic::Expect},
    trusted::{
        checker::{Split, reduce::Reduction},
        graph::{Number, Relation},
    },
};

/// The radii of the boxes that are tried. Each halving costs the boxes outside about as much as the one before.
const RADII: [f64; 4] = [1.0 / 4.0, 1.0 / 16.0, 1.0 / 128.0, 1.0 / 2048.0];

#[derive(Clone, Copy)]
pub struct Coordinate {
    pub variable: usize,
    pub exact: Number,
    pub at: f64,
}

/// The radii of the balls that are tried. The boxes outside care little, and those inside need a small one.
const BALLS: [f64; 3] = [1.0 / 32.0, 1.0 / 512.0, 1.0 / 8192.0];

/// The plan for a margin that is defined on a bounded box, and has a positive definite Hessian where it touches.
///
/// All that lies outside a small ball is then one claim with room.
pub fn equilibrium<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let claim = terms.claim;
    let is_plain = claim.bounding_box().iter().all(|range| range.is_common_interval())
        && claim.facts_on_bounding_box()[claim.tape().goal].is_defined();
    if !is_plain || goal.history.is_local {
        return None;
    }
    let least = least_room(goal, budget).filter(LeastRoom::is_tight)?;
    let centre = exact_zero(goal, &least.point).filter(|centre| centre.len() > 1)?;
    if !curves_upward(goal, &centre, least.point) {
        return None;
    }
    let width = centre.iter().map(|own| claim.bounding_box()[own.variable].wid()).fold(1.0, f64::min);
    let by_ball = |share: f64| {
        let radius = libm::exp2(libm::log2(share * width).round());
        let side = |relation| {
            let distance = polar::squared_distance(terms, &centre);
            let given = terms.compare(distance, relation, terms.constant(radius * radius));
            terms.have_where(given, goal.of(goal.margin), &[])
        };
        let inside = Plan::step(side(Relation::Less), polar::plan(goal, &centre, radius), Plan::EASY);
        (1.0, Plan::step(side(Relation::AtLeast), Plan::Schedule(Expect::Room), inside))
    };
    Some(Plan::FirstOf(BALLS.map(by_ball).into()))
}

/// Whether the Hessian at the centre is positive definite, by differences. `point` has values for the parameters.
fn curves_upward(goal: Goal, centre: &[Coordinate], mut point: Vec<f64>) -> bool {
    const STEP: f64 = 1e-4;
    centre.iter().for_each(|own| point[own.variable] = own.at);
    let mut margin = goal.terms.sampler(goal.margin);
    let mut hessian = Matrix::diagonal(centre.len(), 0.0);
    for (row, a) in centre.iter().enumerate() {
        for (column, b) in centre.iter().enumerate() {
            for [first, second] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
                let mut moved = point.clone();
                moved[a.variable] += first * STEP;
                moved[b.variable] += second * STEP;
                hessian.row_mut(row)[column] +=
                    first * second * margin.at(&moved).value / (4.0 * STEP * STEP);
            }
        }
    }
    let size = (0..centre.len()).map(|row| hessian.row(row)[row]).fold(0.0, f64::max);
    size > 1e-5 && hessian.plus(-1e-6 * size, &Matrix::diagonal(centre.len(), 1.0)).cholesky(0.0).1
}

fn least_room(goal: Goal, budget: &mut Budget) -> Option<LeastRoom> {
    let claim = goal.terms.claim;
    budget.spend(8 * claim.tape().ops.len() as u64).ok()?;
    Some(LeastRoom::new(claim, &[], 1_000))
}

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let least = least_room(goal, budget)?;
    if !least.is_tight() {
        return Some(Plan::Schedule(Expect::Room));
    }
    if goal.history.is_local {
        return None;
    }
    let centre = exact_zero(goal, &least.point)?;
    // Algebra along the rays gives the shorter proof, and boxes on a sphere of directions reach further.
    let by_algebra = Plan::FirstOf(vec![(1.0 / 3.0, Plan::Prove), (1.0, Plan::steps([rays(goal, &centre)]))]);
    let mut plans = vec![(0.25, cut_out(goal, &centre, RADII[0], by_algebra, || Plan::Prove))];
    let outside = || Plan::FirstOf(vec![(0.75, Plan::Schedule(Expect::Room)), (1.0, Plan::Prove)]);
    for radius in RADII {
        // The box is centred to within an eighth of its radius.
        let reach = radius * (9.1 * (centre.len() as f64).sqrt()).ceil() / 8.0;
        let inside = polar::plan(goal, &centre, reach);
        plans.push((0.75, cut_out(goal, &centre, radius, inside, outside)));
    }
    Some(Plan::FirstOf(plans))
}

/// A simple point close to the given one at which the margin is 0, without its parameters.
fn exact_zero(Goal { terms, margin, .. }: Goal, near: &[f64]) -> Option<Vec<Coordinate>> {
    let variables = terms.variables_in(margin);
    let mut margin = terms.sampler(margin);
    let forms = terms.closed_point(near, &variables, |point| margin.at(point).is_zero())?;
    let coordinate = |(variable, exact)| Coordinate { variable, exact, at: terms.value_at(exact, &[]) };
    let mut centre: Vec<_> = variables.into_iter().zip(forms).map(coordinate).collect();
    let mut point = near.to_vec();
    centre.iter().for_each(|own| point[own.variable] = own.at);
    let sample = terms.samples(1).pop().unwrap_or_else(|| point.clone());
    centre.retain(|&Coordinate { variable, at, .. }| {
        point[variable] = sample[variable];
        let is_parameter = sample[variable] != at && margin.at(&point).is_zero();
        if !is_parameter {
            point[variable] = at;
        }
        !is_parameter
    });
    (!centre.is_empty()).then_some(centre)
}

/// `inside` is the plan for a box of about this radius around the centre, and `outside` for each part beside it.
pub fn cut_out<'a>(
    goal: Goal,
    centre: &[Coordinate],
    radius: f64,
    inside: Plan<'a>,
    outside: impl Fn() -> Plan<'a>,
) -> Plan<'a> {
    let mut plan = Plan::focus(inside.after(History { is_local: true, ..goal.history }));
    for &Coordinate { variable, at, .. } in centre.iter().rev() {
        let range = goal.terms.claim.bounding_box()[variable];
        let middle = (at / radius * 4.0).round() * radius / 4.0;
        for side in [Side::Upper, Side::Lower] {
            let at = middle + side.sign() * radius;
            if range.inf() < at && at < range.sup() {
                let cut = Split::Cut { variable: variable as u32, at };
                plan = Plan::Split(cut, side.opposite(), Box::new([plan, Plan::focus(outside())]));
            }
        }
    }
    plan
}

/// The step that shows the goal at each point between the centre and the claim's own, with a new variable for the way.
fn rays(goal: Goal, centre: &[Coordinate]) -> Reduction {
    let terms = goal.terms;
    let [share] = terms.new_variables();
    let on_ray = |&Coordinate { variable, exact, .. }: &Coordinate| {
        (variable, terms.add(exact, terms.mul(share, terms.sub(terms.variable(variable), exact))))
    };
    let margin = terms.substituted(goal.margin, &centre.iter().map(on_ray).collect::<Vec<_>>());
    let one = terms.constant(1);
    let given = terms.all([terms.positive(share, true), terms.compare(share, Relation::AtMost, one)]);
    terms.have_where(given, goal.of(margin), &[one])
}
