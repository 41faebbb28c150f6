//! Finds a table's header below any title, and with it the separator.

use std::ops::Range;

use csv::StringRecord;

use super::{bare, is_blank_or_comment, lines, plain, without_comment};

/// How many lines with the word "side" in them are tried as the header.
const CANDIDATES: usize = 1_000;
/// A longer line is no header.
const HEADER_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Side,
    Count,
    Name,
}

impl Column {
    /// The column of a heading in any letter case, which may carry a unit as `Side (mm)` does.
    pub fn of(heading: &str) -> Option<Self> {
        let word = without_comment(bare(heading)).split(['(', '[']).next()?.trim();
        let word = word.strip_suffix(['s', 'S']).unwrap_or(word);
        [("side", Self::Side), ("count", Self::Count), ("name", Self::Name)]
            .into_iter()
            .find_map(|(known, column)| word.eq_ignore_ascii_case(known).then_some(column))
    }
}

pub struct Header {
    pub span: Range<usize>,
    pub separator: u8,
    pub headings: Vec<String>,
}

impl Header {
    /// A line of bare sides ends the search, so that no data is ever skipped as a title.
    pub fn find(text: &str) -> Option<Self> {
        let mut in_comment = None;
        let top =
            lines(text, 0).take_while(|(_, line)| line.len() <= HEADER_BYTES && !plain::holds_sides(line));
        let candidates = top.filter(|(_, line)| line.to_ascii_lowercase().contains("side"));
        for (span, line) in candidates.take(CANDIDATES) {
            // `#` can also be the heading of a column of row numbers.
            let is_comment =
                is_blank_or_comment(line) && !["#,", "#;", "#\t"].iter().any(|start| line.starts_with(start));
            if is_comment {
                in_comment = Self::in_comment(span, line).or(in_comment);
            } else if let Some(header) = Self::parse(span, line) {
                return Some(header);
            }
        }
        in_comment
    }

    /// NumPy writes its header as `# side count`. Without it, the counts would be read as sides.
    fn in_comment(span: Range<usize>, line: &str) -> Option<Self> {
        let header = Self::parse(span, line.trim_start_matches(['#', ' ']))?;
        let known = header.columns().flatten().count();
        (known > 1 && known == header.headings.iter().filter(|heading| !heading.is_empty()).count())
            .then_some(header)
    }

    /// Takes the separator that yields the most known columns, and then the most cells.
    fn parse(span: Range<usize>, line: &str) -> Option<Self> {
        let split =
            |separator| Self { span: span.clone(), separator, headings: cells_of_line(line, separator) };
        // A title may have the word "side" in it.
        let is_no_sentence =
            |header: &Self| header.separator != b' ' || header.columns().all(|c| c.is_some());
        [b' ', b'|', b'\t', b';', b',']
            .into_iter()
            .map(split)
            .filter(|header| header.columns().any(|column| column == Some(Column::Side)))
            .filter(is_no_sentence)
            .max_by_key(|header| (header.columns().flatten().count(), header.headings.len()))
    }

    pub fn columns(&self) -> impl Iterator<Item = Option<Column>> {
        self.headings.iter().map(|heading| Column::of(heading))
    }
}

pub fn reader<R: std::io::Read>(input: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(input)
}

/// Several spaces in a row are one separator.
pub fn cells(record: &StringRecord, separator: u8) -> impl Iterator<Item = &str> {
    record.iter().filter(move |cell| separator != b' ' || !cell.is_empty())
}

pub fn cells_of_line(line: &str, separator: u8) -> Vec<String> {
    // A CSV reader is slow to set up, and only quotes need one.
    let record = if line.contains('"') {
        reader(line.as_bytes(), separator).into_records().flatten().next().unwrap_or_default()
    } else {
        line.split(char::from(separator)).collect()
    };
    cells(&record, separator).map(|cell| bare(cell).to_owned()).collect()
}
