//! Steps that make smaller claims. In Coq those stay regions of the one claim, with more nodes.

use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::FxHashMap;

use super::{Claim, Flow, Path, Translator, image::Image, leaves::LONG};
use crate::{
    certificate::Tree,
    coq::{
        claims::Refusal,
        mirror::Signs,
        proof::Step,
        slopes::Slopes,
        tape::{Cond, Condition, Function, Literal, Node, Op, Symbol, Tape, list, literals},
    },
    trusted::{
        base::exact::Exact,
        checker::{
            Area, Checker,
            reduce::{Derivative, Formula, Have, Reduction, Strict},
        },
    },
};

/// A smaller claim with its proof.
type Part<'a> = (&'a Checker, &'a Tree);

/// A step in Coq, and for each of its three regions what is supposed there.
type Way = (String, [Vec<(Condition, bool)>; 3]);

impl Translator<'_> {
    pub(super) fn reduce(
        &mut self,
        path: &mut Path,
        claim: &Claim,
        area: &Area,
        step: &Reduction,
        trees: &[Tree],
    ) -> Flow {
        let claims = claim.checker.reduce(area, step).unwrap_or_default();
        let (parts, variables): (Vec<Part>, _) = (claims.iter().zip(trees).collect(), &claim.image.variables);
        self.by_boxes(path, 1)?;
        let outcome = match (step, &parts[..]) {
            (Reduction::Focus, &[(focused, tree)]) => {
                return self.enter(path, focused, variables.clone(), tree);
            }
            (Reduction::Have(have), &[lemma, rest]) => self.have(path, variables, have, [lemma, rest]),
            (Reduction::Derivative(step), &[slope, face, rest]) => {
                self.derivative(path, variables, step, [slope, face, rest])
            }
            (Reduction::Replace(_), &[.., (rest, tree)]) => {
                // Coq keeps the old functions, so it needs no lemma, and each new variable for an error is 0.
                let mut variables = variables.clone();
                variables.resize(rest.tape().variables(), self.boxes.tape.integer(0));
                self.has_stand_ins = true;
                return self.enter(path, rest, variables, tree);
            }
            _ => {
                let name: String =
                    format!("{step:?}").chars().take_while(char::is_ascii_alphabetic).collect();
                Err(format!("its proof has the step `{name}`, which the checker in Coq does not have"))
            }
        };
        outcome.unwrap_or_else(|cause| self.give_up(cause))?;
        // The step is there since boxes were slow, but they may still do.
        self.by_boxes(path, if self.nesting == 0 { LONG } else { 1 })
    }

    fn number(&mut self, formula: &Formula, variables: &[Node]) -> Result<Node, Refusal> {
        let mut image = Image::new(formula, variables);
        image.number(self.library, &mut self.boxes.tape, image.last())
    }

    /// Each new variable gets the value of its instance, and the lemma becomes a case.
    fn have(
        &mut self,
        path: &Path,
        old: &[Node],
        have: &Have,
        [lemma, rest]: [Part; 2],
    ) -> Result<Flow, Refusal> {
        let (mut variables, mut gaps) = (old.to_vec(), Vec::new());
        for instance in &have.instances {
            let (value, variable) = (self.number(instance, old)?, self.boxes.tape.variable());
            variables.push(variable);
            gaps.push((variable, self.boxes.tape.push(Op::Sub(variable, value))));
        }
        let [given, shown] = [&have.given, &have.shown].map(|formula| {
            let mut image = Image::new(formula, &variables);
            image.condition(self.library, &mut self.boxes.tape, image.last())
        });
        let holds = self.boxes.tape.condition(Cond::Implies(given?, shown?));
        Ok(self.attempt(path, |this, path| {
            for (variable, gap) in gaps {
                path.region.forget(&this.boxes.tape, variable);
                path.region.facts[gap as usize] = Signs::ZERO.into();
                path.take(Step::After(format!("Derivative.assign {variable} {gap}"), 1), Ok(()))?;
                let is_equal = this.boxes.tape.condition(Cond::Sign(gap, Signs::ZERO));
                this.exclude(path, (is_equal, false), |_, _| Continue(()))?;
            }
            if this
                .exclude(path, (holds, false), |this, path| this.enter(path, lemma.0, variables, lemma.1))?
            {
                this.enter(path, rest.0, old.to_vec(), rest.1)?;
            }
            Continue(())
        }))
    }

    fn derivative(
        &mut self,
        path: &Path,
        variables: &[Node],
        step: &Derivative,
        parts: [Part; 3],
    ) -> Result<Flow, Refusal> {
        let x = variables[step.variable as usize];
        let (text, suppositions) = self.way(variables, x, step)?;
        let mut proofs = Vec::new();
        for (position, (supposed, (claim, tree))) in suppositions.into_iter().zip(parts).enumerate() {
            let mut region = path.region.clone();
            if position < 2 {
                region.forget(&self.boxes.tape, x);
            }
            region.supposed.extend(supposed);
            let proof = self.branch(&region, |this, path| this.enter(path, claim, variables.to_vec(), tree));
            let Some(proof) = proof else { return Ok(Continue(())) };
            proofs.push(proof);
        }
        Ok(Break(Step::After(text, 10).then(proofs)))
    }

    /// As `three_regions` in `coq/Derivative.v`.
    fn way(&mut self, variables: &[Node], x: Node, step: &Derivative) -> Result<Way, Refusal> {
        if self.boxes.tape.constant(x).is_some() {
            return Err("its proof has a derivative step along a family's index".to_owned());
        }
        let f = self.number(&step.function, variables)?;
        let [start, finish] = [&step.start, &step.end].map(|end| {
            let end = end.as_ref().map(|end| self.number(end, variables)).transpose();
            end.map(|end| end.map(|end| self.boxes.tape.push(Op::Sub(x, end))))
        });
        let (start, finish, tape) = (start?, finish?, &mut self.boxes.tape);
        tape.has_slopes = true;
        let mut slopes = Slopes::new(tape, x);
        let slope = slopes.of(f)?;
        let ([calls, pairs], ends, guards) = (slopes.texts(), slopes.ends, slopes.guards);
        let (is_downward, strict) =
            (step.is_downward, [Strict::Face, Strict::Slope].map(|s| step.strict == s));
        let way = format!(
            "(Derivative.Way {x} {is_downward} {} {f} {slope} {} {} {calls} {} {} {pairs})",
            finish.map_or("None".to_owned(), |gap| format!("(Some {gap}%positive)")),
            strict[0],
            strict[1],
            literals(&ends),
            literals(&guards)
        );

        let [face_signs, rise_signs] =
            strict.map(|strict| if strict { Signs::POSITIVE } else { Signs::NON_NEGATIVE });
        let along = |signs: Signs| if is_downward { -signs } else { signs };
        let side = |tape: &mut Tape, gap: Option<Node>, signs| {
            tape.condition(gap.map_or(Cond::Truth(true), |gap| Cond::Sign(gap, along(signs))))
        };
        let between = |tape: &mut Tape, from, to| {
            let both = Cond::And(side(tape, start, from), side(tape, finish, to));
            tape.condition(both)
        };
        let with_sign = |tape: &mut Tape, first, (node, signs)| {
            let both = Cond::And(first, tape.condition(Cond::Sign(node, signs)));
            tape.condition(both)
        };
        let [is_continuous, is_smooth] = [&ends, &guards].map(|guards| tape.all(guards));
        let is_regular = tape.condition(Cond::And(is_continuous, is_smooth));
        let is_inside = between(tape, Signs::POSITIVE, Signs::NEGATIVE);
        let rises = with_sign(tape, is_regular, (slope, along(rise_signs)));

        let on_the_way = Cond::And(between(tape, Signs::NON_NEGATIVE, Signs::NON_POSITIVE), is_continuous);
        let risen = tape.condition(Cond::Sign(f, face_signs + rise_signs));
        let beyond = Cond::Implies(side(tape, start, Signs::POSITIVE), risen);
        let stays = Cond::And(tape.condition(Cond::Sign(f, face_signs)), tape.condition(beyond));
        let result = Cond::Implies(tape.condition(on_the_way), tape.condition(stays));

        let (text, at_start, starts_well) = match start {
            Some(start) => {
                let at_start = between(tape, Signs::ZERO, Signs::NON_POSITIVE);
                (
                    format!("Derivative.from {start} {way}"),
                    at_start,
                    with_sign(tape, is_continuous, (f, face_signs)),
                )
            }
            None => {
                let is_fixed = tape.fixed(|node| node == x);
                let known = FxHashMap::from_iter([(x, Limit::Infinite(is_downward))]);
                let mut limits = Limits { tape, is_fixed, known, guards: Vec::new(), pairs: Vec::new() };
                let Some(Limit::Value(limit)) = limits.of(f) else {
                    return Err("its proof has a limit that the checker in Coq cannot follow".to_owned());
                };
                let Limits { guards, pairs, .. } = limits;
                let text =
                    format!("Limit.from_infinity {} {}%positive {way}", literals(&guards), list(pairs));
                let is_continuous = tape.all(&guards);
                (text, tape.condition(Cond::Truth(true)), with_sign(tape, is_continuous, (limit, face_signs)))
            }
        };
        let (slope, face) =
            (vec![(is_inside, true), (rises, false)], vec![(at_start, true), (starts_well, false)]);
        Ok((text, [slope, face, vec![(tape.condition(result), true)]]))
    }
}

