//! Claims and the definitions that they use, as one file without `use`.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use super::{
    Parsed,
    lexer::{continues_name, is_blank, is_line_end},
    passage::{Identities, Mention, Passage},
};

/// For each definition of one library, its position among those that are written.
type Positions = HashMap<usize, usize>;

/// A file that `load` reads back to the same terms, provided that the claims' ids differ.
pub fn standalone_text(claims: &[&Parsed]) -> String {
    let libraries: Vec<&[&Parsed]> = claims.chunk_by(|a, b| Arc::ptr_eq(&a.shared, &b.shared)).collect();
    let mut identities = Identities::default();
    let mut positions = vec![Positions::new(); libraries.len()];
    let mut definitions: Vec<(&Passage, usize)> = Vec::new();
    for (library, claims) in libraries.iter().enumerate() {
        for definition in needed(claims) {
            let passage = &claims[0].shared.passages[definition];
            let position = identities.of(passage, |callee| positions[library][&callee]);
            positions[library].insert(definition, position);
            if position == definitions.len() {
                definitions.push((passage, library));
            }
        }
    }
    let passages: Vec<&Passage> = definitions.iter().map(|&(passage, _)| passage).collect();
    let names = distinct_names(&passages, claims);

    let mut text = String::new();
    let mut write = |passage: &Passage, name: &str, library: usize, spaced: bool| {
        let comment = comment_above(passage);
        if !text.is_empty() && (spaced || !comment.is_empty()) {
            text.push('\n');
        }
        text.extend(comment.into_iter().flat_map(|line| [line, "\n"]));
        text += &renamed(passage, name, |callee| &names[positions[library][&callee]]);
        text.extend([comment_beside(passage), "\n"]);
    };
    for (&(passage, library), name) in definitions.iter().zip(&names) {
        write(passage, name, library, false);
    }
    for (library, claims) in libraries.iter().enumerate() {
        claims.iter().for_each(|claim| write(&claim.passage, own_name(&claim.passage), library, true));
    }
    text
}

/// The definitions that claims of one library reach, each after those that it calls.
fn needed(claims: &[&Parsed]) -> Vec<usize> {
    let shared = &claims[0].shared;
    let mut needed: HashSet<usize> = claims.iter().flat_map(|claim| claim.passage.callees()).collect();
    for definition in shared.order.iter().rev() {
        if needed.contains(definition) {
            needed.extend(shared.passages[*definition].callees());
        }
    }
    shared.order.iter().copied().filter(|definition| needed.contains(definition)).collect()
}

/// A definition keeps its name unless an earlier one has it, or it would hide a built-in that is in use.
/// Its new name occurs nowhere else, so that no local name hides it.
fn distinct_names(definitions: &[&Passage], claims: &[&Parsed]) -> Vec<String> {
    let passages = || definitions.iter().copied().chain(claims.iter().map(|claim| &*claim.passage));
    let words: HashSet<&str> =
        passages().flat_map(|passage| passage.text().split(|c| !continues_name(c))).collect();
    let mut taken = HashSet::new();
    for (_, mention) in passages().flat_map(|passage| &passage.mentions) {
        if let Mention::Other(name) = mention {
            taken.insert(name.clone());
        }
    }
    let mut names = Vec::new();
    for passage in definitions {
        let (mut name, mut suffix) = (own_name(passage).to_owned(), 1);
        while (suffix > 1 && words.contains(&*name)) || !taken.insert(name.clone()) {
            suffix += 1;
            name = format!("{}_{suffix}", own_name(passage));
        }
        names.push(name);
    }
    names
}

fn own_name(passage: &Passage) -> &str {
    &passage.source.text[passage.name.clone()]
}

/// The passage with every name as it is declared, since another file's `σ` might capture a `σ` for `sigma`.
fn renamed<'a>(passage: &'a Passage, name: &'a str, name_of: impl Fn(usize) -> &'a String) -> String {
    let mentions = passage.mentions.iter().map(|(span, mention)| match mention {
        Mention::Definition(callee) => (span, name_of(*callee).as_str()),
        Mention::Other(name) => (span, name.as_str()),
    });
    let (mut text, mut copied) = (String::new(), passage.extent.span.start);
    for (span, name) in [(&passage.name, name)].into_iter().chain(mentions) {
        text.extend([&passage.source.text[copied..span.start], name]);
        copied = span.end;
    }
    text + &passage.source.text[copied..passage.extent.span.end]
}

/// The comment lines directly above the passage, with their `#`.
pub fn comment_above(passage: &Passage) -> Vec<&str> {
    let gap = &passage.source.text[passage.extent.after..passage.extent.span.start];
    // The gap's first line ends the previous token's, and its last line starts the passage's.
    let lines: Vec<&str> = gap.split(is_line_end).skip(usize::from(passage.extent.after > 0)).collect();
    let lines = lines.into_iter().rev().skip(1).map(|line| line.trim_matches(is_blank));
    let mut comment: Vec<&str> = lines.take_while(|line| !line.is_empty()).collect();
    comment.reverse();
    comment
}

fn comment_beside(passage: &Passage) -> &str {
    let rest = &passage.source.text[passage.extent.span.end..];
    if rest.trim_start_matches([' ', '\t']).starts_with('#') {
        rest.split(is_line_end).next().unwrap_or_default().trim_end()
    } else {
        ""
    }
}
