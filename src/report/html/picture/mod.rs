//! One claim as an SVG picture: its boxes, its witness or example, and in one variable its margin.

mod axis;
mod curve;
mod mosaic;
mod subdivision;

use askama::Template;

use self::{
    axis::{Axis, rounded, short},
    curve::Curve,
    subdivision::Subdivision,
};
use crate::{
    search::Tile,
    trusted::{
        base::{exact::Exact, text::printable},
        graph::Statement,
    },
};

const LEFT: f64 = 58.0;
const WIDTH: f64 = 284.0;
const TOP: f64 = 28.0;
/// The least side of the frame around the open boxes.
const FRAME: f64 = 18.0;

pub struct Subject<'a> {
    pub statement: &'a Statement,
    pub bounding_box: &'a [[f64; 2]],
    pub tiles: &'a [Tile],
    pub open_hull: &'a [[f64; 2]],
    pub point: Option<(PointKind, &'a [Exact])>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PointKind {
    Example,
    Counterexample,
    Undefined,
}

/// What one picture may cost.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub bytes: usize,
    /// Operations to evaluate, over all samples of a curve.
    pub operations: usize,
}

#[derive(Template)]
#[template(path = "picture.svg")]
pub struct Picture {
    pub title: String,
    /// The least margin among the samples and where it is, and whether some lie off the picture.
    pub least: Option<(String, String, bool)>,
    /// The band with the vertical axis, if there is one, and the band with the boxes. They may be the same.
    plot: Option<Band>,
    boxes: Band,
    across: Labels,
    upward: Option<Labels>,
    subdivision: Subdivision,
    /// The path, and the height of 0.
    curve: Option<(String, f64)>,
    /// Left, top, width and height.
    open_frame: Option<[f64; 4]>,
    point: Option<(PointKind, [f64; 2])>,
}

#[derive(Clone, Copy)]
struct Band {
    top: f64,
    height: f64,
}

struct Labels {
    name: String,
    ticks: Vec<(f64, String)>,
}

impl Picture {
    /// `None` if there is nothing to draw, as for a claim without variables.
    pub fn new(subject: &Subject, allowance: Allowance) -> Option<Self> {
        let Subject { statement, bounding_box, tiles, open_hull, point } = *subject;
        let axes: Vec<Axis> =
            bounding_box.iter().take(2).map(|&range| Axis::new(range)).collect::<Option<_>>()?;
        let x = *axes.first()?;
        let y = axes.get(1).copied();
        let name = |variable: usize| shortened(&statement.variables[variable].name);
        let point = point.and_then(|(kind, values)| {
            Some((kind, [values.first()?, values.get(1).unwrap_or(&Exact::ZERO)].map(|v| v.to_f64().value())))
        });
        let samples = (allowance.operations / statement.terms.list().len().max(1)).min(allowance.bytes / 12);
        let curve = (y.is_none() && !x.is_point())
            .then(|| curve::trace(statement, x, point.map(|point| point.1[0]), samples.clamp(64, 1200)))
            .flatten();
        // Where the assumptions contradict each other at once, the bounding box is an arbitrary point.
        let shows_boxes = !tiles.is_empty() && !axes.iter().all(|axis| axis.is_point());
        if !shows_boxes && curve.is_none() && point.is_none() {
            return None;
        }

        let (plot, boxes) = match (y, &curve) {
            (Some(_), _) => (Some(Band { top: TOP, height: 256.0 }), Band { top: TOP, height: 256.0 }),
            (None, Some(_)) => {
                let strip = Band { top: TOP + 178.0, height: if tiles.is_empty() { 0.0 } else { 22.0 } };
                (Some(Band { top: TOP, height: 170.0 }), strip)
            }
            (None, None) => (None, Band { top: 14.0, height: 36.0 }),
        };
        let extent =
            |ranges: &[[f64; 2]]| [x.extent(ranges[0]), y.map_or([0.0, 1.0], |y| y.extent(ranges[1]))];
        let mut subdivision = Subdivision::new(tiles, extent, allowance.bytes);
        if point.is_some_and(|(kind, _)| kind != PointKind::Example) {
            subdivision.fade_open_boxes();
        }
        let upward = y.map(|y| (name(1), y)).or(curve.as_ref().map(|curve| ("margin".into(), curve.margins)));
        Some(Self {
            title: match y {
                Some(_) => format!("{}: boxes over {} and {}", shortened(&statement.id), name(0), name(1)),
                None => format!("{}: along {}", shortened(&statement.id), name(0)),
            },
            least: curve.as_ref().map(|c| (rounded(c.least[1], 3), rounded(c.least[0], 4), c.is_clipped)),
            across: Labels::new(name(0), x, to_x),
            upward: upward.zip(plot).map(|((name, axis), plot)| Labels::new(name, axis, |at| plot.y(at))),
            curve: curve
                .zip(plot)
                .map(|(curve, plot)| (path(&curve, plot), plot.y(curve.margins.place(0.0)))),
            open_frame: (!open_hull.is_empty()).then(|| frame(extent(open_hull), boxes)),
            point: point.map(|(kind, [a, b])| {
                (
                    kind,
                    [
                        to_x(x.place(a).clamp(0.0, 1.0)),
                        boxes.y(y.map_or(0.5, |y| y.place(b).clamp(0.0, 1.0))),
                    ],
                )
            }),
            plot,
            boxes,
            subdivision,
        })
    }

