//! Solving an equation for a variable, where undoing one operation after another does it.

use super::Symbolic;
use crate::{
    search::numeric::fractions::simplest_between,
    trusted::graph::{Function, Number, Term},
};

/// The functions that are undone, each with its inverse.
const INVERSES: [(Function, Function); 3] =
    [(Function::Log, Function::Exp), (Function::Exp, Function::Log), (Function::Sqrt, Function::Square)];

impl Symbolic<'_> {
    /// The value of a variable that makes a number 0, and the number's slope, if that is constant.
    pub fn root(&self, number: Number, position: usize) -> Option<(Number, f64)> {
        if !self.variables_in(number).contains(&position) {
            return None;
        }
        let slope = self.unguarded(self.derivative(number, position));
        if !self.is_constant(slope) {
            return None;
        }
        let value = Some(self.sampler(slope).at(&[])).filter(|value| value.has_sign())?.value;
        let rest = self.substituted(number, &[(position, self.constant(0))]);
        Some((self.div(self.neg(rest), slope), value))
    }

    /// Whether it is a sum of variables with constant factors, by its shape.
    pub fn is_affine(&self, number: Number) -> bool {
        self.parts(number).into_iter().all(|part| match self.term(part) {
            Term::Variable(_) | Term::Neg(_) | Term::Add(..) | Term::Sub(..) => true,
            Term::Mul(a, b) => self.is_constant(a) || self.is_constant(b),
            _ => self.is_constant(part),
        })
    }

    /// A value of the variable, in terms of the others, that makes the number 0.
    pub fn solve(&self, number: Number, position: usize) -> Option<Number> {
        let number = self.unguarded(number);
        let spare = self.variables_in(number).last()? + 1;
        self.parts(number).into_iter().find_map(|part| {
            let inverse = match self.term(part) {
                Term::Variable(own) if own as usize == position => None,
                Term::Apply(function, argument) if self.variables_in(argument).contains(&position) => {
                    Some((INVERSES.iter().find(|pair| pair.0 == function)?.1, argument))
                }
                _ => return None,
            };
            // The number must be affine in this part, and have the variable nowhere else.
            let affine = self.replaced(number, &[(part, self.variable(spare))]).number();
            let slope = self.unguarded(self.derivative(affine, spare));
            if self.variables_in(affine).contains(&position) || self.variables_in(slope).contains(&spare) {
                return None;
            }
            let value =
                self.div(self.neg(self.replaced(number, &[(part, self.constant(0))]).number()), slope);
            match inverse {
                None => Some(value),
                Some((inverse, argument)) => {
                    self.solve(self.sub(argument, self.apply(inverse, value)), position)
                }
            }
        })
    }

    /// The fraction that `a/b` is at all of these points, if there is one.
    pub fn constant_ratio(&self, a: Number, b: Number, samples: &[Vec<f64>]) -> Option<Number> {
        let ratio = self.value_at(self.div(a, b), samples.first()?);
        let ratio = self.constant(simplest_between(ratio - 1e-9 * ratio.abs(), ratio + 1e-9 * ratio.abs())?);
        let mut gap = self.sampler(self.sub(a, self.mul(ratio, b)));
        samples.iter().all(|point| gap.at(point).is_zero()).then_some(ratio)
    }
}
