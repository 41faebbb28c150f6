//! What the heading of a column, or the key of a JSON object, stands for.

use super::{bare, units::Unit, without_comment};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Side,
    /// A width, a height or the like. Without a `Side`, these give the side, and have to agree.
    Extent,
    Count,
    Name,
    /// Such as a price or an area. It is not read, and holds no counts.
    Remark,
    /// Such as `No.`, which may number the rows or count the squares.
    Number,
    Unknown,
}

/// The headings of each kind, without blanks and without a plural's `s`. The first is the one that the docs use.
const WORDS: [(Column, &[&str]); 6] = [
    (Column::Side, &["side", "sidelength", "lengthofside", "squareside", "edge", "edgelength"]),
    (Column::Extent, &["size", "squaresize", "width", "height", "length", "depth", "breadth"]),
    (
        Column::Count,
        &["count", "qty", "quantity", "quantitie", "pc", "piece", "copie", "howmany", "multiplicity"],
    ),
    (Column::Name, &["name", "partname", "part", "label", "item", "description"]),
    (
        Column::Remark,
        &[
            "id",
            "index",
            "row",
            "line",
            "pos",
            "position",
            "partno",
            "partnumber",
            "partid",
            "itemno",
            "sku",
            "code",
            "price",
            "unitprice",
            "cost",
            "weight",
            "mass",
            "area",
            "thickness",
            "year",
            "colour",
            "color",
            "material",
            "note",
            "comment",
            "x",
            "y",
        ],
    ),
    (Column::Number, &["", "no", "nr", "n", "num", "number"]),
];
/// As in `Number of squares`.
const COUNTS_OF: [&str; 3] = ["numberof", "noof", "numof"];
const THINGS: [&str; 6] = ["square", "piece", "part", "tile", "copie", "item"];

pub struct Heading {
    pub column: Column,
    /// Whether it is `side`, `count` or `name` itself, which wins over a column with another word for the same.
    pub is_standard: bool,
    pub unit: Option<Unit>,
}

impl Heading {
    /// It may be in any letter case, and carry a unit as `Side (mm)`, `side_mm` and `Side in mm` do.
    pub fn read(text: &str) -> Self {
        let text = without_comment(bare(text)).to_lowercase();
        let (outside, bracketed) = text.split_once(['(', '[']).unwrap_or((&text, ""));
        // A line of JSON is no heading.
        if outside.contains(['{', '"']) {
            return Self { column: Column::Unknown, is_standard: false, unit: None };
        }
        let mut words: Vec<&str> =
            outside.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
        let mut unit = Unit::named(bracketed.trim_end_matches([')', ']', ' ']));
        if let [_, .., last] = words[..]
            && let Some(named) = Unit::named(last)
        {
            unit = Some(named);
            words.pop();
            words.pop_if(|word| *word == "in");
        }
        let joined = words.concat();
        let is = |known: &&str| joined == *known || joined.strip_suffix('s') == Some(known);
        let counts_things = COUNTS_OF.iter().filter_map(|start| joined.strip_prefix(start));
        let counts_things =
            counts_things.map(|things| things.trim_end_matches('s')).any(|thing| THINGS.contains(&thing));
        match WORDS.iter().find(|(_, known)| known.iter().any(is)) {
            Some(&(column, known)) => Self { column, is_standard: is(&known[0]), unit },
            None if counts_things => Self { column: Column::Count, is_standard: false, unit },
            None => Self { column: Column::Unknown, is_standard: false, unit },
        }
    }
}

impl Column {
    pub fn of(heading: &str) -> Self {
        Heading::read(heading).column
    }

    pub fn gives_sides(self) -> bool {
        matches!(self, Self::Side | Self::Extent)
    }

    pub fn is_read(self) -> bool {
        self.gives_sides() || matches!(self, Self::Count | Self::Name)
    }
}

/// A quick test that every header passes.
pub fn may_name_sides(line: &str) -> bool {
    let line = line.to_ascii_lowercase();
    let kinds = WORDS.iter().filter(|(column, _)| column.gives_sides());
    line.contains(char::is_alphabetic) && kinds.flat_map(|(_, known)| *known).any(|word| line.contains(word))
}
