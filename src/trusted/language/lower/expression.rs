//! An expression to its term.

use std::mem;

use smallvec::SmallVec;

use super::{Local, Locals, Lowering};
use crate::trusted::{
    base::{
        Error, Result,
        exact::{self, Exact},
        limits,
        text::grouped,
    },
    checker::exact_value,
    graph::{Condition, Number, Relation, Term, Terms, Value},
    language::{
        functions::BuiltIn,
        syntax::{Call, Expression, Fold, Form, Meaning, Operator, Span, Unrolled},
    },
};

impl Lowering<'_> {
    pub(super) fn number(&mut self, expression: &Expression) -> Result<Number> {
        match self.value(expression)? {
            Value::Number(number) => Ok(number),
            Value::Condition(_) => Err(self.error(expression, "expected a number, but this is a condition")),
        }
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Result<Condition> {
        match self.value(expression)? {
            Value::Condition(condition) => Ok(condition),
            Value::Number(_) => Err(self.error(expression, "expected a condition, but this is a number")),
        }
    }

    fn integer(&mut self, expression: &Expression, role: &str) -> Result<i64> {
        let number = self.number(expression)?;
        i64::try_from(self.whole_constant(expression, number, role)?.numerator())
            .map_err(|_| self.error(expression, &format!("{role} this large is over the limit")))
    }

    /// The value of `number`, which was read from `expression`. The checker must find it to be exactly whole.
    pub(super) fn whole_constant(
        &mut self,
        expression: &Expression,
        number: Number,
        role: &str,
    ) -> Result<Exact> {
        self.note_reading(expression, number);
        let error = self.error(expression, &format!("{role} must be a constant integer"));
        let value = match self.terms.as_constant(number).cloned() {
            Some(constant) => Some(constant),
            None if self.is_in_indices(number)? => {
                let limit = grouped(limits::MEMBERS as u64);
                return Err(error.help(format!(
                    "past the limit of {limit} members, the index of a family is no constant; nor is that of a long sum"
                )));
            }
            None if self.variables_in(number)?.is_empty() => {
                self.budget.spend(limits::STEPS_PER_EVALUATION + self.terms.list().len() / 4)?;
                exact_value(&self.terms, number, &self.place(&expression.span))?
            }
            None => None,
        };
        value.filter(Exact::is_int).ok_or(error)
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
            Form::Unrolled(unrolled) => return self.unrolled(unrolled, &expression.span),
            Form::Not(inner) => {
                return self.condition(inner).and_then(|a| self.terms.not(a)).map(Value::Condition);
            }
            Form::Integral(integral) => self.integral(integral, &expression.span),
            Form::Number(digits) => self.literal(digits),
            Form::Superscript(exponent) => self.terms.constant((*exponent).into()),
            Form::Negative(inner) => self.number(inner).and_then(|a| self.terms.neg(a)),
            Form::Bars(inner) => self.number(inner).and_then(|a| self.terms.abs(a)),
            Form::Power(parts) => {
                let (base, exponent) = (self.number(&parts[0])?, self.number(&parts[1])?);
                let place = self.place(&expression.span);
                self.note_reading(&parts[1], exponent);
                match self.terms.as_constant(exponent).filter(|constant| constant.denominator().is_one()) {
                    // Whatever does not fit is over the limit on exponents, and so is `i32::MAX`.
                    Some(whole) => {
                        self.terms.power(base, whole.numerator().try_into().unwrap_or(i32::MAX), &place)
                    }
                    None => {
                        self.budget.spend(limits::STEPS_PER_CALL)?;
                        self.budget.spend_on(self.terms.as_constant(base))?;
                        if self.is_in_indices(exponent)? {
                            let is_whole = self.whole.has(&self.terms, exponent);
                            self.terms.index_power(base, exponent, is_whole, &place)
                        } else {
                            self.terms.real_power(base, exponent, &place)
                        }
                    }
                }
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
        let number = self.terms.constant(exact::parse_literal(text)?)?;
        self.literals.insert(text, number);
        Ok(number)
    }

    fn chain(&mut self, first: &Expression, links: &[(Operator, Expression)]) -> Result<Value> {
        if links[0].0 == Operator::Implies {
            return self.implication(first, links).map(Value::Condition);
        }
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
                Operator::Compare(_) | Operator::Differ => {
                    let next = self.comparison(*operator, left, right)?;
                    comparisons =
                        Some(comparisons.map_or(Ok(next), |earlier| self.terms.and(earlier, next))?);
                    right
                }
                Operator::And | Operator::Or | Operator::Implies => {
                    unreachable!("the operators of a chain have one level")
                }
            };
            self.pay_for(Value::Number(left))?;
        }
        Ok(comparisons.map_or(Value::Number(left), Value::Condition))
    }

    pub(super) fn comparison(&mut self, operator: Operator, a: Number, b: Number) -> Result<Condition> {
        match operator {
            Operator::Compare(relation) => self.terms.compare(relation, a, b),
            _ => self.terms.compare(Relation::Equal, a, b).and_then(|equal| self.terms.not(equal)),
        }
    }

    /// `p implies q implies r` is `not p or (not q or r)`.
    fn implication(&mut self, first: &Expression, links: &[(Operator, Expression)]) -> Result<Condition> {
        let (mut unmet, mut last) = (Vec::new(), self.condition(first)?);
        for (_, operand) in links {
            unmet.push(self.terms.not(last)?);
            last = self.condition(operand)?;
        }
        unmet.into_iter().try_rfold(last, |rest, premise| self.terms.or(premise, rest))
    }

    /// A value that is to get a name. Its `diff`s count only where the name is used.
    pub(super) fn local(&mut self, expression: &Expression) -> Result<Local> {
        let outer = mem::take(&mut self.order);
        let value = self.value(expression);
        let order = mem::replace(&mut self.order, outer);
        Ok((value?, order))
    }

    fn call(&mut self, call: &Call, span: &Span) -> Result<Value> {
        let (value, order) = match call.meaning.ok_or_else(Error::noted)? {
            Meaning::Local(position) => self.locals[position],
            Meaning::BuiltIn(built_in) => self.built_in(built_in, &call.arguments, span)?,
            Meaning::Definition(definition) => {
                let arguments = call.arguments.iter().map(|argument| self.local(argument));
                let key = (definition, arguments.collect::<Result<Locals>>()?);
                if let Some(&(local, size)) = self.calls.get(&key) {
                    self.size += size;
                    local
                } else {
                    self.budget.spend(limits::STEPS_PER_CALL)?;
                    let size = self.size;
                    let local = self.inside(definition, key.1.clone(), Self::local)?;
                    self.calls.insert(key, (local, self.size - size));
                    local
                }
            }
        };
        self.order = self.order.max(order);
        Ok(value)
    }

    /// Reads the body of a definition.
    pub(super) fn inside<T>(
        &mut self,
        definition: usize,
        arguments: Locals,
        read: fn(&mut Self, &Expression) -> Result<T>,
    ) -> Result<T> {
        let locals = mem::replace(&mut self.locals, arguments);
        let source = mem::replace(&mut self.source, &self.passages[definition].source);
        let result = read(self, &self.definitions[definition].body);
        (self.source, self.locals) = (source, locals);
        result
    }

    fn built_in(&mut self, built_in: BuiltIn, arguments: &[Expression], span: &Span) -> Result<Local> {
        let outer = mem::take(&mut self.order);
        let numbers: Result<SmallVec<[Number; 4]>> = arguments.iter().map(|a| self.number(a)).collect();
        let (mut order, numbers, place) = (mem::replace(&mut self.order, outer), numbers?, self.place(span));
        if matches!(built_in, BuiltIn::Diff) {
            if matches!(self.terms[numbers[1]], Term::Variable(by) if self.whole.variables.contains(&by)) {
                return Err(self.error(&arguments[1], "there is no derivative by an index, which is whole"));
            }
            order += 1;
            if order > limits::DERIVATIVES {
                return Err(limits::exceeded(limits::DERIVATIVES, "levels of nested `diff`"));
            }
            for value in self.terms.below(numbers[0].into()) {
                self.budget.spend(8).and_then(|()| self.budget.spend_on(self.terms.constant_of(value)))?;
            }
        }
        let value = built_in.apply(&mut self.terms, &numbers, &place)?;
        if matches!(built_in, BuiltIn::Defined(defined) if defined.is_rounding()) {
            self.note_reading(&arguments[0], value);
        }
        Ok((value.into(), order))
    }

    fn unrolled(&mut self, unrolled: &Unrolled, span: &Span) -> Result<Value> {
        let Unrolled { fold, body, .. } = unrolled;
        let ends = self.ends_of(unrolled)?;
        if *fold == Fold::Sum
            && let Some(sum) = self.long_sum(unrolled, ends, span)?
        {
            return Ok(sum.into());
        }
        let mut total: Value = match fold {
            Fold::Sum | Fold::Product => self.terms.constant(u8::from(*fold == Fold::Product).into())?.into(),
            Fold::All | Fold::Any => self.terms.truth(*fold == Fold::All)?.into(),
        };
        self.for_each_index(ends, |this, _| {
            total = match total {
                Value::Number(a) => {
                    let join = if *fold == Fold::Sum { Terms::add } else { Terms::mul };
                    this.number(body).and_then(|b| join(&mut this.terms, a, b))?.into()
                }
                Value::Condition(a) => {
                    let join = if *fold == Fold::All { Terms::and } else { Terms::or };
                    this.condition(body).and_then(|b| join(&mut this.terms, a, b))?.into()
                }
            };
            this.pay_for(total)
        })?;
        Ok(total)
    }

    pub(super) fn ends_of(&mut self, unrolled: &Unrolled) -> Result<[i64; 2]> {
        let role = "an end of `sum`, `prod`, `all` or `any`";
        Ok([self.integer(&unrolled.ends[0], role)?, self.integer(&unrolled.ends[1], role)?])
    }

    /// Each time, the index is in scope as a constant.
    pub(super) fn for_each_index(
        &mut self,
        [first, last]: [i64; 2],
        mut read: impl FnMut(&mut Self, i64) -> Result<()>,
    ) -> Result<()> {
        if i128::from(last) - i128::from(first) >= limits::UNROLLED_TERMS as i128 {
            return Err(limits::exceeded(
                limits::UNROLLED_TERMS,
                "terms in one `sum`, `prod`, `all` or `any`",
            ));
        }
        (first..=last).try_for_each(|index| {
            self.locals.push((self.terms.constant(index.into())?.into(), 0));
            let result = read(self, index);
            self.locals.pop();
            result
        })
    }

    fn error(&self, expression: &Expression, message: &str) -> Error {
        Error::at(&self.place(&expression.span), message)
    }
}
