//! The JSON of `bound`.

use serde::Serialize;

use super::{
    document,
    run::{Obstacle, obstacle},
    values::{End, Point, point},
};
use crate::{
    report::numbers::Towards,
    run::bound::{Margin, Margins, Tolerance},
};

pub fn margins(margins: &Margins) -> String {
    #[derive(Serialize)]
    struct Bounds<'a> {
        tolerance: f64,
        relative: bool,
        claims: Vec<Bound<'a>>,
    }
    #[derive(Serialize)]
    struct Bound<'a> {
        id: &'a str,
        status: &'a str,
        lower: Option<End>,
        upper: Option<End>,
        at: Option<Point>,
        leaves: u64,
        seconds: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        witness: Option<Point>,
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        obstacle: Option<Obstacle<'a>>,
    }
    fn bound(margin: &Margin) -> Bound<'_> {
        Bound {
            id: margin.claim().id(),
            status: margin.status().as_str(),
            lower: margin.lower().and_then(|lower| End::new(lower, Towards::Down)),
            upper: margin.upper().and_then(|upper| End::new(upper, Towards::Up)),
            at: margin.at().map(point),
            leaves: margin.leaves(),
            seconds: margin.seconds,
            witness: margin.witness().map(point),
            reason: margin.reason(),
            obstacle: margin.likely_obstacle().map(|found| obstacle(margin.claim(), found)),
        }
    }
    let (Tolerance::Absolute(tolerance) | Tolerance::Relative(tolerance)) = margins.tolerance;
    let relative = matches!(margins.tolerance, Tolerance::Relative(_));
    document(Bounds { tolerance, relative, claims: margins.claims().iter().map(bound).collect() })
}
