//! One search: boxes do what they can, and take turns with the other rules once they stall.

use std::time::Instant;

use super::{
    Attempt, Control, Finding, Method, Settings, Stop,
    effort::Effort,
    exact, hunt,
    rounds::{self, Stall},
    taylor::{self, Found},
};
use crate::{
    certificate::replay,
    checker::{Area, Checker},
};

/// `quarry` is the claim whose witnesses end the search. It is the same one, except in `bound`.
pub fn search(checker: &Checker, quarry: &Checker, settings: &Settings, control: &Control) -> Attempt {
    let deadline = Instant::now().checked_add(settings.timeout);
    let (mut found, mut units, mut next) = (None, 20_000, 300 << checker.tape().variables().min(6));
    let mut attempt = rounds::search(checker, quarry, settings, control, &mut |stall: &Stall| {
        while settings.method == Method::Linear && found.is_none() && (stall.boxes >= next || stall.is_final)
        {
            let effort = || Effort::new(units, deadline, control.cancel);
            found = consult(checker, quarry, &stall.points(), control, effort);
            (units, next) = (units * 4, next * 4);
            if units > 10_000_000 && stall.is_final {
                break;
            }
        }
        found.is_some()
    });
    if let (Finding::Unknown(stop), Some((finding, steps))) = (&attempt.finding, found)
        && *stop != Stop::Interrupted
    {
        if let Finding::Proved(proof) = &finding {
            (attempt.coverage, attempt.leaves, attempt.open_boxes) = (1.0, proof.leaves(), 0);
        }
        (attempt.finding, attempt.steps) = (finding, steps);
    }
    attempt
}

fn consult<'a>(
    checker: &Checker,
    quarry: &Checker,
    near: &[Vec<f64>],
    control: &Control,
    effort: impl Fn() -> Effort<'a>,
) -> Option<(Finding, Option<String>)> {
    if let Some(witness) = hunt::attempt(quarry, near, &mut effort()) {
        return Some((Finding::Fails(witness), None));
    }
    let whole = Area::whole(checker);
    let found = exact::attempt(checker, &whole, near, &mut effort());
    match found.map_or_else(|| taylor::attempt(checker, &whole, &mut effort()), Found::Steps) {
        Found::Steps(steps) => {
            Some((Finding::Proved(replay(checker, &steps, control.cancel).ok()?), Some(steps)))
        }
        Found::Suspects(points) => {
            Some((Finding::Fails(points.iter().find_map(|point| quarry.confirm_witness(point))?), None))
        }
    }
}
