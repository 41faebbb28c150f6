//! The special functions against Arb, whose values `ci/arb_values.py` lists.

use std::collections::BTreeMap;

use super::*;
use crate::trusted::{
    base::Signs,
    enclose::precise::Precise,
    function::{Function, Series},
};

const BITS: u32 = 700;

/// `m:e` is m·2ᵉ.
fn number(text: &str) -> Precise {
    let (digits, exponent) = text.split_once(':').unwrap();
    Precise::whole(digits.parse::<dashu_int::IBig>().unwrap(), BITS).scaled(exponent.parse().unwrap())
}

/// Arb's ball is far narrower than any enclosure here, so one that meets it all but holds the value.
fn meets(enclosure: &Precise, ball: &Precise) -> bool {
    let [low, high] = enclosure.each_end();
    (&low - ball).signs().meets(Signs::NON_POSITIVE) && (&high - ball).signs().meets(Signs::NON_NEGATIVE)
}

/// The digits that an enclosure has, counted from the value or from 1, whichever is given.
fn good_bits(enclosure: &Precise, from: i64) -> i64 {
    let [low, high] = enclosure.each_end();
    from - (&high - &low).magnitude()
}

#[test]
#[ignore = "needs the list of ci/arb_values.py, in the file that BOXPROOF_ARB names"]
fn the_special_functions_agree_with_arb() {
    let list = std::fs::read_to_string(std::env::var("BOXPROOF_ARB").unwrap()).unwrap();
    let mut worst = BTreeMap::new();
    let mut rng = Rng::with_seed(1);
    for line in list.lines() {
        let words: Vec<&str> = line.split(' ').collect();
        let function = Function::named(words[0]).unwrap();
        let x: f64 = words[1].parse().unwrap();
        let context = format!("{} at {x:e}", words[0]);
        let near = |bits| Precise::from_interval(point(x), bits);
        if words[2] == "undefined" {
            assert!(!function.is_defined_at(&exact(x)) && !function.is_defined_on(point(x)), "{context}");
            assert!(function.precise(&near(64)).is_none(), "{context}");
            continue;
        }
        assert!(function.is_defined_at(&exact(x)) && function.is_defined_on(point(x)), "{context}");
        // The Taylor coefficients, each as its two ends.
        let balls: Vec<Precise> =
            words[2..].chunks(2).map(|ends| number(ends[0]).hull(&number(ends[1]))).collect();

        let reach = [0.0, 1e-9, 0.01, 0.4, 3.0, INFINITY].map(|width| {
            let [below, above] = [(); 2].map(|()| if rng.bool() { width * (rng.f64() + 0.01) } else { 0.0 });
            range(x - below, x + above)
        });
        for around in reach {
            let holds = |values: Interval, k: usize| {
                balls.get(k).is_none_or(|ball| !values.disjoint(ball.to_interval()))
            };
            assert!(holds(function.image(around), 0), "{context} in {around:?}");
            let precise = function.precise(&Precise::from_interval(around, 64));
            assert!(
                precise.is_none_or(|values| values.is_entire() || meets(&values, &balls[0])),
                "{context} in {around:?}"
            );
            if function.is_defined_on(around) {
                assert!(holds(function.slopes(around), 1), "slope of {context} in {around:?}");
                for k in 0..balls.len() {
                    let values = function.row().coefficient.unwrap()(function, k, around).unwrap();
                    assert!(holds(values, k), "coefficient {k} of {context} in {around:?}");
                }
            }
        }

        // Next to a zero, only `erf` and `erfc` keep their relative accuracy.
        let size = balls[0].magnitude();
        let from = if matches!(function, Function::Erf | Function::Erfc | Function::Gamma) {
            size
        } else {
            // Between two poles, large terms cancel that are about the size of the slope.
            size.max(0).max(if x < 0.0 { balls[1].magnitude() } else { 0 })
        };
        let entry = worst.entry(words[0]).or_insert([0; 2]);
        if (-1000..1000).contains(&size) && x > -100.0 && !x.is_subnormal() {
            let lost = 53 - good_bits(&Precise::from_interval(function.image(point(x)), 64), from);
            assert!(lost <= 15, "{context} loses {lost} bits");
            entry[0] = entry[0].max(lost);
        }
        for bits in [64, 400] {
            let Some(value) = function.precise(&near(bits)).filter(|value| !value.is_entire()) else {
                assert!(x < -1000.0, "{context}");
                continue;
            };
            assert!(meets(&value, &balls[0]), "{context} to {bits} bits");
            let lost = i64::from(bits) - good_bits(&value, from);
            assert!(lost <= 4 || balls[0].is_zero(), "{context} loses {lost} of {bits} bits");
            entry[1] = entry[1].max(if balls[0].is_zero() { 0 } else { lost });
        }
        let Series::Rule(series) = function.row().series else { panic!("{context} has no series") };
        for (own, ball) in series(function, &near(100), balls.len() as u32 - 1).iter().zip(&balls) {
            assert!(own.is_entire() || meets(own, ball), "the series of {context}");
        }
    }
    println!(
        "{} arguments. The most bits lost, in doubles and in high precision: {worst:?}",
        list.lines().count()
    );
    assert!(worst.len() >= 6);
}
