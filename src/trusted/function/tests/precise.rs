//! Against exact fractions, and against the reference, which shares no code with these intervals.

use dashu_base::Abs;
use fastrand::Rng;

use super::reference;
use crate::trusted::{
    base::{
        Signs,
        exact::{Exact, parse},
    },
    enclose::precise::{Precise, series},
    function::{
        Function::{self, *},
        precise_atan2,
    },
};

fn number(text: &str, bits: u32) -> Precise {
    Precise::from_exact(&parse(text).unwrap(), bits)
}

fn two_to(n: isize) -> Exact {
    Exact::from(2).pow(n)
}

fn random(rng: &mut Rng, spread: isize) -> Exact {
    let digits = if rng.bool() { rng.i64(-4..=4) << 40 } else { rng.i64(..) >> 21 };
    Exact::from(digits) * two_to(if rng.bool() { -42 } else { rng.isize(-spread..=spread) - 42 })
}

/// An interval, often a single number, and some of its numbers.
fn sample(rng: &mut Rng, spread: isize, bits: u32) -> (Precise, [Exact; 3]) {
    let a = random(rng, spread);
    let b =
        [a.clone(), random(rng, spread), &a + random(rng, spread) / Exact::from(999)][rng.usize(..3)].clone();
    let between = (&a * Exact::from(3) + &b) / Exact::from(4);
    (Precise::from_exact(&a, bits).hull(&Precise::from_exact(&b, bits)), [a, b, between])
}

#[track_caller]
fn assert_holds(x: &Precise, value: &Exact, slack: &Exact) {
    let [low, high] = x.ends().unwrap();
    assert!(low <= value + slack && value - slack <= high, "{x:?} misses {}", value.to_f64().value());
}

#[test]
fn arithmetic_holds_the_exact_results_at_any_precision() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let bits = [3, 8, 53, 64, 130][rng.usize(..5)];
        let ((x, xs), (y, ys)) = (sample(&mut rng, 150, bits), sample(&mut rng, 150, bits));
        let (a, b, n) = (&xs[rng.usize(..3)], &ys[rng.usize(..3)], rng.u32(..6));
        let mut results = vec![
            (&x + &y, a + b),
            (&x - &y, a - b),
            (&x * &y, a * b),
            (-&x, -a),
            (x.abs(), a.clone().abs()),
            (x.min(&y), a.min(b).clone()),
            (x.max(&y), a.max(b).clone()),
            (x.floor(), a.floor().into()),
            (x.power(n), a.pow(n as isize)),
            (x.meet(&y.hull(&Precise::from_exact(a, bits))), a.clone()),
            (Precise::from_interval(x.to_interval(), bits), a.clone()),
            (x.power(2).root(2).unwrap(), a.clone().abs()),
            (Cbrt.precise(&x.power(3)).unwrap(), a.clone()),
        ];
        results.extend(x.divide(&y).map(|quotient| (quotient, a / b)));
        results.iter().for_each(|(result, value)| assert_holds(result, value, &Exact::ZERO));
        assert!(x.signs().meets(Signs::of(a.cmp(&Exact::ZERO))));
        assert!(a.clone().abs() <= two_to(x.magnitude().max(-999) as isize));
    }
}

/// `None` outside the domain.
fn true_value(function: Function, x: &Exact) -> Option<Exact> {
    use reference::{exp, log, sqrt};
    let (one, two, size) = (Exact::ONE, Exact::from(2), x.clone().abs());
    Some(match function {
        Exp => exp(x),
        Log if *x > Exact::ZERO => log(x),
        Sqrt if *x >= Exact::ZERO => sqrt(x),
        Sin => reference::sin(x),
        Cos => reference::cos(x),
        Tan => reference::tan(x),
        Atan => reference::atan(x),
        Asin if size <= one => reference::asin(x),
        Acos if size <= one => reference::acos(x),
        Segment => reference::segment(x),
        Sinh => (exp(x) - exp(&-x)) / two,
        Cosh => (exp(x) + exp(&-x)) / two,
        Tanh => (exp(x) - exp(&-x)) / (exp(x) + exp(&-x)),
        Asinh => log(&(x + sqrt(&(x.sqr() + one)))),
        Acosh if *x >= one => log(&(x + sqrt(&(x.sqr() - one)))),
        Atanh if size < one => log(&((&one + x) / (&one - x))) / two,
        Matan if x.is_zero() => one,
        Matan => true_value(if *x > Exact::ZERO { Atan } else { Atanh }, &sqrt(&size))? / sqrt(&size),
        _ => return None,
    })
}

