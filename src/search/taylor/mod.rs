//! The search with Taylor models.

use super::effort::Effort;
use crate::{
    base::exact::Exact,
    checker::{Area, Checker},
};

pub enum Found {
    /// The steps of a proof of the area.
    Steps(String),
    /// Points at which the claim seems to fail.
    Suspects(Vec<Vec<Exact>>),
}

pub fn attempt(_checker: &Checker, _area: &Area, _effort: &mut Effort) -> Found {
    Found::Suspects(Vec::new())
}
