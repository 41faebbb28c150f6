//! A witness of `coq/Exact.v` while it is written. The ordinary search for exact steps finds its sums.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    ring::Atom,
    term::{Term, list},
};
use crate::{
    coq::{
        mirror::{Fact, Region, Signs},
        tape::{Function, Node, Tape},
    },
    search::{effort::Effort, tactics::exact::refute},
    trusted::{
        checker::exact::{Known, Line, Polynomial},
        graph,
    },
};

/// Coq's reader goes one level deeper with each line, and has a stack of limited size.
const MAX_LINES: usize = 2_000;
const MAX_BYTES: usize = 1 << 20;

pub struct Page<'a> {
    pub tape: &'a mut Tape,
    pub(super) region: &'a Region,
    /// The unknowns. The argument of each has earlier ones only.
    pub atoms: Vec<Atom>,
    pub(super) calls: FxHashMap<(Function, Polynomial), Polynomial>,
    /// `None` is for a node with an open choice in it, or one that is too long.
    pub(super) expanded: FxHashMap<Node, Option<Polynomial>>,
    /// The innermost open choice or domain, as a switch and the signs to ask for.
    pub(super) question: Option<(Node, Signs)>,
    /// The switches of the choices that are decided.
    pub(super) switches: Vec<Node>,
    pub(super) facts: Vec<Term>,
    steps: Vec<Step>,
    last_line: usize,
}

enum Step {
    Expand(Vec<Node>),
    /// A constructor without its last argument. It is left out if it gives a line that nothing names.
    Other {
        text: String,
        gives: Option<usize>,
        names: Vec<usize>,
    },
}

impl<'a> Page<'a> {
    pub fn new(tape: &'a mut Tape, region: &'a Region) -> Self {
        let (atoms, calls, expanded, switches, facts, steps) = Default::default();
        Self { tape, region, atoms, calls, expanded, question: None, switches, facts, steps, last_line: 0 }
    }

    pub fn fact(&self, node: Node) -> Fact {
        self.region.facts.get(node as usize).copied().unwrap_or(Fact::UNKNOWN)
    }

    pub(super) fn write_expand(&mut self, node: Node) {
        match self.steps.last_mut() {
            Some(Step::Expand(nodes)) => nodes.push(node),
            _ => self.steps.push(Step::Expand(vec![node])),
        }
    }

    pub(super) fn write(&mut self, text: String, names: &[usize]) {
        self.steps.push(Step::Other { text, gives: None, names: names.to_vec() });
    }

    /// Makes the term one of the facts, unless it says nothing.
    pub(super) fn know(&mut self, term: Term) {
        if term.signs != Signs::ANY && (!term.polynomial.is_constant() || term.is_absurd()) {
            let line = self.next_line();
            let text = format!("Exact.Have {line} {}", term.text);
            self.steps.push(Step::Other { text, gives: Some(line), names: term.lines });
            self.facts.push(Term::line(line, term.polynomial, term.signs));
        }
    }

    /// That the polynomial has one of these signs, from the facts.
    pub(super) fn lemma(
        &mut self,
        polynomial: &Polynomial,
        signs: Signs,
        effort: &mut Effort,
    ) -> Option<Term> {
        if polynomial.is_constant() {
            return Some(self.free(polynomial)).filter(|term| !term.signs.overlaps(signs.others()));
        }
        let line = self.next_line();
        let denial = Term::line(line, polynomial.clone(), signs.others());
        let (inside, names) = self.refutation([&self.facts[..], &[denial]].concat(), effort)?;
        let text = format!("Exact.Split {line} {} {} ({inside})", self.monomials(polynomial), signs.others());
        self.steps.push(Step::Other { text, gives: Some(line), names });
        Some(Term::line(line, polynomial.clone(), signs))
    }

