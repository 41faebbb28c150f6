//! `coq/Linear.v`.

use super::{Line, Range, Region};
use crate::coq::tape::{Node, Tape};

/// Nodes with their weights in rising order, and the rest.
struct Sum(Vec<(Node, Range)>, Range);

impl Sum {
    fn add(&mut self, weight: Range, slopes: &[(Node, Range)], rest: Range) {
        for &(node, slope) in slopes {
            let place = self.0.iter().rposition(|term| term.0 <= node);
            match place.map(|place| &mut self.0[place]) {
                Some(term) if term.0 == node => term.1 = term.1 + weight * slope,
                _ => self.0.insert(place.map_or(0, |place| place + 1), (node, weight * slope)),
            }
        }
        self.1 = self.1 + weight * rest;
    }
}

impl Region {
    /// The linear bound on a sum that is 0. `visit` sees each node's weight and line, from the last node down,
    /// and may keep the line out of the sum by answering false.
    pub fn linear_bound(
        &self,
        tape: &Tape,
        weights: &[(Node, f64)],
        mut visit: impl FnMut(Node, Range, &Line) -> bool,
    ) -> Range {
        let mut sum = Sum(Vec::with_capacity(32), Range::ZERO);
        for &(node, weight) in weights.iter().rev() {
            sum.add(Range::point(weight), &[(node, Range::ONE)], -self.range(node));
        }
        while let Some((node, weight)) = sum.0.pop() {
            let line = self.line(tape, node, 0.0 <= weight.middle());
            if visit(node, weight, &line) {
                sum.add(weight, &line.slopes, line.rest);
            }
        }
        sum.1
    }
}
