//! Claims that the search must prove, and twins of them that no step may prove.

use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::{Exact, algebra::factor::factors, refute};
use crate::{
    certificate::{
        replay,
        steps::{self, Step},
    },
    search::{budget::Budget, schedule::attempt_alone},
    trusted::{
        checker::{
            Area, Checker, Leaf,
            exact::{Known, Line, Polynomial},
        },
        graph::Signs,
        language::tests::statement,
    },
};

static NEVER: AtomicBool = AtomicBool::new(false);

fn checker(claim: &str) -> Checker {
    let claim =
        claim.replace("in R", "in (-inf, inf)").replace("in P", "in (0, inf)").replace("in N", "in [0, inf)");
    Checker::new(statement(&format!("claim \"c\" {{ {claim} }}")))
}

fn search(checker: &Checker, units: u64) -> Option<String> {
    let proof = attempt_alone(&Exact, checker, &mut Budget::new(units, None, &NEVER)).ok()?;
    proof.write().unwrap().text().ok()
}

/// Tells whether the claim is proved. Its twins must not be, by a search or by the claim's steps.
fn is_proved_unlike(claim: &str, twins: &[String]) -> bool {
    let own = checker(claim);
    let steps = search(&own, 150_000);
    assert!(steps.iter().all(|steps| replay(&own, steps, &NEVER).is_ok()), "{claim}");
    for text in twins {
        let twin = checker(text);
        assert_eq!(search(&twin, 8_000), None, "{text}");
        assert!(steps.iter().all(|steps| replay(&twin, steps, &NEVER).is_err()), "{text}");
    }
    steps.is_some()
}

/// Each claim ends in a comparison whose sides touch.
fn assert_tight(claims: &[&str]) {
    for claim in claims {
        let relations =
            [" <= ", " >= ", " = ", " < ", " > "].map(|relation| (claim.rfind(relation), relation));
        let (Some(at), relation) = relations.into_iter().max().unwrap() else { panic!("{claim}") };
        let (left, right) = (&claim[..at], &claim[at + relation.len()..]);
        let hair = if relation.contains('<') { "-" } else { "+" };
        let mut twins = vec![format!("{claim} {hair} 1e-30")];
        twins.extend((relation.len() == 4).then(|| format!("{left} {} {right}", &relation[1..2])));
        assert!(is_proved_unlike(claim, &twins), "{claim}");
    }
}

#[test]
fn constants_have_their_exact_values() {
    assert_tight(&[
        "show sin(pi/2) - 2*(pi/2)/pi >= 0",
        "show exp(log(2)) = 2",
        "show log(3/4) = log(6) - 3*log(2)",
        "show sin(7*pi/12) = (sqrt(6) + sqrt(2))/4",
        "show cos(pi/5) = (1 + sqrt(5))/4",
        "show asin(1/2) + atan(sqrt(3)) + acos(-1) = 3*pi/2",
        "show segment(0) = pi/2",
        "show sqrt(5 + 2*sqrt(6)) = sqrt(2) + sqrt(3)",
        "show cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5)) = 1",
    ]);
}

#[test]
fn the_laws_give_identities_and_bounds() {
    assert_tight(&[
        "for x in R  show cos(3*x) = 4*cos(x)^3 - 3*cos(x)",
        "for x, y in R  show sin(x + y)*sin(x - y) = sin(x)^2 - sin(y)^2",
        "for x in R  show sin(x) + cos(x) <= sqrt(2)",
        "for x in [0, pi]  show sin(x) >= 0",
        "for x in [-1, 1]  show 1 + tan(x)^2 = 1/cos(x)^2",
        "for x in [-1, 1]  show sin(acos(x)) + asin(sin(x)) = sqrt(1 - x^2) + atan(tan(x))",
        "for x in R  show sinh(asinh(x)) = log(exp(x))",
        "for x, y in R  show exp((x + y)/2) <= (exp(x) + exp(y))/2",
        "for x, y in P  show log(x/y) = log(x) - log(y)",
        "for x, y in P  show log((x + y)/2) >= (log(x) + log(y))/2",
        "for x in [0, 1]  for y in [0, x]  show atan(y) <= atan(x)",
        "for x, y in [0, 5]  show floor(x + y) >= floor(x) + floor(y)",
        "for x, y in [-9, 9]  assume x^2 = 0  show cos(x) + y = 1 + y",
    ]);
}

