//! Checks a packing in exact arithmetic and O(n log n) comparisons.
//!
//! It reads the list, the radius and each square's corner, and calls nothing that the packer calls.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
    fmt,
};

use dashu_base::Abs;
use dashu_int::IBig;

use super::{List, packing::Packing};
use crate::trusted::base::exact::Exact;

/// Squares are named by their index in the list.
#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    Miscounted,
    Outside(usize),
    Overlap(usize, usize),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Miscounted => write!(f, "it does not account for each square once"),
            Self::Outside(index) => write!(f, "square {index} leaves the disk"),
            Self::Overlap(first, second) => write!(f, "squares {first} and {second} overlap"),
        }
    }
}

/// A square in the packing's units, with its side rounded up to a whole number.
///
/// That changes no overlap. Two squares overlap when on both axes each starts before the other ends, and
/// a whole number is less than `x + side` exactly when it is less than `x + ⌈side⌉`.
struct Square {
    /// Rounding to the nearest double keeps the order, so only ties need the exact `left`.
    rough_left: f64,
    left: IBig,
    bottom: IBig,
    side: IBig,
    index: usize,
}

pub fn check(list: &List, radius: &Exact, packing: &Packing) -> Result<(), Fault> {
    if packing.spots.len() != list.len() {
        return Err(Fault::Miscounted);
    }
    let radius_squared = (radius / &packing.unit).sqr();
    let whole_radius_squared = radius_squared.floor();
    let mut squares = Vec::with_capacity(list.len());
    let mut spots = packing.spots.iter().enumerate();
    for entry in list.entries() {
        let side = entry.side.as_relaxed() / packing.unit.as_relaxed();
        let whole_side = side.ceil();
        for (index, spot) in spots.by_ref().take(entry.count) {
            let Some(spot) = spot else { continue };
            // The rounded square holds the true one, so the slow fractions are needed only if it fails.
            let inside = farthest_corner(&spot.x, &spot.y, &whole_side) <= whole_radius_squared || {
                let [x, y] = [&spot.x, &spot.y].map(|whole| Exact::from(whole.clone()));
                farthest_corner(&x, &y, &side.clone().canonicalize()) <= radius_squared
            };
            if !inside {
                return Err(Fault::Outside(index));
            }
            squares.push(Square {
                rough_left: spot.x.to_f64().value(),
                left: spot.x.clone(),
                bottom: spot.y.clone(),
                side: whole_side.clone(),
                index,
            });
        }
    }
    sweep(squares)
}

/// The squared distance of a square's farthest corner from the centre. The disk is convex, so it holds
/// the square if it holds that corner.
fn farthest_corner<N>(x: &N, y: &N, side: &N) -> N
where
    N: Clone + Ord + Abs<Output = N>,
    for<'a> &'a N: std::ops::Add<Output = N> + std::ops::Mul<Output = N>,
{
    let [x, y] = [x, y].map(|start| (start + side).abs().max(start.clone().abs()));
    &(&x * &x) + &(&y * &y)
}

/// Moves a vertical line from left to right and keeps the squares that it cuts, by their bottom sides.
fn sweep(mut squares: Vec<Square>) -> Result<(), Fault> {
    squares.sort_unstable_by(|a, b| a.rough_left.total_cmp(&b.rough_left).then_with(|| a.left.cmp(&b.left)));
    let mut cut: BTreeMap<&IBig, &Square> = BTreeMap::new();
    let mut right_sides: BinaryHeap<Reverse<(IBig, &IBig)>> = BinaryHeap::new();
    for square in &squares {
        while let Some(Reverse((right, bottom))) = right_sides.peek()
            && *right <= square.left
        {
            cut.remove(bottom);
            right_sides.pop();
        }
        // The cut squares are disjoint, so of those that start below this one's top, the last ends highest.
        let top = &square.bottom + &square.side;
        if let Some((_, below)) = cut.range::<IBig, _>(..&top).next_back()
            && &below.bottom + &below.side > square.bottom
        {
            return Err(Fault::Overlap(below.index.min(square.index), below.index.max(square.index)));
        }
        cut.insert(&square.bottom, square);
        right_sides.push(Reverse((&square.left + &square.side, &square.bottom)));
    }
    Ok(())
}
