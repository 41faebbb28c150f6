//! Which laws of `coq/Laws.v` to use on the calls of a page.

use dashu_base::{SquareRoot, UnsignedAbs};

use super::{page::Page, term::Term};
use crate::{
    coq::{
        mirror::Signs,
        tape::{
            Function::{self, Acos, Asin, Atan, Cos, Exp, Floor, Inv, Ln, Sin, Sqrt},
            Op,
        },
    },
    search::effort::Effort,
    trusted::{base::exact::Exact, checker::exact::Polynomial},
};

/// The units for the premise of a law that may be of no use.
const PREMISE: u64 = 1_500;
/// An angle loses at most this many quarter turns, one by one.
const MAX_TURNS: i32 = 16;

/// The signs of an argument that the laws of a function need.
pub fn domain(function: Function) -> Option<Signs> {
    match function {
        Inv => Some(Signs::ZERO.others()),
        Sqrt => Some(Signs::NON_NEGATIVE),
        Ln => Some(Signs::POSITIVE),
        _ => None,
    }
}

fn half(polynomial: &Polynomial) -> Polynomial {
    polynomial.scaled(&(Exact::ONE / Exact::from(2)))
}

impl Page<'_> {
    /// An equation that gives the new call `own` by simpler ones.
    pub(super) fn simplification(
        &mut self,
        function: Function,
        a: &Polynomial,
        own: &Polynomial,
    ) -> Option<Term> {
        let (one, mut premises) = (Polynomial::whole(1), Vec::new());
        let (name, argument, value) = match function {
            Sin | Atan | Asin if a.is_zero() => (format!("{function:?}Zero"), a.clone(), a.clone()),
            Exp | Cos if a.is_zero() => (format!("{function:?}Zero"), a.clone(), one),
            Ln | Acos if *a == one => (format!("{function:?}One"), one, Polynomial::default()),
            Ln => {
                let (_, inner) = self.atoms[a.as_atom()?].call.clone().filter(|call| call.0 == Exp)?;
                ("LnExp".to_owned(), inner.clone(), inner)
            }
            Sqrt => {
                let square = a.as_constant()?;
                let root = Exact::from_parts(
                    square.numerator().unsigned_abs().sqrt().into(),
                    square.denominator().sqrt(),
                );
                let root = (root.sqr() == square).then(|| Polynomial::constant(root))?;
                premises.push(self.free(&root));
                ("RootValue".to_owned(), root.clone(), root)
            }
            Sin | Cos if self.has_quarter_turn(a) => {
                let rest = a - &half(&self.pi()?);
                let value = if function == Sin { self.call(Cos, &rest)? } else { -&self.call(Sin, &rest)? };
                (format!("{function:?}Turn"), rest, value)
            }
            Sin if a.leading() < Exact::ZERO => ("SinOdd".to_owned(), -a, -&self.call(Sin, &-a)?),
            Cos if a.leading() < Exact::ZERO => ("CosEven".to_owned(), -a, self.call(Cos, &-a)?),
            _ => return None,
        };
        Some(self.law(&name, &[&argument], &premises, (own - &value, Signs::ZERO)))
    }

    fn has_quarter_turn(&self, angle: &Polynomial) -> bool {
        let pi = self.atoms.iter().position(|atom| self.tape.op(atom.node) == Op::Pi);
        let turns =
            pi.and_then(|pi| angle.coefficient(pi, 1).as_constant()).map(|share| share * Exact::from(2));
        turns.is_some_and(|turns| turns >= Exact::ONE && turns <= Exact::from(MAX_TURNS))
    }

    /// What defines a call, and its sign.
    pub(super) fn add_definition(&mut self, atom: usize) -> Option<()> {
        let ((function, a), own) = (self.atoms[atom].call.clone()?, Polynomial::atom(atom));
        let (one, Op::Apply(_, argument)) = (Polynomial::whole(1), self.tape.op(self.atoms[atom].node))
        else {
            return None;
        };
        let given = self.signed(argument)?;
        let is_inside = domain(function).is_some_and(|domain| !given.signs.overlaps(domain.others()));
        let mut laws = Vec::new();
        match function {
            Inv if is_inside => laws.push(("Inverse", &(&a * &own) - &one, Signs::ZERO)),
            Sqrt => {
                laws.push(("RootSign", own.clone(), Signs::NON_NEGATIVE));
                laws.extend(is_inside.then(|| ("Root", &own.pow(2) - &a, Signs::ZERO)));
            }
            Exp => laws.push(("ExpSign", own, Signs::POSITIVE)),
            Ln if is_inside => {
                let inverse = self.calls.get(&(Exp, own))?;
                laws.push(("ExpLn", inverse - &a, Signs::ZERO));
            }
            Floor => {
                laws.push(("FloorBelow", &a - &own, Signs::NON_NEGATIVE));
                laws.push(("FloorAbove", &(&own + &one) - &a, Signs::POSITIVE));
            }
            Sin | Cos => {
                let squares = &self.call(Sin, &a)?.pow(2) + &self.call(Cos, &a)?.pow(2);
                laws.push(("Circle", &squares - &one, Signs::ZERO));
            }
            Atan => {
                let quarter = half(&self.pi()?);
                laws.push(("AtanAbove", &quarter + &own, Signs::POSITIVE));
                laws.push(("AtanBelow", &quarter - &own, Signs::POSITIVE));
            }
            _ => {}
        }
        for (name, polynomial, signs) in laws {
            self.know(self.law(name, &[&a], std::slice::from_ref(&given), (polynomial, signs)));
        }
        Some(())
    }

    /// The addition laws, for two calls whose arguments add up to that of a third.
    pub(super) fn add_sum(&mut self, atoms: [usize; 2]) -> Option<()> {
        let ((f, a), (g, b)) = (self.atoms[atoms[0]].call.clone()?, self.atoms[atoms[1]].call.clone()?);
        let sum = &a + &b;
        let is_there = |function| self.calls.contains_key(&(function, sum.clone()));
        let laws = match (f, g) {
            (Exp, Exp) if sum.is_zero() || is_there(Exp) => {
                vec![("ExpSum", &self.call(Exp, &sum)? - &(&self.call(Exp, &a)? * &self.call(Exp, &b)?))]
            }
            (Sin | Cos, Sin | Cos) if is_there(Sin) || is_there(Cos) => {
                let [sin_a, sin_b, sin] = [&a, &b, &sum].map(|angle| self.call(Sin, angle));
                let [cos_a, cos_b, cos] = [&a, &b, &sum].map(|angle| self.call(Cos, angle));
                let (sin_a, sin_b, cos_a, cos_b) = (sin_a?, sin_b?, cos_a?, cos_b?);
                vec![
                    ("SinSum", &(&sin? - &(&sin_a * &cos_b)) - &(&cos_a * &sin_b)),
                    ("CosSum", &(&cos? - &(&cos_a * &cos_b)) + &(&sin_a * &sin_b)),
                ]
            }
            _ => return None,
        };
        for (name, polynomial) in laws {
            self.know(self.law(name, &[&a, &b], &[], (polynomial, Signs::ZERO)));
        }
        Some(())
    }

    /// The sign of a sine or cosine whose angle may reach the end of its arch, where no range shows it.
    pub(super) fn add_arch(&mut self, atom: usize, effort: &mut Effort) -> Option<()> {
        let ((function, a), node) = (self.atoms[atom].call.clone()?, self.atoms[atom].node);
        (matches!(function, Sin | Cos) && self.fact(node).signs != Signs::POSITIVE).then_some(())?;
        let pi = self.pi()?;
        self.add_range(pi.as_atom()?);
        let ends = if function == Sin { [a.clone(), &pi - &a] } else { [&half(&pi) + &a, &half(&pi) - &a] };
        let law = [("Positive", Signs::POSITIVE), ("Sign", Signs::NON_NEGATIVE)].into_iter().find_map(
            |(name, signs)| {
                let mut premise = |end| effort.within(PREMISE, |effort| self.lemma(end, signs, effort));
                let premises = [premise(&ends[0])?, premise(&ends[1])?];
                Some(self.law(
                    &format!("{function:?}{name}"),
                    &[&a],
                    &premises,
                    (Polynomial::atom(atom), signs),
                ))
            },
        );
        self.know(law?);
        Some(())
    }
}
