//! What work costs, in units of about a microsecond, and how much of it the search grants.
//!
//! A cost only has to be right within a small factor. It decides how the tactics share the time, and never
//! whether a proof is accepted.

use std::time::Duration;

use crate::trusted::{
    checker::Checker,
    graph::{Function, Op},
};

/// Reading the clock takes about 25 ns, which is lost in this much work.
pub const UNITS_BETWEEN_CLOCK_READINGS: u64 = 200;

/// The checker counts exact arithmetic in fuel, about one for each operation on a machine word.
pub const FUEL_PER_UNIT: u64 = 200;

/// Dense algebra in floats does about one and a half operations in a nanosecond.
pub const FLOPS_PER_UNIT: usize = 1_500;

/// The checker counts a Taylor model's work in operations on coefficients, which are long intervals.
pub const COEFFICIENTS_PER_UNIT: u64 = 2;

/// One box: a forecast of its splits, and the checker's leaf. Both pass over the tape up to the goal.
pub fn one_box(claim: &Checker) -> u64 {
    4 + u64::from(claim.tape().goal_end) / 20 + float_integrals(claim)
}

/// Making a smaller claim copies the terms, flattens them, and narrows the bounding box.
pub fn smaller_claim(claim: &Checker) -> u64 {
    20 + 3 * claim.statement().terms.list().len() as u64
}

/// Starting the boxes on a claim compiles its program, and makes a worker.
pub const STARTING_BOXES: u64 = 30;

/// The claim's value at one point in floats, at about 20 ns for each operation.
pub fn float_point(claim: &Checker) -> u64 {
    1 + claim.tape().ops.len() as u64 / 50 + float_integrals(claim)
}

/// An integral in floats takes a few hundred values of its integrand.
pub const FLOAT_INTEGRAL: u64 = 20;

/// One with some twenty digits takes a dozen Taylor models.
pub const PRECISE_INTEGRAL: u64 = 10_000;

/// An inner integral is taken at each of the outer one's points.
fn float_integrals(claim: &Checker) -> u64 {
    let depths = claim.tape().integrals.iter().map(|integral| integral.integrand.depth as u32);
    depths.map(|depth| FLOAT_INTEGRAL * 50u64.pow(depth - 1)).sum()
}

/// The least that a claim gets once its integrals are replaced. It mostly has room, or else fails plainly.
pub const CLAIM_WITHOUT_INTEGRALS: u64 = 16_000;

/// Boxes know nothing of an integral, so where there is room its tactic need not take turns with them.
pub const INTEGRALS_TURN: u64 = 32_000_000;

/// The checker's value of a claim at one point, at about 150 ns for each operation on fractions.
pub fn exact_point(claim: &Checker) -> u64 {
    1 + u64::from(claim.tape().goal_end) / 6
}

/// A guess at the search for one member of a family that has real variables too.
pub const MEMBER_WITH_REALS: u64 = 20_000;

/// A walk towards a low point cannot be interrupted, so it ends after a tenth of a second.
pub const LONGEST_WALK: u64 = 100_000;

/// A proof that was found in time may be replayed for this long past the limit, which is to hold within a second.
pub const GRACE: Duration = Duration::from_millis(400);

/// Boxes before the first look at how they stand. Most claims with room are done by then.
///
/// On a long tape the other tactics seldom have a chance, and a look costs more.
pub fn first_look(claim: &Checker) -> u64 {
    // Boxes know nothing of an integral.
    if !claim.tape().integrals.is_empty() {
        return 0;
    }
    u64::max(64, u64::from(claim.tape().goal_end).pow(2) / 40)
}

/// The corner tactic gives up at once unless it fits, and then it proves the whole claim.
pub const TURN_AT_A_CORNER: u64 = 2_000_000;

/// A claim that so few boxes decide needs no stand-ins for its functions by cases.
pub const BOXES_BEFORE_STAND_INS: u64 = 24;

/// Up to so many nodes, the derivative tactic finds its own way out of a corner, in fewer steps.
pub const SHORT_CLAIM: usize = 100;

/// Boxes seldom hit a point on an equation, so there the search for a counterexample starts after this many.
pub const FIRST_LOOK_AT_EQUATIONS: u64 = 32;

/// The first turn at a claim without room. Most textbook inequalities need no second one.
pub const FIRST_TURN: u64 = 64_000;

/// A smaller claim's first turn takes at most one part in this many of its budget, so that every tactic gets one.
pub const TURNS_IN_A_BUDGET: u64 = 16;

