//! Non-negative least squares, by Lawson and Hanson's method.
//!
//! It finds a few columns whose positive combination is a given vector. The programs here are as degenerate
//! as can be, with one right-hand side that is not 0, which stalls the simplex method and not this one.

use super::{
    Pay, Sparse,
    vectors::{add_multiple, dot, project_out},
};

/// The chosen columns as `Q * R`.
#[derive(Default)]
struct Chosen {
    columns: Vec<usize>,
    weights: Vec<f64>,
    q: Vec<Vec<f64>>,
    /// By columns.
    r: Vec<Vec<f64>>,
}

/// Columns that add up to 0 with positive weights, one of which is marked. That one comes first.
pub fn cancelling<E>(
    mut columns: Vec<Sparse>,
    is_marked: &[bool],
    rows: usize,
    pay: Pay<E>,
) -> Result<Option<Vec<usize>>, E> {
    let entries: usize = columns.iter().map(Vec::len).sum();
    pay(30 * entries)?;
    balance(&mut columns, rows);
    for (column, _) in columns.iter_mut().zip(is_marked).filter(|marked| *marked.1) {
        column.push((rows, 1.0));
    }
    let (mut chosen, mut is_barred) = (Chosen::default(), vec![false; columns.len()]);
    for _ in 0..10 * rows + 20 {
        pay(3 * entries + 6 * (rows + 8) * chosen.q.len())?;
        let mut rest: Vec<f64> = (0..=rows).map(|row| f64::from(row == rows)).collect();
        project_out(&chosen.q, &mut rest);
        let size = dot(&rest, &rest).sqrt();
        if size < 1e-13 {
            let kept = chosen.columns.iter().zip(&chosen.weights);
            let mut kept: Vec<_> =
                kept.map(|(&at, &weight)| (at, if is_marked[at] { weight } else { 0.0 })).collect();
            kept.sort_by(|a, b| b.1.total_cmp(&a.1));
            return Ok(Some(kept.into_iter().map(|column| column.0).collect()));
        }
        let gain = |at: usize| columns[at].iter().map(|&(row, value)| value * rest[row]).sum::<f64>();
        let gains = (0..columns.len()).filter(|&at| !is_barred[at]).map(|at| (at, gain(at)));
        // Of equally good columns the first is the simplest.
        let best =
            gains.reduce(|best, next| if next.1 > best.1 * 1.001 && next.1 > best.1 { next } else { best });
        let Some((next, _)) = best.filter(|best| best.1 > 1e-11 * size) else { break };
        is_barred[next] = true;
        if chosen.push(next, &columns[next], rows) {
            for left in chosen.settle(rows).into_iter().filter(|&left| left != next) {
                is_barred[left] = false;
            }
        }
    }
    Ok(None)
}

/// Brings the entries of each row and column towards one size, and then each column to the length 1.
fn balance(columns: &mut [Sparse], rows: usize) {
    for round in 0..4 {
        let mut sizes = vec![[f64::INFINITY, 0.0f64]; rows];
        for column in columns.iter_mut() {
            let largest = column.iter().fold(0.0f64, |largest, entry| largest.max(entry.1.abs()));
            let length = largest * column.iter().map(|entry| (entry.1 / largest).powi(2)).sum::<f64>().sqrt();
            for (row, value) in column {
                *value /= length;
                sizes[*row] = [sizes[*row][0].min(value.abs()), sizes[*row][1].max(value.abs())];
            }
        }
        for (row, value) in columns.iter_mut().flatten().filter(|_| round < 3) {
            *value /= (sizes[*row][0] * sizes[*row][1]).sqrt().sqrt();
        }
    }
}

impl Chosen {
    fn push(&mut self, index: usize, column: &Sparse, rows: usize) -> bool {
        let mut q = vec![0.0; rows + 1];
        column.iter().for_each(|&(row, value)| q[row] = value);
        let mut r = project_out(&self.q, &mut q);
        let length = dot(&q, &q).sqrt();
        if length > 1e-13 {
            q.iter_mut().for_each(|value| *value /= length);
            r.push(length);
            self.q.push(q);
            self.r.push(r);
            self.columns.push(index);
            self.weights.push(0.0);
        }
        length > 1e-13
    }

    /// Moves towards the best weights, and drops and returns the columns whose weights reach 0 on the way.
    fn settle(&mut self, last_row: usize) -> Vec<usize> {
        let mut dropped = Vec::new();
        loop {
            let mut best: Vec<f64> = self.q.iter().map(|q| q[last_row]).collect();
            for (at, r) in self.r.iter().enumerate().rev() {
                best[at] /= r[at];
                let weight = best[at];
                add_multiple(&mut best[..at], -weight, r);
            }
            let falling = (0..best.len()).filter(|&at| best[at] <= 0.0);
            let shares = falling.map(|at| (at, self.weights[at] / (self.weights[at] - best[at]).max(1e-300)));
            let Some((first, share)) = shares.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                self.weights = best;
                return dropped;
            };
            self.weights.iter_mut().zip(best).for_each(|(weight, best)| *weight += share * (best - *weight));
            dropped.push(self.remove(first));
        }
    }

    /// Givens rotations make `R` triangular again.
    fn remove(&mut self, place: usize) -> usize {
        self.r.remove(place);
        for at in place..self.r.len() {
            let (a, b) = (self.r[at][at], self.r[at][at + 1]);
            let length = (a * a + b * b).sqrt();
            let turn = |x: f64, y: f64| ((a * x + b * y) / length, (a * y - b * x) / length);
            for r in &mut self.r[at..] {
                (r[at], r[at + 1]) = turn(r[at], r[at + 1]);
            }
            let (first, second) = self.q.split_at_mut(at + 1);
            first[at].iter_mut().zip(&mut second[0]).for_each(|(x, y)| (*x, *y) = turn(*x, *y));
            self.r[at].truncate(at + 1);
        }
        self.q.pop();
        self.weights.remove(place);
        self.columns.remove(place)
    }
}
