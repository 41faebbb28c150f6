//! What kept a claim from being decided. It is a guess from floats, to tell a person what to try.

use crate::{
    search::{
        attempt::{Obstacle, ObstacleKind},
        budget::Stop,
        evaluate::{FloatPoint, functions::Range},
        numeric::fractions::{nearby_fraction, simplest_in},
        room::{LeastRoom, inner},
    },
    trusted::{
        base::Place,
        checker::{Area, Checker, Split, Workspace},
        graph::{Node, Op, Signs},
    },
};

/// How a search stood when it gave up.
#[derive(Clone, Default)]
pub struct Stall {
    /// Some open boxes, the deepest first.
    pub open: Vec<Vec<Range>>,
    pub least_room: Option<LeastRoom>,
}

impl Stall {
    pub fn deepest(&self) -> &[Vec<Range>] {
        &self.open[..self.open.len().min(4)]
    }

    pub fn is_tight(&self) -> bool {
        self.least_room.as_ref().is_some_and(LeastRoom::is_tight)
    }
}

/// `hull` is around all open boxes.
pub fn find(checker: &Checker, stall: &Stall, hull: &[Range], stop: Stop) -> Obstacle {
    let deepest = stall.deepest();
    let at = |kind, point| Obstacle { kind, point, operation: None };
    let first = deepest.first().map(|ranges| narrowed(checker, ranges)).unwrap_or_default();
    let is_far = |(range, whole): (&Range, &inari::Interval)| {
        !whole.is_common_interval() && range[0].abs().min(range[1].abs()) >= 1e8 && range[0] * range[1] > 0.0
    };
    let sides = || first.iter().zip(checker.bounding_box());
    if sides().any(is_far) {
        let far = |side: (&Range, _)| {
            if is_far(side) { side.0[0] * f64::INFINITY } else { simplest_in(*side.0) }
        };
        return far_out(checker, sides().map(far).collect());
    }

    let is_tiny = |(&[low, high], whole): (&Range, &inari::Interval)| {
        high - low <= 1e-7 * whole.wid().min(1.0 + low.abs())
    };
    let is_stuck = stop == Stop::Precision || (!first.is_empty() && sides().all(is_tiny));
    let tight = stall.least_room.clone().filter(LeastRoom::is_tight);
    let least = tight.unwrap_or_else(|| LeastRoom::new(checker, deepest, 2_000));
    let snapped = |&x: &f64| simplest_in([x - 1e-6 * (1.0 + x.abs()), x + 1e-6 * (1.0 + x.abs())]);
    let centre: Vec<f64> = first.iter().map(|&range| inner(range)).collect();
    let places = [is_stuck.then_some(&centre), least.is_tight().then_some(&least.point)];
    let places = places.into_iter().flatten().filter(|point| point.len() == checker.tape().variables());
    let places: Vec<(&Vec<f64>, Vec<f64>)> =
        places.map(|point| (point, point.iter().map(snapped).collect())).collect();
    for (point, short) in &places {
        if let Some(operation) =
            [point, short].into_iter().find_map(|point| singular_operation(checker, point))
        {
            return Obstacle {
                kind: ObstacleKind::Singular,
                point: short.clone(),
                operation: Some(operation),
            };
        }
    }
    match places.into_iter().next() {
        Some((point, short)) if loses_digits(checker, point) => at(ObstacleKind::Precision, short),
        Some((_, short)) => at(ObstacleKind::Touching, short),
        None if hull.iter().flatten().any(|end| end.is_infinite()) => {
            let far = |range: &Range| {
                range.iter().copied().rfind(|end| end.is_infinite()).unwrap_or(simplest_in(*range))
            };
            far_out(checker, hull.iter().map(far).collect())
        }
        None => at(ObstacleKind::Cost, least.point),
    }
}

/// A range whose written end is beyond the doubles only looks unbounded.
fn far_out(checker: &Checker, point: Vec<f64>) -> Obstacle {
    let mut sides = point.iter().zip(&checker.statement().variables);
    let is_unbounded =
        sides.any(|(x, variable)| x.is_infinite() && variable.range[usize::from(*x > 0.0)].is_none());
    let kind = if is_unbounded { ObstacleKind::FarEnd } else { ObstacleKind::Precision };
    Obstacle { kind, point, operation: None }
}

/// For a search that a limit has ended before it could learn anything.
pub fn cost(checker: &Checker) -> Obstacle {
    let point = checker.bounding_box().iter().map(|range| simplest_in([range.inf(), range.sup()])).collect();
    Obstacle { kind: ObstacleKind::Cost, point, operation: None }
}

/// The part of a box in which the checker leaves room for a bad point.
fn narrowed(checker: &Checker, ranges: &[Range]) -> Vec<Range> {
    let mut area = Area::whole(checker);
    for (variable, &[low, high]) in (0..).zip(ranges) {
        let _ = area.split(checker, Split::Cut { variable, at: high });
        area = area.split(checker, Split::Cut { variable, at: low }).unwrap_or(area);
    }
    let mut space = Workspace::default();
    let Some(facts) = checker.facts_in(&area, 3, &mut space) else { return ranges.to_vec() };
    (0..ranges.len() as Node)
        .map(|variable| [facts[variable].range.inf(), facts[variable].range.sup()])
        .collect()
}

/// A quotient, a logarithm or the like whose argument is at the edge of its domain.
fn singular_operation(checker: &Checker, point: &[f64]) -> Option<Place> {
    let (tape, mut floats) = (checker.tape(), FloatPoint::new(checker));
    floats.assume(&mut point.to_vec());
    floats.goal();
    let value = |node: Node| floats.values.get(node as usize).copied().unwrap_or(1.0);
    let is_at_edge = |operation: Node| {
        let mut edges = tape.guards.iter().filter(|guard| guard.operation == operation).peekable();
        match tape.op(operation) {
            Op::Atan2(..) => edges.all(|guard| value(guard.switch).abs() < 1e-9),
            _ if edges.peek().is_none() => {
                value(operation).abs() > 1e9 && !checker.facts_on_bounding_box()[operation].is_defined()
            }
            // A root is continuous at the edge of its domain.
            _ => edges.any(|guard| !guard.inside.meets(Signs::ZERO) && value(guard.switch).abs() < 1e-9),
        }
    };
    let (_, term) = tape.origins.iter().find(|origin| is_at_edge(origin.0))?;
    checker.statement().terms.place(*term).cloned()
}

/// Whether doubles leave a comparison open by far more than rounding at its own scale would.
fn loses_digits(checker: &Checker, point: &[f64]) -> bool {
    let Some(point) = point.iter().map(|&x| nearby_fraction(x)).collect::<Option<Vec<_>>>() else {
        return true;
    };
    let tape = checker.tape();
    let facts = checker.values_at(&point, tape.goal_end).0;
    tape.ops[..tape.goal_end as usize].iter().any(|op| match *op {
        Op::Test(switch, _) => facts[switch].range.contains(0.0) && facts[switch].range.wid() > 1e-9,
        _ => false,
    })
}
