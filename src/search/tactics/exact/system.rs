//! The facts that are to be shown contradictory, in a normal form and without repeats.

use std::rc::Rc;

use super::{
    algebra::numbers::sign,
    fact::{Fact, Part},
    prover::{End, Flow},
};
use crate::trusted::{
    base::exact::Exact,
    checker::exact::{Polynomial, product_signs, sum_signs},
    graph::Signs,
};

/// Its polynomial has coprime whole coefficients, and is `> 0`, `>= 0`, `= 0` or `!= 0`.
#[derive(Clone)]
pub struct Constraint {
    pub fact: Fact,
    /// Whether it follows from the others, so that a method may leave it out.
    pub is_spare: bool,
    shape: Rc<Polynomial>,
}

#[derive(Clone, Default)]
pub struct System {
    constraints: Vec<Constraint>,
}

/// What is left without the constant term, up to a factor.
fn shape(polynomial: &Polynomial) -> Polynomial {
    polynomial.plus(&-polynomial.at_monomial(&[])).primitive()
}

/// The factor and the summand that turn one polynomial into another of its shape.
fn link(from: &Polynomial, to: &Polynomial) -> (Exact, Exact) {
    let factor = to.leading() / from.leading();
    let summand = to.at_monomial(&[]) - &factor * from.at_monomial(&[]);
    (factor, summand)
}

fn implied_signs(fact: &Fact, polynomial: &Polynomial) -> Signs {
    let (factor, summand) = link(&fact.polynomial, polynomial);
    sum_signs(product_signs(fact.signs, sign(&factor)), sign(&summand))
}

fn implied(fact: &Fact, polynomial: &Polynomial) -> Fact {
    let (factor, summand) = link(&fact.polynomial, polynomial);
    Fact::sum_to(polynomial.clone(), vec![fact.by(factor), Part::number(summand)])
}

impl System {
    pub fn all(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The facts that are not spare.
    pub fn needed(&self) -> impl Iterator<Item = &Fact> + Clone {
        self.constraints.iter().filter(|constraint| !constraint.is_spare).map(|constraint| &constraint.fact)
    }

    pub fn equations(&self) -> impl Iterator<Item = &Fact> {
        self.constraints.iter().map(|constraint| &constraint.fact).filter(|fact| fact.signs == Signs::ZERO)
    }

    /// The atoms of the needed facts.
    pub fn atoms(&self) -> Vec<usize> {
        let mut atoms: Vec<_> = self.needed().flat_map(|fact| fact.polynomial.atoms()).collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    pub fn degree(&self) -> u32 {
        self.needed().map(|fact| fact.polynomial.degree()).max().unwrap_or(0)
    }

    pub fn take(&mut self, mut is_taken: impl FnMut(&Constraint) -> bool) -> Vec<Constraint> {
        self.constraints.extract_if(.., |constraint| is_taken(constraint)).collect()
    }

    pub fn remove(&mut self, fact: &Fact) {
        self.constraints.retain(|constraint| constraint.fact.address() != fact.address());
    }

    pub fn with(&self, fact: Fact) -> Flow<Self> {
        let mut system = self.clone();
        system.add(fact).map(|()| system)
    }

    pub fn add(&mut self, fact: Fact) -> Flow {
        self.insert(fact, false)
    }

    pub fn insert(&mut self, fact: Fact, is_spare: bool) -> Flow {
        if fact.is_absurd() {
            return Err(End::Absurd(fact));
        }
        if fact.polynomial.is_constant() || fact.signs == Signs::DEFINED || fact.polynomial.is_unwieldy() {
            return Ok(());
        }
        let is_mirrored = match fact.signs {
            Signs::ZERO | Signs::NON_ZERO => fact.polynomial.leading() < Exact::ZERO,
            signs => signs.meets(Signs::NEGATIVE),
        };
        let fact = fact.scaled(Exact::from(if is_mirrored { -1 } else { 1 }) / fact.polynomial.content());
        let is_spare = is_spare && fact.signs != Signs::ZERO;
        let shape = Rc::new(shape(&fact.polynomial));
        for index in (0..self.constraints.len()).rev() {
            let old = self.constraints[index].clone();
            if old.shape != shape {
                continue;
            }
            let signs = implied_signs(&old.fact, &fact.polynomial);
            if signs.is_within(fact.signs) && (is_spare || !old.is_spare) {
                return Ok(());
            }
            if !signs.meets(fact.signs) || link(&old.fact.polynomial, &fact.polynomial).1.is_zero() {
                self.constraints.remove(index);
                let both = fact.and(&implied(&old.fact, &fact.polynomial));
                return self.insert(both, is_spare && old.is_spare);
            }
            if implied_signs(&fact, &old.fact.polynomial).is_within(old.fact.signs)
                && (old.is_spare || !is_spare)
            {
                self.constraints.remove(index);
            }
        }
        self.constraints.push(Constraint { fact, is_spare, shape });
        Ok(())
    }

    /// What the constraints of the polynomial's own shape say of it.
    pub fn signs_of(&self, polynomial: &Polynomial) -> Vec<Fact> {
        let shape = shape(polynomial);
        let alike = self.constraints.iter().filter(|constraint| *constraint.shape == shape);
        let telling =
            alike.filter(|constraint| implied_signs(&constraint.fact, polynomial) != Signs::DEFINED);
        telling.map(|constraint| implied(&constraint.fact, polynomial)).collect()
    }

    /// The tightest bound below the atom or above it, as its number and the fact `±(atom - number) >= 0`.
    pub fn bound(&self, atom: usize, is_upper: bool, may_be_spare: bool) -> Option<(Exact, Fact)> {
        let atom = Polynomial::atom(atom);
        let side = Exact::from(if is_upper { -1 } else { 1 });
        let bounds = self.constraints.iter().filter(|c| *c.shape == atom && (may_be_spare || !c.is_spare));
        let bounds = bounds.map(|constraint| &constraint.fact).filter(|fact| fact.signs != Signs::NON_ZERO);
        let facing = bounds.filter(|fact| (fact.polynomial.leading() < Exact::ZERO) == is_upper);
        let end = |fact: &Fact| -fact.polynomial.at_monomial(&[]) / fact.polynomial.leading();
        let best = facing.max_by_key(|fact| end(fact) * &side)?;
        Some((end(best), best.scaled(&side / best.polynomial.leading())))
    }
}
