//! Splits on the sign of a switch.
//!
//! No cut along a variable follows a jump or a kink that runs askew, so the boxes on it keep an error of
//! the first order. A case removes the choice, and gives the linear bound one more inequality.

use smallvec::SmallVec;

use super::splits::OpenLane;
use crate::{
    search::symbolic::case,
    trusted::{
        checker::Split,
        graph::{Node, Op, Signs, Tape},
    },
};

impl OpenLane<'_> {
    /// An operation that may be undefined blocks every bound, so its domain is split off first.
    pub fn domain_case(&self) -> Option<Split> {
        // On a large box, an argument that is overestimated most likely only seems to reach the edge.
        if !self.program.tightened.is_empty() && (self.depth as usize) < 3 * self.region.ranges().len() {
            return None;
        }
        self.program.guards.iter().find_map(|guard| {
            let (tape, op) = (self.tape(), self.tape().op(guard.operation));
            let argument = self.range(*op.arguments().last()?);
            let is_at_edge = match op {
                _ if argument[0].is_nan() => false,
                Op::Apply(function, _) => !function.domain().edges().all(|edge| edge.admits(argument)),
                Op::Div(_, divisor) if matches!(tape.op(divisor), Op::Constant(_)) => false,
                Op::Atan2(y, _) => {
                    [argument, self.range(y)].iter().all(|side| side[0] <= 0.0 && 0.0 <= side[1])
                }
                _ => argument[0] <= 0.0 && 0.0 <= argument[1],
            };
            let signs = match guard.inside {
                Signs::NON_ZERO if self.range(guard.switch).iter().sum::<f64>() > 0.0 => Signs::POSITIVE,
                Signs::NON_ZERO => Signs::NEGATIVE,
                inside => inside,
            };
            let is_new = || self.region.cases().iter().all(|case| case.0 != guard.switch);
            let is_crossed = || self.straddles(guard.switch, signs);
            (is_at_edge && is_new() && is_crossed()).then(|| case(tape, guard.switch, signs))?
        })
    }

    pub fn choice_case(&self) -> Option<Split> {
        let (errors, nodes) = &self.forecast.weighing.worst_choice;
        match self.tape().op(nodes[self.lane] as Node) {
            _ if errors[self.lane] <= 0.0 => None,
            Op::Min(.., switch) | Op::Max(.., switch) => self.case_if_open(switch.node, Signs::NON_POSITIVE),
            Op::If(condition, ..) => self.open_comparison(condition),
            _ => None,
        }
    }

    /// A premise such as an `or` gives no inequality until one of its comparisons is decided.
    pub fn premise_case(&self) -> Option<Split> {
        self.program.premises.iter().rev().find_map(|&(node, _)| match self.tape().op(node) {
            Op::Test(..) | Op::And(..) | Op::Or(..) => self.open_comparison(node),
            _ => None,
        })
    }

    /// A case on a comparison that the condition still turns on.
    fn open_comparison(&self, condition: Node) -> Option<Split> {
        let mut pending: SmallVec<[Node; 8]> = SmallVec::from_slice(&[condition]);
        // Shared conditions could otherwise be visited an exponential number of times.
        for _ in 0..1000 {
            match self.tape().op(pending.pop()?) {
                Op::Test(switch, signs) => {
                    if let Some(case) = self.case_if_open(switch, signs) {
                        return Some(case);
                    }
                }
                Op::Not(a) => pending.push(a),
                Op::And(a, b) if self.range(a)[1] > 0.0 && self.range(b)[1] > 0.0 => pending.extend([b, a]),
                Op::Or(a, b) if self.range(a)[0] < 0.0 && self.range(b)[0] < 0.0 => pending.extend([b, a]),
                _ => {}
            }
        }
        None
    }

    fn case_if_open(&self, switch: Node, signs: Signs) -> Option<Split> {
        // An equation takes two cases, since "not 0" is no range.
        let ways: &[Signs] = match signs {
            Signs::DEFINED => &[],
            Signs::ZERO | Signs::NON_ZERO => &[Signs::NEGATIVE, Signs::POSITIVE],
            _ => &[signs],
        };
        let is_new = |signs: Signs| {
            let mut earlier = self.region.cases().iter().filter(|case| case.0 == switch);
            earlier.all(|case| case.1.meets(signs) && case.1.meets(Signs::DEFINED - signs))
        };
        let signs = ways.iter().find(|&&signs| is_new(signs) && self.straddles(switch, signs))?;
        case(self.tape(), switch, *signs)
    }

    /// The range of a node that the program leaves out is left over from another region.
    fn has_range(&self, node: Node) -> bool {
        matches!(self.tape().op(node), Op::Variable | Op::Constant(_) | Op::Pi | Op::Sum(_))
            || self.program.computes(node)
    }

    fn tape(&self) -> &Tape {
        self.checker.tape()
    }

    /// Whether a switch may have one of these signs, and may have another.
    fn straddles(&self, switch: Node, signs: Signs) -> bool {
        let [low, high] = match self.tape().op(switch) {
            Op::Variable => self.range(switch),
            _ if self.program.computes(switch) => self.range(switch),
            _ if switch < self.tape().goal_end => return false,
            op if !op.arguments().into_iter().all(|argument| self.has_range(argument)) => return false,
            Op::Sub(a, b) => [self.range(a)[0] - self.range(b)[1], self.range(a)[1] - self.range(b)[0]],
            Op::Neg(a) => [-self.range(a)[1], -self.range(a)[0]],
            _ => return false,
        };
        let possible = Signs::NEGATIVE.when(low < 0.0)
            | Signs::ZERO.when(low <= 0.0 && 0.0 <= high)
            | Signs::POSITIVE.when(0.0 < high);
        possible.meets(signs) && possible.meets(Signs::DEFINED - signs)
    }
}
