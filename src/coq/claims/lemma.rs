//! The lemma language to Coq's, clause by clause and name by name.

use dashu_base::UnsignedAbs;
use rustc_hash::FxHashMap;

use super::{
    Refusal,
    literal::Literal,
    readings::{Readings, as_whole},
    term::{Binding, Clause, Definition, Infix, Sort, Standard, Statement, Term, Unknowns},
};
use crate::{
    run::Claim,
    trusted::{
        base::{Source, exact::Exact},
        graph::{Function, Relation},
        language::{
            self, Parsed,
            functions::BuiltIn,
            syntax::{self, Bound, Call, Expression, Fold, Form, Meaning, Operator, Span},
        },
    },
};

const BUILT_IN: &str = include_str!("built_in.lemma");

/// Whether a definition is built in, its position in its file's library, the sorts of its arguments, and whether
/// its value is to be whole.
type Usage = (bool, usize, Vec<Sort>, bool);

/// The definitions of all claims, each after those that it calls. Copies from several files are one.
pub struct Library {
    pub definitions: Vec<Definition>,
    positions: FxHashMap<Definition, usize>,
    built_in: Parsed,
    /// Each of our functions by name, as a term in its arguments, if Coq has it.
    pub(super) functions: FxHashMap<&'static str, Result<Term, Refusal>>,
    /// A definition has a copy for each way in which it is used.
    translated: FxHashMap<Usage, Result<usize, Refusal>>,
    pub(super) counting: FxHashMap<(bool, usize), Vec<bool>>,
    /// These two are of the claim that is being translated.
    pub(super) readings: Readings,
    whole_exponents: Vec<i64>,
}

/// What a name in scope stands for.
#[derive(Clone)]
pub(super) struct Local {
    pub position: usize,
    pub sort: Sort,
    /// The value of a `let` that is a whole number.
    pub whole: Option<Term>,
}

/// Translates one claim or definition.
pub(super) struct Translation<'a> {
    pub library: &'a mut Library,
    pub file: &'a Parsed,
    pub is_built_in: bool,
    pub source: &'a Source,
    /// In the order of [`Meaning::Local`].
    pub locals: Vec<Local>,
    /// How many of those are a definition's parameters.
    pub parameters: usize,
    /// The number of names in scope in Coq.
    depth: usize,
}

impl Library {
    pub fn new() -> Self {
        let built_in = language::load(&Source::new("built_in.lemma", BUILT_IN), None);
        let built_in = built_in.expect("a test reads this file").remove(0);
        let (definitions, positions, translated, counting, readings, whole_exponents) = Default::default();
        let functions = FxHashMap::default();
        let mut library = Self {
            definitions,
            positions,
            built_in,
            functions,
            translated,
            counting,
            readings,
            whole_exponents,
        };
        for &function in Function::ALL {
            let term = library.function(function, Term::Local(0));
            library.functions.insert(function.name(), term);
        }
        let angle = library.built_in("atan2", vec![Term::Local(0), Term::Local(1)]);
        library.functions.insert("atan2", angle);
        library
    }

    pub fn add(&mut self, claim: &Claim) -> Result<Statement, Refusal> {
        let Some(file) = claim.parsed() else {
            let statement = claim.universal().expect("SMT-LIB has no `exists`");
            return super::smtlib::statement(claim.id(), statement, self);
        };
        self.readings = Readings::of(file)?;
        self.whole_exponents.clear();
        self.translated.retain(|key, _| key.0);
        self.counting.retain(|key, _| key.0);
        let source = file.written().source;
        Translation {
            library: self,
            file,
            is_built_in: false,
            source,
            locals: Vec::new(),
            parameters: 0,
            depth: 0,
        }
        .claim(claim.id())
    }

    /// A call of the function that `built_in.lemma` defines under this name.
    pub(super) fn built_in(&mut self, name: &str, arguments: Vec<Term>) -> Result<Term, Refusal> {
        let mut lines = BUILT_IN.lines().filter_map(|line| line.strip_prefix("def "));
        let position = lines.position(|line| line.split(['(', ' ']).next() == Some(name));
        let (file, sorts) = (self.built_in.clone(), vec![Sort::Real; arguments.len()]);
        let position =
            self.definition((&file, true), position.expect("it is defined there"), sorts, false)?;
        Ok(Term::Call(position, arguments))
    }

