//! Each node at a point or in a small box: exact for as long as it stays rational, and else enclosed.

use inari::Interval;

use super::{Location, ties::Ties};
use crate::trusted::{
    base::{
        exact::{self, Exact},
        limits,
    },
    checker::{Checker, Fact, Facts, integral::Finding, taylor::MAX_WORK},
    enclose::{self, precise::Precise},
    function::{Domain, precise_atan2},
    graph::{Function, Node, Op, Signs},
};

/// Beyond this size a rational is only enclosed.
const MAX_BITS: usize = 2 * limits::BITS;
/// The work on rationals at one point, in squared 64-bit words, after which only short ones stay exact.
const EFFORT: usize = 200_000_000;

pub struct Values {
    pub facts: Facts,
    pub exact: Vec<Option<Exact>>,
    /// Each holds its node's value, where that is a defined number. There are none if floats are to do.
    pub precise: Vec<Precise>,
}

impl Checker {
    /// The facts about the nodes below `end`, and the values of those that are known exactly.
    pub fn values_at(&self, point: &[Exact], end: Node) -> (Facts, Vec<Option<Exact>>) {
        let Values { facts, exact, .. } = self.values(&point.into(), end, 0, None);
        (facts, exact)
    }

    /// What holds in all of the box. Ties are looked for once the first precision has failed.
    pub(super) fn values_in_box(&self, location: &Location, end: Node, bits: u32) -> Values {
        self.values(location, end, bits, (bits > 128).then(Ties::new).as_mut())
    }

    /// What holds at each point of the box at which the polynomials of `ties` are 0. Ties need `bits`.
    pub(super) fn values(&self, at: &Location, end: Node, bits: u32, mut ties: Option<&mut Ties>) -> Values {
        let facts = Facts::unknown(self.tape.ops.len());
        let mut known = Values { facts, exact: Vec::with_capacity(end as usize), precise: Vec::new() };
        let mut effort = EFFORT;
        // Floats are for a quick look.
        let mut work = if bits == 0 { MAX_WORK / 32 } else { MAX_WORK };
        for node in 0..end {
            let op = self.tape.op(node);
            let max_bits = if effort > 0 { MAX_BITS } else { 256 };
            let value = match op {
                Op::Variable if at.roots.contains_key(&(node as usize)) => None,
                Op::Variable => at.centre.get(node as usize).cloned(),
                _ => self.exact_result(&known.facts, &known.exact, op, max_bits),
            };
            effort =
                effort.saturating_sub(value.as_ref().map_or(0, |value| (exact::bits(value) / 64).pow(2)));
            let mut value = value.filter(|value| exact::bits(value) <= max_bits);

            let mut fact = match (&value, op) {
                (Some(value), _) => exact_fact(value),
                (None, Op::Apply(function, a)) if known.is_outside(function, a, ties.as_deref_mut()) => {
                    Fact::new(Interval::EMPTY, Signs::UNDEFINED)
                }
                _ => self.result(&known.facts, op),
            };
            let mut enclosure =
                (bits > 0 && value.is_none()).then(|| known.enclosure(at, node, op, bits)).flatten();
            if let Op::Sum(index) = op
                && bits > 0
            {
                enclosure = self.tape.sums[index as usize].precise().map(|sum| sum.with_bits(bits));
            }
            if let Op::Integral(index) = op {
                match self.integral_at(node, &self.tape.integrals[index as usize], &known, bits, &mut work) {
                    Finding::Value(value) => enclosure = Some(value),
                    Finding::Undefined => fact = Fact::new(Interval::EMPTY, Signs::UNDEFINED),
                    Finding::Unknown => {}
                }
            }
            if let Some(enclosure) = &enclosure {
                fact = fact.and(Fact::new(enclosure.to_interval(), enclosure.signs()));
            }
            // A defined number in a range of one point is that point, as 0 times a root is.
            let pinned = || Exact::try_from(fact.range.inf()).ok();
            value = value.or_else(|| (fact.is_defined() && fact.range.is_singleton()).then(pinned)?);

            if bits > 0 {
                let enclosure = enclosure.unwrap_or_else(|| Precise::from_interval(fact.range, bits));
                known.precise.push(enclosure);
                if let Some(ties) = ties.as_deref_mut() {
                    value = ties.push(&known, op, fact, value);
                }
                if let Some(value) = &value {
                    (fact, known.precise[node as usize]) =
                        (exact_fact(value), Precise::from_exact(value, bits));
                }
            }
            known.exact.push(value);
            // Nothing is assumed that is not true, so nothing can be contradicted.
            let _ = known.facts.derive(node, fact);
        }
        known
    }

