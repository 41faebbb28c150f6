//! `boxproof verify --certificate` and `boxproof check`.

use serde_json::{Value, json};

use crate::support::{FULL_PROOF, Folder, ids, items, run, text, utf16};

const TRUE: &str = r#"claim "a" { for x in [0, 1]  for y in [0, 1]  show x^2 - x*y + y^2 - x > -0.3334 }"#;

/// A folder with `a.lemma` and its certificate `c.json`, and the certificate's one entry.
fn certified() -> (Folder, Value) {
    let folder = Folder::with("a.lemma", TRUE);
    folder.run("verify a.lemma --certificate c.json").exits(0);
    let entry = serde_json::from_str::<Value>(&folder.read("c.json")).unwrap()["claims"][0].take();
    (folder, entry)
}

fn envelope(entries: &[Value]) -> String {
    json!({"format": 1, "claims": entries}).to_string()
}

fn with(entry: &Value, key: &str, value: impl Into<Value>) -> Value {
    let mut entry = entry.clone();
    entry[key] = value.into();
    entry
}

#[test]
fn the_full_certificate_is_small_and_replays() {
    assert!(FULL_PROOF.certificate.len() < 2_000_000);
    assert_eq!(FULL_PROOF.certificate.lines().count(), 28 + 2);
    let run = Folder::with("c.json", &FULL_PROOF.certificate).run("check c.json --format json").exits(0);
    let report = run.json();
    assert_eq!((&report["lemmas"], run.err.as_str()), (&FULL_PROOF.report["lemmas"], ""));
    for key in ["id", "digest", "verdict", "coverage", "leaves", "example"] {
        let column =
            |report: &Value| items(&report["claims"]).iter().map(|c| c[key].clone()).collect::<Vec<_>>();
        assert_eq!(column(&report), column(&FULL_PROOF.report));
    }
}

#[test]
fn threads_instructions_and_the_order_of_targets_leave_the_bytes_alone() {
    for flags in ["--threads 1", "revised draft --instructions vector", "--instructions portable"] {
        let folder = Folder::new();
        folder.run(&format!("verify {flags} --timeout 600 --certificate c.json")).exits(0);
        assert!(folder.read("c.json") == FULL_PROOF.certificate, "{flags}");
    }
}

#[test]
fn a_removed_claim_is_rejected_and_named() {
    let lines: Vec<&str> = FULL_PROOF.certificate.lines().filter(|line| !line.contains("\"33.2\"")).collect();
    let folder = Folder::with("c.json", lines.join("\n"));
    let run = folder.run("check c.json --json r.json").exits(1).prints("33.2 this claim is missing");
    run.prints("rejected: 1 of 28 claims; 27 proved");
    let report: Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    assert_eq!([&report["verdict"], &report["lemmas"][3]["verdict"]], ["rejected"; 2]);
    assert_eq!(ids(&folder.json("check c.json 5", 0)["claims"]).len(), 4);
}

#[test]
fn a_renamed_claim_is_rejected_with_its_old_id() {
    let (folder, _) = certified();
    folder.write("a.lemma", TRUE.replace("\"a\"", "\"b\""));
    folder.run("check c.json a.lemma").exits(1).prints("the same statement under the id `a`");
}

#[test]
fn a_certificate_cannot_choose_what_it_proves() {
    let (folder, _) = certified();
    folder.run("check c.json").exits(1).prints("rejected: 28 of 28").says("name the targets");
    folder.write("c.json", envelope(&[]));
    folder.run("check c.json a.lemma").exits(1);
}

#[test]
fn a_proof_moved_to_a_false_neighbour_is_rejected() {
    let (folder, entry) = certified();
    folder.write("a.lemma", TRUE.replace("-0.3334", "-0.333333333"));
    folder.run("check c.json a.lemma").exits(1).prints("this claim has changed since it was certified");
    let digest = folder.json("verify a.lemma", 1)["claims"][0]["digest"].take();
    folder.write("c.json", envelope(&[with(&entry, "digest", digest)]));
    let claim = &folder.json("check c.json a.lemma", 1)["claims"][0];
    assert_eq!(claim["verdict"], "rejected");
    assert!(text(&claim["reason"]).starts_with("the proof fails: step "), "{claim}");
}

