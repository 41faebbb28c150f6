//! A statement to its tapes, one for each member of its family. It takes the very steps that Coq takes when it
//! unfolds the statement.

use super::{
    Library, Refusal,
    literal::too_large,
    term::{Clause, Infix, Standard, Statement, Term},
};
use crate::{
    coq::{
        mirror::{Range, Region},
        slopes::Slopes,
        tape::{Cond, Condition, Function, Goal, Node, Op, Symbol, Tape},
    },
    trusted::{base::text::grouped, graph::Relation, language::syntax::Fold},
};

/// Coq compares statements with nothing shared.
pub(super) const MAX_SIZE: u64 = 2_000_000;
/// Coq counts an exponent in unary.
const MAX_EXPONENT: u64 = 1000;

#[derive(Clone, Copy)]
enum Value {
    Real(Node),
    Whole(i64),
    Prop(Condition),
}

struct Unfolding<'a> {
    library: &'a Library,
    tape: Tape,
    steps: u64,
    /// Those of the real powers.
    exponents: Vec<Node>,
    /// Each `diff`: its term and variable, its node, and its text for `coq/Diff.v`.
    derivatives: Vec<([Node; 2], Node, String)>,
}

/// Our function of this name, as a statement would have it.
pub fn apply(library: &Library, tape: &mut Tape, name: &str, arguments: &[Node]) -> Result<Node, Refusal> {
    let term = library.functions[name].as_ref().map_err(Refusal::clone)?;
    let mut unfolding = Unfolding::new(library, std::mem::take(tape));
    let node = unfolding.real(term, &mut arguments.iter().copied().map(Value::Real).collect());
    *tape = unfolding.tape;
    node
}

/// The values of the indices for each member, in order, with the last index running fastest.
pub fn members(library: &Library, statement: &Statement) -> Result<Vec<Vec<i64>>, Refusal> {
    let mut members = vec![Vec::new()];
    for (_, ends) in &statement.indices {
        for indices in std::mem::take(&mut members) {
            let mut scope = indices.iter().copied().map(Value::Whole).collect();
            let [first, last] =
                ends.each_ref().map(|end| Unfolding::new(library, Tape::default()).whole(end, &mut scope));
            members.extend((first?..=last?).map(|n| [&indices[..], &[n]].concat()));
        }
    }
    Ok(members)
}

/// One for each member of a statement without `exists`.
pub fn goals(library: &Library, statement: &Statement) -> Result<Vec<Goal>, Refusal> {
    let goal = |indices: &Vec<i64>| {
        let mut member = Member::new(library, statement, indices, 0)?;
        let conclusion = member.conclusion(&[])?;
        member.goal(&[], conclusion)
    };
    members(library, statement)?.iter().map(goal).collect()
}

/// One member of a statement, unfolded up to its conclusion or its `exists`.
pub struct Member<'a> {
    unfolding: Unfolding<'a>,
    statement: &'a Statement,
    indices: Vec<i64>,
    scope: Vec<Value>,
    premises: Vec<Condition>,
    pub parameters: Vec<Node>,
    /// The variables that follow the parameters, and that the statement does not have.
    pub new: Vec<Node>,
}

impl<'a> Member<'a> {
    pub fn new(
        library: &'a Library,
        statement: &'a Statement,
        indices: &[i64],
        new: usize,
    ) -> Result<Self, Refusal> {
        let mut unfolding = Unfolding::new(library, Tape::default());
        let [parameters, new] = [statement.parameters(), new]
            .map(|count| Vec::from_iter((0..count).map(|_| unfolding.tape.variable())));
        let mut scope: Vec<Value> = indices.iter().copied().map(Value::Whole).collect();
        scope.extend(parameters.iter().copied().map(Value::Real));
        // No clause reads an unknown before `conclusion` has given it a value.
        scope.resize(indices.len() + statement.variables.len(), Value::Whole(0));
        let premises = unfolding.clauses(statement.outer_and_inner_clauses().0, &mut scope)?;
        Ok(Self { unfolding, statement, indices: indices.to_vec(), scope, premises, parameters, new })
    }

    pub fn tape(&mut self) -> &mut Tape {
        &mut self.unfolding.tape
    }

    /// With these nodes for the unknowns, if there are any.
    pub fn conclusion(&mut self, unknowns: &[Node]) -> Result<Condition, Refusal> {
        let mut scope = self.scope.clone();
        for (position, &node) in (self.indices.len() + self.parameters.len()..).zip(unknowns) {
            scope[position] = Value::Real(node);
        }
        self.unfolding.clauses(self.statement.outer_and_inner_clauses().1, &mut scope)?;
        self.unfolding.condition(&self.statement.conclusion, &mut scope)
    }

