//! The sign of a form, read off its coefficients.
//!
//! A few may be negative. By the inequality of the arithmetic and the geometric mean, each is outweighed by pairs
//! of positive terms that it lies midway between. No cut can do that for `x^4 - x^2*y + y^2` at the origin.

use std::{collections::BTreeMap, rc::Rc};

use dashu_base::Sign;

use super::form::{Form, Powers, Term};
use crate::{
    search::tactics::exact::algebra::{
        factor::factors,
        numbers::{float, simplest_between},
        owe,
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Monomial, Polynomial},
    },
};

/// With more negative terms, a cut gives the shorter proof.
const MAX_NEGATIVE: usize = 60;

/// For each negative term.
const MAX_PAIRS: usize = 6;

/// Products of two coefficients must fit into a float.
const MAX_BITS: usize = 500;

/// A longer face takes too long to factor.
const MAX_FACTORED: usize = 100;

/// `weight*powers*base²`. The atoms of the base are the sides.
pub struct Square {
    pub weight: Exact,
    pub powers: Powers,
    pub base: Polynomial,
}

impl Square {
    /// `weight*(√first - ratio*√second)²`, for two monomials whose product is a square.
    fn of_pair(weight: Exact, [first, second]: [Powers; 2], ratio: Exact) -> Self {
        let (first, second) = (first.monomial(), second.monomial());
        let common: Monomial = first.iter().zip(&second).map(|(a, b)| *a.min(b)).collect();
        let root = |own: &Monomial| own.iter().zip(&common).map(|(own, common)| (own - common) / 2).collect();
        let base = Polynomial::from_terms([(root(&first), Exact::ONE), (root(&second), -ratio)]);
        Self { weight, powers: Powers::new(&common), base }
    }
}

/// The terms of a form, or of its negative, as a sum of squares, positive terms and a number.
pub struct Cover {
    pub form: Rc<Form>,
    pub sign: Sign,
    pub squares: Vec<Square>,
    /// The coefficients that are not the form's own, since the squares and the number have a share in them.
    changed: BTreeMap<Powers, Exact>,
    pub number: Exact,
}

