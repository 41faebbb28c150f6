//! A script's commands to a statement.

use std::sync::Arc;

use super::{
    CUBE_ROOT, OUTSIDE_DOMAINS, OutsideDomains, PI_BOUNDS, SEGMENT,
    lower::{Definition, Global, Lowering},
    sorts::{Sort, Sorts},
    syntax::{Expression, Form},
};
use crate::trusted::{
    base::{
        Error, Faults, Result, Source,
        exact::Exact,
        text::{quoted, suggestion},
    },
    graph::{Condition, Dialect, Function, Number, Relation, Statement, Value},
};

pub const READ: [&str; 7] =
    ["assert", "check-sat", "declare-fun", "declare-const", "define-fun", "define-const", "define-sort"];

/// These change no answer. `set-info` is among them, so a file's `:status` is never looked at.
const SKIPPED: [&str; 13] = [
    "set-logic",
    "set-info",
    "set-option",
    "echo",
    "get-model",
    "get-value",
    "get-info",
    "get-option",
    "get-proof",
    "get-assertions",
    "get-assignment",
    "get-unsat-core",
    "get-unsat-assumptions",
];

pub fn run<'a>(
    source: &'a Arc<Source>,
    commands: &'a [Expression<'a>],
    id: &str,
    faults: &mut Faults,
) -> Result<Statement> {
    let mut script = Script::new(source);
    let mut is_faulty = false;
    for command in commands {
        let Err(error) = script.read(source, command) else { continue };
        // Whatever is no command is likely followed by more of its kind.
        faults.note(if command.application().is_some() { error } else { error.fatal() })?;
        script.lowering.recover(command);
        is_faulty = true;
    }
    if script.assumptions.is_empty() && !script.is_checked && !is_faulty {
        return Err(Error::new(format!("{} has no `assert` and no `check-sat`, so no claim", source.name)));
    }
    script.into_statement(id)
}

/// The commands of one problem, read one by one. Each may come from a text of its own.
pub struct Script<'a> {
    lowering: Lowering<'a>,
    pub sorts: Sorts<'a>,
    assumptions: Vec<Condition>,
    is_checked: bool,
}

