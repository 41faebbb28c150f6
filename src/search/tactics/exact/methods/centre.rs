//! Moving the origin to a rational point where a constraint just fails.
//!
//! Squares that vanish at the origin simply have no constant term, and the origin is a corner of the first
//! simplices. So the other methods then need not find the point, which they can only if its numbers are short.

use crate::{
    search::{
        numeric::matrix::Matrix,
        tactics::exact::{
            algebra::numbers::{float, simplest_between},
            fact::Fact,
            prover::{Flow, Prover},
            system::System,
        },
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Atom, Polynomial},
    },
};

const STARTS: usize = 6;
const MAX_ATOMS: usize = 8;

/// The coefficients and exponents of a polynomial in the first atoms.
struct Floats(Vec<(f64, Vec<u16>)>);

impl Floats {
    fn new(polynomial: &Polynomial) -> Self {
        Self(polynomial.terms().iter().map(|(monomial, value)| (float(value), monomial.to_vec())).collect())
    }

    fn at(&self, x: &[f64]) -> f64 {
        let times_power =
            |product: f64, (&n, x): (&u16, &f64)| (0..n).fold(product, |product, _| product * x);
        self.0.iter().map(|(value, monomial)| monomial.iter().zip(x).fold(*value, times_power)).sum()
    }
}

impl Prover<'_, '_> {
    /// The system around the point, if there is one that is not the origin already.
    pub fn centred(&mut self, system: &System) -> Flow<Option<System>> {
        let curved = system.needed().filter(|fact| fact.side().is_some() && fact.polynomial.degree() > 2);
        let Some(target) = curved.max_by_key(|fact| fact.polynomial.len()) else { return Ok(None) };
        let atoms = target.polynomial.atoms();
        let is_plain = atoms.len() <= MAX_ATOMS && system.equations().next().is_none();
        if !is_plain || target.polynomial.at_monomial(&[]).is_zero() {
            return Ok(None);
        }
        let ends = |&atom: &usize| {
            [false, true].map(|is_upper| system.bound(atom, is_upper, false).map(|b| float(&b.0)))
        };
        let ranges =
            atoms.iter().map(ends).map(|[low, high]| [low.unwrap_or(f64::MIN), high.unwrap_or(f64::MAX)]);
        let compact = target.polynomial.renamed(|atom| atoms.partition_point(|&other| other < atom));
        let Some(point) = self.zero_at_a_peak(&compact, &ranges.collect::<Vec<_>>())? else {
            return Ok(None);
        };
        let mut system = system.clone();
        for (atom, value) in atoms.into_iter().zip(point).filter(|place| !place.1.is_zero()) {
            let Some((_, equation)) = self.offset(atom, &value) else { return Ok(None) };
            for old in system.take(|constraint| constraint.fact.polynomial.has(atom)) {
                system.insert(self.without_offset(&old.fact, &equation, atom)?, old.is_spare)?;
            }
        }
        Ok(Some(system))
    }

    /// A new atom for `atom - value`, and the equation that says so.
    pub fn offset(&mut self, atom: usize, value: &Exact) -> Option<(usize, Fact)> {
        let offset = Polynomial::atom(atom).plus(&-value);
        let name = self.in_ring(|ring| ring.index(Atom::Name(offset.clone())));
        name.zip(self.law("name", &[offset], &mut |_, _| None))
    }

    pub fn without_offset(&mut self, fact: &Fact, equation: &Fact, atom: usize) -> Flow<Fact> {
        self.without_atom(fact, equation, atom, &Fact::evident(Polynomial::whole(-1)))
    }

    /// Climbs by Newton's method, damped as Levenberg does, and looks for short fractions near the top.
    fn zero_at_a_peak(&mut self, polynomial: &Polynomial, ranges: &[[f64; 2]]) -> Flow<Option<Vec<Exact>>> {
        let n = ranges.len();
        let slopes: Vec<_> = (0..n).map(|atom| polynomial.derivative(atom)).collect();
        let bends: Vec<_> =
            slopes.iter().flat_map(|slope| (0..n).map(|atom| Floats::new(&slope.derivative(atom)))).collect();
        let (height, slopes) = (Floats::new(polynomial), slopes.iter().map(Floats::new).collect::<Vec<_>>());
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..STARTS {
            let start = |&[low, high]: &[f64; 2]| {
                let (low, high) = (low.max(high.min(0.0) - 3.0), high.min(low.max(0.0) + 3.0));
                low + random.f64() * (high - low)
            };
            let (mut x, mut damping) = (ranges.iter().map(start).collect::<Vec<_>>(), 1.0);
            for _ in 0..60 {
                self.spend(1 + (polynomial.len() * (n + 1) * (n + 1)) as u64 / 150)?;
                let mut step: Vec<_> = slopes.iter().map(|slope| slope.at(&x)).collect();
                let mut matrix = Matrix { size: n, entries: bends.iter().map(|bend| -bend.at(&x)).collect() };
                let size = matrix.entries.iter().fold(1e-300, |size: f64, entry| size.max(entry.abs()));
                for at in 0..n {
                    let is_held = x[at] == ranges[at][usize::from(step[at] > 0.0)];
                    matrix[(at, at)] += size * if is_held { 1e30 } else { damping };
                }
                let (factor, is_definite) = matrix.cholesky(0.0);
                factor.solve(&mut step);
                let next: Vec<_> =
                    (0..n).map(|at| (x[at] + step[at]).max(ranges[at][0]).min(ranges[at][1])).collect();
                // Near the top, heights differ by less than their rounding, and only the slopes can lead on.
                let is_short = step.iter().all(|step| step.abs() < 1e-5);
                (x, damping) = match is_definite && (is_short || height.at(&next) >= height.at(&x)) {
                    true => (next, damping / 5.0),
                    false => (x, (damping * 8.0).max(1e-6)),
                };
            }
            for tolerance in [1e-11, 1e-8, 1e-5, 1e-3] {
                let Some(point) = x.iter().map(|x| simplest_between(x - tolerance, x + tolerance)).collect()
                else {
                    break;
                };
                let place: Vec<_> = (0..).zip::<Vec<Exact>>(point).collect();
                if polynomial.vanishes_at(&place) {
                    return Ok(Some(place.into_iter().map(|coordinate| coordinate.1).collect()));
                }
            }
        }
        Ok(None)
    }
}
