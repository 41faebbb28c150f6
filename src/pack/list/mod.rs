//! Lists of squares as people save them: bare sides, a table with a header, or a JSON array.

mod builder;
mod header;
mod headings;
mod json;
mod layout;
mod marks;
mod plain;
mod table;
mod totals;
mod units;

use std::{ops::Range, sync::Arc};

use self::{builder::Builder, header::Header};
use crate::trusted::base::{Result, Source, exact::Exact};

/// At least one square, and every side is positive.
pub struct List {
    entries: Vec<Entry>,
    squares: usize,
    /// Where the file allows a second reading, which one was taken.
    pub warnings: Vec<String>,
}

/// One or more equal squares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub side: Exact,
    pub count: usize,
    pub name: Option<Box<str>>,
}

impl List {
    pub fn read(source: &Arc<Source>) -> Result<Self> {
        let text = source.text.as_str();
        let mut builder = Builder::new(source);
        let start = lines(text, 0).find(|(_, line)| !is_blank_or_comment(line));
        match (Header::find(text), start) {
            (Some(header), _) => table::read(&header, &mut builder)?,
            (None, Some((span, line))) if line.trim_start().starts_with(['[', '{']) => {
                json::read(span.start, &mut builder)?;
            }
            (None, _) => plain::read(0, &mut builder)?,
        }
        builder.finish()
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entry of each square, in the order that gives squares their index.
    pub fn squares(&self) -> impl Iterator<Item = &Entry> + Clone {
        self.entries.iter().flat_map(|entry| std::iter::repeat_n(entry, entry.count))
    }

    pub fn len(&self) -> usize {
        self.squares
    }
}

/// The lines from the byte `start` on, each with its place and without its line end.
fn lines(text: &str, start: usize) -> impl Iterator<Item = (Range<usize>, &str)> {
    text[start..].split('\n').map(move |line| (span_of(line, text), line))
}

/// Where `part`, which is a slice of `text`, lies in it.
fn span_of(part: &str, text: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

fn is_blank_or_comment(line: &str) -> bool {
    without_comment(line).trim().is_empty()
}

/// A spreadsheet's failed formula starts with `#` too. Taking it for a comment would lose a square.
fn without_comment(text: &str) -> &str {
    const FAILED_FORMULAS: [&str; 7] = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"];
    match text.split_once('#') {
        Some((before, after)) if !FAILED_FORMULAS.iter().any(|code| after.starts_with(code)) => before,
        _ => text,
    }
}

/// A cell without the spaces around it, and without quotes that those spaces hid from the CSV reader.
fn bare(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}
