//! The derivative of a node, spelled as `coq/DerivativeSlopes.v` wants it.

use std::collections::BTreeMap;

use super::{
    claims::Refusal,
    mirror::Signs,
    tape::{Function, Literal, Node, Op, Symbol, Tape, list},
};
use crate::trusted::graph::Relation;

pub struct Slopes<'a> {
    tape: &'a mut Tape,
    variable: Node,
    is_fixed: Vec<bool>,
    zero: Node,
    one: Node,
    /// Each node that moves, with its derivative.
    pairs: BTreeMap<Node, Node>,
    /// Where these hold, the function is continuous.
    pub ends: Vec<Literal>,
    /// Where these hold, it has the derivative.
    pub guards: Vec<Literal>,
}

impl<'a> Slopes<'a> {
    pub fn new(tape: &'a mut Tape, variable: Node) -> Self {
        let [zero, one] = [0, 1].map(|value| tape.integer(value));
        let is_fixed = tape.fixed(|node| node == variable || tape.derivatives.contains_key(&node));
        let (pairs, ends, guards) = Default::default();
        Self { tape, variable, is_fixed, zero, one, pairs, ends, guards }
    }

    /// The calls and the pairs, in Coq.
    pub fn texts(&self) -> [String; 2] {
        let pairs = list(self.pairs.iter().map(|(node, slope)| format!("({node}, {slope})")));
        let slopes = format!("(DerivativeSlopes.Slopes {} {} {pairs}%positive)", self.zero, self.one);
        [self.tape.calls(self.pairs.keys().copied(), Symbol::has_own_slope), slopes]
    }

    pub fn of(&mut self, node: Node) -> Result<Node, Refusal> {
        if node == self.variable || self.is_fixed[node as usize] {
            return Ok(if node == self.variable { self.one } else { self.zero });
        }
        if let Some(&slope) = self.pairs.get(&node) {
            return Ok(slope);
        }
        let slope = match self.tape.call(node, Symbol::has_own_slope) {
            Some((symbol, a)) => self.chain_rule(symbol, node, a)?,
            None => self.by_operation(node)?,
        };
        self.pairs.insert(node, slope);
        Ok(slope)
    }

    fn by_operation(&mut self, node: Node) -> Result<Node, Refusal> {
        let op = self.tape.op(node);
        if let Op::Choose(condition, first, other) = op {
            // An inner derivative has its slope where its own guards hold.
            let inner = self.tape.derivatives.get(&other).cloned();
            let mut guards = inner.clone().unwrap_or_default();
            if inner.is_none() {
                self.tape.switches(condition, &mut |switch| guards.push((switch, Signs::NON_ZERO)));
                guards.retain(|guard| !self.is_fixed[guard.0 as usize]);
            }
            for (switch, signs) in guards {
                self.of(switch)?;
                self.guard(switch, signs, false);
            }
            if inner.is_some() {
                return self.of(first);
            }
        }
        let [a, b] = op.arguments()[..] else { unreachable!("other nodes are fixed or are calls") };
        let (da, db) = (self.of(a)?, self.of(b)?);
        Ok(match op {
            Op::Add(..) => self.plus(da, db),
            Op::Sub(..) => self.minus(da, db),
            Op::Mul(..) => {
                let first = self.scaled(da, Op::Mul(da, b), b);
                let second = self.times(a, db);
                self.plus(first, second)
            }
            Op::Div(..) => {
                self.guard(b, Signs::NON_ZERO, true);
                let carried = self.times(node, db);
                let rise = self.minus(da, carried);
                self.tape.push(Op::Div(rise, b))
            }
            Op::Min(.., switch) => self.by_order([a, b], switch, [db, da]),
            Op::Max(.., switch) => self.by_order([a, b], switch, [da, db]),
            Op::Choose(condition, ..) => self.tape.push(Op::Choose(condition, da, db)),
            _ => unreachable!("it has two arguments"),
        })
    }

