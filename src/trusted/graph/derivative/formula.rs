//! The formulas in which a function's row gives its slope, as terms. No user's text is read here.

use super::Pass;
use crate::trusted::{
    base::Result,
    graph::{Function, Number},
};

impl Pass<'_> {
    /// The formula for the argument `a`, at which the function has the value `f`.
    pub(super) fn formula(&mut self, text: &'static str, a: Number, f: Number) -> Result<Number> {
        let mut reader = Reader { pass: self, rest: text, a, f };
        let value = reader.sum()?;
        assert!(reader.rest.is_empty(), "`{text}` is no formula");
        Ok(value)
    }
}

struct Reader<'r, 'a> {
    pass: &'r mut Pass<'a>,
    rest: &'static str,
    a: Number,
    f: Number,
}

impl Reader<'_, '_> {
    fn eat(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> Result<Number> {
        let mut sum = self.product()?;
        loop {
            sum = if self.eat('+') {
                self.product().and_then(|term| self.pass.terms.add(sum, term))?
            } else if self.eat('-') {
                self.product().and_then(|term| self.pass.terms.sub(sum, term))?
            } else {
                return Ok(sum);
            };
        }
    }

    fn product(&mut self) -> Result<Number> {
        let mut product = self.factor()?;
        loop {
            product = if self.eat('/') {
                self.factor().and_then(|divisor| self.pass.over(product, divisor))?
            } else if !self.eat('*') {
                return Ok(product);
            } else if let Some(scale) = self.pass.terms.as_constant(product).cloned() {
                self.factor().and_then(|factor| self.pass.scaled(scale, factor))?
            } else {
                self.factor().and_then(|factor| self.pass.terms.mul(product, factor))?
            };
        }
    }

    fn factor(&mut self) -> Result<Number> {
        if self.eat('(') {
            return self.sum().inspect(|_| assert!(self.eat(')')));
        }
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(self.rest.len());
        let word = &self.rest[..end];
        self.rest = &self.rest[end..];
        let place = self.pass.place;
        match word.as_bytes() {
            [digit @ b'0'..=b'9'] => self.pass.terms.constant((digit - b'0').into()),
            b"a" => Ok(self.a),
            b"f" => Ok(self.f),
            b"pi" => self.pass.terms.pi(),
            b"root" => self.factor().and_then(|x| self.pass.terms.root(x, place)),
            _ => {
                let function = Function::named(word).expect("a row names only functions");
                self.factor().and_then(|x| self.pass.terms.apply(function, x, place))
            }
        }
    }
}
