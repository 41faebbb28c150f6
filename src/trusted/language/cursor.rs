//! The parser's steps over the tokens, and its errors.

use super::{
    lexer::{self, Token},
    parser::Parser,
    syntax::Span,
};
use crate::trusted::base::{
    Error, Result,
    text::{likely_name, quoted},
};

impl Parser<'_> {
    pub fn peek(&self) -> Token {
        self.tokens[self.position].0
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.tokens[self.position].1.clone()
    }

    pub fn previous_end(&self) -> usize {
        self.position.checked_sub(1).map_or(0, |previous| self.tokens[previous].1.end)
    }

    pub fn text(&self, span: &Span) -> &str {
        &self.source.text[span.clone()]
    }

    /// For a word that is not reserved. It has its special meaning only where no name could stand.
    pub fn is_at_word(&self, word: &str) -> bool {
        self.text(&self.span()) == word
    }

    pub fn starts_line(&self) -> bool {
        self.text(&(self.previous_end()..self.span().start)).contains('\n')
    }

    /// Moves past the next token, which is not the end.
    pub fn advance(&mut self) -> Span {
        self.position += 1;
        self.tokens[self.position - 1].1.clone()
    }

    pub fn accept(&mut self, fixed: &'static str) -> bool {
        let found = self.peek() == Token::Fixed(fixed);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, fixed: &'static str) -> Result<()> {
        if self.accept(fixed) { Ok(()) } else { Err(self.expected(&format!("`{fixed}`"))) }
    }

    pub fn take(&mut self, token: Token, description: &str) -> Result<Span> {
        if self.peek() == token { Ok(self.advance()) } else { Err(self.expected(description)) }
    }

    pub fn error(&self, span: Span, message: &str) -> Error {
        Error::at(&self.source.place(span), message)
    }

    pub fn locate(&self, error: Error) -> Error {
        error.or_at(&self.source.place(self.span()))
    }

    pub fn expected(&self, description: &str) -> Error {
        let found = match self.peek() {
            Token::Bad => return self.locate(lexer::fault(&self.source.text[self.span().start..])),
            Token::End => "the end of the file".to_owned(),
            _ => quoted(self.text(&self.span())),
        };
        self.error(self.span(), &format!("expected {description}, found {found}")).maybe_help(self.advice())
    }

    pub fn expected_keyword(&self, description: &str, keywords: &[&str]) -> Error {
        let near = likely_name(self.text(&self.span()), keywords.iter().copied());
        self.expected(description).maybe_help(near.filter(|_| self.peek() == Token::Name))
    }

    /// For a token that cannot follow the one before it on the same line.
    fn advice(&self) -> Option<String> {
        use Token::{Fixed, Name, Number, Superscript};
        let (previous, span) = self.tokens[..self.position].last().filter(|_| !self.starts_line())?;
        let (before, next) = (self.text(span), self.text(&self.span()));
        let advice = match (*previous, self.peek()) {
            (_, Fixed("|")) if self.source.text[self.span().start..].starts_with("||") => "write `or`",
            (Fixed("^"), Fixed("{")) => "an exponent stands in round brackets, as in `x^(n + 1)`",
            (Number, Name)
                if span.end == self.span().start
                    && next.starts_with('_')
                    && next[1..].starts_with(|c: char| c.is_ascii_hexdigit()) =>
            {
                "a number has no `_` between its digits, as in `1.666666e-1`"
            }
            (Number, Name) if span.end == self.span().start => {
                return Some(format!(
                    "a product needs its `*`: write {}",
                    quoted(&format!("{before}*{next}"))
                ));
            }
            (Number, Fixed(",")) => "a number has a decimal point and no commas, as in `1000.5`",
            (Number, Number) if before.ends_with('.') => return None,
            (Name | Number | Superscript(_) | Fixed(")" | "|"), Name | Number | Fixed("(" | "|")) => {
                "a product needs its `*`, as in `2*x`, and a function its parentheses, as in `sin(x)`"
            }
            (Name, Fixed("[" | "{")) => "arguments stand in round brackets, as in `sin(x)`",
            (_, Fixed("[" | "{")) => "only round brackets group",
            _ => return None,
        };
        Some(advice.to_owned())
    }
}
