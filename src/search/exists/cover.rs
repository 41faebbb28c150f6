//! A proof for all parameters from proofs for areas. An area that a try leaves open is cut in two.
//!
//! Areas wait in a queue, so a hard place cannot keep the search from a counterexample elsewhere. A try that has
//! used up its units doubles them for the area's parts.

use std::collections::VecDeque;

use inari::Interval;

use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, Stop, costs},
        evaluate::functions::Range,
        numeric::fractions::dyadic,
        room::inner,
        tactic::{Outcome, Unproved},
        tactics::boxes::share,
    },
    trusted::checker::{Area, Checker, Split, Witness},
};

/// An area is given up after this many cuts of each parameter, when it is about as narrow as floats are.
const MAX_CUTS: usize = 48;
/// Past this many, an area that is still open points to a trouble that cuts do not cure.
const MANY_CUTS: usize = 12;
/// It bounds the memory.
const MAX_OPEN: usize = 100_000;

pub struct Cover<'a> {
    /// The areas are this claim's. Only its first variables are cut, which are the parameters.
    claim: &'a Checker,
    parameters: usize,
    /// The parts of a split stand after it.
    nodes: Vec<Node>,
    waiting: VecDeque<Open>,
    /// Those that can neither be cut nor be given more units.
    stuck: Vec<Open>,
    open_share: f64,
}

enum Node {
    Open,
    Split(Split, [usize; 2]),
    Proved(Tree),
}

struct Open {
    area: Area,
    node: usize,
    cuts: usize,
    units: u64,
}

impl<'a> Cover<'a> {
    pub fn new(claim: &'a Checker, parameters: usize) -> Self {
        let whole =
            Open { area: Area::whole(claim), node: 0, cuts: 0, units: costs::FIRST_TRY_AT_A_SOLUTION };
        Self {
            claim,
            parameters,
            nodes: vec![Node::Open],
            waiting: [whole].into(),
            stuck: Vec::new(),
            open_share: 1.0,
        }
    }

    pub fn has_work(&self) -> bool {
        (1..MAX_OPEN).contains(&self.waiting.len()) && self.stuck.is_empty()
    }

    /// Gives the next area a try, and returns the witness if that ends in one.
    pub fn work(
        &mut self,
        budget: &mut Budget,
        try_area: impl FnOnce(&Area, &mut Budget) -> Outcome,
    ) -> Option<Witness> {
        let mut open = self.has_work().then(|| self.waiting.pop_front())??;
        if let Some(split) = self.between_members(&open.area) {
            self.split(open, split);
            return None;
        }
        let (outcome, has_run_out) =
            budget.within(open.units, |budget| (try_area(&open.area, budget), budget.has_run_out()));
        match outcome {
            Ok(tree) => {
                self.open_share -= share(self.claim, &open.area);
                self.nodes[open.node] = Node::Proved(tree);
            }
            Err(Unproved::Refuted(witness)) => return Some(*witness),
            Err(Unproved::NotApplicable | Unproved::OutOfBudget) => {
                let can_grow = has_run_out && open.units < costs::LAST_TRY_AT_A_SOLUTION;
                open.units *= if can_grow { 2 } else { 1 };
                match self.widest_cut(&open.area).filter(|_| open.cuts < MAX_CUTS * self.parameters) {
                    Some(split) => self.split(Open { cuts: open.cuts + 1, ..open }, split),
                    None if can_grow => self.waiting.push_back(Open { units: 2 * open.units, ..open }),
                    None => self.stuck.push(open),
                }
            }
        }
        None
    }

    fn split(&mut self, mut open: Open, split: Split) {
        let Ok(second) = open.area.split(self.claim, split) else { return self.stuck.push(open) };
        let parts = [self.nodes.len(), self.nodes.len() + 1];
        self.nodes[open.node] = Node::Split(split, parts);
        self.nodes.extend([Node::Open, Node::Open]);
        for (area, node) in [open.area, second].into_iter().zip(parts) {
            self.waiting.push_back(Open { area, node, cuts: open.cuts, units: open.units });
        }
    }

