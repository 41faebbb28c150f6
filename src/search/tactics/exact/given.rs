//! Methods for a leaf's system as it was given.
//!
//! Simplifying solves equations and clears denominators, which hides symmetries, roots and scales. What is absurd
//! here rests on no case, so it ends the whole leaf, in whichever case's contest it is found.

use super::{
    methods::cones::Start,
    prover::{End, Flow, Prover},
    strategy::Stage,
    system::System,
};

#[derive(Clone, Copy)]
pub enum Approach {
    /// Simplices, with the roots and equations as they are.
    Cones,
    /// All other methods, with the variables in order.
    Sorted,
}

pub struct Given {
    system: System,
    /// The same with its variables in order, once symmetries have been looked for.
    sorted: Option<Option<System>>,
    /// The most units that each approach has had.
    tried: [u64; 2],
}

/// With so many roots, simplifying takes long and the other methods seldom succeed.
const MANY_ROOTS: usize = 3;

/// A proof that takes less is shorter than the lines that put the variables in order.
const UNSORTED: u64 = 2_000;

impl Prover<'_, '_> {
    pub fn refute_leaf(&mut self, system: System, stage: Stage) -> Flow {
        self.given = Some(Given { system: system.clone(), sorted: None, tried: [0; 2] });
        let has_many_roots = self.roots_of_variables(&system).len() >= MANY_ROOTS;
        let variables = system.atoms().into_iter().filter(|&atom| self.is_variable(atom)).count();
        if stage == Stage::Contest && has_many_roots && variables > 1 {
            self.within(self.left() / 4 * 3, |prover| prover.as_given(Approach::Cones))?;
        }
        self.refute(system, stage)
    }

    /// Every case has a contest of its own, but an approach needs only one try for each size of budget.
    pub fn as_given(&mut self, approach: Approach) -> Flow {
        let units = self.left();
        let Some(mut given) = self.given.take() else { return Ok(()) };
        let tried = given.tried[approach as usize];
        let result = match tried {
            u64::MAX => Ok(()),
            _ if units / 2 < tried => Err(End::Spent),
            _ => {
                let result = self.approach(&mut given, approach);
                given.tried[approach as usize] = if result.is_ok() { u64::MAX } else { units };
                result
            }
        };
        self.given = Some(given);
        result
    }

    fn approach(&mut self, given: &mut Given, approach: Approach) -> Flow {
        let has_equations = given.system.equations().next().is_some();
        if given.sorted.is_none() {
            if has_equations {
                self.within(UNSORTED, |prover| prover.cones(&given.system, Start::Constraints))?;
            }
            given.sorted = Some(self.sorted(&given.system)?);
        }
        let sorted = given.sorted.as_ref().and_then(Option::as_ref);
        let system = sorted.unwrap_or(&given.system);
        let simpler = match approach {
            Approach::Sorted => sorted.cloned(),
            Approach::Cones if !has_equations && sorted.is_none() => None,
            Approach::Cones => match self.without_roots_of_products(system)? {
                None => return self.cones(system, Start::Constraints),
                simpler => simpler,
            },
        };
        simpler.map_or(Ok(()), |simpler| self.deeper(|prover| prover.refute(simpler, Stage::Contest)))
    }
}
