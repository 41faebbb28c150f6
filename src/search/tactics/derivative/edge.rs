//! Plans for a margin in several variables that has no value on an edge of its box, but has a limit there.
//!
//! Intervals see 0·∞ in x·log(x) next to x = 0, however small the box. Such a term has one variable, so the plans for
//! one variable can bound it on a strip along the edge. With those bounds the boxes finish, if the limit leaves room.

use super::{Goal, along, plan::Plan, point};
use crate::{
    search::{
        budget::Budget,
        evaluate::Real,
        numeric::fractions::simplest_between,
        symbolic::{Side, Symbolic},
    },
    trusted::{
        checker::{Split, reduce::Reduction},
        graph::{Number, Relation, Term},
    },
};

/// The widths of the strips that are tried. A narrow one has tight bounds, and leaves more to the boxes beside it.
const WIDTHS: [f64; 3] = [1.0 / 64.0, 1.0 / 4096.0, 1.0 / 1048576.0];
/// This close to the edge a term is as good as at its limit.
const NEXT_TO: f64 = 1e-12;

/// A finite end of a variable's range.
#[derive(Clone, Copy)]
struct Edge {
    variable: usize,
    side: Side,
    end: Number,
    at: f64,
}

impl Edge {
    /// The place at this distance inside.
    fn inside(self, distance: f64) -> f64 {
        self.at - self.side.sign() * distance
    }
}

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let samples = terms.samples(8);
    let edges = singular_edges(goal, samples.first()?);
    if edges.is_empty() || touches_on_diagonal(goal, &samples[0]) {
        return None;
    }
    let mut margin = terms.precise_sampler(goal.margin);
    budget.spend(margin.cost(edges.len() * 2 * samples.len())).ok()?;
    let mut vanishes = |point: &[f64], edges: &[Edge]| {
        let mut point = point.to_vec();
        edges.iter().for_each(|edge| point[edge.variable] = edge.inside(NEXT_TO));
        margin.at(&point).float().abs() < 1e3 * NEXT_TO
    };
    for (position, &first) in edges.iter().enumerate() {
        let mut others = edges[..position].iter().filter(|other| other.variable != first.variable);
        let mut is_corner = |edges: [Edge; 2]| {
            vanishes(&samples[0], &edges) && !edges.iter().any(|&edge| vanishes(&samples[0], &[edge]))
        };
        if let Some(&second) = others.find(|&&second| is_corner([first, second])) {
            return (!goal.history.is_local).then(|| around_corner(goal, [first, second]));
        }
    }
    let &edge = edges.iter().find(|&&edge| !samples.iter().any(|point| vanishes(point, &[edge])))?;
    let strips =
        WIDTHS.into_iter().filter_map(|width| Some((0.5, on_strip(goal, edge, width, &samples[0])?)));
    Some(Plan::FirstOf(strips.collect()))
}

/// Then no strip and no corner has room.
fn touches_on_diagonal(Goal { terms, margin, .. }: Goal, sample: &[f64]) -> bool {
    terms.sampler(margin).at(&vec![sample[terms.variables_in(margin)[0]]; sample.len()]).is_zero()
}

fn singular_edges(Goal { terms, margin, .. }: Goal, sample: &[f64]) -> Vec<Edge> {
    let mut edges = Vec::new();
    for variable in terms.variables_in(margin) {
        let ends = terms.tightest_ends(variable, &vec![f64::NAN; sample.len()]);
        for side in Side::BOTH {
            let Some((end, at)) = ends[side] else { continue };
            let mut point = sample.to_vec();
            point[variable] = at;
            if terms.value_at(margin, &point).is_nan() {
                edges.push(Edge { variable, side, end, at });
            }
        }
    }
    edges
}

fn on_strip<'a>(goal: Goal, edge: Edge, width: f64, sample: &[f64]) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let range = terms.claim.bounding_box()[edge.variable];
    let width = width * range.wid().min(1.0);
    let is_candidate = |&part: &Number| {
        matches!(terms.term(part), Term::Mul(..) | Term::Div(..))
            && terms.variables_in(part) == [edge.variable]
    };
    let mut bounded: Vec<Number> = Vec::new();
    let mut steps = Vec::new();
    for part in terms.parts(goal.margin).into_iter().filter(is_candidate) {
        if !terms.parts(part).iter().any(|inner| bounded.contains(inner))
            && let Some(bounds) = bounds(terms, part, edge, width, sample)
        {
            bounded.push(part);
            steps.extend(bounds);
        }
    }
    let strip = steps.into_iter().rfold(Plan::Prove, |rest, step| Plan::step(step, Plan::Prove, rest));
    let cut = Split::Cut { variable: edge.variable as u32, at: edge.inside(width) };
    (!bounded.is_empty()).then(|| Plan::split(cut, edge.side, strip))
}

/// Steps that bound a term on the strip, if it has no value on the edge and seems to have a finite limit.
fn bounds(terms: &Symbolic, part: Number, edge: Edge, width: f64, sample: &[f64]) -> Option<[Reduction; 2]> {
    let mut sampler = terms.precise_sampler(part);
    let mut point = sample.to_vec();
    let [on_edge, limit, close, middle, far] =
        [0.0, NEXT_TO, 1e3 * NEXT_TO, width / 3.0, width].map(|distance| {
            point[edge.variable] = edge.inside(distance);
            if distance == 0.0 { terms.value_at(part, &point) } else { sampler.at(&point).float() }
        });
    if !on_edge.is_nan() || (limit - close).abs() > 1e-3 {
        return None;
    }
    let reach = (middle - limit).abs().max((far - limit).abs()).max(1e-6);
    let [low, high] = [-1.0, 1.0].map(|sign| {
        let [near, far] = [1.5, 2.0].map(|factor| limit + sign * factor * reach);
        simplest_between(near.min(far), near.max(far))
    });
    let step = |relation, bound| terms.have(terms.compare(part, relation, terms.constant(bound)));
    Some([step(Relation::AtLeast, low?), step(Relation::AtMost, high?)])
}

/// Where two edges meet and the margin tends to 0, it depends on which of them is closer. On each side of the
/// diagonal of a small square, it may then be monotonic away from the diagonal.
fn around_corner<'a>(goal: Goal, edges: [Edge; 2]) -> Plan<'a> {
    let terms = goal.terms;
    let [first, second] = edges.map(|edge| {
        terms.neg_if(edge.side == Side::Upper, terms.sub(terms.variable(edge.variable), edge.end))
    });
    let centre =
        edges.map(|edge| point::Coordinate { variable: edge.variable, exact: edge.end, at: edge.at });
    let squares = WIDTHS.map(|width| {
        let halves = [Relation::AtMost, Relation::AtLeast].into_iter().fold(Plan::EASY, |rest, relation| {
            let half = terms.have_where(terms.compare(first, relation, second), goal.of(goal.margin), &[]);
            let from_diagonal = Plan::for_goal(goal.history, |goal, budget| {
                Some(Plan::likeliest_first(along::plans(goal, budget)))
            });
            Plan::step(half, from_diagonal, rest)
        });
        (0.75, point::cut_out(goal, &centre, width, halves, || Plan::Prove))
    });
    Plan::FirstOf(squares.into())
}
