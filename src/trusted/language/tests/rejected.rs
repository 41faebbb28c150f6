//! Bad text, and what its error says.

use super::{error, showing};

#[test]
fn bad_expressions_name_their_fault() {
    for (condition, expected) in [
        ("x == 1", "write `=`"),
        ("x =< 1", "write `<=`"),
        ("x > 0 => y > 0", "implication"),
        ("x > 0 && y > 0", "write `and`"),
        ("x > 0 || y > 0", "write `or`"),
        ("x**2 > 0", "write `^`"),
        ("√x > 0", "sqrt(x)"),
        ("x > 0;", "no separator"),
        ("x > 0 // note", "starts with `#`"),
        ("2x > 0", "needs its `*`"),
        ("2(x + 1) > 0", "needs its `*`"),
        ("(x)(y) > 0", "needs its `*`"),
        ("x(y + 1) > 0", "`x` is a value here"),
        ("sin x > 0", "its parentheses"),
        ("1 000 > x", "found `000`"),
        ("0,5 > x", "found `,`"),
        ("1.2.3 > x", "found `.3`"),
        ("x²^3 > 0", "found `^`"),
        ("x⁻ > 0", "not an exponent"),
        ("x > @", "unexpected character `@`"),
        ("x <> 1", "write `!=`"),
        ("3x > 0", "write `3*x`"),
        ("xy > 0", "write `x*y`"),
        ("\\frac{x}{2} > 0", "write `(a)/(b)`"),
        ("\\sin x > 0", "LaTeX is not read"),
        ("x^{2} > 0", "round brackets"),
        ("sin[x] > 0", "round brackets"),
        ("sin'(x) > 0", "`diff(sin(x), x)`"),
        ("sech(x) > 0", "not built in"),
        ("3! > 0", "for a factorial"),
        ("|x > 0", "expected `|`"),
        ("x < inf", "`inf` is no number"),
        ("diff(x, 2*x) > 0", "must be a variable"),
        ("0x1p99999 > 0", "digits"),
        ("x > \u{1b}[2J", "U+001B"),
        ("x > \u{202e}1", "U+202E"),
        ("(x > 0", "expected `)`"),
        ("x + > 0", "expected a number, a name or `(`"),
        ("x < not y", "found `not`"),
        ("(if x > 0 then 1) > 0", "expected `else`"),
        ("x + 1", "expected a condition, but this is a number"),
        ("x > 0 and y", "expected a condition, but this is a number"),
        ("not x", "expected a condition, but this is a number"),
        ("all(i = 1 to 2, i)", "expected a condition, but this is a number"),
        ("(if x then 1 else 2) > 0", "expected a condition, but this is a number"),
        ("(x > 0) + 1 > 0", "expected a number, but this is a condition"),
        ("(x < 1) < 2", "expected a number, but this is a condition"),
        ("abs(x < 1) < 2", "expected a number, but this is a condition"),
        ("if x > 0 then y > 0 else y < 0", "expected a number, but this is a condition"),
        ("sum(i = 1 to x, i) > 0", "must be a constant integer"),
        ("sum(i < 1 to 2, i) > 0", "expected an index"),
        ("sum(i = 1 to i, i) > 0", "unknown name `i`"),
        ("sum(i = 1 to 2, i) > i", "unknown name `i`"),
        ("sum(x, y) > 0", "a sum is written"),
        ("sqr(x) > 0", "did you mean `sqrt`?"),
        ("X > 0", "did you mean `x`?"),
        ("τ > 0", "unknown name `τ`"),
        ("(if 1 < 2 then 1 else nowhere) > 0", "unknown name `nowhere`"),
        ("min(x) > 0", "`min` takes at least 2 arguments, not 1"),
        ("atan2(x) > 0", "`atan2` takes 2 arguments, not 1"),
        ("sqrt > 0", "`sqrt` takes 1 argument, not 0"),
        ("pi(x) > 0", "`pi` takes 0 arguments, not 1"),
    ] {
        let error = error(&showing(condition));
        assert!(error.contains(expected) && error.contains("test.lemma:1:"), "{condition}\n{error}");
        assert!(!error.contains(['\u{1b}', '\u{202e}']), "{error:?}");
    }
}

