//! A polynomial on a box in Bernstein's basis, which bounds it sharply and is cheap to halve.
//!
//! With `u` running from 0 to 1 along a side, the basis of degree `n` is `C(n, j)·uʲ·(1 - u)ⁿ⁻ʲ`. These are
//! non-negative and add up to 1, so every value is a weighted mean of the coefficients.

use super::{
    MAX_VARIABLES,
    polynomial::{Polynomial, Ring},
};
use crate::trusted::enclose::precise::Precise;

#[derive(Clone)]
pub struct Patch {
    /// The index along the first side runs fastest.
    pub coefficients: Vec<Precise>,
    /// One more than the degree, for each side.
    pub lengths: [usize; MAX_VARIABLES],
}

impl Patch {
    /// On the box of the ring's offsets.
    pub(super) fn new(p: &Polynomial, ring: &Ring) -> Option<Self> {
        let lengths = std::array::from_fn(|i| p.0.keys().map(|m| usize::from(m[i])).max().unwrap_or(0) + 1);
        let (size, whole) = (lengths.iter().product(), |n: usize| Precise::whole(n, ring.bits));
        ring.spend(size * (4 + 2 * lengths.iter().sum::<usize>()))?;
        let mut patch = Self { coefficients: vec![whole(0); size], lengths };
        for (monomial, c) in &p.0 {
            let index: usize = (0..MAX_VARIABLES).map(|i| usize::from(monomial[i]) * patch.stride(i)).sum();
            patch.coefficients[index] = c.clone();
        }
        // Horner's scheme. The offset is low·(1 - u) + high·u, and a product with it raises the degree to n.
        for (side, [low, high]) in ring.offsets.iter().map(Precise::each_end).enumerate() {
            for line in patch.lines(side) {
                let mut b: Vec<Precise> = Vec::new();
                for (n, &at) in line.iter().rev().enumerate() {
                    let raised = |j: usize| {
                        let own = b.get(j).map_or(whole(0), |b| &(&whole(n - j) * &low) * b);
                        let sum = if j > 0 { &own + &(&(&whole(j) * &high) * &b[j - 1]) } else { own };
                        Some(&sum.divide(&whole(n.max(1)))? + &patch.coefficients[at])
                    };
                    b = (0..=n).map(raised).collect::<Option<_>>()?;
                }
                line.into_iter().zip(b).for_each(|(at, b)| patch.coefficients[at] = b);
            }
        }
        Some(patch)
    }

    pub fn range(&self) -> Precise {
        self.coefficients.iter().fold(self.coefficients[0].clone(), |range, b| range.hull(b))
    }

    /// The lower and the upper half along one side, by de Casteljau's repeated means.
    pub(super) fn halves(&self, side: usize, ring: &Ring) -> Option<[Self; 2]> {
        ring.spend(self.coefficients.len() * (8 + self.lengths[side] / 4))?;
        let (mut lower, mut upper) = (self.clone(), self.clone());
        for line in self.lines(side) {
            for round in 1..line.len() {
                for pair in line[..=line.len() - round].windows(2) {
                    let sum = &upper.coefficients[pair[0]] + &upper.coefficients[pair[1]];
                    upper.coefficients[pair[0]] = sum.scaled(-1);
                }
                lower.coefficients[line[round]] = upper.coefficients[line[0]].clone();
            }
        }
        Some([lower, upper])
    }

    pub fn stride(&self, side: usize) -> usize {
        self.lengths[..side].iter().product()
    }

    /// The indices on each line that runs along this side.
    fn lines(&self, side: usize) -> Vec<Vec<usize>> {
        let (stride, length) = (self.stride(side), self.lengths[side]);
        let starts = (0..self.coefficients.len()).filter(|index| (index / stride).is_multiple_of(length));
        starts.map(|start| (0..length).map(|j| start + j * stride).collect()).collect()
    }
}
