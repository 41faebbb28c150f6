//! The trusted part as a crate of its own. This stops compiling if it uses any other part of boxproof.

#[path = "../../src/trusted/mod.rs"]
pub mod trusted;
