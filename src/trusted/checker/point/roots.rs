//! That a small box holds a solution of as many equations as it has sides: the interval Newton test.
//!
//! Let `f` be the equations, `m` the centre, and let `J` hold the slopes of all chords of `f` along each side.
//! If `J` is bounded then `f` is continuous, with no pole or jump, and `f(x) = f(m) + A(x - m)` for some `A`
//! in `J`. Suppose that each `A` in `J` is regular, and that each solution of `f(m) + A(x - m) = 0` is strictly
//! inside the box. As `J` is convex, no map on the way from `f` to one such linear map has a zero on the
//! boundary. So `f` has that map's degree, ±1, and a zero inside.

use inari::Interval;

use super::{Location, Symbol, ties::Ties};
use crate::trusted::{
    base::exact::Exact,
    checker::{
        Checker, Facts,
        fact::{ONE, ZERO},
    },
    enclose::{self, precise::Precise},
    graph::{Node, Op, Signs},
};

/// The most coordinates of one point that may be only enclosed.
pub const MAX_ROOTS: usize = 32;

/// An equation's terms, with `None` for π and a node for each other factor.
pub type Terms<'a> = Vec<(&'a Exact, Vec<Option<Node>>)>;

impl Checker {
    /// Facts that hold at every solution in the box, if there surely is one.
    pub(super) fn facts_at_root(&self, location: &Location, end: Node, bits: u32) -> Option<Facts> {
        let variables = self.tape.variables();
        let is_side =
            |(&variable, root): (&usize, &super::Root)| variable < variables && root.radius > Exact::ZERO;
        if bits == 0 || location.roots.len() > MAX_ROOTS || !location.roots.iter().all(is_side) {
            return None;
        }
        let node = |symbol: &Symbol| match *symbol {
            Symbol::Pi => Some(None),
            Symbol::Variable(variable) => ((variable as usize) < variables).then_some(Some(variable)),
            Symbol::Switch(index) => self.tape.switches.get(index as usize).copied().map(Some),
        };
        let mut equations: Vec<Terms> = Vec::new();
        for root in location.roots.values() {
            let terms =
                root.equation.iter().map(|(c, of)| Some((c, of.iter().map(node).collect::<Option<_>>()?)));
            equations.push(terms.collect::<Option<_>>()?);
        }
        let nodes = || equations.iter().flatten().flat_map(|term| term.1.iter().flatten());
        let needed = nodes().max().map_or(0, |last| last + 1);

        let mut ties = Ties::new();
        let in_box = self.values(location, needed, bits, Some(&mut ties)).facts;
        if !nodes().all(|&node| in_box[node].is_defined())
            || !self.has_solution(location, &equations, &in_box, needed, bits)?
        {
            return None;
        }
        ties.start_over(&equations);
        Some(self.values(location, end, bits, Some(&mut ties)).facts)
    }

    fn has_solution(
        &self,
        at: &Location,
        equations: &[Terms],
        facts: &Facts,
        end: Node,
        bits: u32,
    ) -> Option<bool> {
        // Lengths are in units of the first radius, which floats need not be able to hold.
        let unit = &at.roots.values().next()?.radius;
        let centre = self.values(&at.centre[..].into(), end, bits, None).precise;
        let slopes: Vec<_> =
            at.roots.keys().map(|&side| self.slopes_along(side as Node, facts, end)).collect();
        let pi = Precise::pi(bits);

        let mut rows = Vec::new();
        for terms in equations {
            let (mut row, mut value) = (vec![ZERO; slopes.len()], pi.like(0));
            for (coefficient, factors) in terms {
                let factor = |factor: &Option<Node>| factor.map_or(&pi, |node| &centre[node as usize]);
                let first = Precise::from_exact(coefficient, bits);
                value = &value + &factors.iter().fold(first, |product, next| &product * factor(next));
                for (sum, slopes) in row.iter_mut().zip(&slopes) {
                    let (mut product, mut slope) = (enclose::rational(coefficient), ZERO);
                    for factor in factors {
                        let (range, own) = factor
                            .map_or((Interval::PI, ZERO), |node| (facts[node].range, slopes[node as usize]));
                        (product, slope) = (product * range, slope * range + product * own);
                    }
                    *sum += slope;
                }
            }
            row.push(value.divide(&Precise::from_exact(unit, bits))?.to_interval());
            rows.push(row.iter().all(|entry| entry.is_common_interval()).then_some(row)?);
        }
        let radii = at.roots.values().map(|root| enclose::rational(&(&root.radius / unit)).inf());
        Some(solve(rows)?.into_iter().zip(radii).all(|(step, radius)| step.mag() < radius))
    }

    /// For each number that is defined in all of the box, the slopes of its chords along one side.
    fn slopes_along(&self, side: Node, facts: &Facts, end: Node) -> Vec<Interval> {
        let mut slopes: Vec<Interval> = Vec::with_capacity(end as usize);
        for node in 0..end {
            let (of, range) = (|node: Node| slopes[node as usize], |node: Node| facts[node].range);
            let slope = match self.tape.op(node) {
                Op::Variable if node == side => ONE,
                Op::Variable | Op::Constant(_) | Op::Pi | Op::Sum(_) => ZERO,
                Op::Neg(a) => -of(a),
                Op::Add(a, b) => of(a) + of(b),
                Op::Sub(a, b) => of(a) - of(b),
                Op::Scale(a, b) | Op::Mul(a, b) => of(a) * range(b) + range(a) * of(b),
                Op::Div(a, b) => (of(a) - range(node) * of(b)) / range(b),
                Op::Min(a, b, _) | Op::Max(a, b, _) if range(a).disjoint(range(node)) => of(b),
                Op::Min(a, b, _) | Op::Max(a, b, _) if range(b).disjoint(range(node)) => of(a),
                Op::Min(a, b, _) | Op::Max(a, b, _) => of(a).convex_hull(of(b)),
                // Where the argument stands still, so does the value, however steep the function is.
                Op::Apply(function, a) => function.slopes(range(a)) * of(a),
                Op::Atan2(y, x) if of(y) == ZERO && of(x) == ZERO => ZERO,
                // The angle jumps on the negative axis.
                Op::Atan2(y, x) if range(x).inf() > 0.0 || !range(y).contains(0.0) => {
                    (range(x) * of(y) - range(y) * of(x)) / (range(x).sqr() + range(y).sqr())
                }
                Op::If(condition, a, _) if facts[condition].signs == Signs::TRUE => of(a),
                Op::If(condition, _, b) if facts[condition].signs == Signs::FALSE => of(b),
                _ => Interval::ENTIRE,
            };
            slopes.push(if slope.is_empty() { Interval::ENTIRE } else { slope });
        }
        slopes
    }
}

/// Encloses the solutions of all systems within these rows, whose last entry is the right side.
///
/// Elimination on any one of them stays within the intervals. No pivot is 0, so each is regular.
fn solve(mut rows: Vec<Vec<Interval>>) -> Option<Vec<Interval>> {
    let size = rows.len();
    for column in 0..size {
        let best = (column..size).max_by(|&a, &b| rows[a][column].mig().total_cmp(&rows[b][column].mig()))?;
        rows.swap(column, best);
        let pivot = (rows[column][column].mig() > 0.0).then(|| rows[column].clone())?;
        for row in (0..size).filter(|&row| row != column) {
            let factor = rows[row][column] / pivot[column];
            (column + 1..=size).for_each(|entry| rows[row][entry] -= factor * pivot[entry]);
        }
    }
    Some((0..size).map(|row| rows[row][size] / rows[row][row]).collect())
}
