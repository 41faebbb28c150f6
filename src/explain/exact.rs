//! An exact step as mathematics that a person can follow.

use dashu_base::Abs;

use crate::trusted::{
    base::exact::{self, Exact},
    checker::{
        Area, Checker, Workspace,
        exact::{Atom, Derivation, Identity, Known, Line, Monomial, Polynomial, Term},
    },
    graph::{Node, Signs},
};

/// The longest step that is told in one sentence.
const SENTENCE: usize = 160;

struct Teller<'a> {
    lines: &'a [Line],
    known: Vec<Known>,
    atoms: Vec<String>,
    /// What each line is called, once it has been told.
    labels: Vec<String>,
}

/// The lines of an argument by contradiction. There are none if the step is not valid.
///
/// `name_of_node` is asked for the variables, and for the nodes that the step does not take apart.
pub fn explain(
    checker: &Checker,
    area: &Area,
    identity: &Identity,
    name_of_node: &dyn Fn(Node) -> String,
) -> Vec<String> {
    let Some(Derivation { atoms, lines: known }) =
        checker.derivation(area, identity, &mut Workspace::default())
    else {
        return Vec::new();
    };
    if known.is_empty() {
        return vec!["Interval arithmetic leaves no counterexample.".into()];
    }
    let mut teller =
        Teller { lines: &identity.lines, labels: vec![String::new(); known.len()], known, atoms: Vec::new() };
    for atom in atoms {
        let name = match atom {
            Atom::Node(node) => bracketed(name_of_node(node)),
            Atom::Pi => "pi".into(),
            Atom::Name(a) => bracketed(teller.polynomial(&a)),
            Atom::Inverse(a) => format!("(1/{})", bracketed(teller.polynomial(&a))),
            Atom::Apply(function, a) => format!("{}({})", function.name(), teller.polynomial(&a)),
        };
        // Atoms inside atoms could otherwise double the text at each level.
        teller.atoms.push(if name.len() > 2_000 { format!("a{}", teller.atoms.len()) } else { name });
    }
    teller.sentence().map_or_else(|| teller.numbered(), |sentence| vec![sentence])
}

/// In brackets, unless it is one name, one number or one call.
fn bracketed(text: String) -> String {
    let mut depth = 0;
    let is_loose = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && " +-*/^".contains(c)
    };
    if text.chars().any(is_loose) { format!("({text})") } else { text }
}

fn relation(signs: Signs) -> &'static str {
    match signs {
        Signs::NEGATIVE => "< 0",
        Signs::NON_POSITIVE => "<= 0",
        Signs::ZERO => "= 0",
        Signs::NON_ZERO => "!= 0",
        Signs::NON_NEGATIVE => ">= 0",
        Signs::POSITIVE => "> 0",
        _ => "is a number",
    }
}

fn raised(base: &str, exponent: u32) -> String {
    if exponent == 1 { base.into() } else { format!("{base}^{exponent}") }
}

/// A sum of numbers times products.
fn sum(terms: impl Iterator<Item = (Exact, Vec<String>)>) -> String {
    let mut text = String::new();
    for (value, mut factors) in terms {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(value < Exact::ZERO)];
        let size = value.abs();
        if !size.is_one() || factors.is_empty() {
            let [fraction, decimal] = [size.to_string(), exact::format(&size)];
            factors.insert(0, if decimal.len() + 1 < fraction.len() { decimal } else { fraction });
        }
        text += &factors.join("*");
    }
    if text.is_empty() { "0".into() } else { text }
}

