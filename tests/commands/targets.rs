//! Which claims a command line selects.

use crate::support::{Folder, ids, json, run};

const TWO: &str = r#"claim "first" { show 1 < 2 }  claim "second" { show 2 < 1 }"#;
const UNSAT: &str = "(declare-const x Real) (assert (< 0 x 1)) (assert (> (* x x) 2))";

/// `verify` gives up at once, and reports on all that it selected.
fn selected(folder: &Folder, targets: &str) -> String {
    ids(&folder.run(&format!("verify {targets} --max-boxes 1 --format json")).json()["claims"]).join(" ")
}

#[test]
fn built_in_names_select_their_claims() {
    for (targets, claims) in [
        ("5", "30.1 30.2 top.1 top.2"),
        ("16", "31.1 31.2 31.3 31.4 31.5 sub.1"),
        ("17", "32.1 32.2 sub.2"),
        ("18", "33.1 33.2 sub.3"),
        ("19", "34.1 34.2 34.3 sub.4"),
        ("20", "34.2 34.3 35.5 35.6 35.7 sub.5 sub.6 sub.7 many.1 many.2"),
        ("32", "32.1 32.2"),
        ("35 30", "35.5 35.6 35.7 30.1 30.2"),
        ("revised", "top.1 top.2 sub.1 sub.2 sub.3 sub.4 sub.5 sub.6 sub.7 many.1 many.2"),
        ("sub.4 5.large erratum.b6 20.seven", "sub.4 5.large erratum.b6 20.seven"),
        ("32.2 17 32", "32.2 32.1 sub.2"),
        ("17 --claim sub.2", "sub.2"),
        ("--claim 31.2 --claim 13.fit", "31.2 13.fit"),
    ] {
        assert_eq!(selected(&Folder::new(), targets), claims);
    }
    assert_eq!(selected(&Folder::new(), "draft revised"), selected(&Folder::new(), ""));
}

#[test]
fn all_is_the_four_groups_and_no_target_is_the_first_two() {
    let listed = |targets: &str| ids(&json(&format!("list {targets}"), 0)["claims"]).join(" ");
    assert_eq!(listed("all"), listed("draft revised side tight"));
    assert_eq!(["all", "tight", "5"].map(|target| listed(target).split(' ').count()), [53, 21, 4]);
    assert_eq!(listed("5.four 5.large --claim 5.four"), "5.four");
}

#[test]
fn the_group_theorem_adds_five_claims_that_all_leaves_out() {
    let new = "base.low base.high stuck.root segment.slice segment.last";
    let listed = |targets: &str| ids(&json(&format!("list {targets}"), 0)["claims"]).join(" ");
    assert_eq!(listed("theorem"), listed(&format!("30 revised side sigma.fits 15.pair {new}")));
    assert_eq!(listed("all theorem"), format!("{} {new}", listed("all")));
    run(&format!("verify {new} --deny-warnings")).exits(0);
}

#[test]
fn a_result_of_the_paper_that_is_no_target_says_why() {
    for target in ["9", "lemma9", "Lemma-9"] {
        let run = run(&format!("verify {target}")).refuses("Lemma 9 of the draft is false");
        assert!(!run.says("erratum.lemma-9").err.contains("19"));
    }
    assert!(!run("verify sub.9").refuses("unknown target").err.contains("false"));
    run("verify 14").refuses("Lemma 14").says("--to coq");
    Folder::with("9.lemma", TWO).run("verify 9").refuses("is false").says("`9.lemma`");
}

#[test]
fn a_path_comes_before_a_name_that_the_first_release_lacked() {
    for name in ["all", "tight", "5.four", "theorem", "base.low"] {
        let folder = Folder::with(name, TWO);
        folder.run(&format!("list {name}")).exits(0).prints("second").says(&format!("as the path ./{name}"));
        assert_eq!(folder.run(&format!("list ./{name}")).err, "");
    }
    Folder::with("all/notes", "").run("verify all").refuses("no claim in all").says("as the path ./all");
}

#[test]
fn a_dash_is_standard_input_in_either_language() {
    let folder = Folder::with("one.lemma", "def one = 1");
    let lemma = "use \"one.lemma\"\nclaim \"a\" { show one < 2 }";
    let run = folder.pipe("verify - - --certificate c.json --format json", lemma).exits(0);
    let claim = &run.json()["claims"][0];
    assert_eq!((claim["file"].as_str(), claim["line"].as_u64()), (Some("standard input"), Some(2)));
    folder.pipe("check c.json -", lemma).exits(0);
    folder.pipe("eval -", lemma).exits(0).prints("holds");
    folder.pipe("verify -", &format!("\u{feff}; a comment\r\n{UNSAT}")).exits(0).prints("(unsat)");
    folder.pipe("verify -", TWO).exits(1);
    folder.pipe("verify -", "").refuses("there is no claim in standard input");
}

