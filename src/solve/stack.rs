//! The declarations and assertions that are in force, by their levels.

use crate::trusted::{
    base::{Error, Result, text::counted},
    smtlib::Sort,
};

pub enum Entry {
    /// A declaration or a definition. A sort's has no `symbol`.
    Declaration {
        text: String,
        symbol: Option<Symbol>,
    },
    Assertion {
        text: String,
        term: String,
    },
    /// A name whose declaration is not supported. It must not be read as a built-in one of that spelling.
    UnreadName(String),
    /// An assertion that is not supported. Without it an `unsat` still holds, but a `sat` does not.
    UnreadAssertion,
}

pub struct Symbol {
    pub name: String,
    /// As the command spells it, which may be between bars.
    pub spelling: String,
    /// Of a function, that of its result.
    pub sort: Sort,
    pub is_variable: bool,
}

#[derive(Default)]
pub struct Stack {
    /// Each with the level at which it was added.
    entries: Vec<(u64, Entry)>,
    pub level: u64,
}

impl Stack {
    pub fn add(&mut self, entry: Entry) {
        self.entries.push((self.level, entry));
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().map(|(_, entry)| entry)
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.entries().filter_map(|entry| match entry {
            Entry::Declaration { symbol, .. } => symbol.as_ref(),
            _ => None,
        })
    }

    /// As an SMT-LIB file, with no `check-sat`.
    pub fn text(&self) -> String {
        let commands = self.entries().filter_map(|entry| match entry {
            Entry::Declaration { text, .. } | Entry::Assertion { text, .. } => Some([text, "\n"]),
            Entry::UnreadName(_) | Entry::UnreadAssertion => None,
        });
        commands.flatten().collect()
    }

    pub fn pop(&mut self, levels: u64, keeps_declarations: bool) -> Result<()> {
        self.level = self.level.checked_sub(levels).ok_or_else(|| {
            let pushed = counted(self.level as usize, "level is", "levels are");
            Error::new(format!("cannot pop {levels}, since {pushed} pushed"))
        })?;
        let level = self.level;
        self.remove(|added_at| added_at > level, keeps_declarations);
        Ok(())
    }

    pub fn clear(&mut self, keeps_declarations: bool) {
        self.level = 0;
        self.remove(|_| true, keeps_declarations);
    }

    fn remove(&mut self, is_gone: impl Fn(u64) -> bool, keeps_declarations: bool) {
        let is_declaration =
            |entry: &Entry| matches!(entry, Entry::Declaration { .. } | Entry::UnreadName(_));
        self.entries
            .retain(|(level, entry)| !is_gone(*level) || (keeps_declarations && is_declaration(entry)));
    }
}
