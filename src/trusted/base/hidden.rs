//! Characters that make a file look different from how it is read.

use std::sync::Arc;

use super::{Source, Warning, limits, text::is_unprintable};

/// `marker` starts a comment, which any of `line_ends` ends. One warning for each line at most.
pub fn hidden_characters(source: &Arc<Source>, marker: char, line_ends: &[char]) -> Vec<Warning> {
    let (mut warnings, mut in_comment, mut is_warned) = (Vec::new(), false, false);
    for (at, c) in source.text.char_indices() {
        in_comment |= c == marker;
        let is_return = c == '\n' && source.lone_returns.binary_search(&at).is_ok();
        if c == '\n' && !is_return {
            (in_comment, is_warned) = (false, false);
        }
        let is_usual = !is_unprintable(c) || c == '\t' || (c == '\n' && !is_return);
        if is_usual || is_warned || warnings.len() >= limits::WARNINGS {
            continue;
        }
        let (code, end) = (if is_return { 13 } else { u32::from(c) }, at + c.len_utf8());
        // The blank characters that get here are those at which some programs break a line and some do not.
        let next = || source.text[end..].chars().find(|&c| c != ' ' && c != '\t');
        let effect = match c.is_whitespace() {
            false => "can hide or reorder the text around it",
            true if !in_comment || next().is_none_or(|c| c == '\n' || c == marker) => continue,
            true if line_ends.contains(&c) => "ends this comment, so the text after it counts",
            true => "looks like a line end but does not end this comment",
        };
        let warning =
            Warning::at(&source.place(at..end), format!("the hidden character U+{code:04X} {effect}"));
        warnings.push(warning.help("remove it, or put an ordinary line end in its place"));
        is_warned = true;
    }
    warnings
}
