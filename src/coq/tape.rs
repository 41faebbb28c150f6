//! The operations of `coq/Tape.v`, each stored once. Nothing is simplified, so that Coq can unfold a tape to
//! the very statement that it came from.

use std::fmt::{self, Display, Write};

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::mirror::Signs;
use crate::trusted::{
    base::exact::{self, Exact},
    graph::{self, Relation},
};

/// Coq computes each rational constant in binary numerals, which gets slow beyond this size.
pub const MAX_BITS: usize = 8192;

/// Nodes count from 1, as in Coq.
pub type Node = u32;

/// That a node has one of these signs.
pub type Literal = (Node, Signs);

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

/// A function of the tape, or one that it spells out and of which some rule knows more than of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Plain(Function),
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Cbrt,
    Segment,
}

impl Symbol {
    pub fn has_own_slope(self) -> bool {
        !matches!(self, Self::Sinh | Self::Cosh | Self::Asinh)
    }

    /// Our checker's function of that name. It has none for a negative, an inverse or a power.
    pub fn ours(self) -> Option<graph::Function> {
        graph::Function::named(&match self {
            Self::Plain(Function::Ln) => "log".to_owned(),
            Self::Plain(function) => format!("{function:?}").to_lowercase(),
            _ => format!("{self:?}").to_lowercase(),
        })
    }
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
    /// The statement's come first.
    pub variables: Vec<Node>,
    /// The nodes that spell out a function, each with its argument.
    pub symbols: FxHashMap<Node, (Symbol, Node)>,
    /// The guards of each `diff`, by the variable that has its value where they fail.
    pub derivatives: FxHashMap<Node, Vec<Literal>>,
    /// Whether it has a slope, which our checker spells in another way.
    pub has_slopes: bool,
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

    pub fn variable(&mut self) -> Node {
        let node = self.push(Op::Var(self.variables.len() as u32));
        self.variables.push(node);
        node
    }

    pub fn fraction(&mut self, value: &Exact) -> Node {
        let above = self.integer(value.numerator().clone());
        if value.denominator().is_one() {
            return above;
        }
        let below = self.integer(value.denominator().clone());
        self.push(Op::Div(above, below))
    }

    /// The functions in turn.
    pub fn chain(&mut self, a: Node, functions: [Function; 2]) -> Node {
        functions.into_iter().fold(a, |a, function| self.apply(function, a))
    }

    /// A whole multiple of a function's value.
    pub fn multiple(&mut self, factor: i64, function: Function, a: Node) -> Node {
        let product = Op::Mul(self.integer(factor), self.apply(function, a));
        self.push(product)
    }

    pub fn extremum(&mut self, kind: fn(Node, Node, Node) -> Op, a: Node, b: Node) -> Node {
        let switch = self.push(Op::Sub(a, b));
        self.push(kind(a, b, switch))
    }

    /// A power that stays one as a polynomial, even if it is the square of a root.
    pub fn power(&mut self, base: Node, exponent: u32) -> Node {
        let op = Op::Apply(Function::Pow(exponent), base);
        match exponent {
            1 => base,
            _ if self.squared_root(op).is_none() => self.push(op),
            _ => self.chain(base, [Function::Pow(1), Function::Pow(2)]),
        }
    }

    /// The radicand, if the operation squares a root.
    pub fn squared_root(&self, op: Op) -> Option<Node> {
        let root = match op {
            Op::Mul(a, b) if a == b => a,
            Op::Apply(Function::Pow(2), a) => a,
            _ => return None,
        };
        if let Op::Apply(Function::Sqrt, radicand) = self.op(root) { Some(radicand) } else { None }
    }

    /// As `call_at` in `coq/Formula.v`, for a rule that is told of these symbols.
    pub fn call(&self, node: Node, is_told: fn(Symbol) -> bool) -> Option<(Symbol, Node)> {
        let plain = if let Op::Apply(function, a) = self.op(node) {
            Some((Symbol::Plain(function), a))
        } else {
            None
        };
        self.symbols.get(&node).copied().filter(|call| is_told(call.0)).or(plain)
    }

    /// What tells a rule of those among the nodes.
    pub fn calls(&self, nodes: impl Iterator<Item = Node>, is_told: fn(Symbol) -> bool) -> String {
        let calls =
            nodes.filter_map(|node| Some((node, self.symbols.get(&node).filter(|call| is_told(call.0))?)));
        list(calls.map(|(node, (symbol, a))| format!("Formula.Is {node} Formula.{symbol:?} {a}")))
    }

    /// Visits the arguments and the switches of a node.
    fn inputs(&self, node: Node, visit: &mut impl FnMut(Node)) {
        self.op(node).arguments().into_iter().for_each(&mut *visit);
        match self.op(node) {
            Op::Min(.., switch) | Op::Max(.., switch) => visit(switch),
            Op::Choose(condition, ..) => self.switches(condition, visit),
            _ => {}
        }
    }

    /// The nodes and all that they are computed from, in order.
    pub fn below(&self, roots: impl IntoIterator<Item = Node>) -> Vec<Node> {
        let mut is_needed = vec![false; self.entries.len() + 1];
        roots.into_iter().for_each(|root| is_needed[root as usize] = true);
        for node in (1..=self.last()).rev() {
            if is_needed[node as usize] {
                self.inputs(node, &mut |input| is_needed[input as usize] = true);
            }
        }
        (1..=self.last()).filter(|&node| is_needed[node as usize]).collect()
    }

    /// By node, whether it depends on no variable that moves.
    pub fn fixed(&self, moves: impl Fn(Node) -> bool) -> Vec<bool> {
        let mut is_fixed = vec![true];
        for node in 1..=self.last() {
            let mut stays = !moves(node);
            self.inputs(node, &mut |input| stays &= is_fixed[input as usize]);
            is_fixed.push(stays);
        }
        is_fixed
    }

    /// That all the literals hold.
    pub fn all(&mut self, literals: &[Literal]) -> Condition {
        literals.iter().rfold(self.condition(Cond::Truth(true)), |rest, &(node, signs)| {
            let first = self.condition(Cond::Sign(node, signs));
            self.condition(Cond::And(first, rest))
        })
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
    pub claim: Condition,
    /// The member's value of each index, and the number of variables in the statement.
    pub indices: Vec<i64>,
    pub stated: usize,
    /// Each `diff`, as `coq/Diff.v` wants it.
    pub derivatives: Vec<String>,
}

/// A list in Coq.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; "))
}

pub fn literals(literals: &[Literal]) -> String {
    list(literals.iter().map(|(node, signs)| format!("({node}%positive, {signs})")))
}
