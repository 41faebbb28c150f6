//! A term as a product of powers of polynomials in its variables and functions.
//!
//! That puts it over one denominator and lets equal parts cancel, so that a tactic can look at each factor's sign.

use dashu_base::Abs;
use rustc_hash::FxHashMap;

use super::Symbolic;
use crate::{
    search::budget::{Budget, costs},
    trusted::{
        base::exact::{self, Exact},
        checker::exact::{Fuel, Monomial, Polynomial},
        graph::{Function, Number, Term},
    },
};

/// Each factor is a single atom, or has the leading coefficient 1 and no atom that divides it.
#[derive(Clone, PartialEq)]
pub struct Fraction {
    pub scale: Exact,
    pub factors: Vec<(Polynomial, i32)>,
}

pub struct Fractions<'a> {
    terms: &'a Symbolic<'a>,
    pub atoms: Vec<Number>,
    /// For an atom that is a square root, what its square is replaced by.
    squares: FxHashMap<usize, Polynomial>,
    /// The atom for each logarithm, by its argument. Equal arguments are often written in different ways.
    logarithms: Vec<(Fraction, usize)>,
    pub fuel: Fuel,
}

impl Symbolic<'_> {
    /// The number as one quotient in which equal factors have cancelled, unless that is longer.
    ///
    /// It has the same value wherever the number is defined.
    pub fn tidy(&self, number: Number, budget: &mut Budget) -> Number {
        let tidied = Fractions::within(self, budget, |fractions| {
            let fraction = fractions.of(number)?;
            let mut sides = [self.constant(fraction.scale), self.constant(1)];
            for (factor, exponent) in &fraction.factors {
                let side = &mut sides[usize::from(*exponent < 0)];
                *side = self.mul(*side, self.power(fractions.term(factor), exponent.abs()));
            }
            Some(self.div(sides[0], sides[1]))
        });
        tidied.filter(|&tidied| self.size(tidied) < self.size(number)).unwrap_or(number)
    }
}

impl<'a> Fractions<'a> {
    pub fn new(terms: &'a Symbolic, fuel: Fuel) -> Self {
        Self { terms, atoms: Vec::new(), squares: FxHashMap::default(), logarithms: Vec::new(), fuel }
    }

    /// Does some work with the fuel of one rewrite, and pays for what that burns.
    pub fn within<T>(
        terms: &'a Symbolic,
        budget: &mut Budget,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let fuel = costs::FUEL_PER_UNIT * costs::one_rewrite(budget.left());
        let mut fractions = Self::new(terms, Fuel(fuel));
        let result = work(&mut fractions);
        budget.spend(50 + (fuel - fractions.fuel.0) / costs::FUEL_PER_UNIT).ok()?;
        result
    }

    /// It has the term's value wherever the term is defined.
    pub fn of(&mut self, root: Number) -> Option<Fraction> {
        let mut known: FxHashMap<Number, Fraction> = FxHashMap::default();
        for number in self.terms.parts(root) {
            let at = |number: Number| known[&number].clone();
            let fraction = match self.terms.term(number) {
                Term::Constant(scale) => Fraction { scale, factors: Vec::new() },
                Term::Neg(a) => at(a).negated(),
                Term::Add(a, b) => self.sum(at(a), at(b))?,
                Term::Sub(a, b) => self.sum(at(a), at(b).negated())?,
                Term::Mul(a, b) => at(a).times(at(b)),
                Term::Div(a, b) => self.cancelled(at(a).times(at(b).power(-1)?))?,
                Term::If(_, a, b) if a == b => at(a),
                Term::Apply(Function::Square, a) => at(a).power(2)?,
                Term::Apply(Function::Power(n), a) if n <= 32 => at(a).power(n as i32)?,
                Term::Apply(Function::Sqrt, a) => {
                    let (root, radicand) = (self.atom(number), at(a));
                    if radicand.factors.iter().all(|factor| factor.1 > 0) {
                        let square = self.expanded(&radicand)?;
                        self.squares.insert(root, square);
                    }
                    Fraction::atom(root)
                }
                Term::Apply(Function::Log, a) => Fraction::atom(self.logarithm(number, at(a))),
                // Whole multiples of one argument make powers of one atom.
                Term::Apply(Function::Exp, a) => match multiple(self.terms, a) {
                    Some((times, unit)) => {
                        Fraction::atom(self.atom(self.terms.apply(Function::Exp, unit))).power(times)?
                    }
                    None => Fraction::atom(self.atom(number)),
                },
                _ => Fraction::atom(self.atom(number)),
            };
            known.insert(number, fraction);
        }
        known.remove(&root)
    }

