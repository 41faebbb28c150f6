//! The nodes of a claim as polynomials over atoms.
//!
//! Every atom has a real value at every point: where its operation is undefined, that value is 0. So every
//! polynomial has a value too. A node's polynomial is equal to the node at each bad point *where the node is
//! defined*, and says nothing of where that is.

use std::sync::LazyLock;

use inari::Interval;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Fuel, Polynomial};
use crate::trusted::{
    base::exact::Exact,
    checker::{Fact, Facts, fact::ZERO},
    enclose,
    function::Algebra,
    graph::{Function, Node, Op, Signs, Tape},
};

/// An argument has earlier atoms only.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A variable, or a node that is not taken apart.
    Node(Node),
    Pi,
    /// A name for a polynomial, which serves as a new variable.
    Name(Polynomial),
    Inverse(Polynomial),
    Apply(Function, Polynomial),
}

pub const MAX_ATOMS: usize = 200;

/// The functions that atoms are made of.
pub static FUNCTIONS: LazyLock<Vec<Function>> =
    LazyLock::new(|| Function::with_names().filter(|f| f.row().algebra == Algebra::Atom).collect());

pub struct Ring<'a> {
    pub tape: &'a Tape,
    pub facts: &'a Facts,
    pub fuel: Fuel,
    /// Each with a range that holds its value at every bad point.
    atoms: Vec<(Atom, Interval)>,
    nodes: FxHashMap<Node, Polynomial>,
}

impl<'a> Ring<'a> {
    pub fn new(tape: &'a Tape, facts: &'a Facts) -> Self {
        Self { tape, facts, fuel: Fuel::STEP, atoms: Vec::new(), nodes: FxHashMap::default() }
    }

    pub fn atoms(&self) -> &[(Atom, Interval)] {
        &self.atoms
    }

    /// Equal operations on equal polynomials are one atom.
    pub fn index(&mut self, atom: Atom) -> Option<usize> {
        if let Some(index) = self.atoms.iter().position(|known| known.0 == atom) {
            return Some(index);
        }
        let range = match &atom {
            Atom::Node(node) => self.defined(*node).map_or(Interval::ENTIRE, |fact| fact.range),
            Atom::Pi => Interval::PI,
            Atom::Name(a) => self.range(a)?,
            Atom::Inverse(a) => {
                let a = self.range(a)?;
                a.recip().convex_hull(if a.contains(0.0) { ZERO } else { Interval::EMPTY })
            }
            Atom::Apply(function, a) => {
                let a = self.range(a)?;
                let may_fail = !function.is_defined_on(a);
                function.image(a).convex_hull(if may_fail { ZERO } else { Interval::EMPTY })
            }
        };
        (self.atoms.len() < MAX_ATOMS).then(|| self.atoms.push((atom, range)))?;
        Some(self.atoms.len() - 1)
    }

    /// The atom as a polynomial, which is a constant if it has a rational value at a constant.
    pub fn value(&mut self, atom: Atom) -> Option<Polynomial> {
        let rational = match &atom {
            Atom::Apply(Function::Floor, a) if self.is_whole(a) => return Some(a.clone()),
            Atom::Inverse(a) => a.as_constant().filter(|a| !a.is_zero()).map(|a| Exact::ONE / a),
            Atom::Apply(function, a) => a.as_constant().and_then(|a| function.rational_value(&a, 0)),
            _ => None,
        };
        rational.map(Polynomial::constant).or_else(|| self.index(atom).map(Polynomial::atom))
    }

    /// Whether it is made of whole numbers and floors.
    pub fn is_whole(&self, polynomial: &Polynomial) -> bool {
        let is_floor = |atom| matches!(self.atoms.get(atom), Some((Atom::Apply(Function::Floor, _), _)));
        polynomial.terms().iter().all(|(monomial, value)| {
            value.denominator().is_one() && (0..monomial.len()).all(|at| monomial[at] == 0 || is_floor(at))
        })
    }

