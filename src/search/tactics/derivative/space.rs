//! Moves on an inequality in several variables.

use super::{
    Path, Prover, by_split,
    desk::{Desk, Goal},
    lions_share,
    sample::Sampler,
    smaller,
    special::simplest,
};
use crate::{
    certificate::steps::reduce::{FOCUS, Way, write_derivative},
    search::{effort::Effort, outlook::Outlook},
    trusted::{
        checker::{Area, Checker, Split, reduce::Strict},
        graph::{Function, Number, Relation, Term},
    },
};

/// How many of the plans that the samples allow are tried.
const PLANS: usize = 3;

impl Prover {
    pub(super) fn in_space(
        &mut self,
        desk: &mut Desk,
        goal: Goal,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let (claim, points) = (desk.claim, desk.points(&desk.claim.statement().assumptions, 32));
        let mut plans = Vec::new();
        for variable in desk.variables_in(goal.margin).into_iter().rev() {
            if plans.len() < PLANS {
                plans.extend(plan_along(desk, goal, variable, &points, effort));
            }
        }
        let whole = Area::whole(claim);
        plans
            .iter()
            .find_map(|words| {
                effort.within(lions_share(effort), |effort| {
                    self.with_derivatives(claim, &whole, words, path, effort)
                })
            })
            .or_else(|| {
                effort.within(lions_share(effort), |effort| self.by_rewriting(desk, goal, path, effort))
            })
            .or_else(|| self.around_touching_point(desk, goal, path, effort))
    }

    /// Cuts a small box out around the point, and follows the rays from it there.
    fn around_touching_point(
        &mut self,
        desk: &mut Desk,
        goal: Goal,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let (claim, variables) = (desk.claim, desk.variables_in(goal.margin));
        let outlook = Outlook::new(claim, &[], 1_000);
        effort.spend(8 * claim.tape().ops.len() as u64).ok()?;
        if !outlook.is_tight() {
            return self.with_room(claim, effort);
        }
        (!path.has_rays).then_some(())?;
        let mut margin = Sampler::new(&desk.terms, goal.margin);
        let (centre, point) = [1e-7, 1e-4, 1e-2].into_iter().find_map(|slack| {
            let (mut centre, mut point) = (Vec::new(), outlook.point.clone());
            for &variable in &variables {
                let at = simplest(desk, [point[variable] - slack, point[variable] + slack])?;
                point[variable] = Sampler::new(&desk.terms, at).at(&point).value;
                centre.push((variable, at));
            }
            margin.at(&point).is_zero().then_some((centre, point))
        })?;

        let word = [rays(desk, goal, &centre)?];
        [0.25, 0.03125].into_iter().find_map(|radius: f64| {
            let cuts = variables.iter().flat_map(|&variable| {
                let middle = (point[variable] / radius * 4.0).round() * radius / 4.0;
                [(1, middle - radius), (0, middle + radius)].map(|(inside, at)| (inside, variable, at))
            });
            let is_inside = |&(_, variable, at): &(usize, usize, f64)| {
                claim.bounding_box()[variable].inf() < at && at < claim.bounding_box()[variable].sup()
            };
            let cuts: Vec<_> = cuts.filter(is_inside).collect();
            effort.within(effort.left() * 3 / 4, |effort| {
                self.cut_out(claim, &Area::whole(claim), &cuts, &word, path, effort)
            })
        })
    }

    /// Each cut names the side that holds the small box, a variable and a place.
    fn cut_out(
        &mut self,
        claim: &Checker,
        area: &Area,
        cuts: &[(usize, usize, f64)],
        rays: &[String],
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let Some((&(inside, variable, at), later)) = cuts.split_first() else {
            let ([focused], path) = (smaller(claim, area, FOCUS, effort)?, Path { has_rays: true, ..path });
            let proof = effort
                .within(effort.left() / 3, |effort| self.prove(&focused, path, effort))
                .or_else(|| self.with_steps(&focused, &Area::whole(&focused), rays, path, effort))?;
            return Some(FOCUS.to_owned() + &proof);
        };
        by_split(claim, area, Split::Cut { variable: variable as u32, at }, inside, |side, area| {
            match side == inside {
                true => self.cut_out(claim, area, later, rays, path, effort),
                false => self.part(claim, area, path, effort),
            }
        })
    }
}

