//! What the checker would make of each part of a few splits, and with which hint.

use smallvec::SmallVec;

use super::kernel::{self, Floats, Kernel, LANES, Program, ROUNDS, Survey, Weighing};
use crate::{
    search::{numeric::simplex::Simplex, settings::Instructions},
    trusted::{
        checker::{Area, Checker, Hint, Multiplier, Split},
        graph::{Op, Tape},
    },
};

/// A bound this near to 0, as a share of its terms, may be 0 exactly.
const TIE: f64 = 1e-13;
/// Every whole number up to 16 divides this, so that tied multipliers come out exact.
const TIE_SCALE: f64 = 720_720.0;

#[derive(Default)]
pub struct Lane {
    /// The switch whose row is minimised.
    pub objective: Option<u32>,
    /// The linear bound, which closes the lane if it is positive.
    pub bound: f64,
    pub is_closed: bool,
    /// Where the bound is least, with the narrowed box as the cube [-1, 1]ⁿ.
    pub weakest: Vec<f64>,
    /// Rows and their multipliers.
    multipliers: SmallVec<[(usize, f64); 12]>,
}

pub struct Forecast<'a> {
    pub kernel: Box<dyn Kernel + 'a>,
    pub lanes: [Lane; LANES],
    pub weighing: Weighing,
    tape: &'a Tape,
    goal_switch: Option<u32>,
    survey: Survey,
    simplex: Simplex,
    weights: Vec<(u32, Floats)>,
}

impl<'a> Forecast<'a> {
    pub fn new(checker: &'a Checker, instructions: Instructions) -> Self {
        let tape = checker.tape();
        Self {
            kernel: kernel::new(checker, instructions),
            lanes: std::array::from_fn(|_| Lane { weakest: vec![0.0; tape.variables()], ..Lane::default() }),
            weighing: Weighing::default(),
            tape,
            goal_switch: goal_switch(tape),
            survey: Survey::default(),
            simplex: Simplex::default(),
            weights: Vec::new(),
        }
    }

    /// Lanes `2i` and `2i + 1` are the parts of split `i`. With no split, lane 0 is the region itself.
    pub fn run(&mut self, program: &Program, region: &Area, splits: &[Split]) {
        self.kernel.survey(program, region, splits, &mut self.survey);
        for lane in 0..LANES {
            self.lanes[lane].is_closed = self.survey.closed[lane].is_some();
            if !self.lanes[lane].is_closed {
                self.solve(lane);
            }
        }
        if self.lanes.iter().all(|lane| lane.is_closed) {
            return;
        }

        // The weighted sum as a whole cancels more than its rows do one by one.
        self.weights.clear();
        self.weights.extend(self.survey.rows.iter().map(|row| (row.switch, [0.0; LANES])));
        for (i, lane) in self.lanes.iter().enumerate().filter(|(_, lane)| !lane.is_closed) {
            for &(row, weight) in &lane.multipliers {
                self.weights[row].1[i] = if self.survey.rows[row].at_least_zero { -weight } else { weight };
            }
        }
        self.weights.retain(|(_, weights)| weights.iter().any(|&weight| weight != 0.0));
        self.kernel.weigh(program, &self.weights, &mut self.weighing);
        for lane in 0..LANES {
            if !self.lanes[lane].is_closed && !self.lanes[lane].multipliers.is_empty() {
                self.lanes[lane].bound = self.weighing.bounds[lane];
                let is_strict = |&(row, _): &(usize, f64)| self.survey.rows[row].strict >> lane & 1 == 1;
                let slack = if self.lanes[lane].multipliers.iter().any(is_strict) { -TIE } else { TIE };
                self.lanes[lane].is_closed = self.lanes[lane].bound >= slack * self.size(lane, true);
            }
        }
    }

