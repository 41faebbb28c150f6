//! Which splits are worth a look, and which of them is best.

use smallvec::SmallVec;

use super::{
    curves::Range,
    forecast::Forecast,
    kernel::{LANES, Program},
    tune,
};
use crate::{
    checker::{Checker, Region, Split},
    graph::{Function, Node, Op, Signs, Tape},
};

const CANDIDATES: usize = LANES / 2;

/// Splits to compare for a region, and the bound that they have to improve.
pub struct Lead {
    pub splits: SmallVec<[Split; CANDIDATES]>,
    objective: Option<u32>,
    bound: f64,
    error: f64,
}

/// One open lane of a forecast, and the region that it stands for.
pub struct Outlook<'a> {
    pub checker: &'a Checker,
    pub program: &'a Program,
    pub forecast: &'a Forecast<'a>,
    pub lane: usize,
    pub region: &'a Region,
    pub depth: u32,
}

impl Outlook<'_> {
    pub fn lead(&self) -> Lead {
        let lane = &self.forecast.lanes[self.lane];
        let mut lead = Lead {
            splits: SmallVec::new(),
            objective: lane.objective,
            bound: lane.bound,
            error: self.forecast.error(self.lane),
        };
        if let Some(case) = self.domain_case() {
            lead.splits.push(case);
            return lead;
        }

        // A bound that falls short by more than its error will not rise on smaller boxes: it lacks a premise.
        let is_stalled = lane.objective.is_none() || -lane.bound > tune("STALL", 1.5) * lead.error;
        let premise_case = self.premise_case();
        if is_stalled && let Some(case) = premise_case {
            lead.splits.push(case);
            return lead;
        }
        let mut cases: SmallVec<[Split; 2]> =
            [self.choice_case(), premise_case].into_iter().flatten().collect();
        if cases.len() == 2 && (cases[0] == cases[1] || self.region.ranges().len() > 2) {
            cases.remove(self.depth as usize % 2);
        }
        let variables = self.variables_by_blame(!is_stalled);
        let cut = |variable: Node, share: f64| {
            Some(Split::Cut { variable, at: short_decimal(self.range(variable), share)? })
        };
        // With few variables, the spare lanes try cuts off the centre.
        let cuts = [0.5, 0.5 - tune("SIDE", 0.25), 0.5 + tune("SIDE", 0.25)]
            .into_iter()
            .flat_map(|share| variables.iter().filter_map(move |&v| cut(v, share)));
        lead.splits.extend(cuts.take(tune("CAND", 4.0) as usize - cases.len()));
        lead.splits.extend(cases);
        lead
    }

    fn range(&self, node: Node) -> Range {
        self.forecast.kernel.range(node, self.lane)
    }

    /// The range of a node that the program leaves out is left over from another region.
    fn has_range(&self, node: Node) -> bool {
        matches!(self.tape().op(node), Op::Variable | Op::Constant(_) | Op::Pi) || self.program.computes(node)
    }

    fn tape(&self) -> &Tape {
        self.checker.tape()
    }

    /// Width breaks ties, and decides where there is no linear bound.
    fn variables_by_blame(&self, has_bound: bool) -> SmallVec<[Node; 10]> {
        let mut ranked: SmallVec<[(f64, f64, Node); 10]> = SmallVec::new();
        for (variable, whole) in self.checker.bounding_box().iter().enumerate() {
            let blame =
                if has_bound { self.forecast.weighing.blames[variable][self.lane].max(0.0) } else { 0.0 };
            let width = relative_width(self.range(variable as Node), [whole.inf(), whole.sup()]);
            ranked.extend((width > 0.0).then_some((blame, width, variable as Node)));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        let least = ranked.first().map_or(0.0, |first| first.0 * tune("THETA", 0.25));
        ranked.into_iter().filter(|rank| rank.0 >= least).map(|(_, _, variable)| variable).collect()
    }

    /// An operation that may be undefined blocks every bound, so its domain is split off first.
    fn domain_case(&self) -> Option<Split> {
        self.program.guards.iter().find_map(|guard| {
            let (tape, op) = (self.tape(), self.tape().op(guard.operation));
            let argument = self.range(*op.arguments().last()?);
            let is_at_edge = match op {
                Op::Apply(Function::Asin | Function::Acos, _) => argument[0] < -1.0 || 1.0 < argument[1],
                Op::Apply(Function::Sqrt, _) => argument[0] < 0.0,
                Op::Atan2(y, _) => {
                    [argument, self.range(y)].iter().all(|side| side[0] <= 0.0 && 0.0 <= side[1])
                }
                _ => argument[0] <= 0.0 && (0.0 <= argument[1] || matches!(op, Op::Apply(..))),
            };
            let signs = match guard.inside {
                Signs::NON_ZERO if self.range(guard.switch).iter().sum::<f64>() > 0.0 => Signs::POSITIVE,
                Signs::NON_ZERO => Signs::NEGATIVE,
                inside => inside,
            };
            let is_new = || self.region.cases().iter().all(|case| case.0 != guard.switch);
            let is_crossed = || self.straddles(guard.switch, signs);
            (is_at_edge && is_new() && is_crossed()).then(|| case(tape, guard.switch, signs))?
        })
    }

    fn choice_case(&self) -> Option<Split> {
        let (errors, nodes) = &self.forecast.weighing.worst_choice;
        match self.tape().op(nodes[self.lane] as Node) {
            _ if errors[self.lane] <= 0.0 => None,
            Op::Min(.., switch) | Op::Max(.., switch) => self.case_if_open(switch.node, Signs::NON_POSITIVE),
            Op::If(condition, ..) => self.open_comparison(condition),
            _ => None,
        }
    }

    /// A premise such as an `or` gives no inequality until one of its comparisons is decided.
    fn premise_case(&self) -> Option<Split> {
        self.program.premises.iter().rev().find_map(|&(node, _)| match self.tape().op(node) {
            Op::Test(..) | Op::And(..) | Op::Or(..) => self.open_comparison(node),
            _ => None,
        })
    }

    /// A case on a comparison that the condition still turns on.
    fn open_comparison(&self, condition: Node) -> Option<Split> {
        let mut pending: SmallVec<[Node; 8]> = SmallVec::from_slice(&[condition]);
        // Shared conditions could otherwise be visited an exponential number of times.
        for _ in 0..1000 {
            match self.tape().op(pending.pop()?) {
                Op::Test(switch, signs) => {
                    if let Some(case) = self.case_if_open(switch, signs) {
                        return Some(case);
                    }
                }
                Op::Not(a) => pending.push(a),
                Op::And(a, b) if self.range(a)[1] > 0.0 && self.range(b)[1] > 0.0 => pending.extend([b, a]),
                Op::Or(a, b) if self.range(a)[0] < 0.0 && self.range(b)[0] < 0.0 => pending.extend([b, a]),
                _ => {}
            }
        }
        None
    }

    fn case_if_open(&self, switch: Node, signs: Signs) -> Option<Split> {
        // An equation takes two cases, since "not 0" is no range.
        let ways: &[Signs] = match signs {
            Signs::DEFINED => &[],
            Signs::ZERO | Signs::NON_ZERO => &[Signs::NEGATIVE, Signs::POSITIVE],
            _ => &[signs],
        };
        let is_new = |signs: Signs| {
            let mut earlier = self.region.cases().iter().filter(|case| case.0 == switch);
            earlier.all(|case| case.1.meets(signs) && case.1.meets(Signs::DEFINED - signs))
        };
        let signs = ways.iter().find(|&&signs| is_new(signs) && self.straddles(switch, signs))?;
        case(self.tape(), switch, *signs)
    }

    /// Whether a switch may have one of these signs, and may have another.
    fn straddles(&self, switch: Node, signs: Signs) -> bool {
        let [low, high] = match self.tape().op(switch) {
            Op::Variable => self.range(switch),
            _ if self.program.computes(switch) => self.range(switch),
            _ if switch < self.tape().goal_end => return false,
            op if !op.arguments().into_iter().all(|argument| self.has_range(argument)) => return false,
            Op::Sub(a, b) => [self.range(a)[0] - self.range(b)[1], self.range(a)[1] - self.range(b)[0]],
            Op::Neg(a) => [-self.range(a)[1], -self.range(a)[0]],
            _ => return false,
        };
        let possible = Signs::NEGATIVE.when(low < 0.0)
            | Signs::ZERO.when(low <= 0.0 && 0.0 <= high)
            | Signs::POSITIVE.when(0.0 < high);
        possible.meets(signs) && possible.meets(Signs::DEFINED - signs)
    }
}

