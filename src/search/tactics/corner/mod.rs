//! The corner tactic, for a long claim on which the boxes stall in one corner of its box.
//!
//! It cuts out a small box there, and hands the rest back to the schedule.
//!
//! | File | In the corner |
//! |---|---|
//! | `steep` | the sides touch, and part along each edge |
//! | `singular` | the claim has room, but intervals cannot tell that it is defined |

mod singular;
mod steep;
#[cfg(test)]
mod tests;

use crate::{
    certificate::Tree,
    search::{
        budget::Budget,
        evaluate::functions::Range,
        numeric::fractions::dyadic,
        symbolic::{Side, Symbolic},
        tactic::{Expect, Outcome, Tactic, Task, Unproved},
    },
    trusted::checker::{Area, Split},
};

/// The sizes of the small box, as shares of the whole one. The first that serves is taken.
const SIZES: [f64; 6] = [1.0, 1.0 / 8.0, 1.0 / 64.0, 1.0 / 512.0, 1.0 / 4096.0, 1.0 / 32768.0];

pub struct Corner;

impl Tactic for Corner {
    fn name(&self) -> &'static str {
        "corner"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        let terms = Symbolic::new(task.claim).ok_or(Unproved::NotApplicable)?;
        let mut vertices: Vec<Vertex> =
            task.near.iter().filter_map(|near| Vertex::nearest(&terms, near)).collect();
        vertices.dedup_by(|a, b| a.point == b.point);
        for vertex in &vertices {
            let found = match steep::prove(task, &terms, vertex, budget)? {
                None => singular::prove(task, vertex, budget)?,
                found => found,
            };
            if let Some((small, proof)) = found {
                return small.with_the_rest(proof, task, budget);
            }
        }
        Err(Unproved::NotApplicable)
    }
}

/// A corner of the bounding box, in the variables of the goal.
struct Vertex {
    point: Vec<f64>,
    edges: Vec<Edge>,
}

/// A variable that has more than one value, and the end of its range that the vertex is at.
#[derive(Clone, Copy)]
struct Edge {
    variable: usize,
    side: Side,
    range: Range,
}

/// A box at a vertex.
struct SmallBox {
    area: Area,
    /// Each cut, the side of it that the box is on, and the area on the other side.
    cuts: Vec<(Split, Side, Area)>,
}

impl Vertex {
    fn nearest(terms: &Symbolic, near: &[f64]) -> Option<Self> {
        let mut point = near.to_vec();
        let mut edges = Vec::new();
        for variable in terms.variables_in(terms.claim.statement().show) {
            let range =
                Some(terms.claim.bounding_box()[variable]).filter(|range| range.is_common_interval())?;
            let side = if near[variable] < range.mid() { Side::Lower } else { Side::Upper };
            let edge = Edge { variable, side, range: [range.inf(), range.sup()] };
            point[variable] = edge.at(0.0);
            edges.extend((range.inf().next_up() < range.sup()).then_some(edge));
        }
        (!edges.is_empty()).then_some(Self { point, edges })
    }

    /// Between half this size and all of it, so that the cuts are short.
    fn small_box(&self, task: &Task, size: f64) -> Option<SmallBox> {
        let mut area = Area::whole(task.claim);
        let mut cuts = Vec::new();
        for edge in self.edges.iter().filter(|_| size < 1.0) {
            let Some(at) = dyadic(edge.at(size / 2.0), edge.at(size)) else { continue };
            let cut = Split::Cut { variable: edge.variable as u32, at };
            let mut other = area.split(task.claim, cut).ok()?;
            if edge.side == Side::Upper {
                std::mem::swap(&mut area, &mut other);
            }
            cuts.push((cut, edge.side, other));
        }
        Some(SmallBox { area, cuts })
    }
}

impl Edge {
    /// The value at this share of the way from the vertex.
    fn at(self, share: f64) -> f64 {
        self.range[self.side] * (1.0 - share) + self.range[self.side.opposite()] * share
    }
}

impl SmallBox {
    /// The proof of the whole claim, from that of this box.
    fn with_the_rest(self, mut proof: Tree, task: &Task, budget: &mut Budget) -> Outcome {
        for (cut, side, other) in self.cuts.into_iter().rev() {
            let other = task.solve_area(&other, Expect::Hard, budget)?;
            proof = match side {
                Side::Lower => Tree::split(cut, proof, other),
                Side::Upper => Tree::split(cut, other, proof),
            };
        }
        Ok(proof)
    }
}
