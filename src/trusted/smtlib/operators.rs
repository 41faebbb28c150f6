//! The built-in functions of SMT-LIB's Core, Reals and Ints, and those that dReal adds.

use crate::trusted::{
    base::{
        Error, Place, Result,
        exact::Exact,
        limits::Budget,
        text::{counted, quoted},
    },
    graph::{Condition, Function, Number, Relation, Terms, Value},
};

/// Words that a file cannot declare. Those up to `mod` are read here.
pub const STANDARD: [&str; 32] = [
    "true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite", "+", "-", "*", "/", "^", "<",
    "<=", ">", ">=", "to_real", "to_int", "is_int", "div", "mod", "let", "!", "_", "as", "forall", "exists",
    "match", "par",
];

/// Words that a file's own declaration hides, as it does those of the functions' rows.
const EXTENSIONS: [&str; 16] = [
    "pi", "real.pi", "implies", "iff", "min", "max", "pow", "atan2", "arctan2", "sinh", "cosh", "tanh",
    "safesqrt", "sec", "csc", "cot",
];

/// The names that [`Application::apply`] knows.
pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    let functions = Function::ALL.iter().flat_map(|function| function.row().smtlib);
    STANDARD[..24].iter().chain(&EXTENSIONS).chain(functions).copied()
}

pub fn number(value: Value) -> Result<Number> {
    match value {
        Value::Number(number) => Ok(number),
        Value::Condition(_) => Err(Error::new("expected a Real term, found a Bool one")),
    }
}

pub fn condition(value: Value) -> Result<Condition> {
    match value {
        Value::Condition(condition) => Ok(condition),
        Value::Number(_) => Err(Error::new("expected a Bool term, found a Real one")),
    }
}

pub struct Application<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a mut Budget,
    pub place: &'a Place,
}

