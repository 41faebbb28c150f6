//! Deciding the constraints in one unknown and its square roots.
//!
//! Their signs follow from those of some polynomials without a common or a repeated root. The line is cut
//! until at most one of these matters and has no fixed sign on a piece. Cases on that one's sign then stand
//! in for its root, which is never computed.

use std::{cell::OnceCell, rc::Rc};

use dashu_base::{BitTest, UnsignedAbs};

use super::tower::{Root, Tower, Tree};
use crate::{
    search::{
        numeric::fractions::simplest,
        tactics::exact::{
            algebra::{
                factor,
                numbers::{binomial, fraction, sign},
                univariate::{Dense, Weights},
            },
            fact::{Fact, Part},
            prover::{End, Flow, Prover},
            system::System,
        },
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{MAX_ATOMS, Polynomial, power_signs, product_signs},
        graph::Signs,
    },
};

const EACH_SIGN: [Signs; 3] = [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE];

/// The lower and the upper end, each with the fact that the unknown is on its inner side.
type Piece = [Option<(Exact, Fact)>; 2];

/// The signs of one of the basis on a piece. They are proved only if a proof asks.
struct Sign {
    signs: Signs,
    piece: Piece,
    fact: OnceCell<Fact>,
}

struct Problem {
    unknown: usize,
    tower: Tower,
    constraints: Vec<(Fact, Tree)>,
    basis: Vec<(Polynomial, Dense)>,
    /// Each plain polynomial as a number times powers of the basis.
    products: Vec<(Exact, Vec<(usize, usize)>)>,
}

impl Prover<'_, '_> {
    /// Tries each unknown on the constraints that are in it alone. If that is all of them, it gets `units`.
    pub fn on_lines(&mut self, system: &System, units: u64) -> Flow {
        let roots: Vec<_> = self.roots(system)?.into_iter().filter(Root::is_signed).collect();
        let mut unknowns = system.atoms();
        unknowns.retain(|&atom| roots.iter().all(|root| root.atom != atom));
        if unknowns.len() <= 1 {
            // Constants need no unknown, so any index that no atom has will do.
            let unknown = unknowns.first().copied().unwrap_or(MAX_ATOMS);
            return self.within(units, |prover| prover.on_line(system, &roots, unknown, true)).map(drop);
        }
        for unknown in unknowns {
            match self
                .within(units.min(3_000.max(self.left() / 16)), |p| p.on_line(system, &roots, unknown, false))
            {
                Ok(_) | Err(End::Open) => {}
                Err(end) => return Err(end),
            }
        }
        Ok(())
    }

