//! Cutting a polyhedron into simplices, until on each a constraint has the wrong sign term by term.
//!
//! A simplex is where some linear facts hold, its *sides*. The number 1 counts as one, so a corner may be at
//! infinity. Each constraint is a form in the sides. A cut compares two sides, and the greater is replaced by
//! the difference. That is the method of difference substitution. Its new corners are mediants, so simple
//! rational points soon become corners, and a form may vanish at a corner.
//!
//! | File | Job |
//! |---|---|
//! | `definitions` | reads the equations as quotients, roots and a scale |
//! | `norms` | reduces the sign of a constraint to signs of polynomials without those |
//! | `form`, `cover` | such a polynomial on one simplex, and its sign there |
//! | `bridge` | the sign of a sum at a corner where a root vanishes |
//! | `simplex`, `cuts` | the search |
//! | `proof`, `horner` | the facts that it leads to |

mod bridge;
mod cover;
mod cuts;
mod definitions;
mod form;
mod horner;
mod norms;
mod proof;
mod simplex;

use cuts::Target;
use definitions::{Definitions, Reading};
use form::{Change, Form};
use norms::Norms;
use simplex::{Corner, Simplex, Subdivision};

use super::products::count_monomials;
use crate::{
    search::tactics::exact::{
        fact::Fact,
        prover::{End, Flow, Prover},
        system::System,
    },
    trusted::{base::exact::Exact, checker::exact::Polynomial, graph::Signs},
};

/// Without those that equations define.
const MAX_ATOMS: usize = 8;

/// Where the first simplex is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// Its sides are linear constraints, as far as there are such.
    Constraints,
    /// It is an orthant, which suits a touching point at the origin.
    Origin,
}

/// The first simplex. A side that is `None` is an atom of unknown sign.
#[derive(Clone)]
struct First {
    atoms: Vec<usize>,
    sides: Vec<Option<Fact>>,
    changes: Vec<Change>,
}

impl First {
    fn new(atoms: Vec<usize>) -> Self {
        let mut sides = vec![None; atoms.len()];
        sides.push(Some(Fact::evident(Polynomial::whole(1))));
        Self { atoms, sides, changes: Vec::new() }
    }

    /// Makes a linear fact a side, in place of an atom or of a side that then follows from the others.
    fn admit(&mut self, fact: &Fact) {
        let mut slopes = fact.polynomial.plus(&-fact.polynomial.at_monomial(&[])).content();
        slopes *= Exact::from(fact.side().unwrap_or(1));
        let fact = fact.scaled(Exact::ONE / slopes);
        let form = Form::new(&fact.polynomial, &self.atoms, 1);
        let form = self.changes.iter().fold(form, |form, change| form.changed(change));
        let weights: Vec<_> = (0..self.sides.len()).map(|side| form.at_corner(side)).collect();
        let used: Vec<_> = (0..weights.len()).filter(|&side| !weights[side].is_zero()).collect();
        let positive: Vec<_> = used.iter().filter(|&&side| weights[side] > Exact::ZERO).collect();
        let place = match (used.iter().find(|&&side| self.sides[side].is_none()), &positive[..]) {
            (Some(&free), _) => free,
            (None, &[&only]) if used.len() > 1 => only,
            _ => return,
        };
        if !weights[place].is_one() {
            self.changes.push(Change::Scale { side: place, factor: weights[place].clone() });
        }
        for &lesser in used.iter().filter(|&&side| side != place) {
            self.changes.push(Change::Shear { greater: place, lesser, ratio: -&weights[lesser] });
        }
        self.sides[place] = Some(fact);
    }

    /// The fact must give the atom one sign.
    fn with_sign(&self, place: usize, sign: &Fact) -> Self {
        let mut first = self.clone();
        let side = sign.side().unwrap_or(1);
        first.changes.extend((side < 0).then_some(Change::Scale { side: place, factor: Exact::NEG_ONE }));
        first.sides[place] = Some(sign.scaled(side));
        first
    }
}

