//! Refining a region, finding weights for the linear bound, and seeing where its error comes from.

use super::Boxes;
use crate::coq::{
    mirror::{Range, Region},
    proof::{Proof, Step},
    tape::{Condition, Function, Node, Op, Tape},
};

/// The most refinements in a row.
pub const ROUNDS: usize = 3;
/// Another round follows if some variable keeps less than this share of its range.
const PROGRESS: f64 = 0.8;
/// How much of a choice's worst error to expect where the bound takes one branch for it.
const ARM_ERROR: f64 = 0.2;
/// What an unbounded error counts as.
const VAST: f64 = 1e100;

type Weights = Vec<(Node, f64)>;

pub enum Look {
    Closed(Proof),
    Open(Outlook),
}

/// A region that the linear bound does not close.
#[derive(Clone)]
pub struct Outlook {
    pub region: Region,
    /// The refinements that led to it.
    pub rounds: usize,
    /// The switch that the bound is on, and how far the bound is from closing the region.
    objective: Option<Node>,
    pub shortfall: f64,
    pub error: f64,
    /// The error that each variable causes.
    pub blames: Vec<f64>,
    /// The open choice or partial operation with the largest error.
    pub worst: Option<Node>,
    /// The supposed alternatives that are not decided.
    pub alternatives: Vec<(Condition, bool)>,
}

impl Boxes<'_> {
    pub fn look(&mut self, mut region: Region, most_rounds: usize) -> Look {
        self.budget = self.budget.saturating_sub(1);
        region.reach(&self.tape);
        let mut rounds = 0;
        loop {
            let before: Vec<Range> = self.tape.variables.iter().map(|&x| region.range(x)).collect();
            rounds += 1;
            if region.refine(&self.tape).is_err() {
                return Look::Closed(Proof::CLOSED.refined(rounds));
            }
            let (weights, bound, alternatives) = self.weights(&region);
            if bound > 0.0 && !region.linear_bound(&self.tape, &weights, |_, _, _| true).signs().zero {
                return Look::Closed(Step::Linear(weights).then([]).refined(rounds));
            }
            let mut shares =
                self.tape.variables.iter().zip(before).map(|(&x, old)| share(region.range(x), old));
            if rounds == most_rounds || !shares.any(|share| share < PROGRESS) {
                let (objective, shortfall) = (weights.first().map(|weight| weight.0), -bound);
                let (error, blames, worst) = blame(&self.tape, &region, &weights);
                let outlook =
                    Outlook { region, rounds, objective, shortfall, error, blames, worst, alternatives };
                return Look::Open(outlook);
            }
        }
    }

    /// The best weights with the objective's first, the bound that they promise, and the open alternatives.
    fn weights(&mut self, region: &Region) -> (Weights, f64, Vec<(Condition, bool)>) {
        let (literals, alternatives) = region.literals(&self.tape);
        // Each of these is at most 0.
        let mut sides: Vec<(Node, f64)> = Vec::new();
        for (switch, signs) in region.aim(&self.tape).into_iter().chain(literals) {
            let range = region.range(switch);
            for (sign, is_bound, end) in [(1.0, !signs.above, range.high), (-1.0, !signs.below, range.low)] {
                if is_bound && (end == 0.0 || sides.is_empty()) && !sides.contains(&(switch, sign)) {
                    sides.push((switch, sign));
                }
            }
        }
        let rows: Vec<_> =
            sides.iter().filter_map(|&side| Some((side, row(&self.tape, region, side)?))).collect();
        let Some(((objective, (centre, rises)), others)) = rows.split_first() else {
            return (sides, f64::NEG_INFINITY, alternatives);
        };
        self.simplex.start(*centre, rises.iter().copied());
        for (index, (_, (centre, rises))) in others.iter().enumerate() {
            let reach = rises.iter().map(|rise| rise.abs()).sum::<f64>();
            if centre + reach > 0.0 {
                self.simplex.add_row(index, *centre, reach, rises.iter().copied());
            }
        }
        let bound = self.simplex.solve(f64::INFINITY);
        let mut weights = if bound.is_finite() { vec![*objective] } else { Vec::new() };
        self.simplex.multipliers(|index, weight| {
            let (switch, sign) = others[index].0;
            weights.extend(Some((switch, sign * shortened(weight))).filter(|weight| weight.1.is_finite()));
        });
        if bound <= 0.0 && sides[0] != *objective {
            // The conclusion has no bound yet, and that is what the next split should mend.
            return (sides, f64::NEG_INFINITY, alternatives);
        }
        (weights, bound, alternatives)
    }
}

/// With 24 bits, which keeps the proof's text short.
fn shortened(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & !((1 << 29) - 1))
}

