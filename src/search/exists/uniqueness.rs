//! One try at showing that no point of an area has two solutions, or that some point has. It takes ordinary steps
//! on the claim about two copies, x and y.
//!
//! First each solution is confined to a box. Let G be the equations times the inverse of their Jacobian, which is
//! close to the identity there. Let H be the sum of the G_i, each with the sign of y_i - x_i. Walk from x to y, one
//! unknown at a time. H rises on each stretch, by a derivative step. But it is 0 at both ends, so the two are equal.

use fastrand::Rng;

use super::{
    Search,
    plans::short,
    samples::{along, floats},
    system::{Probe, Root, System, jacobian},
};
use crate::{
    certificate::{Tree, steps::reduce::Way},
    search::{
        budget::{Budget, costs},
        evaluate::functions::Range,
        numeric::vectors::{Span, dot, largest, pivots},
        schedule::refute_near,
        symbolic::case,
        tactic::{Outcome, Unproved, smaller_claims},
    },
    trusted::{
        checker::{
            Area, Checker,
            reduce::{Reduction, Strict},
        },
        graph::{Condition, Number, Op, Relation, Signs},
    },
};

/// How far a box reaches beyond the roots, relative to their size. A wider one makes confining them cheaper.
const PADDINGS: [f64; 6] = [0.3, 0.03, 3e-3, 1e-4, 1e-6, 1e-9];
/// The points of a box at which the slopes are tested, for each sample.
const POINTS: usize = 6;
/// The samples that get a search for a second solution.
const SEARCHED_SAMPLES: usize = 8;

/// A box on which some equations that every solution satisfies seem to be one-to-one.
struct Injection {
    /// For each unknown. They have no unknown in them.
    ends: Vec<[Option<Number>; 2]>,
    equations: Vec<Number>,
    /// The G_i.
    combinations: Vec<Number>,
}

