//! Proofs as files, and their replay by the checker alone.
//!
//! A fault here can reject a good proof, but cannot prove anything: only the checker makes a `Proof`.

pub mod example;
mod file;
mod replay;
pub mod steps;

pub use file::{Certificate, Entry};
pub use replay::{Unproved, replay};

/// The most splits above any leaf.
pub const MAX_DEPTH: usize = 4096;
