//! Each command's effect and response, as section 4 of the SMT-LIB standard, version 2.6, has them.

use std::sync::Arc;

use super::{
    Settings,
    decide::{Answer, INCOMPLETE, Problem},
    input::Position,
    model::{Model, spelled},
    options::Choices,
    stack::{Entry, Stack, Symbol},
    unread,
};
use crate::{
    run::{Options, Report},
    trusted::{
        base::{Error, Result, Source, text::quoted},
        graph::Value,
        smtlib::{
            Script,
            syntax::{Expression, Form},
        },
    },
};

/// Commands of the standard that are not built.
const UNSUPPORTED: [&str; 9] = [
    "declare-sort",
    "declare-datatype",
    "declare-datatypes",
    "define-fun-rec",
    "define-funs-rec",
    "get-assignment",
    "get-proof",
    "get-unsat-core",
    "get-unsat-assumptions",
];

pub struct Session {
    settings: Settings,
    choices: Choices,
    pub stack: Stack,
    /// Of the last `check-sat`, until the stack changes.
    answer: Option<Answer>,
    checks: usize,
    /// How many commands were refused as bad input.
    pub refusals: usize,
}

/// What the reader of commands has to do after one.
#[derive(Clone, Copy)]
pub enum Next {
    GoOn,
    /// Its script no longer matches the stack.
    ReadAgain,
    Exit,
}

enum Response {
    Success,
    Unsupported,
    Text(String),
    /// The command is right, but there is nothing to tell. A script cannot foresee that, so it is no bad input.
    Unavailable(Error),
}

impl Session {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            choices: Choices::default(),
            stack: Stack::default(),
            answer: None,
            checks: 0,
            refusals: 0,
        }
    }

    /// The lines to print for the command in `source`. `script` has read what is on the stack.
    pub fn respond<'a>(
        &mut self,
        source: &'a Arc<Source>,
        start: Position,
        parsed: Result<&'a [Expression<'a>]>,
        script: &mut Script<'a>,
    ) -> (String, Next) {
        // A client that waits for `success` also waits after the `reset` that turns it off.
        let was_printing_success = self.choices.print_success;
        let is_reset =
            matches!(parsed, Ok([command]) if matches!(command.application(), Some(("reset", []))));
        let outcome = match parsed {
            Ok([command, ..]) => self.run(source, command, script).inspect_err(|error| {
                if !error.is_a_mistake() {
                    self.note_unread(command);
                }
            }),
            Ok([]) if source.text.starts_with('(') => Ok((Response::Success, Next::Exit)),
            Ok([]) => return (String::new(), Next::GoOn),
            Err(error) => {
                // It may have been an assertion, and is no mistake if it only passes a limit.
                if !error.is_a_mistake() {
                    self.add(Entry::UnreadAssertion);
                }
                Err(error)
            }
        };
        let (response, next) = outcome.unwrap_or_else(|error| {
            self.refusals += 1;
            (Response::Unavailable(error), Next::ReadAgain)
        });
        let text = match response {
            Response::Success if self.choices.print_success || (is_reset && was_printing_success) => {
                "success".to_owned()
            }
            Response::Success => return (String::new(), next),
            Response::Unsupported => "unsupported".to_owned(),
            Response::Text(text) => text,
            Response::Unavailable(error) => error_response(&error, source, start),
        };
        (text + "\n", next)
    }

    fn run<'a>(
        &mut self,
        source: &'a Arc<Source>,
        command: &'a Expression<'a>,
        script: &mut Script<'a>,
    ) -> Result<(Response, Next)> {
        let text = |part: &Expression| &source.text[part.span.clone()];
        let (word, parts) =
            command.application().ok_or_else(|| Error::new("expected a command such as `(assert …)`"))?;
        let response = match (word, parts) {
            ("set-logic", [_]) | ("set-info", [_, ..]) => {
                // It finds a command that a missing `)` has put inside this one.
                script.read(source, command)?;
                Response::Success
            }
            ("set-option", [Expression { form: Form::Keyword(option), .. }, value]) => {
                if self.choices.set(option, text(value))? { Response::Success } else { Response::Unsupported }
            }
            ("get-option", [option]) => {
                self.choices.get(text(option)).map_or(Response::Unsupported, Response::Text)
            }
            ("get-info", [flag]) => self.info(text(flag)),
            ("echo", [string @ Expression { form: Form::String, .. }]) => {
                Response::Text(text(string).to_owned())
            }
            ("push", [] | [_]) => {
                self.stack.level = self.stack.level.saturating_add(levels(parts.first().map(text))?);
                self.answer = None;
                Response::Success
            }
            ("pop", [] | [_]) | ("reset" | "reset-assertions", []) => {
                match word {
                    "pop" => {
                        self.stack.pop(levels(parts.first().map(text))?, self.choices.global_declarations)?
                    }
                    "reset-assertions" => self.stack.clear(self.choices.global_declarations),
                    _ => {
                        self.stack = Stack::default();
                        self.choices = Choices::default();
                    }
                }
                self.answer = None;
                return Ok((Response::Success, Next::ReadAgain));
            }
            ("check-sat", []) | ("check-sat-using", [_, ..]) => self.check("")?,
            ("check-sat-assuming", [Expression { form: Form::List(assumptions), .. }]) => {
                unread::refuse_their_names(command, &self.stack)?;
                for assumption in assumptions {
                    if !matches!(script.term(source, assumption)?, Value::Condition(_)) {
                        return Err(Error::at(
                            &source.place(assumption.span.clone()),
                            "expected a Bool term",
                        ));
                    }
                }
                let assertions =
                    assumptions.iter().map(|assumption| format!("(assert {})\n", text(assumption)));
                return Ok((self.check(&assertions.collect::<String>())?, Next::ReadAgain));
            }
            ("get-model", []) => self.of_model(|model| model.definitions(&self.stack))?,
            ("get-value", [Expression { form: Form::List(terms), .. }]) if !terms.is_empty() => {
                unread::refuse_their_names(command, &self.stack)?;
                self.of_model(|model| model.pairs(source, terms, &self.stack))?
            }
            ("get-assertions", []) => self.assertions(),
            (
                "assert" | "declare-fun" | "declare-const" | "define-fun" | "define-const" | "define-sort",
                _,
            ) => {
                unread::refuse_their_names(command, &self.stack)?;
                script.read(source, command)?;
                self.add(entry(source, command, script));
                Response::Success
            }
            _ if UNSUPPORTED.contains(&word) => {
                self.note_unread(command);
                Response::Unsupported
            }
            _ => return Err(Error::new(format!("the command {} is unknown or malformed", quoted(word)))),
        };
        Ok((response, Next::GoOn))
    }

    fn add(&mut self, entry: Entry) {
        self.stack.add(entry);
        self.answer = None;
    }

    fn note_unread(&mut self, command: &Expression) {
        unread::notes(command).into_iter().for_each(|note| self.add(note));
    }

    /// `assumptions` are commands that hold for this check alone.
    fn check(&mut self, assumptions: &str) -> Result<Response> {
        self.answer = None;
        self.checks += 1;
        let options = &self.settings.options;
        let problem = Problem {
            id: format!("check-sat-{}", self.checks),
            commands: self.stack.text() + assumptions,
            options: Options { timeout: self.choices.timeout.unwrap_or(options.timeout), ..options.clone() },
            certificates: self.settings.certificates.as_deref(),
        };
        let lacks_assertions = self.stack.entries().any(|entry| matches!(entry, Entry::UnreadAssertion));
        let answer = match problem.decide()? {
            Answer::Sat(_) if lacks_assertions => Answer::Unknown(INCOMPLETE),
            answer => answer,
        };
        let word = match self.answer.insert(answer) {
            Answer::Sat(_) => "sat",
            Answer::Unsat => "unsat",
            Answer::Unknown(_) => "unknown",
        };
        Ok(Response::Text(word.to_owned()))
    }

    fn of_model(&self, ask: impl FnOnce(&Model) -> Result<String>) -> Result<Response> {
        match &self.answer {
            Some(Answer::Sat(model)) => ask(model).map(Response::Text),
            _ => Ok(Response::Unavailable(Error::new(
                "there is no model, since `check-sat` has not just answered `sat`",
            ))),
        }
    }

    fn assertions(&self) -> Response {
        let terms = self.stack.entries().filter_map(|entry| match entry {
            Entry::Assertion { term, .. } => Some(term.as_str()),
            _ => None,
        });
        Response::Text(format!("({})", terms.collect::<Vec<_>>().join(" ")))
    }

    fn info(&self, flag: &str) -> Response {
        let value = match (flag, &self.answer) {
            (":name", _) => "\"boxproof\"".to_owned(),
            (":authors", _) => "\"the boxproof project\"".to_owned(),
            (":version", _) => format!("\"{}\"", Report::VERSION),
            (":error-behavior", _) => "continued-execution".to_owned(),
            (":assertion-stack-levels", _) => self.stack.level.to_string(),
            (":reason-unknown", Some(Answer::Unknown(reason))) => (*reason).to_owned(),
            (":reason-unknown", _) => {
                return Response::Unavailable(Error::new("the last answer is not `unknown`"));
            }
            _ => return Response::Unsupported,
        };
        Response::Text(format!("({flag} {value})"))
    }
}

