//! Proofs of any length in bounded memory. A [`Spool`] holds the text, and [`Words`] reads it step by step.

mod blocks;
pub mod lift;
mod spool;
mod words;

pub use spool::Spool;
pub use words::Words;
