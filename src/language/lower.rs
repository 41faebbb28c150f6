//! A resolved claim to terms: definitions are written out, and `sum` and `all` unrolled.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    library::Library,
    syntax::{Call, Claim, Clause, Expression, Form, Meaning, Operator, Span, Unrolled, unquoted},
};
use crate::{
    base::{
        Error, Place, Result, Source, exact,
        limits::{self, Budget},
    },
    graph::{Condition, Dialect, End, Number, Statement, Terms, Value, Variable},
};

type Values = SmallVec<[Value; 4]>;

pub fn lower(
    claim: &Claim,
    source: &Arc<Source>,
    library: &Library,
    budget: &mut Budget,
) -> Result<Statement> {
    let (terms, literals, calls, locals) = Default::default();
    Lowering { library, budget, terms, literals, calls, source, locals, depth: 0, size: 0 }.claim(claim)
}

struct Lowering<'a> {
    library: &'a Library,
    budget: &'a mut Budget,
    terms: Terms,
    literals: FxHashMap<&'a str, Number>,
    /// The value of each call so far, and its size.
    calls: FxHashMap<(usize, Values), (Value, usize)>,
    /// The file and the local names of the text that is being read.
    source: &'a Arc<Source>,
    locals: Values,
    depth: usize,
    /// The operations so far, as if every call were written out.
    size: usize,
}

