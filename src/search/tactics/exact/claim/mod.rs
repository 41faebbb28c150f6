//! From an area of a claim to systems of polynomials, and back to steps.
//!
//! `survey` finds what the area's bad points satisfy, and which cases are still open. `atoms`, `sums` and
//! `inverses` add what the laws say of the functions. `cases` splits the area until each part has a leaf.

mod atoms;
pub mod cases;
mod inverses;
mod special;
mod sums;
mod survey;
