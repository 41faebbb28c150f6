//! Going on without the forecast, where rounding, overflow or an undefined value has misled it.

use super::{Fate, Open, Pick, Worker, along, thorough};
use crate::{
    search::{
        evaluate::functions::Range,
        numeric::fractions::simplest_in,
        symbolic::case,
        tactics::boxes::splits::{cut, relative_width},
    },
    trusted::{
        checker::{Hint, Region, Split},
        graph::{Node, Op, Signs},
    },
};

impl Worker<'_> {
    /// The forecast was wrong here, so the checker's own facts choose the split.
    pub(super) fn after_decline(
        &mut self,
        region: Region,
        depth: u32,
        hint: Hint,
        stack: &mut Vec<Open>,
    ) -> Fate {
        let hint = thorough(hint);
        let region = match self.job.obligation.close(region, &hint, &mut self.space) {
            Ok(closure) => return Fate::Closed(hint, closure),
            Err(region) => region,
        };
        let ranges = self.narrowed();
        let split = self.case_for_definedness(&region).or_else(|| self.widest_cut(&ranges));
        for pick in Pick::at_depth(depth, depth == 0 || split.is_none()) {
            let point = ranges.iter().map(|&range| match pick {
                Pick::Simplest => simplest_in(range),
                Pick::Centre => along(range, 0.0),
                Pick::Near => along(range, -1.0),
                Pick::Far => along(range, 1.0),
            });
            if self.witnesses.is_empty() {
                let witness = self.prober.probe(point.clone().collect(), depth / 4);
                self.witnesses.extend(witness.or_else(|| self.prober.insist(point.collect(), depth / 4)));
            }
        }
        self.split_blindly(region, depth, split, stack)
    }

    /// What the checker's last leaf has left of each variable's range.
    pub(super) fn narrowed(&self) -> Vec<Range> {
        let range = |variable| self.job.idle.range(variable, self.space.facts()[variable as Node].range);
        (0..self.job.checker.tape().variables()).map(range).collect()
    }

    /// If something may be undefined, a case on the first comparison or edge of a domain that is open.
    pub(super) fn case_for_definedness(&self, region: &Region) -> Option<Split> {
        let (tape, facts) = (self.job.checker.tape(), self.space.facts());
        if tape.hypotheses.iter().chain([&tape.goal]).all(|&node| facts[node].is_defined()) {
            return None;
        }
        let tests = tape
            .ops
            .iter()
            .filter_map(|op| if let Op::Test(switch, signs) = *op { Some((switch, signs)) } else { None });
        tests
            .filter(|&(switch, signs)| {
                let known = facts[switch].signs;
                let is_open = known.meets(signs) && known.meets(Signs::DEFINED - signs);
                is_open && region.cases().iter().all(|case| case.0 != switch)
            })
            .take(usize::from(region.cases().len() < 12))
            .find_map(|(switch, signs)| case(tape, switch, signs))
    }

    fn widest_cut(&self, ranges: &[Range]) -> Option<Split> {
        let wholes = self.job.checker.bounding_box().iter().map(|whole| [whole.inf(), whole.sup()]);
        let sides = ranges.iter().zip(wholes).enumerate().rev().filter_map(|(variable, (&range, whole))| {
            Some((relative_width(range, whole), cut(self.job.checker, variable as Node, range, 0.5)?))
        });
        sides.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, split)| split)
    }

    pub(super) fn split_blindly(
        &self,
        mut region: Region,
        depth: u32,
        split: Option<Split>,
        stack: &mut Vec<Open>,
    ) -> Fate {
        let split = split.filter(|_| depth < self.max_depth());
        let Some((split, second)) =
            split.and_then(|split| Some((split, self.job.obligation.split(&mut region, split).ok()?)))
        else {
            return Fate::Stuck(region);
        };
        stack.extend([Open::new(second, depth + 1), Open::new(region, depth + 1)]);
        Fate::Split(split)
    }
}
