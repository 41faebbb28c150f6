//! One way for a claim to fail: a list of signs that smooth functions must have.
//!
//! It takes one part of each `or` and one side of each kink, mostly the one that a given point suggests.

use std::collections::VecDeque;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::trusted::{
    checker::Checker,
    graph::{Function, Node, Op, Signs, Tape},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Positive,
    NonNegative,
    Zero,
}

/// That a switch, less a level and negated if so marked, has the sign of its kind.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub node: Node,
    /// The level is a whole number plus a multiple of π.
    pub whole: f64,
    pub half_turns: f64,
    pub is_negated: bool,
    pub kind: Kind,
}

impl Constraint {
    pub fn zero(node: Node) -> Self {
        Self { node, whole: 0.0, half_turns: 0.0, is_negated: false, kind: Kind::Zero }
    }
}

#[derive(Clone)]
pub struct Branch {
    /// The equations come first.
    pub constraints: Vec<Constraint>,
    /// The nodes that they need, in order. A choice is an `If` whose first branch is taken.
    pub steps: Vec<(Node, Op)>,
    /// The value that each `floor` is held at.
    pub floors: FxHashMap<Node, f64>,
}

struct Builder<'a> {
    checker: &'a Checker,
    tape: &'a Tape,
    /// The nodes at the point, as `FloatPoint` has them.
    values: &'a [f64],
    random: &'a mut Rng,
    /// How often a choice goes against the point.
    deviation: f32,
    signs: Vec<Signs>,
    constrained: Vec<Node>,
    ops: Vec<Option<Op>>,
    floors: FxHashMap<Node, f64>,
    /// The constraints that no sign can state.
    levels: Vec<Constraint>,
    /// Numbers to compute, and conditions to make true or false. Those that leave a choice wait at the back.
    pending: VecDeque<(Node, Task)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Compute,
    Make(bool),
    Choose(bool),
}

impl Branch {
    /// For the claim to be false, or else for the given operation to have no value. `None` if choices clash.
    pub fn new(
        checker: &Checker,
        values: &[f64],
        undefined: Option<Node>,
        deviation: f32,
        random: &mut Rng,
    ) -> Option<Self> {
        let (tape, nodes) = (checker.tape(), checker.tape().ops.len());
        let (signs, constrained, ops) = (vec![Signs::ANY; nodes], Vec::new(), vec![None; nodes]);
        let pending = tape.hypotheses.iter().map(|&node| (node, Task::Make(true))).collect();
        let (floors, levels) = Default::default();
        let mut builder = Builder {
            checker,
            tape,
            values,
            random,
            deviation,
            signs,
            constrained,
            ops,
            floors,
            levels,
            pending,
        };
        match undefined {
            Some(operation) => builder.leave_domain(operation)?,
            None => builder.pending.push_back((tape.goal, Task::Make(false))),
        }
        while let Some((node, task)) = builder.pending.pop_front() {
            match task {
                Task::Compute => builder.compute(node)?,
                Task::Make(truth) | Task::Choose(truth) => builder.make(node, truth, task)?,
            }
        }
        let mut constraints = std::mem::take(&mut builder.levels);
        for &node in &builder.constrained {
            let (is_negated, kind) = match builder.signs[node as usize] {
                Signs::ZERO => (false, Kind::Zero),
                Signs::NON_ZERO => (builder.value(node) < 0.0, Kind::Positive),
                Signs::DEFINED => continue,
                signs if signs.meets(Signs::ZERO) => (signs == Signs::NON_POSITIVE, Kind::NonNegative),
                signs => (signs == Signs::NEGATIVE, Kind::Positive),
            };
            constraints.push(Constraint { is_negated, kind, ..Constraint::zero(node) });
        }
        // Early nodes are mostly ranges and guards, which are the easiest to meet.
        constraints.sort_by_key(|constraint| (constraint.kind != Kind::Zero, constraint.node));
        Some(Self {
            constraints,
            steps: (0..).zip(builder.ops).filter_map(|(node, op)| Some((node, op?))).collect(),
            floors: builder.floors,
        })
    }
}

