//! The checker's forward and narrowing rules, on eight regions at once.

use super::{
    lanes::{LANES, Vector, enabled},
    program::{Code, Instruction},
    span::{Span, ends_of},
};
use crate::{
    search::evaluate::functions::{self, Range},
    trusted::graph::{Function, Node, Op, Signs, Switch},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// The range follows from the arguments.
    Derived,
    /// The range was restricted, so a forward pass has to keep to it.
    Held,
    /// It is held, and says more than the arguments do.
    News,
    /// It had news, which has reached the arguments. As an inequality in the variables it is still of use.
    Told,
}

pub struct Ranges<V: Vector> {
    pub spans: Vec<Span<V>>,
    pub status: Vec<Status>,
    pub is_constant: Vec<bool>,
    /// The lanes that have not met an empty range.
    pub open: V::Mask,
    pub zero: V,
}

impl<V: Vector> Ranges<V> {
    #[inline(always)]
    pub fn at(&self, node: Node) -> Span<V> {
        self.spans[node as usize]
    }

    /// One bit for each lane.
    #[inline(always)]
    pub fn bits(&self, mask: V::Mask) -> u8 {
        let bits = V::select(mask, self.zero.load([1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0]), self.zero)
            .floats();
        (((bits[0] + bits[4]) + (bits[2] + bits[6])) + ((bits[1] + bits[5]) + (bits[3] + bits[7]))) as u8
    }

    /// Sets a range before the first forward pass.
    #[inline(always)]
    pub fn hold(&mut self, node: Node, span: Span<V>) {
        if self.is_constant[node as usize] {
            return;
        }
        let is_held = self.status[node as usize] != Status::Derived;
        self.store(node, if is_held { span.within(self.at(node)) } else { span }, Status::Held);
    }

    #[inline(always)]
    fn store(&mut self, node: Node, span: Span<V>, status: Status) {
        self.open = self.open & !span.high.lt(span.low);
        self.spans[node as usize] = span;
        self.status[node as usize] = status;
    }

    #[inline(always)]
    fn restrict_inlined(&mut self, node: Node, span: Span<V>) {
        let known = self.at(node);
        if !self.is_constant[node as usize]
            && V::any((known.low.lt(span.low) | span.high.lt(known.high)) & self.open)
        {
            self.store(node, span.within(known), Status::News);
        }
    }

    #[inline(never)]
    pub fn restrict(&mut self, node: Node, span: Span<V>) {
        enabled!(self.zero, self.restrict_inlined(node, span));
    }

    /// How far `a` may be below `b`, and how far above.
    #[inline(always)]
    pub fn gaps(&self, a: Node, b: Node, switch: Option<Switch>) -> (V, V) {
        let gap = self.at(a).sub(self.at(b));
        let (below, above) = (self.zero.max(-gap.low), self.zero.max(gap.high));
        match switch {
            Some(switch) if self.status[switch.node as usize] != Status::Derived => {
                let sign = if switch.mirrored { self.at(switch.node).neg() } else { self.at(switch.node) };
                (
                    V::select(self.zero.le(sign.low), self.zero, below),
                    V::select(sign.high.le(self.zero), self.zero, above),
                )
            }
            _ => (below, above),
        }
    }

    /// Where a `min`, `max` or `if` surely takes its first branch, and where its second.
    #[inline(always)]
    pub fn taken(&self, op: Op) -> [(V::Mask, Node); 2] {
        let (first, second, a, b) = match op {
            Op::If(condition, a, b) => {
                let (yes, no) = self.at(condition).decided();
                (yes, no, a, b)
            }
            Op::Min(a, b, switch) | Op::Max(a, b, switch) => {
                let (below, above) = self.gaps(a, b, Some(switch));
                let (greater, lesser) = (below.le(self.zero), above.le(self.zero));
                if matches!(op, Op::Max(..)) { (greater, lesser, a, b) } else { (lesser, greater, a, b) }
            }
            _ => unreachable!("only choices take a branch"),
        };
        [(first, a), (second, b)]
    }

    #[inline(never)]
    pub fn forward(&mut self, instructions: &[Instruction]) {
        enabled!(self.zero, self.forward_inlined(instructions));
    }

