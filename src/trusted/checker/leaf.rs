//! Closing one region, as a hint directs.

use inari::Interval;
use smallvec::SmallVec;

use super::{
    Area, Checker,
    curved::{Curvature, Models},
    fact::{Fact, Facts, NON_NEGATIVE, ONE, Step, point},
    linear::Sum,
};
use crate::trusted::graph::Signs;

/// Which rules to try. A bad hint costs time or fails, and no more.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hint {
    /// Switches whose ranges are first cut down to their linear bounds, in this order.
    pub tightened: SmallVec<[u32; 4]>,
    /// Rounds of forward evaluation and narrowing over the hypotheses.
    pub hypothesis_rounds: u8,
    /// Rounds over the whole claim, after those.
    pub full_rounds: u8,
    pub multipliers: SmallVec<[Multiplier; 8]>,
    /// Makes it a curved leaf, which reads only this, the full rounds and the multipliers.
    pub curvature: Option<Curvature>,
}

/// A weight on the fact that a switch is at least 0, or at most 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multiplier {
    pub switch: u32,
    pub at_least_zero: bool,
    pub weight: f64,
}

/// The rule that found the contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    /// The hypotheses cannot all hold.
    Outside,
    /// Interval evaluation and narrowing.
    Ranges,
    /// The linear bound.
    Linear,
    /// An identity between polynomials.
    Exact,
    /// A Taylor model.
    Taylor,
}

/// Memory that one thread reuses from region to region.
#[derive(Default)]
pub struct Workspace {
    facts: Facts,
    weights: Vec<Option<Interval>>,
    pub(super) models: Option<Models>,
}

impl Workspace {
    /// What was known when the last attempt ended.
    pub fn facts(&self) -> &Facts {
        &self.facts
    }
}

pub(super) fn enter_box(facts: &mut Facts, ranges: &[Interval]) -> Step {
    (0..).zip(ranges).try_for_each(|(variable, &range)| facts.restrict(variable, Fact::defined(range)))
}

impl Checker {
    /// Shows that the region has no bad point, or gives up.
    pub(super) fn refute_bad_points(
        &self,
        region: &Area,
        hint: &Hint,
        space: &mut Workspace,
    ) -> Option<Closure> {
        if let Some(curvature) = &hint.curvature {
            return self.curves_clash(region, hint, curvature, space).map(|()| Closure::Taylor);
        }
        space.facts.copy_from(&self.premises);
        if self.enter_part(&mut space.facts, region.ranges(), region.cases()).is_err() {
            return Some(Closure::Outside);
        }
        if self.tighten(space, &hint.tightened).is_err() {
            return Some(Closure::Linear);
        }
        let facts = &mut space.facts;
        if self.hypothesis_rounds(facts, hint.hypothesis_rounds).is_err() {
            return Some(Closure::Outside);
        }
        if self.full_rounds(facts, region, hint.full_rounds).is_err() {
            return Some(Closure::Ranges);
        }
        self.multipliers_clash(space, &hint.multipliers).then_some(Closure::Linear)
    }

    /// What holds at the area's bad points after so many rounds of narrowing, or `None` if it has none.
    ///
    /// The late nodes are evaluated too.
    pub fn facts_in<'a>(&self, area: &Area, rounds: u8, space: &'a mut Workspace) -> Option<&'a Facts> {
        let facts = &mut space.facts;
        facts.copy_from(&self.premises);
        self.enter_part(facts, area.ranges(), area.cases()).ok()?;
        self.full_rounds(facts, area, rounds).ok()?;
        self.forward(facts, self.tape.goal_end..self.tape.ops.len() as u32).ok()?;
        Some(facts)
    }

    /// A defined node is at least the linear bound on it, and at most minus the bound on its negative.
    ///
    /// Plain evaluation overestimates a long polynomial many times over, and a function of it squares that.
    fn tighten(&self, space: &mut Workspace, switches: &[u32]) -> Step {
        let mut evaluated = 0;
        for &node in switches.iter().filter_map(|&switch| self.tape.switches.get(switch as usize)) {
            // Each node is taken once at most, which bounds the work that a hint can ask for.
            if !(evaluated..self.tape.goal_end).contains(&node) {
                continue;
            }
            self.forward(&mut space.facts, evaluated..node + 1)?;
            evaluated = node + 1;
            if space.facts[node].is_defined() {
                for sign in [ONE, -ONE] {
                    let mut sum = Sum::new(&space.facts, &mut space.weights, evaluated as usize);
                    sum.add(sign, node);
                    let at_least = point(sum.lower_bound(self)) + NON_NEGATIVE;
                    space.facts.restrict(node, Fact::defined(sign * at_least))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn hypothesis_rounds(&self, facts: &mut Facts, rounds: u8) -> Step {
        let nodes = 0..self.tape.hypotheses_end;
        (0..rounds).try_for_each(|_| {
            self.forward(facts, nodes.clone())?;
            self.narrow(facts, nodes.clone())
        })
    }

    /// The switches of `min` and `max` stand after the goal, and are evaluated only where a case is on one.
    pub(super) fn full_rounds(&self, facts: &mut Facts, region: &Area, rounds: u8) -> Step {
        let end = self.tape.goal_end;
        let late = || region.cases().iter().filter(|case| case.0 >= end).map(|case| case.0..case.0 + 1);
        for round in 0..=rounds {
            if round > 0 {
                late().chain(Some(0..end)).try_for_each(|nodes| self.narrow(facts, nodes))?;
            }
            Some(0..end).into_iter().chain(late()).try_for_each(|nodes| self.forward(facts, nodes))?;
        }
        Ok(())
    }

    /// Farkas's argument. Each term is chosen to be at most 0 at a bad point, so their sum is too, and it is
    /// negative if one of them is. A lower bound that says otherwise leaves no bad point.
    fn multipliers_clash(&self, space: &mut Workspace, multipliers: &[Multiplier]) -> bool {
        if multipliers.is_empty() {
            return false;
        }
        let mut sum = Sum::new(&space.facts, &mut space.weights, self.tape.ops.len());
        let mut is_negative = false;
        for &Multiplier { switch, at_least_zero, weight } in multipliers {
            let Some(&node) = self.tape.switches.get(switch as usize) else { return false };
            let signs = space.facts[node].signs.mirrored_if(at_least_zero);
            if !(weight > 0.0 && weight.is_finite() && signs.is_within(Signs::NON_POSITIVE)) {
                return false;
            }
            is_negative |= signs == Signs::NEGATIVE;
            sum.add(point(if at_least_zero { -weight } else { weight }), node);
        }
        let bound = sum.lower_bound(self);
        bound > 0.0 || (bound == 0.0 && is_negative)
    }
}