    /// The whole witness, if the facts are found to contradict each other.
    pub(super) fn witness(&mut self, effort: &mut Effort) -> Option<String> {
        let (end, names) = self.refutation(self.facts.clone(), effort)?;
        let (mut named, mut parts): (FxHashSet<_>, _) = (names.into_iter().collect(), vec![end]);
        for step in self.steps.iter().rev() {
            match step {
                Step::Expand(nodes) => parts.push(format!("Exact.Expand {}", list(nodes.iter().copied()))),
                Step::Other { gives: Some(line), .. } if !named.contains(line) => {}
                Step::Other { text, names, .. } => {
                    named.extend(names);
                    parts.push(text.clone());
                }
            }
        }
        parts.reverse();
        Some(parts.join("\n    (") + &")".repeat(parts.len() - 1))
    }

    fn next_line(&mut self) -> usize {
        self.last_line += 1;
        self.last_line
    }

    /// A witness and the lines that it names. Each sum is worked out again here, as Coq will.
    fn refutation(&mut self, mut terms: Vec<Term>, effort: &mut Effort) -> Option<(String, Vec<usize>)> {
        let known = |term: &Term| Known { polynomial: term.polynomial.clone(), signs: term.signs.into() };
        let lines = refute(&terms.iter().map(known).collect::<Vec<_>>(), effort)?;
        (lines.len() <= MAX_LINES).then_some(())?;
        let (mut text, mut names) = (String::new(), Vec::new());
        // The open suppositions, each with the brackets that were open before it.
        let (mut suppositions, mut brackets) = (Vec::new(), 0);
        for line in lines.get(terms.len()..)? {
            let number = self.next_line();
            let term = match line {
                Line::Sum(parts) => {
                    let parts: Vec<_> = parts.iter().map(|part| self.product(part, &terms)).collect();
                    let sum = Term::sum(&parts)?;
                    text += &format!("Exact.Have {number} {}\n    (", sum.text);
                    names.extend(sum.lines);
                    brackets += 1;
                    Term::line(number, sum.polynomial, sum.signs)
                }
                Line::Suppose(Known { polynomial, signs }) => {
                    let term = Term::line(number, polynomial.clone(), (*signs).into());
                    text +=
                        &format!("Exact.Split {number} {} {}\n    (", self.monomials(polynomial), term.signs);
                    suppositions.push((term.clone(), std::mem::take(&mut brackets)));
                    term
                }
                Line::Deny(absurd) => {
                    let absurd = terms.get(*absurd).filter(|term| term.is_absurd())?;
                    let (supposed, outer) = suppositions.pop()?;
                    text += &format!("Exact.Absurd {}{})\n    (", absurd.text, ")".repeat(brackets));
                    names.extend(&absurd.lines);
                    brackets = outer + 1;
                    Term { signs: supposed.signs.others(), ..supposed }
                }
                _ => return None,
            };
            terms.push(term);
            (text.len() <= MAX_BYTES).then_some(())?;
        }
        let absurd = terms.last().filter(|term| term.is_absurd() && suppositions.is_empty())?;
        names.extend(&absurd.lines);
        Some((format!("{text}Exact.Absurd {}{}", absurd.text, ")".repeat(brackets)), names))
    }

    fn product(&self, part: &crate::trusted::checker::exact::Term, terms: &[Term]) -> Term {
        let squared = part.squared.iter().map(|base| self.free(base).power(2));
        let powers = part.powers.iter().filter(|power| power.1 > 0).map(|&(line, n)| terms[line].power(n));
        let product = squared.chain(powers).reduce(|product, factor| product.times(&factor));
        match product {
            Some(product) if part.weight == Polynomial::whole(1) => product,
            Some(product) => self.free(&part.weight).times(&product),
            None => self.free(&part.weight),
        }
    }
}

impl From<Signs> for graph::Signs {
    fn from(Signs { below, zero, above }: Signs) -> Self {
        Self::NEGATIVE.when(below) | Self::ZERO.when(zero) | Self::POSITIVE.when(above)
    }
}

impl From<graph::Signs> for Signs {
    fn from(signs: graph::Signs) -> Self {
        let [below, zero, above] = [graph::Signs::NEGATIVE, graph::Signs::ZERO, graph::Signs::POSITIVE]
            .map(|sign| signs.meets(sign));
        Self { below, zero, above }
    }
}