#[derive(Clone, Copy)]
enum Limit {
    Value(Node),
    /// Whether it is positive.
    Infinite(bool),
}

/// `coq/Limit.v`.
struct Limits<'a> {
    tape: &'a mut Tape,
    is_fixed: Vec<bool>,
    known: FxHashMap<Node, Limit>,
    guards: Vec<Literal>,
    pairs: Vec<String>,
}

impl Limits<'_> {
    fn of(&mut self, node: Node) -> Option<Limit> {
        use Limit::{Infinite, Value};
        let limit = match (self.tape.call(node, Symbol::has_own_slope), self.tape.op(node)) {
            _ if self.is_fixed[node as usize] => return Some(Value(node)),
            _ if let Some(&limit) = self.known.get(&node) => return Some(limit),
            (Some((symbol, a)), _) => self.applied(symbol, a)?,
            (_, op @ (Op::Add(a, b) | Op::Sub(a, b))) => {
                let second = if op == Op::Add(a, b) {
                    self.of(b)
                } else {
                    self.applied(Symbol::Plain(Function::Neg), b)
                };
                match (self.of(a)?, second?) {
                    (Value(a), Value(b)) => Value(self.tape.push(Op::Add(a, b))),
                    (Infinite(up), Infinite(other)) if up != other => return None,
                    (Infinite(up), _) | (_, Infinite(up)) => Infinite(up),
                }
            }
            (_, op @ (Op::Mul(a, b) | Op::Div(a, b))) => {
                let second = if op == Op::Mul(a, b) {
                    self.of(b)
                } else {
                    self.applied(Symbol::Plain(Function::Inv), b)
                };
                match (self.of(a)?, second?) {
                    (Value(a), Value(b)) => Value(self.tape.push(Op::Mul(a, b))),
                    (a, b) => Infinite(self.is_positive(a)? == self.is_positive(b)?),
                }
            }
            _ => return None,
        };
        self.pairs.push(format!("({node}, {})", if let Value(value) = limit { value } else { node }));
        self.known.insert(node, limit);
        Some(limit)
    }

    fn is_positive(&mut self, limit: Limit) -> Option<bool> {
        let node = match limit {
            Limit::Infinite(up) => return Some(up),
            Limit::Value(node) => node,
        };
        let value = self.tape.constant(node).filter(|value| !value.is_zero())?;
        self.guards.push((node, Signs::of_number(value)));
        Some(*value > Exact::ZERO)
    }

    fn applied(&mut self, symbol: Symbol, a: Node) -> Option<Limit> {
        use {Function::*, Limit::*, Symbol::*};
        let zero = self.tape.integer(0);
        Some(match (self.of(a)?, symbol) {
            (Value(a), Plain(function)) if function != Floor => {
                self.guards.extend((function == Inv).then_some((a, Signs::NON_ZERO)));
                self.guards.extend((function == Ln).then_some((a, Signs::POSITIVE)));
                Value(self.tape.apply(function, a))
            }
            (Infinite(up), Plain(Neg)) => Infinite(!up),
            (Infinite(up), Plain(Pow(n @ 1..))) => Infinite(up || n.is_multiple_of(2)),
            (Infinite(_), Plain(Inv)) | (Infinite(false), Plain(Exp)) => Value(zero),
            (Infinite(true), Plain(Exp | Sqrt | Ln)) => Infinite(true),
            (Infinite(true), Plain(Atan)) => Value(self.tape.apply(Acos, zero)),
            (Infinite(false), Plain(Atan)) => Value(self.tape.chain(zero, [Acos, Neg])),
            (Infinite(up), Tanh) => Value(self.tape.integer(if up { 1 } else { -1 })),
            _ => return None,
        })
    }
}
