//! A claim at one point in plain floats, to pick the points that are worth an exact look.

use crate::{
    search::tactics::boxes::curves,
    trusted::{
        checker::Checker,
        graph::{Node, Op, Signs},
    },
};

/// NaN is undefined. A condition is positive if true and negative if false, by how far its numbers are
/// from saying otherwise.
pub struct FloatPoint<'a> {
    checker: &'a Checker,
    pub values: Vec<f64>,
}

impl<'a> FloatPoint<'a> {
    pub fn new(checker: &'a Checker) -> Self {
        let start = |node| match checker.tape().op(node) {
            Op::Constant(index) => checker.constants()[index as usize].mid(),
            _ => 0.0,
        };
        Self { checker, values: (0..checker.tape().goal_end).map(start).collect() }
    }

    /// Moves the point into its ranges, and returns how surely the hypotheses hold there.
    pub fn assume(&mut self, point: &mut [f64]) -> f64 {
        let tape = self.checker.tape();
        self.values[..point.len()].copy_from_slice(point);
        let mut evaluated = point.len() as Node;
        for (variable, ends) in tape.ranges.iter().enumerate() {
            for (end, clamp) in ends.iter().zip([f64::max, f64::min]) {
                let &Some(end) = end else { continue };
                self.evaluate(evaluated..end + 1);
                evaluated = evaluated.max(end + 1);
                point[variable] = clamp(point[variable], self.values[end as usize]);
                self.values[variable] = point[variable];
            }
        }
        self.evaluate(evaluated..tape.hypotheses_end);
        tape.hypotheses.iter().fold(f64::INFINITY, |all, &node| and(all, self.values[node as usize]))
    }

    /// How surely the goal holds, after `assume`.
    pub fn goal(&mut self) -> f64 {
        let tape = self.checker.tape();
        self.evaluate(tape.hypotheses_end..tape.goal_end);
        self.values[tape.goal as usize]
    }

    fn evaluate(&mut self, nodes: std::ops::Range<Node>) {
        for node in nodes {
            let at = |node: Node| self.values[node as usize];
            self.values[node as usize] = match self.checker.tape().op(node) {
                Op::Variable | Op::Constant(_) => continue,
                Op::Pi => std::f64::consts::PI,
                Op::Neg(a) | Op::Not(a) => -at(a),
                Op::Add(a, b) => at(a) + at(b),
                Op::Sub(a, b) => at(a) - at(b),
                Op::Scale(a, b) | Op::Mul(a, b) => at(a) * at(b),
                Op::Div(_, b) if at(b) == 0.0 => f64::NAN,
                Op::Div(a, b) => at(a) / at(b),
                Op::Min(a, b, _) | Op::Max(a, b, _) if at(a).is_nan() || at(b).is_nan() => f64::NAN,
                Op::Min(a, b, _) => at(a).min(at(b)),
                Op::Max(a, b, _) => at(a).max(at(b)),
                Op::Apply(function, a) => curves::value(function, at(a)),
                Op::Atan2(y, x) => curves::angle(at(y), at(x)),
                Op::If(condition, ..) if at(condition).is_nan() => f64::NAN,
                Op::If(condition, a, b) => at(if at(condition) > 0.0 { a } else { b }),
                Op::Truth(holds) => f64::INFINITY.copysign(if holds { 1.0 } else { -1.0 }),
                Op::Test(a, signs) => test(at(a), signs),
                Op::And(a, b) => and(at(a), at(b)),
                Op::Or(a, b) => -and(-at(a), -at(b)),
            };
        }
    }
}

fn test(x: f64, signs: Signs) -> f64 {
    let Some(ordering) = x.partial_cmp(&0.0) else { return x };
    let distance = if signs == Signs::DEFINED { f64::INFINITY } else { x.abs().max(f64::MIN_POSITIVE) };
    if signs.meets(Signs::of(ordering)) { distance } else { -distance }
}

pub fn and(a: f64, b: f64) -> f64 {
    let least = a.min(b);
    if least > 0.0 && (a.is_nan() || b.is_nan()) { f64::NAN } else { least }
}
