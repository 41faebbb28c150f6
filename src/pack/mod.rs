//! The packing algorithm of the paper. It shares nothing with the prover but `base`.
//!
//! `list` reads the squares, `grid` turns them into whole numbers, `algorithm` places them, `validate`
//! checks the result and `show` writes it out.

mod algorithm;
mod area;
mod grid;
pub mod library;
mod limits;
mod list;
mod packing;
pub mod show;
#[cfg(test)]
mod tests;
mod validate;

use area::{Area, Promise};
use grid::Grid;
pub use limits::FILE_BYTES;
pub use list::List;
use packing::Packing;

use crate::trusted::base::{Error, Result, exact::Exact};

pub enum Radius {
    Given(Exact),
    /// The least radius for which the theorem promises a packing.
    Fit,
}

/// A packing that the validator has accepted, with what it was made from.
pub struct Outcome<'a> {
    list: &'a List,
    radius: Exact,
    area: Area,
    packing: Packing,
}

pub fn pack(list: &List, radius: Radius) -> Result<Outcome<'_>> {
    let area = Area::of(list);
    let radius = match radius {
        Radius::Given(radius) => radius,
        Radius::Fit => area.promised_radius(),
    };

    let mut grid = Grid::new(list, &radius);
    let mut packing = algorithm::run(list, &grid);
    // Rounding to the grid costs a little room. Where the theorem has none to spare, a finer grid gives it
    // back: the tight cases have irrational sides, so rational ones always leave some.
    while !packing.is_complete() && area.promise(&radius) != Promise::Void {
        let Some(finer) = grid.finer(list, &radius) else { break };
        grid = finer;
        packing = algorithm::run(list, &grid);
    }

    validate::check(list, &radius, &packing).map_err(|fault| {
        Error::new(format!("the packing failed its check: {fault}"))
            .help("this is a fault in boxproof; please report it with the list")
    })?;
    Ok(Outcome { list, radius, area, packing })
}

impl Outcome<'_> {
    pub fn is_complete(&self) -> bool {
        self.packing.is_complete()
    }
}
