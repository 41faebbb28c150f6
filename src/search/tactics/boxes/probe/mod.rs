//! Looking for a point at which a claim fails. Floats pick a point, and the checker judges it.

mod equations;

use smallvec::SmallVec;

use equations::Dependence;

use crate::{
    search::{evaluate::FloatPoint, numeric::fractions::nearby_fraction},
    trusted::{
        base::exact::Exact,
        checker::{Checker, Witness},
        graph::{Node, Signs},
    },
};

pub type Point = SmallVec<[f64; 10]>;

/// Floats cannot tell a comparison this close from a tie.
const ROUNDING: f64 = 1e-11;

pub struct Prober<'a> {
    checker: &'a Checker,
    floats: FloatPoint<'a>,
    /// The switches that are 0 at every bad point.
    equations: Vec<Node>,
    dependence: Option<Dependence>,
    /// The positions of the whole variables.
    whole: Vec<usize>,
}

impl<'a> Prober<'a> {
    pub fn new(checker: &'a Checker) -> Self {
        let is_equation = |&switch: &Node| checker.premises()[switch].signs & Signs::DEFINED == Signs::ZERO;
        let switches =
            checker.tape().switches.iter().copied().filter(|&switch| switch < checker.tape().goal_end);
        let equations = switches.filter(is_equation).collect();
        let whole = checker.statement().whole_variables();
        Self { checker, floats: FloatPoint::new(checker), equations, dependence: None, whole }
    }

    /// Tries the point, and if it looks bad, the shortest decimals near it that do too.
    pub fn probe(&mut self, mut point: Point, turn: u32) -> Option<Witness> {
        if !self.looks_bad(&mut point, turn) {
            return None;
        }
        let (mut tried, mut failures) = (None, 0);
        for digits in [1, 2, 3, 4, 6, 9, 17] {
            // Exact arithmetic is slow, and where two short points have failed, the longer ones are mostly ties too.
            if failures >= 2 && digits < 17 {
                continue;
            }
            let widths = self.checker.bounding_box().iter().map(|range| range.wid());
            let mut short: Point =
                point.iter().zip(widths).map(|(&x, width)| rounded(x, width, digits)).collect();
            if self.looks_bad(&mut short, turn) && tried.as_ref() != Some(&short) {
                if let Some(witness) = self.confirm(&short, turn) {
                    return Some(witness);
                }
                (tried, failures) = (Some(short), failures + 1);
            }
        }
        None
    }

    /// Asks the checker whatever floats say, since they miss overflow and the edges of a domain.
    pub fn insist(&mut self, mut point: Point, turn: u32) -> Option<Witness> {
        self.floats.assume(&mut point);
        self.floats.goal();
        self.confirm(&point, turn)
    }

    fn plan(&mut self, switches: &[Node], turn: u32) -> SmallVec<[(Node, usize); 4]> {
        if switches.is_empty() {
            return SmallVec::new();
        }
        self.dependence.get_or_insert_with(|| Dependence::new(self.checker.tape())).plan(switches, turn)
    }

    /// Moves the point onto the equations, and says whether the claim may fail there.
    fn looks_bad(&mut self, point: &mut Point, turn: u32) -> bool {
        self.whole.iter().for_each(|&variable| point[variable] = point[variable].round());
        let equations: SmallVec<[Node; 8]> = SmallVec::from_slice(&self.equations);
        for (switch, variable) in self.plan(&equations, turn) {
            let whole = self.checker.bounding_box()[variable];
            let step = (whole.mid() - point[variable])
                .abs()
                .max(whole.wid() / 8.0)
                .copysign(whole.mid() - point[variable]);
            let [(from, here), (to, there)] = [0.0, step].map(|step| {
                let mut moved = point.clone();
                moved[variable] += step;
                self.floats.assume(&mut moved);
                self.floats.goal();
                (moved[variable], self.floats.values[switch as usize])
            });
            let root = from - here * (to - from) / (there - here);
            point[variable] = if root.is_finite() { root } else { from };
        }
        let assumed = self.floats.assume(point);
        let tie = tie(point);
        let fails = |truth: f64| truth < -tie;
        let goal = self.floats.goal();
        // The checker takes too long over an integral to be asked about every tie.
        !fails(assumed) && if self.checker.tape().integrals.is_empty() { !fails(-goal) } else { fails(goal) }
    }

    /// The floats must stand at this point. Comparisons that are tied there are made exact ties, if need be.
    fn confirm(&mut self, point: &[f64], turn: u32) -> Option<Witness> {
        let mut exact: Vec<Exact> = point.iter().map(|&x| nearby_fraction(x)).collect::<Option<_>>()?;
        if let Some(witness) = self.checker.confirm_witness_at(&exact[..].into(), 0) {
            return Some(witness);
        }
        let (tape, tie) = (self.checker.tape(), tie(point));
        let is_tied =
            |&switch: &Node| self.floats.values.get(switch as usize).is_some_and(|x| x.abs() <= tie);
        let tied: Vec<Node> = tape.switches.iter().copied().filter(is_tied).collect();
        let mut has_moved = false;
        for (switch, variable) in self.plan(&tied, turn) {
            let value = |point: &[Exact]| self.checker.values_at(point, switch + 1).1.pop().flatten();
            let Some(here) = value(&exact).filter(|value| !value.is_zero()) else { continue };
            let step = Exact::from_parts(1.into(), (1u64 << 40).into());
            let mut moved = exact.clone();
            moved[variable] += &step;
            if let Some(rise) = value(&moved).map(|there| there - &here).filter(|rise| !rise.is_zero()) {
                exact[variable] -= here * step / rise;
                has_moved = true;
            }
        }
        has_moved.then(|| self.checker.confirm_witness_at(&exact[..].into(), 0))?
    }
}

fn tie(point: &[f64]) -> f64 {
    ROUNDING * point.iter().fold(1.0, |largest: f64, x| largest.max(x.abs()))
}

/// `x` to so many digits of its range's width. A tiny `x` is 0 for the first three, and then has digits of its own.
fn rounded(x: f64, width: f64, digits: i32) -> f64 {
    let width = width.min(1e3 * x.abs());
    if digits > 15 || width == 0.0 {
        return x;
    }
    let places = f64::from(digits - 1) - libm::log10(width).floor();
    let scale = libm::exp10(places.abs());
    let short = if places > 0.0 { (x * scale).round() / scale } else { (x / scale).round() * scale };
    if short.is_finite() { short } else { x }
}