#[test]
fn functions_hold_the_reference_and_are_narrow_at_a_point() {
    let mut rng = Rng::with_seed(2);
    let all = [
        Exp, Log, Sqrt, Sin, Cos, Tan, Atan, Asin, Acos, Segment, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
        Matan,
    ];
    for function in all.into_iter().flat_map(|function| [function; 40]) {
        let spread = if matches!(function, Exp | Sinh | Cosh | Tanh) { 7 } else { 80 };
        let bits = [64, 100, 150][rng.usize(..3)];
        let (x, points) = sample(&mut rng, spread, bits);
        let at = &points[rng.usize(..3)];
        let (result, value) = (function.precise(&x), true_value(function, at));
        let Some(value) = value else {
            assert!(result.is_none(), "{function:?} of {x:?}");
            continue;
        };
        let slack = value.clone().abs() * two_to(-190);
        result.iter().for_each(|result| assert_holds(result, &value, &slack));
        if points[0] == points[1] {
            let [low, high] = result.unwrap().ends().unwrap();
            assert!(high - low <= value.abs() * two_to(4 - bits as isize), "{function:?} of {x:?}");
        }
    }
}

#[test]
fn the_tail_of_a_series_is_counted() {
    // Here the terms are exact, so no rounding covers for the tail.
    let half = number("1/2", 20);
    assert_holds(&series(&half, &half, |_| (1, 1)), &Exact::ONE, &Exact::ZERO);
    let short = series(&number("1", 4), &number("1/2", 200), |_| (1, 1));
    assert_holds(&short, &Exact::from(2), &Exact::ZERO);
}

#[test]
fn angles_are_right_in_every_quadrant_and_across_the_cut() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let ((y, ys), (x, xs)) = (sample(&mut rng, 9, 90), sample(&mut rng, 9, 90));
        match precise_atan2(&y, &x) {
            Some(angle) => {
                let value = reference::atan2(&ys[rng.usize(..3)], &xs[rng.usize(..3)]);
                assert_holds(&angle, &value, &two_to(-190));
            }
            None => assert!((y.signs() & x.signs()).meets(Signs::ZERO)),
        }
    }
    assert_holds(&Precise::pi(1000), &reference::pi_to(1200), &two_to(-1100));
}

#[test]
fn values_that_are_whole_are_exact() {
    let zero_at_zero = [Sin, Tan, Asin, Atan, Sinh, Tanh, Asinh, Atanh, Sqrt, Cbrt].map(|f| (f, "0", 0));
    let others =
        [(Exp, "0", 1), (Cos, "0", 1), (Cosh, "0", 1), (Log, "1", 0), (Acos, "1", 0), (Acosh, "1", 0)];
    let roots = [(Sqrt, "9", 3), (Cbrt, "-8", -2), (Segment, "7", 0), (Floor, "-1/3", -1)];
    for (function, x, value) in zero_at_zero.into_iter().chain(others).chain(roots) {
        let ends = function.precise(&number(x, 80)).unwrap().ends();
        assert_eq!(ends, Some([value.into(), value.into()]), "{function:?}");
    }
}

#[test]
fn huge_and_tiny_numbers_keep_their_digits_or_become_the_whole_line() {
    let of = |function: Function, x: &Precise| function.precise(x).unwrap();
    for text in ["800", "-1e6", "1e11"] {
        let back = &of(Log, &of(Exp, &number(text, 128))) - &number(text, 128);
        assert!(back.signs().meets(Signs::ZERO) && back.magnitude() < -80, "{text}");
    }
    let tiny = of(Sinh, &number("1e-400", 64));
    assert_eq!((tiny.signs(), tiny.to_interval().inf()), (Signs::POSITIVE, 0.0));
    assert!(tiny.to_interval().sup() > 0.0);
    assert_eq!(of(Exp, &number("800", 64)).to_interval().sup(), f64::INFINITY);
    let sine = of(Sin, &number("1e300", 1000)).with_bits(100);
    assert_holds(&sine, &reference::sin(&parse("1e300").unwrap()), &Exact::ZERO);
    assert!(sine.to_interval().wid() < 1e-15);

    let (vast, faint) = (of(Exp, &number("1e30", 64)), of(Exp, &number("-1e30", 64)));
    assert_eq!(faint.signs(), Signs::NON_NEGATIVE);
    let squared = (0..100).fold(number("3", 64), |x, _| &x * &x);
    for x in [&vast * &faint, &vast - &vast, vast.abs(), vast.floor(), squared, of(Atan, &vast)] {
        assert!(x.is_entire() && x.to_interval().is_entire() && x.ends().is_none(), "{x:?}");
        assert_eq!(x.signs(), Signs::DEFINED);
    }
    assert!((0..100).fold(number("1/3", 64), |x, _| &x * &x).signs().meets(Signs::POSITIVE));
    assert!(Log.precise(&vast).is_none() && faint.divide(&vast).is_none());
}
