//! Integrals as terms.
//!
//! An integrand has terms of its own, so no rule about a claim's terms ever meets the variable of
//! integration. To those rules an integral is one operation on its finite ends and its parameters. It
//! has a value if these all have one, the integrand has one strictly between the ends, and the integral
//! of its size is finite.

use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

use super::{Number, Term, Terms};
use crate::trusted::base::{Place, Result, exact::Exact, limits};

/// An end of an integral.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extended<N> {
    Finite(N),
    /// Whether it is +∞.
    Infinite(bool),
}

/// `N` is what stands for a number: a term, a node, or a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Integral<N> {
    pub integrand: Arc<Integrand>,
    /// It runs from the first to the second.
    pub ends: [Extended<N>; 2],
    pub parameters: Vec<N>,
}

/// A function of variable 0, which is integrated over, and of the parameters, which are numbered from 1.
#[derive(Debug)]
pub struct Integrand {
    pub terms: Terms,
    pub body: Number,
    /// One more than that of the integrands in it.
    pub depth: usize,
    /// Whether it is plainly defined everywhere.
    is_total: bool,
}

impl<N> Extended<N> {
    pub fn finite(&self) -> Option<&N> {
        if let Self::Finite(end) = self { Some(end) } else { None }
    }
}

impl<N> Integral<N> {
    /// The finite ends, and then the parameters.
    pub fn arguments(&self) -> impl Iterator<Item = &N> {
        self.ends.iter().filter_map(Extended::finite).chain(&self.parameters)
    }

    /// Whether it has a value wherever its arguments have. What is plainly not 0 stays away from 0 on a bounded set,
    /// so an integrand that is plainly defined is bounded there.
    pub fn is_total(&self) -> bool {
        self.integrand.is_total && self.ends.iter().all(|end| end.finite().is_some())
    }

    /// The same with other arguments, which are asked for in their order.
    pub fn map<M>(&self, mut other: impl FnMut(&N) -> M) -> Integral<M> {
        self.try_map(|argument| Some(other(argument))).expect("each argument has an image")
    }

    pub fn try_map<M>(&self, mut other: impl FnMut(&N) -> Option<M>) -> Option<Integral<M>> {
        let [from, to] = self.ends.each_ref().map(|end| match end {
            Extended::Finite(end) => other(end).map(Extended::Finite),
            Extended::Infinite(sign) => Some(Extended::Infinite(*sign)),
        });
        let parameters = self.parameters.iter().map(other).collect::<Option<_>>()?;
        Some(Integral { integrand: self.integrand.clone(), ends: [from?, to?], parameters })
    }
}

impl Integrand {
    /// `body` as a function of the variable at `position`, and the positions of its other variables.
    ///
    /// The result depends on what the body says, and not on the other terms or on their order.
    pub fn new(from: &Terms, body: Number, position: u32, place: &Place) -> Result<(Arc<Self>, Vec<u32>)> {
        let mut positions = vec![position];
        let mut renumbered = |terms: &mut Terms, position: u32| {
            positions.extend((!positions.contains(&position)).then_some(position));
            terms.variable(positions.iter().take_while(|&&known| known != position).count())
        };
        // The first copy folds terms and may lose variables. The second leaves out what that has left over.
        let mut draft = Terms::default();
        let body = draft.copied(from, body, |terms, position| terms.any_variable(position), place)?;
        let mut terms = Terms::default();
        let body = terms.copied(&draft, body, &mut renumbered, place)?;

        let depth = 1 + terms.integrals().map(|(_, inner)| inner.integrand.depth).max().unwrap_or(0);
        if depth > limits::INTEGRAL_DEPTH {
            return Err(limits::exceeded(limits::INTEGRAL_DEPTH, "levels of nested integrals"));
        }
        let is_total = !terms.might_be_undefined()[body.index()];
        Ok((Arc::new(Self { terms, body, depth, is_total }), positions.split_off(1)))
    }
}

impl PartialEq for Integrand {
    fn eq(&self, other: &Self) -> bool {
        self.body == other.body && self.terms.list() == other.terms.list()
    }
}

impl Eq for Integrand {}

impl Hash for Integrand {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.terms.list().hash(state);
    }
}

impl Terms {
    /// With one number for both ends it is 0, since nothing lies between them.
    pub fn integral(&mut self, integral: Integral<Number>, place: &Place) -> Result<Number> {
        if integral.ends[0] != integral.ends[1] {
            return self.placed(Term::Integral(Box::new(integral)), place);
        }
        let zero = self.constant(Exact::ZERO)?;
        integral.arguments().try_fold(zero, |value, &argument| self.where_defined(argument, value))
    }

    pub fn integrals(&self) -> impl Iterator<Item = (Number, &Integral<Number>)> {
        self.list().iter().enumerate().filter_map(|(index, term)| match term {
            Term::Integral(integral) => Some((self.value_at(index).number(), &**integral)),
            _ => None,
        })
    }
}
