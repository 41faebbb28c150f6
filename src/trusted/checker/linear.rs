//! A lower bound on a weighted sum of nodes, with an error that shrinks as the square of a box's width.
//!
//! The sum is kept as `total + Σ weight[node] * node`. From the top of the tape down, each node is replaced
//! by slopes times its arguments plus a remainder, until only ranges are left. At any one bad point, the
//! weights and slopes are real numbers inside our intervals, and each replacement can only lower the sum.
//! So the lower end of `total` bounds it. The upper end means nothing.

use inari::Interval;

use super::{
    Checker,
    fact::{Facts, ONE, ZERO, point},
};
use crate::trusted::{
    function::atan2,
    graph::{Function, Node, Op, Signs},
};

/// Only a node that is defined at every bad point ever has a weight.
pub(super) struct Sum<'a> {
    facts: &'a Facts,
    weights: &'a mut [Option<Interval>],
    total: Interval,
}

impl<'a> Sum<'a> {
    pub fn new(facts: &'a Facts, weights: &'a mut Vec<Option<Interval>>, nodes: usize) -> Self {
        weights.clear();
        weights.resize(nodes, None);
        Self { facts, weights, total: ZERO }
    }

    #[inline(always)]
    pub fn add(&mut self, weight: Interval, node: Node) {
        let slot = &mut self.weights[node as usize];
        *slot = Some(slot.map_or(weight, |earlier| earlier + weight));
    }

    #[inline(always)]
    fn add_times(&mut self, weight: Interval, slope: Interval, node: Node) {
        let slot = &mut self.weights[node as usize];
        *slot = Some(slot.map_or_else(|| weight * slope, |earlier| weight.mul_add(slope, earlier)));
    }

    #[inline(always)]
    fn add_range(&mut self, weight: Interval, range: Interval) {
        self.total = weight.mul_add(range, self.total);
    }

    pub fn lower_bound(mut self, checker: &Checker) -> f64 {
        for node in (0..self.weights.len()).rev() {
            if let Some(weight) = self.weights[node]
                && self.replace(weight, checker.tape.ops[node]).is_none()
            {
                self.add_range(weight, self.facts[node as Node].range);
            }
        }
        // inari gives the empty set a lower end of +∞, which must not pass for a bound.
        if self.total.is_empty() { f64::NEG_INFINITY } else { self.total.inf() }
    }

    /// Replaces `weight` times an operation. `None` leaves all as it was, and the node's range is used.
    fn replace(&mut self, weight: Interval, op: Op) -> Option<()> {
        let facts = self.facts;
        let range = |node: Node| facts[node].range;
        match op {
            Op::Neg(a) => self.add(-weight, a),
            Op::Add(a, b) => [a, b].into_iter().for_each(|term| self.add(weight, term)),
            Op::Sub(a, b) => [(weight, a), (-weight, b)].into_iter().for_each(|(w, term)| self.add(w, term)),
            Op::Scale(constant, a) => self.add_times(weight, range(constant), a),
            // ab = n a + m b + (a - m)(b - n) - m n, for any m and n.
            Op::Mul(a, b) => {
                let (m, n) = (middle(range(a))?, middle(range(b))?);
                self.add_times(weight, n, a);
                self.add_times(weight, m, b);
                self.add_range(weight, (range(a) - m).mul_add(range(b) - n, -m * n));
            }
            // The same identity for a = q b, solved for the quotient q.
            Op::Div(a, b) if !range(b).contains(0.0) => {
                let quotient = range(a) / range(b);
                let (m, n) = (middle(quotient)?, middle(range(b))?);
                let weight = weight / n;
                self.add(weight, a);
                self.add_times(weight, -m, b);
                self.add_range(-weight, (quotient - m).mul_add(range(b) - n, -m * n));
            }
            Op::Min(a, b, switch) | Op::Max(a, b, switch) => {
                let is_min = matches!(op, Op::Min(..));
                match facts.greater_and_lesser(a, b, switch) {
                    Some((greater, lesser)) => self.add(weight, if is_min { lesser } else { greater }),
                    None if wants_lower_bound(weight)? == is_min => self.mix(weight, a, b)?,
                    // A `max` is at least either argument, and a `min` at most. Take the likelier one.
                    None => {
                        self.add(weight, if (range(a).mid() >= range(b).mid()) == is_min { b } else { a })
                    }
                }
            }
            Op::If(condition, a, b) => match facts[condition].signs {
                Signs::TRUE => self.add(weight, a),
                Signs::FALSE => self.add(weight, b),
                _ if facts[a].is_defined() && facts[b].is_defined() => self.mix(weight, a, b)?,
                _ => return None,
            },
            Op::Apply(function, a) => {
                let (slope, remainder) = line(function, range(a), wants_lower_bound(weight)?)?;
                self.add_times(weight, slope, a);
                self.add_range(weight, remainder);
            }
            // The mean value theorem, on a box away from the cut. The gradient is (x, -y) / (x² + y²).
            Op::Atan2(y, x) if range(x).inf() > 0.0 || !range(y).contains(0.0) => {
                let gradient = |y: Interval, x: Interval| [x, -y].map(|part| part / (x.sqr() + y.sqr()));
                let centre = [middle(range(y))?, middle(range(x))?];
                let (central, all) = (gradient(centre[0], centre[1]), gradient(range(y), range(x)));
                let mut remainder = atan2(centre[0], centre[1]);
                for (i, node) in [y, x].into_iter().enumerate() {
                    let slope = point(central[i].mid());
                    self.add_times(weight, slope, node);
                    remainder += (all[i] - slope) * (range(node) - centre[i]) - slope * centre[i];
                }
                self.add_range(weight, remainder);
            }
            _ => return None,
        }
        Some(())
    }