/// The step that shows the goal at each point between the centre and the claim's own, with a new variable for the way.
fn rays(desk: &mut Desk, goal: Goal, centre: &[(usize, Number)]) -> Option<String> {
    let (way, zero, one) = (desk.variable(desk.dimension())?, desk.constant(0)?, desk.constant(1)?);
    let mut values = Vec::new();
    for &(position, at) in centre {
        let (x, terms) = (desk.variable(position)?, &mut desk.terms);
        let moved = terms
            .sub(x, at)
            .and_then(|offset| terms.mul(way, offset))
            .and_then(|offset| terms.add(at, offset));
        values.push((position, moved.ok()?));
    }
    let margin = desk.with_values(goal.margin, &values)?;
    let (shown, terms) = (desk.holds(Goal { margin, ..goal })?, &mut desk.terms);
    let (begun, unfinished) =
        (terms.compare(Relation::Greater, way, zero).ok()?, terms.compare(Relation::AtMost, way, one).ok()?);
    let given = terms.and(begun, unfinished).ok()?;
    desk.have(Some(given), shown, &[one])
}

/// Derivative steps along a variable, from the first anchor that the margin seems to rise from on both sides.
fn plan_along(
    desk: &mut Desk,
    goal: Goal,
    variable: usize,
    points: &[Vec<f64>],
    effort: &mut Effort,
) -> Option<Vec<String>> {
    let ends = desk.tightest_ends(variable, points.first()?).map(|end| end.map(|end| end.0));
    let slope = desk.derivative(goal.margin, variable)?;
    let [mut margin, mut slope] = [goal.margin, slope].map(|number| Sampler::new(&desk.terms, number));
    anchors(desk, goal.margin, variable).into_iter().find_map(|start| {
        let (mut anchor, mut has_side, mut has_room) = (Sampler::new(&desk.terms, start), [false; 2], true);
        for point in points {
            effort.spend(1 + slope.cost(5)).ok()?;
            let (mut moved, from, to) = (point.clone(), anchor.at(point).value, point[variable]);
            moved[variable] = from;
            let at_face = margin.at(&moved);
            (at_face.value.is_finite() && at_face.sign() != Some(false)).then_some(())?;
            has_room &= at_face.sign().is_some();
            has_side[usize::from(to > from)] = true;
            for share in [1.0, 0.5, 0.1, 0.001] {
                moved[variable] = from + share * (to - from);
                (slope.at(&moved).sign() != Some(to < from)).then_some(())?;
            }
        }
        let strict = [Strict::Neither, if has_room { Strict::Face } else { Strict::Slope }]
            [usize::from(goal.is_strict)];
        let sides = [0, 1].into_iter().filter(|&side| {
            has_side[side] || ends[side] != Some(start) && !desk.ends(variable)[side].contains(&start)
        });
        let ways: Vec<Way> = sides
            .map(|side| Way { variable, is_downward: side == 0, start: Some(start), end: ends[side] })
            .collect();
        Some(ways.into_iter().map(|way| write_derivative(&desk.terms, goal.margin, way, strict)).collect())
    })
}

/// Values of the variable at which the margin may be least: its ends, 0 and 1, the other variables, and those that give a
/// function an argument with an exact value, or two functions the same argument.
fn anchors(desk: &mut Desk, margin: Number, variable: usize) -> Vec<Number> {
    let mut anchors: Vec<Number> = desk.ends(variable).concat();
    anchors.extend([0, 1].into_iter().filter_map(|at| desk.constant(at)));
    for other in desk.variables_in(margin).into_iter().filter(|&other| other != variable) {
        let Some(y) = desk.variable(other) else { continue };
        anchors.extend(
            [Some(y), desk.terms.neg(y).ok(), desk.apply(Function::Log, y), desk.apply(Function::Exp, y)]
                .into_iter()
                .flatten(),
        );
    }
    let mut arguments = Vec::new();
    for value in desk.terms.below(margin.into()) {
        if let Term::Apply(function, argument) = desk.terms.list()[value.index()] {
            let special = desk.constant(i32::from(function == Function::Log));
            arguments.extend(special.map(|special| (argument, special)));
        }
    }
    arguments.truncate(6);
    let pairs = arguments.iter().flat_map(|a| arguments.iter().filter(|b| a.0 < b.0).map(|b| (a.0, b.0)));
    for (a, b) in arguments.iter().copied().chain(pairs) {
        let root = desk.terms.sub(a, b).ok().and_then(|gap| desk.solved(gap, variable));
        anchors.extend(root.map(|root| root.0));
    }
    anchors
}
