//! From a statement to its tape.
//!
//! The order is depth first and left to right, so it depends on what a claim says and not on its helpers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Function, Guard, Node, Number, Op, Signs, Statement, Switch, Tape, Term, Terms, Value,
    linear_form::LinearForm,
};
use crate::base::exact::Exact;

impl Tape {
    pub fn new(statement: &Statement) -> Self {
        Self::with_values(statement.with_equations_solved().as_ref().unwrap_or(statement), &[])
    }

    /// A tape of the claim as it is written, which also computes these values.
    pub fn with_values(statement: &Statement, values: &[Value]) -> Self {
        let mut flat = Flattener::new(statement);
        for (position, variable) in statement.variables.iter().enumerate() {
            let ends = variable.range.map(|ends| ends.map(|end| flat.visit(Value::Number(end))));
            flat.tape.ranges.push(ends);
            if let Some([low, high]) = ends {
                let above = flat.compare(position as Node, low, Signs::NON_NEGATIVE);
                let below = flat.compare(position as Node, high, Signs::NON_POSITIVE);
                flat.tape.hypotheses.extend([above, below]);
            }
        }
        for &assumption in &statement.assumptions {
            let node = flat.visit(Value::Condition(assumption));
            flat.tape.hypotheses.push(node);
        }
        flat.tape.hypotheses_end = flat.end();

        let mut goal = flat.visit(Value::Condition(statement.show));
        for end in flat.tape.ranges.clone().into_iter().flatten().flatten() {
            if !matches!(flat.tape.op(end), Op::Variable | Op::Constant(_)) {
                let defined = flat.push(Op::Test(end, Signs::DEFINED));
                goal = flat.push(Op::And(goal, defined));
            }
        }
        flat.tape.goal = goal;
        flat.tape.goal_end = flat.end();

        flat.tape.values = values.iter().map(|&value| flat.visit(value)).collect();
        flat.add_switches_of_extrema();
        flat.add_guards();
        flat.add_arguments_of_functions();
        flat.tape
    }
}

struct Flattener<'a> {
    terms: &'a Terms,
    tape: Tape,
    node_of_term: Vec<Option<Node>>,
    node_of_op: FxHashMap<Op, Node>,
    constant_indices: FxHashMap<Exact, u32>,
    forms: Vec<LinearForm>,
    /// For each shape, the first node that is a multiple of it, and the factor.
    first_of_shape: FxHashMap<LinearForm, (Node, Exact)>,
    switches: FxHashSet<Node>,
}

impl<'a> Flattener<'a> {
    fn new(statement: &'a Statement) -> Self {
        let variables = statement.variables.len();
        Self {
            terms: &statement.terms,
            tape: Tape { ops: vec![Op::Variable; variables], ..Tape::default() },
            node_of_term: vec![None; statement.terms.list().len()],
            node_of_op: FxHashMap::default(),
            constant_indices: FxHashMap::default(),
            forms: (0..variables as Node).map(LinearForm::node).collect(),
            first_of_shape: FxHashMap::default(),
            switches: FxHashSet::default(),
        }
    }

    fn end(&self) -> Node {
        self.tape.ops.len() as Node
    }

    /// Without recursion, since a long sum is a deep term.
    fn visit(&mut self, root: Value) -> Node {
        let mut stack = vec![root];
        while let Some(&value) = stack.last() {
            let arguments = self.terms.list()[value.index()].arguments();
            if self.node_of_term[value.index()].is_some() {
                stack.pop();
            } else if let Some(&next) = arguments.iter().find(|a| self.node_of_term[a.index()].is_none()) {
                stack.push(next);
            } else {
                let nodes: Vec<Node> =
                    arguments.iter().filter_map(|a| self.node_of_term[a.index()]).collect();
                self.node_of_term[value.index()] = Some(self.translate(value, &nodes));
            }
        }
        self.node_of_term[root.index()].expect("the loop ends with the root")
    }

    fn translate(&mut self, value: Value, of: &[Node]) -> Node {
        let op = match (&self.terms.list()[value.index()], value) {
            (Term::Variable(position), _) => return *position,
            (Term::Constant(constant), _) => return self.constant(constant),
            (Term::Compare(relation, ..), _) => return self.compare(of[0], of[1], relation.signs()),
            (Term::Div(..), Value::Number(term)) => {
                let divisor = self.through_first_of_shape(of[1]);
                return self.push_from(Op::Div(of[0], divisor), term);
            }
            (Term::Apply(function @ (Function::Sqrt | Function::Log), _), Value::Number(term)) => {
                let argument = self.through_first_of_shape(of[0]);
                return self.push_from(Op::Apply(*function, argument), term);
            }
            (Term::Apply(function, _), Value::Number(term)) => {
                return self.push_from(Op::Apply(*function, of[0]), term);
            }
            (Term::Atan2(..), Value::Number(term)) => return self.push_from(Op::Atan2(of[0], of[1]), term),
            (Term::Div(..) | Term::Apply(..) | Term::Atan2(..), _) => unreachable!("these are numbers"),
            (Term::Pi, _) => Op::Pi,
            (Term::Neg(_), _) => Op::Neg(of[0]),
            (Term::Add(..), _) => Op::Add(of[0], of[1]),
            (Term::Sub(..), _) => Op::Sub(of[0], of[1]),
            (Term::Mul(..), _) if matches!(self.tape.op(of[0]), Op::Constant(_)) => Op::Scale(of[0], of[1]),
            (Term::Mul(..), _) => Op::Mul(of[0], of[1]),
            (Term::Min(..), _) => Op::Min(of[0], of[1], Switch::default()),
            (Term::Max(..), _) => Op::Max(of[0], of[1], Switch::default()),
            (Term::If(..), _) => Op::If(of[0], of[1], of[2]),
            (Term::Truth(holds), _) => Op::Truth(*holds),
            (Term::Defined(_), _) => Op::Test(of[0], Signs::DEFINED),
            (Term::Not(_), _) => Op::Not(of[0]),
            (Term::And(..), _) => Op::And(of[0], of[1]),
            (Term::Or(..), _) => Op::Or(of[0], of[1]),
        };
        self.push(op)
    }

