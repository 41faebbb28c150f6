//! The trusted part as a crate of its own. This stops compiling if it uses any other part of boxproof.

#[path = "../../src/trusted/mod.rs"]
#[expect(dead_code, reason = "the rest of boxproof uses some items that are private to the crate")]
pub mod trusted;
