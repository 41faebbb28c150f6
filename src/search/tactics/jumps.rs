//! A case for each value of a `floor`.
//!
//! No cut along a variable falls exactly on a jump, so the boxes around one never close. This tactic halves the
//! values that a `floor` can take until each has one left. Then it puts a variable with that value in the floor's
//! place, which leaves a claim without jumps for the other tactics.

use inari::Interval;

use crate::{
    certificate::Tree,
    search::{
        budget::Budget,
        symbolic::{Symbolic, case},
        tactic::{Expect, Outcome, Tactic, Task, Unproved, interval_leaf},
    },
    trusted::{
        checker::{Area, Checker, Split},
        graph::{Condition, Function, Number, Op, Relation, Term},
    },
};

/// With more values than this, a brief try at all of them together costs less than a case for each.
const FEW_VALUES: f64 = 32.0;
/// Beyond this, the values of an unbounded floor are not taken one by one.
const FAR_OUT: f64 = 256.0;
/// Cases inside each other. Each copies the claim, and the checker limits the size of those copies.
const MAX_DEPTH: u32 = 100;

pub struct Jumps;

impl Tactic for Jumps {
    fn name(&self) -> &'static str {
        "jumps"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        let claim = task.claim;
        let facts = claim.facts_on_bounding_box();
        let jumps = |node: u32| {
            matches!(claim.tape().op(node), Op::Apply(Function::Floor, _))
                && !facts[node].range.is_singleton()
        };
        // A whole variable is written with a floor too, and has a step of its own.
        if !(0..claim.tape().goal_end).any(jumps) || !claim.statement().whole_variables().is_empty() {
            return Err(Unproved::NotApplicable);
        }
        prove(task, &Area::whole(claim), 0, budget)
    }
}

/// A `floor` term and its argument.
#[derive(Clone, Copy)]
struct Floor {
    value: Number,
    argument: Number,
}

fn prove(task: &Task, area: &Area, depth: u32, budget: &mut Budget) -> Outcome {
    if let Some(leaf) = interval_leaf(task.claim, area) {
        return Ok(leaf);
    }
    if depth >= MAX_DEPTH {
        return Err(Unproved::NotApplicable);
    }
    task.focused(area, budget, |task, symbolic, budget| {
        let floors = floors(symbolic);
        let (ranges, cost) = symbolic.ranges_of(&floors.iter().map(|floor| floor.value).collect::<Vec<_>>());
        budget.spend(cost)?;
        let open = floors.iter().zip(&ranges).find(|(_, range)| range.inf().ceil() < range.sup().floor());
        let Some((&floor, &range)) = open else {
            return without_floors(task, symbolic, &floors, &ranges, budget);
        };
        if depth > 0 && range.wid() > FEW_VALUES {
            match task.schedule.solve(task.claim, Expect::Unsure, budget) {
                Err(Unproved::NotApplicable | Unproved::OutOfBudget) => {}
                decided => return decided,
            }
        }
        let middle = middle(range).ok_or(Unproved::NotApplicable)?;
        by_halves(task, symbolic, floor, middle, depth, budget)
    })
}

/// Each after those that it depends on.
fn floors(symbolic: &Symbolic) -> Vec<Floor> {
    let statement = symbolic.claim.statement();
    let whole = symbolic.all(statement.assumptions.iter().copied().chain([statement.show]));
    let floor = |value| match symbolic.term(value) {
        Term::Apply(Function::Floor, argument) => Some(Floor { value, argument }),
        _ => None,
    };
    symbolic.parts(whole).into_iter().filter_map(floor).collect()
}

/// The least value of the upper half. An unbounded range is halved near its finite end, or not at all.
fn middle(range: Interval) -> Option<f64> {
    let low = range.inf().ceil();
    let high = range.sup().floor();
    let middle = match [low, high].map(f64::is_finite) {
        [true, true] => return Some(((low + high + 1.0) / 2.0).floor()).filter(|middle| middle.abs() < 1e15),
        [true, false] => low + 1.0 + low.abs(),
        [false, true] => high - high.abs(),
        [false, false] => 0.0,
    };
    (middle.abs() <= FAR_OUT).then_some(middle)
}

/// Proves that the floor is below `middle` just where its argument is, and takes each case.
fn by_halves(
    task: &Task,
    symbolic: &Symbolic,
    floor: Floor,
    middle: f64,
    depth: u32,
    budget: &mut Budget,
) -> Outcome {
    let compare = |number, relation, value: f64| symbolic.compare(number, relation, symbolic.constant(value));
    let is_below = compare(floor.argument, Relation::Less, middle);
    let halves = [
        symbolic.either(symbolic.not(is_below), compare(floor.value, Relation::AtMost, middle - 1.0)),
        symbolic.either(is_below, compare(floor.value, Relation::AtLeast, middle)),
    ];
    let lemma = symbolic.lemma(symbolic.always, symbolic.all(halves), &[floor.argument]);
    task.with_step(lemma.step, Expect::Easy, budget, |task, budget| {
        let split = case_on_last_assumption(task.claim).ok_or(Unproved::NotApplicable)?;
        let mut first = Area::whole(task.claim);
        let second = first.split(task.claim, split).or(Err(Unproved::NotApplicable))?;
        let first = prove(task, &first, depth + 1, budget)?;
        let second = prove(task, &second, depth + 1, budget)?;
        Ok(Tree::split(split, first, second))
    })
}

/// The case on its first comparison.
fn case_on_last_assumption(claim: &Checker) -> Option<Split> {
    let tape = claim.tape();
    let mut node = *tape.hypotheses.last()?;
    loop {
        match tape.op(node) {
            Op::Test(switch, signs) => return case(tape, switch, signs),
            Op::Or(inner, _) | Op::And(inner, _) | Op::Not(inner) => node = inner,
            _ => return None,
        }
    }
}

/// For a claim in which each floor has one value.
fn without_floors(
    task: &Task,
    symbolic: &Symbolic,
    floors: &[Floor],
    ranges: &[Interval],
    budget: &mut Budget,
) -> Outcome {
    let has_value = |(floor, range): (&Floor, &Interval)| -> Condition {
        symbolic.compare(floor.value, Relation::Equal, symbolic.constant(range.inf().ceil()))
    };
    let given =
        symbolic.all(symbolic.hypotheses().into_iter().chain(floors.iter().zip(ranges).map(has_value)));
    let lemma = symbolic.lemma_about(given, floors.iter().map(|floor| floor.value));
    task.by_lemma(&lemma, budget)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::tests::decides;

    #[test]
    fn each_value_of_a_floor_gets_a_case() {
        let thirds = "for x in [-1, 1] show floor(x) + floor(x + 1/3) + floor(x + 2/3)";
        assert_eq!(decides(&Jumps, &format!("{thirds} = floor(3*x)")), Some(true));
        assert_ne!(decides(&Jumps, &format!("{thirds} > floor(3*x)")), Some(true));
        assert_ne!(decides(&Jumps, &format!("{thirds} >= floor(3*x + 1e-30)")), Some(true));
    }

    #[test]
    fn what_is_left_between_the_jumps_may_need_any_tactic() {
        let saw = "for x in [50, 52] let r = x - floor(x) show exp(r)";
        assert_eq!(decides(&Jumps, &format!("{saw} >= 1 + r + r^2/2")), Some(true));
        assert_ne!(decides(&Jumps, &format!("{saw} > 1 + r + r^2/2")), Some(true));
        assert_ne!(decides(&Jumps, &format!("{saw} >= 1 + r + r^2/2 + 1e-30")), Some(true));
    }
}
