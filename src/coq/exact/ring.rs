//! From nodes to polynomials, as in `coq/ExactRing.v`, and back.

use super::page::Page;
use crate::{
    coq::{
        mirror::{Reading, Region, Signs},
        tape::{Condition, Function, Node, Op, Tape},
    },
    trusted::{base::exact::Exact, checker::exact::Polynomial},
};

/// Limits on what is multiplied out: pairs of terms in one product, and unknowns.
const MAX_PAIRS: usize = 20_000;
const MAX_ATOMS: usize = 100;

#[derive(Clone)]
pub struct Atom {
    pub node: Node,
    /// It is `None` for a variable and for π.
    pub call: Option<(Function, Polynomial)>,
}

/// The first comparison that an undecided condition turns on.
pub fn open_comparison(tape: &Tape, region: &Region, condition: Condition) -> Option<(Node, Signs)> {
    [true, false].iter().all(|&value| region.may_be(tape, condition, value)).then_some(())?;
    match tape.reading(condition, true) {
        Reading::Truth(_) => None,
        Reading::Sign(switch, signs) => Some((switch, signs)),
        Reading::Both(parts) | Reading::Either(parts) => {
            parts.iter().find_map(|part| open_comparison(tape, region, part.0))
        }
    }
}

fn product(a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    (a.len() * b.len() <= MAX_PAIRS).then(|| a * b).filter(|product| !product.is_unwieldy())
}