    fn on_line(&mut self, system: &System, roots: &[Root], unknown: usize, is_all: bool) -> Flow {
        let (mut atoms, mut usable) = (vec![unknown], Vec::new());
        for root in roots {
            if root.equation.polynomial.atoms().iter().all(|atom| *atom == root.atom || atoms.contains(atom))
            {
                atoms.push(root.atom);
                usable.push(root);
            }
        }
        let is_definition = |fact: &Fact| {
            fact.signs == Signs::ZERO && usable.iter().any(|root| fact.polynomial.degree_in(root.atom) == 2)
        };
        let facts = system.all().iter().filter(|c| !c.is_spare || c.fact.signs == Signs::NON_ZERO);
        let facts = facts.map(|constraint| &constraint.fact).filter(|fact| !is_definition(fact));
        let mut facts: Vec<_> = facts
            .filter(|fact| fact.polynomial.atoms().iter().all(|atom| atoms.contains(atom)))
            .cloned()
            .collect();
        if !is_all
            && facts.iter().all(|fact| fact.polynomial.degree() == 1 && fact.polynomial.atoms().len() == 1)
        {
            return Ok(());
        }
        // Each root in a constraint triples its polynomials, and doubles their degrees.
        let roots_in =
            |fact: &Fact| usable.iter().filter(|root| fact.polynomial.has(root.atom)).count() as u32;
        self.afford(6u64.saturating_pow(facts.iter().map(roots_in).max().unwrap_or(0)))?;
        let mut tower = Tower::default();
        for root in usable {
            facts.push(tower.add_root(self, root.clone())?);
        }
        let constraints =
            facts.into_iter().map(|fact| Ok((fact.clone(), tower.tree(self, &fact.polynomial)?)));
        let constraints = constraints.collect::<Flow<Vec<_>>>()?;
        let mut basis = Vec::new();
        for plain in &tower.plain {
            self.afford(if plain.is_unwieldy() { u64::MAX } else { 0 })?;
            factor::refine(&mut basis, plain);
        }
        let products = tower.plain.iter().map(|plain| self.spend(0).map(|()| as_product(plain, &basis)));
        let Some(products) = products.collect::<Flow<Option<Vec<_>>>>()? else { return Ok(()) };
        // Powers of the distance to 0 are the shortest.
        let piece = [false, true].map(|is_upper| {
            let at_zero = system.bound(unknown, is_upper, false).filter(|bound| bound.0.is_zero());
            at_zero.or_else(|| system.bound(unknown, is_upper, true))
        });
        let signs = vec![Sign::unproved(Signs::DEFINED, &piece); basis.len()];
        let basis =
            basis.into_iter().map(|polynomial| (polynomial.clone(), Dense::new(&polynomial))).collect();
        let open = (0..constraints.len()).collect();
        Problem { unknown, tower, constraints, basis, products }.decide(self, piece, signs, open)
    }
}

fn as_product(polynomial: &Polynomial, basis: &[Polynomial]) -> Option<(Exact, Vec<(usize, usize)>)> {
    let (mut rest, mut powers) = (polynomial.clone(), Vec::new());
    for (index, factor) in basis.iter().enumerate() {
        let mut exponent = 0;
        while let Some(quotient) = (!rest.is_constant()).then(|| rest.divided_by(factor)).flatten() {
            (rest, exponent) = (quotient, exponent + 1);
        }
        powers.extend((exponent > 0).then_some((index, exponent)));
    }
    Some((rest.as_constant()?, powers))
}

impl Sign {
    fn unproved(signs: Signs, piece: &Piece) -> Rc<Self> {
        Rc::new(Self { signs, piece: piece.clone(), fact: OnceCell::new() })
    }
}

fn weights(dense: &Dense, piece: &Piece) -> Option<Weights> {
    match piece {
        [Some(low), Some(high)] => Some(dense.between(&low.0, &high.0)),
        [Some(end), None] | [None, Some(end)] => Some(dense.on_half_line(&end.0, piece[0].is_none())),
        [None, None] => None,
    }
}

/// The signs that the weights allow, and whether the polynomial surely takes each of them on the piece.
fn read_off(dense: &Dense, piece: &Piece) -> (Signs, bool) {
    let Some((weights, _)) = weights(dense, piece) else { return (Signs::DEFINED, false) };
    let each: Vec<_> = weights.iter().map(|weight| Signs::of(weight.cmp(&0.into()))).collect();
    let counted = if piece.iter().all(Option::is_some) { Signs::DEFINED } else { Signs::NON_ZERO };
    let signs = each.iter().fold(each[0], |signs, &sign| signs | (sign & counted));
    let at_ends = each[0] | each[each.len() - 1];
    match Signs::NON_ZERO.is_within(signs) {
        true => (Signs::DEFINED, at_ends == Signs::NON_ZERO),
        false => (signs, at_ends.meets(Signs::ZERO) || !signs.meets(Signs::ZERO)),
    }
}