    /// That the statement's premises and some more lead to a conclusion.
    pub fn goal(self, more: &[Condition], conclusion: Condition) -> Result<Goal, Refusal> {
        let Self { mut unfolding, statement, indices, premises, .. } = self;
        let tape = &mut unfolding.tape;
        let claim =
            premises.iter().chain(more).rfold(conclusion, |rest, &c| tape.condition(Cond::Implies(c, rest)));
        if tape.has_huge_constant {
            return Err(too_large());
        } else if tape.unfolded_size(claim) > MAX_SIZE {
            return Err(too_long());
        }
        let variables = [self.parameters, self.new].concat();
        unfolding.check_exponents(&variables, &statement.whole_exponents)?;
        let derivatives = unfolding.derivatives.into_iter().map(|derivative| derivative.2).collect();
        Ok(Goal { tape: unfolding.tape, claim, indices, stated: variables.len(), derivatives })
    }
}

pub(super) fn too_long() -> Refusal {
    format!("it has more than {} operations with every definition written out", grouped(MAX_SIZE))
}

impl<'a> Unfolding<'a> {
    fn new(library: &'a Library, tape: Tape) -> Self {
        Self { library, tape, steps: 0, exponents: Vec::new(), derivatives: Vec::new() }
    }

    /// Adds each `Let` to the scope, and returns the premises.
    fn clauses(&mut self, clauses: &[Clause], scope: &mut Vec<Value>) -> Result<Vec<Condition>, Refusal> {
        let mut premises = Vec::new();
        for clause in clauses {
            match clause {
                Clause::Let(binding) => {
                    let value = self.value(&binding.body, scope)?;
                    scope.push(value);
                }
                Clause::Assume(premise) => premises.push(self.condition(premise, scope)?),
            }
        }
        Ok(premises)
    }

    /// Refuses a real power that the front end may have read as a whole one. An exponent that it folded has that
    /// value at every point, so one point at which it has another value clears it.
    fn check_exponents(&mut self, variables: &[Node], whole_values: &[i64]) -> Result<(), Refusal> {
        if whole_values.is_empty() {
            return Ok(());
        }
        let mut point = Region::start(self.tape.condition(Cond::Truth(false)));
        point.watch(&self.tape, &self.exponents);
        for &variable in variables {
            point.facts[variable as usize].range = Range::point(libm::sin(variable.into()).abs());
        }
        let _ = point.refine(&self.tape);
        let may_be =
            |exponent: Node, value: i64| !point.range(exponent).meet(Range::point(value as f64)).is_empty();
        if self.exponents.iter().any(|&exponent| whole_values.iter().any(|&value| may_be(exponent, value))) {
            return Err(
                "an exponent is whole in some places, but is not built from whole numbers alone".to_owned()
            );
        }
        Ok(())
    }

    fn whole(&mut self, term: &Term, scope: &mut Vec<Value>) -> Result<i64, Refusal> {
        if let Value::Whole(n) = self.value(term, scope)? {
            Ok(n)
        } else {
            unreachable!("terms are well sorted")
        }
    }

    fn real(&mut self, term: &Term, scope: &mut Vec<Value>) -> Result<Node, Refusal> {
        if let Value::Real(x) = self.value(term, scope)? {
            Ok(x)
        } else {
            unreachable!("terms are well sorted")
        }
    }

    fn condition(&mut self, term: &Term, scope: &mut Vec<Value>) -> Result<Condition, Refusal> {
        if let Value::Prop(c) = self.value(term, scope)? {
            Ok(c)
        } else {
            unreachable!("terms are well sorted")
        }
    }

    fn values(&mut self, terms: &[Term], scope: &mut Vec<Value>) -> Result<Vec<Value>, Refusal> {
        terms.iter().map(|term| self.value(term, scope)).collect()
    }

