//! Rational values that are written through logarithms, as `x^y` and `log2(x)` are.

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::{Function, Node, Op, Tape};
use crate::trusted::base::exact::{self, Exact};

impl Tape {
    /// The value of `exp(y*log(x))` or of `log(x)/log(y)`, if `value` knows `x` and `y` and it is rational.
    pub fn through_logarithms<'a>(
        &self,
        op: Op,
        value: impl Fn(Node) -> Option<&'a Exact>,
        max_bits: usize,
    ) -> Option<Exact> {
        let inside_log = |node: Node| match self.op(node) {
            Op::Apply(Function::Log, x) => value(x).filter(|x| **x > Exact::ZERO),
            _ => None,
        };
        let (x, y) = match op {
            Op::Div(a, b) => return whole_logarithm(inside_log(a)?, inside_log(b)?),
            Op::Apply(Function::Exp, product) => match self.op(product) {
                Op::Mul(a, b) | Op::Scale(a, b) => {
                    inside_log(b).zip(value(a)).or(inside_log(a).zip(value(b)))?
                }
                _ => return None,
            },
            _ => return None,
        };
        let (root, n) =
            (rational_root(x, y.denominator())?, u32::try_from(y.numerator().unsigned_abs()).ok()?);
        let power = Function::Power(n).rational_value(&root, max_bits)?;
        Some(if *y < Exact::ZERO { Exact::ONE / power } else { power })
    }
}

/// The `q`th root of a short positive number, if it is rational.
pub(super) fn rational_root(x: &Exact, q: &UBig) -> Option<Exact> {
    let q = usize::try_from(q).ok().filter(|&q| q <= 1_000 && *x > Exact::ZERO && exact::bits(x) <= 1_024)?;
    let root = Exact::from_parts(x.numerator().nth_root(q), x.denominator().nth_root(q));
    (root.pow(q as _) == *x).then_some(root)
}

/// The whole `k` with `base^k = x`, for a whole base above 1.
pub fn whole_logarithm(x: &Exact, base: &Exact) -> Option<Exact> {
    let base =
        (base.denominator().is_one() && *base > Exact::ONE).then(|| base.numerator().unsigned_abs())?;
    let exponent = |mut part: UBig| part.remove(&base).filter(|_| part.is_one()).map(Exact::from);
    Some(exponent(x.numerator().clone().try_into().ok()?)? - exponent(x.denominator().clone())?)
}
