//! What Coq's checker will compute, file by file, so that the search knows which proofs it accepts.
//!
//! Arithmetic agrees bit for bit, and the elementary functions are a little wider here. A mistake can only
//! make `make` fail.

mod fact;
mod functions;
mod linear;
mod lines;
mod narrow;
mod range;
mod region;
mod sharpen;
mod signs;

pub use fact::Fact;
pub use lines::Line;
pub use range::Range;
pub use region::{Contradiction, Reading, Region};
pub use signs::Signs;