    #[inline(always)]
    fn forward_inlined(&mut self, instructions: &[Instruction]) {
        for &Instruction { node, code } in instructions {
            let span = match code {
                Code::Copy(a) => self.at(a),
                Code::Op(op) => self.result(op),
            };
            if self.status[node as usize] == Status::Derived {
                self.spans[node as usize] = span;
            } else {
                let known = self.at(node);
                let has_news = V::any((span.low.lt(known.low) | known.high.lt(span.high)) & self.open);
                let status = match self.status[node as usize] {
                    _ if has_news => Status::News,
                    Status::Held => Status::Held,
                    _ => Status::Told,
                };
                self.store(node, span.within(known), status);
            }
        }
    }

    #[inline(always)]
    fn result(&self, op: Op) -> Span<V> {
        match op {
            Op::Variable | Op::Constant(_) | Op::Pi | Op::Sum(_) => unreachable!("these have no instruction"),
            Op::Integral(_) => Span::splat(self.zero, [f64::NAN; 2]),
            Op::Neg(a) | Op::Not(a) => self.at(a).neg(),
            Op::Add(a, b) => self.at(a).add(self.at(b)),
            Op::Sub(a, b) => self.at(a).sub(self.at(b)),
            Op::Scale(constant, a) => self.at(a).scale(self.at(constant).low),
            Op::Mul(a, b) => self.at(a).mul(self.at(b)),
            Op::Div(a, b) => self.at(a).mul(self.at(b).reciprocal()).only(!self.at(b).has_zero()),
            Op::Min(a, b, switch) if self.status[switch.node as usize] == Status::Derived => {
                self.at(a).min(self.at(b))
            }
            Op::Max(a, b, switch) if self.status[switch.node as usize] == Status::Derived => {
                self.at(a).max(self.at(b))
            }
            Op::Min(..) | Op::Max(..) | Op::If(..) => {
                let [(first, a), (second, b)] = self.taken(op);
                let (a, b) = (self.at(a), self.at(b));
                let either = match op {
                    Op::Min(..) => a.min(b),
                    Op::Max(..) => a.max(b),
                    _ => a.hull(b).only(a.low.le(a.high)),
                };
                Span::select(first, a, Span::select(second, b, either))
            }
            Op::Apply(Function::Square, a) => self.at(a).square(),
            Op::Apply(Function::Sqrt, a) => self.at(a).sqrt(),
            Op::Apply(Function::Abs, a) => self.at(a).abs(),
            Op::Apply(function, a) => self.lane_by_lane([a], &|[x]| functions::image(function, x)),
            Op::Atan2(y, x) => self.lane_by_lane([y, x], &|[y, x]| functions::angle_image(y, x)),
            Op::Truth(holds) => Span::splat(self.zero, [if holds { 1.0 } else { -1.0 }; 2]),
            Op::Test(a, signs) => self.at(a).test(signs),
            Op::And(a, b) => self.at(a).min(self.at(b)),
            Op::Or(a, b) => self.at(a).max(self.at(b)),
        }
    }

    /// The ranges of some nodes, for each lane that is open.
    #[inline(never)]
    pub fn lanes<const N: usize>(&self, nodes: [Node; N]) -> [Option<[Range; N]>; LANES] {
        let open = enabled!(self.zero, self.bits(self.open));
        let mut lanes = [Some([[0.0; 2]; N]); LANES];
        for (i, &node) in nodes.iter().enumerate() {
            let (low, high) = (self.at(node).low.floats(), self.at(node).high.floats());
            for (lane, ranges) in lanes.iter_mut().enumerate() {
                match ranges {
                    Some(ranges) if open >> lane & 1 == 1 && low[lane] <= high[lane] => {
                        ranges[i] = [low[lane], high[lane]]
                    }
                    _ => *ranges = None,
                }
            }
        }
        lanes
    }

    #[inline(never)]
    fn lane_by_lane<const N: usize>(&self, nodes: [Node; N], rule: &dyn Fn([Range; N]) -> Range) -> Span<V> {
        let results = self.lanes(nodes).map(|ranges| ranges.map_or([f64::NAN; 2], rule));
        Span {
            low: self.zero.load(results.map(|range| range[0])),
            high: self.zero.load(results.map(|range| range[1])),
        }
    }

    #[inline(never)]
    pub fn narrow(&mut self, instructions: &[Instruction]) {
        enabled!(self.zero, self.narrow_inlined(instructions));
    }