impl Builder<'_> {
    fn value(&self, node: Node) -> f64 {
        self.values.get(node as usize).copied().unwrap_or(f64::NAN)
    }

    fn constraint(&mut self, node: Node, signs: Signs) -> Option<()> {
        // A power, a root or an absolute value is 0 where its argument is, which has a better slope there.
        let (mut node, mut signs) = (node, signs);
        while let Op::Apply(function, a) = self.tape.op(node) {
            let is_even = matches!(function, Function::Abs | Function::Sqrt)
                || function.exponent().is_some_and(|n| n % 2 == 0);
            let is_odd = !is_even && (function == Function::Cbrt || function.exponent().is_some());
            if !(is_even && signs & Signs::NON_NEGATIVE == Signs::ZERO || is_odd && signs == Signs::ZERO) {
                break;
            }
            (node, signs) = (a, Signs::ZERO);
        }
        let known = &mut self.signs[node as usize];
        if *known == Signs::ANY {
            self.constrained.push(node);
            self.pending.push_back((node, Task::Compute));
        }
        *known = *known & signs;
        (*known != Signs::NONE).then_some(())
    }

    /// Whether to take the first of two ways, each of which may be closed.
    fn takes_first(&mut self, are_open: [bool; 2], is_suggested: bool) -> bool {
        if are_open[0] == are_open[1] {
            is_suggested != (self.random.f32() < self.deviation)
        } else {
            are_open[0]
        }
    }

    fn may_be(&self, condition: Node, truth: bool) -> bool {
        match self.tape.op(condition) {
            Op::Not(inner) => self.may_be(inner, !truth),
            Op::Test(node, signs) => {
                self.signs[node as usize].meets(if truth { signs } else { Signs::DEFINED - signs })
            }
            _ => self.checker.premises()[condition].signs.meets(Signs::TRUE.mirrored_if(!truth)),
        }
    }

    fn make(&mut self, node: Node, truth: bool, task: Task) -> Option<()> {
        let wanted = Signs::TRUE.mirrored_if(!truth);
        if task == Task::Make(truth) && self.signs[node as usize] != Signs::ANY {
            return (self.signs[node as usize] == wanted).then_some(());
        }
        self.signs[node as usize] = wanted;
        match self.tape.op(node) {
            Op::Truth(holds) => return (holds == truth).then_some(()),
            Op::Test(a, signs) => {
                return self.constraint(a, if truth { signs } else { Signs::DEFINED - signs });
            }
            Op::Not(a) => self.pending.push_front((a, Task::Make(!truth))),
            op @ (Op::And(a, b) | Op::Or(a, b)) => {
                if matches!(op, Op::And(..)) == truth {
                    [b, a].into_iter().for_each(|part| self.pending.push_front((part, Task::Make(truth))));
                } else if task == Task::Make(truth) {
                    self.pending.push_back((node, Task::Choose(truth)));
                } else {
                    let is_nearer = (self.value(a) > self.value(b)) == truth;
                    let is_first = self.takes_first([a, b].map(|part| self.may_be(part, truth)), is_nearer);
                    self.pending.push_front((if is_first { a } else { b }, Task::Make(truth)));
                }
            }
            _ => {}
        }
        Some(())
    }

    /// Demands one side of a kink, and says whether it is the one where the switch is positive.
    fn side(&mut self, switch: Node, is_suggested: bool) -> Option<bool> {
        let are_open = [Signs::POSITIVE, Signs::NEGATIVE].map(|sign| self.signs[switch as usize].meets(sign));
        let is_positive = self.takes_first(are_open, is_suggested);
        self.constraint(switch, Signs::NON_NEGATIVE.mirrored_if(!is_positive)).map(|()| is_positive)
    }

    fn compute(&mut self, node: Node) -> Option<()> {
        if self.ops[node as usize].is_some() {
            return Some(());
        }
        let same_as = |taken: Node| Op::If(taken, taken, taken);
        let op = match self.tape.op(node) {
            op @ (Op::Min(a, b, switch) | Op::Max(a, b, switch)) => {
                let is_suggested = (self.value(a) >= self.value(b)) != switch.mirrored;
                let is_greater = self.side(switch.node, is_suggested)? != switch.mirrored;
                same_as(if is_greater == matches!(op, Op::Max(..)) { a } else { b })
            }
            Op::Apply(Function::Abs, a) => match self.side(a, self.value(a) >= 0.0)? {
                true => same_as(a),
                false => Op::Neg(a),
            },
            Op::If(condition, a, b) => {
                let are_open = [true, false].map(|truth| self.may_be(condition, truth));
                let truth = self.takes_first(are_open, self.value(condition) > 0.0);
                self.pending.push_front((condition, Task::Make(truth)));
                same_as(if truth { a } else { b })
            }
            op @ Op::Apply(Function::Floor, a) => {
                let shift = if self.random.f32() < self.deviation { self.random.i8(-1..=1) } else { 0 };
                let whole = self.value(a).floor() + f64::from(shift);
                self.floors.insert(node, whole);
                self.levels.push(Constraint { whole, kind: Kind::NonNegative, ..Constraint::zero(a) });
                self.levels.push(Constraint {
                    whole: whole + 1.0,
                    is_negated: true,
                    kind: Kind::Positive,
                    ..Constraint::zero(a)
                });
                op
            }
            op => op,
        };
        self.ops[node as usize] = Some(op);
        self.tape
            .arguments(op)
            .into_iter()
            .for_each(|argument| self.pending.push_front((argument, Task::Compute)));
        // An angle needs only one of its two guards.
        let guards = if matches!(op, Op::Atan2(..)) { &[][..] } else { guards_of(self.tape, node) };
        guards.iter().try_for_each(|guard| self.constraint(guard.switch, guard.inside))
    }

    fn leave_domain(&mut self, operation: Node) -> Option<()> {
        // An assumption that uses the operation may be undefined too.
        let mut uses_it = vec![false; self.tape.ops.len()];
        for node in operation..self.tape.goal_end {
            let inherits = self.tape.op(node).arguments().iter().any(|&argument| uses_it[argument as usize]);
            uses_it[node as usize] = node == operation || inherits;
        }
        self.pending.retain(|task| !uses_it[task.0 as usize]);
        // Within a branch, the operation counts only where that is taken.
        let branch = self.tape.ops.iter().find_map(|op| match *op {
            Op::If(condition, a, b)
                if !uses_it[condition as usize] && uses_it[a as usize] != uses_it[b as usize] =>
            {
                Some((condition, Task::Make(uses_it[a as usize])))
            }
            _ => None,
        });
        self.pending.extend(branch);
        let guards = match (self.tape.op(operation), guards_of(self.tape, operation)) {
            (Op::Apply(Function::Tan, a), _) => {
                self.pending.push_back((a, Task::Compute));
                let half_turns = (self.value(a) / std::f64::consts::PI).floor() + 0.5;
                self.levels.push(Constraint { half_turns, ..Constraint::zero(a) });
                &[]
            }
            (Op::Atan2(..), both) => both,
            (_, edges) => std::slice::from_ref(self.random.choice(edges)?),
        };
        guards.iter().try_for_each(|guard| self.constraint(guard.switch, Signs::DEFINED - guard.inside))
    }
}

fn guards_of(tape: &Tape, node: Node) -> &[crate::trusted::graph::Guard] {
    let rest = &tape.guards[tape.guards.partition_point(|guard| guard.operation < node)..];
    &rest[..rest.partition_point(|guard| guard.operation == node)]
}
