//! The definitions of a file and of all files that it uses.

use std::{
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use rustc_hash::FxHashMap;

use super::{
    built_in,
    parser::parse,
    passage::{Identities, Passage},
    resolve::{Names, Resolver, Visible},
    syntax::{self, Claim, Expression, unquoted},
};
use crate::base::{
    Error, Place, Result, Source,
    limits::{self, Budget},
    text::{quoted, suggestion},
};

/// Definitions are known by their position in `bodies` and `passages`.
#[derive(Default)]
pub struct Library {
    pub bodies: Vec<Expression>,
    pub passages: Vec<Passage>,
    /// Every definition, after those that it calls.
    pub order: Vec<usize>,
    pub files_read: Vec<PathBuf>,
    pub budget: Budget,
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
    Disk(PathBuf),
}

impl Library {
    /// Adds a file's definitions. Returns the names that the file sees, and its claims still unresolved.
    pub fn add(&mut self, source: &Arc<Source>, folder: Option<&Path>) -> Result<(Names, Vec<Claim>)> {
        let file = parse(source, &mut self.budget)?;
        let mut names = Names::default();
        for span in file.uses {
            let place = source.place(span);
            let imported = self.import(unquoted(place.text()), folder);
            imported.and_then(|imported| self.merge(&mut names, &imported)).map_err(|e| e.or_at(&place))?;
        }
        self.define(source, file.definitions, &mut names)?;
        Ok((names, file.claims))
    }

    fn import(&mut self, name: &str, folder: Option<&Path>) -> Result<Rc<Names>> {
        let path = folder.map(|folder| folder.join(name)).filter(|path| path.symlink_metadata().is_ok());
        let origin = match &path {
            Some(path) => Origin::Disk(regular_file(path)?),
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
    fn define(
        &mut self,
        source: &Arc<Source>,
        own: Vec<syntax::Definition>,
        names: &mut Names,
    ) -> Result<()> {
        let first = self.bodies.len();
        for (definition, written) in (first..).zip(&own) {
            let place = source.place(written.name.clone());
            let visible =
                Visible { definition, arity: written.parameters.len(), place: place.clone(), rival: None };
            if let Some(earlier) = names.insert(place.text().into(), visible)
                && earlier.definition >= first
            {
                return Err(Error::at(&place, format!("{} is defined twice", quoted(place.text())))
                    .help(format!("the first definition is at {}", earlier.place)));
            }
        }
        for mut definition in own {
            self.passages.push(Resolver::new(source, names).definition(&mut definition)?);
            self.bodies.push(definition.body);
        }
        (first..self.bodies.len()).try_for_each(|definition| self.put_in_order(definition, &mut Vec::new()))
    }

    /// `callers` is the chain of calls that led here, which recursion would make endless.
    fn put_in_order(&mut self, definition: usize, callers: &mut Vec<usize>) -> Result<()> {
        const IN_PROGRESS: usize = usize::MAX;
        match self.identity.get(&definition) {
            Some(&IN_PROGRESS) => return Err(self.recursion(definition, callers)),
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

/// The file's one true path. Reading a pipe or a device might never end.
fn regular_file(path: &Path) -> Result<PathBuf> {
    let cannot_read = |cause: &str| Error::new(format!("cannot read {}: {cause}", path.display()));
    let canonical = path.canonicalize().map_err(|cause| cannot_read(&cause.to_string()))?;
    if canonical.is_file() { Ok(canonical) } else { Err(cannot_read("it is not a regular file")) }
}

fn not_found(name: &str, folder: Option<&Path>) -> Error {
    let beside = if folder.is_some() { "beside this file or " } else { "" };
    let built_in_names = super::BUILT_IN.map(|(name, _)| name);
    let near =
        suggestion(name, built_in_names).or_else(|| suggestion(&format!("{name}.lemma"), built_in_names));
    Error::new(format!("cannot find {} {beside}among the built-in files", quoted(name))).maybe_help(near)
}
