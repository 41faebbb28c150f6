//! Tables of points that the checker must accept and reject.

use std::sync::atomic::AtomicBool;

use super::{Failure, Location, Root, Symbol, evaluate};
use crate::certificate::{replay, steps::formula};
use crate::trusted::{
    base::exact::{self, Exact},
    checker::Checker,
    graph::{Op, Signs},
    language::tests::statement,
};

const ROOT_2: &str = "1.41421356237309504880168872420969807856967187537694807";
const HALF_ROOT_2: &str = "0.70710678118654752440084436210484903928483593768847403";
const HALF_PI: &str = "1.57079632679489661923132169163975144209858469968755291";

fn checker(clauses: &str) -> Checker {
    Checker::new(statement(&format!("claim \"a\" {{ {clauses} }}")))
}

/// A coordinate is `centre`, or `centre radius equation`. The equation is `=N` for the switch of the claim's
/// `N`th `=`, `pi/N` for being that angle, or the coefficients of a polynomial in the variable, from the constant.
fn location(checker: &Checker, coordinates: &[&str]) -> Location {
    let (tape, number) = (checker.tape(), |text: &str| exact::parse(text).unwrap());
    let equalities = tape.ops.iter().filter_map(|op| match *op {
        Op::Test(switch, Signs::ZERO) => tape.switch_index(switch),
        _ => None,
    });
    let equalities: Vec<u32> = equalities.collect();
    let mut location = Location::default();
    for (variable, coordinate) in coordinates.iter().enumerate() {
        let (words, own): (Vec<&str>, _) =
            (coordinate.split(' ').collect(), Symbol::Variable(variable as u32));
        location.centre.push(number(words[0]));
        let Some(first) = words.get(2) else { continue };
        let equation = if let Some(index) = first.strip_prefix('=') {
            vec![(Exact::ONE, vec![Symbol::Switch(equalities[index.parse::<usize>().unwrap()])])]
        } else if let Some(divisor) = first.strip_prefix("pi/") {
            vec![(number(divisor), vec![own]), (Exact::NEG_ONE, vec![Symbol::Pi])]
        } else {
            words[2..].iter().enumerate().map(|(power, word)| (number(word), vec![own; power])).collect()
        };
        location.roots.insert(variable, Root { radius: number(words[1]), equation });
    }
    location
}

/// "false", "undefined" or "nothing".
fn verdict(clauses: &str, coordinates: &[&str]) -> &'static str {
    let checker = checker(clauses);
    match checker.confirm_witness_at(&location(&checker, coordinates), 384).map(|witness| witness.failure()) {
        Some(Failure::False) => "false",
        Some(Failure::Undefined(_)) => "undefined",
        None => "nothing",
    }
}

