//! A claim as a list of operations, each after its arguments.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::{Function, Integral, LongSum, Number, Signs};
use crate::trusted::base::exact::Exact;

/// A position on the tape.
pub type Node = u32;

/// A node that has the sign of some difference, or the opposite sign, and is defined where that is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Switch {
    pub node: Node,
    pub mirrored: bool,
}

/// An edge of an operation's domain, and the signs that its switch has on the inside.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub operation: Node,
    pub switch: Node,
    pub inside: Signs,
    /// The switch is for the argument minus this.
    pub at: i8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// A tag of its own, since one hidden in `Function` costs every pass a branch for each node.
#[repr(u8)]
pub enum Op {
    /// The variables are the first nodes, in their order.
    Variable,
    /// An index into [`Tape::constants`].
    Constant(u32),
    Pi,
    /// An index into [`Tape::sums`].
    Sum(u32),
    /// An index into [`Tape::integrals`], which has its arguments.
    Integral(u32),
    Neg(Node),
    Add(Node, Node),
    Sub(Node, Node),
    /// A constant node times another.
    Scale(Node, Node),
    Mul(Node, Node),
    Div(Node, Node),
    /// The switch is for the first argument minus the second, and may stand later on the tape.
    Min(Node, Node, Switch),
    Max(Node, Node, Switch),
    Apply(Function, Node),
    Atan2(Node, Node),
    If(Node, Node, Node),
    Truth(bool),
    /// Whether a number has one of these signs.
    Test(Node, Signs),
    Not(Node),
    And(Node, Node),
    Or(Node, Node),
}

impl Op {
    #[inline]
    pub fn arguments(self) -> SmallVec<[Node; 3]> {
        match self {
            Self::Variable
            | Self::Constant(_)
            | Self::Pi
            | Self::Sum(_)
            | Self::Integral(_)
            | Self::Truth(_) => smallvec![],
            Self::Neg(a) | Self::Apply(_, a) | Self::Test(a, _) | Self::Not(a) => smallvec![a],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Scale(a, b) | Self::Mul(a, b) | Self::Div(a, b) => {
                smallvec![a, b]
            }
            Self::Min(a, b, _)
            | Self::Max(a, b, _)
            | Self::Atan2(a, b)
            | Self::And(a, b)
            | Self::Or(a, b) => {
                smallvec![a, b]
            }
            Self::If(condition, a, b) => smallvec![condition, a, b],
        }
    }
}

/// The claim is that, at every real point, a hypothesis is false or the goal is true.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    pub ops: Vec<Op>,
    pub constants: Vec<Exact>,
    pub sums: Vec<Arc<LongSum>>,
    pub integrals: Vec<Integral<Node>>,
    /// The ends that each variable's range has. Whether it includes them is for the hypotheses to say.
    pub ranges: Vec<[Option<Node>; 2]>,
    /// The ranges as conditions, and then the assumptions.
    pub hypotheses: Vec<Node>,
    /// `show`, and that the ends of the ranges are defined.
    pub goal: Node,
    /// The hypotheses need only the nodes below this.
    pub hypotheses_end: Node,
    /// The goal needs only the nodes below this.
    pub goal_end: Node,
    /// The nodes of the extra values that were asked for.
    pub values: Vec<Node>,
    /// The nodes that a proof can name, by their index here: those whose signs decide a comparison, `min`,
    /// `max` or domain, and the arguments of functions.
    pub switches: Vec<Node>,
    /// An operation with a defined argument is defined where all of its guards are on the inside.
    /// For `atan2` one is enough, `tan` has none, and `gamma` has them for only some of its poles.
    pub guards: Vec<Guard>,
    /// The term that each partial operation stands for.
    pub origins: Vec<(Node, Number)>,
}

impl Tape {
    pub fn variables(&self) -> usize {
        self.ranges.len()
    }

    pub fn switch_index(&self, node: Node) -> Option<u32> {
        self.switches.iter().position(|&switch| switch == node).map(|index| index as u32)
    }

    /// Those of [`Op::arguments`], or those of an integral.
    pub fn arguments(&self, op: Op) -> SmallVec<[Node; 3]> {
        match op {
            Op::Integral(index) => self.integrals[index as usize].arguments().copied().collect(),
            _ => op.arguments(),
        }
    }

    pub fn op(&self, node: Node) -> Op {
        self.ops[node as usize]
    }
}
