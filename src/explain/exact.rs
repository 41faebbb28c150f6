//! An exact step as an argument by contradiction that a person can follow.
//!
//! The checker needs a line for every fact, each time that a rule asks for it. A reader does not: a fact that was
//! told before is cited, one that goes without saying is written in, and what is then not needed is left out.

use rustc_hash::FxHashMap;

use super::algebra::{Atoms, Product, bracketed, raised, sum};
use crate::trusted::{
    base::exact::Exact,
    checker::{
        Area, Checker, Workspace,
        exact::{Derivation, Identity, Known, Line, Polynomial, Term},
    },
    graph::{Node, Signs},
};

/// The longest step that is told in one sentence.
const SENTENCE: usize = 160;
/// Suppositions that nest deeper are indented no further.
const DEEPEST: usize = 20;

/// The lines of the argument. There are none if the step is not valid.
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
    let mut argument = Argument {
        lines: &identity.lines,
        known,
        atoms: Atoms::new(atoms, name_of_node),
        mentions: Vec::new(),
        suppositions: FxHashMap::default(),
    };
    if let Some(sentence) = argument.sentence() {
        return vec![sentence];
    }
    argument.find_mentions();
    argument.numbered()
}

struct Argument<'a> {
    lines: &'a [Line],
    /// What each line says.
    known: Vec<Known>,
    atoms: Atoms,
    mentions: Vec<Mention>,
    /// For each line that denies a supposition, that supposition.
    suppositions: FxHashMap<usize, usize>,
}

/// How later lines refer to a line.
#[derive(Clone, Copy)]
enum Mention {
    /// By the number of the first line that says as much of the same polynomial, or of its negative.
    Cited { line: usize, is_negated: bool },
    /// By its polynomial, since that is a constant or nothing is said of it.
    WrittenIn,
}

