//! The margin of a claim in one variable, sampled with the checker's evaluation.
//!
//! Samples are added between two others until the line there is straight. Two that never get close stay
//! unjoined, so no line crosses a jump, a pole or a gap that the samples meet.

use std::time::{Duration, Instant};

use super::axis::Axis;
use crate::trusted::{
    base::exact::Exact,
    checker,
    graph::{Signs, Statement},
};

const HALVINGS: usize = 14;
/// Shares of the picture's height: what still looks straight, and what still looks joined.
const STRAIGHT: f64 = 0.002;
const JOINED: f64 = 0.01;
/// Later samples do not change the scale, since they crowd around poles.
const SAMPLES_FOR_SCALE: usize = 24;
/// A claim with huge constants can take a good part of a second at each point.
const PATIENCE: Duration = Duration::from_secs(3);

pub struct Curve {
    /// It includes 0.
    pub margins: Axis,
    /// Unbroken stretches of places in the unit square.
    pub strokes: Vec<Vec<[f64; 2]>>,
    /// The variable and the margin at the lowest sample.
    pub least: [f64; 2],
    pub is_clipped: bool,
}

#[derive(Clone, Copy)]
struct Sample {
    at: f64,
    margin: Option<f64>,
    /// Nothing more is to be found between this sample and the next.
    is_settled: bool,
}

/// `None` if there is no margin, or no sample has one. `known` is a point that satisfies the assumptions.
pub fn trace(statement: &Statement, axis: Axis, known: Option<f64>, max_samples: usize) -> Option<Curve> {
    statement.sides()?;
    let deadline = Instant::now() + PATIENCE;
    let sample = |at| {
        (Instant::now() < deadline).then(|| Sample { at, margin: margin(statement, at), is_settled: false })
    };
    let steps = (max_samples / 4).clamp(8, 64);
    let [first, last] = axis.stretch();
    let mut places: Vec<f64> =
        (0..=steps).map(|step| axis.value(first + (last - first) * step as f64 / steps as f64)).collect();
    places.extend(known.filter(|&at| (first..=last).contains(&axis.place(at))));
    places.sort_by(f64::total_cmp);
    let mut samples: Vec<Sample> = places.into_iter().map(sample).collect::<Option<_>>()?;

    let mut scale = None;
    for _ in 0..HALVINGS {
        let unsettled = samples.iter().filter(|sample| !sample.is_settled).count();
        if samples.len() + unsettled > max_samples {
            break;
        }
        let margins = scale.or_else(|| scale_of(&samples))?;
        scale =
            (samples.iter().flat_map(|sample| sample.margin).count() >= SAMPLES_FOR_SCALE).then_some(margins);
        let Some(refined) = refine(&samples, margins, |a, b| sample(axis.between(a, b))) else { break };
        samples = refined;
    }

    let reach = scale.or_else(|| scale_of(&samples))?.padded(0.25);
    let is_shown = |margin: &f64| (0.0..=1.0).contains(&reach.place(*margin));
    let values = || samples.iter().filter_map(|sample| Some([sample.at, sample.margin?]));
    let margins = hull(values().map(|value| value[1]).filter(is_shown))?.padded(0.05);
    let place =
        |sample: &Sample| Some([axis.place(sample.at), margins.place(sample.margin.filter(is_shown)?)]);
    let are_joined = |a: &Sample, b: &Sample| {
        place(a).zip(place(b)).is_some_and(|(p, q)| a.is_settled || (p[1] - q[1]).abs() <= JOINED)
    };
    let strokes = samples.chunk_by(are_joined).map(|stroke| stroke.iter().filter_map(place).collect());
    Some(Curve {
        margins,
        strokes: strokes.filter(|stroke: &Vec<_>| !stroke.is_empty()).collect(),
        least: values().min_by(|a, b| a[1].total_cmp(&b[1]))?,
        is_clipped: !values().all(|value| is_shown(&value[1])),
    })
}

fn margin(statement: &Statement, at: f64) -> Option<f64> {
    let evaluation = checker::evaluate(statement, &[Exact::try_from(at).ok()?]).ok()?;
    let margin = evaluation.margin.filter(|margin| margin.is_defined())?.range;
    // Where the two sides are equal, the middle of the enclosure is only noise.
    let value = if margin.contains(0.0) { 0.0 } else { margin.mid() };
    (evaluation.assumed == Signs::TRUE && margin.is_common_interval()).then_some(value)
}

fn hull(margins: impl Iterator<Item = f64>) -> Option<Axis> {
    Axis::new(margins.fold([0.0; 2], |[low, high]: [f64; 2], margin| [low.min(margin), high.max(margin)]))
}

fn scale_of(samples: &[Sample]) -> Option<Axis> {
    hull(samples.iter().flat_map(|sample| sample.margin))
}

/// Puts a sample into the middle of each stretch that is not settled.
fn refine(
    samples: &[Sample],
    margins: Axis,
    between: impl Fn(f64, f64) -> Option<Sample>,
) -> Option<Vec<Sample>> {
    let mut refined = Vec::new();
    for (&left, right) in samples.iter().zip(&samples[1..]) {
        if left.is_settled {
            refined.push(left);
            continue;
        }
        let middle = between(left.at, right.at)?;
        let heights = [left, middle, *right].map(|sample| sample.margin.map(|margin| margins.place(margin)));
        let is_settled = match heights {
            [Some(a), Some(b), Some(c)] => (a.midpoint(c) - b).abs() <= STRAIGHT,
            _ => heights == [None; 3],
        };
        refined.extend([left, middle].map(|sample| Sample { is_settled, ..sample }));
    }
    refined.extend(samples.last());
    Some(refined)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trusted::{base::Source, language};

    /// Where each stroke starts and ends, in hundredths of the range [0, 1].
    fn strokes(body: &str) -> Vec<[u32; 2]> {
        let source = Source::new("test", &format!("claim \"c\" {{ for x in [0, 1] {body} }}"));
        let claim = language::load(&source, None).unwrap().remove(0);
        let curve = trace(claim.statement(), Axis::new([0.0, 1.0]).unwrap(), None, 1000).unwrap();
        let ends = |stroke: &Vec<[f64; 2]>| [stroke[0], stroke[stroke.len() - 1]];
        curve.strokes.iter().map(|stroke| ends(stroke).map(|end| (end[0] * 100.0).round() as u32)).collect()
    }

    #[test]
    fn a_curve_breaks_at_jumps_and_gaps_and_nowhere_else() {
        assert_eq!(strokes("show sqrt(x) + abs(x - 0.3) + sin(20*x) > -2"), [[0, 100]]);
        assert_eq!(strokes("show x + (if x < 0.3 then 0 else 0.05) >= 0"), [[0, 30], [30, 100]]);
        assert_eq!(strokes("assume x <= 0.2 or x >= 0.7 show x >= 0"), [[0, 20], [70, 100]]);
        assert_eq!(strokes("show sqrt(x - 0.4) >= 0"), [[40, 100]]);
        let around_pole = strokes("show 1/(x - 1/3) > 0");
        assert!(matches!(around_pole[..], [[0, 32 | 33], [33 | 34, 100]]), "{around_pole:?}");
    }
}
