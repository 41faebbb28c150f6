//! Guesses at a step that gives a solution in all of an area. Each has been tested at the area's samples.
//!
//! | Kind | For |
//! |---|---|
//! | terms alone | inequalities, and equations with a solution that can be written down |
//! | a bracket | one equation, between two constants, the range's ends or terms of the pool |
//! | a moving box | any number of equations. It follows the root's tangent, and its sides lie along the equations' level sets |
//! | the ranges | a system whose equations change sign from one face of the ranges to the other, as for a fixed point |

use fastrand::Rng;

use super::system::{Branch, Probe, Root, System, jacobian};
use crate::{
    search::{
        budget::Budget,
        evaluate::Rounded,
        numeric::{
            fractions::{decade, exactly, float, rounded, simplest_between, simplest_in},
            vectors::{Span, largest, pivots},
        },
    },
    trusted::{
        base::exact::Exact,
        checker::exists::{Side, Solution},
        graph::Number,
    },
};

/// How far a box reaches beyond the roots, relative to their size. A narrower one avoids other roots and poles.
const PADDINGS: [f64; 3] = [1e-3, 1e-7, 1e-11];
/// The points of each face at which a function's sign is tested.
const FACE_POINTS: usize = 6;

/// The checker's step, with each function still in terms of the unknowns.
#[derive(Clone, PartialEq)]
pub struct Plan {
    pub terms: Vec<Number>,
    pub sides: Vec<(Number, [Number; 2])>,
}

impl Plan {
    /// The unknowns, each with its term.
    pub fn values(&self, system: &System) -> Vec<(usize, Number)> {
        system.unknowns.clone().zip(self.terms.iter().copied()).collect()
    }

    pub fn step(&self, system: &System) -> Solution {
        let (algebra, values) = (&system.algebra, self.values(system));
        let side = |&(function, ends): &(Number, [Number; 2])| Side {
            function: algebra.formula(algebra.substituted(function, &values)),
            ends: ends.map(|end| algebra.formula(end)),
        };
        let terms = self.terms.iter().map(|&term| algebra.formula(term)).collect();
        Solution { terms, sides: self.sides.iter().map(side).collect() }
    }
}

/// The guesses that start from one root.
pub struct Planner<'a> {
    pub system: &'a System<'a>,
    pub root: &'a Root,
    pub samples: &'a [Vec<f64>],
}

/// The equations that a box is to solve, and as many unknowns that it moves. The others have terms.
struct Square<'a> {
    equations: Vec<&'a Probe>,
    free: Vec<usize>,
    terms: Vec<Number>,
    root: Root,
}

type Kind<'a> = fn(&Planner<'a>, &mut Budget) -> Vec<Plan>;

impl<'a> Planner<'a> {
    /// Those with the simplest proofs come first.
    pub const KINDS: [Kind<'a>; 6] = [
        Self::with_constants,
        Self::far_out,
        Self::with_boxes,
        Self::with_pool,
        Self::with_the_ranges,
        Self::at_a_multiple_root,
    ];

