//! One term at many points, for a tactic that has built the term and wants to know its sign.

use super::{Enclosure, FLOAT_BITS, Real, Rounded, integral_value, operation, sum_value};
use crate::{
    certificate::steps::formula,
    search::budget::costs,
    trusted::{
        checker::reduce::Piece,
        graph::{Op, Terms, Value},
    },
};

pub struct Sampler<R = Rounded> {
    pieces: Vec<Piece>,
    values: Vec<R>,
    bits: u32,
}

impl Sampler {
    pub fn new(terms: &Terms, root: impl Into<Value>) -> Self {
        Self::with_bits(terms, root, FLOAT_BITS)
    }

    /// The units of work for so many samples.
    pub fn cost(&self, samples: usize) -> u64 {
        let integrals = self.pieces.iter().filter(|piece| matches!(piece, Piece::Integral(_))).count();
        (self.pieces.len() * samples / 60) as u64 + (integrals * samples) as u64 * costs::FLOAT_INTEGRAL
    }
}

impl Sampler<Enclosure> {
    /// The units of work for so many samples.
    pub fn cost(&self, samples: usize) -> u64 {
        let op = |piece: &Piece| match piece {
            Piece::Op(op) => *op,
            Piece::Integral(_) => Op::Integral(0),
            _ => Op::Variable,
        };
        samples as u64 * costs::evaluation(self.pieces.iter().map(op), self.bits)
    }
}

impl<R: Real> Sampler<R> {
    pub fn with_bits(terms: &Terms, root: impl Into<Value>, bits: u32) -> Self {
        let pieces = formula::of(terms, root).0;
        let start = |piece: &Piece| match piece {
            Piece::Sum(sum) => sum_value(sum, bits),
            Piece::Constant(value) => R::of(value, bits),
            _ => R::new(f64::NAN, bits),
        };
        Self { values: pieces.iter().map(start).collect(), pieces, bits }
    }

    pub fn at(&mut self, point: &[f64]) -> R {
        let bits = self.bits;
        self.with(|variable| R::new(point[variable], bits))
    }

    /// Its value, given that of each variable.
    pub fn with(&mut self, coordinate: impl Fn(usize) -> R) -> R {
        for (position, piece) in self.pieces.iter().enumerate() {
            self.values[position] = match *piece {
                Piece::Constant(_) | Piece::Sum(_) => continue,
                Piece::Variable(variable) => coordinate(variable as usize),
                Piece::Integral(ref integral) => integral_value(integral, &self.values, self.bits),
                Piece::Op(op) => operation(op, &self.values, self.bits),
            };
        }
        self.values[self.pieces.len() - 1].clone()
    }
}
