//! Tokens to the `use`s, definitions and claims of a file.
//!
//! After an error, it goes on with the next clause, definition or claim.

use std::sync::Arc;

use super::{
    lexer::{self, Token},
    syntax::{Bound, Claim, Clause, Definition, Expression, Extent, File, Operator, Span},
};
use crate::trusted::{
    base::{
        Error, Faults, Result, Source,
        limits::{self, Budget},
    },
    graph::Relation,
};

const EQUALS: Token = Token::Infix(Operator::Compare(Relation::Equal));
const ITEMS: [&str; 3] = ["claim", "def", "use"];
const CLAUSES: [&str; 5] = ["for", "let", "assume", "have", "show"];

pub fn parse(source: &Arc<Source>, budget: &mut Budget, faults: &mut Faults) -> Result<File> {
    let tokens = lexer::tokens(source)?;
    budget.spend(tokens.len() + source.text.len() / 32)?;
    let mut parser = Parser { source, tokens, position: 0, depth: 0, faults, file: File::default() };
    while parser.peek() != Token::End {
        parser.recovering(Parser::item, Parser::is_at_item)?;
    }
    let file = parser.file;
    budget.spend(limits::STEPS_PER_ITEM * (file.uses.len() + file.definitions.len() + file.claims.len()))?;
    Ok(file)
}

pub struct Parser<'a> {
    pub source: &'a Arc<Source>,
    pub tokens: Vec<(Token, Span)>,
    pub position: usize,
    pub depth: usize,
    faults: &'a mut Faults,
    file: File,
}

