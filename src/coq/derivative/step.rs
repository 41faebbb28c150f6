//! The witness of `coq/Derivative.v`, and the region that it leaves.

use crate::{
    coq::{
        exact::{Page, Prover, list},
        mirror::{Fact, Region, Signs},
        proof::Proof,
        tape::{Cond, Condition, Function, Node, Op, Tape},
    },
    trusted::{base::exact::Exact, checker::exact::Polynomial},
};

pub type Literal = (Node, Signs);

/// A derivative, and what `coq/DerivativeSlopes.v` needs to confirm it.
#[derive(Default)]
pub struct Slope {
    pub polynomial: Polynomial,
    /// What may not be 0 anywhere on the way, and what must be positive inside it.
    pub divisors: Vec<Polynomial>,
    pub radicands: Vec<Polynomial>,
    /// The derivatives of the functions. They may cancel in the whole, but Coq must have met them.
    pub outer: Vec<Polynomial>,
}

impl Slope {
    pub fn of(page: &mut Page, function: &Polynomial, variable: usize) -> Option<Self> {
        let (mut slope, mut slopes) = (Self::default(), vec![(variable, Polynomial::whole(1))]);
        let by_chain_rule = |p: &Polynomial, slopes: &[(usize, Polynomial)]| {
            let terms: Vec<_> = slopes.iter().map(|(atom, slope)| &p.derivative(*atom) * slope).collect();
            Some(Polynomial::total(&terms)).filter(|total| total.len() <= 200 && !total.is_unwieldy())
        };
        for atom in page.atoms_under(function) {
            let Some((called, argument)) = page.atoms[atom].call.clone() else { continue };
            if page.atoms_under(&argument).contains(&variable) {
                let outer = slope.outer(page, called, &argument)?;
                slopes.push((atom, &outer * &by_chain_rule(&argument, &slopes)?));
                slope.outer.push(outer);
            }
        }
        Some(Self { polynomial: by_chain_rule(function, &slopes)?, ..slope })
    }

    fn outer(&mut self, page: &mut Page, function: Function, a: &Polynomial) -> Option<Polynomial> {
        let one = Polynomial::whole(1);
        let mut over_root = |radicand: Polynomial| {
            let root = page.call(Function::Sqrt, &radicand)?;
            self.radicands.push(radicand);
            page.call(Function::Inv, &root)
        };
        Some(match function {
            Function::Sqrt => over_root(a.clone())?.scaled(&(Exact::ONE / Exact::from(2))),
            Function::Asin => over_root(&one - &a.pow(2))?,
            Function::Acos => -&over_root(&one - &a.pow(2))?,
            Function::Inv | Function::Ln => {
                self.divisors.push(a.clone());
                let inverse = page.call(Function::Inv, a)?;
                if function == Function::Ln { inverse } else { -&inverse.pow(2) }
            }
            Function::Exp => page.call(Function::Exp, a)?,
            Function::Sin => page.call(Function::Cos, a)?,
            Function::Cos => -&page.call(Function::Sin, a)?,
            Function::Atan => page.call(Function::Inv, &(&one + &a.pow(2)))?,
            Function::Floor | Function::Neg | Function::Abs | Function::Pow(_) => return None,
        })
    }
}

/// The fields are those of the witness in Coq. The signs of `gap` and `limits` come from the region.
#[derive(Clone)]
pub struct Step {
    pub gap: Node,
    pub limits: Vec<Node>,
    pub face: Literal,
    pub slope: Literal,
    pub ends: Vec<Literal>,
    pub guards: Vec<Literal>,
    pub outer: Vec<Node>,
}

impl Step {
    /// The nodes of the literals, which must be watched.
    pub fn switches(&self) -> Vec<Node> {
        let literals = [&[self.face, self.slope], &self.ends[..], &self.guards].concat();
        literals
            .iter()
            .map(|literal| literal.0)
            .chain([self.gap])
            .chain(self.limits.iter().copied())
            .collect()
    }

