//! A user's file with its hidden characters marked, so that a person reads in it what the program does.

use crate::trusted::base::text::is_unprintable;

/// Whether it is invisible or acts on a terminal, and is no part of ordinary layout.
fn is_hidden(c: char) -> bool {
    let is_invisible = matches!(c, '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2064}' | '\u{feff}');
    (is_unprintable(c) || is_invisible) && c != '\n' && c != '\t'
}

/// Where a hidden character is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Code,
    Comment,
    /// With the characters that close it.
    Quote(&'static [char]),
}

/// The marks stand in comments, so the text reads back as the same claims. Only a quoted name changes.
pub fn marked(text: &str, is_smtlib: bool) -> String {
    let comment = if is_smtlib { ';' } else { '#' };
    let mut shown = String::with_capacity(text.len());
    let mut within = Within::Code;
    for c in text.chars() {
        let ends_line = match is_smtlib {
            true => matches!(c, '\n' | '\r'),
            false => matches!(c, '\n' | '\u{85}' | '\u{2028}' | '\u{2029}'),
        };
        match within {
            _ if !is_hidden(c) => shown.push(c),
            Within::Code => shown += &format!(" {comment} {}\n", c.escape_default()),
            Within::Comment if ends_line => shown += &format!("{}\n", c.escape_default()),
            Within::Comment | Within::Quote(_) => shown.extend(c.escape_default()),
        }
        within = match (within, c) {
            (Within::Code, _) if c == comment => Within::Comment,
            (Within::Code, '"') => Within::Quote(&['"']),
            (Within::Code, '|') if is_smtlib => Within::Quote(&['|']),
            (Within::Code, '“' | '”' | '„') if !is_smtlib => Within::Quote(&['"', '“', '”']),
            (Within::Comment, _) if ends_line => Within::Code,
            (Within::Quote(ends), _) if ends.contains(&c) => Within::Code,
            _ => within,
        };
    }
    shown
}
