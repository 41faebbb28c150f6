//! The sign of a polynomial with square roots, from the signs of polynomials without them.
//!
//! `a + b*w` has the sign of its terms where they agree. Where they do not, `a - b*w` has a sign, and the
//! product of the two is `a² - b²w²`, which is free of the root `w`.

use crate::{
    search::tactics::exact::{
        algebra::numbers::fraction,
        fact::{Fact, Part},
        prover::{Flow, Prover},
        simplify::Rule,
        system::System,
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Polynomial, product_signs, sum_signs},
        graph::Signs,
    },
};

/// An equation of degree 2 in its last atom, as `w² = radicand`, where `w` is ± the atom plus lower terms.
#[derive(Clone)]
pub struct Root {
    pub atom: usize,
    /// The sign of `w`, which is at least 0 if either sign is known.
    pub sign: Fact,
    pub equation: Fact,
    /// That the radicand is at least 0.
    pub radicand: Fact,
}

impl Root {
    pub fn is_signed(&self) -> bool {
        self.sign.side().is_some()
    }

    /// `a` and `b`, for a polynomial `a + b*w`.
    pub fn parts(&self, polynomial: &Polynomial) -> [Polynomial; 2] {
        let b = &polynomial.coefficient(self.atom, 1) * &self.sign.polynomial.coefficient(self.atom, 1);
        [polynomial - &(&b * &self.sign.polynomial), b]
    }
}

/// How a polynomial's sign comes about.
pub enum Tree {
    /// An index into [`Tower::plain`].
    Plain(usize),
    Mixed(Box<Mixed>),
}

pub struct Mixed {
    polynomial: Polynomial,
    root: usize,
    a: Tree,
    b: Tree,
    norm: Tree,
    /// The multiples of equations that turn the norm into the product with `a - b*w`.
    multiples: Vec<Part>,
}

#[derive(Default)]
pub struct Tower {
    /// Lower atoms first, each with the tree of its radicand.
    roots: Vec<(Root, Tree)>,
    rules: Vec<Rule>,
    /// The polynomials without roots whose signs decide all others.
    pub plain: Vec<Polynomial>,
}

impl Prover<'_, '_> {
    /// Lower atoms first.
    pub fn roots(&mut self, system: &System) -> Flow<Vec<Root>> {
        let mut roots = Vec::new();
        for Rule { atom, equation, .. } in Rule::all(system).into_iter().rev().filter(|rule| rule.degree == 2)
        {
            let w =
                &Polynomial::atom(atom) + &equation.polynomial.coefficient(atom, 1).scaled(&fraction(1, 2));
            let sign = self.sign(system, &w)?;
            let radicand = Fact::sum(vec![Part::square(Exact::ONE, w), equation.by(-1)]);
            roots.push(Root { atom, sign: sign.scaled(sign.side().unwrap_or(1)), equation, radicand });
        }
        Ok(roots)
    }
}

impl Tower {
    /// The root must be signed, and above all that are there. Returns that its radicand is at least 0.
    pub fn add_root(&mut self, prover: &mut Prover, mut root: Root) -> Flow<Fact> {
        root.radicand = prover.reduced_sum(vec![root.radicand.by(1)], &self.rules)?;
        let (radicand, tree) = (root.radicand.clone(), self.tree(prover, &root.radicand.polynomial)?);
        self.rules.insert(0, Rule { atom: root.atom, degree: 2, equation: root.equation.clone() });
        self.roots.push((root, tree));
        Ok(radicand)
    }

    /// The polynomial must be of degree 1 at most in each root.
    pub fn tree(&mut self, prover: &mut Prover, polynomial: &Polynomial) -> Flow<Tree> {
        let Some(root) = self.roots.iter().rposition(|root| polynomial.has(root.0.atom)) else {
            let index = self.plain.iter().position(|plain| plain == polynomial).unwrap_or(self.plain.len());
            self.plain.extend((index == self.plain.len()).then(|| polynomial.clone()));
            return Ok(Tree::Plain(index));
        };
        let [a, b] = self.roots[root].0.parts(polynomial);
        let a = prover.normal_form(a, &self.rules)?.0;
        let conjugate = &a - &(&b * &self.roots[root].0.sign.polynomial);
        let product = prover.product(polynomial, &conjugate)?;
        let (norm, multiples) = prover.normal_form(product, &self.rules)?;
        let multiples = multiples.into_iter().map(|part| part.scaled(&Exact::NEG_ONE)).collect();
        let [a, b, norm] = [a, b, norm].map(|part| self.tree(prover, &part));
        Ok(Tree::Mixed(Box::new(Mixed {
            polynomial: polynomial.clone(),
            root,
            a: a?,
            b: b?,
            norm: norm?,
            multiples,
        })))
    }

