//! Taylor models in several variables, after Makino and Berz.
//!
//! Coefficients and errors are plain doubles, rounded to nearest. No result of one operation takes more than
//! 2,000 roundings in a row, so it is off by less than [`ROUNDING`] times the sum of its terms' sizes. Underflow
//! loses less than [`TINY`] in all, as no factor is above [`HUGE`] and no divisor of an error below `TINY`.

use inari::Interval;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub const MAX_ORDER: usize = 6;
const MAX_MONOMIALS: usize = 1024;
const ROUNDING: f64 = 1.0 / (1u64 << 42) as f64;
const TINY: f64 = 1e-100;
const HUGE: f64 = 1e100;

/// The variables of a monomial in rising order, each as often as its power says.
type Monomial = SmallVec<[u8; 8]>;

/// The monomials up to some order in variables `u`, by degree and then as in a dictionary.
pub struct Basis {
    monomials: Vec<Monomial>,
    /// How many monomials have at most each degree.
    ends: Vec<usize>,
    /// The product of monomials `i` and `j` is `products[i - 1][j - 1]`, if the order allows it.
    products: Vec<Vec<u16>>,
}

/// At each bad point, a function is defined, is in `range`, and is within `error` of a polynomial in `u`.
///
/// `u` is the point's place in the cube [-1, 1]ⁿ, and is the same for all models of an area.
#[derive(Clone, Debug)]
pub struct Model {
    /// The coefficients of all monomials up to some degree.
    pub terms: Vec<f64>,
    pub error: f64,
    pub range: Interval,
    /// The sum of the coefficients' sizes for each degree, which bounds those terms on the cube.
    pub norms: [f64; MAX_ORDER + 1],
}

impl Model {
    /// How far the polynomial gets from its value at the centre.
    pub fn reach(&self) -> f64 {
        self.norms[1..].iter().sum()
    }

    fn size(&self) -> f64 {
        self.norms[0] + self.reach()
    }

    /// Sets the error. A NaN or an overflow anywhere fails the test of size.
    fn within(mut self, error: f64) -> Option<Self> {
        self.error = error * (1.0 + ROUNDING) + TINY;
        let radius = (self.reach() + self.error) * (1.0 + ROUNDING) + ROUNDING * self.norms[0];
        self.range = Interval::try_from((self.terms[0] - radius, self.terms[0] + radius)).ok()?;
        (self.norms[0] + radius < HUGE).then_some(self)
    }

    /// Adds that the function is in this range too. If that leaves no value, there is no bad point to speak of.
    pub(super) fn inside(mut self, range: Interval) -> Self {
        let both = self.range.intersection(range);
        self.range = if both.is_empty() { self.range } else { both };
        self
    }

    /// The function plus some number of this range.
    pub(super) fn plus(mut self, constant: Interval) -> Option<Self> {
        let (middle, radius) = centred(constant);
        self.terms[0] += middle;
        self.norms[0] = self.terms[0].abs();
        let error = self.error + radius + ROUNDING * self.norms[0];
        self.within(error)
    }
}

/// The middle and the radius. The middle of an empty or unbounded range is not finite.
fn centred(range: Interval) -> (f64, f64) {
    let middle = range.inf() / 2.0 + range.sup() / 2.0;
    (middle, (range.sup() - middle).max(middle - range.inf()))
}

impl Basis {
    pub(super) fn new(variables: usize, order: usize) -> Option<Self> {
        let (variables, mut start) = (u8::try_from(variables).ok()?, 0);
        let (mut monomials, mut ends) = (vec![Monomial::new()], vec![1]);
        for degree in 0..order {
            for lower in start..ends[degree] {
                for variable in monomials[lower].last().map_or(0, |&last| last)..variables {
                    monomials.push(monomials[lower].iter().copied().chain([variable]).collect());
                }
                (monomials.len() <= MAX_MONOMIALS).then_some(())?;
            }
            start = ends[degree];
            ends.push(monomials.len());
        }
        let places: FxHashMap<&Monomial, u16> = monomials.iter().zip(0..).collect();
        let product = |a: &Monomial, b: &Monomial| {
            let mut both: Monomial = a.iter().chain(b).copied().collect();
            both.sort_unstable();
            places[&both]
        };
        let row = |a: &Monomial| monomials[1..ends[order - a.len()]].iter().map(|b| product(a, b)).collect();
        let products = monomials[1..ends[order - 1]].iter().map(row).collect();
        Some(Self { monomials, ends, products })
    }

    pub fn variables(&self) -> usize {
        self.ends[1] - 1
    }

    pub fn order(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    /// It is no model until `within` has set its error.
    fn polynomial(&self, terms: Vec<f64>) -> Model {
        let (mut norms, mut start) = ([0.0; MAX_ORDER + 1], 0);
        for (norm, &end) in norms.iter_mut().zip(&self.ends).filter(|pair| *pair.1 <= terms.len()) {
            let (fours, rest) = terms[start..end].as_chunks::<4>();
            let add = |s: [f64; 4], [a, b, c, d]: &[f64; 4]| {
                [s[0] + a.abs(), s[1] + b.abs(), s[2] + c.abs(), s[3] + d.abs()]
            };
            let sums = fours.iter().fold([0.0; 4], add);
            *norm = rest.iter().fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, term| sum + term.abs());
            start = end;
        }
        Model { terms, error: f64::INFINITY, range: Interval::ENTIRE, norms }
    }

