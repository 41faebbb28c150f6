//! The checker's linear bound on eight regions at once, and who is to blame for its error.

use super::{
    lanes::{LANES, Vector, enabled},
    program::{Code, Instruction},
    ranges::Ranges,
    span::{Span, TINY},
};
use crate::{
    search::evaluate::functions::{self, Line},
    trusted::graph::{Function, Node, Op},
};

/// How much of a choice's worst error to expect when the bound takes one argument for it.
const ARM_ERROR: f64 = 0.1;

/// `constant + Σ weights[node] * node`, where only touched nodes count.
pub struct Sum<V: Vector> {
    weights: Vec<V>,
    /// The error that the width of each node causes.
    blames: Vec<V>,
    is_touched: Vec<bool>,
    pub constant: V,
    /// A count of the nodes that were replaced.
    pub expanded: u32,
    /// The open choice with the largest error, as that error and its node.
    pub worst_choice: (V, V),
}

impl<V: Vector> Sum<V> {
    pub fn new(zero: V, nodes: usize) -> Self {
        let (weights, blames) = (vec![zero; nodes], vec![zero; nodes]);
        Self {
            weights,
            blames,
            is_touched: vec![false; nodes],
            constant: zero,
            expanded: 0,
            worst_choice: (zero, zero),
        }
    }

    #[inline(always)]
    pub fn add<const BLAME: bool>(&mut self, ranges: &Ranges<V>, node: Node, weight: V, blame: V) {
        let index = node as usize;
        if ranges.is_constant[index] {
            self.constant = self.constant + weight * ranges.at(node).low;
        } else if self.is_touched[index] {
            self.weights[index] = self.weights[index] + weight;
            if BLAME {
                self.blames[index] = self.blames[index] + blame;
            }
        } else {
            self.is_touched[index] = true;
            self.weights[index] = weight;
            if BLAME {
                self.blames[index] = blame;
            }
        }
    }

    /// Removes a node from the sum, and returns its weight and blame.
    #[inline(always)]
    pub fn take(&mut self, node: Node) -> Option<(V, V)> {
        let index = node as usize;
        if !self.is_touched[index] {
            return None;
        }
        self.is_touched[index] = false;
        Some((self.weights[index], self.blames[index]))
    }

    /// Replaces the nodes of these instructions by their arguments.
    #[inline(never)]
    pub fn expand<const BLAME: bool>(&mut self, ranges: &Ranges<V>, instructions: &[Instruction]) {
        enabled!(ranges.zero, self.expand_inlined::<BLAME>(ranges, instructions));
    }

    #[inline(always)]
    fn expand_inlined<const BLAME: bool>(&mut self, ranges: &Ranges<V>, instructions: &[Instruction]) {
        for &Instruction { node, code } in instructions.iter().rev() {
            let Some((weight, blame)) = self.take(node) else { continue };
            self.expanded = self.expanded.wrapping_add(1);
            match code {
                Code::Copy(a) => self.add::<BLAME>(ranges, a, weight, blame),
                Code::Op(op) => self.replace::<BLAME>(ranges, node, op, weight, blame),
            }
        }
    }

