//! Ties that no precision can decide, such as `x^4 + 4 = 4*x^2` at √2, or `sin(pi) = 0`.
//!
//! Each defined number is written as a quotient of polynomials. The atoms are π, and the nodes that are no
//! sum, product or quotient. The point's equations, and those of roots and special angles, are known to hold.

use inari::Interval;
use rustc_hash::FxHashMap;

use super::{
    algebra::{Algebra, FUEL, Quotient, atom, constant},
    roots::Terms,
    values::Values,
};
use crate::trusted::{
    base::exact::Exact,
    checker::{Fact, fact::point},
    graph::{Function, Node, Op, Signs},
};

/// A node with a longer polynomial becomes an atom.
const MAX_TERMS: usize = 200;
const MAX_ATOMS: usize = 256;
const PI: usize = 0;

pub struct Ties {
    algebra: Algebra,
    /// By node. `None` is for what may be undefined, or is past a limit.
    numbers: Vec<Option<Quotient>>,
    atoms: FxHashMap<Node, usize>,
    /// A function of equal arguments is one atom.
    applied: FxHashMap<(Function, Quotient), Quotient>,
    /// The nodes that are an equation's only factor. They are 0, however long their polynomials are.
    solved: Vec<Node>,
}

impl Ties {
    pub fn new() -> Self {
        let algebra = Algebra { ranges: vec![Interval::PI], zeros: Vec::new(), fuel: FUEL };
        let (atoms, applied) = Default::default();
        Self { algebra, numbers: Vec::new(), atoms, applied, solved: Vec::new() }
    }

    /// After a pass over a box: makes ready for a pass at a point of it that solves the equations.
    pub fn start_over(&mut self, equations: &[Terms]) {
        (self.algebra.zeros, self.algebra.fuel) = (Vec::new(), FUEL);
        for terms in equations {
            if let [(coefficient, factors)] = &terms[..]
                && let ([Some(node)], false) = (&factors[..], coefficient.is_zero())
            {
                self.solved.push(*node);
            }
            let sum = terms.iter().try_fold(constant(0), |sum, (coefficient, factors)| {
                let term = factors.iter().try_fold(constant((*coefficient).clone()), |product, factor| {
                    self.algebra.times(&product, &factor.map_or(Some(atom(PI)), |node| self.of(node))?)
                })?;
                self.algebra.plus(&sum, &term)
            });
            sum.and_then(|sum| self.algebra.equate(&sum, &constant(0)));
        }
        self.numbers.clear();
        self.applied.clear();
    }

    /// Takes the next node, of which `fact` and `value` are known, and returns its value if that is rational.
    pub fn push(&mut self, known: &Values, op: Op, fact: Fact, value: Option<Exact>) -> Option<Exact> {
        let node = self.numbers.len() as Node;
        let mut value = value.or(self.solved.contains(&node).then_some(Exact::ZERO));
        let mut number = None;
        let is_condition = matches!(op, Op::Truth(_) | Op::Test(..) | Op::Not(_) | Op::And(..) | Op::Or(..));
        if value.is_none() && fact.is_defined() && !is_condition {
            let is_short = |parts: &Quotient| parts.iter().all(|part| part.terms().len() <= MAX_TERMS);
            number = self.result(known, op, fact.range).filter(is_short).or_else(|| self.atom(fact.range));
            // Signs turn at 0, and domains and `floor` at whole numbers.
            value = only_whole(fact.range).map(Exact::from).filter(|whole| {
                number
                    .as_ref()
                    .and_then(|number| self.algebra.show_equal(number, &constant(whole.clone())))
                    .is_some()
            });
        }
        if let Some(value) = &value {
            number = Some(constant(value.clone()));
            // An equation may speak of the atom that this node was in the pass before.
            self.atoms
                .get(&node)
                .and_then(|&index| self.algebra.equate(&atom(index), &constant(value.clone())));
        }
        self.numbers.push(number);
        value
    }

    /// The `k` for which the node is exactly `kπ/12`.
    pub fn twelfths_of_pi(&mut self, known: &Values, node: Node) -> Option<i64> {
        let (k, angle) = self.twelfths_in(known.facts[node].range)?;
        self.algebra.show_equal(&self.of(node)?, &angle).map(|()| k)
    }

    /// The only `kπ/12` that the range may hold.
    fn twelfths_in(&mut self, range: Interval) -> Option<(i64, Quotient)> {
        let k = only_whole(range * point(12.0) / Interval::PI)?;
        Some((k, self.algebra.times(&constant(Exact::from(k) / Exact::from(12)), &atom(PI))?))
    }

    fn of(&self, node: Node) -> Option<Quotient> {
        self.numbers[node as usize].clone()
    }

    /// The next node as an atom.
    fn atom(&mut self, range: Interval) -> Option<Quotient> {
        let (node, ranges) = (self.numbers.len() as Node, &mut self.algebra.ranges);
        if !self.atoms.contains_key(&node) && ranges.len() < MAX_ATOMS {
            self.atoms.insert(node, ranges.len());
            ranges.push(range);
        }
        self.atoms.get(&node).copied().map(atom)
    }

