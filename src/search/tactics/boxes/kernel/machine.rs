//! The passes of a leaf, in the checker's order, for one kind of vector.

use super::{
    Kernel, ROUNDS, Rounds, Row, Survey, Weighing,
    lanes::{Floats, LANES, Vector, enabled},
    linear::Sum,
    program::{Code, Instruction, Program},
    ranges::{Ranges, Status},
    span::{Span, ends_of},
};
use crate::{
    search::{evaluate::functions::Range, tactics::boxes::idle::Idle},
    trusted::{
        checker::{Area, Checker, Split},
        graph::{Node, Op, Signs, Tape},
    },
};

/// More inequalities than this cost more than they give.
const MAX_ROWS: usize = 48;

pub struct Machine<'a, V: Vector> {
    tape: &'a Tape,
    idle: Idle,
    ranges: Ranges<V>,
    sum: Sum<V>,
    /// The switches after the goal that a case is on.
    late: Vec<Instruction>,
    /// The inequalities worth a row are on the nodes that a comparison tests, or that a case is on.
    is_compared: Vec<bool>,
    cases: Vec<Node>,
}

impl<'a, V: Vector> Machine<'a, V> {
    pub fn boxed(checker: &'a Checker, zero: V) -> Box<dyn Kernel + 'a> {
        let tape = checker.tape();
        let constant = |op: &Op| match *op {
            Op::Constant(index) => Some(checker.constants()[index as usize].mid()),
            Op::Sum(index) => Some(tape.sums[index as usize].fact().range.mid()),
            Op::Pi => Some(std::f64::consts::PI),
            _ => None,
        };
        let ranges = Ranges {
            spans: tape
                .ops
                .iter()
                .map(|op| Span::splat(zero, [constant(op).unwrap_or(f64::NAN); 2]))
                .collect(),
            status: vec![Status::Derived; tape.ops.len()],
            is_constant: tape.ops.iter().map(|op| constant(op).is_some()).collect(),
            open: zero.le(zero),
            zero,
        };
        let mut is_compared = vec![false; tape.ops.len()];
        for op in &tape.ops {
            if let Op::Test(node, _) = *op {
                is_compared[node as usize] = true;
            }
        }
        Box::new(Self {
            tape,
            idle: Idle::new(checker),
            ranges,
            sum: Sum::new(zero, tape.ops.len()),
            late: Vec::new(),
            is_compared,
            cases: Vec::new(),
        })
    }

    #[inline(always)]
    fn enter(&mut self, program: &Program, region: &Area, splits: &[Split]) {
        let zero = self.ranges.zero;
        let lanes = zero.load([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        self.ranges.open = lanes.lt(zero.splat((2 * splits.len()).max(1) as f64));
        self.ranges.status.fill(Status::Derived);
        self.late.clear();
        self.cases.clear();
        for (variable, range) in region.ranges().iter().enumerate() {
            self.ranges.hold(variable as Node, Span::splat(zero, self.idle.range(variable, *range)));
        }
        for &(node, ends) in &program.premises {
            self.ranges.hold(node, Span::splat(zero, ends));
        }
        for &(node, signs) in region.cases() {
            self.hold_switch(node, Span::splat(zero, ends_of(signs)));
        }
        for (i, &split) in splits.iter().enumerate() {
            let (node, parts) = match split {
                Split::Cut { variable, at } => (variable, [[f64::NEG_INFINITY, at], [at, f64::INFINITY]]),
                Split::Case { switch, signs } => {
                    (self.tape.switches[switch as usize], [ends_of(signs), ends_of(Signs::DEFINED - signs)])
                }
            };
            let (mut low, mut high) = ([f64::NEG_INFINITY; LANES], [f64::INFINITY; LANES]);
            [[low[2 * i], high[2 * i]], [low[2 * i + 1], high[2 * i + 1]]] = parts;
            self.hold_switch(node, Span { low: zero.load(low), high: zero.load(high) });
        }
    }

    #[inline(always)]
    fn hold_switch(&mut self, node: Node, span: Span<V>) {
        let is_new =
            self.ranges.status[node as usize] == Status::Derived && !self.ranges.is_constant[node as usize];
        if node >= self.tape.goal_end && is_new {
            self.late.push(Instruction { node, code: Code::Op(self.tape.op(node)) });
        }
        self.cases.push(node);
        self.ranges.hold(node, span);
    }

    #[inline(always)]
    fn tighten(&mut self, program: &Program) {
        let (zero, mut evaluated) = (self.ranges.zero, 0);
        for &(node, _) in &program.tightened {
            let end = program.instructions.partition_point(|instruction| instruction.node <= node);
            self.ranges.forward(&program.instructions[evaluated..end]);
            evaluated = end;
            let mut bounds = [zero.splat(1.0), zero.splat(-1.0)];
            for bound in &mut bounds {
                self.sum.constant = zero;
                self.sum.add::<false>(&self.ranges, node, *bound, zero);
                self.expand::<false>(program, node);
                *bound = self.sum.constant;
                for variable in 0..self.tape.variables() as Node {
                    let (slope, _) = self.sum.take(variable).unwrap_or((zero, zero));
                    *bound = *bound + self.ranges.at(variable).scale(slope).low;
                }
            }
            self.ranges.restrict(node, Span { low: bounds[0], high: -bounds[1] });
        }
    }

    /// The checker's order of passes. Returns the lanes that are still open.
    #[inline(always)]
    fn run_rounds(&mut self, program: &Program, out: &mut Survey) -> u8 {
        let (of_hypotheses, of_all) = ROUNDS;
        out.closed = [None; LANES];
        let mut open = self.ranges.bits(self.ranges.open);
        note_closed(out, !open, (0, 0));
        let (hypotheses, all) = (&program.instructions[..program.hypotheses], &program.instructions[..]);
        for round in 0..=of_hypotheses + of_all {
            let rounds = (round.min(of_hypotheses), round.saturating_sub(of_hypotheses));
            let narrowed: [&[Instruction]; 2] = match rounds {
                (0, 0) => [&[], &[]],
                (_, 0) => [&[], hypotheses],
                _ => [&self.late, all],
            };
            for instructions in narrowed {
                self.ranges.narrow(instructions);
            }
            for instructions in if round < of_hypotheses { [hypotheses, &[]] } else { [all, &self.late] } {
                self.ranges.forward(instructions);
            }
            let still_open = self.ranges.bits(self.ranges.open);
            note_closed(out, open & !still_open, rounds);
            open = still_open;
            if open == 0 {
                break;
            }
        }
        open
    }

    /// Expands the sum down to the variables, from the instruction of `top`.
    #[inline(always)]
    fn expand<const BLAME: bool>(&mut self, program: &Program, top: Node) {
        let end = program.instructions.partition_point(|instruction| instruction.node <= top);
        for instructions in [&self.late[..], &program.instructions[..end]] {
            self.sum.expand::<BLAME>(&self.ranges, instructions);
        }
    }

    #[inline(always)]
    fn add_rows(&mut self, program: &Program, out: &mut Survey) {
        let (zero, variables) = (self.ranges.zero, self.tape.variables() as Node);
        for (switch, &node) in self.tape.switches.iter().enumerate().rev() {
            if !self.is_compared[node as usize] && !self.cases.contains(&node) {
                continue;
            }
            if matches!(self.ranges.status[node as usize], Status::Derived | Status::Held)
                || node < variables
                || out.rows.len() >= MAX_ROWS
            {
                continue;
            }
            let span = self.ranges.at(node);
            for (at_least_zero, is_known) in [(false, span.high.le(zero)), (true, zero.le(span.low))] {
                let is_known = is_known & self.ranges.open;
                if !V::any(is_known) {
                    continue;
                }
                let weight = V::select(is_known, zero.splat(if at_least_zero { -1.0 } else { 1.0 }), zero);
                (self.sum.constant, self.sum.expanded) = (zero, 0);
                self.sum.add::<false>(&self.ranges, node, weight, zero);
                self.expand::<false>(program, node);
                let (mut centre, mut reach) = (self.sum.constant, zero);
                for variable in 0..variables {
                    let (slope, _) = self.sum.take(variable).unwrap_or((zero, zero));
                    let rise = slope * self.ranges.at(variable).radius();
                    centre = centre + slope * self.ranges.at(variable).middle();
                    reach = reach + rise.abs();
                    out.rises.push(rise.floats());
                }
                let lanes = self.ranges.bits(is_known & (centre.abs() + reach).lt(zero.splat(f64::MAX)));
                let (centre, reach) = (centre.floats(), reach.floats());
                out.rows.push(Row {
                    switch: switch as u32,
                    at_least_zero,
                    lanes,
                    strict: self.ranges.bits(!span.has_zero()),
                    centre,
                    reach,
                    cost: self.sum.expanded,
                });
            }
        }
    }

    #[inline(always)]
    fn weigh_inlined(&mut self, program: &Program, weights: &[(u32, Floats)], out: &mut Weighing) {
        let zero = self.ranges.zero;
        (self.sum.constant, self.sum.worst_choice) = (zero, (zero, zero));
        for &(switch, weight) in weights {
            self.sum.add::<true>(&self.ranges, self.tape.switches[switch as usize], zero.load(weight), zero);
        }
        self.expand::<true>(program, Node::MAX);
        let mut bound = self.sum.constant;
        out.blames.clear();
        for variable in 0..self.tape.variables() as Node {
            let (slope, blame) = self.sum.take(variable).unwrap_or((zero, zero));
            bound = bound + self.ranges.at(variable).scale(slope).low;
            out.blames.push(blame.floats());
        }
        out.bounds = bound.floats();
        out.worst_choice = (self.sum.worst_choice.0.floats(), self.sum.worst_choice.1.floats());
    }
}

fn note_closed(out: &mut Survey, lanes: u8, rounds: Rounds) {
    (0..LANES).filter(|lane| lanes >> lane & 1 == 1).for_each(|lane| out.closed[lane] = Some(rounds));
}

impl<V: Vector> Kernel for Machine<'_, V> {
    fn survey(&mut self, program: &Program, region: &Area, splits: &[Split], out: &mut Survey) {
        out.rows.clear();
        out.rises.clear();
        enabled!(self.ranges.zero, {
            self.enter(program, region, splits);
            self.tighten(program);
            if self.run_rounds(program, out) != 0 {
                self.add_rows(program, out);
            }
        });
    }

    fn weigh(&mut self, program: &Program, weights: &[(u32, Floats)], out: &mut Weighing) {
        enabled!(self.ranges.zero, self.weigh_inlined(program, weights, out));
    }

    fn range(&self, node: Node, lane: usize) -> Range {
        let span = &self.ranges.spans[node as usize];
        [span.low.floats()[lane], span.high.floats()[lane]]
    }

    fn taken(&self, op: Op) -> [(u8, Node); 2] {
        enabled!(self.ranges.zero, {
            let [(first, a), (second, b)] = self.ranges.taken(op);
            [(self.ranges.bits(first), a), (self.ranges.bits(second), b)]
        })
    }
}
