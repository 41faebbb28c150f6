//! An `integral` to its term.

use super::Lowering;
use crate::trusted::{
    base::{Result, limits},
    graph::{Extended, Integral, Integrand, Number},
    language::syntax::{Integration, Span},
};

impl Lowering<'_> {
    /// The body is read among the claim's terms, and then moved out. Its parameters are the variables in it.
    pub(super) fn integral(&mut self, written: &Integration, span: &Span) -> Result<Number> {
        if self.integrands >= limits::INTEGRAL_DEPTH {
            return Err(limits::exceeded(limits::INTEGRAL_DEPTH, "levels of nested integrals"));
        }
        let mut end = |side: usize| match written.infinite[side] {
            Some(is_positive) => Ok(Extended::Infinite(is_positive)),
            None => self.number(&written.ends[side]).map(Extended::Finite),
        };
        let ends = [end(0)?, end(1)?];

        let place = self.place(span);
        let length = self.terms.list().len();
        let position = (limits::VARIABLES + self.integrands) as u32;
        self.locals.push((self.terms.any_variable(position)?.into(), 0));
        self.integrands += 1;
        let body = self.number(&written.body);
        self.integrands -= 1;
        self.locals.pop();
        let (integrand, positions) = Integrand::new(&self.terms, body?, position, &place)?;
        self.budget.spend(8 * integrand.terms.list().len() + (self.calls.len() + self.literals.len()) / 8)?;

        self.forget_terms_from(length);
        let parameters = positions.into_iter().map(|position| self.terms.any_variable(position));
        let parameters = parameters.collect::<Result<_>>()?;
        self.terms.integral(Integral { integrand, ends, parameters }, &place)
    }

    /// Drops the terms of a body that has been moved out, and all that is remembered of them.
    pub(super) fn forget_terms_from(&mut self, length: usize) {
        self.terms.truncate(length);
        self.whole.truncate(length);
        self.literals.retain(|_, number| number.index() < length);
        self.calls.retain(|(_, arguments), (result, _)| {
            arguments.iter().chain([&*result]).all(|local| local.0.index() < length)
        });
    }
}
