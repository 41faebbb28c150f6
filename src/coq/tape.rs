//! The operations of `coq/Tape.v`, each stored once. Nothing is simplified, so that Coq can unfold a tape to
//! the very statement that it came from.

use std::fmt::{self, Display, Write};

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::mirror::Signs;
use crate::trusted::{
    base::exact::{self, Exact},
    graph::Relation,
};

/// Coq computes each rational constant in binary numerals, which gets slow beyond this size.
pub const MAX_BITS: usize = 8192;

/// Nodes count from 1, as in Coq.
pub type Node = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cond {
    Truth(bool),
    /// The switch is the left side less the right, or the other way round if it is flipped.
    Compare {
        relation: Relation,
        sides: [Node; 2],
        switch: Node,
        is_flipped: bool,
    },
    Sign(Node, Signs),
    Not(Condition),
    And(Condition, Condition),
    Or(Condition, Condition),
    Implies(Condition, Condition),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Neg,
    Inv,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Atan,
    Asin,
    Acos,
    Floor,
    Pow(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Var(u32),
    /// [`Tape::constant`] has its value.
    Int,
    Pi,
    Apply(Function, Node),
    Add(Node, Node),
    Sub(Node, Node),
    Mul(Node, Node),
    Div(Node, Node),
    /// The third node is the first less the second.
    Min(Node, Node, Node),
    Max(Node, Node, Node),
    Choose(Condition, Node, Node),
}

impl Op {
    /// Without switches.
    pub fn arguments(self) -> SmallVec<[Node; 2]> {
        match self {
            Self::Var(_) | Self::Int | Self::Pi => smallvec![],
            Self::Apply(_, a) => smallvec![a],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) | Self::Div(a, b) => smallvec![a, b],
            Self::Min(a, b, _) | Self::Max(a, b, _) | Self::Choose(_, a, b) => smallvec![a, b],
        }
    }
}

#[derive(Clone)]
struct Entry {
    op: Op,
    constant: Option<Exact>,
    /// The number of operations with nothing shared.
    size: u64,
}

#[derive(Clone, Default)]
pub struct Tape {
    entries: Vec<Entry>,
    nodes: FxHashMap<Op, Node>,
    integers: FxHashMap<IBig, Node>,
    conds: Vec<(Cond, u64)>,
    conditions: FxHashMap<Cond, Condition>,
    /// Whether some constant has more than [`MAX_BITS`].
    pub has_huge_constant: bool,
}

impl Tape {
    pub fn last(&self) -> Node {
        self.entries.len() as Node
    }

    pub fn op(&self, node: Node) -> Op {
        self.entries[node as usize - 1].op
    }

    pub fn cond(&self, condition: Condition) -> Cond {
        self.conds[condition.0 as usize].0
    }

    /// The value of a node that `coq/Constants.v` finds to be rational.
    pub fn constant(&self, node: Node) -> Option<&Exact> {
        self.entries[node as usize - 1].constant.as_ref()
    }

    /// The number of operations in the condition when nothing is shared.
    pub fn unfolded_size(&self, condition: Condition) -> u64 {
        self.conds[condition.0 as usize].1
    }

    pub fn integer(&mut self, value: impl Into<IBig>) -> Node {
        let value = value.into();
        if let Some(&node) = self.integers.get(&value) {
            return node;
        }
        let node = self.append(Op::Int, Some(value.clone().into()));
        self.integers.insert(value, node);
        node
    }

    /// For any operation but [`Op::Int`].
    pub fn push(&mut self, op: Op) -> Node {
        if let Some(&node) = self.nodes.get(&op) {
            return node;
        }
        let constant = self.rational(op);
        let node = self.append(op, constant);
        self.nodes.insert(op, node);
        node
    }

    pub fn apply(&mut self, function: Function, a: Node) -> Node {
        self.push(Op::Apply(function, a))
    }

    pub fn condition(&mut self, cond: Cond) -> Condition {
        if let Some(&condition) = self.conditions.get(&cond) {
            return condition;
        }
        let size = match cond {
            Cond::Truth(_) => 0,
            Cond::Compare { switch, .. } | Cond::Sign(switch, _) => self.size(switch),
            Cond::Not(c) => self.unfolded_size(c),
            Cond::And(c, e) | Cond::Or(c, e) | Cond::Implies(c, e) => {
                self.unfolded_size(c).saturating_add(self.unfolded_size(e))
            }
        };
        let condition = Condition(self.conds.len() as u32);
        self.conds.push((cond, size.saturating_add(1)));
        self.conditions.insert(cond, condition);
        condition
    }

    /// Comparisons of the same two sides share one switch, so that one case decides them all.
    pub fn compare(&mut self, relation: Relation, a: Node, b: Node) -> Condition {
        let flipped = self.nodes.get(&Op::Sub(b, a)).copied();
        let switch = flipped.unwrap_or_else(|| self.push(Op::Sub(a, b)));
        self.condition(Cond::Compare { relation, sides: [a, b], switch, is_flipped: flipped.is_some() })
    }