    fn solve(&mut self, index: usize) {
        let Self { survey, simplex, .. } = self;
        let (lane, variables) = (&mut self.lanes[index], self.tape.variables());
        let rises =
            |row: usize| survey.rises[row * variables..][..variables].iter().map(move |rise| rise[index]);
        // A row that is at most 0 on the whole box says nothing.
        let rows = survey.rows.iter().enumerate().filter(|(_, row)| row.lanes >> index & 1 == 1);
        let useful = rows.clone().filter(|(_, row)| row.centre[index] + row.reach[index] > 0.0);

        lane.multipliers.clear();
        let goal = rows.clone().find(|(_, row)| Some(row.switch) == self.goal_switch);
        let most_complex = || rows.clone().max_by_key(|(_, row)| (row.cost, row.strict >> index & 1));
        let Some((objective, row)) = goal.or_else(most_complex) else {
            (lane.objective, lane.bound) = (None, f64::NEG_INFINITY);
            return lane.weakest.fill(0.0);
        };
        simplex.start(row.centre[index], rises(objective));
        for (i, other) in useful.filter(|&(i, _)| i != objective) {
            simplex.add_row(i, other.centre[index], other.reach[index], rises(i));
        }
        lane.objective = Some(row.switch);
        lane.bound = simplex.solve(0.02 * row.reach[index]);
        lane.multipliers.extend(lane.bound.is_finite().then_some((objective, 1.0)));
        simplex.multipliers(|row, weight| lane.multipliers.push((row, weight)));
        simplex.point(&mut lane.weakest);
    }

    /// By how much the linear bound may fall short.
    pub fn error(&self, lane: usize) -> f64 {
        self.weighing.blames.iter().map(|blames| blames[lane]).sum()
    }

    /// How large the rows in use are on the box, with their multipliers or without.
    fn size(&self, lane: usize, weighted: bool) -> f64 {
        let size = |&(row, weight): &(usize, f64)| {
            let row = &self.survey.rows[row];
            (row.centre[lane].abs() + row.reach[lane]) * if weighted { weight } else { 1.0 }
        };
        self.lanes[lane].multipliers.iter().map(size).sum()
    }

    /// The hint for a closed lane. Its multipliers are the shortest whole numbers that keep the bound positive.
    pub fn hint(&self, program: &Program, index: usize) -> Hint {
        let lane = &self.lanes[index];
        let (hypothesis_rounds, full_rounds) = self.survey.closed[index].unwrap_or(ROUNDS);
        let tightened = program.tightened.iter().map(|&(_, switch)| switch).collect();
        let mut hint = Hint { tightened, hypothesis_rounds, full_rounds, ..Hint::default() };
        if self.survey.closed[index].is_some() {
            return hint;
        }
        let largest = lane.multipliers.iter().fold(0.0, |largest: f64, &(_, weight)| largest.max(weight));
        let (mut scale, needed) = (1.0 / lane.multipliers[0].1, 0.6 * self.size(index, false) / lane.bound);
        if lane.bound > TIE * self.size(index, true) {
            while scale < needed && scale * largest < 1e14 {
                scale *= 10.0;
            }
        } else {
            scale *= TIE_SCALE;
        }
        let is_whole = scale * largest < 1e14;
        for &(row, weight) in &lane.multipliers {
            let weight = if is_whole { (weight * scale).round() } else { weight };
            let row = &self.survey.rows[row];
            if weight > 0.0 {
                hint.multipliers.push(Multiplier {
                    switch: row.switch,
                    at_least_zero: row.at_least_zero,
                    weight,
                });
            }
        }
        hint
    }
}

/// The switch of `show`, if that is one comparison.
fn goal_switch(tape: &Tape) -> Option<u32> {
    let mut node = tape.goal;
    loop {
        match tape.op(node) {
            Op::Not(inner) => node = inner,
            Op::And(show, end)
                if matches!(tape.op(end), Op::Test(_, crate::trusted::graph::Signs::DEFINED)) =>
            {
                node = show
            }
            Op::Test(switch, _) => return tape.switch_index(switch),
            _ => return None,
        }
    }
}
