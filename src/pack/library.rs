//! Packing as a library call. Exact numbers are text, a decimal or a fraction, as everywhere in the library.

use super::{List, Outcome, Radius, show};
use crate::trusted::base::{
    Error, Result, Source,
    exact::{self, Exact},
    text::quoted,
};

/// Squares to pack into a disk with the paper's algorithm.
///
/// ```
/// let squares = boxproof::Squares::new(["1.2", "2/5"])?;
/// let packing = squares.pack(Some("1"))?;
/// assert!(packing.is_complete());
/// assert_eq!(packing.squares().next().unwrap().corner.unwrap()[0], "-0.6");
/// # Ok::<(), boxproof::Error>(())
/// ```
pub struct Squares(List);

impl Squares {
    /// One square for each side.
    ///
    /// # Errors
    ///
    /// If there is no side, or one is no positive number.
    pub fn new(sides: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let array = serde_json::Value::from_iter(sides.into_iter().map(Into::<String>::into));
        Self::parse("the list", &array.to_string())
    }

    /// Reads a list as `boxproof pack` does: bare sides, a JSON array or a table. `name` stands for it in messages.
    ///
    /// # Errors
    ///
    /// If the text is no such list.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        List::read(&Source::new(name, text)).map(Self)
    }

    /// Where the text allowed a second reading, which one was taken.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// Packs as many as fit. Without a radius it takes √(5A/8), which holds any squares of total area A.
    ///
    /// # Errors
    ///
    /// If the radius is no positive number.
    pub fn pack(&self, radius: Option<&str>) -> Result<Packing<'_>> {
        let radius = match radius {
            Some(text) => Radius::Given(positive_radius(text)?),
            None => Radius::Fit,
        };
        super::pack(&self.0, radius).map(Packing)
    }
}

fn positive_radius(text: &str) -> Result<Exact> {
    let radius = exact::parse(text)?;
    if radius <= Exact::ZERO {
        return Err(Error::new(format!("the radius {} is not positive", quoted(text))));
    }
    Ok(radius)
}

/// Squares in a disk around the origin. Exact arithmetic has confirmed that they lie inside and do not overlap.
pub struct Packing<'a>(Outcome<'a>);

/// One square of a [`Packing`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Square {
    /// The length of its side.
    pub side: String,
    /// The x and y of its lower left corner, or `None` if it did not fit.
    pub corner: Option<[String; 2]>,
}

impl Packing<'_> {
    /// Whether every square has a place.
    pub fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    /// The disk's radius.
    pub fn radius(&self) -> String {
        exact::format(&self.0.radius)
    }

    /// All squares, in the order in which they were given.
    pub fn squares(&self) -> impl Iterator<Item = Square> {
        let corners = show::Corners::new(&self.0.packing);
        self.0.list.squares().zip(&self.0.packing.spots).map(move |(entry, spot)| Square {
            side: exact::format(&entry.side),
            corner: spot.as_ref().map(|spot| corners.of(spot)),
        })
    }

    /// The picture that `boxproof pack --svg` draws. It needs the feature `cli`.
    #[cfg(feature = "cli")]
    pub fn to_svg(&self) -> String {
        let mut bytes = Vec::new();
        show::svg(&self.0, &mut bytes).expect("memory takes any text");
        String::from_utf8_lossy(&bytes).into_owned()
    }
}
