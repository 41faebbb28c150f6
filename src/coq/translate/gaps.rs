//! What our checker knows and Coq has yet to be shown.
//!
//! Our checker sees that `2*x <= 2` and `x <= 1` say the same, has slopes of its own, and rounds more tightly. Such
//! a gap is a small region that has to be closed. Most close at a glance. The rest go to the search, as claims.

use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::FxHashMap;

use super::{Claim, Flow, Path, Translator, image::twin, ring::Ring};
use crate::{
    certificate::Tree,
    coq::{
        boxes::ROUNDS,
        mirror::{Reading, Region, Signs},
        proof::Step,
        tape::{Cond, Condition, Function, Literal, Node, Op, Symbol, Tape, list},
    },
    search::{
        self,
        budget::Budget,
        tactic::{Expect, Outcome, Tactic, Task},
        tactics::{exact, taylor},
    },
    trusted::{
        base::{Place, Result, exact::Exact},
        checker::{Checker, exact::Fuel, reduce::has_sign},
        graph::{self, End, Number, Statement, Terms, Variable},
    },
};

/// The arithmetic on polynomials in a glance, the looks of the boxes in a gap, and the search's units there.
const GLANCE_FUEL: u64 = 1 << 22;
const LOOKS: u64 = 40;
const UNITS: u64 = 1_000_000;
/// The proof of a gap has gaps too, but smaller ones.
const MAX_NESTING: usize = 2;
/// What a round of `coq/Sharpen.v` costs, in refinements.
const SHARPEN_COST: u64 = 50;

