//! Meeting a branch's constraints one by one: damped Newton steps raise the first that fails, and keep those that hold.

use super::{
    branch::Kind,
    evaluator::{Reached, Reading},
    iterate::{Active, Iterate},
    model::Model,
};
use crate::search::{
    budget::{Budget, Exhausted},
    evaluate::{FLOAT_BITS, Real},
};

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    /// All constraints hold, with no inequality close to a tie.
    Clear,
    /// All constraints hold, as far as this precision can tell.
    Tied,
    /// One fails, and a strict one is close to a tie. Something may happen closer to that place.
    AtEdge,
    /// One fails, and no step changes it. Beside a huge constant that may be for want of digits.
    Flat,
    Stuck,
}

/// What one step leaves to the next.
struct Damping {
    damping: f64,
    /// The share of its value that an inequality keeps when a step runs into it.
    kept: f64,
}

impl<R: Real> Iterate<'_, R> {
    pub fn descend(&mut self, rounds: usize, budget: &mut Budget) -> Result<End, Exhausted> {
        let constraints = &self.evaluator.branch.constraints;
        let first_pace = || Damping { damping: 1e-3, kept: 0.25 };
        let (mut pace, mut last_aim, mut last_gain, mut slow_steps) = (first_pace(), usize::MAX, 0.0, 0);
        let mut here = self.evaluator.read(&self.point, budget)?;
        for _ in 0..rounds {
            let fails = |&constraint: &usize| {
                !self.evaluator.holds(&here, constraint) && here.values[constraint].is_finite()
            };
            let Some(aim) = (0..constraints.len()).find(fails).filter(|_| !self.free.is_empty()) else {
                break;
            };
            if aim != last_aim {
                (pace, last_aim, last_gain, slow_steps) = (first_pace(), aim, 0.0, 0);
            }

            if constraints[aim].kind == Kind::Zero {
                let active = [self.solved(&here), vec![(aim, 0.0)]].concat();
                let steps = if self.evaluator.bits == FLOAT_BITS { 24 } else { 8 };
                if let Some(reached) = self.restored(self.point.clone(), &active, steps, budget)? {
                    (self.point, here) = reached;
                    continue;
                }
            }
            let Some((point, there)) = self.step(aim, &here, &mut pace, budget)? else { break };
            let gain = self.gain(aim, &here, &there);
            // Gains that grow lead to a pole, or far out.
            slow_steps += usize::from(gain < 0.02 * here.values[aim].abs() && gain < 1.5 * last_gain);
            (self.point, here, last_gain) = (point, there, gain);
            if slow_steps > 3 {
                break;
            }
        }
        // One more step leaves the rim of a small well, so that fewer digits do.
        let float_noise = |constraint: usize| {
            libm::scalbn(here.noise[constraint], (self.evaluator.bits - FLOAT_BITS) as i32)
        };
        let is_thin = |&constraint: &usize| {
            here.noise[constraint] < here.values[constraint]
                && here.values[constraint] < float_noise(constraint)
        };
        if self.evaluator.all_hold(&here)
            && let Some(thin) = (0..constraints.len()).rfind(is_thin)
            && let Some(further) = self.step(thin, &here, &mut first_pace(), budget)?
        {
            (self.point, here) = further;
        }
        let is_close =
            |constraint: usize, room: f64| here.values[constraint].abs() <= room * here.noise[constraint];
        let any_close = |kind, room| {
            (0..constraints.len())
                .any(|constraint| constraints[constraint].kind == kind && is_close(constraint, room))
        };
        Ok(match self.evaluator.all_hold(&here) {
            true if any_close(Kind::Positive, 1.0) || any_close(Kind::NonNegative, 1.0) => End::Tied,
            true => End::Clear,
            false if any_close(Kind::Positive, 1e4) => End::AtEdge,
            false if last_gain == 0.0 && here.values.get(last_aim).is_some_and(|value| value.abs() > 1e9) => {
                End::Flat
            }
            false => End::Stuck,
        })
    }

    /// How much closer the constraint `aim` comes to holding.
    fn gain(&self, aim: usize, from: &Reading<R>, to: &Reading<R>) -> f64 {
        match self.evaluator.branch.constraints[aim].kind {
            Kind::Zero => from.values[aim].abs() - to.values[aim].abs(),
            _ => to.full[aim].minus(&from.full[aim]).float(),
        }
    }

    fn solved(&self, here: &Reading<R>) -> Vec<Active> {
        let is_solved = |&constraint: &usize| {
            self.evaluator.branch.constraints[constraint].kind == Kind::Zero
                && self.evaluator.holds(here, constraint)
        };
        (0..here.values.len()).filter(is_solved).map(|constraint| (constraint, 0.0)).collect()
    }

    /// A point at which the constraint `aim` is closer to holding, and all that held still do.
    fn step(
        &mut self,
        aim: usize,
        here: &Reading<R>,
        pace: &mut Damping,
        budget: &mut Budget,
    ) -> Result<Option<Reached<R>>, Exhausted> {
        let mut active = self.solved(here);
        let (model, equations, size) = (Model::new(self, budget)?, active.len(), self.free.len() as u64);
        let sign = if self.evaluator.branch.constraints[aim].kind == Kind::Zero {
            -here.values[aim].signum()
        } else {
            1.0
        };
        let mut growth = 4.0;
        for _ in 0..12 + 2 * size {
            let entries = size * size * (1 + active.len() as u64);
            budget.spend(
                2 + size.pow(3) / 100
                    + if self.evaluator.bits == FLOAT_BITS { entries / 12 } else { 2 * entries },
            )?;
            let system = model.newton_system(aim, sign, &active);
            // The blocking constraint that was met last stays, or the same step would be tried again.
            if let Some(idle) = (equations..active.len().saturating_sub(1))
                .find(|&blocking| system.multipliers[blocking] < 0.0)
            {
                active.remove(idle);
                continue;
            }
            let (step, gain) = system.step(&mut pace.damping);
            if gain.abs() <= 1e-3 * here.noise[aim] && active.len() == equations {
                break;
            }
            let mut attempt = |iterate: &mut Self, factor: f64| {
                let lengths = step.iter().map(|length| factor * length).enumerate();
                iterate.restored(iterate.moved(&iterate.point, &model.scales, lengths), &active, 7, budget)
            };
            let Some(mut best) = attempt(self, 1.0)? else {
                (pace.damping, growth) = ((pace.damping * growth).max(1e-12), growth * 4.0);
                active.truncate(equations);
                continue;
            };
            match self.first_blocking(here, &best.1) {
                None if self.gain(aim, here, &best.1) > 0.0 => {
                    // Newton's step covers only a part of the way into a flat well.
                    for factor in [2.0, 3.0, 5.0, 7.0] {
                        let is_better = |iterate: &Self, there: &Reading<R>| {
                            iterate.first_blocking(here, there).is_none()
                                && iterate.gain(aim, &best.1, there) > 0.0
                        };
                        let further =
                            if self.evaluator.holds(&best.1, aim) { None } else { attempt(self, factor)? };
                        let Some(further) = further.filter(|further| is_better(self, &further.1)) else {
                            break;
                        };
                        best = further;
                    }
                    pace.damping *= if growth == 4.0 { 1e-3 } else { 0.3 };
                    pace.kept =
                        if active.len() > equations { (pace.kept * pace.kept).max(1e-12) } else { pace.kept };
                    return Ok(Some(best));
                }
                Some(blocking)
                    if active.iter().all(|active| active.0 != blocking)
                        && best.1.values[blocking].is_finite() =>
                {
                    let is_strict = self.evaluator.branch.constraints[blocking].kind == Kind::Positive;
                    let least =
                        if is_strict { here.values[blocking].min(4.0 * here.noise[blocking]) } else { 0.0 };
                    active.push((blocking, (here.values[blocking] * pace.kept).max(least).max(0.0)));
                }
                _ => {
                    (pace.damping, growth) = ((pace.damping * growth).max(1e-12), growth * 4.0);
                    active.truncate(equations);
                }
            }
        }
        Ok(None)
    }

    /// Of the constraints that hold here and fail there, the one that fails soonest on the way.
    fn first_blocking(&self, here: &Reading<R>, there: &Reading<R>) -> Option<usize> {
        let share = |constraint: usize| {
            (here.values[constraint] / (here.values[constraint] - there.values[constraint])).min(1.0)
        };
        let blocking = (0..here.values.len()).filter(|&constraint| {
            self.evaluator.holds(here, constraint) && !self.evaluator.holds(there, constraint)
        });
        blocking.min_by(|&a, &b| share(a).total_cmp(&share(b)))
    }
}