    /// A family's terms switch halfway between two members, so each member gets an area that stays clear of there.
    fn between_members(&self, area: &Area) -> Option<Split> {
        let indices = (0..).zip(&self.claim.statement().variables).filter(|(_, variable)| variable.is_index);
        indices.into_iter().find_map(|(variable, _)| {
            let range = area.ranges()[variable as usize];
            let (first, last) = (range.inf().ceil(), range.sup().floor());
            let at = match first < last {
                true => first.midpoint(last).floor() + 0.25,
                false => first - 0.25,
            };
            (first <= last && range.inf() < at && at < range.sup()).then_some(Split::Cut { variable, at })
        })
    }

    /// Along the parameter of which the area has the largest share.
    fn widest_cut(&self, area: &Area) -> Option<Split> {
        let sides = (0..self.parameters).filter(|&at| !self.claim.statement().variables[at].is_index);
        let cuts = sides.filter_map(|at| {
            let (part, whole) = (area.ranges()[at], self.claim.bounding_box()[at]);
            let width = match whole.is_common_interval() {
                true => part.wid() / whole.wid(),
                // An unbounded part counts for less as it moves out, so that the other parameters get their turn.
                false if !part.is_common_interval() => 1.0 / libm::log2(2.0 + part.mig()),
                false => part.wid() / (2.0 + part.mag()),
            };
            Some((width, Split::Cut { variable: at as u32, at: middle(part)? }))
        });
        cuts.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, split)| split)
    }

    fn open(&self) -> impl Iterator<Item = &Open> {
        self.waiting.iter().chain(&self.stuck)
    }

    pub fn open_areas(&self) -> usize {
        self.waiting.len() + self.stuck.len()
    }

    /// At least the share of the box that is open.
    pub fn open_share(&self) -> f64 {
        if self.open_areas() == 0 { 0.0 } else { self.open_share.max(0.0) + 1e-9 }
    }

    pub fn open_hull(&self) -> Vec<Range> {
        let hull = |at: usize| {
            self.open().fold(Interval::EMPTY, |all, open| all.convex_hull(open.area.ranges()[at]))
        };
        (0..self.parameters).map(hull).map(|range| [range.inf(), range.sup()]).collect()
    }

    pub fn why_stuck(&self) -> Stop {
        if self.stuck.is_empty() { Stop::Memory } else { Stop::Precision }
    }

    pub fn is_stalled(&self) -> bool {
        let is_hard = |open: &Open| open.cuts > MANY_CUTS * self.parameters || open.units >= costs::LAST_TURN;
        self.open().any(is_hard)
    }

    pub fn hardest_point(&self) -> Vec<f64> {
        let hardest = self.open().max_by_key(|open| (open.units, open.cuts));
        let ranges = hardest.into_iter().flat_map(|open| &open.area.ranges()[..self.parameters]);
        ranges.map(|range| inner([range.inf(), range.sup()])).collect()
    }

    /// For a cover without open areas.
    pub fn into_tree(self) -> Tree {
        let mut trees: Vec<Option<Tree>> = vec![None; self.nodes.len()];
        for (position, node) in self.nodes.into_iter().enumerate().rev() {
            trees[position] = match node {
                Node::Proved(tree) => Some(tree),
                Node::Split(split, [first, second]) => trees[first]
                    .take()
                    .zip(trees[second].take())
                    .map(|(first, second)| Tree::split(split, first, second)),
                Node::Open => None,
            };
        }
        trees.swap_remove(0).expect("every area has its proof")
    }
}

/// A short number well inside a range. Solutions often change their form at 0, so that goes first.
fn middle(range: Interval) -> Option<f64> {
    let (low, high) = (range.inf(), range.sup());
    let at = match (low.is_finite(), high.is_finite()) {
        _ if low < 0.0 && 0.0 < high => 0.0,
        (true, false) => (4.0 * low).max(1.0),
        (false, true) => (4.0 * high).min(-1.0),
        _ => dyadic(low + range.wid() / 3.0, high - range.wid() / 3.0)?,
    };
    (low < at && at < high).then_some(at)
}