    fn value(&mut self, term: &Term, scope: &mut Vec<Value>) -> Result<Value, Refusal> {
        self.steps += 1;
        if self.steps > MAX_SIZE {
            return Err(too_long());
        }
        Ok(match term {
            Term::Literal(literal) => Value::Real(literal.node(&mut self.tape, false)),
            Term::Integer(n) => Value::Whole(*n),
            Term::Whole(inner) => self.value(inner, scope)?,
            Term::Local(position) => scope[*position],
            Term::Call(position, arguments) => {
                let mut arguments = self.values(arguments, scope)?;
                let value = self.value(&self.library.definitions[*position].binding.body, &mut arguments)?;
                match (self.library.built_in_name(*position), &arguments[..], value) {
                    (Some("power"), &[_, Value::Real(exponent)], _) => self.exponents.push(exponent),
                    (Some(name @ ("cbrt" | "segment")), &[Value::Real(a)], Value::Real(node)) => {
                        let symbol = if name == "cbrt" { Symbol::Cbrt } else { Symbol::Segment };
                        self.tape.symbols.insert(node, (symbol, a));
                    }
                    _ => {}
                }
                value
            }
            Term::Derive(parts) => {
                let parts = [self.real(&parts[0], scope)?, self.real(&parts[1], scope)?];
                Value::Real(self.derivative(parts)?)
            }
            Term::Standard(standard, arguments) => {
                self.values(arguments, scope).and_then(|all| self.standard(*standard, &all))?
            }
            // Coq takes the sign for a part of the numeral.
            Term::Negative(inner)
                if let Term::Literal(literal) = &**inner
                    && !literal.is_zero() =>
            {
                Value::Real(literal.node(&mut self.tape, true))
            }
            Term::Negative(inner) => match self.value(inner, scope)? {
                Value::Real(x) => Value::Real(self.tape.apply(Function::Neg, x)),
                whole => self.infix(Infix::Subtract, Value::Whole(0), whole)?,
            },
            Term::Not(inner) => self.condition(inner, scope).map(|c| self.prop(Cond::Not(c)))?,
            Term::Infix(operator, sides) => {
                let (a, b) = (self.value(&sides[0], scope)?, self.value(&sides[1], scope)?);
                self.infix(*operator, a, b)?
            }
            Term::Power(base, n) => {
                Value::Real(self.real(base, scope).and_then(|x| self.power(x, (*n).into()))?)
            }
            Term::If(parts) => {
                let test = self.condition(&parts[0], scope)?;
                let (a, b) = (self.real(&parts[1], scope)?, self.real(&parts[2], scope)?);
                Value::Real(self.tape.push(Op::Choose(test, a, b)))
            }
            Term::Fold(fold, _, parts) => self.fold(*fold, parts, scope)?,
        })
    }

    /// The slope where its guards hold, and elsewhere a variable of its own.
    fn derivative(&mut self, [term, x]: [Node; 2]) -> Result<Node, Refusal> {
        if let Some(known) = self.derivatives.iter().find(|known| known.0 == [term, x]) {
            return Ok(known.1);
        }
        let Op::Var(position) = self.tape.op(x) else {
            return Err("it has a `diff` whose second argument is not written as a variable".to_owned());
        };
        let mut slopes = Slopes::new(&mut self.tape, x);
        let slope = slopes.of(term)?;
        let ([calls, pairs], guards) = (slopes.texts(), slopes.guards);
        let (is_regular, unknown) = (self.tape.all(&guards), self.tape.variable());
        let own = self.tape.push(Op::Choose(is_regular, slope, unknown));
        self.tape.derivatives.insert(unknown, guards);
        self.tape.has_slopes = true;
        self.derivatives.push((
            [term, x],
            own,
            format!("Diff.Diff {own} {unknown} {term} {position} {x} {calls} {pairs}"),
        ));
        Ok(own)
    }

    fn prop(&mut self, cond: Cond) -> Value {
        Value::Prop(self.tape.condition(cond))
    }

    fn fold(&mut self, fold: Fold, parts: &[Term; 3], scope: &mut Vec<Value>) -> Result<Value, Refusal> {
        let (operator, mut total) = match fold {
            Fold::Sum => (Infix::Add, Value::Real(self.tape.integer(0))),
            Fold::Product => (Infix::Multiply, Value::Real(self.tape.integer(1))),
            Fold::All => (Infix::And, self.prop(Cond::Truth(true))),
            Fold::Any => (Infix::Or, self.prop(Cond::Truth(false))),
        };
        for index in (self.whole(&parts[0], scope)?..=self.whole(&parts[1], scope)?).rev() {
            scope.push(Value::Whole(index));
            let term = self.value(&parts[2], scope)?;
            scope.pop();
            total = self.infix(operator, term, total)?;
        }
        Ok(total)
    }

    fn power(&mut self, base: Node, exponent: u64) -> Result<Node, Refusal> {
        match exponent <= MAX_EXPONENT {
            true => Ok(self.tape.apply(Function::Pow(exponent as u32), base)),
            false => Err(format!("it has an exponent above {}", grouped(MAX_EXPONENT))),
        }
    }

