//! A picture of the disk, the containers and the squares. Only here are positions rounded to doubles.

use std::io::{self, Write};

use askama::filters::{Html, escape};
use dashu_int::IBig;
use unicode_width::UnicodeWidthStr;

use super::tray::Tray;
use crate::{
    pack::{
        Outcome,
        list::Entry,
        packing::{Container, Role},
    },
    trusted::base::{
        exact::{self, Exact},
        text::printable,
    },
};

/// The disk's radius in the picture.
pub(super) const RADIUS: f64 = 400.0;
pub(super) const MARGIN: f64 = 8.0;
const LARGEST_FONT: f64 = 30.0;
/// A square with no name shows its side, if that can be set at least this large.
const LEGIBLE_FONT: f64 = 8.0;
const INK: &str = "#1f2933";

pub fn svg(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let picture = Picture { outcome, unit: &outcome.packing.unit / &outcome.radius };
    let (corner, size) = (-RADIUS - MARGIN, 2.0 * (RADIUS + MARGIN));
    let tray = Tray::new(outcome);
    let height = size + tray.height;
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{height}" viewBox="{corner} {corner} {size} {height}" role="img" font-family="monospace" text-anchor="middle">
<title>{}</title>
<clipPath id="disk"><circle r="{RADIUS}"/></clipPath>
<circle r="{RADIUS}" fill="#fff"/>
<g clip-path="url(#disk)" fill-opacity="0.25" stroke="#616e7c" stroke-dasharray="5 4">"##,
        xml(&super::summary(outcome).replace('\n', " ")),
    )?;
    for index in 0..outcome.packing.containers.len() {
        picture.container(index, out)?;
    }
    writeln!(out, "</g>\n<g fill=\"{INK}\">")?;
    for (index, entry, spot) in outcome.squares() {
        if let Some(spot) = spot {
            let size = picture.size(entry);
            let frame = [picture.at(&spot.x), -picture.at(&spot.y) - size, size];
            square(index, entry, frame, picture.colour(spot.container), out)?;
        }
    }
    tray.draw(out)?;
    writeln!(
        out,
        "</g>\n<circle r=\"{RADIUS}\" fill=\"none\" stroke=\"#616e7c\" stroke-width=\"2\"/>\n</svg>"
    )
}

struct Picture<'a> {
    outcome: &'a Outcome<'a>,
    /// The packing's unit as a share of the radius. It stays exact, since it can be too small for a double.
    unit: Exact,
}

impl Picture<'_> {
    fn container(&self, index: usize, out: &mut dyn Write) -> io::Result<()> {
        let Container { x, y, .. } = &self.outcome.packing.containers[index];
        let ([left, right], [bottom, top]) =
            (x.each_ref().map(|x| self.at(x)), y.each_ref().map(|y| self.at(y)));
        // A subcontainer spans the disk, though its shelves start at its first square.
        let left = if self.role(index) == Role::Subcontainer { -RADIUS } else { left };
        writeln!(
            out,
            r#"<path d="M{left:.3} {:.3}H{right:.3}V{:.3}H{left:.3}Z" fill="{}" stroke-width="{:.3}"/>"#,
            -top,
            -bottom,
            self.colour(index),
            stroke(top - bottom),
        )
    }

    fn size(&self, entry: &Entry) -> f64 {
        pixels(&(&entry.side / &self.outcome.radius))
    }

    fn at(&self, units: &IBig) -> f64 {
        pixels(&(&self.unit * units))
    }

    fn role(&self, container: usize) -> Role {
        self.outcome.packing.containers[container].role
    }

    fn colour(&self, container: usize) -> &'static str {
        match self.role(container) {
            Role::Single => "#f6c177",
            Role::Pocket => "#9fd8b4",
            Role::Subcontainer if container.is_multiple_of(2) => "#c9c2f0",
            Role::Subcontainer | Role::Shelved => "#9ccbf0",
        }
    }
}

/// The frame is its left, its top and its size.
pub(super) fn square(
    index: usize,
    entry: &Entry,
    frame: [f64; 3],
    colour: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [left, top, size] = frame;
    let side = exact::format(&entry.side);
    let name = entry.name.as_deref().map(printable);
    writeln!(
        out,
        r#"<rect x="{left:.3}" y="{top:.3}" width="{size:.3}" height="{size:.3}" fill="{colour}" stroke="{INK}" stroke-width="{:.3}"><title>{}: side {side}</title></rect>"#,
        stroke(size),
        name.as_deref().map_or_else(|| format!("square {index}"), xml),
    )?;

    let label = name.as_ref().unwrap_or(&side);
    // A monospaced character is about 0.6 of the font size wide.
    let font = (1.4 * size / label.width().max(3) as f64).min(LARGEST_FONT);
    if name.is_none() && font < LEGIBLE_FONT {
        return Ok(());
    }
    let (x, y) = (left + size / 2.0, top + size / 2.0 + 0.35 * font);
    writeln!(out, r#"<text x="{x:.3}" y="{y:.3}" font-size="{font:.3}">{}</text>"#, xml(label))
}

pub(super) fn pixels(share_of_radius: &Exact) -> f64 {
    RADIUS * share_of_radius.to_f64().value()
}

/// Thin enough that small shapes do not turn into ink.
fn stroke(size: f64) -> f64 {
    (size / 16.0).min(1.0)
}

fn xml(text: &str) -> String {
    let Ok(escaped) = escape(text, Html);
    escaped.to_string()
}
