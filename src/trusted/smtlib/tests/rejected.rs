//! Bad and oversized scripts, and what their errors say.

use super::{read, script, statement};
use crate::trusted::base::limits;

fn assert_rejected(commands: &str, expected: &str) {
    let error =
        read(&script(commands)).err().unwrap_or_else(|| panic!("accepted: {commands:.200}")).to_string();
    assert!(error.contains(expected) && error.contains("test.smt2:1:"), "{commands:.200}\n{error}");
}

#[test]
fn bad_scripts_name_their_fault() {
    for (commands, expected) in [
        ("(declare-const p Bool) (assert (> p 0))", "expected a Real term"),
        ("(define-sort Real () Int)", "the sort `Real` is declared twice"),
        ("(define-sort A (X) (Array X X))", "not one of the sorts"),
        ("(define-sort A (X) X) (declare-const a A)", "the sort `A` is not supported"),
        ("(set-option :outside-domains unspecified)", "before the first declaration"),
        ("(declare-const v (_ BitVec 8))", "the sort `(_ BitVec 8)`"),
        ("(define-fun f ((n Int)) Real 1) (assert (> (f x) 0))", "expected an Int term"),
        ("(declare-fun f (Real) Real)", "`f` is an uninterpreted function"),
        ("(assert (forall ((z Real)) (> z x)))", "the quantifier `forall`"),
        ("(assert (not (exists ((z Real)) (> z x))))", "the quantifier `exists`"),
        ("(push 1)", "`push` is not supported"),
        ("(check-sat-assuming (p))", "`check-sat-assuming` is not supported"),
        ("(check-sat (> x 0))", "malformed `check-sat`"),
        ("(check-sat) (assert (> x 0))", "`assert` after `check-sat`"),
        ("(minimize x)", "the command `minimize`"),
        ("(asert (> x 0))", "did you mean `assert`?"),
        ("(assert (> x 0) (> y 0))", "malformed `assert`"),
        ("(declare-fun z Real)", "malformed `declare-fun`"),
        ("(declare-const |x| Real)", "`x` is declared twice"),
        ("(declare-const ite Real)", "`ite` is a word of SMT-LIB"),
        ("(declare-const z Real [0 1])", "expected an interval"),
        ("(declare-const z Real 1)", "expected `)` or an interval"),
        ("(assert (let ((a 1) (a 2)) (> x a)))", "`a` is declared twice"),
        ("(assert (let ((a 1) (b a)) (> x b)))", "unknown name `a`"),
        ("(assert (let (a 1) (> x a)))", "expected a pair"),
        ("(define-fun f ((a Real)) Real (f a)) (assert (> (f x) 0))", "no recursion"),
        ("(define-fun f ((a Real)) Real b) (assert (let ((b 1)) (> (f x) 0)))", "unknown name `b`"),
        ("(define-fun f ((a Real)) Real a) (assert (> (f x y) 0))", "`f` takes 1 argument, not 2"),
        ("(define-fun f ((a Real)) Bool a) (assert (f x))", "expected a Bool term"),
        (
            "(define-fun f ((a Real)) Real (+ a (! 5.0 :named pi))) (assert (> pi 4.0))",
            "`:named` is not supported",
        ),
        ("(define-fun unused ((a Real)) Real (+ a typo))", "unknown name `typo`"),
        ("(define-fun unused ((a Real)) Real (< a 1))", "expected a Real term"),
        ("(define-fun unused ((a Bool)) Real (sin a))", "expected a Real term"),
        ("(get-value ((! 5.0 :named pi))) (assert (> pi 4.0))", "`:named` is not supported"),
        ("(assert (! (> pi 4.0) :pattern ((! 5.0 :named pi))))", "`:named` is not supported"),
        ("(set-info :status unsat (assert (> x 0))) (check-sat)", "is a `)` missing"),
        ("(declare-fun |-1| () Real) (assert (> -1 0.0))", "both a number and a declared name"),
        ("(define-const |1/2| Real 7) (assert (> 1/2 1))", "both a number and a declared name"),
        ("(assert (let ((|.5| 7)) (> .5 1)))", "both a number and a declared name"),
        ("(define-fun f ((|1e3| Real)) Real 1e3)", "both a number and a declared name"),
        ("(assert (> (x 1) 0))", "`x` takes 0 arguments"),
        ("(assert x)", "expected a Bool term"),
        ("(assert (> (+ x true) 0))", "expected a Real term"),
        ("(assert (= x true))", "expected a Real term"),
        ("(assert (ite true (> x 0) 1))", "expected a Bool term"),
        ("(assert (not))", "`not` cannot take 0 arguments"),
        ("(assert (< x))", "`<` cannot take 1 argument"),
        ("(assert (> (sin x y) 0))", "`sin` cannot take 2 arguments"),
        ("(assert (> (sqr x) 0))", "did you mean `sqrt`?"),
        ("(assert (> (mod x 2) 0))", "expected an Int term"),
        ("(assert (> x 1.2.3))", "`1.2.3` is not a number"),
        ("(assert (> x \"1\"))", "expected a term"),
        ("(assert (! (> x 0) (> y 0)))", "expected an attribute"),
        ("(assert (> x 0)", "this `(` is never closed"),
        ("(assert (> x 0)))", "unexpected `)`"),
        ("(assert (> |x 0))", "this `|` is never closed"),
        ("claim \"c\" { show 1 > 0 }", "expected a command"),
    ] {
        assert_rejected(commands, expected);
    }
    assert!(read("; nothing").unwrap_err().to_string().contains("no claim"));
}