impl Translator<'_> {
    /// Closes a region whose facts contradict each other plainly.
    pub(super) fn glance(&mut self, path: &mut Path) -> Flow {
        self.look(path, ROUNDS)?;
        self.clash(path)?;
        self.attempt(path, |this, path| {
            this.sharpen(path)?;
            this.sharpen(path)?;
            this.look(path, ROUNDS)?;
            this.clash(path)
        })
    }

    fn sharpen(&mut self, path: &mut Path) -> Flow {
        let calls = self.boxes.tape.calls(path.region.watched.iter().copied(), |_| true);
        let outcome = path.region.sharpen(&self.boxes.tape);
        path.take(Step::After(format!("Sharpen.sharpen {calls}"), SHARPEN_COST), outcome)
    }

    /// Closes a region in which a switch, as a polynomial, is a constant or a multiple of one with other signs.
    fn clash(&mut self, path: &Path) -> Flow {
        let switches: Vec<Node> =
            path.region.literals(&self.boxes.tape).0.iter().rev().map(|l| l.0).collect();
        let mut ring = Ring::new(&mut self.boxes.tape, &path.region, Fuel(GLANCE_FUEL));
        for (position, &node) in switches.iter().enumerate() {
            let (Some(polynomial), signs) = (ring.of(node), path.region.signs(node)) else { continue };
            let absurd = match polynomial.as_constant() {
                Some(value) if signs.overlaps(Signs::of_number(&value)) => continue,
                Some(_) => format!("(Exact.Node {node})"),
                None => {
                    // Its opposite would have one of the opposite signs.
                    let signs = (-signs).others();
                    let others = [&switches[..position], &switches[position + 1..]].concat();
                    let Some(opposite) = ring.term_for(&-&polynomial, signs, &others) else { continue };
                    format!("(Exact.Sum (Exact.Node {node}) {opposite})")
                }
            };
            let text = format!("Exact.exact {} (Exact.Have 1 {absurd} (Exact.Absurd 1))", list(&ring.moves));
            return Break(Step::By(text, SHARPEN_COST).then([]));
        }
        Continue(())
    }

    /// Decides each open alternative and choice of which a glance rules out one side.
    pub(super) fn settle(&mut self, path: &mut Path) -> Flow {
        let mut asked = Vec::new();
        while let Some(question) = self.questions(&path.region).into_iter().find(|open| !asked.contains(open))
        {
            asked.push(question);
            let condition = self.boxes.tape.condition(Cond::Sign(question.0, question.1));
            if self.exclude(path, (condition, true), Self::glance)? {
                self.watch(path, &[])?;
                self.glance(path)?;
            }
        }
        Continue(())
    }

    fn questions(&mut self, region: &Region) -> Vec<Literal> {
        let (literals, alternatives) = region.literals(&self.boxes.tape);
        let mut ring = Ring::new(&mut self.boxes.tape, region, Fuel(GLANCE_FUEL));
        literals.iter().for_each(|literal| drop(ring.of(literal.0)));
        let mut questions = ring.questions;
        alternatives
            .iter()
            .for_each(|open| region.open_comparisons(&self.boxes.tape, open.0, &mut questions));
        questions
    }

    fn fill(&mut self, path: &mut Path) -> Flow {
        self.glance(path)?;
        self.by_boxes(path, LOOKS)?;
        self.settle(path)?;
        self.by_search(path)
    }

    /// Tries to show that the node has one of the signs. The boxes then aim at that fact.
    pub(super) fn establish(&mut self, path: &mut Path, node: Node, signs: Signs) -> Flow<bool> {
        self.watch(path, &[node])?;
        self.refine(path)?;
        let outside = self.outside(node, signs);
        if self.exclude(path, outside, Self::glance)? {
            return Continue(true);
        }
        // Two forms of one slope are equal as fractions, which is easier to show than what follows from it.
        let tape = &mut self.boxes.tape;
        let known: Vec<Node> = path.region.literals(tape).0.iter().rev().map(|literal| literal.0).collect();
        if let Some((twin, ratio)) = twin(tape, &path.region, node, &known)
            && let Some(ratio) = Exact::simplest_from_f32(ratio as f32)
        {
            let ratio = tape.fraction(&ratio);
            let multiple = tape.push(Op::Mul(ratio, twin));
            let gap = tape.push(Op::Sub(node, multiple));
            self.watch(path, &[gap])?;
            self.refine(path)?;
            let unequal = self.outside(gap, Signs::ZERO);
            self.exclude(path, unequal, |this, path| this.by_tactic(path, &exact::Exact))?;
        }
        self.exclude(path, outside, Self::fill)
    }

    fn outside(&mut self, node: Node, signs: Signs) -> (Condition, bool) {
        let inside = self.boxes.tape.condition(Cond::Sign(node, signs));
        (self.boxes.tape.condition(Cond::Not(inside)), true)
    }

    /// Shows Coq the comparisons of our claim in our own terms, on which intervals may do better.
    pub(super) fn adopt(&mut self, path: &mut Path, claim: &mut Claim) -> Flow {
        for &switch in &claim.checker.tape().switches {
            let signs = Signs::from(claim.checker.premises()[switch].signs);
            if signs != Signs::ANY
                && let Ok(image) = claim.image.number(self.library, &mut self.boxes.tape, switch)
                && !self.is_plain(image)
            {
                self.establish(path, image, signs)?;
            }
        }
        Continue(())
    }

    pub(super) fn by_search(&mut self, path: &mut Path) -> Flow {
        self.by_algebra(path)?;
        self.by_tactic(path, &exact::Exact)?;
        self.by_tactic(path, &AnyTactic)?;
        self.by_tactic(path, &taylor::Taylor)
    }

    /// Has a tactic prove that the region is empty, and translates that proof.
    pub(super) fn by_tactic(&mut self, path: &Path, tactic: &dyn Tactic) -> Flow {
        let posed = (self.nesting < MAX_NESTING)
            .then(|| pose(&self.boxes.tape, &path.region, self.claim.statement()));
        let Some(Ok(claim)) = posed.map(|posed| posed.map(Checker::new)) else { return Continue(()) };
        let task = Task { claim: &claim, near: &[], open: &[], schedule: &search::Standalone::default() };
        let found = tactic.attempt(&task, &mut Budget::until(UNITS, self.boxes.deadline));
        tracing::debug!(gap = tactic.name(), depth = self.nesting, is_found = found.is_ok());
        let Some(tree) = found.ok().and_then(|tree| Tree::read(&tree.write().ok()?).ok()) else {
            return Continue(());
        };
        self.nesting += 1;
        let variables = self.boxes.tape.variables.clone();
        let flow = self.attempt(path, |this, path| this.enter(path, &claim, variables, &tree));
        self.nesting -= 1;
        flow
    }
}

struct AnyTactic;

impl Tactic for AnyTactic {
    fn name(&self) -> &'static str {
        "any"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        task.schedule.solve(task.claim, Expect::Hard, budget)
    }
}

