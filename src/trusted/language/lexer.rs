//! Text to tokens.

use super::{
    advice::{COMMENTS, FOREIGN},
    spelling,
    syntax::{Operator, Span},
};
use crate::trusted::{
    base::{Error, Result, Source, limits, text::quoted},
    graph::Relation,
};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Number,
    /// Text in double quotes, which are part of its span.
    Quoted,
    /// An exponent as in `x²`.
    Superscript(i32),
    Infix(Operator),
    /// Any other reserved word or sign, in its plain spelling.
    Fixed(&'static str),
    /// Text that is no token. It is an error once the parser gets there.
    Bad,
    End,
}

const KEYWORDS: [&str; 12] =
    ["use", "def", "claim", "for", "in", "let", "assume", "show", "if", "then", "else", "not"];

const QUOTES: [char; 4] = ['"', '“', '”', '„'];
pub const LINE_ENDS: [char; 4] = ['\n', '\u{85}', '\u{2028}', '\u{2029}'];

/// The tokens of a file. The last one is [`Token::End`].
pub fn tokens(source: &Arc<Source>) -> Result<Vec<(Token, Span)>> {
    let mut tokens = Vec::new();
    let mut end = 0;
    loop {
        let rest = skip_blanks(&source.text[end..]);
        let start = source.text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            tokens.push((Token::End, end..end));
            return Ok(tokens);
        };
        if tokens.len() >= limits::TOKENS {
            let place = source.place(start..start + first.len_utf8());
            return Err(limits::exceeded(limits::TOKENS, "tokens in one file").or_at(&place));
        }
        let (token, length) = token(first, rest);
        end = start + length;
        tokens.push((token, start..end));
    }
}

/// What is wrong with the [`Token::Bad`] at the start of `text`.
pub fn fault(text: &str) -> Error {
    let first = text.chars().next().unwrap_or_default();
    let shown = quoted(&text[..token(first, text).1]);
    match foreign(text) {
        Some((sign, advice)) => Error::new(format!("`{sign}` is not part of the language")).help(advice),
        None if QUOTES.contains(&first) => Error::new("this quote is not closed on its line"),
        None if spelling::superscript(first).is_some() => Error::new(format!("{shown} is not an exponent")),
        None => Error::new(format!("unexpected character {shown} (U+{:04X})", u32::from(first))),
    }
}

pub fn is_line_end(c: char) -> bool {
    LINE_ENDS.contains(&c)
}

pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{2061}' | '\u{feff}')
}

pub fn continues_name(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '0'..='9' | '₀'..='₉' | '_' | '\'' | '′')
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        if !text.starts_with('#') {
            return text;
        }
        text = text.trim_start_matches(|c| !is_line_end(c));
    }
}

/// The token at the start of `text`, and its length.
fn token(first: char, text: &str) -> (Token, usize) {
    let after_first = &text[first.len_utf8()..];
    if first.is_alphabetic() || first == '_' {
        let word = &text[..prefix(text, continues_name)];
        let token = match word {
            "and" => Token::Infix(Operator::And),
            "or" => Token::Infix(Operator::Or),
            _ => KEYWORDS.into_iter().find(|keyword| *keyword == word).map_or(Token::Name, Token::Fixed),
        };
        (token, word.len())
    } else if first.is_ascii_digit() || (first == '.' && digits(after_first) > 0) {
        (Token::Number, number_length(text))
    } else if QUOTES.contains(&first) {
        let closes = |c| c == '"' || (first != '"' && matches!(c, '“' | '”'));
        let inside = prefix(after_first, |c| !closes(c) && !is_line_end(c));
        match after_first[inside..].chars().next() {
            Some(last) if closes(last) => (Token::Quoted, first.len_utf8() + inside + last.len_utf8()),
            _ => (Token::Bad, first.len_utf8() + inside),
        }
    } else if spelling::superscript(first).is_some() {
        let raised = &text[..prefix(text, |c| spelling::superscript(c).is_some())];
        let exponent = raised.chars().filter_map(spelling::superscript).collect::<String>().parse();
        (exponent.map_or(Token::Bad, Token::Superscript), raised.len())
    } else {
        sign(first, text)
    }
}