impl<'a> Script<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        Self {
            lowering: Lowering::new(source),
            sorts: Sorts::default(),
            assumptions: Vec::new(),
            is_checked: false,
        }
    }

    /// After an error, part of the command may have had its effect.
    pub fn read(&mut self, source: &'a Arc<Source>, command: &'a Expression<'a>) -> Result<()> {
        self.lowering.source = source;
        self.command(command).map_err(|error| error.or_at(&source.place(command.span.clone())))
    }

    /// A term, to ask a model about. It adds no variable, since the model would have no value for that.
    pub fn term(&mut self, source: &'a Arc<Source>, term: &'a Expression<'a>) -> Result<Value> {
        self.lowering.source = source;
        self.lowering.outside_domains = OutsideDomains::Undefined;
        self.lowering.value(term)
    }

    pub fn into_statement(self, id: &str) -> Result<Statement> {
        let Lowering { mut terms, variables, side_conditions, mut whole, source, .. } = self.lowering;
        let mut assumptions = self.assumptions;
        if !whole.variables.is_empty() {
            for assumption in &mut assumptions {
                *assumption = whole.tighten(&mut terms, *assumption, true)?;
            }
        }
        // These say that the Int variables are whole, so they must not be rewritten as if that were known.
        assumptions.extend(side_conditions);
        let show = terms.truth(false)?;
        Ok(Statement {
            id: id.to_owned(),
            place: source.place(0..source.text.len()),
            dialect: Dialect::SmtLib,
            terms,
            variables,
            lets: Vec::new(),
            assumptions,
            haves: Vec::new(),
            show,
        })
    }

    fn command(&mut self, command: &'a Expression<'a>) -> Result<()> {
        let Some((word, parts)) = command.application() else {
            return Err(Error::new("expected a command such as `(assert …)`")
                .help("a file that ends in .smt2 is read as SMT-LIB, where a comment starts with `;`"));
        };
        let one_problem = "a file is one claim; `boxproof solve` answers a script with several problems";
        match (word, parts) {
            ("set-option", [Expression { form: Form::Keyword(OUTSIDE_DOMAINS), .. }, value @ ..]) => {
                self.choose_outside_domains(value)?;
            }
            _ if SKIPPED.contains(&word) => self.lowering.skip(parts)?,
            ("check-sat", []) | ("check-sat-using", [_, ..]) => {
                self.lowering.skip(parts)?;
                self.is_checked = true;
            }
            ("assert" | "declare-fun" | "declare-const", _) if self.is_checked => {
                return Err(
                    Error::new(format!("`{word}` after `check-sat` is not supported")).help(one_problem)
                );
            }
            ("assert", _) if self.spells(command, PI_BOUNDS, "pi") => {}
            ("assert", [assertion]) => self.assumptions.push(self.lowering.condition(assertion)?),
            ("declare-const", [name, sort, range @ ..]) => self.declare(name, sort, range)?,
            ("declare-fun", [name, Expression { form: Form::List(arguments), .. }, sort, range @ ..]) => {
                if !arguments.is_empty() {
                    let shown = quoted(self.lowering.name(name)?);
                    let message = format!("{shown} is an uninterpreted function, which is not supported");
                    return Err(self.lowering.error(name, &message).unsupported());
                }
                self.declare(name, sort, range)?;
            }
            ("define-sort", [name, Expression { form: Form::List(parameters), .. }, sort]) => {
                let parameters: Result<Vec<_>> =
                    parameters.iter().map(|name| self.lowering.name(name)).collect();
                self.sorts.define(self.lowering.name(name)?, &parameters?, sort)?;
            }
            ("define-const", [name, sort, body]) => self.define(name, &[], sort, body)?,
            ("define-fun", [name, ..]) if self.spells(command, SEGMENT, "acos") => {
                self.lowering.add_global(name, Global::Primitive(Function::Segment))?;
            }
            ("define-fun", [name, ..]) if self.spells(command, CUBE_ROOT, "^") => {
                self.lowering.add_global(name, Global::Primitive(Function::Cbrt))?;
            }
            ("define-fun", [name, Expression { form: Form::List(parameters), .. }, sort, body]) => {
                self.define(name, parameters, sort, body)?;
            }
            ("push" | "pop" | "reset" | "reset-assertions" | "check-sat-assuming", _) => {
                return Err(Error::new(format!("`{word}` is not supported")).help(one_problem));
            }
            _ if READ.contains(&word) => return Err(malformed(word)),
            _ => {
                let near = suggestion(word, READ.into_iter().chain(SKIPPED));
                return Err(
                    Error::new(format!("the command {} is not supported", quoted(word))).maybe_help(near)
                );
            }
        }
        Ok(())
    }

    fn declare(
        &mut self,
        name: &Expression<'a>,
        sort: &Expression,
        range: &'a [Expression<'a>],
    ) -> Result<()> {
        let plain_name = self.lowering.name(name)?;
        let sort = self.sort(sort)?;
        let place = self.lowering.place(name);
        let variable = self.lowering.add_variable(plain_name, sort, &place)?;
        match range {
            [] => {}
            [Expression { form: Form::Interval(ends), .. }] if sort != Sort::Bool => {
                let (lower, upper) = (self.lowering.number(&ends[0])?, self.lowering.number(&ends[1])?);
                self.assumptions.push(self.lowering.terms.compare(Relation::AtMost, lower, variable)?);
                self.assumptions.push(self.lowering.terms.compare(Relation::AtMost, variable, upper)?);
            }
            [extra, ..] => {
                return Err(self.lowering.error(extra, "expected `)` or an interval such as `[0, 1]`"));
            }
        }
        let value = if sort == Sort::Bool { self.is_one(variable)?.into() } else { variable.into() };
        self.lowering.add_global(name, Global::Value(value))
    }

    /// Keeps a whole variable in [0, 1], and returns the condition that it is 1.
    fn is_one(&mut self, variable: Number) -> Result<Condition> {
        let Lowering { terms, side_conditions, .. } = &mut self.lowering;
        let mut compare = |relation, halves: u8| {
            let constant = terms.constant(Exact::from(halves) / Exact::from(2))?;
            terms.compare(relation, variable, constant)
        };
        side_conditions.extend([compare(Relation::AtLeast, 0)?, compare(Relation::AtMost, 2)?]);
        compare(Relation::AtLeast, 1)
    }

    fn choose_outside_domains(&mut self, value: &[Expression]) -> Result<()> {
        let is_named =
            |choice: &OutsideDomains| matches!(value, [word] if word.symbol() == Some(choice.word()));
        let choice = OutsideDomains::ALL.into_iter().find(is_named);
        let choice = choice.ok_or_else(|| Error::new("expected `undefined`, `excluded` or `unspecified`"))?;
        if !self.lowering.terms.list().is_empty() {
            return Err(Error::new(format!("`{OUTSIDE_DOMAINS}` must be set before the first declaration")));
        }
        self.lowering.outside_domains = choice;
        Ok(())
    }

    fn define(
        &mut self,
        name: &Expression<'a>,
        parameters: &'a [Expression<'a>],
        sort: &Expression,
        body: &'a Expression<'a>,
    ) -> Result<()> {
        let sort = self.sort(sort)?;
        if parameters.is_empty() {
            let value = self.lowering.of_sort(body, sort)?;
            return self.lowering.add_global(name, Global::Value(value));
        }
        let parameters = self.lowering.pairs(parameters)?.into_iter();
        let parameters =
            parameters.map(|(name, sort)| Ok((name, self.sort(sort)?))).collect::<Result<_>>()?;
        let function = Definition { parameters, sort, body, source: self.lowering.source };
        self.lowering.add_global(name, Global::Function(function.clone()))?;
        self.lowering.check_last(&function)
    }

    fn sort(&self, sort: &Expression) -> Result<Sort> {
        self.sorts.read(sort).ok_or_else(|| {
            let shown = quoted(self.lowering.place(sort).text());
            let message = format!("the sort {shown} is not supported, only Real, Int and Bool");
            self.lowering.error(sort, &message).unsupported()
        })
    }

    /// `extension` is the only word of `text` to which a file can give another meaning.
    fn spells(&self, command: &Expression, text: &str, extension: &str) -> bool {
        self.lowering.place(command).text().split_whitespace().eq(text.split_whitespace())
            && !self.lowering.is_global(extension)
    }
}

fn malformed(command: &str) -> Error {
    let usage = match command {
        "assert" => "(assert CONDITION)",
        "declare-fun" => "(declare-fun NAME () Real)",
        "declare-const" => "(declare-const NAME Real)",
        "define-fun" => "(define-fun NAME ((PARAMETER SORT) …) SORT TERM)",
        "define-const" => "(define-const NAME SORT TERM)",
        "define-sort" => "(define-sort NAME () SORT)",
        _ => "(check-sat)",
    };
    Error::new(format!("malformed `{command}`")).help(format!("its form is `{usage}`"))
}
