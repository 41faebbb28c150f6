//! Simplices, the forms on them, and what their coefficients show.

use std::rc::Rc;

use dashu_base::{Gcd, Sign};
use rustc_hash::FxHashMap;

use super::{
    bridge::Bridge,
    cover::Cover,
    form::{Change, Form, MAX_DEGREE, Powers, face_at_fault},
    norms::{Multiple, Node, Norms, Premise, Shape, ways},
};
use crate::{
    search::numeric::vectors::combination,
    search::tactics::exact::{
        algebra::numbers::float,
        prover::{End, Flow, Prover},
    },
    trusted::{base::exact::Exact, checker::exact::Polynomial, graph::Signs},
};

/// After so many cuts, bridges and other orders of the roots are tried. They save simplices, and so lines.
const EAGER_DEPTH: usize = 2;

/// After so many, the cuts may be closing in on an irrational point, and faces are factored.
const STUCK_DEPTH: usize = 4;

/// That a node has one of these signs.
pub type Goal = (Node, Signs);

/// The sign that a goal asks for, apart from 0.
pub fn sign_of(signs: Signs) -> Sign {
    if signs.meets(Signs::POSITIVE) { Sign::Positive } else { Sign::Negative }
}

/// How a goal stands on a simplex.
#[derive(Clone, Copy)]
pub enum Status {
    Shown,
    /// It would follow from plain goals that are true at all probes. This one is not shown yet.
    Likely(Goal),
    Doubtful,
}

impl Status {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Shown, _) | (_, Self::Doubtful) => other,
            _ => self,
        }
    }

    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Doubtful, _) | (_, Self::Shown) => other,
            _ => self,
        }
    }
}

/// Cases on whether `greater - ratio*lesser` is at least 0.
#[derive(Clone)]
pub struct Cut {
    pub greater: usize,
    pub lesser: usize,
    pub ratio: Exact,
}

/// Where one side is 1 and the others are 0: `unit` times a direction, in the coordinates of the first simplex.
#[derive(Clone)]
pub struct Corner {
    /// Whole numbers without a common divisor.
    pub direction: Vec<f64>,
    pub unit: Exact,
}

impl Corner {
    pub fn height(&self) -> f64 {
        self.direction.iter().sum()
    }

    fn plus(&self, ratio: &Exact, other: &Self) -> Self {
        let share = ratio * &other.unit / &self.unit;
        let parts = Exact::from(share.denominator().clone());
        let weights = [float(&parts), float(&(share * &parts))];
        let sum =
            combination(&weights, &[self.direction.clone(), other.direction.clone()], self.direction.len());
        let common =
            sum.iter().map(|&entry| entry as u64).filter(|&entry| entry > 0).reduce(Gcd::gcd).unwrap_or(1);
        let direction = sum.iter().map(|entry| entry / common as f64).collect();
        Self { direction, unit: &self.unit * Exact::from(common) / parts }
    }
}

#[derive(Default)]
pub struct Simplex {
    pub parent: Option<usize>,
    /// From the parent's sides, or else from the atoms and 1.
    pub changes: Vec<Change>,
    pub sides: Vec<Polynomial>,
    /// The one opposite each side.
    pub corners: Vec<Corner>,
    /// Which sides are not 0.
    pub is_strict: Vec<bool>,
    pub depth: usize,
    /// With the parts where the difference is at least 0, and where it is negative.
    pub cut: Option<(Cut, [usize; 2])>,
    /// By node and degree. They are dropped when the simplex is done.
    pub forms: FxHashMap<(Node, u32), Rc<Form>>,
    pub statuses: FxHashMap<Goal, Status>,
    pub covers: FxHashMap<Goal, Cover>,
    pub bridges: FxHashMap<Goal, Bridge>,
    /// The plain nodes that change their sign here, and so stand in the way.
    pub unsettled: Vec<Node>,
}

/// A tree of simplices. The first is the root.
pub struct Subdivision<'a> {
    pub atoms: Vec<usize>,
    pub norms: &'a mut Norms,
    pub simplices: Vec<Simplex>,
}