#[test]
fn a_root_must_be_inside_its_box_and_all_else_must_hold_there() {
    for (show, x, expected) in [
        ("x^2 != 2", "1.414 0.001 =0", "false"),
        ("x^2 != 2", "1.414 0.0002 =0", "nothing"),
        ("x^2 != 2", "1.414 0 =0", "nothing"),
        ("x^2 != 2", "1.414 -0.001 =0", "nothing"),
        ("x^2 != 2", "1.414", "nothing"),
        ("x^2 != 2", "-1.414 0.001 =0", "nothing"),
        ("x^2 != 2 or x > 1.4142", "1.414 0.001 =0", "nothing"),
        ("x^2 != 2 or x > 1.416", "1.414 0.001 =0", "false"),
        ("x^2 != 2", "1.414 0.001 0", "nothing"),
        ("(x - 1.5)^2 != -1e-9", "1.5 0.001 =0", "nothing"),
        ("cos(x) != x - 1", "1.28343 1e-5 =0", "false"),
        // A sign changes, and there is no root.
        ("1/(x^2 - 2) != 0", "1.414 0.001 =0", "nothing"),
        ("tan(x) != 0", "1.5708 0.001 =0", "nothing"),
        ("x + (if x^2 < 2 then -0.0001 else 0.0001) != 1.4142", "1.4142 0.001 =0", "nothing"),
        ("x + floor(x^2)/1000 != 1.4157", "1.4142 0.001 =0", "nothing"),
        ("x + atan2(x^2 - 2, -1)/10000 != 1.4142", "1.4142 0.001 =0", "nothing"),
        ("x + floor(x^2)/1000 != 1.502", "1.5 0.001 =0", "false"),
        ("atan2(x, -1) != 2.2", "1.3738 0.001 =0", "false"),
        // The root would be where the term has no value.
        ("x + 0*sqrt(1.4999 - x) != 1.5", "1.4998 0.001 =0", "nothing"),
        ("x + 0/(x - 1.5) != 1.5", "1.4998 0.001 =0", "nothing"),
        // The slope at the centre is not that of the whole box.
        ("max(x, 3 - x) != 1.4999", "1.5001 0.001 =0", "nothing"),
        ("min(x, 1.5) != 1.5001", "1.4999 0.001 =0", "nothing"),
        ("max(x, 1) != 1.5", "1.5001 0.001 =0", "false"),
        ("1/x != 0.625", "1.5 0.05 =0", "nothing"),
        ("1/x != 0.625", "1.55 0.04 =0", "nothing"),
        ("x*(x - 3.4) != -2.76", "1.35 0.005 =0", "nothing"),
        ("x*(x - 3.4) != -2.76", "1.34 0.001 =0", "false"),
        ("x*(3 - x) != 2.2501", "1.51 0.05 =0", "nothing"),
    ] {
        let clauses = format!("for x in [1, 2] show {}", show.replace("!=", "="));
        let clauses = clauses.replacen("show ", "show not ", 1);
        assert_eq!(verdict(&clauses, &[x]), expected, "{show} at {x}");
    }
}

#[test]
fn coupled_equations_are_solved_together() {
    let claim = |level: &str| {
        format!("for x in [0, 2] for y in [0, 2] assume x^2 - y^2 = 0.1 assume x*y*y = {level} show x > 5")
    };
    assert_eq!(verdict(&claim("1"), &["1.0333 0.001 =0", "0.9837 0.001 =1"]), "false");
    assert_eq!(verdict(&claim("1"), &["1.0333 0.001 =1", "0.9837 0.001 =0"]), "false");
    for point in [
        ["1.0333 0.001 =0", "0.9837 0.001 =0"],
        ["1.0333 0.001 =0", "0.9837"],
        ["1.0343 0.0003 =0", "0.9847 0.003 =1"],
        ["1.0333 0.001 =0", "0.9837 1e-6 =1"],
    ] {
        assert_eq!(verdict(&claim("1"), &point), "nothing", "{point:?}");
    }
    assert_eq!(verdict(&claim("1.01"), &["1.0333 0.001 =0", "0.9837 0.001 =1"]), "nothing");
}

#[test]
fn ties_are_exact() {
    let [root, half_root] =
        [(ROOT_2, "-2 0 1"), (HALF_ROOT_2, "-1 0 2")].map(|(x, of)| format!("{x} 1e-50 {of}"));
    let right_angle = format!("{HALF_PI} 1e-50 pi/2");
    // The two sides are equal at the point.
    for (left, right, x) in [
        ("x^4 + 4", "4*x^2", &*root),
        ("x + 2/x", "sqrt(8)", &root),
        ("-x", "abs(1 - x) - abs(2*x) + 1", &root),
        ("max(x, 2/x) + min(x, 1) + max(x, 1)", "2*x + 1", &root),
        ("floor(x^2) + sqrt(x^2 - 2) + (if x > 1 then x else 0)", "2 + x", &root),
        ("x*sqrt(1 - x^2)", "1/2", &half_root),
        ("asin(x) + 2*acos(x)", "3*pi/4", &half_root),
        ("sin(x)", "2*x/pi", &right_angle),
        ("cos(x) + sin(x/3) + cos(2*x)", "-1/2", &right_angle),
        ("sin(x/2) + cos(x/2)", "sqrt(2)", &right_angle),
        ("tan(2*x/3)", "sqrt(3)", &right_angle),
        ("atan2(x - 1, -x) + atan(sqrt(3)*x)", "4*pi/3", "1"),
        ("exp(x)", "exp(1)*x", "1"),
        ("sqrt(3 + 2*sqrt(x))", "1 + sqrt(x)", "2"),
        ("cbrt(x)^6", "4", "2"),
        ("log(x*exp(0.3))", "0.3", "1"),
        ("x^1.5 + log2(4*x)", "-7/8 + 1", "0.25"),
    ] {
        let verdict = |show: String| verdict(&format!("for x in [0, 2] show {show}"), &[x]);
        assert_eq!(verdict(format!("{left} > {right}")), "false", "{left}");
        assert_eq!(verdict(format!("{left} < {right}")), "false", "{left}");
        assert_eq!(verdict(format!("{left} >= {right}")), "nothing", "{left}");
        // No enclosure sees this much.
        assert_eq!(verdict(format!("{left} + 1e-300 > {right}")), "nothing", "{left}");
        assert_eq!(verdict(format!("{left} - 1e-300 < {right}")), "nothing", "{left}");
    }
}

