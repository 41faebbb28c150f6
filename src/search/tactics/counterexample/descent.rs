//! Meeting a piece's demands one by one: damped Newton steps raise the first that fails, and keep those that hold.

use super::{
    gauge::{FLOAT_BITS, Reading, Station},
    model::Model,
    piece::Kind,
    real::Real,
    walker::{Held, Walker},
};
use crate::search::effort::{Effort, Exhausted};

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    /// All demands hold, with no inequality close to a tie.
    Clear,
    /// All demands hold, as far as this precision can tell.
    Tied,
    /// One fails, and a strict one is close to a tie. Something may happen closer to that place.
    AtEdge,
    /// One fails, and no step changes it. Beside a huge constant that may be for want of digits.
    Flat,
    Stuck,
}

/// What one step leaves to the next.
struct Pace {
    damping: f64,
    /// The share of its value that an inequality keeps when a step runs into it.
    kept: f64,
}

impl<R: Real> Walker<'_, R> {
    pub fn descend(&mut self, rounds: usize, effort: &mut Effort) -> Result<End, Exhausted> {
        let demands = &self.gauge.piece.demands;
        let first_pace = || Pace { damping: 1e-3, kept: 0.25 };
        let (mut pace, mut last_aim, mut last_gain, mut slow_steps) = (first_pace(), usize::MAX, 0.0, 0);
        let mut here = self.gauge.read(&self.point, effort)?;
        for _ in 0..rounds {
            let fails = |&demand: &usize| !self.gauge.holds(&here, demand) && here.values[demand].is_finite();
            let Some(aim) = (0..demands.len()).find(fails).filter(|_| !self.free.is_empty()) else { break };
            if aim != last_aim {
                (pace, last_aim, last_gain, slow_steps) = (first_pace(), aim, 0.0, 0);
            }

            if demands[aim].kind == Kind::Zero {
                let held = [self.solved(&here), vec![(aim, 0.0)]].concat();
                let steps = if self.gauge.bits == FLOAT_BITS { 24 } else { 8 };
                if let Some(reached) = self.restored(self.point.clone(), &held, steps, effort)? {
                    (self.point, here) = reached;
                    continue;
                }
            }
            let Some((point, there)) = self.step(aim, &here, &mut pace, effort)? else { break };
            let gain = self.gain(aim, &here, &there);
            // Gains that grow lead to a pole, or far out.
            slow_steps += usize::from(gain < 0.02 * here.values[aim].abs() && gain < 1.5 * last_gain);
            (self.point, here, last_gain) = (point, there, gain);
            if slow_steps > 3 {
                break;
            }
        }
        // One more step leaves the rim of a small well, so that fewer digits do.
        let float_noise =
            |demand: usize| libm::scalbn(here.noise[demand], (self.gauge.bits - FLOAT_BITS) as i32);
        let is_thin = |&demand: &usize| {
            here.noise[demand] < here.values[demand] && here.values[demand] < float_noise(demand)
        };
        if self.gauge.all_hold(&here)
            && let Some(thin) = (0..demands.len()).rfind(is_thin)
            && let Some(further) = self.step(thin, &here, &mut first_pace(), effort)?
        {
            (self.point, here) = further;
        }
        let is_close = |demand: usize, room: f64| here.values[demand].abs() <= room * here.noise[demand];
        let any_close = |kind, room| {
            (0..demands.len()).any(|demand| demands[demand].kind == kind && is_close(demand, room))
        };
        Ok(match self.gauge.all_hold(&here) {
            true if any_close(Kind::Positive, 1.0) || any_close(Kind::NonNegative, 1.0) => End::Tied,
            true => End::Clear,
            false if any_close(Kind::Positive, 1e4) => End::AtEdge,
            false if last_gain == 0.0 && here.values.get(last_aim).is_some_and(|value| value.abs() > 1e9) => {
                End::Flat
            }
            false => End::Stuck,
        })
    }

    /// How much closer the demand `aim` comes to holding.
    fn gain(&self, aim: usize, from: &Reading<R>, to: &Reading<R>) -> f64 {
        match self.gauge.piece.demands[aim].kind {
            Kind::Zero => from.values[aim].abs() - to.values[aim].abs(),
            _ => to.full[aim].minus(&from.full[aim]).float(),
        }
    }

    fn solved(&self, here: &Reading<R>) -> Vec<Held> {
        let is_solved = |&demand: &usize| {
            self.gauge.piece.demands[demand].kind == Kind::Zero && self.gauge.holds(here, demand)
        };
        (0..here.values.len()).filter(is_solved).map(|demand| (demand, 0.0)).collect()
    }

    /// A point at which the demand `aim` is closer to holding, and all that held still do.
    fn step(
        &mut self,
        aim: usize,
        here: &Reading<R>,
        pace: &mut Pace,
        effort: &mut Effort,
    ) -> Result<Option<Station<R>>, Exhausted> {
        let mut held = self.solved(here);
        let (model, equations, size) = (Model::new(self, effort)?, held.len(), self.free.len() as u64);
        let sign =
            if self.gauge.piece.demands[aim].kind == Kind::Zero { -here.values[aim].signum() } else { 1.0 };
        let mut growth = 4.0;
        for _ in 0..12 + 2 * size {
            let entries = size * size * (1 + held.len() as u64);
            effort.spend(
                2 + size.pow(3) / 100
                    + if self.gauge.bits == FLOAT_BITS { entries / 12 } else { 2 * entries },
            )?;
            let plan = model.plan(aim, sign, &held);
            // The wall that was met last stays, or the same step would be tried again.
            if let Some(idle) =
                (equations..held.len().saturating_sub(1)).find(|&wall| plan.prices[wall] < 0.0)
            {
                held.remove(idle);
                continue;
            }
            let (step, gain) = plan.step(&mut pace.damping);
            if gain.abs() <= 1e-3 * here.noise[aim] && held.len() == equations {
                break;
            }
            let mut attempt = |walker: &mut Self, factor: f64| {
                let lengths = step.iter().map(|length| factor * length).enumerate();
                walker.restored(walker.moved(&walker.point, &model.scales, lengths), &held, 7, effort)
            };
            let Some(mut best) = attempt(self, 1.0)? else {
                (pace.damping, growth) = ((pace.damping * growth).max(1e-12), growth * 4.0);
                held.truncate(equations);
                continue;
            };
            match self.first_wall(here, &best.1) {
                None if self.gain(aim, here, &best.1) > 0.0 => {
                    // Newton's step covers only a part of the way into a flat well.
                    for factor in [2.0, 3.0, 5.0, 7.0] {
                        let is_better = |walker: &Self, there: &Reading<R>| {
                            walker.first_wall(here, there).is_none() && walker.gain(aim, &best.1, there) > 0.0
                        };
                        let further =
                            if self.gauge.holds(&best.1, aim) { None } else { attempt(self, factor)? };
                        let Some(further) = further.filter(|further| is_better(self, &further.1)) else {
                            break;
                        };
                        best = further;
                    }
                    pace.damping *= if growth == 4.0 { 1e-3 } else { 0.3 };
                    pace.kept =
                        if held.len() > equations { (pace.kept * pace.kept).max(1e-12) } else { pace.kept };
                    return Ok(Some(best));
                }
                Some(wall) if held.iter().all(|held| held.0 != wall) && best.1.values[wall].is_finite() => {
                    let is_strict = self.gauge.piece.demands[wall].kind == Kind::Positive;
                    let least = if is_strict { here.values[wall].min(4.0 * here.noise[wall]) } else { 0.0 };
                    held.push((wall, (here.values[wall] * pace.kept).max(least).max(0.0)));
                }
                _ => {
                    (pace.damping, growth) = ((pace.damping * growth).max(1e-12), growth * 4.0);
                    held.truncate(equations);
                }
            }
        }
        Ok(None)
    }

    /// Of the demands that hold here and fail there, the one that fails soonest on the way.
    fn first_wall(&self, here: &Reading<R>, there: &Reading<R>) -> Option<usize> {
        let share =
            |demand: usize| (here.values[demand] / (here.values[demand] - there.values[demand])).min(1.0);
        let walls = (0..here.values.len())
            .filter(|&demand| self.gauge.holds(here, demand) && !self.gauge.holds(there, demand));
        walls.min_by(|&a, &b| share(a).total_cmp(&share(b)))
    }
}
