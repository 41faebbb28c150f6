//! The trusted modules reach nothing that is not trusted.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::project;

const TRUSTED: [&str; 1] = ["trusted"];

/// The names at the crate's root that some code mentions outside its tests. `*` stands for all of them.
#[derive(Default)]
struct Reached(BTreeSet<String>);

impl Reached {
    fn by(code: &str, depth: usize) -> Vec<String> {
        let mut reached = Self::default();
        reached.scan(code.parse().unwrap(), depth);
        reached.0.into_iter().collect()
    }

    /// `depth` is the number of modules between the root and the code.
    fn scan(&mut self, code: TokenStream, depth: usize) {
        let tokens: Vec<TokenTree> = code.into_iter().collect();
        let words: Vec<String> = tokens.iter().map(word).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let mut at = 0;
        while at < tokens.len() {
            at += match (&words[at..], &tokens[at..]) {
                (["#", "[cfg(test)]", "mod", ..], _) => 5,
                (["pub", "(crate)" | "(super)", ..], _) => 2,
                (["mod", _, "{", ..], [_, _, TokenTree::Group(body), ..]) => {
                    self.scan(body.stream(), depth + 1);
                    3
                }
                (["extern", "crate", ..] | ["include", "!", ..], _) => self.note("*"),
                (["#", attribute, ..], _) if attribute.starts_with("[path=") => self.note("*"),
                (["crate" | "super", ..], path) => self.follow(path, depth),
                (["self", ":", ":", ..], path) => self.follow(path, depth),
                (_, [TokenTree::Group(group), ..]) => {
                    self.scan(group.stream(), depth);
                    1
                }
                _ => 1,
            };
        }
    }

    /// Follows a path from the module at `depth`, and returns the number of tokens that it took.
    fn follow(&mut self, path: &[TokenTree], depth: usize) -> usize {
        let depth = match path.first().map(|token| (word(token), token)) {
            Some((_, TokenTree::Group(group))) => {
                let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
                for branch in tokens.split(|token| word(token) == ",") {
                    self.follow(branch, depth);
                }
                return 1;
            }
            Some((step, _)) if step == "crate" => 0,
            Some((step, _)) if step == "super" => depth - 1,
            Some((step, _)) if step == "self" => depth,
            Some((name, _)) if depth == 0 => return self.note(name.trim_start_matches("r#")),
            _ => return 1,
        };
        match path.get(1).map(word).as_deref() {
            Some(":") => 3 + self.follow(&path[3..], depth),
            // Another name for the root.
            _ if depth == 0 => self.note("*"),
            _ => 1,
        }
    }

    fn note(&mut self, name: &str) -> usize {
        self.0.insert(name.to_owned());
        1
    }
}

fn word(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => "{".to_owned(),
        other => other.to_string().replace(' ', ""),
    }
}

/// All but the modules named `tests`.
fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        _ if path.file_stem().is_some_and(|stem| stem == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|end| end == "rs").then(|| path.to_owned())),
    }
}

fn reaches_only(path: &str, also: &[&str]) {
    let files = sources(&project("src").join(path));
    assert!(!files.is_empty(), "{path}");
    for file in files {
        let parts = file.strip_prefix(project("src")).unwrap().components().count();
        let depth = parts - usize::from(file.ends_with("mod.rs"));
        for name in Reached::by(&fs::read_to_string(&file).unwrap(), depth) {
            assert!(TRUSTED.contains(&&*name) || also.contains(&&*name), "{} uses `{name}`", file.display());
        }
    }
}

#[test]
fn trusted_modules_use_only_each_other() {
    TRUSTED.into_iter().for_each(|module| reaches_only(module, &[]));
}

#[test]
fn a_replay_uses_no_search() {
    reaches_only("certificate", &["certificate"]);
    for file in ["run/check.rs", "run/schedule.rs"] {
        reaches_only(file, &["certificate"]);
    }
}

#[test]
fn the_scan_sees_through_every_spelling_of_a_path() {
    for (code, expected) in [
        ("use crate::search::prove;", "search"),
        ("use crate::{base::{Error, text}, report as r,};", "base report"),
        ("use super::super::pack;", "pack"),
        ("use super::{Fact, super::{cli, run::Claim}};", "cli run"),
        ("use self::super::super::r#search;", "search"),
        ("fn f() { let x = vec![crate :: search :: prove()]; }", "search"),
        ("mod inner { use super::super::sibling; use super::super::super::pack; }", "pack"),
        ("pub(crate) use crate::Report;", "Report"),
        ("use crate::*;", "*"),
        ("use crate as root;", "*"),
        ("use super::super::{self as root};", "*"),
        ("extern crate self as root;", "*"),
        (r#"#[path = "../search/mod.rs"] mod helper;"#, "*"),
        ("use super::search; /* crate::pack */ const S: &str = \"crate::cli\";", ""),
        ("#[cfg(test)] mod tests { use crate::search; } use crate::graph;", "graph"),
    ] {
        assert_eq!(Reached::by(code, 2).join(" "), expected, "{code}");
    }
}
