//! From results to arguments: drop the values of an argument that cannot give the result (HC4's revise step).

use std::ops::Range;

use inari::Interval;

use super::{
    Checker,
    fact::{
        Fact, Facts, NON_NEGATIVE, NON_POSITIVE, Step, and_truth, or_truth, product_signs, sum_signs,
        test_truth,
    },
};
use crate::trusted::graph::{Function, Node, Op, Signs};

impl Checker {
    pub(super) fn narrow(&self, facts: &mut Facts, nodes: Range<Node>) -> Step {
        for node in nodes.rev() {
            if facts.has_news(node) {
                narrow_arguments(facts, self.tape.op(node), facts[node])?;
            }
        }
        Ok(())
    }
}

pub(super) fn narrow_arguments(facts: &mut Facts, op: Op, result: Fact) -> Step {
    // The signs of an argument from which `rule` can reach a sign of the result.
    let fitting = |rule: &dyn Fn(Signs) -> Signs| {
        let each = [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE, Signs::UNDEFINED];
        each.into_iter().fold(Signs::NONE, |kept, sign| kept | sign.when(rule(sign).meets(result.signs)))
    };
    match op {
        // These rules cover undefined values too.
        Op::Variable | Op::Constant(_) | Op::Pi | Op::Sum(_) | Op::Integral(_) | Op::Truth(_) => Ok(()),
        Op::Neg(a) | Op::Not(a) => {
            facts.restrict(a, Fact { range: -result.range, signs: result.signs.mirrored() })
        }
        Op::Test(a, wanted) => facts.restrict(a, Fact::with_signs(fitting(&|sign| test_truth(sign, wanted)))),
        Op::And(a, b) | Op::Or(a, b) => {
            let rule = if matches!(op, Op::And(..)) { and_truth } else { or_truth };
            [(a, b), (b, a)].into_iter().try_for_each(|(one, other)| {
                let other = facts[other].signs;
                facts.restrict(one, Fact::with_signs(fitting(&|truth| rule(truth, other)) - Signs::ZERO))
            })
        }
        // A branch that cannot give the result is not taken. A branch that is surely taken is the result.
        Op::If(condition, a, b) => {
            let fits = |branch: Node| facts[branch].and(result).signs != Signs::NONE;
            let truth =
                Signs::TRUE.when(fits(a)) | Signs::FALSE.when(fits(b)) | (result.signs & Signs::UNDEFINED);
            facts.restrict(condition, Fact::with_signs(truth))?;
            match facts[condition].signs {
                Signs::TRUE => facts.restrict(a, result),
                Signs::FALSE => facts.restrict(b, result),
                _ => Ok(()),
            }
        }

        // An undefined result says nothing of an argument. From here on the result is defined at every bad
        // point, so the arguments are defined too, and each rule solves the operation for one of them.
        _ if !result.is_defined() => Ok(()),
        Op::Add(a, b) => {
            facts.restrict(a, difference(result, facts[b]))?;
            facts.restrict(b, difference(result, facts[a]))
        }
        Op::Sub(a, b) => {
            facts.restrict(
                a,
                Fact::new(result.range + facts[b].range, sum_signs(result.signs, facts[b].signs)),
            )?;
            facts.restrict(b, difference(facts[a], result))
        }
        Op::Scale(a, b) => facts.restrict(b, factor(result, facts[a], facts[b].range)),
        Op::Mul(a, b) => {
            facts.restrict(a, factor(result, facts[b], facts[a].range))?;
            facts.restrict(b, factor(result, facts[a], facts[b].range))
        }
        Op::Div(a, b) => {
            let signs = product_signs(result.signs, facts[b].signs - Signs::ZERO);
            facts.restrict(a, Fact::new(result.range * facts[b].range, signs))?;
            facts.restrict(b, factor(facts[a], result, facts[b].range))
        }
        // Both arguments are on one side of the result, and one of them is the result.
        Op::Min(a, b, switch) | Op::Max(a, b, switch) => {
            let is_min = matches!(op, Op::Min(..));
            let beyond = Fact::defined(result.range + if is_min { NON_NEGATIVE } else { NON_POSITIVE });
            let taken =
                facts.greater_and_lesser(a, b, switch).map(|order| if is_min { order.1 } else { order.0 });
            [(a, b), (b, a)].into_iter().try_for_each(|(one, other)| {
                let is_result = taken == Some(one) || facts[other].and(result).signs == Signs::NONE;
                facts.restrict(one, if is_result { result } else { beyond })
            })
        }
        Op::Apply(function, a) => {
            let range = function.preimage(result.range, facts[a].range);
            facts.restrict(a, Fact::new(range, fitting(&|sign| function.signs(sign)) & Signs::DEFINED))
        }
        // The point is its distance from the origin times the cosine and sine of its angle.
        Op::Atan2(y, x) => {
            let distance = (facts[x].range.sqr() + facts[y].range.sqr()).sqrt();
            facts.restrict(y, Fact::defined(distance * Function::Sin.image(result.range)))?;
            facts.restrict(x, Fact::defined(distance * Function::Cos.image(result.range)))
        }
    }
}

fn difference(a: Fact, b: Fact) -> Fact {
    Fact::new(a.range - b.range, sum_signs(a.signs, b.signs.mirrored()))
}

/// The numbers of `within` that give `product` when multiplied by `other`.
fn factor(product: Fact, other: Fact, within: Interval) -> Fact {
    // 0 times anything is 0.
    if product.signs.meets(Signs::ZERO) && other.signs.meets(Signs::ZERO) {
        return Fact::defined(within);
    }
    // Now `other` is not 0, so the factor is a quotient. Its two sides of 0 can leave a gap between them.
    let on = |side: Interval| (product.range / other.range.intersection(side)).intersection(within);
    let range = match other.range.inf() < 0.0 && 0.0 < other.range.sup() {
        true => on(NON_POSITIVE).convex_hull(on(NON_NEGATIVE)),
        false => on(Interval::ENTIRE),
    };
    Fact::new(range, product_signs(product.signs, other.signs - Signs::ZERO))
}
