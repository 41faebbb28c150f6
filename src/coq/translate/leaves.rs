//! Interval, curved and Taylor leaves.
//!
//! An interval leaf depends on our checker's rounding, so it is closed again with the mirror. The other two become
//! leaves of `coq/Curved.v` and `coq/Precise.v`. Those find their own lifts and pieces, and halve a region where
//! their models are looser than ours. So they have no mirror, and only orders, weights and centres carry over.

use std::ops::ControlFlow::{Break, Continue};

use super::{Claim, Flow, Path, Translator};
use crate::{
    certificate::Tree,
    coq::{
        boxes::ROUNDS,
        mirror::Signs,
        proof::{Step, float},
        tape::{Node, Op, list},
    },
    search::tactics::exact::Exact,
    trusted::checker::{Area, Hint, Leaf, taylor::Expansion},
};

/// The looks that boxes get: before a leaf that costs more than they do, at an interval leaf, and at a stubborn one.
const BRIEF: u64 = 24;
const USUAL: u64 = 300;
pub const LONG: u64 = 100_000;
/// What a curved leaf costs Coq, in refinements.
const CURVED_COST: u64 = 20;
/// With fewer binary digits, Coq could not hold a double exactly.
const LEAST_BITS: u32 = 64;
/// Enough to take the whole turns off any double.
const CONSTANT_BITS: u32 = 1200;
/// Coq compiles the rule for curved leaves in the time that boxes in the place of so many would take.
pub const FEW_CURVED: usize = 20;

pub fn curved_in(tree: &Tree) -> usize {
    match tree {
        Tree::Split(_, parts) => parts.iter().map(curved_in).sum(),
        Tree::Reduce(_, parts) => parts.iter().map(curved_in).sum(),
        Tree::Leaf(leaf) => matches!(&**leaf, Leaf::Boxes(Hint { curvature: Some(_), .. })).into(),
        _ => 0,
    }
}

impl Translator<'_> {
    pub(super) fn leaf(&mut self, path: &mut Path, claim: &mut Claim, area: &Area, leaf: &Leaf) -> Flow {
        let name = match leaf {
            Leaf::Boxes(hint) if let Some(curvature) = &hint.curvature => {
                self.by_boxes(path, if self.avoids_curves { USUAL } else { 1 })?;
                self.attempt(path, |this, path| this.curved(path, claim, hint, curvature.order))?;
                "a curved leaf"
            }
            Leaf::Boxes(_) => {
                self.by_boxes(path, USUAL)?;
                "an interval leaf"
            }
            Leaf::Exact(identity) => {
                self.by_boxes(path, 1)?;
                self.attempt(path, |this, path| this.exact(path, claim, area, identity))?;
                "an exact leaf"
            }
            Leaf::Members => "a step for whole numbers",
            Leaf::Taylor(expansion) => {
                self.by_boxes(path, BRIEF)?;
                self.settle(path)?;
                if self.boxes.tape.has_slopes {
                    // Many a slope is algebraic, and an exact leaf costs Coq far less.
                    self.by_tactic(path, &Exact)?;
                    self.adopt(path, claim)?;
                }
                return self.taylor(path, claim, expansion);
            }
        };
        self.watch(path, &[])?;
        self.glance(path)?;
        self.settle(path)?;
        self.by_boxes(path, USUAL)?;
        self.attempt(path, |this, path| {
            this.adopt(path, claim)?;
            this.glance(path)?;
            this.by_boxes(path, USUAL)
        })?;
        self.by_search(path)?;
        self.by_boxes(path, if self.nesting == 0 { LONG } else { USUAL })?;
        // Our functions are tighter than Coq's in doubles, and for a constant more digits make up for that.
        if claim.checker.tape().variables() == 0 && matches!(leaf, Leaf::Boxes(_)) {
            let (centre, switches, pieces) = Default::default();
            self.taylor(path, claim, &Expansion { order: 0, bits: CONSTANT_BITS, centre, switches, pieces })?;
        }
        self.give_up(format!("its proof has {name} that the checker in Coq cannot follow"))
    }

    fn curved(&mut self, path: &mut Path, claim: &mut Claim, hint: &Hint, order: u8) -> Flow {
        self.look(path, ROUNDS)?;
        if self.has_stand_ins && self.has_open_case(path) {
            return Continue(());
        }
        let mut weights = Vec::new();
        for multiplier in &hint.multipliers {
            let Ok((node, ratio)) = self.switch(claim, multiplier.switch) else { return Continue(()) };
            let weight = multiplier.weight * if multiplier.at_least_zero { -ratio } else { ratio };
            let signs = if weight > 0.0 { Signs::NON_POSITIVE } else { Signs::NON_NEGATIVE };
            if !path.region.signs(node).is_within(signs) && !self.establish(path, node, signs)? {
                return Continue(());
            }
            weights.push(pair(node, weight));
        }
        let mut others: Vec<Node> = path.region.literals(&self.boxes.tape).0.iter().map(|l| l.0).collect();
        others.retain(|&node| !self.is_plain(node) && path.region.range(node).signs().zero);
        let text = format!("Curved.leaf {order} {} {}%positive", list(weights), list(others));
        Break(Step::By(text, CURVED_COST).then([]))
    }

    /// Coq gets a model of each switch and each argument of `abs`, so that ours need no twins.
    fn taylor(&mut self, path: &mut Path, claim: &Claim, step: &Expansion) -> Flow {
        self.watch(path, &[])?;
        self.look(path, ROUNDS)?;
        let tape = &self.boxes.tape;
        let mut named = path.region.switches(tape);
        named.retain(|&node| !self.is_plain(node) && path.region.range(node).signs().zero);
        named.sort_unstable();
        named.dedup();

        let centres =
            step.centre.iter().map(|&(variable, at)| (claim.image.variables[variable as usize], at));
        let centres =
            centres.filter(|centre| tape.constant(centre.0).is_none()).map(|(node, at)| pair(node, at));
        let bits = step.bits.max(LEAST_BITS);
        let text = format!("Precise.leaf {} {bits} {} {}%positive", step.order, list(centres), list(named));
        // Each piece takes about one product of polynomials.
        let cost = CURVED_COST + u64::from(step.order).pow(2) * step.pieces.len() as u64;
        Break(Step::By(text, cost).then([]))
    }

    /// Across a seam, Coq's models may be far looser than those of a stand-in.
    fn has_open_case(&self, path: &Path) -> bool {
        let mut ops = path.region.watched.iter().map(|&node| self.boxes.tape.op(node));
        ops.any(|op| matches!(op, Op::Choose(..)) && path.region.taken(&self.boxes.tape, op).is_none())
    }

    /// Whether the node only compares a variable with a fraction, which ranges do as well as any model.
    pub(super) fn is_plain(&self, node: Node) -> bool {
        let tape = &self.boxes.tape;
        let is_simple = |node: Node| tape.constant(node).is_some() || matches!(tape.op(node), Op::Var(_));
        match tape.op(node) {
            Op::Sub(a, b) => is_simple(a) && is_simple(b) && tape.constant(a).or(tape.constant(b)).is_some(),
            _ => is_simple(node),
        }
    }
}

fn pair(node: Node, number: f64) -> String {
    format!("({node}%positive, {}%float)", float(number))
}