/// The longest turn. What the tactics do not find in a few seconds, they seldom find at all.
pub const LAST_TURN: u64 = 4_096_000;

/// A shorter turn would end before the tactics have read the claim.
pub const LEAST_TURN: u64 = 8_000;

/// On a claim that seems to have room, the boxes work this many times as long as a turn.
pub const BOXES_PER_TURN_WITH_ROOM: u64 = 16;

/// Beside an equation no walk can tell whether there is room, so the tactics get about as much as the boxes.
pub const BOXES_PER_TURN_ON_AN_EQUATION: u64 = 1;

/// Enough for a few descents in floats towards a counterexample.
pub const LEAST_DESCENTS: u64 = 4_000;

/// One sample in high precision, which shows whether most digits cancel.
pub const ONE_SAMPLE: u64 = 2_000;

/// Where most digits cancel only Taylor models can succeed, so their first turn is long.
pub const CANCELLING_TURN: u64 = 512_000;

/// From here on, it pays to look for the terms of a sum that can be bounded one by one.
pub const MANY_VARIABLES: usize = 4;

/// Enough to bound some dozens of such terms.
pub const SEPARABLE_TURN: u64 = 256_000;

/// For a counterexample near one of a smaller claim. It is all but certain to exist.
pub const LIFTING_A_WITNESS: u64 = 1_000_000;

/// One try at an area of an existence claim, with all its smaller claims. It has room for a first turn at several.
pub const FIRST_TRY_AT_A_SOLUTION: u64 = 4 * FIRST_TURN;
pub const LAST_TRY_AT_A_SOLUTION: u64 = 4 * LAST_TURN;

/// The points that are drawn to find a few feasible ones in an area.
pub const SAMPLING_AN_AREA: u64 = 50;

/// An example only guards against a vacuous claim, so it is not worth more than a moment.
pub const BOXES_FOR_AN_EXAMPLE: u64 = 50_000;

/// Computing these operations at one point. Long numbers multiply in quadratic time, and a function sums a series.
pub fn evaluation(ops: impl Iterator<Item = Op>, bits: u32) -> u64 {
    let words = u64::from(bits / 64);
    let nanoseconds = ops.map(|op| {
        let is_series = match op {
            Op::Apply(function, _) => {
                function.exponent().is_none() && !matches!(function, Function::Sqrt | Function::Abs)
            }
            _ => matches!(op, Op::Atan2(..) | Op::Pi),
        };
        match (words, is_series) {
            _ if matches!(op, Op::Integral(_)) => {
                1_000 * if words == 0 { FLOAT_INTEGRAL } else { PRECISE_INTEGRAL }
            }
            (0, false) => 6,
            (0, true) => 30,
            (_, false) => 300 + 30 * words + words * words,
            (_, true) => 15_000 * words + 700 * words * words,
        }
    });
    1 + nanoseconds.sum::<u64>() / 1000
}

/// A longer claim would not fit the limits of an exact step.
pub const EXACT_NODES: usize = 5_000;

/// A derivative of a longer claim is beyond what boxes and the exact step can finish.
pub const DERIVATIVE_NODES: usize = 1_500;

/// The derivative tactic's plans above any one claim. Each order of contact takes one, and so does each case.
pub const PLAN_DEPTH: u32 = 40;

/// The share for the likeliest of several plans. It is large since that plan may be a long chain of such choices.
pub const LIKELIEST_SHARE: f64 = 5.0 / 6.0;

/// Making a plan copies the terms, and takes a few derivatives and samples.
pub fn one_plan(claim: &Checker) -> u64 {
    50 + 4 * claim.tape().ops.len() as u64
}

/// What multiplying out one margin may take. A result that takes longer is too long to be of use.
pub fn one_rewrite(left: u64) -> u64 {
    left.min(1_000 + 8 * left.isqrt())
}

/// What one point that is clearly bad in floats gets, however little is left. It hardly ever fails.
pub const CLEAR_COUNTEREXAMPLE: u64 = 50_000;

/// The precision of a sample where floats fail. It sees a contact of the tenth order at a distance of 1e-6.
pub const SAMPLE_BITS: u32 = 256;

/// The differences of angles in one identity. The longest formulas for π in use need about a hundred.
pub const ANGLE_TRADES: usize = 150;

/// Guessing one number's closed form takes a few dozen continued fractions.
pub const CLOSED_FORMS: u64 = 150;
