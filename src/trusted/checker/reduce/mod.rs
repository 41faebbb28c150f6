//! Steps that trade an area for smaller claims, each with a proof of its own.
//!
//! If the area has a bad point, then so has one of those claims. Every step starts from the area's `focus`.

mod derivative;
mod focus;
mod formula;
mod have;
mod integrate;
mod limit;
mod relax;
mod replace;
#[cfg(test)]
mod tests;

pub use derivative::{Derivative, Strict};
pub use formula::{Formula, Piece, has_sign};
pub use have::Have;
pub use integrate::Integration;
pub use replace::{Call, Replacement};
pub(super) use {
    derivative::dependence,
    formula::{condition, number, term_of, term_of_integral},
};

use super::{Area, Checker};

#[derive(Clone, Debug, PartialEq)]
pub enum Reduction {
    /// Makes one claim.
    Focus,
    /// Makes one, about reals in the place of whole numbers.
    Relax,
    /// Makes two: the step, and the rest.
    Have(Have),
    /// Makes three: the slope, the face, and the rest.
    Derivative(Derivative),
    /// Makes one claim, with one more variable.
    Integrate(Integration),
    /// Makes a lemma for each, and the rest.
    Replace(Vec<Replacement>),
}

impl Checker {
    /// `None` if a formula does not fit its place or the claim, or a claim would pass a limit.
    pub fn reduce(&self, area: &Area, reduction: &Reduction) -> Option<Vec<Self>> {
        let focus = || self.focus(area).ok();
        let claims = match reduction {
            Reduction::Focus => Ok(vec![focus()?]),
            Reduction::Relax => relax::claim(focus()?).map(|claim| vec![claim]),
            Reduction::Have(have) => have.claims(focus()?),
            Reduction::Derivative(derivative) => derivative.claims(focus()?),
            Reduction::Integrate(integration) => integration.claims(focus()?),
            Reduction::Replace(replacements) => self.replace(area, replacements),
        };
        Some(claims.ok()?.into_iter().map(Self::new).collect())
    }
}
