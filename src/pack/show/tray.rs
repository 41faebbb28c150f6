//! The squares that were left out, in rows below the disk and on its scale.

use std::io::{self, Write};

use super::svg::{MARGIN, RADIUS, pixels, square};
use crate::{
    pack::{Outcome, list::Entry},
    trusted::base::text::{counted, grouped},
};

const COLOUR: &str = "#f3b0aa";
const WIDTH: f64 = 2.0 * RADIUS;
const HEADING: f64 = 44.0;
/// No row starts below this depth, so that the disk stays the subject.
const DEPTH: f64 = 4.0 * RADIUS;

#[derive(Default)]
pub struct Tray<'a> {
    heading: String,
    /// Each with its index and its frame in the picture.
    squares: Vec<(usize, &'a Entry, [f64; 3])>,
    pub height: f64,
}

impl<'a> Tray<'a> {
    /// The largest come first. It is empty if all squares are packed.
    pub fn new(outcome: &'a Outcome) -> Self {
        let mut left_out: Vec<_> = outcome.unpacked().collect();
        if left_out.is_empty() {
            return Self::default();
        }
        left_out.sort_by(|a, b| b.1.side.cmp(&a.1.side));
        let (mut squares, mut is_shrunk) = (Vec::new(), false);
        let (mut left, mut top, mut bottom) = (0.0, 0.0, 0.0f64);
        for &(index, entry, _) in &left_out {
            let true_size = pixels(&(&entry.side / &outcome.radius));
            let size = true_size.min(WIDTH);
            if left + size > WIDTH {
                (left, top) = (0.0, bottom);
            }
            if top > DEPTH {
                break;
            }
            squares.push((index, entry, [left - RADIUS, top + RADIUS + HEADING, size]));
            is_shrunk |= size < true_size;
            let pitch = size + (size / 8.0).min(MARGIN);
            (left, bottom) = (left + pitch, bottom.max(top + pitch));
        }
        let mut heading = format!("Left out: {}", counted(left_out.len(), "square", "squares"));
        heading.extend(
            (squares.len() < left_out.len()).then(|| format!(", {} drawn", grouped(squares.len() as u64))),
        );
        heading.extend(is_shrunk.then_some(" (any wider than the disk at its width)"));
        Self { heading, squares, height: (HEADING + bottom).ceil() }
    }

    pub fn draw(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.squares.is_empty() {
            return Ok(());
        }
        let (x, y) = (-RADIUS, RADIUS + HEADING - 12.0);
        // The page behind the picture may be dark.
        writeln!(out, r##"<path d="M{x} {}h{WIDTH}v26H{x}Z" fill="#fff"/>"##, y - 19.0)?;
        writeln!(out, r#"<text x="{x}" y="{y}" font-size="16" text-anchor="start">{}</text>"#, self.heading)?;
        self.squares.iter().try_for_each(|&(index, entry, frame)| square(index, entry, frame, COLOUR, out))
    }
}
