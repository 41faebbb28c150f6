//! Decimal points and decimal commas, and telling them from thousands separators.

use std::{ops::Range, sync::Arc};

use crate::trusted::base::{
    Error, Result, Source,
    exact::{self, Exact},
    text::quoted,
};

/// Reads a number that has a decimal point or a decimal comma.
pub fn parse(text: &str) -> Result<Exact> {
    let has_one_comma = text.contains(',') && text.split('/').all(|part| part.matches(',').count() <= 1);
    let number = if has_one_comma && !text.contains('.') {
        // The message quotes what the file says, unless the fault is one of size.
        let pointed = text.replace(',', ".");
        exact::parse(&pointed).or_else(|error| if is_numeric(text) { Err(error) } else { exact::parse(text) })
    } else {
        exact::parse(text)
    };
    number.map_err(|error| {
        let separators = text.matches([',', '.', ' ', '\'', '’', '_', '\u{a0}', '\u{202f}']).count();
        let digits = text.matches(|c: char| c.is_ascii_digit()).count();
        let is_grouped = separators > 0 && digits > 3 && separators + digits == text.chars().count();
        error.maybe_help(is_grouped.then_some("write numbers without thousands separators"))
    })
}

/// Whether the text is spelled like a number, be it a good one or not.
pub fn is_numeric(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) && text.chars().all(|c| "0123456789.,/+-−eE".contains(c))
}

/// `1,250` and `1.250` could each be a number above a thousand. `0,250` and `1,25` could not.
pub fn may_be_grouped(text: &str) -> bool {
    text.split_once([',', '.']).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len())
            && tail.len() == 3
            && !head.starts_with('0')
            && head.bytes().chain(tail.bytes()).all(|byte| byte.is_ascii_digit())
    })
}

/// How the sides of one file use the two marks.
#[derive(Default)]
pub struct DecimalMarks {
    point: Uses,
    comma: Uses,
}

#[derive(Default)]
struct Uses {
    expected: bool,
    surely_decimal: bool,
    first_doubtful: Option<(Range<usize>, String)>,
}

impl DecimalMarks {
    /// Semicolons part the cells where the comma is the decimal mark.
    pub fn expect_commas(&mut self) {
        self.comma.expected = true;
    }

    pub fn note(&mut self, side: &str, span: &Range<usize>) {
        let uses = match side.bytes().find(|byte| matches!(byte, b'.' | b',')) {
            Some(b'.') => &mut self.point,
            Some(_) => &mut self.comma,
            None => return,
        };
        if may_be_grouped(side) {
            uses.first_doubtful.get_or_insert_with(|| (span.clone(), side.to_owned()));
        } else {
            uses.surely_decimal = true;
        }
    }

    /// Refuses a doubtful mark in a file that also has the other one. Returns a warning for a doubtful
    /// comma that nothing else in the file explains.
    pub fn settle(&self, source: &Arc<Source>) -> Result<Option<(Range<usize>, String)>> {
        for (uses, other) in [(&self.comma, &self.point), (&self.point, &self.comma)] {
            if let Some((span, side)) = &uses.first_doubtful
                && (other.surely_decimal || other.first_doubtful.is_some())
            {
                let message = format!("{} is ambiguous in a list with both points and commas", quoted(side));
                return Err(Error::at(&source.place(span.clone()), message)
                    .help("use one decimal mark throughout, and no thousands separators"));
            }
        }
        let unexplained = !self.comma.surely_decimal && !self.comma.expected;
        let doubtful = self.comma.first_doubtful.clone().filter(|_| unexplained);
        Ok(doubtful
            .map(|(span, side)| (span, format!("{} is read as {}", quoted(&side), side.replace(',', ".")))))
    }
}
