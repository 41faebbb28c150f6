//! The two kinds of claim: that something holds everywhere, and that something exists.
//!
//! Only a [`Statement`] can be given to a `Checker`, and a verdict names the very claim that it is about. So a
//! rule for one kind cannot decide a claim of the other.

use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::{Condition, Have, Statement, Terms, Value, Variable};
use crate::trusted::base::Place;

/// Clones share their data, and count as the same claim.
#[derive(Clone, Debug)]
pub enum Proposition {
    Universal(Arc<Statement>),
    Existence(Arc<Existence>),
}

/// At every point of the *parameters'* ranges, an assumption is false or there is a *solution*. That is a point
/// of the *unknowns'* ranges at which `show` is true.
#[derive(Clone, Debug)]
pub struct Existence {
    /// The parameters and then the unknowns. No assumption has an unknown in it.
    pub(in crate::trusted) body: Statement,
    pub(in crate::trusted) parameters: usize,
    /// Whether it also says that there is no second solution.
    pub(in crate::trusted) is_unique: bool,
}

impl Existence {
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    pub fn unknowns(&self) -> &[Variable] {
        &self.body.variables[self.parameters..]
    }

    pub fn is_unique(&self) -> bool {
        self.is_unique
    }

    /// The text that is hashed starts with a word that no statement's does.
    fn digest(&self) -> String {
        let word = if self.is_unique { "exists unique" } else { "exists" };
        let text = format!("{word} after {};{}", self.parameters, self.body.digest());
        Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

impl Proposition {
    /// What both kinds are written with. As a claim it need not be true.
    fn body(&self) -> &Statement {
        match self {
            Self::Universal(statement) => statement,
            Self::Existence(existence) => &existence.body,
        }
    }

    /// Another claim, which has `for` in the place of `exists`. At a point it has the values of this one's terms.
    pub fn read_with_for(&self) -> Statement {
        self.body().clone()
    }

    pub fn universal(&self) -> Option<&Arc<Statement>> {
        if let Self::Universal(statement) = self { Some(statement) } else { None }
    }

    pub fn existence(&self) -> Option<&Arc<Existence>> {
        if let Self::Existence(existence) = self { Some(existence) } else { None }
    }

    /// Whether both are one and the same claim. One that is shared cannot be changed.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Universal(a), Self::Universal(b)) => Arc::ptr_eq(a, b),
            (Self::Existence(a), Self::Existence(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    pub fn id(&self) -> &str {
        &self.body().id
    }

    pub fn place(&self) -> &Place {
        &self.body().place
    }

    pub fn terms(&self) -> &Terms {
        &self.body().terms
    }

    pub fn variables(&self) -> &[Variable] {
        &self.body().variables
    }

    pub fn lets(&self) -> &[(String, Value)] {
        &self.body().lets
    }

    pub fn assumptions(&self) -> &[Condition] {
        &self.body().assumptions
    }

    pub fn haves(&self) -> &[Have] {
        &self.body().haves
    }

    /// That a `have` step is true at every point of all ranges that meets the assumptions.
    pub fn step(&self, have: &Have) -> Statement {
        Statement { show: have.condition, haves: Vec::new(), ..self.read_with_for() }
    }

    pub fn digest(&self) -> String {
        match self {
            Self::Universal(statement) => statement.digest(),
            Self::Existence(existence) => existence.digest(),
        }
    }

    /// Another claim that says the same.
    pub fn with_id(&self, id: String) -> Self {
        let body = Statement { id, ..self.body().clone() };
        match self {
            Self::Universal(_) => Self::Universal(body.into()),
            Self::Existence(old) => Self::Existence(Existence { body, ..**old }.into()),
        }
    }
}
