//! Exact leaves, line by line.
//!
//! Each of our atoms gets a node, and an identity between polynomials stays one whatever Coq finds for those
//! nodes. So sums, laws and suppositions carry over as they are. A line that reads our checker's facts needs a node
//! of which Coq knows as much.

use std::{
    fmt::Write,
    ops::ControlFlow::{Break, Continue},
};

use super::{Claim, Flow, Path, Translator, ring::Ring};
use crate::{
    coq::{
        claims::{self, Refusal},
        mirror::{Region, Signs},
        proof::Step,
        tape::{Function, Node, Op, Tape, list},
    },
    search::{budget::Budget, tactics::exact::refute},
    trusted::checker::{
        Area, Workspace,
        exact::{Atom, Derivation, Fuel, Identity, Known, LAWS, Line, Polynomial, Term},
    },
    trusted::graph::{self, Op as Ours},
};

/// What an exact leaf costs Coq for each line, in refinements.
const LINE_COST: u64 = 10;
/// The search's units for what an interval leaf has seen at once.
const ALGEBRA_UNITS: u64 = 20_000;

/// An exact leaf with a node for each of its atoms.
struct Page<'a> {
    lines: &'a [Line],
    derivation: Derivation,
    atoms: Vec<Node>,
}

impl Translator<'_> {
    pub(super) fn exact(
        &mut self,
        path: &mut Path,
        claim: &mut Claim,
        area: &Area,
        identity: &Identity,
    ) -> Flow {
        let derivation = claim.checker.derivation(area, identity, &mut Workspace::default());
        let Some(derivation) = derivation.filter(|found| !found.lines.is_empty()) else {
            return Continue(());
        };
        let mut page = Page { lines: &identity.lines, derivation, atoms: Vec::new() };
        if let Err(cause) = self.add_atoms(claim, &mut page) {
            return self.give_up(cause);
        }
        self.watch(path, &page.atoms)?;
        self.refine(path)?;
        // The lines that Coq could not read, once for each time.
        let mut missed = Vec::new();
        loop {
            let position = match page.text(&mut self.boxes.tape, &path.region) {
                Ok(text) => return Break(Step::By(text, LINE_COST * page.lines.len() as u64).then([])),
                Err(Some(position)) => position,
                Err(None) => return Continue(()),
            };
            if missed.is_empty() {
                self.settle(path)?;
            }
            let known = &page.derivation.lines[position];
            let tape = &mut self.boxes.tape;
            // Intervals do best on the term as our checker has it, and only then on its polynomial.
            let node = match (missed.iter().filter(|&&line| line == position).count(), &page.lines[position])
            {
                (0, Line::Node(node, number))
                    if let Ok(image) = claim.image.number(self.library, tape, *node) =>
                {
                    let number = tape.fraction(number);
                    tape.push(Op::Sub(image, number))
                }
                (0, Line::Domain(node))
                    if let Ours::Div(_, a) | Ours::Apply(graph::Function::Sqrt | graph::Function::Log, a) =
                        claim.checker.tape().op(*node)
                        && let Ok(image) = claim.image.number(self.library, tape, a) =>
                {
                    image
                }
                (0 | 1, _) => node_of(tape, &page.atoms, &known.polynomial),
                _ => return Continue(()),
            };
            missed.push(position);
            self.establish(path, node, known.signs.into())?;
        }
    }

    /// For an interval leaf whose bound is exactly 0. The signs of the switches then clash as polynomials.
    pub(super) fn by_algebra(&mut self, path: &Path) -> Flow {
        let mut nodes: Vec<Node> =
            path.region.literals(&self.boxes.tape).0.iter().map(|literal| literal.0).collect();
        let mut ring = Ring::new(&mut self.boxes.tape, &path.region, Fuel::STEP);
        nodes.retain(|&node| ring.of(node).is_some());
        nodes.extend(ring.unknowns.clone());
        let mut facts = Vec::new();
        for node in nodes {
            let Some(polynomial) = ring.of(node) else { return Continue(()) };
            if let Op::Apply(Function::Floor, a) = ring.tape.op(node)
                && let Some(rest) = ring.of(a).map(|a| &a - &polynomial)
            {
                let law = |name| {
                    format!(
                        "(Exact.Law Laws.law_{name} (Exact.Term 1 1 [{a}%positive] Exact.End) Exact.End [])"
                    )
                };
                facts.push((&Polynomial::whole(1) - &rest, Signs::POSITIVE, law("floor_above")));
                facts.push((rest, Signs::NON_NEGATIVE, law("floor_below")));
            }
            facts.push((polynomial, path.region.signs(node), format!("(Exact.Node {node})")));
        }
        facts.retain(|fact| fact.1 != Signs::ANY);
        let fact = |(polynomial, signs, term)| (Known { polynomial, signs: Signs::into(signs) }, Some(term));
        let (facts, given): (Vec<Known>, Vec<_>) = facts.into_iter().map(fact).unzip();
        let Some(lines) = refute(&facts, &mut Budget::until(ALGEBRA_UNITS, self.boxes.deadline)) else {
            return Continue(());
        };
        let text = Writer { atoms: &ring.unknowns }.leaf(&ring.moves, &lines, &given);
        Break(Step::By(text, LINE_COST * lines.len() as u64).then([]))
    }

    fn add_atoms(&mut self, claim: &mut Claim, page: &mut Page) -> Result<(), Refusal> {
        let tape = &mut self.boxes.tape;
        for atom in &page.derivation.atoms {
            page.atoms.push(match atom {
                Atom::Node(node) => claim.image.number(self.library, tape, *node)?,
                Atom::Pi => tape.push(Op::Pi),
                Atom::Name(argument) => node_of(tape, &page.atoms, argument),
                Atom::Inverse(argument) => {
                    let argument = node_of(tape, &page.atoms, argument);
                    tape.apply(Function::Inv, argument)
                }
                Atom::Apply(function, argument) => {
                    let argument = node_of(tape, &page.atoms, argument);
                    claims::apply(self.library, tape, function.name(), &[argument])?
                }
            });
        }
        for line in page.lines {
            let Line::Law { law, arguments, .. } = line else { continue };
            let name = LAWS[*law].0;
            if !include_str!("../../../coq/Laws.v").contains(&format!("| law_{name} =>")) {
                return Err(format!(
                    "its proof uses the law `{name}`, which the checker in Coq does not have"
                ));
            }
            // The floor of a whole number is no atom of ours, but the law names it.
            if name.starts_with("floor") {
                let argument = node_of(tape, &page.atoms, &arguments[0]);
                page.atoms.push(tape.apply(Function::Floor, argument));
            }
        }
        Ok(())
    }
}