#[test]
fn one_unknown_is_decided() {
    assert_tight(&[
        "for x in R  show x^6 + x^5 - 3*x^4 - 4*x^3 + 4*x + 4 >= 0",
        "for x in R  assume x^3 >= 2  assume x^5 <= 2*x^2  show x^6 = 4",
        "for x in [0, 2]  show x^3 - 2*x >= -4*sqrt(6)/9",
        "for x in [0, 1]  show sqrt(1 + x) + sqrt(1 - x) + sqrt(1 - x^2) <= 3",
        "for x in [-1, 1]  show |64*x^7 - 112*x^5 + 56*x^3 - 7*x| <= 1",
        "for x in [-1, 1]  show sum(i = 1 to 8, |x - i/9|) >= 16/9",
        "for x in P  show x^60 - 60*x + 59 >= 0",
        "for x in [0, inf)  show (1 + x)^(1/3) <= 1 + x/3",
    ]);
    assert!(is_proved_unlike("for x in [0, 3]  show x^4 + 4 + 1e-30 > 4*x^2 + 1e-31*x", &[]));
}

#[test]
fn classical_inequalities_are_proved() {
    assert_tight(&[
        "for x, y in P  show 2/(1/x + 1/y) <= sqrt(x*y)",
        "for x, y, z in P  show cbrt(x*y*z) <= (x + y + z)/3",
        "for a, b, c in P  assume a*b*c = 1  show a + b + c >= 3",
        "for a, b, c in P  show (a*b + b*c + c*a)*(1/(a + b)^2 + 1/(b + c)^2 + 1/(c + a)^2) >= 9/4",
        "for a, b, c in [0, 1]  assume a + b + c = 1  show a^2*b + b^2*c + c^2*a <= 4/27",
        "for a, b, c in R  show (a^2 + b^2 + c^2)^2 >= 3*(a^3*b + b^3*c + c^3*a)",
        "for a, b, c, x, y, z in R  show (a*x + b*y + c*z)^2 <= (a^2 + b^2 + c^2)*(x^2 + y^2 + z^2)",
        "for a, b, c, d in R  show sqrt((a + c)^2 + (b + d)^2) <= sqrt(a^2 + b^2) + sqrt(c^2 + d^2)",
        "for x, y in R  show x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2",
        "for x, y in R  assume x^2 + y^2 <= 1  show x*y*(x + y) <= sqrt(2)/2",
        "for x, y in [0, 9]  show |sqrt(x) - sqrt(y)| <= sqrt(|x - y|)",
        "for a, b, c, x in R  assume a*x^2 + b*x + c = 0  show b^2 >= 4*a*c",
    ]);
}

#[test]
fn sums_of_roots_are_bounded() {
    assert_tight(&[
        "for a, b, c in N  assume a + b + c = 1  show sqrt(4*a + 1) + sqrt(4*b + 1) + sqrt(4*c + 1) <= sqrt(21)",
        "for a, b, c in N  show sqrt(a^2 + 3*b^2) + sqrt(b^2 + 3*c^2) + sqrt(c^2 + 3*a^2) >= 2*(a + b + c)",
        "for a, b, c in P  show sqrt(a/(a + b + c)) + sqrt(b/(a + b + c)) + sqrt(c/(a + b + c)) <= sqrt(3)",
    ]);
}

#[test]
fn a_root_may_vanish_where_the_sides_touch() {
    assert_tight(&[
        "for a, b, c in N  assume a + b + c = 2  show sqrt(a^2 + a) + sqrt(b^2 + b) + sqrt(c^2 + c) >= sqrt(6)",
        "for a, b, c in N  assume a*b + b*c + c*a = 1  show sqrt(a) + sqrt(b) + sqrt(c) >= 2",
    ]);
}

#[test]
fn an_equation_makes_a_claim_homogeneous() {
    assert_tight(&[
        "for a, b, c in N  assume a*b + b*c + c*a = 1  show 1/(a + b) + 1/(b + c) + 1/(c + a) >= 5/2",
        "for a, b, c in N  assume a^2 + b^2 + c^2 = 3  show a + b + c >= a^2*b^2 + b^2*c^2 + c^2*a^2",
        "for a, b, c in N  assume a^3 + b^3 + c^3 = 3  show a*b + b*c + c*a + a + b + c <= 6",
    ]);
}

