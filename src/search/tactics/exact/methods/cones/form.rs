//! A polynomial as a form in the sides of a simplex, with whole coefficients.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::IBig;

use super::MAX_ATOMS;
use crate::{
    search::tactics::exact::algebra::{
        numbers::gcd,
        owe,
        univariate::{shift, stretch},
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Monomial, Polynomial},
    },
};

/// Twice an exponent must fit into a byte.
pub const MAX_DEGREE: u32 = 127;

/// The exponent of each side, a byte for each.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Powers(u128);

impl Powers {
    pub fn new(monomial: &[u16]) -> Self {
        (0..)
            .zip(monomial)
            .fold(Self::default(), |powers, (side, &exponent)| powers.with(side, exponent.into()))
    }

    pub fn monomial(self) -> Monomial {
        self.0.to_le_bytes()[..=MAX_ATOMS].iter().map(|&exponent| exponent.into()).collect()
    }

    pub fn of(self, side: usize) -> u32 {
        u32::from((self.0 >> (8 * side)) as u8)
    }

    pub fn with(self, side: usize, exponent: u32) -> Self {
        Self(self.0 & !(0xff << (8 * side)) | u128::from(exponent) << (8 * side))
    }

    /// The mirror image in `centre`. If that has a negative exponent, the result is in no form.
    pub fn mirrored_in(self, centre: Self) -> Self {
        Self((2 * centre.0).wrapping_sub(self.0))
    }
}

pub type Term = (Powers, IBig);

/// A change of one side.
#[derive(Clone)]
pub enum Change {
    /// `greater - ratio*lesser` takes the place of `greater`.
    Shear {
        greater: usize,
        lesser: usize,
        ratio: Exact,
    },
    Scale {
        side: usize,
        factor: Exact,
    },
}

/// The polynomial is `scale` times the sum of the terms.
#[derive(Clone)]
pub struct Form {
    /// Sorted, and none is 0.
    pub terms: Vec<Term>,
    /// Positive.
    pub scale: Exact,
    pub degree: u32,
}

impl Form {
    /// The sides are the atoms and then the number 1, whose powers bring each term to the degree.
    pub fn new(polynomial: &Polynomial, atoms: &[usize], degree: u32) -> Self {
        let scale = polynomial.content();
        let whole = polynomial.scaled(&(Exact::ONE / &scale));
        let mut terms = Vec::new();
        for (monomial, value) in whole.terms() {
            let mut powers = Powers::default();
            for (side, &atom) in atoms.iter().enumerate() {
                powers = powers.with(side, monomial.get(atom).map_or(0, |&exponent| exponent.into()));
            }
            let missing = degree - u32::from(monomial.iter().sum::<u16>());
            terms.push((powers.with(atoms.len(), missing), value.numerator().clone()));
        }
        terms.sort_unstable_by_key(|term| term.0);
        Self { terms, scale, degree }
    }

    pub fn at(&self, powers: Powers) -> Option<&IBig> {
        let index = self.terms.binary_search_by_key(&powers, |term| term.0).ok()?;
        Some(&self.terms[index].1)
    }

    /// The value where this side is 1 and the others are 0.
    pub fn at_corner(&self, side: usize) -> Exact {
        let value = self.at(Powers::default().with(side, self.degree));
        value.map_or(Exact::ZERO, |value| &self.scale * value)
    }

    pub fn changed(&self, change: &Change) -> Self {
        owe(100 + 30 * self.terms.len() as u64);
        match change {
            Change::Shear { greater, lesser, ratio } => self.sheared(*greater, *lesser, ratio),
            Change::Scale { side, factor } => self.scaled(*side, factor),
        }
    }

    fn degree_in(&self, side: usize) -> u32 {
        self.terms.iter().map(|term| term.0.of(side)).max().unwrap_or(0)
    }

    fn scaled(&self, side: usize, factor: &Exact) -> Self {
        let inverse = Exact::ONE / factor;
        let below = IBig::from(inverse.denominator().clone());
        let top = self.degree_in(side) as usize;
        let scaled = |(powers, value): &Term| {
            let exponent = powers.of(side) as usize;
            (*powers, value * inverse.numerator().pow(exponent) * below.pow(top - exponent))
        };
        Self {
            terms: self.terms.iter().map(scaled).collect(),
            scale: &self.scale / below.pow(top),
            degree: self.degree,
        }
    }

