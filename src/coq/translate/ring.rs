//! `coq/ExactRing.v`: the polynomial that Coq will find for a node, and the moves that make it do so.

use rustc_hash::FxHashMap;

use crate::{
    coq::{
        mirror::{Region, Signs},
        tape::{Function, Literal, Node, Op, Symbol, Tape},
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Fuel, Polynomial},
    },
};

pub struct Ring<'a> {
    pub tape: &'a mut Tape,
    region: &'a Region,
    fuel: Fuel,
    polynomials: FxHashMap<Node, Polynomial>,
    /// The node of each atom.
    pub unknowns: Vec<Node>,
    calls: FxHashMap<(Symbol, Polynomial), Polynomial>,
    /// Each variable that an equation has replaced, with that equation and its factor.
    solved: Vec<(Node, Node, Exact)>,
    pub moves: Vec<String>,
    /// Signs that would decide a choice or a root, if a node could not have them.
    pub questions: Vec<Literal>,
}

impl<'a> Ring<'a> {
    /// Each equation of the region that gives a variable is solved for it.
    pub fn new(tape: &'a mut Tape, region: &'a Region, fuel: Fuel) -> Self {
        let literals = region.literals(tape).0;
        let (polynomials, unknowns, calls, solved, moves, questions) = Default::default();
        let mut ring = Self { tape, region, fuel, polynomials, unknowns, calls, solved, moves, questions };
        for (node, _) in literals.into_iter().filter(|literal| region.signs(literal.0) == Signs::ZERO) {
            ring.solve(node);
        }
        ring
    }

    fn solve(&mut self, equation: Node) -> Option<()> {
        let polynomial = self.of(equation)?;
        let atoms = polynomial.atoms();
        let (variable, factor) = atoms.iter().rev().find_map(|&atom| {
            let (variable, slope) = (self.unknowns[atom], polynomial.derivative(atom).as_constant()?);
            let others = atoms.iter().filter(|&&other| other != atom).map(|&other| self.unknowns[other]);
            let is_alone =
                matches!(self.tape.op(variable), Op::Var(_)) && !self.tape.below(others).contains(&variable);
            is_alone.then(|| (variable, Exact::ONE / slope))
        })?;
        // The values of the variables before it may have it in them, so those are solved again.
        self.solved.push((variable, equation, factor));
        for (variable, equation, factor) in self.solved.clone().into_iter().rev() {
            let excess = self.of(equation)?.scaled(&factor);
            let value = &self.of(variable)? - &excess;
            let (above, below) = (factor.numerator(), factor.denominator());
            self.moves.push(format!("ExactRing.Solve {variable} {equation} (Qmake ({above}) {below})"));
            self.polynomials.retain(|&node, _| matches!(self.tape.op(node), Op::Var(_)));
            self.polynomials.insert(variable, value);
        }
        Some(())
    }

    /// `None` once the fuel is spent.
    pub fn of(&mut self, node: Node) -> Option<Polynomial> {
        if !self.polynomials.contains_key(&node) {
            let (polynomial, done) = self.expand(node)?;
            self.moves.extend(done.map(|done| format!("ExactRing.{done}")));
            self.polynomials.insert(node, polynomial);
        }
        Polynomial::sum(&[&self.polynomials[&node]], &mut self.fuel)
    }

    pub fn times(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        a.times(b, &mut self.fuel)
    }

