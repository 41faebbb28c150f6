//! The quadratic that the checker puts below a model, and lifts that show it to be positive on the cube.

use smallvec::SmallVec;

use crate::trusted::checker::curved::{Basis, Model};

pub type Vector = SmallVec<[f64; 10]>;

/// A symmetric form in `(u, 1)`.
#[derive(Clone, Default)]
pub struct Quadratic {
    variables: usize,
    form: Vec<f64>,
}

impl Quadratic {
    /// One that is below `factor` times the model's function.
    pub fn below(basis: &Basis, factor: f64, model: &Model) -> Self {
        let n = basis.variables();
        let mut form = vec![0.0; (n + 1) * (n + 1)];
        form[n * (n + 2)] = -factor.abs() * model.error;
        for (&term, factors) in model.terms.iter().zip(basis.monomials()) {
            let half = factor * term / 2.0;
            let (i, j) = match factors[..] {
                [] => (n, n),
                [i] => (i.into(), n),
                [i, j] => (i.into(), j.into()),
                [i, .., j] => {
                    [i, j].into_iter().for_each(|i| form[usize::from(i) * (n + 2)] -= half.abs());
                    continue;
                }
            };
            form[i * (n + 1) + j] += half;
            form[j * (n + 1) + i] += half;
        }
        Self { variables: n, form }
    }

    pub fn sum<'a>(variables: usize, parts: impl Iterator<Item = (f64, &'a Self)>) -> Self {
        let mut form = vec![0.0; (variables + 1) * (variables + 1)];
        for (weight, part) in parts {
            form.iter_mut().zip(&part.form).for_each(|(sum, entry)| *sum += weight * entry);
        }
        Self { variables, form }
    }

    pub fn row(&self, i: usize) -> &[f64] {
        &self.form[i * (self.variables + 1)..][..=self.variables]
    }

    /// Half the slope along variable `i`.
    fn half_slope(&self, i: usize, at: &[f64]) -> f64 {
        let row = self.row(i);
        row.iter().zip(at).fold(row[self.variables], |sum, (entry, u)| sum + entry * u)
    }

    /// The tangent at a point: its value at the centre, and its slopes.
    pub fn tangent(&self, at: &[f64]) -> (f64, Vector) {
        let slopes: Vector = (0..self.variables).map(|i| 2.0 * self.half_slope(i, at)).collect();
        let rise: f64 = slopes.iter().zip(at).map(|(slope, u)| slope * u).sum();
        (self.half_slope(self.variables, at) - rise / 2.0, slopes)
    }

    pub fn value(&self, at: &[f64]) -> f64 {
        let rest: f64 = at.iter().enumerate().map(|(i, u)| u * self.half_slope(i, at)).sum();
        self.half_slope(self.variables, at) + rest
    }

    /// The sum of the entries' sizes.
    pub fn size(&self) -> f64 {
        self.form.iter().map(|entry| entry.abs()).sum()
    }

    /// A low point of the cube, by moving one variable at a time.
    pub fn low_point(&self) -> Vector {
        let n = self.variables;
        let mut at: Vector = (0..n).map(|i| if self.row(i)[n] > 0.0 { -1.0 } else { 1.0 }).collect();
        for _ in 0..12 {
            let mut moved = 0.0;
            for i in 0..n {
                let bend = self.row(i)[i];
                let slope = self.half_slope(i, &at) - bend * at[i];
                let best = if bend > slope.abs() { -slope / bend } else { -slope.signum() };
                moved += (best - std::mem::replace(&mut at[i], best)).abs();
            }
            if moved < 0.02 {
                break;
            }
        }
        at
    }

    /// Short lifts under which the form is positive definite, given a low point and the positive value there.
    pub fn lifts(&self, at: &[f64], value: f64) -> Option<Vec<f64>> {
        let n = self.variables;
        // These make the point stationary. If the form is then convex, they lose nothing.
        let least: Vector =
            (0..n).map(|i| if at[i].abs() < 1.0 { 0.0 } else { -at[i] * self.half_slope(i, at) }).collect();
        let (mut table, slack) = (Vec::new(), 1e-11 * self.size());
        let mut works = |lifts: &Vec<f64>| self.lifted_minimum(lifts, &mut table) > slack;
        let shifted = |share: f64| {
            let shift = share * value / n as f64;
            let short = |&lift: &f64| {
                short_above(lift.max(0.0) + shift, (0.2 * shift).max(0.3 * (shift * lift).sqrt()))
            };
            least.iter().map(short).collect()
        };
        [0.2, 0.8, 2.0, 5.0, 1e-2, 1e-5].into_iter().map(shifted).find(&mut works)
    }

    /// The least value in all of space of the form plus each lift times `u² - 1`.
    fn lifted_minimum(&self, lifts: &[f64], table: &mut Vec<f64>) -> f64 {
        let (n, width) = (self.variables, self.variables + 1);
        table.clone_from(&self.form);
        for (i, lift) in lifts.iter().enumerate() {
            table[i * (width + 1)] += lift;
            table[n * (width + 1)] -= lift;
        }
        for i in 0..n {
            let (row, later) = table[i * width..].split_at_mut(width);
            if row[i] <= 0.0 {
                return f64::NEG_INFINITY;
            }
            let inverse = 1.0 / row[i];
            for (j, other) in (i + 1..).zip(later.chunks_exact_mut(width)) {
                let share = row[j] * inverse;
                other[j..].iter_mut().zip(&row[j..]).for_each(|(entry, term)| *entry -= share * term);
            }
        }
        table[n * (width + 1)]
    }
}

/// A number with few digits from `x` up to `x + slack`.
pub fn short_above(x: f64, slack: f64) -> f64 {
    let mut scale = 1.0;
    while scale * slack < 1.0 && scale < 1e22 {
        scale *= 10.0;
    }
    if scale * slack < 1.0 { x } else { (x * scale).ceil() / scale }
}
