//! From arguments to results: interval evaluation that keeps track of signs and definedness.

use std::ops::Range;

use inari::Interval;

use super::{
    Checker,
    fact::{Fact, Facts, Step, and_truth, min_signs, or_truth, product_signs, sum_signs, test_truth},
};
use crate::trusted::{
    function::{Domain, atan2},
    graph::{Function, Guard, Node, Op, Signs},
};

impl Checker {
    pub(super) fn forward(&self, facts: &mut Facts, mut nodes: Range<Node>) -> Step {
        nodes.try_for_each(|node| match self.tape.op(node) {
            // Nothing is to be learnt of these, once they have a sign and a fact that is not empty.
            Op::Variable | Op::Constant(_)
                if facts[node].is_defined() && facts[node].signs != Signs::NONE =>
            {
                Ok(())
            }
            op => facts.derive(node, self.result(facts, op)),
        })
    }

    /// A closed range cannot say that an argument stays off the edges of an open domain, but their switches can.
    ///
    /// An edge that the argument's range stays clear of needs no switch.
    #[cold]
    fn is_inside_open_domain(&self, facts: &Facts, function: Function, a: Node) -> bool {
        let Some(guards) = self.open_edges.get(&Op::Apply(function, a)) else { return false };
        let is_inside =
            |guard: &Guard| (facts[guard.switch].signs - Signs::UNDEFINED).is_within(guard.inside);
        if function.domain() == Domain::NoWholeUpToZero {
            // Each pole in the range needs a guard. No pole has two.
            let range = facts[a].range;
            let poles = range.sup().min(0.0).floor() - range.inf().ceil() + 1.0;
            let guarded = guards.iter().filter(|guard| range.contains(guard.at.into()) && is_inside(guard));
            return range.inf() > -1e3 && guarded.count() as f64 == poles;
        }
        let range = [facts[a].range.inf(), facts[a].range.sup()];
        function.domain().edges().zip(guards).all(|(edge, guard)| edge.admits(range) || is_inside(guard))
    }