    #[inline(always)]
    fn narrow_inlined(&mut self, instructions: &[Instruction]) {
        for &Instruction { node, code } in instructions.iter().rev() {
            if self.status[node as usize] == Status::News {
                match code {
                    Code::Copy(a) => self.restrict(a, self.at(node)),
                    Code::Op(op) => self.narrow_arguments(node, op),
                }
            }
        }
    }

    #[inline(always)]
    fn narrow_arguments(&mut self, node: Node, op: Op) {
        let result = self.at(node);
        match op {
            Op::Variable
            | Op::Constant(_)
            | Op::Pi
            | Op::Sum(_)
            | Op::Integral(_)
            | Op::Truth(_)
            | Op::Apply(Function::Segment, _) => {}
            Op::Neg(a) | Op::Not(a) => self.restrict(a, result.neg()),
            Op::Add(a, b) => {
                self.restrict(a, result.sub(self.at(b)));
                self.restrict(b, result.sub(self.at(a)));
            }
            Op::Sub(a, b) => {
                self.restrict(a, result.add(self.at(b)));
                self.restrict(b, self.at(a).sub(result));
            }
            Op::Scale(constant, a) => {
                let reciprocal = self.zero.splat(1.0) / self.at(constant).low;
                self.restrict(a, result.scale(reciprocal).only(!self.at(constant).has_zero()));
            }
            Op::Mul(a, b) => {
                self.restrict(a, self.factor(result, self.at(b)));
                self.restrict(b, self.factor(result, self.at(a)));
            }
            Op::Div(a, b) => {
                let is_defined = !self.at(b).has_zero();
                self.restrict(a, result.mul(self.at(b)).only(is_defined));
                self.restrict(b, self.factor(self.at(a), result).only(is_defined));
            }
            Op::Min(..) | Op::Max(..) => {
                let [(first, a), (second, b)] = self.taken(op);
                self.narrow_extremum(result, matches!(op, Op::Min(..)), [(first, a, b), (second, b, a)]);
            }
            Op::And(a, b) | Op::Or(a, b) => {
                let never = self.zero.lt(self.zero);
                self.narrow_extremum(result, matches!(op, Op::And(..)), [(never, a, b), (never, b, a)]);
            }
            Op::If(condition, a, b) => {
                let one = self.zero.splat(1.0);
                let low = V::select(self.at(b).misses(result), one, -one);
                self.restrict(condition, Span { low, high: V::select(self.at(a).misses(result), -one, one) });
                for (is_taken, branch) in self.taken(op) {
                    self.restrict(branch, result.only(is_taken));
                }
            }
            Op::Test(a, signs) => {
                let (yes, no) = result.decided();
                let otherwise = Span::splat(self.zero, ends_of(Signs::DEFINED - signs)).only(no);
                self.restrict(a, Span::select(yes, Span::splat(self.zero, ends_of(signs)), otherwise));
            }
            Op::Apply(Function::Square, a) => {
                let (size, x) = (result.sqrt(), self.at(a));
                let low = V::select((-size.low).lt(x.low), size.low, -size.high);
                self.restrict(a, Span { low, high: V::select(x.high.lt(size.low), -size.low, size.high) });
            }
            Op::Apply(Function::Sqrt, a) => {
                self.restrict(a, result.square().only(self.zero.le(self.at(a).low)))
            }
            Op::Apply(function, a) => {
                self.restrict(a, self.lane_by_lane([node, a], &|[y, x]| functions::preimage(function, y, x)));
            }
            Op::Atan2(y, x) => {
                for (i, side) in [y, x].into_iter().enumerate() {
                    let rule = |[angle, y, x]: [Range; 3]| functions::angle_preimage(angle, y, x)[i];
                    self.restrict(side, self.lane_by_lane([node, y, x], &rule));
                }
            }
        }
    }

    #[inline(always)]
    fn factor(&self, product: Span<V>, other: Span<V>) -> Span<V> {
        let straddles = other.low.lt(self.zero) & self.zero.lt(other.high);
        product.mul(other.reciprocal()).only(!(straddles | (product.has_zero() & other.has_zero())))
    }

    #[inline(always)]
    fn narrow_extremum(&mut self, result: Span<V>, is_min: bool, arguments: [(V::Mask, Node, Node); 2]) {
        let far = self.zero.splat(f64::NAN);
        let beyond = if is_min { Span { high: far, ..result } } else { Span { low: far, ..result } };
        for (is_taken, one, other) in arguments {
            self.restrict(one, Span::select(is_taken | self.at(other).misses(result), result, beyond));
        }
    }
}
