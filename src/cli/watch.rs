//! A progress bar for long work on a terminal.

use std::{
    io::{self, IsTerminal},
    sync::{
        atomic::{AtomicU64, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

use super::signals::{self, INTERRUPTED};
use crate::{
    report::numbers::percent,
    run::{Claim, Watch},
    trusted::base::text::printable,
};

/// Work that ends sooner shows no bar.
const QUIET: Duration = Duration::from_millis(700);
const REDRAW: Duration = Duration::from_millis(100);
const BAR_STEPS: u64 = 1000;

/// Does work on these claims that Ctrl-C ends early.
pub fn watched<T>(claims: &[Claim], work: impl FnOnce(&Watch) -> T) -> T {
    signals::catch();
    if super::terminal::hides_progress() || !io::stderr().is_terminal() {
        return work(&Watch { cancel: &INTERRUPTED, ..Watch::NONE });
    }
    let shares: Vec<AtomicU64> = claims.iter().map(|_| AtomicU64::new(0f64.to_bits())).collect();
    let progress = |position: usize, share: f64| shares[position].store(share.to_bits(), Ordering::Relaxed);
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel();
        let shares = &shares;
        // Without a thread to draw it there is no bar.
        let _ = thread::Builder::new().spawn_scoped(scope, move || draw_until(&done, claims, shares));
        work(&Watch { cancel: &INTERRUPTED, progress: &progress })
    })
}

fn draw_until(done: &Receiver<()>, claims: &[Claim], shares: &[AtomicU64]) {
    let goes_on_after = |time| done.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !goes_on_after(QUIET) {
        return;
    }
    let style =
        ProgressStyle::with_template("{bar:24} {elapsed:>3}  {wide_msg}").expect("the template is valid");
    let bar = ProgressBar::new(BAR_STEPS).with_style(style).with_elapsed(QUIET);
    while goes_on_after(REDRAW) {
        let shares: Vec<f64> =
            shares.iter().map(|share| f64::from_bits(share.load(Ordering::Relaxed))).collect();
        bar.set_position((shares.iter().sum::<f64>() / shares.len() as f64 * BAR_STEPS as f64) as u64);
        bar.set_message(status(claims, &shares));
    }
    bar.finish_and_clear();
}

fn status(claims: &[Claim], shares: &[f64]) -> String {
    let done = shares.iter().filter(|&&share| share == 1.0).count();
    let running = claims.iter().zip(shares).filter(|&(_, &share)| 0.0 < share && share < 1.0).take(4);
    let running: String =
        running.map(|(claim, &share)| format!(", {} at {}", printable(claim.id()), percent(share))).collect();
    format!("{done} of {} done{running}", claims.len())
}
