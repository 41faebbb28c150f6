//! Text to S-expressions.

use std::{ops::Range, sync::Arc};

use crate::trusted::base::{Error, Place, Result, Source, limits, text::quoted};

pub struct Expression<'a> {
    pub span: Range<usize>,
    pub form: Form<'a>,
}

pub enum Form<'a> {
    /// Without its bars: `|x|` is `x`.
    Symbol(&'a str),
    Number(&'a str),
    /// With its colon.
    Keyword(&'a str),
    String,
    List(Vec<Expression<'a>>),
    /// dReal's `[a, b]`.
    Interval(Box<[Expression<'a>; 2]>),
}

impl<'a> Expression<'a> {
    pub fn symbol(&self) -> Option<&'a str> {
        if let Form::Symbol(name) = self.form { Some(name) } else { None }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Form::List(items) = &self.form { Some(items) } else { None }
    }

    /// The symbol at the head of a list, and the other items.
    pub fn application(&self) -> Option<(&'a str, &[Self])> {
        let (head, arguments) = self.list()?.split_first()?;
        Some((head.symbol()?, arguments))
    }
}

/// The commands up to `(exit)`, and the start of any text after them that is no comment.
pub fn parse_to_exit(source: &Arc<Source>) -> Result<(Vec<Expression<'_>>, Option<Place>)> {
    let mut parser = Parser { source, position: 0, tokens: 0 };
    let mut commands = Vec::new();
    while parser.peek().is_some() {
        let command = parser.expression(0)?;
        if matches!(command.application(), Some(("exit", []))) {
            break;
        }
        commands.push(command);
    }
    let unread = parser.peek().map(|first| source.place(parser.position..parser.position + first.len_utf8()));
    Ok((commands, unread))
}

struct Parser<'a> {
    source: &'a Arc<Source>,
    position: usize,
    tokens: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.position..]
    }

    fn skip_while(&mut self, belongs: impl Fn(char) -> bool) {
        self.position += self.rest().find(|c| !belongs(c)).unwrap_or(self.rest().len());
    }

    /// The next character after blanks and comments.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.skip_while(is_blank);
            if !self.rest().starts_with(';') {
                return self.rest().chars().next();
            }
            self.skip_while(|c| c != '\n');
        }
    }

    fn accept(&mut self, sign: char) -> bool {
        let found = self.peek() == Some(sign);
        self.position += usize::from(found);
        found
    }

    fn expression(&mut self, depth: usize) -> Result<Expression<'a>> {
        let first = self.peek();
        let start = self.position;
        self.position += first.map_or(0, char::len_utf8);
        let first_span = start..self.position;
        self.tokens += 1;
        let form = match first {
            _ if depth >= limits::NESTING => Err(limits::exceeded(limits::NESTING, "levels of nesting")),
            _ if self.tokens > limits::TOKENS => Err(limits::exceeded(limits::TOKENS, "tokens in one file")),
            None => Err(Error::new("the file ends too early")),
            Some('(') => self.list(depth),
            Some('[') => self.interval(depth),
            Some('|') => self.through('|').map(Form::Symbol),
            Some('"') => self.string(),
            Some(sign @ (')' | ']' | ',')) => Err(Error::new(format!("unexpected `{sign}`"))),
            Some(_) => Ok(self.word(start)),
        };
        let form = form.map_err(|error| error.or_at(&self.source.place(first_span)))?;
        Ok(Expression { span: start..self.position, form })
    }

    fn list(&mut self, depth: usize) -> Result<Form<'a>> {
        let mut items = Vec::new();
        while !self.accept(')') {
            if self.peek().is_none() {
                return Err(Error::new("this `(` is never closed"));
            }
            items.push(self.expression(depth + 1)?);
        }
        items.shrink_to_fit();
        Ok(Form::List(items))
    }

    fn interval(&mut self, depth: usize) -> Result<Form<'a>> {
        let malformed = || Error::new("expected an interval such as `[0, 1]`");
        let lower = self.expression(depth + 1)?;
        self.accept(',').then_some(()).ok_or_else(malformed)?;
        let upper = self.expression(depth + 1)?;
        self.accept(']').then(|| Form::Interval(Box::new([lower, upper]))).ok_or_else(malformed)
    }

    /// A backslash escapes nothing. A quote inside a string is doubled.
    fn string(&mut self) -> Result<Form<'a>> {
        self.through('"')?;
        while self.rest().starts_with('"') {
            self.position += 1;
            self.through('"')?;
        }
        Ok(Form::String)
    }

    /// Moves past the next `closer`, and returns the text before it.
    fn through(&mut self, closer: char) -> Result<&'a str> {
        let Some((inside, _)) = self.rest().split_once(closer) else {
            return Err(Error::new(format!("this {} is never closed", quoted(&closer.to_string()))));
        };
        self.position += inside.len() + 1;
        Ok(inside)
    }

    /// The standard has no signed numbers, but dReal and Z3 read `-1.5` as one.
    fn word(&mut self, start: usize) -> Form<'a> {
        self.skip_while(|c| !is_blank(c) && !matches!(c, '(' | ')' | '[' | ']' | ',' | ';' | '|' | '"'));
        let word = &self.source.text[start..self.position];
        let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
        if unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|c: char| c.is_ascii_digit()) {
            Form::Number(word)
        } else if word.starts_with(':') {
            Form::Keyword(word)
        } else {
            Form::Symbol(word)
        }
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}
