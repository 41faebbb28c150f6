//! Input that is too large ends in an error that names the limit, and merely large input works.

use std::thread;

use super::{error, read, showing, statement};
use crate::trusted::{base::limits, language::SHORT_FILE};

/// `f0` and `count` more definitions, each of which is `step` with `@` for the one before.
fn tower(first: &str, step: &str, count: usize) -> String {
    let next = |i: usize| format!("def f{}(a) = {}\n", i + 1, step.replace('@', &format!("f{i}")));
    let definitions: String = (0..count).map(next).collect();
    format!("def f0(a) = {first}\n{definitions}{}", showing(&format!("f{count}(x) > 0")))
}

#[test]
fn too_much_is_an_error() {
    let many = 200_000;
    let variables: String = (0..=limits::VARIABLES).map(|i| format!("for v{i} in [0, 1] ")).collect();
    for (text, expected) in [
        (showing(&format!("{}x{} > 0", "(".repeat(many), ")".repeat(many))), "levels of nesting"),
        (showing(&format!("{}x > 0", "-".repeat(many))), "levels of nesting"),
        (showing(&format!("{}x > 0", "not ".repeat(many))), "levels of nesting"),
        (showing(&format!("{}x > 0", "abs(".repeat(many))), "levels of nesting"),
        (showing(&format!("{}1 > 0", "1^".repeat(many))), "levels of nesting"),
        (showing(&format!("{}1 > 0", "if x > 0 then 1 else ".repeat(20_000))), "levels of nesting"),
        (tower("a", "@(a)", 20_000), "levels of nesting"),
        (tower("a", "@(a) + @(a)", 60), "every definition written out"),
        (tower("a + 1", "@(@(a))", 60), "steps"),
        (showing("sum(i = 1 to 99999, abs(x + i)) > 0"), "distinct operations"),
        (tower("3", "@(a)^2", 80), "10,000 digits"),
        (showing("sum(i = 1 to 10^12, i) > 0"), "terms in one `sum`"),
        (showing("sum(i = -2^63 to 2^63 - 1, i) > 0"), "terms in one `sum`"),
        (showing("sum(i = 1 to 10^30, i) > 0"), "over the limit"),
        (showing("x > 0  for n = 0 to 2000  let s = sum(i = 1 to n, x)"), "2,000 members"),
        (showing("x > 0  for m, n = 1 to 45  assume all(i = m to 3, x > i)"), "2,000 members"),
        (showing(&format!("{}x{} > 0", "diff(".repeat(17), ", x)".repeat(17))), "16 levels of nested `diff`"),
        (tower("a", "diff(@(a), a)", 17), "16 levels of nested `diff`"),
        (showing("9^9^9^9 > 0"), "an exponent is at most"),
        (showing("x^-2^31 > 0"), "an exponent is at most"),
        (showing("9^99999 > 0"), "10,000 digits"),
        (showing("1e999999999 > 0"), "digits"),
        (showing("prod(i = 1 to 99999, (3^20000 + i)/(7^11000 + i)*0) > 0"), "steps"),
        (format!("claim \"c\" {{ {variables} show 0 < 1 }}"), "1,000 variables"),
    ] {
        let error = error(&text);
        assert!(error.contains(expected) && error.len() < 1_000, "{text:.200}\n{error}");
    }
}

#[test]
fn a_long_flat_sum_is_ordinary() {
    let claim = statement(&showing(&format!("{} > 0", ["x"; 100_000].join(" + "))));
    assert!(claim.terms.list().len() > 100_000);
}

#[test]
fn families_and_derivatives_work_up_to_their_limits() {
    statement("claim \"c\" { for n = 1 to 2000  for x in [0, n]  show x^n > n }");
    statement(&tower("exp(a)", "diff(@(a), a)", limits::DERIVATIVES));
    statement(&showing("sum(i = 1 to 40, diff(exp(x), x)) > 0"));
}

/// Each of these takes its own way through the parser, and the stack must hold them all.
#[test]
fn nesting_works_up_to_its_limit() {
    for (open, close) in
        [("(", ")"), ("abs(", ")"), ("|", "|"), ("sum(i = 1 to 1, ", ")"), ("if x > 0 then 1 else ", "")]
    {
        let depth = limits::NESTING - 10;
        statement(&showing(&format!("({}x{}) > 0", open.repeat(depth), close.repeat(depth))));
    }
    statement(&tower("a", "@(a)", limits::NESTING - 10));
}

/// A stack that overflows ends the process. This one has the size that musl gives a thread.
#[test]
fn claims_can_be_dropped_on_a_small_stack() {
    for depth in [SHORT_FILE - showing("x > 0").len(), limits::NESTING - 10] {
        let claims = read(&showing(&format!("{}x > 0", "-".repeat(depth)))).unwrap();
        assert_eq!(claims.len(), 1);
        thread::Builder::new().stack_size(128 << 10).spawn(|| drop(claims)).unwrap().join().unwrap();
    }
}
