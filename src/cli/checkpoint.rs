//! Saving a checkpoint while the work goes on.

use std::{
    path::Path,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use super::{destination::Lock, output};
use crate::{
    certificate::Part,
    files::save_with,
    run::{Checkpoint, Claim},
    trusted::base::{Error, Result},
};

/// The search notes its proofs every 30 seconds at most, so with this no work waits a minute to be saved.
const LONGEST_PAUSE: Duration = Duration::from_secs(15);

/// A checkpoint whose file no other run uses.
pub struct CheckpointFile<'a> {
    pub checkpoint: Checkpoint,
    path: &'a Path,
    _lock: Lock,
}

impl<'a> CheckpointFile<'a> {
    pub fn open(path: &'a Path, claims: &[Claim], part: Option<Part>) -> Result<Self> {
        if path.exists() && !path.is_file() {
            return Err(Error::new(format!("the checkpoint {} is no regular file", path.display())));
        }
        let lock = Lock::take(path)?.ok_or_else(|| {
            Error::new(format!("another run is using the checkpoint {}", path.display()))
                .help("wait for it to end, or give this run a checkpoint of its own")
        })?;
        Ok(Self { checkpoint: Checkpoint::open(path, claims, part)?, path, _lock: lock })
    }

    /// Saves at growing intervals and at the end. The second result is that of the last saving.
    pub fn saved_during<T>(&self, work: impl FnOnce() -> T) -> (T, Result<()>) {
        let result = thread::scope(|scope| {
            let (_working, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                let mut saved = None;
                let mut pause = Duration::from_secs(1);
                while done.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                    let writings = Some(self.checkpoint.writings());
                    if writings != saved {
                        // A disk that is full now may have room again, so the work goes on.
                        saved = self.save().map_err(output::tell).ok().and(writings);
                    }
                    pause = LONGEST_PAUSE.min(pause.mul_f64(1.5));
                }
            });
            work()
        });
        (result, self.save())
    }

    fn save(&self) -> Result<()> {
        save_with(self.path, |out| self.checkpoint.certificate().write_to(out))
    }
}
