//! What a search is given besides its claim: the user's choices, and the limits.

use std::{sync::atomic::AtomicBool, time::Duration};

use super::{budget::Deadline, plan::Plan};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Narrowing and linear bounds, with splits chosen by looking ahead.
    #[default]
    Linear,
    /// Plain interval evaluation and bisection of the widest side.
    Natural,
}

/// The instruction sets of the search. Both find the same proofs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Instructions {
    /// AVX2 or NEON, if the processor turns out to have it.
    #[default]
    Vector,
    Portable,
}

/// The limits are for one claim.
#[derive(Clone, Debug)]
pub struct Settings {
    pub method: Method,
    pub timeout: Duration,
    pub max_boxes: u64,
    pub instructions: Instructions,
    /// Whether boxes may be closed by curved leaves, which format 1 does not have.
    pub curved: bool,
    pub keep_proof: bool,
    pub keep_tiles: bool,
    pub plan: Option<Plan>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            timeout: Duration::from_secs(60),
            max_boxes: 20_000_000,
            instructions: Instructions::default(),
            curved: true,
            keep_proof: false,
            keep_tiles: false,
            plan: None,
        }
    }
}

/// Follows a search from outside, and can end it.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    pub cancel: &'a AtomicBool,
    /// Hears the coverage after each round.
    pub progress: &'a (dyn Fn(f64) + Sync),
}

impl Control<'_> {
    pub const NONE: Control<'static> = {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Control { cancel: &NEVER, progress: &|_| {} }
    };
}

/// A search under way: its settings, and what is left of their limits.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub deadline: Deadline<'a>,
    pub boxes_left: u64,
    pub progress: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Context<'a> {
    /// Starts the clock.
    pub fn new(settings: &'a Settings, control: &Control<'a>) -> Self {
        let deadline = Deadline::after(settings.timeout, control.cancel);
        Self { settings, deadline, boxes_left: settings.max_boxes, progress: control.progress }
    }

    /// For a search on the side, whose progress is not the claim's.
    pub fn aside(settings: &'a Settings, deadline: Deadline<'a>, boxes_left: u64) -> Self {
        Self { settings, deadline, boxes_left, progress: &|_| {} }
    }

    /// For a search that may use this share of what is left.
    pub fn share(self, share: f64) -> Self {
        let boxes_left = (self.boxes_left as f64 * share).ceil() as u64;
        Self { deadline: self.deadline.share(share), boxes_left, ..self }
    }

    pub fn spend_boxes(&mut self, boxes: u64) {
        self.boxes_left = self.boxes_left.saturating_sub(boxes);
    }
}
