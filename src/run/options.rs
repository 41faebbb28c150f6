//! Limits and choices for a run.

use std::{num::NonZeroUsize, time::Duration};

use super::Checkpoint;
use crate::{
    certificate::Part,
    search::{self, Instructions, Settings},
};

/// How the search closes and splits boxes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Narrowing and linear bounds, with splits chosen by looking ahead.
    #[default]
    Linear,
    /// Plain interval evaluation and bisection of the widest side, as a baseline.
    Natural,
}

/// Limits and choices for a run. Start from [`Options::default`], and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// By default, one for each core. Proofs and witnesses do not depend on it.
    pub threads: Option<NonZeroUsize>,
    /// The time that the search may spend on each claim.
    pub timeout: Duration,
    /// The boxes that the search may spend on each claim.
    pub max_boxes: u64,
    /// How the search works.
    pub method: Method,
    /// Whether to keep the proofs, for [`Report::certificate`](crate::Report::certificate). Long ones go to a
    /// temporary file.
    pub keep_proofs: bool,
    /// Whether to keep the boxes of the search, for the pictures of a report.
    pub keep_tiles: bool,
    pub(crate) instructions: Instructions,
    pub(crate) part: Option<Part>,
    pub(crate) checkpoint: Option<Checkpoint>,
}

impl Default for Options {
    fn default() -> Self {
        let Settings { timeout, max_boxes, instructions, .. } = Settings::default();
        let method = Method::default();
        Self {
            threads: None,
            timeout,
            max_boxes,
            method,
            keep_proofs: false,
            keep_tiles: false,
            instructions,
            part: None,
            checkpoint: None,
        }
    }
}

impl Options {
    pub(super) fn settings(&self) -> Settings {
        let Self { timeout, max_boxes, instructions, keep_tiles, .. } = *self;
        let method = match self.method {
            Method::Linear => search::Method::Linear,
            Method::Natural => search::Method::Natural,
        };
        Settings {
            method,
            timeout,
            max_boxes,
            instructions,
            curved: true,
            keep_proof: self.keep_proofs,
            keep_tiles,
            plan: None,
        }
    }
}
