//! Where a claim's variables lie: the ends that its assumptions give them, and sample points between those.

use super::Symbolic;
use crate::{
    search::evaluate::functions::Range,
    trusted::{
        enclose,
        graph::{Condition, Number, Signs, Term},
    },
};

/// A side of a range, or the direction towards it. It indexes a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub fn opposite(self) -> Self {
        [Self::Upper, Self::Lower][self]
    }

    /// The sign of a step towards it.
    pub fn sign(self) -> f64 {
        [-1.0, 1.0][self]
    }
}

impl<T> std::ops::Index<Side> for [T; 2] {
    type Output = T;
    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl Symbolic<'_> {
    /// The ends that the assumptions give a variable on each side, and last those of its range.
    pub fn ends(&self, position: usize) -> [Vec<Number>; 2] {
        let statement = self.claim.statement();
        let [mut lower, mut upper] = [Vec::new(), Vec::new()];
        let mut pending = statement.assumptions.clone();
        while let Some(assumption) = pending.pop() {
            if let Term::And(a, b) = self.term(assumption) {
                pending.extend([a, b]);
            }
            let Some((number, signs)) = self.comparison(assumption) else { continue };
            let Some((root, slope)) = self.root(number, position) else { continue };
            let beyond_root = signs.mirrored_if(slope < 0.0);
            if !beyond_root.meets(Signs::NEGATIVE) {
                lower.push(root);
            }
            if !beyond_root.meets(Signs::POSITIVE) {
                upper.push(root);
            }
        }
        let range = statement.variables[position].range;
        lower.extend(range[Side::Lower].map(|end| end.value));
        upper.extend(range[Side::Upper].map(|end| end.value));
        [lower, upper]
    }

    /// The tightest end on each side at a point, with its value there.
    pub fn tightest_ends(&self, position: usize, point: &[f64]) -> [Option<(Number, f64)>; 2] {
        let ends = self.ends(position);
        Side::BOTH.map(|side| {
            // Of ends that floats cannot tell apart, one that is no float is the true one.
            let tightness = |&(end, at): &(Number, f64)| match self.term(end) {
                Term::Constant(value) if enclose::rational(&value).is_singleton() => -side.sign() * at,
                _ => -side.sign() * at + 1e-14 * at.abs(),
            };
            let valued = ends[side].iter().map(|&end| (end, self.value_at(end, point)));
            valued.filter(|(_, at)| at.is_finite()).max_by(|a, b| tightness(a).total_cmp(&tightness(b)))
        })
    }

    /// Up to so many points of the bounding box at which the claim's assumptions seem to hold.
    pub fn samples(&self, count: usize) -> Vec<Vec<f64>> {
        // One that denies the goal holds nowhere, if the claim is true.
        let statement = self.claim.statement();
        let compared = |condition| self.comparison(condition).map(|(number, _)| number.min(self.neg(number)));
        let mut assumptions = statement.assumptions.clone();
        assumptions.retain(|&one| compared(one).is_none() || compared(one) != compared(statement.show));
        self.samples_where(&assumptions, self.claim.bounding_box(), count)
    }

    /// The same for any conditions and any box.
    pub fn samples_where(
        &self,
        conditions: &[Condition],
        ranges: &[inari::Interval],
        count: usize,
    ) -> Vec<Vec<f64>> {
        let mut random = fastrand::Rng::with_seed(0);
        // No sample meets an equation. One that the checker has solved has a variable that the goal has no more.
        let is_solved = |&one: &Condition| {
            let is_used = |variable| self.variables_in(self.claim.statement().show).contains(&variable);
            self.comparison(one).is_some_and(|(_, signs)| signs == Signs::ZERO)
                && !self.variables_in(one).into_iter().all(is_used)
        };
        let conditions = conditions.iter().filter(|one| !is_solved(one));
        let mut conditions: Vec<_> = conditions.map(|&condition| self.sampler(condition)).collect();
        let mut draw = || ranges.iter().map(|range| draw([range.inf(), range.sup()], random.f64())).collect();
        let holds = |point: &Vec<f64>| conditions.iter_mut().all(|one| !one.at(point).is_negative());
        (0..8 * count).map(|_| draw()).filter(holds).take(count).collect()
    }
}

/// A point of the range, for a random number between 0 and 1.
fn draw(range @ [low, high]: Range, random: f64) -> f64 {
    // An end that is very far away is as good as none.
    let near = 0f64.clamp(low, high).abs();
    match range.map(|end| end.abs() < 1e6 * (1.0 + near)) {
        [true, true] => {
            // Ends are where signs turn, so they get more than their share.
            let share = (1.0 - libm::cos(std::f64::consts::PI * random)) / 2.0;
            low * (1.0 - share) + high * share
        }
        [true, false] => low + libm::exp(9.0 * random - 5.0),
        [false, true] => high - libm::exp(9.0 * random - 5.0),
        [false, false] => libm::sinh(8.0 * random - 4.0),
    }
}
