//! Halving a box until one step's models exclude every piece.

use std::mem::replace;

use inari::Interval;

use super::places::{breadth, point_in};
use crate::{
    search::budget::{Budget, Exhausted, costs::COEFFICIENTS_PER_UNIT},
    trusted::checker::taylor::{Models, Patch, Piece},
};

/// Floats cannot name the points of a piece after many more halvings of one side.
const LEVELS: usize = 56;

pub enum Tiling {
    Done(Vec<Option<u8>>),
    /// The models do not even exclude this one point, or a step may do no more work.
    StuckAt(Vec<f64>),
    /// Pieces around this point stay open, however small.
    Endless(Vec<f64>),
}

/// A piece that is still open.
struct Open {
    index: usize,
    piece: Piece,
    /// Where each side starts, and its length, as shares of the whole box's.
    sides: Vec<(f64, f64)>,
}

/// Level by level, so that the point where the models fail turns up before much is spent on the rest.
pub fn tile(
    models: &Models,
    ranges: &[Interval],
    variables: &[u32],
    budget: &mut Budget,
) -> Result<Tiling, Exhausted> {
    // Just inside the corner, since the ranges are rounded outward.
    let point = |sides: &[(f64, f64)], corner: usize| {
        let mut shares = (0..).map(|x| match variables.iter().position(|&other| other == x) {
            Some(side) => {
                (sides[side].0 + sides[side].1 * (corner >> side & 1) as f64).clamp(1e-12, 1.0 - 1e-12)
            }
            None => 0.5,
        });
        point_in(ranges, || shares.next().unwrap_or(0.5))
    };
    let (sides, mut work_left) = (vec![(0.0, 1.0); variables.len()], models.work_left());
    let mut pay = || {
        budget.spend(
            1 + (replace(&mut work_left, models.work_left()) - models.work_left()) / COEFFICIENTS_PER_UNIT,
        )
    };
    let Some(piece) = models.whole() else { return pay().map(|()| Tiling::StuckAt(point(&sides, 0))) };
    // For each piece that is halved: the side, and the index of the first half.
    let mut tree: Vec<Option<(u8, usize)>> = vec![None];
    let mut level = vec![Open { index: 0, piece, sides }];
    for _ in 0..LEVELS * variables.len().max(1) {
        let mut next = Vec::new();
        for Open { index, piece, sides } in level {
            pay()?;
            if models.excludes(&piece) {
                continue;
            }
            let stuck =
                (0..1 << variables.len()).find(|&corner| !models.excludes(&at_corner(&piece, corner)));
            let breadth = |side: usize| breadth(ranges[variables[side] as usize]) * sides[side].1;
            let side = (0..variables.len()).max_by(|&a, &b| breadth(a).total_cmp(&breadth(b))).unwrap_or(0);
            let Some(halves) = stuck.is_none().then(|| models.halves(&piece, side)).flatten() else {
                return pay().map(|()| Tiling::StuckAt(point(&sides, stuck.unwrap_or(0))));
            };
            tree[index] = Some((side as u8, tree.len()));
            for (half, piece) in [0.0, 0.5].into_iter().zip(halves) {
                let mut sides = sides.clone();
                sides[side] = (sides[side].0 + half * sides[side].1, sides[side].1 / 2.0);
                next.push(Open { index: tree.len(), piece, sides });
                tree.push(None);
            }
        }
        if next.is_empty() {
            return Ok(Tiling::Done(in_preorder(&tree)));
        }
        level = next;
    }
    Ok(Tiling::Endless(point(&level[0].sides, 0)))
}

/// A patch's coefficient at a corner is its value there. Each bit of `corner` picks an end of one side.
fn at_corner(piece: &Piece, corner: usize) -> Piece {
    let value = |patch: &Patch| {
        let ends = (0..)
            .zip(patch.lengths)
            .map(|(side, length)| (corner >> side & 1) * (length - 1) * patch.stride(side));
        Patch {
            coefficients: vec![patch.coefficients[ends.sum::<usize>()].clone()],
            lengths: patch.lengths.map(|_| 1),
        }
    };
    piece.iter().map(|(patch, rest)| (value(patch), rest.as_ref().map(value))).collect()
}

fn in_preorder(tree: &[Option<(u8, usize)>]) -> Vec<Option<u8>> {
    let (mut items, mut pending) = (Vec::new(), vec![0]);
    while let Some(index) = pending.pop() {
        items.push(tree[index].map(|(position, _)| position));
        pending.extend(tree[index].into_iter().flat_map(|(_, first)| [first + 1, first]));
    }
    items
}