#[test]
fn every_listed_name_is_a_target() {
    let listing = json("list", 0);
    assert_eq!(ids(&listing["groups"]), ["draft", "revised", "side", "tight", "theorem", "errata"]);
    assert_eq!((ids(&listing["lemmas"]).len(), ids(&listing["claims"]).len()), (6, 62));
    let claims = ids(&listing["claims"]).join(" ");
    assert_eq!(json(&format!("list {claims}"), 0), listing);
    ids(&listing["claims"]).into_iter().fold(run("list").exits(0), |run, id| run.prints(id));
}

#[test]
fn a_lemma_is_reported_only_with_all_of_its_own_claims() {
    let lemmas =
        |folder: &Folder, targets| ids(&folder.json(&format!("verify {targets}"), 0)["lemmas"]).join(" ");
    let folder = Folder::with("copy.lemma", run("show 5").out);
    assert_eq!(lemmas(&folder, "30 top.1"), "");
    assert_eq!(lemmas(&folder, "30 top.1 top.2"), "5");
    assert_eq!(lemmas(&folder, "copy.lemma"), "5");
    folder.write("weaker.lemma", folder.read("copy.lemma").replace("0.645", "0.6"));
    assert_eq!(lemmas(&folder, "weaker.lemma"), "");
    folder.write("fake.lemma", r#"claim "top.2" { show 1 < 2 }"#);
    assert_eq!(lemmas(&folder, "30 top.1 fake.lemma"), "");
}

#[test]
fn claims_are_picked_from_a_file() {
    let folder = Folder::with("two.lemma", TWO);
    folder.run("verify two.lemma").exits(1);
    folder.run("verify two.lemma --claim first").exits(0);
    assert_eq!(selected(&folder, "two.lemma ./two.lemma --claim second --claim first"), "first second");
    folder.run("verify two.lemma --claim frist").refuses("did you mean `first`?");
    folder.run("export two.lemma").refuses("`--claim ID`: `first`, `second`");
    folder.run("eval 17").refuses("17 has 3 claims");
}

#[test]
fn a_folder_is_its_files_of_claims() {
    let folder = Folder::with("own/two.lemma", TWO);
    folder.write("own/Problem.SMT2", UNSAT);
    folder.write("own/definitions.lemma", "def one = 1");
    for ignored in ["own/notes.txt", "own/.#two.lemma", "own/below/bad.lemma"] {
        folder.write(ignored, "not a claim");
    }
    assert_eq!(selected(&folder, "own"), "Problem first second");
    assert_eq!(selected(&folder, "own/definitions.lemma 31.1"), "31.1");
    folder.run("verify own/definitions.lemma").refuses("there is no claim in own/definitions.lemma");
    folder.write("none/notes.txt", "");
    folder.run("verify none").refuses("there is no claim in none");
}

#[test]
fn different_claims_cannot_share_an_id() {
    let folder = Folder::with("a.lemma", TWO);
    folder.write("b.lemma", r#"claim "second" { show 1 < 3 }  claim "31.1" { show 1 < 3 }"#);
    folder.run("verify a.lemma b.lemma").refuses("the id `second`").says("a.lemma:1:").says("b.lemma:1:");
    folder.run("verify 16 b.lemma").refuses("one is built in");
}

#[test]
fn a_built_in_name_comes_before_a_file_and_says_so() {
    let folder = Folder::with("side", TWO);
    folder.run("verify side").exits(0).prints("13.fit").says("./side");
    assert_eq!(selected(&folder, "./side"), "first second");
}

#[test]
fn an_unknown_target_gets_a_suggestion() {
    let folder = Folder::with("mine.lemma", TWO);
    for (target, near) in [
        ("sub4", "sub.4"),
        ("Draft", "draft"),
        ("revized", "revised"),
        ("lemma16", "16"),
        ("mine", "mine.lemma"),
        ("mien.lemma", "mine.lemma"),
    ] {
        folder.run(&format!("verify {target}")).refuses(&format!("did you mean `{near}`?"));
    }
    folder.run("verify nothing/here.lemma").refuses("nothing/here.lemma: there is no such file");
}

#[test]
fn recursive_takes_subfolders_and_tells_namesakes_apart_by_their_files() {
    let claim = |id: &str, bound: u8| format!("claim \"{id}\" {{ for x in [0, 1]  show x < {bound} }}\n");
    let folder = Folder::with("p/a.lemma", claim("main", 2) + &claim("only", 2));
    folder.write("p/deep/er/a.lemma", claim("main", 3) + &claim("only", 2));
    folder.write("p/.hidden/a.lemma", claim("main", 0));
    let report = folder.json("verify p --recursive --deny-warnings --certificate c.json", 0);
    assert_eq!(ids(&report["claims"]), ["a.lemma:main", "only", "deep/er/a.lemma:main"]);
    std::fs::rename(folder.path("p"), folder.path("moved")).unwrap();
    folder.run("check c.json ./moved/ -r --deny-warnings").exits(0);
    assert_eq!(ids(&folder.json("list moved -r --claim main", 0)["claims"]).len(), 2);
    folder.run("show moved -r --claim deep/er/a.lemma:main").exits(0).prints("x < 3");
    folder.run("show moved -r").refuses("cannot share a file");
    folder.run("verify moved").exits(0).says("`--recursive`");
}
