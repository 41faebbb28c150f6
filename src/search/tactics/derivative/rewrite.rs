//! Plans that trade the goal for an inequality with the same sign and simpler derivatives.

use super::{
    Goal, identities, is_algebraic,
    plan::{History, Plan},
};
use crate::{
    search::{
        budget::Budget,
        symbolic::{Symbolic, fraction::Fractions},
    },
    trusted::{
        checker::{exact::Polynomial, reduce::Reduction},
        function::Series,
        graph::{Function, Number, Term},
    },
};

/// Rewrites come in this order, since each would undo a later one.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Stage {
    #[default]
    Untouched,
    Factored,
    Isolated,
}

/// The stage that it reaches, and steps that give the goal.
type Rewrite = (Stage, Vec<Reduction>);

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    if goal.history.rewritten == Stage::Isolated {
        return None;
    }
    let terms = goal.terms;
    let rewrites = Fractions::within(terms, budget, |fractions| {
        Rewriter { goal, terms, fractions, samples: terms.samples(32) }.rewrites()
    })?;
    let plan = |(rewritten, steps): Rewrite| Plan::steps(steps).after(History { rewritten, ..goal.history });
    if terms.variables_in(goal.margin).len() > 1 {
        return Some(Plan::likeliest_first(rewrites.into_iter().map(plan)));
    }
    // They are equally likely, so each gets as much as is left for each later one.
    let shares = (1..=rewrites.len()).rev().map(|left| 1.0 / left as f64);
    Some(Plan::FirstOf(shares.zip(rewrites.into_iter().map(plan)).collect()))
}

/// The same, but only if a function cancels out of the margin. That is worth more than any derivative step.
pub fn cancelled<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    if goal.history.rewritten != Stage::Untouched {
        return None;
    }
    let factors = Fractions::within(terms, budget, |fractions| {
        let factors = fractions.of(goal.margin)?.factors;
        Some(terms.sum(factors.iter().map(|factor| fractions.term(&factor.0))))
    })?;
    has_lost_function(terms, goal.margin, factors).then(|| plan(goal, budget))?
}

/// Whether the value of a transcendental function in `before` is missing from `after`, however it is written there.
fn has_lost_function(terms: &Symbolic, before: Number, after: Number) -> bool {
    let Some(point) = terms.samples(1).pop() else { return false };
    let values = |number| {
        let applications =
            terms.applications(number).filter(|&(f, _)| !is_algebraic(f) && f != Function::Exp);
        applications.map(|(function, a)| terms.value_at(terms.apply(function, a), &point)).collect::<Vec<_>>()
    };
    let kept = values(after);
    values(before).iter().any(|value| kept.iter().all(|other| (value - other).abs() > 1e-9 * value.abs()))
}

struct Rewriter<'a, 'f> {
    goal: Goal<'a>,
    terms: &'a Symbolic<'a>,
    fractions: &'f mut Fractions<'a>,
    samples: Vec<Vec<f64>>,
}

impl Rewriter<'_, '_> {
    fn rewrites(&mut self) -> Option<Vec<Rewrite>> {
        let Self { goal, terms, .. } = *self;
        let may_factor = goal.history.rewritten < Stage::Factored;
        let fraction = self.fractions.of(goal.margin)?;
        let [(sum, 1)] = &fraction.factors[..] else {
            return Some(vec![(Stage::Factored, self.signs_of(&fraction.factors).filter(|_| may_factor)?)]);
        };
        let sum = sum.times(&Polynomial::constant(fraction.scale), &mut self.fractions.fuel)?;
        let mut rewrites = Vec::new();
        // Much may have cancelled.
        let short = self.fractions.term(&sum);
        if may_factor && terms.size(short) < terms.size(goal.margin) {
            rewrites.push((Stage::Factored, vec![terms.have(goal.of(short))]));
        }
        let mut atoms: Vec<usize> = (0..self.fractions.atoms.len()).rev().collect();
        let has_several = terms.variables_in(goal.margin).len() > 1;
        if has_several {
            // Dividing by a single product keeps the other terms as simple as they are.
            atoms.retain(|&atom| matches!(terms.term(self.fractions.atoms[atom]), Term::Apply(..)));
            atoms.sort_by_cached_key(|&atom| sum.coefficient(atom, 1).len());
        }
        let isolated: Vec<_> =
            atoms.into_iter().filter_map(|atom| self.isolated(&sum, atom)).take(2).collect();
        // In several variables a shorter margin seldom has a simpler slope, unless it has lost a function.
        let position =
            if has_several && !has_lost_function(terms, goal.margin, short) { 0 } else { rewrites.len() };
        rewrites.splice(position..position, isolated);
        Some(rewrites)
    }

