//! The nodes of Coq's tape that stand for ours.
//!
//! Our terms are simplified, and Coq's are as the statement has them. So one of our nodes has an *image*, which
//! is built operation by operation, and may have a *twin*: a node that Coq has already, and is a multiple of it.

use rustc_hash::FxHashMap;

use super::Translator;
use crate::{
    coq::{
        claims::{self, Library, Refusal},
        mirror::{Fact, Range, Region},
        tape::{Cond, Condition, Function, Node, Op, Tape},
    },
    trusted::{
        checker::{
            Checker,
            reduce::{Formula, Piece},
        },
        graph::{self, Op as Ours},
    },
};

/// The points at which twins must agree, and how closely. A wrong twin can only make a proof fail.
const SAMPLES: usize = 12;
const TOLERANCE: f64 = 1e-7;

#[derive(Clone, Copy)]
enum Value {
    Number(Node),
    Condition(Condition),
}

/// The images of a formula's pieces, made as they are needed.
#[derive(Clone)]
pub struct Image {
    pieces: Vec<Piece>,
    pub variables: Vec<Node>,
    values: FxHashMap<u32, Value>,
}

impl Image {
    pub fn new(formula: &Formula, variables: &[Node]) -> Self {
        Self { pieces: formula.0.clone(), variables: variables.to_vec(), values: FxHashMap::default() }
    }

    pub fn last(&self) -> u32 {
        self.pieces.len() as u32 - 1
    }

    pub fn number(&mut self, library: &Library, tape: &mut Tape, piece: u32) -> Result<Node, Refusal> {
        let Value::Number(node) = self.value(library, tape, piece)? else { unreachable!("it is replayed") };
        Ok(node)
    }

    pub fn condition(
        &mut self,
        library: &Library,
        tape: &mut Tape,
        piece: u32,
    ) -> Result<Condition, Refusal> {
        let Value::Condition(test) = self.value(library, tape, piece)? else {
            unreachable!("it is replayed")
        };
        Ok(test)
    }

    fn value(&mut self, library: &Library, tape: &mut Tape, piece: u32) -> Result<Value, Refusal> {
        let op = match &self.pieces[piece as usize] {
            _ if let Some(&value) = self.values.get(&piece) => return Ok(value),
            Piece::Variable(position) => return Ok(Value::Number(self.variables[*position as usize])),
            Piece::Constant(value) => return Ok(Value::Number(tape.fraction(value))),
            Piece::Op(op) => *op,
            Piece::Sum(_) | Piece::Integral(_) => {
                return Err(
                    "its proof has a long sum or an integral, which the checker in Coq does not have".into(),
                );
            }
        };
        // Coq's functions are total, so what only says where a term is defined is left out.
        let is_nowhere_defined = |b: u32| match self.pieces[b as usize] {
            Piece::Op(Ours::Div(_, zero)) => {
                matches!(&self.pieces[zero as usize], Piece::Constant(x) if x.is_zero())
            }
            _ => false,
        };
        let value = match op {
            Ours::If(_, a, b) if a == b || is_nowhere_defined(b) => self.value(library, tape, a)?,
            Ours::Test(_, graph::Signs::DEFINED) => Value::Condition(tape.condition(Cond::Truth(true))),
            _ => {
                let arguments = op.arguments().into_iter().map(|a| self.value(library, tape, a));
                let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
                operation(library, tape, op, &arguments)?
            }
        };
        self.values.insert(piece, value);
        Ok(value)
    }
}

fn operation(library: &Library, tape: &mut Tape, op: Ours, arguments: &[Value]) -> Result<Value, Refusal> {
    use Value::{Condition as C, Number as N};
    Ok(match (op, arguments) {
        (Ours::Pi, _) => N(tape.push(Op::Pi)),
        (Ours::Neg(_), &[N(a)]) => N(tape.apply(Function::Neg, a)),
        (Ours::Add(..), &[N(a), N(b)]) => N(tape.push(Op::Add(a, b))),
        (Ours::Sub(..), &[N(a), N(b)]) => N(tape.push(Op::Sub(a, b))),
        (Ours::Scale(..) | Ours::Mul(..), &[N(a), N(b)]) => N(tape.push(Op::Mul(a, b))),
        (Ours::Div(..), &[N(a), N(b)]) => N(tape.push(Op::Div(a, b))),
        (Ours::Min(..), &[N(a), N(b)]) => N(tape.extremum(Op::Min, a, b)),
        (Ours::Max(..), &[N(a), N(b)]) => N(tape.extremum(Op::Max, a, b)),
        (Ours::Apply(function, _), &[N(a)]) if let Some(n) = function.exponent() => N(tape.power(a, n)),
        (Ours::Apply(function, _), &[N(a)]) => N(claims::apply(library, tape, function.name(), &[a])?),
        (Ours::Atan2(..), &[N(y), N(x)]) => N(claims::apply(library, tape, "atan2", &[y, x])?),
        (Ours::If(..), &[C(test), N(a), N(b)]) => N(tape.push(Op::Choose(test, a, b))),
        (Ours::Truth(holds), _) => C(tape.condition(Cond::Truth(holds))),
        (Ours::Test(_, signs), &[N(a)]) => C(tape.condition(Cond::Sign(a, signs.into()))),
        (Ours::Not(_), &[C(c)]) => C(tape.condition(Cond::Not(c))),
        (Ours::And(..), &[C(c), C(e)]) => C(tape.condition(Cond::And(c, e))),
        (Ours::Or(..), &[C(c), C(e)]) => C(tape.condition(Cond::Or(c, e))),
        _ => return Err("its proof has an operation that the checker in Coq does not have".to_owned()),
    })
}

