//! Which variable to solve each equation for, so that a point can satisfy them exactly.

use smallvec::SmallVec;

use crate::trusted::graph::{Node, Op, Tape};

/// Sets of the first 64 variables, for each node.
pub struct Dependence {
    on: Vec<u64>,
    /// The node is affine in each variable that is not here, for as long as no choice flips.
    curved: Vec<u64>,
}

impl Dependence {
    pub fn new(tape: &Tape) -> Self {
        let (mut on, mut curved) = (Vec::<u64>::new(), Vec::<u64>::new());
        for node in 0..tape.goal_end {
            let op = tape.op(node);
            let union =
                |sets: &[u64]| op.arguments().iter().fold(0, |all, &argument| all | sets[argument as usize]);
            let own = if op == Op::Variable { 1u64.checked_shl(node).unwrap_or(0) } else { 0 };
            let bends = match op {
                Op::Mul(a, b) => on[a as usize] & on[b as usize],
                Op::Div(_, b) => on[b as usize],
                Op::Apply(..) | Op::Atan2(..) => union(&on),
                _ => 0,
            };
            curved.push(union(&curved) | bends);
            on.push(union(&on) | own);
        }
        Self { on, curved }
    }

    /// Pairs of a switch and a variable in which it is affine. Solving them in order undoes no earlier one.
    ///
    /// `turn` varies the choice where there is one.
    pub fn plan(&self, switches: &[Node], turn: u32) -> SmallVec<[(Node, usize); 4]> {
        let mut pending: SmallVec<[Node; 8]> = switches.iter().copied().take(16).collect();
        pending.sort_by_key(|&switch| self.on[switch as usize].count_ones());
        let (mut plan, mut fixed) = (SmallVec::new(), 0);
        for (position, &switch) in pending.iter().enumerate() {
            let usable = self.on[switch as usize] & !self.curved[switch as usize] & !fixed;
            let wanted_later =
                pending[position + 1..].iter().fold(0, |all, &later| all | self.on[later as usize]);
            let choices = if usable & !wanted_later != 0 { usable & !wanted_later } else { usable };
            let variable = (0..64)
                .filter(|bit| choices >> bit & 1 == 1)
                .nth((turn % choices.count_ones().max(1)) as usize);
            if let Some(variable) = variable {
                plan.push((switch, variable));
                fixed |= self.on[switch as usize];
            }
        }
        plan
    }
}
