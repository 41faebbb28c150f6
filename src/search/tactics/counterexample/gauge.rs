//! The demands of a piece at a point, and how much of each value may be rounding.

use rustc_hash::FxHashMap;

use super::{
    piece::{Kind, Piece},
    real::Real,
};
use crate::{
    search::{
        effort::{Effort, Exhausted},
        tactics::boxes::curves,
    },
    trusted::{
        checker::Checker,
        graph::{Function, Node, Op},
    },
};

pub const FLOAT_BITS: u32 = 53;
const RECENT: usize = 4;

pub struct Gauge<'a, R> {
    pub checker: &'a Checker,
    pub piece: &'a Piece,
    pub bits: u32,
    /// The least size that a coordinate counts as having.
    pub floor: f64,
    /// Whether a tie counts as meeting a strict demand.
    pub takes_ties: bool,
    /// The steps that depend on a variable. The others are done once.
    moving: Vec<(Node, Op)>,
    values: Vec<R>,
    floats: Vec<f64>,
    /// How far each node moves if all that it is computed from moves by its own size.
    sizes: Vec<f64>,
    pi: Option<R>,
    /// Arguments and values of each function, the latest first, and how often one has served.
    recent: FxHashMap<Node, Vec<[R; 2]>>,
    spared: u64,
    cost: u64,
}

/// One entry for each demand.
pub struct Reading<R> {
    pub full: Vec<R>,
    pub values: Vec<f64>,
    pub noise: Vec<f64>,
}

/// A point, and the demands' values there.
pub type Station<R> = (Vec<R>, Reading<R>);

/// The units that it takes to compute these operations.
pub fn cost(ops: impl Iterator<Item = Op>, bits: u32) -> u64 {
    let words = u64::from(bits / 64);
    let nanoseconds = ops.map(|op| {
        let is_series = match op {
            Op::Apply(function, _) => {
                function.exponent().is_none() && !matches!(function, Function::Sqrt | Function::Abs)
            }
            _ => matches!(op, Op::Atan2(..) | Op::Pi),
        };
        match (words, is_series) {
            (0, false) => 6,
            (0, true) => 30,
            (_, false) => 300 + 30 * words + words * words,
            (_, true) => 15_000 * words + 700 * words * words,
        }
    });
    1 + nanoseconds.sum::<u64>() / 1000
}

impl<'a, R: Real> Gauge<'a, R> {
    pub fn new(
        checker: &'a Checker,
        piece: &'a Piece,
        bits: u32,
        floor: f64,
        effort: &mut Effort,
    ) -> Result<Self, Exhausted> {
        let nodes = checker.tape().ops.len();
        let mut moves = vec![false; nodes];
        for &(node, op) in &piece.steps {
            moves[node as usize] = op == Op::Variable || op.arguments().iter().any(|&a| moves[a as usize]);
        }
        let (moving, still): (Vec<_>, Vec<_>) = piece.steps.iter().partition(|step| moves[step.0 as usize]);
        let cost_of = |steps: &[(Node, Op)]| cost(steps.iter().map(|step| step.1), bits);
        effort.spend(cost_of(&still) + nodes as u64 / 8)?;
        let pi = piece.demands.iter().any(|demand| demand.half_turns != 0.0).then(|| R::pi(bits));
        let (values, floats, sizes) = (vec![R::new(0.0, bits); nodes], vec![0.0; nodes], vec![0.0; nodes]);
        let mut gauge = Self {
            checker,
            piece,
            bits,
            floor,
            takes_ties: false,
            cost: cost_of(&moving),
            moving: still,
            values,
            floats,
            sizes,
            pi,
            recent: FxHashMap::default(),
            spared: 0,
        };
        gauge.compute(&[]);
        gauge.measure();
        Ok(Self { moving, ..gauge })
    }

    /// The length in which steps along a variable are measured.
    pub fn scale(&self, variable: usize, at: f64) -> f64 {
        at.abs().max(self.floor).min(self.checker.bounding_box()[variable].wid().max(1e-3 * at.abs()))
    }

    pub fn values(&mut self, point: &[R], effort: &mut Effort) -> Result<Vec<R>, Exhausted> {
        self.compute(point);
        let spared = std::mem::take(&mut self.spared) * cost([Op::Pi].into_iter(), self.bits) * 19 / 20;
        effort.spend(self.cost.saturating_sub(spared).max(1))?;
        let values = self.piece.demands.iter().map(|demand| {
            let mut value = self.values[demand.node as usize].clone();
            if demand.whole != 0.0 {
                value = value.minus(&R::new(demand.whole, self.bits));
            }
            if let Some(pi) = &self.pi {
                value = value.minus(&pi.times(&R::new(demand.half_turns, self.bits)));
            }
            if demand.is_negated { value.negated() } else { value }
        });
        Ok(values.collect())
    }

