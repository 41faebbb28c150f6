//! The commands as a user runs them. This is one binary, since each one costs a link.

mod answers;
mod bad_input;
mod bound;
mod certificate_fuzz;
mod certificates;
mod checkpoints;
mod coq;
mod digests;
mod docs;
mod eval;
mod exists;
#[cfg(target_os = "linux")]
mod float_mode;
mod integrals;
mod library;
mod pack;
mod paper;
mod parts;
mod process;
mod reports;
mod round_trips;
mod solve;
mod special;
mod stored;
mod support;
mod targets;
mod terminal;
mod transcription;
mod verdicts;
mod warnings;
mod whole;
