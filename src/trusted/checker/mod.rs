//! The only source of verdicts. Trusted.
//!
//! A *bad point* is one where the claim is not true: no hypothesis is false there, and the goal is not
//! true. To close a region, the checker keeps a [`Fact`] about each node that holds at every bad point of
//! the region, and sharpens the facts until they contradict each other. Each rule keeps that invariant by
//! itself, so no order of rules and no hint can make the result wrong.
//!
//! | File | Job |
//! |---|---|
//! | `fact` | what is known of one node, and the algebra of signs |
//! | `forward`, `narrow`, `linear` | the three kinds of rule |
//! | `leaf` | the rules in the order that a hint asks for |
//! | `bounding_box` | a box that holds every bad point |
//! | `curved`, `taylor`, `exact` | the other kinds of leaf |
//! | `area`, `reduce` | steps that trade a part of that box for other parts, or for smaller claims |
//! | `exists` | the ordinary claims that decide an existence claim |
//! | `integral` | encloses an integral, for a step or at a point |
//! | `obligation` | regions that cover that box, and the [`Proof`] once all are closed |
//! | `point`, `margin` | a claim at one point, and the two ends of its least margin |

mod area;
mod bounding_box;
pub mod curved;
pub mod exact;
pub mod exists;
mod fact;
mod forward;
pub mod integral;
mod leaf;
mod linear;
pub mod margin;
mod narrow;
mod obligation;
mod point;
pub mod reduce;
pub mod taylor;
#[cfg(test)]
pub mod tests;

use std::sync::{Arc, OnceLock};

use inari::Interval;
use rustc_hash::FxHashMap;

pub use area::{Area, Split};
pub use fact::{Fact, Facts};
pub use leaf::{Closure, Hint, Multiplier, Workspace};
pub use obligation::{Leaf, Obligation, Proof, Provable, Region};
pub use point::*;

use crate::trusted::{
    base::float_mode,
    enclose,
    graph::{Guard, Node, Op, Signs, Statement, Tape},
};

/// One claim, ready to be checked.
pub struct Checker {
    statement: Arc<Statement>,
    tape: Tape,
    constants: Vec<Interval>,
    /// The guards of each function whose domain has poles, or open edges away from 0.
    open_edges: FxHashMap<Op, Vec<Guard>>,
    bounding_box: Vec<Interval>,
    /// Whether a bad point may lie outside the box.
    has_open_faces: bool,
    /// What the definition of a bad point says of each node.
    premises: Facts,
    curved: OnceLock<Arc<curved::Program>>,
}

impl Checker {
    pub fn new(statement: impl Into<Arc<Statement>>) -> Self {
        let statement = statement.into();
        let mut checker = Self::without_box(Tape::new(&statement), statement);
        checker.bounding_box = checker.find_bounding_box();
        checker.premises = checker.find_premises(&checker.facts_on_bounding_box(), true);
        checker
    }

    fn without_box(tape: Tape, statement: Arc<Statement>) -> Self {
        float_mode::assert_standard();
        let constants = tape.constants.iter().map(enclose::rational).collect();
        let premises = Facts::unknown(tape.ops.len());
        let mut open_edges = FxHashMap::<Op, Vec<Guard>>::default();
        for &guard in &tape.guards {
            if let op @ Op::Apply(function, _) = tape.op(guard.operation)
                && function.domain().edges().all(|edge| edge.is_open() && edge.at != 0)
            {
                open_edges.entry(op).or_default().push(guard);
            }
        }
        Self {
            statement,
            tape,
            constants,
            open_edges,
            bounding_box: Vec::new(),
            has_open_faces: false,
            premises,
            curved: OnceLock::new(),
        }
    }

    pub fn statement(&self) -> &Arc<Statement> {
        &self.statement
    }

    pub fn tape(&self) -> &Tape {
        &self.tape
    }

    pub fn constants(&self) -> &[Interval] {
        &self.constants
    }

    pub fn bounding_box(&self) -> &[Interval] {
        &self.bounding_box
    }

    pub fn premises(&self) -> &Facts {
        &self.premises
    }

    /// That no hypothesis is false and, if asked, that the goal is not true, passed down to the switches.
    ///
    /// A contradiction ends the passing early. What is known by then still holds, and every forward pass
    /// runs into the node that has no value left.
    fn find_premises(&self, plain: &Facts, deny_goal: bool) -> Facts {
        let mut facts = Facts::unknown(self.tape.ops.len());
        // Constants are known from the start, also those after the goal, which no forward pass reaches.
        let mut constants = (0..).zip(&self.tape.ops).filter(|(_, op)| matches!(op, Op::Constant(_)));
        let _ = constants.try_for_each(|(node, _)| self.forward(&mut facts, node..node + 1));
        // Once a range's end is known to be defined, denying the goal denies `show`.
        let is_about_domain = |&node: &Node| matches!(self.tape.op(node), Op::Test(_, Signs::DEFINED));
        let _ = (0..self.tape.goal_end)
            .filter(is_about_domain)
            .try_for_each(|node| facts.restrict(node, plain[node]));
        let hypotheses = self.tape.hypotheses.iter().map(|&node| (node, Signs::TRUE));
        let mut premises = hypotheses.chain(deny_goal.then_some((self.tape.goal, Signs::FALSE)));
        let _ = premises
            .try_for_each(|(node, truth)| facts.restrict(node, Fact::with_signs(truth | Signs::UNDEFINED)))
            .and_then(|()| self.narrow(&mut facts, 0..self.tape.goal_end));
        facts
    }
}
