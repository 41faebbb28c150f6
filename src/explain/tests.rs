//! Whole explanations of short proofs.

use crate::{
    search::{Control, Settings, prove},
    trusted::{checker::Checker, language::tests::statement},
};

fn explained(clauses: &str) -> Option<String> {
    let claim = statement(&format!("claim \"c\" {{ {clauses} }}")).into();
    let attempt =
        prove(&claim, &Settings { keep_proof: true, ..Settings::default() }, &Control::NONE).unwrap();
    super::lines(&Checker::new(claim), &attempt.spool.expect("a proof").text().unwrap())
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
