//! An integral at one point: its value, or that it has none.

use super::{Failure, Halving, Model, Pieces, Quadrature, Zeros};
use crate::trusted::{
    base::exact::Exact,
    checker::{
        Checker,
        point::{Values, signs_at},
    },
    enclose::precise::Precise,
    graph::{Extended, Integral, Integrand, Node, Signs, Statement, Term},
};

/// The accuracy that stands for floats. Each higher one is half the precision, up to `MOST_ACCURACY`.
const LEAST_ACCURACY: u32 = 24;
const MOST_ACCURACY: u32 = 128;

pub enum Finding {
    Value(Precise),
    Undefined,
    Unknown,
}

impl Quadrature<'_> {
    /// One that finds its own pieces, for arguments that are single numbers.
    pub fn for_numbers(accuracy: u32, work: u64) -> Option<Self> {
        let pieces = Pieces::Found(Halving::new(accuracy, u32::MAX));
        Self::new(Halving::order(accuracy), Halving::bits(accuracy), pieces, work)
    }

    pub fn value(
        &mut self,
        integral: &Integral<Precise>,
        zeros: &[Option<Zeros>; 2],
    ) -> Result<Precise, Failure> {
        let integral = integral.try_map(|argument| Model::constant(argument.with_bits(self.space.ring.bits)));
        let sum = self.integral(&integral.ok_or(Failure::Unknown)?, [None; 2], zeros)?;
        Ok(self.model_from(sum).ok_or(Failure::Unknown)?.range)
    }
}

impl Checker {
    /// `known` has the nodes before it. The work that it does is taken from `work`.
    pub(in crate::trusted::checker) fn integral_at(
        &self,
        own: Node,
        integral: &Integral<Node>,
        known: &Values,
        bits: u32,
        work: &mut u64,
    ) -> Finding {
        if integral.arguments().any(|&node| known.facts[node].signs == Signs::UNDEFINED) {
            return Finding::Undefined;
        }
        let precision = Halving::bits(MOST_ACCURACY);
        let argument = |&node: &Node| match (&known.exact[node as usize], known.precise.get(node as usize)) {
            _ if !known.facts[node].is_defined() => None,
            (Some(value), _) => Some(Precise::from_exact(value, precision)),
            (_, Some(enclosure)) => Some(enclosure.clone()),
            _ => Some(Precise::from_interval(known.facts[node].range, precision)),
        };
        let Some(numbers) = integral.try_map(argument) else { return Finding::Unknown };
        // Solving equations changes no constant end, so those of the written term are the node's.
        let Statement { terms, place, .. } = &*self.statement;
        let zeros =
            match self.tape.origins.iter().find(|origin| origin.0 == own).map(|origin| &terms[origin.1]) {
                Some(Term::Integral(written)) => Zeros::at_ends(terms, written, place),
                _ => [None, None],
            };

        // If the work runs out, the rough value stands.
        let mut finding = Finding::Unknown;
        let accuracy = (bits / 2).clamp(LEAST_ACCURACY, MOST_ACCURACY);
        for accuracy in [LEAST_ACCURACY].into_iter().chain((bits > 0).then_some(accuracy)) {
            let Some(mut quadrature) = Quadrature::for_numbers(accuracy, *work) else { break };
            let value = quadrature.value(&numbers, &zeros);
            *work = quadrature.work_left();
            let has_gap = || {
                let parameters = integral.parameters.iter().map(|&node| known.exact[node as usize].clone());
                self.has_gap(&numbers, parameters.collect::<Option<_>>()?, quadrature.trouble.as_ref()?)
            };
            match value {
                Ok(value) => finding = Finding::Value(value),
                Err(Failure::Diverges) => return Finding::Undefined,
                Err(Failure::Unknown) if has_gap() == Some(true) => return Finding::Undefined,
                Err(Failure::Unknown) => break,
            }
        }
        finding
    }

    /// Whether the integrand surely has no value at a short fraction of `trouble` that is strictly between the ends.
    fn has_gap(
        &self,
        integral: &Integral<Precise>,
        parameters: Vec<Exact>,
        trouble: &Precise,
    ) -> Option<bool> {
        let Integrand { terms, body, .. } = &*integral.integrand;
        let is_gap = |at: Exact| {
            let [from, to] = integral.ends.each_ref().map(|end| match end {
                Extended::Finite(end) => (end - &Precise::from_exact(&at, end.bits())).signs(),
                Extended::Infinite(is_positive) => Signs::NEGATIVE.mirrored_if(*is_positive),
            });
            let is_between = [Signs::NEGATIVE, Signs::POSITIVE].contains(&from) && to == from.mirrored();
            let point: Vec<Exact> = [at].into_iter().chain(parameters.iter().cloned()).collect();
            is_between
                && signs_at(terms.clone(), &[*body], &point, &self.statement.place)
                    == Some(vec![Signs::UNDEFINED])
        };
        let [low, high] = trouble.ends()?;
        let inside = Exact::simplest_in(low.clone(), high.clone());
        Some([low, inside, high].into_iter().any(is_gap))
    }
}
