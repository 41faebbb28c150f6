//! The constraints of a branch at a point, and how much of each value may be rounding.

use rustc_hash::FxHashMap;

use super::branch::{Branch, Kind};
use crate::{
    search::{
        budget::{Budget, Exhausted, costs},
        evaluate::{FLOAT_BITS, Real, functions, integral_value, operation, sum_value},
    },
    trusted::{
        checker::Checker,
        graph::{Function, Node, Op, Signs},
    },
};

/// How many values of each function are kept for reuse.
const RECENT: usize = 4;

pub struct Evaluator<'a, R> {
    pub checker: &'a Checker,
    pub branch: &'a Branch,
    pub bits: u32,
    /// The least size that a coordinate counts as having.
    pub floor: f64,
    /// Whether a tie counts as meeting a strict constraint.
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

/// One entry for each constraint.
pub struct Reading<R> {
    pub full: Vec<R>,
    pub values: Vec<f64>,
    pub noise: Vec<f64>,
}

/// A point, and the constraints' values there.
pub type Reached<R> = (Vec<R>, Reading<R>);

impl<'a, R: Real> Evaluator<'a, R> {
    pub fn new(
        checker: &'a Checker,
        branch: &'a Branch,
        bits: u32,
        floor: f64,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let nodes = checker.tape().ops.len();
        let mut moves = vec![false; nodes];
        for &(node, op) in &branch.steps {
            moves[node as usize] =
                op == Op::Variable || checker.tape().arguments(op).iter().any(|&a| moves[a as usize]);
        }
        let (moving, still): (Vec<_>, Vec<_>) = branch.steps.iter().partition(|step| moves[step.0 as usize]);
        let cost_of = |steps: &[(Node, Op)]| costs::evaluation(steps.iter().map(|step| step.1), bits);
        budget.spend(cost_of(&still) + nodes as u64 / 8)?;
        let pi =
            branch.constraints.iter().any(|constraint| constraint.half_turns != 0.0).then(|| R::pi(bits));
        let (values, floats, sizes) = (vec![R::new(0.0, bits); nodes], vec![0.0; nodes], vec![0.0; nodes]);
        let mut evaluator = Self {
            checker,
            branch,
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
        evaluator.compute(&[]);
        evaluator.measure();
        Ok(Self { moving, ..evaluator })
    }

    /// The length in which steps along a variable are measured.
    pub fn scale(&self, variable: usize, at: f64) -> f64 {
        at.abs().max(self.floor).min(self.checker.bounding_box()[variable].wid().max(1e-3 * at.abs()))
    }

    pub fn values(&mut self, point: &[R], budget: &mut Budget) -> Result<Vec<R>, Exhausted> {
        self.compute(point);
        let spared =
            std::mem::take(&mut self.spared) * costs::evaluation([Op::Pi].into_iter(), self.bits) * 19 / 20;
        budget.spend(self.cost.saturating_sub(spared).max(1))?;
        let values = self.branch.constraints.iter().map(|constraint| {
            let mut value = self.values[constraint.node as usize].clone();
            if constraint.whole != 0.0 {
                value = value.minus(&R::new(constraint.whole, self.bits));
            }
            if let Some(pi) = &self.pi {
                value = value.minus(&pi.times(&R::new(constraint.half_turns, self.bits)));
            }
            if constraint.is_negated { value.negated() } else { value }
        });
        Ok(values.collect())
    }

    pub fn read(&mut self, point: &[R], budget: &mut Budget) -> Result<Reading<R>, Exhausted> {
        let full = self.values(point, budget)?;
        let values = full.iter().map(R::float).collect();
        budget.spend(self.moving.len() as u64 / if self.bits == FLOAT_BITS { 100 } else { 3 })?;
        self.measure();
        Ok(Reading {
            full,
            values,
            noise: self.branch.constraints.iter().map(|constraint| self.noise(constraint.node)).collect(),
        })
    }

    /// Whether the node was 0 to half of all digits at the last reading, as it is under a square that is tied.
    pub fn is_tied(&self, node: Node) -> bool {
        self.floats[node as usize].abs() <= libm::scalbn(self.noise(node), self.bits as i32 / 2)
    }

    pub fn holds(&self, reading: &Reading<R>, constraint: usize) -> bool {
        let (value, noise) = (reading.values[constraint], reading.noise[constraint]);
        match self.branch.constraints[constraint].kind {
            Kind::Zero => value.abs() <= noise,
            Kind::Positive if !self.takes_ties => value > noise,
            _ => value >= -noise,
        }
    }

    pub fn all_hold(&self, reading: &Reading<R>) -> bool {
        (0..reading.values.len()).all(|constraint| self.holds(reading, constraint))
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
                Op::Constant(index) => {
                    R::of(&self.checker.tape().constants[index as usize], self.bits).middle()
                }
                Op::Apply(Function::Floor, _) => R::new(self.branch.floors[&node], self.bits),
                Op::If(_, taken, _) => at(taken).clone(),
                Op::Apply(function, a) => {
                    let mut argument = at(a).clone().middle();
                    // A point on the edge of the domain may be rounded past it.
                    if function == Function::Sqrt {
                        argument = argument.greater(&R::new(0.0, self.bits));
                    }
                    if self.bits == FLOAT_BITS || function.exponent().is_some() {
                        argument.apply(function)
                    } else {
                        // A step along one variable leaves many arguments as they were.
                        let recent = self.recent.entry(node).or_default();
                        let known =
                            recent.iter().position(|[old, _]| old.minus(&argument).signs() == Signs::ZERO);
                        self.spared += u64::from(known.is_some() && function != Function::Sqrt);
                        let pair = known.map_or_else(
                            || [argument.clone(), argument.apply(function)],
                            |at| recent.remove(at),
                        );
                        recent.truncate(RECENT - 1);
                        recent.insert(0, pair);
                        recent[0][1].clone()
                    }
                }
                Op::Sum(index) => {
                    sum_value::<R>(&self.checker.tape().sums[index as usize], self.bits).middle()
                }
                Op::Integral(index) => {
                    integral_value(&self.checker.tape().integrals[index as usize], &self.values, self.bits)
                        .middle()
                }
                _ => operation(op, &self.values, self.bits),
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
                    size(a) * functions::slope(power, factor(a))
                }
                Op::Div(a, b) => (size(a) + value.abs() * size(b)) / at(b),
                Op::Apply(function, a) => match functions::slope(function, self.floats[a as usize]).abs() {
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