    fn branch(&self) -> &'a Branch {
        &self.system.branches[self.root.branch]
    }

    /// A bracket that has to hold out to infinity is harder to prove than a term.
    fn far_out(&self, budget: &mut Budget) -> Vec<Plan> {
        if self.samples.iter().any(|sample| is_far_out(sample)) { self.with_pool(budget) } else { Vec::new() }
    }

    fn with_constants(&self, budget: &mut Budget) -> Vec<Plan> {
        let reaches = if self.branch().equations.is_empty() {
            &[0.5, 1e-1, 1e-2, 1e-4, 1e-8, 1e-15][..]
        } else {
            &[1e-15]
        };
        let plans = reaches.iter().map(|&reach| Plan { terms: self.constants(reach), sides: Vec::new() });
        plans.filter(|plan| self.looks_right(plan, budget)).take(1).collect()
    }

    /// The simplest fraction near each of the root's unknowns.
    fn constants(&self, reach: f64) -> Vec<Number> {
        self.system.unknowns.clone().map(|at| self.constant_near(at, reach)).collect()
    }

    /// The end of the unknown's range if the root is on it, and else the simplest fraction within a relative reach.
    fn constant_near(&self, position: usize, reach: f64) -> Number {
        let x = self.root.point[position];
        let simplest = || simplest_between(x - reach * x.abs(), x + reach * x.abs()).unwrap_or_default();
        self.end_at_root(position).unwrap_or_else(|| self.system.algebra.constant(simplest()))
    }

    fn end_at_root(&self, position: usize) -> Option<Number> {
        let (point, ends) = (&self.root.point, &self.system.ends[position - self.system.parameters]);
        let is_there =
            |end: &&Probe| (end.at(point).value - point[position]).abs() <= 1e-14 * point[position].abs();
        ends.iter().flatten().find(is_there).map(|end| end.term)
    }

    /// Terms alone: the root's tangent, closed forms, or a term of the pool for one unknown or for each.
    fn with_pool(&self, budget: &mut Budget) -> Vec<Plan> {
        let (system, point) = (self.system, &self.root.point);
        let closed_form =
            |at: usize| system.algebra.closed_form([-1e-7, 1e-7].map(|gap| point[at] * (1.0 + gap)));
        let mut guesses: Vec<Vec<Number>> = self.exact_tangent().into_iter().collect();
        guesses.extend(system.unknowns.clone().map(closed_form).collect::<Option<Vec<_>>>());
        let pools: Vec<Vec<Probe>> =
            system.unknowns.clone().map(|at| system.pool(self.branch(), at)).collect();
        let _ = budget.spend(pools.iter().map(|pool| 4 * pool.len() as u64).sum());
        let fitting = |(pool, at): (&Vec<Probe>, usize)| {
            let fits = |term: &&Probe| (term.at(point).value - point[at]).abs() <= 1e-9 * point[at].abs();
            pool.iter().find(fits).map(|term| term.term)
        };
        guesses.extend(pools.iter().zip(system.unknowns.clone()).map(fitting).collect::<Option<Vec<_>>>());
        let bases = if pools.len() == 1 {
            vec![self.constants(0.5)]
        } else {
            vec![self.constants(1.0), self.constants(0.1)]
        };
        for (index, pool) in pools.iter().enumerate() {
            for (base, term) in bases.iter().flat_map(|base| pool.iter().map(move |term| (base, term.term))) {
                guesses.push([&base[..index], &[term], &base[index + 1..]].concat());
            }
        }
        let plans = guesses.into_iter().map(|terms| Plan { terms, sides: Vec::new() });
        plans.filter(|plan| self.looks_right(plan, budget)).take(2).collect()
    }

    /// How the `free` unknowns of a root move with each parameter.
    fn tangents(&self, equations: &[&Probe], point: &[f64], free: &[usize]) -> Vec<Vec<f64>> {
        let span = Span::new(&jacobian(equations.iter().copied(), point, free), free.len());
        let tangent = |at: usize| {
            let is_constant = self.samples.iter().all(|sample| sample[at] == point[at]);
            let slopes = jacobian(equations.iter().copied(), point, &[at]);
            span.step(&slopes.iter().map(|row| if is_constant { 0.0 } else { -row[0] }).collect::<Vec<_>>())
        };
        (0..self.system.parameters).map(tangent).collect()
    }

    /// The tangent in simple fractions, which is the solution of a linear system.
    fn exact_tangent(&self) -> Option<Vec<Number>> {
        let (algebra, point) = (&self.system.algebra, &self.root.point);
        let free: Vec<usize> = self.system.unknowns.clone().collect();
        let tangents = self.tangents(&self.branch().equations.iter().collect::<Vec<_>>(), point, &free);
        let simple = |x: f64| simplest_between(x - 1e-7 * (1.0 + x.abs()), x + 1e-7 * (1.0 + x.abs()));
        let term = |(index, &at): (usize, &usize)| {
            let (mut sum, mut rest) = (algebra.constant(0), point[at]);
            for (parameter, tangent) in tangents.iter().enumerate() {
                let slope = simple(tangent[index])?;
                rest -= float(&slope) * point[parameter];
                sum = self.system.plus_multiple(sum, slope, algebra.variable(parameter));
            }
            Some(algebra.add(sum, algebra.constant(simple(rest)?)))
        };
        free.iter().enumerate().map(term).collect()
    }

    fn with_boxes(&self, budget: &mut Budget) -> Vec<Plan> {
        let mut plans = Vec::new();
        for square in self.squares(budget) {
            let followed = self
                .samples
                .iter()
                .map(|sample| self.system.follow(&square.root, sample, &square.free, budget));
            let roots: Vec<Vec<f64>> = followed.flatten().collect();
            if let ([equation], &[free]) = (&square.equations[..], &square.free[..]) {
                plans.extend(self.brackets(equation, free, &square.terms, &roots, budget));
            }
            if roots.len() == self.samples.len() {
                plans.extend(self.moving_box(&square, budget));
            }
            if !plans.is_empty() {
                break;
            }
        }
        plans
    }

    /// The ways to pick a regular square system at the root. Unknowns on an end of their range may have to stay there.
    fn squares(&self, budget: &mut Budget) -> Vec<Square<'a>> {
        let (system, equations) = (self.system, &self.branch().equations);
        let all: Vec<usize> = system.unknowns.clone().collect();
        let inner: Vec<usize> = all.iter().copied().filter(|&at| self.end_at_root(at).is_none()).collect();
        let mut squares = Vec::new();
        for movable in if inner == all { vec![all] } else { vec![all, inner] } {
            let mut rows = jacobian(equations, &self.root.point, &movable);
            for row in &mut rows {
                let size = largest(row);
                row.iter_mut().for_each(|slope| *slope /= size);
            }
            let mut chosen = pivots(rows, 1e-7);
            // One equation may change its sign where it is flat or infinitely steep.
            chosen
                .extend((chosen.is_empty() && equations.len() == 1 && !movable.is_empty()).then_some((0, 0)));
            let free: Vec<usize> = chosen.iter().map(|&(_, column)| movable[column]).collect();
            let reaches = if free.len() == movable.len() { &[1e-15][..] } else { &[1.0, 0.1, 1e-3, 1e-8] };
            for &reach in reaches.iter().filter(|_| !free.is_empty()) {
                let (terms, mut point) = (self.constants(reach), self.root.point.clone());
                for (at, &term) in system.unknowns.clone().zip(&terms).filter(|(at, _)| !free.contains(at)) {
                    point[at] = system.algebra.value_at(term, &point);
                }
                let Some(point) = system.newton(self.branch(), point, &free, budget) else { continue };
                let equations = chosen.iter().map(|&(row, _)| &equations[row]).collect();
                squares.push(Square {
                    equations,
                    free: free.clone(),
                    terms,
                    root: Root { point, ..*self.root },
                });
            }
        }
        squares
    }

    /// Ends between which a function changes its sign along one unknown. `roots` are its zeros at some samples.
    fn brackets(
        &self,
        function: &Probe,
        free: usize,
        terms: &[Number],
        roots: &[Vec<f64>],
        budget: &mut Budget,
    ) -> Vec<Plan> {
        let (system, algebra) = (self.system, &self.system.algebra);
        let mut terms = terms.to_vec();
        terms[free - system.parameters] = algebra.variable(system.parameters);
        let probes = self.probes(&terms);
        let value_at = |end: &Probe, sample: &[f64]| {
            let point = self.point(&probes, sample, &[end.at(sample).value]);
            if system.is_in_range(free, &point) { function.at(&point) } else { Rounded::UNDEFINED }
        };
        let mut candidates = self.constant_ends(free, roots);
        for uses_pool in [false, true] {
            if uses_pool {
                candidates.iter_mut().for_each(|ends| ends.extend(system.pool(self.branch(), free)));
            }
            let _ = budget.spend((4 + system.cost) * 4 * candidates[0].len() as u64);
            for is_falling in [false, true] {
                let [lower, upper] = [0, 1].map(|side| {
                    let sign = if (side == 1) == is_falling { -1.0 } else { 1.0 };
                    let is_right = |value: Rounded| value.is_zero() || sign * value.value > 0.0;
                    let fits =
                        |end: &&Probe| self.samples.iter().all(|sample| is_right(value_at(end, sample)));
                    Vec::from_iter(candidates[side].iter().filter(fits).take(5).map(|end| end.term))
                });
                let mut pairs: Vec<(usize, usize)> =
                    (0..lower.len()).flat_map(|low| (0..upper.len()).map(move |high| (low, high))).collect();
                pairs.sort_by_key(|&(low, high)| (low.max(high), low.abs_diff(high)));
                let function = algebra.neg_if(is_falling, function.term);
                let plan = |(low, high)| Plan {
                    terms: terms.clone(),
                    sides: vec![(function, [lower[low], upper[high]])],
                };
                let plans: Vec<Plan> = pairs
                    .into_iter()
                    .map(plan)
                    .filter(|plan| self.looks_right(plan, budget))
                    .take(2)
                    .collect();
                if !plans.is_empty() {
                    return plans;
                }
            }
        }
        Vec::new()
    }

    /// For each side, short numbers just beyond the roots, and the end of the range.
    fn constant_ends(&self, free: usize, roots: &[Vec<f64>]) -> [Vec<Probe>; 2] {
        let system = self.system;
        let values = || roots.iter().chain([&self.root.point]).map(|root| root[free]);
        let hull = [values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max)];
        let width = hull[1] - hull[0];
        [0, 1].map(|side| {
            let size = if hull[side] == 0.0 { 1.0 } else { hull[side].abs() };
            let paddings = if width > 0.0 {
                vec![width / 8.0 + 1e-9 * size]
            } else {
                PADDINGS.map(|share| share * size).into()
            };
            let beyond = paddings.into_iter().map(|padding| {
                let end = hull[side] + if side == 0 { -padding } else { padding };
                system.algebra.constant(short(end, padding))
            });
            let own = system.ends[free - system.parameters][side].as_ref().map(|end| end.term);
            beyond.chain(own.filter(|&end| !system.has_unknown(end))).map(|end| system.probe(end)).collect()
        })
    }

    /// The unknowns are the tangent plus the inverse Jacobian times the new variables. So each equation is about
    /// equal to its own new variable.
    fn moving_box(&self, square: &Square, budget: &mut Budget) -> Option<Plan> {
        let (system, algebra, centre) = (self.system, &self.system.algebra, &square.root.point);
        let slopes = jacobian(square.equations.iter().copied(), centre, &square.free);
        let inverse = Span::new(&slopes, square.free.len()).duals;
        let tangents = self.tangents(&square.equations, centre, &square.free);
        // Each new variable is scaled to move the unknowns about as far as it moves itself.
        let scales: Vec<f64> = inverse.iter().map(|column| largest(column)).collect();
        let mut miss: f64 = 0.0;
        for sample in self.samples {
            let mut point = [&sample[..], &centre[system.parameters..]].concat();
            for (parameter, tangent) in tangents.iter().enumerate() {
                let gap = sample[parameter] - centre[parameter];
                square.free.iter().zip(tangent).for_each(|(&at, slope)| point[at] += gap * slope);
            }
            let misses = square
                .equations
                .iter()
                .zip(&scales)
                .map(|(equation, scale)| equation.at(&point).value * scale);
            miss = miss.max(largest(&misses.collect::<Vec<_>>()));
        }
        let size = square.free.iter().fold(1e-2, |size: f64, &at| size.max(centre[at].abs()));
        let radii = match miss > PADDINGS[2] * size {
            true => vec![2.0 * miss, 4.0 * miss],
            false => PADDINGS.map(|share| share * size).into(),
        };
        let plan = |radius: f64| {
            let mut terms = square.terms.clone();
            for (index, &at) in square.free.iter().enumerate() {
                let mut term = algebra.constant(short(centre[at], radius / 100.0));
                for (parameter, tangent) in tangents.iter().enumerate() {
                    let middle =
                        algebra.constant(short(centre[parameter], radius / 100.0 / largest(tangent)));
                    let gap = algebra.sub(algebra.variable(parameter), middle);
                    term =
                        self.system.plus_multiple(term, short(tangent[index], 1e-5 * largest(tangent)), gap);
                }
                for (side, (column, scale)) in inverse.iter().zip(&scales).enumerate() {
                    let unit = 1e-3 / largest(&slopes.concat()).max(1.0 / scale) / scale;
                    term = self.system.plus_multiple(
                        term,
                        short(column[index] / scale, unit),
                        algebra.variable(system.parameters + side),
                    );
                }
                terms[at - system.parameters] = term;
            }
            let reach = algebra.constant(short(radius, radius));
            Plan {
                terms,
                sides: square
                    .equations
                    .iter()
                    .map(|equation| {
                        (system.without_jumps(equation.term, centre), [algebra.neg(reach), reach])
                    })
                    .collect(),
            }
        };
        radii.into_iter().map(plan).find(|plan| self.looks_right(plan, budget))
    }

    /// Each unknown runs over its whole range, with an equation that has the right signs on its two faces.
    fn with_the_ranges(&self, budget: &mut Budget) -> Vec<Plan> {
        let (system, equations) = (self.system, &self.branch().equations);
        let end =
            |end: &Option<Probe>| end.as_ref().map(|end| end.term).filter(|&end| !system.has_unknown(end));
        let ends: Option<Vec<[Number; 2]>> =
            system.ends.iter().map(|[low, high]| Some([end(low)?, end(high)?])).collect();
        let Some(ends) = ends.filter(|ends| ends.len() > 1 && ends.len() == equations.len()) else {
            return Vec::new();
        };
        let terms = system.unknowns.clone().map(|at| system.algebra.variable(at)).collect();
        let mut plan =
            Plan { terms, sides: ends.into_iter().map(|ends| (equations[0].term, ends)).collect() };
        let mut unused: Vec<Number> = equations.iter().map(|equation| equation.term).collect();
        for side in 0..plan.sides.len() {
            let mut choices = (0..unused.len()).flat_map(|index| [(index, false), (index, true)]);
            let Some((index, _)) = choices.find(|&(index, is_negated)| {
                plan.sides[side].0 = system.algebra.neg_if(is_negated, unused[index]);
                self.has_right_signs(&plan, side, budget)
            }) else {
                return Vec::new();
            };
            unused.remove(index);
        }
        vec![plan]
    }

    /// An equation that keeps its sign may have a factor that does not, or else its derivative does not.
    fn at_a_multiple_root(&self, budget: &mut Budget) -> Vec<Plan> {
        let Some(function) = self.system.simple_zero(self.root) else { return Vec::new() };
        let roots: Vec<Vec<f64>> = self
            .samples
            .iter()
            .filter_map(|sample| self.system.follow(self.root, sample, &[self.system.parameters], budget))
            .collect();
        self.brackets(&function, self.system.parameters, &self.constants(1.0), &roots, budget)
    }

    fn probes(&self, terms: &[Number]) -> Vec<Probe> {
        terms.iter().map(|&term| self.system.probe(term)).collect()
    }

    /// The point that the terms give for these parameters and new variables.
    fn point(&self, terms: &[Probe], sample: &[f64], new: &[f64]) -> Vec<f64> {
        let variables = [sample, new].concat();
        sample.iter().copied().chain(terms.iter().map(|term| term.at(&variables).value)).collect()
    }

    fn looks_right(&self, plan: &Plan, budget: &mut Budget) -> bool {
        let (system, terms) = (self.system, self.probes(&plan.terms));
        let free: Vec<usize> = system.unknowns.clone().collect();
        (0..plan.sides.len()).all(|side| self.has_right_signs(plan, side, budget))
            && self.samples.iter().all(|sample| {
                let point = match plan.sides[..] {
                    [] => Some(self.point(&terms, sample, &[])),
                    [(function, ends)] => self.bisect(&terms, sample, function, ends, budget),
                    _ => system.newton(
                        self.branch(),
                        self.point(&terms, sample, &vec![0.0; free.len()]),
                        &free,
                        budget,
                    ),
                };
                // Far out, floats may overflow at a true solution.
                let overflows =
                    |point: &[f64]| is_far_out(sample) && point.iter().any(|x| x.is_infinite() || *x == 0.0);
                // The root may be one that only the checker can tell from a tie.
                let is_the_root = |point: &[f64]| {
                    !plan.sides.is_empty()
                        && self.samples.len() == 1
                        && system.are_close(point, &self.root.point)
                };
                let holds = |point: &[f64]| system.branches.iter().any(|branch| system.holds(branch, point));
                budget.spend(2 + system.cost).is_ok()
                    && point.is_some_and(|point| overflows(&point) || is_the_root(&point) || holds(&point))
            })
    }

    fn has_right_signs(&self, plan: &Plan, side: usize, budget: &mut Budget) -> bool {
        let (terms, function) = (self.probes(&plan.terms), self.system.probe(plan.sides[side].0));
        let ends: Vec<Vec<Probe>> = plan.sides.iter().map(|(_, ends)| self.probes(ends)).collect();
        let count = if ends.len() == 1 { 2 } else { 2 * FACE_POINTS };
        let mut random = Rng::with_seed(0);
        self.samples.iter().all(|sample| {
            let ranges: Vec<[f64; 2]> =
                ends.iter().map(|ends| [0, 1].map(|end| ends[end].at(sample).value)).collect();
            let is_right = |draw: usize| {
                let mut new: Vec<f64> = ranges
                    .iter()
                    .map(|&[low, high]| [low, high, low.midpoint(high)][random.usize(..3)])
                    .collect();
                new[side] = ranges[side][draw % 2];
                let value = function.at(&self.point(&terms, sample, &new));
                value.is_zero() || [value.is_negative(), value.is_positive()][draw % 2]
            };
            budget.spend(count as u64 * self.system.cost).is_ok()
                && ranges[side][0] <= ranges[side][1]
                && (0..count).all(is_right)
        })
    }

    /// Where the function changes its sign, which may be a pole or a jump.
    fn bisect(
        &self,
        terms: &[Probe],
        sample: &[f64],
        function: Number,
        ends: [Number; 2],
        budget: &mut Budget,
    ) -> Option<Vec<f64>> {
        let (function, mut range) =
            (self.system.probe(function), ends.map(|end| self.system.algebra.value_at(end, sample)));
        let mut tries = vec![range[0], range[1], simplest_in(range)];
        for _ in 0..200 {
            budget.spend(self.system.cost).ok()?;
            let middle = tries.pop().unwrap_or(range[0].midpoint(range[1]));
            let point = self.point(terms, sample, &[middle]);
            let value = function.at(&point);
            if !value.has_sign() {
                return Some(point);
            }
            range[usize::from(value.is_positive())] = middle;
            if tries.is_empty() && range[0].next_up() >= range[1] {
                return Some(point);
            }
            tries.retain(|&x| range[0] <= x && x <= range[1]);
        }
        Some(self.point(terms, sample, &range[..1]))
    }
}

