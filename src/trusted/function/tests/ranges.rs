//! Wide, unbounded and empty arguments.

use std::collections::HashMap;

use super::*;

fn awkward_range(rng: &mut Rng) -> Interval {
    let a = awkward(rng);
    let b = match rng.u8(..8) {
        0 => [-INFINITY, INFINITY, 0.0][rng.usize(..3)],
        1..4 => awkward(rng),
        _ => a + rng.f64() * 9.0,
    };
    range(a.min(b), a.max(b))
}

/// Finite points of `x`, among them those near which a function has its extremes.
fn points_in(x: Interval, rng: &mut Rng) -> Vec<f64> {
    let (low, high) = (x.inf().max(f64::MIN), x.sup().min(f64::MAX));
    let turns = (0..6).map(|j| ((x.mid() / FRAC_PI_2).floor() + f64::from(j - 2)) * FRAC_PI_2);
    let share = rng.f64();
    let others = [low, high, low * share + high * (1.0 - share), 0.0, TINY, -TINY, 1.0, -1.0];
    turns.chain(others).filter(|&at| x.contains(at)).collect()
}

#[test]
fn enclosures_of_ranges_hold_at_their_points() {
    let mut rng = Rng::with_seed(5);
    for Function { name, enclosure, reference, domain: (low, high), .. } in FUNCTIONS {
        // The same few points come up in most ranges, and the extreme ones are costly.
        let mut known = HashMap::new();
        for _ in 0..samples() / 8 {
            let x = awkward_range(&mut rng);
            let result = enclosure(x);
            for at in points_in(x, &mut rng).into_iter().filter(|at| (low..=high).contains(at)) {
                let value = known.entry(at.to_bits()).or_insert_with(|| reference(&exact(at)));
                assert!(holds(result, value), "{name}({x:?}) misses {at:e}");
            }
        }
    }
}

#[test]
fn sin_cos_and_tan_find_exactly_the_turns_inside() {
    let mut rng = Rng::with_seed(6);
    let quarter_turn = reference::pi() / Exact::from(2);
    for _ in 0..samples() * 4 {
        let x = awkward_range(&mut rng);
        if x.mag() > 1e30 {
            continue;
        }
        let first = (exact(x.inf()) / &quarter_turn).ceil();
        let last = (exact(x.sup()) / &quarter_turn).floor();
        let has_turn = |j: u8| (0..4u8).map(|step| &first + step).any(|k| k <= last && ((k - j) % 4i8) == 0);
        assert_eq!(tan(x).is_entire(), has_turn(1) || has_turn(3), "{x:?}");
        for (f, peak, trough) in [(sin as fn(_) -> _, 1, 3), (cos, 0, 2)] {
            let ends = at_ends(x, |end| f(point(end)));
            let low = if has_turn(trough) { -1.0 } else { ends.inf() };
            assert_eq!(f(x), range(low, if has_turn(peak) { 1.0 } else { ends.sup() }), "{x:?}");
        }
    }
}

#[test]
fn atan2_of_a_box_is_the_hull_of_its_points() {
    let ends = [-INFINITY, -2.0, -0.5, 0.0, 0.5, 2.0, INFINITY];
    let pairs = ends.into_iter().flat_map(|low| ends.map(|high| Interval::try_from((low, high))));
    let sides: Vec<Interval> = pairs.flatten().collect();
    let grid = [-1e300, -2.0, -0.5, -1e-300, 0.0, 1e-300, 0.5, 2.0, 1e300];
    for (&y, &x) in sides.iter().flat_map(|y| sides.iter().map(move |x| (y, x))) {
        let points = grid.into_iter().flat_map(|b| grid.map(|a| (b, a)));
        let inside = points.filter(|&(b, a)| y.contains(b) && x.contains(a));
        let hull =
            inside.map(|(b, a)| atan2(point(b), point(a))).fold(Interval::EMPTY, Interval::convex_hull);
        let result = atan2(y, x);
        let near = |a: f64, b: f64| a == b || (a - b).abs() < 1e-14;
        assert!(near(result.inf(), hull.inf()) && near(result.sup(), hull.sup()), "atan2({y:?}, {x:?})");
    }
    assert!(atan2(point(0.0), point(0.0)).is_empty());
    assert_eq!(atan2(point(-0.0), range(-1.0, 0.0)), Interval::PI);
}

#[test]
fn domains_and_limits_follow_set_semantics() {
    let (empty, entire) = (Interval::EMPTY, Interval::ENTIRE);
    assert!(FUNCTIONS.iter().all(|function| (function.enclosure)(empty).is_empty()));
    let outside = [log(-NON_NEGATIVE), asin(range(1.5, 2.0)), acos(range(-3.0, -2.0)), powi(empty, 0)];
    assert_eq!(outside, [empty; 4]);
    assert_eq!([atan2(empty, entire), atan2(entire, empty)], [empty; 2]);
    assert_eq!([log(entire), tan(entire), exp(entire), sin(entire)], [entire, entire, NON_NEGATIVE, UNIT]);
    assert_eq!([acosh(range(-9.0, 0.5)), atanh(range(1.0, 2.0)), matan(range(-2.0, -1.0))], [empty; 3]);
    assert_eq!([sinh, asinh, atanh, cbrt].map(|f| f(entire)), [entire; 4]);
    assert_eq!([tanh(entire), cosh(entire) - ONE, acosh(entire)], [UNIT, NON_NEGATIVE, NON_NEGATIVE]);
    assert_eq!(matan(entire), NON_NEGATIVE);
    assert_eq!(log(UNIT), -NON_NEGATIVE);
    assert_eq!([atan(entire), asin(entire)], [UNIT * Interval::FRAC_PI_2; 2]);
    assert_eq!([acos(entire), segment(entire)], [range(0.0, Interval::PI.sup()); 2]);
}

#[test]
fn powers_of_ranges_across_zero_are_tight() {
    let x = range(-1.0, 2.0);
    assert_eq!([2, 3, 5].map(|n| powi(x, n)), [range(0.0, 4.0), range(-1.0, 8.0), range(-1.0, 32.0)]);
    assert_eq!([-2, -3].map(|n| powi(x, n)), [range(0.25, INFINITY), Interval::ENTIRE]);
    assert_eq!(powi(range(-2.0, 0.0), -3), range(-INFINITY, -0.125));
    assert_eq!([i32::MAX, i32::MIN].map(|n| powi(x, n)), [range(-1.0, INFINITY), NON_NEGATIVE]);
}
