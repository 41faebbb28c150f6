//! Cuts a claim apart between the places where the boxes stall, so that each place gets the tactic that suits it.
//!
//! One claim may touch at an end, nearly touch inside, and run out to infinity. No tactic copes with all of that,
//! though each part is easy. The schedule remembers the parts that are proved, so a later turn goes on with the
//! others. Where there is only one place, the tactic cuts out its neighbourhood.

use crate::{
    certificate::Tree,
    search::{
        budget::Budget,
        evaluate::functions::Range,
        numeric::fractions::dyadic,
        room::has_equation,
        tactic::{Expect, Outcome, Tactic, Task, Unproved},
    },
    trusted::checker::{Area, Split},
};

/// The neighbourhood of a lone place reaches this share of the way to each end of its range.
const NEIGHBOURHOOD: f64 = 0.125;

/// Cuts only between places.
pub struct Places;

/// Cuts around a lone place too, or through one that spans the claim.
pub struct PlacesOrNeighbourhood;

impl Tactic for Places {
    fn name(&self) -> &'static str {
        "places"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        let open: Vec<&[Range]> = task.open.iter().map(Vec::as_slice).collect();
        gap(&open).ok_or(Unproved::NotApplicable)?;
        between_places(task, &Area::whole(task.claim), &open, budget)
    }
}

impl Tactic for PlacesOrNeighbourhood {
    fn name(&self) -> &'static str {
        "places"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        let open: Vec<&[Range]> = task.open.iter().map(Vec::as_slice).collect();
        if open.is_empty() || gap(&open).is_some() {
            return Places.attempt(task, budget);
        }
        let cuts = cuts_around(task, &open);
        if cuts.is_empty() {
            return Err(Unproved::NotApplicable);
        }
        around_place(task, &Area::whole(task.claim), &cuts, budget)
    }
}

#[derive(Clone, Copy)]
struct Cut {
    variable: usize,
    at: f64,
    /// Whether the deepest open box is below it. That side is the likelier to fail, so it goes first.
    is_place_below: bool,
}

impl Cut {
    /// `prove` hears whether an area is the side with the place.
    fn prove(self, task: &Task, area: &Area, mut prove: impl FnMut(&Area, bool) -> Outcome) -> Outcome {
        let split = Split::Cut { variable: self.variable as u32, at: self.at };
        let mut lower = area.clone();
        let upper = lower.split(task.claim, split).or(Err(Unproved::NotApplicable))?;
        if self.is_place_below {
            let first = prove(&lower, true)?;
            return Ok(Tree::split(split, first, prove(&upper, false)?));
        }
        let second = prove(&upper, true)?;
        Ok(Tree::split(split, prove(&lower, false)?, second))
    }
}

fn between_places(task: &Task, area: &Area, open: &[&[Range]], budget: &mut Budget) -> Outcome {
    let Some(cut) = gap(open) else { return task.solve_area(area, Expect::Hard, budget) };
    cut.prove(task, area, |side, has_deepest| {
        let is_on_side =
            |ranges: &&[Range]| (ranges[cut.variable][0] < cut.at) == (cut.is_place_below == has_deepest);
        between_places(task, side, &open.iter().copied().filter(is_on_side).collect::<Vec<_>>(), budget)
    })
}

fn around_place(task: &Task, area: &Area, cuts: &[Cut], budget: &mut Budget) -> Outcome {
    let Some((cut, later)) = cuts.split_first() else { return task.solve_area(area, Expect::Hard, budget) };
    cut.prove(task, area, |side, has_place| {
        around_place(task, side, if has_place { later } else { &[] }, budget)
    })
}

/// A cut that no open box meets, in a gap that is wide beside the open boxes on one side of it.
///
/// Of several it takes the one that parts the boxes most evenly.
fn gap(open: &[&[Range]]) -> Option<Cut> {
    let deepest = open.first()?;
    let mut gaps = Vec::new();
    for variable in 0..deepest.len() {
        let mut sides: Vec<Range> = open.iter().map(|ranges| ranges[variable]).collect();
        sides.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let [first, last] = hull(open, variable);
        let mut reach = sides[0][1];
        for (below, &[low, high]) in sides.iter().enumerate() {
            let width = low - reach;
            if width > 0.0
                && width > f64::min(reach - first, last - low) / 2.0
                && let Some(at) = dyadic(reach + width / 4.0, low - width / 4.0)
            {
                let cut = Cut {
                    variable,
                    at: moderate(at, [reach, low]),
                    is_place_below: deepest[variable][0] < at,
                };
                gaps.push((below.abs_diff(sides.len() / 2), cut));
            }
            reach = reach.max(high);
        }
    }
    gaps.into_iter().min_by_key(|gap| gap.0).map(|gap| gap.1)
}

