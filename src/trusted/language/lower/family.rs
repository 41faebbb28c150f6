//! `for n = a to b` as one statement.
//!
//! `n` is a variable in `[a, b]` that is assumed to be whole. The later clauses are read once for each member,
//! with `n` as a constant. Where members differ, a balanced tree on `n <= k + 1/2` selects the right one.
//!
//! A *large* family has no end, or would pass the limit on members. Its index is a whole variable, and the later
//! clauses are read once.

use super::{Body, Lowering};
use crate::trusted::{
    base::{Error, Result, exact::Exact, limits},
    graph::{Condition, End, Number, Relation, Term, Terms, Value},
    language::syntax::{Bound, Clause, Span},
};

impl Lowering<'_> {
    pub(super) fn is_large(&self, position: usize, ends: &[Bound; 2]) -> bool {
        ends.iter().any(|end| end.is_infinite) || self.unrolling.large_families.contains(&position)
    }

    /// Adds its indices to `body`, which stands after `earlier` variables.
    pub(super) fn large_family(
        &mut self,
        names: &[Span],
        ends: &[Bound; 2],
        earlier: usize,
        body: &mut Body,
    ) -> Result<()> {
        let range = [self.end_of_family(&ends[0])?, self.end_of_family(&ends[1])?];
        for name in names {
            let position = earlier + body.variables.len();
            let index = self.variable(name, position)?;
            self.locals.push((index.into(), 0));
            if !self.whole.variables.contains(&(position as u32)) {
                self.whole.variables.push(position as u32);
            }
            body.variables.push(self.declared(name, range.map(|end| end.and_then(End::closed)), false));
            body.assumptions.push(self.terms.is_whole(index, &self.place(name))?);
        }
        Ok(())
    }

    /// The family of the clause at `position`, with all later clauses.
    pub(super) fn small_family(
        &mut self,
        names: &[Span],
        ends: &[Bound; 2],
        position: usize,
        earlier: usize,
    ) -> Result<Body> {
        let ends = [self.end_of_family(&ends[0])?, self.end_of_family(&ends[1])?];
        let as_integer = |end: Option<Number>| self.terms.as_constant(end?)?.numerator().try_into().ok();
        let [Some::<i64>(first), Some(last)] = ends.map(as_integer) else {
            return Err(self.read_as_large(position));
        };
        self.open_families.push((i128::from(last) - i128::from(first), position));
        let body = self.family(names, [first, last], position + 1, earlier)?;
        self.open_families.pop();
        Ok(body)
    }

    /// The error that makes the reading start over.
    fn read_as_large(&mut self, position: usize) -> Error {
        self.unrolling.large_families.push(position);
        Error::noted()
    }

    /// A whole constant, or a term in the indices of large families.
    fn end_of_family(&mut self, end: &Bound) -> Result<Option<Number>> {
        if end.is_infinite {
            return Ok(None);
        }
        let number = self.number(&end.value)?;
        if self.is_in_indices(number)? {
            return Ok(Some(number));
        }
        let whole = self.whole_constant(&end.value, number, "an end of a family")?;
        self.terms.constant(whole).map(Some)
    }

    /// Whether it has variables, and they are all indices of large families.
    pub(super) fn is_in_indices(&mut self, number: Number) -> Result<bool> {
        if self.whole.variables.is_empty() {
            return Ok(false);
        }
        let variables = self.variables_in(number)?;
        Ok(!variables.is_empty() && variables.iter().all(|position| self.whole.variables.contains(position)))
    }

    pub(super) fn variables_in(&mut self, number: Number) -> Result<Vec<u32>> {
        let parts = self.terms.below(number.into());
        self.budget.spend(parts.len())?;
        let position = |part: &Value| match self.terms.list()[part.index()] {
            Term::Variable(position) => Some(position),
            _ => None,
        };
        Ok(parts.iter().filter_map(position).collect())
    }

    /// Each of `names` runs over `ends`, and the clauses from `start` on follow.
    fn family(&mut self, names: &[Span], ends: [i64; 2], start: usize, earlier: usize) -> Result<Body> {
        let Some((name, others)) = names.split_first() else {
            return self.clauses(start, earlier);
        };
        let index = self.variable(name, earlier)?;
        let chosen = self.point.and_then(|point| i64::try_from(point.get(earlier)?.round()).ok());
        let [first, last] = chosen.map_or(ends, |member| [member.max(ends[0]), member.min(ends[1])]);
        // A member that is a family itself counts as its own members, or as one if it has none.
        let more = (i128::from(last) - i128::from(first)).max(0);
        if self.members as i128 + more >= limits::MEMBERS as i128 {
            let largest = self.open_families.iter().max().map_or(start - 1, |family| family.1);
            return Err(self.read_as_large(largest));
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
