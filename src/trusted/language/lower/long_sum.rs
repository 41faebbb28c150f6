//! Sums of constants that are not unrolled.
//!
//! A claim that fits the limits with all of its sums unrolled is read so, which keeps its arithmetic exact. Any other
//! is read again, and then each sum of more than a few constants is one [`LongSum`].

use std::sync::Arc;

use super::Lowering;
use crate::trusted::{
    base::{Result, limits},
    graph::{Integrand, LongSum, Number},
    language::syntax::{Span, Unrolled},
};

/// A sum with at most so many terms is always unrolled.
const FEW_TERMS: i128 = 100;
/// Shorter sums, counted together, are not what makes a claim pass a limit.
const MANY_TERMS: i128 = 1_000;
/// Steps overstate the work of adding a short fraction to a long one. The file pays only this part of them.
pub const DISCOUNT: usize = 16;

impl Lowering<'_> {
    /// Whether an error may go away when the claim is read with long sums.
    pub(super) fn may_need_long_sums(&self) -> bool {
        !self.unrolling.has_long_sums && self.summed_terms > MANY_TERMS
    }

    /// `None` if the sum is to be unrolled.
    pub(super) fn long_sum(&mut self, sum: &Unrolled, ends: [i64; 2], span: &Span) -> Result<Option<Number>> {
        let length = i128::from(ends[1]) - i128::from(ends[0]) + 1;
        if length > limits::SUMMED_TERMS as i128 {
            return Err(limits::exceeded(limits::SUMMED_TERMS, "terms in one `sum`"));
        }
        let can_unroll = length <= limits::UNROLLED_TERMS as i128;
        if can_unroll && (length <= FEW_TERMS || !self.unrolling.has_long_sums) {
            self.summed_terms += length.max(0);
            return Ok(None);
        }
        let summand = match self.summand(sum, span) {
            Ok(Some(summand)) => summand,
            // With a constant index it may be read, or else shows its error again.
            _ if can_unroll => return Ok(None),
            Ok(None) => {
                let error =
                    limits::exceeded(limits::UNROLLED_TERMS, "terms in one `sum` with a variable in it");
                return Err(error.help("only a sum of constants may be longer"));
            }
            Err(error) => return Err(error),
        };
        self.summing_work += length as usize * summand.terms.list().len();
        if self.summing_work > limits::SUMMING_WORK {
            return Err(limits::exceeded(limits::SUMMING_WORK, "operations in the long sums of one claim"));
        }
        self.terms.long_sum(&LongSum::new(summand, ends), &self.place(span)).map(Some)
    }

    /// The term as a function of the index, which is whole. `None` if it has another variable.
    fn summand(&mut self, sum: &Unrolled, span: &Span) -> Result<Option<Arc<Integrand>>> {
        let length = self.terms.list().len();
        let position = (limits::VARIABLES + self.integrands) as u32;
        self.locals.push((self.terms.any_variable(position)?.into(), 0));
        self.whole.variables.push(position);
        self.integrands += 1;
        let body = self.number(&sum.body);
        self.integrands -= 1;
        self.whole.variables.pop();
        self.locals.pop();
        let summand = body.and_then(|body| Integrand::new(&self.terms, body, position, &self.place(span)));
        self.budget
            .spend(8 * (self.terms.list().len() - length) + (self.calls.len() + self.literals.len()) / 8)?;
        self.forget_terms_from(length);
        summand.map(|(summand, others)| others.is_empty().then_some(summand))
    }
}
