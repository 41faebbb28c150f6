//! The baseline.

use super::{Fate, Open, Worker};
use crate::{
    search::{numeric::fractions::simplest_in, tactics::boxes::probe::Point},
    trusted::checker::{Hint, Split},
};

impl Worker<'_> {
    /// The paper's method: one plain evaluation, and else bisection of the widest side.
    pub(super) fn natural_step(&mut self, open: Open, stack: &mut Vec<Open>) -> Fate {
        let region = match self.job.obligation.close(open.region, &Hint::default(), &mut self.space) {
            Ok(closure) => return Fate::Closed(Hint::default(), closure),
            Err(region) => region,
        };
        let sides = region.ranges().iter().enumerate().rev();
        let sides = sides.filter(|(_, range)| range.inf() < range.mid() && range.mid() < range.sup());
        let widest = sides.max_by(|a, b| (a.1.sup() - a.1.inf()).total_cmp(&(b.1.sup() - b.1.inf())));
        let split = widest.map(|(variable, range)| Split::Cut { variable: variable as u32, at: range.mid() });
        if (open.depth.is_multiple_of(8) || split.is_none()) && self.witnesses.is_empty() {
            let pick = |range: &inari::Interval| match open.depth % 16 {
                8 => range.mid(),
                _ => simplest_in([range.inf(), range.sup()]),
            };
            let point: Point = region.ranges().iter().map(pick).collect();
            self.witnesses.extend(self.prober.probe(point, open.depth / 16));
        }
        self.split_blindly(region, open.depth, split, stack)
    }
}
