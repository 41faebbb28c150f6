//! How a claim fails at its counterexample.

use super::{Claim, evaluation::enclosure};
use crate::trusted::{
    base::Place,
    checker::{Location, evaluate_at},
    graph::{Signs, Value},
};

#[derive(Debug, Default)]
pub struct Shortfall {
    /// If `show` has several parts, or belongs to a family.
    pub part: Option<FailingPart>,
    /// That of the part, or else that of `show`.
    pub margin: Option<[f64; 2]>,
}

#[derive(Debug)]
pub struct FailingPart {
    pub place: Place,
    /// Of the families and the `all`s around it.
    pub indices: Vec<(String, i64)>,
    /// The left and the right one, if it is a comparison.
    pub sides: Option<[[f64; 2]; 2]>,
}

impl Shortfall {
    pub(super) fn at(claim: &Claim, witness: &Location) -> Self {
        Self::of_part(claim, witness).unwrap_or_else(|| {
            let margin = claim.universal().and_then(|claim| evaluate_at(claim, witness).ok()?.margin);
            Self { part: None, margin: margin.and_then(enclosure) }
        })
    }

    fn of_part(claim: &Claim, witness: &Location) -> Option<Self> {
        let (mut member, parts) = claim.parsed()?.parts(&witness.centre).ok()?;
        if matches!(&parts[..], [only] if only.indices.is_empty()) {
            return None;
        }
        member.lets = parts.iter().map(|part| (String::new(), part.condition.into())).collect();
        let truths: Vec<Signs> =
            evaluate_at(&member, witness).ok()?.lets.iter().map(|fact| fact.signs).collect();
        // Around an irrational witness a tie stays undecided, and fails if no other part can.
        let mut suspects = (0..parts.len()).filter(|&position| truths[position].meets(Signs::FALSE));
        let certain = truths.iter().position(|&truth| truth == Signs::FALSE);
        let part = &parts[certain.or_else(|| suspects.next().filter(|_| suspects.next().is_none()))?];

        let sides = part.sides.into_iter().flat_map(|(left, _, right)| [left, right]);
        member.lets = sides.map(|side| (String::new(), Value::Number(side))).collect();
        member.show = part.condition;
        let there = evaluate_at(&member, witness).ok()?;
        let sides = there.lets.iter().filter_map(|&fact| enclosure(fact)).collect::<Vec<_>>().try_into().ok();
        let part = FailingPart { place: part.place.clone(), indices: part.indices.clone(), sides };
        Some(Self { part: Some(part), margin: there.margin.and_then(enclosure) })
    }
}
