//! Linear algebra on a few short vectors of floats.

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums in a fixed order are fast, and the same on every machine.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums =
        a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|at| sums[at] + a[at] * b[at]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub fn add_multiple(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, entry)| *sum += factor * entry);
}

pub fn largest(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |largest, entry| entry.abs().max(largest))
}

pub fn combination(weights: &[f64], vectors: &[Vec<f64>], length: usize) -> Vec<f64> {
    let mut sum = vec![0.0; length];
    weights.iter().zip(vectors).for_each(|(&weight, vector)| add_multiple(&mut sum, weight, vector));
    sum
}

/// Removes the part of a vector that is in the span of an orthonormal basis, and returns that part's coordinates.
pub fn project_out(basis: &[Vec<f64>], vector: &mut [f64]) -> Vec<f64> {
    let mut coordinates = vec![0.0; basis.len()];
    // The second pass removes what rounding has left of the first.
    for _ in 0..2 {
        for (coordinate, unit) in coordinates.iter_mut().zip(basis) {
            let share = dot(unit, vector);
            add_multiple(vector, -share, unit);
            *coordinate += share;
        }
    }
    coordinates
}

/// One step of Gauss's elimination: subtracts from each row the multiple of `pivot` that clears this column.
pub fn eliminate<'a>(rows: impl IntoIterator<Item = &'a mut [f64]>, pivot: &[f64], column: usize) {
    for row in rows {
        add_multiple(row, -row[column] / pivot[column], pivot);
        row[column] = 0.0;
    }
}

/// The space that some rows span.
pub struct Span {
    length: usize,
    orthonormal: Vec<Vec<f64>>,
    /// For each row, the shortest step that raises it by 1 and no other. It is 0 for a row that adds nothing.
    pub duals: Vec<Vec<f64>>,
}

impl Span {
    pub fn new(rows: &[Vec<f64>], length: usize) -> Self {
        let mut span = Self { length, orthonormal: Vec::new(), duals: Vec::new() };
        for row in rows {
            let mut dual = vec![0.0; length];
            if let Some(unit) = span.extend(row, 1e-10) {
                add_multiple(&mut dual, 1.0 / dot(&unit, row), &unit);
                span.duals.iter_mut().for_each(|earlier| {
                    let rise = dot(earlier, row);
                    add_multiple(earlier, -rise, &dual);
                });
            }
            span.duals.push(dual);
        }
        span
    }

    /// The shortest step that raises the rows by so much.
    pub fn step(&self, rises: &[f64]) -> Vec<f64> {
        combination(rises, &self.duals, self.length)
    }

    /// An orthonormal basis of the steps that change no row.
    pub fn complement(mut self) -> Vec<Vec<f64>> {
        let length = self.length;
        let axis = |axis: usize| (0..length).map(|at| f64::from(u8::from(at == axis))).collect::<Vec<_>>();
        (0..length).filter_map(|at| self.extend(&axis(at), 0.5 / (length as f64).sqrt())).collect()
    }

    fn extend(&mut self, row: &[f64], least_share: f64) -> Option<Vec<f64>> {
        let size = largest(row);
        let mut rest: Vec<f64> = row.iter().map(|entry| entry / size).collect();
        project_out(&self.orthonormal, &mut rest);
        let length = Some(dot(&rest, &rest).sqrt()).filter(|&length| length > least_share)?;
        self.orthonormal.push(rest.iter().map(|entry| entry / length).collect());
        self.orthonormal.last().cloned()
    }
}

/// Pairs of a row and a column that make a regular system, with early rows first. Up to `least` counts as 0.
pub fn pivots(mut rows: Vec<Vec<f64>>, least: f64) -> Vec<(usize, usize)> {
    let mut pivots = Vec::new();
    for row in 0..rows.len() {
        let pivot = rows[row].clone();
        let best = (0..pivot.len()).max_by(|&a, &b| pivot[a].abs().total_cmp(&pivot[b].abs()));
        let Some(column) = best.filter(|&column| pivot[column].abs() > least) else { continue };
        eliminate(rows[row + 1..].iter_mut().map(Vec::as_mut_slice), &pivot, column);
        pivots.push((row, column));
    }
    pivots
}
