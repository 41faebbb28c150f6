//! Soundness tests of the checker and the graph. They use no search.
//!
//! `oracle` gives the true value of everything at a point. `operations` is the table that `rules`,
//! `rewrites` and the random `claims` all run over.

pub mod claims;
mod coverage;
mod equations;
mod formula;
pub mod hostile;
mod operations;
pub mod oracle;
mod rewrites;
mod rules;
mod samples;
mod signs;
mod whole;
