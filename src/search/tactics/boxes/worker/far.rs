//! Regions with an infinite side, which have no midpoint and so no forecast.

use super::{Fate, Open, Worker, thorough};
use crate::{
    search::{
        evaluate::functions::Range, numeric::fractions::simplest_in, tactics::boxes::splits::short_decimal,
    },
    trusted::checker::{Hint, Split},
};

impl Worker<'_> {
    /// Cuts off finite pieces, from short numbers outwards, until ranges and signs close the rest.
    pub(super) fn far_step(&mut self, open: Open, stack: &mut Vec<Open>) -> Fate {
        let hint = thorough(Hint::default());
        let region = match self.job.obligation.close(open.region, &hint, &mut self.space) {
            Ok(closure) => return Fate::Closed(hint, closure),
            Err(region) => region,
        };
        let narrowed = self.narrowed();
        if self.witnesses.is_empty() {
            let simplest = narrowed.iter().map(|&range| simplest_in(range)).collect();
            let inner =
                narrowed.iter().map(|&range| inner_point(range).unwrap_or(simplest_in(range))).collect();
            let turn = open.depth / 4;
            self.witnesses
                .extend(self.prober.probe(simplest, turn).or_else(|| self.prober.probe(inner, turn)));
        }

        let cut = |(variable, at): (usize, f64)| Split::Cut { variable: variable as u32, at };
        let is_used = |side: &(usize, _)| !self.job.idle.contains(side.0);
        let sides = || region.ranges().iter().zip(&narrowed).enumerate().filter(is_used);
        let outward = sides().filter(|(_, (range, _))| !range.is_common_interval()).filter_map(
            |(variable, (range, &left))| {
                Some((
                    variable,
                    past_finite_end([range.inf(), range.sup()], left).or_else(|| inner_point(left))?,
                ))
            },
        );
        let outward = outward.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        // What keeps a far region open may be the width of a finite side.
        let across = sides().filter(|(_, (range, _))| range.is_common_interval());
        let across = across.map(|(variable, (_, &left))| {
            (variable, left, (left[1] - left[0]) / (1.0 + left[0].abs() + left[1].abs()))
        });
        let across = across.max_by(|a, b| a.2.total_cmp(&b.2));
        let across = across
            .filter(|side| outward.is_some_and(|(_, at)| side.2 * at.abs().ln() > 3.0 && side.2 > 0.02));
        let across = across.and_then(|(variable, left, _)| Some((variable, short_decimal(left, 0.5)?)));
        let split = self.case_for_definedness(&region).or(across.or(outward).map(cut));
        self.split_blindly(region, open.depth, split, stack)
    }
}

/// A cut that parts an infinite side from all that narrowing has left of it.
fn past_finite_end(range: Range, left: Range) -> Option<f64> {
    let beyond = |end: f64| (end + (end.abs() * 0.01).max(0.5)).ceil();
    let upper = (range[1].is_infinite() && left[1].is_finite()).then(|| beyond(left[1]));
    let lower = (range[0].is_infinite() && left[0].is_finite()).then(|| -beyond(-left[0]));
    upper.or(lower).filter(|at| at.is_finite())
}

/// A short number inside a range. Along a half-line these are 0, 1, 4, 16, 100 and then its squares.
fn inner_point([low, high]: Range) -> Option<f64> {
    let beyond = |end: f64| {
        let steps = [0.0, 1.0, 4.0, 16.0, 1e2, 1e4, 1e8, 1e16, 1e32, 1e64, 1e128, 1e256, 1e300];
        steps.into_iter().find(|&step| step > end)
    };
    match (low.is_finite(), high.is_finite()) {
        (true, true) => short_decimal([low, high], 0.5),
        (true, false) => beyond(low),
        (false, true) => beyond(-high).map(|at| 0.0 - at),
        (false, false) => Some(0.0),
    }
}