impl Cover {
    /// It is `None` unless the form has this sign or is 0, on the whole simplex.
    pub fn new(form: &Rc<Form>, sign: Sign) -> Option<Self> {
        let (squares, changed, number) = Default::default();
        let mut cover = Self { form: form.clone(), sign, squares, changed, number };
        let negative: Vec<_> = form.terms.iter().filter(|term| term.1.sign() != sign).collect();
        if negative.is_empty() {
            return Some(cover);
        }
        if negative.len() > MAX_NEGATIVE || form.bits() > MAX_BITS {
            return None;
        }
        let mut left: Vec<f64> = form.terms.iter().map(|term| sign * term.1.to_f64().value()).collect();
        let mut needs = Vec::new();
        for (powers, value) in negative {
            let room: f64 = cover.pairs(*powers, &left).iter().map(|pair| pair.room).sum();
            let need = value.to_f64().value().abs() / room;
            if need > 1.0 + 1e-12 {
                return None;
            }
            needs.push((need, *powers));
        }
        needs.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, powers) in needs {
            cover.outweigh(powers, &mut left)?;
        }
        Some(cover)
    }

    /// For a form whose wrong terms are all in this face, which is a square times right terms.
    ///
    /// So the form may vanish at an irrational point of the simplex's boundary, or all along a curve.
    pub fn by_factors(form: &Rc<Form>, sign: Sign, face: Vec<&Term>) -> Option<Self> {
        let is_wrong = |term: &&Term| term.1.sign() != sign;
        if face.len() > MAX_FACTORED
            || face.iter().copied().filter(is_wrong).count() < form.terms.iter().filter(is_wrong).count()
        {
            return None;
        }
        let terms = face.iter().map(|(powers, value)| (powers.monomial(), (sign * value.clone()).into()));
        let whole = Polynomial::from_terms(terms);
        let (mut base, mut rest) = (Polynomial::whole(1), whole.clone());
        for (factor, _) in factors(&whole).iter().filter(|factor| factor.0.len() > 1) {
            while let Some(quotient) = rest.divided_by(&(factor * factor)) {
                rest = quotient;
                base = &base * factor;
            }
        }
        if rest.terms().iter().any(|term| term.1 < Exact::ZERO) {
            return None;
        }
        let square = |(monomial, weight): &(Monomial, Exact)| Square {
            weight: weight.clone(),
            powers: Powers::new(monomial),
            base: base.clone(),
        };
        let squares = rest.terms().iter().map(square).collect();
        let changed = face.iter().map(|term| (term.0, Exact::ZERO)).collect();
        Some(Self { form: form.clone(), sign, squares, changed, number: Exact::ZERO })
    }

    fn coefficient(&self, powers: Powers) -> Exact {
        let own = || self.form.at(powers).map_or(Exact::ZERO, |value| (self.sign * value.clone()).into());
        self.changed.get(&powers).cloned().unwrap_or_else(own)
    }

    /// Returns the rest, unless that is negative.
    fn take(&mut self, powers: Powers, share: &Exact) -> Option<f64> {
        let rest = self.coefficient(powers) - share;
        let size = (rest >= Exact::ZERO).then(|| float(&rest));
        self.changed.insert(powers, rest);
        size
    }

    /// The positive terms that are left.
    pub fn terms(&self) -> impl Iterator<Item = (Powers, Exact)> {
        let all = self.form.terms.iter().map(|term| (term.0, self.coefficient(term.0)));
        all.filter(|term| !term.1.is_zero())
    }

    /// Moves as great a number as can be out of the terms. `one` is 1, as a form of the same degree.
    pub fn with_number(mut self, one: &Form) -> Option<Self> {
        owe(200 * one.terms.len() as u64);
        let room = one.terms.iter().map(|(powers, value)| self.coefficient(*powers) / value).min()?;
        if room <= Exact::ZERO || one.terms.iter().any(|term| term.1.sign() == Sign::Negative) {
            return None;
        }
        for (powers, value) in &one.terms {
            self.take(*powers, &(&room * value))?;
        }
        self.number = room / &one.scale;
        Some(self)
    }

    /// The best pairs of positive terms around this one, the best first.
    fn pairs(&self, middle: Powers, left: &[f64]) -> Vec<Pair> {
        let terms = &self.form.terms;
        owe(50 + 3 * terms.len() as u64);
        let mut pairs = Vec::new();
        for first in (0..terms.len()).take_while(|&at| terms[at].0 < middle).filter(|&at| left[at] > 0.0) {
            let mirrored = terms.binary_search_by_key(&terms[first].0.mirrored_in(middle), |term| term.0);
            if let Some(second) = mirrored.ok().filter(|&second| left[second] > 0.0) {
                pairs.push(Pair { first, second, room: 2.0 * (left[first] * left[second]).sqrt() });
            }
        }
        pairs.sort_by(|a, b| b.room.total_cmp(&a.room));
        pairs.truncate(MAX_PAIRS);
        pairs
    }

    /// Each pair gives up the same share of itself.
    fn outweigh(&mut self, middle: Powers, left: &mut [f64]) -> Option<()> {
        let mut deficit = -self.coefficient(middle);
        let size = float(&deficit);
        let (mut chosen, mut room) = (Vec::new(), 0.0);
        for pair in self.pairs(middle, left) {
            if room < 3.0 * size {
                room += pair.room;
                chosen.push(pair);
            }
        }
        if room < size * (1.0 - 1e-12) {
            return None;
        }
        let slack = ((1.0 - size / room) / 4.0).clamp(1e-13, 0.2);
        let near = |x: f64| simplest_between(x * (1.0 - slack), x * (1.0 + slack));
        for (at, pair) in chosen.iter().enumerate().rev() {
            let ratio = near((left[pair.second] / left[pair.first]).sqrt())?;
            let share = if at == 0 { deficit.clone() } else { near(size * pair.room / room)? };
            let weight = &share / (Exact::from(2) * &ratio);
            let [first, second] = [pair.first, pair.second].map(|at| self.form.terms[at].0);
            left[pair.first] = self.take(first, &weight)?;
            left[pair.second] = self.take(second, &(&weight * ratio.sqr()))?;
            deficit -= share;
            if weight <= Exact::ZERO {
                return None;
            }
            self.squares.push(Square::of_pair(weight, [first, second], ratio));
        }
        self.changed.insert(middle, Exact::ZERO);
        Some(())
    }
}

/// Two terms by their indices, and the greatest coefficient midway between them that they outweigh.
struct Pair {
    first: usize,
    second: usize,
    room: f64,
}
