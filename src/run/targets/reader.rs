//! What each target means, with a warning for whatever else it might have meant.

use std::{
    collections::HashSet,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::folders::{Depth, files_in, is_named_for_claims, passed_over};
use crate::{
    run::{
        Claim, catalog,
        claim::{self, Origin},
    },
    trusted::base::{
        Error, Result, Source, Warning, limits,
        text::{quoted, suggestion},
    },
};

const STANDARD_INPUT: &str = "-";
/// It leads to the file that standard input is redirected from, if there is one.
pub const STANDARD_INPUT_FILE: &str = "/dev/stdin";
/// How many paths one warning names.
const PATHS_NAMED: usize = 5;

#[derive(Default)]
pub struct Reader<'a> {
    pub claims: Vec<Claim>,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Warning>,
    depth: Depth,
    told: HashSet<String>,
    /// The folders that a target names, each with whether a built-in name has hidden it.
    folders: Vec<(&'a Path, bool)>,
    /// Targets that gave no claim.
    idle: Vec<&'a Path>,
}

impl<'a> Reader<'a> {
    pub fn new(depth: Depth) -> Self {
        Self { depth, ..Self::default() }
    }

    pub fn add(&mut self, target: &'a Path) -> Result<()> {
        let (name, found, count) = (target.to_string_lossy(), target.symlink_metadata(), self.claims.len());
        let built_in = catalog::select(&name);
        if found.is_ok() && built_in.is_some() && catalog::is_newer_name(&name) {
            let message = format!("{} is taken as the path ./{name}, and not as built in", quoted(&name));
            let advice = format!("write ./{name} for the path; for the built-in claims, rename it");
            self.warnings.push(Warning::new(message).help(advice));
        } else if built_in.is_some() || name == STANDARD_INPUT {
            let meaning = if built_in.is_some() { "built in" } else { "standard input" };
            self.warnings.extend(target.is_file().then(|| {
                Warning::new(format!(
                    "{} is taken as {meaning}; the file of that name is ./{name}",
                    quoted(&name)
                ))
            }));
            self.folders.extend(target.is_dir().then_some((target, true)));
            match built_in {
                Some(claims) => self.claims.extend(claims),
                None => self.add_standard_input()?,
            }
            self.idle.extend((self.claims.len() == count).then_some(target));
            return Ok(());
        }
        match found {
            Ok(_) if target.is_dir() => {
                files_in(target, self.depth)?.iter().try_for_each(|file| self.add_file(file))?;
                self.folders.push((target, false));
            }
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Err(unknown_target(target)),
            _ => self.add_file(target)?,
        }
        self.idle.extend((self.claims.len() == count).then_some(target));
        Ok(())
    }

    fn add_file(&mut self, path: &Path) -> Result<()> {
        self.files.push(path.to_owned());
        self.add_text(&Source::open(path, limits::FILE_BYTES)?, Origin::File(path))
    }

    fn add_standard_input(&mut self) -> Result<()> {
        self.files.push(STANDARD_INPUT_FILE.into());
        let source = Source::read("standard input", io::stdin().lock(), limits::FILE_BYTES)?;
        self.add_text(&source, Origin::StandardInput)
    }

    fn add_text(&mut self, source: &Arc<Source>, origin: Origin) -> Result<()> {
        let (claims, warnings) = claim::read(source, origin)?;
        self.claims.extend(claims);
        // Several targets may use one file.
        self.warnings.extend(warnings.into_iter().filter(|warning| self.told.insert(warning.to_string())));
        Ok(())
    }

    pub fn warn_of_folders(&mut self) {
        if self.folders.is_empty() {
            return;
        }
        let taken = true_paths(&self.files);
        let mut named = HashSet::new();
        for &(folder, is_hidden) in &self.folders {
            let missed =
                passed_over(&if is_hidden { Path::new(".").join(folder) } else { folder.into() }, &taken);
            let missed: Vec<_> =
                missed.iter().filter(|path| named.insert(path.canonicalize().ok())).collect();
            if missed.is_empty() {
                continue;
            }
            let paths: Vec<_> =
                missed.iter().take(PATHS_NAMED).map(|path| path.display().to_string()).collect();
            let more = missed.len() - paths.len();
            let paths =
                paths.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() };
            let cause = match is_hidden {
                true => {
                    format!("{} is not taken as the folder of that name", quoted(&folder.to_string_lossy()))
                }
                false if self.depth == Depth::Recursive => {
                    "a folder means only its .lemma and .smt2 files that are not hidden".to_owned()
                }
                false => "a folder means only the .lemma and .smt2 files directly in it".to_owned(),
            };
            let advice = format!("to include them, name each as a target: {}", missed[0].display());
            let mut warning =
                Warning::new(format!("the claims in {paths} are skipped: {cause}")).help(advice);
            if !is_hidden && missed.iter().any(|path| path.is_dir()) {
                warning = warning.help("`--recursive` takes all subfolders");
            }
            self.warnings.push(warning);
        }
    }

    /// A file of definitions has a reason to be there if a claim's file uses it.
    pub fn warn_of_idle_targets(&mut self, used: &[PathBuf]) {
        if self.idle.is_empty() {
            return;
        }
        let used = true_paths(used);
        for target in &self.idle {
            if !target.canonicalize().is_ok_and(|real| used.iter().any(|file| file.starts_with(&real))) {
                self.warnings.push(Warning::new(format!("there is no claim in {}", spelled(target))));
            }
        }
    }
}

fn true_paths(paths: &[PathBuf]) -> HashSet<PathBuf> {
    paths.iter().filter_map(|path| path.canonicalize().ok()).collect()
}

pub fn spelled(target: &Path) -> String {
    if target.as_os_str() == STANDARD_INPUT { "standard input".into() } else { target.display().to_string() }
}

fn unknown_target(target: &Path) -> Error {
    let name = target.to_string_lossy();
    let folder = target.parent().unwrap_or(Path::new(""));
    let is_bare = folder.as_os_str().is_empty();
    let neighbours = files_in(if is_bare { Path::new(".") } else { folder }, Depth::Flat).unwrap_or_default();
    let neighbours: Vec<String> = neighbours
        .iter()
        .filter_map(|path| Some(folder.join(path.file_name()?).display().to_string()))
        .collect();
    let known = || neighbours.iter().map(String::as_str).chain(catalog::names().map(|name| -> &str { name }));
    // `mine` for `mine.lemma`, and `lemma16` for `16`.
    let meant = [
        format!("{name}.lemma"),
        format!("{name}.smt2"),
        name.trim_start_matches(|c: char| !c.is_ascii_digit()).to_owned(),
    ];
    if let Some((cause, advice)) = catalog::why_no_target(&name) {
        let file = meant.iter().find(|meant| neighbours.contains(meant));
        return Error::new(format!("unknown target {}: {cause}", quoted(&name)))
            .help(advice)
            .maybe_help(file.and_then(|file| suggestion(file, known())));
    }
    let meant = meant.iter().find(|meant| known().any(|known| known == *meant));
    let near = suggestion(meant.map_or(&name, String::as_str), known());
    let is_path = !is_bare || is_named_for_claims(target);
    if is_path {
        return Error::new(format!("cannot read {name}: there is no such file or folder")).maybe_help(near);
    }
    Error::new(format!("unknown target {}: it is no lemma, claim, group or file", quoted(&name)))
        .maybe_help(near)
        .help("`boxproof list` shows what is built in, and `--claim ID` picks a claim from a file")
}