    /// It is `None` unless the step rules out the signs that the function has in the region.
    pub fn take(&self, prover: &mut Prover, region: &Region) -> Option<Proof> {
        let tape = &mut prover.search.goal.tape;
        let (Op::Sub(x, start), gap) = (tape.op(self.gap), region.signs(self.gap)) else { return None };
        let moved = self.face.1 + Signs { zero: false, ..gap } * self.slope.1;
        let outcome = if gap.zero { self.face.1.join(moved) } else { moved };
        (!region.signs(self.face.0).overlaps(outcome)).then_some(())?;

        let limits: Vec<_> = self.limits.iter().map(|&limit| (limit, region.signs(limit))).collect();
        let mut next = region.clone();
        let mut moves = vec![false; next.facts.len()];
        for node in 1..next.facts.len() as Node {
            let mut is_moving = node == x || tape.op(node).arguments().iter().any(|&a| moves[a as usize]);
            if let Op::Choose(condition, ..) = tape.op(node) {
                tape.switches(condition, &mut |switch| is_moving |= moves[switch as usize]);
            }
            if is_moving {
                (moves[node as usize], next.facts[node as usize]) = (true, Fact::UNKNOWN);
            }
        }
        next.facts[x as usize] = region.range(start).join(region.range(x)).into();
        next.supposed = vec![(self.failure(tape, gap, &limits), true)];
        next.watched = next.pruned(tape);

        let witness = self.witness(tape, gap, &limits);
        Some(Proof::Derivative(witness, Box::new(Proof::Prune(Box::new(prover.close(&next)?)))))
    }

    fn failure(&self, tape: &mut Tape, gap: Signs, limits: &[Literal]) -> Condition {
        let on_the_way = |tape: &mut Tape, signs: Signs| {
            let limits = limits.iter().map(|&(limit, own)| (limit, own + -signs));
            all(tape, &[(self.gap, signs)].into_iter().chain(limits).collect::<Vec<_>>())
        };
        let (closed, open) =
            (on_the_way(tape, gap.join(Signs::ZERO)), on_the_way(tape, Signs { zero: false, ..gap }));
        let [ends, guards] = [&self.ends, &self.guards].map(|literals| all(tape, literals));
        let mut make = |cond| tape.condition(cond);
        let [face, slope] =
            [self.face, self.slope].map(|(node, signs)| make(Cond::Sign(node, signs.others())));
        let [ends, guards] = [ends, guards].map(|holds| make(Cond::Not(holds)));
        let at_start = make(Cond::Sign(self.gap, Signs::ZERO));
        let (face, slope) = (make(Cond::And(at_start, face)), make(Cond::Or(guards, slope)));
        let (anywhere, inside) = (make(Cond::Or(face, ends)), make(Cond::And(open, slope)));
        let either = make(Cond::Or(anywhere, inside));
        make(Cond::And(closed, either))
    }

    fn witness(&self, tape: &Tape, gap: Signs, limits: &[Literal]) -> String {
        let literal = |&(node, signs): &Literal| format!("({node}%positive, {signs})");
        let literals =
            |all: &[Literal]| format!("[{}]", all.iter().map(literal).collect::<Vec<_>>().join("; "));
        let mut is_needed = vec![false; tape.last() as usize + 1];
        self.switches().iter().chain(&self.outer).for_each(|&node| is_needed[node as usize] = true);
        for node in (1..=tape.last()).rev() {
            if is_needed[node as usize] {
                tape.op(node).arguments().iter().for_each(|&argument| is_needed[argument as usize] = true);
            }
        }
        format!(
            "Derivative.Step {} {} {} {} {} {} {}",
            literal(&(self.gap, gap)),
            literals(limits),
            literal(&self.face),
            literal(&self.slope),
            literals(&self.ends),
            literals(&self.guards),
            list((1..=tape.last()).filter(|&node| is_needed[node as usize])),
        )
    }
}

fn all(tape: &mut Tape, literals: &[Literal]) -> Condition {
    let truth = tape.condition(Cond::Truth(true));
    literals.iter().rfold(truth, |rest, &(node, signs)| {
        let first = tape.condition(Cond::Sign(node, signs));
        tape.condition(Cond::And(first, rest))
    })
}
