//! The system of an area: the signs of its switches, and the laws and bounds of the atoms in them.

use rustc_hash::FxHashSet;

use super::survey::Survey;
use crate::{
    search::tactics::exact::{
        algebra::numbers::simplest_between,
        fact::{Fact, Reason},
        prover::{End, Flow, Prover},
        strategy::UNITS_OF_A_PREMISE,
        system::System,
    },
    trusted::{
        base::exact::Exact,
        checker::{
            Area, Checker,
            exact::{Atom, Known, Line, Polynomial},
        },
        graph::{Function, Node, Op, Signs},
    },
};

/// A claim with more functions than this in one leaf is not one for algebra.
const MAX_TRANSCENDENTAL: usize = 16;

pub(super) struct Builder<'p, 'a, 'e> {
    pub prover: &'p mut Prover<'a, 'e>,
    pub system: System,
    /// That arguments are in their domains. These serve as premises.
    domains: System,
    /// The atoms whose laws have been added.
    pub done: FxHashSet<(Function, Polynomial)>,
    /// The atoms that laws have expressed in others.
    pub expressed: FxHashSet<(Function, Polynomial)>,
}

impl<'a> Prover<'a, '_> {
    pub(super) fn system_of(&mut self, survey: &Survey, checker: &Checker, area: &Area) -> Flow<System> {
        let (system, domains, done, expressed) = Default::default();
        let mut builder = Builder { prover: self, system, domains, done, expressed };
        // Variables come first, so that equations are solved for the atoms that are made of them.
        for variable in 0..area.ranges().len().min(24) {
            builder.prover.in_ring(|ring| ring.node(variable as Node));
        }
        for &switch in &survey.switches {
            builder.add_node(switch, Exact::ZERO, false)?;
            builder.add_parts_of_identity(switch)?;
        }
        for (variable, (part, whole)) in (0..).zip(area.ranges().iter().zip(checker.bounding_box())) {
            for (end, outer) in [(part.inf(), whole.inf()), (part.sup(), whole.sup())] {
                if let Some(end) = Exact::try_from(end).ok().filter(|_| end != outer) {
                    builder.add_node(variable, end, false)?;
                }
            }
        }
        let is_transcendental = |atom: &&(Atom, _)| matches!(atom.0, Atom::Apply(f, _) if !is_algebraic(f));
        if builder.prover.ring.iter().flat_map(|ring| ring.atoms()).filter(is_transcendental).count()
            > MAX_TRANSCENDENTAL
        {
            return Err(End::Open);
        }
        for &node in &survey.operations {
            if let Some(known) = builder.prover.in_ring(|ring| ring.domain(node)) {
                builder.domains.add(Fact::new(known, Reason::Given(Line::Domain(node))))?;
            }
        }
        builder.add_laws()?;
        builder.add_bounds(survey)?;
        Ok(builder.system)
    }
}

fn is_algebraic(function: Function) -> bool {
    matches!(function, Function::Abs | Function::Sqrt | Function::Cbrt)
}

