//! The functions of one argument, each with all that is known of it.
//!
//! A function is one [`Row`] and one line in the list below. The rest of the crate asks the row, so
//! a new function needs no other change, and a fact that is left out does not compile.

mod angle;
mod domain;
mod enclosure;
mod erf;
mod exponential;
mod gamma;
mod hyperbolic;
mod matan;
mod piecewise;
mod power;
mod row;
mod sinc;
mod stirling;
#[cfg(test)]
pub mod tests;
mod trigonometric;

use std::sync::LazyLock;

use inari::Interval;

pub use angle::{atan2, precise_atan2};
pub use domain::Domain;
pub use row::*;

use crate::trusted::{
    base::{Signs, exact::Exact},
    enclose::precise::Precise,
};

/// Declares [`Function`], and `ask!`, which calls a rule of a function's row directly. A call
/// through the row's pointer could not be inlined into the checker's passes.
macro_rules! functions {
    ($($(#[$comment:meta])* $variant:ident $(($index:ident: $kind:ty))? => $row:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Function {
            $($(#[$comment])* $variant $(($kind))?,)*
        }

        impl Function {
            /// A family stands here once, with the index 0.
            pub const ALL: &[Self] = &[$(Self::$variant $((0 as $kind))?,)*];

            /// Its place in its family, or else 0.
            #[inline(always)]
            pub fn index(self) -> u32 {
                match self {
                    $(Self::$variant $(($index))? => 0 $(+ $index)?,)*
                }
            }

            #[inline(always)]
            pub fn row(self) -> &'static Row {
                match self {
                    $(Self::$variant { .. } => &$row,)*
                }
            }
        }

        macro_rules! ask {
            ($function:expr, $rule:ident $arguments:tt) => {
                match $function {
                    $(Function::$variant { .. } => ($row.$rule) $arguments,)*
                }
            };
        }
    };
}

functions! {
    Square => power::SQUARE,
    /// An exponent of 3 or more.
    Power(exponent: u32) => power::POWER,
    Abs => piecewise::ABS,
    Sqrt => power::SQRT,
    Exp => exponential::EXP,
    Log => exponential::LOG,
    Sin => trigonometric::SIN,
    Cos => trigonometric::COS,
    Tan => trigonometric::TAN,
    Asin => angle::ASIN,
    Acos => angle::ACOS,
    Atan => angle::ATAN,
    Segment => angle::SEGMENT,
    Cbrt => power::CBRT,
    Sinh => hyperbolic::SINH,
    Cosh => hyperbolic::COSH,
    Tanh => hyperbolic::TANH,
    Asinh => hyperbolic::ASINH,
    Acosh => hyperbolic::ACOSH,
    Atanh => hyperbolic::ATANH,
    Floor => piecewise::FLOOR,
    Matan => matan::MATAN,
    // Certificates have these from format 3 on. A new function goes at the end.
    Erf => erf::ERF,
    Erfc => erf::ERFC,
    Gamma => gamma::GAMMA,
    LogGamma => gamma::LOG_GAMMA,
    Digamma => gamma::DIGAMMA,
    /// The derivative of this order of `Γ'/Γ`, also between the poles. Only derivatives bring it in.
    Psi(order: u32) => gamma::PSI,
    /// The derivative of this order of `sinc`.
    Sinc(order: u32) => sinc::SINC,
}

/// The highest derivative that has a name, in a family of derivatives.
pub const MAX_ORDER: u32 = 40;

/// Each function but the powers, with its word. A derivative has its order in that, as in `psi2`.
static NAMES: LazyLock<Vec<(Function, String)>> = LazyLock::new(|| {
    let mut names = Vec::new();
    for &function in Function::ALL.iter().filter(|function| function.exponent().is_none()) {
        let Row { name, slope, .. } = function.row();
        names.push((function, name.to_string()));
        if let Slope::Next(member) = slope
            && member(0) == function
        {
            names.extend((1..=MAX_ORDER).map(|order| (member(order), format!("{name}{order}"))));
        }
    }
    names
});

/// The rules are described on the fields of [`Row`].
impl Function {
    /// All that a term can hold, but for the powers.
    pub fn with_names() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        if self.index() == 0 || self.exponent().is_some() {
            return self.row().name;
        }
        &NAMES.iter().find(|entry| entry.0 == self).expect("no term has a higher derivative").1
    }

    /// The function that a certificate means by this word. A power is written with its exponent.
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// Whether formats 1 and 2 of certificates have it.
    pub fn is_frozen(self) -> bool {
        let mut frozen = Self::ALL.iter().take_while(|&&function| function != Self::Erf);
        frozen.any(|function| std::mem::discriminant(function) == std::mem::discriminant(&self))
    }

    pub fn exponent(self) -> Option<u32> {
        match self {
            Self::Square => Some(2),
            Self::Power(n) => Some(n),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn domain(self) -> Domain {
        self.row().domain
    }

    pub fn is_defined_everywhere(self) -> bool {
        self.domain() == Domain::Everywhere
    }

    pub fn is_defined_at(self, x: &Exact) -> bool {
        self.domain().contains(x)
    }

    #[inline(always)]
    pub fn is_defined_on(self, x: Interval) -> bool {
        self.domain().covers(x)
    }

    /// Whether it is discontinuous somewhere in its domain.
    pub fn jumps(self) -> bool {
        matches!(self.row().slope, Slope::Steps)
    }

    /// The value at `x` if it is rational. One of clearly more than `max_bits` is not computed.
    pub fn rational_value(self, x: &Exact, max_bits: usize) -> Option<Exact> {
        match self.row().rational {
            Rational::Only { at, value } => (*x == at.into()).then(|| value.into()),
            Rational::Rule(rule) => rule(self, x, max_bits),
        }
    }

    #[inline(always)]
    pub fn image(self, x: Interval) -> Interval {
        ask!(self, image(self, x))
    }

    pub fn precise(self, x: &Precise) -> Option<Precise> {
        if x.is_entire() {
            return self.is_defined_everywhere().then(|| x.clone());
        }
        Some((self.row().precise)(self, x)?.with_bits(x.bits()))
    }

    pub fn signs(self, x: Signs) -> Signs {
        ask!(self, signs(self, x))
    }

    pub fn preimage(self, y: Interval, x: Interval) -> Interval {
        ask!(self, preimage(self, y, x))
    }

    pub fn slopes(self, x: Interval) -> Interval {
        let slopes = ask!(self, slopes(self, x));
        // inari gives 1/0 as the empty set, where a tangent is vertical.
        if slopes.is_empty() { Interval::ENTIRE } else { slopes }
    }

    pub fn bend(self, x: Interval) -> Interval {
        ask!(self, bend(self, x))
    }
}