impl Problem {
    fn decide(
        &self,
        prover: &mut Prover,
        piece: Piece,
        mut signs: Vec<Rc<Sign>>,
        mut open: Vec<usize>,
    ) -> Flow {
        prover.spend(2 + self.products.len() as u64 / 4)?;
        let mut is_sharp = vec![true; signs.len()];
        for index in self.unsettled(&signs, &open) {
            let found;
            (found, is_sharp[index]) = read_off(&self.basis[index].1, &piece);
            if found != signs[index].signs && found.is_within(signs[index].signs) {
                signs[index] = Sign::unproved(found, &piece);
            }
            prover.spend(0)?;
        }
        self.clash(&signs, &open)?;
        let plain = self.plain_signs(&signs);
        open.retain(|&at| {
            !self.tower.signs(&self.constraints[at].1, &plain).is_within(self.constraints[at].0.signs)
        });
        match self.unsettled(&signs, &open)[..] {
            [] => return Err(End::Open),
            [last] => {
                let mut cases = EACH_SIGN.into_iter().filter(|&case| signs[last].signs.meets(case));
                let is_closed = |case| {
                    let mut signs = signs.clone();
                    signs[last] = Sign::unproved(case, &piece);
                    self.violated(&self.plain_signs(&signs), &open).is_some()
                };
                if cases.all(is_closed) {
                    return self.by_cases(prover, &signs, &open, last);
                } else if is_sharp[last] {
                    return Err(End::Open);
                }
            }
            _ => {}
        }
        let at = cut(&piece);
        let distance = Polynomial::atom(self.unknown).plus(&-&at);
        prover.split(distance, Signs::NON_POSITIVE, &mut |prover, case| {
            let (mut part, is_below) = (piece.clone(), case.signs == Signs::NON_POSITIVE);
            part[usize::from(is_below)] = Some((at.clone(), case.scaled(if is_below { -1 } else { 1 })));
            self.decide(prover, part, signs.clone(), open.clone())
        })
    }

