//! An SMT-LIB problem to the statement that its assertions lead to `False`.
//!
//! It is made from the terms that the reader has built, and not from the file. So names, scopes and the meaning of
//! each operator are settled in one place. A number that is used twice gets a `let`.

use super::{
    Library, Refusal,
    literal::Literal,
    term::{Binding, Clause, Infix, Sort, Standard, Statement, Term},
};
use crate::trusted::{
    base::exact::{self, Exact},
    graph::{self, Term as Read, Terms, Value},
};

pub fn statement(id: &str, read: &graph::Statement, library: &mut Library) -> Result<Statement, Refusal> {
    let terms = &read.terms;
    let variables: Vec<String> = read.variables.iter().map(|variable| variable.name.clone()).collect();
    let uses = count_uses(terms, &read.assumptions);
    let mut translation = Translation { terms, library, translated: vec![None; uses.len()], uses };
    let mut clauses = Vec::new();
    for index in 0..terms.list().len() {
        if translation.uses[index] == 0 {
            continue;
        }
        let mut term = translation.term(&terms.list()[index])?;
        if translation.uses[index] > 1 && !is_short(terms, &terms.list()[index]) {
            let name = format!("t{}", clauses.len() + 1);
            let body = std::mem::replace(&mut term, Term::Local(variables.len() + clauses.len()));
            let sort = sort_of(&terms.list()[index]);
            clauses.push(Clause::Let(Binding { name, parameters: Vec::new(), sort, body }));
        }
        translation.translated[index] = Some(term);
    }
    clauses.extend(read.assumptions.iter().map(|&assertion| Clause::Assume(translation.take(assertion))));
    Ok(Statement {
        id: id.to_owned(),
        comment: vec!["The assertions cannot all hold.".to_owned()],
        indices: Vec::new(),
        variables,
        clauses,
        conclusion: Standard::False.of([]),
        unknowns: None,
        whole_exponents: Vec::new(),
    })
}

/// The branch of an `if` that only says where that branch is defined. Coq's value is free elsewhere.
fn only_branch(terms: &Terms, term: &Read) -> Option<Value> {
    match *term {
        Read::If(_, a, b) if a == b || terms.is_nowhere_defined(b) => Some(a.into()),
        Read::If(_, a, b) if terms.is_nowhere_defined(a) => Some(b.into()),
        _ => None,
    }
}

/// For each term, how often it would be written if each of those above it were written once.
fn count_uses(terms: &Terms, assertions: &[graph::Condition]) -> Vec<usize> {
    let mut uses = vec![0; terms.list().len()];
    assertions.iter().for_each(|assertion| uses[assertion.index()] += 1);
    for (index, term) in terms.list().iter().enumerate().rev() {
        if uses[index] == 0 || matches!(term, Read::Defined(_)) {
            continue;
        }
        match only_branch(terms, term) {
            Some(branch) => uses[branch.index()] += 1,
            None => term.arguments().iter().for_each(|argument| uses[argument.index()] += 1),
        }
    }
    uses
}

/// Whether a name for it would be no easier to read, as for `x ^ 2`.
fn is_short(terms: &Terms, term: &Read) -> bool {
    term.arguments().iter().all(|argument| terms.list()[argument.index()].arguments().is_empty())
}

fn sort_of(term: &Read) -> Sort {
    match term {
        Read::Truth(_) | Read::Compare(..) | Read::Defined(_) => Sort::Prop,
        Read::Not(_) | Read::And(..) | Read::Or(..) => Sort::Prop,
        _ => Sort::Real,
    }
}

/// A decimal if it has a finite one, and else a fraction.
fn constant(value: &Exact) -> Result<Term, Refusal> {
    let numeral = |text: &str| match text.strip_prefix('-') {
        Some(size) => Literal::new(size).map(|size| Term::Negative(Box::new(Term::Literal(size)))),
        None => Literal::new(text).map(Term::Literal),
    };
    let text = exact::format(value);
    match text.split_once('/') {
        Some((above, below)) => Ok(Infix::Divide.of(numeral(above)?, numeral(below)?)),
        None => numeral(&text),
    }
}

struct Translation<'a> {
    terms: &'a Terms,
    library: &'a mut Library,
    /// By the index of the reader's term.
    translated: Vec<Option<Term>>,
    uses: Vec<usize>,
}

impl Translation<'_> {
    /// The last use needs no copy, which keeps a long sum cheap.
    fn take(&mut self, value: impl Into<Value>) -> Term {
        let index = value.into().index();
        self.uses[index] -= 1;
        let term = &mut self.translated[index];
        if self.uses[index] == 0 { term.take() } else { term.clone() }.expect("arguments come first")
    }

    fn term(&mut self, term: &Read) -> Result<Term, Refusal> {
        if let Some(branch) = only_branch(self.terms, term) {
            return Ok(self.take(branch));
        }
        Ok(match *term {
            Read::Variable(position) => Term::Local(position as usize),
            Read::Constant(ref value) => constant(value)?,
            Read::Pi => Standard::Pi.of([]),
            Read::Neg(a) => Term::Negative(Box::new(self.take(a))),
            Read::Add(a, b) => Infix::Add.of(self.take(a), self.take(b)),
            Read::Sub(a, b) => Infix::Subtract.of(self.take(a), self.take(b)),
            Read::Mul(a, b) => Infix::Multiply.of(self.take(a), self.take(b)),
            Read::Div(a, b) => Infix::Divide.of(self.take(a), self.take(b)),
            Read::Min(a, b) => Standard::Min.of([self.take(a), self.take(b)]),
            Read::Max(a, b) => Standard::Max.of([self.take(a), self.take(b)]),
            Read::Apply(function, a) => {
                let argument = self.take(a);
                self.library.function(function, argument)?
            }
            Read::Atan2(y, x) => {
                let arguments = vec![self.take(y), self.take(x)];
                self.library.built_in("atan2", arguments)?
            }
            Read::If(test, a, b) => Term::If(Box::new([self.take(test), self.take(a), self.take(b)])),
            Read::Truth(true) | Read::Defined(_) => Standard::True.of([]),
            Read::Truth(false) => Standard::False.of([]),
            Read::Compare(relation, a, b) => Infix::Compare(relation).of(self.take(a), self.take(b)),
            Read::Not(a) => Term::Not(Box::new(self.take(a))),
            Read::And(a, b) => Infix::And.of(self.take(a), self.take(b)),
            Read::Or(a, b) => Infix::Or.of(self.take(a), self.take(b)),
            Read::Sum(_) | Read::Integral(_) => unreachable!("SMT-LIB has no sums or integrals"),
        })
    }
}
