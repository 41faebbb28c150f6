//! The tape has lost the claim's definitions. This finds their calls again, as nodes with few inputs.

use crate::trusted::{
    checker::reduce::Call,
    graph::{Node, Op, Tape},
};

/// The built-in functions have no more.
const MAX_ARGUMENTS: usize = 2;
/// The operations in a definition that is worth a look.
const MAX_BODY: usize = 48;
/// How far below the node an argument may be.
const MAX_DEPTH: usize = 8;
const MAX_READINGS: usize = 4;

/// Ways to read the node as a call, each with the nodes of its body. Few and near arguments come first.
pub fn readings(tape: &Tape, node: Node) -> Vec<(Call, Vec<Node>)> {
    let mut found = Vec::new();
    for arity in 1..=MAX_ARGUMENTS {
        complete(tape, Call { node, arguments: Vec::new() }, arity, &mut found);
    }
    found
}

/// Every way from the node to a variable passes an argument. So a way that passes none yet has the next one.
fn complete(tape: &Tape, call: Call, arity: usize, found: &mut Vec<(Call, Vec<Node>)>) {
    let mut walk = Walk { tape, arguments: &call.arguments, body: Vec::new(), way: Vec::new() };
    let is_closed = walk.is_closed(call.node);
    let Walk { body, way, .. } = walk;
    if call.arguments.len() == arity {
        if is_closed && found.len() < MAX_READINGS {
            found.push((call, body));
        }
        return;
    }
    for &next in way.iter().skip(1).take(MAX_DEPTH) {
        let is_condition = matches!(tape.op(next), Op::Test(..) | Op::Not(_) | Op::And(..) | Op::Or(..));
        if !is_condition && found.len() < MAX_READINGS {
            let arguments = call.arguments.iter().copied().chain([next]).collect();
            complete(tape, Call { node: call.node, arguments }, arity, found);
        }
    }
}

/// A walk from a node down to its arguments.
struct Walk<'a> {
    tape: &'a Tape,
    arguments: &'a [Node],
    body: Vec<Node>,
    /// From the first node to the present one.
    way: Vec<Node>,
}

impl Walk<'_> {
    /// False if it meets a variable or gets too long. The way there is left standing.
    fn is_closed(&mut self, node: Node) -> bool {
        if self.arguments.contains(&node) || self.body.contains(&node) {
            return true;
        }
        let op = self.tape.op(node);
        self.way.push(node);
        self.body.push(node);
        let is_closed = op != Op::Variable
            && self.body.len() <= MAX_BODY
            && op.arguments().into_iter().all(|argument| self.is_closed(argument));
        if is_closed {
            self.way.pop();
        }
        is_closed
    }
}
