//! Cutting a polyhedron into simplices, until on each a constraint has the wrong sign term by term.
//!
//! A simplex is where some linear facts hold, its *sides*. The number 1 counts as one, so a corner may be at
//! infinity. Each constraint is a form in the sides. A cut compares two sides, and the greater is replaced by
//! the difference. That is the method of difference substitution. Its new corners are mediants, so every
//! rational point becomes one in time, and a form may vanish at a corner.

use super::products::count_monomials;
use crate::{
    search::{
        numeric::vectors::dot,
        tactics::exact::{
            algebra::numbers::{binomial, float},
            fact::{Fact, Part},
            prover::{End, Flow, Prover},
            system::System,
        },
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Monomial, Polynomial},
        graph::Signs,
    },
};

const MAX_ATOMS: usize = 8;
const MAX_CUTS: usize = 100;

#[derive(Clone)]
struct Simplex {
    sides: Vec<Fact>,
    /// The corner opposite each side, in the coordinates of the first simplex.
    corners: Vec<Vec<f64>>,
    /// The number 1 as a form.
    one: Polynomial,
    /// The constraints that may fail here.
    forms: Vec<(Fact, Polynomial)>,
    cuts: usize,
}

impl Prover<'_, '_> {
    /// The first simplex has its corner at the origin, or at the atoms' bounds.
    pub fn cones(&mut self, system: &System, from_origin: bool) -> Flow {
        let atoms = system.atoms();
        let bound = |atom| system.bound(atom, false, false).or_else(|| system.bound(atom, true, false));
        let is_shifted = atoms.iter().any(|&atom| bound(atom).is_some_and(|bound| !bound.0.is_zero()));
        if atoms.len() > MAX_ATOMS || system.equations().next().is_some() || !(from_origin || is_shifted) {
            return Ok(());
        }
        self.afford(count_monomials(atoms.len(), system.degree()).saturating_mul(2))?;
        let signs = atoms.iter().map(|&atom| match bound(atom).filter(|_| !from_origin) {
            Some(bound) => Ok(bound.1),
            None => self.sign(system, &Polynomial::atom(atom)),
        });
        let sides = signs.chain([Ok(Fact::evident(Polynomial::whole(1)))]).collect::<Flow<_>>()?;
        self.in_orthants(system, &atoms, sides)
    }

    fn in_orthants(&mut self, system: &System, atoms: &[usize], sides: Vec<Fact>) -> Flow {
        if let Some(at) = sides.iter().position(|side| side.side().is_none()) {
            return self.split(sides[at].polynomial.clone(), Signs::NON_NEGATIVE, &mut |prover, case| {
                let mut sides = sides.clone();
                sides[at] = case.and(&sides[at]);
                prover.in_orthants(system, atoms, sides)
            });
        }
        let sides: Vec<_> = sides.iter().map(|side| side.scaled(side.side().unwrap_or(1))).collect();
        let mut forms = Vec::new();
        for fact in system.needed().filter(|fact| fact.side().is_some()) {
            let mut shifted = fact.polynomial.renamed(|atom| atoms.partition_point(|&other| other < atom));
            for (at, side) in sides[..atoms.len()].iter().enumerate() {
                let value = Polynomial::atom(at)
                    .plus(&-side.polynomial.at_monomial(&[]))
                    .scaled(&side.polynomial.leading());
                shifted = shifted.substituted(at, &value);
                self.spend(0)?;
            }
            let degree = shifted.degree() as u16;
            let terms = shifted.terms().iter().cloned().map(|(mut monomial, value)| {
                monomial.resize(atoms.len(), 0);
                monomial.push(degree - monomial.iter().sum::<u16>());
                (monomial, value)
            });
            forms.push((fact.clone(), Polynomial::from_terms(terms)));
        }
        let corners =
            (0..sides.len()).map(|at| (0..sides.len()).map(|other| f64::from(other == at)).collect());
        let one = Polynomial::atom(atoms.len());
        self.in_simplex(Simplex { corners: corners.collect(), sides, one, forms, cuts: 0 })
    }

    fn in_simplex(&mut self, mut simplex: Simplex) -> Flow {
        self.spend(3)?;
        simplex.forms.iter().try_for_each(|(fact, form)| simplex.clash(fact, form))?;
        simplex.forms.retain(|(_, form)| form.terms().iter().any(|term| term.1 < Exact::ZERO));
        let Some((greater, lesser, ratio)) = simplex.next_cut().filter(|_| simplex.cuts < MAX_CUTS) else {
            return Ok(());
        };
        let difference =
            &simplex.sides[greater].polynomial - &simplex.sides[lesser].polynomial.scaled(&ratio);
        self.split(difference, Signs::NON_NEGATIVE, &mut |prover, case| {
            prover.in_simplex(match case.signs {
                Signs::NON_NEGATIVE => simplex.part(greater, lesser, &ratio, case),
                _ => simplex.part(
                    lesser,
                    greater,
                    &(Exact::ONE / &ratio),
                    case.scaled(Exact::NEG_ONE / &ratio),
                ),
            })
        })
    }
}

