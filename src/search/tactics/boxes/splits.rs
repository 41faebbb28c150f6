//! Which splits are worth a look, and which of them is best.
//!
//! The constants were tuned for the fewest leaves on the built-in claims. None is sensitive.

use smallvec::SmallVec;

use super::{
    forecast::Forecast,
    kernel::{LANES, Program},
};
use crate::{
    search::evaluate::functions::Range,
    trusted::{
        checker::{Area, Checker, Split},
        graph::Node,
    },
};

const CANDIDATES: usize = LANES / 2;
/// A variable with less blame than this share of the greatest is only a reserve.
const NOTABLE_BLAME: f64 = 0.25;
/// A bound that falls short by this many times its error will not close on smaller boxes either.
const STALLED: f64 = 1.5;
const NEGLECTED: f64 = 16384.0;
/// A part that keeps more than this share of the bound's shortfall has gained nothing.
const NO_GAIN: f64 = 0.98;

pub type Candidates = SmallVec<[Split; CANDIDATES]>;

/// Splits to compare for a region, and the bound that they have to improve.
pub struct Shortlist {
    pub splits: Candidates,
    /// Cuts to try if none of the splits gains anything.
    pub reserves: Candidates,
    objective: Option<u32>,
    bound: f64,
    error: f64,
}

/// A candidate's position, and what its two parts look like.
pub struct Choice {
    pub index: usize,
    pub cost: f64,
    pub gains: bool,
}

/// One open lane of a forecast, and the region that it stands for.
pub struct OpenLane<'a> {
    pub checker: &'a Checker,
    pub program: &'a Program,
    pub forecast: &'a Forecast<'a>,
    pub lane: usize,
    pub region: &'a Area,
    pub depth: u32,
}

impl OpenLane<'_> {
    pub fn shortlist(&self) -> Shortlist {
        let lane = &self.forecast.lanes[self.lane];
        let (objective, bound, error) = (lane.objective, lane.bound, self.forecast.error(self.lane));
        let mut shortlist =
            Shortlist { splits: Candidates::new(), reserves: Candidates::new(), objective, bound, error };
        let is_stalled = objective.is_none() || -bound > STALLED * error;
        let premise_case = self.premise_case();
        if let Some(case) = self.domain_case().or(premise_case.filter(|_| is_stalled)) {
            shortlist.splits.push(case);
            return shortlist;
        }

        let mut cases: SmallVec<[Split; 2]> =
            [self.choice_case(), premise_case].into_iter().flatten().collect();
        if cases.len() == 2 && (cases[0] == cases[1] || self.region.ranges().len() > 2) {
            cases.remove(self.depth as usize % 2);
        }
        let mut ranked = self.variables_by_blame(!is_stalled);
        // Blame can dwell on one variable for ever, so now and then a far wider one goes first.
        if self.depth % 8 == 7 && ranked.iter().any(|rank| rank.1 > NEGLECTED * ranked[0].1) {
            ranked = self.variables_by_blame(false);
            ranked.truncate(1);
        }
        let notable = ranked.partition_point(|&(blame, ..)| blame >= NOTABLE_BLAME * ranked[0].0);
        let (notable, others) = ranked.split_at(notable.min(CANDIDATES - cases.len()));
        let cut = |variable: Node, share: f64| cut(self.checker, variable, self.range(variable), share);
        // The lanes that are left try cuts off the centre.
        let cuts = [0.5, 0.25, 0.75]
            .into_iter()
            .flat_map(|share| notable.iter().filter_map(move |rank| cut(rank.2, share)));
        shortlist.splits.extend(cuts.take(CANDIDATES - cases.len()).chain(cases));
        shortlist.reserves.extend(others.iter().filter_map(|rank| cut(rank.2, 0.5)).take(CANDIDATES));
        if shortlist.splits.is_empty() {
            std::mem::swap(&mut shortlist.splits, &mut shortlist.reserves);
        }
        shortlist
    }

    pub fn range(&self, node: Node) -> Range {
        self.forecast.kernel.range(node, self.lane)
    }

    /// Blame, width and variable. Width breaks ties, and decides where blame is no guide.
    fn variables_by_blame(&self, trusts_blame: bool) -> SmallVec<[(f64, f64, Node); 10]> {
        let mut ranked: SmallVec<[(f64, f64, Node); 10]> = SmallVec::new();
        for (variable, whole) in self.checker.bounding_box().iter().enumerate() {
            let blame =
                if trusts_blame { self.forecast.weighing.blames[variable][self.lane].max(0.0) } else { 0.0 };
            let width = relative_width(self.range(variable as Node), [whole.inf(), whole.sup()]);
            if width > 0.0 {
                ranked.push((blame, width, variable as Node));
            }
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        ranked
    }
}