    pub fn has_boxes(&self) -> bool {
        !self.subdivision.layers.is_empty()
    }

    /// The transform to the place of a legend's entry. They stand in two columns.
    fn legend_entry(&self, index: usize) -> String {
        format!(
            "translate({} {})",
            14 + index % 2 * 172,
            self.boxes.bottom() + 54.0 + (index / 2 * 18) as f64
        )
    }

    fn height(&self) -> f64 {
        let entries = self.subdivision.layers.len() + usize::from(self.point.is_some());
        self.boxes.bottom() + 48.0 + (entries.div_ceil(2) * 18) as f64
    }
}

impl Band {
    fn bottom(self) -> f64 {
        self.top + self.height
    }

    fn y(self, place: f64) -> f64 {
        tenths(self.bottom() - place * self.height)
    }
}

impl Labels {
    fn new(name: String, axis: Axis, to_pixel: impl Fn(f64) -> f64) -> Self {
        let ticks = axis.ticks();
        let name = match ticks.offset {
            Some(offset) => {
                format!("{name} {} {}", if offset < 0.0 { '+' } else { '−' }, short(offset.abs()))
            }
            None => name,
        };
        Self { name, ticks: ticks.marks.into_iter().map(|(place, label)| (to_pixel(place), label)).collect() }
    }
}

fn tenths(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

fn to_x(place: f64) -> f64 {
    tenths(LEFT + place * WIDTH)
}

fn shortened(name: &str) -> String {
    let name = printable(name);
    name.char_indices().nth(30).map_or(name.clone(), |(end, _)| format!("{}…", &name[..end]))
}

/// A stroke of one sample has no length, and its round cap shows as a dot.
fn path(curve: &Curve, plot: Band) -> String {
    let stroke = |places: &Vec<[f64; 2]>| {
        let mut pixels: Vec<String> =
            places.iter().map(|&[x, y]| format!("{} {}", to_x(x), plot.y(y))).collect();
        pixels.dedup();
        format!("M{}h0", pixels.join(" "))
    };
    curve.strokes.iter().map(stroke).collect()
}

fn frame([across, upward]: [[f64; 2]; 2], band: Band) -> [f64; 4] {
    let widened = |low: f64, high: f64| {
        let size = (high - low + 6.0).max(FRAME);
        (tenths(low.midpoint(high) - size / 2.0), tenths(size))
    };
    let (left, width) = widened(to_x(across[0]), to_x(across[1]));
    let (top, height) = widened(band.y(upward[1]), band.y(upward[0]));
    [left, top, width, height]
}
