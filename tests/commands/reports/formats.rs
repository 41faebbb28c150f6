//! What the three formats say.

use pulldown_cmark::{Event, Options, Parser, Tag};
use roxmltree::Document;

use super::*;

/// Each case's name, and the element that fails it.
fn cases(junit: &str) -> Vec<(String, Option<String>)> {
    let document = Document::parse(junit).unwrap();
    let case = |case: roxmltree::Node| {
        let mut tags = case.children().map(|child| child.tag_name().name().to_owned());
        (case.attribute("name").unwrap().to_owned(), tags.find(|tag| tag == "failure" || tag == "error"))
    };
    document.descendants().filter(|node| node.has_tag_name("testcase")).map(case).collect()
}

/// The text as it is rendered, with each cell on a line of its own. Markup that we never write is a fault.
fn rendered(markdown: &str) -> String {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
    let piece = |event| match event {
        Event::Text(text) => text.into_string(),
        Event::Code(digest) if digest.len() == 64 => digest.into_string(),
        Event::Start(Tag::Link { .. } | Tag::Image { .. } | Tag::Emphasis | Tag::Strikethrough) => {
            panic!("{event:?} in {markdown}")
        }
        Event::Start(_) | Event::End(_) => "\n".to_owned(),
        other => panic!("{other:?} in {markdown}"),
    };
    Parser::new_ext(markdown, options).map(piece).collect()
}

fn in_html(text: &str) -> String {
    let escaped = |c: char| if "&<>\"'".contains(c) { format!("&#{};", c as u32) } else { c.to_string() };
    text.chars().map(escaped).collect()
}

#[test]
fn every_format_names_the_version_the_commit_and_the_digests() {
    let reports = verify_built_in(&["17", "side", "--commit", "c0ffee1"]);
    let claims = reports.json["claims"].as_array().unwrap();
    assert_eq!((reports.exit, claims.len()), (0, 7));
    let digests = claims.iter().map(|claim| claim["digest"].as_str().unwrap());
    for fact in digests.chain([env!("CARGO_PKG_VERSION"), "c0ffee1"]) {
        assert!(reports.all().iter().all(|report| report.contains(fact)), "{fact}");
    }
    let passed = |claim: &serde_json::Value| (claim["id"].as_str().unwrap().to_owned(), None);
    assert_eq!(cases(&reports.junit), claims.iter().map(passed).collect::<Vec<_>>());

    let landmarks = ["id=\"verdict\">proved<", "<b>Lemma 17</b>", "claim &#34;32.1&#34; {", "def sigma("];
    assert!(landmarks.map(|landmark| reports.html.find(landmark).expect(landmark)).is_sorted());
    for words in ["is not checked by this run", "Theorem2.lemma_", "--out checked theorem"] {
        assert!(reports.html.contains(words) && reports.summary.contains(words), "{words}");
    }
    assert!(!reports.html.contains("<b>Lemma 16"));
}

#[test]
fn the_page_loads_nothing() {
    let html = verify_built_in(&["5"]).html.replace("xmlns=\"http://www.w3.org/2000/svg\"", "");
    for sign in ["<script", "<link", "src=", "url(", "@import", "http:", "https:"] {
        assert!(!html.contains(sign), "{sign}");
    }
    assert_eq!(html.matches("href=").count(), html.matches("href=\"#claim-").count());
}