impl Argument<'_> {
    /// A single identity, with the facts written into it.
    fn sentence(&self) -> Option<String> {
        let (last, given) = self.lines.split_last()?;
        if !given.iter().all(|line| matches!(line, Line::Node(..) | Line::Range(_))) {
            return None;
        }
        let value = self.polynomial(given.len());
        let Line::Sum(terms) = last else {
            let (_, sign) = relation(self.known[given.len()].signs);
            return Some(format!("A counterexample makes a difference {sign}, but that expands to {value}."));
        };
        let facts: Vec<String> = (0..given.len()).map(|line| self.says(line)).collect();
        let sum = self.sum(terms, |_| Mention::WrittenIn, &[]);
        let text = format!("A counterexample has {}, but {sum} = {value}.", facts.join(" and "));
        (!facts.is_empty() && text.len() <= SENTENCE).then_some(text)
    }

    fn find_mentions(&mut self) {
        // The lines that were told of each polynomial, taken with a positive first coefficient.
        let mut told: FxHashMap<_, Vec<(usize, bool)>> = FxHashMap::default();
        let mut open_suppositions = Vec::new();
        for (line, known) in self.known.iter().enumerate() {
            let is_supposed = matches!(self.lines[line], Line::Suppose(_));
            if is_supposed {
                open_suppositions.push(line);
            } else if let Line::Deny(_) = self.lines[line]
                && let Some(supposition) = open_suppositions.pop()
            {
                self.suppositions.insert(line, supposition);
                told.values_mut().for_each(|lines| lines.retain(|&(line, _)| line < supposition));
            }

            let mut terms = known.polynomial.terms().to_vec();
            let is_flipped = terms.first().is_some_and(|(_, number)| *number < Exact::ZERO);
            if is_flipped {
                terms.iter_mut().for_each(|(_, number)| *number = -&*number);
            }
            let same = told.entry(terms).or_default();
            let earlier = same.iter().find_map(|&(earlier, was_flipped)| {
                let is_negated = was_flipped != is_flipped;
                let says_as_much = self.known[earlier].signs.mirrored_if(is_negated).is_within(known.signs);
                says_as_much.then_some(Mention::Cited { line: earlier, is_negated })
            });
            let is_evident =
                known.polynomial.as_constant().is_some() || Signs::DEFINED.is_within(known.signs);
            let may_be_left_out = !is_supposed && !known.is_absurd();
            self.mentions.push(match earlier {
                _ if may_be_left_out && is_evident => Mention::WrittenIn,
                Some(earlier) if may_be_left_out => earlier,
                _ => {
                    same.push((line, is_flipped));
                    Mention::Cited { line, is_negated: false }
                }
            });
        }
    }

    /// A supposition that one sum refutes is a step too small to tell. This gives that sum, for the denial.
    fn short_refutation(&self, line: usize) -> Option<&[Term]> {
        match &self.lines[..=line] {
            [.., Line::Suppose(_), Line::Sum(terms), Line::Deny(absurd)] if absurd + 1 == line => Some(terms),
            _ => None,
        }
    }

    /// The told lines that a line rests on, in order.
    fn premises(&self, line: usize) -> Vec<usize> {
        let lines_of =
            |terms: &[Term]| Vec::from_iter(terms.iter().flat_map(|term| &term.powers).map(|power| power.0));
        let used: Vec<usize> = match (&self.lines[line], self.short_refutation(line)) {
            (_, Some(terms)) => lines_of(terms).into_iter().filter(|&used| used != line - 2).collect(),
            (Line::Sum(terms), _) => lines_of(terms),
            (Line::Law { premises, .. }, _) => premises.clone(),
            (Line::Deny(absurd), _) => vec![self.suppositions[&line], *absurd],
            _ => Vec::new(),
        };
        let cited = used.into_iter().filter_map(|used| match self.mentions[used] {
            Mention::Cited { line, .. } => Some(line),
            Mention::WrittenIn => None,
        });
        let mut cited: Vec<usize> = cited.collect();
        cited.sort_unstable();
        cited.dedup();
        cited
    }

    fn needed(&self) -> Vec<usize> {
        let mut is_needed = vec![false; self.lines.len()];
        is_needed[self.lines.len() - 1] = true;
        for line in (0..self.lines.len()).rev() {
            if is_needed[line] {
                self.premises(line).into_iter().for_each(|premise| is_needed[premise] = true);
            }
        }
        (0..self.lines.len()).filter(|&line| is_needed[line]).collect()
    }

    fn numbered(&self) -> Vec<String> {
        let mut told = vec!["At a counterexample:".to_owned()];
        let mut labels = vec![String::new(); self.lines.len()];
        let mut depth = 0;
        for line in self.needed() {
            if matches!(self.lines[line], Line::Deny(_)) && self.short_refutation(line).is_none() {
                depth -= 1;
            }
            labels[line] = format!("[{}]", told.len());
            told.push(format!(
                "{}{} {}",
                "  ".repeat(depth.min(DEEPEST)),
                labels[line],
                self.told(line, &labels)
            ));
            if matches!(self.lines[line], Line::Suppose(_)) {
                depth += 1;
            }
        }
        told
    }

    /// One line with its reason.
    fn told(&self, line: usize, labels: &[String]) -> String {
        let premises: Vec<&str> = self.premises(line).into_iter().map(|premise| &*labels[premise]).collect();
        let is_absurd = self.known[line].is_absurd();
        let is_short = self.short_refutation(line).is_some();
        let says = self.says(line);
        let text = match &self.lines[line] {
            Line::Deny(_) if is_short && is_absurd && premises.len() > 1 => {
                return format!("{} cannot hold together", premises.join(" and "));
            }
            Line::Deny(_) if !is_short => format!("so {says}"),
            Line::Law { .. } | Line::Deny(_) if premises.is_empty() => format!("{says}, always"),
            Line::Law { .. } | Line::Deny(_) => format!("{says}, by {}", premises.join(", ")),
            Line::Suppose(_) => format!("suppose that {says}"),
            Line::Sum(terms) => {
                let sum = self.sum(terms, |line| self.mentions[line], labels);
                let value = self.polynomial(line);
                let (_, sign) = relation(self.known[line].signs);
                if sum == value {
                    says
                } else if is_absurd {
                    format!("{sum} is {sign} and expands to {value}")
                } else {
                    format!("{sum} = {says}")
                }
            }
            Line::Range(_) => format!("{says}, by interval arithmetic"),
            Line::Domain(_) => format!("{says}, as the terms are defined"),
            Line::Node(..) => says,
        };
        if is_absurd { text + ", which is absurd" } else { text }
    }

    fn polynomial(&self, line: usize) -> String {
        self.atoms.polynomial(&self.known[line].polynomial)
    }

    fn says(&self, line: usize) -> String {
        let (symbols, _) = relation(self.known[line].signs);
        format!("{} {symbols}", self.polynomial(line))
    }

    fn sum(&self, terms: &[Term], mention: impl Fn(usize) -> Mention, labels: &[String]) -> String {
        sum(terms.iter().map(|Term { weight, squared, powers }| {
            let mut product = Product::of(Exact::ONE);
            let multiply = |product: &mut Product, by: &Polynomial, exponent: u32| match by.as_constant() {
                Some(number) => (0..exponent).for_each(|_| product.number *= &number),
                None => product.factors.push(raised(&bracketed(self.atoms.polynomial(by)), exponent)),
            };
            multiply(&mut product, weight, 1);
            if let Some(base) = squared {
                multiply(&mut product, base, 2);
            }
            for &(line, exponent) in powers {
                match mention(line) {
                    Mention::WrittenIn => multiply(&mut product, &self.known[line].polynomial, exponent),
                    Mention::Cited { line, is_negated } => {
                        product.factors.push(raised(&labels[line], exponent));
                        if is_negated && exponent % 2 == 1 {
                            product.number = -product.number;
                        }
                    }
                }
            }
            product
        }))
    }
}

/// In symbols and in words.
fn relation(signs: Signs) -> (&'static str, &'static str) {
    match signs {
        Signs::NEGATIVE => ("< 0", "negative"),
        Signs::NON_POSITIVE => ("<= 0", "at most 0"),
        Signs::ZERO => ("= 0", "0"),
        Signs::NON_ZERO => ("!= 0", "nonzero"),
        Signs::NON_NEGATIVE => (">= 0", "at least 0"),
        Signs::POSITIVE => ("> 0", "positive"),
        _ if Signs::DEFINED.is_within(signs) => ("is a number", "a number"),
        _ => ("has no possible sign", "without a possible sign"),
    }
}