    /// What holds of an operation's result, given what holds of its arguments.
    #[inline(always)]
    pub(super) fn result(&self, facts: &Facts, op: Op) -> Fact {
        let pair = |a: Node, b: Node| (facts[a], facts[b]);
        match op {
            Op::Variable => Fact::defined(Interval::ENTIRE),
            Op::Constant(index) => {
                let sign = || Signs::of(self.tape.constants[index as usize].cmp(&0.into()));
                number(self.constants[index as usize], Signs::NONE, sign)
            }
            Op::Sum(index) => self.tape.sums[index as usize].fact(),
            Op::Pi => Fact::defined(Interval::PI),
            // Only a step of its own, or a point, bounds an integral.
            Op::Integral(index) => {
                let integral = &self.tape.integrals[index as usize];
                let is_defined = integral.is_total() && integral.arguments().all(|&a| facts[a].is_defined());
                if is_defined { Fact::defined(Interval::ENTIRE) } else { Fact::UNKNOWN }
            }
            Op::Neg(a) | Op::Not(a) => Fact { range: -facts[a].range, signs: facts[a].signs.mirrored() },
            Op::Add(a, b) => {
                let (a, b) = pair(a, b);
                number(a.range + b.range, a.signs | b.signs, || sum_signs(a.signs, b.signs))
            }
            Op::Sub(a, b) => {
                let (a, b) = pair(a, b);
                number(a.range - b.range, a.signs | b.signs, || sum_signs(a.signs, b.signs.mirrored()))
            }
            Op::Scale(a, b) | Op::Mul(a, b) => {
                let (a, b) = pair(a, b);
                number(a.range * b.range, a.signs | b.signs, || product_signs(a.signs, b.signs))
            }
            // inari divides by the non-zero part of the divisor, which is where the quotient is defined.
            Op::Div(a, b) => {
                let (a, b) = pair(a, b);
                let undefined = a.signs | b.signs | Signs::UNDEFINED.when(b.signs.meets(Signs::ZERO));
                number(a.range / b.range, undefined, || product_signs(a.signs, b.signs - Signs::ZERO))
            }
            Op::Min(a, b, switch) => {
                let lesser = facts.greater_and_lesser(a, b, switch).map(|order| facts[order.1]);
                let (a, b) = pair(a, b);
                let range = lesser.map_or_else(|| a.range.min(b.range), |lesser| lesser.range);
                let signs = || lesser.map_or_else(|| min_signs(a.signs, b.signs), |lesser| lesser.signs);
                number(if_both(a, b, range), a.signs | b.signs, signs)
            }
            Op::Max(a, b, switch) => {
                let greater = facts.greater_and_lesser(a, b, switch).map(|order| facts[order.0]);
                let (a, b) = pair(a, b);
                let range = greater.map_or_else(|| a.range.max(b.range), |greater| greater.range);
                let of_either = || min_signs(a.signs.mirrored(), b.signs.mirrored()).mirrored();
                number(if_both(a, b, range), a.signs | b.signs, || {
                    greater.map_or_else(of_either, |g| g.signs)
                })
            }
            Op::Apply(function, node) => {
                let a = facts[node];
                let is_inside = function.domain().covers_with_signs(a.range, a.signs)
                    || self.is_inside_open_domain(facts, function, node);
                let undefined = a.signs | Signs::UNDEFINED.when(!is_inside);
                number(function.image(a.range), undefined, || function.signs(a.signs))
            }
            // Undefined at the origin only. The angle has the sign of y, or is 0 or pi where y is 0.
            Op::Atan2(y, x) => {
                let (y, x) = pair(y, x);
                let undefined =
                    y.signs | x.signs | Signs::UNDEFINED.when((y.signs & x.signs).meets(Signs::ZERO));
                let on_axis = Signs::ZERO.when(x.signs.meets(Signs::POSITIVE))
                    | Signs::POSITIVE.when(x.signs.meets(Signs::NEGATIVE));
                let signs = || (y.signs & Signs::NON_ZERO) | on_axis.when(y.signs.meets(Signs::ZERO));
                number(atan2(y.range, x.range), undefined, signs)
            }
            Op::If(condition, a, b) => {
                let truth = facts[condition].signs;
                let mut result = Fact { range: Interval::EMPTY, signs: truth & Signs::UNDEFINED };
                for (value, branch) in [(Signs::TRUE, a), (Signs::FALSE, b)] {
                    if truth.meets(value) {
                        result = result.or(facts[branch]);
                    }
                }
                result
            }
            Op::Truth(holds) => Fact::with_signs(if holds { Signs::TRUE } else { Signs::FALSE }),
            Op::Test(a, wanted) => Fact::with_signs(test_truth(facts[a].signs, wanted)),
            Op::And(a, b) => Fact::with_signs(and_truth(facts[a].signs, facts[b].signs)),
            Op::Or(a, b) => Fact::with_signs(or_truth(facts[a].signs, facts[b].signs)),
        }
    }
}

/// A number in `range` with one of `signs`, or undefined if `undefined` has that member.
///
/// A range without 0 settles the sign, which spares the rule.
#[inline(always)]
fn number(range: Interval, undefined: Signs, signs: impl FnOnce() -> Signs) -> Fact {
    let undefined = undefined & Signs::UNDEFINED;
    if range.is_empty() {
        Fact { range, signs: undefined }
    } else if range.inf() > 0.0 {
        Fact { range, signs: undefined | Signs::POSITIVE }
    } else if range.sup() < 0.0 {
        Fact { range, signs: undefined | Signs::NEGATIVE }
    } else {
        Fact::new(range, undefined | (signs() & Signs::DEFINED))
    }
}

/// A `min` or `max` has a value only where both of its arguments have one.
fn if_both(a: Fact, b: Fact, range: Interval) -> Interval {
    if a.range.is_empty() || b.range.is_empty() { Interval::EMPTY } else { range }
}
