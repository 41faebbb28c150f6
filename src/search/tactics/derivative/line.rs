//! Moves on an inequality in one variable.
//!
//! Boxes stall where the margin is 0, and at an end where it has no value. A point of the first kind is left
//! along a rising slope. An end of the second kind is approached along one.

use super::{
    Path, Prover, by_exact_steps, by_split,
    desk::{Desk, Goal},
    lions_share,
    sample::{Sample, Sampler},
    special::{dyadic, simplest},
};
use crate::{
    certificate::steps::reduce::{Way, write_derivative},
    search::{effort::Effort, outlook::inner, tactics::boxes::curves::Range},
    trusted::{
        checker::{Area, Split, reduce::Strict},
        graph::{Function, Number, Relation, Term},
    },
};

/// A margin below this share of its usual size is too little for boxes, if the contact is of high order.
const TOUCHING: f64 = 1e-7;

struct Line {
    goal: Goal,
    variable: usize,
    ends: [End; 2],
    /// In rising order, strictly between the ends.
    stations: Vec<Station>,
    /// The margin's usual size.
    scale: f64,
    /// A value for each variable, and the margin and its slope to evaluate there.
    point: Vec<f64>,
    samplers: [Sampler; 2],
}

#[derive(Clone, Copy)]
struct End {
    /// `None` if it is infinite.
    term: Option<Number>,
    at: f64,
    margin: Sample,
}

#[derive(Clone, Copy)]
struct Station {
    at: f64,
    margin: Sample,
    slope: Sample,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Roomy,
    Touching,
    /// Infinite, or the margin has no value there.
    Singular,
}

impl Prover {
    pub(super) fn on_line(
        &mut self,
        desk: &mut Desk,
        goal: Goal,
        variable: usize,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let (claim, whole) = (desk.claim, Area::whole(desk.claim));
        let mut line = Line::new(desk, goal, variable)?;
        effort.spend(line.samplers[1].cost(3 * line.stations.len())).ok()?;
        let kinds = line.ends.map(|end| line.kind(end));
        let mut halves = |at: Option<f64>, first| {
            by_split(claim, &whole, line.cut(at?), first, |_, area| self.part(claim, area, path, effort))
        };
        if let Some(failing) = line.stations.iter().find(|station| station.margin.sign() == Some(false)) {
            // Some assumption has to rule that out, and boxes can use it once the touching point is elsewhere.
            let mut at = line.point.clone();
            at[variable] = failing.at;
            let is_assumed = |&one| Sampler::new(&desk.terms, one).at(&at).value > 0.0;
            let may_hold = !claim.statement().assumptions.iter().all(is_assumed) && path.depth < 12;
            return halves(line.middle().filter(|_| may_hold), 0);
        }
        if line.stations.iter().all(|station| station.margin.sign().is_none()) {
            let anchors =
                [0.0, 1.0, -1.0].into_iter().filter(|at| line.ends[0].at < *at && *at < line.ends[1].at);
            let mut anchors =
                anchors.filter_map(|at| desk.constant(at)).chain(line.ends.iter().filter_map(|end| end.term));
            let start = anchors.next()?;
            let words =
                [0, 1].map(|side| line.step(desk, Some(start), side, line.ends[side].term, Strict::Neither));
            return self.with_derivatives(claim, &whole, &words, path, effort);
        }
        if let Some(flat) = line.inner_touching() {
            let (x, anchor, shown) = (desk.variable(variable)?, simplest(desk, flat), desk.holds(goal)?);
            let Some(anchor) = anchor else { return self.with_room(claim, effort) };
            let step = |relation| {
                desk.terms
                    .compare(relation, x, anchor)
                    .ok()
                    .and_then(|side| desk.have(Some(side), shown, &[]))
            };
            let words: Option<Vec<String>> =
                [Relation::AtMost, Relation::AtLeast].into_iter().map(step).collect();
            return self.with_steps(claim, &whole, &words?, path, effort);
        }
        if let Some(side) = kinds.iter().position(|&kind| kind == Kind::Touching) {
            return effort
                .within(lions_share(effort), |effort| self.away_from(desk, &line, side, path, effort))
                .or_else(|| self.by_rewriting(desk, goal, path, effort));
        }
        match kinds {
            [Kind::Singular, Kind::Singular] => {
                by_split(claim, &whole, line.cut(line.middle()?), 0, |_, area| {
                    self.part(claim, area, path, effort)
                })
            }
            [Kind::Singular, _] => self.near_singular_end(desk, &line, 0, path, effort),
            [_, Kind::Singular] => self.near_singular_end(desk, &line, 1, path, effort),
            _ => self.with_room(claim, effort),
        }
    }

