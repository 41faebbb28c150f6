//! S-expressions to terms: names, `let`, annotations and calls of defined functions.

pub mod gaps;
mod unused;

use std::{mem, rc::Rc, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};

use self::gaps::{Gap, OutsideDomains};
use super::{
    Sort,
    operators::{self, Application},
    syntax::{Expression, Form},
};
use crate::trusted::{
    base::{
        Error, Place, Result, Source, exact,
        limits::{self, Budget},
        text::{counted, likely_name, quoted},
    },
    graph::{Condition, Function, Number, Terms, Value, Variable, Whole},
};

#[derive(Clone)]
pub enum Global<'a> {
    Value(Value),
    Function(Definition<'a>),
    Primitive(Function),
    /// Its declaration has an error.
    Faulty,
}

#[derive(Clone)]
pub struct Definition<'a> {
    pub parameters: Rc<[(&'a str, Sort)]>,
    pub sort: Sort,
    pub body: &'a Expression<'a>,
    pub source: &'a Arc<Source>,
}

pub struct Lowering<'a> {
    pub terms: Terms,
    pub variables: Vec<Variable>,
    /// Assumptions that no command states, such as that an Int is whole.
    pub side_conditions: Vec<Condition>,
    pub whole: Whole,
    pub outside_domains: OutsideDomains,
    gaps: Vec<Gap>,
    /// The text of the expression that is being read.
    pub source: &'a Arc<Source>,
    /// Each with its position in the order of declaration.
    globals: FxHashMap<&'a str, (usize, Global<'a>)>,
    /// The position of the function whose body is being read. It sees earlier globals only.
    inside: Option<usize>,
    /// While a body is only checked: the number and the condition that stand for every value.
    stand_ins: Option<[Value; 2]>,
    locals: FxHashMap<&'a str, Value>,
    calls: FxHashMap<(usize, Vec<Value>), Value>,
    depth: usize,
    budget: Budget,
}

