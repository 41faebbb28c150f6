//! Branch and bound: splits a region until interval arithmetic closes each box.
//!
//! `rounds` hands regions to `worker`s. A worker takes a `forecast` of a few `splits`, which the vector
//! `kernel` and the simplex method compute, and `probe`s points on the way.

pub mod cases;
pub mod curves;
pub mod forecast;
pub mod kernel;
pub mod probe;
pub mod rounds;
pub mod splits;
pub mod worker;
