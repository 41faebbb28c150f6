//! An SMT-LIB problem to the statement that its assertions lead to `False`.
//!
//! The reader has accepted the file, so this only has to tell its forms apart.

use super::{
    Library, Refusal,
    literal::Literal,
    term::{Binding, Clause, Infix, Sort, Standard, Statement, Term},
};
use crate::{
    run::Claim,
    trusted::{
        base::{
            exact::{self, Exact},
            text::quoted,
        },
        graph::{Function, Relation},
        smtlib::syntax::{self, Expression, Form},
    },
};

type Typed = Result<(Term, Sort), Refusal>;

struct Translation<'a, 'b> {
    library: &'b mut Library,
    /// The names in scope, with their positions in Coq.
    names: Vec<(&'a str, usize, Sort)>,
    depth: usize,
}

pub fn statement(claim: &Claim, library: &mut Library) -> Result<Statement, Refusal> {
    let commands = syntax::parse(&claim.statement().place.source).map_err(|error| error.to_string())?;
    let variables: Vec<String> = claim.variables().map(str::to_owned).collect();
    let mut this = Translation { library, names: Vec::new(), depth: variables.len() };
    let (mut clauses, mut declared) = (Vec::new(), 0);
    for command in commands.iter().filter_map(Expression::application) {
        let (name, parameters, body) = match command {
            ("assert", [assertion]) => {
                clauses.push(Clause::Assume(this.value(assertion)?.0));
                continue;
            }
            ("declare-fun" | "declare-const", [name, .., last]) => {
                if let Form::Interval(ends) = &last.form {
                    let terms = vec![this.value(&ends[0])?.0, Term::local(declared), this.value(&ends[1])?.0];
                    clauses.push(Clause::Assume(chain(Infix::Compare(Relation::AtMost), &terms)));
                }
                this.names.push((symbol(name), declared, Sort::Real));
                declared += 1;
                continue;
            }
            ("define-const", [name, _, body]) => (name, &[][..], body),
            ("define-fun", [name, parameters, _, body]) => {
                (name, parameters.list().unwrap_or_default(), body)
            }
            _ => continue,
        };
        let binding = this.function(symbol(name), parameters, body)?;
        this.declare(symbol(name), binding.sort);
        clauses.push(Clause::Let(binding));
    }
    let (id, comment) = (claim.id().to_owned(), vec!["The assertions cannot all hold.".to_owned()]);
    let conclusion = Standard::False.of([]);
    Ok(Statement { id, comment, indices: Vec::new(), variables, clauses, conclusion, haves: Vec::new() })
}

fn symbol<'a>(expression: &Expression<'a>) -> &'a str {
    expression.symbol().unwrap_or_default()
}

fn pairs<'a>(list: &'a [Expression<'a>]) -> impl Iterator<Item = (&'a str, &'a Expression<'a>)> {
    list.iter().filter_map(|pair| pair.application().and_then(|(name, rest)| Some((name, rest.first()?))))
}

fn chain(operator: Infix, terms: &[Term]) -> Term {
    Infix::And.connect(terms.windows(2).map(|pair| operator.of(pair[0].clone(), pair[1].clone())).collect())
}

/// `-1.5` and `1/3` are numbers too.
fn number(text: &str) -> Result<Term, Refusal> {
    Ok(match (text.split_once('/'), text.strip_prefix('-')) {
        (Some((above, below)), _) => Infix::Divide.of(number(above)?, number(below)?),
        (_, Some(size)) => Term::Negative(Box::new(number(size)?)),
        _ => Term::Literal(Literal::new(text.trim_start_matches('+'))?),
    })
}

/// The value of a numeral, of its negative or of a fraction.
fn constant(expression: &Expression) -> Option<Exact> {
    match (&expression.form, expression.application()) {
        (Form::Number(text), _) => exact::parse(text).ok(),
        (_, Some(("-", [a]))) => Some(-constant(a)?),
        (_, Some(("/", [a, b]))) => Some(constant(a)? / constant(b).filter(|b| !b.is_zero())?),
        _ => None,
    }
}

