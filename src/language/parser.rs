//! Tokens to the `use`s, definitions and claims of a file.

use std::sync::Arc;

use super::{
    lexer::{self, Token},
    syntax::{Claim, Clause, Definition, Extent, File, Operator, Span},
};
use crate::{
    base::{
        Error, Result, Source,
        limits::{self, Budget},
        text::{quoted, suggestion},
    },
    graph::Relation,
};

const EQUALS: Token = Token::Infix(Operator::Compare(Relation::Equal));

pub fn parse(source: &Arc<Source>, budget: &mut Budget) -> Result<File> {
    let tokens = lexer::tokens(source)?;
    budget.spend(tokens.len() + source.text.len() / 32)?;
    let file = Parser { source, tokens, position: 0, depth: 0 }.file()?;
    budget.spend(limits::STEPS_PER_ITEM * (file.uses.len() + file.definitions.len() + file.claims.len()))?;
    Ok(file)
}

pub struct Parser<'a> {
    source: &'a Arc<Source>,
    tokens: Vec<(Token, Span)>,
    position: usize,
    pub depth: usize,
}

impl Parser<'_> {
    fn file(mut self) -> Result<File> {
        let mut file = File::default();
        while self.peek() != Token::End {
            let (after, start) = (self.previous_end(), self.span().start);
            if self.accept("use") {
                file.uses.push(self.take(Token::Quoted, "a file name in double quotes")?);
            } else if self.accept("def") {
                file.definitions.push(self.definition(after, start)?);
            } else if self.accept("claim") {
                file.claims.push(self.claim(after, start)?);
            } else {
                return Err(self.expected_keyword("`claim`, `def` or `use`", &["claim", "def", "use"]));
            }
        }
        Ok(file)
    }

    fn definition(&mut self, after: usize, start: usize) -> Result<Definition> {
        let name = self.name()?;
        let mut parameters = Vec::new();
        if self.accept("(") && !self.accept(")") {
            parameters.push(self.name()?);
            while self.accept(",") {
                parameters.push(self.name()?);
            }
            self.take(Token::Fixed(")"), "`,` or `)`")?;
        }
        self.take(EQUALS, "`=`")?;
        let body = self.expression()?;
        Ok(Definition { extent: Extent { span: start..self.previous_end(), after }, name, parameters, body })
    }

    fn claim(&mut self, after: usize, start: usize) -> Result<Claim> {
        let id = self.take(Token::Quoted, "the claim's id in double quotes")?;
        self.expect("{")?;
        let (mut clauses, mut shown) = (Vec::new(), None);
        while !self.accept("}") {
            let keyword = self.span();
            if self.accept("for") {
                clauses.push(self.variable()?);
            } else if self.accept("let") {
                let name = self.name()?;
                self.take(EQUALS, "`=`")?;
                clauses.push(Clause::Let(name, self.expression()?));
            } else if self.accept("assume") {
                clauses.push(Clause::Assume(self.expression()?));
            } else if !self.accept("show") {
                let keywords = ["for", "let", "assume", "show"];
                return Err(self.expected_keyword("`for`, `let`, `assume`, `show` or `}`", &keywords));
            } else if shown.replace((self.expression()?, clauses.len())).is_some() {
                return Err(self.error(keyword, "a claim has only one `show`").help("join them with `and`"));
            }
        }
        let Some((show, show_position)) = shown else {
            return Err(self.error(id, "this claim has no `show`"));
        };
        let extent = Extent { span: start..self.previous_end(), after };
        Ok(Claim { extent, id, clauses, show, show_position })
    }

    fn variable(&mut self) -> Result<Clause> {
        let name = self.name()?;
        let form =
            |error: Error| error.help("each variable has a closed range of its own: `for x in [0, 1]`");
        self.expect("in").and_then(|()| self.expect("[")).map_err(form)?;
        let lower = self.expression()?;
        self.expect(",")?;
        let upper = self.expression()?;
        self.expect("]").map_err(form)?;
        Ok(Clause::For(name, [lower, upper]))
    }

    fn name(&mut self) -> Result<Span> {
        self.take(Token::Name, "a name")
    }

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
            Token::End => "the end of the file".to_owned(),
            _ => quoted(self.text(&self.span())),
        };
        let advice = "a product needs its `*`, as in `2*x`, and a function its parentheses, as in `sin(x)`";
        self.error(self.span(), &format!("expected {description}, found {found}"))
            .maybe_help(self.is_between_operands().then_some(advice))
    }

    fn expected_keyword(&self, description: &str, keywords: &[&str]) -> Error {
        let near = suggestion(self.text(&self.span()), keywords.iter().copied());
        self.expected(description).maybe_help(near)
    }

    /// Whether one operand ends and the next starts on the same line, as in `2x`.
    fn is_between_operands(&self) -> bool {
        let previous = self.tokens[self.position.saturating_sub(1)].0;
        self.position > 0
            && matches!(previous, Token::Name | Token::Number | Token::Superscript(_) | Token::Fixed(")"))
            && matches!(self.peek(), Token::Name | Token::Number | Token::Fixed("("))
            && !self.text(&(self.previous_end()..self.span().start)).contains('\n')
    }
}
