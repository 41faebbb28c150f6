//! How the sign of a polynomial with roots and quotients follows from the signs of plain polynomials.
//!
//! A square root parts a polynomial into `x + y`, where `y` has its odd powers. If `x >= 0` and the *norm*
//! `x² - y²` is at least 0, then so is the sum, and the norm has even powers alone. A cube root makes three parts,
//! with the norm `x³ + y³ + z³ - 3xyz`. A scale parts the terms by their degrees in the same way.
//!
//! Radicands and divisors are put in last, so the norms are products of short polynomials. A node is worked
//! out only when its sign is asked for.

use std::rc::Rc;

use dashu_base::Gcd;
use rustc_hash::FxHashMap;

use super::definitions::{Definition, Definitions, Scale};
use crate::{
    search::tactics::exact::{
        fact::{Fact, Part},
        prover::{Flow, Prover},
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Monomial, Polynomial, product_signs},
        graph::Signs,
    },
};

pub type Node = usize;

/// A polynomial, as a factor of one sign times the polynomial of a node.
#[derive(Clone)]
pub struct Multiple {
    pub factor: Fact,
    pub node: Node,
}

impl Multiple {
    /// The signs of the node that give the product these signs, if there are such.
    pub fn needs(&self, wanted: Signs) -> Option<Signs> {
        let needed = wanted.mirrored_if(self.factor.side() == Some(-1));
        product_signs(needed, self.factor.signs).is_within(wanted).then_some(needed)
    }
}

pub enum Shape {
    /// It has no defined atom, and is homogeneous if there is a scale.
    Plain,
    /// Times the positive divisor, it is `rest` plus `gap`, which is 0 by an equation.
    Rewritten {
        divisor: Fact,
        rest: Multiple,
        gap: Fact,
        /// That of the divisor, if it is a polynomial in the atoms.
        reciprocal: Option<Polynomial>,
    },
    /// The same polynomial, parted by each of several roots. What is degenerate in one order may not be in another.
    Choice(Vec<Node>),
    Sum {
        parts: Vec<(Polynomial, Multiple)>,
    },
}

/// A part of a sum or its norm, with the signs that it is to have.
#[derive(Clone, Copy)]
pub enum Premise {
    Part(usize, Signs),
    Norm(Signs),
}

/// The ways in which a sum of so many parts can have these signs.
pub fn ways(count: usize, wanted: Signs) -> Vec<Vec<Premise>> {
    let weak = wanted | Signs::ZERO;
    let by_parts = |strict: usize| -> Vec<_> {
        (0..count).map(|at| Premise::Part(at, if at == strict { wanted } else { weak })).collect()
    };
    // Of two parts, the one with the wanted sign must be the larger. A norm of three has the sum's own sign.
    let is_negative = wanted.meets(Signs::NEGATIVE);
    let norm = |at: usize| wanted.mirrored_if(count == 2 && is_negative != (at == 1));
    let by_norm = |at: usize| vec![Premise::Part(at, weak), Premise::Norm(norm(at))];
    (0..if wanted == weak { 1 } else { count }).map(by_parts).chain((0..count).map(by_norm)).collect()
}

struct Entry {
    polynomial: Polynomial,
    /// The root to part it by, in one of the nodes of a choice.
    root: Option<usize>,
    shape: Option<Rc<Shape>>,
    norm: Option<Multiple>,
}

pub struct Norms {
    pub definitions: Definitions,
    entries: Vec<Entry>,
    nodes: FxHashMap<Polynomial, Node>,
}

impl Norms {
    pub fn new(definitions: Definitions) -> Self {
        Self { definitions, entries: Vec::new(), nodes: FxHashMap::default() }
    }

    pub fn node(&mut self, polynomial: &Polynomial) -> Node {
        *self.nodes.entry(polynomial.clone()).or_insert_with(|| {
            self.entries.push(Entry { polynomial: polynomial.clone(), root: None, shape: None, norm: None });
            self.entries.len() - 1
        })
    }

    pub fn polynomial(&self, node: Node) -> &Polynomial {
        &self.entries[node].polynomial
    }

    pub fn known_shape(&self, node: Node) -> Option<&Shape> {
        self.entries[node].shape.as_deref()
    }

    /// What a premise is about, if that has been worked out.
    pub fn known_subject(&self, node: Node, premise: Premise) -> Option<(&Multiple, Signs)> {
        match (self.known_shape(node)?, premise) {
            (Shape::Sum { parts }, Premise::Part(at, signs)) => Some((&parts[at].1, signs)),
            (_, Premise::Norm(signs)) => Some((self.entries[node].norm.as_ref()?, signs)),
            _ => None,
        }
    }

    pub fn shape(&mut self, prover: &mut Prover, node: Node) -> Flow<Rc<Shape>> {
        if let Some(shape) = &self.entries[node].shape {
            return Ok(shape.clone());
        }
        let polynomial = self.polynomial(node).clone();
        let step = match self.entries[node].root {
            Some(root) => self.definitions.part(&polynomial, root),
            None => self.definitions.step(prover, &polynomial)?,
        };
        let shape = Rc::new(match step {
            Step::None => Shape::Plain,
            Step::Rewrite { divisor, rest, gap, reciprocal } => {
                Shape::Rewritten { divisor, rest: self.multiple(prover, rest)?, gap, reciprocal }
            }
            Step::Choose(roots) => {
                let first = self.entries.len();
                let entry = |root| Entry {
                    polynomial: polynomial.clone(),
                    root: Some(root),
                    shape: None,
                    norm: None,
                };
                self.entries.extend(roots.into_iter().map(entry));
                Shape::Choice((first..self.entries.len()).collect())
            }
            Step::Part(parts) => {
                let parts = parts.into_iter().map(|part| Ok((part.clone(), self.multiple(prover, part)?)));
                Shape::Sum { parts: parts.collect::<Flow<_>>()? }
            }
        });
        self.entries[node].shape = Some(shape.clone());
        Ok(shape)
    }

