//! Polynomials with rational coefficients, and arithmetic that pays for its time and memory.

use smallvec::SmallVec;

use crate::trusted::base::exact::{self, Exact};

/// The exponent of each atom, up to the last that is not 0.
pub type Monomial = SmallVec<[u16; 12]>;

/// The terms are sorted and none is 0, so equal polynomials are equal as data.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<(Monomial, Exact)>);

/// The work that is left. An operation that it cannot pay for gives `None`.
pub struct Fuel(pub u64);

impl Fuel {
    /// What one step may spend: about two million operations on short numbers.
    pub const STEP: Self = Self(1 << 26);

    /// Pays for making a term from two numbers. Reducing a fraction is quadratic in its length.
    fn pay(&mut self, atoms: usize, a: &Exact, b: &Exact) -> Option<()> {
        let words = ((exact::bits(a) + exact::bits(b)) / 64) as u64;
        self.0 = self.0.checked_sub(24 + atoms as u64 + 16 * words + words * words / 4)?;
        Some(())
    }
}

impl Polynomial {
    pub fn constant(value: Exact) -> Self {
        Self(if value.is_zero() { Vec::new() } else { vec![(Monomial::new(), value)] })
    }

    pub fn atom(index: usize) -> Self {
        Self(vec![((0..=index).map(|at| u16::from(at == index)).collect(), Exact::ONE)])
    }

    /// The sum of any terms.
    pub fn of(mut terms: Vec<(Monomial, Exact)>, fuel: &mut Fuel) -> Option<Self> {
        for (monomial, _) in &mut terms {
            monomial.truncate(monomial.iter().rposition(|&exponent| exponent > 0).map_or(0, |last| last + 1));
        }
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        let mut sum: Vec<(Monomial, Exact)> = Vec::new();
        for (monomial, value) in terms {
            match sum.last_mut() {
                Some(last) if last.0 == monomial => {
                    fuel.pay(0, &last.1, &value)?;
                    last.1 += value;
                }
                _ => sum.push((monomial, value)),
            }
        }
        sum.retain(|term| !term.1.is_zero());
        Some(Self(sum))
    }

    pub fn terms(&self) -> &[(Monomial, Exact)] {
        &self.0
    }

    pub fn as_constant(&self) -> Option<Exact> {
        match &self.0[..] {
            [] => Some(Exact::ZERO),
            [(monomial, value)] if monomial.is_empty() => Some(value.clone()),
            _ => None,
        }
    }

    pub fn sum(parts: &[&Self], fuel: &mut Fuel) -> Option<Self> {
        let terms = parts.iter().flat_map(|part| &part.0);
        let paid = terms.map(|term| fuel.pay(term.0.len(), &term.1, &Exact::ZERO).map(|()| term.clone()));
        Self::of(paid.collect::<Option<_>>()?, fuel)
    }

    pub fn times(&self, other: &Self, fuel: &mut Fuel) -> Option<Self> {
        fuel.pay(0, &Exact::ZERO, &Exact::ZERO)?;
        let (short, long) = if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        let mut terms = Vec::new();
        for (a, x) in &short.0 {
            for (b, y) in &long.0 {
                let (longer, shorter) = if a.len() >= b.len() { (a, b) } else { (b, a) };
                fuel.pay(longer.len(), x, y)?;
                let mut monomial = Monomial::from_slice(longer);
                for (exponent, more) in monomial.iter_mut().zip(shorter) {
                    *exponent = exponent.checked_add(*more)?;
                }
                terms.push((monomial, x * y));
            }
        }
        Self::of(terms, fuel)
    }

    pub fn power(&self, exponent: u32, fuel: &mut Fuel) -> Option<Self> {
        (0..exponent).try_fold(Self::constant(Exact::ONE), |product, _| product.times(self, fuel))
    }
}
