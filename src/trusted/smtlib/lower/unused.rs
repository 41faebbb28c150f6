//! Text that gives no term: a function before its first call, a skipped command, a command with an error.

use std::mem;

use rustc_hash::FxHashMap;

use super::{Definition, Global, Lowering};
use crate::trusted::{
    base::Result,
    graph::Terms,
    smtlib::{
        Sort,
        commands::READ,
        syntax::{Expression, Form},
    },
};

impl<'a> Lowering<'a> {
    /// Reads the body of the function that was just defined for its names and sorts, since no call may come.
    pub fn check_last(&mut self, function: &Definition<'a>) -> Result<()> {
        let mut scratch = Terms::default();
        let stand_ins = [scratch.pi()?.into(), scratch.truth(true)?.into()];
        let terms = mem::replace(&mut self.terms, scratch);
        self.locals = function
            .parameters
            .iter()
            .map(|&(name, sort)| (name, stand_ins[usize::from(sort == Sort::Bool)]))
            .collect();
        (self.inside, self.stand_ins) = (Some(self.globals.len() - 1), Some(stand_ins));
        let checked = self.of_sort(function.body, function.sort);
        (self.terms, self.locals, self.inside, self.stand_ins) = (terms, FxHashMap::default(), None, None);
        checked.map(|_| ())
    }

    /// Text that changes no answer must hold nothing that would: a command, or a term that gets a name.
    pub fn skip(&self, expressions: &[Expression]) -> Result<()> {
        expressions.iter().try_for_each(|expression| match expression.application() {
            Some((word, _)) if READ.contains(&word) => Err(self
                .error(expression, &format!("this `{word}` is no command here"))
                .help("is a `)` missing before it?")),
            Some(("!", parts)) if parts.iter().any(|part| matches!(part.form, Form::Keyword(":named"))) => {
                Err(self.error(expression, "`:named` is not supported here"))
            }
            _ => self.skip(expression.list().unwrap_or_default()),
        })
    }

    /// Gets ready for the command after one with an error. What that one declared causes no more errors.
    pub fn recover(&mut self, command: &Expression<'a>) {
        (self.locals, self.inside) = (FxHashMap::default(), None);
        if let Some((word, [name, ..])) = command.application()
            && (word.starts_with("declare-") || word.starts_with("define-"))
            && let Ok(name) = self.name(name)
        {
            let position = self.globals.len();
            self.globals.entry(name).or_insert((position, Global::Faulty)).1 = Global::Faulty;
        }
    }
}
