//! A resolved claim to terms: definitions are written out, and sums and families unrolled.

mod expression;
mod family;
mod integral;
mod long_sum;
mod parts;

use std::{mem, sync::Arc};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::parts::{Part, Reading};
use super::{
    passage::Passage,
    syntax::{Bound, Claim, Clause, Definition, Expression, Form, Operator, Span, unquoted},
};
use crate::trusted::{
    base::{Error, Faults, Place, Result, Source, exact::Exact, limits::Budget, text::quoted},
    graph::{
        Condition, Dialect, End, Existence, Have, Number, Proposition, Statement, Terms, Value, Variable,
        Whole,
    },
};

/// A value, and how many `diff`s are nested in it.
type Local = (Value, usize);
type Locals = SmallVec<[Local; 4]>;

pub struct Lowering<'a> {
    claim: &'a Claim,
    definitions: &'a [Definition],
    passages: &'a [Passage],
    budget: &'a mut Budget,
    faults: &'a mut Faults,
    terms: Terms,
    literals: FxHashMap<&'a str, Number>,
    /// The value of each call so far, and its size.
    calls: FxHashMap<(usize, Locals), (Local, usize)>,
    /// The file and the local names of the text that is being read.
    source: &'a Arc<Source>,
    locals: Locals,
    depth: usize,
    /// How many integrands are being read.
    integrands: usize,
    /// The operations so far, as if every call were written out.
    size: usize,
    /// The most `diff`s that are nested in a part so far of the value being read.
    order: usize,
    /// The members of families so far, and the indices of the one being read.
    members: usize,
    indices: Vec<(String, i64)>,
    /// The families around that one: the number of members, and the position of the clause.
    open_families: Vec<(i128, usize)>,
    /// The indices of large families.
    whole: Whole,
    unrolling: Unrolling,
    /// The terms of the unrolled sums so far, and the operations in the long ones.
    summed_terms: i128,
    summing_work: usize,
    /// If given, only this point's member is read, and its `show` is taken apart.
    point: Option<&'a [Exact]>,
    parts: Vec<Part>,
    /// If given, it gains each exponent and each count that is read.
    readings: Option<Vec<Reading>>,
}

/// What is too large to unroll. A claim is read again whenever this grows.
#[derive(Clone, Default, PartialEq)]
struct Unrolling {
    /// The positions of their clauses.
    large_families: Vec<usize>,
    has_long_sums: bool,
}