impl Search<'_> {
    /// A witness in the outcome is one of the existence claim.
    pub(super) fn rule_out_second(
        &self,
        system: &System,
        two_copies: &Checker,
        area: &Area,
        budget: &mut Budget,
    ) -> Outcome {
        let samples = match self.samples(two_copies, area, budget) {
            Ok(samples) => samples,
            Err(outcome) => return outcome,
        };
        let mut roots: Vec<Root> = Vec::new();
        for (index, sample) in samples.iter().enumerate() {
            let free: Vec<usize> = system.unknowns.clone().collect();
            let followed = roots.first().filter(|_| index >= SEARCHED_SAMPLES).and_then(|first| {
                Some(vec![Root { point: system.follow(first, sample, &free, budget)?, ..*first }])
            });
            let mut found = followed.unwrap_or_else(|| system.solutions(sample, budget));
            if let [first, second, ..] = &found[..] {
                self.refute_by(system, two_copies, [&first.point, &second.point], budget)?;
            }
            roots.extend(found.drain(..).next());
        }

        let [claim] = smaller_claims(two_copies, area, &Reduction::Focus, budget)?;
        let focused = |proof| Tree::reduce(Reduction::Focus, [proof]);
        let injection = system.injection(&roots, budget);
        if let Some(injection) = &injection {
            match budget
                .within(budget.left() / 4 * 3, |budget| self.by_injection(system, &claim, injection, budget))
            {
                Ok(proof) => return Ok(focused(proof)),
                // A solution outside the box may be a second one.
                Err(Unproved::Refuted(witness)) => {
                    let other = floats(&witness.point()[..system.unknowns.end]);
                    let free: Vec<usize> = system.unknowns.clone().collect();
                    if let Some(own) = system.follow(&roots[0], &other[..system.parameters], &free, budget)
                        && !system.are_close(&own, &other)
                    {
                        self.refute_by(system, two_copies, [&own, &other], budget)?;
                    }
                    if system.parameters > 0 {
                        return Err(Unproved::after(budget));
                    }
                }
                Err(_) => {}
            }
        } else if samples.len() > 1
            && !roots.is_empty()
            && roots.chunks(1).all(|root| system.injection(root, budget).is_some())
        {
            // A smaller area will do.
            return Err(Unproved::after(budget));
        }
        self.directly(system, two_copies, &claim, budget).map(focused)
    }

    /// An error is a witness of the existence claim, near these two points.
    fn refute_by(
        &self,
        system: &System,
        two_copies: &Checker,
        [x, y]: [&[f64]; 2],
        budget: &mut Budget,
    ) -> Result<(), Unproved> {
        let near = [x, &y[system.parameters..]].concat();
        let witness = refute_near(two_copies, near, costs::LEAST_TURN, budget.deadline());
        budget.spend(costs::LEAST_TURN / 4)?;
        match witness.and_then(|witness| self.checker.confirm_two_solutions_at(witness.location())) {
            Some(witness) => Err(witness.into()),
            None => Ok(()),
        }
    }

    /// Leaves it all to the schedule, with both solutions as assumptions.
    fn directly(
        &self,
        system: &System,
        two_copies: &Checker,
        claim: &Checker,
        budget: &mut Budget,
    ) -> Outcome {
        let algebra = &system.algebra;
        let both = algebra.all([system.solves, system.of_second(system.solves)]);
        let step = algebra.have_where(both, system.are_equal(), &[]);
        let [own, rest] = smaller_claims(claim, &Area::whole(claim), &step, budget)?;
        match self.solve_with_haves(system, &own, &[], budget) {
            Ok(proof) => {
                Ok(Tree::reduce(step, [proof, self.solve(&rest, budget).or(Err(Unproved::after(budget)))?]))
            }
            Err(Unproved::Refuted(witness)) => {
                let (point, end) = (floats(witness.point()), system.unknowns.end);
                if let Some(witness) = self.checker.confirm_two_solutions_at(witness.location()) {
                    return Err(witness.into());
                }
                let second = [&point[..system.parameters], &point[end..]].concat();
                self.refute_by(system, two_copies, [&point[..end], &second], budget)?;
                Err(Unproved::after(budget))
            }
            Err(unproved) => Err(unproved),
        }
    }

    /// A witness in the outcome is a solution outside the box.
    fn by_injection(
        &self,
        system: &System,
        claim: &Checker,
        injection: &Injection,
        budget: &mut Budget,
    ) -> Outcome {
        let algebra = &system.algebra;
        let is_zero = |number| algebra.compare(number, Relation::Equal, algebra.constant(0));
        let mut inside = Vec::new();
        for (position, ends) in system.unknowns.clone().zip(&injection.ends) {
            let bounds = ends.iter().zip([Relation::AtLeast, Relation::AtMost]);
            inside.extend(bounds.filter_map(|(end, relation)| {
                Some(algebra.compare(algebra.variable(position), relation, (*end)?))
            }));
        }
        let inside = algebra.all(inside);
        let confined = algebra
            .all([inside].into_iter().chain(injection.equations.iter().map(|&number| is_zero(number))));
        let [start, end] =
            [0, system.unknowns.len()].map(|stretches| system.height(injection, stretches, None));
        let rises =
            algebra.either(algebra.not(algebra.all([is_zero(start), is_zero(end)])), system.are_equal());

        let steps = [
            algebra.have_where(system.solves, confined, &[]),
            algebra.have_where(system.of_second(system.solves), system.of_second(confined), &[]),
            algebra.have_where(algebra.all([inside, system.of_second(inside)]), rises, &[]),
        ];
        self.by_steps(claim, steps.into(), budget, |index, claim, budget| match index {
            0 => self.solve_with_haves(system, claim, &[], budget),
            1 => {
                let copies: Vec<_> = system.unknowns.clone().map(|at| (at, system.second(at))).collect();
                self.solve_with_haves(system, claim, &copies, budget)
            }
            _ => self.by_walk(system, claim, injection, budget).or(Err(Unproved::after(budget))),
        })
    }

    /// Takes `have` steps in a row. `prove` gets each step's own claim, and the schedule gets what is left.
    fn by_steps(
        &self,
        claim: &Checker,
        steps: Vec<Reduction>,
        budget: &mut Budget,
        prove: impl Fn(usize, &Checker, &mut Budget) -> Outcome,
    ) -> Outcome {
        let (mut proofs, mut rest) = (Vec::new(), None);
        for (index, step) in steps.iter().enumerate() {
            let before = rest.as_ref().unwrap_or(claim);
            let [own, after] = smaller_claims(before, &Area::whole(before), step, budget)?;
            proofs.push(prove(index, &own, budget)?);
            rest = Some(after);
        }
        let last = self.solve(rest.as_ref().unwrap_or(claim), budget).or(Err(Unproved::after(budget)))?;
        Ok(steps.into_iter().zip(proofs).rfold(last, |rest, (step, proof)| Tree::reduce(step, [proof, rest])))
    }

    /// A step for each stretch: H does not fall on it, and rises unless it has no length.
    fn by_walk(
        &self,
        system: &System,
        claim: &Checker,
        injection: &Injection,
        budget: &mut Budget,
    ) -> Outcome {
        let algebra = &system.algebra;
        let rise = |stretch: usize, sign: Option<(usize, i32)>| {
            algebra.sub(system.height(injection, stretch + 1, sign), system.height(injection, stretch, sign))
        };
        let step = |(stretch, position): (usize, usize)| {
            let stays = algebra.compare(system.second(position), Relation::Equal, algebra.variable(position));
            let rise = rise(stretch, None);
            algebra.have(
                algebra.all([
                    algebra.positive(rise, false),
                    algebra.either(stays, algebra.positive(rise, true)),
                ]),
            )
        };
        let steps = system.unknowns.clone().enumerate().map(step).collect();
        self.by_steps(claim, steps, budget, |stretch, claim, budget| {
            let (x, y) = (system.parameters + stretch, system.unknowns.end + stretch);
            let tape = claim.tape();
            let switch = tape.switches.iter().find_map(|&node| match tape.op(node) {
                Op::Sub(a, b) if [a, b] == [y as u32, x as u32] => Some((node, Signs::NEGATIVE)),
                Op::Sub(a, b) if [a, b] == [x as u32, y as u32] => Some((node, Signs::POSITIVE)),
                _ => None,
            });
            let Some((node, downward)) = switch else { return self.solve(claim, budget) };
            let split = case(tape, node, downward).ok_or(Unproved::NotApplicable)?;
            let mut lower = Area::whole(claim);
            let upper = lower.split(claim, split).or(Err(Unproved::NotApplicable))?;
            let mut along = |area: &Area, is_downward: bool| {
                let end = injection.ends[stretch][usize::from(!is_downward)];
                let way = Way { variable: y, is_downward, start: Some(algebra.variable(x)), end };
                let function = rise(stretch, Some((stretch, if is_downward { -1 } else { 1 })));
                let step = algebra.rises(function, way, Strict::Slope);
                let claims: [Checker; 3] = smaller_claims(claim, area, &step, budget)?;
                let proofs: Result<Vec<Tree>, _> =
                    claims.iter().map(|claim| self.solve(claim, budget)).collect();
                Ok::<_, Unproved>(Tree::reduce(step, proofs?))
            };
            let is_lower_downward = downward == Signs::NEGATIVE;
            Ok(Tree::split(split, along(&lower, is_lower_downward)?, along(&upper, !is_lower_downward)?))
        })
    }
}