/// The middle of a gap that spans many powers of ten is far out. A number near its inner end serves better.
fn moderate(middle: f64, [low, high]: Range) -> f64 {
    let inner = 0f64.clamp(low, high);
    let step = 4.0 * (1.0 + inner.abs());
    if (middle - inner).abs() < 1e3 * step { middle } else { (inner + step.copysign(middle)).round() }
}

fn hull(open: &[&[Range]], variable: usize) -> Range {
    let widen =
        |[low, high]: Range, ranges: &&[Range]| [low.min(ranges[variable][0]), high.max(ranges[variable][1])];
    open.iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}

/// Cuts that leave a neighbourhood of the open boxes. If those reach all ends, one cut halves them.
fn cuts_around(task: &Task, open: &[&[Range]]) -> Vec<Cut> {
    let is_solution = has_equation(task.claim);
    let mut cuts = Vec::new();
    for (variable, whole) in task.claim.bounding_box().iter().enumerate() {
        let [low, high] = hull(open, variable);
        for (edge, end, is_place_below) in [(low, whole.inf(), false), (high, whole.sup(), true)] {
            let at = cut_beside(edge, high - low, end, is_solution);
            cuts.extend(at.map(|at| Cut { variable, at, is_place_below }));
        }
    }
    if cuts.is_empty() {
        cuts.extend(cut_through(open));
    }
    cuts
}

/// A cut between the edge of a place of this width and the end of its range, if they are far enough apart.
///
/// Near a touching point the boxes are slow, so it gets a wide neighbourhood. Beside the solution of an equation they
/// are quick, and many digits come cheaper on a narrow one.
fn cut_beside(edge: f64, width: f64, end: f64, is_solution: bool) -> Option<f64> {
    if !width.is_finite() {
        let between = [edge.min(end), edge.max(end)];
        let is_apart = edge.is_finite() && end.is_finite() && edge != end;
        return is_apart.then(|| dyadic(edge, end)).flatten().map(|at| moderate(at, between));
    }
    let way = if end.is_finite() { end - edge } else { (1.0 + edge.abs()).copysign(end) / NEIGHBOURHOOD };
    if way.abs() <= width / 2.0 {
        return None;
    }
    let wide = NEIGHBOURHOOD * way.abs();
    let narrow = width.max(4.0 * f64::EPSILON * edge.abs());
    let step = if is_solution { wide.min(narrow) } else { wide }.copysign(way);
    dyadic(edge + step, edge + 2.0 * step)
}

/// The variable that the boxes have cut most often is the one along which the claim changes.
fn cut_through(open: &[&[Range]]) -> Option<Cut> {
    let cut_along = |variable: usize| {
        let [low, high] = hull(open, variable);
        let at = dyadic(0.75 * low + 0.25 * high, 0.25 * low + 0.75 * high).filter(|at| at.is_finite())?;
        let mut ends: Vec<f64> = open.iter().map(|ranges| ranges[variable][0]).collect();
        ends.sort_by(f64::total_cmp);
        ends.dedup();
        Some((ends.len(), Cut { variable, at, is_place_below: open[0][variable][0] < at }))
    };
    (0..open[0].len()).rev().filter_map(cut_along).max_by_key(|(count, _)| *count).map(|(_, cut)| cut)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::tests::decides_when_stalled;

    #[test]
    fn a_touching_end_is_cut_off_from_a_near_miss() {
        let decides = |show: &str| {
            decides_when_stalled(
                &PlacesOrNeighbourhood,
                &format!("for t in [0, pi] let gap = t/pi - 0.8785672*(1 - cos(t))/2 show {show}"),
            )
        };
        assert_eq!(decides("gap >= 0"), Some(true));
        assert_ne!(decides("gap > 0"), Some(true));
        assert_ne!(decides("gap >= 1e-30"), Some(true));
    }

    #[test]
    fn a_cut_falls_into_a_wide_gap_only() {
        let gap_between = |sides: &[[Range; 1]]| gap(&sides.iter().map(|side| &side[..]).collect::<Vec<_>>());
        let cut = gap_between(&[[[3.0, 3.1]], [[0.0, 0.1]]]).unwrap();
        assert!(0.1 < cut.at && cut.at < 3.0 && !cut.is_place_below);
        assert!(gap_between(&[[[0.0, 1.0]], [[1.1, 2.0]]]).is_none());
    }
}
