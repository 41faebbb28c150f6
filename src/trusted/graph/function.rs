//! The functions of one argument.

use dashu_base::{Abs, SquareRootRem, UnsignedAbs};

use crate::trusted::base::exact::{self, Exact};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Square,
    /// An exponent of 3 or more.
    Power(u32),
    Abs,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    /// `acos(d) - d*sqrt(1 - d^2)`, with `d` clamped to [-1, 1].
    Segment,
    Cbrt,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    /// The only one that jumps.
    Floor,
    /// Flyspeck's `atan(√x)/√x`, continued smoothly to all `x > -1`. Only SMT-LIB has a word for it.
    Matan,
}

impl Function {
    pub fn name(self) -> &'static str {
        match self {
            Self::Square | Self::Power(_) => "^",
            Self::Abs => "abs",
            Self::Sqrt => "sqrt",
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Segment => "segment",
            Self::Cbrt => "cbrt",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Asinh => "asinh",
            Self::Acosh => "acosh",
            Self::Atanh => "atanh",
            Self::Floor => "floor",
            Self::Matan => "marctan",
        }
    }

    pub fn exponent(self) -> Option<u32> {
        match self {
            Self::Square => Some(2),
            Self::Power(n) => Some(n),
            _ => None,
        }
    }

    pub fn is_defined_everywhere(self) -> bool {
        match self {
            Self::Sqrt | Self::Log | Self::Tan | Self::Asin | Self::Acos => false,
            Self::Square | Self::Power(_) | Self::Abs | Self::Segment => true,
            Self::Exp | Self::Sin | Self::Cos | Self::Atan => true,
            Self::Acosh | Self::Atanh | Self::Matan => false,
            Self::Cbrt | Self::Sinh | Self::Cosh | Self::Tanh | Self::Asinh | Self::Floor => true,
        }
    }

    /// Whether the function has a value at `x`. No pole of `tan` is rational.
    pub fn is_defined_at(self, x: &Exact) -> bool {
        match self {
            Self::Sqrt => *x >= Exact::ZERO,
            Self::Log => *x > Exact::ZERO,
            Self::Asin | Self::Acos => Exact::NEG_ONE <= *x && *x <= Exact::ONE,
            Self::Acosh => *x >= Exact::ONE,
            Self::Atanh => Exact::NEG_ONE < *x && *x < Exact::ONE,
            Self::Matan => *x > Exact::NEG_ONE,
            _ => true,
        }
    }

    /// The value at `x` if it is rational. A power of clearly more than `max_bits` is not computed.
    pub fn rational_value(self, x: &Exact, max_bits: usize) -> Option<Exact> {
        if let Some(n) = self.exponent() {
            let least_bits = (exact::bits(x) - 1).saturating_mul(n as usize);
            return (least_bits <= max_bits).then(|| x.pow(n as _));
        }
        match self {
            Self::Abs => Some(x.clone().abs()),
            Self::Sqrt if *x >= Exact::ZERO => {
                let (numerator, rest) = x.numerator().unsigned_abs().sqrt_rem();
                let (denominator, other_rest) = x.denominator().sqrt_rem();
                (rest.is_zero() && other_rest.is_zero())
                    .then(|| Exact::from_parts(numerator.into(), denominator))
            }
            Self::Cbrt => {
                let size = x.numerator().unsigned_abs().nth_root(3);
                let root = Exact::from_parts(x.sign() * size, x.denominator().nth_root(3));
                (root.cubic() == *x).then_some(root)
            }
            Self::Floor => Some(x.floor().into()),
            Self::Sinh | Self::Tanh | Self::Asinh | Self::Atanh if x.is_zero() => Some(Exact::ZERO),
            Self::Exp | Self::Cos | Self::Cosh | Self::Matan if x.is_zero() => Some(Exact::ONE),
            Self::Sin | Self::Tan | Self::Asin | Self::Atan if x.is_zero() => Some(Exact::ZERO),
            Self::Log | Self::Acos | Self::Acosh if x.is_one() => Some(Exact::ZERO),
            Self::Segment if *x >= Exact::ONE => Some(Exact::ZERO),
            _ => None,
        }
    }
}
