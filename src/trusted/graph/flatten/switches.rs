//! The nodes that a proof can name. Their order is part of the certificate's format.

use super::Flattener;
use crate::trusted::{
    base::exact::Exact,
    function::Domain,
    graph::{Guard, Node, Op, Signs, Switch, linear_form::LinearForm},
};

impl Flattener<'_> {
    /// Replaces the placeholder in every `min` and `max`.
    pub(super) fn add_switches_of_extrema(&mut self) {
        for node in 0..self.tape.ops.len() {
            self.tape.ops[node] = match self.tape.ops[node] {
                Op::Min(a, b, _) => Op::Min(a, b, self.switch(a, b)),
                Op::Max(a, b, _) => Op::Max(a, b, self.switch(a, b)),
                op => op,
            };
        }
    }

    /// Makes the edges of each operation's domain switches, so that a proof can treat the outside apart.
    pub(super) fn add_guards(&mut self) {
        for operation in 0..self.tape.goal_end {
            let edges = match self.tape.op(operation) {
                Op::Apply(function, a) if function.domain() == Domain::NoWholeUpToZero => {
                    self.poles_spoken_of(a).into_iter().map(|pole| (a, pole, Signs::NON_ZERO)).collect()
                }
                Op::Apply(function, a) => function.domain().edges().map(|e| (a, e.at, e.inside)).collect(),
                Op::Div(_, b) => vec![(b, 0, Signs::NON_ZERO)],
                Op::Atan2(y, x) => vec![(y, 0, Signs::NON_ZERO), (x, 0, Signs::NON_ZERO)],
                _ => continue,
            };
            for (argument, edge, inside) in edges {
                let switch = if edge == 0 {
                    self.listed(Switch { node: argument, mirrored: false })
                } else {
                    let edge = self.constant(&edge.into());
                    self.switch(argument, edge)
                };
                self.tape.guards.push(Guard {
                    operation,
                    switch: switch.node,
                    inside: inside.mirrored_if(switch.mirrored),
                    at: edge,
                });
            }
        }
    }

    /// 0, and each negative whole number down to -128 that the claim compares `a` with.
    fn poles_spoken_of(&self, a: Node) -> Vec<i8> {
        let is_spoken_of = |&pole: &i8| {
            let form =
                LinearForm { constant: &self.forms[a].constant - Exact::from(pole), ..self.forms[a].clone() };
            let is_known =
                |shape: LinearForm| shape.constant.is_zero() || self.first_of_shape.contains_key(&shape);
            pole == 0 || form.factored().is_some_and(|(_, shape)| is_known(shape))
        };
        (i8::MIN..=0).filter(is_spoken_of).collect()
    }

    /// Makes them switches, so that a proof can ask for tighter ranges on them.
    pub(super) fn add_arguments_of_functions(&mut self) {
        for operation in 0..self.tape.goal_end {
            if let Op::Apply(_, node) = self.tape.op(operation) {
                self.listed(Switch { node, mirrored: false });
            }
        }
    }

    pub(super) fn test(&mut self, a: Node, b: Node, signs: Signs) -> Node {
        let switch = self.switch(a, b);
        // A constant can be too long for a linear form, and too large or too small for a float.
        if let (Op::Constant(x), Op::Constant(y)) = (self.tape.op(a), self.tape.op(b))
            && !matches!(self.tape.op(switch.node), Op::Constant(_))
        {
            let order = self.tape.constants[x as usize].cmp(&self.tape.constants[y as usize]);
            return self.push(Op::Truth(signs.meets(Signs::of(order))));
        }
        self.push(Op::Test(switch.node, signs.mirrored_if(switch.mirrored)))
    }

    /// The switch for `a - b`. Proportional differences share one, so a comparison meets its negation.
    fn switch(&mut self, a: Node, b: Node) -> Switch {
        let form = self.forms.difference(a, b);
        let (node, ratio) = match form.factored() {
            Some((factor, shape)) => self.first_of(shape, factor, |flat| flat.difference(a, b)),
            None if form.parts.is_empty() => (self.constant(&form.constant), Exact::ONE),
            // Everything cancels, so the difference is this constant wherever it is defined.
            None => {
                let (difference, constant) = (self.difference(a, b), self.constant(&form.constant));
                let defined = self.push(Op::Test(difference, Signs::DEFINED));
                (self.push(Op::If(defined, constant, constant)), Exact::ONE)
            }
        };
        self.listed(Switch { node, mirrored: ratio < Exact::ZERO })
    }

    fn listed(&mut self, switch: Switch) -> Switch {
        if self.switches.insert(switch.node) {
            self.tape.switches.push(switch.node);
        }
        switch
    }

    /// The same number as a multiple of its switch, so that `x >= 1` is seen to guard `sqrt(2*x - 2)`.
    pub(super) fn through_first_of_shape(&mut self, node: Node) -> Node {
        let Some((factor, shape)) = self.forms[node].factored() else { return node };
        let (first, ratio) = self.first_of(shape, factor, |_| node);
        if ratio.is_one() {
            return first;
        }
        let ratio = self.constant(&ratio);
        self.push(Op::Scale(ratio, first))
    }

    /// A node and a ratio whose product is `factor` times `shape`. `written` makes a node of that value.
    fn first_of(
        &mut self,
        shape: LinearForm,
        factor: Exact,
        written: impl FnOnce(&mut Self) -> Node,
    ) -> (Node, Exact) {
        if let ([(node, _)], true) = (&shape.parts[..], shape.constant.is_zero()) {
            return (*node, factor);
        }
        if let Some((node, its_factor)) = self.first_of_shape.get(&shape) {
            return (*node, factor / its_factor);
        }
        let node = written(self);
        self.first_of_shape.insert(shape, (node, factor));
        (node, Exact::ONE)
    }

    fn difference(&mut self, a: Node, b: Node) -> Node {
        let is_zero = |node| self.forms[node].parts.is_empty() && self.forms[node].constant.is_zero();
        match (is_zero(a), is_zero(b)) {
            (_, true) => a,
            (true, _) => self.push(Op::Neg(b)),
            _ => self.push(Op::Sub(a, b)),
        }
    }
}
