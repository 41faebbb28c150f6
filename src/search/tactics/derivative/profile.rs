//! The margin and its slope along one variable, sampled evenly and at all scales near the ends.

use super::Goal;
use crate::{
    search::{
        evaluate::{Enclosure, Rounded, Sampler, functions::Range},
        numeric::fractions::dyadic,
        room::inner,
        symbolic::Side,
    },
    trusted::graph::Number,
};

/// A margin below this share of its usual size is too little for boxes, if the contact is of high order.
const TOUCHING: f64 = 1e-7;

pub struct Profile {
    pub ends: [End; 2],
    /// In rising order, strictly between the ends.
    pub samples: Vec<Sample>,
    /// The margin's usual size.
    pub scale: f64,
    pub curve: Curve,
}

/// The margin as a function of the variable.
pub struct Curve {
    variable: usize,
    /// A value for each variable.
    point: Vec<f64>,
    samplers: Samplers,
}

/// For the margin and the slope.
enum Samplers {
    Floats([Sampler; 2]),
    Precise([Sampler<Enclosure>; 2]),
}

#[derive(Clone, Copy)]
pub struct End {
    /// `None` if it is infinite.
    pub term: Option<Number>,
    pub at: f64,
    pub margin: Rounded,
}

#[derive(Clone, Copy)]
pub struct Sample {
    pub at: f64,
    pub margin: Rounded,
    pub slope: Rounded,
}

impl End {
    /// Whether it is infinite, or the margin has no value there.
    pub fn is_singular(self) -> bool {
        !self.margin.value.is_finite()
    }
}

impl Sample {
    /// The slope towards a side, or 0 if rounding hides its sign.
    pub fn rise(&self, side: Side) -> f64 {
        if self.slope.has_sign() { self.slope.value * side.sign() } else { 0.0 }
    }
}

impl Curve {
    pub fn point(&mut self, at: f64) -> &[f64] {
        self.point[self.variable] = at;
        &self.point
    }

    fn sample(&mut self, at: f64) -> Sample {
        self.point[self.variable] = at;
        let [margin, slope] = match &mut self.samplers {
            Samplers::Floats(both) => both.each_mut().map(|one| one.at(&self.point)),
            Samplers::Precise(both) => both.each_mut().map(|one| one.at(&self.point).rounded()),
        };
        Sample { at, margin, slope }
    }

    /// The units of work for so many samples.
    pub fn cost(&self, samples: usize) -> u64 {
        match &self.samplers {
            Samplers::Floats([_, slope]) => slope.cost(3 * samples),
            Samplers::Precise([_, slope]) => slope.cost(2 * samples),
        }
    }
}

impl Profile {
    /// `None` if floats give no value anywhere.
    pub fn new(Goal { terms, margin, .. }: Goal, variable: usize, is_precise: bool) -> Option<Self> {
        let both = [margin, terms.derivative(margin, variable)];
        let ranges: Vec<Range> = terms.claim.bounding_box().iter().map(|x| [x.inf(), x.sup()]).collect();
        let mut curve = Curve {
            variable,
            point: ranges.iter().copied().map(inner).collect(),
            samplers: match is_precise {
                true => Samplers::Precise(both.map(|one| terms.precise_sampler(one))),
                false => Samplers::Floats(both.map(|one| terms.sampler(one))),
            },
        };
        // An end that has another variable in it is replaced by the side of the bounding box.
        let tightest = terms.tightest_ends(variable, &vec![f64::NAN; ranges.len()]);
        let ends = Side::BOTH.map(|side| {
            let face = ranges[variable][side];
            let is_tight =
                |&(_, at): &(_, f64)| (at - face) * side.sign() < 2e-9 * (1.0 + face.abs().min(1e300));
            match tightest[side].filter(is_tight).or(face.is_finite().then(|| (terms.constant(face), face))) {
                Some((term, at)) => End { term: Some(term), at, margin: curve.sample(at).margin },
                None => End { term: None, at: face, margin: Rounded::UNDEFINED },
            }
        });
        let mut samples: Vec<_> = places(ends.map(|end| end.at))
            .into_iter()
            .step_by(if is_precise { 2 } else { 1 })
            .map(|at| curve.sample(at))
            .collect();
        // Where floats overflow they say nothing.
        samples.retain(|sample| sample.margin.value.is_finite() && sample.slope.value.is_finite());
        let margins = samples.iter().map(|sample| sample.margin).filter(|margin| margin.has_sign());
        let scale = margins.fold(0.0, |most, margin| margin.value.max(most)).min(1.0);
        (!samples.is_empty()).then_some(Self { ends, samples, scale, curve })
    }

    pub fn is_touching(&self, margin: Rounded) -> bool {
        margin.value.is_finite() && (margin.is_zero() || margin.value < TOUCHING * self.scale)
    }

    /// The samples, starting at one side.
    pub fn from(&self, side: Side) -> impl Iterator<Item = &Sample> {
        let count = self.samples.len();
        (0..count).map(move |index| &self.samples[[index, count - 1 - index][side]])
    }

    /// A range around the first inner minimum at which the sides touch.
    pub fn inner_touching(&mut self) -> Option<Range> {
        let signed: Vec<Sample> = self.samples.iter().copied().filter(|it| it.slope.has_sign()).collect();
        let minima =
            signed.windows(2).filter(|pair| pair[0].slope.is_negative() && pair[1].slope.is_positive());
        minima.take(64).find_map(|pair| {
            let around = [pair[0].at, pair[1].at];
            let flat = Side::BOTH.map(|side| self.last_rise(around, side));
            let least = self.curve.sample(inner(flat)).margin;
            self.is_touching(least).then_some(flat)
        })
    }

    /// By bisection, the place closest to a minimum at which the margin clearly rises towards this side.
    fn last_rise(&mut self, around: Range, side: Side) -> f64 {
        let mut rising = around[side];
        let mut other = around[side.opposite()];
        for _ in 0..52 {
            let middle = rising.midpoint(other);
            if self.curve.sample(middle).rise(side) > 0.0 {
                rising = middle;
            } else {
                other = middle;
            }
        }
        rising
    }

    /// A short number near the middle.
    pub fn middle(&self) -> Option<f64> {
        let [low, high] = self.ends.map(|end| end.at);
        let centre = inner([low, high]);
        let reach = (high / 8.0 - low / 8.0).min(0.4 + low.abs().min(high.abs()).min(1e300) / 4.0);
        dyadic(centre - reach, centre + reach)
    }
}

/// Places spread evenly, and at all scales from each end and from 0.
fn places([low, high]: Range) -> Vec<f64> {
    let radius = (high / 2.0 - low / 2.0).min(1e300);
    let from = if low.is_finite() { low } else { high.min(16.0) - 32.0 };
    let to = if high.is_finite() { high } else { from.max(-16.0) + 32.0 };
    // The offset keeps them off the simple numbers, where terms may be singular.
    let shares = (1..48).map(|step| (f64::from(step) + 0.13) / 48.0);
    let mut places: Vec<f64> = shares.map(|share| from * (1.0 - share) + to * share).collect();
    let mut distance = 1e-6 * radius.min(1.0);
    while 0.0 < distance && distance < radius.min(1e12) {
        places.extend([low + distance, high - distance]);
        if radius > 16.0 {
            places.extend([distance, -distance]);
        }
        distance = (1.9 * distance).next_up();
    }
    places.retain(|&at| low < at && at < high);
    places.sort_by(f64::total_cmp);
    places.dedup_by(|a, b| (*a - *b).abs() < 1e-9 * radius.min(1.0));
    places
}