impl Prover<'_, '_> {
    pub fn cones(&mut self, system: &System, start: Start) -> Flow {
        let mut system = system.clone();
        let definitions = match self.definitions(&mut system)? {
            Reading::Done(definitions) => definitions,
            Reading::Split(divisor) => {
                return self.split(divisor, Signs::POSITIVE, &mut |prover, case| {
                    prover.cones(&system.with(case)?, start)
                });
            }
            Reading::Unsuitable => return Ok(()),
        };
        let mut atoms = system.atoms();
        atoms.retain(|&atom| !definitions.defines(atom));
        if atoms.is_empty() || atoms.len() > MAX_ATOMS {
            return Ok(());
        }
        let mut walls: Vec<_> = system.needed().filter(|fact| is_wall(fact, &definitions)).collect();
        walls.sort_by_key(|fact| fact.polynomial.len());
        let mut first = First::new(atoms);
        match start {
            Start::Constraints => {
                // One exchange can open the way for another.
                let rounds = std::iter::repeat_n(&walls, first.atoms.len().max(2));
                rounds.flatten().for_each(|wall| first.admit(wall));
            }
            Start::Origin if walls.iter().all(|wall| wall.polynomial.is_homogeneous()) => return Ok(()),
            Start::Origin => {}
        }
        self.in_orthants(&system, &mut Norms::new(definitions), first)
    }

    fn in_orthants(&mut self, system: &System, norms: &mut Norms, first: First) -> Flow {
        let Some(place) = first.sides.iter().position(Option::is_none) else {
            return self.subdivide(system, norms, first);
        };
        let sign = self.sign(system, &Polynomial::atom(first.atoms[place]))?;
        if sign.side().is_some() {
            return self.in_orthants(system, norms, first.with_sign(place, &sign));
        }
        self.split(sign.polynomial.clone(), Signs::NON_NEGATIVE, &mut |prover, case| {
            prover.in_orthants(system, norms, first.with_sign(place, &case.and(&sign)))
        })
    }

    fn subdivide(&mut self, system: &System, norms: &mut Norms, first: First) -> Flow {
        let sides: Vec<_> = first.sides.into_iter().flatten().collect();
        let target = |fact: &Fact| Target {
            fact: fact.clone(),
            goal: (norms.node(&fact.polynomial), Signs::DEFINED - fact.signs),
            is_linear: is_wall(fact, &norms.definitions),
        };
        let mut targets: Vec<_> = system.needed().filter(|fact| is_inequality(fact)).map(target).collect();
        targets.sort_by_key(|target| (!target.is_linear, target.fact.polynomial.len()));
        let corner = |at: usize| Corner {
            direction: (0..sides.len()).map(|other| f64::from(other == at)).collect(),
            unit: Exact::ONE,
        };
        let simplex = Simplex {
            changes: first.changes,
            sides: sides.iter().map(|side| side.polynomial.clone()).collect(),
            corners: (0..sides.len()).map(corner).collect(),
            is_strict: sides.iter().map(Fact::is_strict).collect(),
            ..Simplex::default()
        };
        let mut subdivision = Subdivision { atoms: first.atoms, norms, simplices: vec![simplex] };
        match subdivision.close(self, 0, &targets, &mut 0) {
            Err(End::Open) => return Ok(()),
            closed => closed?,
        }
        let absurd = proof::absurdity(&subdivision, sides, &targets, self.deadline());
        absurd.filter(Fact::is_absurd).map_or(Ok(()), |absurd| Err(End::Absurd(absurd)))
    }
}

fn is_inequality(fact: &Fact) -> bool {
    fact.signs == Signs::POSITIVE || fact.signs == Signs::NON_NEGATIVE
}

/// Whether it is a linear inequality, which a cut can follow.
fn is_wall(fact: &Fact, definitions: &Definitions) -> bool {
    is_inequality(fact) && fact.polynomial.degree() == 1 && definitions.is_plain(&fact.polynomial)
}