#[test]
fn roots_of_products_are_substituted_away() {
    assert_tight(&[
        "for a, b, c, d in N  show a + b + c + d >= 4*(a*b*c*d)^(1/4)",
        "for a, b, c in N  assume a >= b  assume b >= c  show a + b + c - 3*cbrt(a*b*c) >= (sqrt(a) - sqrt(c))^2",
    ]);
}

#[test]
fn a_form_may_vanish_off_the_corners() {
    assert_tight(&[
        "for a, b, c in N  show (a^2 - 2*b^2)^2*(a + b) + c*(a^4 + b^4 + c^4 - a*b*c^2 - b^3*c) >= 0",
        "for x, y in N  show x^8 - x^4*y + y^2 + x^5*y^3*(x - y)^2 >= 0",
    ]);
}

#[test]
fn symmetric_variables_are_put_in_order() {
    assert_tight(&[
        "for a, b, c, d in N  show a^4 + b^4 + c^4 + d^4 + 2*a*b*c*d >= a^2*(b^2 + c^2 + d^2) + b^2*(c^2 + d^2) + c^2*d^2",
    ]);
}

/// These are false only away from the points where their true neighbours touch, or in one order of the variables.
#[test]
fn a_long_search_proves_no_false_claim_with_roots_or_symmetries() {
    for claim in [
        "for a, b, c in N  show sqrt(a^2 + 3*b^2) + sqrt(b^2 + 3*c^2) + sqrt(c^2 + 3*a^2) <= 2*(a + b + c)",
        "for a, b, c in N  assume a + b + c = 2  show sqrt(a^2 + a) + sqrt(b^2 + b) + sqrt(c^2 + c) > sqrt(6)",
        "for a, b, c in N  assume a*b + b*c + c*a = 1  show sqrt(a) + sqrt(b) + sqrt(c) >= 2 + 1e-30",
        "for a, b, c in N  show a^2*b + b^2*c + c^2*a >= a*b^2 + b*c^2 + c*a^2",
        "for a, b, c in N  show a + b + c - 3*cbrt(a*b*c) >= 2*(sqrt(a) - sqrt(c))^2",
    ] {
        assert_eq!(search(&checker(claim), 60_000), None, "{claim}");
    }
}

#[test]
fn a_quadratic_part_outweighs_the_rest_near_its_centre() {
    assert_tight(&[
        "for x, y in [0.9, 1.1]  for t in [-0.4, 0.7]  show (x - 1)^2 + (y - 1)^2 + (x - 1)*(y - 1) >= t*(x - 1)^3",
        "for x in [0, 0.1]  for y in [-0.1, 0.1]  for t in [-1, 2]  show x + y^2 + x*y + t*y^3 >= t*x^2",
        "for x, y in [-0.5, 0.5]  assume x^2 + y^2 > 0  show x*(y - x + x*y) + y*(x^2*y - x - y) < 0",
    ]);
}

#[test]
fn an_assumed_identity_lends_the_signs_of_its_parts() {
    let (sum, parts) = ("x^8 + y^8 + (x*y*z - 1.2345)^6", "(x^4 - y^4)^2 + (x*y*z - 1.2345)^6");
    let claim = format!(
        "for x, y, z in [-2, 2]  assume 2*({sum}) - 4*x^4*y^4 = 2*({parts})  show {sum} >= 2*x^4*y^4"
    );
    assert!(search(&checker(&claim), 2_000).is_some());
}

#[test]
fn nothing_undefined_is_proved() {
    for claim in [
        "for x in [0, 2]  show (x^2 - 1)/(x - 1) = x + 1",
        "for x in [-1e-30, 1]  show sqrt(x)^2 = x",
        "for x in [0, 1]  show exp(log(x)) = x",
        "for x in [0, 2]  show tan(x)*cos(x) = sin(x)",
        "for x in [0, 2]  show sin(asin(x)) = x",
        "for x in [-2, -1]  assume sqrt(x) >= 0  show x >= 0",
        "for x in [-1, 1]  show max(1, 0*sqrt(x)) = 1",
        "for x in [-1, 1]  show (if 1/x > 0 then x else x) = x",
    ] {
        assert_eq!(search(&checker(claim), 20_000), None, "{claim}");
    }
}

