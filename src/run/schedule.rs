//! Spreading claims over threads.

use std::{
    cmp::Reverse,
    num::NonZeroUsize,
    sync::atomic::{AtomicBool, AtomicUsize, Ordering},
};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{Claim, targets};
use crate::base::{Error, Result};

/// Follows a run from outside, and can end it.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    /// Once it is set, the run ends soon.
    pub cancel: &'a AtomicBool,
    /// Hears of a claim's position, and of how far it is. That is 1 once it is done, with any verdict.
    pub progress: &'a (dyn Fn(usize, f64) + Sync),
}

impl Watch<'_> {
    /// Hears nothing, and never ends the run.
    pub const NONE: Watch<'static> = {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Watch { cancel: &NEVER, progress: &|_, _| {} }
    };
}

pub struct Threads(ThreadPool);

impl Threads {
    /// Finds bad input before any long work, and computes the digests while all threads are at hand.
    pub fn ready_for(claims: &[Claim], count: Option<NonZeroUsize>) -> Result<Self> {
        targets::check_ids(claims)?;
        let pool = ThreadPoolBuilder::new().num_threads(count.map_or(0, NonZeroUsize::get)).build();
        let threads = Self(pool.map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))?);
        threads.map(claims, |_, claim| {
            claim.digest();
        });
        Ok(threads)
    }

    /// Maps the claims, with their positions, and returns the results in their order.
    ///
    /// A thread takes up one claim at a time, so that no claim waits, with its clock running, under another.
    /// A thread that finds none left helps with those that are still running. Claims with more variables
    /// tend to take longer, so they start first.
    pub fn map<R: Send>(&self, claims: &[Claim], work: impl Fn(usize, &Claim) -> R + Sync) -> Vec<R> {
        let mut order: Vec<usize> = (0..claims.len()).collect();
        order.sort_by_key(|&position| Reverse(claims[position].variables().len()));
        let next = AtomicUsize::new(0);
        let take_all = |_: rayon::BroadcastContext| {
            let positions = std::iter::from_fn(|| order.get(next.fetch_add(1, Ordering::Relaxed)));
            positions.map(|&position| (position, work(position, &claims[position]))).collect::<Vec<_>>()
        };
        let mut results: Vec<(usize, R)> = self.0.broadcast(take_all).into_iter().flatten().collect();
        results.sort_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }
}