/// One of our claims, on Coq's tape.
pub struct Claim<'a> {
    pub checker: &'a Checker,
    pub image: Image,
    /// What Coq knows of the whole claim.
    whole: Region,
    switches: FxHashMap<u32, (Node, f64)>,
}

impl<'a> Claim<'a> {
    pub fn new(checker: &'a Checker, variables: Vec<Node>, whole: &Region) -> Self {
        let pieces = (0..).zip(&checker.tape().ops).map(|(node, &op)| match op {
            Ours::Variable => Piece::Variable(node),
            Ours::Constant(index) => Piece::Constant(checker.tape().constants[index as usize].clone()),
            _ => Piece::Op(op),
        });
        let image = Image { pieces: pieces.collect(), variables, values: FxHashMap::default() };
        Self { checker, image, whole: whole.clone(), switches: FxHashMap::default() }
    }
}

impl Translator<'_> {
    /// The switch's twin, or else its image, and the factor by which the switch is larger.
    pub(super) fn switch(&mut self, claim: &mut Claim, switch: u32) -> Result<(Node, f64), Refusal> {
        if let Some(&known) = claim.switches.get(&switch) {
            return Ok(known);
        }
        let (ours, tape) = (claim.checker.tape().switches[switch as usize], &mut self.boxes.tape);
        let mut scratch = tape.clone();
        let image = claim.image.clone().number(self.library, &mut scratch, ours)?;
        let found = match twin(
            &scratch,
            &claim.whole,
            image,
            &[claim.whole.switches(tape), claim.whole.watched.to_vec()].concat(),
        ) {
            Some(twin) => twin,
            None => (claim.image.number(self.library, tape, ours)?, 1.0),
        };
        claim.switches.insert(switch, found);
        Ok(found)
    }
}

/// The first of the candidates that seems to be a multiple of the node, and the node's ratio to it.
pub fn twin(tape: &Tape, region: &Region, node: Node, candidates: &[Node]) -> Option<(Node, f64)> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut samples: Vec<Vec<f64>> = (0..SAMPLES).map(|_| sample(tape, region, &mut random)).collect();
    samples.retain(|values| values[node as usize].is_normal());
    // All constants are multiples of each other.
    let first = samples.first()?;
    samples.iter().find(|values| values[node as usize] != first[node as usize])?;
    candidates.iter().find_map(|&candidate| {
        let ratio = |values: &Vec<f64>| values[node as usize] / values[candidate as usize];
        let agrees = samples.iter().all(|values| (ratio(values) / ratio(first) - 1.0).abs() < TOLERANCE);
        agrees.then(|| (candidate, ratio(first)))
    })
}

/// The value of each node at a random point, with each choice that the region decides made its way.
fn sample(tape: &Tape, region: &Region, random: &mut fastrand::Rng) -> Vec<f64> {
    let mut values = vec![0.0];
    for node in 1..=tape.last() {
        values.push(match region.taken(tape, tape.op(node)) {
            Some(taken) => values[taken as usize],
            None if matches!(tape.op(node), Op::Var(_)) => {
                let Range { low, high } = region.range(node);
                let low = if low.is_finite() { low } else { high.min(2.0) - 4.0 };
                let width = if high - low > 1e-3 { (high - low).min(4.0 + low.abs()) } else { 1.0 };
                low + width * random.f64()
            }
            None => value_at(tape, &values, node),
        });
    }
    values
}

fn value_at(tape: &Tape, values: &[f64], node: Node) -> f64 {
    let at = |node: Node| values[node as usize];
    let fact = |node: Node| Fact { range: Range::point(at(node)), signs: Range::point(at(node)).signs() };
    match tape.op(node) {
        Op::Var(_) | Op::Int => tape.constant(node).map_or(f64::NAN, |value| value.to_f64().value()),
        Op::Pi => std::f64::consts::PI,
        Op::Apply(function, a) => fact(a).apply(function).range.middle(),
        Op::Add(a, b) => at(a) + at(b),
        Op::Sub(a, b) => at(a) - at(b),
        Op::Mul(a, b) => at(a) * at(b),
        Op::Div(a, b) => at(a) / at(b),
        Op::Min(a, b, _) => at(a).min(at(b)),
        Op::Max(a, b, _) => at(a).max(at(b)),
        Op::Choose(test, a, b) => at(if tape.may_be(test, true, &|node| fact(node).signs) { a } else { b }),
    }
}
