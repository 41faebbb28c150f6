//! Moves to an inequality that has the same sign as the goal, and simpler derivatives.

use super::{
    Path, Prover,
    desk::{Desk, Goal},
    fraction::Fractions,
    sample::Sampler,
};
use crate::{
    search::effort::Effort,
    trusted::{
        checker::{
            Area,
            exact::{Fuel, Polynomial},
        },
        graph::{Function, Number, Term},
    },
};

/// Units of fuel that take about one unit of effort.
const FUEL_PER_UNIT: u64 = 150;

/// Rewrites come in this order, since each would undo a later one.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Stage {
    #[default]
    Untouched,
    Factored,
    Isolated,
}

impl Prover {
    pub(super) fn by_rewriting(
        &mut self,
        desk: &mut Desk,
        goal: Goal,
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        (path.rewritten < Stage::Isolated).then_some(())?;
        let (claim, fuel) = (desk.claim, FUEL_PER_UNIT * effort.left().min(self.glance));
        let points = desk.points(&claim.statement().assumptions, 32);
        let mut rewriter =
            Rewriter { desk, fractions: Fractions::new(Fuel(fuel)), points, is_strict: goal.is_strict };
        let plans = rewriter.plans(goal.margin, path.rewritten);
        effort.spend(50 + (fuel - rewriter.fractions.fuel.0) / FUEL_PER_UNIT).ok()?;
        let plans = plans?;
        plans.iter().enumerate().find_map(|(tried, (rewritten, words))| {
            let (path, tries) = (Path { rewritten: *rewritten, ..path }, (plans.len() - tried) as u64);
            effort.within(effort.left() / tries, |effort| {
                self.with_steps(claim, &Area::whole(claim), words, path, effort)
            })
        })
    }
}

struct Rewriter<'d, 'a> {
    desk: &'d mut Desk<'a>,
    fractions: Fractions,
    points: Vec<Vec<f64>>,
    is_strict: bool,
}

impl Rewriter<'_, '_> {
    /// Each plan is the stage that it reaches, and steps that give the goal.
    fn plans(&mut self, margin: Number, stage: Stage) -> Option<Vec<(Stage, Vec<String>)>> {
        let fraction = self.fractions.of(self.desk, margin)?;
        match &fraction.factors[..] {
            [(sum, 1)] => {
                let sum = sum.times(&Polynomial::constant(fraction.scale), &mut self.fractions.fuel)?;
                let isolated =
                    (0..self.fractions.atoms.len()).rev().filter_map(|atom| self.isolated(&sum, atom));
                let mut plans: Vec<_> = isolated.take(2).collect();
                // Much may have cancelled.
                let (short, size) = (self.fractions.term(self.desk, &sum)?, |desk: &Desk, number: Number| {
                    desk.terms.below(number.into()).len()
                });
                if stage < Stage::Factored && size(self.desk, short) < size(self.desk, margin) {
                    plans.insert(0, (Stage::Factored, vec![self.have(short, self.is_strict)?]));
                }
                Some(plans)
            }
            factors if stage < Stage::Factored => {
                let mut words = Vec::new();
                for (factor, exponent) in
                    factors.iter().filter(|factor| factor.1 % 2 != 0 || self.is_strict).collect::<Vec<_>>()
                {
                    let factor = self.fractions.term(self.desk, factor)?;
                    let positive = self.positive(factor)?.0;
                    if !matches!(
                        self.desk.terms[factor],
                        Term::Variable(_) | Term::Apply(Function::Sqrt | Function::Exp, _)
                    ) {
                        words.push(self.have(positive, self.is_strict || *exponent < 0)?);
                    }
                }
                Some(vec![(Stage::Factored, words)])
            }
            _ => None,
        }
    }

