//! The search for curved leaves.
//!
//! There is no forecast. The search reads the checker's own models, which the leaf then finds ready.

mod blame;
mod cuts;
mod quadratic;
mod seams;
#[cfg(test)]
mod tests;
mod weights;

use smallvec::smallvec;

use quadratic::Quadratic;

use super::{idle::Idle, probe::Point};
use crate::{
    search::numeric::simplex::Simplex,
    trusted::{
        checker::{
            Area, Checker, Hint, Multiplier, Split, Workspace,
            curved::{MAX_MULTIPLIERS, Program, Slot, Step},
        },
        graph::{Node, Op, Signs},
    },
};

/// Up to so many nodes, a round of narrowing costs no more than the models, and shrinks their box.
const SHORT_TAPE: usize = 120;

/// Switches, among the first 128, that can help no more in a region.
pub type Spent = u128;

pub enum Advice {
    Close(Hint),
    /// A split, if there is a model to go by, a point that may be bad, and whether such splits look like being enough.
    Open {
        split: Option<Split>,
        suspect: Option<Point>,
        is_smooth: bool,
    },
}

/// A switch, or its negative, that is at most 0 at bad points.
struct Row {
    switch: u32,
    at_least_zero: bool,
    factor: f64,
    slot: Slot,
    below: Quadratic,
}

pub struct Adviser<'a> {
    checker: &'a Checker,
    program: &'a Program,
    idle: Idle,
    order: u8,
    /// Whether every leaf takes a round of narrowing.
    narrows: bool,
    /// Whether the claim has an `if`, which only narrowing tells of a case.
    has_seams: bool,
    /// Those of the area at hand.
    rounds: u8,
    /// The switches, those that are cheap to evaluate first.
    switches: Vec<u32>,
    rows: Vec<Row>,
    simplex: Simplex,
    flows: Vec<f64>,
}

impl<'a> Adviser<'a> {
    /// `None` if the claim is too large for models, or has fewer than two variables.
    pub fn new(checker: &'a Checker) -> Option<Self> {
        let (program, tape) = (checker.curved_program()?, checker.tape());
        let order = match program.variables.len() {
            0 | 1 => return None,
            2..=4 => 4,
            5..=9 => 3,
            _ => 2,
        };
        program.basis(order)?;
        let mut costs: Vec<f64> = Vec::new();
        for step in &program.steps {
            let mut cost = if matches!(step, Step::Sum(..) | Step::Product(..)) { 1.0 } else { 10.0 };
            step.for_arguments(|argument| cost += costs[argument]);
            costs.push(cost);
        }
        let mut switches: Vec<u32> = (0..tape.switches.len() as u32).collect();
        let cost = |&switch: &u32| costs[program.switches[switch as usize].1];
        switches.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        // Only the interval rules follow a case through logic, and decide an `if`.
        let is_open = |(node, op): (Node, &Op)| {
            matches!(*op, Op::Test(_, signs) if signs != Signs::DEFINED)
                && Signs::NON_ZERO.is_within(checker.premises()[node].signs)
        };
        let needs_facts = (0..).zip(&tape.ops).any(is_open)
            || program.steps.iter().any(|step| matches!(step, Step::Choice(Op::If(..), _, _, None)));
        let narrows = needs_facts || tape.ops.len() <= SHORT_TAPE;
        let has_seams =
            program.steps.iter().any(|step| matches!(step, Step::Choice(Op::If(..), a, b, _) if a != b));
        let (rounds, rows, simplex, flows) = Default::default();
        Some(Self {
            checker,
            program,
            idle: Idle::new(checker),
            order,
            narrows,
            has_seams,
            rounds,
            switches,
            rows,
            simplex,
            flows,
        })
    }

    pub fn advise(&mut self, area: &Area, spent: &mut Spent, space: &mut Workspace) -> Advice {
        let useless = Advice::Open { split: None, suspect: None, is_smooth: false };
        self.rounds = u8::from(self.narrows || (self.has_seams && !area.cases().is_empty()));
        let Some(models) = self.checker.models(area, self.order, self.rounds, space) else { return useless };
        if models.facts().is_none() {
            return Advice::Close(self.hint(&[], Vec::new()));
        }
        self.rows.clear();
        let (mut absent, mut best) = (None, None);
        for position in 0..self.switches.len() {
            let switch = self.switches[position];
            let bit = Spent::checked_shl(1, switch).unwrap_or(0);
            let node = self.checker.tape().switches[switch as usize];
            let signs = models.facts().map_or(Signs::ANY, |facts| facts[node].signs);
            if *spent & bit != 0 || Signs::NON_ZERO.is_within(signs) {
                continue;
            }
            let Some((factor, slot)) = models.evaluate(switch) else { continue };
            if models.facts().is_none() {
                let multiplier =
                    Multiplier { switch, at_least_zero: signs.meets(Signs::POSITIVE), weight: 1.0 };
                return Advice::Close(Hint {
                    multipliers: smallvec![multiplier],
                    ..self.hint(&[], Vec::new())
                });
            }
            let Some(model) = models.of(slot) else {
                absent = Some(slot);
                continue;
            };
            *spent |= bit;
            for at_least_zero in [false, true] {
                let factor = if at_least_zero { -factor.mid() } else { factor.mid() };
                let (centre, reach) = (factor * model.terms[0], factor.abs() * model.reach());
                let error = factor.abs() * model.error;
                // The slack is for a range's end, which the box itself states.
                if signs.mirrored_if(at_least_zero).meets(Signs::POSITIVE)
                    || centre + reach + error <= 1e-9 * reach
                {
                    continue;
                }
                *spent &= !bit;
                if self.rows.len() == MAX_MULTIPLIERS {
                    self.rows.remove(0);
                }
                let below = Quadratic::below(models.basis(), factor, model);
                self.rows.push(Row { switch, at_least_zero, factor, slot, below });
                match self.attempt(models, smallvec![(self.rows.len() - 1, 1.0)]) {
                    Ok(hint) => return Advice::Close(hint),
                    Err(trial) => best = Some(trial),
                }
            }
        }
        let Some(alone) = best else { return self.open(area, models, None, absent) };
        match self.combine(models, alone) {
            Ok(hint) => Advice::Close(hint),
            Err(trial) => self.open(area, models, Some(&trial), absent),
        }
    }
}
