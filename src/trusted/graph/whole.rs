//! Whole numbers, as reals.
//!
//! A *whole variable* is a real variable v with the assumption v ≤ floor(v). Since floor(v) ≤ v always holds, that
//! is true exactly where v is whole. The index of a large family is one, and so is an Int of SMT-LIB.

use rustc_hash::FxHashMap;

use super::{Condition, Function, Number, Relation, Signs, Statement, Term, Terms};
use crate::trusted::base::{Place, Result, exact::Exact};

impl Statement {
    /// The positions of its whole variables, in order.
    pub fn whole_variables(&self) -> Vec<usize> {
        let said = self.assumptions.iter().filter_map(|&assumption| self.terms.said_to_be_whole(assumption));
        let mut positions: Vec<usize> = said.collect();
        positions.sort_unstable();
        positions.dedup();
        positions
    }
}

impl Terms {
    /// The condition that `number` is whole.
    pub fn is_whole(&mut self, number: Number, place: &Place) -> Result<Condition> {
        let floor = self.apply(Function::Floor, number, place)?;
        self.compare(Relation::AtMost, number, floor)
    }

    /// The position of v, if the condition is v ≤ floor(v) or v = floor(v), either way round or as a difference.
    pub fn said_to_be_whole(&self, condition: Condition) -> Option<usize> {
        let Term::Compare(relation, left, right) = self[condition] else { return None };
        let (a, b) = match self[left] {
            Term::Sub(a, b) if self.as_constant(right).is_some_and(Exact::is_zero) => (a, b),
            _ => (left, right),
        };
        let position = |variable: Number, floor: Number| match self[variable] {
            Term::Variable(position) if self[floor] == Term::Apply(Function::Floor, variable) => {
                Some(position as usize)
            }
            _ => None,
        };
        match relation {
            Relation::AtMost => position(a, b),
            Relation::AtLeast => position(b, a),
            Relation::Equal => position(a, b).or(position(b, a)),
            Relation::Less | Relation::Greater => None,
        }
    }

    /// `x^y` where `y` is a constant in each member of a family. So where `y` is whole, it is the usual power of any
    /// `x`, and `0^0` is 1. Elsewhere it is the real power. `is_whole` may be true if `y` always is.
    pub fn index_power(&mut self, x: Number, y: Number, is_whole: bool, place: &Place) -> Result<Number> {
        if self.has_plainly(x, Signs::POSITIVE) {
            return self.real_power(x, y, place);
        }
        let zero = self.constant(Exact::ZERO)?;
        let one = self.constant(Exact::ONE)?;
        let has_no_sign = self.has_plainly(x, Signs::NON_NEGATIVE);
        let magnitude = if has_no_sign { x } else { self.abs(x)? };
        let size = if magnitude == one {
            self.where_defined(y, one)?
        } else {
            self.real_power(magnitude, y, place)?
        };
        let mut power = size;
        if !has_no_sign {
            let signed = self.with_sign_of_parity(size, y, is_whole, place)?;
            let is_negative = self.compare(Relation::Less, x, zero)?;
            power = self.choose(is_negative, signed, size)?;
        }
        let base_is_zero = self.compare(Relation::Equal, x, zero)?;
        let exponent_is_zero = self.compare(Relation::Equal, y, zero)?;
        let both_are_zero = self.and(base_is_zero, exponent_is_zero)?;
        let power = self.choose(both_are_zero, one, power)?;
        self.index_powers.insert(power, IndexPower { base: x, exponent: y, is_whole });
        Ok(power)
    }

    /// `size` for an even `y`, its negative for an odd one, and else undefined.
    fn with_sign_of_parity(
        &mut self,
        size: Number,
        y: Number,
        is_whole: bool,
        place: &Place,
    ) -> Result<Number> {
        let two = self.constant(2.into())?;
        let half = self.div(y, two, place)?;
        let is_even = self.is_whole(half, place)?;
        let opposite = self.neg(size)?;
        let signed = self.choose(is_even, size, opposite)?;
        let has_parity = if is_whole { self.truth(true)? } else { self.is_whole(y, place)? };
        self.only_where(has_parity, signed, place)
    }
}