    /// The parts must be those of the node.
    pub fn norm(
        &mut self,
        prover: &mut Prover,
        node: Node,
        parts: &[(Polynomial, Multiple)],
    ) -> Flow<Multiple> {
        if let Some(norm) = &self.entries[node].norm {
            return Ok(norm.clone());
        }
        let norm = match parts {
            [(x, _), (y, _)] => &prover.product(x, x)? - &prover.product(y, y)?,
            _ => {
                let mut terms = Vec::new();
                for at in 0..3 {
                    let [x, y, z] = [0, 1, 2].map(|offset| &parts[(at + offset) % 3].0);
                    let cofactor = &prover.product(x, x)? - &prover.product(y, z)?;
                    terms.push(prover.product(x, &cofactor)?);
                }
                Polynomial::total(&terms)
            }
        };
        let norm = self.multiple(prover, norm)?;
        self.entries[node].norm = Some(norm.clone());
        Ok(norm)
    }

    /// Divides out the factors of known sign.
    pub fn multiple(&mut self, prover: &mut Prover, polynomial: Polynomial) -> Flow<Multiple> {
        let mut rest = polynomial.primitive();
        let number = if rest.is_zero() { Exact::ONE } else { polynomial.leading() / rest.leading() };
        let mut factor = Part::number(number);
        for known in &self.definitions.factors {
            let mut exponent = 0;
            while let Some(quotient) = rest.divided_by(&known.polynomial).filter(|_| !rest.is_zero()) {
                rest = quotient;
                exponent += 1;
            }
            factor = factor.times_power(known, exponent);
            prover.spend(0)?;
        }
        Ok(Multiple { factor: Fact::sum(vec![factor]), node: self.node(&rest) })
    }
}

/// What is done to a polynomial next.
enum Step {
    None,
    Rewrite {
        divisor: Fact,
        rest: Polynomial,
        gap: Fact,
        reciprocal: Option<Polynomial>,
    },
    /// Roots, by their places among the definitions.
    Choose(Vec<usize>),
    Part(Vec<Polynomial>),
}

impl Definition {
    fn class_of(&self, monomial: &Monomial) -> usize {
        usize::from(*monomial.get(self.atom).unwrap_or(&0)) % self.degree
    }
}

impl Definitions {
    fn step(&self, prover: &mut Prover, polynomial: &Polynomial) -> Flow<Step> {
        let mut present =
            self.all.iter().enumerate().filter(|(_, definition)| polynomial.has(definition.atom));
        let mut roots = Vec::new();
        for (at, definition) in present.clone() {
            if polynomial.terms().iter().any(|term| definition.class_of(&term.0) > 0) {
                roots.push(at);
            }
            // The roots inside it must wait until it is put in.
            if definition.is_nested && roots.is_empty() {
                return put_in(prover, definition, polynomial);
            } else if definition.is_nested {
                break;
            }
        }
        match (&roots[..], present.next(), &self.scale) {
            (&[root], ..) => Ok(self.part(polynomial, root)),
            ([_, ..], ..) => Ok(Step::Choose(roots)),
            (_, Some((_, definition)), _) => put_in(prover, definition, polynomial),
            (_, _, Some(scale)) if !polynomial.is_homogeneous() => level(prover, scale, polynomial),
            _ => Ok(Step::None),
        }
    }

    fn part(&self, polynomial: &Polynomial, root: usize) -> Step {
        let root = &self.all[root];
        let class = |class: usize| polynomial.filtered(|monomial| root.class_of(monomial) == class);
        Step::Part((0..root.degree).map(class).collect())
    }
}

fn put_in(prover: &mut Prover, definition: &Definition, polynomial: &Polynomial) -> Flow<Step> {
    let Definition { atom, equation, lead, .. } = definition;
    let (steps, quotient, rest) = prover.divide(polynomial, &equation.polynomial, *atom)?;
    let divisor = Fact::sum(vec![Part::number(Exact::ONE).times_power(lead, steps)]);
    let gap = Fact::sum(vec![Part::of(quotient).times(equation)]);
    let reciprocal = match equation.polynomial.coefficient(*atom, 0).as_constant() {
        _ if steps == 0 => Some(Polynomial::whole(1)),
        Some(number) if !number.is_zero() => {
            Some(Polynomial::atom(*atom).scaled(&(Exact::NEG_ONE / number)).pow(steps))
        }
        _ => None,
    };
    Ok(Step::Rewrite { divisor, rest, gap, reciprocal })
}

fn level(prover: &mut Prover, scale: &Scale, polynomial: &Polynomial) -> Flow<Step> {
    let multiple = scale.levelling(prover, polynomial)?;
    if !multiple.is_zero() {
        let gap = Fact::sum(vec![Part::of(-&multiple).times(&scale.equation)]);
        let divisor = Fact::evident(Polynomial::whole(1));
        let (rest, reciprocal) = (polynomial - &gap.polynomial, Some(Polynomial::whole(1)));
        return Ok(Step::Rewrite { divisor, rest, gap, reciprocal });
    }
    let (top, whole) = (polynomial.degree(), scale.form.degree());
    let unit = polynomial.degrees().fold(whole, |unit, degree| unit.gcd(top - degree));
    let count = if (whole / unit).is_multiple_of(2) { 2 } else { 3 };
    let class = |class: u32| polynomial.of_degrees(|degree| (top - degree) / unit % count == class);
    Ok(Step::Part((0..count).map(class).collect()))
}
