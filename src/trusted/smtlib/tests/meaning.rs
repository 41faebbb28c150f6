//! What accepted scripts mean.

use super::{script, statement};
use crate::trusted::{
    base::exact::{self, Exact},
    graph::Dialect,
    language::tests::{
        self as lemma,
        support::{all_hold, rounds, shape, shapes},
        trees::Grower,
    },
};

#[test]
fn these_say_the_same_as_a_lemma() {
    for (commands, condition) in [
        ("(assert (< 0 x y 1))", "0 < x < y < 1"),
        ("(assert (= x y 1))", "x = y = 1"),
        ("(assert (> (- x y 1) (/ x y 2) (- x)))", "x - y - 1 > x/y/2 > -x"),
        ("(assert (>= (+ x y 1) (* x y 2) (* x x x) (+ x)))", "x + y + 1 >= x*y*2 >= x^3 >= x"),
        ("(assert (<= -1.5 x 1e-3 +2.E1 y -.5 (to_real 3)))", "-1.5 <= x <= 0.001 <= 20 <= y <= -0.5 <= 3"),
        ("(assert (distinct x y 1))", "not x = y and not x = 1 and not y = 1"),
        ("(assert (< (^ x 0.5) (^ x 2.0) (pow x (- 3))))", "sqrt(x) < x^2 < x^-3"),
        ("(assert (< (^ x (/ 3 2)) (^ x -0.5) (^ x 0.25)))", "sqrt(x)^3 < 1/sqrt(x) < sqrt(sqrt(x))"),
        ("(assert (< (^ x 0.1) 1))", "(if x > 0 then exp(0.1*log(x)) else sqrt(x)) < 1"),
        ("(assert (< (^ x -0.1) (^ 2 y)))", "exp(-0.1*log(x)) < exp(y*log(2))"),
        ("(assert (< (^ x 0) 2))", "(if x = 0 then 0/0 else 1) < 2"),
        (
            "(assert (< (arctan2 y x) (arccos x) (arcsin x) (arctan x) pi))",
            "atan2(y, x) < acos(x) < asin(x) < atan(x) < pi",
        ),
        (
            "(assert (< (sin x) (cos x) (tan x) (exp x) (log x) (sqrt x)))",
            "sin(x) < cos(x) < tan(x) < exp(x) < log(x) < sqrt(x)",
        ),
        ("(assert (< (sinh x) (cosh x)))", "(exp(x) - exp(-x))/2 < (exp(x) + exp(-x))/2"),
        ("(assert (< (* x ((- y 1))) ((safesqrt x)) (^ x y)))", "x*(y - 1) < root(x) < x^y"),
        ("(assert (< (to_real (to_int x)) (arctanh y) (asinh y)))", "floor(x) < atanh(y) < asinh(y)"),
        ("(define-fun f ((a Real) (n Real)) Real (^ a n)) (assert (< (f x 3) (marctan 0)))", "x^3 < 1"),
        ("(assert (< (tanh x) 1))", "1 - 2/(exp(2*x) + 1) < 1"),
        ("(assert (< (ite (< x y) x y) (ite (< (- x) 0) x (- x))))", "min(x, y) < abs(-x)"),
        ("(assert (let ((x y) (y x)) (< x y)))", "y < x"),
        ("(assert (< (let ((x 1)) (let ((x (+ x 1))) x)) x))", "2 < x"),
        ("(assert (let ((p (< x 1))) (and p (not p))))", "x < 1 and not x < 1"),
        ("(define-fun f ((y Real)) Real (- x y)) (assert (let ((x 5)) (< (f x) y)))", "x - 5 < y"),
        ("(define-fun p ((c Bool) (a Real)) Bool (or c (< a 0))) (assert (p (> y 1) x))", "y > 1 or x < 0"),
        ("(define-const k Real 2) (define-fun p () Bool (< x k)) (assert p)", "x < 2"),
        ("(define-fun abs ((a Real)) Real (+ (abs a) 1)) (assert (< (abs x) 2))", "abs(x) + 1 < 2"),
        (
            "(define-fun f ((a Real)) Real (* a pi)) (define-const pi Real 3) (assert (< (f x) pi))",
            "x*pi < 3",
        ),
        ("(assert (! (< x 1) :named a :weight 2)) (assert (not a))", "not x < 1"),
        ("(define-const |a ;(b| Real 2) (define-const |1| Real 7) (assert (< |x| |a ;(b| |1|))", "x < 2 < 7"),
        ("(echo \"a \"\" ) ; \\\") (assert ; (< x 0)\n (< x 1)) (check-sat) (get-model) (exit) )", "x < 1"),
    ] {
        let (read, expected) = (statement(&script(commands)), lemma::statement(&lemma::showing(condition)));
        let last = shapes(&read.terms)[read.assumptions.last().unwrap().index()];
        assert_eq!(last, shapes(&expected.terms)[expected.show.index()], "{commands}");
    }
}

