//! Solving assumed equations for a variable.
//!
//! If `v = e` is assumed and `e` is defined everywhere, then `e` may stand for `v` in the rest of the claim.
//! Where the equation holds, no value changes. Where it fails, the assumptions are false either way. So the
//! claim has the same truth value at every point, and ties such as `y = x + 0.1` against `y - 0.1 <= x`
//! turn into comparisons of a term with itself.

use super::{Condition, Number, Relation, Statement, Term, Terms, Variable};
use crate::trusted::base::{Result, exact::Exact};

/// Each equation costs a pass over the terms for each variable.
const MAX_EQUATIONS: usize = 16;
const MAX_WORK: usize = 1_000_000;

impl Statement {
    /// `None` if no equation can be solved, or if the result would pass a limit.
    pub fn with_equations_solved(&self) -> Option<Self> {
        let conjuncts = self.conjuncts();
        let is_small = self.terms.list().len() * self.variables.len() <= MAX_WORK;
        let is_point = |variable: &Variable| variable.closed_range().is_some_and(|[low, high]| low == high);
        let has_equation =
            self.variables.iter().any(is_point) || !equations(&self.terms, &conjuncts).is_empty();
        (is_small && has_equation).then(|| self.clone().solve_all(conjuncts).ok().flatten())?
    }

    /// The assumptions, taken apart at each `and`, each once and in order.
    fn conjuncts(&self) -> Vec<Condition> {
        let (mut pending, mut conjuncts) =
            (self.assumptions.iter().rev().copied().collect::<Vec<_>>(), Vec::new());
        let mut is_seen = vec![false; self.terms.list().len()];
        while let Some(condition) = pending.pop() {
            match self.terms[condition] {
                _ if std::mem::replace(&mut is_seen[condition.index()], true) => {}
                Term::And(a, b) => pending.extend([b, a]),
                _ => conjuncts.push(condition),
            }
        }
        conjuncts
    }

    fn solve_all(mut self, conjuncts: Vec<Condition>) -> Result<Option<Self>> {
        let mut rest = Vec::new();
        for position in 0..self.variables.len() {
            for (relation, end) in self.variables[position].bounds() {
                let variable = self.terms.variable(position)?;
                rest.push(self.terms.compare(relation, variable, end)?);
            }
        }
        rest.extend(conjuncts);

        let mut kept = Vec::new();
        for _ in 0..MAX_EQUATIONS {
            let mut candidates = equations(&self.terms, &rest).into_iter().take(MAX_EQUATIONS);
            let solution = candidates
                .find_map(|(a, b)| isolate(&mut self.terms, a, b, self.variables.len()).transpose());
            let Some((variable, value)) = solution.transpose()? else { break };
            kept.push(self.terms.compare(Relation::Equal, variable, value)?);
            let image = self.terms.substituted(variable, value)?;
            let replaced = |condition: Condition| image[condition.index()].condition();
            rest.iter_mut().for_each(|condition| *condition = replaced(*condition));
            self.haves.iter_mut().for_each(|have| have.condition = replaced(have.condition));
            self.show = replaced(self.show);
        }
        let has_changed = !kept.is_empty();
        // The solved equations go last, so that one round of narrowing bounds the variables that they define.
        self.assumptions = rest.into_iter().chain(kept.into_iter().rev()).collect();
        Ok(has_changed.then_some(self))
    }
}

/// The sides of each `a = b`, and of each pair `a <= b` and `b <= a`, however those are spelled.
fn equations(terms: &Terms, conditions: &[Condition]) -> Vec<(Number, Number)> {
    let (mut equations, mut at_most) = (Vec::new(), rustc_hash::FxHashSet::default());
    for &condition in conditions {
        let (term, negated) =
            if let Term::Not(inner) = terms[condition] { (inner, true) } else { (condition, false) };
        let Term::Compare(relation, a, b) = terms[term] else { continue };
        let (lesser, greater) = match (relation, negated) {
            (Relation::Equal, false) => {
                equations.push((a, b));
                continue;
            }
            (Relation::AtMost, false) | (Relation::Greater, true) => (a, b),
            (Relation::AtLeast, false) | (Relation::Less, true) => (b, a),
            _ => continue,
        };
        if at_most.insert((lesser, greater)) && at_most.contains(&(greater, lesser)) {
            equations.push((a, b));
        }
    }
    equations.retain(|(a, b)| a != b);
    equations
}

/// The last variable that `a = b` has just once and under linear operations alone, and its value.
fn isolate(terms: &mut Terms, a: Number, b: Number, variables: usize) -> Result<Option<(Number, Number)>> {
    let is_partial = |term: &Term| match term {
        Term::Apply(function, _) => !function.is_defined_everywhere(),
        _ => matches!(term, Term::Div(..) | Term::Atan2(..) | Term::Sum(_) | Term::Integral(_)),
    };
    let partial = occurrences(terms, is_partial);
    if partial[a.index()] > 0 || partial[b.index()] > 0 {
        return Ok(None);
    }
    for position in (0..variables as u32).rev() {
        let counts = occurrences(terms, |term| *term == Term::Variable(position));
        let has_it = |number: Number| counts[number.index()] > 0;
        let (mut side, mut value) = match (counts[a.index()], counts[b.index()]) {
            (1, 0) => (a, b),
            (0, 1) => (b, a),
            _ => continue,
        };
        loop {
            (side, value) = match terms[side] {
                Term::Variable(_) => return Ok(Some((side, value))),
                Term::Neg(x) => (x, terms.neg(value)?),
                Term::Add(x, y) if has_it(x) => (x, terms.sub(value, y)?),
                Term::Add(x, y) => (y, terms.sub(value, x)?),
                Term::Sub(x, y) if has_it(x) => (x, terms.add(value, y)?),
                Term::Sub(x, y) => (y, terms.sub(x, value)?),
                Term::Mul(x, y) => {
                    let Some(factor) = terms.as_constant(x).filter(|factor| !factor.is_zero()) else { break };
                    let reciprocal = terms.constant(Exact::ONE / factor)?;
                    (y, terms.mul(reciprocal, value)?)
                }
                _ => break,
            };
        }
    }
    Ok(None)
}

/// How often something occurs in each term when that is written out, up to 255.
fn occurrences(terms: &Terms, is_it: impl Fn(&Term) -> bool) -> Vec<u8> {
    let mut counts: Vec<u8> = Vec::with_capacity(terms.list().len());
    for term in terms.list() {
        let inside = term.arguments().into_iter().map(|argument| counts[argument.index()]);
        counts.push(inside.fold(u8::from(is_it(term)), u8::saturating_add));
    }
    counts
}