    /// Interval evaluation, term by term. It is `None` if there is no such atom.
    pub fn range(&self, polynomial: &Polynomial) -> Option<Interval> {
        polynomial.terms().iter().try_fold(ZERO, |sum, (monomial, value)| {
            let powers = monomial.iter().zip(self.atoms.get(..monomial.len())?).filter(|power| *power.0 > 0);
            let factors = powers.map(|(&exponent, atom)| enclose::powi(atom.1, exponent.into()));
            Some(sum + factors.fold(enclose::rational(value), |product, factor| product * factor))
        })
    }

    /// The node's fact, if it is a number that is defined at every bad point.
    pub fn defined(&self, node: Node) -> Option<Fact> {
        let op = self.tape.ops.get(node as usize)?;
        let is_condition = matches!(op, Op::Truth(_) | Op::Test(..) | Op::Not(_) | Op::And(..) | Op::Or(..));
        Some(self.facts[node]).filter(|fact| fact.is_defined() && !is_condition)
    }

    /// Without recursion, since a long sum is a deep term. The node must be a number on the tape.
    pub fn node(&mut self, root: Node) -> Option<Polynomial> {
        let mut stack = vec![root];
        while let Some(&node) = stack.last() {
            let (formula, arguments) = self.formula_of(node);
            if self.nodes.contains_key(&node) {
                stack.pop();
            } else if let Some(&next) = arguments.iter().find(|a| !self.nodes.contains_key(a)) {
                stack.push(next);
            } else {
                // A copy takes memory too, so it is paid for.
                let copies = arguments.iter().map(|a| Polynomial::sum(&[&self.nodes[a]], &mut self.fuel));
                let of: SmallVec<[_; 2]> = copies.collect::<Option<_>>()?;
                let polynomial = match (formula, self.tape.op(node)) {
                    (Some(formula), _) => self.formula(formula, &of),
                    (_, Op::Constant(index)) => {
                        Some(Polynomial::constant(self.tape.constants[index as usize].clone()))
                    }
                    (_, Op::Apply(Function::Power(n), _)) => of[0].power(n, &mut self.fuel),
                    (_, Op::Apply(function, _)) if function.row().algebra == Algebra::Atom => {
                        self.value(Atom::Apply(function, of[0].clone()))
                    }
                    _ => self.value(Atom::Node(node)),
                };
                self.nodes.insert(node, polynomial?);
            }
        }
        Polynomial::sum(&[&self.nodes[&root]], &mut self.fuel)
    }

    /// What the node is equal to where it is defined, in terms of nodes `a` and `b` that are defined there.
    pub fn formula_of(&self, node: Node) -> (Option<&'static str>, SmallVec<[Node; 3]>) {
        let never = |node: Node, signs| !self.facts[node].signs.meets(signs);
        let just = |node| (Some("a"), smallvec![node]);
        let op = self.tape.op(node);
        let formula = match op {
            Op::Pi => "pi",
            Op::Neg(_) => "-a",
            Op::Add(..) => "a+b",
            Op::Sub(..) => "a-b",
            Op::Scale(..) | Op::Mul(..) => "a*b",
            Op::Div(..) => "a/b",
            Op::Min(a, b, switch) => match self.facts.greater_and_lesser(a, b, switch) {
                Some((_, lesser)) => return just(lesser),
                None => "(a+b-abs(a-b))/2",
            },
            Op::Max(a, b, switch) => match self.facts.greater_and_lesser(a, b, switch) {
                Some((greater, _)) => return just(greater),
                None => "(a+b+abs(a-b))/2",
            },
            Op::If(condition, a, b) if a == b || never(condition, Signs::FALSE) => return just(a),
            Op::If(condition, _, b) if never(condition, Signs::TRUE) => return just(b),
            Op::Apply(Function::Abs, a) if never(a, Signs::NEGATIVE) => "a",
            Op::Apply(Function::Abs, a) if never(a, Signs::POSITIVE) => "-a",
            Op::Apply(function, _) if let Algebra::Formula(formula) = function.row().algebra => formula,
            Op::Apply(_, a) => return (None, smallvec![a]),
            _ => return (None, smallvec![]),
        };
        (Some(formula), op.arguments())
    }
}
