//! The three sorts, and the names that `define-sort` gives them.

use rustc_hash::FxHashMap;

use super::syntax::Expression;
use crate::trusted::base::{Error, Result, text::quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Real,
    Int,
    Bool,
}

/// No sort here is built from others, so a definition's body is one of the three, or one of its parameters.
#[derive(Clone, Copy)]
enum Body {
    Sort(Sort),
    Parameter(usize),
}

pub struct Sorts<'a> {
    /// Each name with the number of its parameters.
    known: FxHashMap<&'a str, (usize, Body)>,
}

impl Default for Sorts<'_> {
    fn default() -> Self {
        let built_in = [("Real", Sort::Real), ("Int", Sort::Int), ("Bool", Sort::Bool)];
        Self { known: built_in.into_iter().map(|(name, sort)| (name, (0, Body::Sort(sort)))).collect() }
    }
}

impl<'a> Sorts<'a> {
    /// `None` for any other sort.
    pub fn read(&self, sort: &Expression) -> Option<Sort> {
        match self.body(sort, &[])? {
            Body::Sort(sort) => Some(sort),
            Body::Parameter(_) => None,
        }
    }

    pub fn define(&mut self, name: &'a str, parameters: &[&str], sort: &Expression) -> Result<()> {
        if self.known.contains_key(name) {
            return Err(Error::new(format!("the sort {} is declared twice", quoted(name))));
        }
        let body = self.body(sort, parameters).ok_or_else(|| {
            Error::new(format!("{} is not one of the sorts Real, Int and Bool", quoted(name))).unsupported()
        })?;
        self.known.insert(name, (parameters.len(), body));
        Ok(())
    }

    fn body(&self, sort: &Expression, parameters: &[&str]) -> Option<Body> {
        if let Some(position) = parameters.iter().position(|&parameter| sort.symbol() == Some(parameter)) {
            return Some(Body::Parameter(position));
        }
        let (name, arguments) = sort.application().or(sort.symbol().map(|name| (name, &[][..])))?;
        match *self.known.get(name).filter(|(count, _)| *count == arguments.len())? {
            (_, Body::Parameter(position)) => self.body(&arguments[position], parameters),
            (_, fixed) => Some(fixed),
        }
    }
}
