//! The laws of `erfc`, `gamma` and `sinc`. One that brings in a new value of its function is used only
//! if that links two values that the claim has.

use super::atoms::Builder;
use crate::{
    search::tactics::exact::prover::Flow,
    trusted::{base::exact::Exact, checker::exact::Polynomial, graph::Function},
};

/// Arguments that are further apart would make the degrees too high.
const MAX_STEPS: i32 = 12;

impl Builder<'_, '_, '_> {
    pub fn relate_special_functions(&mut self) -> Flow {
        for (function, laws) in [
            (Function::Erfc, &["erfc_sign", "erfc_below"][..]),
            (Function::Gamma, &["gamma_sign"]),
            (Function::Sinc(1), &["sinc1"]),
            (Function::Sinc(0), &["sinc"]),
        ] {
            for a in self.arguments_of(&[function]) {
                laws.iter().try_for_each(|law| self.apply(law, std::slice::from_ref(&a)).map(drop))?;
            }
        }
        self.relate_mirror_images(Function::Erfc, "erfc_mirror", 0)?;
        self.relate_mirror_images(Function::Sinc(0), "sinc_even", 0)?;
        self.relate_mirror_images(Function::Gamma, "gamma_mirror", 1)?;

        let is_half_odd = |a: &Polynomial| a.as_constant().is_some_and(|a| *a.denominator() == 2u8.into());
        if self.arguments_of(&[Function::Gamma]).iter().any(is_half_odd) {
            self.apply("gamma_half", &[])?;
        }
        self.relate_by_steps(Function::Gamma, "gamma_step")?;
        self.relate_by_steps(Function::Psi(0), "psi_step")?;
        self.relate_by_steps(Function::Psi(1), "psi1_step")
    }

    /// The values at two arguments that have this sum.
    fn relate_mirror_images(&mut self, function: Function, law: &str, sum: i32) -> Flow {
        let arguments = self.arguments_of(&[function]);
        for (at, a) in arguments.iter().enumerate() {
            if arguments[..at].contains(&(-a).plus(&sum.into())) {
                self.apply(law, std::slice::from_ref(a))?;
            }
        }
        Ok(())
    }

    /// The values at arguments that differ by a whole number.
    fn relate_by_steps(&mut self, function: Function, law: &str) -> Flow {
        let arguments = self.arguments_of(&[function]);
        for a in &arguments {
            let shifted = |steps: i32| a.plus(&Exact::from(steps));
            let next = (1..=MAX_STEPS).find(|&steps| arguments.contains(&shifted(steps)));
            for step in 0..next.unwrap_or(0) {
                if function == Function::Gamma && step > 0 {
                    self.apply("gamma_sign", &[shifted(step)])?;
                }
                self.apply(law, &[shifted(step)])?;
            }
        }
        Ok(())
    }
}
