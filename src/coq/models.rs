//! Curved and Taylor leaves, as leaves of `coq/Curved.v` and `coq/Precise.v`.
//!
//! Those rules find their own lifts and pieces, and halve a region where their models are looser than ours.
//! So they have no mirror, and only the order, the weights and the centres carry over.
//!
//! `nodes` has, for each node of our tape, a node of Coq's tape with the same value.

use super::{
    proof::{Proof, float},
    tape::Node,
};
use crate::trusted::{
    checker::{Multiplier, taylor::Expansion},
    graph::{Op, Tape},
};

/// What a curved leaf costs Coq, in interval leaves.
const CURVED_WEIGHT: u64 = 30;
/// With fewer binary digits, Coq could not hold a double exactly.
const LEAST_BITS: u32 = 64;

pub fn curved(tape: &Tape, order: u8, multipliers: &[Multiplier], nodes: &[Node]) -> Proof {
    let weights = multipliers.iter().map(|multiplier| {
        let switch = tape.switches[multiplier.switch as usize];
        let sign = if multiplier.at_least_zero { -1.0 } else { 1.0 };
        pair(nodes[switch as usize], sign * multiplier.weight)
    });
    // The ends of the variables' ranges are in the box already.
    let is_plain = |node: &u32| matches!(tape.op(*node), Op::Variable | Op::Constant(_));
    let others = tape.switches.iter().filter(|&&switch| !tape.op(switch).arguments().iter().all(is_plain));
    let others = others.map(|&switch| nodes[switch as usize].to_string());
    let text = format!("Curved.leaf {order} {} {}%positive", list(weights), list(others));
    Proof::By { module: "Curved", text, weight: CURVED_WEIGHT }
}

pub fn taylor(tape: &Tape, step: &Expansion, nodes: &[Node]) -> Proof {
    let centres = step.centre.iter().map(|&(variable, at)| pair(nodes[variable as usize], at));
    let named = step.switches.iter().map(|&switch| tape.switches[switch as usize]);
    let named = named.map(|switch| nodes[switch as usize].to_string());
    let bits = step.bits.max(LEAST_BITS);
    let text = format!("Precise.leaf {} {bits} {} {}%positive", step.order, list(centres), list(named));
    // Each piece takes about one product of polynomials.
    let weight = CURVED_WEIGHT + u64::from(step.order).pow(2) * step.pieces.len() as u64 / 4;
    Proof::By { module: "Precise", text, weight }
}

fn pair(node: Node, number: f64) -> String {
    format!("({node}%positive, {}%float)", float(number))
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join("; "))
}
