//! Small dense square matrices.

use std::ops::{Index, IndexMut, Mul};

use super::vectors::{add_multiple, dot, eliminate};

#[derive(Clone)]
pub struct Matrix {
    pub size: usize,
    pub entries: Vec<f64>,
}

impl Matrix {
    pub fn diagonal(size: usize, value: f64) -> Self {
        let mut entries = vec![0.0; size * size];
        entries.iter_mut().step_by(size + 1).for_each(|entry| *entry = value);
        Self { size, entries }
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.size..][..self.size]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.size..][..self.size]
    }

    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let mut sum = self.clone();
        add_multiple(&mut sum.entries, factor, &other.entries);
        sum
    }

    pub fn symmetrised(mut self) -> Self {
        for row in 0..self.size {
            for column in 0..row {
                let mean = (self[(row, column)] + self[(column, row)]) / 2.0;
                (self[(row, column)], self[(column, row)]) = (mean, mean);
            }
        }
        self
    }

    /// Cholesky's factor, in the lower triangle. A pivot that is not above `least` times its diagonal entry
    /// is made huge, which leaves its unknown at 0. The flag tells that there was none.
    pub fn cholesky(mut self, least: f64) -> (Self, bool) {
        let mut is_definite = true;
        for row in 0..self.size {
            for column in 0..=row {
                let rest = self[(row, column)] - dot(&self.row(row)[..column], &self.row(column)[..column]);
                self[(row, column)] = if column < row {
                    rest / self[(column, column)]
                } else if rest > least * self[(row, row)].abs() {
                    rest.sqrt()
                } else {
                    is_definite = false;
                    1e100
                };
            }
        }
        (self, is_definite)
    }

    /// Solves with the matrix that this is Cholesky's factor of.
    pub fn solve(&self, x: &mut [f64]) {
        for row in 0..self.size {
            x[row] = (x[row] - dot(&self.row(row)[..row], &x[..row])) / self[(row, row)];
        }
        for row in (0..self.size).rev() {
            x[row] /= self[(row, row)];
            let known = x[row];
            add_multiple(&mut x[..row], -known, self.row(row));
        }
    }

    pub fn inverse(&self) -> Self {
        let (factor, mut inverse) = (self.clone().cholesky(0.0).0, Self::diagonal(self.size, 1.0));
        (0..self.size).for_each(|row| factor.solve(inverse.row_mut(row)));
        inverse
    }

    /// Gauss and Jordan's elimination on the largest diagonal entry, for as long as that is above `least`.
    ///
    /// Returns each pivot with its row, which then has 1 at its own pivot and 0 at the others.
    pub fn echelon(mut self, least: f64) -> Vec<(f64, Vec<f64>)> {
        let (mut left, mut pivots): (Vec<_>, Vec<_>) = ((0..self.size).collect(), Vec::new());
        // Near ties go to the first, so that symmetric problems keep their order.
        let larger = |of: &Self, a: usize, b: usize| if of[(b, b)] > 1.01 * of[(a, a)] { b } else { a };
        while let Some(at) =
            left.iter().copied().reduce(|a, b| larger(&self, a, b)).filter(|&at| self[(at, at)] > least)
        {
            left.retain(|&other| other != at);
            let pivot = self[(at, at)];
            let row: Vec<f64> = self.row(at).iter().map(|entry| entry / pivot).collect();
            eliminate(self.entries.chunks_mut(self.size), &row, at);
            self.row_mut(at).copy_from_slice(&row);
            pivots.push((pivot, at));
        }
        pivots.into_iter().map(|(pivot, at)| (pivot, self.row(at).to_vec())).collect()
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[row * self.size + column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[row * self.size + column]
    }
}

impl Mul for &Matrix {
    type Output = Matrix;
    fn mul(self, other: Self) -> Matrix {
        let mut product = Matrix::diagonal(self.size, 0.0);
        for row in 0..self.size {
            for (at, &factor) in self.row(row).iter().enumerate().filter(|entry| *entry.1 != 0.0) {
                add_multiple(product.row_mut(row), factor, other.row(at));
            }
        }
        product
    }
}
