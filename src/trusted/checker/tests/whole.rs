//! The two steps for whole numbers, and that large families and long sums say what unrolled ones do.

use std::sync::{Arc, atomic::AtomicBool};

use crate::{
    certificate::replay,
    trusted::{
        base::exact::{Exact, parse},
        checker::{Checker, Fact, evaluate},
        graph::{LongSum, Statement, Terms},
        language::tests::statement,
    },
};

fn claim(clauses: &str) -> Statement {
    statement(&format!("claim \"c\" {{ {clauses} }}"))
}

fn is_accepted(clauses: &str, proof: &str) -> bool {
    replay(&Checker::new(claim(clauses)), proof, &AtomicBool::new(false)).is_ok()
}

const WHOLE: &str = "for n in [0.5, 3.5]  assume n <= floor(n)";

#[test]
fn a_relaxed_claim_keeps_each_member() {
    for (show, proof, is_right) in [
        ("1 <= n <= 3", "n 35", true),
        ("1 < n", "n 35", false),
        ("n < 3", "n 35", false),
        ("n != 2", "n 35", false),
        // A single member is a constant, and its powers are exact.
        ("(1/3)^n >= 1/27", "x0:2.5 35 n 35", true),
        ("(1/3)^n > 1/27", "x0:2.5 35 n 35", false),
        ("(1/3)^n >= 1/27 + 1e-30", "x0:2.5 35 n 35", false),
        ("3^(-n) <= 1/3", "x0:1.5 n 35 35", true),
        ("3^(-n) < 1/3", "x0:1.5 n 35 35", false),
        ("3^n >= 3", "x0:1.5 n 35 35", true),
        // Neither end stands for a range with two members.
        ("n < 3", "x0:1.5 35 n 35", false),
        ("n > 1", "x0:2.5 n 35 35", false),
        // No power gains a value.
        ("exp(n*log(n - 2)) < 2 or n > 1.5", "x0:1.5 n 35 35", false),
    ] {
        assert_eq!(is_accepted(&format!("{WHOLE}  show {show}"), proof), is_right, "{show}");
    }
}

#[test]
fn only_a_whole_variable_is_taken_for_one() {
    for (assumption, is_whole) in [
        ("n <= floor(n)", true),
        ("floor(n) = n", true),
        ("floor(n) - n >= 0", true),
        ("n >= floor(n)", false),
        ("floor(n) <= n", false),
        ("n > floor(n)", false),
        ("n - floor(n) <= 0.5", false),
        ("n <= floor(n + 1)", false),
        ("n <= floor(m)", false),
        ("n <= floor(n) or m = 9", false),
    ] {
        let clauses = format!("for n in [0.5, 3.5]  for m in [9, 9]  assume {assumption}  show n >= 1");
        assert_eq!(claim(&clauses).whole_variables() == [0], is_whole, "{assumption}");
        for proof in ["n 35", "n*"] {
            assert!(is_whole || !is_accepted(&clauses, proof), "{assumption}");
        }
    }
}

#[test]
fn the_leaf_of_members_sees_each_point() {
    let grid = "for m in [-1, 2]  for n in [0.5, 3.5]  assume m = floor(m)  assume n = floor(n)";
    assert!(is_accepted(&format!("{grid}  show (m + n)/3 != 1/2"), "n*"));
    for (m, n) in (-1..=2).flat_map(|m| (1..=3).map(move |n| (m, n))) {
        let distance = format!("(m - {m})^2 + (n - {n})^2");
        assert!(is_accepted(&format!("{grid}  show {distance} >= 0"), "n*"));
        for show in [format!("{distance} > 0"), format!("{distance} >= 1e-30"), format!("1/({distance}) > 0")]
        {
            assert!(!is_accepted(&format!("{grid}  show {show}"), "n*"), "{show}");
        }
    }
    for clauses in [
        "for n = 1 to inf  show n > 0",
        "for n = 1 to 100000  show n > 0",
        "for n in [1, 3]  for x in [0, 1]  assume n = floor(n)  show x < n - 0.5",
        "for n in [2^53, 2^53 + 2]  assume n = floor(n)  show n != 2^53 + 2",
        // Beyond an end without a value there are bad points too.
        "for x in [0, 0]  for n in [1, 2 + 0*log(x)]  assume n = floor(n)  assume n > 5  show n > 0",
    ] {
        assert!(!is_accepted(clauses, "n*"), "{clauses}");
    }
}

#[test]
fn a_large_family_has_the_values_of_a_small_one() {
    let powers =
        ["x^n", "x^(n/2)", "(1 - x)^(n^2 - 1)", "(-1)^n", "0^n", "(x^2)^n", "(1/x)^n", "n^n", "x^(1/n)"];
    for power in powers {
        let rest =
            format!("for x in [-2, 2]  let a = {power}  let b = diff(a, x)  let c = diff(b, x)  show a > 0");
        let [small, large] = ["3", "inf"].map(|last| claim(&format!("for n = -2 to {last}  {rest}")));
        assert!(small.whole_variables().is_empty() && large.whole_variables() == [0]);
        for (n, x) in (-2..=3).flat_map(|n| ["-1.5", "0", "0.25", "1"].map(|x| (n, x))) {
            let point = [Exact::from(n), parse(x).unwrap()];
            let [expected, found] = [&small, &large].map(|claim| evaluate(claim, &point).unwrap().lets);
            for (expected, found) in expected.into_iter().zip(found) {
                assert_eq!(expected.is_defined(), found.is_defined(), "{power} at n = {n}, x = {x}");
                let agree = !expected.range.disjoint(found.range) && found.range.wid() < 1e-6;
                assert!(agree || !expected.is_defined(), "{power} at n = {n}, x = {x}");
            }
        }
    }
}

