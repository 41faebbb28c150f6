//! Plans that trade the goal for an inequality with the same sign and simpler derivatives.

use super::{
    Goal,
    plan::{History, Plan},
};
use crate::{
    search::{
        budget::{Budget, costs},
        symbolic::{Symbolic, fraction::Fractions},
    },
    trusted::{
        checker::{
            exact::{Fuel, Polynomial},
            reduce::Reduction,
        },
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
    let fuel = costs::FUEL_PER_UNIT * costs::one_rewrite(budget.left());
    let fractions = Fractions::new(terms, Fuel(fuel));
    let mut rewriter = Rewriter { goal, terms, fractions, samples: terms.samples(32) };
    let rewrites = rewriter.rewrites();
    budget.spend(50 + (fuel - rewriter.fractions.fuel.0) / costs::FUEL_PER_UNIT).ok()?;
    let rewrites = rewrites?;
    // They are equally likely, so each gets as much as is left for each later one.
    let shares = (1..=rewrites.len()).rev().map(|left| 1.0 / left as f64);
    let plan = |(rewritten, steps): Rewrite| Plan::steps(steps).after(History { rewritten, ..goal.history });
    Some(Plan::FirstOf(shares.zip(rewrites.into_iter().map(plan)).collect()))
}

struct Rewriter<'a> {
    goal: Goal<'a>,
    terms: &'a Symbolic<'a>,
    fractions: Fractions<'a>,
    samples: Vec<Vec<f64>>,
}

impl Rewriter<'_> {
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
        let atoms = (0..self.fractions.atoms.len()).rev();
        rewrites.extend(atoms.filter_map(|atom| self.isolated(&sum, atom)).take(2));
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

    /// For P·g + Q: an inverse function g on its own, whose derivative is algebraic, or the logarithms of both parts.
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
        if function != Function::Exp {
            return (!terms.is_constant(factor)).then(|| (Stage::Isolated, by_factor(beyond(own, level))));
        }

        // With a variable on each side, the goal would be the lemma below itself.
        let is_lemma = [argument, level].iter().all(|&side| matches!(terms.term(side), Term::Variable(_)));
        if is_lemma || !self.is_positive(level)? {
            return None;
        }
        // The lemma, for all s and t: where s is beyond log(t), exp(s) is beyond t.
        let [s, t] = [0, 1].map(|offset| terms.variable(terms.dimension() + offset));
        let exp = |x| terms.apply(Function::Exp, x);
        let log = |x| terms.apply(Function::Log, x);
        let lemma = |small, large, instance| {
            let given = terms.all([terms.positive(large, true), beyond(s, small)]);
            terms.have_where(given, beyond(exp(s), large), &[argument, instance])
        };
        let (logarithm, lemma) = match terms.term(level) {
            Term::Apply(Function::Exp, exponent) => (exponent, lemma(t, exp(t), exponent)),
            _ => (log(level), lemma(log(t), t, level)),
        };
        let mut steps = by_factor(beyond(argument, logarithm));
        steps.push(lemma);
        // Taking logarithms removes an exponential, so it cannot go on for ever.
        Some((Stage::Untouched, steps))
    }

    /// `None` unless the samples agree on its sign.
    fn is_positive(&self, number: Number) -> Option<bool> {
        let mut sampler = self.terms.sampler(number);
        let values = self.samples.iter().map(|point| sampler.at(point));
        let mut signs = values.filter(|value| value.has_sign()).map(|value| value.is_positive());
        signs.next().filter(|&first| signs.all(|sign| sign == first))
    }
}

/// Whether it is transcendental and its derivative is not, as with `log` and `atan`.
fn is_inverse(function: Function) -> bool {
    matches!(function.row().series, Series::Algebraic { .. }) && !super::is_algebraic(function)
}
