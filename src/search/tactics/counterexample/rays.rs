//! Points that are very close to a simple one, or very far out: further than floats reach.

use fastrand::Rng;

use crate::{
    search::{
        budget::{Budget, Exhausted, costs},
        numeric::fractions::{float, power_of_ten, rounded},
    },
    trusted::{
        base::exact::{self, Exact},
        checker::{Checker, POINT_BITS, Witness},
    },
};

/// What fails near a point or far out mostly goes on failing, so a few distances stand for all.
const EXPONENTS: [i32; 5] = [18, 400, 60, 2_000, 9_000];

/// The points `anchor + direction · 10^(±k)`.
struct Ray<'a> {
    anchor: &'a [Exact],
    direction: Vec<i32>,
    is_outward: bool,
}

pub fn search(
    checker: &Checker,
    anchors: &[Vec<Exact>],
    random: &mut Rng,
    budget: &mut Budget,
) -> Result<Option<Witness>, Exhausted> {
    let (sides, mut rays) = (checker.bounding_box(), Vec::new());
    for (position, anchor) in anchors.iter().enumerate() {
        for is_outward in [true, false].into_iter().filter(|&is_outward| position == 0 || !is_outward) {
            let is_open = |variable: usize, sign: i32| {
                let end = if sign > 0 { sides[variable].sup() } else { sides[variable].inf() };
                end.is_infinite() || !is_outward && (end - float(&anchor[variable])).abs() > 1e-15 * end.abs()
            };
            let axes = (0..sides.len().min(16)).flat_map(|axis| [1, -1].map(|sign| (axis, sign)));
            let mut directions: Vec<Vec<i32>> = axes
                .map(|(axis, sign)| (0..sides.len()).map(|at| sign * i32::from(at == axis)).collect())
                .collect();
            directions.extend([1, -1].map(|sign| vec![sign; sides.len()]));
            directions
                .extend((1..sides.len().min(4)).map(|_| sides.iter().map(|_| random.i32(-3..=3)).collect()));
            for direction in &mut directions {
                (0..sides.len()).for_each(|at| direction[at] *= i32::from(is_open(at, direction[at])));
            }
            directions.sort_by_key(|direction| {
                (direction.iter().map(|step| step.abs()).sum::<i32>(), direction.clone())
            });
            directions.dedup();
            directions.retain(|direction| direction.iter().any(|&step| step != 0));
            rays.extend(directions.into_iter().map(|direction| Ray { anchor, direction, is_outward }));
        }
    }
    for exponent in EXPONENTS {
        // Cancellation to the sixth order needs twenty bits for each digit.
        let share = budget.left() / (2 * rays.len() as u64 + 1);
        let is_affordable = |&bits: &u32| {
            bits <= 22 * exponent as u32
                && costs::evaluation(checker.tape().ops.iter().copied(), bits) < share
        };
        let bits = [POINT_BITS, 1280, 384].into_iter().find(is_affordable).unwrap_or(128);
        for ray in &rays {
            if let Some(witness) = ray.at(checker, exponent, bits, budget)? {
                return Ok(Some(ray.shortest(checker, witness, exponent, bits, budget)));
            }
        }
    }
    Ok(None)
}

impl Ray<'_> {
    fn at(
        &self,
        checker: &Checker,
        exponent: i32,
        bits: u32,
        budget: &mut Budget,
    ) -> Result<Option<Witness>, Exhausted> {
        let (ops, words) = (&checker.tape().ops, exponent as u64 / 19);
        budget.spend(
            costs::evaluation(ops.iter().copied(), bits)
                + ops.len() as u64 * (1 + words / 4 + words * words / 200),
        )?;
        let length = power_of_ten(if self.is_outward { exponent } else { -exponent });
        let coordinate = |(start, &step): (&Exact, &i32)| match self.is_outward && step != 0 {
            true => Exact::from(step) * &length,
            // An anchor with many digits stands for an irrational number, and needs only those that matter.
            false if exact::bits(start) > 100 => Exact::from(step) * &length + rounded(start, -exponent - 1),
            false => Exact::from(step) * &length + start,
        };
        let point: Vec<Exact> = self.anchor.iter().zip(&self.direction).map(coordinate).collect();
        Ok(checker.confirm_witness_at(&point[..].into(), bits))
    }

    /// Halves the exponent's range for as long as the budget lasts.
    fn shortest(
        &self,
        checker: &Checker,
        mut best: Witness,
        mut high: i32,
        bits: u32,
        budget: &mut Budget,
    ) -> Witness {
        let mut low = -1;
        while high - low > 1 {
            let middle = low.midpoint(high).max(low + 1);
            match self.at(checker, middle, bits, budget) {
                Ok(Some(witness)) if witness.failure() == best.failure() => (best, high) = (witness, middle),
                Ok(_) => low = middle,
                Err(Exhausted) => break,
            }
        }
        best
    }
}
