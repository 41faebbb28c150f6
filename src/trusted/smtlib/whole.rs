//! Whole numbers, as reals.
//!
//! An Int is a real variable v with the assumption v ≤ floor(v). Since floor(v) ≤ v always holds, that is true
//! exactly where v is whole. So the points that meet the assumptions are the models of the problem, and the checker
//! needs no rule for it. A Bool is such a variable in [0, 1], which is true at 1.

use rustc_hash::FxHashMap;

use crate::trusted::{
    base::{Place, Result, exact::Exact},
    graph::{Condition, Function, Number, Relation, Term, Terms},
};

/// The condition that `number` is whole.
pub fn is_int(terms: &mut Terms, number: Number, place: &Place) -> Result<Condition> {
    let floor = terms.apply(Function::Floor, number, place)?;
    terms.compare(Relation::AtMost, number, floor)
}

/// Knows which terms are whole wherever they are defined, at a point where the Int variables are.
#[derive(Default)]
pub struct Whole {
    /// The positions of the Int variables.
    pub variables: Vec<u32>,
    /// By the index of the term.
    is_whole: Vec<bool>,
    tightened: FxHashMap<(Condition, bool), Condition>,
}

impl Whole {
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
    /// bring each `not` down to a comparison, hold with undefined values too. Where an Int variable is not whole, the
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
