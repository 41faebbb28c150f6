//! How the front end read a claim's exponents and counts.
//!
//! `x^y` is a product if `y` folds to a whole number, and else a real power, which has no value below 0. Only the
//! front end knows what folds, so the export asks it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Refusal;
use crate::trusted::{
    base::{Source, exact::Exact},
    language::{Parsed, syntax::Span},
};

/// The values that each place has had. `None` stands for any that is no rational constant.
#[derive(Default)]
pub struct Readings(FxHashMap<(usize, Span), FxHashSet<Option<Exact>>>);

fn key(source: &Source, span: &Span) -> (usize, Span) {
    (std::ptr::from_ref(source).addr(), span.clone())
}

impl Readings {
    pub fn of(claim: &Parsed) -> Result<Self, Refusal> {
        let mut readings = Self::default();
        for (place, value) in claim.readings().map_err(|error| error.to_string())? {
            readings.0.entry(key(Arc::as_ref(&place.source), &place.span)).or_default().insert(value);
        }
        Ok(readings)
    }

    fn at(&self, source: &Source, span: &Span) -> impl Iterator<Item = &Option<Exact>> + use<'_> {
        self.0.get(&key(source, span)).into_iter().flatten()
    }

    /// The value of a place that is the same constant whenever it is read.
    pub fn constant(&self, source: &Source, span: &Span) -> Option<&Exact> {
        let mut values = self.at(source, span);
        let first = values.next()?;
        if values.next().is_some() { None } else { first.as_ref() }
    }

    pub fn whole_values(&self, source: &Source, span: &Span) -> Vec<i64> {
        self.at(source, span).flatten().filter_map(as_whole).collect()
    }
}

pub fn as_whole(value: &Exact) -> Option<i64> {
    if value.denominator().is_one() { value.numerator().try_into().ok() } else { None }
}
