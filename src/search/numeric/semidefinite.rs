//! Positive semidefinite matrices that solve homogeneous linear equations, with as high a rank as can be.
//!
//! With `A(X) = 0` wanted, it minimises `s >= 0` under `A(X) = s A(I)` and a fixed trace. `X = I`, `s = 1`
//! is then a central starting point. The method is the primal-dual one of Helmberg, Rendl, Vanderbei and
//! Wolkowicz, with Mehrotra's corrector. Its path ends in the relative interior of the solutions.

use super::{
    Pay,
    matrix::Matrix,
    vectors::{add_multiple, dot},
};

/// One unknown matrix, and its coefficients as `(equation, row, column, value)`, in both triangles.
pub struct Block {
    pub size: usize,
    pub entries: Vec<(usize, usize, usize, f64)>,
}

struct Program {
    /// The last is `s`.
    blocks: Vec<Block>,
    /// The last is the trace.
    equations: usize,
    order: f64,
}

/// A point of both programs, or a step from one.
struct Point {
    x: Vec<Matrix>,
    y: Vec<f64>,
    z: Vec<Matrix>,
}

/// The matrices, if `s` comes close to 0. Their diagonal entries have the mean 1.
pub fn solve<E>(blocks: Vec<Block>, equations: usize, pay: Pay<E>) -> Result<Option<Vec<Matrix>>, E> {
    let program = Program::new(blocks, equations);
    let identity: Vec<_> = program.blocks.iter().map(|block| Matrix::diagonal(block.size, 1.0)).collect();
    let y = (0..=equations).map(|row| -f64::from(row == equations)).collect();
    let mut point = Point { x: identity.clone(), y, z: identity };
    let flops = program.blocks.iter().map(|b| flops_of_block(b.size, b.entries.len(), equations));
    let flops = flops.sum::<usize>() + equations.pow(3) / 6;
    let s = |point: &Point| point.x[point.x.len() - 1][(0, 0)];
    for _ in 0..60 {
        pay(flops)?;
        // This is a lower bound on `s`.
        if point.y[equations] * program.order > 1e-7 {
            return Ok(None);
        }
        match program.advance(&point) {
            Some(next) if s(&point) > 1e-13 => point = next,
            _ => break,
        }
    }
    let is_solved = s(&point) < 1e-6;
    point.x.pop();
    Ok(is_solved.then_some(point.x))
}

/// What one iteration spends on a block.
pub fn flops_of_block(size: usize, entries: usize, equations: usize) -> usize {
    5_000 + 15 * size.pow(3) + entries * (size * size + 2 * equations.min(entries))
}

impl Program {
    fn new(mut blocks: Vec<Block>, equations: usize) -> Self {
        let (mut squares, mut at_identity) = (vec![0.0; equations], vec![0.0; equations]);
        blocks
            .iter()
            .flat_map(|block| &block.entries)
            .for_each(|entry| squares[entry.0] += entry.3 * entry.3);
        for block in &mut blocks {
            for (equation, row, column, value) in &mut block.entries {
                *value /= f64::sqrt(squares[*equation]);
                at_identity[*equation] += if row == column { *value } else { 0.0 };
            }
            block.entries.extend((0..block.size).map(|at| (equations, at, at, 1.0)));
            block.entries.sort_by_key(|entry| entry.0);
        }
        let order = blocks.iter().map(|block| block.size).sum::<usize>() as f64;
        let entries = at_identity.into_iter().enumerate().map(|(equation, value)| (equation, 0, 0, -value));
        blocks.push(Block { size: 1, entries: entries.collect() });
        Self { blocks, equations: equations + 1, order }
    }

    fn apply(&self, matrices: &[Matrix]) -> Vec<f64> {
        let mut values = vec![0.0; self.equations];
        for (block, matrix) in self.blocks.iter().zip(matrices) {
            block
                .entries
                .iter()
                .for_each(|&(at, row, column, value)| values[at] += value * matrix[(row, column)]);
        }
        values
    }

