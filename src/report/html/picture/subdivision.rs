//! A claim's boxes, coloured by what closed them.

use super::mosaic::{FINEST_GRID, Mosaic};
use crate::{
    search::Tile,
    trusted::{base::text::grouped, checker::Closure},
};

/// The colours differ in lightness, and blue against orange survives the common kinds of colour blindness.
const KINDS: [(Option<Closure>, &str, &str); 6] = [
    (Some(Closure::Outside), "by assumptions", "#e4e5e8"),
    (Some(Closure::Ranges), "by intervals", "#bfe2f7"),
    (Some(Closure::Linear), "by linear bounds", "#62a8e0"),
    (Some(Closure::Taylor), "by Taylor models", "#8d6bc4"),
    (Some(Closure::Exact), "by exact steps", "#1f7a5a"),
    (None, "left open", "#e66a00"),
];
/// Strong orange would suggest that a claim is false wherever the search had not yet looked.
const ABANDONED: &str = "#fcdfc2";
const COARSEST_GRID: u32 = 16;

/// Its paths count the cells of a square grid, from the lower left corner.
pub struct Subdivision {
    pub grid: u32,
    /// One for each kind of box that occurs.
    pub layers: Vec<Layer>,
    pub edges: String,
}

pub struct Layer {
    pub label: String,
    pub colour: &'static str,
    pub is_open: bool,
    pub area: String,
}

impl Subdivision {
    /// On the finest grid that stays within `max_bytes`. `extent` takes a box to the unit square.
    ///
    /// Where boxes overlap, an open one shows. Else the smallest does, which hides least of the others.
    pub fn new(tiles: &[Tile], extent: impl Fn(&[[f64; 2]]) -> [[f64; 2]; 2], max_bytes: usize) -> Self {
        let kind_of = |tile: &Tile| KINDS.iter().position(|kind| kind.0 == tile.closure);
        let mut boxes: Vec<_> =
            tiles.iter().filter_map(|tile| Some((kind_of(tile)?, extent(&tile.corners)))).collect();
        boxes.sort_by_key(|&(kind, [[left, right], [bottom, top]])| {
            // Floats that are not negative have the order of their bits.
            let area = ((right - left) * (top - bottom)).abs().to_bits();
            (KINDS[kind].0.is_some(), area, std::cmp::Reverse(kind))
        });
        let mut mosaic = Mosaic::new(&boxes, KINDS.len(), FINEST_GRID);
        while mosaic.bytes() > max_bytes && mosaic.grid > COARSEST_GRID {
            mosaic = Mosaic::new(&boxes, KINDS.len(), mosaic.grid / 2);
        }

        let layers = KINDS.into_iter().zip(mosaic.areas).filter_map(|((closure, label, colour), area)| {
            let count = tiles.iter().filter(|tile| tile.closure == closure).count() as u64;
            let label = format!("{label} ({})", grouped(count));
            (count > 0).then(|| Layer { label, colour, is_open: closure.is_none(), area })
        });
        Self { grid: mosaic.grid, layers: layers.collect(), edges: mosaic.edges }
    }

    /// For a search that a witness has ended.
    pub fn fade_open_boxes(&mut self) {
        self.layers.iter_mut().filter(|layer| layer.is_open).for_each(|layer| layer.colour = ABANDONED);
    }
}
