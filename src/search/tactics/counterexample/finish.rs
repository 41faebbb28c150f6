//! From a point in high precision that meets a piece's demands to a location that the checker confirms.

use super::{
    dense::pivots,
    forms::closed_form,
    gauge::{Gauge, cost},
    numbers::{decade, exact_value, float, fraction, power_of_ten, rounded, short},
    piece::{Demand, Kind, Piece},
    real::Real,
    walker::{Held, Walker},
};
use crate::{
    search::effort::{Effort, Exhausted},
    trusted::{
        base::exact::Exact,
        checker::{Equation, Location, Root, Symbol, Witness},
        enclose::precise::Precise,
    },
};

const DIGITS: [i32; 16] = [0, 1, 2, 3, 5, 7, 10, 13, 17, 22, 32, 45, 65, 100, 150, 220];
const DIGITS_AT_TIE: [i32; 6] = [0, 2, 4, 9, 20, 33];

type Outcome = Result<Option<Witness>, Exhausted>;

/// `fixed` has the exact value of each variable that is not free.
pub fn witness(walker: &mut Walker<Precise>, fixed: &[Exact], effort: &mut Effort) -> Outcome {
    let Gauge { checker, piece, bits, floor, .. } = walker.gauge;
    // If the point is on an edge or at a kink, it may have to be exactly there.
    let reading = walker.gauge.read(&walker.point, effort)?;
    let is_tied =
        |at: usize| piece.demands[at].kind != Kind::Zero && reading.values[at].abs() <= reading.noise[at];
    let has_tie = (0..piece.demands.len()).any(is_tied);
    let is_new = |node| piece.demands.iter().all(|demand| demand.node != node || demand.kind != Kind::Zero);
    let is_needed = |node| piece.steps.binary_search_by_key(&node, |step| step.0).is_ok();
    let switches = checker.tape().switches.iter().copied();
    let switches = switches.filter(|&node| is_needed(node) && is_new(node) && walker.gauge.is_tied(node));
    let levels = (0..piece.demands.len()).filter(|&at| is_tied(at) && piece.demands[at].whole != 0.0);
    let mut ties: Vec<Demand> = switches
        .map(Demand::zero)
        .chain(levels.map(|at| Demand { kind: Kind::Zero, ..piece.demands[at] }))
        .collect();
    ties.sort_by_key(|demand| demand.node);

    // Of two ties that say the same, the checker may follow only one to the other.
    let mut pieces = vec![piece.clone()];
    for _ in 0..ties.len().min(2) {
        pieces.push(Piece { demands: [&piece.demands[..], &ties].concat(), ..piece.clone() });
        ties.reverse();
    }
    for (position, piece) in pieces.iter().enumerate() {
        let mut finish = Finish::new(piece, walker, fixed, floor, effort)?;
        let all_digits = if has_tie { &DIGITS_AT_TIE[..] } else { &DIGITS };
        for &digits in all_digits.iter().filter(|&&digits| digits < bits as i32 * 3 / 10) {
            if let Some(witness) = finish.with_digits(digits, effort)? {
                return Ok(Some(witness));
            }
        }
        if position == pieces.len().min(2) - 1
            && let Some(witness) = finish.with_closed_forms(effort)?
        {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

/// Rounds some variables, and solves the equations for the rest.
struct Finish<'a> {
    /// Those that are solved for are free.
    walker: Walker<'a, Precise>,
    start: Vec<Exact>,
    to_round: Vec<usize>,
    /// The equations that are independent, each with its slopes along the free variables.
    held: Vec<Held>,
    slopes: Vec<Vec<f64>>,
    tried: Vec<Vec<Exact>>,
}

impl<'a> Finish<'a> {
    fn new(
        piece: &'a Piece,
        from: &Walker<'a, Precise>,
        fixed: &[Exact],
        floor: f64,
        effort: &mut Effort,
    ) -> Result<Self, Exhausted> {
        let gauge = Gauge::new(from.gauge.checker, piece, from.gauge.bits, floor, effort)?;
        let mut walker = Walker { gauge, point: from.point.clone(), free: from.free.clone() };
        let mut start = fixed.to_vec();
        for &variable in &from.free {
            start[variable] = exact_value(&from.point[variable]).unwrap_or_default();
        }
        let equations: Vec<usize> =
            (0..piece.demands.len()).filter(|&at| piece.demands[at].kind == Kind::Zero).collect();
        let noise = walker.gauge.read(&from.point, effort)?.noise;
        let mut rows =
            if equations.is_empty() { Vec::new() } else { walker.slopes(&from.point, &equations, effort)? };
        for (row, &demand) in rows.iter_mut().zip(&equations) {
            // Beside the size of its terms, a double root has no slope.
            let size = (noise[demand] / walker.spacing(1) / 8192.0).max(1e-300);
            row.iter_mut().for_each(|slope| *slope /= size);
        }
        let pivots = pivots(rows.clone(), 1e-14);
        walker.free = pivots.iter().map(|pivot| from.free[pivot.1]).collect();
        let slopes =
            pivots.iter().map(|row| pivots.iter().map(|column| rows[row.0][column.1]).collect()).collect();
        let to_round = from.free.iter().copied().filter(|variable| !walker.free.contains(variable)).collect();
        let held = pivots.iter().map(|pivot| (equations[pivot.0], 0.0)).collect();
        Ok(Self { walker, start, to_round, held, slopes, tried: Vec::new() })
    }

    fn with_digits(&mut self, digits: i32, effort: &mut Effort) -> Outcome {
        for may_snap in [true, false] {
            let mut centre = self.start.clone();
            for &variable in &self.to_round {
                effort.spend(5 + digits as u64)?;
                let width = self.walker.gauge.checker.bounding_box()[variable].wid();
                centre[variable] = short(&centre[variable], width, digits, may_snap);
            }
            if self.tried.contains(&centre) {
                continue;
            }
            self.tried.push(centre.clone());
            let bits = self.walker.gauge.bits;
            let point = centre.iter().map(|x| Precise::of(x, bits)).collect();
            let Some((point, reading)) = self.walker.restored(point, &self.held, 12, effort)? else {
                continue;
            };
            if self.walker.gauge.all_hold(&reading) {
                for &variable in &self.walker.free {
                    centre[variable] = exact_value(&point[variable]).unwrap_or_default();
                }
                if let Some(witness) = self.with_roots(centre, Vec::new(), self.digits(1), effort)? {
                    return Ok(Some(witness));
                }
            }
        }
        Ok(None)
    }

    /// The digits to which a root of this multiplicity is known.
    fn digits(&self, multiplicity: i32) -> i32 {
        (self.walker.gauge.bits.min(1000) as i32 - 13) * 3 / 10 / multiplicity - 4
    }

    /// Where two sides touch, no equation of the claim has a simple root, but each coordinate may have its own.
    fn with_closed_forms(&mut self, effort: &mut Effort) -> Outcome {
        let (digits, mut centre, mut roots) = (self.digits(2), self.start.clone(), Vec::new());
        let mut variables = [&self.to_round[..], &self.walker.free].concat();
        variables.sort_unstable();
        for variable in variables {
            effort.spend(digits as u64)?;
            if let Some(value) = fraction(&centre[variable], -digits) {
                centre[variable] = value;
            } else if let Some(equation) = closed_form(&centre, variable, &roots, digits, effort)? {
                roots.push((variable, equation));
            } else if self.to_round.contains(&variable) {
                return Ok(None);
            }
        }
        self.with_roots(centre, roots, digits, effort)
    }

    /// A variable that is solved for, and has no root yet, is a fraction or a root of one of the claim's equations.
    fn with_roots(
        &self,
        centre: Vec<Exact>,
        roots: Vec<(usize, Equation)>,
        digits: i32,
        effort: &mut Effort,
    ) -> Outcome {
        let (free, Gauge { checker, piece, .. }) = (&self.walker.free, &self.walker.gauge);
        let open: Vec<usize> =
            (0..free.len()).filter(|&at| roots.iter().all(|root| root.0 != free[at])).collect();
        for takes_fractions in [true, false] {
            let (mut centre, mut roots, mut columns) = (centre.clone(), roots.clone(), Vec::new());
            for &column in &open {
                effort.spend(digits as u64)?;
                let x = &mut centre[free[column]];
                match takes_fractions.then(|| fraction(x, decade(float(x).abs().max(1.0)) - digits)).flatten()
                {
                    Some(value) => *x = value,
                    None => columns.push(column),
                }
            }
            let rows =
                self.slopes.iter().map(|row| columns.iter().map(|&column| row[column]).collect()).collect();
            for (row, column) in pivots(rows, 0.0) {
                let Demand { node, whole, half_turns, .. } = piece.demands[self.held[row].0];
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
            let witness = self.confirm(&centre, &roots, digits, effort)?;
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
        effort: &mut Effort,
    ) -> Outcome {
        let Gauge { checker, bits, .. } = self.walker.gauge;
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
            effort.spend(
                (cost(ops.iter().copied(), bits) + 3 * ops.len() as u64)
                    * if roots.is_empty() { 2 } else { 4 },
            )?;
            if let Some(witness) = checker.confirm_witness_at(&location, bits * 3 / 2) {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }
}