impl Teller<'_> {
    fn polynomial(&self, polynomial: &Polynomial) -> String {
        let mut terms: Vec<_> = polynomial.terms().iter().rev().collect();
        terms.sort_by_key(|term| std::cmp::Reverse(term.0.iter().map(|&n| u32::from(n)).sum::<u32>()));
        if terms.len() == 2 && terms[0].1 < Exact::ZERO && terms[1].1 > Exact::ZERO {
            terms.reverse();
        }
        let factors = |monomial: &Monomial| {
            let powers = monomial.iter().zip(&self.atoms).filter(|power| *power.0 > 0);
            powers.map(|(&exponent, atom)| raised(atom, exponent.into())).collect()
        };
        sum(terms.into_iter().map(|(monomial, value)| (value.clone(), factors(monomial))))
    }

    fn says(&self, line: usize) -> String {
        format!("{} {}", self.polynomial(&self.known[line].polynomial), relation(self.known[line].signs))
    }

    fn terms(&self, terms: &[Term], name_of_line: &dyn Fn(usize) -> String) -> String {
        sum(terms.iter().map(|Term { weight, squared, powers }| {
            let number = weight.as_constant();
            let weight = number.is_none().then(|| bracketed(self.polynomial(weight)));
            let squared = squared.iter().map(|base| raised(&bracketed(self.polynomial(base)), 2));
            let powers = powers.iter().map(|&(line, exponent)| raised(&name_of_line(line), exponent));
            (number.unwrap_or(Exact::ONE), weight.into_iter().chain(squared).chain(powers).collect())
        }))
    }

    /// A single identity, with the facts written into it.
    fn sentence(&self) -> Option<String> {
        let (last, given) = self.lines.split_last()?;
        given.iter().all(|line| matches!(line, Line::Node(..) | Line::Range(_))).then_some(())?;
        let value = self.polynomial(&self.known[given.len()].polynomial);
        let Line::Sum(terms) = last else {
            let signs = relation(self.known[given.len()].signs);
            return Some(format!("A counterexample needs a difference {signs} that expands to {value}."));
        };
        let facts: Vec<_> = (0..given.len()).map(|line| self.says(line)).collect();
        let sum = self.terms(terms, &|line| bracketed(self.polynomial(&self.known[line].polynomial)));
        Some(format!("A counterexample has {}, but {sum} = {value}.", facts.join(" and ")))
            .filter(|text| text.len() <= SENTENCE)
    }

    fn numbered(&mut self) -> Vec<String> {
        let (mut told, mut depth, mut at) = (vec!["At a counterexample:".to_owned()], 0, 0);
        while at < self.lines.len() {
            let indent = "  ".repeat(depth.min(20));
            let list = |lines: &mut dyn Iterator<Item = usize>| {
                lines.map(|line| &self.labels[line][..]).collect::<Vec<_>>().join(", ")
            };
            let text = match &self.lines[at..] {
                // A supposition that one sum refutes is a step too small to tell.
                [Line::Suppose(_), Line::Sum(terms), Line::Deny(absurd), ..] if *absurd == at + 1 => {
                    let mut used: Vec<_> =
                        terms.iter().flat_map(|term| &term.powers).map(|power| power.0).collect();
                    used.sort_unstable();
                    used.dedup();
                    used.retain(|&line| line != at);
                    at += 2;
                    let by = if used.is_empty() {
                        String::new()
                    } else {
                        format!(", by {}", list(&mut used.into_iter()))
                    };
                    format!("{}{by}", self.says(at))
                }
                [Line::Suppose(_), ..] => {
                    depth += 1;
                    format!("suppose that {}", self.says(at))
                }
                [Line::Deny(_), ..] => {
                    depth -= 1;
                    format!("so {}", self.says(at))
                }
                [Line::Sum(terms), ..] => {
                    format!("{} = {}", self.terms(terms, &|line| self.labels[line].clone()), self.says(at))
                }
                [Line::Law { premises, .. }, ..] if premises.is_empty() => {
                    format!("{}, always", self.says(at))
                }
                [Line::Law { premises, .. }, ..] => {
                    format!("{}, by {}", self.says(at), list(&mut premises.iter().copied()))
                }
                [Line::Range(_), ..] => format!("{}, by interval arithmetic", self.says(at)),
                [Line::Domain(_), ..] => format!("{}, as the terms are defined", self.says(at)),
                _ => self.says(at),
            };
            let indent = &indent[..indent.len().min(2 * depth)];
            self.labels[at] = format!("[{}]", told.len());
            let end = if self.known[at].is_absurd() { ", which is absurd" } else { "" };
            told.push(format!("{indent}{} {text}{end}", self.labels[at]));
            at += 1;
        }
        told
    }
}
