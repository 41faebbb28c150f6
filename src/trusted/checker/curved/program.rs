//! The tape with its polynomials multiplied out, and put together again in one normal form.
//!
//! Each slot of the program stands for one function. At every bad point, a node is defined exactly if its
//! polynomial in the slots is, and has the same value.

use std::sync::{Arc, OnceLock};

use inari::Interval;
use rustc_hash::FxHashMap;

use super::{
    Basis, MAX_ORDER,
    polynomial::{Polynomial, term},
};
use crate::trusted::{
    checker::{
        Checker,
        fact::{Facts, ONE, ZERO},
    },
    function::Series,
    graph::{Function, Node, Op, Signs, Tape},
};

const MAX_NODES: usize = 20_000;
/// The coefficients of all models together.
const MAX_COEFFICIENTS: usize = 1 << 22;

pub type Slot = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A node, and its place among the models' variables.
    Variable(Node, usize),
    /// A node of which only the facts are used.
    Range(Node),
    Sum(Interval, Vec<(Interval, Slot)>),
    Product(Slot, Slot),
    Quotient(Slot, Slot),
    Apply(Function, Slot),
    Atan2(Slot, Slot),
    /// A `min`, `max` or `if`, and its two values. Then the number that an `if` tests, and the signs it asks for.
    Choice(Op, Slot, Slot, Option<(Slot, Signs)>),
}

impl Step {
    pub fn for_arguments(&self, mut visit: impl FnMut(Slot)) {
        match *self {
            Self::Variable(..) | Self::Range(_) => {}
            Self::Sum(_, ref parts) => parts.iter().for_each(|part| visit(part.1)),
            Self::Apply(_, a) => visit(a),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Atan2(a, b) => {
                [a, b].into_iter().for_each(visit)
            }
            Self::Choice(_, a, b, test) => [a, b].into_iter().chain(test.map(|test| test.0)).for_each(visit),
        }
    }
}

#[derive(Default)]
pub struct Program {
    pub steps: Vec<Step>,
    /// Each switch, as a factor times a slot.
    pub switches: Vec<(Interval, Slot)>,
    /// The variables whose range in the bounding box holds more than two floats. The others count as constants.
    pub variables: Vec<Node>,
    /// For each slot, nodes that are a factor times it plus an offset. No such factor may be 0.
    pub(super) multiples: Vec<Vec<(Node, Interval, Interval)>>,
    /// What holds at every bad point.
    pub(super) facts: Facts,
    bases: [OnceLock<Option<Arc<Basis>>>; MAX_ORDER],
    slots: FxHashMap<Step, Slot>,
    placed: FxHashMap<Node, (Interval, Slot)>,
    /// Whether each slot is known to be defined at every bad point.
    pub(super) is_total: Vec<bool>,
}

impl Checker {
    pub fn curved_program(&self) -> Option<&Arc<Program>> {
        (self.tape.ops.len() <= MAX_NODES).then(|| self.curved.get_or_init(|| Arc::new(Program::new(self))))
    }
}

impl Program {
    fn new(checker: &Checker) -> Self {
        // The search may be the first to ask, on any thread, and the checker keeps the result.
        crate::trusted::base::float_mode::assert_standard();
        let (tape, mut facts) = (&checker.tape, checker.premises.clone());
        // After a contradiction there is no bad point, so any facts hold.
        let _ = checker
            .enter_part(&mut facts, &checker.bounding_box, &[])
            .and_then(|()| checker.forward(&mut facts, 0..tape.ops.len() as Node));
        let sides = (0..).zip(&checker.bounding_box).filter(|(_, side)| side.inf().next_up() < side.sup());
        let mut program = Self { facts, variables: sides.map(|side| side.0).collect(), ..Self::default() };
        let mut nodes: Vec<Polynomial> = Vec::new();
        for node in 0..tape.ops.len() as Node {
            nodes.push(program.translate(tape, node, &nodes));
        }
        for &node in &tape.switches {
            let multiple = program.place_node(node, &nodes);
            program.switches.push(multiple);
        }
        program
    }

    pub fn basis(&self, order: u8) -> Option<&Arc<Basis>> {
        let fits = |basis: &Basis| basis.monomials().len() * self.steps.len() <= MAX_COEFFICIENTS;
        let new = || Basis::new(self.variables.len(), order.into()).filter(fits).map(Arc::new);
        self.bases.get(usize::from(order).checked_sub(1)?)?.get_or_init(new).as_ref()
    }