#[test]
fn near_ties_are_no_ties() {
    let root = format!("{ROOT_2} 1e-50 -2 0 1");
    for (show, x) in [
        // Each side has the square, or the sine, of the other.
        ("1e-200*(x + sqrt(2)) + x - sqrt(2) > 0", &*root),
        ("sqrt(x^2 + 1e-200) > sqrt(2)", &root),
        // The two signs of the root give the same product, and only one gives 0.
        ("(x + sqrt(2))*1e-200 + pi - pi > 0", &root),
        ("x + sqrt(2) + 1e150*pi - 1e150*pi > 0", &root),
        // These have no value, so they are not false.
        ("0*sqrt(sin(1)^2 + cos(1)^2 - 1 - 1e-200) > 0", "1"),
        ("sqrt(sin(x)^2 + cos(x)^2 - 1 - 1e-200) > 1", "1"),
        ("sin(pi + 1e-200*x) < 0", "1"),
        ("asin(0.5 + 1e-200*x) > pi/6", "1"),
        ("exp(x + 1e-200) > exp(x)", "1"),
        ("log(exp(x) + 1e-200) > x", "1"),
        ("max(x, x + 1e-200) > x", &root),
        ("tan(pi/2 + 1e-200*x) < 0", "1"),
        ("(x^2 - 2 + sqrt(2e-400)) > 0", &root),
    ] {
        assert_eq!(verdict(&format!("for x in [0, 2] show {show}"), &[x]), "nothing", "{show}");
    }
}

#[test]
fn poles_and_edges_of_domains() {
    let (root, right_angle) = (format!("{ROOT_2} 1e-50 -2 0 1"), format!("{HALF_PI} 1e-50 pi/2"));
    for (term, x, expected) in [
        ("1/(x^4 - 4)", &*root, "undefined"),
        ("log(x^2 - 2)", &root, "undefined"),
        ("sqrt(x^2 - 2)", &root, "nothing"),
        ("asin(x^2/2)", &root, "nothing"),
        ("asin(x^2/2 + 1e-40)", &root, "undefined"),
        ("asin(x^2/2 - 1e-40)", &root, "nothing"),
        ("asin(x)", "0 2 0 1", "nothing"),
        ("1/(sqrt(x - 1e-200) - sqrt(x - 1e-200))", "0 1e-9 0 1", "undefined"),
        ("tan(x)", &right_angle, "undefined"),
        ("tan(2*x)", &right_angle, "nothing"),
        ("1/cos(x)", &right_angle, "undefined"),
    ] {
        assert_eq!(verdict(&format!("for x in [-3, 3] show 0*({term}) < 1"), &[x]), expected, "{term}");
    }
}

