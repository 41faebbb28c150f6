//! The paper's claims, its side conditions and its errata.

use std::fs;

use serde_json::json;

use crate::support::{FULL_PROOF, Folder, assignments, ids, items, json, number, project, run, text};

#[test]
fn all_28_claims_are_proved_and_have_examples() {
    let report = &FULL_PROOF.report;
    assert_eq!((&report["schema"], text(&report["verdict"])), (&json!(1), "proved"));
    assert_eq!(report["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(items(&report["claims"]).len(), 28);
    for claim in items(&report["claims"]) {
        assert_eq!((text(&claim["verdict"]), number(&claim["coverage"])), ("proved", 1.0));
        assert!(claim["witness"].is_null());
        assert_eq!(number(&claim["boxes"]), 2.0 * number(&claim["leaves"]) - 1.0);
        assert!(number(&claim["span_seconds"]) <= number(&claim["work_seconds"]));
        let at = json(&format!("eval {}{}", text(&claim["id"]), assignments(&claim["example"])), 0);
        assert_eq!((&at["assumed"], &at["shown"]), (&json!(true), &json!(true)), "{claim}");
    }
    let leaves: f64 = items(&report["claims"]).iter().map(|claim| number(&claim["leaves"])).sum();
    assert!(leaves <= 40_000.0 && leaves == number(&report["leaves"]), "{leaves}");
}

#[test]
fn the_six_lemmas_are_covered() {
    let lemmas = &FULL_PROOF.report["lemmas"];
    assert_eq!(ids(lemmas), ["5", "16", "17", "18", "19", "20"]);
    for lemma in items(lemmas) {
        assert_eq!((text(&lemma["verdict"]), number(&lemma["coverage"])), ("proved", 1.0));
        let theorem = text(&lemma["theorem"]).strip_prefix("Theorem2.").unwrap();
        assert_eq!(theorem, format!("lemma_{}", text(&lemma["id"])));
        assert!(include_str!("../../coq/theorem/Theorem2.v").contains(&format!("\nTheorem {theorem} :")));
    }
    for id in ids(&FULL_PROOF.report["claims"]) {
        assert!(items(lemmas).iter().any(|lemma| items(&lemma["claims"]).contains(&json!(id))), "{id}");
    }
}

#[test]
fn the_text_is_one_table_that_ends_in_the_verdict() {
    let run =
        run("verify 5 13.fit").exits(0).prints("Lemma 5: top pockets proved 100%").prints("13.fit proved");
    assert!(run.out.lines().last().unwrap().starts_with("proved: 5 of 5 claims"));
    assert!(run.out.lines().any(|line| line.starts_with("Lemma 5") && line.ends_with("  Theorem2.lemma_5")));
    assert_eq!(run.prints("export --to coq --out checked theorem").err, "");
}

#[test]
fn no_line_is_wider_than_100_columns() {
    for line in ["list", "errata", "verify --max-boxes 3", "bound sub.7 --max-boxes 2000"] {
        let run = run(line);
        assert!(
            run.out.lines().count() > 3 && run.out.lines().all(|line| line.chars().count() <= 100),
            "{run:?}"
        );
    }
}

#[test]
fn the_side_conditions_are_proved() {
    let report = json("verify side", 0);
    assert_eq!(ids(&report["claims"]), ["13.fit", "13.area", "5.large", "20.seven"]);
    assert_eq!(report["lemmas"], json!([]));
}

#[test]
fn the_tight_steps_are_proved_and_replay_with_no_warning() {
    let folder = Folder::new();
    folder.run("verify tight --timeout 600 --certificate c.json --deny-warnings").exits(0);
    folder.run("check c.json tight --deny-warnings").exits(0).prints("proved: 21 of 21 claims");
}

#[test]
fn a_run_that_is_cut_short_is_unknown() {
    let report = json("verify 34.2 --max-boxes 5", 3);
    let claim = &report["claims"][0];
    assert_eq!([&report["verdict"], &claim["verdict"], &claim["limit"]], ["unknown", "unknown", "boxes"]);
    assert!(number(&claim["coverage"]) < 1.0 && number(&claim["boxes"]) <= 5.0);
    // The least margin is near this value, so it is the last to be closed.
    let open = &claim["open_hull"]["s1"];
    assert!(number(&open[0]) < 0.7 && 0.7 < number(&open[1]));

    let run =
        run("verify 34.2 --max-boxes 5").exits(3).prints("limit on boxes").prints("are open, within s1 in");
    assert!(!run.out.contains("100%"));
    assert_eq!(json("verify 34.2 --timeout 1e-9", 3)["claims"][0]["limit"], "timeout");
}

#[test]
fn a_lemma_with_an_unknown_claim_is_not_covered() {
    let lemma = &json("verify 19 --max-boxes 300", 3)["lemmas"][0];
    assert_eq!(lemma["verdict"], "unknown");
    assert!((0.25..1.0).contains(&number(&lemma["coverage"])), "{lemma}");
}

#[test]
fn the_natural_method_proves_with_more_leaves() {
    let leaves = |method| number(&json(&format!("verify 31.1 --method {method}"), 0)["leaves"]);
    assert!(leaves("natural") > 3.0 * leaves("linear"));
}

#[test]
fn each_erratum_has_a_witness_that_eval_confirms() {
    let report = json("errata", 0);
    assert_eq!(
        ids(&report["claims"]),
        ["erratum.z-sign", "erratum.lemma-9", "erratum.x-branch", "erratum.b6"]
    );
    let mut printed = run("errata").exits(0).prints("refuted: 4 of 4");
    for claim in items(&report["claims"]) {
        assert_eq!(claim["verdict"], "refuted");
        let at = json(&format!("eval {}{}", text(&claim["id"]), assignments(&claim["witness"])), 0);
        assert_eq!((&at["assumed"], &at["shown"]), (&json!(true), &json!(false)), "{claim}");
        printed = printed.prints(text(&claim["correction"]));
        for (name, value) in claim["witness"].as_object().unwrap() {
            printed = printed.prints(&format!("{name} = {}", text(value)));
        }
    }
}

#[test]
fn errata_succeeds_only_if_the_search_refutes_them() {
    run("errata --timeout 1e-9").exits(3).prints("not all refuted: 0 of 4");
    run("verify errata").exits(1);
}

#[test]
fn a_copy_of_the_lemmas_that_asks_for_more_area_is_refuted() {
    let folder = Folder::new();
    for name in ["geometry", "bounds", "draft", "revised", "side"] {
        let name = format!("lemmas/{name}.lemma");
        folder.write(&name, fs::read_to_string(project(&name)).unwrap().replace("> 8/5", "> 1.61"));
    }
    let report = folder.json("verify lemmas --claim 31.1 --claim 35.5 --claim 31.2", 1);
    assert_eq!([&report["verdict"], &report["claims"][0]["verdict"]], ["refuted"; 2]);
    let at = json(&format!("eval 31.1{}", assignments(&report["claims"][0]["witness"])), 0);
    assert!(at["assumed"] == true && number(&at["margin"][0]) <= 0.01);
}
