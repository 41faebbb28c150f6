//! Numerical methods that know nothing of claims or proofs, one of each.
//!
//! They only suggest points and weights, which the checker or exact algebra then tries. Each adds up in a fixed order
//! and has no branch on the processor, so a search takes the same course on every machine. Libraries of linear
//! algebra choose their kernels at run time, which is why none is used.

pub mod fractions;
pub mod least_squares;
pub mod matrix;
pub mod semidefinite;
pub mod simplex;
pub mod vectors;

/// Pays for so many multiplications and additions of floats. An error ends the work.
pub type Pay<'a, E> = &'a mut dyn FnMut(usize) -> Result<(), E>;

/// Rows and their entries.
pub type Sparse = Vec<(usize, f64)>;