impl Shortlist {
    /// The split whose parts look cheapest to finish, given a forecast of them all.
    pub fn best(&self, splits: &[Split], forecast: &Forecast, region: &Area) -> Choice {
        let choices = splits.iter().enumerate().map(|(index, split)| {
            let parts = [2 * index, 2 * index + 1].map(|lane| self.judge(forecast, lane, region));
            let handicap = if matches!(split, Split::Cut { .. }) { 1.0 + 0.05 * index as f64 } else { 1.0 };
            let gains = parts.iter().any(|part| part.0 < NO_GAIN);
            Choice { index, cost: handicap * (parts[0].1 + parts[1].1), gains }
        });
        choices.min_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap_or(Choice {
            index: 0,
            cost: f64::INFINITY,
            gains: false,
        })
    }

    /// The share of the shortfall that a part keeps, and a measure of the leaves that it will take.
    fn judge(&self, forecast: &Forecast, index: usize, region: &Area) -> (f64, f64) {
        let lane = &forecast.lanes[index];
        if lane.is_closed {
            return (0.0, 0.0);
        }
        let (mut shortfall, mut error, mut volume) = (1.0, 1.0, 1.0);
        if lane.objective == self.objective && lane.bound.is_finite() && self.bound.is_finite() {
            shortfall = (lane.bound / self.bound).clamp(0.0, 1.0);
            error = if self.error > 0.0 { (forecast.error(index) / self.error).clamp(0.0, 1e6) } else { 1.0 };
        }
        for (variable, range) in region.ranges().iter().enumerate().filter(|(_, range)| !range.is_singleton())
        {
            let narrowed = forecast.kernel.range(variable as Node, index);
            volume *= relative_width(narrowed, [range.inf(), range.sup()]).max(1e-3);
        }
        let cost = ((shortfall + 0.1) * (error * f64::sqrt(volume)).sqrt()).sqrt();
        (shortfall, if cost.is_nan() { 1.0 } else { cost })
    }
}

/// Halves first, so that the widest range does not overflow.
pub fn relative_width(part: Range, whole: Range) -> f64 {
    if whole.iter().any(|end| end.is_infinite()) {
        // Far out, it is the ratio of the ends that counts.
        return ((libm::asinh(part[1]) - libm::asinh(part[0])) / 8.0).min(1.0);
    }
    let half_width = |[low, high]: Range| high / 2.0 - low / 2.0;
    if whole[0] < whole[1] { half_width(part) / half_width(whole) } else { 0.0 }
}

/// A cut about `share` of the way through what is left of a variable's range.
pub fn cut(checker: &Checker, variable: Node, range: Range, share: f64) -> Option<Split> {
    let whole = checker.bounding_box()[variable as usize].wid();
    Some(Split::Cut {
        variable,
        at: power_of_ten(range, whole, share).or_else(|| short_decimal(range, share))?,
    })
}

/// Far out and very near to 0, halving would take hundreds of cuts. There it is the exponent that is cut.
fn power_of_ten([low, high]: Range, whole: f64, share: f64) -> Option<f64> {
    if low < 0.0 {
        return (high <= 0.0).then(|| power_of_ten([-high, -low], whole, 1.0 - share))?.map(|at| -at);
    }
    let is_tiny = high < 1e-9 * whole.min(1.0);
    let ratio = if is_tiny || (whole.is_infinite() && low >= 100.0) { 1e3 } else { 1e12 };
    if high < ratio * low || (low == 0.0 && !is_tiny) {
        return None;
    }
    let top = libm::log10(high);
    let bottom = if low == 0.0 { (2.0 * top).max(-320.0) } else { libm::log10(low) };
    let at = format!("1e{}", (bottom + share * (top - bottom)).round()).parse().ok()?;
    (low < at && at < high).then_some(at)
}

/// A number with few digits, strictly inside the range and about `share` of the way through it.
pub fn short_decimal([low, high]: Range, share: f64) -> Option<f64> {
    let target = low * (1.0 - share) + high * share;
    let slack = (high / 2.0 - low / 2.0) * 0.1;
    let mut scale = 1.0;
    while scale * slack < 0.5 && scale < 1e22 {
        scale *= 10.0;
    }
    let coarse = (target * (scale / 10.0)).round() / (scale / 10.0);
    let candidates = [0.0, coarse, (target * scale).round() / scale, target];
    candidates.into_iter().find(|&at| (at - target).abs() <= slack && low < at && at < high)
}
