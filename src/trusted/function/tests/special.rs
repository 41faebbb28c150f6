//! `erf`, `gamma` and `sinc` against the reference, and the constants and bounds that they rest on.

use super::*;
use crate::trusted::{
    base::Signs,
    enclose::precise::Precise,
    function::{
        Function::{self, Digamma, Erf, Erfc, Gamma, LogGamma, Power, Psi, Sinc},
        MAX_ORDER,
        enclosure::Enclosure,
        erf,
        gamma::TURN,
        sinc, stirling,
        stirling::BERNOULLI,
    },
};

type Reference = fn(&Exact) -> Exact;

const REFERENCES: [(Function, Reference); 6] = [
    (Erf, reference::erf),
    (Erfc, reference::erfc),
    (Gamma, reference::gamma),
    (LogGamma, reference::lgamma),
    (Digamma, reference::digamma),
    (Sinc(0), reference::sinc),
];

#[test]
fn both_kinds_of_enclosure_hold_the_reference() {
    let mut rng = Rng::with_seed(4);
    for (function, reference) in REFERENCES {
        let fixed =
            [-2.0f64.next_up(), -1e-30, 1e-30, 0.5, 1.4616321449683622, 1.486, 1.487, 2.0, 11.5, 26.0];
        for x in fixed.into_iter().chain((0..samples() / 100).map(|_| rng.f64() * 12.0 - 4.0)) {
            if !function.is_defined_at(&exact(x)) {
                continue;
            }
            let value = reference(&exact(x));
            let image = function.image(point(x));
            assert!(holds(image, &value) && image.wid() < 1e-12 * (1.0 + image.mag()), "{function:?} at {x}");
            let precise = function.precise(&Precise::from_interval(point(x), 150)).unwrap();
            let [low, high] = precise.ends().unwrap();
            let slack = value.clone().abs() * exact(1e-60);
            assert!(low <= &value + &slack && &value - slack <= high, "{function:?} at {x}");
            assert!(high - low <= value.abs() * exact(1e-40), "{function:?} at {x}");
        }
    }
}

/// With many bits in the arithmetic and few asked of the series, no rounding covers for a tail.
#[test]
fn the_tail_of_each_series_is_counted() {
    let x = Coarse(Precise::from_interval(point(0.5), 300));
    let far = Coarse(Precise::from_interval(point(3.0), 300));
    for (enclosure, value) in [
        (erf::shares(&x).erf, reference::erf(&exact(0.5))),
        (erf::shares(&far).erfc, reference::erfc(&exact(3.0))),
        (stirling::log_gamma(&x), reference::lgamma(&exact(0.5))),
        (stirling::psi(0, &x), reference::digamma(&exact(0.5))),
        (stirling::psi(1, &x), reference::pi().sqr() / Exact::from(2)),
        (sinc::derivative(0, &x), reference::sinc(&exact(0.5))),
    ] {
        let [low, high] = enclosure.0.ends().unwrap();
        assert!(low < value && value < high && high - low < exact(1e-3), "{}", value.to_f64().value());
    }
}

#[derive(Clone)]
struct Coarse(Precise);

macro_rules! passed_on {
    ($($name:ident),*) => {
        $(fn $name(&self, other: &Self) -> Self { Self(Enclosure::$name(&self.0, &other.0)) })*
    };
}

impl Enclosure for Coarse {
    passed_on!(plus, minus, times, over, hull, meet);
    fn whole(&self, n: i64) -> Self {
        Self(self.0.like(n))
    }
    fn constant(&self, kinds: &(Interval, Precise)) -> Self {
        Self(self.0.constant(kinds))
    }
    fn pi(&self) -> Self {
        Self(Enclosure::pi(&self.0))
    }
    fn apply(&self, function: Function) -> Self {
        Self(self.0.apply(function))
    }
    fn doubles(&self) -> Interval {
        self.0.doubles()
    }
    fn bits(&self) -> u32 {
        16
    }
    fn magnitude(&self) -> i64 {
        self.0.magnitude()
    }
}

#[test]
fn the_constants_are_right() {
    let sign_at = |x: f64| Digamma.precise(&Precise::from_interval(point(x), 100)).unwrap().signs();
    assert_eq!([TURN.inf(), TURN.sup()].map(sign_at), [Signs::NEGATIVE, Signs::POSITIVE]);
    // B₂ⱼ/(2j)! is ±2ζ(2j)/(2π)²ʲ, and ζ(256) is 1 to 255 bits.
    let last = Exact::from(-2) / (reference::pi() * Exact::from(2)).pow(256);
    let known = [(0, Exact::ONE / Exact::from(12)), (1, Exact::NEG_ONE / Exact::from(720)), (127, last)];
    for (index, value) in known {
        assert!(holds(BERNOULLI[index].0, &value) && width(BERNOULLI[index].0) <= 2, "{index}");
    }
}

#[test]
fn ranges_reach_their_turns_poles_and_limits() {
    let least = reference::gamma(&exact(1.4616321449683622));
    assert!(holds(Gamma.image(range(1.0, 2.0)), &least) && Gamma.image(range(1.0, 2.0)).sup() == 1.0);
    let [low, _] = Gamma.precise(&Precise::from_interval(range(1.0, 2.0), 64)).unwrap().ends().unwrap();
    assert!(low <= least);
    for x in [range(0.0, 1.0), range(5.0, INFINITY)] {
        assert!([Gamma, LogGamma].iter().all(|f| f.image(x).sup() == INFINITY), "{x:?}");
    }
    assert_eq!(Digamma.image(range(-3.0, 1.0)).inf(), -INFINITY);
    for x in [range(-1.5, -0.5), range(-0.5, 0.5), range(-INFINITY, -7.5)] {
        assert!(
            Gamma.image(x).is_entire() && Gamma.slopes(x).is_entire() && !Gamma.is_defined_on(x),
            "{x:?}"
        );
        assert!([Gamma, Psi(0), Psi(3)].iter().all(|f| f.precise(&Precise::from_interval(x, 64)).is_none()));
    }
    assert!([LogGamma, Digamma].iter().all(|f| f.image(range(-2.5, 0.0)).is_empty()));
    assert_eq!(Erf.image(Interval::ENTIRE), UNIT);
    assert_eq!(Erfc.image(Interval::ENTIRE), range(0.0, 2.0));
    assert!(REFERENCES.iter().all(|(f, _)| f.image(Interval::EMPTY).is_empty()));
}

#[test]
fn each_derivative_in_a_family_holds_the_chords_of_the_one_before() {
    for (member, order) in
        [Psi, Sinc as fn(u32) -> Function].into_iter().flat_map(|m| (0..MAX_ORDER).map(move |k| (m, k)))
    {
        for a in [-2.4, -0.3, 0.2, 1.9, 2.1, 7.0, 30.0].map(point) {
            let b = a + point(1.0 / 1024.0);
            let chord = (member(order).image(b) - member(order).image(a)) / (b - a);
            let slopes = member(order + 1).image(a.convex_hull(b));
            assert!(chord.is_common_interval() && !chord.disjoint(slopes), "{:?} at {a:?}", member(order));
        }
    }
}

#[test]
fn each_function_has_a_name_of_its_own() {
    assert!(Function::with_names().all(|function| Function::named(function.name()) == Some(function)));
    assert_eq!([Psi(2).name(), Sinc(0).name(), Power(3).name()], ["psi2", "sinc", "^"]);
    assert_eq!(Function::ALL.iter().filter(|function| function.is_frozen()).count(), 22);
}
