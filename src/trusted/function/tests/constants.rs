//! Every constant and series that an enclosure rests on.

use super::*;
use crate::trusted::function::{angle, exponential, trigonometric};

fn assert_sum_contains(parts: &[Interval], value: Exact) {
    let sum = |end: fn(Interval) -> f64| parts.iter().fold(Exact::ZERO, |sum, &part| sum + exact(end(part)));
    assert!(sum(Interval::inf) < value && value < sum(Interval::sup), "{parts:?}");
}

#[test]
fn constants_contain_their_values() {
    let two = Exact::from(2);
    assert_sum_contains(&exponential::LN_2_PARTS, reference::log(&two));
    assert_sum_contains(&trigonometric::QUARTER_TURN_PARTS, reference::pi() / &two);
    assert_sum_contains(&[Interval::FRAC_PI_2], reference::pi() / &two);
    assert_sum_contains(&[Interval::PI], reference::pi());
    for (k, &anchor) in angle::ANCHORS.iter().enumerate() {
        assert!(holds(anchor, &reference::atan(&exact(k as f64 / 32.0))) && width(anchor) <= 2, "{k}");
    }
    let error = (reference::pi_to(1400) / &two - &*trigonometric::QUARTER_TURN).abs();
    assert!(error * two.pow(1199) < Exact::ONE);
}

#[test]
fn eulers_series_keeps_its_error_bound() {
    for (t, n) in [(1.0, 0), (1.0, 3), (1.0, 64), (0.25, 2)] {
        let (low, value) = (angle::exact_atan(exact(t), n), reference::atan(&exact(t)));
        assert!(low < value && value < &low + &low / Exact::from(1u128 << n));
    }
}

#[test]
fn a_series_bounds_its_tail_or_gives_up() {
    // The geometric series has the largest tail that is allowed.
    let geometric = PowerSeries::new(3, |_| ONE);
    assert_eq!(geometric.at(point(0.75)).sup(), 4.0);
    assert!(holds(geometric.at(point(-0.75)), &(Exact::from(4) / Exact::from(7))));
    assert!(geometric.at(point(0.76)).is_entire());
    assert!(holds(PowerSeries::new(2, factorial).at(point(-0.5)), &reference::exp(&exact(-0.5))));
}

#[test]
fn the_reference_obeys_identities() {
    use reference::*;
    let close = |a: Exact, b: &Exact| assert!((a / b - Exact::ONE).abs() < exact(1e-65), "{b}");
    let known = "3.141592653589793238462643383279502884197169399375105820974944592307816406";
    close(pi(), &crate::trusted::base::exact::parse(known).unwrap());
    for x in [exact(1e-30), exact(0.3), Exact::from(-5) / Exact::from(7), exact(0.999)] {
        close(log(&exp(&(&x * Exact::from(700)))) / Exact::from(700), &x);
        close(sin(&asin(&x)), &x);
        close(cos(&acos(&x)), &x);
        close(tan(&atan(&x)), &x);
        close(sin(&atan2(&x, &-sqrt(&(Exact::ONE - x.sqr())))), &x);
        close(segment(&x) + segment(&-&x), &pi());
    }
}
