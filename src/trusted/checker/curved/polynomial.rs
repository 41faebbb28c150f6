//! Polynomials in slots, and their normal form. A coefficient is one real number inside its interval.
//!
//! A polynomial is defined exactly where all its slots are. So a slot leaves it only if it is *total*, which
//! means defined at every bad point.

use std::collections::BTreeMap;

use inari::Interval;
use smallvec::SmallVec;

use super::{Program, Slot, Step};
use crate::trusted::checker::fact::{ONE, ZERO};

/// A polynomial that would have more terms, or a higher degree, is made of slots for its operands instead.
const MAX_TERMS: usize = 64;
const MAX_DEGREE: usize = 8;

/// Slots in falling order.
type Monomial = SmallVec<[Slot; 4]>;
pub(super) type Polynomial = BTreeMap<Monomial, Interval>;

pub(super) fn term(coefficient: Interval, monomial: &[Slot]) -> Polynomial {
    [(monomial.into(), coefficient)].into()
}

impl Program {
    pub(super) fn add(&mut self, a: &Polynomial, sign: Interval, b: &Polynomial) -> Polynomial {
        let (mut sum, b) = if a.len() + b.len() > MAX_TERMS {
            (self.collapse(a), &self.collapse(b))
        } else {
            (a.clone(), b)
        };
        b.iter().for_each(|(monomial, &c)| self.add_term(&mut sum, monomial.clone(), sign * c));
        sum
    }

    fn add_term(&self, sum: &mut Polynomial, monomial: Monomial, coefficient: Interval) {
        let total = sum.remove(&monomial).map_or(coefficient, |earlier| earlier + coefficient);
        if total != ZERO || monomial.iter().any(|&slot| !self.is_total[slot]) {
            sum.insert(monomial, total);
        }
    }

    pub(super) fn multiply(&mut self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        // The polynomial without terms would lose the other's slots.
        let [a, b] = [a, b].map(|factor| if factor.is_empty() { term(ZERO, &[]) } else { factor.clone() });
        let degree = |polynomial: &Polynomial| polynomial.keys().map(Monomial::len).max().unwrap_or(0);
        let is_large = a.len() * b.len() > MAX_TERMS || degree(&a) + degree(&b) > MAX_DEGREE;
        let (a, b) = if is_large { (self.collapse(&a), self.collapse(&b)) } else { (a, b) };
        let mut product = Polynomial::new();
        for ((first, &c), (second, &d)) in a.iter().flat_map(|one| b.iter().map(move |other| (one, other))) {
            let mut monomial: Monomial = first.iter().chain(second).copied().collect();
            monomial.sort_unstable_by(|a, b| b.cmp(a));
            self.add_term(&mut product, monomial, c * d);
        }
        product
    }

    pub(super) fn collapse(&mut self, polynomial: &Polynomial) -> Polynomial {
        let (factor, slot) = self.place(polynomial);
        term(factor, &[slot])
    }

    /// The polynomial as a factor times a slot, by Horner's scheme on the latest slot first.
    pub(super) fn place(&mut self, polynomial: &Polynomial) -> (Interval, Slot) {
        let Some((last, &leading)) = polynomial.last_key_value() else {
            return (ONE, self.push(Step::Sum(ZERO, Vec::new())));
        };
        if let (1, &[slot]) = (polynomial.len(), &last[..]) {
            return (leading, slot);
        }
        if let Some(&common) = last.iter().find(|slot| polynomial.keys().all(|other| other.contains(slot))) {
            let without = |(monomial, &c): (&Monomial, &Interval)| {
                let mut rest = monomial.clone();
                rest.remove(monomial.partition_point(|&slot| slot > common));
                (rest, c)
            };
            let (factor, rest) = self.place(&polynomial.iter().map(without).collect());
            return (factor, self.push(Step::Product(common, rest)));
        }
        // Multiples of one polynomial get the same slot, if dividing is exact.
        let divides = !leading.contains(0.0) && polynomial.values().all(|&c| (c / leading).is_singleton());
        let factor = if divides { leading } else { ONE };
        // Beside a constant the other terms stay together, so polynomials that differ by one share them.
        let constant = polynomial.get(&Monomial::new()).map(|&c| c / factor);
        let mut groups: BTreeMap<Slot, Polynomial> = BTreeMap::new();
        for (monomial, &c) in polynomial.iter().filter(|term| !term.0.is_empty()) {
            let group = if constant.is_some() { 0 } else { monomial[0] };
            groups.entry(group).or_default().insert(monomial.clone(), c / factor);
        }
        let parts = groups.values().map(|group| self.place(group)).collect();
        (factor, self.push(Step::Sum(constant.unwrap_or(ZERO), parts)))
    }
}