/// `f0` and `count` more functions, each of which is `step` with `@` for the one before.
fn tower(first: &str, step: &str, count: usize) -> String {
    let define = |i: usize, body: &str| format!("(define-fun f{i} ((a Real)) Real {body})");
    let rest: String = (0..count).map(|i| define(i + 1, &step.replace('@', &format!("f{i}")))).collect();
    format!("{}{rest}(assert (> (f{count} x) 0))", define(0, first))
}

#[test]
fn too_much_is_an_error() {
    let numerals: String = (0..5_000).map(|i| format!(" {i}")).collect();
    for (commands, expected) in [
        ("(".repeat(200_000), "levels of nesting"),
        ("[".repeat(200_000), "levels of nesting"),
        (format!("(assert (> {}x{} 0))", "(- ".repeat(200_000), ")".repeat(200_000)), "levels of nesting"),
        (tower("a", "(@ a)", 20_000), "levels of nesting"),
        (tower("(+ a 1)", "(@ (@ a))", 60), "steps"),
        (tower("3", "(* (@ a) (@ a))", 80), "10,000 digits"),
        ("(assert (> (^ 9 (^ 9 (^ 9 9))) 0))".to_owned(), "an exponent is at most"),
        ("(assert (> x 1e999999999))".to_owned(), "digits"),
        (format!("(assert (distinct{numerals}))"), "steps"),
    ] {
        assert_rejected(&commands, expected);
    }
}

#[test]
fn large_scripts_are_ordinary() {
    let depth = limits::NESTING - 10;
    for (open, close) in [("(abs ", ")"), ("(let ((x (+ x 1))) ", ")"), ("(! ", " :note)")] {
        statement(&script(&format!("(assert (> {}x{} 0))", open.repeat(depth), close.repeat(depth))));
    }
    statement(&script(&format!("(assert (> (+{}) 0))", " x".repeat(100_000))));
    statement(&script(&tower("a", "(@ a)", depth)));
    statement(&script(&tower("a", "(+ (@ a) (@ a))", 60)));
}

#[test]
fn one_run_reports_each_error_once() {
    let text = "(declare-const n String)\n(assert (> n 0))\n(assert (let ((a 1)) (> a typo)))\n(assert (> a 0))\n(push 1)";
    let error = read(text).unwrap_err().to_string();
    let lines: Vec<&str> = error.split("test.smt2:").skip(1).map(|rest| &rest[..1]).collect();
    assert_eq!(lines, ["1", "3", "4", "5"], "{error}");
}

#[test]
fn text_that_is_not_read_as_it_looks_gets_a_warning() {
    for (commands, expected) in [
        ("; note\r(assert false)\n(check-sat)", Some("U+000D ends this comment")),
        ("; note\r(assert false) (check-sat)", Some("U+000D ends this comment")),
        ("; note\u{2028}(assert false)\n(check-sat)", Some("does not end this comment")),
        ("(check-sat) (exit) (assert false)", Some("nothing after `(exit)`")),
        ("; note\r\n(check-sat) (exit) ; end\r\n", None),
    ] {
        let source = crate::trusted::base::Source::new("test.smt2", commands);
        let (_, found) = crate::trusted::smtlib::read(&source, "test").unwrap();
        assert_eq!(found.len(), usize::from(expected.is_some()), "{commands:?}");
        assert!(
            found.iter().zip(expected).all(|(warning, text)| warning.message().contains(text)),
            "{found:?}"
        );
    }
}
