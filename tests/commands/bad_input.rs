//! Bad files and flags end in exit code 2, with their cause.

use crate::support::{Folder, run};

fn showing(condition: &str) -> String {
    format!(r#"claim "a" {{ for x in [0, 1]  show {condition} }}"#)
}

#[test]
fn an_error_quotes_the_line_and_points_at_the_place() {
    let folder = Folder::with("a.lemma", "claim \"a\" {\n  for x in [0, 1]\n  show sqr(x) < 2\n}");
    let run = folder.run("verify a.lemma").refuses("a.lemma:3:8").says("show sqr(x) < 2").says("^^^");
    run.says("did you mean `sqrt`?");
    folder.write("a.lemma", showing("x + < 2"));
    folder.run("verify a.lemma --format json").refuses("a.lemma:1:").says("expected");
}

#[test]
fn hostile_files_are_refused() {
    let chain = |first: &str, step: fn(usize) -> String, last: usize| {
        format!("{first}\n{}", (1..=last).map(step).collect::<String>())
    };
    let doubling = chain("def f0(x) = x", |i| format!("def f{i}(x) = f{0}(x) + f{0}(x)\n", i - 1), 60);
    let squaring = chain("def c0 = 3", |i| format!("def c{i} = c{0}*c{0}\n", i - 1), 80);
    for (file, cause) in [
        (showing(&format!("{}x{} < 2", "(".repeat(200_000), ")".repeat(200_000))), "nesting"),
        (showing(&format!("{}x < 2", "-".repeat(200_000))), "nesting"),
        (doubling + &showing("f60(x) >= 0"), "limit"),
        (squaring + &showing("c80 > x"), "digits"),
        ("def f(x) = g(x)  def g(x) = f(x)\n".to_owned() + &showing("f(x) > 0"), "calls itself"),
        (r#"use "a.lemma" "#.to_owned() + &showing("x < 2"), "cycle"),
        (showing("sum(i = 1 to 10^12, x) >= 0"), "limit"),
        (showing("9^9^9^9 > x"), "exponent"),
        (showing("1e999999999 > x"), "digits"),
        (showing("x < 2").repeat(2), "duplicate claim id"),
        (showing("(x < 2) + 1 > 0"), "condition"),
        (r#"claim "a" { for x in [0, 1] }"#.to_owned(), "show"),
        (String::new(), "there is no claim in a.lemma"),
        ("\0\0\0\0binary".repeat(9), "UTF"),
    ] {
        let run = Folder::with("a.lemma", file).run("verify a.lemma").refuses(cause);
        assert!(run.err.len() < 1000, "{}", run.err);
    }
}

#[test]
fn a_flat_sum_of_5000_terms_is_ordinary() {
    let sum = (1..=5000).map(|i| format!("x/{i}")).collect::<Vec<_>>().join(" + ");
    let folder = Folder::with("a.lemma", showing(&format!("{sum} < 9.1")));
    folder.run("verify a.lemma --certificate c.json").exits(0);
    folder.run("check c.json a.lemma").exits(0);
}

#[test]
fn smtlib_that_is_out_of_reach_is_named() {
    for (file, cause) in [
        ("(declare-const s String) (check-sat)", "String"),
        ("(assert (forall ((x Real)) (> x 0)))", "forall"),
    ] {
        // The other claim would run for ten minutes.
        let line = "verify sub.4 a.smt2 --method natural --threads 1 --timeout 600 --max-boxes 1e12";
        Folder::with("a.smt2", file).run(line).refuses(cause);
    }
}

#[test]
fn flags_take_only_sensible_numbers() {
    for flag in ["verify --threads", "verify --timeout", "verify --max-boxes", "bound --tolerance"] {
        for value in ["0", "-1", "NaN", "inf", "many", "1e400"] {
            run(&format!("{flag} {value}")).refuses(flag.split_once(' ').unwrap().1).says("expected a");
        }
    }
    run("verify --threads 1000000").refuses("1 to 1024");
    run("verify --max-boxes 2.5").refuses("whole number");
    run("verify 30.1 --timeout 1e300 --max-boxes 18446744073709551615").exits(0);
    run("bound 30.1 --timeout 1e300 --max-boxes 18446744073709551615 --tolerance 1e300").exits(0);
}

#[test]
fn a_destination_that_would_fail_or_destroy_refuses_first() {
    let folder = Folder::with("a.txt", r#"use "b.txt" claim "a" { show one < 2 }"#);
    folder.write("b.txt", "def one = 1");
    folder.write("mine.lemma", "precious");
    folder.run("verify a.txt --certificate c.json").exits(0);
    for (line, cause) in [
        ("verify a.txt --certificate missing/c.json", "its folder does not exist"),
        ("verify a.txt --certificate new/", "it names a folder"),
        ("verify a.txt --json .", "it is a folder"),
        ("verify a.txt --json ./a.txt", "it is an input"),
        ("verify a.txt --certificate b.txt", "it is an input"),
        ("check c.json a.txt --json c.json", "it is an input"),
        ("verify a.txt --certificate x.json --json ./x.json", "two flags name it"),
        ("verify --certificate mine.lemma", "it is named like a file of claims"),
    ] {
        folder.run(line).refuses(cause);
    }
    assert_eq!(folder.read("mine.lemma"), "precious");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 4);
}
