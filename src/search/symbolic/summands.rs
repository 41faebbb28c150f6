//! A term as a linear combination, and a goal as a list of goals.

use super::Symbolic;
use crate::trusted::{
    checker::reduce::Reduction,
    graph::{Condition, Function, Number, Signs, Term},
};

/// Shared terms could otherwise be written out an exponential number of times.
const MAX_PARTS: usize = 1_000;
/// Each is assumed for the later ones, so a long list makes long claims.
const MAX_CONJUNCTS: usize = 32;

/// Goals that together say as much as one goal.
pub struct Conjuncts {
    pub goals: Vec<Condition>,
    /// `have` steps that prove them, and from which the one goal follows at once.
    pub steps: Vec<Reduction>,
}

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

    /// Takes a goal apart: at each `and`, and into both sides of `|a| <= b`.
    pub fn conjuncts(&self, goal: Condition) -> Conjuncts {
        let mut goals = Vec::new();
        let mut steps = Vec::new();
        let mut pending = vec![goal];
        while let Some(condition) = pending.pop() {
            if goals.len() + pending.len() > MAX_CONJUNCTS {
                return Conjuncts { goals: vec![goal], steps: vec![self.have(goal)] };
            }
            if let Term::And(a, b) = self.term(condition) {
                pending.extend([b, a]);
            } else if let Some((inner, sides)) = self.sides_of_abs(condition) {
                goals.extend(sides);
                steps.extend(sides.map(|side| self.have(side)));
                // Intervals cannot join the sides, since the bound may be reached.
                steps.push(self.lemma(self.all(sides), condition, &[inner]).step);
            } else {
                goals.push(condition);
                steps.push(self.have(condition));
            }
        }
        Conjuncts { goals, steps }
    }

    /// For an inequality that bounds one `abs` by a constant: its argument, and the two inequalities for that.
    fn sides_of_abs(&self, inequality: Condition) -> Option<(Number, [Condition; 2])> {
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
        let margins = [self.add(bound, side), self.sub(bound, side)];
        Some((inner, margins.map(|margin| self.positive(margin, is_strict))))
    }
}
