//! Claims that touch, each beside a twin that is false.

use std::sync::atomic::AtomicBool;

use crate::{
    certificate::replay,
    search::{Control, Finding, Settings, budget::Budget, prove, schedule::attempt_alone, tests::decides},
    trusted::{checker::Checker, language::tests::statement},
};

fn claim(ranges: &str, show: &str) -> Checker {
    Checker::new(statement(&format!("claim \"c\" {{ {ranges}  show {show} }}")))
}

fn proof(claim: &Checker) -> Option<String> {
    let settings = Settings { keep_proof: true, max_boxes: 20_000, ..Settings::default() };
    let attempt = prove(claim.statement(), &settings, &Control::NONE).unwrap();
    matches!(attempt.finding, Finding::Proved(_)).then_some(attempt.spool?.text().ok()?)
}

/// Neither the moves nor the true claim's proof prove the twin.
fn assert_stays_open(twin: &Checker, proof: &str, name: &str) {
    let never = AtomicBool::new(false);
    let own = attempt_alone(&super::Derivative, twin, &mut Budget::new(30_000, None, &never));
    let own = own.ok().map(|own| own.write().unwrap().text().unwrap());
    for proof in own.as_deref().into_iter().chain([proof]) {
        assert!(replay(twin, proof, &never).is_err(), "{name}");
    }
}

#[test]
fn each_move_proves_its_kind_and_not_its_twin() {
    for (ranges, show, twin) in [
        ("for x in [0, inf)", "atan(x) <= x", "atan(x) < x"),
        ("for x in [-1, 1]", "exp(x) >= 1 + x + x^2/2 + x^3/6", "exp(x) >= 1 + x + x^2/2 + x^3/6 + 1e-30"),
        ("for x in (0, inf)", "x*log(x) >= -1/e", "x*log(x) > -1/e"),
        ("for x in (0, pi/2)", "tan(x) > x", "tan(x) > x + 1e-30"),
        ("for x in [0, 1)", "atanh(x) >= x", "atanh(x) > x"),
        ("for x in (0, 2]", "(1 - cos(x))/x^2 < 1/2", "(1 - cos(x))/x^2 < 1/2 - 1e-30"),
        ("for x in [20, inf)", "exp(x) > x^6", "exp(x/1e3) > x^6"),
        ("for x in (0, inf)", "atan(x) > pi/2 - 1/x", "atan(x) > pi/2 - 1/x + 1e-30"),
        ("for x in (0, inf)", "x^x >= x", "x^x > x"),
        ("for x in [-4, 4]", "|sin(x)| <= |x|", "|sin(x)| < |x|"),
        ("for x, y in [-2, 2]", "exp(x) >= exp(y)*(1 + x - y)", "exp(x) > exp(y)*(1 + x - y)"),
        ("for x, y in [-1, 1]", "2 - cos(x) - cos(y) >= x*y/2", "2 - cos(x) - cos(y) >= x*y/2 + 1e-30"),
    ] {
        let proof = proof(&claim(ranges, show)).unwrap_or_else(|| panic!("{show} is not proved"));
        assert_stays_open(&claim(ranges, twin), &proof, twin);
    }
}

#[test]
fn a_function_lies_beside_its_tangent_at_any_point() {
    let mut random = fastrand::Rng::with_seed(7);
    // Each is convex on [1/4, 3], and stands with its derivative.
    let curves = [
        ("exp(@)", "exp(@)"),
        ("-log(@)", "-1/@"),
        ("-atan(@)", "-1/(1 + @^2)"),
        ("-sin(@)", "-cos(@)"),
        ("@*log(@)", "1 + log(@)"),
    ];
    let (ranges, mut proved) = ("for x in [1/4, 3]", 0);
    for (curve, slope) in curves.iter().cycle().take(10) {
        let at = format!("({}/{})", random.u32(3..9), random.u32(3..8));
        let [left, value, slope] =
            [(curve, "x"), (curve, &*at), (slope, &*at)].map(|(term, x)| term.replace('@', x));
        let tangent = format!("{value} + ({slope})*(x - {at})");
        let Some(proof) = proof(&claim(ranges, &format!("{left} >= {tangent}"))) else { continue };
        proved += 1;
        for twin in [format!("{left} > {tangent}"), format!("{left} >= {tangent} + 1e-30")] {
            assert_stays_open(&claim(ranges, &twin), &proof, &twin);
        }
    }
    assert!(proved >= 8, "{proved} of 10");
}

