//! `x^y` where `y` is no constant integer: `exp(y*log(x))` for `x > 0`, 0 for `x = 0 < y`, and else undefined.

use super::{Function, Number, Relation, Signs, Term, Terms, logarithms::rational_root};
use crate::trusted::base::{Place, Result, exact::Exact};

/// Up to these sizes, a fraction in the exponent becomes roots and a whole power.
const LARGEST_NUMERATOR: u32 = 1_000;
const LARGEST_DENOMINATOR: u32 = 16;

impl Terms {
    pub fn real_power(&mut self, base: Number, exponent: Number, place: &Place) -> Result<Number> {
        let fraction = self.as_constant(exponent).and_then(|exponent| {
            let (p, q) =
                (i32::try_from(exponent.numerator()).ok()?, u32::try_from(exponent.denominator()).ok()?);
            (p.unsigned_abs() <= LARGEST_NUMERATOR).then_some((p, q))
        });
        // The logarithm of exp(a) is a.
        if let Term::Apply(Function::Exp, a) = self[base] {
            return self.mul(exponent, a).and_then(|product| self.apply(Function::Exp, product, place));
        }
        if let Some((p, q)) = fraction
            && let Some(root) = self.nth_root(base, q, place)?
        {
            let power = self.power(root, p, place)?;
            // An even root is undefined below 0 by itself.
            let zero = self.constant(Exact::ZERO)?;
            let is_inside = match q % 2 == 0 || self.has_plainly(base, Signs::NON_NEGATIVE) {
                true => self.truth(true)?,
                false => self.compare(Relation::AtLeast, base, zero)?,
            };
            return self.only_where(is_inside, power, place);
        }
        let product = self.apply(Function::Log, base, place).and_then(|log| self.mul(exponent, log))?;
        let general = self.apply(Function::Exp, product, place)?;
        if self.has_plainly(base, Signs::POSITIVE) || self.has_plainly(exponent, Signs::NON_POSITIVE) {
            return Ok(general);
        }
        let zero = self.constant(Exact::ZERO)?;
        let (at_zero, rises) =
            (self.compare(Relation::Equal, base, zero)?, self.compare(Relation::Greater, exponent, zero)?);
        let vanishes = self.and(at_zero, rises)?;
        self.choose(vanishes, zero, general)
    }

    /// The `q`th root, if it is a rational constant or is made of a few square and cube roots.
    fn nth_root(&mut self, base: Number, q: u32, place: &Place) -> Result<Option<Number>> {
        if let Some(root) = self.as_constant(base).and_then(|x| rational_root(x, &q.into())) {
            return self.constant(root).map(Some);
        }
        let (twos, odd) = (q.trailing_zeros(), q >> q.trailing_zeros());
        if q > LARGEST_DENOMINATOR || !matches!(odd, 1 | 3 | 9) {
            return Ok(None);
        }
        let mut roots = (0..twos).map(|_| Function::Sqrt).chain((0..odd.ilog(3)).map(|_| Function::Cbrt));
        roots.try_fold(base, |x, root| self.apply(root, x, place)).map(Some)
    }
}