impl Page<'_> {
    pub fn polynomial(&mut self, node: Node) -> Option<Polynomial> {
        if let Some(known) = self.expanded.get(&node) {
            return known.clone();
        }
        let polynomial = self.expand(node);
        self.expanded.insert(node, polynomial.clone());
        polynomial
    }

    /// A function of a polynomial. The tape gets a node for it if it needs one.
    pub fn call(&mut self, function: Function, argument: &Polynomial) -> Option<Polynomial> {
        self.calls.get(&(function, argument.clone())).cloned().or_else(|| {
            let argument = self.node_of(argument);
            let node = self.tape.apply(function, argument);
            self.polynomial(node)
        })
    }

    pub fn pi(&mut self) -> Option<Polynomial> {
        let node = self.tape.push(Op::Pi);
        self.polynomial(node)
    }

    /// A node with this polynomial and without choices. Equal polynomials get the same one.
    pub fn node_of(&mut self, polynomial: &Polynomial) -> Node {
        let mut sum = None;
        for (monomial, value) in polynomial.terms() {
            let is_subtracted = sum.is_some() && *value < Exact::ZERO;
            let value = if is_subtracted { -value } else { value.clone() };
            let mut term = (!value.is_one() || monomial.is_empty()).then(|| self.fraction(&value));
            for (atom, &exponent) in monomial.iter().enumerate().filter(|power| *power.1 > 0) {
                let mut factor = self.plain_node(atom);
                if exponent > 1 {
                    factor = self.tape.apply(Function::Pow(exponent.into()), factor);
                }
                term = Some(term.map_or(factor, |term| self.tape.push(Op::Mul(term, factor))));
            }
            sum = match (sum, term) {
                (Some(a), Some(b)) => {
                    Some(self.tape.push(if is_subtracted { Op::Sub(a, b) } else { Op::Add(a, b) }))
                }
                _ => term,
            };
        }
        sum.unwrap_or_else(|| self.tape.integer(0))
    }

    /// The atoms in a polynomial and in their arguments, in order.
    pub fn atoms_under(&self, polynomial: &Polynomial) -> Vec<usize> {
        let mut is_under = vec![false; self.atoms.len()];
        polynomial.atoms().into_iter().for_each(|atom| is_under[atom] = true);
        for (index, atom) in self.atoms.iter().enumerate().rev() {
            if let Some((_, argument)) = atom.call.as_ref().filter(|_| is_under[index]) {
                argument.atoms().into_iter().for_each(|atom| is_under[atom] = true);
            }
        }
        (0..is_under.len()).filter(|&atom| is_under[atom]).collect()
    }

    pub fn is_variable(&self, atom: usize) -> bool {
        matches!(self.tape.op(self.atoms[atom].node), Op::Var(_))
    }

    /// Where `x - a` is 0, puts `a` for the variable `x`, unless that has come up already.
    pub(super) fn pin(&mut self, switch: Node) -> Option<()> {
        let Op::Sub(x, a) = self.tape.op(switch) else { return None };
        (matches!(self.tape.op(x), Op::Var(_)) && self.fact(switch).signs == Signs::ZERO).then_some(())?;
        let value = self.polynomial(a).filter(|_| !self.expanded.contains_key(&x))?;
        self.write_expand(switch);
        self.write(format!("Exact.Rewrite {x} (Exact.Node {switch})"), &[]);
        self.expanded.insert(x, Some(value));
        Some(())
    }

    fn fraction(&mut self, value: &Exact) -> Node {
        let numerator = self.tape.integer(value.numerator().clone());
        if value.denominator().is_one() {
            return numerator;
        }
        let denominator = self.tape.integer(value.denominator().clone());
        self.tape.push(Op::Div(numerator, denominator))
    }

    fn plain_node(&mut self, atom: usize) -> Node {
        let Atom { node, call } = self.atoms[atom].clone();
        call.map_or(node, |(function, argument)| {
            let argument = self.node_of(&argument);
            self.tape.apply(function, argument)
        })
    }

    fn new_atom(&mut self, node: Node, call: Option<(Function, Polynomial)>) -> Option<Polynomial> {
        (self.atoms.len() < MAX_ATOMS).then_some(())?;
        self.atoms.push(Atom { node, call });
        Some(Polynomial::atom(self.atoms.len() - 1))
    }

    fn expand(&mut self, node: Node) -> Option<Polynomial> {
        let polynomial = match self.tape.op(node) {
            Op::Var(_) => return self.new_atom(node, None),
            Op::Int => Polynomial::constant(self.tape.constant(node)?.clone()),
            Op::Pi => self.new_atom(node, None)?,
            Op::Apply(Function::Neg, a) => -&self.polynomial(a)?,
            Op::Apply(Function::Pow(n), a) => {
                let base = self.polynomial(a)?;
                (0..n).try_fold(Polynomial::whole(1), |power, _| product(&power, &base))?
            }
            Op::Apply(Function::Abs, a) => {
                let (value, is_first) = (self.polynomial(a)?, self.side(a)?);
                self.write(format!("Exact.Decide {node} {is_first}"), &[]);
                return Some(if is_first { value } else { -&value });
            }
            Op::Apply(function, a) => return self.expand_call(node, function, a),
            Op::Add(a, b) => &self.polynomial(a)? + &self.polynomial(b)?,
            Op::Sub(a, b) => &self.polynomial(a)? - &self.polynomial(b)?,
            Op::Mul(a, b) => product(&self.polynomial(a)?, &self.polynomial(b)?)?,
            Op::Div(a, b) => {
                let inverse = self.tape.apply(Function::Inv, b);
                product(&self.polynomial(a)?, &self.polynomial(inverse)?)?
            }
            Op::Min(a, b, d) => {
                let is_first = !self.side(d)?;
                return self.decide(node, is_first, [a, b]);
            }
            Op::Max(a, b, d) => {
                let is_first = self.side(d)?;
                return self.decide(node, is_first, [a, b]);
            }
            Op::Choose(condition, a, b) => {
                if let Some((switch, signs)) = open_comparison(self.tape, self.region, condition) {
                    self.polynomial(switch)?;
                    self.ask(switch, signs);
                    return None;
                }
                self.tape.switches(condition, &mut |switch| self.switches.push(switch));
                return self.decide(node, !self.region.may_be(self.tape, condition, false), [a, b]);
            }
        };
        self.write_expand(node);
        Some(polynomial)
    }

    fn expand_call(&mut self, node: Node, function: Function, a: Node) -> Option<Polynomial> {
        let call = (function, self.polynomial(a)?);
        if call == (Function::Acos, Polynomial::whole(-1)) {
            // Coq files π under this call, and so must have met it first.
            let pi = self.pi()?;
            self.calls.insert(call.clone(), pi);
        }
        let divisor = call.1.as_constant().filter(|value| function == Function::Inv && !value.is_zero());
        let known = divisor.map(|value| Polynomial::constant(Exact::ONE / value));
        if let Some(known) = known.or_else(|| self.calls.get(&call).cloned()) {
            self.write_expand(node);
            return Some(known);
        }
        let mut value = self.new_atom(node, Some(call.clone()))?;
        self.write_expand(node);
        self.calls.insert(call.clone(), value.clone());
        if let Some(equation) = self.simplification(function, &call.1, &value) {
            self.write(format!("Exact.Rewrite {node} {}", equation.text), &equation.lines);
            value = &value - &equation.polynomial;
            self.calls.insert(call, value.clone());
        } else if let Some(domain) = super::laws::domain(function) {
            self.ask(a, domain);
        }
        Some(value)
    }

    /// Whether the switch is surely at least 0 or surely at most 0. Otherwise that is a question.
    fn side(&mut self, switch: Node) -> Option<bool> {
        let signs = self.fact(switch).signs;
        if signs.below && signs.above {
            self.polynomial(switch)?;
            self.ask(switch, Signs::NON_NEGATIVE);
            return None;
        }
        self.switches.push(switch);
        Some(!signs.below)
    }

    fn decide(&mut self, node: Node, is_first: bool, [a, b]: [Node; 2]) -> Option<Polynomial> {
        let value = self.polynomial(if is_first { a } else { b })?;
        self.write(format!("Exact.Decide {node} {is_first}"), &[]);
        Some(value)
    }

    fn ask(&mut self, switch: Node, signs: Signs) {
        let known = self.fact(switch).signs;
        if known.overlaps(signs) && known.overlaps(signs.others()) {
            self.question.get_or_insert((switch, signs));
        }
    }
}
