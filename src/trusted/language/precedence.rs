//! Tokens to expressions, by precedence climbing.

use super::{
    lexer::Token,
    parser::Parser,
    syntax::{Call, Expression, Fold, Form, Integration, Operator, Span, Unrolled},
};
use crate::trusted::{
    base::{Result, limits},
    graph::Relation,
};

/// How tightly an operator binds, from loosest to tightest. `^` is tighter still.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Anything,
    Implication,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

fn level(operator: Operator) -> Level {
    match operator {
        Operator::Implies => Level::Implication,
        Operator::Or => Level::Or,
        Operator::And => Level::And,
        Operator::Compare(_) | Operator::Differ => Level::Comparison,
        Operator::Add | Operator::Subtract => Level::Sum,
        Operator::Multiply | Operator::Divide => Level::Product,
    }
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        self.tighter_than(Level::Anything)
    }

    /// The longest expression whose operators all bind more tightly than `floor`.
    fn tighter_than(&mut self, floor: Level) -> Result<Expression> {
        if self.depth >= limits::NESTING {
            return Err(self.locate(limits::exceeded(limits::NESTING, "levels of nesting")));
        }
        self.depth += 1;
        let start = self.span().start;
        let mut left = self.operand(floor)?;
        while let Some(first) = self.operator()
            && level(first) > floor
        {
            let mut links = Vec::with_capacity(1);
            while let Some(operator) = self.operator()
                && level(operator) == level(first)
            {
                self.advance();
                links.push((operator, self.tighter_than(level(operator))?));
            }
            left = self.since(start, Form::Chain(Box::new(left), links));
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operator(&self) -> Option<Operator> {
        match self.peek() {
            Token::Infix(operator) => Some(operator),
            _ => self.is_at_word("implies").then_some(Operator::Implies),
        }
    }

    /// A power, or a prefix operator with all that it applies to.
    fn operand(&mut self, floor: Level) -> Result<Expression> {
        let start = self.span().start;
        let form = if floor <= Level::And && self.accept("not") {
            Form::Not(Box::new(self.tighter_than(Level::And)?))
        } else if self.peek() == Token::Infix(Operator::Subtract) {
            self.advance();
            Form::Negative(Box::new(self.tighter_than(Level::Product)?))
        } else if self.peek() == Token::Infix(Operator::Add) {
            self.advance();
            self.tighter_than(Level::Product)?.form
        } else if self.accept("if") {
            let condition = self.expression()?;
            self.expect("then")?;
            let chosen = self.expression()?;
            self.expect("else")?;
            // The branch is a number, so it reaches up to the next comparison, `and` or `or`.
            Form::If(Box::new([condition, chosen, self.tighter_than(Level::Comparison)?]))
        } else {
            return self.power();
        };
        Ok(self.since(start, form))
    }

    /// An exponent may have a sign and be a power itself, so `2^-3^2` is `2^(-(3^2))`.
    fn power(&mut self) -> Result<Expression> {
        let start = self.span().start;
        let base = self.atom()?;
        let exponent = if self.accept("^") {
            self.tighter_than(Level::Product)?
        } else if let Token::Superscript(exponent) = self.peek() {
            Expression { span: self.advance(), form: Form::Superscript(exponent) }
        } else {
            return Ok(base);
        };
        Ok(self.since(start, Form::Power(Box::new([base, exponent]))))
    }

    fn atom(&mut self) -> Result<Expression> {
        let start = self.span().start;
        let form = if self.peek() == Token::Number {
            Form::Number(self.advance())
        } else if self.peek() == Token::Name {
            let name = self.advance();
            self.call(name)?
        } else if self.accept("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            inner.form
        } else if self.accept("|") {
            // A bar opens where an operand is due, and closes where an operator is.
            let inner = self.expression()?;
            self.expect("|")?;
            Form::Bars(Box::new(inner))
        } else {
            return Err(self.expected("a number, a name or `(`"));
        };
        Ok(self.since(start, form))
    }

    fn call(&mut self, name: Span) -> Result<Form> {
        let mut arguments = Vec::new();
        if self.accept("(") && !self.accept(")") {
            let first = self.expression()?;
            let folds = [("sum", Fold::Sum), ("prod", Fold::Product), ("all", Fold::All), ("any", Fold::Any)];
            if let Some((_, fold)) = folds.into_iter().find(|entry| entry.0 == self.text(&name))
                && self.is_at_word("to")
            {
                let (index, ends, body) = self.binder(first)?;
                return Ok(Form::Unrolled(Box::new(Unrolled { fold, index, ends, body })));
            }
            if self.text(&name) == "integral" && self.is_at_word("to") {
                let (variable, ends, body) = self.binder(first)?;
                return Ok(Form::Integral(Box::new(Integration {
                    variable,
                    ends,
                    infinite: [None; 2],
                    body,
                })));
            }
            arguments = vec![first];
            while self.accept(",") {
                arguments.push(self.expression()?);
            }
            self.take(Token::Fixed(")"), "`,` or `)`")?;
        }
        Ok(Form::Call(Box::new(Call { name, arguments, meaning: None })))
    }

    /// The rest of a `sum` or the like, whose `i = m` has been read as a comparison: the name, the ends and the body.
    fn binder(&mut self, head: Expression) -> Result<(Span, [Expression; 2], Expression)> {
        if let Form::Chain(index, mut links) = head.form
            && let Form::Call(index) = index.form
            && let Some((Operator::Compare(Relation::Equal), first)) = links.pop()
            && links.is_empty()
            && index.arguments.is_empty()
        {
            self.advance();
            let ends = [first, self.expression()?];
            self.expect(",")?;
            let body = self.expression()?;
            self.expect(")")?;
            return Ok((index.name, ends, body));
        }
        Err(self.error(head.span, "expected an index and its first value, as in `i = 1`"))
    }

    fn since(&self, start: usize, form: Form) -> Expression {
        Expression { span: start..self.previous_end(), form }
    }
}
