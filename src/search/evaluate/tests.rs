//! One suite for every kind of number.

use super::*;
use crate::trusted::language::tests::statement;

/// The truth of a condition at x = 1/2.
fn truth<R: Real>(condition: &str) -> Signs {
    let claim = statement(&format!("claim \"a\" {{ for x in [0, 1] show {condition} }}"));
    Sampler::<R>::with_bits(&claim.terms, claim.show, 128).at(&[0.5]).signs()
}

#[test]
fn all_kinds_agree_where_there_is_room() {
    for (condition, expected) in [
        ("0.479 < sin(x) < 0.48", Signs::TRUE),
        ("max(x, 1 - 3*x)*min(x, pi) = 0.25", Signs::TRUE),
        ("(if x > 1 then log(-x) else atan2(x, -x)) > 2.35", Signs::TRUE),
        ("x/(x + 1) > 0.34", Signs::FALSE),
        ("1/(x - 0.5) > 0", Signs::UNDEFINED),
        ("min(sqrt(-x), x) < 1", Signs::UNDEFINED),
        ("max(x, log(x - 0.5)) < 1", Signs::UNDEFINED),
        ("log(-x) > 0 and x > 0", Signs::UNDEFINED),
        ("log(-x) > 0 and x < 0", Signs::FALSE),
        ("x > 0 or log(-x) > 0", Signs::TRUE),
    ] {
        let found = [truth::<f64>(condition), truth::<Rounded>(condition), truth::<Enclosure>(condition)];
        assert_eq!(found, [expected; 3], "{condition}");
    }
}

#[test]
fn noise_is_no_sign_and_more_digits_see_through_it() {
    let tie = "sqrt(x)*sqrt(x + 0) - exp(log(x))*(1 + 1e-25) = 0";
    assert_eq!(truth::<Rounded>(tie), Signs::TRUE);
    assert_eq!(truth::<Enclosure>(tie), Signs::FALSE);
    assert!(truth::<Enclosure>("exp(log(x)) = x").meets(Signs::TRUE));
    assert!(truth::<Enclosure>("exp(log(x)) = x").meets(Signs::FALSE));
}
