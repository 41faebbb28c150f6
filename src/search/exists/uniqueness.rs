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
        tactic::{Outcome, Unproved, interval_leaf, smaller_claims},
    },
    trusted::{
        checker::{
            Area, Checker, Witness,
            reduce::{Reduction, Strict},
        },
        graph::{Condition, Number, Op, Relation, Signs},
    },
};

/// How far a box reaches beyond the roots, relative to their size. A wider one makes confining them cheaper.
const PADDINGS: [f64; 6] = [0.3, 0.03, 3e-3, 1e-4, 1e-6, 1e-9];
/// So many boxes that looked right may fail before the narrower ones are left untried.
const MAX_FAILURES: usize = 2;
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
    /// What helps to confine the solutions.
    first_steps: Vec<Reduction>,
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
        let free: Vec<usize> = system.unknowns.clone().collect();
        for (index, sample) in samples.iter().enumerate() {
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
        if let [root] = &roots[..]
            && system.simple_zero(root).is_some()
            && let Ok(proof) =
                budget.within(budget.left() / 2, |budget| self.by_signs(system, &claim, root, budget))
        {
            return Ok(focused(proof));
        }
        let mut failures = 0;
        let mut paddings: Vec<Option<f64>> = [None].into_iter().chain(PADDINGS.map(Some)).collect();
        // Confining a single variable is cheap, and a slope on its whole range may be hard.
        paddings.rotate_left(usize::from(system.unknowns.end == 1));
        for padding in paddings {
            let Some(injection) = system.injection(&roots, padding, budget) else { continue };
            let units = budget.left() / 2;
            match budget.within(units, |budget| self.by_injection(system, &claim, &injection, budget)) {
                Ok(proof) => return Ok(focused(proof)),
                // A solution outside the box may be a second one, and a narrower box would not hold it either.
                Err(Unproved::Refuted(witness)) => {
                    let other = system.solution_in(&witness);
                    if let Some(own) = system.follow(&roots[0], &other[..system.parameters], &free, budget)
                        && !system.are_close(&own, &other)
                    {
                        self.refute_by(system, two_copies, [&own, &other], budget)?;
                    }
                    break;
                }
                Err(_) if failures == MAX_FAILURES => break,
                Err(_) => failures += 1,
            }
        }
        let is_regular =
            samples.len() > 1 && !roots.is_empty() && roots.iter().all(|root| system.is_regular(root));
        let units = match (is_regular, failures) {
            // A smaller area will do.
            (true, 0) => return Err(Unproved::after(budget)),
            // It may not, if the roots cross a kink.
            (true, _) => budget.left() / 8,
            (false, _) => budget.left(),
        };
        budget.within(units, |budget| self.directly(system, two_copies, &claim, budget)).map(focused)
    }

    /// For a multiple root in closed form: the one equation keeps a strict sign on each side of it.
    fn by_signs(&self, system: &System, claim: &Checker, root: &Root, budget: &mut Budget) -> Outcome {
        let (algebra, at) = (&system.algebra, system.parameters);
        let ([equation], 1) = (&system.branches[root.branch].equations[..], system.unknowns.len()) else {
            return Err(Unproved::NotApplicable);
        };
        let value = algebra.closed_form([-1e-7, 1e-7].map(|gap| root.point[at] * (1.0 + gap)));
        let value = value.ok_or(Unproved::NotApplicable)?;
        let sides = [0, 1].map(|side| system.keeps_its_sign(equation, root, side, value));
        self.by_steps(claim, sides.concat(), budget, |_, claim, budget| self.solve(claim, budget))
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
            Ok(proof) => Ok(Tree::reduce(step, [proof, self.finish(&rest, budget)?])),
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

        let mut steps = injection.first_steps.clone();
        steps.extend(system.for_both_copies(system.solves, confined));
        steps.push(algebra.have_where(algebra.all([inside, system.of_second(inside)]), rises, &[]));
        self.by_steps(claim, steps, budget, |index, claim, budget| {
            match index.checked_sub(injection.first_steps.len()) {
                None => self.solve(claim, budget),
                Some(copy @ (0 | 1)) => {
                    self.solve_with_haves(system, claim, &system.names_in_step(copy), budget)
                }
                Some(_) => self.by_walk(system, claim, injection, budget).or(Err(Unproved::after(budget))),
            }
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
        let last = self.finish(rest.as_ref().unwrap_or(claim), budget)?;
        Ok(steps.into_iter().zip(proofs).rfold(last, |rest, (step, proof)| Tree::reduce(step, [proof, rest])))
    }

    /// What is left after a step. The focus simplifies the new assumption as the step's own focus did the goal.
    fn finish(&self, rest: &Checker, budget: &mut Budget) -> Outcome {
        if let Some(leaf) = interval_leaf(rest, &Area::whole(rest)) {
            return Ok(leaf);
        }
        let [focused] = smaller_claims(rest, &Area::whole(rest), &Reduction::Focus, budget)?;
        let proof = self.solve(&focused, budget).or(Err(Unproved::after(budget)))?;
        Ok(Tree::reduce(Reduction::Focus, [proof]))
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
                let [slope, face, rest] = smaller_claims(claim, area, &step, budget)?;
                let proofs =
                    [self.solve(&slope, budget)?, self.solve(&face, budget)?, self.finish(&rest, budget)?];
                Ok::<_, Unproved>(Tree::reduce(step, proofs))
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

    fn of_second(&self, condition: Condition) -> Condition {
        self.algebra.substituted_in(condition, &self.renamed(self.unknowns.len()))
    }

    /// Two steps that say the same of each copy. Without parameters they say it of new variables, so that both have
    /// one claim, which is free of the other copy.
    fn for_both_copies(&self, given: Condition, shown: Condition) -> [Reduction; 2] {
        let (algebra, count) = (&self.algebra, self.unknowns.len());
        if self.parameters > 0 {
            let second = algebra.have_where(self.of_second(given), self.of_second(shown), &[]);
            return [algebra.have_where(given, shown, &[]), second];
        }
        let unknowns = algebra.claim.statement().variables.iter().enumerate();
        let ranges = unknowns.flat_map(|(at, unknown)| {
            unknown.bounds().map(move |(relation, end)| algebra.compare(algebra.variable(at), relation, end))
        });
        let given = algebra.all(ranges.chain([given]));
        let [given, shown] =
            [given, shown].map(|condition| algebra.substituted_in(condition, &self.renamed(2 * count)));
        [0, count].map(|first| {
            let instances: Vec<Number> = (first..first + count).map(|at| algebra.variable(at)).collect();
            algebra.have_where(given, shown, &instances)
        })
    }

    /// The steps that the one equation has a strict sign wherever the one unknown is below a value, or above it.
    fn keeps_its_sign(&self, equation: &Probe, root: &Root, side: usize, value: Number) -> [Reduction; 2] {
        let (algebra, at) = (&self.algebra, self.parameters);
        let mut beside = root.point.clone();
        beside[at] += [-0.01, 0.01][side] * beside[at].abs().max(1.0);
        let has_sign =
            algebra.positive(algebra.neg_if(equation.at(&beside).is_negative(), equation.term), true);
        let is_beyond =
            algebra.compare(algebra.variable(at), [Relation::Less, Relation::Greater][side], value);
        self.for_both_copies(is_beyond, has_sign)
    }

    /// An open end may leave out a root, such as the trivial fixed point. Boxes cannot get past that, and the other
    /// tactics can once it is put as an inequality.
    fn beside_open_ends(
        &self,
        equations: &[Probe],
        root: &Root,
        ends: &[[Option<Number>; 2]],
    ) -> Vec<Reduction> {
        let ([equation], [ends]) = (equations, ends) else { return Vec::new() };
        let steps = |side: usize| {
            let own = self.ends[0][side].as_ref()?;
            let at_end = [&root.point[..self.parameters], &[own.at(&root.point).value]].concat();
            let end = ends[side].filter(|&end| end != own.term && equation.at(&at_end).is_zero())?;
            Some(self.keeps_its_sign(equation, root, side, end))
        };
        (0..2).filter_map(steps).flatten().collect()
    }

    /// Each unknown with the variable that stands so many places after it.
    fn renamed(&self, places: usize) -> Vec<(usize, Number)> {
        self.unknowns.clone().map(|at| (at, self.algebra.variable(at + places))).collect()
    }

    /// The unknowns as the claim of one of [`Self::for_both_copies`] names them.
    fn names_in_step(&self, copy: usize) -> Vec<(usize, Number)> {
        self.renamed(self.unknowns.len() * if self.parameters > 0 { copy } else { 2 })
    }

    /// The solution that refutes the first of those steps.
    fn solution_in(&self, witness: &Witness) -> Vec<f64> {
        let first = if self.parameters > 0 { 0 } else { 2 * self.unknowns.len() };
        floats(&witness.point()[first..first + self.unknowns.end])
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
            algebra
                .mul(sign, algebra.substituted(combination, &self.renamed(self.unknowns.len())[..stretches]))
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
        if let Some(function) = self.simple_zero(root).filter(|_| self.parameters == 0) {
            return Some(vec![function]);
        }
        let (equations, free) =
            (&self.branches[root.branch].equations, Vec::from_iter(self.unknowns.clone()));
        let scaled = |row: Vec<f64>| row.iter().map(|slope| slope / largest(&row)).collect();
        let chosen = pivots(jacobian(equations, &root.point, &free).into_iter().map(scaled).collect(), 1e-7);
        (chosen.len() == free.len()).then(|| {
            chosen
                .iter()
                .map(|&(row, _)| self.probe(self.without_jumps(equations[row].term, &root.point)))
                .collect()
        })
    }

    /// Whether the slopes hardly change near the root, so that a small box around it would do.
    fn is_regular(&self, root: &Root) -> bool {
        let free = Vec::from_iter(self.unknowns.clone());
        let Some(equations) = self.regular_equations(root) else { return false };
        let span = Span::new(&jacobian(&equations, &root.point, &free), free.len());
        free.iter().enumerate().all(|(index, &at)| {
            let mut beside = root.point.clone();
            beside[at] += 1e-4 * beside[at].abs().max(1e-2);
            (0.5..2.0).contains(&span.step(&jacobian(&equations, &beside, &[at]).concat())[index])
        })
    }

    /// On the box that reaches so far beyond the roots, or else on the whole ranges.
    fn injection(&self, roots: &[Root], padding: Option<f64>, budget: &mut Budget) -> Option<Injection> {
        let (algebra, free) = (&self.algebra, Vec::from_iter(self.unknowns.clone()));
        budget.spend((roots.len() * POINTS * 2 * free.len()) as u64 * self.cost).ok()?;
        let centre = roots.first()?;
        let equations = self.regular_equations(centre)?;
        let inverse = Span::new(&jacobian(&equations, &centre.point, &free), free.len()).duals;
        let ends: Vec<_> = free.iter().map(|&at| self.ends_around(roots, at, padding)).collect();
        let ranges = |root: &Root| {
            let value =
                |end: Option<Number>, none| end.map_or(none, |end| algebra.value_at(end, &root.point));
            Vec::from_iter(
                ends.iter().map(|&[low, high]| [value(low, f64::NEG_INFINITY), value(high, f64::INFINITY)]),
            )
        };
        // G_i is measured in widths of the box. Only the ratios matter.
        let row = |(i, [low, high]): (usize, Range)| {
            Vec::from_iter(inverse.iter().map(|column| column[i] / (high - low).clamp(1e-12, 1e3)))
        };
        let mut rows: Vec<Vec<f64>> = ranges(centre).into_iter().enumerate().map(row).collect();
        let size = largest(&rows.concat());
        rows.iter_mut().flatten().for_each(|entry| *entry /= size);
        if !roots.iter().all(|root| self.is_dominant(&equations, &rows, root, &ranges(root))) {
            return None;
        }
        let combination = |row: &Vec<f64>| {
            let weights = row.iter().map(|&weight| short(weight, 1e-4 * largest(row)));
            let terms = weights.zip(&equations);
            terms.fold(algebra.constant(0), |sum, (weight, f)| self.plus_multiple(sum, weight, f.term))
        };
        let combinations = rows.iter().map(combination).collect();
        let first_steps = self.beside_open_ends(&equations, centre, &ends);
        Some(Injection {
            first_steps,
            ends,
            equations: equations.iter().map(|f| f.term).collect(),
            combinations,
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
