//! The words that stand for a formula, and that no new word is reserved.

use super::statement;
use crate::trusted::{
    base::{Source, exact::Exact},
    language::{self, defined::DEFINED},
};

fn digest(definitions: &str, show: &str) -> String {
    statement(&format!("{definitions} claim \"c\" {{ for x, y in [0, 1]  show {show} }}")).digest()
}

/// So the export for Coq, which has these as definitions, also means what the checker does.
#[test]
fn each_word_is_its_definition_in_the_lemma_language() {
    let file = include_str!("../../../coq/claims/built_in.lemma");
    for word in DEFINED.iter().filter(|word| !word.is_rounding()) {
        let definition = file.lines().find(|line| line.split(['(', ' ']).nth(1) == Some(word.name)).unwrap();
        for arguments in [["", "(x + y)", "(x, 2*y)"], ["", "(-3/4)", "(-3, 4)"]] {
            let show = format!("{}{} < x", word.name, arguments[word.arity]);
            assert_eq!(digest("", &show), digest(definition, &show), "{show}");
        }
    }
}

#[test]
fn a_file_keeps_its_own_meaning_of_each_new_word() {
    let functions = ["erf", "erfc", "gamma", "lgamma", "digamma", "sinc"];
    for word in DEFINED.iter().map(|word| word.name).chain(functions) {
        for text in [
            "def #(t) = t^2 + 1  claim \"c\" { for x in [0, 1]  show #(x) > x }",
            "claim \"c\" { for x in [0, #]  show f(x) > # }  def f(t) = # + t  def # = 3",
            "claim \"c\" { for # in [0, 1]  show # < 2 }",
            "def f(#) = 2*#  claim \"c\" { for x in [0, 1]  let # = f(x)  show # < sum(# = 1 to 2, #) }",
        ] {
            let [own, neutral] = [word, "mine"].map(|name| statement(&text.replace('#', name)).digest());
            assert_eq!(own, neutral, "{word} in {text}");
        }
    }
}

fn constant(text: &str) -> Result<Exact, String> {
    let source =
        Source::new("a.lemma", &format!("claim \"c\" {{ for x in [0, 1]  let c = {text}  show 0 < 1 }}"));
    let claim =
        language::load(&source, None).map_err(|error| error.to_string())?.remove(0).statement().clone();
    Ok(claim.terms.constant_of(claim.lets[0].1).unwrap().clone())
}

#[test]
fn floats_are_those_that_rust_reads() {
    let mut rng = fastrand::Rng::with_seed(1);
    let random = (0..60)
        .map(|_| format!("{}e{}", rng.i64(..), [rng.i32(-70..25), rng.i32(-345..295)][rng.usize(..2)]));
    let ties = "9007199254740993 9007199254740995 16777217 -16777219 16777217.000000001";
    let edges = "0 0.1 1 0.99999999999999999 2.4703282292062327e-324 2.4703282292062328e-324 7e-46 7.1e-46 \
        2.2250738585072011e-308 1.7976931348623158e308 1.7976931348623159e308 3.4028235677973366e38 3.4028235677973367e38";
    for text in ties.split(' ').chain(edges.split(' ')).map(str::to_owned).chain(random) {
        for (word, float) in
            [("binary64", text.parse().unwrap()), ("binary32", f64::from(text.parse::<f32>().unwrap()))]
        {
            match constant(&format!("{word}({text})")) {
                Ok(value) => assert_eq!(Some(value), Exact::try_from(float).ok(), "{word}({text})"),
                Err(error) => assert!(float.is_infinite() && error.contains("too large"), "{word}({text})"),
            }
        }
    }
    for text in ["binary64(pi)", "binary32(x)"] {
        assert!(constant(text).unwrap_err().contains("must be a rational constant"));
    }
}

#[test]
fn a_separator_in_a_number_is_named() {
    assert!(constant("1.666_666e-1").unwrap_err().contains("no `_` between its digits"));
}
