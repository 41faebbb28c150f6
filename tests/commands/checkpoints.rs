//! `verify --checkpoint`.

use crate::{
    parts::COSTLY,
    support::{Folder, number},
};

const LINE: &str = "verify a.lemma --method natural --checkpoint k.json";

/// The boxes of each run, until one succeeds.
fn runs(folder: &Folder, line: &str) -> Vec<f64> {
    let mut boxes = Vec::new();
    loop {
        let run = folder.run(&format!("{line} --format json"));
        boxes.push(number(&run.json()["claims"][0]["boxes"]));
        if run.exit == 0 {
            return boxes;
        }
        assert!(run.exit == 3 && boxes.len() < 60, "{run:?}");
    }
}

#[test]
fn short_runs_add_up_to_a_proof_and_repeat_no_box() {
    let folder = Folder::with("a.lemma", COSTLY);
    let whole = number(&folder.json("verify a.lemma --method natural", 0)["claims"][0]["boxes"]);
    let boxes = runs(&folder, &format!("{LINE} --max-boxes {} --certificate c.json", (whole / 3.5).ceil()));
    assert_eq!((boxes.len(), boxes.iter().sum::<f64>()), (4, whole));
    folder.run("check c.json a.lemma --deny-warnings").exits(0);
    assert_eq!(runs(&folder, LINE), [0.0]);
}

#[test]
fn parts_families_and_steps_go_on_from_a_checkpoint() {
    let folder = Folder::with("a.lemma", COSTLY);
    folder.write("parts/.keep", "");
    for k in 1..=2 {
        let flags = format!("--part {k}/2 --checkpoint parts/k{k}.json --certificate parts/{k}.json");
        assert!(
            runs(&folder, &format!("verify a.lemma --method natural --max-boxes 2000 {flags}")).len() > 1
        );
    }
    folder.run("check parts a.lemma --deny-warnings").exits(0);

    let body =
        "for n = 1 to 4  for x, y in [0, 1]  have x*y < 2  show x^2 - x*y + y^2 - x + n/1000 > -0.3333";
    folder.write("b.lemma", format!("claim \"b\" {{ {body} }}"));
    assert!(
        runs(&folder, "verify b.lemma --checkpoint b.json --max-boxes 40 --certificate c.json").len() > 1
    );
    folder.run("check c.json b.lemma").exits(0);
}

#[test]
fn a_checkpoint_of_anything_else_is_refused_and_left_as_it_is() {
    let folder = Folder::with("a.lemma", COSTLY);
    folder.write("changed.lemma", COSTLY.replace("+ 0.0003", "+ 0.0004"));
    folder.run(&format!("{LINE} --max-boxes 100")).exits(3);
    folder.run("verify 13.fit --certificate c.json").exits(0);
    folder.write("notes", "precious");
    folder.write("cut.json", &folder.read("k.json")[..200]);
    for (flags, file, cause) in [
        ("13.fit", "k.json", "`a` is not in this run"),
        ("changed.lemma", "k.json", "`a` has changed"),
        ("a.lemma --part 1/2 --certificate p.json", "k.json", "a run without `--part`"),
        ("13.fit", "c.json", "it is no checkpoint"),
        ("13.fit", "notes", "it is no checkpoint"),
        ("a.lemma", "cut.json", "is cut short"),
        ("a.lemma --certificate k.json", "k.json", "two flags name it"),
    ] {
        let before = folder.read(file);
        folder.run(&format!("verify {flags} --checkpoint {file}")).refuses(cause);
        assert_eq!(folder.read(file), before);
    }
    folder.run("check k.json a.lemma").exits(1).prints("only a checkpoint");
}

#[test]
fn a_checkpoint_that_lies_costs_time_and_proves_nothing() {
    let folder = Folder::with("a.lemma", r#"claim "a" { for x in [0, 1]  show x < 1 }"#);
    let digest = &folder.json("list a.lemma", 0)["claims"][0]["digest"];
    for proof in ["00", "x0:0.5 ?+ 00", "x0:0.5 ?+ ?", "?", "f ?+", "x0:7 ?+ ?+", "x0:0.5 ?+", ""] {
        let entry = serde_json::json!({"id": "a", "digest": digest, "stage": digest, "proof": proof});
        folder.write("k.json", format!(r#"{{"format": 2, "claims": [{entry}]}}"#));
        assert_eq!(folder.json("verify a.lemma --checkpoint k.json", 1)["verdict"], "refuted", "{proof}");
    }
}

#[test]
fn a_killed_run_leaves_its_work() {
    let folder = Folder::with("a.lemma", COSTLY.replace("0.0003", "1e-12"));
    let mut child =
        folder.command(&format!("{LINE} --threads 1 --timeout 600 --max-boxes 1e12")).spawn().unwrap();
    let has_work = || folder.path("k.json").metadata().is_ok_and(|file| file.len() > 1000);
    while !has_work() {
        assert!(child.try_wait().unwrap().is_none(), "the run ended by itself");
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let saved = folder.read("k.json");
    assert_eq!(folder.json(&format!("{LINE} --max-boxes 1"), 3)["claims"][0]["boxes"], 1);
    assert!(folder.read("k.json").len().abs_diff(saved.len()) < 100);
}

#[test]
fn a_second_run_is_refused_and_a_killed_one_leaves_nothing_for_good() {
    let folder = Folder::with("a.lemma", COSTLY.replace("0.0003", "1e-12"));
    let names = || {
        let entries = folder.path("").read_dir().unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect::<Vec<_>>()
    };
    let mut first =
        folder.command(&format!("{LINE} --threads 1 --timeout 600 --max-boxes 1e12")).spawn().unwrap();
    while !folder.path("k.json").exists() {
        assert!(first.try_wait().unwrap().is_none(), "the run ended by itself");
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    let second = folder.run(&format!("{LINE} --max-boxes 1"));
    first.kill().unwrap();
    first.wait().unwrap();
    second.refuses("another run is using the checkpoint k.json");

    // As if the kill had come in the middle of a write.
    let lock = names().into_iter().find(|name| name.ends_with(".lock")).unwrap();
    folder.write(&lock.replace(".lock", ".draft-abcdef"), "{\"format\": 2, \"cla");
    folder.run(&format!("{LINE} --max-boxes 1")).exits(3);
    assert_eq!(names().len(), 2, "{:?}", names());
}
