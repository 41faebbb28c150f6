//! A descent in floats, and its sequel in high precision.

use super::{
    descent::End,
    finish,
    gauge::{FLOAT_BITS, Gauge},
    numbers::{float, short},
    piece::Piece,
    real::Real,
    walker::Walker,
};
use crate::{
    search::effort::{Effort, Exhausted},
    trusted::{
        base::exact::{self, Exact},
        checker::{Checker, Witness},
        enclose::precise::Precise,
        graph::Node,
    },
};

/// Where a descent in floats has ended.
pub struct Lead {
    piece: Piece,
    floor: f64,
    pub point: Vec<f64>,
    /// The variables that can move.
    pub free: Vec<usize>,
    pub end: End,
}

/// A point, and the variables that are not fixed there.
pub type Start<R> = (Vec<R>, Vec<usize>);

impl Lead {
    /// The variable `waiting` moves only once the others have done what they can.
    pub fn new(
        checker: &Checker,
        piece: Piece,
        start: Vec<f64>,
        floor: f64,
        waiting: Option<usize>,
        effort: &mut Effort,
    ) -> Result<Self, Exhausted> {
        let moves = |&variable: &usize| {
            !checker.bounding_box()[variable].is_singleton()
                && piece.steps.binary_search_by_key(&(variable as Node), |step| step.0).is_ok()
        };
        let free = (0..start.len()).filter(moves).collect();
        let mut walker =
            Walker { gauge: Gauge::new(checker, &piece, FLOAT_BITS, floor, effort)?, point: start, free };
        if let Some(waiting) = waiting.filter(|_| walker.free.len() > 1) {
            let all = walker.free.clone();
            walker.free.retain(|&variable| variable != waiting);
            walker.descend(10, effort)?;
            walker.free = all;
        }
        let mut end = walker.descend(60, effort)?;
        // A strict demand that floats cannot get past is left to a higher precision.
        if end == End::AtEdge {
            walker.gauge.takes_ties = true;
            end = walker.descend(30, effort)?;
        }
        let Walker { point, free, .. } = walker;
        Ok(Self { piece, floor, point, free, end })
    }

    /// Fixes one variable after another at a short number, for as long as the rest can make up for it.
    pub fn shortened(&self, checker: &Checker, effort: &mut Effort) -> Result<Start<f64>, Exhausted> {
        let gauge = Gauge::new(checker, &self.piece, FLOAT_BITS, self.floor, effort)?;
        let mut walker = Walker { gauge, point: self.point.clone(), free: self.free.clone() };
        let reading = walker.gauge.read(&self.point, effort)?;
        walker.gauge.takes_ties = !walker.gauge.all_hold(&reading);
        for &variable in self.free.iter().filter(|_| self.end <= End::Tied) {
            let (point, free) = (walker.point.clone(), walker.free.clone());
            let Ok(x) = Exact::try_from(point[variable]) else { continue };
            let (side, mut tried) = (checker.bounding_box()[variable], Vec::new());
            for (digits, may_snap) in [(0, true), (0, false), (1, true), (2, false), (4, true), (4, false)] {
                effort.spend(8)?;
                let value = short(&x, side.wid(), digits, may_snap);
                if tried.contains(&value) || !side.contains(float(&value)) || exact::bits(&value) > 32 {
                    continue;
                }
                walker.point[variable] = float(&value);
                walker.free.retain(|&other| other != variable);
                tried.push(value);
                if walker.descend(8, effort)? <= self.end {
                    break;
                }
                (walker.point, walker.free) = (point.clone(), free.clone());
            }
        }
        Ok((walker.point, walker.free))
    }

    /// First with some variables fixed, and then with all free.
    pub fn refined(
        &self,
        checker: &Checker,
        (fixed, free): Start<Exact>,
        bits: u32,
        effort: &mut Effort,
    ) -> Result<Option<Witness>, Exhausted> {
        let point = fixed.iter().map(|x| Precise::of(x, bits)).collect();
        let mut walker =
            Walker { gauge: Gauge::new(checker, &self.piece, bits, self.floor, effort)?, point, free };
        loop {
            if walker.descend(40, effort)? <= End::Tied
                && let Some(witness) = finish::witness(&mut walker, &fixed, effort)?
            {
                return Ok(Some(witness));
            }
            if walker.free.len() == self.free.len() {
                return Ok(None);
            }
            walker.free.clone_from(&self.free);
        }
    }
}