    /// For P·g + Q: an inverse function g on its own, whose derivative is algebraic, or the logarithms of both parts.
    fn isolated(&mut self, sum: &Polynomial, atom: usize) -> Option<(Stage, Vec<String>)> {
        use Function::{Acos, Acosh, Asin, Asinh, Atan, Atanh, Exp, Log, Segment};
        let own = self.fractions.atoms[atom];
        let Term::Apply(
            function @ (Log | Atan | Asin | Acos | Asinh | Acosh | Atanh | Segment | Exp),
            argument,
        ) = self.desk.terms[own]
        else {
            return None;
        };
        (!self.desk.variables_in(own).is_empty()).then_some(())?;
        let [factor, rest] =
            self.fractions.linear_in(sum, atom)?.map(|part| self.fractions.term(self.desk, &part));
        let (factor, is_rising) = self.positive(factor?)?;
        let rest = if is_rising { self.desk.terms.neg(rest?).ok()? } else { rest? };
        // The goal is now that g is above this level, or below it.
        let level = self.desk.div(rest, factor)?;
        let is_constant = self.desk.variables_in(factor).is_empty();
        let given = self.desk.holds(Goal { margin: factor, is_strict: true })?;
        let gap =
            |desk: &mut Desk, a, b| if is_rising { desk.terms.sub(a, b) } else { desk.terms.sub(b, a) }.ok();
        let mut words = Vec::from_iter(self.have(factor, false).filter(|_| !is_constant));
        let (margin, lemma) = if function == Exp {
            self.positive(level).filter(|level| level.1)?;
            // That would be the lemma below itself.
            (![argument, level].iter().all(|&side| matches!(self.desk.terms[side], Term::Variable(_))))
                .then_some(())?;
            // With s and t for the two sides: where the gap between s and log(t) has the goal's sign, so has that between exp(s) and t.
            let (s, t) =
                (self.desk.variable(self.desk.dimension())?, self.desk.variable(self.desk.dimension() + 1)?);
            let (instance, outer, inner) = match self.desk.terms[level] {
                Term::Apply(Exp, exponent) => (exponent, self.desk.apply(Exp, t)?, t),
                _ => (level, t, self.desk.apply(Log, t)?),
            };
            let (power, is_strict) = (self.desk.apply(Exp, s)?, self.is_strict);
            let [before, after] = [gap(self.desk, s, inner)?, gap(self.desk, power, outer)?]
                .map(|margin| self.desk.holds(Goal { margin, is_strict }));
            let in_domain = self.desk.holds(Goal { margin: outer, is_strict: true })?;
            let before = self.desk.terms.and(in_domain, before?).ok()?;
            let logarithm = if instance == level { self.desk.apply(Log, level)? } else { instance };
            (
                gap(self.desk, argument, logarithm)?,
                Some(self.desk.have(Some(before), after?, &[argument, instance])?),
            )
        } else {
            (gap(self.desk, own, level).filter(|_| !is_constant)?, None)
        };
        let shown = self.desk.holds(Goal { margin, is_strict: self.is_strict })?;
        words.push(self.desk.have((!is_constant).then_some(given), shown, &[])?);
        // Taking logarithms removes an exponential, so it cannot go on for ever.
        let stage = if lemma.is_some() { Stage::Untouched } else { Stage::Isolated };
        words.extend(lemma);
        Some((stage, words))
    }

    /// The number or its negative, whichever the samples find positive, and whether it is the number.
    fn positive(&mut self, number: Number) -> Option<(Number, bool)> {
        let mut sampler = Sampler::new(&self.desk.terms, number);
        let mut signs = self.points.iter().filter_map(|point| sampler.at(point).sign());
        let is_positive = signs.next().filter(|&first| signs.all(|sign| sign == first))?;
        Some((if is_positive { number } else { self.desk.terms.neg(number).ok()? }, is_positive))
    }

    fn have(&mut self, margin: Number, is_strict: bool) -> Option<String> {
        let shown = self.desk.holds(Goal { margin, is_strict })?;
        self.desk.have(None, shown, &[])
    }
}
