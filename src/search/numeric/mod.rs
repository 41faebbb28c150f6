//! Programs in floating point. They only suggest weights, which are then found again exactly.

pub mod least_squares;
pub mod matrix;
pub mod semidefinite;
pub mod simplex;

use rustc_hash::FxHashMap;

use super::tactics::exact::{algebra::numbers::float, prover::Flow};
use crate::trusted::checker::exact::{Monomial, Polynomial};

/// Pays for so many multiplications and additions of floats.
pub type Pay<'a> = &'a mut dyn FnMut(usize) -> Flow;

/// How many of them a unit of effort buys.
pub const FLOPS_PER_UNIT: usize = 1_500;

/// Rows and their entries.
pub type Sparse = Vec<(usize, f64)>;

/// Gives each monomial a row.
#[derive(Default)]
pub struct Rows(FxHashMap<Monomial, usize>);

impl Rows {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn column(&mut self, polynomial: &Polynomial) -> Sparse {
        crate::search::tactics::exact::algebra::owe(30 * polynomial.len() as u64);
        let entry = |(monomial, value): &(Monomial, _)| {
            let next = self.0.len();
            (*self.0.entry(monomial.clone()).or_insert(next), float(value))
        };
        polynomial.terms().iter().map(entry).collect()
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums in a fixed order are fast, and the same on every machine.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums =
        a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|at| sums[at] + a[at] * b[at]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub fn add_multiple(sum: &mut [f64], factor: f64, part: &[f64]) {
    sum.iter_mut().zip(part).for_each(|(sum, part)| *sum += factor * part);
}