    #[inline(always)]
    fn replace<const BLAME: bool>(&mut self, ranges: &Ranges<V>, node: Node, op: Op, weight: V, blame: V) {
        let zero = ranges.zero;
        let (one, half, size) = (zero.splat(1.0), zero.splat(0.5), weight.abs());
        let wants_lower = zero.le(weight);
        // The operation is `slopes` times `arguments` plus `offset`, with an error of `error`.
        let (arguments, slopes, offset, error) = match op {
            Op::Variable | Op::Constant(_) | Op::Pi | Op::Sum(_) | Op::Integral(_) | Op::Truth(_) => return,
            Op::Neg(a) | Op::Not(a) | Op::Test(a, _) => return self.add::<BLAME>(ranges, a, -weight, blame),
            Op::Scale(factor, a) => {
                return self.add::<BLAME>(ranges, a, weight * ranges.at(factor).low, blame);
            }
            Op::Add(a, b) | Op::Sub(a, b) | Op::And(a, b) | Op::Or(a, b) => {
                let part =
                    if BLAME { blame * share(ranges.at(a).radius(), ranges.at(b).radius()) } else { zero };
                self.add::<BLAME>(ranges, a, weight, part);
                return self.add::<BLAME>(
                    ranges,
                    b,
                    if matches!(op, Op::Sub(..)) { -weight } else { weight },
                    blame - part,
                );
            }
            Op::Mul(a, b) => {
                let (m, n) = (ranges.at(a).middle(), ranges.at(b).middle());
                let error = ranges.at(a).radius() * ranges.at(b).radius();
                ((a, Some(b)), (n, m), V::select(wants_lower, -error, error) - m * n, error)
            }
            Op::Div(a, b) => {
                let divisor = ranges.at(b);
                let quotient = ranges.at(a).mul(divisor.reciprocal());
                let (m, inverse) = (quotient.middle(), one / divisor.middle());
                let error = quotient.radius() * divisor.radius() * inverse.abs();
                let is_steep = divisor.abs().low.le(zero.splat(TINY));
                let slope = V::select(is_steep, zero, inverse);
                let flat = V::select(wants_lower, ranges.at(node).low, ranges.at(node).high);
                let offset = V::select(is_steep, flat, m + V::select(wants_lower, -error, error));
                ((a, Some(b)), (slope, -m * slope), offset, V::select(is_steep, one, error))
            }
            Op::Min(a, b, _) | Op::Max(a, b, _) | Op::If(_, a, b) => {
                let [(first, _), (second, _)] = ranges.taken(op);
                let is_open = !(first | second) & ranges.open & zero.lt(size);
                if !V::any(is_open) {
                    for (is_taken, branch) in [(first, a), (!first, b)] {
                        if V::any(is_taken & ranges.open & zero.lt(size)) {
                            let (weight, blame) =
                                (V::select(is_taken, weight, zero), V::select(is_taken, blame, zero));
                            self.add::<BLAME>(ranges, branch, weight, blame);
                        }
                    }
                    return;
                }
                let (below, above) = ranges.gaps(a, b, None);
                let mixed = share(V::select(wants_lower, below, above), V::select(wants_lower, above, below));
                let loss = mixed * V::select(wants_lower, above, below);
                let (takes_one, likelier) = match op {
                    Op::Min(..) => (!wants_lower, above.lt(below)),
                    Op::Max(..) => (wants_lower, below.le(above)),
                    _ => (zero.lt(zero), first),
                };
                let t = V::select(takes_one, V::select(likelier, one, zero), mixed);
                let t = V::select(first, one, V::select(second, zero, t));
                let offset = V::select(is_open & !takes_one, V::select(wants_lower, -loss, loss), zero);
                let mut error = V::select(takes_one, below.min(above) * zero.splat(ARM_ERROR), loss);
                if BLAME {
                    if let Op::If(condition, ..) = op {
                        // Branches that are far apart lose nothing by mixing, but all by being open.
                        error = V::select(is_open, below.max(above) * half, zero);
                        self.add::<BLAME>(ranges, condition, zero, error * size * half);
                    }
                    let is_worse = is_open & self.worst_choice.0.lt(error * size);
                    self.worst_choice.0 = V::select(is_worse, error * size, self.worst_choice.0);
                    self.worst_choice.1 =
                        V::select(is_worse, zero.splat(f64::from(node)), self.worst_choice.1);
                    error = if matches!(op, Op::If(..)) { loss } else { error };
                }
                ((a, Some(b)), (t, one - t), offset, V::select(is_open, error, zero))
            }
            Op::Apply(Function::Square, a) => {
                let (m, error) = (ranges.at(a).middle(), ranges.at(a).radius() * ranges.at(a).radius());
                ((a, None), (m + m, zero), V::select(wants_lower, zero, error) - m * m, error)
            }
            Op::Apply(Function::Sqrt, a) => {
                let Span { low, high } = ranges.at(a).sqrt();
                let centre = ranges.at(a).middle().sqrt();
                let slope = one / V::select(wants_lower, low + high, centre + centre);
                let offset = V::select(wants_lower, low * high * slope, half * centre);
                let is_wide = low.lt(high);
                let slope = V::select(is_wide, slope, zero);
                let error = (high - low) * (high - low) * slope * half * half;
                ((a, None), (slope, zero), V::select(is_wide, offset, low), error)
            }
            Op::Apply(function, a) => {
                let (weights, mut lines) = (weight.floats(), [UNDEFINED; LANES]);
                for (lane, known) in ranges.lanes([node, a]).into_iter().enumerate() {
                    if let Some([_, x]) = known.filter(|_| weights[lane] != 0.0) {
                        lines[lane] = functions::line(function, x, weights[lane] > 0.0);
                    }
                }
                let (slope, offset, error) = unzip(zero, lines);
                ((a, None), (slope, zero), offset, error)
            }
            Op::Atan2(y, x) => {
                let (weights, mut lines) = (weight.floats(), [[UNDEFINED; LANES]; 2]);
                for (lane, known) in ranges.lanes([node, y, x]).into_iter().enumerate() {
                    if let Some([_, y, x]) = known {
                        [lines[0][lane], lines[1][lane]] = functions::angle_plane(y, x, weights[lane] > 0.0);
                    }
                }
                let (in_y, in_x) = (unzip(zero, lines[0]), unzip(zero, lines[1]));
                ((y, Some(x)), (in_y.0, in_x.0), in_y.1 + in_x.1, in_y.2 + in_x.2)
            }
        };

        // A lane without weight may hold NaN, in a branch that it does not take.
        let counts = zero.lt(size);
        self.constant = self.constant + V::select(counts, weight * offset, zero);
        let weights =
            (V::select(counts, weight * slopes.0, zero), V::select(counts, weight * slopes.1, zero));
        let own = if BLAME { V::select(counts, size * error, zero) } else { zero };
        match arguments {
            (a, None) => self.add::<BLAME>(ranges, a, weights.0, blame + own),
            (a, Some(b)) => {
                let mut blames = (zero, zero);
                if BLAME {
                    let radii = (ranges.at(a).radius(), ranges.at(b).radius());
                    let passed = blame * share(slopes.0.abs() * radii.0, slopes.1.abs() * radii.1);
                    let is_choice = matches!(op, Op::Min(..) | Op::Max(..) | Op::If(..));
                    let caused = own * if is_choice { share(radii.0, radii.1) } else { half };
                    blames = (passed + caused, (blame - passed) + (own - caused));
                }
                self.add::<BLAME>(ranges, a, weights.0, blames.0);
                self.add::<BLAME>(ranges, b, weights.1, blames.1);
            }
        }
    }
}

const UNDEFINED: Line = Line { slope: 0.0, offset: f64::NAN, error: 0.0 };

/// `a / (a + b)`, or 0 where that has no value.
#[inline(always)]
fn share<V: Vector>(a: V, b: V) -> V {
    (a / (a + b)).max(a.splat(0.0))
}

#[inline(always)]
fn unzip<V: Vector>(zero: V, lines: [Line; LANES]) -> (V, V, V) {
    let (slopes, offsets, errors) = (lines.map(|l| l.slope), lines.map(|l| l.offset), lines.map(|l| l.error));
    (zero.load(slopes), zero.load(offsets), zero.load(errors))
}
