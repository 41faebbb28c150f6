//! The text of a claim, written one `let` at a time, with each value at a known point.
//!
//! The values come from the text as it is written, so they know nothing of the graph's rewrites.

use super::{
    operations::{Kind, Operation, operations},
    oracle::Outcome,
};
use crate::trusted::base::exact::{self, Exact};

#[derive(Clone, Debug)]
pub struct Named {
    /// A name, or a constant in brackets.
    pub text: String,
    pub kind: Kind,
    pub value: Outcome,
}

impl Named {
    pub fn constant(value: &Exact) -> Self {
        Self {
            text: format!("({})", exact::format(value)),
            kind: Kind::Number,
            value: Outcome::Exactly(value.clone()),
        }
    }
}

pub struct Formula {
    table: Vec<Operation>,
    pub clauses: String,
    pub point: Vec<Exact>,
    /// Each with its right-hand side.
    pub lets: Vec<(Named, String)>,
}

impl Formula {
    pub fn new() -> Self {
        Self { table: operations(), clauses: String::new(), point: Vec::new(), lets: Vec::new() }
    }

    pub fn variable(&mut self, value: Exact, low: &str, high: &str) -> Named {
        let text = format!("x{}", self.point.len());
        self.clauses += &format!("for {text} in [{low}, {high}]\n");
        self.point.push(value.clone());
        Named { text, kind: Kind::Number, value: Outcome::Exactly(value) }
    }

    /// `pattern` is the text of an operation in the table.
    pub fn write(&mut self, pattern: &str, arguments: &[&Named]) -> Named {
        let operation = self.table.iter().find(|operation| operation.text == pattern).expect("an operation");
        let value = operation.at(&arguments.iter().map(|argument| &argument.value).collect::<Vec<_>>());
        let right =
            arguments.iter().fold(pattern.to_owned(), |text, argument| text.replacen('#', &argument.text, 1));
        let named = Named { text: format!("v{}", self.lets.len()), kind: operation.result, value };
        self.clauses += &format!("let {} = {right}\n", named.text);
        self.lets.push((named.clone(), right));
        named
    }

    pub fn showing(&self, condition: &str) -> String {
        format!("claim \"c\" {{\n{}show {condition} }}", self.clauses)
    }
}