fn at_corner(form: &Polynomial, corner: usize) -> Exact {
    let power: Monomial = (0..=corner).map(|at| u16::from(at == corner) * form.degree() as u16).collect();
    form.at_monomial(&power)
}

impl Simplex {
    fn clash(&self, fact: &Fact, form: &Polynomial) -> Flow {
        if form.terms().iter().any(|term| term.1 > Exact::ZERO) {
            return Ok(());
        }
        let sum = |form: &Polynomial, constant: Exact| {
            let part = |(monomial, value): &(Monomial, Exact)| {
                monomial
                    .iter()
                    .zip(&self.sides)
                    .fold(Part::number(-value), |part, (&n, side)| part.times_power(side, n.into()))
            };
            let parts = [fact.by(1), Part::number(constant)].into_iter().chain(form.terms().iter().map(part));
            Some(Fact::sum_to(Polynomial::default(), parts.collect())).filter(Fact::is_absurd)
        };
        // A strict sign may also come from a multiple of 1 that the form has room for.
        let with_constant = || {
            let power = self.one.pow(form.degree() as usize);
            let room =
                power.terms().iter().map(|(monomial, value)| -form.at_monomial(monomial) / value).min()?;
            sum(&(form + &power.scaled(&room)), room)
        };
        sum(form, Exact::ZERO).or_else(with_constant).map_or(Ok(()), |absurd| Err(End::Absurd(absurd)))
    }

    /// Two sides, and the ratio at which to cut between their corners.
    fn next_cut(&self) -> Option<(usize, usize, Exact)> {
        let count = self.sides.len();
        let (linear, curved): (Vec<_>, Vec<_>) =
            self.forms.iter().map(|f| &f.1).partition(|form| form.degree() == 1);
        let allows =
            |forms: &[&Polynomial], corner| forms.iter().all(|form| at_corner(form, corner) > Exact::ZERO);
        let length = |&(a, b): &(usize, usize)| {
            let (a, b) = (&self.corners[a], &self.corners[b]);
            1.0 - dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()
        };
        let longest = |edges: &mut dyn Iterator<Item = (usize, usize)>| {
            edges.reduce(|best, next| if length(&next) > length(&best) * (1.0 + 1e-9) { next } else { best })
        };
        let edges =
            || (0..count).flat_map(|a| (0..count).map(move |b| (a, b))).filter(|edge| edge.0 != edge.1);
        let along = |form: &Polynomial| {
            let crosses = |&(a, b): &(usize, usize)| {
                at_corner(form, a) > Exact::ZERO && at_corner(form, b) < Exact::ZERO
            };
            longest(&mut edges().filter(crosses))
                .map(|(a, b)| (a, b, -at_corner(form, b) / at_corner(form, a)))
        };
        // Only a linear constraint can remove a corner that the others allow.
        if let Some(corner) = (0..count).find(|&corner| allows(&curved, corner)) {
            let excluding = linear.iter().find(|form| at_corner(form, corner) < Exact::ZERO);
            return along(excluding.or(linear.first().filter(|_| curved.is_empty()))?);
        }
        // A cut that is slow to help may be held up by a part that is outside.
        let late = linear.iter().filter(|_| self.cuts >= 2 * count).find_map(|form| along(form));
        let matters = |&(a, b): &(usize, usize)| {
            let has = |monomial: &Monomial, at: usize| monomial.get(at).is_some_and(|&n| n > 0);
            let mut terms = curved.iter().flat_map(|form| form.terms());
            let is_awkward = |(monomial, value): &(Monomial, Exact)| {
                (*value > Exact::ZERO || curved.len() > 1) && has(monomial, a) && has(monomial, b)
            };
            a < b && terms.any(is_awkward)
        };
        late.or_else(|| longest(&mut edges().filter(matters)).map(|(a, b)| (a, b, Exact::ONE)))
    }

    /// Where `side`, which is the greater one less `ratio` times the lesser, takes the place of the greater.
    fn part(&self, greater: usize, lesser: usize, ratio: &Exact, side: Fact) -> Self {
        let sheared = |form: &Polynomial| {
            let mut terms = Vec::new();
            for (monomial, value) in form.terms() {
                let (mut monomial, mut value) = (monomial.clone(), value.clone());
                monomial.resize(self.sides.len(), 0);
                let exponent = monomial[greater];
                for moved in 0..=exponent {
                    terms.push((monomial.clone(), &value * binomial(exponent.into(), moved.into())));
                    monomial[greater] = monomial[greater].saturating_sub(1);
                    monomial[lesser] += 1;
                    value *= ratio;
                }
            }
            Polynomial::from_terms(terms)
        };
        let (mut sides, mut corners) = (self.sides.clone(), self.corners.clone());
        sides[greater] = side;
        corners[lesser]
            .iter_mut()
            .zip(&self.corners[greater])
            .for_each(|(own, other)| *own += float(ratio) * other);
        let forms = self.forms.iter().map(|(fact, form)| (fact.clone(), sheared(form))).collect();
        Self { sides, corners, one: sheared(&self.one), forms, cuts: self.cuts + 1 }
    }
}