    /// Cholesky's factor of the matrix of the traces of `A_i X A_j Z⁻¹`.
    fn schur(&self, x: &[Matrix], inverses: &[Matrix]) -> Matrix {
        let mut schur = Matrix::diagonal(self.equations, 0.0);
        for ((block, x), inverse) in self.blocks.iter().zip(x).zip(inverses) {
            let (mut product, mut end) = (Matrix::diagonal(block.size, 0.0), 0);
            for own in block.entries.chunk_by(|a, b| a.0 == b.0) {
                product.entries.fill(0.0);
                for &(_, row, column, value) in own {
                    for (at, factor) in x.row(row).iter().enumerate() {
                        add_multiple(product.row_mut(at), value * factor, inverse.row(column));
                    }
                }
                end += own.len();
                let line = schur.row_mut(own[0].0);
                block.entries[..end]
                    .iter()
                    .for_each(|&(at, row, column, value)| line[at] += value * product[(row, column)]);
            }
        }
        schur.cholesky(1e-15).0
    }

    fn advance(&self, point: &Point) -> Option<Point> {
        let Point { x, y, z } = point;
        let inverses: Vec<_> = z.iter().map(Matrix::inverse).collect();
        let schur = self.schur(x, &inverses);
        // Newton's step to where X would be `target` if Z stood still.
        let step_to = |target: Vec<Matrix>| {
            let mut step = Point { x: target, y: vec![0.0; self.equations], z: Vec::new() };
            // The second pass corrects the first one's rounding.
            for _ in 0..2 {
                let mut dy: Vec<f64> = self.apply(&step.x).into_iter().map(|value| -value).collect();
                dy[self.equations - 1] += self.order;
                schur.solve(&mut dy);
                add_multiple(&mut step.y, 1.0, &dy);
                for (at, change) in self.adjoint(&dy).iter().enumerate() {
                    step.x[at] = step.x[at].plus(-1.0, &(&(&x[at] * change) * &inverses[at])).symmetrised();
                }
            }
            Point { x: moved(&step.x, -1.0, x), z: self.adjoint(&step.y), y: step.y }
        };
        let gap = |x: &[Matrix], z: &[Matrix]| {
            x.iter().zip(z).map(|(x, z)| dot(&x.entries, &z.entries)).sum::<f64>()
        };
        let zeros: Vec<_> = x.iter().map(|x| Matrix::diagonal(x.size, 0.0)).collect();
        let guess = step_to(zeros.clone());
        let reached = gap(&moved(x, reach(x, &guess.x), &guess.x), &moved(z, reach(z, &guess.z), &guess.z));
        let aim = (reached / gap(x, z)).powi(2).clamp(0.02, 1.0) * gap(x, z) / (self.order + 1.0);
        let targets = (0..x.len()).map(|at| {
            &Matrix::diagonal(x[at].size, aim).plus(-1.0, &(&guess.x[at] * &guess.z[at])) * &inverses[at]
        });
        let step = step_to(targets.collect());
        let (primal, dual) = (0.9 * reach(x, &step.x), 0.9 * reach(z, &step.z));
        let mut y = y.clone();
        add_multiple(&mut y, dual, &step.y);
        (primal.min(dual) > 0.0).then(|| Point {
            x: moved(x, primal, &step.x),
            y,
            z: moved(z, dual, &step.z),
        })
    }

    /// How Z changes when y does.
    fn adjoint(&self, dy: &[f64]) -> Vec<Matrix> {
        let change = |block: &Block| {
            let mut change = Matrix::diagonal(block.size, 0.0);
            block
                .entries
                .iter()
                .for_each(|&(at, row, column, value)| change[(row, column)] -= value * dy[at]);
            change
        };
        self.blocks.iter().map(change).collect()
    }
}

fn moved(from: &[Matrix], share: f64, step: &[Matrix]) -> Vec<Matrix> {
    from.iter().zip(step).map(|(from, step)| from.plus(share, step)).collect()
}

/// A share of the step, at most 1, that leaves the matrices positive definite. It is 0 if that would be tiny.
fn reach(from: &[Matrix], step: &[Matrix]) -> f64 {
    let mut share = 1.0;
    for (from, step) in from.iter().zip(step) {
        while !from.plus(share, step).cholesky(0.0).1 {
            share *= if share > 0.7 { 0.9 } else { 0.7 };
            if share < 1e-3 {
                return 0.0;
            }
        }
    }
    share
}
