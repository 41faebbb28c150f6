//! A digest names what a claim says, and nothing else.

use std::collections::HashSet;

use crate::support::{Folder, text};

const CLAIM: &str = r#"
def twice(t) = 2*t
def unused = 7
claim "a" { for x in [0, 1]  for y in [0, x]  let z = twice(y)  assume z >= 1/4  show x + z > 0.125 }
"#;

fn digest_after(edits: &[(&str, &str)]) -> String {
    let edited = edits.iter().fold(CLAIM.to_owned(), |claim, (old, new)| {
        assert!(claim.contains(old), "{old}");
        claim.replace(old, new)
    });
    text(&Folder::with("a.lemma", edited).run("verify a.lemma --format json").json()["claims"][0]["digest"])
        .into()
}

#[test]
fn comments_layout_and_names_leave_it_alone() {
    for edits in [
        &[("  ", " # remark\r\n\t")][..],
        &[("twice", "double"), ("(t) = 2*t", "(u) = (2 * u)")],
        &[("z", "w"), ("x", "p"), ("\"a\"", "\"b\"")],
        &[("unused = 7", "unused = 8")],
        &[("1/4", "0.250")],
        &[("twice(y)", "2*y")],
    ] {
        assert_eq!(digest_after(edits), digest_after(&[]), "{edits:?}");
    }
}

#[test]
fn any_change_of_meaning_changes_it() {
    let mut seen = HashSet::from([digest_after(&[])]);
    for edit in [
        ("0.125", "0.125000000000000000000000001"),
        ("[0, 1]", "[0, 2]"),
        ("[0, x]", "[0, 1]"),
        ("1/4", "1/5"),
        (">=", ">"),
        ("> 0.125", ">= 0.125"),
        ("assume z >= 1/4", ""),
        ("2*t", "3*t"),
        ("twice(y)", "twice(x)"),
    ] {
        assert!(seen.insert(digest_after(&[edit])), "{edit:?}");
    }
}
