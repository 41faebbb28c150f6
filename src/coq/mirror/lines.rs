//! `coq/Lines.v` and `coq/Segment.v`.

use smallvec::{SmallVec, smallvec};

use super::{Fact, Range, Region};
use crate::coq::tape::{Function, Node, Op, Tape};

const ONE: Range = Range::ONE;

/// A node is its arguments times their slopes, plus the rest.
pub struct Line {
    pub slopes: SmallVec<[(Node, Range); 2]>,
    pub rest: Range,
}

fn unary(a: Node, slope: Range, rest: Range) -> Line {
    Line { slopes: smallvec![(a, slope)], rest }
}

fn binary(slopes: [(Node, Range); 2], rest: Range) -> Line {
    Line { slopes: slopes.into(), rest }
}

fn centre(x: Range) -> Range {
    Range::point(x.middle())
}

fn square(a: Node, x: Range) -> Line {
    let m = centre(x);
    unary(a, m + m, (x - m).square() - m * m)
}

fn share_above(d: Range) -> f64 {
    d.high / d.width()
}

fn clamp(t: f64) -> f64 {
    if t < 1.0 { t.max(0.0) } else { 1.0 }
}

fn lean(is_bound: bool, t: f64) -> f64 {
    if is_bound { clamp(16.0 * t - 7.5) } else { t }
}

fn mixture(t: f64, a: Node, b: Node, first: Range, second: Range) -> Line {
    let t = Range::point(t);
    binary([(a, t), (b, ONE - t)], ((ONE - t) * first).join(-t * second))
}

/// The node `c`, if this one is `acos c - c * sqrt (1 - c ^ 2)`.
fn segment_argument(tape: &Tape, node: Node) -> Option<Node> {
    let Op::Sub(a, b) = tape.op(node) else { return None };
    let (Op::Apply(Function::Acos, c), Op::Mul(factor, root)) = (tape.op(a), tape.op(b)) else { return None };
    let Op::Apply(Function::Sqrt, gap) = tape.op(root) else { return None };
    let Op::Sub(one, square) = tape.op(gap) else { return None };
    let is_one = tape.op(one) == Op::Int && tape.constant(one)?.is_one();
    (is_one && factor == c && tape.op(square) == Op::Apply(Function::Pow(2), c)).then_some(c)
}

fn segment(c: Node, x: Range) -> Line {
    let slopes = |x: Range| -(Range::TWO * (ONE - x.square()).sqrt());
    let (m, s, angle) = (centre(x), centre(slopes(centre(x))), centre(x).acos());
    let [left, right] = [m.at_most(), m.at_least()].map(|side| x.meet(side));
    let rest = |side: Range| (slopes(side.join(m)) - s) * (side - m);
    unary(c, s, angle - m * angle.sin() - s * m + rest(left).join(rest(right)))
}

impl Region {
    pub fn line(&self, tape: &Tape, node: Node, wants_lower: bool) -> Line {
        if let Some(c) = segment_argument(tape, node).filter(|&c| self.range(c).magnitude() <= 1.0) {
            return segment(c, self.range(c));
        }
        let own = self.range(node);
        let sloped = if own.is_thin() { None } else { self.sloped(tape, tape.op(node), own, wants_lower) };
        sloped.unwrap_or(Line { slopes: smallvec![], rest: own })
    }

    fn sloped(&self, tape: &Tape, op: Op, own: Range, wants_lower: bool) -> Option<Line> {
        let scaled = |a, slope| unary(a, slope, Range::ZERO);
        let bounded = |x: Range| x.is_bounded().then_some(x);
        let sides = |x: Range| [Range::NON_POSITIVE, Range::NON_NEGATIVE].map(|side| x.meet(side));
        if let Some(taken) = self.taken(tape, op) {
            return Some(scaled(taken, ONE));
        }
        Some(match op {
            Op::Var(_) | Op::Int | Op::Pi => return None,
            Op::Add(a, b) => binary([(a, ONE), (b, ONE)], Range::ZERO),
            Op::Sub(a, b) => binary([(a, ONE), (b, -ONE)], Range::ZERO),
            Op::Mul(a, b) if self.range(a).is_thin() => scaled(b, self.range(a)),
            Op::Mul(a, b) if self.range(b).is_thin() => scaled(a, self.range(b)),
            Op::Mul(a, b) if a == b => square(a, bounded(self.range(a))?),
            Op::Mul(a, b) => {
                let (x, y) = (bounded(self.range(a))?, bounded(self.range(b))?);
                let (m, n) = (centre(x), centre(y));
                binary([(a, n), (b, m)], (x - m) * (y - n) - m * n)
            }
            Op::Div(_, b) if self.signs(b).zero => return None,
            Op::Div(a, b) if self.range(b).is_thin() => scaled(a, self.range(b).inv()),
            Op::Div(a, b) => {
                let (m, y) = (centre(bounded(own)?), bounded(self.range(b))?);
                let s = Range::point(1.0 / y.middle());
                binary([(a, s), (b, -(m * s))], (own - m) * (ONE - s * y) + m)
            }
            Op::Min(a, b, d) => {
                let [below, above] = sides(bounded(self.range(d))?);
                mixture(lean(!wants_lower, share_above(-self.range(d))), a, b, below, above)
            }
            Op::Max(a, b, d) => {
                let [below, above] = sides(bounded(self.range(d))?);
                mixture(lean(wants_lower, share_above(self.range(d))), a, b, above, below)
            }
            Op::Choose(_, a, b) => {
                let d = bounded(self.range(a) - self.range(b))?;
                let t = share_above(if wants_lower { -d } else { d });
                mixture(clamp(t), a, b, d, d)
            }
            Op::Apply(Function::Pow(1), a) => scaled(a, ONE),
            Op::Apply(Function::Neg, a) => scaled(a, -ONE),
            Op::Apply(Function::Abs, a) if !self.signs(a).below => scaled(a, ONE),
            Op::Apply(Function::Abs, a) if !self.signs(a).above => scaled(a, -ONE),
            Op::Apply(Function::Abs, a) => {
                let x = bounded(own).map(|_| self.range(a))?;
                let (s, [below, above]) = (Range::point(2.0 * share_above(x) - 1.0), sides(x));
                unary(a, s, ((ONE - s) * above).join((-ONE - s) * below))
            }
            Op::Apply(Function::Sqrt, a) if self.signs(a).below => return None,
            Op::Apply(Function::Sqrt, a) => {
                let (m, s) = (centre(bounded(own)?), Range::point(0.5 / own.middle()));
                unary(a, s, (ONE - s * (m + m)) * own + s * (m * m - (own - m).square()))
            }
            Op::Apply(Function::Floor, a) => unary(a, ONE, (-ONE).join(Range::ZERO)),
            Op::Apply(Function::Pow(2), a) => square(a, bounded(own).map(|_| self.range(a))?),
            Op::Apply(function, a) => {
                let x = bounded(self.range(a)).filter(|&x| function.is_smooth(x.join(centre(x))))?;
                let (m, slope) = (centre(x), function.first(centre(x)));
                let value = Fact { range: m, signs: m.signs() }.apply(function).range;
                let bend = function.second(x.join(m)) * Range::TWO.inv() * (x - m).square();
                return Some(unary(a, slope, value - slope * m + bend))
                    .filter(|l| l.rest.width() < own.width());
            }
        })
    }
}