fn node_of(tape: &mut Tape, atoms: &[Node], polynomial: &Polynomial) -> Node {
    let mut sum = None;
    for (monomial, value) in polynomial.terms() {
        let mut product = (!value.is_one()).then(|| tape.fraction(value));
        for (&exponent, &atom) in monomial.iter().zip(atoms).filter(|power| *power.0 > 0) {
            let power = tape.power(atom, exponent.into());
            product = Some(product.map_or(power, |product| tape.push(Op::Mul(product, power))));
        }
        let term = product.unwrap_or_else(|| tape.integer(1));
        sum = Some(sum.map_or(term, |sum| tape.push(Op::Add(sum, term))));
    }
    sum.unwrap_or_else(|| tape.integer(0))
}

impl Page<'_> {
    /// The leaf in Coq. The error is the first line that Coq cannot read, or `None` if the leaf is too large.
    fn text(&self, tape: &mut Tape, region: &Region) -> Result<String, Option<usize>> {
        let mut sources: Vec<Node> = region.literals(tape).0.iter().rev().map(|literal| literal.0).collect();
        sources.extend(&self.atoms);
        let mut ring = Ring::new(tape, region, Fuel(4 * Fuel::STEP.0));
        // Of two equal calls the first counts, and Coq has facts of those in the statement.
        sources.retain(|&node| ring.of(node).is_some());
        let atoms = self.atoms.iter().map(|&atom| ring.of(atom)).collect::<Option<Vec<_>>>().ok_or(None)?;
        let (writer, mut given) = (Writer { atoms: &self.atoms }, Vec::new());
        for (position, (line, known)) in self.lines.iter().zip(&self.derivation.lines).enumerate() {
            if !matches!(line, Line::Node(..) | Line::Domain(_) | Line::Range(_)) {
                given.push(None);
                continue;
            }
            let wanted = substituted(&mut ring, &known.polynomial, &atoms).ok_or(None)?;
            let signs = Signs::from(known.signs);
            given.push(Some(
                match wanted.as_constant().map_or(Signs::ANY, |x| Signs::of_number(&x)).is_within(signs) {
                    true => writer.free(&known.polynomial),
                    false => ring.term_for(&wanted, signs, &sources).ok_or(position)?,
                },
            ));
        }
        Ok(writer.leaf(&ring.moves, self.lines, &given))
    }
}