    fn infix(&mut self, operator: Infix, a: Value, b: Value) -> Result<Value, Refusal> {
        let tape = &mut self.tape;
        Ok(match (a, b) {
            (Value::Real(a), Value::Real(b)) => match operator {
                Infix::Add => Value::Real(tape.push(Op::Add(a, b))),
                Infix::Subtract => Value::Real(tape.push(Op::Sub(a, b))),
                Infix::Multiply => Value::Real(tape.push(Op::Mul(a, b))),
                Infix::Divide => Value::Real(tape.push(Op::Div(a, b))),
                Infix::Compare(relation) => Value::Prop(tape.compare(relation, a, b)),
                _ => {
                    let equal = tape.compare(Relation::Equal, a, b);
                    self.prop(Cond::Not(equal))
                }
            },
            (Value::Prop(c), Value::Prop(e)) => match operator {
                Infix::And => self.prop(Cond::And(c, e)),
                Infix::Or => self.prop(Cond::Or(c, e)),
                _ => self.prop(Cond::Implies(c, e)),
            },
            (Value::Whole(m), Value::Whole(n)) => {
                let result = match operator {
                    Infix::Add => m.checked_add(n),
                    Infix::Subtract => m.checked_sub(n),
                    Infix::Multiply => m.checked_mul(n),
                    Infix::Divide => {
                        m.checked_mul(n.signum()).and_then(|m| m.checked_div_euclid(n.checked_abs()?))
                    }
                    _ => n.try_into().ok().and_then(|n| m.checked_pow(n)),
                };
                Value::Whole(result.ok_or("a count or an exponent is not a whole number of at most 63 bits")?)
            }
            _ => unreachable!("terms are well sorted"),
        })
    }

    fn standard(&mut self, standard: Standard, arguments: &[Value]) -> Result<Value, Refusal> {
        let tape = &mut self.tape;
        Ok(Value::Real(match (standard, arguments) {
            (Standard::True | Standard::False, _) => {
                return Ok(self.prop(Cond::Truth(standard == Standard::True)));
            }
            (Standard::WholeMin, &[Value::Whole(m), Value::Whole(n)]) => return Ok(Value::Whole(m.min(n))),
            (Standard::WholeMax, &[Value::Whole(m), Value::Whole(n)]) => return Ok(Value::Whole(m.max(n))),
            (Standard::WholeAbs, &[Value::Whole(n)]) => return Ok(Value::Whole(n.saturating_abs())),
            (Standard::Pi, _) => tape.push(Op::Pi),
            (Standard::Embed, &[Value::Whole(n)]) => tape.integer(n),
            (Standard::WholePower, [_, Value::Whole(0)]) => tape.integer(1),
            (Standard::WholePower, &[Value::Real(x), Value::Whole(n)]) => {
                let power = self.power(x, n.unsigned_abs())?;
                if n < 0 { self.tape.apply(Function::Inv, power) } else { power }
            }
            (_, &[Value::Real(a), Value::Real(b)]) => {
                tape.extremum(if standard == Standard::Min { Op::Min } else { Op::Max }, a, b)
            }
            (_, &[Value::Real(x)]) => {
                let node = function(tape, standard, x);
                let symbols = [
                    (Standard::Sinh, Symbol::Sinh),
                    (Standard::Cosh, Symbol::Cosh),
                    (Standard::Tanh, Symbol::Tanh),
                    (Standard::Asinh, Symbol::Asinh),
                ];
                tape.symbols
                    .extend(symbols.iter().find(|pair| pair.0 == standard).map(|pair| (node, (pair.1, x))));
                node
            }
            _ => unreachable!("terms are well sorted"),
        }))
    }
}

/// As Coq's library defines it.
fn function(tape: &mut Tape, standard: Standard, x: Node) -> Node {
    let quotient = |tape: &mut Tape, parts: [Standard; 2]| {
        let [above, below] = parts.map(|part| function(tape, part, x));
        tape.push(Op::Div(above, below))
    };
    let primitive = match standard {
        Standard::Abs => Function::Abs,
        Standard::Sqrt => Function::Sqrt,
        Standard::Exp => Function::Exp,
        Standard::Ln => Function::Ln,
        Standard::Sin => Function::Sin,
        Standard::Cos => Function::Cos,
        Standard::Asin => Function::Asin,
        Standard::Acos => Function::Acos,
        Standard::Atan => Function::Atan,
        Standard::Floor => Function::Floor,
        Standard::Tan => return quotient(tape, [Standard::Sin, Standard::Cos]),
        Standard::Tanh => return quotient(tape, [Standard::Sinh, Standard::Cosh]),
        Standard::Sinh | Standard::Cosh => {
            let (negative, two) = (tape.apply(Function::Neg, x), tape.integer(2));
            let [up, down] = [x, negative].map(|x| tape.apply(Function::Exp, x));
            let twice =
                tape.push(if standard == Standard::Sinh { Op::Sub(up, down) } else { Op::Add(up, down) });
            return tape.push(Op::Div(twice, two));
        }
        Standard::Asinh => {
            let (square, one) = (tape.apply(Function::Pow(2), x), tape.integer(1));
            let sum = tape.push(Op::Add(square, one));
            let root = tape.apply(Function::Sqrt, sum);
            let sum = tape.push(Op::Add(x, root));
            return tape.apply(Function::Ln, sum);
        }
        _ => unreachable!("it is no function of one real"),
    };
    tape.apply(primitive, x)
}