    fn result(&mut self, known: &Values, op: Op, range: Interval) -> Option<Quotient> {
        let signs = |node: Node| known.facts[node].signs;
        match op {
            Op::Pi => Some(atom(PI)),
            Op::Neg(a) => self.algebra.minus(&constant(0), &self.of(a)?),
            Op::Add(a, b) => self.algebra.plus(&self.of(a)?, &self.of(b)?),
            Op::Sub(a, b) => self.algebra.minus(&self.of(a)?, &self.of(b)?),
            Op::Scale(a, b) | Op::Mul(a, b) => self.algebra.times(&self.of(a)?, &self.of(b)?),
            // The quotient is defined, so the divisor's numerator is not 0.
            Op::Div(a, b) => {
                self.of(b).and_then(|[above, below]| self.algebra.times(&self.of(a)?, &[below, above]))
            }
            Op::If(condition, a, _) if signs(condition) == Signs::TRUE => self.of(a),
            Op::If(condition, _, b) if signs(condition) == Signs::FALSE => self.of(b),
            Op::Min(a, b, _) | Op::Max(a, b, _) if known.facts[a].range.disjoint(range) => self.of(b),
            Op::Min(a, b, _) | Op::Max(a, b, _) if known.facts[b].range.disjoint(range) => self.of(a),
            Op::Min(a, b, _) | Op::Max(a, b, _) => {
                self.algebra.show_equal(&self.of(a)?, &self.of(b)?).and(self.of(a))
            }
            Op::Apply(Function::Abs, a) if signs(a) == Signs::POSITIVE => self.of(a),
            Op::Apply(Function::Abs, a) if signs(a) == Signs::NEGATIVE => {
                self.result(known, Op::Neg(a), range)
            }
            Op::Apply(function, a) => match function.exponent() {
                Some(exponent) => self.algebra.power(&self.of(a)?, exponent),
                None => self.angle(op, range).or_else(|| self.apply(known, function, a, range)),
            },
            _ => self.angle(op, range),
        }
    }

    /// An atom for the function's value, with what is known of its square or its cube.
    fn apply(&mut self, known: &Values, function: Function, a: Node, range: Interval) -> Option<Quotient> {
        let key = (function, self.of(a)?);
        if let Some(earlier) = self.applied.get(&key) {
            return Some(earlier.clone());
        }
        // The logarithm of `exp(t)` is `t`.
        let mut powers =
            self.applied.iter().filter(|(of, _)| function == Function::Log && of.0 == Function::Exp);
        if let Some(((_, exponent), _)) =
            powers.find(|(_, power)| self.algebra.show_equal(power, &key.1).is_some())
        {
            return Some(exponent.clone());
        }
        let value = self.atom(range)?;
        let mut squares = || self.twelfths_of_pi(known, a).and_then(squared_sine_and_cosine);
        let root_of = |square: Exact| (if square.is_zero() { 1 } else { 2 }, constant(square));
        let law = match function {
            Function::Sqrt => Some((2, key.1.clone())),
            Function::Cbrt => Some((3, key.1.clone())),
            Function::Sin => squares().map(|[sine, _]| root_of(sine)),
            Function::Cos => squares().map(|[_, cosine]| root_of(cosine)),
            Function::Tan => {
                squares().and_then(|[sine, cosine]| (!cosine.is_zero()).then(|| root_of(sine / cosine)))
            }
            _ => None,
        };
        if let Some((exponent, result)) = law {
            self.algebra.power(&value, exponent).and_then(|power| self.algebra.equate(&power, &result));
        }
        self.applied.insert(key, value.clone());
        Some(value)
    }

    /// An angle with the squared sine of `kπ/12` is a multiple of `π/12`, and its range tells which.
    fn angle(&mut self, op: Op, range: Interval) -> Option<Quotient> {
        let (k, angle) = self.twelfths_in(range)?;
        let [sine, cosine] = squared_sine_and_cosine(k)?;
        // It has that squared sine if p·y² = q·x².
        let (p, y, q, x) = match op {
            Op::Apply(Function::Asin, a) => (Exact::ONE, self.of(a)?, sine, constant(1)),
            Op::Apply(Function::Acos, a) => (Exact::ONE, self.of(a)?, cosine, constant(1)),
            Op::Apply(Function::Atan, a) => (cosine, self.of(a)?, sine, constant(1)),
            Op::Atan2(y, x) => (cosine, self.of(y)?, sine, self.of(x)?),
            _ => return None,
        };
        let [left, right] = [(p, y), (q, x)].map(|(factor, side)| {
            self.algebra.power(&side, 2).and_then(|square| self.algebra.times(&constant(factor), &square))
        });
        self.algebra.show_equal(&left?, &right?).map(|()| angle)
    }
}

/// Those of `kπ/12`, if they are rational.
fn squared_sine_and_cosine(k: i64) -> Option<[Exact; 2]> {
    let quarters = [0, -1, 1, 2, 3, -1, 4, -1, 3, 2, 1, -1][k.rem_euclid(12) as usize];
    (quarters >= 0).then(|| [quarters, 4 - quarters].map(|quarters| Exact::from(quarters) / Exact::from(4)))
}

/// The whole number in the range, if there is just one.
fn only_whole(range: Interval) -> Option<i64> {
    let first = range.inf().ceil();
    (first == range.sup().floor() && first.abs() < 1e15).then_some(first as i64)
}
