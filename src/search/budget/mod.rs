//! How much a search may do: a budget of work, and a deadline.
//!
//! Work is counted and not timed, so that a result does not depend on the machine or on its load. One unit is about
//! a microsecond of one core. [`costs`] says what each kind of work is charged, and how much of it is granted.

pub mod costs;

use std::{
    sync::atomic::{AtomicBool, Ordering},
    time::{Duration, Instant},
};

/// Why a claim is left undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Timeout,
    Boxes,
    Memory,
    Interrupted,
    /// Every tactic has given up on a box that floats cannot split, such as one where the two sides are equal.
    Precision,
    /// Nothing is left to do here, and the other parts have the rest.
    Elsewhere,
}

/// The time limit and Ctrl-C.
#[derive(Clone, Copy)]
pub struct Deadline<'a> {
    end: Option<Instant>,
    pub cancel: &'a AtomicBool,
}

impl<'a> Deadline<'a> {
    pub fn after(timeout: Duration, cancel: &'a AtomicBool) -> Self {
        Self { end: Instant::now().checked_add(timeout), cancel }
    }

    /// Why the work must end, if it must.
    pub fn reached(self) -> Option<Stop> {
        if self.cancel.load(Ordering::Relaxed) {
            return Some(Stop::Interrupted);
        }
        self.end.filter(|&end| Instant::now() >= end).map(|_| Stop::Timeout)
    }

    /// Only Ctrl-C ends the work.
    pub fn without_end(self) -> Self {
        Self { end: None, ..self }
    }

    /// A little later, for work that finishes what was found in time.
    pub fn with_grace(self) -> Self {
        Self { end: self.end.and_then(|end| end.checked_add(costs::GRACE)), ..self }
    }

    /// The deadline after this share of the time that is left.
    pub fn share(self, share: f64) -> Self {
        let now = Instant::now();
        let earlier = |end: Instant| end - end.saturating_duration_since(now).mul_f64(1.0 - share);
        Self { end: self.end.map(earlier), ..self }
    }
}

/// The work that one try at a claim may still do.
pub struct Budget<'a> {
    left: u64,
    deadline: Deadline<'a>,
    /// Units since the clock was last read.
    unclocked: u64,
    has_run_out: bool,
}

/// The budget or the time is used up, or the run is interrupted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl<'a> Budget<'a> {
    #[cfg(test)]
    pub fn new(units: u64, end: Option<Instant>, cancel: &'a AtomicBool) -> Self {
        Self::until(units, Deadline { end, cancel })
    }

    pub fn until(units: u64, deadline: Deadline<'a>) -> Self {
        Self { left: units, deadline, unclocked: u64::MAX, has_run_out: false }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    pub fn deadline(&self) -> Deadline<'a> {
        self.deadline
    }

    /// Whether this budget, or a part of it that was given to a try, was used up.
    pub fn has_run_out(&self) -> bool {
        self.has_run_out
    }

    /// Every loop that can run for long calls this, so it obeys the time limit and Ctrl-C too.
    pub fn spend(&mut self, units: u64) -> Result<(), Exhausted> {
        self.left = self.left.saturating_sub(units);
        self.unclocked = self.unclocked.saturating_add(units);
        if self.unclocked >= costs::UNITS_BETWEEN_CLOCK_READINGS {
            self.unclocked = 0;
            if self.deadline.reached().is_some() {
                self.left = 0;
            }
        }
        if self.left == 0 {
            self.has_run_out = true;
            return Err(Exhausted);
        }
        Ok(())
    }

    /// Runs a try on at most so many of the units that are left.
    pub fn within<T>(&mut self, units: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let units = units.min(self.left);
        let mut part = Self { left: units, has_run_out: false, ..*self };
        let result = work(&mut part);
        self.has_run_out |= part.has_run_out;
        let _ = self.spend(units - part.left);
        result
    }
}