    /// The polynomial, and the move that gives it.
    fn expand(&mut self, node: Node) -> Option<(Polynomial, Option<String>)> {
        use Function::{Abs, Acos, Asin, Floor, Inv, Neg, Pow};
        let op = self.tape.op(node);
        let half = Exact::ONE / Exact::from(2);
        if let Some((symbol @ (Symbol::Cbrt | Symbol::Segment), a)) = self.tape.call(node, |_| true) {
            return Some((
                self.declare(node, symbol, a, None)?,
                Some(format!("Spelled {node} Formula.{symbol:?} {a}")),
            ));
        }
        if let Some(radicand) = self.tape.squared_root(op) {
            if !self.region.signs(radicand).below {
                return Some((self.of(radicand)?, Some(format!("Unroot {node}"))));
            }
            self.questions.push((radicand, Signs::NEGATIVE));
        }
        let polynomial = match op {
            Op::Var(_) => return Some((self.unknown(node), None)),
            Op::Int => Polynomial::constant(self.tape.constant(node)?.clone()),
            Op::Pi => self.unknown(node),
            Op::Add(a, b) => &self.of(a)? + &self.of(b)?,
            Op::Sub(a, b) => &self.of(a)? - &self.of(b)?,
            Op::Mul(a, b) => self.of(a)?.times(&self.of(b)?, &mut self.fuel)?,
            Op::Div(a, b) => self.of(a)?.times(&self.applied(Inv, b)?, &mut self.fuel)?,
            Op::Min(a, b, switch) => {
                (&(&self.of(a)? + &self.of(b)?) - &self.applied(Abs, switch)?).scaled(&half)
            }
            Op::Max(a, b, switch) => {
                (&(&self.of(a)? + &self.of(b)?) + &self.applied(Abs, switch)?).scaled(&half)
            }
            Op::Choose(test, ..) => {
                let Some(taken) = self.region.taken(self.tape, op) else {
                    self.region.open_comparisons(self.tape, test, &mut self.questions);
                    return Some((self.unknown(node), None));
                };
                let is_first = !self.region.may_be(self.tape, test, false);
                return Some((self.of(taken)?, Some(format!("Decide {node} {is_first}"))));
            }
            Op::Apply(Neg, a) => -&self.of(a)?,
            Op::Apply(Pow(n), a) => self.of(a)?.power(n, &mut self.fuel)?,
            Op::Apply(Acos, a) if self.of(a)?.as_constant().is_some_and(|a| a.is_one()) => {
                Polynomial::default()
            }
            Op::Apply(Acos, a) => {
                let pi = self.tape.push(Op::Pi);
                &self.of(pi)?.scaled(&half) - &self.applied(Asin, a)?
            }
            Op::Apply(Abs, a) if !self.region.signs(a).below || !self.region.signs(a).above => {
                let is_first = !self.region.signs(a).below;
                let own = if is_first { self.of(a)? } else { -&self.of(a)? };
                let polynomial = self.declare(node, Symbol::Plain(Abs), a, Some(own))?;
                return Some((polynomial, Some(format!("Decide {node} {is_first}"))));
            }
            Op::Apply(Floor, a) if self.is_whole(a) => {
                let own = self.of(a)?;
                return Some((
                    self.declare(node, Symbol::Plain(Floor), a, Some(own))?,
                    Some(format!("Unfloor {node}")),
                ));
            }
            Op::Apply(function, a) => {
                if function == Abs {
                    self.questions.extend([(a, Signs::NEGATIVE), (a, Signs::POSITIVE)]);
                }
                self.declare(node, Symbol::Plain(function), a, None)?
            }
        };
        Some((polynomial, Some(format!("Expand {node}"))))
    }

    fn applied(&mut self, function: Function, a: Node) -> Option<Polynomial> {
        let node = self.tape.apply(function, a);
        self.of(node)
    }

    /// The value of an equal call before it, and else its own, which is an unknown unless it is given.
    fn declare(
        &mut self,
        node: Node,
        symbol: Symbol,
        a: Node,
        own: Option<Polynomial>,
    ) -> Option<Polynomial> {
        let argument = self.of(a)?;
        let rational = argument.as_constant().and_then(|x| match symbol.ours() {
            Some(function) => function.rational_value(&x, 0),
            None => (!x.is_zero()).then(|| Exact::ONE / x),
        });
        if let Some(value) = rational {
            return Some(Polynomial::constant(value));
        }
        let own = own.unwrap_or_else(|| self.unknown(node));
        Some(self.calls.entry((symbol, argument)).or_insert(own).clone())
    }

    fn unknown(&mut self, node: Node) -> Polynomial {
        if !self.unknowns.contains(&node) {
            self.unknowns.push(node);
        }
        Polynomial::atom(self.unknowns.iter().take_while(|&&known| known != node).count())
    }

    fn is_whole(&self, node: Node) -> bool {
        match self.tape.op(node) {
            Op::Int | Op::Apply(Function::Floor, _) => true,
            Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) => self.is_whole(a) && self.is_whole(b),
            Op::Apply(Function::Neg | Function::Pow(_), a) => self.is_whole(a),
            _ => false,
        }
    }

    /// A term of `coq/Exact.v` that gives the polynomial these signs, from what is known of one of the nodes.
    pub fn term_for(&mut self, wanted: &Polynomial, signs: Signs, nodes: &[Node]) -> Option<String> {
        nodes.iter().find_map(|&node| {
            let own = self.of(node).filter(|own| !own.is_zero())?;
            let ratio = if wanted.is_zero() { return None } else { wanted.leading() / own.leading() };
            let fits = (Signs::of_number(&ratio) * self.region.signs(node)).is_within(signs);
            (fits && own.scaled(&ratio) == *wanted).then(|| {
                let (above, below) = (ratio.numerator(), ratio.denominator());
                format!("(Exact.Product (Exact.Free (Exact.Term ({above}) {below} [] Exact.End)) (Exact.Node {node}))")
            })
        })
    }
}
