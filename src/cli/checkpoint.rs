//! Saving a checkpoint while the work goes on.

use std::{
    path::Path,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use super::output;
use crate::{run::Checkpoint, trusted::base::Result};

/// The search notes its proofs every 30 seconds at most, so with this no work waits a minute to be saved.
const LONGEST_PAUSE: Duration = Duration::from_secs(15);

/// Saves at growing intervals and at the end. The second result is that of the last saving.
pub fn saved_during<T>(path: &Path, checkpoint: &Checkpoint, work: impl FnOnce() -> T) -> (T, Result<()>) {
    let save = || output::save_with(path, |out| checkpoint.certificate().write_to(out));
    let result = thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        scope.spawn(move || {
            let (mut saved, mut pause) = (None, Duration::from_secs(1));
            while done.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                let writings = Some(checkpoint.writings());
                if writings != saved {
                    // A disk that is full now may have room again, so the work goes on.
                    saved = save().map_err(output::tell).ok().and(writings);
                }
                pause = LONGEST_PAUSE.min(pause.mul_f64(1.5));
            }
        });
        work()
    });
    (result, save())
}
