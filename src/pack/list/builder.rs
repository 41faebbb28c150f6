//! Turns the text of a side, a count and a name into an entry, whatever format they came in.

use std::{ops::Range, sync::Arc};

use super::{
    Entry, List,
    marks::{self, DecimalMarks},
};
use crate::{
    pack::limits,
    trusted::base::{
        Error, Result, Source,
        exact::{self, Exact},
        text::{grouped, quoted},
    },
};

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
    last_total: Option<Range<usize>>,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        let list = List { entries: Vec::new(), squares: 0, warnings: Vec::new() };
        Self { source, marks: DecimalMarks::default(), list, digits: 0, last_total: None }
    }

    pub fn add(&mut self, fields: &Fields, span: Range<usize>) -> Result<()> {
        self.marks.note(fields.side, &span);
        if fields.name.is_some_and(is_total) {
            self.last_total = Some(span.clone());
        }
        self.push(fields).map_err(|error| error.or_at(&self.source.place(span)))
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

    pub fn finish(mut self) -> Result<List> {
        if self.list.entries.is_empty() {
            return Err(self.error(0..0, "the list holds no squares"));
        }
        if let Some((span, doubt)) = self.marks.settle(self.source)? {
            self.warn(span, &doubt);
        }
        if let Some(span) = self.last_total.take() {
            self.warn(span, "this row is read as squares; remove it if it is the sum of the others");
        }
        Ok(self.list)
    }
}

fn is_total(name: &str) -> bool {
    let name = name.trim_end_matches(':');
    ["total", "grand total", "subtotal", "sum"].iter().any(|word| name.eq_ignore_ascii_case(word))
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