/// The claim that the region is empty.
fn pose(tape: &Tape, region: &Region, like: &Statement) -> Result<Statement> {
    let place = &like.place;
    let mut posing = Posing { tape, region, place, terms: Terms::default(), numbers: FxHashMap::default() };
    let mut variables = Vec::new();
    for (position, &node) in tape.variables.iter().enumerate() {
        let mut end =
            |at: f64| Exact::try_from(at).ok().and_then(|at| End::closed(posing.terms.constant(at).ok()?));
        let range = [end(region.range(node).low), end(region.range(node).high)];
        variables.push(Variable {
            name: format!("x{position}"),
            place: place.clone(),
            range,
            is_index: false,
        });
    }
    let (mut literals, alternatives) = region.literals(tape);
    let aim = region.aim(tape).or(literals.pop());
    literals.retain(|&literal| Some(literal) != aim);
    let mut assumptions = literals.into_iter().map(|l| posing.literal(l)).collect::<Result<Vec<_>>>()?;
    for (condition, value) in alternatives {
        assumptions.push(posing.condition(condition, value)?);
    }
    let show = match aim {
        Some((node, signs)) => posing.literal((node, signs.others()))?,
        None => posing.terms.truth(false)?,
    };
    let (terms, lets, haves) = (posing.terms, Vec::new(), Vec::new());
    Ok(Statement { terms, variables, lets, assumptions, haves, show, ..like.clone() })
}

/// Coq's nodes as our terms. The hyperbolic functions stay spelled out, since Coq knows little more of them.
struct Posing<'a> {
    tape: &'a Tape,
    region: &'a Region,
    place: &'a Place,
    terms: Terms,
    numbers: FxHashMap<Node, Number>,
}

impl Posing<'_> {
    fn literal(&mut self, (node, signs): Literal) -> Result<graph::Condition> {
        let number = self.number(node)?;
        has_sign(&mut self.terms, number, signs.into())
    }

    fn condition(&mut self, condition: Condition, value: bool) -> Result<graph::Condition> {
        let (parts, join): (_, fn(&mut Terms, _, _) -> _) = match self.tape.reading(condition, value) {
            _ if !self.region.may_be(self.tape, condition, value) => return self.terms.truth(false),
            _ if !self.region.may_be(self.tape, condition, !value) => return self.terms.truth(true),
            Reading::Truth(holds) => return self.terms.truth(holds),
            Reading::Sign(node, signs) => return self.literal((node, signs)),
            Reading::Both(parts) => (parts, Terms::and),
            Reading::Either(parts) => (parts, Terms::or),
        };
        let [first, second] = parts.map(|(part, value)| self.condition(part, value));
        join(&mut self.terms, first?, second?)
    }

    fn number(&mut self, node: Node) -> Result<Number> {
        let (op, place) = (self.tape.op(node), self.place);
        let number = match (
            self.tape.call(node, |symbol| matches!(symbol, Symbol::Cbrt | Symbol::Segment)),
            self.region.taken(self.tape, op),
        ) {
            _ if let Some(&number) = self.numbers.get(&node) => number,
            _ if let Some(value) = self.tape.constant(node) => self.terms.constant(value.clone())?,
            (Some((symbol, a)), _) => {
                let a = self.number(a)?;
                match (symbol.ours(), symbol) {
                    (Some(function), _) => self.terms.apply(function, a, place),
                    (_, Symbol::Plain(Function::Neg)) => self.terms.neg(a),
                    (_, Symbol::Plain(Function::Pow(n))) => self.terms.power(a, n as i32, place),
                    _ => self.terms.power(a, -1, place),
                }?
            }
            (_, Some(taken)) => self.number(taken)?,
            _ => {
                let of = op.arguments().into_iter().map(|a| self.number(a)).collect::<Result<Vec<_>>>()?;
                match op {
                    Op::Var(position) => self.terms.variable(position as usize),
                    Op::Add(..) => self.terms.add(of[0], of[1]),
                    Op::Sub(..) => self.terms.sub(of[0], of[1]),
                    Op::Mul(..) => self.terms.mul(of[0], of[1]),
                    Op::Div(..) => self.terms.div(of[0], of[1], place),
                    Op::Min(..) => self.terms.min(of[0], of[1]),
                    Op::Max(..) => self.terms.max(of[0], of[1]),
                    Op::Choose(test, ..) => {
                        self.condition(test, true).and_then(|c| self.terms.choose(c, of[0], of[1]))
                    }
                    Op::Pi | Op::Int | Op::Apply(..) => self.terms.pi(),
                }?
            }
        };
        self.numbers.insert(node, number);
        Ok(number)
    }
}