impl System<'_> {
    pub fn plus_multiple(&self, sum: Number, factor: Exact, term: Number) -> Number {
        let algebra = &self.algebra;
        if factor.is_zero() { sum } else { algebra.add(sum, algebra.mul(algebra.constant(factor), term)) }
    }

    /// For one equation in one unknown that is flat at a root: a part of it, or its derivative, that has a simple zero there.
    pub fn simple_zero(&self, root: &Root) -> Option<Probe> {
        let ([equation], 1) = (&self.branches[root.branch].equations[..], self.unknowns.len()) else {
            return None;
        };
        let (at, step) = (self.parameters, 1e-3 * root.point[self.parameters].abs().max(1e-2));
        let is_simple = |function: &Probe| {
            let [below, near, above] = [-step, step / 10.0, step]
                .map(|step| function.at(&[&root.point[..at], &[root.point[at] + step]].concat()));
            below.has_sign()
                && above.has_sign()
                && below.is_positive() != above.is_positive()
                && (0.05..0.2).contains(&(near.value / above.value))
        };
        let parts = self.algebra.parts(equation.term).into_iter().rev().take(200);
        let functions = parts.chain([self.algebra.derivative(equation.term, at)]);
        functions
            .map(|term| self.probe(term))
            .find(is_simple)
            .filter(|function| function.term != equation.term)
    }
}

/// There an exponential may overflow.
fn is_far_out(sample: &[f64]) -> bool {
    largest(sample) > 300.0
}

/// A decimal that is within half of `error` from `x`, and no longer than that takes.
pub fn short(x: f64, error: f64) -> Exact {
    let exact = exactly(&[x]).remove(0);
    if error.is_finite() && error > 0.0 { rounded(&exact, decade(error)) } else { Exact::ZERO }
}
