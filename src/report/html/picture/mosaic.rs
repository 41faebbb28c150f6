//! Thousands of overlapping boxes as a few short SVG paths.
//!
//! The boxes are snapped to a grid and merged there, so the size of the paths depends on the grid and not on
//! the number of boxes. One bit stands for a cell, or for the side of one.

pub const FINEST_GRID: u32 = u128::BITS;

/// Its paths count cells, from the lower left corner.
pub struct Mosaic {
    pub grid: u32,
    /// One path for each kind of box. They do not overlap.
    pub areas: Vec<String>,
    pub edges: String,
}

impl Mosaic {
    /// The boxes lie in the unit square, each with its kind, and an earlier one covers a later one.
    /// Each has a cell at least, however small it is.
    pub fn new(boxes: &[(usize, [[f64; 2]; 2])], kinds: usize, grid: u32) -> Self {
        let mut taken = vec![0; grid as usize];
        let mut rows = vec![taken.clone(); kinds];
        let [mut across, mut upward] = [(); 2].map(|()| vec![0; grid as usize + 1]);
        for &(kind, corners) in boxes {
            let [columns, lines] = corners.map(|range| snapped(range, grid));
            for line in lines[0]..lines[1] {
                rows[kind][line] |= bits(columns) & !taken[line];
                taken[line] |= bits(columns);
            }
            lines.into_iter().for_each(|line| across[line] |= bits(columns));
            columns.into_iter().for_each(|column| upward[column] |= bits(lines));
        }

        let mut edges = String::new();
        for (line, (&across, &upward)) in across.iter().zip(&upward).enumerate() {
            edges.extend(runs(across).map(|(start, length)| format!("M{start} {line}h{length}")));
            edges.extend(runs(upward).map(|(start, length)| format!("M{line} {start}v{length}")));
        }
        Self { grid, areas: rows.iter().map(|rows| area(rows)).collect(), edges }
    }

    pub fn bytes(&self) -> usize {
        self.edges.len() + self.areas.iter().map(String::len).sum::<usize>()
    }
}

fn area(rows: &[u128]) -> String {
    let mut path = String::new();
    let mut bottom = 0;
    for equal in rows.chunk_by(|a, b| a == b) {
        let height = equal.len();
        path.extend(runs(equal[0]).map(|(left, width)| format!("M{left} {bottom}h{width}v{height}H{left}z")));
        bottom += height;
    }
    path
}

fn snapped(range: [f64; 2], grid: u32) -> [usize; 2] {
    let [low, high] = range.map(|end| end * f64::from(grid));
    if low.round() < high.round() {
        return [low.round() as usize, high.round() as usize];
    }
    let cell = (low.midpoint(high) as usize).min(grid as usize - 1);
    [cell, cell + 1]
}

fn bits([start, end]: [usize; 2]) -> u128 {
    u128::MAX >> (FINEST_GRID as usize - (end - start)) << start
}

/// The start and the length of each run of ones.
fn runs(mut rest: u128) -> impl Iterator<Item = (usize, usize)> {
    std::iter::from_fn(move || {
        let start = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
        let length = (rest >> start).trailing_ones() as usize;
        rest ^= bits([start, start + length]);
        Some((start, length))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_box_covers_a_later_one_and_both_keep_their_edges() {
        let left = [[0.0, 0.5], [0.0, 1.0]];
        let whole = [[0.0, 1.0]; 2];
        let mosaic = Mosaic::new(&[(1, left), (0, whole), (0, left)], 2, FINEST_GRID);
        assert_eq!(mosaic.areas, ["M64 0h64v128H64z", "M0 0h64v128H0z"]);
        assert_eq!(mosaic.edges, "M0 0h128M0 0v128M64 0v128M0 128h128M128 0v128");
    }

    #[test]
    fn a_tiny_box_in_the_far_corner_gets_a_cell() {
        assert_eq!(Mosaic::new(&[(0, [[1.0; 2]; 2])], 1, 8).areas, ["M7 7h1v1H7z"]);
    }
}
