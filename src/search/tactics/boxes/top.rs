//! How far the top of a proof goes, which every part makes for itself, level by level.

use std::ops::Range;

/// Holes differ widely in cost, so it takes many to make the shares even.
const HOLES_FOR_EACH_PART: Range<usize> = 64..2048;
const MOST_EXTRA_HOLES: usize = 32_768;
/// If a level is this much wider than the last, much work lies ahead, and unevenly. Where it doubles, all is even.
const UNEVEN_GROWTH: Range<f64> = 1.1..1.95;
/// Where the open regions stay few, the top ends after this many boxes for each hole that it was to have.
const BOXES_FOR_EACH_HOLE: u64 = 8;

#[derive(Clone, Debug)]
pub struct Top {
    holes: Range<usize>,
    /// The depth and the width of the last level that was begun.
    level: (u32, usize),
}

impl Top {
    pub fn new(parts: usize) -> Self {
        let Range { start: least, end: most } = HOLES_FOR_EACH_PART;
        Self { holes: least * parts..(most * parts).min(least * parts + MOST_EXTRA_HOLES), level: (0, 1) }
    }

    /// Hears before each round of the least depth of an open region, their number, and the boxes so far.
    pub fn is_reached(&mut self, depth: u32, width: usize, boxes: u64) -> bool {
        if depth == self.level.0 {
            return false;
        }
        let growth = width as f64 / std::mem::replace(&mut self.level, (depth, width)).1 as f64;
        match width < self.holes.start {
            true => boxes >= BOXES_FOR_EACH_HOLE * self.holes.start as u64,
            false => width >= self.holes.end || !UNEVEN_GROWTH.contains(&growth),
        }
    }
}
