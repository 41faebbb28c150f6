//! `for n = a to b` as one statement.
//!
//! `n` is a variable in `[a, b]` that is assumed to be whole. The later clauses are read once for each member,
//! with `n` as a constant. Where members differ, a balanced tree on `n <= k + 1/2` selects the right one.

use super::{Body, Lowering};
use crate::trusted::{
    base::{Result, exact::Exact, limits},
    graph::{Condition, End, Number, Relation, Term, Terms, Value},
    language::syntax::{Clause, Span},
};

impl Lowering<'_> {
    /// Each of `names` runs over `ends`, and the clauses from `start` on follow.
    pub(super) fn family(
        &mut self,
        names: &[Span],
        ends: [i64; 2],
        start: usize,
        earlier: usize,
    ) -> Result<Body> {
        let Some((name, others)) = names.split_first() else {
            return self.clauses(start, earlier);
        };
        let index = self.variable(name, earlier)?;
        let chosen = self.point.and_then(|point| i64::try_from(point.get(earlier)?.round()).ok());
        let [first, last] = chosen.map_or(ends, |member| [member.max(ends[0]), member.min(ends[1])]);
        // A member that is a family itself counts as its own members, or as one if it has none.
        let more = (i128::from(last) - i128::from(first)).max(0);
        if self.members as i128 + more >= limits::MEMBERS as i128 {
            let error = limits::exceeded(limits::MEMBERS, "members in the families of one claim");
            return Err(error.or_at(&self.place(name)));
        }
        self.members += more as usize;

        let (in_scope, mut members) = (self.locals.len(), Vec::new());
        for member in first..=last {
            let value = self.terms.constant(member.into())?;
            self.locals.push((value.into(), 0));
            self.indices.push((self.place(name).text().to_owned(), member));
            let mut body = self.family(others, ends, start, earlier + 1)?;
            self.indices.pop();
            self.locals.truncate(in_scope);
            self.budget.spend(self.claim.clauses.len() - start)?;
            body.assumptions.insert(0, self.terms.compare(Relation::Equal, index, value)?);
            members.extend(body.show.is_some().then_some((member, body)));
        }
        let mut body = match members.is_empty() {
            true => self.without_members(others, start)?,
            false => select(&mut self.terms, index, members)?,
        };
        let range = [self.terms.constant(ends[0].into())?, self.terms.constant(ends[1].into())?];
        body.variables.insert(0, self.declared(name, range.map(End::closed), true));
        Ok(body)
    }

    /// The later clauses have no value of the index to be read with, and their variables get the value 0.
    fn without_members(&mut self, others: &[Span], start: usize) -> Result<Body> {
        let later = self.claim.clauses[start..].iter().filter(|clause| !matches!(clause, Clause::Let(..)));
        let range = [End::closed(self.terms.constant(Exact::ZERO)?); 2];
        let names = others.iter().chain(later.flat_map(Clause::names));
        let variables: Vec<_> = names.map(|name| self.declared(name, range, false)).collect();
        self.budget.spend(variables.len() + self.claim.clauses.len())?;
        Ok(Body { variables, assumptions: vec![self.terms.truth(false)?], ..Body::default() })
    }
}

/// Bodies that come from the same clauses have lists of the same lengths and kinds.
fn select(terms: &mut Terms, index: Number, mut members: Vec<(i64, Body)>) -> Result<Body> {
    if members.len() == 1 {
        return Ok(members.remove(0).1);
    }
    let upper = members.split_off(members.len() / 2);
    let cut = terms.constant(Exact::from(upper[0].0) - Exact::from_parts(1.into(), 2u8.into()))?;
    let is_lower = terms.compare(Relation::AtMost, index, cut)?;
    let (mut body, other) = (select(terms, index, members)?, select(terms, index, upper)?);
    let mut choice = Choice { terms, is_lower };
    for (variable, other) in body.variables.iter_mut().zip(other.variables) {
        for (end, other) in variable.range.iter_mut().flatten().zip(other.range.into_iter().flatten()) {
            end.value = choice.number(end.value, other.value)?;
        }
    }
    for ((_, value), (_, other)) in body.lets.iter_mut().zip(other.lets) {
        *value = match *value {
            Value::Number(number) => choice.number(number, other.number())?.into(),
            Value::Condition(condition) => choice.condition(condition, other.condition())?.into(),
        };
    }
    body.assumptions[0] = choice.either(body.assumptions[0], other.assumptions[0])?;
    let own = body.assumptions[1..].iter_mut().chain(body.haves.iter_mut().map(|have| &mut have.condition));
    let others = other.assumptions[1..].iter().chain(other.haves.iter().map(|have| &have.condition));
    for (condition, other) in own.chain(&mut body.show).zip(others.chain(&other.show)) {
        *condition = choice.condition(*condition, *other)?;
    }
    Ok(body)
}

/// Takes the first of two values where `is_lower` is true, and the second elsewhere. It is never undefined.
struct Choice<'a> {
    terms: &'a mut Terms,
    is_lower: Condition,
}

impl Choice<'_> {
    fn number(&mut self, a: Number, b: Number) -> Result<Number> {
        if a == b { Ok(a) } else { self.terms.choose(self.is_lower, a, b) }
    }

    /// Two comparisons of one kind stay one comparison, which has a margin.
    fn condition(&mut self, p: Condition, q: Condition) -> Result<Condition> {
        match (&self.terms[p], &self.terms[q]) {
            _ if p == q => Ok(p),
            (&Term::Not(p), &Term::Not(q)) => self.condition(p, q).and_then(|inner| self.terms.not(inner)),
            (&Term::Compare(relation, a, b), &Term::Compare(other, c, d)) if relation == other => {
                let (left, right) = (self.number(a, c)?, self.number(b, d)?);
                self.terms.unfolded_comparison(relation, left, right)
            }
            _ => self.either(p, q),
        }
    }

    fn either(&mut self, p: Condition, q: Condition) -> Result<Condition> {
        let is_upper = self.terms.not(self.is_lower)?;
        let (first, second) = (self.terms.and(self.is_lower, p)?, self.terms.and(is_upper, q)?);
        self.terms.or(first, second)
    }
}
