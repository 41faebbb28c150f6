//! A sum `x + y` with `y >= 0`, at a corner where both parts vanish.
//!
//! Take `x = t² - c` and `y = √c`. Then `x >= 0` holds below one parabola, and `y² >= x²` above another. Both touch
//! the edge `c = 0`, so no straight cut passes between them. A *bridge* `b` does: `x + b >= 0` and `y² >= b²`.
//! The negative terms of `x` on the simplex make one.

use dashu_base::Sign;

use super::{
    form::in_atoms,
    norms::{Multiple, Shape},
    simplex::{Goal, Status, Subdivision, sign_of},
};
use crate::{
    search::tactics::exact::prover::{Flow, Prover},
    trusted::{base::exact::Exact, checker::exact::Polynomial, graph::Signs},
};

/// `y`, `x + b` and `y² - b²`, each with its signs.
pub type Bridge = [(Multiple, Signs); 3];

impl Subdivision<'_> {
    /// Tells whether a bridge shows the goal, which must allow 0.
    pub fn bridge(
        &mut self,
        prover: &mut Prover,
        at: usize,
        goal: Goal,
        parts: &[(Polynomial, Multiple)],
    ) -> Flow<bool> {
        let ([(x, x_multiple), (y, y_multiple)], wanted) = (parts, goal.1) else { return Ok(false) };
        if !matches!(self.status_of_multiple(prover, at, y_multiple, wanted)?, Status::Shown) {
            return Ok(false);
        }
        let Some(span) = self.shortfall(prover, at, x_multiple, wanted)? else { return Ok(false) };
        let squares = &prover.product(y, y)? - &prover.product(&span, &span)?;
        let squares = (self.norms.multiple(prover, squares)?, Signs::NON_NEGATIVE);
        if !matches!(self.status_of_multiple(prover, at, &squares.0, squares.1)?, Status::Shown) {
            return Ok(false);
        }
        let mended = self.norms.multiple(prover, x + &span)?;
        if !matches!(self.status_of_multiple(prover, at, &mended, wanted)?, Status::Shown) {
            return Ok(false);
        }
        self.simplices[at].bridges.insert(goal, [(y_multiple.clone(), wanted), (mended, wanted), squares]);
        Ok(true)
    }

    /// What cancels the wrong terms of a part without roots, if it vanishes at a corner and has none on some facet.
    fn shortfall(
        &mut self,
        prover: &mut Prover,
        at: usize,
        part: &Multiple,
        wanted: Signs,
    ) -> Flow<Option<Polynomial>> {
        let Some(needed) = part.needs(wanted) else { return Ok(None) };
        let own = match &*self.norms.shape(prover, part.node)? {
            Shape::Rewritten { rest, reciprocal: Some(reciprocal), .. } => {
                self.shortfall(prover, at, rest, needed)?.map(|rest| &rest * reciprocal)
            }
            Shape::Plain => self.wrong_terms(at, part.node, -sign_of(needed)),
            _ => None,
        };
        Ok(own.map(|own| &own * &part.factor.polynomial))
    }

    fn wrong_terms(&mut self, at: usize, node: usize, wrong: Sign) -> Option<Polynomial> {
        let form = self.form(at, node);
        let terms: Vec<_> = form.terms.iter().filter(|term| term.1.sign() == wrong).collect();
        let has = |side: usize| form.terms.iter().any(|term| term.0.of(side) > 0);
        let has_zero = (0..self.sides()).any(|side| has(side) && form.at_corner(side).is_zero());
        let spares_facet = (0..self.sides()).any(|side| terms.iter().all(|term| term.0.of(side) > 0));
        if !has_zero || !spares_facet || terms.is_empty() {
            return None;
        }
        let opposite = terms.iter().map(|(powers, value)| (powers.monomial(), Exact::from(-value)));
        Some(in_atoms(&Polynomial::from_terms(opposite), &self.simplices[at].sides).scaled(&form.scale))
    }
}
