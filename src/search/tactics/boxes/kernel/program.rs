//! The part of a tape that still matters in a region.

use std::collections::BTreeSet;

use super::span::ends_of;
use crate::trusted::{
    checker::Checker,
    graph::{Guard, Node, Op, Signs, Tape},
};

/// Each costs two passes over the tape.
const MAX_TIGHTENED: usize = 64;

#[derive(Clone, Copy)]
pub enum Code {
    Op(Op),
    /// A `min`, `max` or `if` that is decided.
    Copy(Node),
}

#[derive(Clone, Copy)]
pub struct Instruction {
    pub node: Node,
    pub code: Code,
}

/// Nodes keep their numbers from the tape. Variables and constants have no instruction.
#[derive(Clone, Default)]
pub struct Program {
    pub instructions: Vec<Instruction>,
    /// How many of the instructions belong to the hypotheses.
    pub hypotheses: usize,
    /// Ranges that hold at every bad point.
    pub premises: Vec<(Node, [f64; 2])>,
    /// The `min`, `max` and `if` that are not decided.
    pub choices: Vec<Instruction>,
    /// The edges of the domains that are not plainly out of reach.
    pub guards: Vec<Guard>,
    /// The nodes to cut down to their linear bounds, in order, with their indices as switches.
    pub tightened: Vec<(Node, u32)>,
}

impl Program {
    pub fn new(checker: &Checker) -> Self {
        let (tape, facts) = (checker.tape(), checker.premises());
        let mut premises = Vec::new();
        let mut instructions = Vec::new();
        for node in 0..tape.goal_end {
            let (op, signs) = (tape.op(node), facts[node].signs & Signs::DEFINED);
            let is_true = !signs.meets(Signs::FALSE);
            let is_condition =
                matches!(op, Op::Truth(_) | Op::Test(..) | Op::Not(_) | Op::And(..) | Op::Or(..));
            // What the checker has passed down to the arguments in full needs no premise of its own.
            let is_passed_down = match op {
                Op::Not(_) | Op::Constant(_) | Op::Pi | Op::Sum(_) => true,
                Op::And(..) => is_true,
                Op::Or(..) => !is_true,
                Op::Test(_, wanted) => wanted != if is_true { Signs::NON_ZERO } else { Signs::ZERO },
                _ => false,
            };
            if signs & Signs::NON_ZERO != Signs::NON_ZERO && !is_passed_down {
                let truth = if is_true { 1.0 } else { -1.0 };
                premises.push((node, if is_condition { [truth; 2] } else { ends_of(signs) }));
            }
            if !matches!(op, Op::Variable | Op::Constant(_) | Op::Pi | Op::Sum(_)) {
                instructions.push(Instruction { node, code: Code::Op(op) });
            }
        }
        let plain = checker.facts_on_bounding_box();
        let guards =
            tape.guards.iter().filter(|guard| !plain[guard.operation].is_defined()).copied().collect();
        Self { instructions, premises, guards, tightened: overestimated_arguments(tape), ..Self::default() }
            .pruned(tape, &[], |_| None)
    }

    /// Without what only decided choices need. `taken` gives the argument that a choice is known to take.
    pub fn pruned(&self, tape: &Tape, cases: &[(Node, Signs)], taken: impl Fn(Op) -> Option<Node>) -> Self {
        let mut is_live = vec![false; tape.ops.len()];
        let keep_switch = |is_live: &mut [bool], switch: Node| match switch < tape.goal_end {
            true => is_live[switch as usize] = true,
            false => tape.op(switch).arguments().iter().for_each(|&node| is_live[node as usize] = true),
        };
        self.premises.iter().for_each(|&(node, _)| is_live[node as usize] = true);
        cases.iter().for_each(|&(switch, _)| keep_switch(&mut is_live, switch));

        let mut pruned = Self { premises: self.premises.clone(), ..Self::default() };
        pruned.instructions.reserve(self.instructions.len());
        for &Instruction { node, mut code } in self.instructions.iter().rev() {
            if !is_live[node as usize] {
                continue;
            }
            if let Code::Op(op @ (Op::Min(..) | Op::Max(..) | Op::If(..))) = code {
                code = taken(op).map_or(code, Code::Copy);
                pruned.choices.extend(matches!(code, Code::Op(_)).then_some(Instruction { node, code }));
            }
            match code {
                Code::Copy(argument) => is_live[argument as usize] = true,
                Code::Op(op) => op.arguments().iter().for_each(|&argument| is_live[argument as usize] = true),
            }
            if let Code::Op(Op::Min(.., switch) | Op::Max(.., switch)) = code
                && switch.node >= tape.goal_end
            {
                keep_switch(&mut is_live, switch.node);
            }
            pruned.instructions.push(Instruction { node, code });
        }
        pruned.guards.extend(self.guards.iter().filter(|guard| is_live[guard.operation as usize]));
        pruned.tightened.extend(self.tightened.iter().filter(|(node, _)| is_live[*node as usize]));
        pruned.instructions.reverse();
        pruned.hypotheses = pruned.instructions.partition_point(|step| step.node < tape.hypotheses_end);
        pruned
    }

    pub fn computes(&self, node: Node) -> bool {
        self.instructions.binary_search_by_key(&node, |step| step.node).is_ok()
    }
}

/// The smooth arguments of functions and divisions in which variables occur over and over.
fn overestimated_arguments(tape: &Tape) -> Vec<(Node, u32)> {
    // For each node: which variables occur in it, and how often in all. That is NaN below a choice.
    let mut occurrences: Vec<(u64, f32)> = Vec::new();
    let mut nodes = BTreeSet::new();
    for node in 0..tape.goal_end {
        let op = tape.op(node);
        let of_arguments = op.arguments().into_iter().map(|argument| occurrences[argument as usize]);
        let (variables, count) = of_arguments.fold((0, 0.0), |all, one| (all.0 | one.0, all.1 + one.1));
        let is_overestimated = |&argument: &Node| {
            let (variables, count) = occurrences[argument as usize];
            count > 2.0 * variables.count_ones() as f32
        };
        match op {
            Op::Apply(_, a) | Op::Div(_, a) => nodes.extend(Some(a).filter(is_overestimated)),
            Op::Atan2(y, x) => nodes.extend([y, x].into_iter().filter(is_overestimated)),
            _ => {}
        }
        occurrences.push(match op {
            Op::Variable => (1 << (node % 64), 1.0),
            Op::If(_, a, b) if a == b => occurrences[a as usize],
            Op::Min(..) | Op::Max(..) | Op::If(..) => (variables, f32::NAN),
            // A function of a tight range has one too.
            Op::Apply(..) => (variables, count.clamp(0.0, variables.count_ones() as f32)),
            _ => (variables, count),
        });
    }
    nodes.into_iter().take(MAX_TIGHTENED).filter_map(|node| Some((node, tape.switch_index(node)?))).collect()
}