impl Subdivision<'_> {
    pub fn sides(&self) -> usize {
        self.atoms.len() + 1
    }

    pub fn all_probes(&self) -> u128 {
        (1 << (self.sides() * self.sides())) - 1
    }

    /// The simplex and those that it is a part of.
    pub fn lineage(&self, at: usize) -> impl Iterator<Item = &Simplex> {
        std::iter::successors(Some(&self.simplices[at]), |simplex| Some(&self.simplices[simplex.parent?]))
    }

    pub fn is_shown(&self, at: usize, goal: Goal) -> bool {
        self.lineage(at).any(|simplex| matches!(simplex.statuses.get(&goal), Some(Status::Shown)))
    }

    pub fn cut(&mut self, at: usize, cut: Cut) -> [usize; 2] {
        let Cut { greater, lesser, ratio } = cut.clone();
        let inverse = Exact::ONE / &ratio;
        let parts = [self.part(at, greater, lesser, ratio), self.part(at, lesser, greater, inverse)];
        self.simplices[parts[0]].is_strict[greater] = false;
        self.simplices[parts[1]].is_strict[lesser] = true;
        self.simplices[at].cut = Some((cut, parts));
        parts
    }

    fn part(&mut self, at: usize, greater: usize, lesser: usize, ratio: Exact) -> usize {
        let whole = &self.simplices[at];
        let mut corners = whole.corners.clone();
        corners[lesser] = corners[lesser].plus(&ratio, &corners[greater]);
        let mut sides = whole.sides.clone();
        sides[greater] = &sides[greater] - &sides[lesser].scaled(&ratio);
        self.simplices.push(Simplex {
            sides,
            parent: Some(at),
            changes: vec![Change::Shear { greater, lesser, ratio }],
            corners,
            is_strict: whole.is_strict.clone(),
            depth: whole.depth + 1,
            ..Simplex::default()
        });
        self.simplices.len() - 1
    }

    /// The node must be plain.
    pub fn form(&mut self, at: usize, node: Node) -> Rc<Form> {
        self.form_of_degree(at, node, self.norms.polynomial(node).degree())
    }

    fn form_of_degree(&mut self, at: usize, node: Node, degree: u32) -> Rc<Form> {
        if let Some(form) = self.simplices[at].forms.get(&(node, degree)) {
            return form.clone();
        }
        let before = match self.simplices[at].parent {
            Some(parent) => self.form_of_degree(parent, node, degree),
            None => Rc::new(Form::new(self.norms.polynomial(node), &self.atoms, degree)),
        };
        let simplex = &mut self.simplices[at];
        let form = simplex.changes.iter().fold(before, |form, change| Rc::new(form.changed(change)));
        simplex.forms.insert((node, degree), form.clone());
        form
    }

    pub fn status(&mut self, prover: &mut Prover, at: usize, goal: Goal) -> Flow<Status> {
        if self.is_shown(at, goal) {
            return Ok(Status::Shown);
        }
        if let Some(status) = self.simplices[at].statuses.get(&goal) {
            return Ok(*status);
        }
        prover.spend(1)?;
        let (node, wanted) = goal;
        let status = match &*self.norms.shape(prover, node)? {
            Shape::Plain => self.plain_status(prover, at, goal)?,
            Shape::Rewritten { rest, .. } => self.status_of_multiple(prover, at, rest, wanted)?,
            Shape::Choice(options) => {
                let count = if self.simplices[at].depth >= EAGER_DEPTH { options.len() } else { 1 };
                let mut best = Status::Doubtful;
                for &option in &options[..count] {
                    if !matches!(best, Status::Shown) {
                        best = best.or(self.status(prover, at, (option, wanted))?);
                    }
                }
                best
            }
            Shape::Sum { parts } => self.status_of_sum(prover, at, goal, parts)?,
        };
        self.simplices[at].statuses.insert(goal, status);
        Ok(status)
    }

    pub fn status_of_multiple(
        &mut self,
        prover: &mut Prover,
        at: usize,
        multiple: &Multiple,
        wanted: Signs,
    ) -> Flow<Status> {
        let Some(needed) = multiple.needs(wanted) else { return Ok(Status::Doubtful) };
        self.status(prover, at, (multiple.node, needed))
    }

    fn status_of_sum(
        &mut self,
        prover: &mut Prover,
        at: usize,
        (node, wanted): Goal,
        parts: &[(Polynomial, Multiple)],
    ) -> Flow<Status> {
        let mut best = Status::Doubtful;
        for way in ways(parts.len(), wanted) {
            let mut status = Status::Shown;
            for premise in way {
                let (subject, signs) = match premise {
                    Premise::Part(index, signs) => (parts[index].1.clone(), signs),
                    Premise::Norm(signs) => (self.norms.norm(prover, node, parts)?, signs),
                };
                status = status.and(self.status_of_multiple(prover, at, &subject, signs)?);
                if matches!((status, best), (Status::Doubtful, _) | (Status::Likely(_), Status::Likely(_))) {
                    break;
                }
            }
            best = best.or(status);
            if matches!(best, Status::Shown) {
                return Ok(best);
            }
        }
        let may_bridge = self.simplices[at].depth >= EAGER_DEPTH && wanted.meets(Signs::ZERO);
        Ok(if may_bridge && self.bridge(prover, at, (node, wanted), parts)? { Status::Shown } else { best })
    }

    fn affordable_form(&mut self, prover: &mut Prover, at: usize, node: Node) -> Flow<Rc<Form>> {
        let polynomial = self.norms.polynomial(node);
        if polynomial.degree() > MAX_DEGREE {
            return Err(End::Open);
        }
        // Every change can fill in the terms, until there is one for each monomial.
        let changes = &self.simplices[0].changes;
        if !self.simplices[0].forms.contains_key(&(node, polynomial.degree())) && !changes.is_empty() {
            prover.afford(super::count_monomials(polynomial.atoms().len(), polynomial.degree()) / 4)?;
        }
        Ok(self.form(at, node))
    }

    fn plain_status(&mut self, prover: &mut Prover, at: usize, goal: Goal) -> Flow<Status> {
        let (node, wanted) = goal;
        let form = self.affordable_form(prover, at, node)?;
        let positive = form.positive_probes(self.sides());
        let right = if wanted.meets(Signs::POSITIVE) { self.all_probes() } else { 0 };
        if positive != right && !form.terms.is_empty() {
            if positive != 0 && positive != self.all_probes() {
                self.simplices[at].unsettled.push(node);
            }
            return Ok(Status::Doubtful);
        }
        // Factoring is costly, so it is for the start, and for where cuts seem to close in on something.
        let (sign, depth) = (sign_of(wanted), self.simplices[at].depth);
        let factored = || match depth {
            0 => Cover::by_factors(&form, sign, form.terms.iter().collect()),
            STUCK_DEPTH.. => Cover::by_factors(&form, sign, face_at_fault(&form, -sign, self.sides())),
            _ => None,
        };
        let Some(mut cover) = Cover::new(&form, sign).or_else(factored) else {
            return Ok(Status::Likely(goal));
        };
        let is_strict = &self.simplices[at].is_strict;
        let is_nonzero = |powers: Powers| (0..).zip(is_strict).all(|(side, &is)| is || powers.of(side) == 0);
        if !wanted.meets(Signs::ZERO) && !cover.terms().any(|term| is_nonzero(term.0)) {
            let one = self.norms.node(&Polynomial::whole(1));
            let Some(with_number) = cover.with_number(&self.form_of_degree(at, one, form.degree)) else {
                return Ok(Status::Doubtful);
            };
            cover = with_number;
        }
        self.simplices[at].covers.insert(goal, cover);
        Ok(Status::Shown)
    }

    /// The probes at which the node is positive, and those at which it is negative.
    pub fn probes(&mut self, prover: &mut Prover, at: usize, node: Node) -> Flow<[u128; 2]> {
        prover.spend(1)?;
        match &*self.norms.shape(prover, node)? {
            Shape::Plain if self.norms.polynomial(node).is_zero() => Ok([0; 2]),
            Shape::Plain => {
                let positive = self.affordable_form(prover, at, node)?.positive_probes(self.sides());
                Ok([positive, self.all_probes() ^ positive])
            }
            Shape::Choice(options) => self.probes(prover, at, options[0]),
            Shape::Rewritten { rest, .. } => self.probes_of_multiple(prover, at, rest),
            Shape::Sum { parts } => {
                let signs = parts.iter().map(|part| self.probes_of_multiple(prover, at, &part.1));
                let signs = signs.collect::<Flow<Vec<_>>>()?;
                let [positive, negative] =
                    [0, 1].map(|sign| signs.iter().fold(0, |any, part| any | part[sign]));
                let mixed = positive & negative;
                if mixed == 0 {
                    return Ok([positive, negative]);
                }
                let norm = self.norms.norm(prover, node, parts)?;
                let [above, below] = self.probes_of_multiple(prover, at, &norm)?;
                let by_norm = match signs[..] {
                    [x, y] => [0, 1].map(|sign| x[sign] & above | y[sign] & below),
                    _ => [above, below],
                };
                Ok([positive & !mixed | by_norm[0] & mixed, negative & !mixed | by_norm[1] & mixed])
            }
        }
    }

    fn probes_of_multiple(&mut self, prover: &mut Prover, at: usize, multiple: &Multiple) -> Flow<[u128; 2]> {
        let [positive, negative] = self.probes(prover, at, multiple.node)?;
        Ok(if multiple.factor.side() == Some(-1) { [negative, positive] } else { [positive, negative] })
    }
}
