//! Multipliers for the linear bound, by the dual simplex method on a small dense table.
//!
//! The problem is to minimise one row over the cube [-1, 1]ⁿ, where all other rows are at most 0.

/// A quantity that is at least 0.
#[derive(Clone, Copy)]
enum Slack {
    /// The negative of a row, in units of `scale`.
    Row { index: usize, scale: f64 },
    /// A variable's distance from the face at `face`, which is -1 or 1. It is at most 2.
    Face { variable: usize, face: f64 },
}

const TOLERANCE: f64 = 1e-9;

/// Each line of the table is a constant, and then a coefficient for each slack that is held at 0.
/// Line 0 is the objective, whose coefficients stay non-negative. The others are the `basic` slacks.
#[derive(Default)]
pub struct Simplex {
    table: Vec<f64>,
    held: Vec<Slack>,
    basic: Vec<Slack>,
    /// A line whose slack is negative whatever the others are.
    infeasible: Option<usize>,
}

impl Simplex {
    pub fn start(&mut self, centre: f64, rises: impl Iterator<Item = f64>) {
        self.table.clear();
        self.held.clear();
        self.basic.clear();
        self.infeasible = None;
        self.table.push(centre);
        for (variable, rise) in rises.enumerate() {
            self.held.push(Slack::Face { variable, face: if rise >= 0.0 { -1.0 } else { 1.0 } });
            self.table[0] -= rise.abs();
            self.table.push(rise.abs());
        }
    }

    /// `reach` is the sum of the sizes of `rises`.
    pub fn add_row(&mut self, index: usize, centre: f64, reach: f64, rises: impl Iterator<Item = f64>) {
        let scale = 1.0 / reach.max(centre.abs());
        let start = self.table.len();
        self.table.push(-centre * scale);
        for (rise, held) in rises.zip(&self.held) {
            let Slack::Face { face, .. } = *held else { unreachable!("rows are added before solving") };
            self.table[start] -= rise * face * scale;
            self.table.push(rise * face * scale);
        }
        self.basic.push(Slack::Row { index, scale });
    }

    /// A lower bound on the objective, which may stop short of the best once it is above `enough`.
    pub fn solve(&mut self, enough: f64) -> f64 {
        let width = self.held.len() + 1;
        for _ in 0..(2 * (width + self.basic.len())).min(100) {
            let Some(line) = self.most_violated().filter(|_| self.table[0] <= enough) else { break };
            let (objective, row) = (&self.table[..width], &self.table[line * width..][..width]);
            let mut entering = None;
            for column in (1..width).filter(|&column| row[column] > TOLERANCE) {
                if entering
                    .is_none_or(|best: usize| objective[column] * row[best] < objective[best] * row[column])
                {
                    entering = Some(column);
                }
            }
            let Some(column) = entering else {
                self.infeasible = Some(line);
                return f64::INFINITY;
            };
            self.pivot(line, column);
        }
        self.table[0]
    }

    /// The line of the most negative slack. A variable beyond its far face is measured from there instead.
    fn most_violated(&mut self) -> Option<usize> {
        let width = self.held.len() + 1;
        let (mut worst, mut violation) = (None, TOLERANCE);
        for (i, slack) in self.basic.iter().enumerate() {
            let value = self.table[(i + 1) * width];
            let by = if matches!(slack, Slack::Face { .. }) { (-value).max(value - 2.0) } else { -value };
            if by > violation {
                (worst, violation) = (Some(i), by);
            }
        }
        let line = &mut self.table[(worst? + 1) * width..][..width];
        if let (Slack::Face { face, .. }, true) = (&mut self.basic[worst?], line[0] > 2.0) {
            *face = -*face;
            line.iter_mut().for_each(|entry| *entry = -*entry);
            line[0] += 2.0;
        }
        Some(worst? + 1)
    }

    fn pivot(&mut self, line: usize, column: usize) {
        let width = self.held.len() + 1;
        let (before, rest) = self.table.split_at_mut(line * width);
        let (row, after) = rest.split_at_mut(width);
        let inverse = 1.0 / row[column];
        row[column] = -1.0;
        row.iter_mut().for_each(|entry| *entry *= -inverse);
        for other in before.chunks_exact_mut(width).chain(after.chunks_exact_mut(width)) {
            let factor = std::mem::take(&mut other[column]);
            if factor != 0.0 {
                other.iter_mut().zip(&*row).for_each(|(entry, term)| *entry += factor * term);
            }
        }
        std::mem::swap(&mut self.basic[line - 1], &mut self.held[column - 1]);
    }

    /// Reports the rows with a positive multiplier. The objective has 1, or 0 if the bound is infinite.
    pub fn multipliers(&self, mut report: impl FnMut(usize, f64)) {
        let width = self.held.len() + 1;
        let (line, sign) = self.infeasible.map_or((0, 1.0), |line| (line, -1.0));
        let held =
            self.held.iter().zip(&self.table[line * width + 1..]).map(|(slack, entry)| (slack, sign * entry));
        for (slack, weight) in held.chain(self.infeasible.map(|line| (&self.basic[line - 1], 1.0))) {
            if let (Slack::Row { index, scale }, true) = (slack, weight > 0.0) {
                report(*index, weight * scale);
            }
        }
    }

    /// Where the objective is least.
    pub fn point(&self, point: &mut [f64]) {
        let values = self.table.iter().step_by(self.held.len() + 1).skip(1);
        for (slack, value) in self.held.iter().map(|slack| (slack, &0.0)).chain(self.basic.iter().zip(values))
        {
            if let Slack::Face { variable, face } = *slack {
                point[variable] = face * (1.0 - value.clamp(0.0, 2.0));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A point and multipliers that give the same value prove each other optimal.
    #[test]
    fn multipliers_and_point_agree_on_random_problems() {
        let (mut random, mut simplex) = (fastrand::Rng::with_seed(1), Simplex::default());
        let mut infeasible = 0;
        for _ in 0..2000 {
            let (variables, count) = (random.usize(1..7), random.usize(1..9));
            let mut row = || (0..=variables).map(|_| random.f64() * 2.0 - 1.0).collect::<Vec<_>>();
            let rows: Vec<Vec<f64>> = (0..count).map(|_| row()).collect();
            let reach = |row: &[f64]| row[1..].iter().map(|rise| rise.abs()).sum::<f64>();
            simplex.start(rows[0][0], rows[0][1..].iter().copied());
            for (index, row) in rows.iter().enumerate().skip(1) {
                simplex.add_row(index, row[0], reach(row), row[1..].iter().copied());
            }
            let bound = simplex.solve(f64::INFINITY);

            let mut sum = if bound.is_finite() { rows[0].clone() } else { vec![0.0; variables + 1] };
            simplex.multipliers(|index, weight| {
                sum.iter_mut().zip(&rows[index]).for_each(|(s, x)| *s += weight * x)
            });
            let least = sum[0] - reach(&sum);
            if bound.is_infinite() {
                infeasible += 1;
                assert!(least > 0.0);
                continue;
            }
            let mut point = vec![0.0; variables];
            simplex.point(&mut point);
            let value = |row: &[f64]| row[0] + row[1..].iter().zip(&point).map(|(a, x)| a * x).sum::<f64>();
            assert!((least - bound).abs() < 1e-6 && (value(&rows[0]) - bound).abs() < 1e-6);
            assert!(rows[1..].iter().all(|row| value(row) < 1e-6));
        }
        assert!((200..1800).contains(&infeasible));
    }
}
