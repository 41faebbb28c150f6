//! The terms of `coq/Exact.v`: each in Coq, and what Coq will find that it says.

use std::fmt::Write;

use super::page::Page;
use crate::{
    coq::{mirror::Signs, tape::Node},
    trusted::{base::exact::Exact, checker::exact::Polynomial},
};

#[derive(Clone)]
pub struct Term {
    pub polynomial: Polynomial,
    pub signs: Signs,
    pub text: String,
    /// The lines that it names.
    pub lines: Vec<usize>,
}

/// The sign of a constant, and any sign for another polynomial.
pub fn evident(polynomial: &Polynomial) -> Signs {
    let sign = |x: Exact| Signs { below: x < Exact::ZERO, zero: x.is_zero(), above: x > Exact::ZERO };
    polynomial.as_constant().map_or(Signs::ANY, sign)
}

impl Term {
    pub fn line(line: usize, polynomial: Polynomial, signs: Signs) -> Self {
        Self { polynomial, signs, text: format!("(Exact.Line {line})"), lines: vec![line] }
    }

    pub fn is_absurd(&self) -> bool {
        !self.signs.overlaps(evident(&self.polynomial))
    }

    /// The terms are paired off, so that a long sum is not deep.
    pub fn sum(terms: &[Self]) -> Option<Self> {
        if terms.len() < 2 {
            return terms.first().cloned();
        }
        let (first, second) = terms.split_at(terms.len() / 2);
        let (s, t) = (Self::sum(first)?, Self::sum(second)?);
        Some(s.joined("Plus", &t, &s.polynomial + &t.polynomial, s.signs + t.signs))
    }

    pub fn times(&self, other: &Self) -> Self {
        self.joined("Times", other, &self.polynomial * &other.polynomial, self.signs * other.signs)
    }

    /// For an exponent of at least 1.
    pub fn power(&self, exponent: u32) -> Self {
        if exponent < 2 {
            return self.clone();
        }
        let Self { polynomial, signs, text, lines } = self.power(exponent / 2);
        let text = format!("(Exact.Square {text})");
        let square = Self { polynomial: &polynomial * &polynomial, signs: signs.abs(), text, lines };
        if exponent % 2 == 1 { square.times(self) } else { square }
    }

    fn joined(&self, name: &str, other: &Self, polynomial: Polynomial, signs: Signs) -> Self {
        let text = format!("(Exact.{name} {} {})", self.text, other.text);
        Self { polynomial, signs, text, lines: [&self.lines[..], &other.lines].concat() }
    }
}

impl Page<'_> {
    pub(super) fn free(&self, polynomial: &Polynomial) -> Term {
        let text = format!("(Exact.Free {})", self.monomials(polynomial));
        Term { polynomial: polynomial.clone(), signs: evident(polynomial), text, lines: Vec::new() }
    }

    pub(super) fn signed(&mut self, node: Node) -> Option<Term> {
        let (polynomial, signs) = (self.polynomial(node)?, self.fact(node).signs);
        Some(Term { polynomial, signs, text: format!("(Exact.Node {node})"), lines: Vec::new() })
    }

    /// The node less a number, which must be on the side of its range that the signs say.
    pub(super) fn shifted(&mut self, node: Node, number: &Exact, signs: Signs) -> Option<Term> {
        let text = format!("(Exact.Shifted {node} ({}) {})", number.numerator(), number.denominator());
        Some(Term { polynomial: self.polynomial(node)?.plus(&-number), signs, text, lines: Vec::new() })
    }

    /// The caller works out the conclusion, as `coq/Laws.v` states it.
    pub(super) fn law(
        &self,
        name: &str,
        arguments: &[&Polynomial],
        premises: &[Term],
        (polynomial, signs): (Polynomial, Signs),
    ) -> Term {
        let [a, b] = [0, 1].map(|at| arguments.get(at).map_or("Exact.End".to_owned(), |p| self.monomials(p)));
        let [s, t] = [0, 1].map(|at| premises.get(at).map_or("(Exact.Free Exact.End)", |term| &term.text));
        let lines = premises.iter().flat_map(|premise| &premise.lines).copied().collect();
        Term { polynomial, signs, text: format!("(Exact.Law Laws.{name} {a} {b} {s} {t})"), lines }
    }

    pub(super) fn monomials(&self, polynomial: &Polynomial) -> String {
        let mut text = String::new();
        for (monomial, value) in polynomial.terms() {
            let powers = monomial.iter().zip(&self.atoms);
            let unknowns =
                powers.flat_map(|(&exponent, atom)| std::iter::repeat_n(atom.node, exponent.into()));
            let (numerator, denominator) = (value.numerator(), value.denominator());
            let _ = write!(text, "(Exact.Term ({numerator}) {denominator} {} ", list(unknowns));
        }
        text + "Exact.End" + &")".repeat(polynomial.len())
    }
}

/// A list of nodes in Coq.
pub fn list(nodes: impl IntoIterator<Item = Node>) -> String {
    let nodes: Vec<_> = nodes.into_iter().map(|node| node.to_string()).collect();
    format!("[{}]%positive", nodes.join(";"))
}
