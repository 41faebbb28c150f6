//! The part of Coq's language that claims are written in.

use super::literal::Literal;
use crate::trusted::{graph::Relation, language::syntax::Fold};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Real,
    /// Coq computes with these, so they can count the terms of a sum.
    Whole,
    Prop,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Literal(Literal),
    /// A whole number.
    Integer(i64),
    /// A term whose operators are those of the whole numbers.
    Whole(Box<Term>),
    /// The position among the names in scope, from the outermost.
    Local(usize),
    /// The position in the library.
    Call(usize, Vec<Term>),
    Standard(Standard, Vec<Term>),
    Negative(Box<Term>),
    Not(Box<Term>),
    Infix(Infix, Box<[Term; 2]>),
    Power(Box<Term>, u32),
    If(Box<[Term; 3]>),
    /// A term, and the variable by which it is differentiated.
    Derive(Box<[Term; 2]>),
    /// The index's name, its two ends and the body.
    Fold(Fold, String, Box<[Term; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Infix {
    Add,
    Subtract,
    Multiply,
    /// Of whole numbers, it rounds down.
    Divide,
    /// Of whole numbers only.
    Raise,
    Compare(Relation),
    Differ,
    And,
    Or,
    Implies,
}

/// What Coq's library has a name for, and `floor`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Standard {
    True,
    False,
    Pi,
    Min,
    Max,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Floor,
    /// A whole number as a real one.
    Embed,
    /// A real number to a whole power.
    WholePower,
    WholeMin,
    WholeMax,
    WholeAbs,
}

/// A name for a value or a function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binding {
    pub name: String,
    pub parameters: Vec<(String, Sort)>,
    pub sort: Sort,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub binding: Binding,
    pub comment: Vec<String>,
    pub is_built_in: bool,
    /// Whether it has a `diff`, or calls a definition that does.
    pub has_derivative: bool,
    /// The name of its file, and where it starts there.
    pub place: (String, usize),
}

pub enum Clause {
    Let(Binding),
    Assume(Term),
}

/// The indices come first among the names in scope, then the variables, and then each `Let`.
pub struct Statement {
    pub id: String,
    pub comment: Vec<String>,
    /// Each with its first and its last value.
    pub indices: Vec<(String, [Term; 2])>,
    pub variables: Vec<String>,
    pub clauses: Vec<Clause>,
    pub conclusion: Term,
    pub unknowns: Option<Unknowns>,
    /// The whole values that the front end has found for exponents that are stated as real ones.
    pub whole_exponents: Vec<i64>,
}

/// The last variables of a statement with `exists`. The conclusion starts with their ranges.
#[derive(Clone, Copy)]
pub struct Unknowns {
    pub count: usize,
    pub is_unique: bool,
    /// The clauses from this one on stand under the `exists`. They are all `Let`s.
    pub first_clause: usize,
}

impl Standard {
    pub fn of(self, arguments: impl Into<Vec<Term>>) -> Term {
        Term::Standard(self, arguments.into())
    }

    /// `f (f a b) c` and so on, for at least one term.
    pub fn of_all(self, terms: Vec<Term>) -> Term {
        terms.into_iter().reduce(|a, b| self.of([a, b])).expect("the reader has counted the arguments")
    }
}

impl Infix {
    pub fn of(self, a: Term, b: Term) -> Term {
        Term::Infix(self, Box::new([a, b]))
    }

    /// Groups to the right, as Coq does with `/\`, `\/` and `->`.
    pub fn connect(self, terms: Vec<Term>) -> Term {
        let empty = if self == Self::Or { Standard::False } else { Standard::True };
        terms.into_iter().rev().reduce(|b, a| self.of(a, b)).unwrap_or(empty.of([]))
    }
}

impl Term {
    /// `x ^ 2` for a numeral that is not negative, and else `powerRZ x n`.
    pub fn raised_to(self, exponent: Self) -> Self {
        match exponent {
            Self::Integer(n) if u32::try_from(n).is_ok() => Self::Power(Box::new(self), n as u32),
            _ => Standard::WholePower.of([self, Self::Whole(Box::new(exponent))]),
        }
    }

    /// Visits this term and all below it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Literal(_) | Self::Integer(_) | Self::Local(_) => &[],
            Self::Call(_, parts) | Self::Standard(_, parts) => parts,
            Self::Whole(a) | Self::Negative(a) | Self::Not(a) | Self::Power(a, _) => std::slice::from_ref(a),
            Self::Infix(_, parts) | Self::Derive(parts) => &**parts,
            Self::If(parts) | Self::Fold(_, _, parts) => &**parts,
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Literal(_) | Self::Integer(_) | Self::Local(_) => &mut [],
            Self::Call(_, parts) | Self::Standard(_, parts) => parts,
            Self::Whole(a) | Self::Negative(a) | Self::Not(a) | Self::Power(a, _) => std::slice::from_mut(a),
            Self::Infix(_, parts) | Self::Derive(parts) => &mut **parts,
            Self::If(parts) | Self::Fold(_, _, parts) => &mut **parts,
        }
    }
}

impl Statement {
    /// How many of the variables stand under `forall`.
    pub fn parameters(&self) -> usize {
        self.variables.len() - self.unknowns.map_or(0, |unknowns| unknowns.count)
    }

    /// The clauses before any `exists`, and those under it.
    pub fn outer_and_inner_clauses(&self) -> (&[Clause], &[Clause]) {
        self.clauses.split_at(self.unknowns.map_or(self.clauses.len(), |unknowns| unknowns.first_clause))
    }

    /// All that is printed of it.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let clauses = self.clauses.iter().map(|clause| match clause {
            Clause::Let(binding) => &binding.body,
            Clause::Assume(term) => term,
        });
        self.indices.iter().flat_map(|index| &index.1).chain(clauses).chain([&self.conclusion])
    }
}
