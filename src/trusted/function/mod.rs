//! The functions of one argument, each with all that is known of it.
//!
//! A function is one [`Row`] and one line in the list below. The rest of the crate asks the row, so
//! a new function needs no other change, and a fact that is left out does not compile.

mod angle;
mod domain;
mod exponential;
mod hyperbolic;
mod matan;
mod piecewise;
mod power;
mod row;
#[cfg(test)]
pub mod tests;
mod trigonometric;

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
    ($($(#[$comment:meta])* $variant:ident $(($index:ty))? => $row:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Function {
            $($(#[$comment])* $variant $(($index))?,)*
        }

        impl Function {
            /// A family stands here once, with the index 0.
            pub const ALL: &[Self] = &[$(Self::$variant $((0 as $index))?,)*];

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
    Power(u32) => power::POWER,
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
}

/// The rules are described on the fields of [`Row`].
impl Function {
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The function that a certificate means by this word. A power is written with its exponent.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.name() == name && function.exponent().is_none())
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