    /// The name of a definition of `built_in.lemma`.
    pub(super) fn built_in_name(&self, position: usize) -> Option<&str> {
        self.definitions[position].is_built_in.then_some(&self.definitions[position].binding.name)
    }

    pub(super) fn definition(
        &mut self,
        (file, is_built_in): (&Parsed, bool),
        position: usize,
        sorts: Vec<Sort>,
        is_whole: bool,
    ) -> Result<usize, Refusal> {
        let key = (is_built_in, position, sorts, is_whole);
        if let Some(known) = self.translated.get(&key) {
            return known.clone();
        }
        let written = file.definition(position);
        let (syntax, source) = (written.syntax, &**written.source);
        let locals = key.2.iter().enumerate().map(|(position, &sort)| Local { position, sort, whole: None });
        let mut inside = Translation {
            library: self,
            file,
            is_built_in,
            source,
            locals: locals.collect(),
            parameters: key.2.len(),
            depth: key.2.len(),
        };
        let body = match is_whole {
            true => inside.count(&syntax.body).map(|body| (body, Sort::Whole)),
            false => inside.value(&syntax.body),
        };
        let translated = body.map(|(body, sort)| {
            let name = |span: &Span| source.text[span.clone()].to_owned();
            let parameters = syntax.parameters.iter().map(name).zip(key.2.iter().copied()).collect();
            let has_derivative = self.has_derivative(&body);
            let binding = Binding { name: name(&syntax.name), parameters, sort, body };
            let place = (source.name.clone(), syntax.name.start);
            let definition = Definition {
                binding,
                comment: without_marks(&written.comment),
                is_built_in,
                has_derivative,
                place,
            };
            *self.positions.entry(definition).or_insert_with_key(|definition| {
                self.definitions.push(definition.clone());
                self.definitions.len() - 1
            })
        });
        self.translated.insert(key, translated.clone());
        translated
    }

    /// The function of Coq's library or of `built_in.lemma` that stands for one of ours.
    pub(super) fn function(&mut self, function: Function, argument: Term) -> Result<Term, Refusal> {
        if let Some(exponent) = function.exponent() {
            return Ok(Term::Power(Box::new(argument), exponent));
        }
        let standard = match function {
            Function::Abs => Standard::Abs,
            Function::Sqrt => Standard::Sqrt,
            Function::Exp => Standard::Exp,
            Function::Log => Standard::Ln,
            Function::Sin => Standard::Sin,
            Function::Cos => Standard::Cos,
            Function::Tan => Standard::Tan,
            Function::Asin => Standard::Asin,
            Function::Acos => Standard::Acos,
            Function::Atan => Standard::Atan,
            Function::Sinh => Standard::Sinh,
            Function::Cosh => Standard::Cosh,
            Function::Tanh => Standard::Tanh,
            Function::Asinh => Standard::Asinh,
            Function::Floor => Standard::Floor,
            Function::Segment => return self.built_in("segment", vec![argument]),
            Function::Cbrt => return self.built_in("cbrt", vec![argument]),
            Function::Acosh => return self.built_in("acosh", vec![argument]),
            Function::Atanh => return self.built_in("atanh", vec![argument]),
            Function::Sinc(0) => return self.built_in("sinc", vec![argument]),
            Function::Matan => return self.built_in("matan", vec![argument]),
            other => {
                return Err(format!("it uses `{}`, which the checker in Coq does not have", other.name()));
            }
        };
        Ok(standard.of([argument]))
    }
}

/// `x^(3/2)` is `sqrt(x)^3`. The exact steps of a proof speak of these roots, so the statement has them too.
fn roots_and_power(exponent: &Exact) -> Option<(&'static [Function], i16)> {
    use Function::{Cbrt, Sqrt};
    let roots: &[Function] = match u8::try_from(exponent.denominator()).ok()? {
        2 => &[Sqrt],
        3 => &[Cbrt],
        4 => &[Sqrt, Sqrt],
        6 => &[Sqrt, Cbrt],
        8 => &[Sqrt, Sqrt, Sqrt],
        _ => return None,
    };
    let power = i16::try_from(exponent.numerator()).ok().filter(|power| power.unsigned_abs() <= 1000)?;
    Some((roots, power))
}