/// What the clauses from some position on say.
#[derive(Default)]
struct Body {
    variables: Vec<Variable>,
    lets: Vec<(String, Value)>,
    assumptions: Vec<Condition>,
    haves: Vec<Have>,
    /// `None` if a family among the clauses has no member. Then one of the assumptions is false.
    show: Option<Condition>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        (claim, source): (&'a Claim, &'a Arc<Source>),
        (definitions, passages): (&'a [Definition], &'a [Passage]),
        budget: &'a mut Budget,
        faults: &'a mut Faults,
    ) -> Self {
        let (terms, literals, calls, locals, indices, parts) = Default::default();
        let (depth, size, order, members, point) = (0, 0, 0, 0, None);
        Self {
            claim,
            definitions,
            passages,
            budget,
            faults,
            terms,
            literals,
            calls,
            source,
            locals,
            depth,
            integrands: 0,
            size,
            order,
            members,
            indices,
            open_families: Vec::new(),
            whole: Whole::default(),
            unrolling: Unrolling::default(),
            summed_terms: 0,
            summing_work: 0,
            point,
            parts,
            readings: None,
        }
    }

    pub fn proposition(&mut self) -> Result<Proposition> {
        let body = self.statement()?;
        let (mut parameters, mut kind) = (body.variables.len(), None);
        for clause in &self.claim.clauses {
            if let Clause::Exists(names, _, is_unique) = clause {
                parameters -= names.len();
                kind = Some(*is_unique);
            }
        }
        Ok(match kind {
            Some(is_unique) => Proposition::Existence(Existence { body, parameters, is_unique }.into()),
            None => Proposition::Universal(body.into()),
        })
    }

    /// It reads `exists` as `for`.
    fn statement(&mut self) -> Result<Statement> {
        let body = self.body().map_err(|error| self.in_context(error))?;
        let Body { variables, lets, assumptions, haves, show } = body;
        let show = show.map_or_else(|| self.terms.truth(true), Ok)?;
        let (id, place) = (self.id().to_owned(), self.place(&self.claim.extent.span));
        let terms = mem::take(&mut self.terms);
        Ok(Statement { id, place, dialect: Dialect::Lemma, terms, variables, lets, assumptions, haves, show })
    }

    /// Each reading has a budget of its own, so that a claim is read alike in any file.
    fn body(&mut self) -> Result<Body> {
        loop {
            let unrolling = self.unrolling.clone();
            let of_file = mem::take(self.budget);
            let body = self.clauses(0, 0);
            let mut spent = mem::replace(self.budget, of_file).spent();
            if self.may_need_long_sums() {
                spent /= long_sum::DISCOUNT;
                self.unrolling.has_long_sums = body.is_err() && self.unrolling == unrolling;
            }
            let paid = self.budget.spend(spent);
            if body.is_ok() || self.unrolling == unrolling {
                return body.and_then(|body| paid.map(|()| body));
            }
            paid?;
            self.start_over();
        }
    }

    fn start_over(&mut self) {
        (self.terms, self.literals, self.calls, self.locals, self.parts) = Default::default();
        (self.indices, self.open_families, self.whole) = Default::default();
        (self.size, self.order, self.members) = (0, 0, 0);
        (self.summed_terms, self.summing_work) = (0, 0);
        self.readings.iter_mut().for_each(Vec::clear);
    }

    /// The clauses from `start` on, after `earlier` variables.
    fn clauses(&mut self, start: usize, earlier: usize) -> Result<Body> {
        let (claim, mut body, mut is_faulty) = (self.claim, Body::default(), false);
        for (position, clause) in claim.clauses.iter().enumerate().skip(start) {
            match clause {
                Clause::For(names, bounds) | Clause::Exists(names, bounds, _) => {
                    let range = [self.end(&bounds[0])?, self.end(&bounds[1])?];
                    for name in names {
                        let variable = self.variable(name, earlier + body.variables.len())?;
                        self.locals.push((variable.into(), 0));
                        body.variables.push(self.declared(name, range, false));
                    }
                }
                Clause::Family(names, ends) if self.is_large(position, ends) => {
                    self.large_family(names, ends, earlier, &mut body)?;
                }
                Clause::Family(names, ends) => {
                    let rest = self.small_family(names, ends, position, earlier + body.variables.len())?;
                    body.variables.extend(rest.variables);
                    body.lets.extend(rest.lets);
                    body.assumptions.extend(rest.assumptions);
                    body.haves.extend(rest.haves);
                    return if is_faulty {
                        Err(Error::noted())
                    } else {
                        Ok(Body { show: rest.show, ..body })
                    };
                }
                Clause::Let(name, expression) => {
                    let local = self.local(expression)?;
                    self.locals.push(local);
                    body.lets.push((self.place(name).text().to_owned(), local.0));
                }
                Clause::Assume(written) | Clause::Have(written) => match self.condition(written) {
                    Ok(condition) if matches!(clause, Clause::Assume(_)) => body.assumptions.push(condition),
                    Ok(condition) => body.haves.push(Have { condition, place: self.place(&written.span) }),
                    Err(error) if self.may_need_long_sums() => return Err(error),
                    // No later clause depends on this one, so they may show their own errors.
                    Err(error) => {
                        self.faults.note(self.in_context(error))?;
                        is_faulty = true;
                    }
                },
            }
        }
        let in_scope: usize =
            claim.clauses[..claim.show_position].iter().map(|clause| clause.names().len()).sum();
        let later: Locals = self.locals.drain(in_scope..).collect();
        body.show = Some(self.show(&claim.show)?);
        if self.point.is_some() {
            self.take_apart(&claim.show)?;
        }
        self.locals.extend(later);
        if is_faulty { Err(Error::noted()) } else { Ok(body) }
    }

    fn end(&mut self, bound: &Bound) -> Result<Option<End>> {
        let value = (!bound.is_infinite).then(|| self.number(&bound.value)).transpose()?;
        Ok(value.map(|value| End { value, is_open: bound.is_open }))
    }

    fn variable(&mut self, name: &Span, position: usize) -> Result<Number> {
        self.budget.spend(1 + name.len() / 32)?;
        self.terms.variable(position).map_err(|error| error.or_at(&self.place(name)))
    }

    fn declared(&self, name: &Span, range: [Option<End>; 2], is_index: bool) -> Variable {
        let place = self.place(name);
        Variable { name: place.text().to_owned(), place, range, is_index }
    }

    /// A single comparison keeps its sides even if both are constant, so that the claim has a margin.
    fn show(&mut self, expression: &Expression) -> Result<Condition> {
        let show = self.condition(expression)?;
        if let (Form::Chain(left, links), Some(_)) = (&expression.form, self.terms.as_truth(show))
            && let [(Operator::Compare(relation), right)] = &links[..]
        {
            let (left, right) = (self.number(left)?, self.number(right)?);
            return self.terms.unfolded_comparison(*relation, left, right);
        }
        Ok(show)
    }

    fn in_context(&self, error: Error) -> Error {
        let member: String =
            self.indices.iter().map(|(name, value)| format!(", for {name} = {value}")).collect();
        error.or_at(&self.place(&self.claim.id)).help(format!("in the claim {}{member}", quoted(self.id())))
    }

    fn id(&self) -> &str {
        unquoted(&self.source.text[self.claim.id.clone()])
    }

    fn place(&self, span: &Span) -> Place {
        self.source.place(span.clone())
    }
}