impl<'a> Lowering<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        Self {
            terms: Terms::default(),
            variables: Vec::new(),
            side_conditions: Vec::new(),
            whole: Whole::default(),
            outside_domains: OutsideDomains::default(),
            gaps: Vec::new(),
            source,
            globals: FxHashMap::default(),
            inside: None,
            stand_ins: None,
            locals: FxHashMap::default(),
            calls: FxHashMap::default(),
            depth: 0,
            budget: Budget::default(),
        }
    }

    /// A variable of any sort is a real one.
    pub fn add_variable(&mut self, name: &str, sort: Sort, place: &Place) -> Result<Number> {
        let position = self.variables.len();
        let variable = self.terms.variable(position)?;
        self.variables.push(Variable {
            name: name.to_owned(),
            place: place.clone(),
            range: [None; 2],
            is_index: false,
        });
        if sort == Sort::Int {
            self.whole.variables.push(position as u32);
        }
        if sort != Sort::Real {
            self.side_conditions.push(self.terms.is_whole(variable, place)?);
        }
        Ok(variable)
    }

    pub fn add_global(&mut self, name: &Expression<'a>, global: Global<'a>) -> Result<()> {
        let plain = self.name(name)?;
        match self.globals.insert(plain, (self.globals.len(), global)) {
            Some(_) => Err(self.error(name, &format!("{} is declared twice", quoted(plain)))),
            None => Ok(()),
        }
    }

    pub fn is_global(&self, name: &str) -> bool {
        self.globals.contains_key(name)
    }

    /// A name that is being declared. It may hide `sin` or `pi`, but no word of the standard.
    pub fn name(&self, expression: &Expression<'a>) -> Result<&'a str> {
        match expression.symbol() {
            Some(name) if operators::STANDARD.contains(&name) => {
                Err(self
                    .error(expression, &format!("{} is a word of SMT-LIB, not a free name", quoted(name))))
            }
            Some(name) => Ok(name),
            None => Err(self.error(expression, "expected a name")),
        }
    }

    /// A list such as `((x 1) (y 2))` or `((x Real) (y Real))`.
    pub fn pairs(&self, list: &'a [Expression<'a>]) -> Result<Vec<(&'a str, &'a Expression<'a>)>> {
        let mut seen = FxHashSet::default();
        let pair = |pair: &'a Expression<'a>| match pair.list() {
            Some([name, second]) => match self.name(name)? {
                plain if seen.insert(plain) => Ok((plain, second)),
                plain => Err(self.error(name, &format!("{} is declared twice", quoted(plain)))),
            },
            _ => Err(self.error(pair, "expected a pair such as `(x 1)` or `(x Real)`")),
        };
        list.iter().map(pair).collect()
    }

    pub fn number(&mut self, expression: &'a Expression<'a>) -> Result<Number> {
        operators::number(self.value(expression)?).map_err(|error| error.or_at(&self.place(expression)))
    }

    pub fn condition(&mut self, expression: &'a Expression<'a>) -> Result<Condition> {
        operators::condition(self.value(expression)?).map_err(|error| error.or_at(&self.place(expression)))
    }

    pub fn of_sort(&mut self, expression: &'a Expression<'a>, sort: Sort) -> Result<Value> {
        match sort {
            Sort::Real => self.number(expression).map(Value::Number),
            Sort::Int => {
                let number = self.number(expression)?;
                self.expect_whole(number, expression).map(|()| Value::Number(number))
            }
            Sort::Bool => self.condition(expression).map(Value::Condition),
        }
    }

    /// Some solvers round a Real where an Int is wanted, and others refuse it. So it is an error here.
    fn expect_whole(&mut self, number: Number, expression: &Expression) -> Result<()> {
        if self.stand_ins.is_some() || self.whole.has(&self.terms, number) {
            return Ok(());
        }
        Err(self.error(expression, "expected an Int term, found a Real one").help("`to_int` rounds down"))
    }

    /// Keeps the limits, and gives an error the place of the innermost expression.
    pub fn value(&mut self, expression: &'a Expression<'a>) -> Result<Value> {
        self.depth += 1;
        let value = if self.depth > limits::NESTING {
            Err(limits::exceeded(limits::NESTING, "levels of nesting"))
        } else {
            self.form(expression)
        };
        self.depth -= 1;
        value
            .map(|value| {
                self.stand_ins.map_or(value, |any| any[usize::from(matches!(value, Value::Condition(_)))])
            })
            .and_then(|value| self.budget.spend_on(self.terms.constant_of(value)).map(|()| value))
            .map_err(|error| error.or_at(&self.place(expression)))
    }

    fn form(&mut self, expression: &'a Expression<'a>) -> Result<Value> {
        match (&expression.form, expression.application()) {
            // The standard's own numerals are never names, but `-1` and the like may be.
            (Form::Number(word), _) if !is_numeral(word) && self.find(word).is_some() => {
                Err(Error::new(format!("{} is both a number and a declared name", quoted(word)))
                    .help("write the name between bars, and a number as `(- 1)`, `(/ 1 2)` or `0.5`"))
            }
            (Form::Number(digits), _) => {
                self.budget.spend(1 + digits.len() / 4)?;
                // The zero of `.0` does not count towards the limit on digits.
                let whole =
                    digits.strip_suffix(".0").filter(|whole| whole.bytes().all(|b| b.is_ascii_digit()));
                let digits = whole.filter(|whole| !whole.is_empty()).unwrap_or(digits);
                self.terms.constant(exact::parse_literal(digits)?).map(Value::Number)
            }
            (Form::Symbol(name), _) => self.apply(name, &[], expression),
            (_, Some(("let", [Expression { form: Form::List(bindings), .. }, body]))) => {
                self.bind(bindings, body)
            }
            (_, Some(("let", _))) => Err(Error::new("expected `(let ((NAME TERM) …) TERM)`")),
            (_, Some(("!", [term, attributes @ ..]))) => self.annotate(term, attributes),
            (_, Some((quantifier @ ("forall" | "exists"), _))) => {
                Err(Error::new(format!("the quantifier `{quantifier}` is not supported")).unsupported())
            }
            (_, Some((word @ ("_" | "as" | "match"), _))) => {
                Err(Error::new(format!("`{word}` is not supported")).unsupported())
            }
            (_, Some((name, arguments))) => self.apply(name, arguments, expression),
            // dReal allows parentheses around a term.
            (Form::List(items), _) if items.len() == 1 => self.value(&items[0]),
            _ => Err(Error::new(format!("expected a term, found {}", quoted(self.place(expression).text())))),
        }
    }

    /// The bindings of one `let` are parallel: none of them sees another.
    fn bind(&mut self, bindings: &'a [Expression<'a>], body: &'a Expression<'a>) -> Result<Value> {
        self.budget.spend(4 * bindings.len())?;
        let bindings = self.pairs(bindings)?;
        let values = bindings.iter().map(|(_, term)| self.value(term)).collect::<Result<Vec<_>>>()?;
        let names = || bindings.iter().map(|&(name, _)| name);
        let hidden: Vec<_> =
            names().zip(values).map(|(name, value)| self.locals.insert(name, value)).collect();
        let value = self.value(body)?;
        for (name, hidden) in names().zip(hidden) {
            self.locals.remove(name);
            self.locals.extend(hidden.map(|value| (name, value)));
        }
        Ok(value)
    }

    fn annotate(&mut self, term: &'a Expression<'a>, attributes: &[Expression<'a>]) -> Result<Value> {
        self.budget.spend(attributes.len())?;
        let value = self.value(term)?;
        if let Some(first) = attributes.first().filter(|first| !matches!(first.form, Form::Keyword(_))) {
            return Err(self.error(first, "expected an attribute such as `:named`"));
        }
        self.skip(attributes)?;
        for pair in attributes.windows(2).filter(|pair| matches!(pair[0].form, Form::Keyword(":named"))) {
            // A term inside a function is read once for each call, so no name can stand for it.
            if self.inside.is_some() {
                return Err(self
                    .error(&pair[0], "`:named` is not supported in a function with parameters")
                    .unsupported());
            }
            self.add_global(&pair[1], Global::Value(value))?;
        }
        Ok(value)
    }

    /// A local name hides a global one, which hides a built-in.
    fn find(&self, name: &str) -> Option<(usize, Global<'a>)> {
        let is_visible =
            |(position, _): &&(usize, Global)| self.inside.is_none_or(|inside| *position < inside);
        let local = self.locals.get(name).map(|&value| (0, Global::Value(value)));
        local.or_else(|| self.globals.get(name).filter(is_visible).cloned())
    }

    fn apply(&mut self, name: &str, arguments: &'a [Expression<'a>], whole: &Expression) -> Result<Value> {
        self.budget.spend(1 + name.len() / 32)?;
        match (self.find(name), arguments) {
            (Some((_, Global::Value(value))), []) => Ok(value),
            (Some((_, Global::Value(_))), _) => Err(wrong_count(name, 0, arguments.len())),
            (Some((_, Global::Faulty)), _) => Err(Error::noted()),
            (Some((_, Global::Primitive(function))), [argument]) => {
                let (argument, place) = (self.number(argument)?, self.place(whole));
                self.terms.apply(function, argument, &place).map(Value::Number)
            }
            (Some((_, Global::Primitive(_))), _) => Err(wrong_count(name, 1, arguments.len())),
            (Some((_, Global::Function(function))), _) if function.parameters.len() != arguments.len() => {
                Err(wrong_count(name, function.parameters.len(), arguments.len()))
            }
            (Some((position, Global::Function(function))), _) => self.call(position, &function, arguments),
            (None, _) if operators::names().any(|known| known == name) => {
                let values =
                    arguments.iter().map(|argument| self.value(argument)).collect::<Result<Vec<_>>>()?;
                self.budget.spend(values.len())?;
                if matches!(name, "div" | "mod") {
                    for (&value, argument) in values.iter().zip(arguments) {
                        self.expect_whole(operators::number(value)?, argument)?;
                    }
                }
                self.built_in(name, &values, &self.place(whole))
            }
            (None, _) => Err(self.unknown(name)),
        }
    }

    /// Each division is a step of its own, since each may have a gap.
    fn built_in(&mut self, name: &str, values: &[Value], place: &Place) -> Result<Value> {
        match (name, values) {
            ("/" | "div", [first, rest @ ..]) if rest.len() > 1 => rest
                .iter()
                .try_fold(*first, |quotient, &divisor| self.built_in(name, &[quotient, divisor], place)),
            ("sec" | "csc" | "cot", [_]) => {
                let one = self.terms.constant(1.into())?.into();
                let above = if name == "cot" { self.built_in("cos", values, place)? } else { one };
                let below = self.built_in(if name == "sec" { "cos" } else { "sin" }, values, place)?;
                self.built_in("/", &[above, below], place)
            }
            // With every operation total, each term equals itself.
            ("=", [a, b]) if a == b && self.outside_domains == OutsideDomains::Unspecified => {
                self.terms.truth(true).map(Value::Condition)
            }
            _ => {
                let mut application = Application { terms: &mut self.terms, budget: &mut self.budget, place };
                let usual = application.apply(name, values)?;
                self.filled(name, values, usual, place)
            }
        }
    }

    fn call(
        &mut self,
        position: usize,
        function: &Definition<'a>,
        arguments: &'a [Expression<'a>],
    ) -> Result<Value> {
        let values = arguments.iter().zip(&*function.parameters);
        let values = values.map(|(argument, &(_, sort))| self.of_sort(argument, sort));
        let key = (position, values.collect::<Result<Vec<_>>>()?);
        if let Some(stand_ins) = self.stand_ins {
            return Ok(stand_ins[usize::from(function.sort == Sort::Bool)]);
        }
        if let Some(&value) = self.calls.get(&key) {
            return Ok(value);
        }
        let names = || function.parameters.iter().map(|&(name, _)| name);
        self.budget.spend(limits::STEPS_PER_CALL + names().map(|name| 1 + name.len() / 32).sum::<usize>())?;
        let locals = mem::replace(&mut self.locals, names().zip(key.1.iter().copied()).collect());
        let inside = self.inside.replace(position);
        let source = mem::replace(&mut self.source, function.source);
        let value = self.of_sort(function.body, function.sort)?;
        self.locals = locals;
        self.inside = inside;
        self.source = source;
        self.calls.insert(key, value);
        Ok(value)
    }

    fn unknown(&self, name: &str) -> Error {
        if operators::STANDARD.contains(&name) {
            return Error::new(format!("{} is not supported in a real term", quoted(name))).unsupported();
        }
        let error = Error::new(format!("unknown name {}", quoted(name)));
        if self.is_global(name) {
            return error.help("a function sees only what is declared before it, so there is no recursion");
        }
        let declared = self.locals.keys().chain(self.globals.keys()).copied();
        error
            .maybe_help(likely_name(name, declared.chain(operators::names().filter(|known| known.len() > 2))))
    }

    pub fn place(&self, expression: &Expression) -> Place {
        self.source.place(expression.span.clone())
    }

    pub fn error(&self, expression: &Expression, message: &str) -> Error {
        Error::at(&self.place(expression), message)
    }
}

fn is_numeral(word: &str) -> bool {
    word.splitn(2, '.').all(|digits| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

fn wrong_count(name: &str, wanted: usize, given: usize) -> Error {
    Error::new(format!("{} takes {}, not {given}", quoted(name), counted(wanted, "argument", "arguments")))
}