fn without_marks(comment: &[&str]) -> Vec<String> {
    comment.iter().map(|line| line.trim_start_matches('#').trim().to_owned()).collect()
}

impl Translation<'_> {
    /// Whether the family's index with this name is a whole variable.
    fn is_large(&self, name: &syntax::Span) -> bool {
        let claim = &self.file.proposition;
        let mut whole = claim.assumptions().iter().filter_map(|&each| claim.terms().said_to_be_whole(each));
        whole.any(|position| claim.variables()[position].place.span == *name)
    }

    fn claim(mut self, id: &str) -> Result<Statement, Refusal> {
        if self.file.proposition.terms().long_sums().next().is_some() {
            return Err("it has a long sum, which the checker in Coq does not have".into());
        }
        let written = self.file.written();
        let (syntax, (mut indices, mut variables, mut clauses)) = (written.syntax, (vec![], vec![], vec![]));
        let count = |is_counted: fn(&&syntax::Clause) -> bool| {
            syntax.clauses.iter().filter(is_counted).map(|clause| clause.names().len()).sum::<usize>()
        };
        let first_variable = count(|clause| matches!(clause, syntax::Clause::Family(..)));
        self.depth = first_variable
            + count(|clause| matches!(clause, syntax::Clause::For(..) | syntax::Clause::Exists(..)));
        // `show` stands last in Coq, but sees only the names before it.
        let mut seen_by_show = 0;
        let (mut unknowns, mut demands) = (None, Vec::new());
        for (position, clause) in syntax.clauses.iter().enumerate() {
            match clause {
                syntax::Clause::Family(names, [first, last]) => {
                    if self.is_large(&names[0]) {
                        return Err("it has a large family, which the checker in Coq does not have".into());
                    }
                    let ends = [self.count(&first.value)?, self.count(&last.value)?];
                    for name in names {
                        self.locals.push(Local { position: indices.len(), sort: Sort::Whole, whole: None });
                        indices.push((self.text(name), ends.clone()));
                    }
                }
                syntax::Clause::For(names, [lower, upper])
                | syntax::Clause::Exists(names, [lower, upper], _) => {
                    if let syntax::Clause::Exists(_, _, is_unique) = *clause {
                        let first = Unknowns { count: 0, is_unique, first_clause: clauses.len() };
                        unknowns.get_or_insert(first).count += names.len();
                    }
                    let (lower, upper) = (self.end(lower)?, self.end(upper)?);
                    for name in names {
                        let position = first_variable + variables.len();
                        let above = lower.clone().map(|(less, end)| less.of(end, Term::Local(position)));
                        let below = upper.clone().map(|(less, end)| less.of(Term::Local(position), end));
                        let bounds: Vec<Term> = above.into_iter().chain(below).collect();
                        let range = (!bounds.is_empty()).then(|| Infix::And.connect(bounds));
                        match unknowns {
                            Some(_) => demands.extend(range),
                            None => clauses.extend(range.map(Clause::Assume)),
                        }
                        self.locals.push(Local { position, sort: Sort::Real, whole: None });
                        variables.push(self.text(name));
                    }
                }
                syntax::Clause::Let(name, value) => {
                    let ((body, sort), whole) = (self.value(value)?, self.whole(value));
                    clauses.push(Clause::Let(Binding {
                        name: self.text(name),
                        parameters: vec![],
                        sort,
                        body,
                    }));
                    self.locals.push(Local { position: self.depth, sort, whole });
                    self.depth += 1;
                }
                syntax::Clause::Assume(condition) => clauses.push(Clause::Assume(self.term(condition)?)),
                syntax::Clause::Have(_) => {}
            }
            if position < syntax.show_position {
                seen_by_show = self.locals.len();
            }
        }
        self.locals.truncate(seen_by_show);
        demands.push(self.term(&syntax.show)?);
        let conclusion = Infix::And.connect(demands);
        let comment = without_marks(&written.comment);
        let whole_exponents = std::mem::take(&mut self.library.whole_exponents);
        let mut statement = Statement {
            id: id.to_owned(),
            comment,
            indices,
            variables,
            clauses,
            conclusion,
            unknowns,
            whole_exponents,
        };
        super::derive::write_out(self.library, &mut statement)?;
        Ok(statement)
    }

    fn end(&mut self, bound: &Bound) -> Result<Option<(Infix, Term)>, Refusal> {
        let less = Infix::Compare(if bound.is_open { Relation::Less } else { Relation::AtMost });
        Ok(if bound.is_infinite { None } else { Some((less, self.term(&bound.value)?)) })
    }

    fn text(&self, span: &Span) -> String {
        self.source.text[span.clone()].to_owned()
    }

    fn term(&mut self, expression: &Expression) -> Result<Term, Refusal> {
        self.value(expression).map(|(term, _)| term)
    }

    fn value(&mut self, expression: &Expression) -> Result<(Term, Sort), Refusal> {
        let number = match &expression.form {
            Form::Call(call) => return self.call(call),
            Form::Chain(first, links) => return self.chain(first, links),
            Form::Not(inner) => return Ok((Term::Not(Box::new(self.term(inner)?)), Sort::Prop)),
            Form::Integral(_) => {
                return Err("it uses `integral`, which the checker in Coq does not have".to_owned());
            }
            Form::Unrolled(unrolled) => {
                let [first, last] = [self.count(&unrolled.ends[0])?, self.count(&unrolled.ends[1])?];
                self.locals.push(Local { position: self.depth, sort: Sort::Whole, whole: None });
                self.depth += 1;
                let body = self.term(&unrolled.body);
                self.depth -= 1;
                self.locals.pop();
                let sort =
                    if matches!(unrolled.fold, Fold::Sum | Fold::Product) { Sort::Real } else { Sort::Prop };
                return Ok((
                    Term::Fold(unrolled.fold, self.text(&unrolled.index), Box::new([first, last, body?])),
                    sort,
                ));
            }
            Form::Number(digits) => Term::Literal(Literal::new(&self.source.text[digits.clone()])?),
            Form::Superscript(n) => Standard::Embed.of([Term::Whole(Box::new(Term::Integer((*n).into())))]),
            Form::Negative(inner) => Term::Negative(Box::new(self.term(inner)?)),
            Form::Bars(inner) => Standard::Abs.of([self.term(inner)?]),
            Form::Power(parts) => self.power(&parts[0], &parts[1])?,
            Form::If(parts) => {
                Term::If(Box::new([self.term(&parts[0])?, self.term(&parts[1])?, self.term(&parts[2])?]))
            }
        };
        Ok((number, Sort::Real))
    }

    fn power(&mut self, base: &Expression, exponent: &Expression) -> Result<Term, Refusal> {
        let base = self.term(base)?;
        if let Some(whole) = self.whole(exponent) {
            return Ok(base.raised_to(whole));
        }
        let constant = self.constant(exponent);
        if let Some(whole) = constant.as_ref().and_then(as_whole) {
            return Ok(base.raised_to(Term::Integer(whole)));
        }
        if let Some((roots, power)) = constant.as_ref().and_then(roots_and_power) {
            let root = roots.iter().try_fold(base, |x, &root| self.library.function(root, x))?;
            return Ok(if power == 1 { root } else { root.raised_to(Term::Integer(power.into())) });
        }
        // One place may be a whole power in one call and a real one in another. `unfold` tells them apart.
        let whole_values = self.library.readings.whole_values(self.source, &exponent.span);
        self.library.whole_exponents.extend(whole_values);
        let exponent = self.term(exponent)?;
        self.library.built_in("power", vec![base, exponent])
    }

    fn chain(
        &mut self,
        first: &Expression,
        links: &[(Operator, Expression)],
    ) -> Result<(Term, Sort), Refusal> {
        let operands = [first].into_iter().chain(links.iter().map(|link| &link.1));
        let operands: Vec<Term> = operands.map(|operand| self.term(operand)).collect::<Result<_, _>>()?;
        let mut operators = links.iter().map(|link| infix(link.0));
        Ok(match infix(links[0].0) {
            connective @ (Infix::And | Infix::Or | Infix::Implies) => {
                (connective.connect(operands), Sort::Prop)
            }
            Infix::Compare(_) | Infix::Differ => {
                let pairs = operands.windows(2).zip(operators);
                let comparisons = pairs.map(|(pair, operator)| operator.of(pair[0].clone(), pair[1].clone()));
                (Infix::And.connect(comparisons.collect()), Sort::Prop)
            }
            _ => {
                let value =
                    operands.into_iter().reduce(|a, b| operators.next().expect("one for each link").of(a, b));
                (value.expect("a chain has operands"), Sort::Real)
            }
        })
    }

    fn call(&mut self, call: &Call) -> Result<(Term, Sort), Refusal> {
        let built_in = match call.meaning.expect("names are resolved") {
            Meaning::BuiltIn(built_in) => built_in,
            Meaning::Local(position) => {
                return Ok(match self.locals[position] {
                    Local { position, sort: Sort::Whole, .. } => {
                        (Standard::Embed.of([Term::Local(position)]), Sort::Real)
                    }
                    Local { position, sort, .. } => (Term::Local(position), sort),
                });
            }
            Meaning::Definition(position) => {
                let mut arguments = Vec::new();
                for (argument, counts) in call.arguments.iter().zip(self.counting_parameters(position)) {
                    let whole = counts.then(|| self.count(argument).ok()).flatten();
                    arguments
                        .push(whole.map_or_else(|| self.value(argument), |term| Ok((term, Sort::Whole)))?);
                }
                let (arguments, sorts) = arguments.into_iter().unzip();
                let position =
                    self.library.definition((self.file, self.is_built_in), position, sorts, false)?;
                return Ok((
                    Term::Call(position, arguments),
                    self.library.definitions[position].binding.sort,
                ));
            }
        };
        let arguments = call.arguments.iter().map(|argument| self.term(argument));
        let mut arguments: Vec<Term> = arguments.collect::<Result<_, _>>()?;
        let term = match built_in {
            BuiltIn::Pi => Standard::Pi.of([]),
            BuiltIn::Min => Standard::Min.of_all(arguments),
            BuiltIn::Max => Standard::Max.of_all(arguments),
            BuiltIn::Function(function) => self.library.function(function, arguments.remove(0))?,
            BuiltIn::Root => self.library.built_in("root", arguments)?,
            BuiltIn::Atan2 => self.library.built_in("atan2", arguments)?,
            BuiltIn::E => self.library.built_in("e", arguments)?,
            BuiltIn::Ceil => self.library.built_in("ceil", arguments)?,
            BuiltIn::Logarithm(base) => self.library.built_in(&format!("log{base}"), arguments)?,
            BuiltIn::Defined(defined) if defined.is_rounding() => {
                let value = self.library.readings.constant(self.source, &call.arguments[0].span);
                float(value.ok_or_else(|| {
                    format!("it uses `{}` of a number that changes from use to use", defined.name)
                })?)?
            }
            BuiltIn::Defined(defined) => self.library.built_in(defined.name, arguments)?,
            BuiltIn::Diff => Term::Derive(Box::new([arguments.remove(0), arguments.remove(0)])),
        };
        Ok((term, Sort::Real))
    }
}

/// A whole number over a power of two.
fn float(value: &Exact) -> Result<Term, Refusal> {
    let size = Term::Literal(Literal::new(&value.numerator().unsigned_abs().to_string())?);
    let above = if *value < Exact::ZERO { Term::Negative(Box::new(size)) } else { size };
    Ok(match value.denominator().trailing_zeros() {
        Some(twos @ 1..) => {
            Infix::Divide.of(above, Term::Power(Box::new(Term::Literal(Literal::new("2")?)), twos as u32))
        }
        _ => above,
    })
}

pub(super) fn infix(operator: Operator) -> Infix {
    match operator {
        Operator::Implies => Infix::Implies,
        Operator::Or => Infix::Or,
        Operator::And => Infix::And,
        Operator::Compare(relation) => Infix::Compare(relation),
        Operator::Differ => Infix::Differ,
        Operator::Add => Infix::Add,
        Operator::Subtract => Infix::Subtract,
        Operator::Multiply => Infix::Multiply,
        Operator::Divide => Infix::Divide,
    }
}