    /// Visits the nodes whose signs the condition turns on.
    pub fn switches(&self, condition: Condition, visit: &mut impl FnMut(Node)) {
        match self.cond(condition) {
            Cond::Truth(_) => {}
            Cond::Compare { switch, .. } | Cond::Sign(switch, _) => visit(switch),
            Cond::Not(c) => self.switches(c, visit),
            Cond::And(c, e) | Cond::Or(c, e) | Cond::Implies(c, e) => {
                self.switches(c, visit);
                self.switches(e, visit);
            }
        }
    }

    fn size(&self, node: Node) -> u64 {
        self.entries[node as usize - 1].size
    }

    fn append(&mut self, op: Op, mut constant: Option<Exact>) -> Node {
        if constant.take_if(|value| exact::bits(value) > MAX_BITS).is_some() {
            self.has_huge_constant = true;
        }
        let own = if let Op::Choose(condition, ..) = op { self.unfolded_size(condition) } else { 1 };
        let size = op.arguments().iter().fold(own, |size, &a| size.saturating_add(self.size(a)));
        self.entries.push(Entry { op, constant, size });
        self.last()
    }

    fn rational(&self, op: Op) -> Option<Exact> {
        let divisor = |node| self.constant(node).filter(|value| !value.is_zero());
        Some(match op {
            Op::Apply(Function::Neg, a) => -self.constant(a)?.clone(),
            Op::Apply(Function::Inv, a) => Exact::ONE / divisor(a)?,
            Op::Apply(Function::Pow(n), a) => {
                let base = self.constant(a)?;
                // Once it is over the limit, its value does not matter.
                (0..n).fold(Exact::ONE, |p, _| if exact::bits(&p) > MAX_BITS { p } else { p * base })
            }
            Op::Add(a, b) => self.constant(a)? + self.constant(b)?,
            Op::Sub(a, b) => self.constant(a)? - self.constant(b)?,
            Op::Mul(a, b) => self.constant(a)? * self.constant(b)?,
            Op::Div(a, b) => self.constant(a)? / divisor(b)?,
            _ => return None,
        })
    }

    /// The condition in Coq, in parentheses.
    pub fn show(&self, condition: Condition) -> impl Display {
        fmt::from_fn(move |f| self.write_condition(f, condition))
    }

    fn write_condition(&self, f: &mut fmt::Formatter, condition: Condition) -> fmt::Result {
        let (name, c, e) = match self.cond(condition) {
            Cond::Truth(value) => return write!(f, "(Truth {value})"),
            Cond::Compare { relation, sides: [a, b], switch, is_flipped } => {
                return write!(f, "(Compare {relation:?} {a} {b} {switch} {is_flipped})");
            }
            Cond::Sign(switch, signs) => return write!(f, "(Sign {switch} {signs})"),
            Cond::Not(c) => return write!(f, "(Not {})", self.show(c)),
            Cond::And(c, e) => ("And", c, e),
            Cond::Or(c, e) => ("Or", c, e),
            Cond::Implies(c, e) => ("Implies", c, e),
        };
        write!(f, "({name} {} {})", self.show(c), self.show(e))
    }
}

/// The list in Coq.
impl Display for Tape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (node, entry) in (1..).zip(&self.entries) {
            f.write_str(if node % 6 == 1 { "\n  " } else { " " })?;
            match (entry.op, &entry.constant) {
                (Op::Var(i), _) => write!(f, "Var {i}"),
                (Op::Int, value) => write!(f, "Int ({})", value.as_ref().unwrap_or(&Exact::ZERO)),
                (Op::Pi, _) => f.write_str("Pi"),
                (Op::Apply(Function::Pow(n), a), _) => write!(f, "Apply (Pow {n}) {a}"),
                (Op::Apply(function, a), _) => write!(f, "Apply {function:?} {a}"),
                (Op::Add(a, b), _) => write!(f, "Add {a} {b}"),
                (Op::Sub(a, b), _) => write!(f, "Sub {a} {b}"),
                (Op::Mul(a, b), _) => write!(f, "Mul {a} {b}"),
                (Op::Div(a, b), _) => write!(f, "Div {a} {b}"),
                (Op::Min(a, b, d), _) => write!(f, "Min {a} {b} {d}"),
                (Op::Max(a, b, d), _) => write!(f, "Max {a} {b} {d}"),
                (Op::Choose(c, a, b), _) => write!(f, "Choose {} {a} {b}", self.show(c)),
            }?;
            f.write_str(" ::")?;
        }
        f.write_char(' ').and_then(|()| f.write_str("nil"))
    }
}

/// A condition to prove at every point.
#[derive(Clone)]
pub struct Goal {
    pub tape: Tape,
    pub variables: Vec<Node>,
    pub claim: Condition,
    /// The claim's `have`s, which may help.
    pub haves: Vec<Condition>,
}