#[test]
fn what_is_not_proved_fails_its_case_and_shows_why() {
    let undefined = r#"claim "root" { for x in [-1, 1]  show sqrt(x) >= 0 }"#;
    let vacuous = r#"claim "vacuous" { for x in [0, 1]  assume x > 2  show x > 5 }"#;
    let reports = verify(&[PROVED, REFUTED, UNKNOWN, undefined, vacuous].join("\n"));
    let faults: Vec<String> =
        cases(&reports.junit).into_iter().map(|case| case.1.unwrap_or_default()).collect();
    assert_eq!(faults, ["", "failure", "error", "failure", ""]);
    assert!(reports.junit.contains(r#"tests="5" failures="2" errors="1" skipped="0""#));
    assert!(reports.summary.starts_with("# boxproof: refuted\n"));
    assert!(reports.summary.contains("2 of 5 claims proved, 1 refuted, 1 undefined, 1 unknown"));
    assert!(reports.summary.contains("Counterexample: x = 4\n  - Margin there: 0\n"));
    for evidence in ["x = 4", "sqrt(x)", "Open boxes", "is true and says nothing"] {
        assert!(reports.all().iter().all(|report| report.contains(evidence)), "{evidence}");
    }
}

#[test]
fn a_vacuous_proof_is_marked_in_its_own_row_in_every_format() {
    let reports = verify(r#"claim "a" { for t in [0, 1]  for x in [-1, -2]  show x > 5 }"#);
    let words = "proved (vacuous: the range of x is empty)";
    assert!(reports.html.contains(&format!("?&nbsp;{words}</span></h3>")) && !reports.html.contains('✓'));
    assert!(reports.junit.contains(&format!(r#"name="a" status="{words}" file="own.lemma" line="1""#)));
    assert!(rendered(&reports.summary).contains(&format!("\na\n\n{words}\n")), "{}", reports.summary);
    assert!(reports.summary.starts_with("# boxproof: proved (1 vacuous)\n"));
    assert!(reports.all().iter().all(|report| report.contains("-1 is above -2")));
    assert_eq!((reports.exit, cases(&reports.junit)), (0, vec![("a".into(), None)]));
}

#[test]
fn the_page_names_the_paper_only_for_its_claims() {
    let title = "Packing Squares into a Disk with Optimal Worst-Case Density";
    assert!(verify_built_in(&["13.fit"]).html.contains(title) && !verify(PROVED).html.contains(title));
}

#[test]
fn a_replay_reports_what_it_rejects() {
    let folder = Folder::new();
    assert_eq!(run_in(&folder, &["verify", "30.1", "--certificate", "proofs.json"]).exit, 0);
    let reports = run_in(&folder, &["check", "proofs.json", "30"]);
    assert_eq!(cases(&reports.junit), [("30.1".into(), None), ("30.2".into(), Some("failure".into()))]);
    assert!(reports.html.contains("id=\"verdict\">rejected<"));
    assert!(reports.all().iter().all(|report| report.contains("missing from the certificate")));
}

fn assert_stays_text(reports: &Reports, shown: &str) {
    assert_eq!(cases(&reports.junit)[0].0, shown);
    assert!(rendered(&reports.summary).contains(&format!("\n{shown}\n")), "{}", reports.summary);
    assert!(reports.html.contains(&format!("<span class=\"id\">{}</span>", in_html(shown))));
    assert!(!reports.html.contains(MARKUP));
    assert!(reports.all().iter().all(|report| report.chars().all(|c| c == '\n' || !c.is_control())));
    assert!(reports.pictures().into_iter().all(|picture| Document::parse(picture).is_ok()));
}

#[test]
fn an_id_stays_text() {
    for id in [MARKUP, "a|b `c` ]]> *d* _e_ ~~f~~ $g$ ![h](i) &amp; <!--"] {
        let text = format!("# {MARKUP}\u{7}\nclaim \"{id}\" {{ for x in [0, 1]  show x < 1 }}");
        assert_stays_text(&verify_file("own.lemma", &text, &["--commit", &format!("{id}\n\u{1b}")]), id);
    }
}

#[test]
#[cfg(unix)]
fn control_characters_in_a_files_name_and_its_variables_are_spelled_out() {
    let text = format!("(declare-fun |{MARKUP}\n| () Real) (assert (< 0 |{MARKUP}\n| 1))");
    let reports = verify_file("a\n\u{1}\u{202e}\\|b.smt2", &text, &[]);
    assert_stays_text(&reports, r"a\n\u{1}\u{202e}\|b");
    assert!(rendered(&reports.summary).contains(&format!("Model: {MARKUP}\\n = ")));
    assert!(reports.summary.contains("SMT-LIB answer: sat"));
    assert_eq!(reports.pictures().len(), 1);
}