    /// A step for each factor whose sign matters and is not plain to see.
    fn signs_of(&self, factors: &[(Polynomial, i32)]) -> Option<Vec<Reduction>> {
        let Self { goal, terms, .. } = *self;
        let mut steps = Vec::new();
        for (factor, exponent) in factors.iter().filter(|(_, exponent)| exponent % 2 != 0 || goal.is_strict) {
            let factor = self.fractions.term(factor);
            let size = terms.neg_if(!self.is_positive(factor)?, factor);
            if !matches!(
                terms.term(factor),
                Term::Variable(_) | Term::Apply(Function::Sqrt | Function::Exp, _)
            ) {
                steps.push(terms.have(terms.positive(size, goal.is_strict || *exponent < 0)));
            }
        }
        Some(steps)
    }

    /// For P·g + Q: an inverse function g on its own, whose derivative is algebraic, or the inverse of g on both sides.
    fn isolated(&mut self, sum: &Polynomial, atom: usize) -> Option<Rewrite> {
        let Self { goal, terms, .. } = *self;
        let own = self.fractions.atoms[atom];
        let Term::Apply(function, argument) = terms.term(own) else { return None };
        if terms.is_constant(own) || !(function == Function::Exp || is_inverse(function)) {
            return None;
        }
        let [factor, rest] = self.fractions.linear_in(sum, atom)?.map(|part| self.fractions.term(&part));
        let is_rising = self.is_positive(factor)?;
        let factor = terms.neg_if(!is_rising, factor);
        // The goal is now that g is above this level, or below it.
        let level = terms.div(terms.neg_if(is_rising, rest), factor);
        let beyond = |a, b| goal.of(if is_rising { terms.sub(a, b) } else { terms.sub(b, a) });
        let by_factor = |shown| match terms.is_constant(factor) {
            true => vec![terms.have(shown)],
            false => vec![
                terms.have(terms.positive(factor, false)),
                terms.have_where(terms.positive(factor, true), shown, &[]),
            ],
        };
        if function != Function::Exp && !terms.is_constant(factor) {
            return Some((Stage::Isolated, by_factor(beyond(own, level))));
        }

        // With a variable on each side, the goal would be one of the lemmas below itself.
        if [argument, level].iter().all(|&side| matches!(terms.term(side), Term::Variable(_))) {
            return None;
        }
        let [s, t] = terms.new_variables();
        let exp = |x| terms.apply(Function::Exp, x);
        let log = |x| terms.apply(Function::Log, x);
        // The argument is beyond the inverse function's value, and a lemma carries that over to the function's own.
        let (inverse, stage, lemma) = match function {
            Function::Log if self.has_exponential(argument) || terms.is_constant(level) => {
                let given = terms.all([terms.positive(s, true), beyond(s, exp(t))]);
                (exp(level), Stage::Isolated, terms.have_where(given, beyond(log(s), t), &[argument, level]))
            }
            // Taking logarithms removes an exponential, so it cannot go on for ever.
            Function::Exp if self.has_exponential(level) && self.is_positive(level)? => {
                let logarithm = identities::logarithm(terms, level);
                let lemma = terms.have_where(beyond(s, t), beyond(exp(s), exp(t)), &[argument, logarithm]);
                (logarithm, Stage::Untouched, lemma)
            }
            Function::Exp if self.is_positive(level)? => {
                let given = terms.all([terms.positive(t, true), beyond(s, log(t))]);
                (log(level), Stage::Untouched, terms.have_where(given, beyond(exp(s), t), &[argument, level]))
            }
            _ => return None,
        };
        let mut steps = by_factor(beyond(argument, inverse));
        steps.push(lemma);
        Some((stage, steps))
    }

    fn has_exponential(&self, number: Number) -> bool {
        let grows = |function| matches!(function, Function::Exp | Function::Cosh | Function::Sinh);
        self.terms.applications(number).any(|(function, a)| grows(function) && !self.terms.is_constant(a))
    }

    /// `None` unless the samples agree on its sign.
    fn is_positive(&self, number: Number) -> Option<bool> {
        let mut sampler = self.terms.sampler(number);
        let values = self.samples.iter().map(|point| sampler.at(point));
        let mut signs = values.filter(|value| value.has_sign()).map(|value| value.is_positive());
        let Some(first) = signs.next() else {
            let precise = self.terms.precise_sampler(number).at(self.samples.first()?).rounded();
            return precise.has_sign().then_some(precise.is_positive());
        };
        signs.all(|sign| sign == first).then_some(first)
    }
}

/// Whether it is transcendental and its derivative is not, as with `log` and `atan`.
fn is_inverse(function: Function) -> bool {
    matches!(function.row().series, Series::Algebraic { .. }) && !is_algebraic(function)
}
