//! Comparisons in a family, whose sides are trees of `if` on an index.
//!
//! Such a condition is defined everywhere. So the comparison is that of the first branches where it is true,
//! and that of the second where it is false. This gives each member the switches that it would have alone.

use super::Flattener;
use crate::trusted::graph::{Node, Op, Signs};

impl Flattener<'_> {
    pub(super) fn compare(&mut self, a: Node, b: Node, signs: Signs) -> Node {
        self.compare_members([a, b], signs, &mut Vec::new())
    }

    /// `taken` has the conditions that are decided here, and their truth.
    fn compare_members(&mut self, sides: [Node; 2], signs: Signs, taken: &mut Vec<(Node, bool)>) -> Node {
        let sides = sides.map(|mut side| {
            while let Op::If(condition, first, second) = self.tape.op(side)
                && let Some(&(_, holds)) = taken.iter().find(|entry| entry.0 == condition)
            {
                side = if holds { first } else { second };
            }
            side
        });
        let selectors = sides.into_iter().filter_map(|side| match self.tape.op(side) {
            Op::If(condition, ..) => Some((*self.selectors.get(&condition)?, condition)),
            _ => None,
        });
        let Some((_, condition)) = selectors.min() else {
            let [a, b] = sides;
            let of_floor = (self.tape.hypotheses_end > 0).then(|| self.test_of_floor(a, b, signs)).flatten();
            return of_floor.unwrap_or_else(|| self.test(a, b, signs));
        };
        let [first, second] = [true, false].map(|holds| {
            taken.push((condition, holds));
            let member = self.compare_members(sides, signs, taken);
            taken.pop();
            let applies = if holds { condition } else { self.push(Op::Not(condition)) };
            self.push(Op::And(applies, member))
        });
        self.push(Op::Or(first, second))
    }
}