#[test]
fn bad_files_name_their_fault() {
    for (text, expected) in [
        (r#"claim "a" { for x in [0, 1] }"#, "has no `show`"),
        (r#"claim "a" { show 0 < 1  show 1 < 2 }"#, "only one `show`"),
        (r#"claim "a" { show 0 < 1 }  claim “a” { show 0 < 1 }"#, "duplicate claim id `a`"),
        (r#"claim " " { show 0 < 1 }"#, "cannot be empty"),
        (r#"claim a { show 0 < 1 }"#, "id in double quotes"),
        (r#"claim 'a' { show 0 < 1 }"#, "double quotes"),
        (r#"claim "a { show 0 < 1 }"#, "not closed"),
        (r#"claim "a" { show 0 < 1"#, "found the end of the file"),
        (r#"Claim "a" { show 0 < 1 }"#, "did you mean `claim`?"),
        (r#"claim "a" { asume 0 < 1 }"#, "did you mean `assume`?"),
        (r#"claim "a" { for x in [0, 1] for x in [0, 2] show x > 0 }"#, "`x` is declared twice"),
        (r#"claim "a" { for x in [0, 1] let x = 2 show x > 0 }"#, "`x` is declared twice"),
        (r#"claim "a" { for x in [0, inf] show x > 0 }"#, "a round bracket"),
        (r#"claim "a" { for x in (inf, 0) show x > 0 }"#, "runs from `-inf`"),
        (r#"claim "a" { for x in (0, inf - 1) show x > 0 }"#, "`inf` is no number"),
        (r#"claim "a" { for x in ]0, 1[ show x > 0 }"#, "write `for x in [0, 1]`"),
        (r#"claim "a" { for x, x in [0, 1] show x > 0 }"#, "`x` is declared twice"),
        (r#"claim "a" { for x, y in [0, x] show x > 0 }"#, "unknown name `x`"),
        (r#"claim "a" { for n = 1 show n > 0 }"#, "expected `to`"),
        (r#"claim "a" { for n = 1 to 2.5 show n > 0 }"#, "must be a constant integer"),
        (r#"claim "a" { for n = 1 to 2 show diff(n, n) > 0 }"#, "must be a variable"),
        (r#"claim "a" { for n = 2 to 4 show sum(i = 1 to n/2, i) > 0 }"#, "for n = 3"),
        (r#"claim "a" { have 1 show 1 > 0 }"#, "expected a condition"),
        (r#"claim "a" { for x in [0, x] show x > 0 }"#, "unknown name `x`"),
        (r#"claim "a" { show x > 0 for x in [0, 1] }"#, "unknown name `x`"),
        (r#"claim "a" { for if in [0, 1] show 1 > 0 }"#, "expected a name, found `if`"),
        (r#"def f = x  claim "a" { for x in [0, 1] show f > 0 }"#, "unknown name `x`"),
        ("def unused = typo", "unknown name `typo`"),
        ("def f(a) = a  def unused = f(1, 2)", "`f` takes 1 argument, not 2"),
        ("def f(a, a) = a", "`a` is declared twice"),
        ("def f = 1  def f = 2", "`f` is defined twice"),
        ("def f(n) = if n = 0 then 1 else f(n - 1)", "`f` calls itself"),
        ("def f = g  def g = h  def h = f", "`f` calls itself through `h`"),
        ("def sqrt(a) = sqrt(a)", "recursion"),
        (r#"use "geometry""#, "did you mean `geometry.lemma`?"),
        ("(assert (> x 0))", "expected `claim`, `def` or `use`"),
    ] {
        let error = error(text);
        assert!(error.contains(expected) && error.contains("test.lemma:1:"), "{text}\n{error}");
    }
}

#[test]
fn an_error_points_at_its_place() {
    let error = error("def f(a) = a\n\nclaim \"c\" {\n  show f(1) + kappa > 0\n}");
    assert!(error.contains("test.lemma:4:15"), "{error}");
    assert!(error.contains("show f(1) + kappa > 0\n  │               ^^^^^\n"), "{error}");
}

#[test]
fn one_run_reports_each_error_once_and_nothing_that_follows_from_it() {
    let lines = [
        ("def f(a) = a**2", true),
        ("def g(a) = f(a) + typo", true),
        ("def r = r", true),
        ("def bad(a) = not a", true),
        ("// for all x, show that", true),
        ("claim \"a\" {", false),
        ("  fro x in [0, 1]", true),
        ("  let y = \\frac{x}{2}", true),
        ("  assume x == y", true),
        ("  assume 1 + 2", true),
        ("  have 2x > 0", true),
        ("  assume bad(1)", false),
        ("  show g(x) + r + y > nowhere", true),
        ("}", false),
        ("claim \"b\" { for z in [0, 1]  show bad(z) }", false),
        ("claim \"b\" { show 1 > 0 }", true),
        ("claim \"c\" { show min(1) > 0 }", true),
    ];
    let error = error(&lines.map(|line| line.0).join("\n"));
    let found =
        error.split("┌─ test.lemma:").skip(1).map(|rest| rest.split(':').next().unwrap().parse().unwrap());
    let expected = (1..).zip(lines).filter(|(_, line)| line.1).map(|(number, _)| number);
    assert_eq!(found.collect::<Vec<usize>>(), expected.collect::<Vec<_>>(), "{error}");

    assert_eq!(super::error(&showing("x**2 == 1 && y > 0")).matches("error: ").count(), 3);

    let flood = super::error(&(0..500).map(|i| format!("def f{i} = g{i}\n")).collect::<String>());
    assert!(flood.matches("unknown name").count() == 100 && flood.ends_with("stopped after 100 errors"));
}

#[test]
fn a_name_is_suggested_only_if_it_is_likely_meant() {
    let head = "def f(a) = a  def x1 = 1  def radius = 2";
    for (term, meant) in [
        ("raduis", Some("radius")),
        ("Sin(x)", Some("sin")),
        ("sni(x)", Some("sin")),
        ("flor(x)", Some("floor")),
        ("g(x)", None),
        ("f'(x)", None),
        ("x2", None),
        ("z", None),
        ("coth(x)", None),
        ("log3(x)", None),
        ("tan1", None),
        ("sink", None),
    ] {
        let error = error(&format!("{head} {}", showing(&format!("{term} > 0"))));
        let found = error.split_once("did you mean `").and_then(|(_, rest)| rest.split('`').next());
        assert_eq!(found, meant, "{error}");
    }
}
