//! A polynomial for each node, which holds its value at every bad point where it is defined.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::{
    Expansion, MAX_BITS, MAX_ORDER, MAX_VARIABLES, MIN_BITS,
    polynomial::{CONSTANT, Polynomial, Ring},
};
use crate::trusted::{
    checker::{Checker, Fact, Facts, fact::point},
    enclose::precise::Precise,
    function::{Series, precise_atan2},
    graph::{Function, Node, Op, Signs},
};

/// The models of one step. They make no verdict, so the search can try them out.
pub struct Models<'a> {
    pub(super) checker: &'a Checker,
    pub(super) facts: Facts,
    pub(super) ring: Ring,
    pub(super) centre: Vec<(Node, Precise)>,
    /// The nodes of the step's switches, in the tape's order.
    pub(super) named: Vec<Node>,
    pub(super) of: FxHashMap<Node, Polynomial>,
    /// For each offset, whether it is a factor of a node that is defined and not 0 at every bad point.
    pub(super) is_non_zero: [bool; MAX_VARIABLES],
}

impl<'a> Models<'a> {
    /// `None` if the step is over a limit, or names what the claim does not have.
    pub fn new(checker: &'a Checker, facts: Facts, step: &Expansion, work: u64) -> Option<Self> {
        let (tape, bits) = (&checker.tape, step.bits);
        let is_variable = |&(variable, _): &(u32, f64)| (variable as usize) < tape.variables();
        let fits = step.order <= MAX_ORDER && (MIN_BITS..=MAX_BITS).contains(&bits);
        (fits && step.centre.len() <= MAX_VARIABLES && step.centre.iter().all(is_variable)).then_some(())?;
        let named = step.switches.iter().map(|&switch| tape.switches.get(switch as usize).copied());
        let mut named = named.collect::<Option<Vec<Node>>>()?;
        named.sort_unstable();
        named.dedup();

        let mut is_needed = vec![false; *named.last()? as usize + 1];
        named.iter().for_each(|&node| is_needed[node as usize] = true);
        for node in (0..is_needed.len()).rev() {
            if is_needed[node] {
                tape.ops[node].arguments().iter().for_each(|&argument| is_needed[argument as usize] = true);
            }
        }

        let centre =
            step.centre.iter().map(|&(x, at)| (x, Precise::from_interval(point(at), bits))).collect();
        let ring = Ring { order: step.order, bits, offsets: Vec::new(), work_left: Cell::new(work) };
        let (of, is_non_zero) = Default::default();
        let mut models = Self { checker, facts, ring, centre, named, of, is_non_zero };
        models.ring.offsets = models.centre.iter().map(|(x, at)| &models.known(*x) - at).collect();
        for node in (0..).zip(is_needed).filter_map(|(node, is_needed)| is_needed.then_some(node)) {
            models.ring.spend(tape.op(node).arguments().iter().map(|a| models.of[a].0.len()).sum())?;
            // The fact's range is a model too, and serves where there is no better one.
            let model = models.derive(node).unwrap_or_else(|| Polynomial::constant(models.known(node)));
            models.ring.spend(4 + 4 * model.0.len())?;
            for (is_non_zero, exponent) in models.is_non_zero.iter_mut().zip(model.common_factor()) {
                *is_non_zero |= exponent > 0 && models.facts[node].signs.is_within(Signs::NON_ZERO);
            }
            models.of.insert(node, model);
            // More digits may show that an argument stays clear of a pole.
            if let Op::Apply(function, a) = tape.op(node)
                && models.facts[a].is_defined()
                && !models.facts[node].is_defined()
                && models.ring.image(function, &models.range(a)?).is_some()
            {
                let _ = models.facts.restrict(node, Fact::with_signs(Signs::DEFINED));
            }
        }
        Some(models)
    }

    pub fn work_left(&self) -> u64 {
        self.ring.work_left.get()
    }

    /// The node's values at the bad points, if it has a model.
    fn range(&self, node: Node) -> Option<Precise> {
        Some(self.ring.range(self.of.get(&node)?)?.meet(&self.known(node)))
    }

    fn known(&self, node: Node) -> Precise {
        Precise::from_interval(self.facts[node].range, self.ring.bits)
    }

