//! Tables and paragraphs for a terminal. Users' text passes through here, and comes out harmless.

use unicode_width::UnicodeWidthStr;

use crate::{report::numbers::assignment, trusted::base::text::printable};

const WIDTH: usize = 96;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// The last cell of a row wraps if it is aligned left, and a first cell that is too wide gets its own line.
pub fn table<const N: usize>(aligns: [Align; N], rows: &[[String; N]]) -> String {
    painted_table(aligns, rows, |_, _, cell| cell.to_owned())
}

/// `paint` takes a cell's row, column and text, and adds what has no width. The last column stays plain.
pub fn painted_table<const N: usize>(
    aligns: [Align; N],
    rows: &[[String; N]],
    paint: impl Fn(usize, usize, &str) -> String,
) -> String {
    const WIDEST_FIRST: usize = 48;
    let rows: Vec<[String; N]> = rows.iter().map(|row| row.each_ref().map(|cell| printable(cell))).collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| row[column].width());
        widths.filter(|&width| column > 0 || width <= WIDEST_FIRST).max().unwrap_or(0)
    });
    let mut text = String::new();
    for (position, row) in rows.iter().enumerate() {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            let Some(spare) = widths[column].checked_sub(cell.width()) else {
                text += &format!("{cell}\n");
                line += &" ".repeat(widths[column] + 2);
                continue;
            };
            line = match aligns[column] {
                Align::Left if column + 1 == N => filled(&line, line.width(), words(cell)),
                Align::Left => format!("{line}{}{}  ", paint(position, column, cell), " ".repeat(spare)),
                Align::Right => format!("{line}{}{cell}  ", " ".repeat(spare)),
            };
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}

pub fn paragraph(indent: usize, text: &str) -> String {
    filled(&" ".repeat(indent), indent, words(&printable(text)))
}

/// A lead such as "false at", and then a list whose items are not broken.
pub fn listing(indent: usize, lead: &str, items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| printable(&item) + ",").collect();
    items.last_mut().map(String::pop);
    let lead = printable(lead);
    filled(&" ".repeat(indent), indent + 2, words(&lead).chain(items.iter().map(String::as_str)))
}

/// As in "false at x = 1, y = 2". A claim without variables has only the lead.
pub fn at_point(indent: usize, lead: &str, point: &[(String, String)]) -> String {
    let lead = if point.is_empty() { lead.to_owned() } else { format!("{lead} at") };
    listing(indent, &lead, point.iter().map(|(name, value)| assignment(name, value)))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ').filter(|word| !word.is_empty())
}

fn filled<'a>(start: &str, indent: usize, pieces: impl Iterator<Item = &'a str>) -> String {
    let mut text = start.to_owned();
    let mut column = start.width();
    for (position, piece) in pieces.enumerate() {
        if position > 0 && column + 1 + piece.width() > WIDTH {
            text += &format!("\n{}", " ".repeat(indent));
            column = indent;
        } else if position > 0 {
            text.push(' ');
            column += 1;
        }
        text += piece;
        column += piece.width();
    }
    text + "\n"
}