    fn atom(&mut self, number: Number) -> usize {
        self.atoms.iter().position(|&atom| atom == number).unwrap_or_else(|| {
            self.atoms.push(number);
            self.atoms.len() - 1
        })
    }

    fn logarithm(&mut self, number: Number, argument: Fraction) -> usize {
        if let Some(known) = self.logarithms.iter().find(|known| known.0 == argument) {
            return known.1;
        }
        let atom = self.atom(number);
        self.logarithms.push((argument, atom));
        atom
    }

    /// Takes a factor of the denominator out of each longer factor of the numerator that it divides.
    fn cancelled(&mut self, mut fraction: Fraction) -> Option<Fraction> {
        let sums = |fraction: &Fraction, sign: i32| {
            let factors = fraction.factors.iter().filter(|own| own.1.signum() == sign && own.0.len() > 1);
            factors.map(|own| own.0.clone()).collect::<Vec<_>>()
        };
        for below in sums(&fraction, -1) {
            for above in sums(&fraction, 1) {
                self.fuel.0 =
                    self.fuel.0.checked_sub(20 * (above.len() * (above.len() + below.len())) as u64)?;
                let Some(quotient) = above.divided_by(&below) else { continue };
                let one = Fraction { scale: Exact::ONE, factors: vec![(above, -1), (below.clone(), 1)] };
                fraction = fraction.times(one).times(self.factored(&quotient)?);
                break;
            }
        }
        Some(fraction)
    }

    fn sum(&mut self, a: Fraction, b: Fraction) -> Option<Fraction> {
        if a.scale.is_zero() || b.scale.is_zero() {
            return Some(if a.scale.is_zero() { b } else { a });
        }
        let mut common = Fraction { scale: Exact::ONE, factors: Vec::new() };
        for (factor, _) in a.factors.iter().chain(&b.factors) {
            let least = a.exponent(factor).min(b.exponent(factor));
            if least != 0 && common.exponent(factor) == 0 {
                common.factors.push((factor.clone(), least));
            }
        }
        let inverse = common.clone().power(-1)?;
        let (a, b) = (self.expanded(&a.times(inverse.clone()))?, self.expanded(&b.times(inverse))?);
        let sum = Polynomial::sum(&[&a, &b], &mut self.fuel)?;
        let sum = common.times(self.factored(&sum)?);
        self.cancelled(sum)
    }

    /// No exponent may be negative.
    fn expanded(&mut self, fraction: &Fraction) -> Option<Polynomial> {
        let mut product = Polynomial::constant(fraction.scale.clone());
        for (factor, exponent) in &fraction.factors {
            product =
                product.times(&factor.power(exponent.unsigned_abs(), &mut self.fuel)?, &mut self.fuel)?;
        }
        // A later root may have an earlier one in its square, but not the other way round.
        for root in (0..self.atoms.len()).rev() {
            let Some(square) = self.squares.get(&root) else { continue };
            let mut terms = Vec::new();
            for (monomial, value) in product.terms() {
                let (mut rest, degree) = (monomial.clone(), degree(monomial, root));
                rest.get_mut(root).into_iter().for_each(|exponent| *exponent %= 2);
                let rest = Polynomial::of(vec![(rest, value.clone())], &mut self.fuel)?;
                terms.extend_from_slice(
                    rest.times(&square.power(u32::from(degree / 2), &mut self.fuel)?, &mut self.fuel)?
                        .terms(),
                );
            }
            product = Polynomial::of(terms, &mut self.fuel)?;
        }
        Some(product)
    }