    /// Follows the slope from a touching end for as long as it is clearly right, and leaves the rest to other moves.
    fn away_from(
        &mut self,
        desk: &mut Desk,
        line: &Line,
        side: usize,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let (claim, start, other) = (desk.claim, line.ends[side], line.ends[1 - side]);
        let mut steepest: f64 = 0.0;
        let turn = line.from(side).find(|station| {
            let rise = line.rise(station, 1 - side);
            // A slope that is infinite at the start says nothing of how small is small.
            steepest = if station.margin.value > 1e-3 * line.scale { steepest.max(rise) } else { 0.0 };
            rise < 0.0 || rise < 0.1 * steepest
        });
        let is_singular = other.term.is_some() && line.kind(other) == Kind::Singular;
        let limit = turn.map(|station| station.at).or(is_singular.then_some(other.at));
        let strict = match (line.goal.is_strict, start.margin.sign()) {
            (false, _) => Strict::Neither,
            (true, Some(true)) => Strict::Face,
            (true, _) => Strict::Slope,
        };
        let Some(limit) = limit else {
            let word = line.step(desk, start.term, 1 - side, other.term, strict);
            return self.with_derivatives(claim, &Area::whole(claim), &[word], path, effort);
        };
        let at = dyadic(start.at + 0.35 * (limit - start.at), start.at + 0.75 * (limit - start.at))?;
        let end = desk.constant(at)?;
        let word = [line.step(desk, start.term, 1 - side, Some(end), strict)];
        by_split(claim, &Area::whole(claim), line.cut(at), side, |part, area| match part == side {
            true => self.with_derivatives(claim, area, &word, path, effort),
            false => self.part(claim, area, path, effort),
        })
    }

    fn near_singular_end(
        &mut self,
        desk: &mut Desk,
        line: &Line,
        side: usize,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        // At a finite end, clearing denominators often leaves a margin that has a value there.
        let order = if line.ends[side].term.is_some() || line.is_hopeless_far_out(desk) {
            [0, 1, 2, 3]
        } else {
            [1, 3, 2, 0]
        };
        order.into_iter().find_map(|way| {
            effort.within(lions_share(effort), |effort| match way {
                0 => self.by_rewriting(desk, line.goal, path, effort),
                1 => self.towards(desk, line, side, path, effort),
                2 => self.close_to(desk, line, side, path, effort),
                _ => self.out_of_infinity(desk, line, side, path, effort),
            })
        })
    }

    /// Follows the slope to a singular end, from the last place at which it is wrong.
    fn towards(
        &mut self,
        desk: &mut Desk,
        line: &Line,
        side: usize,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let end = line.ends[side].term;
        self.along_slope(desk, line, [side, side], path, effort, |desk, start| {
            line.step(desk, start, side, end, Strict::Face)
        })
    }

    /// Follows the slope back from the limit at an infinite end, for as long as it is right.
    fn out_of_infinity(
        &mut self,
        desk: &mut Desk,
        line: &Line,
        side: usize,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        line.ends[side].term.is_none().then_some(())?;
        let strict = if line.goal.is_strict { Strict::Slope } else { Strict::Neither };
        self.along_slope(desk, line, [side, 1 - side], path, effort, |desk, end| {
            line.step(desk, None, 1 - side, end, strict)
        })
    }

