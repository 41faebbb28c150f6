//! The files with the proofs.
//!
//! `Proofs/Part…` have the tapes and what the checker is given. They know nothing of `Claims.v` and are named by their
//! content, so a change to one claim leaves the others' files as they are. `Proofs/Statements…` tie the tapes to
//! `Claims.v`, which is quick.

use std::{collections::BTreeSet, fmt::Write};

use super::folder::hash;
use crate::coq::{
    claims::{Statement, comment},
    proof::Proof,
    tape::{Goal, list},
};

/// The work of one file, in operations of the tape: some seconds, against one to load the checker.
const FILE_COST: u64 = 1_500_000;
/// A pass over a short tape costs about as much as its step takes to read.
const LEAST_PASS: u64 = 200;
/// The work for each operation of a statement with nothing shared.
const UNFOLDING_COST: u64 = 10;
/// One claim in so many ends its file, by its name. So a change moves no claim after the next such one.
const CLAIMS_TO_A_FILE: u8 = 16;

pub struct Proved {
    pub statement: Statement,
    pub shown: Shown,
}

pub struct Shown {
    /// Without a script, there is one for each member of the family.
    pub claims: Vec<(Goal, Proof)>,
    /// For a statement with `exists`: the tactics that prove it from those claims.
    pub script: Option<String>,
}

/// A file that is being filled.
#[derive(Default)]
struct Draft {
    text: String,
    cost: u64,
    /// The files of `Checker/` and of `Proofs/` that it needs.
    rules: BTreeSet<String>,
    parts: BTreeSet<String>,
}

#[derive(Default)]
struct Files {
    /// Each with its name.
    done: Vec<(String, String)>,
    shared: Draft,
}

/// The files with their paths, and the names of those that have the claims' theorems.
pub fn files(proved: Vec<Proved>, labels: &[String]) -> (Vec<(String, String)>, Vec<String>) {
    let mut files = Files::default();
    // For each claim its lemma, and the modules that this names.
    let mut lemmas = Vec::new();
    for (claim, label) in proved.into_iter().zip(labels) {
        let mut lemma = Draft::default();
        let each_member = "; each_member".repeat(claim.statement.indices.len());
        let (unfold, script) = (format!("  unfold Claims.{label}{each_member}.\n"), claim.shown.script);
        let head = format!("\nLemma {label} : Claims.{label}.\nProof.\n");
        lemma.text = if script.is_some() { format!("\nImport Existence.{head}") } else { head + &unfold };
        files.shared.text += &format!("\n{}", comment(&[&claim.statement.id]));
        for (number, (goal, proof)) in (1..).zip(claim.shown.claims) {
            let name = format!("{label}_{number}");
            let mut theorem =
                format!("sound _ _ ({})", files.add_member(&name, &goal, proof, &mut lemma.parts));
            if !goal.derivatives.is_empty() {
                let (all, shown) = (list(&goal.derivatives), &theorem["sound _ _ ".len()..]);
                theorem = format!(
                    "Diff.sound {all} {name}.tape _ (@eq_refl bool true <: Diff.fit {all} {name}.tape = true) {shown}"
                );
                lemma.rules.insert("Diff".to_owned());
            }
            let point: Vec<String> = (0..goal.stated).map(|position| format!("x{position}")).collect();
            let intros =
                if point.is_empty() { String::new() } else { format!("intros {}. ", point.join(" ")) };
            lemma.text += &match script {
                Some(_) => format!(
                    "  pose proof ({theorem}) as shown_{number}. pose (tape_{number} := {name}.tape).\n"
                ),
                None => format!("  {intros}same_statement ({theorem} {}).\n", list(point)),
            };
            lemma.cost += UNFOLDING_COST * goal.tape.unfolded_size(goal.claim);
        }
        if let Some(script) = script {
            lemma.text += &(unfold + &script);
            lemma.rules.insert("Existence".to_owned());
        }
        lemma.text += "Qed.\n";
        lemmas.push(lemma);
        if hash(label.as_bytes()).bytes().fold(0, u8::wrapping_add).is_multiple_of(CLAIMS_TO_A_FILE) {
            files.end_shared();
        }
    }
    files.end_shared();

    let (mut statements, mut draft, count) = (Vec::new(), Draft::default(), lemmas.len());
    for (position, lemma) in lemmas.into_iter().enumerate() {
        draft.text += &lemma.text;
        draft.cost += lemma.cost;
        draft.rules.extend(lemma.rules);
        draft.parts.extend(lemma.parts.iter().map(|module| files.home_of(module)));
        if draft.cost > FILE_COST || position + 1 == count {
            statements.push(format!("Statements{}", statements.len() + 1));
            let text = format!("Require Claims.\n{}", std::mem::take(&mut draft).into_text());
            files.done.push((statements[statements.len() - 1].clone(), text));
        }
    }
    (files.done.into_iter().map(|(name, text)| (format!("Proofs/{name}.v"), text)).collect(), statements)
}

