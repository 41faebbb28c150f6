//! The ways to prove or refute a claim.

pub mod boxes;
pub mod counterexample;
pub mod derivative;
pub mod exact;
pub mod tail;
pub mod taylor;
pub mod whole;
