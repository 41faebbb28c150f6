//! `show` as systems of equations with other conditions beside them, and their solutions in floats.
//!
//! A *point* has the parameters and then the unknowns.

use std::cell::RefCell;

use fastrand::Rng;

use super::samples::{along, floats};
use crate::{
    search::{
        budget::Budget,
        evaluate::{FLOAT_BITS, Real, Rounded, Sampler, functions::Range, integral_value, operation},
        numeric::{
            fractions::{float, simplest_in},
            vectors::{Span, add_multiple, largest},
        },
        room::inner,
        symbolic::Symbolic,
        tactic::Unproved,
    },
    trusted::{
        base::exact::Exact,
        checker::{Checker, reduce::Piece},
        graph::{Condition, Number, Op, Relation, Switch, Term, Value},
    },
};

/// An `or` past this many branches is not taken apart.
const MAX_BRANCHES: usize = 16;
/// Newton's method gains a bit in each step at a double root, and it has to gain about half of a float's.
const NEWTON_STEPS: usize = 60;
/// The starts for each unknown, and the random steps from a start towards more room.
const STARTS: usize = 8;
const CLIMBING_STEPS: usize = 80;

pub struct System<'a> {
    pub algebra: Symbolic<'a>,
    pub parameters: usize,
    pub unknowns: std::ops::Range<usize>,
    /// That `show` is true.
    pub solves: Condition,
    /// The lower and the upper end for each unknown.
    pub ends: Vec<[Option<Probe>; 2]>,
    /// A solution is a solution of one of them.
    pub branches: Vec<Branch>,
    /// The units for evaluating all of `show` once.
    pub cost: u64,
}

pub struct Branch {
    /// The numbers that are to be 0.
    pub equations: Vec<Probe>,
    /// The other conditions, with the open ends of the ranges. Its value is the room that they have.
    rest: RefCell<Sampler<f64>>,
}

/// A number, ready to be evaluated.
pub struct Probe {
    pub term: Number,
    sampler: RefCell<Sampler>,
}

impl Probe {
    pub fn at(&self, point: &[f64]) -> Rounded {
        self.sampler.borrow_mut().at(point)
    }
}

#[derive(Clone)]
pub struct Root {
    pub branch: usize,
    pub point: Vec<f64>,
}

impl<'a> System<'a> {
    /// Each try makes its own, so that the terms of its guesses do not pile up.
    ///
    /// `corner` has a value for each parameter. In a family, it picks the next member from there on.
    pub fn new(no_solution: &'a Checker, corner: &[f64], budget: &mut Budget) -> Result<Self, Unproved> {
        let statement = no_solution.statement();
        let algebra = Symbolic::new(no_solution).ok_or(Unproved::NotApplicable)?;
        let solves = *statement.assumptions.last().ok_or(Unproved::NotApplicable)?;
        let indices = corner.iter().enumerate().filter(|&(at, _)| statement.variables[at].is_index);
        let member: Vec<_> = indices.map(|(at, index)| (at, algebra.constant(index.ceil()))).collect();
        let solves = if member.is_empty() { solves } else { algebra.substituted_in(solves, &member) };
        let parameters = corner.len();
        let unknowns = parameters..statement.variables.len();
        let cost = 1 + algebra.size(solves) as u64 / 30;
        budget.spend(40 * cost)?;
        let mut system = Self { algebra, parameters, unknowns, solves, ends: vec![], branches: vec![], cost };

        let mut open_ends = Vec::new();
        for position in system.unknowns.clone() {
            let range = statement.variables[position].range;
            system
                .ends
                .push(range.map(|end| Some(system.probe(system.algebra.substituted(end?.value, &member)))));
            for (side, end) in
                (0..2).filter_map(|side| Some((side, range[side]?))).filter(|(_, end)| end.is_open)
            {
                open_ends.push(system.algebra.compare(
                    system.algebra.variable(position),
                    end.relation(side),
                    end.value,
                ));
            }
        }
        for conditions in system.alternatives(solves) {
            let (mut equations, mut rest) = (Vec::new(), open_ends.clone());
            for condition in conditions {
                match system.equation(condition) {
                    Some(number) => equations.push(system.probe(number)),
                    None => rest.push(condition),
                }
            }
            let rest = system.algebra.float_sampler(system.algebra.all(rest)).into();
            system.branches.push(Branch { equations, rest });
        }
        Ok(system)
    }

