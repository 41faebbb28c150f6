//! From an area of a claim to systems of polynomials, and back to steps.
//!
//! `survey` finds what the area's bad points satisfy, and which cases are still open. `atoms`, `sums`,
//! `inverses` and `arcs` add what the laws say of the functions. `cases` splits the area until each part has a leaf.

mod arcs;
mod atoms;
pub mod cases;
mod inverses;
mod special;
mod sums;
mod survey;
