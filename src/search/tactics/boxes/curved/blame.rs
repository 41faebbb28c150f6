//! Which variables keep a model from closing its box.

use super::seams::{Branch, branch};
use crate::trusted::checker::curved::{Model, Models, Program, Slot, Step};

/// Hands errors down the program. What a step adds itself goes to the variables that move its arguments.
///
/// `flows` has the part of the whole error that passes through each slot. The result is the open `if` with the
/// greatest part, and that part.
pub fn errors(
    program: &Program,
    models: &Models,
    flows: &mut [f64],
    blames: &mut [f64],
) -> Option<(Slot, f64)> {
    let mut worst: Option<(Slot, f64)> = None;
    for (slot, step) in program.steps.iter().enumerate().rev() {
        let (flow, Some(model)) = (flows[slot], models.of(slot)) else { continue };
        if flow == 0.0 {
            continue;
        }
        let (scale, mut own) = (flow / model.error, flow);
        let mut pass = |argument: Slot, slope: f64| {
            let passed = models.of(argument).map_or(0.0, |model| slope.abs() * model.error * scale).min(own);
            flows[argument] += passed;
            own -= passed;
        };
        let size = |slot: Slot| models.of(slot).map_or(0.0, |model| model.range.mag());
        let least = |slot: Slot| models.of(slot).map_or(0.0, |model| model.range.mig());
        match *step {
            Step::Variable(..) | Step::Range(_) => continue,
            Step::Sum(_, ref parts) => {
                parts.iter().for_each(|&(weight, part)| pass(part, weight.inf()));
                continue;
            }
            Step::Product(a, b) => {
                [(a, size(b)), (b, size(a))].into_iter().for_each(|(x, slope)| pass(x, slope))
            }
            Step::Quotient(a, b) => {
                [(a, 1.0), (b, size(slot))].into_iter().for_each(|(x, slope)| pass(x, slope / least(b)))
            }
            Step::Apply(_, a) => pass(a, models.of(a).map_or(0.0, |a| model.reach() / (a.reach() + a.error))),
            Step::Atan2(y, x) => {
                let square = (least(x).powi(2) + least(y).powi(2)).max(1e-200);
                [(y, least(x)), (x, least(y))].into_iter().for_each(|(a, slope)| pass(a, slope / square))
            }
            Step::Choice(_, a, b, _) => match branch(step, models) {
                Some(Branch::Taken(taken)) => pass(taken, 1.0),
                Some(Branch::Open) => worst = worst.filter(|worst| worst.1 > flow).or(Some((slot, flow))),
                None => [a, b].into_iter().for_each(|x| pass(x, 0.5)),
            },
        }
        arguments(step, models, own, blames);
    }
    worst
}

/// Shares out `amount` among the variables that move a step's arguments.
fn arguments(step: &Step, models: &Models, amount: f64, blames: &mut [f64]) {
    let mut count = 0.0;
    step.for_arguments(|_| count += 1.0);
    step.for_arguments(|argument| {
        models.of(argument).into_iter().for_each(|model| movers(model, models, amount / count, blames))
    });
}

fn movers(model: &Model, models: &Models, amount: f64, blames: &mut [f64]) {
    let n = blames.len();
    // The slopes tell enough, unless they are small.
    if model.norms[1] > 2.0 * model.norms[2] {
        let scale = amount / model.norms[1];
        blames.iter_mut().zip(&model.terms[1..=n]).for_each(|(blame, term)| *blame += scale * term.abs());
    } else if model.reach() > 0.0 {
        terms(model, models, [amount / model.reach(); 3], blames);
    }
}

/// Blames each term on its variables, with a weight for the degrees 1, 2, and above.
pub fn terms(model: &Model, models: &Models, weights: [f64; 3], blames: &mut [f64]) {
    for (term, factors) in model.terms.iter().zip(models.basis().monomials()).skip(1) {
        let share = term.abs() * weights[factors.len().min(3) - 1] / factors.len() as f64;
        factors.iter().for_each(|&variable| blames[usize::from(variable)] += share);
    }
}

/// Blames the arguments of the first step below `slot` that has no model, though they have. Returns that step.
pub fn absence(
    program: &Program,
    models: &Models,
    mut slot: Slot,
    amount: f64,
    flows: &mut [f64],
    blames: &mut [f64],
) -> Slot {
    loop {
        let step = &program.steps[slot];
        let mut lacking = None;
        let mut look = |a: Slot| lacking = lacking.or(models.of(a).is_none().then_some(a));
        match (branch(step, models), step) {
            (Some(Branch::Taken(taken)), _) => look(taken),
            (Some(Branch::Open), &Step::Choice(.., Some((tested, _)))) => look(tested),
            (Some(Branch::Open), _) => {}
            (None, _) => step.for_arguments(look),
        }
        let Some(argument) = lacking else { break };
        slot = argument;
    }
    arguments(&program.steps[slot], models, amount, blames);
    program.steps[slot].for_arguments(|argument| {
        flows[argument] +=
            models.of(argument).map_or(0.0, |model| amount * model.error / (model.reach() + model.error));
    });
    slot
}
