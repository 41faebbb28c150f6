//! Work on another thread, while this one releases the GIL, reports progress and listens for Ctrl-C.

use std::{
    any::Any,
    panic::{self, AssertUnwindSafe},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering},
        mpsc::{self, Receiver},
    },
    thread,
    time::Duration,
};

use boxproof::Watch;
use pyo3::{exceptions::PyRuntimeError, prelude::*};

use crate::float_mode;

pyo3::import_exception!(boxproof, Error);

const POLL: Duration = Duration::from_millis(50);
/// How long cancelled work gets to end. After that it is left to end by itself, and its result is dropped.
const GRACE: Duration = Duration::from_millis(300);

/// What the two threads share.
struct State {
    cancel: AtomicBool,
    /// The share done of each claim, as the bits of a float.
    shares: Vec<AtomicU64>,
}

impl State {
    fn mean_share(&self) -> f64 {
        let shares = self.shares.iter().map(|share| f64::from_bits(share.load(Ordering::Relaxed)));
        shares.sum::<f64>() / self.shares.len().max(1) as f64
    }
}

/// `progress` hears the mean share done of so many claims. An exception from it, or from a signal, ends the call.
pub fn watched<T: Send + 'static>(
    py: Python,
    claims: usize,
    progress: Option<Bound<PyAny>>,
    work: impl FnOnce(&Watch) -> Result<T, boxproof::Error> + Send + 'static,
) -> PyResult<T> {
    let shares = (0..claims).map(|_| AtomicU64::new(0)).collect();
    let state = Arc::new(State { cancel: AtomicBool::new(false), shares });
    let (sender, mut receiver) = mpsc::channel();
    let shared = Arc::clone(&state);
    thread::Builder::new().stack_size(8 << 20).spawn(move || {
        let note = |claim: usize, share: f64| shared.shares[claim].store(share.to_bits(), Ordering::Relaxed);
        let work = || float_mode::standard(|| work(&Watch::new(&shared.cancel, &note)));
        // After an interruption no one listens.
        let _ = sender.send(panic::catch_unwind(AssertUnwindSafe(work)));
    })?;

    let listen = || {
        py.check_signals()?;
        progress.as_ref().map(|progress| progress.call1((state.mean_share(),))).transpose()
    };
    loop {
        if let Some(outcome) = wait(py, &mut receiver, POLL) {
            return outcome.map_err(fault)?.map_err(bad_input);
        }
        if let Err(exception) = listen() {
            state.cancel.store(true, Ordering::Relaxed);
            wait(py, &mut receiver, GRACE);
            return Err(exception);
        }
    }
}

/// For work that reports no progress.
pub fn detached<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T, boxproof::Error> + Send + 'static,
) -> PyResult<T> {
    watched(py, 0, None, |_| work())
}

fn wait<T: Send>(py: Python, receiver: &mut Receiver<T>, time: Duration) -> Option<T> {
    py.detach(move || receiver.recv_timeout(time).ok())
}

fn bad_input(error: boxproof::Error) -> PyErr {
    let text = error.to_string();
    Error::new_err(text.strip_prefix("error: ").unwrap_or(&text).to_owned())
}

fn fault(panic: Box<dyn Any + Send>) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    PyRuntimeError::new_err(format!("a fault in boxproof: {}", text.unwrap_or("a panic")))
}
