//! Bernoulli's inequality, for powers whose base and exponent both vary.
//!
//! Near 0⁰ such a power takes every value from 0 to 1, and its slopes have no bound. So neither boxes nor derivatives
//! get there. But for a > 0 and 0 ≤ b ≤ 1 it lies between a/(a + b − ab) and 1 + b(a − 1), and both bounds are exact
//! where a is 1 or b is 0 or 1. This tactic proves the bounds, and then the claim with a variable for each power.

use crate::{
    search::{
        budget::Budget,
        symbolic::Symbolic,
        tactic::{Expect, Outcome, Tactic, Task, Unproved, smaller_claims},
    },
    trusted::{
        checker::Area,
        graph::{Condition, Function, Number, Op, Relation, Term},
    },
};

/// Each is one more variable for the exact tactic.
const MAX_POWERS: usize = 4;

pub struct Powers;

impl Tactic for Powers {
    fn name(&self) -> &'static str {
        "powers"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        let applies =
            |wanted| task.claim.tape().ops.iter().any(|op| matches!(*op, Op::Apply(f, _) if f == wanted));
        if task.open.is_empty() || !applies(Function::Exp) || !applies(Function::Log) {
            return Err(Unproved::NotApplicable);
        }
        task.focused(&Area::whole(task.claim), budget, prove)
    }
}

fn prove(task: &Task, symbolic: &Symbolic, budget: &mut Budget) -> Outcome {
    let parts = symbolic.parts(task.claim.statement().show);
    let powers: Vec<Power> = parts.into_iter().filter_map(|part| Power::of(symbolic, part)).collect();
    if !(1..=MAX_POWERS).contains(&powers.len()) {
        return Err(Unproved::NotApplicable);
    }
    let (exponents, cost) =
        symbolic.ranges_of(&powers.iter().map(|power| power.exponent).collect::<Vec<_>>());
    budget.spend(cost)?;
    if exponents.iter().any(|range| range.inf() < 0.0 || range.sup() > 1.0) {
        return Err(Unproved::NotApplicable);
    }
    // The lower bounds alone, or the upper ones, make a shorter claim than both.
    let sides: [&[Bound]; 3] = [&[Bound::Lower], &[Bound::Upper], &[Bound::Lower, Bound::Upper]];
    for sides in sides {
        let bounds: Vec<_> =
            powers.iter().flat_map(|power| sides.iter().map(move |&side| (power, side))).collect();
        let assumed = bounds.iter().map(|(power, side)| power.bound(symbolic, *side));
        let given = symbolic.all(symbolic.hypotheses().into_iter().chain(assumed));
        let algebraic = symbolic.lemma_about(given, powers.iter().map(|power| power.value));
        // This one decides whether the bounds are close enough, so it gets a try before they are proved.
        let [own, _] = smaller_claims(task.claim, &Area::whole(task.claim), &algebraic.step, budget)?;
        if task.schedule.solve(&own, Expect::Easy, budget).is_err() {
            continue;
        }
        let bernoulli = |(power, side): &(&Power, Bound)| {
            symbolic
                .lemma(power.domain(symbolic), power.bound(symbolic, *side), &[power.base, power.exponent])
                .step
        };
        let steps: Vec<_> = bounds.iter().map(bernoulli).collect();
        return task.with_steps(&steps, Expect::Hard, budget, &mut |task, budget| {
            task.with_step(algebraic.step.clone(), Expect::Easy, budget, |task, budget| task.finish(budget))
        });
    }
    Err(Unproved::after(budget))
}

/// A term `exp(exponent*log(base))`.
struct Power {
    value: Number,
    base: Number,
    exponent: Number,
}

#[derive(Clone, Copy)]
enum Bound {
    Lower,
    Upper,
}

impl Power {
    fn of(symbolic: &Symbolic, value: Number) -> Option<Self> {
        let Term::Apply(Function::Exp, product) = symbolic.term(value) else { return None };
        let Term::Mul(a, b) = symbolic.term(product) else { return None };
        [(a, b), (b, a)].into_iter().find_map(|(exponent, logarithm)| {
            let Term::Apply(Function::Log, base) = symbolic.term(logarithm) else { return None };
            let both_vary = !symbolic.is_constant(base) && !symbolic.is_constant(exponent);
            both_vary.then_some(Self { value, base, exponent })
        })
    }

    fn domain(&self, symbolic: &Symbolic) -> Condition {
        let at_most_one = symbolic.compare(self.exponent, Relation::AtMost, symbolic.constant(1));
        symbolic.all([
            symbolic.positive(self.base, true),
            symbolic.positive(self.exponent, false),
            at_most_one,
        ])
    }

    fn bound(&self, symbolic: &Symbolic, side: Bound) -> Condition {
        let Self { value, base, exponent } = *self;
        let one = symbolic.constant(1);
        let rise = symbolic.mul(exponent, symbolic.sub(base, one));
        match side {
            Bound::Lower => {
                symbolic.compare(symbolic.mul(value, symbolic.sub(base, rise)), Relation::AtLeast, base)
            }
            Bound::Upper => symbolic.compare(value, Relation::AtMost, symbolic.add(one, rise)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::tests::decides_when_stalled;

    #[test]
    fn powers_are_bounded_up_to_zero_to_the_zero() {
        let decides = |show: &str| decides_when_stalled(&Powers, &format!("for x, y in (0, 1] show {show}"));
        assert_eq!(decides("x^y + y^x > 1"), Some(true));
        assert_ne!(decides("x^y + y^x > 1 + 1e-30"), Some(true));
        assert_ne!(decides("x^y + y^x < 2"), Some(true));
    }
}