/// The arguments of [`Terms::index_power`]. A derivative needs them, since the cases at x = 0 are no kink.
#[derive(Clone, Copy, Debug)]
pub struct IndexPower {
    pub base: Number,
    pub exponent: Number,
    pub is_whole: bool,
}

/// Knows which terms are whole wherever they are defined, at a point where the whole variables are.
#[derive(Default)]
pub struct Whole {
    /// The positions of the whole variables.
    pub variables: Vec<u32>,
    /// By the index of the term.
    is_whole: Vec<bool>,
    tightened: FxHashMap<(Condition, bool), Condition>,
}

impl Whole {
    /// Goes with [`Terms::truncate`].
    pub fn truncate(&mut self, length: usize) {
        self.is_whole.truncate(length);
        self.tightened.retain(|(condition, _), result| condition.index().max(result.index()) < length);
    }

    pub fn has(&mut self, terms: &Terms, number: Number) -> bool {
        for term in &terms.list()[self.is_whole.len()..] {
            let has = |number: Number| self.is_whole[number.index()];
            self.is_whole.push(match *term {
                Term::Variable(position) => self.variables.contains(&position),
                Term::Constant(ref value) => value.is_int(),
                Term::Apply(Function::Floor, _) => true,
                Term::Neg(a) | Term::Apply(Function::Abs | Function::Square | Function::Power(_), a) => {
                    has(a)
                }
                Term::Add(a, b) | Term::Sub(a, b) | Term::Mul(a, b) => has(a) && has(b),
                Term::Min(a, b) | Term::Max(a, b) | Term::If(_, a, b) => has(a) && has(b),
                _ => false,
            });
        }
        self.is_whole[number.index()]
    }

    /// The condition if `holds`, and else its negation, with each strict comparison of whole terms made weak.
    ///
    /// For whole a and b, a < b says the same as a ≤ b - 1, and is undefined where that is. De Morgan's laws, which
    /// bring each `not` down to a comparison, hold with undefined values too. Where a whole variable is not whole, the
    /// assumptions are false in any case.
    pub fn tighten(&mut self, terms: &mut Terms, condition: Condition, holds: bool) -> Result<Condition> {
        if let Some(&known) = self.tightened.get(&(condition, holds)) {
            return Ok(known);
        }
        let result = match terms[condition] {
            Term::Not(inner) => self.tighten(terms, inner, !holds)?,
            Term::And(a, b) | Term::Or(a, b) => {
                let needs_both = matches!(terms[condition], Term::And(..)) == holds;
                let a = self.tighten(terms, a, holds)?;
                let b = self.tighten(terms, b, holds)?;
                if needs_both { terms.and(a, b)? } else { terms.or(a, b)? }
            }
            Term::Compare(relation, a, b) if self.has(terms, a) && self.has(terms, b) => {
                match (relation, holds) {
                    (Relation::Less, true) | (Relation::AtLeast, false) => less(terms, a, b)?,
                    (Relation::Greater, true) | (Relation::AtMost, false) => less(terms, b, a)?,
                    (Relation::Less, false) => terms.compare(Relation::AtLeast, a, b)?,
                    (Relation::Greater, false) => terms.compare(Relation::AtMost, a, b)?,
                    (Relation::Equal, false) => {
                        let below = less(terms, a, b)?;
                        let above = less(terms, b, a)?;
                        terms.or(below, above)?
                    }
                    (Relation::AtMost | Relation::Equal | Relation::AtLeast, true) => condition,
                }
            }
            _ if holds => condition,
            _ => terms.not(condition)?,
        };
        self.tightened.insert((condition, holds), result);
        Ok(result)
    }
}

/// a ≤ b - 1. The 1 joins a side that is a constant.
fn less(terms: &mut Terms, a: Number, b: Number) -> Result<Condition> {
    let one = terms.constant(Exact::ONE)?;
    if terms.as_constant(a).is_some() {
        let least = terms.add(a, one)?;
        return terms.compare(Relation::AtLeast, b, least);
    }
    let most = terms.sub(b, one)?;
    terms.compare(Relation::AtMost, a, most)
}
