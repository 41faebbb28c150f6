//! Quotients of polynomials in *atoms*, which are numbers at one point, and a test for being 0 there.
//!
//! Every operation gives `None` once the fuel is used up.

use inari::Interval;

use crate::trusted::{
    base::exact::Exact,
    checker::{
        exact::{Fuel, Monomial, Polynomial},
        fact::ZERO,
    },
    enclose::{self, powi},
};

/// About a hundred thousand operations on short numbers.
pub const FUEL: Fuel = Fuel(1 << 22);
/// The most square roots that one test removes.
const CONJUGATES: usize = 6;

/// A numerator, and a denominator that is not 0.
pub type Quotient = [Polynomial; 2];

pub fn constant(value: impl Into<Exact>) -> Quotient {
    [value.into(), Exact::ONE].map(Polynomial::constant)
}

pub fn atom(index: usize) -> Quotient {
    [Polynomial::atom(index), Polynomial::constant(Exact::ONE)]
}

pub struct Algebra {
    /// A range around each atom.
    pub ranges: Vec<Interval>,
    /// Polynomials that are 0 at the point.
    pub zeros: Vec<Polynomial>,
    pub fuel: Fuel,
}

impl Algebra {
    pub fn times(&mut self, [a, b]: &Quotient, [c, d]: &Quotient) -> Option<Quotient> {
        Some([a.times(c, &mut self.fuel)?, b.times(d, &mut self.fuel)?])
    }

    pub fn power(&mut self, [a, b]: &Quotient, exponent: u32) -> Option<Quotient> {
        Some([a.power(exponent, &mut self.fuel)?, b.power(exponent, &mut self.fuel)?])
    }

    pub fn plus(&mut self, [a, b]: &Quotient, [c, d]: &Quotient) -> Option<Quotient> {
        let fuel = &mut self.fuel;
        Some(match b == d {
            true => [Polynomial::sum(&[a, c], fuel)?, b.clone()],
            false => [Polynomial::sum(&[&a.times(d, fuel)?, &c.times(b, fuel)?], fuel)?, b.times(d, fuel)?],
        })
    }

    pub fn minus(&mut self, a: &Quotient, b: &Quotient) -> Option<Quotient> {
        self.times(&constant(-1), b).and_then(|negated| self.plus(a, &negated))
    }

    /// Notes that the two are equal.
    pub fn equate(&mut self, a: &Quotient, b: &Quotient) -> Option<()> {
        let rest = self.minus(a, b).and_then(|[gap, _]| self.rest(gap))?;
        self.zeros.extend((!rest.terms().is_empty()).then_some(rest));
        Some(())
    }

    /// `Some` if the two are surely equal.
    ///
    /// A polynomial is 0 if its product with one that is not 0 is. The one to try has the sign of the last
    /// atom turned, since the product is then even in that atom, which removes it if it is a square root.
    pub fn show_equal(&mut self, a: &Quotient, b: &Quotient) -> Option<()> {
        let mut rest = self.minus(a, b).and_then(|[gap, _]| self.rest(gap))?;
        for _ in 0..CONJUGATES {
            let Some(last) = rest.terms().iter().map(|term| term.0.len()).max() else { break };
            let is_odd =
                |monomial: &Monomial| monomial.len() == last && monomial.last().is_some_and(|n| n % 2 == 1);
            let turned =
                rest.terms().iter().map(|(of, c)| (of.clone(), if is_odd(of) { -c } else { c.clone() }));
            let turned = Polynomial::of(turned.collect(), &mut self.fuel)?;
            (self.range(&turned).mig() > 0.0).then_some(())?;
            rest = rest.times(&turned, &mut self.fuel).and_then(|product| self.rest(product))?;
        }
        rest.terms().is_empty().then_some(())
    }

    fn range(&self, polynomial: &Polynomial) -> Interval {
        polynomial.terms().iter().fold(ZERO, |sum, (monomial, coefficient)| {
            let powers =
                self.ranges.iter().zip(monomial).map(|(&range, &exponent)| powi(range, exponent.into()));
            sum + powers.fold(enclose::rational(coefficient), |product, power| product * power)
        })
    }

    /// Subtracts multiples of the zeros, which keeps the value, until none of their leading terms divides a term.
    fn rest(&mut self, mut polynomial: Polynomial) -> Option<Polynomial> {
        let order = |a: &&(Monomial, Exact), b: &&(Monomial, Exact)| {
            a.0.len().cmp(&b.0.len()).then_with(|| a.0.iter().rev().cmp(b.0.iter().rev()))
        };
        loop {
            let size =
                self.zeros.iter().map(|zero| zero.terms().len() + polynomial.terms().len()).sum::<usize>();
            self.fuel.0 = self.fuel.0.checked_sub(size as u64)?;
            let step = self.zeros.iter().find_map(|zero| {
                let (lead, weight) = zero.terms().iter().max_by(order)?;
                let is_multiple =
                    |of: &Monomial| of.len() >= lead.len() && of.iter().zip(lead).all(|(a, b)| a >= b);
                let (mut of, c) =
                    polynomial.terms().iter().filter(|term| is_multiple(&term.0)).max_by(order)?.clone();
                of.iter_mut().zip(lead).for_each(|(a, b)| *a -= b);
                Some((zero, (of, -c / weight)))
            });
            let Some((zero, factor)) = step else { return Some(polynomial) };
            let multiple = Polynomial::of(vec![factor], &mut self.fuel)?.times(zero, &mut self.fuel)?;
            polynomial = Polynomial::sum(&[&polynomial, &multiple], &mut self.fuel)?;
        }
    }
}