    /// The terms that differ in these two sides alone are a polynomial in their quotient, which is shifted.
    fn sheared(&self, greater: usize, lesser: usize, ratio: &Exact) -> Self {
        let line_of =
            |powers: Powers| powers.with(greater, 0).with(lesser, powers.of(greater) + powers.of(lesser));
        let mut by_line: Vec<_> = self.terms.iter().map(|term| (line_of(term.0), term)).collect();
        by_line.sort_unstable_by_key(|entry| entry.0);
        let below = IBig::from(ratio.denominator().clone());
        let top = self.degree_in(greater) as usize;
        let mut terms = Vec::with_capacity(self.terms.len());
        for line in by_line.chunk_by(|a, b| a.0 == b.0) {
            let mut coefficients = Vec::new();
            for (_, (powers, value)) in line {
                let exponent = powers.of(greater) as usize;
                coefficients.resize(coefficients.len().max(exponent + 1), IBig::ZERO);
                coefficients[exponent] = value * below.pow(top - exponent);
            }
            shift(&mut coefficients, ratio.numerator());
            stretch(coefficients.iter_mut(), &below);
            let start = line[0].0;
            for (exponent, value) in (0..).zip(coefficients).filter(|entry| !entry.1.is_zero()) {
                let powers = start.with(greater, exponent).with(lesser, start.of(lesser) - exponent);
                terms.push((powers, value));
            }
        }
        terms.sort_unstable_by_key(|term| term.0);
        let form = Self { terms, scale: &self.scale / below.pow(top), degree: self.degree };
        if ratio.is_one() { form } else { form.primitive() }
    }

    fn primitive(mut self) -> Self {
        owe(40 * self.terms.len() as u64);
        let sizes = self.terms.iter().map(|term| (&term.1).unsigned_abs());
        let common = sizes.reduce(|common, size| gcd(&size, &common)).filter(|common| !common.is_one());
        if let Some(common) = common {
            self.terms.iter_mut().for_each(|term| term.1 /= &common);
            self.scale *= Exact::from(common);
        }
        self
    }

    /// The *probes* at which the form is positive, as the bits `first*sides + second`.
    ///
    /// A probe is a point inside the simplex at which one side is far greater than a second, that one far
    /// greater than the rest, and those far apart. A single term outweighs all others there.
    pub fn positive_probes(&self, sides: usize) -> u128 {
        owe(50 + (self.terms.len() * sides) as u64);
        let mut probes = 0;
        for first in 0..sides {
            let top = self.degree_in(first);
            let face: Vec<_> = self.terms.iter().filter(|term| term.0.of(first) == top).collect();
            for second in 0..sides {
                let heaviest = face.iter().max_by_key(|term| term.0.of(second));
                let is_positive = heaviest.is_some_and(|term| term.1.sign() == Sign::Positive);
                probes |= u128::from(is_positive) << (first * sides + second);
            }
        }
        probes
    }

    /// The length of its longest coefficient.
    pub fn bits(&self) -> usize {
        self.terms.iter().map(|term| term.1.bit_len()).max().unwrap_or(0)
    }
}

/// A polynomial whose atoms are the sides, with their polynomials put in.
pub fn in_atoms(polynomial: &Polynomial, sides: &[Polynomial]) -> Polynomial {
    let Some(last) = polynomial.last_atom() else { return polynomial.clone() };
    let step = |sum: Polynomial, exponent: usize| {
        &(&sum * &sides[last]) + &in_atoms(&polynomial.coefficient(last, exponent), sides)
    };
    (0..=polynomial.degree_in(last)).rev().fold(Polynomial::default(), step)
}

/// The pairs of sides that a cut can usefully compare.
///
/// Terms that are homogeneous in some of the sides gain nothing if one of those is compared with another.
pub fn linked_sides(terms: &[&Term], sides: usize) -> Vec<(usize, usize)> {
    owe((10 * terms.len() + (10 << sides)) as u64);
    let has = |subset: u32, side: usize| subset >> side & 1 == 1;
    let degree = |subset: u32, term: &Term| -> u32 {
        (0..sides).filter(|&side| has(subset, side)).map(|side| term.0.of(side)).sum()
    };
    let mut pairs: Vec<_> = (0..sides).flat_map(|a| (a + 1..sides).map(move |b| (a, b))).collect();
    for subset in 1..1 << (sides - 1) {
        if terms.iter().rev().all(|term| degree(subset, term) == degree(subset, terms[0])) {
            pairs.retain(|&(a, b)| has(subset, a) == has(subset, b));
        }
    }
    pairs
}

/// A small face of the Newton polytope that has a term with the wrong sign.
///
/// Only a cut within that face can mend the term. At a corner where the form vanishes, the face is the part of
/// lowest order, so the cut parts the directions from that corner.
pub fn face_at_fault(form: &Form, wrong: Sign, sides: usize) -> Vec<&Term> {
    owe((4 * sides * form.terms.len()) as u64);
    let mut face: Vec<_> = form.terms.iter().collect();
    loop {
        let exponents = |side: usize| face.iter().map(move |term| term.0.of(side));
        let faults = |face: &[&Term]| face.iter().filter(|term| term.1.sign() == wrong).count();
        let greatest = (0..sides).map(|side| (side, exponents(side).max(), 1));
        // Cuts in a facet alone make slivers, so they wait until all else is mended.
        let least = (0..sides).map(|side| (side, exponents(side).min(), faults(&face)));
        let smaller = greatest.chain(least).find_map(|(side, end, needed)| {
            let smaller: Vec<_> = face.iter().copied().filter(|term| Some(term.0.of(side)) == end).collect();
            ((2..face.len()).contains(&smaller.len()) && faults(&smaller) >= needed).then_some(smaller)
        });
        match smaller {
            Some(smaller) => face = smaller,
            None => return face,
        }
    }
}