impl Parser<'_> {
    /// Whether `read` succeeds. If not, its error is noted, and tokens are skipped until `can_resume`.
    fn recovering(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<()>,
        can_resume: fn(&Self) -> bool,
    ) -> Result<bool> {
        let start = self.position;
        let Err(error) = read(self) else { return Ok(true) };
        self.faults.note(error)?;
        (self.position, self.depth) = (self.position.max(start + 1), 0);
        while !can_resume(self) {
            if self.peek() == Token::Bad {
                self.faults.note(self.expected("a token"))?;
            }
            self.position += 1;
        }
        if !matches!(self.text(&self.tokens[start].1), "assume" | "have" | "show" | "claim") {
            let is_def = self.tokens[start].0 == Token::Fixed("def");
            let head = self.tokens[start..self.position].iter().take(if is_def { 2 } else { 20 });
            let head = head.take_while(|token| token.0 != EQUALS && token.0 != Token::Fixed("in"));
            self.file
                .lost_names
                .extend(head.filter(|token| token.0 == Token::Name).map(|token| token.1.clone()));
        }
        self.file.has_lost_use |= self.text(&self.tokens[start].1).eq_ignore_ascii_case("use");
        Ok(false)
    }

    fn is_at_item(&self) -> bool {
        starts_item(self.peek())
    }

    fn is_at_clause(&self) -> bool {
        match self.peek() {
            Token::Fixed("}") => starts_item(self.tokens[self.position + 1].0),
            Token::Name => self.is_at_unreserved_clause() && self.starts_line(),
            token => starts_item(token) || CLAUSES.map(Token::Fixed).contains(&token),
        }
    }

    fn is_at_unreserved_clause(&self) -> bool {
        self.is_at_word("have") || self.is_at_word("exists")
    }

    fn item(&mut self) -> Result<()> {
        let (after, start) = (self.previous_end(), self.span().start);
        if self.accept("use") {
            self.take(Token::Quoted, "a file name in double quotes").map(|name| self.file.uses.push(name))
        } else if self.accept("def") {
            self.definition(after, start).map(|definition| self.file.definitions.push(definition))
        } else if self.accept("claim") {
            self.claim(after, start).map(|claim| self.file.claims.push(claim))
        } else {
            Err(self.expected_keyword("`claim`, `def` or `use`", &ITEMS))
        }
    }

    fn definition(&mut self, after: usize, start: usize) -> Result<Definition> {
        let name = self.name()?;
        let mut parameters = Vec::new();
        if self.accept("(") && !self.accept(")") {
            parameters = self.names()?;
            self.take(Token::Fixed(")"), "`,` or `)`")?;
        }
        self.take(EQUALS, "`=`")?;
        let body = self.expression()?;
        Ok(Definition { extent: Extent { span: start..self.previous_end(), after }, name, parameters, body })
    }

    fn claim(&mut self, after: usize, start: usize) -> Result<Claim> {
        let id = self.take(Token::Quoted, "the claim's id in double quotes")?;
        self.expect("{")?;
        let (mut clauses, mut shown, mut is_whole) = (Vec::new(), None, true);
        while !self.accept("}") {
            if self.is_at_item() {
                let error = if is_whole { self.expected("`}`") } else { Error::noted() };
                self.faults.note(error)?;
                is_whole = false;
                break;
            }
            is_whole &= self.recovering(|this| this.clause(&mut clauses, &mut shown), Self::is_at_clause)?;
        }
        let (show, show_position) = match shown {
            Some(shown) => shown,
            None if is_whole => {
                self.faults.note(self.error(id.clone(), "this claim has no `show`"))?;
                (Expression::faulty(start), 0)
            }
            None => (Expression::faulty(start), 0),
        };
        let extent = Extent { span: start..self.previous_end(), after };
        Ok(Claim { extent, id, clauses, show, show_position })
    }

    fn clause(&mut self, clauses: &mut Vec<Clause>, shown: &mut Option<(Expression, usize)>) -> Result<()> {
        let keyword = self.span();
        let is_unique = clauses.iter().find_map(|clause| match clause {
            Clause::Exists(_, _, is_unique) => Some(*is_unique),
            _ => None,
        });
        if is_unique.is_some() && matches!(self.peek(), Token::Fixed("for" | "assume")) {
            let error = self.error(keyword.clone(), "`exists` must follow each `for` and `assume`");
            self.faults
                .note(error.help("move this clause up; a condition on the solution belongs in `show`"))?;
        }
        if self.accept("for") {
            clauses.push(self.variables()?);
        } else if self.is_at_word("exists") {
            clauses.push(self.unknowns(is_unique)?);
        } else if self.accept("let") {
            let name = self.name()?;
            self.take(EQUALS, "`=`")?;
            clauses.push(Clause::Let(name, self.expression()?));
        } else if self.accept("assume") {
            clauses.push(Clause::Assume(self.whole_condition()?));
        } else if self.is_at_word("have") {
            self.advance();
            clauses.push(Clause::Have(self.whole_condition()?));
        } else if !self.accept("show") {
            return Err(self.expected_clause());
        } else if shown.replace((self.whole_condition()?, clauses.len())).is_some() {
            return Err(self.error(keyword, "a claim has only one `show`").help("join them with `and`"));
        }
        Ok(())
    }

    /// What was read before a stray token is only the start of the condition, and would be a second error.
    fn whole_condition(&mut self) -> Result<Expression> {
        let condition = self.expression()?;
        let is_whole =
            self.is_at_clause() || self.is_at_unreserved_clause() || self.peek() == Token::Fixed("}");
        if is_whole { Ok(condition) } else { Err(self.expected_clause()) }
    }

    fn expected_clause(&self) -> Error {
        self.expected_keyword("`for`, `let`, `assume`, `have`, `show` or `}`", &CLAUSES)
    }

    fn variables(&mut self) -> Result<Clause> {
        let form = |error: Error| {
            error.help(
                "write `for x in [0, 1]`, `for x, y in (0, inf)`, or `for n = 1 to 9` for whole numbers",
            )
        };
        let names = self.names().map_err(form)?;
        if self.peek() == EQUALS {
            self.advance();
            let first = self.expression()?;
            if !self.is_at_word("to") {
                return Err(form(self.expected("`to`")));
            }
            self.advance();
            let ends = [first, self.expression()?];
            return Ok(Clause::Family(
                names,
                ends.map(|value| Bound { value, is_open: false, is_infinite: false }),
            ));
        }
        Ok(Clause::For(names, self.range(form)?))
    }

    /// `earlier` tells whether an earlier `exists` of the claim says `unique`.
    fn unknowns(&mut self, earlier: Option<bool>) -> Result<Clause> {
        let form =
            |error: Error| error.help("write `exists x in [0, 1]` or `exists unique x, y in (0, inf)`");
        let keyword = self.advance();
        // Before `in` or a comma, the word is the name of a variable.
        let is_unique = self.is_at_word("unique") && self.tokens[self.position + 1].0 == Token::Name;
        self.position += usize::from(is_unique);
        if earlier == Some(!is_unique) {
            let error = self.error(keyword, "either each `exists` of a claim says `unique`, or none does");
            self.faults.note(error.help("`unique` speaks of all their variables together"))?;
        }
        Ok(Clause::Exists(self.names().map_err(form)?, self.range(form)?, is_unique))
    }

    fn range(&mut self, form: fn(Error) -> Error) -> Result<[Bound; 2]> {
        self.expect("in").map_err(form)?;
        let is_open = self.bracket("(", "[").map_err(form)?;
        let lower = Bound { value: self.expression()?, is_open, is_infinite: false };
        self.expect(",").map_err(form)?;
        let value = self.expression()?;
        let upper = Bound { value, is_open: self.bracket(")", "]").map_err(form)?, is_infinite: false };
        Ok([lower, upper])
    }

    /// Whether it is the round one.
    fn bracket(&mut self, round: &'static str, square: &'static str) -> Result<bool> {
        let is_round = self.accept(round);
        if is_round || self.accept(square) {
            Ok(is_round)
        } else {
            Err(self.expected(&format!("`{square}` or `{round}`")))
        }
    }

    fn names(&mut self) -> Result<Vec<Span>> {
        let mut names = vec![self.name()?];
        while self.accept(",") {
            names.push(self.name()?);
        }
        Ok(names)
    }

    fn name(&mut self) -> Result<Span> {
        self.take(Token::Name, "a name")
    }
}

fn starts_item(token: Token) -> bool {
    token == Token::End || ITEMS.map(Token::Fixed).contains(&token)
}
