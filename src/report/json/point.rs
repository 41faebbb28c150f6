//! The JSON of `eval`.

use serde::Serialize;

use super::{
    document,
    values::{Enclosure, Members, enclosure},
};
use crate::{report::text::point::unmet, run::evaluation::AtPoint};

pub fn evaluation(at: &AtPoint) -> String {
    #[derive(Serialize)]
    struct Evaluation<'a> {
        id: &'a str,
        assumed: Option<bool>,
        shown: Option<bool>,
        margin: Option<Enclosure>,
        values: Members<Option<Enclosure>>,
        conditions: Members<Option<bool>>,
        unmet: Vec<String>,
    }
    let summary = at.summary();
    let values = summary.values.into_iter().map(|(name, value)| (name, value.and_then(enclosure)));
    document(Evaluation {
        id: at.claim.id(),
        assumed: summary.assumed,
        shown: summary.shown,
        margin: summary.margin.and_then(enclosure),
        values: Members(values.collect()),
        conditions: Members(summary.conditions),
        unmet: unmet(at),
    })
}
