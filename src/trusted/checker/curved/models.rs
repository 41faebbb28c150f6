//! The models of one area, each computed when it is first needed.
//!
//! The search reads them to find its hint, and the leaf then finds them ready. Nothing outside this file can
//! change them, and they are kept only for the very same claim, area, order and rounds.

use std::sync::Arc;

use inari::Interval;

use super::{Basis, Model, Program, Slot, Step};
use crate::trusted::{
    checker::{
        Area, Checker, Workspace,
        fact::{Fact, Facts, ONE, ZERO, test_truth},
    },
    graph::{Op, Signs},
};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Stale,
    Wanted,
    Done,
}

pub struct Models {
    program: Arc<Program>,
    basis: Arc<Basis>,
    area: Area,
    rounds: u8,
    facts: Facts,
    is_contradicted: bool,
    slots: Vec<Option<Model>>,
    states: Vec<State>,
}

impl Checker {
    /// With 0 rounds the facts are those of the whole box, but for the area's own ranges and cases.
    pub fn models<'a>(
        &self,
        area: &Area,
        order: u8,
        rounds: u8,
        space: &'a mut Workspace,
    ) -> Option<&'a mut Models> {
        let program = self.curved_program()?;
        let basis = program.basis(order)?;
        // A basis belongs to one program, and so to one claim.
        let mut is_current = space.models.take_if(|models| !Arc::ptr_eq(&models.basis, basis)).is_none();
        let models = space.models.get_or_insert_with(|| {
            is_current = false;
            let (program, basis, count) = (program.clone(), basis.clone(), program.steps.len());
            let (area, facts, slots, states) =
                (area.clone(), Facts::default(), vec![None; count], vec![State::Stale; count]);
            Models { program, basis, area, rounds, facts, is_contradicted: false, slots, states }
        });
        if !is_current
            || (models.area.ranges(), models.area.cases(), models.rounds)
                != (area.ranges(), area.cases(), rounds)
        {
            (models.area, models.rounds) = (area.clone(), rounds);
            models.states.fill(State::Stale);
            models.facts.copy_from(&program.facts);
            models.is_contradicted = self.enter_part(&mut models.facts, area.ranges(), area.cases()).is_err()
                || (rounds > 0 && self.full_rounds(&mut models.facts, area, rounds).is_err());
        }
        Some(models)
    }
}

impl Models {
    /// `None` if they, or the models so far, show that the area has no bad point.
    pub fn facts(&self) -> Option<&Facts> {
        (!self.is_contradicted).then_some(&self.facts)
    }

    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The slot's model, if it has been evaluated and has one.
    pub fn of(&self, slot: Slot) -> Option<&Model> {
        self.slots[slot].as_ref().filter(|_| self.states[slot] == State::Done)
    }

    /// Evaluates what a switch depends on. The switch is the factor times the slot.
    pub fn evaluate(&mut self, switch: u32) -> Option<(Interval, Slot)> {
        let (factor, last) = *self.program.switches.get(switch as usize)?;
        let want = |states: &mut [State], slot: Slot| {
            states[slot] = if states[slot] == State::Stale { State::Wanted } else { states[slot] };
        };
        want(&mut self.states, last);
        for slot in (0..=last).rev() {
            if self.states[slot] == State::Wanted {
                self.program.steps[slot].for_arguments(|argument| want(&mut self.states, argument));
            }
        }
        for slot in 0..=last {
            if self.states[slot] == State::Wanted {
                (self.slots[slot], self.states[slot]) = (self.with_facts(slot), State::Done);
            }
        }
        Some((factor, last))
    }

    /// A node that is made of just this slot, and is known to be defined, bounds it and shows that it is defined.
    fn with_facts(&mut self, slot: Slot) -> Option<Model> {
        let defined =
            self.program.multiples[slot].iter().filter(|multiple| self.facts[multiple.0].is_defined());
        let known = defined.fold(Interval::ENTIRE, |known, &(node, factor, offset)| {
            let (range, is_same) = (self.facts[node].range, (factor, offset) == (ONE, ZERO));
            known.intersection(if is_same { range } else { (range - offset) / factor })
        });
        let model = self.result(&self.program.steps[slot]);
        self.is_contradicted |= known.disjoint(model.as_ref().map_or(known, |model| model.range));
        model.map_or_else(|| self.basis.constant(known), |model| Some(model.inside(known)))
    }

    fn result(&self, step: &Step) -> Option<Model> {
        let (basis, facts) = (&*self.basis, &self.facts);
        match *step {
            Step::Variable(node, index) => basis.variable(index, facts[node].range),
            Step::Range(node) => basis.constant(facts[node].range).filter(|_| facts[node].is_defined()),
            Step::Sum(constant, ref parts) => {
                let sum = basis
                    .sum(constant, parts.iter().map(|&(weight, slot)| Some((weight, self.of(slot)?))))?;
                // This keeps a sign that the model's error would blur.
                Some(match parts[..] {
                    [(weight, slot)] => sum.inside(weight.mul_add(self.of(slot)?.range, constant)),
                    _ => sum,
                })
            }
            Step::Product(a, b) => {
                let (is_square, a, b) = (a == b, self.of(a)?, self.of(b)?);
                Some(basis.product(a, b)?.inside(if is_square { a.range.sqr() } else { a.range * b.range }))
            }
            Step::Quotient(a, b) => {
                let (a, b) = (self.of(a)?, self.of(b)?);
                Some(basis.quotient(a, b)?.inside(a.range / b.range))
            }
            Step::Apply(function, a) => basis.apply(function, self.of(a)?),
            Step::Atan2(y, x) => basis.atan2(self.of(y)?, self.of(x)?),
            Step::Choice(Op::If(condition, ..), a, b, test) => {
                let truth =
                    |(tested, signs)| Some(test_truth(Fact::defined(self.of(tested)?.range).signs, signs));
                match facts[condition].signs & test.and_then(truth).unwrap_or(Signs::ANY) {
                    Signs::TRUE => self.of(a).cloned(),
                    Signs::FALSE => self.of(b).cloned(),
                    _ => None,
                }
            }
            Step::Choice(op @ (Op::Min(first, second, switch) | Op::Max(first, second, switch)), a, b, _) => {
                let (is_max, a, b) = (matches!(op, Op::Max(..)), self.of(a)?, self.of(b)?);
                match facts.greater_and_lesser(first, second, switch) {
                    Some((greater, _)) => Some(if (greater == first) == is_max { a } else { b }.clone()),
                    None => basis.extreme(is_max, a, b),
                }
            }
            Step::Choice(..) => None,
        }
    }
}
