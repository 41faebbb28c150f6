//! The exact step: signs of polynomials, derived line by line until one is absurd.
//!
//! Each line gives a polynomial and a set of signs. It has one of them at every bad point of the area at
//! which the open suppositions hold. A constant with the wrong sign leaves no such point. All arithmetic on
//! polynomials is exact, and the step says what to add and multiply.
//!
//! | File | Job |
//! |---|---|
//! | `polynomial` | arithmetic under a limit |
//! | `ring` | atoms, and the polynomial of each node |
//! | `laws`, `formula` | what is true of the functions, and the notation for it |

mod formula;
mod laws;
mod polynomial;
mod ring;
#[cfg(test)]
mod tests;

pub use laws::LAWS;
pub use polynomial::{Fuel, Monomial, Polynomial};
pub use ring::{Atom, FUNCTIONS, MAX_ATOMS, Ring};

pub use super::fact::{product_signs, sum_signs};
use super::{Area, Checker, Fact, Workspace};
use crate::trusted::{
    base::exact::Exact,
    enclose,
    graph::{Node, Signs},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Identity {
    /// Rounds of narrowing, which give the nodes their facts.
    pub rounds: u8,
    /// The atoms that the lines' polynomials name, by their index here.
    pub atoms: Vec<Atom>,
    pub lines: Vec<Line>,
}

/// Lines name earlier lines by their index.
#[derive(Clone, Debug, PartialEq)]
pub enum Line {
    /// A defined node minus a number, with the signs that the node's fact gives it.
    Node(Node, Exact),
    /// That the argument of a defined node is in its domain.
    Domain(Node),
    /// A polynomial, with the signs that the ranges of its atoms give it.
    Range(Polynomial),
    /// The conclusion of one of the [`LAWS`], by its index, with a line for each premise.
    Law {
        law: usize,
        arguments: Vec<Polynomial>,
        premises: Vec<usize>,
    },
    Sum(Vec<Term>),
    Suppose(Known),
    /// That line is absurd, so the last open supposition is false. It and the lines since are withdrawn.
    Deny(usize),
}

/// A weight, times a square, times powers of lines. Only a constant weight has a known sign.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub weight: Polynomial,
    pub squared: Option<Polynomial>,
    pub powers: Vec<(usize, u32)>,
}

/// That a polynomial has one of these signs.
#[derive(Clone, Debug, PartialEq)]
pub struct Known {
    pub polynomial: Polynomial,
    pub signs: Signs,
}

/// What a valid step has shown. It is empty if narrowing alone closes the area.
#[derive(Default)]
pub struct Derivation {
    /// The step's atoms, and then those that its nodes and laws brought in.
    pub atoms: Vec<Atom>,
    /// What each line says.
    pub lines: Vec<Known>,
}

impl Known {
    pub fn is_absurd(&self) -> bool {
        !self.signs.meets(evident_signs(&self.polynomial))
    }
}

/// The sign of a constant, and any sign for another polynomial.
pub fn evident_signs(polynomial: &Polynomial) -> Signs {
    polynomial.as_constant().map_or(Signs::DEFINED, |value| Signs::of(value.cmp(&Exact::ZERO)))
}

/// The signs of a power of a number with these signs.
pub fn power_signs(signs: Signs, exponent: u32) -> Signs {
    match exponent {
        0 => Signs::POSITIVE,
        _ if exponent % 2 == 1 => signs,
        _ => (signs | signs.mirrored()) & Signs::NON_NEGATIVE,
    }
}

impl Checker {
    pub(super) fn identity_clashes(&self, area: &Area, identity: &Identity, space: &mut Workspace) -> bool {
        self.derivation(area, identity, space).is_some()
    }