impl Draft {
    fn into_text(self) -> String {
        let rules = self.rules.iter().map(|rule| format!("From Checker Require {rule}.\n"));
        let parts = self.parts.iter().map(|part| format!("From Proofs Require Import {part}.\n"));
        format!(
            "From Checker Require Import Bridge.\n{}{}",
            rules.chain(parts).collect::<String>(),
            self.text
        )
    }

    /// Adds a module with these definitions, in which Coq computes that `test` is true.
    fn add(&mut self, name: &str, definitions: &str, test: &str) {
        let check = format!("Lemma checked : {test} = true.\nProof. vm_cast_no_check (eq_refl true). Qed.");
        let _ = writeln!(self.text, "Module {name}.\n{definitions}{check}\nEnd {name}.");
    }
}

impl Files {
    fn end(&mut self, draft: Draft) -> String {
        let text = draft.into_text();
        let name = format!("Part{}", &hash(text.as_bytes())[..12]);
        self.done.push((name.clone(), text));
        name
    }

    fn end_shared(&mut self) {
        let draft = std::mem::take(&mut self.shared);
        if draft.text.contains("\nEnd ") {
            self.end(draft);
        }
    }

    fn home_of(&self, module: &str) -> String {
        let end = format!("\nEnd {module}.\n");
        self.done.iter().find(|file| file.1.contains(&end)).expect("each module is written").0.clone()
    }

    /// Returns the evidence that the member is shown, and adds the modules that this names.
    fn add_member(
        &mut self,
        name: &str,
        goal: &Goal,
        mut top: Proof,
        modules: &mut BTreeSet<String>,
    ) -> String {
        let tape = &goal.tape;
        let pass = u64::from(tape.last()).max(LEAST_PASS);
        let mut pieces = Vec::new();
        if top.cost() * pass > 2 * FILE_COST {
            top.take_pieces(FILE_COST / pass / 2, &mut pieces);
        }
        let mut own = Draft::default();
        let draft = if pieces.is_empty() { &mut self.shared } else { &mut own };
        let (claim, proof) = (tape.show(goal.claim), top.show(tape));
        let definitions = format!(
            "Definition tape : list op :={tape}.\nDefinition claim : cond := {claim}.\nDefinition top : proof := {proof}.\n"
        );
        draft.add(name, &definitions, &format!("leaves_places tape claim top {}", pieces.len()));
        draft.cost += (top.cost() + 100) * pass;
        top.add_modules(&mut draft.rules);
        modules.insert(name.to_owned());
        let mut evidence = String::new();
        if !pieces.is_empty() {
            let (home, mut first) = (self.end(own), 0);
            while first < pieces.len() {
                let mut draft = Draft { parts: BTreeSet::from([home.clone()]), ..Draft::default() };
                let mut count = 0;
                while draft.cost < FILE_COST
                    && let Some(piece) = pieces.get(first + count)
                {
                    draft.cost += piece.cost() * pass;
                    piece.add_modules(&mut draft.rules);
                    count += 1;
                }
                let (module, all) = (format!("{name}'{first}"), pieces[first..first + count].iter());
                let definition = format!(
                    "Definition pieces : list proof := {}.\n",
                    list(all.map(|piece| piece.show(tape)))
                );
                draft.add(
                    &module,
                    &definition,
                    &format!("fills {name}.tape {name}.claim {name}.top {first} {count} pieces"),
                );
                self.end(draft);
                evidence += &format!("with_pieces _ _ _ _ _ _ {module}.checked (");
                modules.insert(module);
                first += count;
            }
        } else if self.shared.cost > FILE_COST {
            self.end_shared();
        }
        let brackets = ")".repeat(evidence.matches('(').count());
        format!("all_closed _ _ _ ({evidence}after_the_last _ _ _ _ {name}.checked{brackets})")
    }
}
