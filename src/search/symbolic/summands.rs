//! A term as a linear combination, and a goal as a list of goals.

use super::Symbolic;
use crate::trusted::graph::{Condition, Function, Number, Signs, Term};

/// Shared terms could otherwise be written out an exponential number of times.
const MAX_PARTS: usize = 1_000;

impl Symbolic<'_> {
    /// An inequality's greater side less its lesser one, and whether it is strict.
    pub fn margin_of(&self, inequality: Condition) -> Option<(Number, bool)> {
        let (difference, signs) = self.comparison(inequality)?;
        let is_below = signs.meets(Signs::NEGATIVE);
        if is_below == signs.meets(Signs::POSITIVE) {
            return None;
        }
        Some((self.neg_if(is_below, difference), !signs.meets(Signs::ZERO)))
    }

    /// The terms that a number is the sum of, each after its constant factor. `None` if there are very many.
    pub fn summands(&self, number: Number) -> Option<Vec<(Number, Number)>> {
        let mut summands = Vec::new();
        let mut pending = vec![(self.constant(1), number)];
        while let Some((factor, number)) = pending.pop() {
            match self.term(number) {
                _ if summands.len() + pending.len() > MAX_PARTS => return None,
                Term::Neg(a) => pending.push((self.neg(factor), a)),
                Term::Add(a, b) => pending.extend([(factor, b), (factor, a)]),
                Term::Sub(a, b) => pending.extend([(self.neg(factor), b), (factor, a)]),
                Term::Mul(a, b) if self.is_constant(a) => pending.push((self.mul(factor, a), b)),
                Term::Mul(a, b) if self.is_constant(b) => pending.push((self.mul(factor, b), a)),
                Term::Div(a, b) if self.is_constant(b) => pending.push((self.div(factor, b), a)),
                _ => summands.push((factor, number)),
            }
        }
        Some(summands)
    }

    /// Conditions that together say as much as the goal: the parts of an `and`, or both sides of `|a| <= b`.
    pub fn conjuncts(&self, goal: Condition) -> Vec<Condition> {
        let mut conjuncts = Vec::new();
        let mut pending = vec![goal];
        while let Some(condition) = pending.pop() {
            match self.term(condition) {
                _ if conjuncts.len() + pending.len() > MAX_PARTS => return vec![goal],
                Term::And(a, b) => pending.extend([b, a]),
                _ if let Some(sides) = self.sides_of_abs(condition) => conjuncts.extend(sides),
                _ => conjuncts.push(condition),
            }
        }
        conjuncts
    }

    /// For an inequality that bounds one `abs` by a constant.
    fn sides_of_abs(&self, inequality: Condition) -> Option<[Condition; 2]> {
        let (margin, is_strict) = self.margin_of(inequality)?;
        let (constants, others): (Vec<_>, Vec<_>) =
            self.summands(margin)?.into_iter().partition(|&(_, term)| self.is_constant(term));
        let [(factor, term)] = others[..] else { return None };
        let Term::Apply(Function::Abs, inner) = self.term(term) else { return None };
        if !self.sampler(factor).at(&[]).is_negative() {
            return None;
        }
        let add = |sum, (factor, term)| self.add(sum, self.mul(factor, term));
        let bound = constants.into_iter().fold(self.constant(0), add);
        let side = self.mul(factor, inner);
        Some([self.add(bound, side), self.sub(bound, side)].map(|margin| self.positive(margin, is_strict)))
    }
}
