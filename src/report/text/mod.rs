//! Results as text for a terminal.

pub mod catalog;
mod layout;
pub mod margins;
pub mod numbers;
pub mod point;
mod run;

pub use run::errata;
