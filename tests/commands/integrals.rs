//! Integrals, through each command.

use serde_json::json;

use crate::support::{Folder, number};

const CLAIMS: &str = r#"def area(x) = integral(t = 0 to x, exp(-t^2))
claim "constant" { show area(1) < 0.75 }
claim "tangent" { for x in [0, inf)  let slope = diff(area(x), x)  show area(x) <= x }
claim "room" { for x in [1, 2]  let slope = diff(integral(t = 0 to x, exp(x*t)), x)  show area(x) > 0.7 }
claim "pole" { show integral(t = -1 to 2, 1/t) < 1 }"#;

#[test]
fn a_proof_is_checked_for_its_own_claim_only() {
    let folder = Folder::with("a.lemma", CLAIMS);
    folder.write("b.lemma", CLAIMS.replace("exp(-t^2)", "exp(t^2)").replace("0.7 ", "7 "));
    for id in ["constant", "tangent", "room"] {
        folder.run(&format!("verify a.lemma --claim {id} --certificate c.json --timeout 600")).exits(0);
        assert!(folder.read("c.json").starts_with(r#"{"format": 3,"#), "{id}");
        folder.run(&format!("check c.json a.lemma --claim {id}")).exits(0);
        folder.run(&format!("check c.json b.lemma --claim {id}")).exits(1);
    }
}

#[test]
fn they_are_evaluated_bounded_shown_and_explained() {
    let folder = Folder::with("a.lemma", CLAIMS);
    // The derivative of (exp(x^2) - 1)/x at 1.
    let at = folder.json("eval a.lemma --claim room x=1", 0);
    assert!((number(&at["values"]["slope"][0]) - 1f64.exp() - 1.0).abs() < 1e-6, "{at}");
    assert_eq!(at["shown"], json!(true));
    let bound = &folder.json("bound a.lemma --claim room --timeout 600", 0)["claims"][0];
    assert!(number(&bound["lower"]) < 0.046_824_2 && 0.046_824_1 < number(&bound["upper"]), "{bound}");
    folder.run("show a.lemma --claim constant").exits(0).prints("integral(t = 0 to x, exp(-t^2))");
    let explained = folder.run("verify a.lemma --claim constant --explain --report r.html").exits(0);
    explained.prints("integral(t = 0 to 1, exp(-t^2)) is within");
    folder
        .run("verify a.lemma --claim pole")
        .exits(1)
        .prints("`integral(t = -1 to 2, 1/t)` at a.lemma:5:21 has no value");
    folder.run("export a.lemma --claim constant").refuses("uses `integral`, which SMT-LIB");
}

#[test]
fn a_derivative_is_undefined_where_the_rule_may_fail() {
    let slope = |integral: &str| {
        let claim = format!(
            "claim \"a\" {{ for x in [0, 1]  let d = diff(integral(t = {integral}), x)  show d > 0 }}"
        );
        Folder::with("a.lemma", claim).json("eval a.lemma x=1/2", 0)["values"]["d"].clone()
    };
    assert_eq!(slope("x to 2, floor(t) + 1"), json!([-1, -1]));
    for integral in ["0 to x, floor(2*t)", "0 to 1, if t < x then 1 else 0", "0 to 1, x^2/(x - 1/2 + t)"] {
        assert_eq!(slope(integral), json!(null), "{integral}");
    }
}

#[test]
fn bad_integrals_are_refused_and_old_names_keep_their_meaning() {
    let run = |text: &str| Folder::with("a.lemma", text).run("verify a.lemma");
    let show = |number: &str| run(&format!("claim \"a\" {{ for x in [1, 2]  show {number} > 0 }}"));
    show(&format!("{}t{}", "integral(t = 0 to 1, ".repeat(4), ")".repeat(4)))
        .refuses("3 levels of nested integrals");
    show("integral(t = 0 to 1, t > 0)").refuses("expected a number");
    show("integral(t = 0 to t, 1)").refuses("unknown name `t`");
    show("integral(x, 0, 1)").refuses("integral(t = 0 to 1,");
    show("diff(integral(t = 0 to inf, exp(-x*t)), x)").refuses("with an infinite end");
    run("def integral(x) = x + 1  def inf = 2  claim \"a\" { show integral(1) = 2 }").exits(0);
    run("def inf = 2  claim \"a\" { for t in [5, 6]  show integral(t = 0 to inf, t) < t - 2.9 }").exits(0);
}
