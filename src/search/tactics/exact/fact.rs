//! Signs of polynomials, each with the reason for it. A proof is whatever its absurd fact rests on.

use std::{ops::Deref, rc::Rc};

use dashu_base::Abs;
use smallvec::SmallVec;

use super::algebra::owe;
use crate::trusted::{
    base::exact::Exact,
    checker::exact::{Known, Line, Polynomial, evident_signs, power_signs, product_signs, sum_signs},
    graph::Signs,
};

#[derive(Clone)]
pub struct Fact(Rc<Derived>);

pub struct Derived {
    pub polynomial: Polynomial,
    pub signs: Signs,
    pub reason: Reason,
    /// The suppositions that it rests on, by their addresses. It keeps them alive.
    pub supposed: SmallVec<[usize; 4]>,
}

pub enum Reason {
    /// A line that names no other.
    Given(Line),
    Law {
        law: usize,
        arguments: Vec<Polynomial>,
        premises: Vec<Fact>,
    },
    Sum(Vec<Part>),
    Supposed,
    Denied {
        supposition: Fact,
        absurd: Fact,
    },
}

/// A term of a sum.
#[derive(Clone)]
pub struct Part {
    pub weight: Polynomial,
    pub squared: Option<Polynomial>,
    pub powers: Vec<(Fact, u32)>,
}

impl Deref for Fact {
    type Target = Derived;
    fn deref(&self) -> &Derived {
        &self.0
    }
}

impl Part {
    pub fn of(weight: Polynomial) -> Self {
        Self { weight, squared: None, powers: Vec::new() }
    }

    pub fn number(weight: Exact) -> Self {
        Self::of(Polynomial::constant(weight))
    }

    pub fn square(weight: Exact, base: Polynomial) -> Self {
        match base.as_constant() {
            Some(base) => Self::number(weight * base.sqr()),
            None => Self { squared: Some(base), ..Self::number(weight) },
        }
    }

    pub fn times(self, fact: &Fact) -> Self {
        self.times_power(fact, 1)
    }

    /// A fact that is a bare number or a multiple of another leaves no line of its own.
    pub fn times_power(mut self, fact: &Fact, exponent: usize) -> Self {
        match &fact.reason {
            _ if exponent == 0 => {}
            Reason::Sum(parts) if parts.len() == 1 && parts[0].is_multiple() => {
                self.weight = &self.weight * &parts[0].weight.pow(exponent);
                self.powers.extend(parts[0].powers.iter().map(|power| (power.0.clone(), exponent as u32)));
            }
            _ => self.powers.push((fact.clone(), exponent as u32)),
        }
        self
    }

    pub fn scaled(self, factor: &Exact) -> Self {
        Self { weight: self.weight.scaled(factor), ..self }
    }

    fn is_multiple(&self) -> bool {
        self.weight.is_constant() && self.squared.is_none() && matches!(self.powers[..], [] | [(_, 1)])
    }

    pub fn signs(&self) -> Signs {
        let squared = self.squared.iter().map(|base| power_signs(evident_signs(base), 2));
        let powers = self.powers.iter().map(|(fact, exponent)| power_signs(fact.signs, *exponent));
        squared.chain(powers).fold(evident_signs(&self.weight), product_signs)
    }

    pub fn polynomial(&self) -> Polynomial {
        let squared = self.squared.iter().map(|base| base * base);
        let powers = self.powers.iter().map(|(fact, exponent)| fact.polynomial.pow(*exponent as usize));
        squared.chain(powers).fold(self.weight.clone(), |product, factor| &product * &factor)
    }
}

