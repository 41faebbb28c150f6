//! A budget for one try at a claim.
//!
//! Work is counted and not timed, so that a result does not depend on the machine or on its load.

use std::{
    sync::atomic::{AtomicBool, Ordering},
    time::{Duration, Instant},
};

/// A unit is about a microsecond of one core.
pub struct Effort<'a> {
    left: u64,
    deadline: Option<Instant>,
    cancel: &'a AtomicBool,
    /// Units since the clock was last read.
    unclocked: u64,
}

/// The budget or the time is used up, or the run is interrupted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl<'a> Effort<'a> {
    pub fn new(units: u64, deadline: Option<Instant>, cancel: &'a AtomicBool) -> Self {
        Self { left: units, deadline, cancel, unclocked: u64::MAX }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// The time that is left and the flag of Ctrl-C, for work that watches them itself.
    pub fn limits(&self) -> (Duration, &'a AtomicBool) {
        (
            self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now())),
            self.cancel,
        )
    }

    /// Every loop that can run for long calls this, so it obeys the time limit and Ctrl-C too.
    pub fn spend(&mut self, units: u64) -> Result<(), Exhausted> {
        self.left = self.left.saturating_sub(units);
        self.unclocked = self.unclocked.saturating_add(units);
        if self.unclocked >= 200 {
            self.unclocked = 0;
            if self.cancel.load(Ordering::Relaxed) || self.deadline.is_some_and(|end| Instant::now() >= end) {
                self.left = 0;
            }
        }
        if self.left == 0 { Err(Exhausted) } else { Ok(()) }
    }

    /// Runs a try on at most so many of the units that are left.
    pub fn within<T>(&mut self, units: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let units = units.min(self.left);
        let mut part = Self { left: units, ..*self };
        let result = work(&mut part);
        let _ = self.spend(units - part.left);
        result
    }
}
