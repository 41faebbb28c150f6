//! The polynomials of an exact step as text.

use std::cmp::Reverse;

use dashu_base::Abs;

use crate::trusted::{
    base::exact::{self, Exact},
    checker::exact::{Atom, Monomial, Polynomial},
    graph::Node,
};

/// A longer atom gets a short name. Atoms inside atoms could otherwise double the text at each level.
const LONGEST_ATOM: usize = 2_000;

/// A number times some factors, divided by others.
pub struct Product {
    pub number: Exact,
    pub factors: Vec<String>,
    pub divisors: Vec<String>,
}

impl Product {
    pub fn of(number: Exact) -> Self {
        Self { number, factors: Vec::new(), divisors: Vec::new() }
    }
}

enum Written {
    Factor(String),
    /// The atom is 1 divided by this.
    Divisor(String),
}

/// How each atom of a step is written.
pub struct Atoms(Vec<Written>);

impl Atoms {
    pub fn new(atoms: Vec<Atom>, name_of_node: &dyn Fn(Node) -> String) -> Self {
        let mut all = Self(Vec::new());
        for atom in atoms {
            let is_inverse = matches!(atom, Atom::Inverse(_));
            let text = match atom {
                Atom::Node(node) => bracketed(name_of_node(node)),
                Atom::Pi => "pi".into(),
                Atom::Name(a) | Atom::Inverse(a) => bracketed(all.polynomial(&a)),
                Atom::Apply(function, a) => format!("{}({})", function.name(), all.polynomial(&a)),
            };
            if text.len() > LONGEST_ATOM {
                all.0.push(Written::Factor(format!("a{}", all.0.len())));
            } else {
                all.0.push(if is_inverse { Written::Divisor(text) } else { Written::Factor(text) });
            }
        }
        all
    }

    /// Terms of a higher degree come first, but `1 - x` reads better than `-x + 1`.
    pub fn polynomial(&self, polynomial: &Polynomial) -> String {
        let mut terms: Vec<_> = polynomial.terms().iter().rev().collect();
        terms.sort_by_key(|(monomial, _)| Reverse(monomial.iter().map(|&n| u32::from(n)).sum::<u32>()));
        if matches!(terms[..], [(_, first), (_, second)] if *first < Exact::ZERO && *second > Exact::ZERO) {
            terms.reverse();
        }
        sum(terms.into_iter().map(|(monomial, number)| self.product(number, monomial)))
    }

    fn product(&self, number: &Exact, monomial: &Monomial) -> Product {
        let mut product = Product::of(number.clone());
        for (&exponent, atom) in monomial.iter().zip(&self.0).filter(|(exponent, _)| **exponent > 0) {
            match atom {
                Written::Factor(text) => product.factors.push(raised(text, exponent.into())),
                Written::Divisor(text) => product.divisors.push(raised(text, exponent.into())),
            }
        }
        product
    }
}

/// In brackets, unless it is one name, one number or one call.
pub fn bracketed(text: String) -> String {
    let mut depth = 0;
    let is_loose = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && " +-*/^".contains(c)
    };
    if text.chars().any(is_loose) { format!("({text})") } else { text }
}

pub fn raised(base: &str, exponent: u32) -> String {
    if exponent == 1 { base.into() } else { format!("{base}^{exponent}") }
}

pub fn sum(terms: impl Iterator<Item = Product>) -> String {
    let mut text = String::new();
    for Product { number, mut factors, divisors } in terms {
        text += match (text.is_empty(), number < Exact::ZERO) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = number.abs();
        if !size.is_one() || factors.is_empty() {
            let fraction = size.to_string();
            let decimal = exact::format(&size);
            factors.insert(0, if decimal.len() + 1 < fraction.len() { decimal } else { fraction });
        }
        text += &factors.join("*");
        text.extend(divisors.iter().flat_map(|divisor| ["/", divisor]));
    }
    if text.is_empty() { "0".into() } else { text }
}
