//! From a point in high precision that meets a branch's constraints to a location that the checker confirms.

use super::{
    branch::{Branch, Constraint, Kind},
    evaluator::Evaluator,
    iterate::{Active, Iterate},
    relations::closed_form,
};
use crate::{
    search::{
        budget::{Budget, Exhausted, costs},
        evaluate::{Enclosure, Real},
        numeric::{
            fractions::{decade, float, power_of_ten, rounded, short, snapped},
            vectors::pivots,
        },
    },
    trusted::{
        base::exact::Exact,
        checker::{Equation, Location, Root, Symbol, Witness},
    },
};

/// A witness is tried with ever more digits, so that it comes out short. At a tie, few lengths can work at all.
const DIGITS: [i32; 16] = [0, 1, 2, 3, 5, 7, 10, 13, 17, 22, 32, 45, 65, 100, 150, 220];
const DIGITS_AT_TIE: [i32; 6] = [0, 2, 4, 9, 20, 33];

type Outcome = Result<Option<Witness>, Exhausted>;

/// `fixed` has the exact value of each variable that is not free.
pub fn witness(iterate: &mut Iterate<Enclosure>, fixed: &[Exact], budget: &mut Budget) -> Outcome {
    let Evaluator { checker, branch, bits, floor, .. } = iterate.evaluator;
    // If the point is on an edge or at a kink, it may have to be exactly there.
    let reading = iterate.evaluator.read(&iterate.point, budget)?;
    let is_tied = |at: usize| {
        branch.constraints[at].kind != Kind::Zero && reading.values[at].abs() <= reading.noise[at]
    };
    let has_tie = (0..branch.constraints.len()).any(is_tied);
    let is_new = |node| {
        branch.constraints.iter().all(|constraint| constraint.node != node || constraint.kind != Kind::Zero)
    };
    let is_needed = |node| branch.steps.binary_search_by_key(&node, |step| step.0).is_ok();
    let switches = checker.tape().switches.iter().copied();
    let switches =
        switches.filter(|&node| is_needed(node) && is_new(node) && iterate.evaluator.is_tied(node));
    let levels =
        (0..branch.constraints.len()).filter(|&at| is_tied(at) && branch.constraints[at].whole != 0.0);
    let mut ties: Vec<Constraint> = switches
        .map(Constraint::zero)
        .chain(levels.map(|at| Constraint { kind: Kind::Zero, ..branch.constraints[at] }))
        .collect();
    ties.sort_by_key(|constraint| constraint.node);

    // Of two ties that say the same, the checker may follow only one to the other.
    let mut branches = vec![branch.clone()];
    for _ in 0..ties.len().min(2) {
        branches.push(Branch { constraints: [&branch.constraints[..], &ties].concat(), ..branch.clone() });
        ties.reverse();
    }
    for (position, branch) in branches.iter().enumerate() {
        let mut finish = Finish::new(branch, iterate, fixed, floor, budget)?;
        let all_digits = if has_tie { &DIGITS_AT_TIE[..] } else { &DIGITS };
        for &digits in all_digits.iter().filter(|&&digits| digits < bits as i32 * 3 / 10) {
            if let Some(witness) = finish.with_digits(digits, budget)? {
                return Ok(Some(witness));
            }
        }
        if position == branches.len().min(2) - 1
            && let Some(witness) = finish.with_closed_forms(budget)?
        {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

/// Rounds some variables, and solves the equations for the rest.
struct Finish<'a> {
    /// Those that are solved for are free.
    iterate: Iterate<'a, Enclosure>,
    start: Vec<Exact>,
    to_round: Vec<usize>,
    /// The equations that are independent, each with its slopes along the free variables.
    active: Vec<Active>,
    slopes: Vec<Vec<f64>>,
    tried: Vec<Vec<Exact>>,
}

impl<'a> Finish<'a> {
    fn new(
        branch: &'a Branch,
        from: &Iterate<'a, Enclosure>,
        fixed: &[Exact],
        floor: f64,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let evaluator = Evaluator::new(from.evaluator.checker, branch, from.evaluator.bits, floor, budget)?;
        let mut iterate = Iterate { evaluator, point: from.point.clone(), free: from.free.clone() };
        let mut start = fixed.to_vec();
        for &variable in &from.free {
            start[variable] = from.point[variable].exact().unwrap_or_default();
        }
        let equations: Vec<usize> =
            (0..branch.constraints.len()).filter(|&at| branch.constraints[at].kind == Kind::Zero).collect();
        let noise = iterate.evaluator.read(&from.point, budget)?.noise;
        let mut rows = if equations.is_empty() {
            Vec::new()
        } else {
            iterate.slopes(&from.point, &equations, budget)?
        };
        for (row, &constraint) in rows.iter_mut().zip(&equations) {
            // Beside the size of its terms, a double root has no slope.
            let size = (noise[constraint] / iterate.spacing(1) / 8192.0).max(1e-300);
            row.iter_mut().for_each(|slope| *slope /= size);
        }
        let pivots = pivots(rows.clone(), 1e-14);
        iterate.free = pivots.iter().map(|pivot| from.free[pivot.1]).collect();
        let slopes =
            pivots.iter().map(|row| pivots.iter().map(|column| rows[row.0][column.1]).collect()).collect();
        let to_round =
            from.free.iter().copied().filter(|variable| !iterate.free.contains(variable)).collect();
        let active = pivots.iter().map(|pivot| (equations[pivot.0], 0.0)).collect();
        Ok(Self { iterate, start, to_round, active, slopes, tried: Vec::new() })
    }

    fn with_digits(&mut self, digits: i32, budget: &mut Budget) -> Outcome {
        for may_snap in [true, false] {
            let mut centre = self.start.clone();
            for &variable in &self.to_round {
                budget.spend(5 + digits as u64)?;
                let width = self.iterate.evaluator.checker.bounding_box()[variable].wid();
                centre[variable] = short(&centre[variable], width, digits, may_snap);
            }
            if self.tried.contains(&centre) {
                continue;
            }
            self.tried.push(centre.clone());
            let bits = self.iterate.evaluator.bits;
            let point = centre.iter().map(|x| Enclosure::of(x, bits).middle()).collect();
            let Some((point, reading)) = self.iterate.restored(point, &self.active, 12, budget)? else {
                continue;
            };
            if self.iterate.evaluator.all_hold(&reading) {
                for &variable in &self.iterate.free {
                    centre[variable] = point[variable].exact().unwrap_or_default();
                }
                if let Some(witness) = self.with_roots(centre, Vec::new(), self.digits(1), budget)? {
                    return Ok(Some(witness));
                }
            }
        }
        Ok(None)
    }

    /// The digits to which a root of this multiplicity is known.
    fn digits(&self, multiplicity: i32) -> i32 {
        (self.iterate.evaluator.bits.min(1000) as i32 - 13) * 3 / 10 / multiplicity - 4
    }

    /// Where two sides touch, no equation of the claim has a simple root, but each coordinate may have its own.
    fn with_closed_forms(&mut self, budget: &mut Budget) -> Outcome {
        let (digits, mut centre, mut roots) = (self.digits(2), self.start.clone(), Vec::new());
        let mut variables = [&self.to_round[..], &self.iterate.free].concat();
        variables.sort_unstable();
        for variable in variables {
            budget.spend(digits as u64)?;
            if let Some(value) = snapped(&centre[variable], -digits) {
                centre[variable] = value;
            } else if let Some(equation) = closed_form(&centre, variable, &roots, digits, budget)? {
                roots.push((variable, equation));
            } else if self.to_round.contains(&variable) {
                return Ok(None);
            }
        }
        self.with_roots(centre, roots, digits, budget)
    }

    /// A variable that is solved for, and has no root yet, is a fraction or a root of one of the claim's equations.
    fn with_roots(
        &self,
        centre: Vec<Exact>,
        roots: Vec<(usize, Equation)>,
        digits: i32,
        budget: &mut Budget,
    ) -> Outcome {
        let (free, Evaluator { checker, branch, .. }) = (&self.iterate.free, &self.iterate.evaluator);
        let open: Vec<usize> =
            (0..free.len()).filter(|&at| roots.iter().all(|root| root.0 != free[at])).collect();
        for takes_fractions in [true, false] {
            let (mut centre, mut roots, mut columns) = (centre.clone(), roots.clone(), Vec::new());
            for &column in &open {
                budget.spend(digits as u64)?;
                let x = &mut centre[free[column]];
                match takes_fractions.then(|| snapped(x, decade(float(x).abs().max(1.0)) - digits)).flatten()
                {
                    Some(value) => *x = value,
                    None => columns.push(column),
                }
            }
            let rows =
                self.slopes.iter().map(|row| columns.iter().map(|&column| row[column]).collect()).collect();
            for (row, column) in pivots(rows, 0.0) {
                let Constraint { node, whole, half_turns, .. } = branch.constraints[self.active[row].0];
                let switch =
                    checker.tape().switch_index(node).map(|index| (Exact::ONE, vec![Symbol::Switch(index)]));
                let level = [(half_turns, vec![Symbol::Pi]), (whole, Vec::new())]
                    .into_iter()
                    .filter(|term| term.0 != 0.0);
                let terms = switch
                    .into_iter()
                    .chain(level.filter_map(|(weight, of)| Some((Exact::try_from(-weight).ok()?, of))));
                roots.push((free[columns[column]], terms.collect()));
            }
            let witness = self.confirm(&centre, &roots, digits, budget)?;
            if witness.is_some() || columns.len() == open.len() {
                return Ok(witness);
            }
        }
        Ok(None)
    }

    /// First in a box that floats can just resolve, and then in the smallest that the digits allow.
    fn confirm(
        &self,
        centre: &[Exact],
        roots: &[(usize, Equation)],
        digits: i32,
        budget: &mut Budget,
    ) -> Outcome {
        let Evaluator { checker, bits, .. } = self.iterate.evaluator;
        let decades = || roots.iter().map(|root| decade(float(&centre[root.0]).abs()));
        let finest = decades().max().unwrap_or(0).max(0) - digits;
        let coarse = decades().min().map(|least| least - 18).filter(|&coarse| coarse > finest);
        for exponent in coarse.into_iter().chain([finest]) {
            let mut location = Location::from(centre);
            for (variable, equation) in roots {
                location.centre[*variable] = rounded(&centre[*variable], exponent);
                location
                    .roots
                    .insert(*variable, Root { radius: power_of_ten(exponent), equation: equation.clone() });
            }
            let ops = &checker.tape().ops;
            budget.spend(
                (costs::evaluation(ops.iter().copied(), bits) + 3 * ops.len() as u64)
                    * if roots.is_empty() { 2 } else { 4 },
            )?;
            if let Some(witness) = checker.confirm_witness_at(&location, bits * 3 / 2) {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }
}
