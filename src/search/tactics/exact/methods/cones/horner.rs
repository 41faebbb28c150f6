//! A cover as lines of a proof. Horner's scheme keeps the checker's work small.

use super::{
    cover::{Cover, Square},
    form::{Powers, in_atoms},
};
use crate::{
    search::tactics::exact::fact::{Fact, Part},
    trusted::{base::exact::Exact, checker::exact::Polynomial},
};

/// A cover with no more terms is one line, which is easier to read.
const FLAT_TERMS: usize = 10;

/// A part, which is to be multiplied by powers of the sides.
type Item = (Powers, Part);

/// The sign of the polynomial whose form has this cover.
pub fn sum(polynomial: &Polynomial, cover: &Cover, sides: &[Fact]) -> Fact {
    let mut items: Vec<Item> = cover.terms().map(|(powers, value)| (powers, Part::number(value))).collect();
    let linear: Vec<_> = sides.iter().map(|side| side.polynomial.clone()).collect();
    for Square { weight, powers, base } in &cover.squares {
        items.push((*powers, Part::square(weight.clone(), in_atoms(base, &linear))));
    }
    // The shortest sides are multiplied most often, so they go inside.
    let mut order: Vec<_> = (0..sides.len()).collect();
    order.retain(|&side| items.iter().any(|item| item.0.of(side) > 0));
    order.sort_by_key(|&side| std::cmp::Reverse(sides[side].polynomial.len()));
    let mut parts = if items.len() <= FLAT_TERMS {
        let product = |(powers, part): Item| {
            order.iter().fold(part, |part, &side| part.times_power(&sides[side], powers.of(side) as usize))
        };
        items.into_iter().map(product).collect()
    } else {
        items.sort_by_cached_key(|item| order.iter().map(|&side| item.0.of(side)).collect::<Vec<_>>());
        Scheme { sides, powers: Vec::new() }.parts(&items, &order)
    };
    parts.push(Part::number(cover.number.clone()));
    let factor = &cover.form.scale * Exact::from(cover.sign * 1i32);
    Fact::sum_to(polynomial.clone(), parts.into_iter().map(|part| part.scaled(&factor)).collect())
}

struct Scheme<'a> {
    sides: &'a [Fact],
    /// Those of the innermost side, from the first on.
    powers: Vec<Fact>,
}

impl Scheme<'_> {
    /// The items must be sorted by the exponents of these sides.
    fn parts(&mut self, items: &[Item], order: &[usize]) -> Vec<Part> {
        let [side, inner @ ..] = order else { return items.iter().map(|item| item.1.clone()).collect() };
        if inner.is_empty() {
            return items.iter().map(|item| self.times_innermost(item, *side)).collect();
        }
        let (mut parts, mut exponent) = (Vec::new(), 0);
        for alike in items.chunk_by(|a, b| a.0.of(*side) == b.0.of(*side)).rev() {
            let own = alike[0].0.of(*side);
            if !parts.is_empty() {
                parts = self.times(parts, *side, exponent - own);
            }
            parts.extend(self.parts(alike, inner));
            exponent = own;
        }
        self.times(parts, *side, exponent)
    }

    fn times(&self, parts: Vec<Part>, side: usize, exponent: u32) -> Vec<Part> {
        if exponent == 0 || self.sides[side].polynomial == Polynomial::whole(1) {
            return parts;
        }
        let power = Part::number(Exact::ONE).times_power(&self.sides[side], exponent as usize);
        vec![power.times(&Fact::sum(parts))]
    }

    fn times_innermost(&mut self, (powers, part): &Item, side: usize) -> Part {
        let Some(index) = (powers.of(side) as usize).checked_sub(1) else { return part.clone() };
        let side = &self.sides[side];
        while self.powers.len() <= index {
            let next =
                self.powers.last().map_or(side.clone(), |last| Fact::sum(vec![side.by(1).times(last)]));
            self.powers.push(next);
        }
        part.clone().times(&self.powers[index])
    }
}
