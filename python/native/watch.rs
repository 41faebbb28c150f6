//! Work on another thread, while this one releases the GIL, reports progress and listens for Ctrl-C.

use std::{
    any::Any,
    panic::{self, AssertUnwindSafe},
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, AtomicU64, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use boxproof::api::Watch;
use pyo3::{exceptions::PyRuntimeError, prelude::*};

use crate::raised;

const POLL: Duration = Duration::from_millis(50);

/// `progress` hears the mean share done of so many claims. An exception from it, or from a signal, ends the work.
pub fn watched<T: Send>(
    py: Python,
    claims: usize,
    progress: Option<&Bound<PyAny>>,
    work: impl FnOnce(&Watch) -> Result<T, boxproof::Error> + Send,
) -> PyResult<T> {
    let (cancel, shares) = (AtomicBool::new(false), Vec::from_iter((0..claims).map(|_| AtomicU64::new(0))));
    let note = |position: usize, share: f64| shares[position].store(share.to_bits(), Ordering::Relaxed);
    let share = || shares.iter().map(|share| f64::from_bits(share.load(Ordering::Relaxed))).sum::<f64>();
    let watch = Watch { cancel: &cancel, progress: &note };
    thread::scope(|scope| {
        let (working, done) = mpsc::channel::<()>();
        let worker = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, move || {
            let _working = working;
            work(&watch)
        })?;
        let (done, mut outside) = (Mutex::new(done), Ok(()));
        let wait = || done.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(POLL);
        while outside.is_ok() && py.detach(wait) == Err(RecvTimeoutError::Timeout) {
            outside = py.check_signals().and_then(|()| match progress {
                Some(progress) => progress.call1((share() / claims.max(1) as f64,)).map(drop),
                None => Ok(()),
            });
        }
        cancel.store(outside.is_err(), Ordering::Relaxed);
        let outcome = py.detach(|| worker.join());
        outside?;
        finished(outcome)
    })
}

/// For work that reports no progress.
pub fn detached<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, boxproof::Error> + Send,
) -> PyResult<T> {
    watched(py, 0, None, |_| work())
}

/// For work that brings a stack of its own, so that a second thread would only cost time.
pub fn in_place<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, boxproof::Error> + Send,
) -> PyResult<T> {
    finished(py.detach(|| panic::catch_unwind(AssertUnwindSafe(work))))
}

fn finished<T>(outcome: thread::Result<Result<T, boxproof::Error>>) -> PyResult<T> {
    let fault = |panic: Box<dyn Any + Send>| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        PyRuntimeError::new_err(format!("a fault in boxproof: {}", text.unwrap_or("a panic")))
    };
    outcome.map_err(fault)?.map_err(raised)
}