#[test]
fn precision_rises_until_the_answer_is_clear() {
    for (show, x, is_false) in [
        ("sin(x) >= x", "1e-400", true),
        ("sin(x) <= x", "1e-400", false),
        ("log(x) < 800", "1e348", true),
        ("log(x) < 800", "1e347", false),
        ("exp(x) > exp(x + 1e-9)", "1e6", true),
        ("exp(pi*sqrt(x)) >= 262537412640768744", "163", true),
        ("sin(x)^2 + cos(x)^2 = 1", "1", false),
    ] {
        let checker = checker(&format!("for x in [0, 1e400] show {show}"));
        let point = [exact::parse(x).unwrap()];
        assert_eq!(checker.confirm_witness(&point).is_some(), is_false, "{show} at {x}");
    }
    let claim = checker("show 262537412640768744 > exp(pi*sqrt(163))");
    let margin = evaluate(claim.statement(), &[]).unwrap().margin.unwrap().range;
    assert!(7.49927e-13 < margin.inf() && margin.sup() < 7.49928e-13, "{margin:?}");
}

#[test]
fn a_malformed_location_is_rejected() {
    let checker = checker("for x in [1, 2] assume x^2 = 2 show x > 5");
    let good = location(&checker, &["1.414 0.001 =0"]);
    assert!(checker.confirm_example_at(&good).is_some());
    let with = |variable: usize, factors: Vec<Symbol>| {
        let root = Root { equation: vec![(Exact::ONE, factors)], ..good.roots[&0].clone() };
        Location { roots: [(variable, root)].into(), ..good.clone() }
    };
    for bad in [
        with(0, vec![Symbol::Switch(99)]),
        with(0, vec![Symbol::Variable(1)]),
        with(0, vec![]),
        with(0, vec![Symbol::Variable(0); 10_000]),
        with(1, good.roots[&0].equation[0].1.clone()),
        Location { centre: Vec::new(), ..good.clone() },
    ] {
        assert!(checker.confirm_example_at(&bad).is_none());
    }
}

#[test]
fn a_counterclaim_is_true_just_at_a_witness() {
    let is_true = |clauses: &str, point: &[&str]| {
        let point: Vec<_> = point.iter().map(|text| formula::read(text).unwrap()).collect();
        let counterclaim = checker(clauses).counterclaim(&point)?;
        Some(evaluate(counterclaim.checker().statement(), &[]).unwrap().shown == Signs::TRUE)
    };
    for (clauses, point, expected) in [
        ("for x in [0, 3]  show x < 2", &["1,exp"][..], Some(true)),
        ("for x in [0, 3]  show x < 3", &["1,exp"], Some(false)),
        ("for x in [0, 2]  show x < 2", &["1,exp"], Some(false)),
        ("for x in [0, 3)  show x < 2", &["3"], Some(false)),
        ("for x in [0, 3]  assume x < 1  show x < 2", &["1,exp"], Some(false)),
        ("for x in [0, 3]  assume log(-x) < 1  show x < 2", &["1,exp"], Some(false)),
        ("for x in [0, 3]  show log(-x) < 2", &["1,exp"], Some(false)),
        ("for x, y in [0, 3]  assume y = x + 1  show x < 1", &["2", "3"], Some(true)),
        ("for x, y in [0, 3]  assume y = x + 1  show x < 1", &["2", "2"], Some(false)),
        ("for x in (-inf, inf)  show 1 < 0", &["-1,log"], None),
        ("for x in [0, 3]  show x < 2", &["x0"], None),
        ("for x in [0, 3]  show x < 2", &["true"], None),
        ("for x in [0, 3]  show x < 2", &[], None),
    ] {
        assert_eq!(is_true(clauses, point), expected, "{clauses} at {point:?}");
    }
}

#[test]
fn only_a_proof_of_the_counterclaim_gives_its_witness() {
    let claim = checker("for x in [0, 3]  show x < 2");
    let at = |text| claim.counterclaim(&[formula::read(text).unwrap()]).unwrap();
    let right = at("1,exp");
    let proof = replay(right.checker(), "01", &AtomicBool::new(false)).unwrap();
    assert!(at("1").into_witness(&proof).is_none());
    let witness = right.into_witness(&proof).unwrap();
    let [low, high] = witness.location().enclosure(0).unwrap();
    assert!(witness.is_of(claim.statement()));
    assert!(low <= std::f64::consts::E && std::f64::consts::E < high && high - low < 1e-14);
    // The enclosure alone shows nothing, since it has no equation.
    assert!(claim.confirm_example_at(witness.location()).is_none());
}