#[test]
fn connectives_have_their_truth_tables() {
    type Table = fn(bool, bool, bool) -> bool;
    let tables: [(&str, Table); 8] = [
        ("(=> a b c)", |a, b, c| !a || !b || c),
        ("(xor a b c)", |a, b, c| a ^ b ^ c),
        ("(= a b c)", |a, b, c| a == b && b == c),
        ("(distinct a b)", |a, b, _| a != b),
        ("(distinct a b c)", |_, _, _| false),
        ("(ite a b c)", |a, b, c| if a { b } else { c }),
        ("(or a (and b c true) false)", |a, b, c| a || (b && c)),
        ("(and (and) (not (or)) (iff a (implies b c)))", |a, b, c| a == (!b || c)),
    ];
    for (formula, table) in tables {
        let atoms = "(a (> x 0)) (b (> y 0)) (c (> z 0))";
        let read = statement(&script(&format!("(declare-const z Real) (assert (let ({atoms}) {formula}))")));
        for row in 0..8 {
            let [a, b, c] = [1, 2, 4].map(|bit| row & bit);
            let holds = all_hold(&read.terms, &read.assumptions, &[a, b, c].map(Exact::from));
            assert_eq!(holds, Some(table(a > 0, b > 0, c > 0)), "{formula} in row {row}");
        }
    }
}

#[test]
fn random_terms_have_their_exact_values() {
    for rng in rounds(1_000) {
        let mut grower = Grower::new(rng);
        let (number, condition) = (grower.number(4), grower.condition(3));
        let value = number.value.as_ref().map_or("0".to_owned(), exact::format);
        let equation = (format!("(= {} {value})", number.smt), number.value.map(|_| true));
        for (text, expected) in [equation, (condition.smt, condition.value)] {
            let read = statement(&script(&format!("(assert {text})")));
            assert_eq!(all_hold(&read.terms, &read.assumptions, &grower.point), expected, "{text}");
        }
    }
}

#[test]
fn a_script_is_one_claim_whatever_its_status() {
    let plain =
        statement("(declare-const b Real) (declare-const a Real) (assert (<= -1 a)) (assert (<= a 2.5))");
    for status in ["sat", "unsat"] {
        let read = statement(&format!(
            "(set-info :status {status}) (declare-const b Real) (declare-fun |a| () Real [-1, 2.5]) (check-sat)"
        ));
        let variables: Vec<_> = read.variables.iter().map(|v| (v.name.as_str(), v.range)).collect();
        assert_eq!(variables, [("b", [None; 2]), ("a", [None; 2])]);
        assert_eq!((read.dialect, read.terms.as_truth(read.show)), (Dialect::SmtLib, Some(false)));
        assert_eq!(shape(&read), shape(&plain));
    }
}

#[test]
fn the_texts_of_an_export_are_special_only_with_their_usual_meaning() {
    use crate::trusted::smtlib::{PI_BOUNDS, SEGMENT};
    assert!(statement(&format!("{PI_BOUNDS} (check-sat)")).assumptions.is_empty());
    assert_eq!(statement(&format!("(declare-const pi Real) {PI_BOUNDS}")).assumptions.len(), 1);
    let read =
        statement(&format!("(define-fun acos ((a Real)) Real 7) {SEGMENT} (assert (= (segment 0.6) 6.52))"));
    assert_eq!(read.terms.as_truth(read.assumptions[0]), Some(true));
}
