//! Trades each integral for a polynomial and an error, and hands back the claim that is left.
//!
//! If that claim fails, either the pieces were too rough or the box was too wide. The size of the error tells which.

mod steps;
#[cfg(test)]
mod tests;

use inari::Interval;

use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, costs},
        evaluate::FloatPoint,
        numeric::fractions::{exactly, float},
        room::inner,
        tactic::{Expect, Outcome, Tactic, Task, Unproved, interval_leaf},
    },
    trusted::checker::{Area, Checker, POINT_BITS, Split, Witness},
    trusted::graph::{Op, Signs},
};
use steps::{Effort, Elimination, short_middle, variables_in_integrals};

/// Bits of accuracy at the start, unless floats show that a constant needs more.
const FIRST_ACCURACY: u32 = 10;
/// The checker's highest order reaches this.
const MOST_ACCURACY: u32 = 384;
/// So many cuts of one variable close in on a point without room.
const MOST_CUTS: u32 = 48;

/// A claim that needs a cut further out than this is one for a derivative step.
const FARTHEST_CUT: f64 = 1e12;

pub struct Integrals;

pub fn has_integral(claim: &Checker) -> bool {
    !claim.tape().integrals.is_empty()
}

/// Whether an integral depends on a variable that is not fixed.
pub fn has_varying_integral(claim: &Checker) -> bool {
    !variables_in_integrals(claim, &Area::whole(claim)).is_empty()
}

/// False if the claim only asks whether its integrals are defined, as a derivative by an end does.
pub fn needs_values(claim: &Checker) -> bool {
    let tape = claim.tape();
    let uses = tape.ops.iter().filter(|op| !matches!(op, Op::Test(_, Signs::DEFINED)));
    uses.flat_map(|&op| tape.arguments(op)).any(|argument| matches!(tape.op(argument), Op::Integral(_)))
}

impl Tactic for Integrals {
    fn name(&self) -> &'static str {
        "integrals"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        if !has_integral(task.claim) {
            return Err(Unproved::NotApplicable);
        }
        let accuracy =
            if has_varying_integral(task.claim) { FIRST_ACCURACY } else { accuracy_of_constants(task.claim) };
        solve(task, Area::whole(task.claim), Effort { accuracy, cuts: 0 }, budget)
    }
}

/// The bits by which the claim's room at one point is below its largest integral, and a few to spare.
fn accuracy_of_constants(claim: &Checker) -> u32 {
    let mut floats = FloatPoint::new(claim);
    let mut point: Vec<f64> =
        claim.bounding_box().iter().map(|range| inner([range.inf(), range.sup()])).collect();
    let room = (-floats.assume(&mut point)).max(floats.goal()).abs();
    let integrals =
        claim.tape().ops.iter().zip(&floats.values).filter(|(op, _)| matches!(op, Op::Integral(_)));
    let size = integrals.fold(0.0, |largest: f64, (_, value)| largest.max(value.abs()));
    ((libm::log2(size / room) + 3.0) as u32).clamp(FIRST_ACCURACY, f64::MANTISSA_DIGITS)
}

