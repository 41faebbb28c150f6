//! JSON with one square on a line, written as it goes so that a long list takes no extra memory.

use std::io::{self, Write};

use super::{Square, corners::Corners};
use crate::{
    pack::Outcome,
    trusted::base::{exact, text::is_unprintable},
};

pub fn json(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        r#"{{"schema": 1, "packed": {}, "radius": "{}", "area": "{}", "area_exact": {}, "step": {}"#,
        outcome.is_complete(),
        exact::format(&outcome.radius),
        exact::format(&outcome.area.high),
        outcome.area.is_exact(),
        outcome.packing.step,
    )?;
    array(outcome, "squares", outcome.packed(), out)?;
    array(outcome, "unpacked", outcome.unpacked(), out)?;
    writeln!(out, "}}")
}

fn array<'a>(
    outcome: &Outcome,
    key: &str,
    squares: impl Iterator<Item = Square<'a>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, ",\n \"{key}\": [")?;
    let corners = Corners::new(&outcome.packing);
    let mut separator = "";
    for (index, entry, spot) in squares {
        write!(out, "{separator}\n  {{\"index\": {index}, \"side\": \"{}\"", exact::format(&entry.side))?;
        if let Some([x, y]) = spot.map(|spot| corners.of(spot)) {
            write!(out, r#", "x": "{x}", "y": "{y}""#)?;
        }
        if let Some(name) = &entry.name {
            write!(out, r#", "name": {}"#, string(name))?;
        }
        write!(out, "}}")?;
        separator = ",";
    }
    write!(out, "]")
}

/// A JSON string that is also safe on a terminal, which takes more escapes than JSON asks for.
fn string(text: &str) -> String {
    let mut escaped = String::new();
    for c in serde_json::Value::from(text).to_string().chars() {
        if is_unprintable(c) {
            escaped += &format!("\\u{:04x}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