    fn factored(&mut self, polynomial: &Polynomial) -> Option<Fraction> {
        let Some((_, scale)) = polynomial.terms().last() else {
            return Some(Fraction { scale: Exact::ZERO, factors: Vec::new() });
        };
        let shared = |atom| polynomial.terms().iter().map(|term| degree(&term.0, atom)).min().unwrap_or(0);
        let shared: Vec<u16> = (0..self.atoms.len()).map(shared).collect();
        let rest = polynomial.terms().iter().map(|(monomial, value)| {
            (
                monomial.iter().zip(&shared).map(|(exponent, shared)| exponent - shared).collect(),
                value / scale,
            )
        });
        let rest = Polynomial::of(rest.collect(), &mut self.fuel)?;
        let atoms = shared
            .iter()
            .enumerate()
            .filter(|atom| *atom.1 > 0)
            .map(|(atom, &power)| (Polynomial::atom(atom), power.into()));
        Some(Fraction {
            scale: scale.clone(),
            factors: atoms.chain(rest.as_constant().is_none().then_some((rest, 1))).collect(),
        })
    }

    pub fn term(&self, polynomial: &Polynomial) -> Number {
        let terms = self.terms;
        polynomial.terms().iter().rev().fold(terms.constant(0), |sum, (monomial, value)| {
            let powers = self.atoms.iter().zip(monomial).filter(|(_, exponent)| **exponent > 0);
            let powers = powers.map(|(&atom, &exponent)| terms.power(atom, exponent.into()));
            let product = powers.fold(terms.constant(1), |product, power| terms.mul(product, power));
            let part = terms.mul(terms.constant(value.clone().abs()), product);
            if *value < Exact::ZERO { terms.sub(sum, part) } else { terms.add(sum, part) }
        })
    }

    /// P and Q with `polynomial` = P·atom + Q, if neither has the atom in it.
    pub fn linear_in(&mut self, polynomial: &Polynomial, atom: usize) -> Option<[Polynomial; 2]> {
        let mut parts = [Vec::new(), Vec::new()];
        for (monomial, value) in polynomial.terms() {
            let mut rest = monomial.clone();
            rest.get_mut(atom).into_iter().for_each(|exponent| *exponent = 0);
            parts.get_mut(1usize.checked_sub(degree(monomial, atom).into())?)?.push((rest, value.clone()));
        }
        let [factor, rest] = parts.map(|terms| Polynomial::of(terms, &mut self.fuel));
        Some([factor.filter(|factor| !factor.terms().is_empty())?, rest?])
    }
}

impl Fraction {
    fn atom(index: usize) -> Self {
        Self { scale: Exact::ONE, factors: vec![(Polynomial::atom(index), 1)] }
    }

    fn exponent(&self, factor: &Polynomial) -> i32 {
        self.factors.iter().find(|own| own.0 == *factor).map_or(0, |own| own.1)
    }

    fn negated(self) -> Self {
        Self { scale: -self.scale, ..self }
    }

    fn times(mut self, other: Self) -> Self {
        for (factor, exponent) in other.factors {
            match self.factors.iter_mut().find(|own| own.0 == factor) {
                Some(own) => own.1 += exponent,
                None => self.factors.push((factor, exponent)),
            }
        }
        self.factors.retain(|factor| factor.1 != 0);
        Self { scale: self.scale * other.scale, ..self }
    }

    fn power(mut self, exponent: i32) -> Option<Self> {
        let is_small =
            exact::bits(&self.scale) < 2_000 && self.factors.iter().all(|factor| factor.1.abs() < 200);
        if !is_small || exponent <= 0 && self.scale.is_zero() {
            return None;
        }
        self.factors.iter_mut().for_each(|factor| factor.1 *= exponent);
        let scale = self.scale.pow(exponent.unsigned_abs() as _);
        Some(Self { scale: if exponent < 0 { Exact::ONE / scale } else { scale }, ..self })
    }
}

fn degree(monomial: &Monomial, atom: usize) -> u16 {
    monomial.get(atom).copied().unwrap_or(0)
}

/// A small whole number other than 0, and the term that it multiplies.
fn multiple(terms: &Symbolic, number: Number) -> Option<(i32, Number)> {
    match terms.term(number) {
        Term::Neg(unit) => Some((-1, unit)),
        Term::Mul(times, unit) if let Term::Constant(times) = terms.term(times) => {
            let whole = i32::try_from(times.numerator()).ok().filter(|_| times.is_int())?;
            (1..=8).contains(&whole.unsigned_abs()).then_some((whole, unit))
        }
        _ => None,
    }
}
