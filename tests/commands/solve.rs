//! `boxproof solve`, and the sorts Int and Bool in `verify`.

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use crate::support::{Folder, Run};

const X: &str = "(declare-const x Real)";
const INTS: &str = "(declare-const m Int) (declare-const n Int)";

fn solve(script: &str) -> Run {
    Folder::new().pipe("solve --threads 1 --timeout 600 --max-boxes 20000", script)
}

/// The responses, parted by blanks, with each error cut down to that word.
#[track_caller]
fn answers(script: &str) -> String {
    let out = solve(script).out;
    out.lines()
        .map(|line| if line.starts_with("(error \"") { "error" } else { line.trim() })
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn each_response_comes_before_the_next_command_is_sent() {
    let folder = Folder::new();
    let mut child = folder.command("solve").stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    // No command ends in a line break, and the input stays open.
    for (command, response) in [
        ("(set-option :print-success true)", "success"),
        ("; a ( and a \"\n(set-info :source |a ) b|)", "success"),
        ("(echo \"a \"\" ) ;\")", "\"a \"\" ) ;\""),
        ("(declare-const |an x| Real)", "success"),
        ("(push 2)", "success"),
        ("(assert (= (* 3 |an x|) (- 1)))", "success"),
        ("(check-sat)", "sat"),
        ("(get-value (|an x| ; note\n (< |an x| 0)))", "((|an x| (- (/ 1.0 3.0))) ((< |an x| 0) true))"),
        ("(assert (> |an x| 0))", "success"),
        ("(check-sat)", "unsat"),
        ("(pop 1)", "success"),
        ("(get-info :assertion-stack-levels)", "(:assertion-stack-levels 1)"),
        ("(check-sat)", "sat"),
        ("(get-proof)", "unsupported"),
        ("(exit)", "success"),
    ] {
        input.write_all(command.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), response, "{command}");
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn whole_numbers_are_exactly_the_whole_numbers() {
    for (assertions, answer) in [
        ("(assert (< 0 n 1))", "unsat"),
        ("(assert (< 0 n 2))", "sat"),
        ("(assert (< 0.001 n 0.999))", "unsat"),
        ("(assert (<= 0.001 n 1.0))", "sat"),
        ("(assert (< m n (+ m 1)))", "unsat"),
        ("(assert (< m n (+ m 2)))", "sat"),
        ("(assert (not (or (<= n m) (>= n (+ m 2)))))", "sat"),
        ("(assert (not (or (< n m) (> n m))))", "sat"),
        ("(assert (and (<= 0 n 1) (distinct n 0) (distinct n 1)))", "unsat"),
        ("(assert (and (<= 0 n 2) (distinct n 0) (distinct n 2)))", "sat"),
        // Neither a Real nor a fraction of an Int may be taken for whole.
        ("(assert (< n x (+ n 1)))", "sat"),
        ("(assert (< 0 (/ n 2) 1))", "sat"),
        ("(assert (< 0 (ite (> n 0) 0.5 n) 1))", "sat"),
        ("(assert (= (* 2 n) 7))", "unsat"),
        ("(assert (and (is_int x) (< 0 x 1)))", "unsat"),
        ("(assert (and (not (is_int x)) (<= 0 x 1)))", "sat"),
        ("(assert (and (<= 0 n 20) (= (mod n 4) 3) (= (mod n 2) 0)))", "unsat"),
    ] {
        assert_eq!(answers(&format!("{X} {INTS} {assertions} (check-sat)")), answer, "{assertions}");
    }
}

#[test]
fn div_and_mod_are_euclidean() {
    let spell = |number: i32| if number < 0 { format!("(- {})", -number) } else { number.to_string() };
    let mut script = INTS.to_owned();
    let mut expected = Vec::new();
    for (m, n) in [(7, 2), (-7, 2), (7, -2), (-7, -2), (-6, 3), (0, -5)] {
        script += &format!(
            "(push) (assert (= m {m})) (assert (= n {n})) (check-sat) (get-value ((div m n) (mod m n))) (pop)"
        );
        let [quotient, rest] = [i32::div_euclid(m, n), i32::rem_euclid(m, n)].map(spell);
        expected.push(format!("sat (((div m n) {quotient}) ((mod m n) {rest}))"));
    }
    assert_eq!(answers(&script), expected.join(" "));
}

#[test]
fn a_model_has_each_variable_in_its_own_sort() {
    let script = "(define-sort Same (S) S) (define-sort Length () (Same Real))
        (declare-const x Length) (declare-fun n () (Same Int)) (declare-const p Bool) (declare-const q Bool)
        (assert (= n (- 3))) (assert (= x (+ n 0x1.4p2))) (assert (xor p q))
        (check-sat-assuming (p (not q))) (get-model) (get-value ((+ n 1) (to_real n) (let ((n x)) n) (to_int x)))
        (check-sat-assuming (p q)) (check-sat)";
    let model = "( (define-fun x () Real 2.0) (define-fun n () Int (- 3)) (define-fun p () Bool true) (define-fun q () Bool false) )";
    let values = "(((+ n 1) (- 2)) ((to_real n) (- 3.0)) ((let ((n x)) n) 2.0) ((to_int x) 2))";
    assert_eq!(answers(script), format!("sat {model} {values} unsat sat"));
    solve(&format!("{X} (assert (= (* x x) 2)) (assert (> x 0)) (check-sat) (get-value (x))"))
        .prints("((x 1.41421356");
}

#[test]
fn a_division_by_zero_is_some_function_of_the_dividend() {
    for (commands, expected) in [
        ("(assert (= (/ x 0) 5)) (check-sat) (get-value ((/ x 0)))", "sat (((/ x 0) 5.0))"),
        ("(assert (= x 1)) (assert (distinct (/ x 0) (/ 1 0))) (check-sat)", "unsat"),
        ("(assert (distinct (/ 2 0) (/ 1 0))) (check-sat)", "sat"),
        ("(assert (distinct (div 1 0) (mod 1 0))) (check-sat)", "sat"),
        ("(assert (< 0.25 (div 1 0) 0.75)) (check-sat)", "unsat"),
        ("(assert (< x 0)) (assert (= (sqrt x) 1)) (check-sat)", "sat"),
        ("(assert (>= x 0)) (assert (< (sqrt x) 0)) (check-sat)", "unsat"),
        ("(assert (distinct (csc x) (/ 1 (sin x)))) (check-sat)", "unsat"),
        // A model that needs no such value comes first.
        ("(assert (= (/ 1 x) 2)) (check-sat) (get-value (x)) (get-value ((/ x 0)))", "sat ((x 0.5)) error"),
    ] {
        assert_eq!(answers(&format!("{X} {commands}")), expected, "{commands}");
    }
}

#[test]
fn a_mistake_has_no_effect_and_the_session_goes_on() {
    for (commands, expected) in [
        ("(assert (and (! (< x x) :named a) typo)) (declare-const a Bool) (check-sat)", "error sat"),
        ("(declare-const x Int) (assert (< 0 x 1)) (check-sat)", "error sat"),
        ("(pop 1) stray ) (assert x) (check-sat-assuming (x)) (check-sat)", "error error error error sat"),
        ("(push) (declare-const y Real) (pop) (assert (> y 0)) (declare-const y Bool)", "error"),
        ("(set-info :status sat (assert false)) (frobnicate) (check-sat", "error error error"),
    ] {
        assert_eq!(answers(&format!("{X} {commands}")), expected, "{commands}");
    }
    solve("\n  (assert\n (> y 0))").exits(2).prints("(error \"line 3 column 5: unknown name `y`");
    solve("(assert false) (check-sat) (get-model)").exits(0).prints("unsat (error");
    assert_eq!(answers("(check-sat) (assert true) (get-model)"), "sat error");
}

#[test]
fn what_is_not_supported_never_gives_a_wrong_answer() {
    for (commands, expected) in [
        ("(push) (assert (forall ((y Real)) (> y x))) (check-sat) (pop) (check-sat)", "error unknown sat"),
        ("(assert (forall ((y Real)) (> y x))) (assert (< x x)) (check-sat)", "error unsat"),
        ("(declare-fun sin (Real) Real) (assert (> (sin x) 2)) (check-sat)", "error error unknown"),
        (
            "(define-fun-rec exp ((a Real)) Real a) (assert (< (exp x) 0)) (check-sat)",
            "unsupported error unknown",
        ),
        ("(declare-const v (_ BitVec 1)) (assert (distinct v v)) (check-sat)", "error error unknown"),
        ("(set-option :outside-domains excluded) (assert (= (/ x 0) 1)) (check-sat)", "unsupported sat"),
    ] {
        assert_eq!(answers(&format!("{X} {commands}")), expected, "{commands}");
    }
}

#[test]
fn resets_and_global_declarations_follow_the_standard() {
    let kept = "(set-option :global-declarations true) (push) (declare-const p Bool) (assert (not p)) (pop)
        (assert p) (get-assertions) (check-sat) (assert false) (reset-assertions) (check-sat-assuming (p))
        (reset) (get-option :global-declarations) (assert p)";
    assert_eq!(answers(kept), "(p) sat sat false error");
}

#[test]
fn a_limit_gives_unknown_and_exit_0() {
    let script = format!(
        "{X} (assert (<= 0 x 1)) (assert (> (* x (- 1 x)) 0.25)) (check-sat) (get-info :reason-unknown)"
    );
    let run = Folder::new().pipe("solve --method natural --max-boxes 50", &script).exits(0);
    assert_eq!(run.out, "unknown\n(:reason-unknown incomplete)\n");
}

#[test]
fn each_unsat_can_leave_a_certificate() {
    let script = format!(
        "{X} {INTS} (check-sat) (check-sat-assuming ((< 0 n 1))) (assert (distinct (/ x 0) (/ x 0))) (check-sat)"
    );
    let folder = Folder::with("a.smt2", script);
    assert_eq!(folder.run("solve a.smt2 --certificates kept").exits(0).out, "sat\nunsat\nunsat\n");
    assert_eq!(
        crate::support::ids(&folder.json("check kept kept", 0)["claims"]),
        ["check-sat-2", "check-sat-3"]
    );
    folder.write("kept/check-sat-2.smt2", folder.read("kept/check-sat-2.smt2").replace("n Int", "n Real"));
    folder.run("check kept kept").exits(1);
    folder.run("solve a.smt2 --certificates kept").refuses("not empty");
}

#[test]
fn verify_takes_the_new_sorts() {
    let folder =
        Folder::with("a.smt2", "(declare-const n Int) (declare-const p Bool) (assert (and p (< 2.5 n 3.5)))");
    assert_eq!(
        folder.json("verify a.smt2", 1)["claims"][0]["witness"],
        serde_json::json!({"n": "3", "p": "1"})
    );
    assert_eq!(folder.json("eval a.smt2 n=3.25 p=1", 0)["assumed"], false);
    assert_eq!(folder.json("eval a.smt2 n=3 p=0.75", 0)["assumed"], false);
}
