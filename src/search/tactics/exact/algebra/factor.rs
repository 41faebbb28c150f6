//! The factors that greatest common divisors reveal. They need not be irreducible.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{numbers, owe};
use crate::trusted::{
    base::exact::Exact,
    checker::exact::{Monomial, Polynomial},
};

/// The length of the numbers that stand for polynomials in [`gcd`].
const MAX_BITS: usize = 60_000;

/// Primitive polynomials and their exponents. The product is a multiple of the polynomial.
pub fn factors(polynomial: &Polynomial) -> Vec<(Polynomial, usize)> {
    let mut found: Vec<(Polynomial, usize)> = Vec::new();
    let mut pending = vec![polynomial.primitive()];
    while let Some(next) = pending.pop() {
        if next.is_constant() {
            continue;
        }
        if let Some(known) = found.iter_mut().find(|known| known.0 == next) {
            known.1 += 1;
        } else if let Some((divisor, quotient)) =
            divisor(&next).and_then(|d| Some((d.clone(), next.divided_by(&d)?)))
        {
            pending.extend([quotient.primitive(), divisor]);
        } else {
            found.push((next, 1));
        }
    }
    found
}

fn divisor(polynomial: &Polynomial) -> Option<Polynomial> {
    (polynomial.degree() > 1).then_some(())?;
    let atoms = polynomial.atoms();
    let is_in_all =
        |atom: usize| polynomial.terms().iter().all(|term| term.0.get(atom).is_some_and(|&n| n > 0));
    if let Some(&atom) = atoms.iter().find(|&&atom| is_in_all(atom)) {
        return Some(Polynomial::atom(atom));
    }
    (polynomial.len() > 2 && polynomial.len() < 400).then_some(())?;
    // A factor without some atom divides each of that atom's coefficients.
    let content = |&atom: &usize| {
        let mut parts: Vec<_> =
            (0..=polynomial.degree_in(atom)).map(|n| polynomial.coefficient(atom, n)).collect();
        parts.retain(|part| !part.is_zero());
        parts.sort_by_key(Polynomial::len);
        let first = Some(parts[0].primitive()).filter(|first| first.len() > 1)?;
        parts[1..].iter().try_fold(first, |common, part| gcd(&common, part))
    };
    atoms.iter().find_map(content).or_else(|| {
        let atom = *atoms.iter().min_by_key(|&&atom| polynomial.degree_in(atom))?;
        (polynomial.degree_in(atom) > 1).then(|| gcd(polynomial, &polynomial.derivative(atom)))?
    })
}

/// A primitive common divisor that is no constant. It is the greatest one.
///
/// This is the heuristic of Char, Geddes and Gonnet: read the divisor off the digits of the greatest common
/// divisor of the values at a large number. It gives up on numbers that are too long.
pub fn gcd(a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    whole_gcd(&a.primitive(), &b.primitive()).filter(|common| !common.is_constant()).map(|d| d.primitive())
}

fn whole_gcd(a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    if a.is_zero() || b.is_zero() {
        return Some(a + b);
    }
    let size = |number: &Exact| number.numerator().unsigned_abs();
    let content = Exact::from(numbers::gcd(&size(&a.content()), &size(&b.content())));
    if a.is_constant() || b.is_constant() {
        return Some(Polynomial::constant(content));
    }
    let (a, b) = (a.primitive(), b.primitive());
    let atom = a.last_atom().max(b.last_atom())?;
    let height = |polynomial: &Polynomial| polynomial.terms().iter().map(|term| size(&term.1)).max();
    let mut base: UBig = height(&a).min(height(&b))? * 2u8 + 1009u16;
    for _ in 0..4 {
        let bits = base.bit_len() * a.degree_in(atom).max(b.degree_in(atom));
        (bits <= MAX_BITS).then_some(())?;
        owe((bits * bits / 8192) as u64);
        let at = Polynomial::constant(base.clone().into());
        let values = whole_gcd(&a.substituted(atom, &at), &b.substituted(atom, &at))?;
        let guess = from_digits(&values, atom, &base.clone().into()).primitive();
        if guess.is_constant() || (a.divided_by(&guess).is_some() && b.divided_by(&guess).is_some()) {
            return Some(guess.scaled(&content));
        }
        base = base * 73_794u32 / 27_011u32;
    }
    None
}

/// The polynomial with small coefficients that has these values where the atom is `base`.
fn from_digits(values: &Polynomial, atom: usize, base: &IBig) -> Polynomial {
    let mut terms = Vec::new();
    for (monomial, value) in values.terms() {
        let (mut rest, mut monomial): (IBig, Monomial) = (value.numerator().clone(), monomial.clone());
        monomial.resize(atom + 1, 0);
        while !rest.is_zero() {
            let mut digit = &rest % base;
            if (&digit).unsigned_abs() * 2u8 > base.unsigned_abs() {
                digit -= digit.signum() * base;
            }
            rest = (rest - &digit) / base;
            terms.push((monomial.clone(), digit.into()));
            monomial[atom] += 1;
        }
    }
    Polynomial::from_terms(terms)
}

/// Adds a polynomial's factors to a list in which no two have a common root and none a repeated one.
pub fn refine(basis: &mut Vec<Polynomial>, polynomial: &Polynomial) {
    let mut pending: Vec<_> = factors(polynomial).into_iter().map(|factor| factor.0).collect();
    while let Some(next) = pending.pop() {
        if next.is_constant() || basis.contains(&next) {
            continue;
        }
        let shared = basis.iter().enumerate().find_map(|(index, known)| Some((index, gcd(known, &next)?)));
        match shared {
            None => basis.push(next),
            Some((index, common)) => {
                let rests = [basis.remove(index), next].map(|whole| whole.divided_by(&common));
                pending.extend(rests.into_iter().flatten().map(|rest| rest.primitive()).chain([common]));
            }
        }
    }
}