/// `x` plus disguised squares that vanish at one point, each times a term that is not negative on the box.
fn touching_claim(rng: &mut Rng) -> String {
    let names = &["x", "y", "z"][..rng.usize(1..=3)];
    let offsets: Vec<_> =
        names.iter().map(|name| format!("({name} - {}/{})", rng.i32(-9..=9), rng.i32(5..40))).collect();
    let pick = |rng: &mut Rng| offsets[rng.usize(..offsets.len())].clone();
    let mut terms = Vec::new();
    for _ in 0..rng.usize(1..=3) {
        let mut base = format!("{}*{} + {}*{}", rng.i32(1..5), pick(rng), rng.i32(-4..5), pick(rng));
        base += &if rng.bool() { format!(" + {}*{}", pick(rng), names[0]) } else { String::new() };
        let factor = ["1", "3/7", "(x + 2)", "(2 - x)", "sqrt(x + 3)", "1/(3 + x)"][rng.usize(..6)];
        terms.push(format!("{factor}*(({base})*({base} + 1) - ({base}))"));
    }
    format!("for {} in [-2, 2]  show x + {}", names.join(", "), terms.join(" + "))
}

#[test]
fn most_random_claims_that_touch_are_proved_and_never_their_twins() {
    let mut rng = Rng::with_seed(11);
    let is_proved = |_: &usize| {
        let left = touching_claim(&mut rng);
        is_proved_unlike(&format!("{left} >= x"), &[format!("{left} > x"), format!("{left} >= x + 1e-30")])
    };
    let proved = (0..30).filter(is_proved).count();
    assert!(proved >= 24, "{proved}");
}

#[test]
fn the_search_keeps_to_its_budget_and_stops_when_asked() {
    let hard = checker(
        "for a, b, c in P  show a/sqrt(a^2 + 8*b*c) + b/sqrt(b^2 + 8*a*c) + c/sqrt(c^2 + 8*a*b) >= 1",
    );
    assert_eq!(search(&hard, 20_000), None);
    assert_eq!(search(&checker("for x, y, z in R  show (x + y + z + 1)^900 >= x"), 20_000), None);
    let stop = AtomicBool::new(true);
    assert!(attempt_alone(&Exact, &hard, &mut Budget::new(u64::MAX, None, &stop)).is_err());
}

fn explanation(claim: &str) -> Vec<String> {
    let checker = checker(claim);
    let steps = search(&checker, 20_000).unwrap();
    let Ok(Step::Leaf(Leaf::Exact(identity))) = steps::read(steps.trim_end()) else { panic!("{steps}") };
    crate::explain::exact::explain(&checker, &Area::whole(&checker), &identity, &|node| {
        ["x", "y"][node as usize].into()
    })
}

#[test]
fn a_step_is_explained_as_mathematics() {
    assert_eq!(
        explanation("for x in [0, 1]  show x*(1 - x) <= 1/4"),
        ["A counterexample has -x^2 + x - 1/4 > 0, but (-x^2 + x - 1/4) + (x - 1/2)^2 = 0."]
    );
    let lines = explanation("for x, y in [0, 9]  show sqrt(x*y) <= (x + y)/2");
    assert!(lines.iter().any(|line| line.contains("sqrt(x*y)^2 - x*y = 0, by [")), "{lines:?}");
    assert!(lines.last().unwrap().ends_with("which is absurd"));
}

#[test]
fn plain_polynomials_are_refuted_without_a_claim() {
    let [x, y] = [0, 1].map(Polynomial::atom);
    let facts = [(x.clone(), Signs::POSITIVE), (y.clone(), Signs::NON_NEGATIVE), (&x * &y, Signs::NEGATIVE)];
    let facts = facts.map(|(polynomial, signs)| Known { polynomial, signs });
    let lines = refute(&facts, &mut Budget::new(9_000, None, &NEVER)).unwrap();
    assert_eq!(lines[..3], facts.clone().map(Line::Suppose));
    assert_eq!(refute(&facts[1..], &mut Budget::new(9_000, None, &NEVER)), None);
}

#[test]
fn contents_and_repeated_factors_are_found() {
    let [x, y, z] = [0, 1, 2].map(Polynomial::atom);
    let expected = [(z.clone(), 3), (&x - &y, 2), ((&x * &x).plus(&7.into()), 1), (&(&x * &y) + &z, 1)];
    let found =
        factors(&expected.iter().fold(Polynomial::whole(-6), |product, (f, n)| &product * &f.pow(*n)));
    assert!(found.len() == 4 && expected.iter().all(|factor| found.contains(factor)), "{found:?}");
}