    /// Where a node is defined, so are the arguments that its value comes from.
    fn derive(&self, node: Node) -> Option<Polynomial> {
        let (ring, of, constant) = (&self.ring, |node| &self.of[&node], Polynomial::constant);
        Some(match self.checker.tape.op(node) {
            Op::Variable => {
                let i = self.centre.iter().position(|&(variable, _)| variable == node)?;
                let offset = std::array::from_fn(|j| u8::from(j == i));
                constant(self.centre[i].1.clone()).with(offset, Precise::whole(1, ring.bits))
            }
            Op::Constant(i) => {
                constant(Precise::from_exact(&self.checker.tape.constants[i as usize], ring.bits))
            }
            Op::Sum(i) => constant(self.checker.tape.sums[i as usize].precise()?.with_bits(ring.bits)),
            Op::Pi => ring.spend(ring.bits as usize).map(|()| constant(Precise::pi(ring.bits)))?,
            Op::Neg(a) => of(a).negated(),
            Op::Add(a, b) => of(a).plus(of(b)),
            Op::Sub(a, b) => of(a).plus(&of(b).negated()),
            Op::Scale(a, b) | Op::Mul(a, b) => ring.product(of(a), of(b), ring.order)?,
            // A factor of the divisor is not 0 where the quotient is defined, so it cancels.
            Op::Div(a, b) => match (of(b).common_factor(), of(b)) {
                (factor, b) if factor != CONSTANT && of(a).without(factor).is_some() => {
                    self.ratio(&of(a).without(factor)?, &b.without(factor)?)?
                }
                _ => ring.quotient(of(a), of(b), &self.range(b)?)?,
            },
            op @ (Op::Min(a, b, switch) | Op::Max(a, b, switch)) => {
                match (self.facts.greater_and_lesser(a, b, switch), matches!(op, Op::Min(..))) {
                    (Some((greater, lesser)), is_min) => of(if is_min { lesser } else { greater }).clone(),
                    (None, true) => constant(self.range(a)?.min(&self.range(b)?)),
                    (None, false) => constant(self.range(a)?.max(&self.range(b)?)),
                }
            }
            Op::If(condition, a, b) => match self.facts[condition].signs & Signs::DEFINED {
                Signs::TRUE => of(a).clone(),
                Signs::FALSE => of(b).clone(),
                _ => constant(self.range(a)?.hull(&self.range(b)?)),
            },
            Op::Apply(function, a) => {
                let values = self.range(a)?;
                self.applied(function, a, &values).or_else(|| ring.image(function, &values).map(constant))?
            }
            Op::Atan2(y, x) => self.angle(y, x).or_else(|| {
                ring.spend(2 * ring.bits as usize)?;
                precise_atan2(&self.range(y)?, &self.range(x)?).map(constant)
            })?,
            Op::Integral(_) => return None,
            Op::Truth(_) | Op::Test(..) | Op::Not(_) | Op::And(..) | Op::Or(..) => return None,
        })
    }

    fn ratio(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.ring.quotient(a, b, &self.ring.range(b)?)
    }

    fn applied(&self, function: Function, argument: Node, values: &Precise) -> Option<Polynomial> {
        let (a, signs) = (&self.of[&argument], values.signs() & self.facts[argument].signs);
        let compose = |function| self.ring.compose(function, a, values);
        match function {
            Function::Abs if signs.is_within(Signs::NON_NEGATIVE) => Some(a.clone()),
            Function::Abs if signs.is_within(Signs::NON_POSITIVE) => Some(a.negated()),
            _ if a.0.keys().all(|&monomial| monomial == CONSTANT) => None,
            Function::Abs | Function::Floor => None,
            _ if let Some(n) = function.exponent() => self.ring.power(a, n),
            _ if let Series::Quotient(above, below) = function.row().series => {
                self.ratio(&compose(above)?, &compose(below)?)
            }
            _ => compose(function),
        }
    }

    /// The angle is `atan(y/x)` to the right of the origin, and `±π/2 - atan(x/y)` above and below it.
    fn angle(&self, y: Node, x: Node) -> Option<Polynomial> {
        let atan = |above: Node, below: Node| {
            let slope = self.ring.quotient(&self.of[&above], &self.of[&below], &self.range(below)?)?;
            self.ring.compose(Function::Atan, &slope, &self.ring.range(&slope)?)
        };
        let quarter_turn = |sign| self.ring.image(Function::Asin, &Precise::whole(sign, self.ring.bits));
        match (self.range(x)?.signs(), self.range(y)?.signs()) {
            (Signs::POSITIVE, _) => atan(y, x),
            (_, Signs::POSITIVE) => Some(atan(x, y)?.negated().with(CONSTANT, quarter_turn(1)?)),
            (_, Signs::NEGATIVE) => Some(atan(x, y)?.negated().with(CONSTANT, quarter_turn(-1)?)),
            _ => None,
        }
    }
}
