//! An interval-arithmetic proof verifier.

mod base;
mod certificate;
mod checker;
#[doc(hidden)]
pub mod cli;
mod enclose;

mod graph;
mod language;
mod pack;
mod search;
mod smtlib;

pub use base::Error;