/// Writes lines whose atoms are these nodes.
struct Writer<'a> {
    atoms: &'a [Node],
}

impl Writer<'_> {
    /// A line that reads facts is `given` as a term of `coq/Exact.v`.
    fn leaf(&self, moves: &[String], lines: &[Line], given: &[Option<String>]) -> String {
        // The open suppositions, each with the brackets that were open before it.
        let (mut text, mut brackets, mut supposed) = (String::new(), 0, Vec::new());
        for (number, line) in (1..).zip(lines) {
            let term = match line {
                _ if let Some(Some(term)) = given.get(number - 1) => term.clone(),
                Line::Node(..) | Line::Domain(_) | Line::Range(_) => unreachable!("these are given"),
                Line::Law { law, arguments, premises } => {
                    let [a, b] =
                        [0, 1].map(|at| self.monomials(arguments.get(at).unwrap_or(&Polynomial::default())));
                    let premises = list(premises.iter().map(|line| line + 1));
                    format!("(Exact.Law Laws.law_{} {a} {b} {premises}%positive)", LAWS[*law].0)
                }
                Line::Sum(terms) => self.sum(terms),
                Line::Suppose(known) => {
                    let (polynomial, signs) = (self.monomials(&known.polynomial), Signs::from(known.signs));
                    let _ = write!(text, "\n    (Exact.Split {number} {polynomial} {signs}");
                    supposed.push((number, std::mem::take(&mut brackets)));
                    continue;
                }
                Line::Deny(absurd) => {
                    let (supposition, outer) = supposed.pop().expect("a denial follows its supposition");
                    let _ = write!(text, " (Exact.Absurd {}){}", absurd + 1, ")".repeat(brackets));
                    brackets = outer + 1;
                    format!("(Exact.Line {supposition})")
                }
            };
            let _ = write!(text, "\n    (Exact.Have {number} {term}");
            brackets += 1;
        }
        format!("Exact.exact {}{text} (Exact.Absurd {}){}", list(moves), lines.len(), ")".repeat(brackets))
    }

    /// The terms are paired off, so that a long sum is not deep.
    fn sum(&self, terms: &[Term]) -> String {
        match terms {
            [] => self.free(&Polynomial::default()),
            [term] => {
                let squares = term.squared.iter().map(|base| (self.free(base), 2));
                let lines = term.powers.iter().map(|(line, n)| (format!("(Exact.Line {})", line + 1), *n));
                squares.chain(lines).fold(self.free(&term.weight), |product, (base, n)| {
                    format!("(Exact.Product {product} (Exact.Power {base} {n}))")
                })
            }
            _ => {
                let (first, second) = terms.split_at(terms.len() / 2);
                format!("(Exact.Sum {} {})", self.sum(first), self.sum(second))
            }
        }
    }

    fn free(&self, polynomial: &Polynomial) -> String {
        format!("(Exact.Free {})", self.monomials(polynomial))
    }

    fn monomials(&self, polynomial: &Polynomial) -> String {
        let mut text = String::new();
        for (monomial, value) in polynomial.terms() {
            let powers = monomial.iter().zip(self.atoms);
            let factors =
                list(powers.flat_map(|(&exponent, atom)| std::iter::repeat_n(atom, exponent.into())));
            let _ = write!(
                text,
                "(Exact.Term ({}) {} {factors}%positive ",
                value.numerator(),
                value.denominator()
            );
        }
        text + "Exact.End" + &")".repeat(polynomial.len())
    }
}

/// One of our polynomials, with Coq's in the place of its atoms.
fn substituted(ring: &mut Ring, polynomial: &Polynomial, atoms: &[Polynomial]) -> Option<Polynomial> {
    let terms = polynomial.terms().iter().map(|(monomial, value)| {
        let mut factors =
            monomial.iter().zip(atoms).flat_map(|(&n, atom)| std::iter::repeat_n(atom, n.into()));
        factors.try_fold(Polynomial::constant(value.clone()), |product, atom| ring.times(&product, atom))
    });
    Some(Polynomial::total(&terms.collect::<Option<Vec<_>>>()?))
}