impl Builder<'_, '_, '_> {
    fn add_node(&mut self, node: Node, number: Exact, is_spare: bool) -> Flow {
        let known = self.prover.in_ring(|ring| ring.node_minus(node, &number));
        self.prover.spend(1)?;
        known.map_or(Ok(()), |known| {
            self.system.insert(Fact::new(known, Reason::Given(Line::Node(node, number))), is_spare)
        })
    }

    /// An assumed identity expands to `0 = 0`. What it has to say is in the signs of its parts as they are written.
    fn add_parts_of_identity(&mut self, switch: Node) -> Flow {
        let Some((tape, facts)) = self.prover.ring.as_ref().map(|ring| (ring.tape, ring.facts)) else {
            return Ok(());
        };
        let is_identity = facts[switch].signs == Signs::ZERO
            && self.prover.in_ring(|ring| ring.node(switch)).is_some_and(|own| own.is_zero());
        let mut pending = if is_identity { tape.op(switch).arguments().to_vec() } else { Vec::new() };
        while let Some(node) = pending.pop() {
            self.prover.spend(1)?;
            match tape.op(node) {
                _ if !Signs::NON_ZERO.is_within(facts[node].signs) => {
                    self.add_node(node, Exact::ZERO, false)?
                }
                op @ (Op::Neg(_) | Op::Add(..) | Op::Sub(..) | Op::Scale(..) | Op::Mul(..)) => {
                    pending.extend(op.arguments())
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn atom(&self, index: usize) -> Option<Atom> {
        Some(self.prover.ring.as_ref()?.atoms().get(index)?.0.clone())
    }

    pub fn atoms(&self) -> Vec<Atom> {
        (0..).map_while(|index| self.atom(index)).collect()
    }

    pub fn arguments_of(&self, functions: &[Function]) -> Vec<Polynomial> {
        let mut found = Vec::new();
        for atom in self.atoms() {
            match atom {
                Atom::Apply(function, a) if functions.contains(&function) && !found.contains(&a) => {
                    found.push(a)
                }
                _ => {}
            }
        }
        found
    }

    pub fn formula(&mut self, text: &'static str, arguments: &[Polynomial]) -> Option<Polynomial> {
        self.prover.in_ring(|ring| ring.formula(text, arguments))
    }

    /// A fact with these signs, from what is known so far and a short search.
    pub fn show(&mut self, wanted: Known) -> Option<Fact> {
        self.prover.show(&[&self.domains, &self.system], wanted, UNITS_OF_A_PREMISE)
    }

    pub fn law(&mut self, name: &str, arguments: &[Polynomial]) -> Option<Fact> {
        self.law_within(name, arguments, UNITS_OF_A_PREMISE)
    }

    pub fn law_within(&mut self, name: &str, arguments: &[Polynomial], units: u64) -> Option<Fact> {
        let systems = [&self.domains, &self.system];
        self.prover.law(name, arguments, &mut |prover, wanted| prover.show(&systems, wanted, units))
    }

    /// Adds a law's conclusion if its premises can be shown, and tells whether they could.
    pub fn apply(&mut self, name: &str, arguments: &[Polynomial]) -> Flow<bool> {
        self.prover.spend(1)?;
        self.law(name, arguments).map_or(Ok(false), |fact| self.system.add(fact).map(|()| true))
    }

    /// Laws bring new atoms, which have laws of their own.
    fn add_laws(&mut self) -> Flow {
        self.relate_special_functions()?;
        self.exponentiate()?;
        let mut next = 0;
        for _ in 0..4 {
            while let Some(atom) = self.atom(next) {
                next += 1;
                self.add_own_laws(atom)?;
            }
            self.relate_exponentials()?;
            self.relate_angles()?;
            self.relate_logarithms()?;
            if self.atom(next).is_none() {
                break;
            }
        }
        self.add_signs()?;
        self.relate_arcs()?;
        self.relate_floors()
    }

    pub fn add_own_laws(&mut self, atom: Atom) -> Flow {
        let (names, a): (&[&str], _) = match atom {
            Atom::Node(_) | Atom::Pi | Atom::Name(_) => return Ok(()),
            Atom::Inverse(a) => {
                let premise = self.show(Known { polynomial: a.clone(), signs: Signs::NON_ZERO });
                premise.map_or(Ok(()), |premise| self.system.add(premise))?;
                (&["inverse"], a)
            }
            Atom::Apply(Function::Sqrt, a) => (&["sqrt", "sqrt_sign"], a),
            Atom::Apply(Function::Cbrt, a) => (&["cbrt"], a),
            Atom::Apply(Function::Abs, a) => (&["abs", "abs_above", "abs_below"], a),
            Atom::Apply(Function::Floor, a) => (&["floor_below", "floor_above"], a),
            Atom::Apply(Function::Segment, a) => (&["segment"], a),
            Atom::Apply(function, a) => return self.evaluate(function, &a),
        };
        names.iter().try_for_each(|name| self.apply(name, std::slice::from_ref(&a)).map(drop))
    }

    /// Short bounds on each atom. They are all that is known of a function without laws.
    fn add_bounds(&mut self, survey: &Survey) -> Flow {
        let Some(ring) = &self.prover.ring else { return Ok(()) };
        let (tape, facts) = (ring.tape, ring.facts);
        let mut ranges: Vec<_> = ring.atoms().iter().map(|atom| (atom.1, None)).collect();
        for &node in survey
            .operations
            .iter()
            .filter(|&&node| matches!(tape.op(node), Op::Apply(f, _) if f.exponent().is_none()))
        {
            if let Some(atom) = self.prover.in_ring(|ring| ring.node(node)).and_then(|own| own.as_atom()) {
                ranges.get_mut(atom).into_iter().for_each(|range| *range = (facts[node].range, Some(node)));
            }
        }
        for index in self.system.atoms() {
            let (range, node) = ranges[index];
            let is_spare = match self.atom(index) {
                Some(Atom::Apply(function, a)) => {
                    is_algebraic(function) || self.expressed.contains(&(function, a))
                }
                Some(Atom::Node(node)) => tape.op(node) == Op::Variable,
                Some(Atom::Inverse(_)) => continue,
                _ => false,
            };
            for (end, side) in [(range.inf(), -1.0), (range.sup(), 1.0)] {
                let slack =
                    (range.wid().min(1.0 + end.abs()) / 64.0).min(end.abs() / 8.0).max(end.abs() * 1e-7);
                // A short end is likely to be attained. Any other is moved out, so that rounding cannot matter.
                let gap = if (end * 1024.0).fract() == 0.0 { [0.0; 2] } else { [slack * 1e-3, slack] };
                let [near, far] = gap.map(|gap| end + side * gap);
                let Some(number) = simplest_between(near.min(far), near.max(far)) else { continue };
                if let Some(node) = node {
                    self.add_node(node, number, is_spare)?;
                } else if let Some(fact) = self.prover.sign_of_range(&Polynomial::atom(index).plus(&-number))
                {
                    self.system.insert(fact, is_spare)?;
                }
            }
        }
        Ok(())
    }
}
