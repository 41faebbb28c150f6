//! The state of `coq/Check.v`, with `coq/Forward.v` and `coq/Prune.v`.

use std::rc::Rc;

use super::{Fact, Range, Signs};
use crate::{
    coq::tape::{Cond, Condition, Node, Op, Tape},
    trusted::base::exact::Exact,
};

/// No point is left, so the proof goes on with `Closed`.
#[derive(Debug)]
pub struct Contradiction;

#[derive(Clone)]
pub struct Region {
    /// By node. It has grown to hold all that were ever watched.
    pub facts: Vec<Fact>,
    pub watched: Rc<[Node]>,
    /// Each with its truth value, the oldest first.
    pub supposed: Vec<(Condition, bool)>,
}

impl Region {
    /// The claim is false, and no node is watched yet.
    pub fn start(claim: Condition) -> Self {
        Self { facts: vec![Fact::UNKNOWN], watched: Rc::new([]), supposed: vec![(claim, false)] }
    }

    pub fn fact(&self, node: Node) -> Fact {
        self.facts[node as usize]
    }

    pub fn range(&self, node: Node) -> Range {
        self.fact(node).range
    }

    pub fn signs(&self, node: Node) -> Signs {
        self.fact(node).signs
    }

    pub fn watch(&mut self, tape: &Tape, first: Node, last: Node) {
        let sign = |x: &Exact| Signs { below: *x < Exact::ZERO, zero: x.is_zero(), above: *x > Exact::ZERO };
        let new = self.facts.len() as Node..=last;
        self.facts.extend(new.map(|node| Fact::from(tape.constant(node).map_or(Signs::ANY, sign))));
        self.watched = self.watched.iter().copied().chain(first..=last).collect();
    }

    /// The nodes that `Prune` keeps watching.
    pub fn pruned(&self, tape: &Tape) -> Rc<[Node]> {
        let mut is_needed = vec![false; self.facts.len()];
        for &(condition, _) in &self.supposed {
            tape.switches(condition, &mut |switch| is_needed[switch as usize] = true);
        }
        for &node in self.watched.iter().rev() {
            if !is_needed[node as usize] {
                continue;
            }
            let (op, is_thin) = (tape.op(node), |node: Node| self.range(node).is_thin());
            is_needed[node as usize] = !(is_thin(node) && op.arguments().into_iter().all(is_thin));
            let mut mark = |node: Node| is_needed[node as usize] = true;
            match (self.taken(tape, op), op) {
                (_, Op::Min(.., switch) | Op::Max(.., switch)) if self.range(switch).signs().zero => {
                    op.arguments().into_iter().chain([switch]).for_each(mark);
                }
                (Some(taken), _) => mark(taken),
                (None, Op::Choose(condition, a, b)) => {
                    tape.switches(condition, &mut mark);
                    [a, b].into_iter().for_each(mark);
                }
                (None, _) => op.arguments().into_iter().for_each(mark),
            }
        }
        self.watched.iter().copied().filter(|&node| is_needed[node as usize]).collect()
    }

    pub fn refine(&mut self, tape: &Tape) -> Result<(), Contradiction> {
        let mut tight = Vec::new();
        for &node in &*Rc::clone(&self.watched) {
            let computed = self.image(tape, node);
            let fact = self.fact(node).meet(computed).settle()?;
            self.facts[node as usize] = fact;
            if computed.is_improved_by(fact) {
                tight.push(node);
            }
        }
        for position in (0..self.supposed.len()).rev() {
            let (condition, value) = self.supposed[position];
            self.hand_down(tape, condition, value)?;
        }
        tight.into_iter().rev().try_for_each(|node| self.narrow_below(tape, node))
    }

    /// Part 0 or 1 of a `Cut`.
    pub fn cut(&mut self, tape: &Tape, node: Node, at: f64, part: usize) -> Result<(), Contradiction> {
        let at = Range::point(at);
        self.restrict(tape, node, [at.at_most(), at.at_least()][part].into())
    }

    /// A part of a `Suppose`, or of a `Case` with [`Cond::Sign`].
    pub fn suppose(&mut self, tape: &Tape, condition: Condition, value: bool) -> Result<(), Contradiction> {
        self.supposed.push((condition, value));
        self.hand_down(tape, condition, value)
    }