    /// Marks the plain polynomials that the tree turns on.
    pub fn mark(&self, tree: &Tree, is_used: &mut [bool]) {
        match tree {
            Tree::Plain(index) => is_used[*index] = true,
            Tree::Mixed(mixed) => {
                for part in [&mixed.a, &mixed.b, &mixed.norm, &self.roots[mixed.root].1] {
                    self.mark(part, is_used);
                }
            }
        }
    }

    pub fn signs(&self, tree: &Tree, plain: &[Signs]) -> Signs {
        match tree {
            Tree::Plain(index) => plain[*index],
            Tree::Mixed(mixed) => self.mixed_signs(mixed, plain).0,
        }
    }

    fn root_signs(&self, root: usize, plain: &[Signs]) -> Signs {
        match self.signs(&self.roots[root].1, plain) {
            signs @ (Signs::POSITIVE | Signs::ZERO)
                if self.roots[root].0.sign.signs == Signs::NON_NEGATIVE =>
            {
                signs
            }
            _ => self.roots[root].0.sign.signs,
        }
    }

    /// The signs, and whether they come from the norm.
    fn mixed_signs(&self, mixed: &Mixed, plain: &[Signs]) -> (Signs, bool) {
        let a = self.signs(&mixed.a, plain);
        let rest = product_signs(self.signs(&mixed.b, plain), self.root_signs(mixed.root, plain));
        let (direct, conjugate) = (sum_signs(a, rest), sum_signs(a, rest.mirrored()));
        let is_strict = |signs| signs == Signs::POSITIVE || signs == Signs::NEGATIVE;
        match is_strict(conjugate) && !is_strict(direct) {
            true => (product_signs(self.signs(&mixed.norm, plain), conjugate), true),
            false => (direct, false),
        }
    }

    /// A fact with the signs that [`Self::signs`] gives, from the same for the plain polynomials.
    pub fn prove(&self, tree: &Tree, plain: &[Signs], prove_plain: &dyn Fn(usize) -> Fact) -> Fact {
        let mixed = match tree {
            Tree::Plain(index) => return prove_plain(*index),
            Tree::Mixed(mixed) => mixed,
        };
        let prove = |tree| self.prove(tree, plain, prove_plain);
        let (a, b, (root, radicand)) = (prove(&mixed.a), prove(&mixed.b), &self.roots[mixed.root]);
        let (mut w, wanted) = (root.sign.clone(), self.root_signs(mixed.root, plain));
        if wanted != w.signs && (a.signs.meets(Signs::ZERO) || wanted == Signs::ZERO) {
            let gap = &w.polynomial.pow(2) - &root.radicand.polynomial;
            let square =
                Fact::sum([prove(radicand).by(1)].into_iter().chain(self.as_multiples(&gap)).collect());
            w = match wanted {
                Signs::ZERO => square.base_is_zero(w.polynomial.clone()),
                _ => w.and(&square.factor_is_not_zero(w.polynomial.clone(), w.polynomial.clone())),
            };
        }
        if !self.mixed_signs(mixed, plain).1 {
            let mut parts = vec![a.by(1), b.by(1).times(&w)];
            parts.extend(
                self.as_multiples(&(&(&mixed.polynomial - &a.polynomial) - &(&b.polynomial * &w.polynomial))),
            );
            return Fact::sum_to(mixed.polynomial.clone(), parts);
        }
        let product =
            Fact::sum([prove(&mixed.norm).by(1)].into_iter().chain(mixed.multiples.clone()).collect());
        product.over(&Fact::sum(vec![a.by(1), b.by(-1).times(&w)]), mixed.polynomial.clone())
    }

    /// Multiples of the equations that add up to a polynomial whose normal form is 0.
    fn as_multiples(&self, polynomial: &Polynomial) -> Vec<Part> {
        let (mut rest, mut parts) = (polynomial.clone(), Vec::new());
        for Rule { atom, equation, .. } in &self.rules {
            while let Some(excess) = rest.degree_in(*atom).checked_sub(2) {
                let top = &rest.coefficient(*atom, excess + 2) * &Polynomial::atom(*atom).pow(excess);
                rest = &rest - &(&top * &equation.polynomial);
                parts.push(Part::of(top).times(equation));
            }
        }
        parts
    }
}
