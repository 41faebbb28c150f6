//! The notation in which this module's own tables are written. It never reads a certificate.
//!
//! It has `+`, `-`, `*`, `/`, brackets, single digits, `pi`, functions, and the arguments `a` and `b`.

use super::{Atom, FUNCTIONS, Polynomial, Ring};
use crate::trusted::base::exact::Exact;

impl Ring<'_> {
    /// It is `None` if an argument is missing or a limit is reached.
    pub fn formula(&mut self, text: &'static str, arguments: &[Polynomial]) -> Option<Polynomial> {
        let mut reader = Reader { ring: self, rest: text, arguments };
        reader.sum().filter(|_| reader.rest.is_empty())
    }
}

struct Reader<'r, 'a> {
    ring: &'r mut Ring<'a>,
    rest: &'static str,
    arguments: &'r [Polynomial],
}

impl Reader<'_, '_> {
    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> Option<Polynomial> {
        let mut sum = self.product()?;
        while self.eat("+") || self.rest.starts_with('-') {
            sum = Polynomial::sum(&[&sum, &self.product()?], &mut self.ring.fuel)?;
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<Polynomial> {
        let mut product = if self.eat("-") {
            self.factor()?.times(&Polynomial::constant(Exact::NEG_ONE), &mut self.ring.fuel)?
        } else {
            self.factor()?
        };
        loop {
            let factor = if self.eat("*") {
                self.factor()?
            } else if self.eat("/") {
                self.factor().and_then(|divisor| self.ring.value(Atom::Inverse(divisor)))?
            } else {
                return Some(product);
            };
            product = product.times(&factor, &mut self.ring.fuel)?;
        }
    }

    fn factor(&mut self) -> Option<Polynomial> {
        if self.eat("(") {
            return self.sum().filter(|_| self.eat(")"));
        }
        let word;
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(self.rest.len());
        (word, self.rest) = self.rest.split_at(end);
        let atom = match word.as_bytes() {
            [digit @ b'0'..=b'9'] => return Some(Polynomial::constant((digit - b'0').into())),
            [letter @ (b'a' | b'b')] => {
                return Polynomial::sum(
                    &[self.arguments.get(usize::from(letter - b'a'))?],
                    &mut self.ring.fuel,
                );
            }
            b"pi" => Atom::Pi,
            b"name" => Atom::Name(self.factor()?),
            _ => Atom::Apply(*FUNCTIONS.iter().find(|function| function.name() == word)?, self.factor()?),
        };
        self.ring.value(atom)
    }
}
