//! An interval-arithmetic proof verifier.

mod base;
mod checker;
#[doc(hidden)]
pub mod cli;
mod enclose;

mod graph;
mod language;
mod pack;
mod smtlib;

pub use base::Error;
