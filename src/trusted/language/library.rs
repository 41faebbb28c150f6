//! The definitions of a file and of all files that it uses.

use std::{
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use rustc_hash::FxHashMap;

use super::{
    built_in,
    lexer::LINE_ENDS,
    parser::parse,
    passage::{Identities, Passage},
    resolve::{Findings, Names, Resolver, Visible},
    syntax::{Claim, Definition, Expression, unquoted},
};
use crate::trusted::base::{
    Error, Place, Result, Source, hidden_characters,
    limits::{self, Budget},
    text::{quoted, suggestion},
};

/// Definitions are known by their position in `definitions` and `passages`.
#[derive(Default)]
pub struct Library {
    pub definitions: Vec<Definition>,
    pub passages: Vec<Passage>,
    /// Every definition, after those that it calls.
    pub order: Vec<usize>,
    pub files_read: Vec<PathBuf>,
    pub budget: Budget,
    pub findings: Findings,
    /// Equal for definitions with the same text that call the same definitions.
    identity: FxHashMap<usize, usize>,
    identities: Identities,
    /// The names that each used file gives, or `None` while it is being read.
    files: FxHashMap<Origin, Option<Rc<Names>>>,
    depth: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Origin {
    BuiltIn(String),
    /// A file, and the folder in which its own `use`s look. A link to it from elsewhere is another file.
    Disk(PathBuf, PathBuf),
}

impl Library {
    /// Adds a file's definitions. Returns the names that the file sees, and its claims still unresolved.
    pub fn add(&mut self, source: &Arc<Source>, folder: Option<&Path>) -> Result<(Names, Vec<Claim>)> {
        let file = parse(source, &mut self.budget, &mut self.findings.faults)?;
        self.findings.warnings.extend(hidden_characters(source, '#', &LINE_ENDS));
        self.findings.lost_names.extend(file.lost_names.into_iter().map(|name| source.text[name].to_owned()));
        self.findings.has_lost_use |= file.has_lost_use;
        let mut names = Names::default();
        for span in file.uses {
            let place = source.place(span);
            let imported = self.import(unquoted(place.text()), folder);
            let merged = imported.and_then(|imported| self.merge(&mut names, &imported));
            self.findings.has_lost_use |=
                self.findings.faults.keep(merged.map_err(|e| e.or_at(&place)))?.is_none();
        }
        self.define(source, file.definitions, &mut names)?;
        Ok((names, file.claims))
    }

    fn import(&mut self, name: &str, folder: Option<&Path>) -> Result<Rc<Names>> {
        let path = folder.map(|folder| folder.join(name)).filter(|path| path.symlink_metadata().is_ok());
        let origin = match &path {
            Some(path) => on_disk(path)?,
            None => Origin::BuiltIn(name.to_owned()),
        };
        match self.files.get(&origin) {
            Some(Some(names)) => return Ok(Rc::clone(names)),
            Some(None) => {
                return Err(Error::new(format!("{} uses itself, in a cycle of `use`", quoted(name))));
            }
            None if self.depth >= limits::USE_DEPTH => {
                return Err(limits::exceeded(limits::USE_DEPTH, "files in one chain of `use`"));
            }
            None => {}
        }
        let source = match &path {
            Some(path) => Source::open(path, limits::FILE_BYTES)?,
            None => built_in(name).ok_or_else(|| not_found(name, folder))?,
        };
        self.files_read.extend(path.clone());
        self.files.insert(origin.clone(), None);
        self.depth += 1;
        let names = Rc::new(self.add(&source, path.as_deref().and_then(Path::parent))?.0);
        self.depth -= 1;
        self.files.insert(origin, Some(Rc::clone(&names)));
        Ok(names)
    }

    fn merge(&mut self, names: &mut Names, imported: &Names) -> Result<()> {
        for (name, new) in imported {
            self.budget.spend(4 + name.len() / 32)?;
            let known = names.entry(Rc::clone(name)).or_insert_with(|| new.clone());
            if self.identity[&known.definition] != self.identity[&new.definition] {
                known.rival = Some(new.place.clone());
            } else if known.rival.is_none() {
                known.rival.clone_from(&new.rival);
            }
        }
        Ok(())
    }

    /// A file's own definitions hide imported ones, and may stand in any order.
    fn define(&mut self, source: &Arc<Source>, own: Vec<Definition>, names: &mut Names) -> Result<()> {
        let first = self.definitions.len();
        for (definition, written) in (first..).zip(&own) {
            let place = source.place(written.name.clone());
            let visible =
                Visible { definition, arity: written.parameters.len(), place: place.clone(), rival: None };
            if let Some(earlier) = names.insert(place.text().into(), visible)
                && earlier.definition >= first
            {
                let error = Error::at(&place, format!("{} is defined twice", quoted(place.text())));
                self.findings
                    .faults
                    .note(error.help(format!("the first definition is at {}", earlier.place)))?;
            }
        }
        for mut definition in own {
            self.passages.push(Resolver::new(source, names, &mut self.findings).definition(&mut definition)?);
            self.definitions.push(definition);
        }
        (first..self.definitions.len())
            .try_for_each(|definition| self.put_in_order(definition, &mut Vec::new()))
    }

    /// `callers` is the chain of calls that led here, which recursion would make endless.
    fn put_in_order(&mut self, definition: usize, callers: &mut Vec<usize>) -> Result<()> {
        const IN_PROGRESS: usize = usize::MAX;
        match self.identity.get(&definition) {
            Some(&IN_PROGRESS) => {
                self.definitions[definition].body = Expression::faulty(0);
                return self.findings.faults.note(self.recursion(definition, callers));
            }
            Some(_) => return Ok(()),
            None if callers.len() >= limits::NESTING => {
                let error = limits::exceeded(limits::NESTING, "levels of nesting");
                return Err(error.or_at(&self.name(definition)));
            }
            None => self.identity.insert(definition, IN_PROGRESS),
        };
        callers.push(definition);
        for callee in self.passages[definition].callees().collect::<Vec<_>>() {
            self.put_in_order(callee, callers)?;
        }
        callers.pop();
        let identity = self.identities.of(&self.passages[definition], |callee| self.identity[&callee]);
        self.identity.insert(definition, identity);
        self.order.push(definition);
        Ok(())
    }

    fn recursion(&self, definition: usize, callers: &[usize]) -> Error {
        let place = self.name(definition);
        let through = callers.last().filter(|&&caller| caller != definition);
        let through = through.map(|&caller| format!(" through {}", quoted(self.name(caller).text())));
        let message = format!("{} calls itself{}", quoted(place.text()), through.unwrap_or_default());
        Error::at(&place, message).help("recursion is not allowed; `sum` and `all` repeat a term")
    }

    fn name(&self, definition: usize) -> Place {
        let passage = &self.passages[definition];
        passage.source.place(passage.name.clone())
    }
}

/// Reading a pipe or a device might never end.
fn on_disk(path: &Path) -> Result<Origin> {
    let cannot_read = |cause: &str| Error::new(format!("cannot read {}: {cause}", path.display()));
    let canonical = |path: &Path| path.canonicalize().map_err(|cause| cannot_read(&cause.to_string()));
    let file = canonical(path)?;
    if file.is_file() {
        Ok(Origin::Disk(file, canonical(&path.with_file_name("."))?))
    } else {
        Err(cannot_read("it is not a regular file"))
    }
}

fn not_found(name: &str, folder: Option<&Path>) -> Error {
    let beside = if folder.is_some() { "beside this file or " } else { "" };
    let built_in_names = super::BUILT_IN.map(|(name, _)| name);
    let near =
        suggestion(name, built_in_names).or_else(|| suggestion(&format!("{name}.lemma"), built_in_names));
    Error::new(format!("cannot find {} {beside}among the built-in files", quoted(name))).maybe_help(near)
}
