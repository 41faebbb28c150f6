//! Proofs as files, and their replay by the checker alone.
//!
//! A fault here can reject a good proof, but cannot prove anything: only the checker makes a `Proof`.

pub mod example;
mod file;
mod graft;
mod holes;
mod replay;
pub mod steps;
mod stream;
mod tree;

pub use file::{Certificate, Entry};
pub use graft::{Misfit, graft};
pub use holes::{HOLE, Part, TO_DO, is_hole};
#[cfg(test)]
pub use replay::replay;
pub use replay::{Unproved, replay_around_holes, replay_spool};
pub use stream::Spool;
pub use tree::Tree;

/// The most splits above any leaf.
pub const MAX_DEPTH: usize = 4096;
