//! A file as it is written. Names and numbers are spans of its text.

use super::functions::BuiltIn;
use crate::trusted::graph::Relation;

pub type Span = std::ops::Range<usize>;

#[derive(Default)]
pub struct File {
    /// The quoted name after each `use`.
    pub uses: Vec<Span>,
    pub definitions: Vec<Definition>,
    pub claims: Vec<Claim>,
    /// The names that text with an error may have declared, and whether such text was a `use`.
    pub lost_names: Vec<Span>,
    pub has_lost_use: bool,
}

/// Where a definition or a claim stands.
#[derive(Clone, Debug)]
pub struct Extent {
    pub span: Span,
    /// The end of the token before it. Only blanks and comments follow up to `span`.
    pub after: usize,
}

pub struct Definition {
    pub extent: Extent,
    pub name: Span,
    pub parameters: Vec<Span>,
    pub body: Expression,
}

pub struct Claim {
    pub extent: Extent,
    /// With its quotes.
    pub id: Span,
    pub clauses: Vec<Clause>,
    pub show: Expression,
    /// How many clauses stand before the `show`.
    pub show_position: usize,
}

pub enum Clause {
    /// Variables with one range, which is read before any of them is in scope.
    For(Vec<Span>, [Bound; 2]),
    /// `for n = first to last`, likewise.
    Family(Vec<Span>, [Bound; 2]),
    /// `exists` with variables as in `For`, and whether it says `unique`. No `for` or `assume` follows it.
    Exists(Vec<Span>, [Bound; 2], bool),
    Let(Span, Expression),
    Assume(Expression),
    Have(Expression),
}

impl Clause {
    /// The names that it declares.
    pub fn names(&self) -> &[Span] {
        match self {
            Self::For(names, _) | Self::Family(names, _) | Self::Exists(names, ..) => names,
            Self::Let(name, _) => std::slice::from_ref(name),
            Self::Assume(_) | Self::Have(_) => &[],
        }
    }
}

/// One side of a range.
pub struct Bound {
    pub value: Expression,
    pub is_open: bool,
    /// Filled in when names are resolved: `value` is the word `inf`, and is not to be read.
    pub is_infinite: bool,
}

pub struct Expression {
    pub span: Span,
    pub form: Form,
}

impl Expression {
    /// It stands for text with an error, and is an empty name that never gets a meaning.
    pub fn faulty(at: usize) -> Self {
        Self {
            span: at..at,
            form: Form::Call(Box::new(Call { name: at..at, arguments: Vec::new(), meaning: None })),
        }
    }
}

pub enum Form {
    /// The digits, without any parentheses around them.
    Number(Span),
    Superscript(i32),
    /// A name and its arguments, if it has any.
    Call(Box<Call>),
    Negative(Box<Expression>),
    Not(Box<Expression>),
    /// `|x|`, which is the built-in `abs`.
    Bars(Box<Expression>),
    /// The base and the exponent.
    Power(Box<[Expression; 2]>),
    /// Operators of one level, from left to right. It is a list so that a long sum is not a deep tree.
    /// `implies` alone groups to the right.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    /// The condition and the two branches.
    If(Box<[Expression; 3]>),
    Unrolled(Box<Unrolled>),
    Integral(Box<Integration>),
}

pub struct Call {
    pub name: Span,
    pub arguments: Vec<Expression>,
    /// Filled in when names are resolved.
    pub meaning: Option<Meaning>,
}

#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    /// The position among the parameters, variables, `let`s and indices in scope, in their order.
    Local(usize),
    /// The position in the library.
    Definition(usize),
    BuiltIn(BuiltIn),
}

/// `sum(index = first to last, body)`, or another fold of the same.
pub struct Unrolled {
    pub fold: Fold,
    pub index: Span,
    pub ends: [Expression; 2],
    pub body: Expression,
}

/// `integral(variable = from to to, body)`.
pub struct Integration {
    pub variable: Span,
    pub ends: [Expression; 2],
    /// Filled in when names are resolved: whether an end is `inf` or `-inf`, and if so whether it is `inf`.
    pub infinite: [Option<bool>; 2],
    pub body: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    Sum,
    Product,
    All,
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Implies,
    Or,
    And,
    Compare(Relation),
    /// `!=`, which chains with the comparisons.
    Differ,
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// The text of a quoted token, without its quotes.
pub fn unquoted(token: &str) -> &str {
    let mut inside = token.chars();
    inside.next();
    inside.next_back();
    inside.as_str()
}
