//! Whole explanations of short proofs.

use crate::{
    search::{Control, Settings, prove},
    trusted::{checker::Checker, language::tests::statement},
};

fn explained(clauses: &str) -> Option<String> {
    let claim = statement(&format!("claim \"c\" {{ {clauses} }}")).into();
    let attempt =
        prove(&claim, &Settings { keep_proof: true, ..Settings::default() }, &Control::NONE).unwrap();
    super::lines(&super::Context::new(&Checker::new(claim)), &attempt.spool.expect("a proof").text().unwrap())
        .map(|lines| lines.join("\n"))
}

#[test]
fn boxes_need_no_explanation() {
    assert_eq!(explained("for x in [0, 1]  show x^2 < 2"), None);
}

#[test]
fn a_parabola_is_one_line_with_a_square() {
    let text = explained("for x in [0, 1]  show x*(1 - x) <= 1/4").unwrap();
    assert!(!text.contains('\n') && text.contains(")^2"), "{text}");
}

#[test]
fn a_derivative_step_names_its_slope_and_its_face() {
    let text = explained("for x in [0, inf)  show sin(x) <= x").unwrap();
    for part in ["x - sin(x) >= 0, as it does not fall while x goes from 0 to", "cos(x)", "at x = 0"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn a_derivative_is_shown_without_the_guard_of_its_domain() {
    let text = explained("for x in [0, 2]  show log(x + 1) >= x - x^2/2").unwrap();
    assert!(text.contains("1/(x + 1)") && !text.contains("/0"), "{text}");
}

#[test]
fn a_step_of_the_author_comes_first() {
    let text = explained("for x in [0, 2]  have sin(x) <= x  show sin(x)/2 <= x/2").unwrap();
    assert!(text.starts_with("first, sin(x) <= x"), "{text}");
}

#[test]
fn signs_zeros_and_ones_are_tidied() {
    for (written, shown) in [
        ("x - (-3*sin(x)) > 1", "x + 3*sin(x) > 1"),
        ("-cos(x)*(-y) - (-x)/y >= x^2/2", "cos(x)*y + x/y >= x^2/2"),
        ("x - (y - (-sin(x))) < 2", "x - (y + sin(x)) < 2"),
        ("-(x - y)/(-sin(x)) + 0*log(x) <= 2*(1/y)", "-(y - x)/sin(x) <= 2/y"),
        ("(-sin(x))^3 > -y", "(-sin(x))^3 > -y"),
    ] {
        let claim = Checker::new(statement(&format!("claim \"c\" {{ for x, y in [1, 2]  show {written} }}")));
        assert_eq!(super::Context::new(&claim).goal(), shown);
    }
}

#[test]
fn no_fact_is_told_twice_and_none_about_a_constant() {
    for clauses in [
        "for a, b, c in (0, inf)  show a/(b + c) + b/(a + c) + c/(a + b) >= 3/2",
        "for x in (0, inf)  show x + 1/x >= 2",
        "show sqrt(3 + 2*sqrt(2)) = 1 + sqrt(2)",
        "for x in [0, 1]  show x^2*(1 - x) <= 4/27",
    ] {
        let text = explained(clauses).unwrap();
        let mut seen = std::collections::HashSet::new();
        for line in text.lines().filter_map(|line| Some(line.trim().strip_prefix('[')?.split_once("] ")?.1)) {
            let fact = line.split(", ").next().unwrap();
            assert!(seen.insert(fact), "{fact} twice in\n{text}");
            assert!(fact.contains(|c: char| c == '[' || c.is_alphabetic()), "{fact} in\n{text}");
        }
        assert!(!text.contains("is a number") && !text.contains("(1/"), "{text}");
    }
}

#[test]
fn a_family_is_told_by_its_whole_indices() {
    let text = explained("for n = 2 to 4  for x in [0, 1]  show (1 + x)^n >= 1 + n*x").unwrap();
    assert!(text.contains("where n = 2") && !text.contains(".25") && !text.contains(".75"), "{text}");
}
