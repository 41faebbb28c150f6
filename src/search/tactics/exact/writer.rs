//! From an absurd fact to the lines of a step.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::{Fact, Reason};
use crate::trusted::checker::exact::{Atom, Identity, Known, Line, Polynomial, Term};

#[derive(Default)]
struct Writer {
    lines: Vec<Line>,
    line_of: FxHashMap<usize, usize>,
    /// The facts whose lines are in force, in order.
    written: Vec<usize>,
}

/// The lines of the `first` facts, and then those that the absurd one needs.
pub fn lines(first: &[Fact], absurd: &Fact) -> Vec<Line> {
    let mut writer = Writer::default();
    for fact in first {
        writer.write(fact);
    }
    // The last line must be the absurd one, even if it is one of the first.
    let line = writer.write(absurd);
    if line + 1 < writer.lines.len() {
        writer.lines.push(Line::Sum(vec![Term {
            weight: Polynomial::whole(1),
            squared: None,
            powers: vec![(line, 1)],
        }]));
    }
    writer.lines
}

/// The step lists only the atoms that it names.
pub fn identity(rounds: u8, atoms: &[Atom], absurd: &Fact) -> Identity {
    let (mut lines, mut atoms) = (lines(&[], &absurd.tidied()), atoms.to_vec());
    let mut is_named = vec![false; atoms.len()];
    for polynomial in lines.iter_mut().flat_map(polynomials) {
        polynomial.atoms().into_iter().for_each(|atom| is_named[atom] = true);
    }
    for index in (0..atoms.len()).rev() {
        if let Some(argument) = argument(&mut atoms[index]).filter(|_| is_named[index]) {
            argument.atoms().into_iter().for_each(|atom| is_named[atom] = true);
        }
    }
    let mut flags = is_named.iter();
    atoms.retain(|_| flags.next() == Some(&true));
    if is_named[..atoms.len()].contains(&false) {
        let rank: Vec<_> =
            (0..is_named.len()).map(|at| is_named[..at].iter().filter(|&&is| is).count()).collect();
        for polynomial in lines.iter_mut().flat_map(polynomials).chain(atoms.iter_mut().filter_map(argument))
        {
            *polynomial = polynomial.renamed(|atom| rank[atom]);
        }
    }
    Identity { rounds, atoms, lines }
}

fn argument(atom: &mut Atom) -> Option<&mut Polynomial> {
    match atom {
        Atom::Node(_) | Atom::Pi => None,
        Atom::Name(a) | Atom::Inverse(a) | Atom::Apply(_, a) => Some(a),
    }
}

fn polynomials(line: &mut Line) -> Vec<&mut Polynomial> {
    match line {
        Line::Node(..) | Line::Domain(_) | Line::Deny(_) => Vec::new(),
        Line::Range(polynomial) | Line::Suppose(Known { polynomial, .. }) => vec![polynomial],
        Line::Law { arguments, .. } => arguments.iter_mut().collect(),
        Line::Sum(terms) => {
            terms.iter_mut().flat_map(|t| t.squared.iter_mut().chain([&mut t.weight])).collect()
        }
    }
}

impl Writer {
    fn write(&mut self, fact: &Fact) -> usize {
        if let Some(&line) = self.line_of.get(&fact.address()) {
            return line;
        }
        let line = match &fact.reason {
            Reason::Given(line) => line.clone(),
            Reason::Law { law, arguments, premises } => {
                let premises = premises.iter().map(|premise| self.write(premise)).collect();
                Line::Law { law: *law, arguments: arguments.clone(), premises }
            }
            Reason::Sum(parts) => {
                let terms = parts.iter().map(|part| Term {
                    weight: part.weight.clone(),
                    squared: part.squared.clone(),
                    powers: part
                        .powers
                        .iter()
                        .map(|(fact, exponent)| (self.write(fact), *exponent))
                        .collect(),
                });
                Line::Sum(terms.collect())
            }
            Reason::Supposed => {
                Line::Suppose(Known { polynomial: fact.polynomial.clone(), signs: fact.signs })
            }
            Reason::Denied { supposition, absurd } => {
                self.write_ahead(absurd);
                let kept = self.written.len();
                self.write(supposition);
                let absurd = self.write(absurd);
                for withdrawn in self.written.drain(kept..) {
                    self.line_of.remove(&withdrawn);
                }
                Line::Deny(absurd)
            }
        };
        self.line_of.insert(fact.address(), self.lines.len());
        self.written.push(fact.address());
        self.lines.push(line);
        self.lines.len() - 1
    }

    /// Writes what needs no further supposition, so that it is not withdrawn and derived again.
    fn write_ahead(&mut self, root: &Fact) {
        let (mut pending, mut seen) = (vec![root], FxHashSet::default());
        while let Some(fact) = pending.pop() {
            if fact.supposed.iter().all(|supposition| self.line_of.contains_key(supposition)) {
                self.write(fact);
            } else if seen.insert(fact.address()) {
                pending.extend(fact.reason.premises().into_iter().rev());
            }
        }
    }
}