#[test]
fn a_proof_of_the_paper_moved_to_a_false_neighbour_is_rejected() {
    let folder = Folder::with("a.lemma", run("show 34.2").out.replace("> 8/5", "> 1.60203"));
    let digest = |listing: Value| text(&listing["claims"][0]["digest"]).to_owned();
    let [old, new] = ["34.2", "a.lemma"].map(|target| digest(folder.json(&format!("list {target}"), 0)));
    folder.write("c.json", FULL_PROOF.certificate.replace(&old, &new));
    folder.run("check c.json a.lemma").exits(1).prints("34.2 the proof fails");
}

#[test]
fn the_digest_and_the_example_decide_nothing() {
    let (folder, entry) = certified();
    folder.write("c.json", envelope(&[with(&entry, "digest", "wrong")]));
    assert_eq!(folder.run("check c.json a.lemma").exits(0).err, "");
    for example in [json!(["2", "0"]), json!(["0"]), json!(["0", "NaN"]), json!(null)] {
        folder.write("c.json", envelope(&[with(&entry, "example", example)]));
        let run = folder.run("check c.json a.lemma --format json").exits(0).says("no valid example");
        assert!(run.json()["claims"][0]["example"].is_null());
    }
}

#[test]
fn of_several_proofs_for_one_claim_any_that_replays_counts() {
    let (folder, good) = certified();
    let (bad, other) = (with(&good, "proof", "00"), json!({"id": "other", "proof": "nonsense"}));
    for (entries, exit) in [([&bad, &good, &other], 0), ([&good, &bad, &other], 0), ([&bad, &bad, &other], 1)]
    {
        folder.write("c.json", envelope(&entries.map(Value::clone)));
        folder.run("check c.json a.lemma").exits(exit);
    }
}

#[test]
fn a_damaged_proof_is_rejected_with_its_cause() {
    let (folder, entry) = certified();
    let proof = text(&entry["proof"]);
    for (damaged, cause) in [
        (proof.rsplit_once(' ').unwrap().0.to_owned(), "a subtree is missing"),
        (String::new(), "a subtree is missing"),
        (format!("{proof} 00"), "complete before this step"),
        (format!("x0:7 {proof} 00"), "outside its box"),
        (format!("x9:0.5 {proof} 00"), "no such variable"),
        (format!("x0:NaN {proof} 00"), "finite"),
        ("11,0>NaN".to_owned(), "finite and positive"),
        ("11,0>-1".to_owned(), "finite and positive"),
        ("s0< ".repeat(1_000_000) + &"00 ".repeat(1_000_001), "splits nest more than"),
    ] {
        folder.write("c.json", envelope(&[with(&entry, "proof", damaged)]));
        folder.run("check c.json a.lemma").exits(1).prints(cause);
    }
}

