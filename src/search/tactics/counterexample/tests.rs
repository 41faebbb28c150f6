//! The search alone, with no boxes to help it.

use std::sync::atomic::AtomicBool;

use super::attempt;
use crate::{
    certificate::example,
    search::budget::Budget,
    trusted::{
        base::exact,
        checker::{Checker, Failure, Witness},
        language::tests::statement,
    },
};

fn checker(clauses: &str) -> Checker {
    Checker::new(statement(&format!("claim \"a\" {{ {clauses} }}")))
}

/// With budgets that grow, as the strategy gives them.
fn find(checker: &Checker, last_budget: u64) -> Option<Witness> {
    let budgets = [4_000, 16_000, 64_000, 256_000].into_iter().filter(|&units| units <= last_budget);
    budgets
        .into_iter()
        .find_map(|units| attempt(checker, &[], &mut Budget::new(units, None, &AtomicBool::new(false))))
}

/// Each claim comes with the number of its witness's coordinates that are only enclosed.
fn assert_all_fail(is_false: bool, claims: &[(&str, usize)]) {
    let missed = claims.iter().filter_map(|&(clauses, roots)| {
        let found = find(&checker(clauses), 256_000);
        let is_right = |witness: &Witness| {
            (witness.failure() == Failure::False) == is_false && witness.location().roots.len() == roots
        };
        (!found.as_ref().is_some_and(is_right))
            .then(|| format!("{clauses}: {:?}", found.map(|witness| example::write(witness.location()))))
    });
    let missed: Vec<String> = missed.collect();
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn equations_are_solved() {
    assert_all_fail(
        true,
        &[
            ("for x in [1, 2] for y in [0, 1] assume y = sin(x) show y > 0.95", 1),
            ("for x, y in [1, 3] assume y^2 = x^3 + 7*x - 2 show x + y > 3.7", 1),
            ("for x in [1, 2] show x^2 != 2", 1),
            ("for x in [0, 9] assume x^4 + 4 = 4*x^2 show x > 2", 1),
            ("for x, y in [-2, 2] assume x^2 - y^2 = 0.1 and exp(x*y) = 3 + sin(y) show x < 0", 2),
            (
                "for x, y, z in (-inf, inf) assume x^2 + y^2 + z^2 = 5 and x*y*z = 1 and x^3 + y^3 = z^3 show x > 9",
                3,
            ),
            ("for x in [pi/2, pi/2] show x > 2", 1),
            ("for x in [0, 1] for y in [0, 9] assume y*(x + 3) = 1 and x > 0.9 show y > 1", 0),
        ],
    );
}

#[test]
fn deep_counterexamples_are_found() {
    assert_all_fail(
        true,
        &[
            ("for x in [0, 3] show x^4 + 4 > 4*x^2 + 1e-30", 0),
            ("for x in [0, 3] show (x^2 - 2)^4 > 1e-50", 0),
            ("for x in [0, 3] show x^4 + 4 > 4*x^2 + 1e-150", 1),
            ("for x in [0, 1] show |cos(x) - x| > 1e-30", 0),
            ("for x, y in [-1, 1] show x^2 + 2*y^2 >= (sqrt(8) + 1e-30)*x*y", 0),
            ("for x, y in [0.1, 2] show (y - exp(-x))^2 >= 1e-30", 0),
            ("for x, y, z in [0, 2] show (x^2 - 3)^2 + (x*y - 1)^2 + 1 - cos(z - y) >= 1e-30", 0),
            ("for x, y in [-1, 1] assume x^2 + y^2 = 1 show x + 2*y <= sqrt(5) - 1e-30", 1),
            ("for x, y in [-1, 1] assume x^2 + y^2 < 1 show x + 2*y <= sqrt(5) - 1e-30", 0),
            ("for x in [0, 1] show sin(x) >= x - x^3/(6 + 1e-30)", 0),
            ("for x in [0, pi + 1e-30] show sin(x) >= 0", 0),
            ("for x, y in [-1, 1] show 1 - cos(x) + y^2 + (sqrt(2) + 1e-30)*x*sin(y) + x^4 + y^4 >= 0", 0),
            (
                "for a, b, c in [0, pi] assume a + b + c = pi show sin(a) + sin(b) + sin(c) <= 3*sqrt(3)/2 - 1e-30",
                1,
            ),
            ("for x in [0, 2] show max(x^2, 3 - x) >= (7 - sqrt(13))/2 + 1e-30", 0),
        ],
    );
}

#[test]
fn strict_claims_fail_where_their_sides_touch() {
    assert_all_fail(
        true,
        &[
            ("for x in [0, 1] show 289*x^2 - 238*x + 49 > 0", 0),
            ("for x, y in [1, 9] show 169*x^2 + 841*y^2 > 754*x*y", 0),
            ("for x in [0, 3] show x^4 + 4 > 4*x^2", 1),
            ("for x in [0, 3] show x^6 - 2*x^4 - 2*x^3 + x^2 + 2*x + 1 > 0", 1),
            ("for x in [0, 1] show x*sqrt(1 - x^2) < 1/2", 1),
            ("for x in [0, 1] show x*(1 - x^2) < 2/(3*sqrt(3))", 1),
            ("for x, y in [-1, 1] assume x^2 + y^2 = 1 show x + y < sqrt(2)", 2),
            ("for x in (0, pi/2] show sin(x) > 2*x/pi", 1),
            ("for x in [0, 2] show sin(x) + cos(x) < sqrt(2)", 1),
            ("for x, y in [0, 1] show (cos(x) - x)^2 + (y - x^2)^2 > 0", 2),
            ("for x in [0.3, 2] show exp(x) > e*x", 0),
            ("for x in [1, e] show log(x) < 1", 1),
            ("for x in [0, 9] show floor(x^2) != 7 or x^2 > 7", 1),
            ("for x in [1.5, 1.9] show x^2 > floor(x^2)", 1),
            ("for x in [0, 2] show cbrt(x^2 - 2) != 0", 1),
            ("for a, b, c in [0, pi] assume a + b + c = pi show sin(a) + sin(b) + sin(c) < 3*sqrt(3)/2", 3),
        ],
    );
}

#[test]
fn ends_are_approached() {
    assert_all_fail(
        true,
        &[
            ("for x in (0, 1] show log(x) > -50", 0),
            ("for x in (0, 1] show log(x) > -900", 0),
            ("for x in (0.1, 1] show log(x - 0.1) > -900", 0),
            ("for x in (0, pi/2) show tan(x) < 1e40", 0),
            ("for x in [1, inf) show log(x) < 800", 0),
            ("for x in (-inf, -3] show log(log(-x)) < 8", 0),
            ("for x, y in [1, inf) show min(x, y) < 1e350", 0),
        ],
    );
}

#[test]
fn poles_are_hit() {
    assert_all_fail(
        false,
        &[
            ("for x in [1, 2] show 1/(x^2 - 2) != 0", 1),
            ("for x in [1, 2] show 1/(x^4 + 4 - 4*x^2) > 0", 1),
            ("for x in [1, 1.5] show tan(x^2)^2 > 0", 1),
            ("for x in [0, 1] show 1/(cos(x) - x)^2 > 0", 1),
            ("for x in [1, 2] show diff(|x^2 - 2|, x) < 9", 1),
            ("for x in [0, 2] show sqrt((x^2 - 3)^2 - 1e-40) >= 0", 0),
        ],
    );
}

#[test]
fn witnesses_are_short() {
    for (clauses, expected) in [
        ("for x in [0, 1] show 289*x^2 - 238*x + 49 > 0", "7/17"),
        ("for x in [0, 3] show x^4 + 4 > 4*x^2 + 1e-20", "1.4142135624"),
    ] {
        assert_eq!(exact::format(&find(&checker(clauses), 64_000).unwrap().point()[0]), expected);
    }
}

#[test]
fn true_claims_have_no_witness() {
    for clauses in [
        "for x in [0, 3] show x^4 + 4 >= 4*x^2",
        "for x in [0, 3] show x^4 + 4 + 1e-100 > 4*x^2",
        "for x in [0, pi/2] show sin(x) >= 2*x/pi",
        "for x in [1, 2] assume x^2 != 2 assume 1/(x^2 - 2) = 0 show x > 5",
        "for x in [1, 2] show (if x^2 < 2 then -1 else 1) != 0",
        "for x in [1, 2] show x + floor(x^2) != 3",
        "for x, y in [-1, 1] assume x^2 + y^2 = 1 show x + y <= sqrt(2)",
        "for x in [0, inf) show exp(-x) > 0",
    ] {
        assert!(find(&checker(clauses), 16_000).is_none(), "{clauses}");
    }
}

/// A sum of squares, multiplied out in part, that is 0 at a known point and nowhere else.
#[test]
fn random_claims_that_touch_have_false_twins() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..12 {
        let [a, b, c, d] = [(); 4].map(|()| random.i32(2..12));
        let first = if random.bool() { format!("{b}*x^2") } else { format!("{b}*x") };
        let second = format!("{c}*y + x");
        let claim = |end: &str| {
            let sum =
                format!("({first})^2 - 2*{a}*{first} + {a}^2 + ({second})^2 - 2*{d}*({second}) + {d}^2");
            checker(&format!("for x in [0, 6] for y in [-9, 9] show {sum} {end}"))
        };
        for end in ["> 0", ">= 1e-30"] {
            assert!(find(&claim(end), 64_000).is_some(), "{first}, {a}, {second}, {d}, {end}");
        }
        for end in [">= 0", "> -1e-30"] {
            assert!(find(&claim(end), 4_000).is_none(), "{first}, {a}, {second}, {d}, {end}");
        }
    }
}