    /// Takes a derivative step on the stretch next to one side in which the margin rises towards a side. `step`
    /// writes it, given the stretch's inner end.
    fn along_slope(
        &mut self,
        desk: &mut Desk,
        line: &Line,
        [side, towards]: [usize; 2],
        path: Path,
        effort: &mut Effort,
        step: impl Fn(&Desk, Option<Number>) -> String,
    ) -> Option<String> {
        let (claim, whole) = (desk.claim, Area::whole(desk.claim));
        let rising: Vec<&Station> =
            line.from(side).take_while(|station| line.rise(station, towards) >= 0.0).collect();
        rising.iter().any(|station| line.rise(station, towards) > 0.0).then_some(())?;
        if rising.len() == line.stations.len() {
            return self.with_derivatives(
                claim,
                &whole,
                &[step(desk, line.ends[1 - side].term)],
                path,
                effort,
            );
        }
        let [.., closer, _, first] = rising[..] else { return None };
        let at = dyadic(closer.at, first.at)?;
        let inner_end = desk.constant(at)?;
        let word = [step(desk, Some(inner_end))];
        by_split(claim, &whole, line.cut(at), side, |part, area| match part == side {
            true => self.with_derivatives(claim, area, &word, path, effort),
            false => self.part(claim, area, path, effort),
        })
    }

    /// Close enough to the end, the ranges of the functions may be all that the exact step needs of them.
    fn close_to(
        &mut self,
        desk: &Desk,
        line: &Line,
        side: usize,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let (claim, [end, other]) = (desk.claim, [line.ends[side].at, line.ends[1 - side].at]);
        [8.0, 256.0, 65536.0].into_iter().find_map(|factor: f64| {
            let place = |factor: f64| match end.is_finite() {
                true => end + (other - end).clamp(-1.0, 1.0) / factor,
                false => other + (factor * (1.0 + other.abs())).copysign(end),
            };
            by_split(
                claim,
                &Area::whole(claim),
                line.cut(dyadic(place(factor), place(2.0 * factor))?),
                side,
                |part, area| match part == side {
                    true => by_exact_steps(claim, area, &[], self.glance, effort),
                    false => self.part(claim, area, path, effort),
                },
            )
        })
    }
}

impl Line {
    fn new(desk: &mut Desk, goal: Goal, variable: usize) -> Option<Self> {
        let point: Vec<f64> =
            desk.claim.bounding_box().iter().map(|range| inner([range.inf(), range.sup()])).collect();
        // An end that has another variable in it is replaced by the side of the bounding box.
        let (whole, unknown) = (desk.claim.bounding_box()[variable], vec![f64::NAN; point.len()]);
        let tightest = desk.tightest_ends(variable, &unknown);
        let slope = desk.derivative(goal.margin, variable)?;
        let samplers = [goal.margin, slope].map(|number| Sampler::new(&desk.terms, number));
        let nowhere = End { term: None, at: 0.0, margin: Sample { value: f64::NAN, error: 0.0 } };
        let mut line =
            Self { goal, variable, ends: [nowhere; 2], stations: Vec::new(), scale: 0.0, point, samplers };
        for (side, face) in [whole.inf(), whole.sup()].into_iter().enumerate() {
            let is_tight = |end: &(Number, f64)| {
                (end.1 - face) * (0.5 - side as f64) > -1e-9 * (1.0 + face.abs().min(1e300))
            };
            let end = tightest[side].filter(is_tight).or_else(|| Some((desk.constant(face)?, face)));
            line.ends[side] = match end {
                Some((term, at)) => End { term: Some(term), at, margin: line.station(at).margin },
                None => End { at: face, ..nowhere },
            };
        }
        line.stations = places(line.ends.map(|end| end.at)).into_iter().map(|at| line.station(at)).collect();
        // Where floats overflow they say nothing.
        line.stations.retain(|station| station.margin.value.is_finite() && station.slope.value.is_finite());
        let sizes = line.stations.iter().filter(|station| station.margin.sign().is_some());
        line.scale = sizes.fold(0.0, |most: f64, station| most.max(station.margin.value)).min(1.0);
        (!line.stations.is_empty()).then_some(line)
    }

    fn station(&mut self, at: f64) -> Station {
        self.point[self.variable] = at;
        let [margin, slope] = self.samplers.each_mut().map(|sampler| sampler.at(&self.point));
        Station { at, margin, slope }
    }