fn sign(first: char, text: &str) -> (Token, usize) {
    if text.starts_with("!=") {
        return (Token::Infix(Operator::Differ), 2);
    }
    match foreign(text) {
        Some((sign, _)) if COMMENTS.contains(&sign) => {
            return (Token::Bad, prefix(text, |c| !is_line_end(c)));
        }
        Some((sign, _)) => return (Token::Bad, sign.len()),
        None => {}
    }
    let compare = |relation| Token::Infix(Operator::Compare(relation));
    let token = match first {
        '<' if text.starts_with("<=") => return (compare(Relation::AtMost), 2),
        '>' if text.starts_with(">=") => return (compare(Relation::AtLeast), 2),
        '<' => compare(Relation::Less),
        '≤' | '⩽' | '≦' => compare(Relation::AtMost),
        '=' => compare(Relation::Equal),
        '≥' | '⩾' | '≧' => compare(Relation::AtLeast),
        '>' => compare(Relation::Greater),
        '+' => Token::Infix(Operator::Add),
        '-' | '−' | '–' => Token::Infix(Operator::Subtract),
        '*' | '·' | '⋅' | '×' | '∗' => Token::Infix(Operator::Multiply),
        '/' | '÷' | '∕' => Token::Infix(Operator::Divide),
        '∧' => Token::Infix(Operator::And),
        '∨' => Token::Infix(Operator::Or),
        '¬' => Token::Fixed("not"),
        '∈' => Token::Fixed("in"),
        '^' => Token::Fixed("^"),
        ',' => Token::Fixed(","),
        '(' => Token::Fixed("("),
        ')' => Token::Fixed(")"),
        '[' => Token::Fixed("["),
        ']' => Token::Fixed("]"),
        '{' => Token::Fixed("{"),
        '}' => Token::Fixed("}"),
        '|' => Token::Fixed("|"),
        '≠' => Token::Infix(Operator::Differ),
        '⇒' | '⟹' => Token::Infix(Operator::Implies),
        '∞' => Token::Name,
        _ => Token::Bad,
    };
    (token, first.len_utf8())
}

/// The sign of another language at the start of `text`, and the advice on it.
fn foreign(text: &str) -> Option<(&'static str, &'static str)> {
    // One byte rules out most signs, and is much cheaper to compare.
    let is_next = |sign: &&&str| sign.as_bytes()[0] == text.as_bytes()[0] && text.starts_with(**sign);
    FOREIGN.iter().find_map(|(signs, advice)| Some((*signs.iter().find(is_next)?, *advice)))
}

fn number_length(text: &str) -> usize {
    let is_digit = |c: char| c.is_ascii_hexdigit();
    let hexadecimal = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    let (rest, base, marks) =
        match hexadecimal.filter(|rest| rest.strip_prefix('.').unwrap_or(rest).starts_with(is_digit)) {
            Some(rest) => (rest, 16, ['p', 'P']),
            None => (text, 10, ['e', 'E']),
        };
    let mut rest = rest.trim_start_matches(|c: char| c.is_digit(base));
    if let Some(fraction) = rest.strip_prefix('.') {
        rest = fraction.trim_start_matches(|c: char| c.is_digit(base));
    }
    if let Some(signed) = rest.strip_prefix(marks) {
        let exponent = signed.strip_prefix(['+', '-', '−']).unwrap_or(signed);
        if digits(exponent) > 0 {
            rest = &exponent[digits(exponent)..];
        }
    }
    text.len() - rest.len()
}

fn digits(text: &str) -> usize {
    prefix(text, |c| c.is_ascii_digit())
}

/// The length of the run of such characters at the start.
fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}
