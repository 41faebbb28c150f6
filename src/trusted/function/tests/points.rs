//! Soundness and width at single numbers.

use super::*;

#[test]
fn enclosures_at_points_hold_and_are_narrow() {
    for Function { name, enclosure, reference, domain: (low, high), width: allowed } in FUNCTIONS {
        let mut rng = Rng::with_seed(1);
        // The float that is nearest to a multiple of π/2.
        let nearest = 6381956970095103.0 * 2f64.powi(797);
        let arguments = [nearest].into_iter().chain(std::iter::repeat_with(|| awkward(&mut rng)));
        let mut widths = Vec::new();
        for x in arguments.filter(|x| (low..=high).contains(x)).take(samples()) {
            let result = enclosure(point(x));
            assert!(holds(result, &reference(&exact(x))), "{name}({x:e}) is outside {result:?}");
            // The two terms of `segment` cancel towards 1, so it is measured in the last place of the first.
            let first_term = acos(point(x.clamp(-1.0, 1.0))).sup();
            let ulp = first_term.next_up() - first_term;
            let width = if name == "segment" { (result.wid() / ulp).ceil() as u64 } else { width(result) };
            assert!(width <= allowed, "{name}({x:e}) is {width} ulps wide");
            widths.push(width);
        }
        report(name, widths);
    }
}

fn report(name: &str, mut widths: Vec<u64>) {
    widths.sort_unstable();
    println!("{name}: median {} ulps, worst {}", widths[widths.len() / 2], widths[widths.len() - 1]);
}

#[test]
fn atan2_at_points_holds_and_is_narrow() {
    let mut rng = Rng::with_seed(2);
    let mut widths = Vec::new();
    while widths.len() < samples() {
        let (y, x) = (awkward(&mut rng), awkward(&mut rng));
        if (y, x) != (0.0, 0.0) {
            let result = atan2(point(y), point(x));
            assert!(holds(result, &reference::atan2(&exact(y), &exact(x))), "atan2({y:e}, {x:e})");
            assert!(width(result) <= 10 && result.mag() <= Interval::PI.sup(), "atan2({y:e}, {x:e})");
            assert!(if y < 0.0 { result.sup() <= 0.0 } else { result.inf() >= 0.0 }, "atan2({y:e}, {x:e})");
            widths.push(width(result));
        }
    }
    report("atan2", widths);
}

#[test]
fn exact_points_give_exact_results() {
    let zero = point(0.0);
    for result in [log(ONE), sin(zero), tan(zero), asin(zero), atan(zero), acos(ONE), atan2(zero, ONE)] {
        assert_eq!(result, zero);
    }
    assert_eq!([exp(zero), cos(zero), powi(zero, 0)], [ONE; 3]);
    assert_eq!([sinh, tanh, asinh, atanh, cbrt].map(|f| f(zero)), [zero; 5]);
    assert_eq!([acosh(ONE), cosh(zero), matan(zero)], [zero, ONE, ONE]);
    assert_eq!(cbrt(range(-27.0, 0.125)), range(-3.0, 0.5));
    assert_eq!(segment(range(1.0, INFINITY)), zero);
}

#[test]
fn results_keep_their_sign_and_range() {
    for odd in [sin, tan, asin, atan, cbrt, sinh, tanh, asinh, atanh] {
        assert!(odd(point(TINY)).inf() >= 0.0 && odd(point(-TINY)).sup() <= 0.0);
        assert!(odd(point(1e-300)).inf() > 0.0 && odd(point(-1e-300)).sup() < 0.0);
    }
    assert!(exp(point(-744.0)).inf() > 0.0);
    assert_eq!(exp(point(-1e300)), range(0.0, TINY));
    assert_eq!(exp(point(1e300)), range(f64::MAX, INFINITY));
    assert!(exp(point(TINY)).inf() >= 1.0 && exp(point(-TINY)).sup() <= 1.0);
    assert!(log(point(1f64.next_up())).inf() > 0.0 && log(point(1f64.next_down())).sup() < 0.0);
    assert!((1..100).all(|k| segment(point(1.0 - f64::from(k) * f64::EPSILON / 2.0)).inf() >= 0.0));
    assert!(sin(point(FRAC_PI_2)).subset(UNIT) && cos(point(TINY)).subset(UNIT));
}

#[test]
fn rationals_get_the_tightest_enclosure() {
    let mut rng = Rng::with_seed(3);
    let mut numbers = vec![Exact::ZERO, Exact::from(10).pow(400), Exact::ONE / Exact::from(10).pow(400)];
    for _ in 0..samples() {
        let (x, y) = (exact(awkward(&mut rng)), exact(awkward(&mut rng)));
        let mut whole = || Exact::from((rng.u64(..) >> rng.u32(8..14)) + 1);
        numbers.extend([whole() / whole(), &x * &y, &x + &y, &x / Exact::from(3), x]);
    }
    for number in numbers.into_iter().flat_map(|number| [-&number, number]) {
        let result = rational(&number);
        let (low, high) = (result.inf(), result.sup());
        if low == high {
            assert_eq!(exact(low), number);
        } else {
            assert_eq!(low.next_up(), high, "{number}");
            assert!(low == -INFINITY || exact(low) < number, "{number}");
            assert!(high == INFINITY || number < exact(high), "{number}");
        }
    }
}

#[test]
fn powers_hold_and_are_narrow() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..samples() {
        let (x, n) = (awkward(&mut rng), rng.i32(-12..=12));
        let result = powi(point(x), n);
        if x == 0.0 && n < 0 {
            assert!(result.is_empty());
            continue;
        }
        let power = exact(x).pow(n.unsigned_abs() as _);
        assert!(holds(result, &if n < 0 { Exact::ONE / power } else { power }), "{x:e}^{n}");
        assert!(width(result) <= 4 * u64::from(n.unsigned_abs()), "{x:e}^{n} is {result:?}");
    }
}

#[test]
fn each_derivative_of_matan_holds_the_chords_of_the_one_before() {
    for order in 0..4 {
        for x in [-0.9, -0.07, -0.06, -1e-4, 0.0, 0.06, 0.07, 3.0] {
            let (a, b) = (point(x), point(x + 1e-3));
            let chord = (matan::derivative(order, b) - matan::derivative(order, a)) / (b - a);
            let slopes = matan::derivative(order + 1, a.convex_hull(b));
            assert!(chord.subset(slopes) && slopes.wid() < slopes.mag() / 10.0, "{order} at {x}");
        }
    }
}
