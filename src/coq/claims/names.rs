//! Users' names and comments as text that means nothing else to Coq.

use rustc_hash::FxHashSet;

use crate::trusted::base::text::printable;

/// Coq's keywords, and each name that `Claims.v` takes from Coq's library or defines for itself.
const RESERVED: &str = "_ as at by cofix else end exists exists2 fix for forall fun if in let match mod return then
    using where with Axiom CoFixpoint Definition Fixpoint Hypothesis IF If Inline Parameter Prop SProp Set Theorem
    Type Variable Eval R Z True False PI IZR Rmin Rmax Rabs sqrt exp ln sin cos tan asin acos atan sinh cosh tanh
    arcsinh Derive powerRZ floor choose sum prod all any from_to";

const LONGEST_LABEL: usize = 60;

/// The names that are taken.
#[derive(Clone, Default)]
pub struct Names(FxHashSet<String>);

impl Names {
    /// The name itself if Coq allows it and it is free, and else one like it.
    pub fn take(&mut self, name: &str) -> String {
        let is_letter = |c: char| c.is_ascii_alphabetic() || matches!(c, 'α'..='ω' | 'Α'..='Ω' | 'А'..='я');
        let is_allowed = |c: char| is_letter(c) || c.is_ascii_digit() || c == '\'';
        let plain: String = name.chars().map(|c| if is_allowed(c) { c } else { '_' }).collect();
        // `make` takes each name that starts like a label for a claim.
        let start = if plain.starts_with(is_letter) && !plain.starts_with("claim") { "" } else { "x" };
        self.numbered(&format!("{start}{plain}"))
    }

    /// The name for a claim with this id.
    pub fn take_label(&mut self, id: &str) -> String {
        let words = id.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let mut label = ["claim"].into_iter().chain(words).collect::<Vec<_>>().join("_");
        label.truncate(LONGEST_LABEL);
        self.numbered(&label)
    }

    pub fn release(&mut self, name: &str) {
        self.0.remove(name);
    }

    fn numbered(&mut self, stem: &str) -> String {
        let mut name = stem.to_owned();
        for number in 2.. {
            if !RESERVED.split_whitespace().any(|word| word == name) && self.0.insert(name.clone()) {
                break;
            }
            name = format!("{stem}_{number}");
        }
        name
    }
}

/// A comment with these lines. Inside one, Coq still looks for strings and for other comments.
pub fn comment(lines: &[impl AsRef<str>]) -> String {
    let harmless = |line: &str| printable(line).replace('"', "''").replace("(*", "( *").replace("*)", "* )");
    let lines: Vec<String> = lines.iter().map(|line| harmless(line.as_ref())).collect();
    if lines.is_empty() { String::new() } else { format!("(* {} *)\n", lines.join("\n   ")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_kept_where_coq_allows_them() {
        let mut names = Names::default();
        let taken = ["Tinv", "x'", "σ", "Tinv", "fun", "_", "a b", "1st", "数", "claim_1"]
            .map(|name| names.take(name));
        assert_eq!(taken, ["Tinv", "x'", "σ", "Tinv_2", "fun_2", "x_", "a_b", "x1st", "x__2", "xclaim_1"]);
        assert_eq!(
            ["31.1", "31-1", "*)"].map(|id| names.take_label(id)),
            ["claim_31_1", "claim_31_1_2", "claim"]
        );
    }

    #[test]
    fn a_comment_cannot_end_early() {
        assert_eq!(comment(&["a *) \"b (*)\r", "(**"]), "(* a * ) ''b ( * )\\r\n   ( ** *)\n");
    }
}
