//! What a claim that is not proved tells its author.

use serde_json::{Value, json};

use crate::support::{Folder, items, number, text};

/// Two forms of the Gudermannian function, which make 0 in a way that no rule knows.
const ZERO: &str = "(asin(tanh(1)) - atan(sinh(1)))";

fn claim(body: &str) -> Folder {
    Folder::with("a.lemma", format!("def small(t) = t < 3\nclaim \"a\" {{ {body} }}"))
}

fn result(folder: &Folder, flags: &str, exit: i32) -> Value {
    folder.json(&format!("verify a.lemma {flags}"), exit)["claims"][0].take()
}

#[test]
fn a_refuted_claim_names_the_part_that_fails_with_both_sides() {
    for (body, part, indices, sides) in [
        ("for x in [0, 2]  show x < 3 and x^2 < 4", "x^2 < 4", json!({}), [4, 4]),
        ("for x in [2, 2]  show 0 < x < 1 < 5", "x < 1", json!({}), [2, 1]),
        ("for x in [2, 2]  show small(x) and small(2*x)", "t < 3", json!({}), [4, 3]),
        ("for x in [2, 2]  show all(i = 1 to 9, x^i < 20)", "x^i < 20", json!({"i": 5}), [32, 20]),
        ("for n = 3 to 9  show 2^n >= n^2", "2^n >= n^2", json!({"n": 3}), [8, 9]),
        ("for n = 1 to 3  show all(i = 1 to n, i*n < 9)", "i*n < 9", json!({"n": 3, "i": 3}), [9, 9]),
    ] {
        let folder = claim(body);
        let found = &result(&folder, "--summary s.md --junit j.xml --report r.html", 1)["failing_part"];
        assert_eq!((text(&found["text"]), &found["indices"]), (part, &indices));
        assert_eq!(json!([found["left"], found["right"]]), json!(sides.map(|side| [side; 2])));
        let words = format!("its left side is {}, and its right side is {}", sides[0], sides[1]);
        folder.run("verify a.lemma").prints(&format!("the part `{part}` at a.lemma:")).prints(&words);
        assert!(["s.md", "j.xml", "r.html"].iter().all(|report| folder.read(report).contains(&words)));
    }
    assert!(result(&claim("for x in [0, 1]  show x < 1"), "", 1).get("failing_part").is_none());
    claim("show 1 < 2 and 0.1 > pi")
        .run("verify a.lemma")
        .prints("is about 0.1, and its right side is about 3.141592654");
}

#[test]
fn an_unknown_claim_says_what_stopped_it_where_and_what_to_try() {
    for (body, kind, near, advice) in [
        (format!("for x in [0, 1]  show (x - 1/4)^2 + {ZERO} >= 0"), "touching", 0.25, "leave a little room"),
        (
            format!("for x in [-1, 1]  assume x > 0  show 1 + {ZERO}/x > 0"),
            "singular",
            0.0,
            "keep the ranges off",
        ),
    ] {
        let folder = claim(&body);
        let found = result(&folder, "--max-boxes 150 --summary s.md", 3);
        assert_eq!(found["obstacle"]["kind"], kind, "{found}");
        let at: f64 = text(&found["obstacle"]["near"]["x"]).parse().unwrap();
        assert!((at - near).abs() < 1e-3 && text(&found["advice"]).contains(advice), "{found}");
        assert!(folder.read("s.md").contains(advice));
    }
}

#[test]
fn a_limit_is_named_with_the_flag_that_raises_it() {
    let folder = Folder::new();
    folder
        .run("verify 34.2 --max-boxes 50")
        .exits(3)
        .prints("a limit came first")
        .prints("try: raise `--max-boxes`");
    folder.run("verify 34.2 --timeout 1e-9").exits(3).prints("raise `--timeout`");
}

#[test]
fn an_open_end_is_null_in_json_and_round_in_text() {
    let folder = claim("for x in [1, inf)  show x^2 - x + 1 > 0");
    let hull = &result(&folder, "--max-boxes 1", 3)["open_hull"]["x"];
    assert!(number(&hull[0]) >= 1.0 && hull[1].is_null(), "{hull}");
    folder.run("verify a.lemma --max-boxes 1").prints(", inf)");
    claim("for x in (0, 1]  show x > 0")
        .run("eval a.lemma x=0")
        .prints("x is at or below the open lower end");
}

#[test]
fn a_step_that_fails_is_reported_with_its_place_and_its_point() {
    let folder = claim("for x in [0, 1]  have x < 1  show x < 2");
    let have = &result(&folder, "", 0)["failed_haves"][0];
    assert_eq!((&have["witness"], &have["place"]["line"]), (&json!({"x": "1"}), &json!(2)));
    folder.run("verify a.lemma --deny-warnings").exits(3).says("this step of claim `a` is false at x = 1");
}

#[test]
fn a_short_proof_is_explained_in_text_in_json_and_on_the_page() {
    let folder = claim("for x in [0, 1]  show x*(1 - x) <= 1/4");
    assert!(result(&folder, "--report r.html --certificate c.json", 0).get("explanation").is_none());
    let lines = &result(&folder, "--explain", 0)["explanation"];
    let line = items(lines).iter().map(text).find(|line| line.contains("(x - 1/2)^2")).unwrap();
    for command in ["verify", "check c.json"] {
        assert!(folder.run(&format!("{command} a.lemma --explain")).exits(0).out.contains(line));
    }
    let page = folder.read("r.html");
    assert!(page.split("<summary>The proof</summary>").nth(1).unwrap().contains("(x - 1/2)^2"));
    folder.run("verify 13.area --explain").prints("no short argument");
}