    /// Replaces a node that equals `a` or `b`, by t a + (1 - t) b plus (1 - t)(a - b) or -t (a - b).
    ///
    /// That holds for any t. The one taken makes the two remainders equally bad.
    fn mix(&mut self, weight: Interval, a: Node, b: Node) -> Option<()> {
        let gap = self.facts[a].range - self.facts[b].range;
        let (below, above) = ((-gap.inf()).max(0.0), gap.sup().max(0.0));
        let share = if wants_lower_bound(weight)? { below } else { above } / (below + above);
        let t = point(if share.is_finite() { share } else { 0.5 });
        let rest = ONE - t;
        self.add_times(weight, t, a);
        self.add_times(weight, rest, b);
        self.add_range(weight, (rest * gap).convex_hull(-t * gap));
        Some(())
    }
}

/// A positive weight needs a lower bound on its node, and a negative one an upper bound.
fn wants_lower_bound(weight: Interval) -> Option<bool> {
    (weight.inf() >= 0.0 || weight.sup() <= 0.0).then(|| weight.inf() >= 0.0)
}

/// A point in the range, if that is finite.
fn middle(range: Interval) -> Option<Interval> {
    range.is_common_interval().then(|| point(range.mid()))
}

/// A slope and a remainder such that `slope * x + remainder` is below the function on `x`, or else above.
#[inline(always)]
pub(super) fn line(function: Function, x: Interval, below: bool) -> Option<(Interval, Interval)> {
    let m = middle(x)?;
    if x.is_singleton() || !function.is_defined_on(x) {
        return None;
    }
    // Across a jump, x - 1 < floor x ≤ x is all that a line can say.
    if function == Function::Floor && !function.image(x).is_singleton() {
        return Some((ONE, ZERO.convex_hull(-ONE)));
    }
    let remainder_at = |at: Interval, value: Interval, slope: Interval| slope.mul_add(-at, value);
    let bend = function.bend(x);
    let (convex, concave) = (bend.inf() >= 0.0, bend.sup() <= 0.0);
    if if below { convex } else { concave } {
        // A convex function is above its tangents, and a concave one below. The slope is one of `slopes`.
        let slope = function.slopes(m);
        Some((slope, remainder_at(m, function.image(m), slope)))
    } else if convex || concave {
        // Less any line, a concave function is least at an end, and a convex one greatest.
        let (low, high) = (point(x.inf()), point(x.sup()));
        let (at_low, at_high) = (function.image(low), function.image(high));
        let slope = point((at_high.mid() - at_low.mid()) / (x.sup() - x.inf()));
        Some((slope, remainder_at(low, at_low, slope).convex_hull(remainder_at(high, at_high, slope))))
    } else {
        // The mean value theorem.
        let slope = point(function.slopes(m).mid());
        let drift = (function.slopes(x) - slope) * (x - m);
        Some((slope, remainder_at(m, function.image(m), slope) + drift))
    }
}
