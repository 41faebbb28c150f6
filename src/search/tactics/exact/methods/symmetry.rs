//! "Without loss of generality, a is the greatest", in the lines of an exact step.
//!
//! Suppose that some permutations of the atoms keep all facts true, and take the first variable to each of some
//! others. Each atom gets a *twin*, which is its image under the permutation that brings the greatest of those
//! variables to the front. The twins satisfy the same facts, by cases on which is greatest, and their first variable
//! is the greatest. The permutations that fix it then order the next one.
//!
//! A twin is a `name` for a polynomial. It picks an image by factors `g/g`, which are 0 where g is and else 1.

use rustc_hash::FxHashMap;

use crate::{
    search::tactics::exact::{
        algebra::numbers::fraction,
        fact::{Fact, Part},
        prover::{End, Flow, Prover},
        system::System,
    },
    trusted::{
        checker::exact::{Atom, Polynomial},
        graph::Signs,
    },
};

/// The polynomial of a twin doubles with each variable.
const MAX_VARIABLES: usize = 6;

/// The image of each atom.
type Permutation = FxHashMap<usize, usize>;

/// How the running maximum of the variables changes with one more of them.
struct Step {
    /// The new maximum less the old one, and less the variable. Both are at least 0, and their product is 0.
    gain: Fact,
    lead: Fact,
    product: Fact,
    /// That of the gain.
    inverse: Polynomial,
}

struct Twin {
    atom: usize,
    /// That it is the sum of the atom and of each step's `jump*gain/gain`.
    definition: Fact,
    jumps: Vec<Polynomial>,
}

struct Twins<'s> {
    system: &'s System,
    steps: Vec<Step>,
    of: FxHashMap<usize, Twin>,
}

impl Prover<'_, '_> {
    /// A system whose variables are in order as far as symmetries allow, if there is a symmetry.
    pub fn sorted(&mut self, system: &System) -> Flow<Option<System>> {
        let mut variables = system.atoms();
        variables.retain(|&atom| self.is_variable(atom));
        let mut sorted: Option<System> = None;
        while (2..=MAX_VARIABLES).contains(&variables.len()) {
            let system = sorted.as_ref().unwrap_or(system);
            let symmetries = self.symmetries(system, &variables)?;
            if !symmetries.is_empty() {
                let Some(twins) = self.twins(system, variables[0], &symmetries) else { break };
                let orbit: Vec<_> = symmetries.iter().map(|symmetry| symmetry[&variables[0]]).collect();
                let next = self.system_of_twins(&twins, variables[0], &orbit)?;
                variables.iter_mut().for_each(|variable| *variable = twins.of[variable].atom);
                sorted = Some(next);
            }
            variables.remove(0);
        }
        self.spend(0).map(|()| sorted)
    }

    /// For each other variable, a swap or a rotation that takes the first one there, if that keeps the facts.
    fn symmetries(&mut self, system: &System, variables: &[usize]) -> Flow<Vec<Permutation>> {
        let degrees = |atom| system.needed().map(|fact| fact.polynomial.degree_in(atom)).sum::<usize>();
        let alike: Vec<_> =
            variables.iter().copied().filter(|&x| degrees(x) == degrees(variables[0])).collect();
        let mut found = Vec::new();
        for place in 1..alike.len() {
            let (mut swapped, mut rotated) = (alike.clone(), alike.clone());
            swapped.swap(0, place);
            rotated.rotate_left(place);
            let extend =
                |images: Vec<usize>| self.symmetry(system, alike.iter().copied().zip(images).collect());
            found.extend([swapped, rotated].into_iter().find_map(extend));
            self.spend(0)?;
        }
        Ok(found)
    }

    /// Extends a permutation of variables to the atoms that equations define.
    fn symmetry(&self, system: &System, mut images: Permutation) -> Option<Permutation> {
        let atoms = system.atoms();
        let keeps = |images: &Permutation, fact: &Fact| {
            reason(system, &fact.polynomial.renamed(|atom| images[&atom]), fact.signs).is_some()
        };
        for &atom in &atoms {
            let equation = system.equations().find(|fact| fact.polynomial.last_atom() == Some(atom));
            let Some(equation) = equation.filter(|_| !self.is_variable(atom)) else {
                images.entry(atom).or_insert(atom);
                continue;
            };
            let mut free = atoms.clone();
            free.retain(|&other| !self.is_variable(other) && !images.values().any(|&image| image == other));
            free.into_iter().find(|&image| {
                images.insert(atom, image);
                keeps(&images, equation)
            })?;
        }
        system.needed().all(|fact| keeps(&images, fact)).then_some(images)
    }