    pub fn probe(&self, term: Number) -> Probe {
        Probe { term, sampler: self.algebra.sampler(term).into() }
    }

    pub fn has_unknown(&self, value: impl Into<Value>) -> bool {
        self.algebra.variables_in(value).last().is_some_and(|&last| last >= self.parameters)
    }

    fn equation(&self, condition: Condition) -> Option<Number> {
        let Term::Compare(Relation::Equal, left, right) = self.algebra.term(condition) else { return None };
        self.has_unknown(condition).then(|| self.algebra.sub(left, right))
    }

    /// Lists of conditions, such that the whole is true where all of one list are.
    fn alternatives(&self, whole: Condition) -> Vec<Vec<Condition>> {
        let (mut done, mut pending) = (Vec::new(), vec![(Vec::new(), vec![whole])]);
        while let Some((mut taken, mut left)) = pending.pop() {
            let mut seen = rustc_hash::FxHashSet::default();
            while let Some(condition) = left.pop() {
                match self.algebra.term(condition) {
                    _ if !seen.insert(condition) => {}
                    Term::And(a, b) => left.extend([b, a]),
                    Term::Or(a, b)
                        if done.len() + pending.len() + 1 < MAX_BRANCHES && self.has_equation(condition) =>
                    {
                        pending.push((taken.clone(), [&left[..], &[b]].concat()));
                        left.push(a);
                    }
                    _ => taken.push(condition),
                }
            }
            done.push(taken);
        }
        done
    }

    /// Whether one is reached through `and` and `or` alone.
    fn has_equation(&self, whole: Condition) -> bool {
        let (mut left, mut seen) = (vec![whole], rustc_hash::FxHashSet::default());
        while let Some(condition) = left.pop() {
            match self.algebra.term(condition) {
                _ if !seen.insert(condition) => {}
                Term::And(a, b) | Term::Or(a, b) => left.extend([a, b]),
                _ if self.equation(condition).is_some() => return true,
                _ => {}
            }
        }
        false
    }

    /// The number with each choice and each whole part that an unknown can change fixed as it is at the point.
    pub fn without_jumps(&self, number: Number, point: &[f64]) -> Number {
        let mut formula = self.algebra.formula(number);
        let (mut values, mut moves) = (Vec::new(), Vec::<bool>::new());
        for piece in &mut formula.0 {
            let (value, has_unknown) = match *piece {
                Piece::Variable(at) => (point[at as usize], at as usize >= self.parameters),
                Piece::Sum(ref sum) => (sum.fact().range.mid(), false),
                Piece::Constant(ref value) => (float(value), false),
                Piece::Integral(ref integral) => (
                    integral_value(integral, &values, FLOAT_BITS),
                    integral.arguments().any(|&a| moves[a as usize]),
                ),
                Piece::Op(op) => {
                    (operation(op, &values, FLOAT_BITS), op.arguments().iter().any(|&a| moves[a as usize]))
                }
            };
            match *piece {
                Piece::Op(Op::If(test, a, b)) if moves[test as usize] => {
                    let taken = if values[test as usize] > 0.0 { a } else { b };
                    // The lesser of a number and itself is built as that number.
                    *piece = Piece::Op(Op::Min(taken, taken, Switch::default()));
                }
                Piece::Op(Op::Apply(function, _)) if has_unknown && function.jumps() => {
                    *piece = Piece::Constant(value.try_into().unwrap_or_default());
                }
                _ => {}
            }
            values.push(value);
            moves.push(has_unknown);
        }
        self.algebra.built(&formula)
    }

    /// The range of an unknown, given the earlier coordinates.
    pub fn range(&self, position: usize, point: &[f64]) -> Range {
        let [low, high] = &self.ends[position - self.parameters];
        let value = |end: &Option<Probe>, none| end.as_ref().map_or(none, |end| end.at(point).value);
        [value(low, f64::NEG_INFINITY), value(high, f64::INFINITY)]
    }

