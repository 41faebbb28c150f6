//! The rows of a CSV or TSV file, below its header.

use std::{
    io::{Cursor, SeekFrom},
    ops::Range,
};

use csv::StringRecord;

use super::{
    bare,
    builder::{Builder, Fields},
    header::{self, Column, Header},
    is_blank_or_comment, lines, marks, plain, without_comment,
};
use crate::trusted::base::{Error, Result, text::quoted};

pub fn read(header: &Header, builder: &mut Builder) -> Result<()> {
    if header.headings.len() == 1 {
        // With one column there is no separator, and `0,5` is one half.
        return plain::read(header.span.end, builder);
    }
    let table = Table::new(header, builder)?;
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
    Ok(())
}

/// Which cell of a row holds what.
struct Table<'a> {
    header: &'a Header,
    side: usize,
    count: Option<usize>,
    name: Option<usize>,
}

impl<'a> Table<'a> {
    fn new(header: &'a Header, builder: &mut Builder) -> Result<Self> {
        let position = |wanted| {
            let mut found = header.columns().enumerate().filter(|&(_, column)| column == Some(wanted));
            match (found.next(), found.next()) {
                (_, Some((second, _))) => {
                    let message =
                        format!("the header has the column {} twice", quoted(&header.headings[second]));
                    Err(builder.error(header.span.clone(), message))
                }
                (first, None) => Ok(first.map(|(position, _)| position)),
            }
        };
        let (side, count, name) =
            (position(Column::Side)?, position(Column::Count)?, position(Column::Name)?);

        // A column `qty` that is passed over in silence would lose squares.
        let unknown =
            header.headings.iter().filter(|heading| !heading.is_empty() && Column::of(heading).is_none());
        let unknown: Vec<_> = unknown.take(10).map(|heading| quoted(heading)).collect();
        if !unknown.is_empty() {
            let message = format!("only `side`, `count` and `name` are read, not {}", unknown.join(", "));
            builder.warn(header.span.clone(), &message);
        }
        if header.separator == b';' {
            builder.marks.expect_commas();
        }
        Ok(Self { header, side: side.unwrap_or_default(), count, name })
    }

    /// Whether a line is empty or a comment. In a first column of names, `#1` is a name.
    fn skips(&self, line: &str) -> bool {
        if !is_blank_or_comment(line) {
            return false;
        }
        let starts_like_name = line.strip_prefix('#').is_some_and(|rest| !rest.starts_with([' ', '#']));
        if !starts_like_name || self.side == 0 || self.count == Some(0) {
            return true;
        }
        let cells = header::cells_of_line(line, self.header.separator);
        !cells.get(self.side).is_some_and(|side| marks::is_numeric(side))
    }

    fn add_row(&self, record: &StringRecord, line: Range<usize>, builder: &mut Builder) -> Result<()> {
        let cells = || header::cells(record, self.header.separator);
        let number = |position| cells().nth(position).map_or("", |cell| bare(without_comment(cell)));
        let repeats_header = || cells().map(Column::of).eq(self.header.columns());
        if cells().all(|cell| bare(cell).is_empty()) || repeats_header() {
            return Ok(());
        }
        // A comment after a number runs to the end of the line, separators and all.
        let has_comment =
            |position: &usize| cells().nth(*position).is_some_and(|cell| without_comment(cell) != cell);
        let last = [Some(self.side), self.count].into_iter().flatten().filter(has_comment).min();
        let is_read = |position: &usize| last.is_none_or(|last| *position <= last);

        let surplus = cells().skip(self.header.headings.len()).map(bare).find(|cell| !cell.is_empty());
        if last.is_none() && surplus.is_some_and(|cell| !cell.starts_with('#')) {
            let message =
                format!("this row has more cells than the {} of the header", self.header.headings.len());
            let advice = "put quotes around a name or a number that holds the separator";
            return Err(builder.error(line, message).help(advice));
        }
        let count = self.count.filter(is_read);
        if count.is_some_and(|position| number(position).is_empty() && last == Some(position)) {
            return Err(builder.error(line, "the count is not a number"));
        }
        let fields = Fields {
            side: Some(self.side).filter(is_read).map_or("", number),
            count: count.map(number).filter(|count| !count.is_empty()),
            name: self.name.filter(is_read).and_then(|position| cells().nth(position)).map(str::trim),
        };
        builder.add(&fields, line)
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