    /// A bound on the terms of a product that are beyond the order, and on the rounding of the others.
    fn lost(&self, a: &Model, b: &Model) -> f64 {
        let (mut lost, mut high) = (ROUNDING * a.size() * b.size(), 0.0);
        for degree in 1..=self.order() {
            high += b.norms[self.order() + 1 - degree];
            lost += a.norms[degree] * high;
        }
        lost
    }

    pub(super) fn constant(&self, range: Interval) -> Option<Model> {
        Some(self.polynomial(vec![0.0]).within(0.0)?.plus(range)?.inside(range))
    }

    /// This defines `u[index]`, as the variable's distance from the middle of its range over the radius.
    pub(super) fn variable(&self, index: usize, range: Interval) -> Option<Model> {
        let mut terms = vec![0.0; self.ends[1]];
        let (middle, radius) = centred(range);
        (terms[0], terms[1 + index]) = (middle, radius.next_up().max(TINY));
        Some(self.polynomial(terms).within(0.0)?.inside(range))
    }

    /// A constant plus weights times models, of which there are a few hundred at most.
    pub(super) fn sum<'a>(
        &self,
        constant: Interval,
        parts: impl IntoIterator<Item = Option<(Interval, &'a Model)>, IntoIter: Clone>,
    ) -> Option<Model> {
        let parts = parts.into_iter();
        let mut terms =
            vec![0.0; parts.clone().try_fold(1, |most, part| Some(part?.1.terms.len().max(most)))?];
        let mut error;
        (terms[0], error) = centred(constant);
        error += ROUNDING * terms[0].abs();
        for (weight, model) in parts.flatten() {
            let (weight, doubt) = centred(weight);
            terms.iter_mut().zip(&model.terms).for_each(|(sum, term)| *sum += weight * term);
            error += weight.abs() * (model.error + ROUNDING * model.size()) + doubt * model.range.mag();
        }
        self.polynomial(terms).within(error)
    }

    /// With polynomials p and q for f and g: fg - pq = f (g - q) + q (f - p). It is faster if `a` is the sparser.
    pub(super) fn product(&self, a: &Model, b: &Model) -> Option<Model> {
        let degree = |model: &Model| self.monomials[model.terms.len() - 1].len();
        let mut terms = Vec::with_capacity(self.ends[self.order().min(degree(a) + degree(b))]);
        terms.extend(b.terms.iter().map(|term| a.terms[0] * term));
        terms.resize(self.ends[self.order().min(degree(a) + degree(b))], 0.0);
        terms[1..].iter_mut().zip(&a.terms[1..]).for_each(|(sum, term)| *sum += b.terms[0] * term);
        for (&factor, places) in a.terms[1..].iter().zip(&self.products).filter(|pair| *pair.0 != 0.0) {
            places.iter().zip(&b.terms[1..]).for_each(|(&at, term)| terms[usize::from(at)] += factor * term);
        }
        self.polynomial(terms).within(self.lost(a, b) + a.range.mag() * b.error + b.size() * a.error)
    }

    /// Long division finds a polynomial q, and f/g - q = (f - qg)/g.
    pub(super) fn quotient(&self, a: &Model, b: &Model) -> Option<Model> {
        let (mut terms, inverse) = (a.terms.clone(), 1.0 / b.terms[0]);
        terms.resize(self.monomials.len(), 0.0);
        let first = terms[0] * inverse;
        terms.iter_mut().zip(&b.terms).skip(1).for_each(|(rest, term)| *rest -= first * term);
        for (i, places) in (1..).zip(&self.products) {
            let factor = terms[i] * inverse;
            places.iter().zip(&b.terms[1..]).for_each(|(&at, term)| terms[usize::from(at)] -= factor * term);
        }
        terms.iter_mut().for_each(|term| *term *= inverse);
        let (q, least) = (self.polynomial(terms), b.range.mig());
        let residual = self.lost(&q, b) + ROUNDING * a.size() + a.error + q.size() * b.error;
        q.within(residual / least).filter(|_| least > TINY)
    }

    /// The same finds a polynomial s, and √f - s = (f - s²)/(√f + s). The range of f must not be negative.
    pub(super) fn root(&self, a: &Model) -> Option<Model> {
        let (mut terms, first) = (a.terms.clone(), a.terms[0].sqrt());
        terms.resize(self.monomials.len(), 0.0);
        let inverse = 0.5 / first;
        terms[0] = first;
        for (i, places) in (1..).zip(&self.products) {
            terms[i] *= inverse;
            let factor = terms[i];
            for (j, &at) in (1..=i).zip(places) {
                terms[usize::from(at)] -= if j < i { 2.0 * factor } else { factor } * terms[j];
            }
        }
        terms[1 + self.products.len()..].iter_mut().for_each(|term| *term *= inverse);
        let s = self.polynomial(terms);
        let least = (a.range.inf().sqrt() + first) * (1.0 - ROUNDING) - s.reach() * (1.0 + ROUNDING);
        let residual = self.lost(&s, &s) + ROUNDING * a.size() + a.error;
        s.within(residual / least).filter(|_| least > TINY)
    }
}