    /// Those of the basis that the open constraints turn on, and that have no single sign yet.
    fn unsettled(&self, signs: &[Rc<Sign>], open: &[usize]) -> Vec<usize> {
        let mut is_used = vec![false; self.products.len()];
        open.iter().for_each(|&at| self.tower.mark(&self.constraints[at].1, &mut is_used));
        let used = self.products.iter().zip(is_used).filter(|used| used.1).flat_map(|used| &used.0.1);
        let mut found: Vec<_> =
            used.map(|power| power.0).filter(|&at| !EACH_SIGN.contains(&signs[at].signs)).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    fn by_cases(&self, prover: &mut Prover, signs: &[Rc<Sign>], open: &[usize], index: usize) -> Flow {
        self.clash(signs, open)?;
        let known = signs[index].signs;
        let Some(first) = EACH_SIGN.into_iter().find(|&case| known.meets(case) && known != case) else {
            return Ok(());
        };
        prover.split(self.basis[index].0.clone(), first, &mut |prover, case| {
            let fact =
                if case.signs == first { case } else { case.and(&self.prove_basis(index, &signs[index])) };
            let mut signs = signs.to_vec();
            signs[index] = Rc::new(Sign { signs: fact.signs, piece: [None, None], fact: fact.into() });
            self.by_cases(prover, &signs, open, index)
        })
    }

    fn plain_signs(&self, signs: &[Rc<Sign>]) -> Vec<Signs> {
        let of_power = |&(index, exponent): &(usize, usize)| power_signs(signs[index].signs, exponent as u32);
        self.products
            .iter()
            .map(|(number, powers)| powers.iter().map(of_power).fold(sign(number), product_signs))
            .collect()
    }

    fn violated(&self, plain: &[Signs], open: &[usize]) -> Option<&(Fact, Tree)> {
        let violated = open.iter().map(|&at| &self.constraints[at]);
        violated
            .filter(|(fact, tree)| !self.tower.signs(tree, plain).meets(fact.signs))
            .min_by_key(|c| c.0.polynomial.len())
    }

    fn clash(&self, signs: &[Rc<Sign>], open: &[usize]) -> Flow {
        let plain = self.plain_signs(signs);
        let Some((fact, tree)) = self.violated(&plain, open) else { return Ok(()) };
        let prove_plain = |index: usize| {
            let (number, powers) = &self.products[index];
            let part = powers.iter().fold(Part::number(number.clone()), |part, &(at, exponent)| {
                part.times_power(&self.prove_basis(at, &signs[at]), exponent)
            });
            Fact::sum_to(self.tower.plain[index].clone(), vec![part])
        };
        let absurd = self.tower.prove(tree, &plain, &prove_plain).and(fact);
        debug_assert!(absurd.is_absurd());
        Err(End::Absurd(absurd))
    }

    /// The weights times powers of the distances to the ends. A strict sign needs a constant among them.
    fn prove_basis(&self, index: usize, sign: &Sign) -> Fact {
        let (polynomial, dense) = &self.basis[index];
        let prove = || {
            let Some((weights, scale)) = weights(dense, &sign.piece).filter(|_| sign.signs != Signs::DEFINED)
            else {
                return Fact::evident(polynomial.clone());
            };
            let mut weights: Vec<_> =
                weights.into_iter().map(|weight| Exact::from(weight) * &scale).collect();
            let (n, one) = (weights.len() - 1, Fact::evident(Polynomial::whole(1)));
            let (constant, first, second) = match &sign.piece {
                [Some((low, above)), Some((high, below))] => {
                    let shares = weights.iter().enumerate().map(|(k, weight)| weight / binomial(n, k));
                    let least = if sign.signs.meets(Signs::NEGATIVE) { shares.max() } else { shares.min() };
                    let least = least.unwrap_or_default();
                    weights.iter_mut().enumerate().for_each(|(k, weight)| *weight -= &least * binomial(n, k));
                    (least * (high - low).pow(n as _), above, below)
                }
                piece => (Exact::ZERO, piece.iter().flatten().next().map_or(&one, |end| &end.1), &one),
            };
            let parts = powers(weights, first, second).into_iter().chain([Part::number(constant)]);
            Fact::sum_to(polynomial.clone(), parts.collect())
        };
        sign.fact.get_or_init(prove).clone()
    }
}

/// Each weight times `first^k * second^(n - k)`. Horner's way takes more lines, and less work if n is large.
fn powers(weights: Vec<Exact>, first: &Fact, second: &Fact) -> Vec<Part> {
    let n = weights.len() - 1;
    let weights = weights.into_iter().map(Part::number).enumerate();
    if n <= 12 {
        return weights.map(|(k, weight)| weight.times_power(first, k).times_power(second, n - k)).collect();
    }
    let (mut sum, mut power) = (Fact::evident(Polynomial::default()), Fact::evident(Polynomial::whole(1)));
    for (_, weight) in weights.rev() {
        sum = Fact::sum(vec![sum.by(1).times(first), weight.times(&power)]);
        power = Fact::sum(vec![power.by(1).times(second)]);
    }
    vec![sum.by(1)]
}

/// A short number well inside the piece. Far from 0 it moves by squaring and by square roots.
fn cut(piece: &Piece) -> Exact {
    let outward =
        |end: &Exact| if *end < Exact::ZERO { Exact::ZERO } else { Exact::from(end.floor() + 1).sqr() };
    match piece.each_ref().map(|end| end.as_ref().map(|end| &end.0)) {
        [None, None] => Exact::ZERO,
        [Some(low), None] => outward(low),
        [None, Some(high)] => -outward(&-high),
        [Some(low), Some(high)] if *low < Exact::ZERO && Exact::ZERO < *high => Exact::ZERO,
        [Some(low), Some(high)] => {
            let size = |end: &Exact| end.trunc().unsigned_abs().bit_len();
            if size(low).abs_diff(size(high)) > 4 {
                let middle = Exact::from(2).pow(((size(low) + size(high)) / 2) as _);
                return if *low < Exact::ZERO { -middle } else { middle };
            }
            let third = (high - low) * fraction(1, 3);
            simplest(low + &third, high - &third)
        }
    }
}