/// A linear lower bound on a weighted switch: its value at the centre, and its rise towards each upper face.
fn row(tape: &Tape, region: &Region, side: (Node, f64)) -> Option<(f64, Vec<f64>)> {
    let (mut at_centre, mut rises) = (0.0, vec![0.0; tape.variables.len()]);
    let rest = region.linear_bound(tape, &[side], |node, weight, line| match tape.op(node) {
        Op::Var(i) if line.rest.is_bounded() => {
            at_centre += weight.middle() * line.rest.middle();
            rises[i as usize] = weight.middle() * line.rest.width() / 2.0;
            false
        }
        _ => true,
    });
    let centre = rest.low + at_centre;
    (centre.is_finite() && rises.iter().all(|rise| rise.is_finite())).then_some((centre, rises))
}

/// Hands each node's error down to the variables. Returns the total, their shares, and the worst choice.
fn blame(tape: &Tape, region: &Region, weights: &[(Node, f64)]) -> (f64, Vec<f64>, Option<Node>) {
    let limited = |x: f64| if x < VAST { x } else { VAST };
    // By node: its own error, and how much each argument moves it.
    let mut errors = vec![(0.0, None); region.facts.len()];
    let (mut total, mut worst) = (0.0, (0.0, None));
    region.linear_bound(tape, weights, |node, weight, line| {
        if !matches!(tape.op(node), Op::Var(_)) {
            let takes_arm = match tape.op(node) {
                Op::Max(..) => weight.middle() >= 0.0,
                Op::Min(..) => weight.middle() < 0.0,
                _ => false,
            };
            let expected = if takes_arm { ARM_ERROR } else { 1.0 };
            let error = limited(expected * weight.magnitude() * line.rest.width());
            let moves = |&(a, slope): &(Node, Range)| limited(slope.magnitude() * region.range(a).width());
            let share =
                if let [a, b] = &line.slopes[..] { Some(moves(a) / (moves(a) + moves(b))) } else { None };
            errors[node as usize] = (error, share.filter(|share| share.is_finite()));
            total += error;
        }
        true
    });
    let mut blames = vec![0.0; errors.len()];
    for &node in region.watched.iter().rev() {
        let (op, (own, share), inherited) = (tape.op(node), errors[node as usize], blames[node as usize]);
        if own + inherited == 0.0 {
            continue;
        }
        // Below an unbounded node there is no line, and so no error of its own.
        let stake = if region.range(node).is_bounded() { own } else { own + inherited };
        if stake >= worst.0 && stake > 0.0 && is_open(tape, region, op) {
            worst = (stake, Some(node));
        }
        let mut arguments = region.taken(tape, op).map_or(op.arguments(), |taken| [taken][..].into());
        arguments.retain(|a| !region.range(*a).is_thin());
        for (position, &a) in arguments.iter().enumerate() {
            let even = 1.0 / arguments.len() as f64;
            let part = share.filter(|_| arguments.len() == 2).map_or(even, |s| [s, 1.0 - s][position]);
            blames[a as usize] += own * even + inherited * part;
        }
        if let (Op::Choose(condition, ..), None) = (op, region.taken(tape, op)) {
            tape.switches(condition, &mut |switch| blames[switch as usize] += own / 2.0);
        }
    }
    (total, tape.variables.iter().map(|&x| blames[x as usize]).collect(), worst.1)
}

/// Whether a case would make the operation smooth.
fn is_open(tape: &Tape, region: &Region, op: Op) -> bool {
    match op {
        Op::Min(..) | Op::Max(..) | Op::Choose(..) => region.taken(tape, op).is_none(),
        Op::Apply(Function::Abs | Function::Sqrt, a) => region.signs(a).below && region.signs(a).above,
        Op::Apply(Function::Inv | Function::Ln, a) | Op::Div(_, a) => {
            let signs = region.signs(a);
            signs.zero && (signs.below || signs.above)
        }
        _ => false,
    }
}

/// How much of the old range the new one keeps. Far out, it is the orders of magnitude that count.
pub fn share(new: Range, old: Range) -> f64 {
    let extent = |x: Range| libm::asinh(x.high.min(1e300)) - libm::asinh(x.low.max(-1e300));
    let share = if old.is_bounded() { new.width() / old.width() } else { extent(new) / extent(old) };
    if share.is_nan() { 1.0 } else { share }
}

impl Outlook {
    /// A measure of the leaves that one of its parts will take.
    pub fn cost_of(&self, part: &Look, tape: &Tape) -> f64 {
        let Look::Open(part) = part else { return 0.0 };
        let ratio = |new: f64, old: f64| match new / old {
            ratio if ratio >= 0.0 && part.objective == self.objective => ratio,
            _ => 1.0,
        };
        let shares =
            tape.variables.iter().map(|&x| share(part.region.range(x), self.region.range(x)).max(1e-3));
        let error = ratio(part.error, self.error).clamp(1e-3, 1e3) * shares.product::<f64>().sqrt();
        ((ratio(part.shortfall, self.shortfall).min(1.0) + 0.1) * error.sqrt()).sqrt()
    }
}
