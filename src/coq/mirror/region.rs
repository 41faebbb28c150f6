//! The state of `coq/Check.v`, with `coq/Forward.v` and `coq/Prune.v`.

use std::rc::Rc;

use super::{Fact, Range, Signs, sharpen::short};
use crate::{
    coq::{
        proof::Step,
        tape::{Cond, Condition, Function, Literal, Node, Op, Tape},
    },
    trusted::enclose,
};

/// The share of the watched nodes at which `Prune` pays.
const KEPT_SHARE: f64 = 0.85;

/// No point is left, so the proof goes on with `Closed`.
#[derive(Debug)]
pub struct Contradiction;

#[derive(Clone)]
pub struct Region {
    /// By node. It may end before the tape does.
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
        self.facts.get(node as usize).copied().unwrap_or(Fact::UNKNOWN)
    }

    pub fn range(&self, node: Node) -> Range {
        self.fact(node).range
    }

    pub fn signs(&self, node: Node) -> Signs {
        self.fact(node).signs
    }

    /// Coq knows each constant from the start, also one that was added to the tape since.
    pub fn reach(&mut self, tape: &Tape) {
        let known = |value| Fact { range: short(enclose::rational(value)), signs: Signs::of_number(value) };
        let new = self.facts.len() as Node..=tape.last();
        self.facts.extend(new.map(|node| tape.constant(node).map_or(Fact::UNKNOWN, known)));
    }

    pub fn watch(&mut self, tape: &Tape, nodes: &[Node]) {
        self.reach(tape);
        let mut roots = nodes.to_vec();
        self.supposed.iter().for_each(|given| tape.switches(given.0, &mut |switch| roots.push(switch)));
        self.watched = tape.below(roots).into();
    }

    /// Keeps only what stays true as the variable moves, as `unmoved` in `coq/Derivative.v` does.
    pub fn forget(&mut self, tape: &Tape, variable: Node) {
        self.reach(tape);
        let is_fixed = tape.fixed(|node| node == variable);
        self.facts.iter_mut().zip(&is_fixed).filter(|pair| !pair.1).for_each(|pair| *pair.0 = Fact::UNKNOWN);
        let mut pending: Vec<_> = self.supposed.drain(..).rev().collect();
        while let Some((condition, value)) = pending.pop() {
            if let Reading::Both([first, second]) = tape.reading(condition, value) {
                pending.extend([second, first]);
                continue;
            }
            let mut stays = true;
            tape.switches(condition, &mut |switch| stays &= is_fixed[switch as usize]);
            self.supposed.extend(stays.then_some((condition, value)));
        }
    }

    /// Does as `Prune` if that pays, and tells whether it did.
    pub fn prune(&mut self, tape: &Tape) -> bool {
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
        let kept: Rc<[Node]> =
            self.watched.iter().copied().filter(|&node| is_needed[node as usize]).collect();
        let pays = (kept.len() as f64) < KEPT_SHARE * self.watched.len() as f64;
        if pays {
            self.watched = kept;
        }
        pays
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
        self.hand_all_down(tape)?;
        tight.into_iter().rev().try_for_each(|node| self.narrow_below(tape, node))
    }

    pub(super) fn hand_all_down(&mut self, tape: &Tape) -> Result<(), Contradiction> {
        (0..self.supposed.len()).rev().try_for_each(|position| {
            let (condition, value) = self.supposed[position];
            self.hand_down(tape, condition, value)
        })
    }

    /// Goes into part 0 or 1 of a `Cut` or a `Suppose`.
    pub fn enter(&mut self, tape: &Tape, step: &Step, part: usize) -> Result<(), Contradiction> {
        match *step {
            Step::Cut(node, at) => {
                self.restrict(tape, node, [Range::at_most, Range::at_least][part](Range::point(at)).into())
            }
            Step::Suppose(condition) => self.suppose(tape, condition, part == 0),
            _ => unreachable!("it is no split"),
        }
    }

    pub fn suppose(&mut self, tape: &Tape, condition: Condition, value: bool) -> Result<(), Contradiction> {
        self.reach(tape);
        self.supposed.push((condition, value));
        self.hand_down(tape, condition, value)
    }

    /// False if the condition surely does not have this truth value.
    pub fn may_be(&self, tape: &Tape, condition: Condition, value: bool) -> bool {
        tape.may_be(condition, value, &|switch| self.signs(switch))
    }

    /// Adds each comparison that the condition still turns on, once for each of its truth values.
    pub fn open_comparisons(&self, tape: &Tape, condition: Condition, found: &mut Vec<Literal>) {
        match tape.reading(condition, true) {
            _ if [true, false].iter().any(|&value| !self.may_be(tape, condition, value)) => {}
            Reading::Truth(_) => {}
            Reading::Sign(switch, signs) => found.extend([(switch, signs), (switch, signs.others())]),
            Reading::Both(parts) | Reading::Either(parts) => {
                parts.iter().for_each(|part| self.open_comparisons(tape, part.0, found));
            }
        }
    }

    /// The nodes whose signs matter, first those of the newest suppositions.
    pub fn switches(&self, tape: &Tape) -> Vec<Node> {
        let mut found: Vec<Node> = self.literals(tape).0.iter().rev().map(|literal| literal.0).collect();
        self.supposed.iter().rev().for_each(|given| tape.switches(given.0, &mut |switch| found.push(switch)));
        for &node in self.watched.iter() {
            match tape.op(node) {
                Op::Apply(Function::Abs, switch) | Op::Min(.., switch) | Op::Max(.., switch) => {
                    found.push(switch)
                }
                Op::Choose(test, ..) => tape.switches(test, &mut |switch| found.push(switch)),
                _ => {}
            }
        }
        found
    }

    /// The literal that denies what is to be shown. It comes from the newest supposition that is a denial.
    pub fn aim(&self, tape: &Tape) -> Option<Literal> {
        let is_denied = |given: &&(Condition, bool)| match tape.cond(given.0) {
            Cond::Sign(..) => false,
            Cond::Not(_) => true,
            _ => !given.1,
        };
        self.literals_of(tape, &[*self.supposed.iter().rfind(is_denied)?]).0.pop()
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
    pub fn literals(&self, tape: &Tape) -> (Vec<Literal>, Vec<(Condition, bool)>) {
        self.literals_of(tape, &self.supposed)
    }

    fn literals_of(
        &self,
        tape: &Tape,
        supposed: &[(Condition, bool)],
    ) -> (Vec<Literal>, Vec<(Condition, bool)>) {
        let (mut literals, mut open) = (Vec::new(), Vec::new());
        let mut pending: Vec<_> = supposed.iter().rev().copied().collect();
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
                        None => open.push((condition, value)),
                    }
                }
            }
        }
        (literals, open)
    }

    pub(super) fn image(&self, tape: &Tape, node: Node) -> Fact {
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
    /// False if switches with these signs cannot give the condition this truth value.
    pub fn may_be(&self, condition: Condition, value: bool, signs_of: &impl Fn(Node) -> Signs) -> bool {
        match self.reading(condition, value) {
            Reading::Truth(holds) => holds,
            Reading::Sign(switch, signs) => signs_of(switch).overlaps(signs),
            Reading::Both(parts) => parts.iter().all(|&(c, value)| self.may_be(c, value, signs_of)),
            Reading::Either(parts) => parts.iter().any(|&(c, value)| self.may_be(c, value, signs_of)),
        }
    }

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
