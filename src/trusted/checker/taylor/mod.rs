//! Taylor models: terms that cancel in a node's value also cancel in its polynomial.
//!
//! The step halves its box into pieces. On each, the range of a named switch's polynomial is one more fact
//! about that switch, and a forward pass must run into a contradiction.

mod models;
mod patch;
mod polynomial;
mod series;
#[cfg(test)]
mod tests;

pub use models::Models;
pub use patch::Patch;
pub use polynomial::{CONSTANT, Monomial, Polynomial, Ring};

use super::{Area, Checker, Fact, Workspace, fact::product_signs};
use crate::trusted::graph::{Node, Signs};

pub const MAX_VARIABLES: usize = 3;
pub const MAX_ORDER: u32 = 100;
pub const MIN_BITS: u32 = 8;
pub const MAX_BITS: u32 = 4096;
/// Operations on coefficients in one step, about a second's worth. A polynomial that is kept counts too.
pub const MAX_WORK: u64 = 3_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Expansion {
    pub order: u32,
    pub bits: u32,
    /// The variables of the polynomials, each with its centre. The others enter as their ranges.
    pub centre: Vec<(u32, f64)>,
    pub switches: Vec<u32>,
    /// A tree, each item before those below it: a position in `centre` to halve, or `None` for a piece.
    pub pieces: Vec<Option<u8>>,
}

impl Checker {
    pub(super) fn models_clash(&self, area: &Area, step: &Expansion, space: &mut Workspace) -> bool {
        let Some(facts) = self.facts_in(area, 1, space) else { return true };
        Models::new(self, facts.clone(), step, MAX_WORK)
            .and_then(|models| models.close(&step.pieces))
            .is_some()
    }
}

/// On one piece, for each named switch: its model, and its model without the factor common to all its terms.
pub type Piece = Vec<(Patch, Option<Patch>)>;

impl Models<'_> {
    fn close(&self, pieces: &[Option<u8>]) -> Option<()> {
        let mut open = vec![self.whole()?];
        for &item in pieces {
            let piece = open.pop()?;
            match item {
                Some(side) => open.extend(self.halves(&piece, side.into())?.into_iter().rev()),
                None => self.excludes(&piece).then_some(())?,
            }
        }
        open.is_empty().then_some(())
    }

    pub fn whole(&self) -> Option<Piece> {
        let patches = |model: &Polynomial| {
            let rest = match model.common_factor() {
                CONSTANT => None,
                factor => Some(Patch::new(&model.without(factor)?, &self.ring)?),
            };
            Some((Patch::new(model, &self.ring)?, rest))
        };
        self.named.iter().map(|node| patches(&self.of[node])).collect()
    }

    pub fn halves(&self, piece: &Piece, side: usize) -> Option<[Piece; 2]> {
        let (mut lower, mut upper) = (side < self.centre.len()).then(<(Piece, Piece)>::default)?;
        for (patch, rest) in piece {
            let [below, above] = patch.halves(side, &self.ring)?;
            let [rest_below, rest_above] = match rest {
                Some(rest) => rest.halves(side, &self.ring)?.map(Some),
                None => [None, None],
            };
            lower.push((below, rest_below));
            upper.push((above, rest_above));
        }
        Some([lower, upper])
    }

    /// Whether the models show that the piece has no bad point.
    pub fn excludes(&self, piece: &Piece) -> bool {
        let (mut facts, mut evaluated) = (self.facts.clone(), 0);
        let clashes = |(&node, patches)| {
            let before =
                self.checker.forward(&mut facts, std::mem::replace(&mut evaluated, node + 1)..node + 1);
            before.and_then(|()| facts.restrict(node, self.fact(node, patches))).is_err()
        };
        self.ring.spend(self.checker.tape.ops.len() / 2).is_some()
            && (self.named.iter().zip(piece).any(clashes)
                || self.checker.forward(&mut facts, evaluated..self.checker.tape.goal_end).is_err())
    }

    /// A model says nothing of where its node is defined. Its signs survive where a float would underflow.
    fn fact(&self, node: Node, (patch, rest): &(Patch, Option<Patch>)) -> Fact {
        let range = patch.range();
        // Next to a zero at the centre, only the factors can tell that the sign is strict.
        let of_factors = rest.as_ref().map_or(Signs::DEFINED, |rest| {
            let factors = self.ring.offsets.iter().zip(self.of[&node].common_factor()).zip(self.is_non_zero);
            factors.fold(rest.range().signs(), |signs, ((offset, n), is_non_zero)| {
                product_signs(signs, offset.power(n.into()).signs() - Signs::ZERO.when(is_non_zero))
            })
        });
        Fact::new(range.to_interval(), (range.signs() & of_factors) | Signs::UNDEFINED)
    }
}