/// The leaves alone are larger than what a replay reads at a time, and than what stays in memory.
#[test]
fn a_long_proof_is_checked_to_its_last_step() {
    fn tree(low: f64, width: f64, depth: u32, leaf: &str) -> String {
        let Some(depth) = depth.checked_sub(1) else { return leaf.to_owned() };
        let halves = [low, low + width / 2.0].map(|low| tree(low, width / 2.0, depth, leaf));
        format!("x0:{} {}", low + width / 2.0, halves.join(" "))
    }
    let folder = Folder::with("a.lemma", r#"claim "a" { for x in [0, 1]  show x < 2 }"#);
    folder.write("b.lemma", r#"claim "a" { for x in [0, 1]  show x < 1 }"#);
    let proof = tree(0.0, 1.0, 13, &format!("00,0<1.{}", "0".repeat(600)));
    let certify = |proof: &str| folder.write("c.json", envelope(&[json!({"id": "a", "proof": proof})]));
    certify(&proof);
    assert_eq!(folder.json("check c.json a.lemma", 0)["leaves"], 8192);
    folder.run("check c.json b.lemma").exits(1).prints("step 16,383,");
    certify(&format!("{proof}\n00"));
    folder.run("check c.json a.lemma").exits(1).prints("step 16,384, `00`: the proof is complete");
    let all_but_last = proof.rsplit_once(' ').unwrap().0;
    for (end, cause) in
        [("", "a subtree is missing"), (" ?", "hole is not filled"), (" ?+", "hole is not filled")]
    {
        certify(&format!("{all_but_last}{end}"));
        folder.run("check c.json a.lemma").exits(1).prints(cause);
    }
}

#[test]
fn a_malformed_file_refuses_with_its_cause() {
    let (folder, entry) = certified();
    let (whole, deep) = (folder.read("c.json"), "[".repeat(1_000_000) + &"]".repeat(1_000_000));
    for (content, cause) in [
        (whole[..whole.len() / 2].to_owned(), "c.json is cut short"),
        (whole.replace("\"format\": 1", "\"format\": 4"), "unknown format version `4`"),
        (r#"{"format": "3.0", "claims": {"new": "shape"}}"#.to_owned(), "unknown format version"),
        (whole.replace("\"proof\"", "\"poof\""), "missing field `proof`"),
        (whole.repeat(2), "is no valid JSON"),
        (envelope(&[with(&entry, "example", "9".repeat(100_000))]), "expected a sequence"),
        (format!(r#"{{"format": 1, "claims": [{{"id": "a", "proof": {deep}}}]}}"#), "expected a string"),
        (deep.clone(), "is no certificate"),
        (folder.run("verify a.lemma --format json").out, "is no certificate"),
        (TRUE.to_owned(), "is no certificate"),
        (String::new(), "it is empty"),
    ] {
        folder.write("c.json", content);
        assert!(folder.run("check c.json a.lemma").refuses(cause).err.len() < 500);
    }
    folder.run("check missing.json").refuses("cannot read missing.json");
}

#[test]
fn a_certificate_that_an_editor_saved_still_opens() {
    let (folder, entry) = certified();
    let pretty = serde_json::to_string_pretty(&json!({"claims": [entry], "format": 1})).unwrap();
    let marked = format!("\u{feff}{}", pretty.replace('\n', "\r\n"));
    for bytes in [utf16(&marked, u16::to_le_bytes), utf16(&pretty, u16::to_be_bytes), marked.into_bytes()] {
        folder.write("saved/c.json", bytes);
        folder.run("check saved/c.json a.lemma").exits(0);
        folder.run("check saved a.lemma").exits(0);
    }
}

#[test]
fn a_folder_of_certificates_is_taken_together() {
    let folder = Folder::with("jobs/one/picture.png", b"\x89PNG\0\0\0\r");
    folder.write("jobs/two/deep/settings.json", r#"{"format": "wide"}"#);
    folder.run("verify 30 --json jobs/one/report.json").exits(0);
    folder.run("check jobs 5").refuses("there is no certificate in jobs");
    folder.run("verify 30 --certificate jobs/one/certificate.json").exits(0);
    folder.run("check jobs 5").exits(1).prints("top.1 this claim is missing");
    folder.run("verify top.1 top.2 30.2 --certificate jobs/two/deep/top.cert").exits(0);
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path("jobs"), folder.path("jobs/two/circle")).unwrap();
    folder.run("check jobs 5").exits(0).prints("Lemma 5: top pockets proved");
    folder.write("jobs/three.json", &folder.read("jobs/one/certificate.json")[..60]);
    folder.run("check jobs 5").refuses("three.json is cut short");
}

#[test]
fn a_failed_run_writes_its_report_and_leaves_the_certificate() {
    let (folder, _) = certified();
    let good = folder.read("c.json");
    folder.run("verify a.lemma --max-boxes 2 --certificate c.json").exits(3).says("c.json is left as it was");
    let line = "verify a.lemma erratum.b6 --certificate new.json --json r.json --commit abc123 --format json";
    let run = folder.run(line).exits(1).says("new.json is not written");
    assert!(folder.read("c.json") == good && !folder.path("new.json").exists());
    assert_eq!((folder.read("r.json"), text(&run.json()["commit"])), (run.out.clone(), "abc123"));
}
