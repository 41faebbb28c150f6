//! The claim at one point, with as many digits as it takes. It tells how much cancels there.

use crate::{
    search::{
        budget::{Budget, Exhausted, costs},
        evaluate::{PrecisePoint, Real},
    },
    trusted::{
        base::exact::Exact,
        checker::Checker,
        enclose::precise::Precise,
        graph::{Node, Signs},
    },
};

const PRECISIONS: [u32; 4] = [128, 320, 1280, 4000];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Holds,
    Fails,
    /// Two sides agree to the last digit, and may be equal.
    Unclear,
}

pub struct Sample {
    pub truth: Truth,
    /// The most bits that a comparison loses to cancellation.
    pub lost_bits: u32,
    /// The precision that settled it.
    pub bits: u32,
    /// Whether a comparison is undefined, or its sides are exactly equal.
    pub is_singular: bool,
}

/// `comparisons` are the switches that matter.
pub fn sample(
    checker: &Checker,
    comparisons: &[Node],
    point: &[Exact],
    budget: &mut Budget,
) -> Result<Sample, Exhausted> {
    let tape = checker.tape();
    let mut sample = Sample { truth: Truth::Unclear, lost_bits: 0, bits: 0, is_singular: false };
    for bits in PRECISIONS {
        budget.spend(costs::evaluation(tape.ops.iter().copied(), bits))?;
        let values = PrecisePoint::new(tape, point, bits);
        let escapes = tape.hypotheses.iter().map(|&node| values[node].signs().mirrored());
        let escapes: Vec<Signs> = escapes.chain([values[tape.goal].signs()]).collect();
        let compared = || comparisons.iter().map(|&node| values[node].0.as_ref());
        sample.lost_bits = compared().flatten().map(lost_bits).max().unwrap_or(0);
        sample.bits = bits;
        sample.is_singular = compared().any(|value| value.is_none_or(Precise::is_zero));
        if escapes.contains(&Signs::TRUE) {
            return Ok(Sample { truth: Truth::Holds, ..sample });
        }
        if !escapes.iter().any(|escape| escape.meets(Signs::TRUE)) {
            return Ok(Sample { truth: Truth::Fails, ..sample });
        }
    }
    Ok(sample)
}

fn lost_bits(value: &Precise) -> u32 {
    if value.signs().meets(Signs::ZERO) {
        return 0;
    }
    let right_bits = value.magnitude() - (value - &value.middle()).magnitude();
    (i64::from(value.bits()) - right_bits).max(0) as u32
}
