//! A script's commands to a statement.

use std::sync::Arc;

use super::{
    CUBE_ROOT, PI_BOUNDS, SEGMENT,
    lower::{Definition, Global, Lowering, Sort},
    syntax::{Expression, Form},
};
use crate::trusted::{
    base::{
        Error, Faults, Result, Source,
        text::{quoted, suggestion},
    },
    graph::{Condition, Dialect, Function, Relation, Statement, Value, Variable},
};

pub const READ: [&str; 6] =
    ["assert", "check-sat", "declare-fun", "declare-const", "define-fun", "define-const"];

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
    let lowering = Lowering::new(source);
    let mut script = Script { lowering, variables: Vec::new(), assumptions: Vec::new(), is_checked: false };
    let mut is_faulty = false;
    for command in commands {
        let Err(error) = script.command(command) else { continue };
        let error = error.or_at(&script.lowering.place(command));
        // Whatever is no command is likely followed by more of its kind.
        faults.note(if command.application().is_some() { error } else { error.fatal() })?;
        script.lowering.recover(command);
        is_faulty = true;
    }
    let Script { lowering, variables, assumptions, is_checked } = script;
    if assumptions.is_empty() && !is_checked && !is_faulty {
        return Err(Error::new(format!("{} has no `assert` and no `check-sat`, so no claim", source.name)));
    }
    let mut terms = lowering.terms;
    let show = terms.truth(false)?;
    let (id, place) = (id.to_owned(), source.place(0..source.text.len()));
    Ok(Statement {
        id,
        place,
        dialect: Dialect::SmtLib,
        terms,
        variables,
        lets: Vec::new(),
        assumptions,
        haves: Vec::new(),
        show,
    })
}

struct Script<'a> {
    lowering: Lowering<'a>,
    variables: Vec<Variable>,
    assumptions: Vec<Condition>,
    is_checked: bool,
}

impl<'a> Script<'a> {
    fn command(&mut self, command: &'a Expression<'a>) -> Result<()> {
        let Some((word, parts)) = command.application() else {
            return Err(Error::new("expected a command such as `(assert …)`")
                .help("a file that ends in .smt2 is read as SMT-LIB, where a comment starts with `;`"));
        };
        let one_problem = "a file is one claim, so put each problem into a file of its own";
        match (word, parts) {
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
                    return Err(self.lowering.error(name, &message));
                }
                self.declare(name, sort, range)?;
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
        if sort.symbol() != Some("Real") {
            let sort_name = quoted(self.lowering.place(sort).text());
            let message =
                format!("{} has the sort {sort_name}, but a variable must be Real", quoted(plain_name));
            return Err(self.lowering.error(sort, &message));
        }
        let variable = self.lowering.terms.variable(self.variables.len())?;
        match range {
            [] => {}
            [Expression { form: Form::Interval(ends), .. }] => {
                let (lower, upper) = (self.lowering.number(&ends[0])?, self.lowering.number(&ends[1])?);
                self.assumptions.push(self.lowering.terms.compare(Relation::AtMost, lower, variable)?);
                self.assumptions.push(self.lowering.terms.compare(Relation::AtMost, variable, upper)?);
            }
            [extra, ..] => {
                return Err(self.lowering.error(extra, "expected `)` or an interval such as `[0, 1]`"));
            }
        }
        self.variables.push(Variable {
            name: plain_name.to_owned(),
            place: self.lowering.place(name),
            range: [None; 2],
            is_index: false,
        });
        self.lowering.add_global(name, Global::Value(Value::Number(variable)))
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
        let function = Definition { parameters, sort, body };
        self.lowering.add_global(name, Global::Function(function.clone()))?;
        self.lowering.check_last(&function)
    }

    fn sort(&self, sort: &Expression) -> Result<Sort> {
        match sort.symbol() {
            Some("Real") => Ok(Sort::Real),
            Some("Bool") => Ok(Sort::Bool),
            _ => {
                let shown = quoted(self.lowering.place(sort).text());
                Err(self
                    .lowering
                    .error(sort, &format!("the sort {shown} is not supported, only Real and Bool")))
            }
        }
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
        _ => "(check-sat)",
    };
    Error::new(format!("malformed `{command}`")).help(format!("its form is `{usage}`"))
}
