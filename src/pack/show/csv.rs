//! CSV with one row for each square, in the order of the list.

use std::io::{self, Write};

use super::corners::Corners;
use crate::{
    pack::Outcome,
    trusted::base::{exact, text::printable},
};

pub fn csv(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let corners = Corners::new(&outcome.packing);
    writeln!(out, "index,side,x,y,name")?;
    for (index, entry, spot) in outcome.squares() {
        let [x, y] = spot.map(|spot| corners.of(spot)).unwrap_or_default();
        let name = entry.name.as_deref().map(text_cell).unwrap_or_default();
        writeln!(out, "{index},{},{x},{y},{name}", exact::format(&entry.side))?;
    }
    Ok(())
}

/// A spreadsheet would run a cell that starts like a formula, unless an apostrophe comes first.
fn text_cell(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let cell = format!("{guard}{}", printable(name));
    if cell.contains([',', ';', '"']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
}