fn solve(task: &Task, mut area: Area, mut effort: Effort, budget: &mut Budget) -> Outcome {
    if let Some(leaf) = interval_leaf(task.claim, &area) {
        return Ok(leaf);
    }
    let variables = variables_in_integrals(task.claim, &area);
    // Neither better pieces nor a smaller box can show more than that an integral is defined.
    let is_final = !needs_values(task.claim);
    while let Some(elimination) = Elimination::find(task.claim, &area, effort, budget)? {
        let units = costs::CLAIM_WITHOUT_INTEGRALS.max(budget.left() / if is_final { 2 } else { 16 });
        match budget.within(units, |budget| task.schedule.solve(&elimination.rest, Expect::Hard, budget)) {
            Ok(proof) => return Ok(elimination.around(proof)),
            Err(Unproved::Refuted(witness)) => try_point(task.claim, &witness, effort, budget)?,
            Err(_) => budget.spend(1)?,
        }
        if is_final {
            return Err(Unproved::after(budget));
        } else if !variables.is_empty() && elimination.is_wide {
            break;
        }
        effort.accuracy += if variables.is_empty() { (effort.accuracy / 2).max(6) } else { 4 };
        if effort.accuracy > MOST_ACCURACY {
            return Err(Unproved::NotApplicable);
        }
    }
    let cut = cut(task.claim, &area, &variables).filter(|_| effort.cuts < MOST_CUTS * variables.len() as u32);
    let Some(cut) = cut else {
        // Nothing is left to cut, so the integral may have no value here.
        let point: Vec<f64> = area.ranges().iter().map(|range| range.mid()).collect();
        let witness = task.claim.confirm_witness(&exactly(&point));
        return Err(witness.map_or(Unproved::after(budget), Unproved::from));
    };
    let second = area.split(task.claim, cut).or(Err(Unproved::NotApplicable))?;
    effort.cuts += 1;
    effort.accuracy += u32::from(effort.cuts.is_multiple_of(2));
    // An unbounded part is the likelier to fail, and then the other one would be in vain.
    if variables.iter().any(|&variable| second.ranges()[variable as usize].sup() == f64::INFINITY) {
        let second = solve(task, second, effort, budget)?;
        return Ok(Tree::split(cut, solve(task, area, effort, budget)?, second));
    }
    let first = solve(task, area, effort, budget)?;
    Ok(Tree::split(cut, first, solve(task, second, effort, budget)?))
}

/// Ends the search if the claim itself fails where the claim without integrals does.
fn try_point(
    claim: &Checker,
    witness: &Witness,
    effort: Effort,
    budget: &mut Budget,
) -> Result<(), Unproved> {
    let point = &witness.point()[..claim.tape().variables()];
    let mut floats = FloatPoint::new(claim);
    let room = (-floats.assume(&mut point.iter().map(float).collect::<Vec<_>>())).max(floats.goal());
    budget.spend(costs::float_point(claim))?;
    // Floats are no guide where the pieces already have more digits.
    if room > 0.0 && effort.accuracy < f64::MANTISSA_DIGITS {
        return Ok(());
    }
    budget.spend(costs::PRECISE_INTEGRAL)?;
    claim.confirm_witness_at(&point.into(), POINT_BITS).map_or(Ok(()), |witness| Err(witness.into()))
}

/// Along an unbounded variable if there is one, and else along the one that has been cut least.
fn cut(claim: &Checker, area: &Area, variables: &[u32]) -> Option<Split> {
    let share = |&variable: &u32| {
        let (part, whole) = (area.ranges()[variable as usize], claim.bounding_box()[variable as usize]);
        part.wid() / whole.wid().min(1.0 + part.mig()).max(part.mig().min(whole.wid()))
    };
    let variable = *variables.iter().rev().max_by(|a, b| share(a).total_cmp(&share(b)))?;
    let range = area.ranges()[variable as usize];
    let at = match range {
        _ if range.inf() < 0.0 && 0.0 < range.sup() => 0.0,
        _ if range.sup() <= 0.0 => -on_positive_side(-range),
        _ => on_positive_side(range),
    };
    (range.is_common_interval() || at.abs() < FARTHEST_CUT).then_some(Split::Cut { variable, at })
}

/// A range over many powers of two is cut at one of them.
fn on_positive_side(range: Interval) -> f64 {
    let (low, high) = (range.inf(), range.sup());
    let power_near = |x: f64| libm::exp2(libm::log2(x).round());
    match (low, high) {
        (..1.0, 4.0..) => 1.0,
        (_, f64::INFINITY) => power_near(low * low.max(4.0)),
        _ if low > 0.0 && high > 8.0 * low => power_near(low.sqrt() * high.sqrt()),
        _ => short_middle(range),
    }
}