    fn kind(&self, end: End) -> Kind {
        match end.margin {
            margin if !margin.value.is_finite() => Kind::Singular,
            margin if self.is_tiny(margin) => Kind::Touching,
            _ => Kind::Roomy,
        }
    }

    fn is_tiny(&self, margin: Sample) -> bool {
        margin.is_zero() || margin.value < TOUCHING * self.scale
    }

    /// The stations, starting at one side.
    fn from(&self, side: usize) -> impl Iterator<Item = &Station> {
        let count = self.stations.len();
        (0..count).map(move |index| &self.stations[if side == 0 { index } else { count - 1 - index }])
    }

    /// The slope towards a side, or 0 if rounding hides its sign.
    fn rise(&self, station: &Station, side: usize) -> f64 {
        station.slope.sign().map_or(0.0, |_| station.slope.value * (2.0 * side as f64 - 1.0))
    }

    /// A range around the first inner minimum at which the sides touch.
    fn inner_touching(&mut self) -> Option<Range> {
        let signed: Vec<(f64, bool)> =
            self.stations.iter().filter_map(|station| Some((station.at, station.slope.sign()?))).collect();
        signed.windows(2).filter(|pair| !pair[0].1 && pair[1].1).take(64).find_map(|pair| {
            let flat = [0, 1].map(|side| {
                let (mut sure, mut unsure) = (pair[side].0, pair[1 - side].0);
                for _ in 0..52 {
                    let middle = sure / 2.0 + unsure / 2.0;
                    *(if self.station(middle).slope.sign() == Some(side == 1) {
                        &mut sure
                    } else {
                        &mut unsure
                    }) = middle;
                }
                sure
            });
            let least = self.station(inner(flat)).margin;
            self.is_tiny(least).then_some(flat)
        })
    }

    /// Whether the margin has a power such as exp(x²) in it, which no number of derivatives makes simpler.
    fn is_hopeless_far_out(&self, desk: &mut Desk) -> bool {
        desk.terms.below(self.goal.margin.into()).into_iter().any(|value| {
            match desk.terms.list()[value.index()] {
                Term::Apply(Function::Exp, power) => {
                    !desk.variables_in(power).is_empty() && desk.solved(power, self.variable).is_none()
                }
                _ => false,
            }
        })
    }

    fn middle(&self) -> Option<f64> {
        let [low, high] = self.ends.map(|end| end.at);
        let (centre, reach) = (
            inner([low, high]),
            (high / 8.0 - low / 8.0).min(0.4 + low.abs().min(high.abs()).min(1e300) / 4.0),
        );
        dyadic(centre - reach, centre + reach)
    }

    fn cut(&self, at: f64) -> Split {
        Split::Cut { variable: self.variable as u32, at }
    }

    fn step(
        &self,
        desk: &Desk,
        start: Option<Number>,
        towards: usize,
        end: Option<Number>,
        strict: Strict,
    ) -> String {
        let way = Way { variable: self.variable, is_downward: towards == 0, start, end };
        write_derivative(&desk.terms, self.goal.margin, way, strict)
    }
}

/// Places spread evenly, and at all scales from each end and from 0.
fn places([low, high]: Range) -> Vec<f64> {
    let span = (high / 2.0 - low / 2.0).min(1e300);
    let from = if low.is_finite() { low } else { high.min(16.0) - 32.0 };
    let to = if high.is_finite() { high } else { from.max(-16.0) + 32.0 };
    let even =
        (1..48).map(|step| (f64::from(step) + 0.13) / 48.0).map(|share| from * (1.0 - share) + to * share);
    let distances = (0..)
        .map(|step| 1e-6 * span.min(1.0) * libm::pow(1.9, f64::from(step)))
        .take_while(|&distance| distance < span.min(1e12));
    let is_long = span > 16.0;
    let scaled = distances.flat_map(|distance| {
        [
            low + distance,
            high - distance,
            if is_long { distance } else { low },
            if is_long { -distance } else { low },
        ]
    });
    let mut places: Vec<f64> = even.chain(scaled).filter(|&at| low < at && at < high).collect();
    places.sort_by(f64::total_cmp);
    places.dedup_by(|a, b| (*a - *b).abs() < 1e-9 * span.min(1.0));
    places
}