    fn clamp(&self, point: &mut [f64]) {
        for position in self.unknowns.clone() {
            let [low, high] = self.range(position, point);
            point[position] = point[position].max(low).min(high);
        }
    }

    pub fn is_in_range(&self, position: usize, point: &[f64]) -> bool {
        let ([low, high], x) = (self.range(position, point), point[position]);
        let noise = 1e-14 * x.abs();
        low - noise <= x && x <= high + noise
    }

    /// Whether the point seems to be a solution of the branch.
    pub fn holds(&self, branch: &Branch, point: &[f64]) -> bool {
        // An exact tie that fails has the least room that floats can tell, and any other small room may be noise.
        let room = branch.room(point);
        (room > 0.0 || (-1e-12..-f64::MIN_POSITIVE).contains(&room))
            && branch.equations.iter().all(|equation| equation.at(point).is_zero())
            && self.unknowns.clone().all(|position| self.is_in_range(position, point))
    }

    /// Different solutions for these parameters, those with the most room first.
    pub fn solutions(&self, parameters: &[f64], budget: &mut Budget) -> Vec<Root> {
        let (mut roots, mut random) = (Vec::<Root>::new(), Rng::with_seed(0));
        let unknowns: Vec<usize> = self.unknowns.clone().collect();
        for (index, branch) in self.branches.iter().enumerate() {
            for start in 0..STARTS * unknowns.len() {
                let mut point = [parameters, &vec![0.0; unknowns.len()]].concat();
                for &position in &unknowns {
                    let range = self.range(position, &point);
                    point[position] = match start {
                        0 => inner(range),
                        1 => simplest_in(range),
                        2 | 3 => along(range, [0.02, 0.98][start - 2]),
                        _ => along(range, random.f64()),
                    };
                }
                let Some(mut point) = self.newton(branch, point, &unknowns, budget) else { continue };
                let is_isolated = branch.equations.len() >= unknowns.len();
                if !is_isolated {
                    point = self.climb(branch, point, &mut random, budget);
                }
                if self.holds(branch, &point) && !roots.iter().any(|root| self.are_close(&root.point, &point))
                {
                    roots.push(Root { branch: index, point });
                    if !is_isolated && roots.len() >= 2 {
                        break;
                    }
                }
            }
        }
        let room = |root: &Root| self.branches[root.branch].room(&root.point).min(self.depth(&root.point));
        roots.sort_by(|a, b| room(b).total_cmp(&room(a)));
        roots
    }

    /// A solution that the checker has confirmed.
    pub fn root_at(&self, exact: &[Exact]) -> Root {
        let point = floats(exact);
        let branch = self.branches.iter().position(|branch| self.holds(branch, &point)).unwrap_or(0);
        Root { branch, point }
    }

    /// How far the unknowns are inside their ranges.
    fn depth(&self, point: &[f64]) -> f64 {
        let depth = |at: usize| self.range(at, point).map(|end| (end - point[at]).abs());
        self.unknowns.clone().flat_map(depth).fold(1.0, f64::min)
    }

    /// A multiple root is found to a few digits only.
    pub fn are_close(&self, a: &[f64], b: &[f64]) -> bool {
        self.unknowns.clone().all(|at| (a[at] - b[at]).abs() <= 1e-5 * (1e-2 + a[at].abs()))
    }

    /// The solution for other parameters that a root moves to, if only the `free` unknowns move.
    pub fn follow(
        &self,
        root: &Root,
        parameters: &[f64],
        free: &[usize],
        budget: &mut Budget,
    ) -> Option<Vec<f64>> {
        let branch = &self.branches[root.branch];
        let by_stages = |stages: u32, budget: &mut Budget| {
            (1..=stages).try_fold(root.point.clone(), |mut point, stage| {
                let left = f64::from(stages - stage) / f64::from(stages);
                for (position, &goal) in parameters.iter().enumerate() {
                    point[position] = goal + left * (root.point[position] - goal);
                }
                self.newton(branch, point, free, budget)
            })
        };
        [1, 4]
            .into_iter()
            .find_map(|stages| by_stages(stages, budget).filter(|point| self.holds(branch, point)))
    }