    fn chain_rule(&mut self, symbol: Symbol, node: Node, a: Node) -> Result<Node, Refusal> {
        use Function::*;
        let da = self.of(a)?;
        let Symbol::Plain(function) = symbol else { return Ok(self.of_spelled(symbol, node, a, da)) };
        let divisor = match function {
            Neg => return Ok(self.tape.apply(Neg, da)),
            Abs => {
                let falling = self.tape.apply(Neg, da);
                return Ok(self.by_order([a, self.zero], a, [da, falling]));
            }
            Exp | Sin | Cos | Pow(_) => {
                let factor = match function {
                    Sin => self.tape.apply(Cos, a),
                    Cos => self.tape.chain(a, [Sin, Neg]),
                    Pow(n) => self.tape.multiple(n.into(), Pow(n.saturating_sub(1)), a),
                    _ => node,
                };
                return Ok(self.times(factor, da));
            }
            Inv => {
                self.guard(a, Signs::NON_ZERO, true);
                let carried = self.times(node, da);
                let rise = self.tape.apply(Neg, carried);
                return Ok(self.tape.push(Op::Div(rise, a)));
            }
            Sqrt => {
                self.guard(a, Signs::POSITIVE, false);
                self.tape.multiple(2, Sqrt, a)
            }
            Ln => self.guard(a, Signs::POSITIVE, true),
            Atan => {
                let square = self.tape.apply(Pow(2), a);
                self.tape.push(Op::Add(self.one, square))
            }
            Asin | Acos => {
                let gap = self.inside_unit(a);
                self.tape.apply(Sqrt, gap)
            }
            Floor => return Err("it differentiates `floor`, which the checker in Coq cannot".to_owned()),
        };
        let quotient = self.tape.push(Op::Div(da, divisor));
        Ok(if function == Acos { self.tape.apply(Neg, quotient) } else { quotient })
    }

    fn of_spelled(&mut self, symbol: Symbol, node: Node, a: Node, da: Node) -> Node {
        let divisor = match (symbol, self.tape.op(node)) {
            (Symbol::Tanh, Op::Div(_, cosh)) => self.tape.apply(Function::Pow(2), cosh),
            (Symbol::Cbrt, _) => {
                self.guard(a, Signs::NON_ZERO, false);
                self.tape.multiple(3, Function::Pow(2), node)
            }
            _ => {
                let gap = self.inside_unit(a);
                let switch = self.tape.push(Op::Sub(gap, self.zero));
                let radicand = self.tape.push(Op::Max(gap, self.zero, switch));
                let factor = self.tape.multiple(-2, Function::Sqrt, radicand);
                return self.times(factor, da);
            }
        };
        self.tape.push(Op::Div(da, divisor))
    }

    /// `1 - a^2`, guarded to be positive.
    fn inside_unit(&mut self, a: Node) -> Node {
        let square = self.tape.apply(Function::Pow(2), a);
        let gap = self.tape.push(Op::Sub(self.one, square));
        self.guard(gap, Signs::POSITIVE, false)
    }

    fn guard(&mut self, node: Node, signs: Signs, is_for_continuity: bool) -> Node {
        if !self.guards.contains(&(node, signs)) {
            self.guards.push((node, signs));
        }
        if is_for_continuity && !self.ends.contains(&(node, signs)) {
            self.ends.push((node, signs));
        }
        node
    }

    /// The first slope where `a > b`, and else the second.
    fn by_order(&mut self, [a, b]: [Node; 2], switch: Node, [first, second]: [Node; 2]) -> Node {
        self.guard(switch, Signs::NON_ZERO, false);
        let is_greater = self.tape.compare(Relation::Greater, a, b);
        self.tape.push(Op::Choose(is_greater, first, second))
    }

    fn plus(&mut self, a: Node, b: Node) -> Node {
        match (a == self.zero, b == self.zero) {
            (true, _) => b,
            (_, true) => a,
            _ => self.tape.push(Op::Add(a, b)),
        }
    }

    fn minus(&mut self, a: Node, b: Node) -> Node {
        if b == self.zero { a } else { self.tape.push(Op::Sub(a, b)) }
    }

    fn times(&mut self, factor: Node, slope: Node) -> Node {
        self.scaled(slope, Op::Mul(factor, slope), factor)
    }

    /// The product of a slope and a factor, left out if the slope is 0 or 1.
    fn scaled(&mut self, slope: Node, product: Op, factor: Node) -> Node {
        match slope {
            _ if slope == self.zero => slope,
            _ if slope == self.one => factor,
            _ => self.tape.push(product),
        }
    }
}
