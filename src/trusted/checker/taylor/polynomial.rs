//! Polynomials whose coefficients are intervals, in the offsets of some variables from a centre.
//!
//! One *holds* a number at a point if some choice of coefficients gives that number there. The choice may
//! differ from point to point, so the remainder needs no place of its own: it widens the last coefficients.

use std::{cell::Cell, collections::BTreeMap};

use super::MAX_VARIABLES;
use crate::trusted::enclose::precise::Precise;

/// The exponent of each offset. A proper multiple of a monomial comes after it in their order.
pub type Monomial = [u8; MAX_VARIABLES];
pub const CONSTANT: Monomial = [0; MAX_VARIABLES];

/// No coefficient is exactly 0.
#[derive(Clone, Default)]
pub struct Polynomial(pub BTreeMap<Monomial, Precise>);

impl Polynomial {
    pub fn constant(value: Precise) -> Self {
        Self::default().with(CONSTANT, value)
    }

    pub fn with(mut self, monomial: Monomial, coefficient: Precise) -> Self {
        self.add(monomial, coefficient);
        self
    }

    fn add(&mut self, monomial: Monomial, coefficient: Precise) {
        let sum = self.0.entry(monomial).and_modify(|sum| *sum = &*sum + &coefficient).or_insert(coefficient);
        if sum.is_zero() {
            self.0.remove(&monomial);
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        other.0.iter().fold(self.clone(), |sum, (&monomial, c)| sum.with(monomial, c.clone()))
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(&monomial, c)| (monomial, -c)).collect())
    }

    /// The greatest monomial that divides every term.
    pub fn common_factor(&self) -> Monomial {
        std::array::from_fn(|i| self.0.keys().map(|monomial| monomial[i]).min().unwrap_or(0))
    }

    /// `None` unless the monomial divides every term.
    pub fn without(&self, factor: Monomial) -> Option<Self> {
        let divides = self.0.keys().all(|monomial| (0..MAX_VARIABLES).all(|i| factor[i] <= monomial[i]));
        let rest = self.0.iter().map(|(m, c)| (std::array::from_fn(|i| m[i] - factor[i]), c.clone()));
        divides.then(|| Self(rest.collect()))
    }
}

fn degree(monomial: Monomial) -> u32 {
    monomial.into_iter().map(u32::from).sum()
}

fn times(a: Monomial, b: Monomial) -> Monomial {
    std::array::from_fn(|i| a[i] + b[i])
}

fn lowered(mut monomial: Monomial, variable: usize) -> Monomial {
    monomial[variable] -= 1;
    monomial
}

/// Arithmetic at the points whose offsets lie in given ranges. `None` means that the work is over its limit.
pub struct Ring {
    pub order: u32,
    pub bits: u32,
    pub offsets: Vec<Precise>,
    pub work_left: Cell<u64>,
}

impl Ring {
    /// Pays for so many operations on coefficients.
    pub fn spend(&self, operations: usize) -> Option<()> {
        let cost = operations as u64 * u64::from(self.bits / 512 + 1).pow(2);
        let left = self.work_left.get().checked_sub(cost);
        self.work_left.set(left.unwrap_or(0));
        left.map(drop)
    }

    /// Lowers each degree above `order`, by moving a factor's range into the coefficient.
    fn truncated(&self, mut rest: Polynomial, order: u32) -> Option<Polynomial> {
        let mut kept = Polynomial::default();
        while let Some((monomial, c)) = rest.0.pop_last() {
            self.spend(1)?;
            match (0..self.offsets.len()).max_by_key(|&i| monomial[i]) {
                Some(i) if degree(monomial) > order => rest.add(lowered(monomial, i), &c * &self.offsets[i]),
                _ => kept.add(monomial, c),
            }
        }
        Some(kept)
    }

    pub fn range(&self, p: &Polynomial) -> Option<Precise> {
        Some(self.truncated(p.clone(), 0)?.0.remove(&CONSTANT).unwrap_or(Precise::whole(0, self.bits)))
    }

    pub fn product(&self, a: &Polynomial, b: &Polynomial, order: u32) -> Option<Polynomial> {
        self.spend(a.0.len() * b.0.len())?;
        let mut product = Polynomial::default();
        for (&m, c) in &a.0 {
            b.0.iter().for_each(|(&n, d)| product.add(times(m, n), c * d));
        }
        self.truncated(product, order)
    }

    pub fn power(&self, a: &Polynomial, n: u32) -> Option<Polynomial> {
        match n {
            0 => Some(Polynomial::constant(Precise::whole(1, self.bits))),
            1 => Some(a.clone()),
            _ if n.is_multiple_of(2) => self.power(&self.product(a, a, self.order)?, n / 2),
            _ => self.product(a, &self.power(a, n - 1)?, self.order),
        }
    }

    /// `a/b` where `b` has a value in `divisors`. It is also `None` if those include 0.
    ///
    /// `a/b = q + (a - qb)/b` for every `q`. Long division picks one that leaves little of `a - qb`.
    pub fn quotient(&self, a: &Polynomial, b: &Polynomial, divisors: &Precise) -> Option<Polynomial> {
        let zero = Precise::whole(0, self.bits);
        let leading = b.0.get(&CONSTANT).unwrap_or(&zero);
        let (mut rest, mut quotient) = (a.clone(), Polynomial::default());
        while let Some((monomial, c)) = rest.0.pop_first() {
            let q = c.divide(leading).filter(|_| degree(monomial) < self.order);
            let q = q.map_or(zero.clone(), |q| q.middle());
            self.spend(4 + if q.is_zero() { 0 } else { b.0.len() })?;
            for (&other, d) in b.0.iter().filter(|term| *term.0 != CONSTANT && !q.is_zero()) {
                rest.add(times(monomial, other), -&(&q * d));
            }
            quotient.add(monomial, &q + &(&c - &(&q * leading)).divide(divisors)?);
        }
        self.truncated(quotient, self.order)
    }
}
