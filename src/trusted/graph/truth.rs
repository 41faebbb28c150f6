//! "This condition is true", as a condition that is false where the other is undefined.
//!
//! A point where `show` is undefined is no solution. But an assumption that is undefined rules nothing out, so
//! a claim about all solutions has to spell out the domain of each operation.

use rustc_hash::FxHashMap;

use super::{Condition, Function, Number, Relation, Signs, Term, Terms, Value};
use crate::trusted::{
    base::{Place, Result, exact::Exact},
    function::Domain,
};

impl Terms {
    /// It is true exactly where `root` is. Elsewhere it is false, unless a domain has no formula.
    pub fn is_true(&mut self, root: Condition, place: &Place) -> Result<Condition> {
        let is_partial = self.might_be_undefined();
        let below = self.below(root.into());
        let mut pass = Pass { terms: self, domains: FxHashMap::default(), truths: FxHashMap::default() };
        for value in below.into_iter().filter(|value| is_partial[value.index()]) {
            match value {
                Value::Number(number) => {
                    let domain = pass.domain(number, place)?;
                    pass.domains.insert(number, domain);
                }
                Value::Condition(condition) => {
                    let truth = pass.truth(condition)?;
                    pass.truths.insert(condition, truth);
                }
            }
        }
        Ok(pass.known(root)?[0])
    }
}

/// The terms that are left out of its maps are defined everywhere.
struct Pass<'a> {
    terms: &'a mut Terms,
    /// For a number, a condition that is true wherever the number is defined.
    domains: FxHashMap<Number, Condition>,
    /// For a condition, one that is true exactly where it is true, and one for where it is false.
    truths: FxHashMap<Condition, [Condition; 2]>,
}

impl Pass<'_> {
    fn known(&mut self, condition: Condition) -> Result<[Condition; 2]> {
        let plain = [condition, self.terms.not(condition)?];
        Ok(self.truths.get(&condition).copied().unwrap_or(plain))
    }

    /// That these numbers are in their domains, and that `last` holds.
    fn within(&mut self, numbers: &[Number], last: Condition) -> Result<Condition> {
        let mut domains = numbers.iter().filter_map(|number| self.domains.get(number));
        domains
            .try_rfold(last, |all, &domain| if domain == all { Ok(all) } else { self.terms.and(domain, all) })
    }

    fn truth(&mut self, own: Condition) -> Result<[Condition; 2]> {
        let [holds, fails] = [own, self.terms.not(own)?];
        Ok(match self.terms[own] {
            Term::Compare(_, a, b) => [self.within(&[a, b], holds)?, self.within(&[a, b], fails)?],
            Term::Defined(a) => [self.within(&[a], holds)?, self.terms.truth(false)?],
            Term::Not(a) => self.known(a).map(|[holds, fails]| [fails, holds])?,
            Term::And(a, b) => {
                let (a, b) = (self.known(a)?, self.known(b)?);
                [self.terms.and(a[0], b[0])?, self.terms.or(a[1], b[1])?]
            }
            Term::Or(a, b) => {
                let (a, b) = (self.known(a)?, self.known(b)?);
                [self.terms.or(a[0], b[0])?, self.terms.and(a[1], b[1])?]
            }
            _ => [holds, fails],
        })
    }

    fn domain(&mut self, own: Number, place: &Place) -> Result<Condition> {
        let always = self.terms.truth(true)?;
        match self.terms[own] {
            Term::Neg(a) => self.within(&[a], always),
            Term::Add(a, b) | Term::Sub(a, b) | Term::Mul(a, b) | Term::Min(a, b) | Term::Max(a, b) => {
                self.within(&[a, b], always)
            }
            Term::Div(a, b) => self.is_non_zero(b).and_then(|own| self.within(&[a, b], own)),
            Term::Atan2(y, x) => {
                let (off_y, off_x) = (self.is_non_zero(y)?, self.is_non_zero(x)?);
                self.terms.or(off_y, off_x).and_then(|own| self.within(&[y, x], own))
            }
            Term::Apply(function, a) => {
                self.admits(function, a, place).and_then(|own| self.within(&[a], own))
            }
            Term::If(condition, a, b) => {
                let [holds, fails] = self.known(condition)?;
                let (first, second) = (self.within(&[a], holds)?, self.within(&[b], fails)?);
                self.terms.or(first, second)
            }
            _ => Ok(always),
        }
    }

    fn admits(&mut self, function: Function, a: Number, place: &Place) -> Result<Condition> {
        if function.domain() == Domain::NonZeroCosine {
            return self.terms.apply(Function::Cos, a, place).and_then(|cosine| self.is_non_zero(cosine));
        }
        if function.domain() == Domain::NoWholeUpToZero {
            let (zero, whole) =
                (self.terms.constant(Exact::ZERO)?, self.terms.apply(Function::Floor, a, place)?);
            let is_positive = self.terms.compare(Relation::Greater, a, zero)?;
            let has_fraction = self.terms.compare(Relation::Greater, a, whole)?;
            return self.terms.or(is_positive, has_fraction);
        }
        let mut all = self.terms.truth(true)?;
        for edge in function.domain().edges() {
            let relation = match (edge.inside.meets(Signs::POSITIVE), edge.is_open()) {
                (true, true) => Relation::Greater,
                (true, false) => Relation::AtLeast,
                (false, true) => Relation::Less,
                (false, false) => Relation::AtMost,
            };
            let at = self.terms.constant(edge.at.into())?;
            let inside = self.terms.compare(relation, a, at)?;
            all = self.terms.and(all, inside)?;
        }
        Ok(all)
    }

    fn is_non_zero(&mut self, a: Number) -> Result<Condition> {
        let zero = self.terms.constant(Exact::ZERO)?;
        self.terms.compare(Relation::Equal, a, zero).and_then(|is_zero| self.terms.not(is_zero))
    }
}