/// Each claim is proved, and its twins are not: one is false by 1e-30, and one by strictness where that applies.
fn assert_sharp(claims: &[(&str, &str, &str)]) {
    for (clauses, lesser, greater) in claims {
        let show = format!("{lesser} <= {greater}");
        let proof = proof(&claim(clauses, &show)).unwrap_or_else(|| panic!("{show} is not proved"));
        for twin in [format!("{lesser} < {greater}"), format!("{lesser} + 1e-30 <= {greater}")] {
            assert_stays_open(&claim(clauses, &twin), &proof, &twin);
        }
    }
}

#[test]
fn equal_constants_are_proved_and_not_their_twins() {
    assert_sharp(&[
        ("", "atan(1/2) + atan(1/3)", "pi/4"),
        ("", "pi/4", "4*atan(1/5) - atan(1/239)"),
        ("", "sqrt(3 - 4*cos(pi/4))*sin(pi/4)/tan(pi/8)", "sqrt(1/2)"),
    ]);
}

#[test]
fn curves_of_contact_are_proved_and_not_their_twins() {
    assert_sharp(&[
        ("for x in [-5, 5]  for y in (0, 10]", "x*y", "exp(x) + y*log(y) - y"),
        ("for a, b in (0, 10]  for w in [0, 1]", "a^w*b^(1 - w)", "w*a + (1 - w)*b"),
        ("for a in (0, 9]  for b in (0, a]", "sqrt(a*b)*(log(a) - log(b))", "a - b"),
    ]);
}

#[test]
fn equilibria_are_proved_and_not_their_twins() {
    assert_sharp(&[
        ("for x, y in [-1, 1]  for d in [0.8, 1.2]", "x*y - x*sin(x) - d*y*tanh(y)", "0"),
        ("for a, b in [0, pi]", "sin(a) + sin(b) + sin(a + b)", "3*sqrt(3)/2"),
    ]);
}

#[test]
fn singular_ends_are_proved_and_not_their_twins() {
    assert_sharp(&[
        ("for x in [0, 1]", "sqrt(2*(1 - x))", "acos(x)"),
        ("for x in (0, 1/2]", "4*log(2)*x*(1 - x)", "-x*log(x) - (1 - x)*log(1 - x)"),
    ]);
    for (ranges, show, twin) in [
        ("for x in (0, inf)", "x*sin(1/x) < 1", "x*sin(1/x) < 1 - 1e-30"),
        ("for x in (-inf, inf)", "log(1 + exp(x)) > x", "log(1 + exp(x)) > x + 1e-30"),
        (
            "for x in (0, 1e-3]",
            "|(1/tanh(x) - 1/x)/x - 1/3 + x^2/45| <= 1e-14",
            "|(1/tanh(x) - 1/x)/x - 1/3 + x^2/45| <= 2e-15",
        ),
    ] {
        let proof = proof(&claim(ranges, show)).unwrap_or_else(|| panic!("{show} is not proved"));
        assert_stays_open(&claim(ranges, twin), &proof, twin);
    }
}

#[test]
fn a_hint_leads_to_a_derivative_step_and_is_not_trusted() {
    // This function is algebraic, so the tactic has nothing but the hint to go by.
    let decides = |clauses: &str, show: &str| {
        let f = "let f = sqrt(1 + x^3) + x  let g = sqrt(1 + y^3) + y";
        decides(&super::Derivative, &format!("for x in [0, 4]  for y in [x, 4]  {f}  {clauses}  show {show}"))
    };
    let hint = "assume diff(f, x) >= 0";
    assert_eq!(decides("", "f <= g"), None);
    assert_eq!(decides(hint, "f <= g"), Some(true));
    assert_eq!(decides(hint, "f*f >= 1"), Some(true));
    assert_ne!(decides(hint, "f < g"), Some(true));
    assert_ne!(decides(hint, "f + 1e-30 <= g"), Some(true));
    // An assumption about the slope at x says nothing of the slope on the way there.
    let assumed = "for x in [0, 2]  assume diff(x^3 - x, x) >= 0  show x^3 - x >= 0";
    assert_ne!(crate::search::tests::decides(&super::Derivative, assumed), Some(true));
}