impl<'a> Translation<'a, '_> {
    fn declare(&mut self, name: &'a str, sort: Sort) {
        self.names.push((name, self.depth, sort));
        self.depth += 1;
    }

    fn forget(&mut self, count: usize) {
        self.names.truncate(self.names.len() - count);
        self.depth -= count;
    }

    fn function(
        &mut self,
        name: &str,
        list: &'a [Expression<'a>],
        body: &'a Expression<'a>,
    ) -> Result<Binding, Refusal> {
        let mut parameters = Vec::new();
        for (name, sort) in pairs(list) {
            let sort = if symbol(sort) == "Bool" { Sort::Prop } else { Sort::Real };
            self.declare(name, sort);
            parameters.push((name.to_owned(), sort));
        }
        let (body, sort) = self.value(body)?;
        self.forget(parameters.len());
        Ok(Binding { name: name.to_owned(), parameters, sort, body })
    }

    fn value(&mut self, expression: &'a Expression<'a>) -> Typed {
        match (&expression.form, expression.application()) {
            (Form::Number(text), _) => Ok((number(text)?, Sort::Real)),
            (Form::Symbol(name), _) => self.apply(name, &[]),
            (Form::List(items), _) if items.len() == 1 => self.value(&items[0]),
            (_, Some(("let", [bindings, body]))) => self.bind(bindings.list().unwrap_or_default(), body),
            (_, Some(("!", [term, ..]))) => self.value(term),
            (_, Some((name, arguments))) => self.apply(name, arguments),
            _ => Err("it has a term of a form that the export does not know".to_owned()),
        }
    }

    /// Coq's `let`s stand one after another, but none of these may see another.
    fn bind(&mut self, list: &'a [Expression<'a>], body: &'a Expression<'a>) -> Typed {
        let mut bindings = Vec::new();
        for (name, value) in pairs(list) {
            bindings.push(self.function(name, &[], value)?);
            self.depth += 1;
        }
        self.depth -= bindings.len();
        pairs(list).zip(&bindings).for_each(|((name, _), binding)| self.declare(name, binding.sort));
        let (body, sort) = self.value(body)?;
        self.forget(bindings.len());
        Ok((
            bindings.into_iter().rfold(body, |body, binding| Term::Let(Box::new(binding), Box::new(body))),
            sort,
        ))
    }

    fn apply(&mut self, name: &str, arguments: &'a [Expression<'a>]) -> Typed {
        let values: Vec<_> =
            arguments.iter().map(|argument| self.value(argument)).collect::<Result<_, _>>()?;
        let last_sort = values.last().map_or(Sort::Real, |value| value.1);
        let terms: Vec<Term> = values.into_iter().map(|value| value.0).collect();
        if let Some(&(_, position, sort)) = self.names.iter().rfind(|known| known.0 == name) {
            return Ok((Term::Local(position, terms), sort));
        }
        let not = |term: &Term| Term::Not(Box::new(term.clone()));
        let differ = |a: Term, b| {
            if last_sort == Sort::Prop { not(&Infix::Iff.of(a, b)) } else { Infix::Differ.of(a, b) }
        };
        let condition = match (name, &terms[..]) {
            ("true", _) => Standard::True.of([]),
            ("false", _) => Standard::False.of([]),
            ("not", [a]) => not(a),
            ("and", _) => Infix::And.connect(terms),
            ("or", _) => Infix::Or.connect(terms),
            ("=>" | "implies", _) => Infix::Implies.connect(terms),
            ("xor", [first, rest @ ..]) => rest.iter().cloned().fold(first.clone(), differ),
            ("=" | "iff", _) if last_sort == Sort::Prop => chain(Infix::Iff, &terms),
            ("=" | "iff", _) => chain(Infix::Compare(Relation::Equal), &terms),
            ("<", _) => chain(Infix::Compare(Relation::Less), &terms),
            ("<=", _) => chain(Infix::Compare(Relation::AtMost), &terms),
            (">", _) => chain(Infix::Compare(Relation::Greater), &terms),
            (">=", _) => chain(Infix::Compare(Relation::AtLeast), &terms),
            ("distinct", _) => {
                let pairs = (0..terms.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
                Infix::And.connect(pairs.map(|(i, j)| differ(terms[i].clone(), terms[j].clone())).collect())
            }
            ("ite", [test, a, b]) if last_sort == Sort::Prop => {
                Infix::Or.of(Infix::And.of(test.clone(), a.clone()), Infix::And.of(not(test), b.clone()))
            }
            _ => return Ok((self.arithmetic(name, terms, arguments.last().and_then(constant))?, Sort::Real)),
        };
        Ok((condition, Sort::Prop))
    }

    /// `last` is the value of the last argument, if that is plainly constant.
    fn arithmetic(&mut self, name: &str, terms: Vec<Term>, last: Option<Exact>) -> Result<Term, Refusal> {
        let fold = |operator: Infix, first: &Term| {
            terms[1..].iter().fold(first.clone(), |a, b| operator.of(a, b.clone()))
        };
        let whole = |factor: u8| {
            let exponent =
                last.as_ref().map(|last| last * Exact::from(factor)).filter(|x| x.denominator().is_one());
            exponent.and_then(|exponent| exponent.numerator().try_into().ok()).map(Term::Integer)
        };
        Ok(match (name, &terms[..]) {
            ("pi" | "real.pi", []) => Standard::Pi.of([]),
            ("ite", [test, a, b]) => Term::If(Box::new([test.clone(), a.clone(), b.clone()])),
            ("to_real", [a]) => a.clone(),
            ("-", [a]) => Term::Negative(Box::new(a.clone())),
            ("+", [first, ..]) => fold(Infix::Add, first),
            ("-", [first, ..]) => fold(Infix::Subtract, first),
            ("*", [first, ..]) => fold(Infix::Multiply, first),
            ("/", [first, ..]) => fold(Infix::Divide, first),
            ("min", [_, ..]) => Standard::Min.of_all(terms),
            ("max", [_, ..]) => Standard::Max.of_all(terms),
            ("^" | "pow", [base, _]) => match (whole(1), whole(2)) {
                (Some(exponent), _) => base.clone().raised_to(exponent),
                (_, Some(Term::Integer(1))) => Standard::Sqrt.of([base.clone()]),
                (_, Some(halves)) => Standard::Sqrt.of([base.clone()]).raised_to(halves),
                _ => self.library.built_in("power", terms)?,
            },
            ("atan2" | "arctan2", [_, _]) => self.library.built_in("atan2", terms)?,
            ("safesqrt", [_]) => self.library.built_in("root", terms)?,
            (_, [a]) if let Some(function) = function(name) => self.library.function(function, a.clone())?,
            _ => return Err(format!("it uses {}, which the export does not know", quoted(name))),
        })
    }
}

fn function(name: &str) -> Option<Function> {
    match name {
        "sinh" => Some(Function::Sinh),
        "cosh" => Some(Function::Cosh),
        "tanh" => Some(Function::Tanh),
        _ => crate::trusted::smtlib::function(name),
    }
}
