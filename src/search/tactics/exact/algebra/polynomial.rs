//! What the search needs of polynomials beyond the checker's sums and products.

use std::{
    collections::BTreeMap,
    ops::{Add, Mul, Neg, Sub},
};

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::{metered, numbers, owe};
use crate::trusted::{
    base::exact::{self, Exact},
    checker::exact::{Monomial, Polynomial},
};

impl Polynomial {
    pub fn whole(value: i32) -> Self {
        Self::constant(value.into())
    }

    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, Exact)>) -> Self {
        let terms: Vec<_> = terms.into_iter().collect();
        owe(terms.iter().map(|term| 16 + exact::bits(&term.1) as u64 / 8).sum());
        metered(|fuel| Self::of(terms, fuel))
    }

    pub fn monomial(monomial: &[u16]) -> Self {
        Self::from_terms([(monomial.into(), Exact::ONE)])
    }

    pub fn total<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        metered(|fuel| Self::sum(&parts.into_iter().collect::<Vec<_>>(), fuel))
    }

    pub fn len(&self) -> usize {
        self.terms().len()
    }

    pub fn is_zero(&self) -> bool {
        self.terms().is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.terms().last().is_none_or(|term| term.0.is_empty())
    }

    /// Whether a product with it could take too long to interrupt.
    pub fn is_unwieldy(&self) -> bool {
        let words: usize = self.terms().iter().map(|term| 1 + exact::bits(&term.1) / 128).sum();
        words > 2_500 || self.degree() > 250
    }

    pub fn degree(&self) -> u32 {
        self.degrees().max().unwrap_or(0)
    }

    pub fn is_homogeneous(&self) -> bool {
        self.degrees().min() == self.degrees().max()
    }

    pub fn degrees(&self) -> impl Iterator<Item = u32> {
        self.terms().iter().map(|term| term.0.iter().map(|&exponent| u32::from(exponent)).sum())
    }

    /// The terms whose monomials are kept.
    pub fn filtered(&self, is_kept: impl Fn(&Monomial) -> bool) -> Self {
        Self::from_terms(self.terms().iter().filter(|term| is_kept(&term.0)).cloned())
    }

    pub fn of_degrees(&self, is_kept: impl Fn(u32) -> bool) -> Self {
        self.filtered(|monomial| is_kept(monomial.iter().map(|&exponent| u32::from(exponent)).sum()))
    }

    pub fn degree_in(&self, atom: usize) -> usize {
        self.terms().iter().filter_map(|term| term.0.get(atom)).max().map_or(0, |&degree| degree.into())
    }

    pub fn has(&self, atom: usize) -> bool {
        self.terms().iter().any(|term| term.0.get(atom).is_some_and(|&exponent| exponent > 0))
    }

    pub fn last_atom(&self) -> Option<usize> {
        self.terms().iter().map(|term| term.0.len()).max()?.checked_sub(1)
    }

    pub fn atoms(&self) -> Vec<usize> {
        (0..self.last_atom().map_or(0, |last| last + 1)).filter(|&atom| self.has(atom)).collect()
    }

    pub fn as_atom(&self) -> Option<usize> {
        self.last_atom().filter(|&atom| self.len() == 1 && *self == Self::atom(atom))
    }

    /// The coefficient of the greatest monomial.
    pub fn leading(&self) -> Exact {
        self.terms().last().map_or(Exact::ZERO, |term| term.1.clone())
    }

    pub fn at_monomial(&self, monomial: &[u16]) -> Exact {
        let found = self.terms().binary_search_by(|term| term.0[..].cmp(monomial));
        found.map_or(Exact::ZERO, |index| self.terms()[index].1.clone())
    }

    /// What the atom's power is multiplied by.
    pub fn coefficient(&self, atom: usize, exponent: usize) -> Self {
        let fitting =
            self.terms().iter().filter(|term| term.0.get(atom).map_or(0, |&n| n.into()) == exponent);
        Self::from_terms(fitting.cloned().map(|(mut monomial, value)| {
            monomial.get_mut(atom).into_iter().for_each(|exponent| *exponent = 0);
            (monomial, value)
        }))
    }

    pub fn scaled(&self, factor: &Exact) -> Self {
        if factor.is_one() { self.clone() } else { self * &Self::constant(factor.clone()) }
    }

    pub fn plus(&self, number: &Exact) -> Self {
        self + &Self::constant(number.clone())
    }

    pub fn pow(&self, exponent: usize) -> Self {
        match (exponent, self.as_atom()) {
            (1, _) => self.clone(),
            (_, Some(atom)) => {
                let monomial: Monomial =
                    (0..=atom).map(|at| u16::from(at == atom) * exponent as u16).collect();
                Self::monomial(&monomial)
            }
            _ => metered(|fuel| self.power(exponent as u32, fuel)),
        }
    }

    pub fn derivative(&self, atom: usize) -> Self {
        Self::from_terms(self.terms().iter().filter_map(|(monomial, value)| {
            let mut lower = monomial.clone();
            *lower.get_mut(atom)? = monomial.get(atom)?.checked_sub(1)?;
            Some((lower, value * Exact::from(monomial[atom])))
        }))
    }

    pub fn substituted(&self, atom: usize, value: &Self) -> Self {
        let exponents = (0..=self.degree_in(atom)).rev();
        exponents.fold(Self::default(), |sum, exponent| &(&sum * value) + &self.coefficient(atom, exponent))
    }

    pub fn vanishes_at(&self, values: &[(usize, Exact)]) -> bool {
        let put = |rest: Self, (atom, value): &(usize, Exact)| {
            rest.substituted(*atom, &Self::constant(value.clone()))
        };
        values.iter().fold(self.clone(), put).is_zero()
    }

    /// With each atom's index replaced. No two may get the same one.
    pub fn renamed(&self, index_of: impl Fn(usize) -> usize) -> Self {
        Self::from_terms(self.terms().iter().map(|(monomial, value)| {
            let mut renamed = Monomial::new();
            for (atom, &exponent) in monomial.iter().enumerate().filter(|power| *power.1 > 0) {
                renamed.resize(renamed.len().max(index_of(atom) + 1), 0);
                renamed[index_of(atom)] = exponent;
            }
            (renamed, value.clone())
        }))
    }

    /// The greatest number that leaves whole coefficients when it is divided out.
    pub fn content(&self) -> Exact {
        owe(self.terms().iter().map(|term| 10 + exact::bits(&term.1) as u64 / 2).sum());
        let (mut above, mut below) = (UBig::ZERO, UBig::ONE);
        for (_, value) in self.terms() {
            above = numbers::gcd(&above, &value.numerator().unsigned_abs());
            below = &below / numbers::gcd(&below, value.denominator()) * value.denominator();
        }
        if above.is_zero() { Exact::ONE } else { Exact::from_parts(above.into(), below) }
    }

    /// The multiple with coprime whole coefficients that leads with a positive one.
    pub fn primitive(&self) -> Self {
        self.scaled(&(Exact::from(if self.leading() < Exact::ZERO { -1 } else { 1 }) / self.content()))
    }

    /// The quotient, if there is no remainder.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let (lead, factor) = divisor.terms().last()?;
        let room: Vec<_> = (0..=self.last_atom().unwrap_or(0))
            .map(|atom| self.degree_in(atom).checked_sub(divisor.degree_in(atom)))
            .collect::<Option<_>>()?;
        // A product's first and last terms are those of its factors.
        let (least, own) = (&divisor.terms()[0].0, &self.terms().first().unwrap_or(&divisor.terms()[0]).0);
        if least.len() > own.len() || least.iter().zip(own).any(|(needed, given)| needed > given) {
            return None;
        }
        owe(10 * self.len() as u64);
        let mut rest: BTreeMap<Monomial, Exact> = self.terms().iter().cloned().collect();
        let tail = divisor.filtered(|monomial| monomial != lead);
        let mut quotient = Vec::new();
        while let Some((top, value)) = rest.pop_last() {
            if value.is_zero() {
                continue;
            }
            let lowered = |atom: usize| {
                top[atom].checked_sub(*lead.get(atom).unwrap_or(&0)).filter(|&n| usize::from(n) <= room[atom])
            };
            (lead.len() <= top.len() && top.len() <= room.len()).then_some(())?;
            let monomial: Monomial = (0..top.len()).map(lowered).collect::<Option<_>>()?;
            let value = value / factor;
            for (product, share) in (&tail * &Self::from_terms([(monomial.clone(), -&value)])).terms() {
                *rest.entry(product.clone()).or_default() += share;
            }
            quotient.push((monomial, value));
        }
        Some(Self::from_terms(quotient))
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        metered(|fuel| Polynomial::sum(&[self, other], fuel))
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        Polynomial::from_terms(self.terms().iter().map(|(monomial, value)| (monomial.clone(), -value)))
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        let negated = other.terms().iter().map(|(monomial, value)| (monomial.clone(), -value));
        Polynomial::from_terms(self.terms().iter().cloned().chain(negated))
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        metered(|fuel| self.times(other, fuel))
    }
}
