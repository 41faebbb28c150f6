//! Ctrl-C, SIGTERM and SIGHUP, which ask the work to end early.

use std::{
    panic,
    process::{self, Child},
    sync::{
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

/// How often a waiting thread looks whether it is to go on.
pub const POLL: Duration = Duration::from_millis(20);

pub static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// From now on the first signal asks the work to stop, and a later one ends the process.
pub fn catch() {
    let mut first: Option<Instant> = None;
    // If this fails, the handler is there already, or a signal ends the process as usual.
    let _ = ctrlc::set_handler(move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        // `timeout` and the like signal both the process and its group.
        if first.get_or_insert_with(Instant::now).elapsed() > Duration::from_millis(500) {
            process::exit(130);
        }
    });
}

/// `nohup` has SIGHUP ignored, which [`catch`] would undo. So such a process blocks the signal too. This has to come
/// before the first thread is started, since threads inherit what is blocked.
pub fn respect_nohup() {
    #[cfg(unix)]
    if is_hangup_ignored() {
        let _ = nix::sys::signal::SigSet::from(nix::sys::signal::SIGHUP).thread_block();
    }
}

/// Asking with `sigaction` would take unsafe code.
#[cfg(unix)]
fn is_hangup_ignored() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    match status.lines().find_map(|line| line.strip_prefix("SigIgn:")) {
        // SIGHUP is signal 1, and has the lowest bit.
        Some(mask) => u128::from_str_radix(mask.trim(), 16).is_ok_and(|mask| mask & 1 == 1),
        // Without /proc: a child inherits what is ignored, and then survives the signal.
        None => {
            let child = process::Command::new("/bin/sh").args(["-c", "kill -HUP $$"]).status();
            child.is_ok_and(|status| status.success())
        }
    }
}

/// Asks a child to end. SIGTERM lets `make` end its own children first.
pub fn terminate(child: &mut Child) {
    #[cfg(unix)]
    let _ = nix::sys::signal::kill(
        nix::unistd::Pid::from_raw(child.id().cast_signed()),
        nix::sys::signal::SIGTERM,
    );
    #[cfg(not(unix))]
    let _ = child.kill();
}

/// The result of work that cannot be cancelled, or `None` once `gives_up` says so. The work then goes on unheard
/// until the process ends, so it must write no file.
pub fn abandonable<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
    mut gives_up: impl FnMut() -> bool,
) -> Option<T> {
    /// As much as the main thread has.
    const STACK_BYTES: usize = 8 << 20;
    let (sender, result) = mpsc::channel();
    let worker =
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work()))).ok()?;
    loop {
        match result.recv_timeout(POLL) {
            Ok(value) => return Some(value),
            Err(RecvTimeoutError::Timeout) if gives_up() => return None,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => panic::resume_unwind(worker.join().err()?),
        }
    }
}
