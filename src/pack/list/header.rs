//! Finds a table's header below any title, and with it the separator.

use std::ops::Range;

use csv::StringRecord;

use super::{
    bare,
    headings::{Column, may_name_sides},
    is_blank_or_comment, lines, marks, plain, units,
};

/// How many lines with a word such as "side" in them are tried as the header.
const CANDIDATES: usize = 1_000;
/// A longer line is no header.
const HEADER_BYTES: usize = 1 << 20;

pub struct Header {
    pub span: Range<usize>,
    pub separator: u8,
    pub headings: Vec<String>,
}

impl Header {
    /// A line of bare sides ends the search, and so does the first row below a header, so that no data is ever skipped
    /// as a title. A title such as `Sizes` looks like a header itself, and gives way to a better one below it.
    pub fn find(text: &str) -> Option<Self> {
        let mut best: Option<Self> = None;
        let mut in_comment = None;
        let mut tried = 0;
        for (span, line) in lines(text, 0) {
            if line.len() > HEADER_BYTES || plain::holds_sides(line) || tried == CANDIDATES {
                break;
            }
            let is_candidate = may_name_sides(line);
            tried += usize::from(is_candidate || best.is_some());
            // `#` can also be the heading of a column of row numbers.
            let is_comment =
                is_blank_or_comment(line) && !["#,", "#;", "#\t"].iter().any(|start| line.starts_with(start));
            let has_digit = line.contains(|c: char| c.is_ascii_digit());
            if is_comment {
                in_comment = is_candidate.then(|| Self::in_comment(span, line)).flatten().or(in_comment);
            } else if has_digit && best.as_ref().is_some_and(|best| best.is_above(line)) {
                break;
            } else if let Some(header) = is_candidate.then(|| Self::parse(span, line)).flatten()
                && best.as_ref().is_none_or(|best| header.merit() > best.merit())
            {
                best = Some(header);
            }
        }
        best.or(in_comment)
    }

    /// Whether a line with a digit in it is a row of this header's table, and not more of a title.
    fn is_above(&self, line: &str) -> bool {
        let may_be_title = !self.merit().0;
        let is_length = |cell: &String| marks::is_numeric(units::split(cell).0) && !plain::is_date(cell);
        !may_be_title || cells_of_line(line, self.separator).iter().any(is_length)
    }

    /// Whether it is more than a lone word such as `Sizes`, and how many columns are read.
    fn merit(&self) -> (bool, usize) {
        (self.columns().any(|column| column == Column::Side) || self.known() > 1, self.known())
    }

    fn known(&self) -> usize {
        self.columns().filter(|column| column.is_read()).count()
    }

    /// NumPy writes its header as `# side count`. Without it, the counts would be read as sides.
    fn in_comment(span: Range<usize>, line: &str) -> Option<Self> {
        let header = Self::parse(span, line.trim_start_matches(['#', ' ']))?;
        let known = header.known();
        (known > 1 && known == header.headings.iter().filter(|heading| !heading.is_empty()).count())
            .then_some(header)
    }

    /// Takes the separator that yields the most known columns, and then the most cells.
    fn parse(span: Range<usize>, line: &str) -> Option<Self> {
        let split =
            |separator| Self { span: span.clone(), separator, headings: cells_of_line(line, separator) };
        // A title may have the word "side" in it.
        let is_no_sentence = |header: &Self| {
            header.separator != b' ' || (header.columns().all(Column::is_read) && !Column::of(line).is_read())
        };
        [b' ', b'|', b'\t', b';', b',']
            .into_iter()
            .map(split)
            .filter(|header| header.columns().any(|column| column.gives_sides()))
            .filter(is_no_sentence)
            .max_by_key(|header| (header.known(), header.headings.len()))
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> {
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