    pub fn read(&mut self, point: &[R], effort: &mut Effort) -> Result<Reading<R>, Exhausted> {
        let full = self.values(point, effort)?;
        let values = full.iter().map(R::float).collect();
        effort.spend(self.moving.len() as u64 / if self.bits == FLOAT_BITS { 100 } else { 3 })?;
        self.measure();
        Ok(Reading {
            full,
            values,
            noise: self.piece.demands.iter().map(|demand| self.noise(demand.node)).collect(),
        })
    }

    /// Whether the node was 0 to half of all digits at the last reading, as it is under a square that is tied.
    pub fn is_tied(&self, node: Node) -> bool {
        self.floats[node as usize].abs() <= libm::scalbn(self.noise(node), self.bits as i32 / 2)
    }

    pub fn holds(&self, reading: &Reading<R>, demand: usize) -> bool {
        let (value, noise) = (reading.values[demand], reading.noise[demand]);
        match self.piece.demands[demand].kind {
            Kind::Zero => value.abs() <= noise,
            Kind::Positive if !self.takes_ties => value > noise,
            _ => value >= -noise,
        }
    }

    pub fn all_hold(&self, reading: &Reading<R>) -> bool {
        (0..reading.values.len()).all(|demand| self.holds(reading, demand))
    }

    fn noise(&self, node: Node) -> f64 {
        let noise = libm::scalbn(self.sizes[node as usize], 13 - self.bits as i32);
        if noise.is_finite() { noise } else { 0.0 }
    }

    fn compute(&mut self, point: &[R]) {
        for &(node, op) in &self.moving {
            let at = |node: Node| &self.values[node as usize];
            self.values[node as usize] = match op {
                Op::Variable => point[node as usize].clone(),
                Op::Constant(index) if self.bits == FLOAT_BITS => {
                    R::new(self.checker.constants()[index as usize].mid(), 0)
                }
                Op::Constant(index) => R::of(&self.checker.tape().constants[index as usize], self.bits),
                Op::Pi => R::pi(self.bits),
                Op::Neg(a) => at(a).negated(),
                Op::Add(a, b) => at(a).plus(at(b)),
                Op::Sub(a, b) => at(a).minus(at(b)),
                Op::Scale(a, b) | Op::Mul(a, b) => at(a).times(at(b)),
                Op::Div(a, b) => at(a).over(at(b)),
                Op::Apply(Function::Floor, _) => R::new(self.piece.floors[&node], self.bits),
                Op::Apply(function, a) if self.bits == FLOAT_BITS || function.exponent().is_some() => {
                    at(a).apply(function)
                }
                // A step along one variable leaves many arguments as they were.
                Op::Apply(function, a) => {
                    let (argument, recent) = (at(a).clone().middle(), self.recent.entry(node).or_default());
                    let known = recent.iter().position(|pair| pair[0].minus(&argument).is_zero());
                    self.spared += u64::from(known.is_some() && function != Function::Sqrt);
                    let pair = known
                        .map_or_else(|| [argument.clone(), argument.apply(function)], |at| recent.remove(at));
                    recent.truncate(RECENT - 1);
                    recent.insert(0, pair);
                    recent[0][1].clone()
                }
                Op::Atan2(y, x) => at(y).angle(at(x)),
                Op::If(_, taken, _) => at(taken).clone(),
                _ => R::new(f64::NAN, self.bits),
            };
        }
    }

    fn measure(&mut self) {
        // No descent finds a double root to all digits, so a factor is never taken for quite 0.
        let blur = libm::scalbn(1.0, -(self.bits as i32) / 4);
        for &(node, op) in &self.moving {
            let value = self.values[node as usize].float();
            let (at, size) =
                (|node: Node| self.floats[node as usize].abs(), |node: Node| self.sizes[node as usize]);
            let factor = |node: Node| at(node) + blur * size(node);
            let inherited = match op {
                Op::Variable => self.scale(node as usize, value),
                Op::Neg(a) | Op::If(_, a, _) => size(a),
                Op::Add(a, b) | Op::Sub(a, b) => size(a) + size(b),
                Op::Scale(a, b) | Op::Mul(a, b) => size(a) * factor(b) + factor(a) * size(b),
                Op::Apply(power, a) if power.exponent().is_some() => {
                    size(a) * curves::slope(power, factor(a))
                }
                Op::Div(a, b) => (size(a) + value.abs() * size(b)) / at(b),
                Op::Apply(function, a) => match curves::slope(function, self.floats[a as usize]).abs() {
                    slope if slope.is_finite() => size(a) * slope,
                    _ => size(a),
                },
                Op::Atan2(y, x) => (size(y) + size(x)) / (at(y) + at(x)),
                _ => 0.0,
            };
            (self.floats[node as usize], self.sizes[node as usize]) = (value, inherited.max(value.abs()));
        }
    }
}
