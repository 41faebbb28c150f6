//! The rows of a CSV or TSV file, below its header.

use std::{
    io::{Cursor, SeekFrom},
    ops::Range,
};

use csv::StringRecord;
use smallvec::SmallVec;

use super::{
    bare,
    builder::Builder,
    header::{self, Header},
    headings::Column,
    is_blank_or_comment,
    layout::Layout,
    lines, marks, plain, units, without_comment,
};
use crate::trusted::base::{Error, Result};

pub fn read(header: &Header, builder: &mut Builder) -> Result<()> {
    let layout = Layout::new(&header.headings, header.span.clone(), builder)?;
    if header.headings.len() == 1 {
        // With one column there is no separator, and `0,5` is one half.
        return plain::read(header.span.end, builder);
    }
    if header.separator == b';' {
        builder.marks.expect_commas();
    }
    let mut table = Table { header, layout };
    let text = builder.source.text.as_str();
    let broken = |cause: csv::Error| Error::new(format!("cannot read the table: {cause}"));
    let mut reader = header::reader(Cursor::new(text), header.separator);
    let mut record = StringRecord::new();
    let (mut start, mut warned_of_hash) = (header.span.end, false);

    // The CSV reader never sees a comment, since a quote in one would swallow the rows below it.
    while let Some((line, content)) = lines(text, start).find(|(_, line)| !table.skips(line)) {
        if line.start as u64 != reader.position().byte() {
            let mut position = csv::Position::new();
            position.set_byte(line.start as u64);
            reader.seek_raw(SeekFrom::Start(line.start as u64), position).map_err(broken)?;
        }
        if !reader.read_record(&mut record).map_err(broken)? {
            break;
        }
        start = reader.position().byte() as usize;
        if !closes_its_quotes(&record, &text[line.start..start]) {
            return Err(builder.error(line, "a quote opens in this row and is not closed"));
        }
        if content.starts_with('#') && !std::mem::replace(&mut warned_of_hash, true) {
            builder.warn(line.clone(), "this row is read as a square; a comment here starts with `# `");
        }
        table.add_row(&record, line, builder)?;
    }
    table.layout.finish(builder)
}

struct Table<'a> {
    header: &'a Header,
    layout: Layout,
}

impl Table<'_> {
    /// Whether a line is empty or a comment. In a first column of names, `#1` is a name.
    fn skips(&self, line: &str) -> bool {
        if !is_blank_or_comment(line) {
            return false;
        }
        let starts_like_name = line.strip_prefix('#').is_some_and(|rest| !rest.starts_with([' ', '#']));
        if !starts_like_name || self.layout.numbers().any(|position| position == 0) {
            return true;
        }
        let cells = header::cells_of_line(line, self.header.separator);
        let side = self.layout.first_side().and_then(|side| cells.get(side));
        !side.is_some_and(|side| marks::is_numeric(units::split(side).0))
    }

    fn add_row(&mut self, record: &StringRecord, line: Range<usize>, builder: &mut Builder) -> Result<()> {
        let cells: Vec<&str> = header::cells(record, self.header.separator).collect();
        let cells = || cells.iter().copied();
        let number = |position| cells().nth(position).map_or("", |cell| bare(without_comment(cell)));
        let has_word_for_side =
            self.layout.first_side().is_some_and(|side| number(side).starts_with(char::is_alphabetic));
        let repeats_header = has_word_for_side && cells().map(Column::of).eq(self.header.columns());
        if cells().all(|cell| bare(cell).is_empty()) || repeats_header {
            return Ok(());
        }
        // A comment after a number runs to the end of the line, separators and all.
        let has_comment =
            |position: &usize| cells().nth(*position).is_some_and(|cell| without_comment(cell) != cell);
        let last = self.layout.numbers().filter(has_comment).min();

        let surplus = cells().skip(self.header.headings.len()).map(bare).find(|cell| !cell.is_empty());
        if last.is_none() && surplus.is_some_and(|cell| !cell.starts_with('#')) {
            let message =
                format!("this row has more cells than the {} of the header", self.header.headings.len());
            let advice = "put quotes around a name or a number that holds the separator";
            return Err(builder.error(line, message).help(advice));
        }
        if self.layout.count.is_some_and(|position| number(position).is_empty() && last == Some(position)) {
            return Err(builder.error(line, "the count is not a number"));
        }
        let numbers: SmallVec<[usize; 4]> = self.layout.numbers().collect();
        let cell = |position| match cells().nth(position) {
            _ if last.is_some_and(|last| position > last) => "",
            _ if numbers.contains(&position) => number(position),
            cell => cell.unwrap_or_default().trim(),
        };
        self.layout.add_row(cell, line, builder)
    }
}

/// The CSV reader takes all that follows a stray quote as one cell, and reports nothing.
fn closes_its_quotes(record: &StringRecord, raw: &str) -> bool {
    let mut spanning_lines = record.iter().filter(|cell| cell.contains('\n'));
    let mut rest = raw;
    spanning_lines.all(|cell| {
        let spelled = format!("\"{}\"", cell.replace('"', "\"\""));
        rest.split_once(&spelled).map(|(_, after)| rest = after).is_some()
    })
}