    /// A point in the ranges at which the equations are 0 within rounding. Only the `free` unknowns move.
    pub fn newton(
        &self,
        branch: &Branch,
        mut point: Vec<f64>,
        free: &[usize],
        budget: &mut Budget,
    ) -> Option<Vec<f64>> {
        let is_root = |point: &[f64]| branch.equations.iter().all(|equation| equation.at(point).is_zero());
        let values =
            |point: &[f64]| Vec::from_iter(branch.equations.iter().map(|equation| equation.at(point).value));
        self.clamp(&mut point);
        for _ in 0..NEWTON_STEPS {
            budget.spend(self.cost * (3 + 2 * free.len() as u64)).ok()?;
            if is_root(&point) {
                break;
            }
            let span = Span::new(&jacobian(&branch.equations, &point, free), free.len());
            let step = span.step(&values(&point));
            // Progress is the length of the next step with the same slopes, which no scaling of the equations changes.
            let shorter = (0..12).find_map(|halvings| {
                let mut next = point.clone();
                free.iter().zip(&step).for_each(|(&at, step)| next[at] -= step / f64::from(1 << halvings));
                self.clamp(&mut next);
                let rest = values(&next);
                (rest.iter().all(|value| value.is_finite()) && largest(&span.step(&rest)) < largest(&step))
                    .then_some(next)
            });
            let Some(next) = shorter else { break };
            point = next;
        }
        // A simple number that is a root is the true one, however slowly the steps get there.
        let mut simple = point.clone();
        for &at in free {
            let reach = 1e-4 * point[at].abs().max(1e-2);
            simple[at] = simplest_in([point[at] - reach, point[at] + reach]);
        }
        self.clamp(&mut simple);
        [simple, point].into_iter().find(|point| is_root(point) && point.iter().all(|x| x.is_finite()))
    }

    /// Takes each random step that gives the other conditions more room, until they have plenty.
    fn climb(&self, branch: &Branch, mut best: Vec<f64>, random: &mut Rng, budget: &mut Budget) -> Vec<f64> {
        let unknowns: Vec<usize> = self.unknowns.clone().collect();
        let room = |point: &[f64]| branch.room(point).max(f64::MIN);
        let (mut most, mut size) = (room(&best), 0.5);
        for _ in 0..CLIMBING_STEPS * unknowns.len() {
            if most >= 1.0 || budget.spend(self.cost).is_err() {
                break;
            }
            let mut step = vec![0.0; best.len()];
            for &at in &unknowns {
                let [low, high] = self.range(at, &best);
                step[at] = (high - low).min(4.0 + 4.0 * best[at].abs()) * (random.f64() - 0.5);
            }
            let mut next = best.clone();
            add_multiple(&mut next, size, &step);
            self.clamp(&mut next);
            let next = if branch.equations.is_empty() {
                Some(next)
            } else {
                self.newton(branch, next, &unknowns, budget)
            };
            match next.map(|next| (room(&next), next)) {
                Some((room, next)) if room > most => {
                    (most, best, size) = (room, next, f64::min(1.0, 2.0 * size))
                }
                _ => size *= 0.8,
            }
        }
        best
    }
}

impl Branch {
    fn room(&self, point: &[f64]) -> f64 {
        self.rest.borrow_mut().at(point).float()
    }
}

/// For each function, its slope along each of these variables. At the edge of a domain it is taken on one side.
pub fn jacobian<'a>(
    functions: impl IntoIterator<Item = &'a Probe>,
    point: &[f64],
    variables: &[usize],
) -> Vec<Vec<f64>> {
    let mut moved = point.to_vec();
    let mut slope = |function: &Probe, at: usize| {
        let step = 1e-6 * point[at].abs().max(1e-3);
        let [below, above] = [-step, step].map(|step| {
            moved[at] = point[at] + step;
            function.at(&moved).value
        });
        moved[at] = point[at];
        match (below.is_nan(), above.is_nan()) {
            (false, false) => (above - below) / (2.0 * step),
            (true, _) => (above - function.at(point).value) / step,
            (_, true) => (function.at(point).value - below) / step,
        }
    };
    functions.into_iter().map(|function| variables.iter().map(|&at| slope(function, at)).collect()).collect()
}