impl Application<'_> {
    pub fn apply(&mut self, name: &str, values: &[Value]) -> Result<Value> {
        let result = match (name, values) {
            ("true" | "false", []) => self.terms.truth(name == "true"),
            ("not", &[a]) => self.terms.not(condition(a)?),
            ("is_int", &[a]) => self.terms.is_whole(number(a)?, self.place),
            ("and", _) => self.all(values.iter().copied(), |_, a| condition(a)),
            ("or", _) => {
                values.iter().try_fold(self.terms.truth(false)?, |a, &b| self.terms.or(a, condition(b)?))
            }
            ("xor", &[first, _, ..]) => values[1..].iter().try_fold(condition(first)?, |a, &b| {
                self.equal(Value::Condition(a), b).and_then(|same| self.terms.not(same))
            }),
            // `(=> a b c)` is `(=> a (=> b c))`.
            ("=>" | "implies", [premises @ .., last]) if !premises.is_empty() => {
                premises.iter().rev().try_fold(condition(*last)?, |rest, &premise| {
                    self.terms.not(condition(premise)?).and_then(|unmet| self.terms.or(unmet, rest))
                })
            }
            ("=" | "iff", [_, _, ..]) => {
                self.all(values.windows(2), |this, pair| this.equal(pair[0], pair[1]))
            }
            ("<", [_, _, ..]) => self.chain(Relation::Less, values),
            ("<=", [_, _, ..]) => self.chain(Relation::AtMost, values),
            (">", [_, _, ..]) => self.chain(Relation::Greater, values),
            (">=", [_, _, ..]) => self.chain(Relation::AtLeast, values),
            ("distinct", [_, _, ..]) => {
                let pairs = (0..values.len()).flat_map(|j| (0..j).map(move |i| (values[i], values[j])));
                self.all(pairs, |this, (a, b)| this.equal(a, b).and_then(|same| this.terms.not(same)))
            }
            ("ite", &[test, Value::Condition(a), b]) => self.either(condition(test)?, a, condition(b)?),
            ("ite", &[test, Value::Number(a), b]) => {
                return self.terms.choose(condition(test)?, a, number(b)?).map(Value::Number);
            }
            ("true" | "false" | "not" | "xor" | "=>" | "implies" | "=" | "iff" | "distinct" | "ite", _) => {
                Err(wrong_count(name, values.len()))
            }
            _ => {
                let numbers = values.iter().copied().map(number).collect::<Result<Vec<_>>>()?;
                return self.arithmetic(name, &numbers).map(Value::Number);
            }
        };
        result.map(Value::Condition)
    }

    fn all<T>(
        &mut self,
        mut items: impl Iterator<Item = T>,
        test: impl Fn(&mut Self, T) -> Result<Condition>,
    ) -> Result<Condition> {
        items.try_fold(self.terms.truth(true)?, |a, item| test(self, item).and_then(|b| self.terms.and(a, b)))
    }

    fn chain(&mut self, relation: Relation, values: &[Value]) -> Result<Condition> {
        self.all(values.windows(2), |this, pair| {
            this.terms.compare(relation, number(pair[0])?, number(pair[1])?)
        })
    }

    fn equal(&mut self, a: Value, b: Value) -> Result<Condition> {
        [a, b].into_iter().try_for_each(|value| self.budget.spend_on(self.terms.constant_of(value)))?;
        match a {
            Value::Number(same) if a == b => self.terms.defined(same),
            Value::Number(a) => self.terms.compare(Relation::Equal, a, number(b)?),
            Value::Condition(a) => {
                let opposite = self.terms.not(condition(b)?)?;
                self.either(a, condition(b)?, opposite)
            }
        }
    }

    /// `a` where `test` holds, and `b` where it does not.
    fn either(&mut self, test: Condition, a: Condition, b: Condition) -> Result<Condition> {
        let first = self.terms.and(test, a)?;
        let second = self.terms.not(test).and_then(|failed| self.terms.and(failed, b))?;
        self.terms.or(first, second)
    }

    fn arithmetic(&mut self, name: &str, numbers: &[Number]) -> Result<Number> {
        let place = self.place;
        match (name, numbers) {
            ("pi" | "real.pi", []) => self.terms.pi(),
            ("-", &[a]) => self.terms.neg(a),
            // Every term here is a real, an Int too.
            ("to_real", &[a]) => Ok(a),
            ("+", [_, ..]) => self.fold(numbers, Terms::add),
            ("-", [_, ..]) => self.fold(numbers, Terms::sub),
            // A power has tighter bounds than the product that spells it out.
            ("*", [a, rest @ ..]) if numbers.len() <= 100 && rest.iter().all(|b| a == b) => {
                self.terms.power(*a, numbers.len() as i32, place)
            }
            ("*", [_, ..]) => self.fold(numbers, Terms::mul),
            ("/", [_, _, ..]) => self.fold(numbers, |terms, a, b| terms.div(a, b, place)),
            ("div" | "mod", &[a, b]) => self.euclidean(name, a, b),
            ("min", [_, _, ..]) => self.fold(numbers, Terms::min),
            ("max", [_, _, ..]) => self.fold(numbers, Terms::max),
            ("^" | "pow", &[base, exponent]) => self.power(base, exponent),
            ("atan2" | "arctan2", &[y, x]) => self.terms.atan2(y, x, place),
            ("safesqrt", &[a]) => self.terms.root(a, place),
            ("sinh" | "cosh" | "tanh", &[a]) => self.hyperbolic(name, a),
            _ => match (function(name), numbers) {
                (Some(function), &[a]) => self.terms.apply(function, a, place),
                _ => Err(wrong_count(name, numbers.len())),
            },
        }
    }

    /// `(- a b c)` is `(- (- a b) c)`.
    fn fold(
        &mut self,
        numbers: &[Number],
        step: impl Fn(&mut Terms, Number, Number) -> Result<Number>,
    ) -> Result<Number> {
        numbers[1..].iter().try_fold(numbers[0], |a, &b| {
            let result = step(self.terms, a, b)?;
            self.budget.spend_on(self.terms.as_constant(result)).map(|()| result)
        })
    }

    /// SMT-LIB asks for a = b·div + mod with 0 ≤ mod < |b|. So |b|·floor(a/|b|) is b·div.
    fn euclidean(&mut self, name: &str, a: Number, b: Number) -> Result<Number> {
        let size = self.terms.abs(b)?;
        let quotient = self.terms.div(a, size, self.place)?;
        let times = self.terms.apply(Function::Floor, quotient, self.place)?;
        if name == "mod" {
            let multiple = self.terms.mul(size, times)?;
            return self.terms.sub(a, multiple);
        }
        let zero = self.terms.constant(Exact::ZERO)?;
        let is_negative = self.terms.compare(Relation::Less, b, zero)?;
        let opposite = self.terms.neg(times)?;
        self.terms.choose(is_negative, opposite, times)
    }

    fn hyperbolic(&mut self, name: &str, a: Number) -> Result<Number> {
        let (terms, place) = (&mut *self.terms, self.place);
        let (one, two) = (terms.constant(Exact::ONE)?, terms.constant(2.into())?);
        if name == "tanh" {
            // 1 - 2/(exp(2a) + 1), in which `a` stands once.
            let grown = terms.mul(two, a).and_then(|twice| terms.apply(Function::Exp, twice, place))?;
            let gap = terms.add(grown, one).and_then(|divisor| terms.div(two, divisor, place))?;
            return terms.sub(one, gap);
        }
        let rising = terms.apply(Function::Exp, a, place)?;
        let falling = terms.neg(a).and_then(|negated| terms.apply(Function::Exp, negated, place))?;
        let twice = if name == "sinh" { terms.sub(rising, falling) } else { terms.add(rising, falling) }?;
        terms.div(twice, two, place)
    }
}

pub fn function(name: &str) -> Option<Function> {
    Function::ALL.iter().copied().find(|function| function.row().smtlib.contains(&name))
}

fn wrong_count(name: &str, given: usize) -> Error {
    Error::new(format!("{} cannot take {}", quoted(name), counted(given, "argument", "arguments")))
}