/// For a command that `script` has accepted.
fn entry(source: &Source, command: &Expression, script: &Script) -> Entry {
    let text = source.text[command.span.clone()].to_owned();
    let (name, sort, is_variable) = match command.application() {
        Some(("assert", [term])) => return Entry::Assertion { text, term: spelled(source, term) },
        Some(("declare-const", [name, sort, ..]) | ("declare-fun", [name, _, sort, ..])) => {
            (name, sort, true)
        }
        Some(("define-const", [name, sort, _]) | ("define-fun", [name, _, sort, _])) => (name, sort, false),
        _ => return Entry::Declaration { text, symbol: None },
    };
    let symbol = name.symbol().zip(script.sorts.read(sort)).map(|(plain, sort)| Symbol {
        name: plain.to_owned(),
        spelling: spelled(source, name),
        sort,
        is_variable,
    });
    Entry::Declaration { text, symbol }
}

/// Solvers take `(push)` for `(push 1)`.
fn levels(numeral: Option<&str>) -> Result<u64> {
    numeral.unwrap_or("1").parse().map_err(|_| Error::new("expected a number of levels, such as 1"))
}

fn error_response(error: &Error, source: &Source, start: Position) -> String {
    let place = match error.position().filter(|(file, ..)| *file == source.name) {
        Some((_, 1, column)) => Position { line: start.line, column: start.column + column - 1 },
        Some((_, line, column)) => Position { line: start.line + line - 1, column },
        None => start,
    };
    let message = error.sentences().collect::<Vec<_>>().join("; ").replace('"', "\"\"");
    format!("(error \"line {} column {}: {message}\")", place.line, place.column)
}