impl System<'_> {
    /// The second copy of an unknown.
    fn second(&self, position: usize) -> Number {
        self.algebra.variable(position + self.unknowns.len())
    }

    /// The first few unknowns, each with its second copy.
    fn copies(&self, count: usize) -> Vec<(usize, Number)> {
        self.unknowns.clone().take(count).map(|at| (at, self.second(at))).collect()
    }

    fn of_second(&self, condition: Condition) -> Condition {
        self.algebra.substituted_in(condition, &self.copies(self.unknowns.len()))
    }

    fn are_equal(&self) -> Condition {
        let is_equal =
            |at: usize| self.algebra.compare(self.algebra.variable(at), Relation::Equal, self.second(at));
        self.algebra.all(self.unknowns.clone().map(is_equal))
    }

    /// H after so many stretches. The sign of one difference may be known.
    fn height(&self, injection: &Injection, stretches: usize, known: Option<(usize, i32)>) -> Number {
        let algebra = &self.algebra;
        let term = |(index, &combination): (usize, &Number)| {
            let position = self.parameters + index;
            let sign = match known {
                Some((own, sign)) if own == index => algebra.constant(sign),
                _ => {
                    let is_upward =
                        algebra.compare(self.second(position), Relation::AtLeast, algebra.variable(position));
                    algebra.choose(is_upward, algebra.constant(1), algebra.constant(-1))
                }
            };
            algebra.mul(sign, algebra.substituted(combination, &self.copies(stretches)))
        };
        injection
            .combinations
            .iter()
            .enumerate()
            .map(term)
            .fold(algebra.constant(0), |sum, term| algebra.add(sum, term))
    }

    /// As many of the branch's equations as there are unknowns, with a regular Jacobian at the root.
    fn regular_equations(&self, root: &Root) -> Option<Vec<Probe>> {
        if let Some(function) = self.simple_zero(root) {
            return Some(vec![function]);
        }
        let (equations, free) =
            (&self.branches[root.branch].equations, Vec::from_iter(self.unknowns.clone()));
        let scaled = |row: Vec<f64>| row.iter().map(|slope| slope / largest(&row)).collect();
        let chosen = pivots(jacobian(equations, &root.point, &free).into_iter().map(scaled).collect(), 1e-7);
        (chosen.len() == free.len())
            .then(|| chosen.iter().map(|&(row, _)| self.probe(equations[row].term)).collect())
    }

    /// The whole ranges if they seem to do, and else the widest box around the roots that does.
    fn injection(&self, roots: &[Root], budget: &mut Budget) -> Option<Injection> {
        let (algebra, free) = (&self.algebra, Vec::from_iter(self.unknowns.clone()));
        let centre = roots.first()?;
        let equations = self.regular_equations(centre)?;
        let inverse = Span::new(&jacobian(&equations, &centre.point, &free), free.len()).duals;
        let padded = |padding: Option<f64>| {
            Vec::from_iter(free.iter().map(|&at| self.ends_around(roots, at, padding)))
        };
        [None].into_iter().chain(PADDINGS.map(Some)).map(padded).find_map(|ends| {
            let probes: Vec<_> = ends.iter().map(|ends| ends.map(|end| Some(self.probe(end?)))).collect();
            let ranges = |root: &Root| {
                let value =
                    |end: &Option<Probe>, none| end.as_ref().map_or(none, |end| end.at(&root.point).value);
                Vec::from_iter(
                    probes
                        .iter()
                        .map(|[low, high]| [value(low, f64::NEG_INFINITY), value(high, f64::INFINITY)]),
                )
            };
            // G_i is measured in widths of the box. Only the ratios matter.
            let widths: Vec<f64> =
                ranges(centre).iter().map(|[low, high]| (high - low).clamp(1e-12, 1e3)).collect();
            let rows: Vec<Vec<f64>> = (0..free.len())
                .map(|i| inverse.iter().map(|column| column[i] / widths[i]).collect())
                .collect();
            let size = largest(&rows.concat());
            let rows: Vec<Vec<f64>> =
                rows.iter().map(|row| row.iter().map(|entry| entry / size).collect()).collect();
            budget.spend((roots.len() * POINTS * 2 * free.len()) as u64 * self.cost).ok()?;
            if !roots.iter().all(|root| self.is_dominant(&equations, &rows, root, &ranges(root))) {
                return None;
            }
            let combination = |row: &Vec<f64>| {
                let weights = row.iter().map(|&weight| short(weight, 1e-4 * largest(row)));
                let terms = weights.zip(&equations).filter(|(weight, _)| !weight.is_zero());
                terms.fold(algebra.constant(0), |sum, (weight, f)| {
                    algebra.add(sum, algebra.mul(algebra.constant(weight), f.term))
                })
            };
            let combinations = rows.iter().map(combination).collect();
            Some(Injection { ends, equations: equations.iter().map(|f| f.term).collect(), combinations })
        })
    }

    /// Short numbers beyond an unknown's values at the roots, or its range's own ends where those are closer.
    fn ends_around(&self, roots: &[Root], position: usize, padding: Option<f64>) -> [Option<Number>; 2] {
        let values = || roots.iter().map(|root| root.point[position]);
        let hull = [values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max)];
        [0, 1].map(|side| {
            let own = self.ends[position - self.parameters][side]
                .as_ref()
                .filter(|end| !self.has_unknown(end.term));
            let Some(padding) = padding else { return own.map(|end| end.term) };
            let padding = (hull[1] - hull[0]) / 8.0 + padding * largest(&hull).max(1e-2);
            let outward = [-1.0, 1.0][side];
            let at = hull[side] + outward * padding;
            let is_closer =
                |end: &&Probe| roots.iter().all(|root| outward * (at - end.at(&root.point).value) >= 0.0);
            Some(
                own.filter(is_closer)
                    .map_or_else(|| self.algebra.constant(short(at, padding)), |end| end.term),
            )
        })
    }

    /// Whether, at some points of the box, each unknown moves its own G_i more than all the others together.
    fn is_dominant(&self, equations: &[Probe], rows: &[Vec<f64>], root: &Root, ranges: &[Range]) -> bool {
        let (mut random, free) =
            (Rng::with_seed(root.point[0].to_bits()), Vec::from_iter(self.unknowns.clone()));
        (0..POINTS * free.len()).all(|draw| {
            let mut point = root.point.clone();
            for (&at, &range) in free.iter().zip(ranges) {
                // A slope may be 0 or infinite at an end, and floats cannot tell it far out.
                let corner = if range.iter().all(|end| end.is_finite()) { [1e-3, 0.999] } else { [0.3, 0.6] };
                let share = match draw {
                    0 | 1 => corner[draw],
                    _ if draw % 2 == 0 => corner[random.usize(..2)],
                    _ => corner[0] + random.f64() * (corner[1] - corner[0]),
                };
                point[at] = along(range, share);
            }
            (0..free.len()).all(|column| {
                let slopes = jacobian(equations, &point, &free[column..=column]).concat();
                let moves: Vec<f64> = rows.iter().map(|row| dot(row, &slopes)).collect();
                let others: f64 = moves.iter().map(|slope| slope.abs()).sum::<f64>() - moves[column].abs();
                moves[column] > 1.5 * others
            })
        })
    }
}