    fn exact_result(
        &self,
        facts: &Facts,
        values: &[Option<Exact>],
        op: Op,
        max_bits: usize,
    ) -> Option<Exact> {
        let value =
            |node: Node| values[node as usize].as_ref().filter(|value| exact::bits(value) <= max_bits);
        if let Some(result) = self.tape.through_logarithms(op, value, max_bits) {
            return Some(result);
        }
        Some(match op {
            Op::Constant(index) => self.tape.constants[index as usize].clone(),
            Op::Neg(a) => -value(a)?.clone(),
            Op::Add(a, b) => value(a)? + value(b)?,
            Op::Sub(a, b) => value(a)? - value(b)?,
            Op::Scale(a, b) | Op::Mul(a, b) => value(a)? * value(b)?,
            Op::Div(a, b) => value(a)? / value(b).filter(|divisor| !divisor.is_zero())?,
            Op::Min(a, b, switch) | Op::Max(a, b, switch)
                if facts[a].is_defined() && facts[b].is_defined() =>
            {
                let exact_order = value(a).zip(value(b)).map(|(x, y)| if x >= y { (a, b) } else { (b, a) });
                let (greater, lesser) = exact_order.or_else(|| facts.greater_and_lesser(a, b, switch))?;
                value(if matches!(op, Op::Min(..)) { lesser } else { greater })?.clone()
            }
            Op::Apply(function, a) => function.rational_value(value(a)?, max_bits)?,
            Op::If(condition, a, _) if facts[condition].signs == Signs::TRUE => value(a)?.clone(),
            Op::If(condition, _, b) if facts[condition].signs == Signs::FALSE => value(b)?.clone(),
            _ => return None,
        })
    }
}

fn exact_fact(value: &Exact) -> Fact {
    Fact::new(enclose::rational(value), Signs::of(value.cmp(&Exact::ZERO)))
}

impl Values {
    /// An enclosure of a number that is surely defined.
    fn enclosure(&self, at: &Location, node: Node, op: Op, bits: u32) -> Option<Precise> {
        let of = |node: Node| self.facts[node].is_defined().then(|| &self.precise[node as usize]);
        Some(match op {
            Op::Variable => {
                let [low, high] = at.ends(node as usize)?.map(|end| Precise::from_exact(&end, bits));
                low.hull(&high)
            }
            Op::Pi => Precise::pi(bits),
            Op::Neg(a) => of(a).map(|a| -a)?,
            Op::Add(a, b) => of(a)? + of(b)?,
            Op::Sub(a, b) => of(a)? - of(b)?,
            Op::Scale(a, b) | Op::Mul(a, b) => of(a)? * of(b)?,
            Op::Div(a, b) => of(a)?.divide(of(b)?)?,
            Op::Min(a, b, _) => of(a)?.min(of(b)?),
            Op::Max(a, b, _) => of(a)?.max(of(b)?),
            Op::Apply(function, a) => function.precise(of(a)?)?,
            Op::Atan2(y, x) => precise_atan2(of(y)?, of(x)?)?,
            Op::If(condition, a, _) if self.facts[condition].signs == Signs::TRUE => of(a)?.clone(),
            Op::If(condition, _, b) if self.facts[condition].signs == Signs::FALSE => of(b)?.clone(),
            _ => return None,
        })
    }

    /// Whether the function surely has no value at the node `a`.
    fn is_outside(&self, function: Function, a: Node, ties: Option<&mut Ties>) -> bool {
        let domain = function.domain();
        if let Some(x) = &self.exact[a as usize] {
            return !domain.contains(x);
        }
        match domain {
            // A whole number is known exactly.
            Domain::Everywhere | Domain::NoWholeUpToZero => false,
            Domain::NonZeroCosine => {
                ties.and_then(|ties| ties.twelfths_of_pi(self, a)).is_some_and(|k| k.rem_euclid(12) == 6)
            }
            // A half-line or an interval around 0 cannot lie between two ends of one sign.
            Domain::AtLeast(_) | Domain::Above(_) | Domain::ClosedUnit | Domain::OpenUnit => {
                let x = self.precise.get(a as usize).filter(|x| !x.signs().meets(Signs::ZERO));
                x.and_then(Precise::ends).is_some_and(|ends| !ends.iter().any(|end| domain.contains(end)))
            }
        }
    }
}
