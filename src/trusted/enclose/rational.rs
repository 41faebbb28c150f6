//! From exact numbers to intervals.

use inari::Interval;

use super::point;
use crate::trusted::base::{
    exact::{self, Exact},
    float_mode,
};

/// The tightest interval that contains `number`.
pub fn rational(number: &Exact) -> Interval {
    if exact::bits(number) <= 53 {
        // Both parts are floats, so only the division rounds.
        return point(number.numerator().to_f64().value()) / point(number.denominator().to_f64().value());
    }
    // The loops would not end if subnormal numbers counted as 0.
    float_mode::assert_standard();
    // The rounded value is a guess. Each end moves outward until it is infinite or compares right.
    let guess = number.to_f64().value().clamp(f64::MIN, f64::MAX);
    let (mut low, mut high) = (guess, guess);
    while Exact::try_from(low).is_ok_and(|low| low > *number) {
        low = low.next_down();
    }
    while Exact::try_from(high).is_ok_and(|high| high < *number) {
        high = high.next_up();
    }
    Interval::try_from((low, high)).unwrap_or(Interval::ENTIRE)
}