    fn twins<'s>(
        &mut self,
        system: &'s System,
        first: usize,
        symmetries: &[Permutation],
    ) -> Option<Twins<'s>> {
        let mut steps = Vec::new();
        let mut greatest = Polynomial::atom(first);
        for symmetry in symmetries {
            let excess = [&Polynomial::atom(symmetry[&first]) - &greatest];
            let mut law =
                |name, below| Some(self.law(name, &excess, &mut |_, _| None)?.scaled(fraction(1, below)));
            let (gain, lead, product) = (law("abs_below", 2)?, law("abs_above", 2)?, law("abs", 4)?);
            let inverse = self.in_ring(|ring| ring.value(Atom::Inverse(gain.polynomial.clone())))?;
            greatest = &greatest + &gain.polynomial;
            steps.push(Step { gain, lead, product, inverse });
        }
        let mut of = FxHashMap::default();
        for atom in system.atoms() {
            let (mut value, mut jumps) = (Polynomial::atom(atom), Vec::new());
            for (step, symmetry) in steps.iter().zip(symmetries) {
                let jump = &Polynomial::atom(symmetry[&atom]) - &value;
                value = &value + &(&(&step.gain.polynomial * &step.inverse) * &jump);
                jumps.push(jump);
            }
            let definition = self.law("name", &[value], &mut |_, _| None)?;
            of.insert(atom, Twin { atom: definition.polynomial.last_atom()?, definition, jumps });
        }
        Some(Twins { system, steps, of })
    }

    fn system_of_twins(&mut self, twins: &Twins, first: usize, orbit: &[usize]) -> Flow<System> {
        let mut system = System::default();
        for constraint in twins.system.all() {
            let (polynomial, signs) = (&constraint.fact.polynomial, constraint.fact.signs);
            let is_sign =
                polynomial.len() == 1 && polynomial.atoms().iter().all(|atom| twins.of.contains_key(atom));
            if (!constraint.is_spare || is_sign)
                && let Some(fact) = self.of_twins(twins, polynomial, signs)?
            {
                system.insert(fact, constraint.is_spare)?;
            }
        }
        for &other in orbit {
            let gap = &Polynomial::atom(first) - &Polynomial::atom(other);
            self.of_twins(twins, &gap, Signs::NON_NEGATIVE)?.map_or(Ok(()), |fact| system.add(fact))?;
        }
        Ok(system)
    }

    /// That the polynomial of the twins has these signs, by cases on the last step that gains.
    fn of_twins(&mut self, twins: &Twins, polynomial: &Polynomial, signs: Signs) -> Flow<Option<Fact>> {
        let denial = Fact::suppose(polynomial.renamed(|atom| twins.of[&atom].atom), Signs::DEFINED - signs);
        let mut case = Case { gaining: None, idle: Vec::new() };
        for (at, step) in twins.steps.iter().enumerate().rev() {
            let gains = Fact::suppose(step.gain.polynomial.clone(), Signs::POSITIVE);
            let arguments = std::slice::from_ref(&gains.polynomial);
            let is_one = self.law("inverse", arguments, &mut |_, _| Some(gains.clone())).ok_or(End::Spent)?;
            case.gaining = Some((at, gains.clone(), is_one));
            let Some(absurd) = self.in_case(twins, &case, polynomial, &denial)? else { return Ok(None) };
            case.idle.push((at, gains.denied_by(absurd).and(&step.gain)));
        }
        case.gaining = None;
        Ok(self.in_case(twins, &case, polynomial, &denial)?.map(|absurd| denial.denied_by(absurd)))
    }

    /// The contradiction that comes of putting in each twin's value.
    fn in_case(
        &mut self,
        twins: &Twins,
        case: &Case,
        polynomial: &Polynomial,
        denial: &Fact,
    ) -> Flow<Option<Fact>> {
        let mut image = denial.clone();
        for twin in polynomial.atoms().iter().map(|atom| &twins.of[atom]) {
            let mut parts = vec![twin.definition.by(1)];
            for (at, is_zero) in &case.idle {
                parts.push(Part::of(&twin.jumps[*at] * &twins.steps[*at].inverse).times(is_zero));
            }
            parts.extend(
                case.gaining.iter().map(|(at, _, is_one)| Part::of(twin.jumps[*at].clone()).times(is_one)),
            );
            image = self.without_atom(
                &image,
                &Fact::sum(parts),
                twin.atom,
                &Fact::evident(Polynomial::whole(1)),
            )?;
        }
        let signs = Signs::DEFINED - denial.signs;
        let by_order = || case.order(&twins.steps).find(|fact| fact.polynomial == image.polynomial);
        Ok(reason(twins.system, &image.polynomial, signs)
            .or_else(by_order)
            .map(|fact| fact.and(&image))
            .filter(Fact::is_absurd))
    }
}

/// Steps go by their indices.
struct Case {
    /// The last step that gains, with the facts that its gain is positive and that `gain/gain` is 1.
    gaining: Option<(usize, Fact, Fact)>,
    /// The later ones, with the facts that their gains are 0.
    idle: Vec<(usize, Fact)>,
}

impl Case {
    /// That the variable of the gaining step, or else the first one, is at least each of the variables.
    fn order(&self, steps: &[Step]) -> impl Iterator<Item = Fact> {
        let mut is_greatest: Vec<_> = self.idle.iter().map(|(_, is_zero)| is_zero.by(-1)).collect();
        if let Some((at, gains, _)) = &self.gaining {
            is_greatest.push(steps[*at].product.over(gains, steps[*at].lead.polynomial.clone()).by(-1));
        }
        (0..=steps.len()).map(move |passed| {
            let lead = steps[..passed].last().map(|step| step.lead.by(1));
            let gains = steps[passed..].iter().map(|step| step.gain.by(1));
            Fact::sum(lead.into_iter().chain(gains).chain(is_greatest.clone()).collect())
        })
    }
}

/// The constraint that gives a polynomial these signs.
fn reason(system: &System, polynomial: &Polynomial, signs: Signs) -> Option<Fact> {
    system.signs_of(polynomial).into_iter().find(|fact| fact.signs.is_within(signs))
}
