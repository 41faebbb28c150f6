//! A checked packing as text, as JSON and as a picture.

mod corners;
mod csv;
mod json;
#[cfg(feature = "cli")]
mod svg;
mod text;
#[cfg(feature = "cli")]
mod tray;

pub use self::csv::csv;
pub(super) use corners::Corners;
pub use json::json;
#[cfg(feature = "cli")]
pub use svg::svg;
pub use text::{summary, text};

use super::{Outcome, list::Entry, packing::Spot};

/// A square's index, its entry in the list, and its place if it has one.
type Square<'a> = (usize, &'a Entry, Option<&'a Spot>);

impl Outcome<'_> {
    fn squares(&self) -> impl Iterator<Item = Square<'_>> + Clone {
        let squares = self.list.squares().zip(&self.packing.spots).enumerate();
        squares.map(|(index, (entry, spot))| (index, entry, spot.as_ref()))
    }

    fn packed(&self) -> impl Iterator<Item = Square<'_>> + Clone {
        self.squares().filter(|(.., spot)| spot.is_some())
    }

    fn unpacked(&self) -> impl Iterator<Item = Square<'_>> + Clone {
        self.squares().filter(|(.., spot)| spot.is_none())
    }
}
