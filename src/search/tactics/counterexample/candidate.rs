//! A descent in floats, and its sequel in high precision.

use super::{branch::Branch, descent::End, evaluator::Evaluator, finish, iterate::Iterate};
use crate::{
    search::{
        budget::{Budget, Exhausted},
        evaluate::{Enclosure, FLOAT_BITS, Real},
        numeric::fractions::{float, short},
    },
    trusted::{
        base::exact::{self, Exact},
        checker::{Checker, Witness},
        graph::Node,
    },
};

/// Where a descent in floats has ended.
pub struct Candidate {
    branch: Branch,
    floor: f64,
    pub point: Vec<f64>,
    /// The variables that can move.
    pub free: Vec<usize>,
    pub end: End,
}

/// A point, and the variables that are not fixed there.
pub type Start<R> = (Vec<R>, Vec<usize>);

impl Candidate {
    /// The variable `waiting` moves only once the others have done what they can.
    pub fn new(
        checker: &Checker,
        branch: Branch,
        start: Vec<f64>,
        floor: f64,
        waiting: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let moves = |&variable: &usize| {
            !checker.bounding_box()[variable].is_singleton()
                && branch.steps.binary_search_by_key(&(variable as Node), |step| step.0).is_ok()
        };
        let free = (0..start.len()).filter(moves).collect();
        let mut iterate = Iterate {
            evaluator: Evaluator::new(checker, &branch, FLOAT_BITS, floor, budget)?,
            point: start,
            free,
        };
        if let Some(waiting) = waiting.filter(|_| iterate.free.len() > 1) {
            let all = iterate.free.clone();
            iterate.free.retain(|&variable| variable != waiting);
            iterate.descend(10, budget)?;
            iterate.free = all;
        }
        let mut end = iterate.descend(60, budget)?;
        // A strict constraint that floats cannot get past is left to a higher precision.
        if end == End::AtEdge {
            iterate.evaluator.takes_ties = true;
            end = iterate.descend(30, budget)?;
        }
        let Iterate { point, free, .. } = iterate;
        Ok(Self { branch, floor, point, free, end })
    }

    /// Fixes one variable after another at a short number, for as long as the rest can make up for it.
    pub fn shortened(&self, checker: &Checker, budget: &mut Budget) -> Result<Start<f64>, Exhausted> {
        let evaluator = Evaluator::new(checker, &self.branch, FLOAT_BITS, self.floor, budget)?;
        let mut iterate = Iterate { evaluator, point: self.point.clone(), free: self.free.clone() };
        let reading = iterate.evaluator.read(&self.point, budget)?;
        iterate.evaluator.takes_ties = !iterate.evaluator.all_hold(&reading);
        for &variable in self.free.iter().filter(|_| self.end <= End::Tied) {
            let (point, free) = (iterate.point.clone(), iterate.free.clone());
            let Ok(x) = Exact::try_from(point[variable]) else { continue };
            let (side, mut tried) = (checker.bounding_box()[variable], Vec::new());
            for (digits, may_snap) in [(0, true), (0, false), (1, true), (2, false), (4, true), (4, false)] {
                budget.spend(8)?;
                let value = short(&x, side.wid(), digits, may_snap);
                if tried.contains(&value) || !side.contains(float(&value)) || exact::bits(&value) > 32 {
                    continue;
                }
                iterate.point[variable] = float(&value);
                iterate.free.retain(|&other| other != variable);
                tried.push(value);
                if iterate.descend(8, budget)? <= self.end {
                    break;
                }
                (iterate.point, iterate.free) = (point.clone(), free.clone());
            }
        }
        Ok((iterate.point, iterate.free))
    }

    /// First with some variables fixed, and then with all free.
    pub fn refined(
        &self,
        checker: &Checker,
        (fixed, free): Start<Exact>,
        bits: u32,
        budget: &mut Budget,
    ) -> Result<Option<Witness>, Exhausted> {
        let point = fixed.iter().map(|x| Enclosure::of(x, bits).middle()).collect();
        let mut iterate = Iterate {
            evaluator: Evaluator::new(checker, &self.branch, bits, self.floor, budget)?,
            point,
            free,
        };
        loop {
            if iterate.descend(40, budget)? <= End::Tied
                && let Some(witness) = finish::witness(&mut iterate, &fixed, budget)?
            {
                return Ok(Some(witness));
            }
            if iterate.free.len() == self.free.len() {
                return Ok(None);
            }
            iterate.free.clone_from(&self.free);
        }
    }
}