    /// False if the condition surely does not have this truth value.
    pub fn may_be(&self, tape: &Tape, condition: Condition, value: bool) -> bool {
        match tape.reading(condition, value) {
            Reading::Truth(holds) => holds,
            Reading::Sign(switch, signs) => self.signs(switch).overlaps(signs),
            Reading::Both(parts) => parts.iter().all(|&(c, value)| self.may_be(tape, c, value)),
            Reading::Either(parts) => parts.iter().any(|&(c, value)| self.may_be(tape, c, value)),
        }
    }

    /// The argument that a choice surely takes.
    pub fn taken(&self, tape: &Tape, op: Op) -> Option<Node> {
        let ([a, b], [may_take_a, may_take_b]) = match op {
            Op::Min(a, b, d) => ([a, b], [self.signs(d).below, self.signs(d).above]),
            Op::Max(a, b, d) => ([a, b], [self.signs(d).above, self.signs(d).below]),
            Op::Choose(c, a, b) => ([a, b], [true, false].map(|value| self.may_be(tape, c, value))),
            _ => return None,
        };
        if may_take_b { (!may_take_a).then_some(b) } else { Some(a) }
    }

    /// The switches whose signs the supposed conditions fix, in their order, and then the alternatives among
    /// those conditions that are still open.
    pub fn literals(&self, tape: &Tape) -> (Vec<(Node, Signs)>, Vec<Condition>) {
        let (mut literals, mut open) = (Vec::new(), Vec::new());
        let mut pending: Vec<_> = self.supposed.iter().rev().copied().collect();
        while let Some((condition, value)) = pending.pop() {
            match tape.reading(condition, value) {
                Reading::Truth(_) => {}
                Reading::Sign(switch, signs) => literals.push((switch, signs)),
                Reading::Both([first, second]) => pending.extend([second, first]),
                Reading::Either(parts) => {
                    let is_sure = |side: usize| {
                        let ((own, value), (other, other_value)) = (parts[side], parts[1 - side]);
                        !self.may_be(tape, own, !value) || !self.may_be(tape, other, other_value)
                    };
                    match (0..2).find(|&side| is_sure(side)) {
                        Some(side) => pending.push(parts[side]),
                        None => open.push(condition),
                    }
                }
            }
        }
        (literals, open)
    }

    fn image(&self, tape: &Tape, node: Node) -> Fact {
        let (op, at) = (tape.op(node), |node| self.fact(node));
        if let Some(taken) = self.taken(tape, op) {
            return at(taken);
        }
        match op {
            Op::Var(_) => Fact::UNKNOWN,
            Op::Int => tape.constant(node).map_or(Range::WHOLE, |x| Range::integer(x.numerator())).into(),
            Op::Pi => Range::PI.into(),
            Op::Apply(function, a) => at(a).apply(function),
            Op::Add(a, b) => at(a) + at(b),
            Op::Sub(a, b) if a == b => Signs::ZERO.into(),
            Op::Sub(a, b) => at(a) - at(b),
            Op::Mul(a, b) if a == b => at(a).square(),
            Op::Mul(a, b) => at(a) * at(b),
            Op::Div(a, b) => at(a) * at(b).inv(),
            Op::Min(a, b, _) => at(a).join(at(b)).meet(at(a).at_most()).meet(at(b).at_most()),
            Op::Max(a, b, _) => at(a).join(at(b)).meet(at(a).at_least()).meet(at(b).at_least()),
            Op::Choose(_, a, b) => at(a).join(at(b)),
        }
    }
}

/// What it takes for a condition to have a given truth value.
pub enum Reading {
    Truth(bool),
    Sign(Node, Signs),
    Both([(Condition, bool); 2]),
    Either([(Condition, bool); 2]),
}

impl Tape {
    pub fn reading(&self, condition: Condition, value: bool) -> Reading {
        let (needs_both, parts) = match self.cond(condition) {
            Cond::Truth(own) => return Reading::Truth(own == value),
            Cond::Compare { relation, switch, is_flipped, .. } => {
                return Reading::Sign(switch, Signs::of(relation, is_flipped).when(value));
            }
            Cond::Sign(switch, signs) => return Reading::Sign(switch, signs.when(value)),
            Cond::Not(c) => return self.reading(c, !value),
            Cond::And(c, e) => (value, [(c, value), (e, value)]),
            Cond::Or(c, e) => (!value, [(c, value), (e, value)]),
            Cond::Implies(c, e) => (!value, [(c, !value), (e, value)]),
        };
        if needs_both { Reading::Both(parts) } else { Reading::Either(parts) }
    }
}
