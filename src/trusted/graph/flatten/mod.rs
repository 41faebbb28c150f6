//! From a statement to its tape.
//!
//! The order is depth first and left to right, so it depends on what a claim says and not on its helpers.

mod floors;
mod members;
mod switches;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Function, Integral, Node, Number, Op, Signs, Statement, Switch, Tape, Term, Terms, Value, Variable,
    linear_form::{Forms, LinearForm},
};
use crate::trusted::base::exact::Exact;

impl Tape {
    pub fn new(statement: &Statement) -> Self {
        Self::with_values(statement.with_equations_solved().as_ref().unwrap_or(statement), &[])
    }

    /// A tape of the claim as it is written, which also computes these values.
    pub fn with_values(statement: &Statement, values: &[Value]) -> Self {
        let mut flat = Flattener::new(statement);
        for (position, variable) in statement.variables.iter().enumerate() {
            let ends = variable.range.map(|end| end.map(|end| flat.visit(Value::Number(end.value))));
            flat.tape.ranges.push(ends);
            for ((relation, _), end) in variable.bounds().zip(ends.into_iter().flatten()) {
                let inside = flat.compare(position as Node, end, relation.signs());
                flat.tape.hypotheses.push(inside);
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
    integral_indices: FxHashMap<Integral<Node>, u32>,
    forms: Forms,
    /// For each shape, the first node that is a multiple of it, and the factor.
    first_of_shape: FxHashMap<LinearForm, (Node, Exact)>,
    switches: FxHashSet<Node>,
    variables: &'a [Variable],
    /// Each comparison of a family's index with a constant, and that index.
    selectors: FxHashMap<Node, Node>,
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
            integral_indices: FxHashMap::default(),
            forms: Forms::new(variables as Node),
            first_of_shape: FxHashMap::default(),
            switches: FxHashSet::default(),
            variables: &statement.variables,
            selectors: FxHashMap::default(),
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
            (Term::Compare(relation, ..), _) => {
                let node = self.compare(of[0], of[1], relation.signs());
                let is_index = self.variables.get(of[0] as usize).is_some_and(|variable| variable.is_index);
                if is_index && matches!(self.tape.op(of[1]), Op::Constant(_)) {
                    self.selectors.insert(node, of[0]);
                }
                return node;
            }
            (Term::Div(..), Value::Number(term)) => {
                let divisor = self.through_first_of_shape(of[1]);
                return self.push_from(Op::Div(of[0], divisor), term);
            }
            (Term::Apply(function, _), Value::Number(term))
                if function.domain().has_edge_at_zero() || *function == Function::Cbrt =>
            {
                let argument = self.through_first_of_shape(of[0]);
                return self.push_from(Op::Apply(*function, argument), term);
            }
            (Term::Apply(function, _), Value::Number(term)) => {
                return self.push_from(Op::Apply(*function, of[0]), term);
            }
            (Term::Atan2(..), Value::Number(term)) => return self.push_from(Op::Atan2(of[0], of[1]), term),
            (Term::Sum(sum), Value::Number(term)) => {
                self.tape.sums.push(sum.clone());
                return self.push_from(Op::Sum(self.tape.sums.len() as u32 - 1), term);
            }
            (Term::Integral(integral), Value::Number(term)) => {
                let integral = integral.map(|a| self.node_of_term[a.index()].expect("arguments come first"));
                let next = self.tape.integrals.len() as u32;
                let index = *self.integral_indices.entry(integral.clone()).or_insert(next);
                self.tape.integrals.extend((index == next).then_some(integral));
                return self.push_from(Op::Integral(index), term);
            }
            (Term::Div(..) | Term::Apply(..) | Term::Atan2(..) | Term::Sum(_) | Term::Integral(_), _) => {
                unreachable!("these are numbers")
            }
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
            self.forms.push(op, &self.tape.constants);
            self.tape.ops.push(op);
        }
        node
    }
}
