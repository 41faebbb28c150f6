//! Turns the text of a side, a count and a name into an entry, whatever format they came in.

use std::{ops::Range, sync::Arc};

use super::{
    Entry, List,
    marks::{self, DecimalMarks},
    totals::Totals,
    units::{self, Unit},
};
use crate::{
    pack::limits,
    trusted::base::{
        Error, Result, Source,
        exact::{self, Exact},
        text::{grouped, quoted},
    },
};

const MOST_WARNINGS: usize = 10;

/// What a file says about one entry.
#[derive(Default)]
pub struct Fields<'a> {
    pub side: &'a str,
    pub count: Option<&'a str>,
    pub name: Option<&'a str>,
}

pub struct Builder<'a> {
    pub source: &'a Arc<Source>,
    pub marks: DecimalMarks,
    list: List,
    digits: usize,
    unit: Option<Unit>,
    totals: Totals,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        let list = List { entries: Vec::new(), squares: 0, warnings: Vec::new() };
        Self {
            source,
            marks: DecimalMarks::default(),
            list,
            digits: 0,
            unit: None,
            totals: Totals::default(),
        }
    }

    pub fn add(&mut self, fields: &Fields, span: Range<usize>) -> Result<()> {
        let (side, unit) = units::split(fields.side);
        if let Some(unit) = unit {
            self.note_unit(unit, span.clone())?;
        }
        self.marks.note(side, &span);
        self.push(&Fields { side, ..*fields }).map_err(|error| error.or_at(&self.source.place(span)))
    }

    pub fn note_unit(&mut self, unit: Unit, span: Range<usize>) -> Result<()> {
        let first = *self.unit.get_or_insert(unit);
        if first == unit {
            return Ok(());
        }
        let message = format!("the list mixes the units `{}` and `{}`", first.0, unit.0);
        Err(self.error(span, message).help("give all sides in one unit, which is that of the radius too"))
    }

    /// For a row with a label such as `Total`. One that has a side may still be a part of that name.
    pub fn skips_total(&mut self, fields: &Fields, span: Range<usize>) -> bool {
        let has_side = marks::is_numeric(units::split(fields.side).0);
        let agree = self.totals.agree(&self.list.entries, fields.side, fields.count.unwrap_or_default());
        let (is_skipped, warning) = match (has_side, agree) {
            (true, Some(true)) => {
                (true, "this row is taken as the sum of the rows above it, and not as squares")
            }
            (true, _) => (false, "this row is read as squares; remove it if it is the sum of the others"),
            (false, Some(false)) => (true, "this total is not the sum of the counts above it"),
            (false, _) => return true,
        };
        self.warn_once(span, warning);
        is_skipped
    }

    fn push(&mut self, fields: &Fields) -> Result<()> {
        let side = side(fields.side)?;
        let count = fields.count.map_or(Ok(1), count)?;
        if count > limits::SQUARES - self.list.squares {
            let limit = grouped(limits::SQUARES as u64);
            return Err(Error::new(format!("the list goes past the limit of {limit} squares here")));
        }
        self.digits = count.saturating_mul(limits::digits(exact::bits(&side))).saturating_add(self.digits);
        if self.digits > limits::TOTAL_DIGITS {
            let limit = grouped(limits::TOTAL_DIGITS as u64);
            return Err(Error::new(format!("the sides go past the limit of {limit} digits in all here")));
        }
        if fields.name.is_some_and(|name| name.chars().count() > limits::NAME_CHARACTERS) {
            let limit = grouped(limits::NAME_CHARACTERS as u64);
            return Err(Error::new(format!("this name is longer than the limit of {limit} characters")));
        }
        if count > 0 {
            self.list.squares += count;
            let name = fields.name.filter(|name| !name.is_empty()).map(Box::from);
            self.list.entries.push(Entry { side, count, name });
        }
        Ok(())
    }

    pub fn error(&self, span: Range<usize>, message: impl AsRef<str>) -> Error {
        Error::at(&self.source.place(span), message)
    }

    pub fn warn(&mut self, span: Range<usize>, message: &str) {
        self.list.warnings.push(format!("{}: {message}", self.source.place(span)));
    }

    /// For what may recur on every row. Only the first few such warnings are kept.
    pub fn warn_once(&mut self, span: Range<usize>, message: &str) {
        let warnings = &self.list.warnings;
        if warnings.len() < MOST_WARNINGS && !warnings.iter().any(|warning| warning.ends_with(message)) {
            self.warn(span, message);
        }
    }

    pub fn finish(mut self) -> Result<List> {
        if self.list.entries.is_empty() {
            return Err(self.error(0..0, "the list holds no squares"));
        }
        if let Some((span, doubt)) = self.marks.settle(self.source)? {
            self.warn(span, &doubt);
        }
        Ok(self.list)
    }
}

fn side(text: &str) -> Result<Exact> {
    if text.is_empty() {
        return Err(Error::new("the side is missing"));
    }
    let side = marks::parse(text)?;
    if side <= Exact::ZERO {
        return Err(Error::new(format!("a side must be positive, and {} is not", quoted(text))));
    }
    Ok(side)
}

fn count(text: &str) -> Result<usize> {
    if marks::may_be_grouped(text) {
        return Err(Error::new(format!(
            "the count {} has a decimal mark or a thousands separator",
            quoted(text)
        ))
        .help("write it with digits alone"));
    }
    let count = marks::parse(text)?;
    if !count.is_int() || count < Exact::ZERO {
        return Err(Error::new(format!(
            "a count must be a whole number from 0 up, and {} is not",
            quoted(text)
        )));
    }
    Ok(usize::try_from(count.numerator()).unwrap_or(usize::MAX))
}
