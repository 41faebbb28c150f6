//! Cutting simplices until on each a constraint is shown to fail.

use super::{
    form::{face_at_fault, linked_sides},
    norms::Node,
    simplex::{Cut, Goal, Status, Subdivision, sign_of},
};
use crate::{
    search::{
        numeric::vectors::dot,
        tactics::exact::{
            fact::Fact,
            prover::{End, Flow, Prover},
        },
    },
    trusted::{base::exact::Exact, graph::Signs},
};

/// Cuts inside each other, for each side. Deeper ones mostly close in on an irrational point.
const CUTS_PER_SIDE: usize = 11;

/// Up to this sum of coordinates, a point is likely to be one where the sides of a claim touch.
const SIMPLE_HEIGHT: f64 = 3.0;

/// The same where a form seems to have one sign, so that such a point may be all that is in the way.
const TOUCHING_HEIGHT: f64 = 10.0;

/// The covers of a longer proof would not fit into a step.
const MAX_TERMS: usize = 80_000;

/// An inequality, and the goal that contradicts it.
pub struct Target {
    pub fact: Fact,
    pub goal: Goal,
    pub is_linear: bool,
}

type Edge = (usize, usize);

impl Subdivision<'_> {
    /// Ends with `End::Open` if the targets seem to have a common point, or one that no cut will reach.
    pub fn close(&mut self, prover: &mut Prover, at: usize, targets: &[Target], terms: &mut usize) -> Flow {
        prover.spend(3)?;
        let mut status = Status::Doubtful;
        for target in targets {
            if !matches!(status, Status::Shown) {
                status = status.or(self.status(prover, at, target.goal)?);
            }
        }
        let simplex = &self.simplices[at];
        *terms += simplex.covers.values().map(|cover| cover.form.terms.len()).sum::<usize>();
        if !matches!(status, Status::Shown) {
            if simplex.depth >= CUTS_PER_SIDE * self.sides() || *terms > MAX_TERMS {
                return Err(End::Open);
            }
            let cut = self.next_cut(prover, at, targets, status)?.ok_or(End::Open)?;
            for part in self.cut(at, cut) {
                self.close(prover, part, targets, terms)?;
            }
        }
        self.simplices[at].forms.clear();
        Ok(())
    }

    fn next_cut(
        &mut self,
        prover: &mut Prover,
        at: usize,
        targets: &[Target],
        status: Status,
    ) -> Flow<Option<Cut>> {
        let depth = self.simplices[at].depth;
        let linear = targets.iter().filter(|target| target.is_linear);
        let walls: Vec<Vec<Cut>> = linear.map(|target| self.cuts_along(at, target.goal.0)).collect();
        let along_wall = walls.iter().find_map(|cuts| {
            let edge = self.longest(at, cuts.iter().map(|cut| (cut.greater, cut.lesser)))?;
            cuts.iter().find(|cut| (cut.greater, cut.lesser) == edge).cloned()
        });
        let edge = match status {
            // A cut that is slow to help may be held up by a part that is outside.
            Status::Likely(goal) if along_wall.is_none() || depth < 2 * self.sides() => {
                self.edge_for(at, goal)
            }
            _ if along_wall.is_some() => return Ok(along_wall),
            _ if self.has_common_probe(prover, at, targets)? => None,
            _ => self.edge_to_settle(at),
        };
        // The part outside a wall must be the one with the strict side.
        let cut = edge.map(|(a, b)| {
            let wall = walls.iter().flatten().find(|cut| (cut.greater, cut.lesser) == (b, a));
            let (greater, lesser) = if wall.is_some() { (b, a) } else { (a, b) };
            let simple = if matches!(status, Status::Likely(_)) { TOUCHING_HEIGHT } else { SIMPLE_HEIGHT };
            self.cut_between(at, greater, lesser, simple)
        });
        Ok(cut)
    }

    /// At the mediant of simple corners. That of a simple corner and a high one is too close to the latter.
    fn cut_between(&self, at: usize, greater: usize, lesser: usize, simple: f64) -> Cut {
        let [first, second] = [greater, lesser].map(|side| &self.simplices[at].corners[side]);
        let mut ratio = &second.unit / &first.unit;
        if first.height().max(second.height()) > simple {
            let doublings = libm::log2(second.height() / first.height()).trunc();
            ratio *= Exact::from(2).pow(doublings.clamp(-64.0, 64.0) as isize);
        }
        Cut { greater, lesser, ratio }
    }

    /// The cuts at the points where a linear constraint crosses an edge.
    fn cuts_along(&mut self, at: usize, node: Node) -> Vec<Cut> {
        let form = self.form(at, node);
        let values: Vec<_> = (0..self.sides()).map(|side| form.at_corner(side)).collect();
        let mut cuts = Vec::new();
        for greater in (0..values.len()).filter(|&side| values[side] > Exact::ZERO) {
            for lesser in (0..values.len()).filter(|&side| values[side] < Exact::ZERO) {
                cuts.push(Cut { greater, lesser, ratio: -&values[lesser] / &values[greater] });
            }
        }
        cuts
    }

    fn has_common_probe(&mut self, prover: &mut Prover, at: usize, targets: &[Target]) -> Flow<bool> {
        let mut common = self.all_probes();
        for target in targets {
            let [positive, negative] = self.probes(prover, at, target.goal.0)?;
            common &= if target.fact.signs.meets(Signs::ZERO) { !negative } else { positive };
        }
        Ok(common != 0)
    }

    /// An edge whose cut may mend the wrong terms of a form.
    fn edge_for(&mut self, at: usize, (node, wanted): Goal) -> Option<Edge> {
        let form = self.form(at, node);
        let edges = linked_sides(&form.terms.iter().collect::<Vec<_>>(), self.sides());
        let longest = self.longest(at, edges.iter().copied())?;
        // Now and then the whole simplex must shrink, whatever a face asks for.
        if self.cosine(at, longest) == 0.0 || self.simplices[at].depth % 4 == 3 {
            return Some(longest);
        }
        let face = face_at_fault(&form, -sign_of(wanted), self.sides());
        self.longest(at, linked_sides(&face, self.sides()).into_iter()).or(Some(longest))
    }

    /// An edge whose cut may part the probes at which the forms have different signs.
    fn edge_to_settle(&mut self, at: usize) -> Option<Edge> {
        let sides = self.sides();
        let (mut edges, mut between_directions) = (Vec::new(), Vec::new());
        for node in self.simplices[at].unsettled.clone() {
            let form = self.form(at, node);
            let probes = form.positive_probes(sides);
            for (a, b) in linked_sides(&form.terms.iter().collect::<Vec<_>>(), sides) {
                let differs =
                    |corner: usize| (probes >> (corner * sides + a) ^ probes >> (corner * sides + b)) & 1;
                if (0..sides).any(|corner| corner != a && corner != b && differs(corner) == 1) {
                    between_directions.push((a, b));
                }
                edges.push((a, b));
            }
        }
        let longest = self.longest(at, edges.into_iter())?;
        if self.cosine(at, longest) == 0.0 || self.simplices[at].depth.is_multiple_of(2) {
            return Some(longest);
        }
        self.longest(at, between_directions.into_iter()).or(Some(longest))
    }

    fn cosine(&self, at: usize, (a, b): Edge) -> f64 {
        let [a, b] = [a, b].map(|side| &self.simplices[at].corners[side].direction);
        dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()
    }

    /// Of right angles it takes the one between the most first corners, so the first cuts sort the first sides.
    fn longest(&self, at: usize, edges: impl Iterator<Item = Edge>) -> Option<Edge> {
        let corners = &self.simplices[at].corners;
        let support =
            |side: usize| corners[side].direction.iter().filter(|&&share| share > 0.0).count() as f64;
        let length = |edge: Edge| match self.cosine(at, edge) {
            0.0 => support(edge.0) + support(edge.1),
            cosine => 1.0 - cosine,
        };
        edges.reduce(|best, next| if length(next) > length(best) * (1.0 + 1e-9) { next } else { best })
    }
}
