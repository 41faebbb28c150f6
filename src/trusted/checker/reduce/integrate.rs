//! Puts a polynomial and an error in the place of an integral.
//!
//! At every point of the focus's box, the integral has a value, and that is the polynomial plus some number in
//! the error's range. The error is a new variable. So a bad point, with that number for it, stays a bad one.

use inari::Interval;

use super::have::variables;
use crate::trusted::{
    base::{Error, Result, exact::Exact},
    checker::{
        integral::{Anchor, Known, Model, Pieces, Quadrature, Zeros},
        taylor::{MAX_VARIABLES, MAX_WORK, Polynomial},
    },
    enclose::{self, point, precise::Precise},
    graph::{End, Number, Relation, Statement, Variable},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Integration {
    /// Its position among the integrals in the focus's terms.
    pub integral: u32,
    pub order: u32,
    pub bits: u32,
    /// The variables of the polynomial, each with its centre. The others enter as their ranges.
    pub centre: Vec<(u32, f64)>,
    pub anchors: [Option<Anchor>; 2],
    /// See [`Pieces::Named`].
    pub pieces: Vec<bool>,
}

impl Integration {
    /// The polynomial in the offsets from the centre, and the error. It makes no verdict, so the search can try it.
    pub fn enclose(&self, claim: &Statement, quadrature: &mut Quadrature) -> Option<(Polynomial, Precise)> {
        let terms = &claim.terms;
        let (_, integral) = terms.integrals().nth(self.integral as usize)?;
        let end = |end: Option<End>, beyond: f64| match end {
            Some(end) => terms.as_constant(end.value).map(enclose::rational),
            None => Some(point(beyond)),
        };
        let range = |x: &Variable| {
            Some(end(x.range[0], f64::NEG_INFINITY)?.convex_hull(end(x.range[1], f64::INFINITY)?))
        };
        let ranges: Vec<Interval> = claim.variables.iter().map(range).collect::<Option<_>>()?;

        let space = &mut quadrature.space;
        let mut models: Vec<Option<Model>> = ranges.iter().map(|&range| space.any_of(range)).collect();
        for (offset, &(variable, at)) in self.centre.iter().enumerate() {
            let range = ranges.get(variable as usize).filter(|_| offset < MAX_VARIABLES && at.is_finite())?;
            space.ring.offsets.push(&space.number(*range) - &space.number(point(at)));
            models[variable as usize] = space.variable(offset, at);
        }
        let zeros = Zeros::at_ends(terms, integral, &claim.place);
        let integral =
            integral.try_map(|&argument| quadrature.model_of(terms, argument, &models, &Known::default()))?;
        let sum = quadrature.integral(&integral, self.anchors, &zeros).ok()?;
        quadrature.space.middle_and_error(&sum)
    }

    pub(super) fn claims(&self, mut claim: Statement) -> Result<Vec<Statement>> {
        let unfit = || Error::new("the pieces do not enclose the integral");
        let pieces = Pieces::Named(self.pieces.iter());
        let mut quadrature = Quadrature::new(self.order, self.bits, pieces, MAX_WORK).ok_or_else(unfit)?;
        let (polynomial, error) = self.enclose(&claim, &mut quadrature).ok_or_else(unfit)?;
        if !matches!(&quadrature.pieces, Pieces::Named(rest) if rest.len() == 0) {
            return Err(unfit());
        }
        let old = variables(&mut claim)?;
        let (terms, place) = (&mut claim.terms, &claim.place);
        let (own, integral) = terms.integrals().nth(self.integral as usize).ok_or_else(unfit)?;
        let ends = integral.ends;

        // Floats round what is too small to write down, and an error beyond them has no bound.
        let mut error = error;
        let mut value = terms.variable(old.len())?;
        for (monomial, c) in &polynomial.0 {
            let Some([c, _]) = c.ends() else {
                let term = Polynomial::default().with(*monomial, c.clone());
                error = &error + &quadrature.space.ring.range(&term).ok_or_else(unfit)?;
                continue;
            };
            let mut term = terms.constant(c)?;
            for (&(variable, at), &n) in self.centre.iter().zip(monomial) {
                let at = terms.constant(Exact::try_from(at).map_err(|_| unfit())?)?;
                let offset = terms.sub(old[variable as usize].ok_or_else(unfit)?, at)?;
                term = if n == 0 {
                    term
                } else {
                    terms.power(offset, n.into(), place).and_then(|x| terms.mul(term, x))?
                };
            }
            value = terms.add(value, term)?;
        }
        // An arm that stops short gives no bound, and no value where the end does reach `s = 0`.
        for &(side, far) in quadrature.far_sides.iter().filter(|_| error.is_entire()) {
            if let (Some(&end), Ok(far)) = (ends[side].finite(), Exact::try_from(far)) {
                let reaches = terms.constant(far).and_then(|far| terms.compare(Relation::Equal, end, far))?;
                value = terms.not(reaches).and_then(|stops| terms.only_where(stops, value, place))?;
            }
        }

        let error = error.to_interval();
        let mut end = |at: f64| Exact::try_from(at).ok().map(|at| terms.constant(at)).transpose();
        let range: [Option<Number>; 2] = [end(error.inf())?, end(error.sup())?];
        let image = terms.substituted(own, value)?;
        let name = format!("error{}", old.len());
        let range = range.map(|end| end.and_then(End::closed));
        claim.variables.push(Variable { name, place: place.clone(), range, is_index: false });
        claim
            .assumptions
            .iter_mut()
            .for_each(|assumption| *assumption = image[assumption.index()].condition());
        claim.show = image[claim.show.index()].condition();
        Ok(vec![claim])
    }
}