    fn translate(&mut self, tape: &Tape, node: Node, nodes: &[Polynomial]) -> Polynomial {
        let (of, op, fact) = (|node: Node| &nodes[node as usize], tape.op(node), self.facts[node]);
        let is_constant = |node: Node| of(node).keys().all(|monomial| monomial.is_empty());
        let step = match op {
            Op::Neg(a) => return self.multiply(&term(-ONE, &[]), of(a)),
            Op::Add(a, b) => return self.add(of(a), ONE, of(b)),
            Op::Sub(a, b) => return self.add(of(a), -ONE, of(b)),
            Op::Scale(a, b) | Op::Mul(a, b) => return self.multiply(of(a), of(b)),
            Op::Div(a, b) if is_constant(b) && !self.facts[b].range.contains(0.0) => {
                return self.multiply(&term(self.facts[b].range.recip(), &[]), of(a));
            }
            Op::If(condition, a, _) if self.facts[condition].signs == Signs::TRUE => return of(a).clone(),
            // A power of a sum is not multiplied out, since its terms may be far larger than it is.
            Op::Apply(function, a) if let Some(exponent) = function.exponent() => {
                let base = if of(a).len() > 1 { self.collapse(of(a)) } else { of(a).clone() };
                return (0..exponent.ilog2()).rfold(base.clone(), |power, bit| {
                    let square = self.multiply(&power, &power);
                    if exponent >> bit & 1 == 1 { self.multiply(&square, &base) } else { square }
                });
            }
            Op::Variable if let Ok(index) = self.variables.binary_search(&node) => {
                Step::Variable(node, index)
            }
            Op::Sum(_) | Op::Integral(_) => Step::Range(node),
            _ if op != Op::Variable && fact.is_defined() && op.arguments().into_iter().all(is_constant) => {
                return term(fact.range, &[]);
            }
            Op::Div(a, b) => Step::Quotient(self.slot(a, nodes), self.slot(b, nodes)),
            Op::Apply(function, a) => {
                let a = self.slot(a, nodes);
                self.application(function, a)
            }
            Op::Atan2(y, x) => Step::Atan2(self.slot(y, nodes), self.slot(x, nodes)),
            Op::If(condition, a, b) if let Op::Test(tested, signs) = tape.op(condition) => Step::Choice(
                op,
                self.slot(a, nodes),
                self.slot(b, nodes),
                Some((self.slot(tested, nodes), signs)),
            ),
            Op::Min(a, b, _) | Op::Max(a, b, _) | Op::If(_, a, b) => {
                Step::Choice(op, self.slot(a, nodes), self.slot(b, nodes), None)
            }
            _ => Step::Range(node),
        };
        let slot = self.push(step);
        self.is_total[slot] |= fact.is_defined();
        self.multiples[slot].push((node, ONE, ZERO));
        term(ONE, &[slot])
    }

    /// Both sides of each of these identities have the same domain.
    fn application(&mut self, function: Function, a: Slot) -> Step {
        let mut apply = |function| self.push(Step::Apply(function, a));
        match function {
            _ if let Series::Quotient(above, below) = function.row().series => {
                Step::Quotient(apply(above), apply(below))
            }
            Function::Atan => Step::Atan2(a, self.push(Step::Sum(ONE, Vec::new()))),
            Function::Asin | Function::Acos => {
                let square = self.push(Step::Product(a, a));
                let rest = self.push(Step::Sum(ONE, vec![(-ONE, square)]));
                let height = self.push(Step::Apply(Function::Sqrt, rest));
                if function == Function::Asin { Step::Atan2(a, height) } else { Step::Atan2(height, a) }
            }
            _ => Step::Apply(function, a),
        }
    }

    /// Places a node once, and notes the slots that its fact says something of.
    fn place_node(&mut self, node: Node, nodes: &[Polynomial]) -> (Interval, Slot) {
        if !self.placed.contains_key(&node) {
            let (factor, slot) = self.place(&nodes[node as usize]);
            let mut note = |slot: Slot, factor: Interval, offset: Interval| {
                self.multiples[slot].extend((!factor.contains(0.0)).then_some((node, factor, offset)))
            };
            note(slot, factor, ZERO);
            if let Step::Sum(constant, parts) = &self.steps[slot]
                && let [(weight, inner)] = parts[..]
            {
                note(inner, factor * weight, factor * *constant);
            }
            self.placed.insert(node, (factor, slot));
        }
        self.placed[&node]
    }

    fn slot(&mut self, node: Node, nodes: &[Polynomial]) -> Slot {
        let (factor, slot) = self.place_node(node, nodes);
        if factor == ONE { slot } else { self.push(Step::Sum(ZERO, vec![(factor, slot)])) }
    }

    pub(super) fn push(&mut self, step: Step) -> Slot {
        let (is_polynomial, is_exact) = match &step {
            Step::Sum(constant, parts) => {
                (true, constant.is_singleton() && parts.iter().all(|part| part.0.is_singleton()))
            }
            step => (matches!(step, Step::Product(..)), true),
        };
        // Equal intervals can stand for different numbers, so such a sum is never shared.
        let next = self.steps.len();
        let slot = if is_exact { *self.slots.entry(step.clone()).or_insert(next) } else { next };
        if slot == next {
            let mut is_total = is_polynomial;
            step.for_arguments(|argument| is_total &= self.is_total[argument]);
            self.steps.push(step);
            self.is_total.push(is_total);
            self.multiples.push(Vec::new());
        }
        slot
    }
}
