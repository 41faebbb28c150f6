//! Which splits are worth a look.

use super::outlook::Outlook;
use crate::coq::{
    mirror::{Range, Region, Signs},
    proof::Step,
    tape::{Cond, Condition, Function, Node, Op, Tape},
};

const CUTS: usize = 3;
/// A variable with less blame than this share of the greatest is not cut.
const NOTABLE_BLAME: f64 = 0.25;
/// A bound that falls short by this many times its error will not close on smaller boxes either.
const STALLED: f64 = 1.5;
/// A range whose ends differ by more than this factor is cut at their geometric mean.
const WIDE: f64 = 1000.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Split {
    Cut(Node, f64),
    Case(Node, Signs),
}

impl Split {
    pub fn step(self, tape: &mut Tape) -> Step {
        match self {
            Self::Cut(node, at) => Step::Cut(node, at),
            Self::Case(node, signs) => Step::Suppose(tape.condition(Cond::Sign(node, signs))),
        }
    }

    /// Of cuts that look alike, the one with the most blame wins.
    pub fn handicap(self, position: usize) -> f64 {
        if matches!(self, Self::Cut(..)) { 1.0 + 0.05 * position as f64 } else { 1.0 }
    }
}

impl Outlook {
    pub fn splits(&self, tape: &Tape, depth: usize) -> Vec<Split> {
        let region = &self.region;
        let is_stalled = !self.shortfall.is_finite() || self.shortfall > STALLED * self.error;
        let alternative = self.alternatives.iter().rev().find_map(|c| open_comparison(tape, region, c.0));
        let alternative = alternative.or_else(|| inequation(tape, region));
        if let Some(case) = alternative.filter(|_| is_stalled || depth % 4 == 3) {
            return vec![case];
        }
        let choice = self.worst.and_then(|node| case_for(tape, region, tape.op(node)));
        if let Some(case) = choice.filter(|_| !self.shortfall.is_finite() && depth % 2 == 1) {
            return vec![case];
        }
        let mut ranked: Vec<(f64, f64, Split)> = (tape.variables.iter().zip(&self.blames))
            .filter_map(|(&x, &blame)| {
                Some((blame, region.range(x).width(), Split::Cut(x, middle(region.range(x))?)))
            })
            .collect();
        // Blame can dwell on one variable for ever, and it is no guide while the bound is stalled.
        if depth % 8 == 7 && is_stalled {
            ranked.iter_mut().for_each(|rank| rank.0 = 0.0);
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        let notable = ranked.iter().take(CUTS).take_while(|rank| rank.0 >= NOTABLE_BLAME * ranked[0].0);
        notable.map(|rank| rank.2).chain(choice).chain(alternative).collect()
    }
}

fn case_for(tape: &Tape, region: &Region, op: Op) -> Option<Split> {
    match op {
        Op::Min(.., switch) | Op::Max(.., switch) => case(region, switch, Signs::NON_POSITIVE),
        Op::Choose(condition, ..) => open_comparison(tape, region, condition),
        Op::Apply(Function::Abs | Function::Sqrt, a) => case(region, a, Signs::NEGATIVE),
        Op::Apply(_, a) | Op::Div(_, a) => case(region, a, Signs::ZERO),
        _ => None,
    }
}

/// A case that helps to tell these signs from the others. An equation takes two, since "not 0" is no range.
fn case(region: &Region, switch: Node, signs: Signs) -> Option<Split> {
    let known = region.signs(switch);
    let divides = |signs: &Signs| known.overlaps(*signs) && known.overlaps(signs.others());
    let ways = if signs.below == signs.above { [Signs::POSITIVE, Signs::NEGATIVE] } else { [signs; 2] };
    ways.into_iter().find(divides).filter(|_| divides(&signs)).map(|signs| Split::Case(switch, signs))
}

/// A case on a comparison that the condition still turns on.
fn open_comparison(tape: &Tape, region: &Region, condition: Condition) -> Option<Split> {
    let mut open = Vec::new();
    region.open_comparisons(tape, condition, &mut open);
    open.into_iter().find_map(|(switch, signs)| case(region, switch, signs))
}

/// That a switch is not 0 says nothing to the linear bound until its sign is known.
fn inequation(tape: &Tape, region: &Region) -> Option<Split> {
    let mut literals = region.literals(tape).0.into_iter().filter(|(_, signs)| signs.below && signs.above);
    literals.find_map(|(switch, _)| case(region, switch, Signs::POSITIVE))
}

/// A float with few bits near the middle of a range, or towards its finite end.
fn middle(range: Range) -> Option<f64> {
    let Range { low, high } = range;
    let at = if low < 0.0 && high <= 0.0 {
        -middle(-range)?
    } else if low < 0.0 && !(range.is_bounded() && high.max(-low) < WIDE) {
        0.0
    } else if high == f64::INFINITY {
        (low * low).clamp(1.0, 1e300).max(2.0 * low)
    } else if high > WIDE * low.max(1.0) {
        low.max(1.0).sqrt() * high.sqrt()
    } else {
        let unit = libm::exp2(libm::log2(range.width() / 16.0).floor());
        (range.middle() / unit).round() * unit
    };
    (low < at && at < high && !range.is_thin()).then_some(at)
}