impl Lowering<'_> {
    fn claim(mut self, claim: &Claim) -> Result<Statement> {
        let (mut variables, mut lets, mut assumptions) = (Vec::new(), Vec::new(), Vec::new());
        let mut locals_at_show = 0;
        for (position, clause) in claim.clauses.iter().enumerate() {
            match clause {
                Clause::For(name, [lower, upper]) => {
                    let place = self.place(name);
                    let range = [self.number(lower)?, self.number(upper)?].map(End::closed);
                    let variable =
                        self.terms.variable(variables.len()).map_err(|error| error.or_at(&place))?;
                    self.locals.push(Value::Number(variable));
                    variables.push(Variable { name: place.text().to_owned(), place, range, is_index: false });
                }
                Clause::Let(name, expression) => {
                    let value = self.value(expression)?;
                    self.locals.push(value);
                    lets.push((self.place(name).text().to_owned(), value));
                }
                Clause::Assume(condition) => assumptions.push(self.condition(condition)?),
            }
            if position < claim.show_position {
                locals_at_show = self.locals.len();
            }
        }
        self.locals.truncate(locals_at_show);
        let show = self.show(&claim.show)?;
        let (id, place) = (unquoted(self.place(&claim.id).text()).to_owned(), self.place(&claim.extent.span));
        Ok(Statement {
            id,
            place,
            dialect: Dialect::Lemma,
            terms: self.terms,
            variables,
            lets,
            assumptions,
            haves: Vec::new(),
            show,
        })
    }

    /// A single comparison keeps its sides even if both are constant, so that the claim has a margin.
    fn show(&mut self, expression: &Expression) -> Result<Condition> {
        let show = self.condition(expression)?;
        if let (Form::Chain(left, links), Some(_)) = (&expression.form, self.terms.as_truth(show))
            && let [(Operator::Compare(relation), right)] = &links[..]
        {
            let (left, right) = (self.number(left)?, self.number(right)?);
            return self.terms.unfolded_comparison(*relation, left, right);
        }
        Ok(show)
    }

    fn number(&mut self, expression: &Expression) -> Result<Number> {
        match self.value(expression)? {
            Value::Number(number) => Ok(number),
            Value::Condition(_) => Err(self.error(expression, "expected a number, but this is a condition")),
        }
    }

    fn condition(&mut self, expression: &Expression) -> Result<Condition> {
        match self.value(expression)? {
            Value::Condition(condition) => Ok(condition),
            Value::Number(_) => Err(self.error(expression, "expected a condition, but this is a number")),
        }
    }

    fn integer(&mut self, expression: &Expression, role: &str) -> Result<i64> {
        let number = self.number(expression)?;
        match self.terms.as_constant(number).filter(|constant| constant.denominator().is_one()) {
            Some(constant) => i64::try_from(constant.numerator())
                .map_err(|_| self.error(expression, &format!("{role} this large is over the limit"))),
            None => Err(self.error(expression, &format!("{role} must be a constant integer"))),
        }
    }

    /// Keeps the limits, and gives an error the place of the innermost expression.
    fn value(&mut self, expression: &Expression) -> Result<Value> {
        let source = self.source;
        self.depth += 1;
        self.size += 1;
        let value = if self.depth > limits::NESTING {
            Err(limits::exceeded(limits::NESTING, "levels of nesting"))
        } else {
            self.form(expression).and_then(|value| self.pay_for(value).map(|()| value))
        };
        self.depth -= 1;
        value.map_err(|error| error.or_at(&source.place(expression.span.clone())))
    }

    fn pay_for(&mut self, value: Value) -> Result<()> {
        if self.size > limits::EXPANSION {
            return Err(limits::exceeded(limits::EXPANSION, "operations with every definition written out"));
        }
        self.budget.spend_on(self.terms.constant_of(value))
    }

    fn form(&mut self, expression: &Expression) -> Result<Value> {
        let number = match &expression.form {
            Form::Call(call) => return self.call(call, &expression.span),
            Form::Chain(first, links) => return self.chain(first, links),
            Form::Unrolled(unrolled) => return self.unrolled(unrolled),
            Form::Not(inner) => {
                return self.condition(inner).and_then(|a| self.terms.not(a)).map(Value::Condition);
            }
            Form::Number(digits) => self.literal(digits),
            Form::Superscript(exponent) => self.terms.constant((*exponent).into()),
            Form::Negative(inner) => self.number(inner).and_then(|a| self.terms.neg(a)),
            Form::Power(parts) => {
                let (base, exponent) = (self.number(&parts[0])?, self.integer(&parts[1], "an exponent")?);
                // Whatever does not fit is over the limit on exponents, and so is `i32::MAX`.
                let exponent = i32::try_from(exponent).unwrap_or(i32::MAX);
                self.terms.power(base, exponent, &self.place(&expression.span))
            }
            Form::If(parts) => {
                let [condition, chosen, other] = &**parts;
                let condition = self.condition(condition)?;
                match self.terms.as_truth(condition) {
                    Some(holds) => self.number(if holds { chosen } else { other }),
                    None => {
                        let (chosen, other) = (self.number(chosen)?, self.number(other)?);
                        self.terms.choose(condition, chosen, other)
                    }
                }
            }
        };
        number.map(Value::Number)
    }

    fn literal(&mut self, digits: &Span) -> Result<Number> {
        let text = &self.source.text[digits.clone()];
        self.budget.spend(text.len() / 4)?;
        if let Some(&number) = self.literals.get(text) {
            return Ok(number);
        }
        let number = self.terms.constant(exact::parse(text)?)?;
        self.literals.insert(text, number);
        Ok(number)
    }

    fn chain(&mut self, first: &Expression, links: &[(Operator, Expression)]) -> Result<Value> {
        if matches!(links[0].0, Operator::And | Operator::Or) {
            let mut left = self.condition(first)?;
            for (operator, operand) in links {
                let right = self.condition(operand)?;
                let join = if *operator == Operator::And { Terms::and } else { Terms::or };
                left = join(&mut self.terms, left, right)?;
            }
            return Ok(Value::Condition(left));
        }
        let (mut left, mut comparisons) = (self.number(first)?, None);
        for (operator, operand) in links {
            let right = self.number(operand)?;
            left = match *operator {
                Operator::Add => self.terms.add(left, right)?,
                Operator::Subtract => self.terms.sub(left, right)?,
                Operator::Multiply => self.terms.mul(left, right)?,
                Operator::Divide => {
                    self.terms.div(left, right, &self.place(&(first.span.start..operand.span.end)))?
                }
                // `a < b < c` is `a < b and b < c`.
                Operator::Compare(relation) => {
                    let next = self.terms.compare(relation, left, right)?;
                    comparisons =
                        Some(comparisons.map_or(Ok(next), |earlier| self.terms.and(earlier, next))?);
                    right
                }
                Operator::And | Operator::Or => unreachable!("the operators of a chain have one level"),
            };
            self.pay_for(Value::Number(left))?;
        }
        Ok(comparisons.map_or(Value::Number(left), Value::Condition))
    }

    fn call(&mut self, call: &Call, span: &Span) -> Result<Value> {
        match call.meaning.expect("names are resolved before lowering") {
            Meaning::Local(position) => Ok(self.locals[position]),
            Meaning::BuiltIn(built_in) => {
                let arguments = call.arguments.iter().map(|argument| self.number(argument));
                let arguments: SmallVec<[Number; 4]> = arguments.collect::<Result<_>>()?;
                let place = self.place(span);
                built_in.apply(&mut self.terms, &arguments, &place).map(Value::Number)
            }
            Meaning::Definition(definition) => {
                let arguments = call.arguments.iter().map(|argument| self.value(argument));
                let key = (definition, arguments.collect::<Result<Values>>()?);
                if let Some(&(value, size)) = self.calls.get(&key) {
                    self.size += size;
                    return Ok(value);
                }
                self.budget.spend(limits::STEPS_PER_CALL)?;
                let (source, size) = (self.source, self.size);
                let locals = std::mem::replace(&mut self.locals, key.1.clone());
                self.source = &self.library.passages[definition].source;
                let value = self.value(&self.library.bodies[definition])?;
                (self.source, self.locals) = (source, locals);
                self.calls.insert(key, (value, self.size - size));
                Ok(value)
            }
        }
    }

    fn unrolled(&mut self, unrolled: &Unrolled) -> Result<Value> {
        let Unrolled { is_sum, ends: [first, last], body, .. } = unrolled;
        let role = "an end of `sum` or `all`";
        let (first, last) = (self.integer(first, role)?, self.integer(last, role)?);
        if i128::from(last) - i128::from(first) >= limits::UNROLLED_TERMS as i128 {
            return Err(limits::exceeded(limits::UNROLLED_TERMS, "terms in one `sum` or `all`"));
        }
        let mut total = match is_sum {
            true => Value::Number(self.terms.constant(0.into())?),
            false => Value::Condition(self.terms.truth(true)?),
        };
        for index in first..=last {
            self.locals.push(Value::Number(self.terms.constant(index.into())?));
            total = match total {
                Value::Number(a) => Value::Number(self.number(body).and_then(|b| self.terms.add(a, b))?),
                Value::Condition(a) => {
                    Value::Condition(self.condition(body).and_then(|b| self.terms.and(a, b))?)
                }
            };
            self.locals.pop();
            self.pay_for(total)?;
        }
        Ok(total)
    }

    fn place(&self, span: &Span) -> Place {
        self.source.place(span.clone())
    }

    fn error(&self, expression: &Expression, message: &str) -> Error {
        Error::at(&self.place(&expression.span), message)
    }
}
