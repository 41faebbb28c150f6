//! A box around all points at which no hypothesis is false. Its sides may be infinite.
//!
//! The exception is a point where the end of a range is undefined, since that end then bounds nothing. If
//! there may be one, each face of the box stands for all that lies beyond it too, which covers every point.

use inari::Interval;

use super::{
    Checker,
    fact::{Fact, Facts, NON_NEGATIVE, NON_POSITIVE, Step, ZERO, point},
    leaf::enter_box,
};
use crate::trusted::graph::{Node, Signs, Statement};

/// Operations that the search for bounds may spend.
const EFFORT: usize = 50_000_000;

impl Checker {
    pub(super) fn find_bounding_box(&mut self) -> Vec<Interval> {
        let mut ranges;
        (ranges, self.has_open_faces) = self.written_ranges();
        if ranges.iter().any(|range| !range.is_common_interval())
            && self.bound_by_hypotheses(&mut ranges).is_err()
        {
            // No point is bad, so any box holds them all.
            ranges.iter_mut().filter(|range| !range.is_common_interval()).for_each(|range| *range = ZERO);
        }
        ranges
    }

    /// Like [`Checker::new`], for a claim whose box also serves another one, which may depend on more variables.
    pub(super) fn with_unused_variables(statement: Statement) -> Self {
        let mut checker = Self::new(statement);
        let is_used = checker.used_nodes();
        for (variable, ends) in checker.tape.ranges.iter().enumerate() {
            if *ends == [None, None] && !is_used[variable] {
                checker.bounding_box[variable] = Interval::ENTIRE;
            }
        }
        checker
    }

    fn used_nodes(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.tape.ops.len()];
        self.tape
            .ops
            .iter()
            .flat_map(|&op| self.tape.arguments(op))
            .for_each(|node| is_used[node as usize] = true);
        is_used
    }

    /// What one forward pass knows of the whole box, with nothing assumed.
    pub fn facts_on_bounding_box(&self) -> Facts {
        let mut facts = Facts::unknown(self.tape.ops.len());
        let _ = self
            .enter_part(&mut facts, &self.bounding_box, &[])
            .and_then(|()| self.forward(&mut facts, 0..self.tape.goal_end));
        facts
    }

    /// Restricts the facts to the points that a part of the bounding box stands for, in these cases.
    pub(super) fn enter_part(&self, facts: &mut Facts, part: &[Interval], cases: &[(Node, Signs)]) -> Step {
        cases.iter().try_for_each(|&(node, signs)| facts.restrict(node, Fact::with_signs(signs)))?;
        if !self.has_open_faces {
            return enter_box(facts, part);
        }
        let mut evaluated = 0;
        for (variable, (&range, whole)) in (0..).zip(part.iter().zip(&self.bounding_box)) {
            let below = if range.inf() == whole.inf() { NON_POSITIVE } else { ZERO };
            let above = if range.sup() == whole.sup() { NON_NEGATIVE } else { ZERO };
            facts.restrict(variable, Fact::defined(range + below + above))?;
            // An end that is defined does bound the variable.
            for (end, side) in
                self.tape.ranges[variable as usize].into_iter().zip([NON_NEGATIVE, NON_POSITIVE])
            {
                let Some(end) = end else { continue };
                self.forward(facts, evaluated..end + 1)?;
                evaluated = evaluated.max(end + 1);
                if facts[end].is_defined() {
                    facts.restrict(variable, Fact::defined(facts[end].range + side))?;
                }
            }
        }
        Ok(())
    }

    /// Each range runs from the least value of its lower end to the greatest value of its upper end.
    ///
    /// The flag tells whether an end may be undefined.
    fn written_ranges(&self) -> (Vec<Interval>, bool) {
        let is_used = self.used_nodes();
        let mut facts = Facts::unknown(self.tape.ops.len());
        let mut evaluated = self.tape.variables() as Node;
        let (mut ranges, mut any_is_partial) = (Vec::new(), false);
        for (variable, ends) in self.tape.ranges.iter().enumerate() {
            let range = match *ends {
                [Some(low), Some(high)] => {
                    let end = evaluated.max(low.max(high) + 1);
                    // Nothing is assumed here, so nothing can be contradicted.
                    let _ = self.forward(&mut facts, evaluated..end);
                    evaluated = end;
                    any_is_partial |= !facts[low].is_defined() || !facts[high].is_defined();
                    // Where one end is undefined, a bad point is next to the other, so the box reaches there.
                    let reach = |one: Node, other: Node| {
                        let (one, other) = (facts[one], facts[other].range);
                        let is_wider = !one.is_defined() && other.is_common_interval();
                        if is_wider { one.range.convex_hull(other) } else { one.range }
                    };
                    let (low, high) = (reach(low, high).inf(), reach(high, low).sup());
                    // An empty range has no bad point, so any point may stand in for it.
                    let stand_in = [low, high].into_iter().find(|end| end.is_finite()).map_or(ZERO, point);
                    Interval::try_from((low, high)).unwrap_or(stand_in)
                }
                // The claim does not depend on it, so one value stands for all.
                [None, None] if !is_used[variable] => ZERO,
                // A single end is a hypothesis like any other.
                _ => Interval::ENTIRE,
            };
            let _ = facts.restrict(variable as Node, Fact::defined(range));
            ranges.push(range);
        }
        (ranges, any_is_partial)
    }

    fn bound_by_hypotheses(&self, ranges: &mut [Interval]) -> Step {
        let mut effort = EFFORT;
        let mut facts = self.find_premises(&Facts::unknown(self.tape.ops.len()), false);
        self.settle(&mut facts, ranges, &mut effort)?;

        // Every point is in one of the three cases of a switch. That finds the bounds behind an `or`.
        for &switch in self.tape.switches.iter().filter(|&&node| node < self.tape.hypotheses_end) {
            if effort == 0 || ranges.iter().all(|range| range.is_common_interval()) {
                break;
            }
            let mut hull = vec![Interval::EMPTY; ranges.len()];
            for sign in [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE] {
                let (mut facts, mut in_case) = (facts.clone(), ranges.to_vec());
                let case = facts.restrict(switch, Fact::with_signs(sign | Signs::UNDEFINED));
                if case.and_then(|()| self.settle(&mut facts, &mut in_case, &mut effort)).is_ok() {
                    hull.iter_mut().zip(in_case).for_each(|(hull, range)| *hull = hull.convex_hull(range));
                }
            }
            self.settle(&mut facts, &mut hull, &mut effort)?;
            ranges.copy_from_slice(&hull);
        }
        Ok(())
    }

    /// Narrows the ranges until they stand still. A bound can travel one variable further in each round.
    fn settle(&self, facts: &mut Facts, ranges: &mut [Interval], effort: &mut usize) -> Step {
        enter_box(facts, ranges)?;
        for _ in 0..ranges.len() + 8 {
            self.hypothesis_rounds(facts, 2)?;
            *effort = effort.saturating_sub(4 * self.tape.ops.len());
            let narrowed: Vec<Interval> =
                (0..ranges.len()).map(|variable| facts[variable as Node].range).collect();
            let is_settled = narrowed == ranges;
            ranges.copy_from_slice(&narrowed);
            if is_settled || *effort == 0 {
                break;
            }
        }
        Ok(())
    }
}
