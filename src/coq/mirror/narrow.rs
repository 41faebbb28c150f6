//! `coq/Narrow.v`.

use smallvec::{SmallVec, smallvec};

use super::{Contradiction, Fact, Reading, Region, Signs};
use crate::coq::tape::{Condition, Function, Node, Op, Tape};

const DEPTH: u32 = 24;

type Outcome = Result<(), Contradiction>;

fn factor(product: Fact, other: Fact) -> Fact {
    if other.signs.zero { Fact::UNKNOWN } else { product * other.inv() }
}

pub(super) fn either_side(size: Fact, own: Fact) -> Fact {
    own.meet(size).join(own.meet(-size))
}

impl Region {
    pub(super) fn restrict(&mut self, tape: &Tape, node: Node, fact: Fact) -> Outcome {
        self.learn(tape, node, fact, DEPTH)
    }

    pub(super) fn narrow_below(&mut self, tape: &Tape, node: Node) -> Outcome {
        self.narrow(tape, node, DEPTH)
    }

    pub(super) fn hand_down(&mut self, tape: &Tape, condition: Condition, value: bool) -> Outcome {
        match tape.reading(condition, value) {
            Reading::Truth(holds) => holds.then_some(()).ok_or(Contradiction),
            Reading::Sign(switch, signs) => self.restrict(tape, switch, signs.into()),
            Reading::Both(parts) => parts.iter().try_for_each(|&(c, value)| self.hand_down(tape, c, value)),
            Reading::Either([(c, x), (e, y)]) => match (self.may_be(tape, c, x), self.may_be(tape, e, y)) {
                (true, true) => Ok(()),
                (true, false) => self.hand_down(tape, c, x),
                (false, _) => self.hand_down(tape, e, y),
            },
        }
    }

    pub(super) fn learn(&mut self, tape: &Tape, node: Node, fact: Fact, depth: u32) -> Outcome {
        let old = self.fact(node);
        let new = old.meet(fact).settle()?;
        self.facts[node as usize] = new;
        if old.is_improved_by(new) || old.signs != new.signs {
            self.narrow(tape, node, depth)
        } else {
            Ok(())
        }
    }

    fn narrow(&mut self, tape: &Tape, node: Node, depth: u32) -> Outcome {
        let Some(depth) = depth.checked_sub(1) else { return Ok(()) };
        self.demands(tape, node).into_iter().try_for_each(|(node, fact)| self.learn(tape, node, fact, depth))
    }

    pub(super) fn demands(&self, tape: &Tape, node: Node) -> SmallVec<[(Node, Fact); 2]> {
        let (op, f, at) = (tape.op(node), self.fact(node), |node| self.fact(node));
        if let Some(taken) = self.taken(tape, op) {
            return smallvec![(taken, f)];
        }
        let root = |a| smallvec![(a, either_side(f.apply(Function::Sqrt), at(a)))];
        match op {
            Op::Add(a, b) => smallvec![(a, f - at(b)), (b, f - at(a))],
            Op::Sub(a, b) => smallvec![(a, f + at(b)), (b, at(a) - f)],
            Op::Mul(a, b) if a == b => root(a),
            Op::Mul(a, b) => smallvec![(a, factor(f, at(b))), (b, factor(f, at(a)))],
            Op::Div(a, b) if !at(b).signs.zero => smallvec![(a, f * at(b)), (b, factor(at(a), f))],
            Op::Min(a, b, _) => smallvec![(a, f.at_least()), (b, f.at_least())],
            Op::Max(a, b, _) => smallvec![(a, f.at_most()), (b, f.at_most())],
            Op::Apply(Function::Neg, a) => smallvec![(a, -f)],
            Op::Apply(Function::Inv, a) => smallvec![(a, f.inv())],
            Op::Apply(Function::Abs, a) => smallvec![(a, either_side(f, at(a)))],
            Op::Apply(Function::Pow(2), a) => root(a),
            Op::Apply(Function::Sqrt, a) if f.signs.zero => smallvec![(a, f.square().at_most())],
            Op::Apply(Function::Sqrt, a) => smallvec![(a, f.square())],
            Op::Apply(Function::Exp, a) => smallvec![(a, f.apply(Function::Ln))],
            Op::Apply(Function::Ln, a) if !at(a).signs.overlaps(Signs::NON_POSITIVE) => {
                smallvec![(a, f.apply(Function::Exp))]
            }
            _ => smallvec![],
        }
    }
}