impl Fact {
    pub fn new(Known { polynomial, signs }: Known, reason: Reason) -> Self {
        let mut supposed: SmallVec<[usize; 4]> =
            reason.premises().iter().flat_map(|premise| premise.supposed.iter().copied()).collect();
        owe(100 + 4 * supposed.len() as u64);
        supposed.sort_unstable();
        supposed.dedup();
        if let Reason::Denied { supposition, .. } = &reason {
            supposed.retain(|address| *address != supposition.address());
        }
        Self(Rc::new_cyclic(|own: &std::rc::Weak<Derived>| {
            supposed.extend(matches!(reason, Reason::Supposed).then(|| own.as_ptr().addr()));
            Derived { polynomial, signs, reason, supposed }
        }))
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub fn sum(parts: Vec<Part>) -> Self {
        let polynomials: Vec<_> = parts.iter().map(Part::polynomial).collect();
        Self::sum_to(Polynomial::total(&polynomials), parts)
    }

    /// A sum whose polynomial the caller knows. The checker finds out if it is another.
    pub fn sum_to(polynomial: Polynomial, mut parts: Vec<Part>) -> Self {
        parts.retain(|part| !part.weight.is_zero());
        let signs = parts.iter().fold(Signs::ZERO, |signs, part| sum_signs(signs, part.signs()));
        if let [Part { weight, squared: None, powers }] = &parts[..]
            && let [(only, 1)] = &powers[..]
            && *weight == Polynomial::whole(1)
        {
            return only.clone();
        }
        if parts.is_empty() {
            parts.push(Part::number(Exact::ZERO));
        }
        Self::new(Known { polynomial, signs }, Reason::Sum(parts))
    }

    /// What anyone can see: the sign of a constant, and nothing of another polynomial.
    pub fn evident(polynomial: Polynomial) -> Self {
        Self::sum_to(polynomial.clone(), vec![Part::of(polynomial)])
    }

    pub fn suppose(polynomial: Polynomial, signs: Signs) -> Self {
        Self::new(Known { polynomial, signs }, Reason::Supposed)
    }

    pub fn rests_on(&self, supposition: &Self) -> bool {
        self.supposed.contains(&supposition.address())
    }

    pub fn denied_by(&self, absurd: Self) -> Self {
        let known = Known { polynomial: self.polynomial.clone(), signs: Signs::DEFINED - self.signs };
        Self::new(known, Reason::Denied { supposition: self.clone(), absurd })
    }

    pub fn is_absurd(&self) -> bool {
        !self.signs.meets(evident_signs(&self.polynomial))
    }

    /// The same contradiction, with the weight 1 or -1 on its first term.
    pub fn tidied(&self) -> Self {
        let Reason::Sum(parts) = &self.reason else { return self.clone() };
        let factor = parts[0]
            .weight
            .as_constant()
            .filter(|first| !first.is_zero())
            .map_or(Exact::ONE, |first| Exact::ONE / first.abs());
        Self::sum_to(
            self.polynomial.scaled(&factor),
            parts.iter().map(|part| part.clone().scaled(&factor)).collect(),
        )
    }

    /// Whether it is known to be positive, or known to be negative.
    pub fn is_strict(&self) -> bool {
        self.signs == Signs::POSITIVE || self.signs == Signs::NEGATIVE
    }

    /// 1 if it is never negative, and else -1 if it is never positive.
    pub fn side(&self) -> Option<i32> {
        [(1, Signs::NEGATIVE), (-1, Signs::POSITIVE)]
            .iter()
            .find(|side| !self.signs.meets(side.1))
            .map(|s| s.0)
    }

    pub fn by(&self, weight: impl Into<Exact>) -> Part {
        Part::number(weight.into()).times(self)
    }

    pub fn scaled(&self, factor: impl Into<Exact>) -> Self {
        let factor = factor.into();
        if factor.is_one() {
            self.clone()
        } else {
            Self::sum_to(self.polynomial.scaled(&factor), vec![self.by(factor)])
        }
    }

    /// Two facts on one polynomial as one, which is absurd if they have no sign in common.
    pub fn and(&self, other: &Self) -> Self {
        let common = self.signs & other.signs;
        if common == self.signs || common == other.signs {
            return if common == self.signs { self } else { other }.clone();
        }
        if common == Signs::NONE {
            return Self::sum_to(Polynomial::default(), vec![self.by(1), other.by(-1)]);
        }
        // Of these three, one says "not 0", one "at least 0" and one "at most 0".
        let supposition = Self::suppose(self.polynomial.clone(), Signs::DEFINED - common);
        let mut three = [self, other, &supposition];
        three.sort_by_key(|fact| fact.signs != Signs::NON_ZERO);
        let parts = vec![Part::number(Exact::ONE).times_power(three[0], 2), three[1].by(-1).times(three[2])];
        supposition.denied_by(Self::sum_to(Polynomial::default(), parts))
    }

    /// The sign of `quotient`, which gives this polynomial when multiplied by a divisor that is not 0.
    ///
    /// Unless this fact says "0" or "not 0", the divisor must have one sign.
    pub fn over(&self, divisor: &Self, quotient: Polynomial) -> Self {
        let supposition = Self::suppose(quotient, Signs::DEFINED - product_signs(self.signs, divisor.signs));
        let parts = vec![supposition.by(1).times(divisor), self.by(-1)];
        supposition.denied_by(Self::sum_to(Polynomial::default(), parts))
    }

    /// That `factor` is not 0, where this polynomial is not 0 and is its product with `cofactor`.
    pub fn factor_is_not_zero(&self, factor: Polynomial, cofactor: Polynomial) -> Self {
        let supposition = Self::suppose(factor, Signs::ZERO);
        let parts = vec![Part::of(cofactor).times(&supposition), self.by(-1)];
        supposition.denied_by(Self::sum_to(Polynomial::default(), parts))
    }

    /// That `base` is 0, where this polynomial is its square and is not positive.
    pub fn base_is_zero(&self, base: Polynomial) -> Self {
        let supposition = Self::suppose(base, Signs::NON_ZERO);
        let parts = vec![Part::number(Exact::ONE).times_power(&supposition, 2), self.by(-1)];
        supposition.denied_by(Self::sum_to(Polynomial::default(), parts))
    }
}

impl Reason {
    pub fn premises(&self) -> Vec<&Fact> {
        match self {
            Self::Given(_) | Self::Supposed => Vec::new(),
            Self::Law { premises, .. } => premises.iter().collect(),
            Self::Sum(parts) => parts.iter().flat_map(|part| &part.powers).map(|power| &power.0).collect(),
            Self::Denied { absurd, .. } => vec![absurd],
        }
    }
}
