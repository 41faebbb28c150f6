//! The text of a definition or a claim, with what its names refer to.

use std::{collections::HashMap, sync::Arc};

use super::syntax::{Extent, Span};
use crate::trusted::base::Source;

#[derive(Debug)]
pub struct Passage {
    pub source: Arc<Source>,
    pub extent: Extent,
    /// A definition's name or a claim's id.
    pub name: Span,
    /// In the order of the text. A local name that is written as it was declared is left out.
    pub mentions: Vec<(Span, Mention)>,
}

#[derive(Debug)]
pub enum Mention {
    Definition(usize),
    /// A built-in or local name, as it is declared.
    Other(String),
}

impl Passage {
    pub fn text(&self) -> &str {
        &self.source.text[self.extent.span.clone()]
    }

    pub fn callees(&self) -> impl Iterator<Item = usize> {
        self.mentions.iter().filter_map(|(_, mention)| match mention {
            Mention::Definition(definition) => Some(*definition),
            Mention::Other(_) => None,
        })
    }
}

/// Numbers definitions, so that two copies of one get the same number wherever they come from.
#[derive(Default)]
pub struct Identities(HashMap<(String, Vec<(usize, Referent)>), usize>);

#[derive(PartialEq, Eq, Hash)]
enum Referent {
    Identity(usize),
    Other(String),
}

impl Identities {
    /// Numbers count from 0. `identity` gives those of the definitions that the passage calls.
    pub fn of(&mut self, passage: &Passage, identity: impl Fn(usize) -> usize) -> usize {
        let referents = passage.mentions.iter().map(|(span, mention)| {
            let referent = match mention {
                Mention::Definition(callee) => Referent::Identity(identity(*callee)),
                Mention::Other(name) => Referent::Other(name.clone()),
            };
            (span.start - passage.extent.span.start, referent)
        });
        let next = self.0.len();
        *self.0.entry((passage.text().to_owned(), referents.collect())).or_insert(next)
    }
}