#[test]
fn only_a_family_past_the_limit_is_large() {
    for (families, large) in [
        ("for n = 1 to 2000", &[][..]),
        ("for n = 0 to 2000", &[0]),
        ("for n = -inf to 10^30", &[0]),
        ("for m, n = 1 to 45", &[0, 1]),
        ("for m = 1 to 3  for n = 1 to 1000", &[1]),
        ("for n = 1 to 1000  for m = 1 to 3", &[0]),
        ("for n = 1 to inf  for m = 1 to 2  for k = 0 to (if m = 1 then 5 else n)", &[0, 2]),
    ] {
        assert_eq!(claim(&format!("{families}  show n > 0")).whole_variables(), large, "{families}");
    }
    let own = statement("def inf = 3  claim \"c\" { for n = 1 to inf  show n < 4 }");
    assert_eq!(own.digest(), claim("for n = 1 to 3  show n < 4").digest());
}

/// A claim's one `let`, as a long sum with these few terms and unrolled.
fn both_ways(summand: &str, [first, last]: [i64; 2]) -> (Arc<LongSum>, Fact) {
    let long = claim(&format!("let s = sum(k = 1 to 10^6, {summand})  show s > 0"));
    let sum = LongSum::new(long.terms.long_sums().next().unwrap().summand.clone(), [first, last]);
    let unrolled = claim(&format!("let s = sum(k = {first} to {last}, {summand})  show s > 0"));
    (sum, evaluate(&unrolled, &[]).unwrap().lets[0])
}

#[test]
fn a_long_sum_has_the_value_of_an_unrolled_one() {
    for summand in [
        "1/(k^2 + 1)",
        "1/k",
        "1/(k/3 - 2)",
        "sqrt((k + 7)/3)",
        "(-2)^k",
        "floor(k/3)",
        "if k/10 <= 0.3 then k else 100",
        "max(k, 0)^k",
        "exp(800*k)/exp(800*k)",
    ] {
        for ends in [[-7, 9], [-8, -1], [1, 5], [6, 6], [7, 40]] {
            let (sum, expected) = both_ways(summand, ends);
            let found = sum.fact();
            assert_eq!(found.signs, expected.signs, "{summand} on {ends:?}");
            if expected.is_defined() {
                let is_narrow = found.range.wid() <= 1e-12 * found.range.mag();
                assert!(is_narrow && !found.range.disjoint(expected.range), "{summand} on {ends:?}");
                let precise = sum.precise().unwrap().to_interval();
                assert!(!precise.disjoint(expected.range), "{summand} on {ends:?}");
            }
        }
    }
}

#[test]
fn a_long_sum_is_rounded_outward() {
    let exact = Exact::from(1000) / Exact::from(1001);
    let (sum, _) = both_ways("1/(k*(k + 1))", [1, 1000]);
    let range = sum.fact().range;
    assert!(Exact::try_from(range.inf()).unwrap() < exact && exact < Exact::try_from(range.sup()).unwrap());
    let [low, high] = sum.precise().unwrap().ends().unwrap();
    assert!(low < exact && exact < high && high - low < parse("1e-50").unwrap());
    // No float is this index.
    let (sum, _) = both_ways("k - 2^53", [(1 << 53) + 1; 2]);
    assert!(sum.fact().range.contains(1.0));
}

#[test]
fn a_stopped_sum_is_unknown_until_it_is_added_up() {
    let mut terms = Terms::default();
    let (sum, _) = both_ways("k", [1, 100]);
    terms.long_sum(&sum, &claim("show 1 > 0").place).unwrap();
    terms.add_up_long_sums(&|| true);
    assert_eq!(sum.fact(), Fact::UNKNOWN);
    terms.add_up_long_sums(&|| false);
    assert!(sum.fact().range.is_singleton() && sum.fact().range.contains(5050.0));
}

#[test]
fn a_sum_is_long_only_where_unrolling_would_pass_a_limit() {
    let long = |clauses: &str| claim(clauses).terms.long_sums().count();
    assert_eq!(long("show sum(k = 1 to 2000, 1/k) > 8"), 0);
    assert_eq!(long("assume sum(k = 1 to 2000, 1/k^20) > 1  show sum(k = 1 to 100, 1/k) > 5"), 1);
    let digest = |sum: &str| claim(&format!("show sum({sum}) > 0")).digest();
    assert_eq!(digest("k = 1 to 10^6, 1/k"), digest("j = 1 to 1000000, 1/j"));
    for other in ["k = 2 to 10^6, 1/k", "k = 1 to 10^7, 1/k", "k = 1 to 10^6, 2/k"] {
        assert_ne!(digest("k = 1 to 10^6, 1/k"), digest(other));
    }
}
