//! Spreading claims over threads.

use std::{
    cmp::Reverse,
    num::NonZeroUsize,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering},
    },
};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{Claim, targets};
use crate::trusted::base::{Error, Result, float_mode};

/// Follows a run from outside, and can end it.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Watch<'a> {
    /// Once it is set, the run ends soon.
    pub cancel: &'a AtomicBool,
    /// Hears of a claim's position, and of how far it is. That is 1 once it is done, with any verdict.
    pub progress: &'a (dyn Fn(usize, f64) + Sync),
}

impl<'a> Watch<'a> {
    /// `progress` is called from the threads of the run.
    pub fn new(cancel: &'a AtomicBool, progress: &'a (dyn Fn(usize, f64) + Sync)) -> Self {
        Self { cancel, progress }
    }

    /// Hears nothing, and never ends the run.
    pub const NONE: Watch<'static> = {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Watch { cancel: &NEVER, progress: &|_, _| {} }
    };
}

/// The threads of one run. No other run shares them while it lasts.
pub struct Threads(Arc<Pool>);

struct Pool {
    threads: ThreadPool,
    count: Option<NonZeroUsize>,
    process: u32,
}

/// The last run's threads. Starting them takes longer than a small claim does.
///
/// No one waits for this lock, since a fork can leave it locked for good.
static IDLE: Mutex<Option<Arc<Pool>>> = Mutex::new(None);

impl Pool {
    fn with(count: Option<NonZeroUsize>) -> Result<Arc<Self>> {
        // New threads inherit the mode of this one.
        float_mode::check()?;
        let process = std::process::id();
        match IDLE.try_lock().ok().and_then(|mut idle| idle.take()) {
            // A fork has copied the pool without its threads, so even telling them to end could hang.
            Some(pool) if pool.process != process => std::mem::forget(pool),
            Some(pool) if pool.count == count && pool.check_float_mode().is_ok() => return Ok(pool),
            _ => {}
        }
        let threads = ThreadPoolBuilder::new().num_threads(count.map_or(0, useful_threads)).build();
        let threads = threads.map_err(|cause| Error::new(format!("cannot start the threads: {cause}")))?;
        let pool = Self { threads, count, process };
        pool.check_float_mode()?;
        Ok(Arc::new(pool))
    }

    /// Each thread has a mode of its own, which an earlier caller's `progress` may have changed.
    fn check_float_mode(&self) -> Result<()> {
        self.threads.broadcast(|_| float_mode::check()).into_iter().collect()
    }
}

/// Each idle thread looks for work in all the others, so the cost of too many grows as their square.
fn useful_threads(asked: NonZeroUsize) -> usize {
    const THREADS_PER_CORE: usize = 4;
    let cores = std::thread::available_parallelism().map_or(asked.get(), NonZeroUsize::get);
    asked.get().min(THREADS_PER_CORE * cores)
}

impl Drop for Threads {
    fn drop(&mut self) {
        if let Ok(mut idle) = IDLE.try_lock() {
            idle.get_or_insert_with(|| Arc::clone(&self.0));
        }
    }
}

impl Threads {
    /// Without a count, there is one for each core.
    pub fn new(count: Option<NonZeroUsize>) -> Result<Self> {
        Pool::with(count).map(Self)
    }

    /// Runs work whose parallel parts then use these threads.
    pub fn install<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        self.0.threads.install(work)
    }

    /// Finds bad input before any long work, and computes the digests while all threads are at hand.
    pub fn ready_for(claims: &[Claim], count: Option<NonZeroUsize>) -> Result<Self> {
        targets::check_ids(claims)?;
        let threads = Self::new(count)?;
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
        let mut results: Vec<(usize, R)> = self.0.threads.broadcast(take_all).into_iter().flatten().collect();
        results.sort_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::{collections::HashSet, thread};

    use super::*;

    #[test]
    fn no_more_threads_start_than_the_cores_can_use() {
        let cores = thread::available_parallelism().unwrap().get();
        let threads = Threads::new(NonZeroUsize::new(1024)).unwrap();
        assert_eq!(threads.0.threads.current_num_threads(), 1024.min(4 * cores));
    }

    #[test]
    fn runs_at_one_time_have_threads_of_their_own_and_as_many_as_they_ask_for() {
        let ids =
            |run: &Threads| HashSet::<_>::from_iter(run.0.threads.broadcast(|_| thread::current().id()));
        for count in [2, 2, 1, 3] {
            let [first, second] = [(); 2].map(|()| Threads::new(NonZeroUsize::new(count)).unwrap());
            assert_eq!((ids(&first).len(), ids(&second).len()), (count, count));
            assert!(ids(&first).is_disjoint(&ids(&second)));
        }
    }
}
