//! Claims that touch, each beside a twin that is false.

use std::sync::atomic::AtomicBool;

use crate::{
    certificate::replay,
    search::{Control, Finding, Settings, budget::Budget, prove, schedule::attempt_alone},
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
