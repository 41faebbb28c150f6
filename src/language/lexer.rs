//! Text to tokens.

use super::{
    spelling,
    syntax::{Operator, Span},
};
use crate::{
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
    End,
}

const KEYWORDS: [&str; 12] =
    ["use", "def", "claim", "for", "in", "let", "assume", "show", "if", "then", "else", "not"];

/// Signs of other languages, and what to write in their place.
const FOREIGN: [(&[&str], &str); 14] = [
    (&["=="], "write `=` for equality"),
    (&["!=", "<>", "≠", "/="], "write `not a = b`"),
    (&["=<"], "write `<=`"),
    (&["=>", "->", "⇒", "→"], "write `>=` to compare, and `assume` or `not a or b` for an implication"),
    (&["&&", "&"], "write `and`"),
    (&["||"], "write `or`"),
    (&["|"], "write `abs(x)` for an absolute value, and `or` between conditions"),
    (&["!", "~"], "write `not` to negate a condition; there is no factorial"),
    (&["**"], "write `^` for a power"),
    (&["//", "/*", "%"], "a comment starts with `#`"),
    (&[":="], "write `=`"),
    (&[";"], "statements need no separator"),
    (&["√"], "write `sqrt(x)`"),
    (&["'", "‘", "’"], "an id or a file name stands in double quotes"),
];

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
        let locate = |error: Error| error.or_at(&source.place(start..start + first.len_utf8()));
        if tokens.len() >= limits::TOKENS {
            return Err(locate(limits::exceeded(limits::TOKENS, "tokens in one file")));
        }
        let (token, length) = token(first, rest).map_err(locate)?;
        end = start + length;
        tokens.push((token, start..end));
    }
}

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\u{85}' | '\u{2028}' | '\u{2029}')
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
fn token(first: char, text: &str) -> Result<(Token, usize)> {
    let after_first = &text[first.len_utf8()..];
    if first.is_alphabetic() || first == '_' {
        let word = &text[..prefix(text, continues_name)];
        let token = match word {
            "and" => Token::Infix(Operator::And),
            "or" => Token::Infix(Operator::Or),
            _ => KEYWORDS.into_iter().find(|keyword| *keyword == word).map_or(Token::Name, Token::Fixed),
        };
        Ok((token, word.len()))
    } else if first.is_ascii_digit() || (first == '.' && digits(after_first) > 0) {
        Ok((Token::Number, number_length(text)))
    } else if matches!(first, '"' | '“' | '”' | '„') {
        let closes = |c| c == '"' || (first != '"' && matches!(c, '“' | '”'));
        let inside = prefix(after_first, |c| !closes(c) && !is_line_end(c));
        match after_first[inside..].chars().next() {
            Some(last) if closes(last) => Ok((Token::Quoted, first.len_utf8() + inside + last.len_utf8())),
            _ => Err(Error::new("this quote is not closed on its line")),
        }
    } else if spelling::superscript(first).is_some() {
        let raised = &text[..prefix(text, |c| spelling::superscript(c).is_some())];
        let exponent = raised.chars().filter_map(spelling::superscript).collect::<String>().parse();
        let exponent = exponent.map_err(|_| Error::new(format!("{} is not an exponent", quoted(raised))))?;
        Ok((Token::Superscript(exponent), raised.len()))
    } else {
        sign(first, text)
    }
}

fn sign(first: char, text: &str) -> Result<(Token, usize)> {
    // One byte rules out most signs, and is much cheaper to compare.
    let is_next = |sign: &str| sign.as_bytes()[0] == text.as_bytes()[0] && text.starts_with(sign);
    for (signs, advice) in &FOREIGN {
        if let Some(sign) = signs.iter().find(|sign| is_next(sign)) {
            return Err(Error::new(format!("`{sign}` is not part of the language")).help(advice));
        }
    }
    let compare = |relation| Token::Infix(Operator::Compare(relation));
    let token = match first {
        '<' if text.starts_with("<=") => return Ok((compare(Relation::AtMost), 2)),
        '>' if text.starts_with(">=") => return Ok((compare(Relation::AtLeast), 2)),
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
        _ => {
            let shown = quoted(&text[..first.len_utf8()]);
            return Err(Error::new(format!("unexpected character {shown} (U+{:04X})", u32::from(first))));
        }
    };
    Ok((token, first.len_utf8()))
}

fn number_length(text: &str) -> usize {
    let mut rest = &text[digits(text)..];
    if let Some(fraction) = rest.strip_prefix('.') {
        rest = &fraction[digits(fraction)..];
    }
    if let Some(signed) = rest.strip_prefix(['e', 'E']) {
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
