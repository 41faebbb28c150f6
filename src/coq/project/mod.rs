//! The files of a Coq project.

mod folder;
pub mod theorem;

use std::{collections::BTreeSet, fmt::Write};

pub use folder::{check_folder, save};

use super::{
    Refused,
    claims::{self, Library, Statement, comment},
    proof::Proof,
    tape::Goal,
};
use crate::trusted::base::text::printable;

macro_rules! sources {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../../coq/", $name, ".v")))),*] };
}

/// The files of `coq/`.
const CHECKER: &[(&str, &str)] = &sources!(
    "Signs" "Ranges" "Functions" "Tape" "Model" "Facts" "Constants" "Forward" "Narrow" "Taylor" "Lines" "Segment"
    "Linear" "Prune" "Rule" "Polynomial" "ExactRing" "Laws" "Exact" "DerivativeCalculus" "DerivativeFlow"
    "DerivativeSlopes" "Derivative" "Check" "Bridge"
    "JetRegions" "JetNumbers" "JetPolynomials" "JetSeries" "JetFunctions" "JetShapes" "JetTape" "JetPieces"
    "CurvedNumbers" "CurvedSquares" "CurvedChoices" "Curved" "PreciseNumbers" "Precise"
);

/// Coq takes a second to load the checker, so claims share files of about this many bytes.
const PART_BYTES: usize = 100_000;

/// A claim with a proof for each member of its family.
pub struct Proved {
    pub statement: Statement,
    pub members: Vec<(Goal, Proof)>,
}

/// Each with its path inside the project.
pub fn files(
    library: &Library,
    proved: &[Proved],
    refused: &[Refused],
    has_theorem: bool,
) -> Vec<(String, String)> {
    let (claims, labels) =
        claims::file(library, &proved.iter().map(|claim| &claim.statement).collect::<Vec<_>>());
    let mut files = vec![("Claims.v".to_owned(), claims)];
    files.extend(CHECKER.iter().map(|(name, text)| (format!("Checker/{name}.v"), (*text).to_owned())));

    let (mut parts, mut theorems) = (Vec::<String>::new(), String::new());
    for (claim, label) in proved.iter().zip(&labels) {
        if parts.last().is_none_or(|part| part.len() > PART_BYTES) {
            parts.push("From Checker Require Import Bridge.\nRequire Claims.\n".to_owned());
        }
        let number = parts.len();
        for rule in claim.members.iter().flat_map(|member| member.1.modules()).collect::<BTreeSet<_>>() {
            parts[number - 1] += &format!("From Checker Require {rule}.\n");
        }
        parts[number - 1] += &module(claim, label);
        let _ = writeln!(
            theorems,
            "Theorem {label} : Claims.{label}. Proof. exact Part{number}.{label}.holds. Qed."
        );
    }
    let names: Vec<String> = (1..=parts.len()).map(|number| format!("Part{number}")).collect();
    files.extend(names.iter().zip(parts).map(|(name, text)| (format!("Proofs/{name}.v"), text)));
    files.push((
        "Theorems.v".to_owned(),
        format!("Require Claims.\nFrom Proofs Require {}.\n\n{theorems}", names.join(" ")),
    ));

    let mut makefile = format!(
        "CHECKER = {}\n\n{}",
        CHECKER.iter().map(|file| file.0).collect::<Vec<_>>().join(" "),
        rules(&files)
    );
    if has_theorem {
        files.extend(theorem::FILES.iter().map(|&(path, text)| (path.to_owned(), text.to_owned())));
        makefile += &theorem::rules();
    }
    let listed: String = files.iter().map(|(path, _)| format!("{path}\n")).collect();
    files.extend([
        ("_CoqProject".to_owned(), format!("-Q . \"\"\n{listed}")),
        ("Makefile".to_owned(), makefile),
        ("README.md".to_owned(), readme(refused, has_theorem)),
    ]);
    files
}

fn module(claim: &Proved, label: &str) -> String {
    let mut text = format!("\n{}Module {label}.\n", comment(&[&claim.statement.id]));
    let mut script =
        format!("  unfold Claims.{label}{}.\n", "; each_member".repeat(claim.statement.indices.len()));
    for (number, (goal, proof)) in (1..).zip(&claim.members) {
        let (tape, condition, proof) = (&goal.tape, goal.tape.show(goal.claim), proof.show(&goal.tape));
        let _ = write!(
            text,
            "Definition tape{number} : list op :={tape}.\n\
             Definition claim{number} : cond := {condition}.\n\
             Definition proof{number} : proof := {proof}.\n\
             Lemma checked{number} : proves tape{number} claim{number} proof{number} = true.\n\
             Proof. vm_cast_no_check (eq_refl true). Qed.\n"
        );
        let point: Vec<String> = (0..goal.variables.len()).map(|i| format!("x{i}")).collect();
        let intros = if point.is_empty() { String::new() } else { format!("intros {}. ", point.join(" ")) };
        let _ = writeln!(
            script,
            "  {intros}same_statement (sound _ _ _ checked{number} [{}]).",
            point.join("; ")
        );
    }
    text + &format!("Theorem holds : Claims.{label}.\nProof.\n{script}Qed.\nEnd {label}.\n")
}

/// The rules of the `Makefile`, with what each file requires.
fn rules(files: &[(String, String)]) -> String {
    let mut text = include_str!("rules.mk").to_owned();
    for (path, source) in files {
        let mut needs = String::new();
        for sentence in source.split(".\n").map(|sentence| sentence.split_whitespace().collect::<Vec<_>>()) {
            let (folder, names) = match &sentence[..] {
                [.., "Require", "Claims"] => (String::new(), &["Claims"][..]),
                all => match all
                    .windows(3)
                    .position(|words| matches!(words, ["From", "Checker" | "Proofs", "Require"]))
                {
                    Some(at) => (format!("{}/", all[at + 1]), &all[at + 3..]),
                    None => continue,
                },
            };
            let is_file = |name: &&&str| files.iter().any(|file| file.0 == format!("{folder}{name}.v"));
            needs.extend(names.iter().filter(is_file).map(|name| format!(" {folder}{name}.vo")));
        }
        if path != "Claims.v" && !needs.is_empty() {
            let _ = writeln!(text, "{path}o:{needs}");
        }
    }
    text
}

fn readme(refused: &[Refused], has_theorem: bool) -> String {
    let mut text = include_str!("about.md").to_owned();
    if has_theorem {
        text += theorem::ABOUT;
    }
    if !refused.is_empty() {
        text += "\n## Left out\n\nThese claims were asked for, and Coq has NOT checked them:\n\n";
        // Indented, they stay text in Markdown.
        text.extend(
            refused
                .iter()
                .map(|claim| format!("    {}: {}\n", printable(&claim.id), printable(&claim.cause))),
        );
    }
    text
}
