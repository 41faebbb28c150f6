//! A whole claim at one point, to pick the points that are worth the checker's time.

use super::{Enclosure, FLOAT_BITS, Real, and, integral_value, operation, sum_value};
use crate::trusted::{
    base::exact::Exact,
    checker::Checker,
    graph::{Node, Op, Tape},
};

/// The nodes in floats. It is made once, and moved from point to point.
pub struct FloatPoint<'a> {
    tape: &'a Tape,
    pub values: Vec<f64>,
}

impl<'a> FloatPoint<'a> {
    pub fn new(checker: &'a Checker) -> Self {
        let tape = checker.tape();
        let start = |node| match tape.op(node) {
            Op::Constant(index) => checker.constants()[index as usize].mid(),
            Op::Sum(index) => sum_value(&tape.sums[index as usize], FLOAT_BITS),
            _ => 0.0,
        };
        Self { tape, values: (0..tape.goal_end).map(start).collect() }
    }

    /// Moves the point into its ranges, and returns how surely the hypotheses hold there.
    pub fn assume(&mut self, point: &mut [f64]) -> f64 {
        self.values[..point.len()].copy_from_slice(point);
        let mut evaluated = point.len() as Node;
        for (variable, ends) in self.tape.ranges.iter().enumerate() {
            for (end, clamp) in ends.iter().zip([f64::max, f64::min]) {
                let &Some(end) = end else { continue };
                self.evaluate(evaluated..end + 1);
                evaluated = evaluated.max(end + 1);
                point[variable] = clamp(point[variable], self.values[end as usize]);
                self.values[variable] = point[variable];
            }
        }
        self.evaluate(evaluated..self.tape.hypotheses_end);
        self.tape.hypotheses.iter().fold(f64::INFINITY, |all, &node| and(&all, &self.values[node as usize]))
    }

    /// How surely the goal holds, after `assume`.
    pub fn goal(&mut self) -> f64 {
        self.evaluate(self.tape.hypotheses_end..self.tape.goal_end);
        self.values[self.tape.goal as usize]
    }

    fn evaluate(&mut self, nodes: std::ops::Range<Node>) {
        for node in nodes {
            match self.tape.op(node) {
                Op::Variable | Op::Constant(_) | Op::Sum(_) => {}
                Op::Integral(index) => {
                    let integral = &self.tape.integrals[index as usize];
                    self.values[node as usize] = integral_value(integral, &self.values, FLOAT_BITS);
                }
                op => self.values[node as usize] = operation(op, &self.values, FLOAT_BITS),
            }
        }
    }
}

/// The nodes at a rational point, to a given precision.
pub struct PrecisePoint(Vec<Enclosure>);

impl PrecisePoint {
    pub fn new(tape: &Tape, point: &[Exact], bits: u32) -> Self {
        let exact = |node: Node| match tape.op(node) {
            Op::Constant(index) => Some(&tape.constants[index as usize]),
            _ => point.get(node as usize),
        };
        let mut values = Vec::with_capacity(tape.ops.len());
        for (node, &op) in (0..).zip(&tape.ops) {
            values.push(match op {
                _ if let Some(value) = exact(node) => Enclosure::of(value, bits),
                // A point at an end of its range has to count as inside, also if the end has no binary digits.
                Op::Sub(a, b) if let Some((a, b)) = exact(a).zip(exact(b)) => Enclosure::of(&(a - b), bits),
                Op::Integral(index) => integral_value(&tape.integrals[index as usize], &values, bits),
                Op::Sum(index) => sum_value(&tape.sums[index as usize], bits),
                _ => operation(op, &values, bits),
            });
        }
        Self(values)
    }
}

impl std::ops::Index<Node> for PrecisePoint {
    type Output = Enclosure;
    fn index(&self, node: Node) -> &Enclosure {
        &self.0[node as usize]
    }
}
