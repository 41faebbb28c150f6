//! Text that is read, but looks as if it said something else.

use super::showing;
use crate::trusted::{base::Source, language::BUILT_IN};

fn warnings(text: &str) -> Vec<String> {
    let read = crate::trusted::language::read(&Source::new("test.lemma", text), None);
    read.unwrap_or_else(|error| panic!("{error}")).1.iter().map(ToString::to_string).collect()
}

#[test]
fn a_likely_slip_or_a_hidden_character_gets_one_warning() {
    for (head, condition, expected) in [
        ("", "x > 0 # note\u{2028} assume 0 > 1\n", "U+2028 ends this comment"),
        ("", "x > 0 # note\u{2029}assume 0 > 1\n", "U+2029 ends this comment"),
        ("", "x > 0 # a\u{85}# b\u{85}assume 0 > 1\n", "U+0085 ends this comment"),
        ("", "x > 0 # note\rassume 0 > 1\n", "U+000D ends this comment"),
        ("", "x > 0 # note\u{c}assume 0 > 1\n", "does not end this comment"),
        ("# \u{202e}a\u{2066}b", "x > 0", "U+202E can hide or reorder"),
        ("# \u{1b}[1A\u{1b}[2K", "x > 0", "U+001B can hide or reorder"),
        ("claim \"a\u{8}\" { show 0 < 1 }", "x > 0", "U+0008"),
        ("", "x > 0.5\n  -1 < x", "one chain"),
        ("", "x < 0.5\n  -1 < x", "one chain"),
        ("", "x > 0.5\n  - 1 < x", "one chain"),
        ("", "x > 0.5 # note\n- y > 0", "one chain"),
        ("", "x != y != 1", "does not say"),
        ("def e = 2.7", "x > 2e-1", "`2*e-1`"),
        ("def E = 2.7", "x > 3E+1", "`3*E+1`"),
        ("def f(e1) = 2e1", "x > 0", "`2*e1`"),
        ("", "x^1/2 > 0", "only the 1 is the exponent"),
        ("", "max(x, 1,000) > 0", "separates two numbers"),
        ("def inf = 5", "x > 0  for z in [0, inf)", "the file's own name"),
    ] {
        let found = warnings(&format!("{head}\n{}", showing(condition)));
        assert!(found.len() == 1 && found[0].contains(expected), "{condition:?}\n{found:#?}");
        assert!(found[0].contains("test.lemma:") && !found[0].contains(['\u{1b}', '\u{202e}', '\u{2028}']));
    }
}

#[test]
fn ordinary_text_gets_none() {
    for (head, condition) in [
        ("", "0 < x\n    - y < 1"),
        ("", "0 < x -\n y < 1"),
        ("", "0 < (x\n-1) < 1"),
        ("", "x > 0.5\n  -1"),
        ("", "x > 2e-1 + 0x1e+2"),
        ("def e = 2.7", "x > 1e-3 + 2e3"),
        ("", "x^2/2 + x^(1)/2 + x^(1/2) > max(1,0)"),
        ("def inf = 5", "x > 0  for z in [0, inf]"),
        ("# a\u{2028}\n\u{c}\n#\tb", "x > 0\u{2028}and y > 0"),
    ] {
        assert_eq!(warnings(&format!("{head}\n{}", showing(condition))), [""; 0], "{condition:?}");
    }
    for (name, text) in BUILT_IN {
        for line_end in ["\n", "\r\n", "\r"] {
            assert_eq!(warnings(&text.replace('\n', line_end)), [""; 0], "{name}");
        }
    }
}