    /// It is `None` unless the step shows that the area has no bad point.
    pub fn derivation(&self, area: &Area, identity: &Identity, space: &mut Workspace) -> Option<Derivation> {
        let Some(facts) = self.facts_in(area, identity.rounds, space) else {
            return Some(Derivation::default());
        };
        let mut ring = Ring::new(&self.tape, facts);
        for (index, atom) in identity.atoms.iter().enumerate() {
            ring.index(atom.clone()).filter(|&given| given == index)?;
        }
        let mut deduction =
            Deduction { ring, lines: Vec::new(), in_force: Vec::new(), suppositions: Vec::new() };
        for line in &identity.lines {
            // This is also what keeps a polynomial from naming an atom that has no meaning yet.
            let known =
                deduction.read(line).filter(|known| deduction.ring.range(&known.polynomial).is_some())?;
            deduction.in_force.push(deduction.lines.len());
            deduction.lines.push(known);
        }
        let atoms = deduction.ring.atoms().iter().map(|atom| atom.0.clone()).collect();
        (deduction.suppositions.is_empty() && deduction.lines.last()?.is_absurd())
            .then_some(Derivation { atoms, lines: deduction.lines })
    }
}

/// The lines that have been read so far.
struct Deduction<'a> {
    ring: Ring<'a>,
    lines: Vec<Known>,
    /// The lines that are not withdrawn, in order.
    in_force: Vec<usize>,
    suppositions: Vec<usize>,
}

impl Deduction<'_> {
    fn line(&self, index: usize) -> Option<&Known> {
        self.in_force.binary_search(&index).ok().map(|_| &self.lines[index])
    }

    fn read(&mut self, line: &Line) -> Option<Known> {
        match line {
            Line::Node(node, number) => self.ring.node_minus(*node, number),
            Line::Domain(node) => self.ring.domain(*node),
            Line::Range(polynomial) => {
                let signs = Fact::defined(self.ring.range(polynomial)?).signs & evident_signs(polynomial);
                Some(Known { polynomial: polynomial.clone(), signs })
            }
            Line::Law { law, arguments, premises } => {
                let &(_, needed, conclusion) = LAWS.get(*law).filter(|law| law.1.len() == premises.len())?;
                for (&sentence, &premise) in needed.iter().zip(premises) {
                    let (needed, given) = (self.ring.sentence(sentence, arguments)?, self.line(premise)?);
                    (given.polynomial == needed.polynomial && given.signs.is_within(needed.signs))
                        .then_some(())?;
                }
                self.ring.sentence(conclusion, arguments)
            }
            Line::Sum(terms) => {
                let terms = terms.iter().map(|term| self.term(term)).collect::<Option<Vec<_>>>()?;
                let parts: Vec<_> = terms.iter().map(|term| &term.polynomial).collect();
                let signs = terms.iter().fold(Signs::ZERO, |signs, term| sum_signs(signs, term.signs));
                Some(Known { polynomial: Polynomial::sum(&parts, &mut self.ring.fuel)?, signs })
            }
            Line::Suppose(known) => {
                self.suppositions.push(self.lines.len());
                Some(Known { polynomial: known.polynomial.clone(), signs: known.signs & Signs::DEFINED })
            }
            Line::Deny(absurd) => {
                self.line(*absurd).filter(|line| line.is_absurd())?;
                let supposition = self.suppositions.pop()?;
                self.in_force.truncate(self.in_force.partition_point(|&line| line < supposition));
                let Known { polynomial, signs } = self.lines[supposition].clone();
                Some(Known { polynomial, signs: Signs::DEFINED - signs })
            }
        }
    }

    fn term(&mut self, term: &Term) -> Option<Known> {
        let (mut product, mut signs) = (term.weight.clone(), evident_signs(&term.weight));
        let mut factors: Vec<_> = term.squared.iter().map(|base| (base, evident_signs(base), 2)).collect();
        for &(index, exponent) in &term.powers {
            let given = self.line(index)?.signs;
            factors.push((&self.lines[index].polynomial, given, exponent));
        }
        for (base, given, exponent) in factors {
            product =
                (0..exponent).try_fold(product, |product, _| product.times(base, &mut self.ring.fuel))?;
            signs = product_signs(signs, power_signs(given, exponent));
        }
        Some(Known { polynomial: product, signs })
    }
}

impl Ring<'_> {
    /// A node's fact has signs that its range cannot show, but only against 0.
    pub fn node_minus(&mut self, node: Node, number: &Exact) -> Option<Known> {
        let fact = self.defined(node)?;
        let shifted =
            if number.is_zero() { fact } else { Fact::defined(fact.range - enclose::rational(number)) };
        let parts = [&self.node(node)?, &Polynomial::constant(-number)];
        Some(Known { polynomial: Polynomial::sum(&parts, &mut self.fuel)?, signs: shifted.signs })
    }
}
