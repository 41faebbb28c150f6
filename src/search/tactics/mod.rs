//! The ways to prove or refute a claim.

pub mod boxes;
pub mod conjuncts;
pub mod coordinates;
pub mod corner;
pub mod counterexample;
pub mod derivative;
pub mod exact;
pub mod integral;
pub mod jumps;
pub mod places;
pub mod powers;
pub mod separable;
pub mod stand_in;
pub mod tail;
pub mod taylor;
pub mod whole;
