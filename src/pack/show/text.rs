//! Tables of the squares for a terminal, and the sentences that sum them up.

use std::io::{self, Write};

use super::{Square, corners::Corners};
use crate::{
    pack::{
        Outcome,
        area::{Promise, promised_area},
        grid::{magnitude, power_of_ten},
    },
    trusted::base::{
        exact::{self, Exact},
        text::{counted, grouped, printable},
    },
};

/// Rows that decide the columns' widths. A wider cell further down pushes its row along.
const MEASURED_ROWS: usize = 1_000;
/// A cell that is wider than this widens no other row.
const WIDEST_COLUMN: usize = 60;
/// Significant digits of a number in a sentence, give or take one.
const SHORT_DIGITS: isize = 12;

/// The summary comes last, where a long table does not scroll it away.
pub fn text(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    if outcome.packed().next().is_some() {
        table(outcome, &["index", "side", "x", "y"], outcome.packed(), out)?;
    }
    if !outcome.is_complete() {
        writeln!(out, "Not packed:")?;
        table(outcome, &["index", "side"], outcome.unpacked(), out)?;
    }
    writeln!(out, "{}", summary(outcome))
}

pub fn summary(outcome: &Outcome) -> String {
    let Outcome { list, radius, area, packing } = outcome;
    let all = counted(list.len(), "square", "squares");
    let disk = format!("a disk of radius {} by step {}", short(radius), packing.step);
    let total = short(&area.high);
    if outcome.is_complete() {
        return format!("Packed {all} of area {total} into {disk}.");
    }
    let most = short(&promised_area(radius));
    let reason = match area.promise(radius) {
        Promise::Void => {
            format!("Their area of {total} is above 8/5 r² = {most}, and the theorem promises nothing there.")
        }
        Promise::TooCloseToTell => format!(
            "Their area is too close to 8/5 r² = {most} to tell if it is above, where the theorem promises nothing."
        ),
        Promise::Holds => {
            "The theorem promises a packing, but its positions go past the limit on digits.".into()
        }
    };
    let packed = grouped(outcome.packed().count() as u64);
    format!("Packed {packed} of {all} into {disk}.\n{reason}\n`--fit` picks a radius that holds them all.")
}

fn short(number: &Exact) -> String {
    let full = exact::format(number);
    if full.len() <= 2 * SHORT_DIGITS as usize {
        return full;
    }
    let exponent = magnitude(number);
    let shown_exponent = if exponent.abs() > SHORT_DIGITS { exponent } else { 0 };
    let unit = power_of_ten(exponent - SHORT_DIGITS);
    let rounded = &unit * (number / &unit).round();
    let about = if rounded == *number { "" } else { "about " };
    let digits = exact::format(&(rounded / power_of_ten(shown_exponent)));
    if shown_exponent == 0 { format!("{about}{digits}") } else { format!("{about}{digits}e{shown_exponent}") }
}

fn table<'a>(
    outcome: &Outcome,
    headings: &[&str],
    squares: impl Iterator<Item = Square<'a>> + Clone,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut header: Vec<_> = headings.iter().map(|&heading| heading.to_owned()).collect();
    header.extend(squares.clone().any(|(_, entry, _)| entry.name.is_some()).then(|| "name".to_owned()));
    let corners = Corners::new(&outcome.packing);
    // The name is the last cell, so its width on the screen does not matter.
    let cells = |(index, entry, spot): Square| {
        let mut cells = vec![index.to_string(), exact::format(&entry.side)];
        cells.extend(spot.into_iter().flat_map(|spot| corners.of(spot)));
        cells.extend(entry.name.as_deref().map(printable));
        cells
    };
    let mut widths = vec![0; header.len()];
    widths[0] = outcome.list.len().to_string().len();
    let rows = std::iter::once(header).chain(squares.map(cells));
    for row in rows.clone().take(MEASURED_ROWS) {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.len().min(WIDEST_COLUMN).max(*width);
        }
    }
    for row in rows {
        let Some((last, others)) = row.split_last() else { continue };
        for (cell, width) in others.iter().zip(&widths) {
            write!(out, "{cell:width$}  ")?;
        }
        writeln!(out, "{last}")?;
    }
    writeln!(out)
}
