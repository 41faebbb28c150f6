//! Which cell of a row, or which member of a JSON object, holds what.
//!
//! A column that is not read always gets a warning. If it might hold the counts, the list is refused, since packing
//! one of each would be a success for the wrong thing.

use std::ops::Range;

use super::{
    builder::{Builder, Fields},
    headings::{Column, Heading},
    marks, totals,
    units::{self, Unit},
};
use crate::trusted::base::{Error, Result, exact::Exact, text::quoted};

/// How many columns one warning names.
const COLUMNS_NAMED: usize = 10;

pub struct Layout {
    headings: Vec<String>,
    /// Where the headings stand in the file.
    span: Range<usize>,
    /// Several, as for a width and a height, have to agree.
    sides: Vec<usize>,
    pub count: Option<usize>,
    name: Option<usize>,
    unread: Vec<Unread>,
}

/// What has been seen of a column that is not read.
struct Unread {
    position: usize,
    column: Column,
    has_other_than_whole_numbers: bool,
    has_other_than_ones: bool,
    is_rising: bool,
    last: Option<u64>,
}

impl Layout {
    pub fn new(headings: &[String], span: Range<usize>, builder: &mut Builder) -> Result<Self> {
        let read: Vec<Heading> = headings.iter().map(|heading| Heading::read(heading)).collect();
        let all = |wanted| (0..read.len()).filter(|&at| read[at].column == wanted).collect::<Vec<_>>();
        let one = |wanted| {
            let mut found = all(wanted);
            let has_standard = found.iter().any(|&at| read[at].is_standard);
            found.retain(|&at| read[at].is_standard || !has_standard);
            match found[..] {
                // `Part` and `Description` may stand side by side, and a name changes no packing.
                [first, second, ..] if has_standard || wanted != Column::Name => {
                    let both = format!("{} and {}", quoted(&headings[first]), quoted(&headings[second]));
                    Err(builder.error(span.clone(), format!("{both} give the same thing twice")))
                }
                _ => Ok(found.first().copied()),
            }
        };
        let sides = one(Column::Side)?.map_or_else(|| all(Column::Extent), |side| vec![side]);
        let count = one(Column::Count)?;
        let name = one(Column::Name)?;
        for unit in sides.iter().filter_map(|&at| read[at].unit) {
            builder.note_unit(unit, span.clone())?;
        }
        let is_unread = |&at: &usize| !sides.contains(&at) && count != Some(at) && name != Some(at);
        let unread = (0..read.len()).filter(is_unread).map(|at| Unread::new(at, read[at].column)).collect();
        Ok(Self { headings: headings.to_vec(), span, sides, count, name, unread })
    }

    pub fn first_side(&self) -> Option<usize> {
        self.sides.first().copied()
    }

    /// The positions of the sides and of the count.
    pub fn numbers(&self) -> impl Iterator<Item = usize> {
        self.sides.iter().copied().chain(self.count)
    }

    /// `cell` gives the text at a position, which is empty if there is none.
    pub fn add_row<'a>(
        &mut self,
        cell: impl Fn(usize) -> &'a str,
        span: Range<usize>,
        builder: &mut Builder,
    ) -> Result<()> {
        let fields = Fields {
            side: self.first_side().map_or("", &cell),
            count: self.count.map(&cell).filter(|count| !count.is_empty()),
            name: self.name.map(&cell),
        };
        let is_labelled_total = (0..self.headings.len()).any(|at| totals::is_label(cell(at)));
        if is_labelled_total && builder.skips_total(&fields, span.clone()) {
            return Ok(());
        }
        builder.add(&fields, span.clone())?;
        for &other in self.sides.iter().skip(1) {
            let (text, unit) = units::split(cell(other));
            unit.map_or(Ok(()), |unit| builder.note_unit(unit, span.clone()))?;
            if length(text) != length(fields.side) {
                let [first, other] = [self.sides[0], other]
                    .map(|at| format!("{} is {}", quoted(&self.headings[at]), quoted(cell(at))));
                return Err(builder.error(span, format!("this is no square: {first} and {other}")));
            }
        }
        for unread in &mut self.unread {
            let text = cell(unread.position);
            unread.observe(text);
            // Any other column may say `M` or `in` and mean something else.
            if self.headings[unread.position].to_lowercase().starts_with("unit") {
                Unit::named(text).map_or(Ok(()), |unit| builder.note_unit(unit, span.clone()))?;
            }
        }
        Ok(())
    }

    /// Judges the columns that were not read, now that all their cells are known.
    pub fn finish(&self, builder: &mut Builder) -> Result<()> {
        if let Some(doubtful) =
            self.unread.iter().find(|unread| self.count.is_none() && unread.may_be_counts())
        {
            return Err(self.doubt(doubtful.position, builder));
        }
        let headings = self.unread.iter().map(|unread| &self.headings[unread.position]);
        let named: Vec<_> =
            headings.filter(|text| !text.is_empty()).take(COLUMNS_NAMED).map(|text| quoted(text)).collect();
        if !named.is_empty() {
            let message = format!("only `side`, `count` and `name` are read, not {}", named.join(", "));
            builder.warn_once(self.span.clone(), &message);
        }
        Ok(())
    }

    fn doubt(&self, position: usize, builder: &Builder) -> Error {
        let column = match self.headings[position].as_str() {
            "" => format!("column {}, which has no heading,", position + 1),
            heading => quoted(heading),
        };
        builder
            .error(self.span.clone(), format!("{column} holds whole numbers, which may be counts"))
            .help("if they say how many squares there are, call it `count`")
            .help("if not, remove it, or add a `count`")
    }
}

fn length(text: &str) -> Option<Exact> {
    marks::parse(units::split(text).0).ok()
}

impl Unread {
    fn new(position: usize, column: Column) -> Self {
        Self {
            position,
            column,
            has_other_than_whole_numbers: false,
            has_other_than_ones: false,
            is_rising: true,
            last: None,
        }
    }

    fn observe(&mut self, cell: &str) {
        if cell.is_empty() || self.column == Column::Remark {
            return;
        }
        // A count may be written as `3`, `3.0`, `3x` or `3 pcs`.
        let digits = cell.trim_matches(['x', '×', ' ']).trim_end_matches("pcs").trim_end();
        let digits = digits
            .split_once(['.', ','])
            .filter(|(_, rest)| rest.bytes().all(|b| b == b'0'))
            .map_or(digits, |(whole, _)| whole);
        let Ok(number) = digits.parse::<u64>() else {
            // A stray `n/a` or `?` does not show that the rest are no counts.
            self.has_other_than_whole_numbers |= cell.contains(|c: char| c.is_ascii_digit());
            return;
        };
        self.has_other_than_ones |= number != 1;
        self.is_rising &= self.last < Some(number);
        self.last = Some(number);
    }

    fn may_be_counts(&self) -> bool {
        let numbers_the_rows = self.column == Column::Number && self.position == 0 && self.is_rising;
        self.has_other_than_ones && !self.has_other_than_whole_numbers && !numbers_the_rows
    }
}