/// The case that sets these signs apart from the others, with the lower signs first.
pub fn case(tape: &Tape, switch: Node, signs: Signs) -> Option<Split> {
    let signs = if signs.meets(Signs::POSITIVE) { Signs::DEFINED - signs } else { signs };
    Some(Split::Case { switch: tape.switch_index(switch)?, signs })
}

impl Lead {
    /// The split whose parts look cheapest to finish, given a forecast of them all.
    pub fn best(&self, forecast: &Forecast, region: &Region) -> usize {
        let cost_of_part = |index: usize| {
            let lane = &forecast.lanes[index];
            if lane.is_closed {
                return tune("CLOSED", 0.0);
            }
            let is_comparable =
                lane.objective == self.objective && lane.bound.is_finite() && self.bound.is_finite();
            let gap = if is_comparable { (lane.bound / self.bound).min(tune("CAP", 1.0)) } else { 1.0 };
            let ranges = region.ranges().iter().enumerate();
            let widths = ranges.map(|(i, range)| {
                let whole = [range.inf(), range.sup()];
                if whole[0] < whole[1] {
                    relative_width(forecast.kernel.range(i as Node, index), whole).max(1e-3)
                } else {
                    1.0
                }
            });
            libm::pow(
                if is_comparable && self.error > 0.0 { forecast.error(index) / self.error } else { 1.0 },
                tune("R", 0.25),
            ) * libm::pow(gap + tune("OFF", 0.1), tune("P", 0.5))
                * libm::pow(widths.product::<f64>(), tune("Q", 0.125))
        };
        let costs = (0..self.splits.len()).map(|i| {
            (
                i,
                {
                    let (a, b) = (cost_of_part(2 * i), cost_of_part(2 * i + 1));
                    a.max(b) + tune("BETA", 1.0) * a.min(b)
                } * if matches!(self.splits[i], Split::Case { .. }) {
                    tune("CASE", 1.0)
                } else {
                    1.0 + tune("RANK", 0.05) * i as f64
                },
            )
        });
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(i, _)| i)
    }
}

/// Halves first, so that the widest range does not overflow.
pub fn relative_width(part: Range, whole: Range) -> f64 {
    let half_width = |[low, high]: Range| high / 2.0 - low / 2.0;
    if whole[0] < whole[1] { half_width(part) / half_width(whole) } else { 0.0 }
}

/// A number with few digits, strictly inside the range and about `share` of the way through it.
pub fn short_decimal([low, high]: Range, share: f64) -> Option<f64> {
    let target = low * (1.0 - share) + high * share;
    let slack = (high / 2.0 - low / 2.0) * tune("SLACK", 0.1);
    let mut scale = 1.0;
    while scale * slack < 0.5 && scale < 1e22 {
        scale *= 10.0;
    }
    let coarse = (target * (scale / 10.0)).round() / (scale / 10.0);
    let candidates = [0.0, coarse, (target * scale).round() / scale, target];
    candidates.into_iter().find(|&at| (at - target).abs() <= slack && low < at && at < high)
}
