//! Results as text for a terminal.

pub mod catalog;
mod layout;
pub mod margins;
mod paint;
pub mod point;
mod run;
pub mod source;

pub use paint::Paint;
pub use run::{Look, errata, run};