    /// Replaces the placeholder in every `min` and `max`.
    fn add_switches_of_extrema(&mut self) {
        for node in 0..self.tape.ops.len() {
            self.tape.ops[node] = match self.tape.ops[node] {
                Op::Min(a, b, _) => Op::Min(a, b, self.switch(a, b)),
                Op::Max(a, b, _) => Op::Max(a, b, self.switch(a, b)),
                op => op,
            };
        }
    }

    /// Makes the edges of each operation's domain switches, so that a proof can treat the outside apart.
    fn add_guards(&mut self) {
        for operation in 0..self.tape.goal_end {
            let edges = match self.tape.op(operation) {
                Op::Apply(Function::Sqrt, a) => vec![(a, 0, Signs::NON_NEGATIVE)],
                Op::Apply(Function::Log, a) => vec![(a, 0, Signs::POSITIVE)],
                Op::Apply(Function::Asin | Function::Acos, a) => {
                    vec![(a, -1, Signs::NON_NEGATIVE), (a, 1, Signs::NON_POSITIVE)]
                }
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
                });
            }
        }
    }

    /// Makes them switches, so that a proof can ask for tighter ranges on them.
    fn add_arguments_of_functions(&mut self) {
        for operation in 0..self.tape.goal_end {
            if let Op::Apply(_, node) = self.tape.op(operation) {
                self.listed(Switch { node, mirrored: false });
            }
        }
    }

    fn compare(&mut self, a: Node, b: Node, signs: Signs) -> Node {
        let switch = self.switch(a, b);
        self.push(Op::Test(switch.node, signs.mirrored_if(switch.mirrored)))
    }

    /// The switch for `a - b`. Proportional differences share one, so a comparison meets its negation.
    fn switch(&mut self, a: Node, b: Node) -> Switch {
        let form = self.without_idle_variables(self.form(b).negated().plus(self.form(a)));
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
    fn through_first_of_shape(&mut self, node: Node) -> Node {
        let Some((factor, shape)) = self.form(node).factored() else { return node };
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
        let is_zero = |node| self.form(node).parts.is_empty() && self.form(node).constant.is_zero();
        match (is_zero(a), is_zero(b)) {
            (_, true) => a,
            (true, _) => self.push(Op::Neg(b)),
            _ => self.push(Op::Sub(a, b)),
        }
    }

    fn constant(&mut self, value: &Exact) -> Node {
        let index = self.constant_indices.get(value).copied().unwrap_or_else(|| {
            let index = self.tape.constants.len() as u32;
            self.tape.constants.push(value.clone());
            self.constant_indices.insert(value.clone(), index);
            index
        });
        self.push(Op::Constant(index))
    }

    fn push_from(&mut self, op: Op, term: Number) -> Node {
        let node = self.push(op);
        self.tape.origins.push((node, self.terms.original(term)));
        node
    }

    fn push(&mut self, op: Op) -> Node {
        if let Op::Add(a, b) | Op::Mul(a, b) = op {
            let swapped = if op == Op::Add(a, b) { Op::Add(b, a) } else { Op::Mul(b, a) };
            if let Some(&node) = self.node_of_op.get(&swapped) {
                return node;
            }
        }
        let next = self.end();
        let node = *self.node_of_op.entry(op).or_insert(next);
        if node == next {
            let form =
                self.form_of(op).filter(LinearForm::is_small).map(|form| self.without_idle_variables(form));
            self.forms.push(form.unwrap_or_else(|| LinearForm::node(node)));
            self.tape.ops.push(op);
        }
        node
    }

    fn form(&self, node: Node) -> &LinearForm {
        &self.forms[node as usize]
    }

    fn form_of(&self, op: Op) -> Option<LinearForm> {
        match op {
            Op::Constant(index) => Some(LinearForm::constant(self.tape.constants[index as usize].clone())),
            Op::Neg(a) => Some(self.form(a).negated()),
            Op::Add(a, b) => Some(self.form(a).clone().plus(self.form(b))),
            Op::Sub(a, b) => Some(self.form(b).negated().plus(self.form(a))),
            Op::Scale(a, b) if self.form(a).parts.is_empty() => {
                Some(self.form(b).times(&self.form(a).constant))
            }
            _ => None,
        }
    }

    /// A variable is always defined, so one that has cancelled can go.
    fn without_idle_variables(&self, mut form: LinearForm) -> LinearForm {
        form.parts
            .retain(|(node, coefficient)| !(coefficient.is_zero() && self.tape.op(*node) == Op::Variable));
        form
    }
}
