//! A polynomial in one atom, written so that its sign on a range can be read off.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::owe;
use crate::trusted::{base::exact::Exact, checker::exact::Polynomial};

/// Whole coefficients, from the constant up.
pub struct Dense(Vec<IBig>);

/// Whole weights, and the positive number that they are all to be multiplied by.
pub type Weights = (Vec<IBig>, Exact);

impl Dense {
    /// The polynomial must have whole coefficients and one atom.
    pub fn new(polynomial: &Polynomial) -> Self {
        let mut coefficients = vec![IBig::ZERO; polynomial.degree() as usize + 1];
        for (monomial, value) in polynomial.terms() {
            coefficients[usize::from(*monomial.last().unwrap_or(&0))] = value.numerator().clone();
        }
        Self(coefficients)
    }

    /// The weight of each power of `x - end`, or of `end - x` if `is_upper`.
    pub fn on_half_line(&self, end: &Exact, is_upper: bool) -> Weights {
        self.along(end, &if is_upper { Exact::NEG_ONE } else { Exact::ONE })
    }

    /// The weight of each `(x - low)^k (high - x)^(n - k)`: Bernstein's coefficients, times binomials.
    pub fn between(&self, low: &Exact, high: &Exact) -> Weights {
        let width = high - low;
        let (mut weights, scale) = self.along(low, &width);
        weights.reverse();
        shift(&mut weights, &IBig::ONE);
        weights.reverse();
        (weights, scale / width.pow((self.0.len() - 1) as _))
    }

    /// The coefficients of `p(start + step*t)`.
    fn along(&self, start: &Exact, step: &Exact) -> Weights {
        owe(300);
        let below = IBig::from(start.denominator() * step.denominator());
        let whole = |number: &Exact| (number * Exact::from(below.clone())).numerator().clone();
        let mut weights = self.0.clone();
        stretch(weights.iter_mut().rev(), &below);
        shift(&mut weights, &whole(start));
        stretch(weights.iter_mut(), &whole(step));
        (weights, Exact::ONE / Exact::from(below.pow(self.0.len() - 1)))
    }
}

/// From `p(x)` to `p(factor*x)`.
pub fn stretch<'a>(coefficients: impl Iterator<Item = &'a mut IBig>, factor: &IBig) {
    if factor.is_one() {
        return;
    }
    let mut power = IBig::ONE;
    for coefficient in coefficients {
        *coefficient *= &power;
        power *= factor;
    }
}

/// From `p(x)` to `p(x + by)`.
pub fn shift(coefficients: &mut [IBig], by: &IBig) {
    let n = coefficients.len();
    for done in 0..n {
        for at in (done..n - 1).rev() {
            let (lower, higher) = coefficients.split_at_mut(at + 1);
            if by.is_one() {
                lower[at] += &higher[0];
            } else {
                lower[at] += &higher[0] * by;
            }
        }
    }
    let words = coefficients.iter().map(|c| c.bit_len() / 64).max().unwrap_or(0);
    let per_pair = if by.is_one() { 2 + words / 2 } else { 8 + words * (1 + by.bit_len() / 64) / 2 };
    owe((20 + n * n * per_pair) as u64);
}
