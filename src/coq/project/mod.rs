//! The files of a Coq project.

mod folder;
mod proofs;
pub mod theorem;

use std::fmt::Write;

pub use folder::{check_folder, save};
pub use proofs::{Proved, Shown};

use super::{
    Refused,
    claims::{self, Library},
};
use crate::trusted::base::text::printable;

macro_rules! sources {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../../coq/", $name, ".v")))),*] };
}

/// The files of `coq/`.
const CHECKER: &[(&str, &str)] = &sources!(
    "Signs" "Ranges" "Functions" "Tape" "Model" "Facts" "Tight" "Constants" "Forward" "Narrow" "Taylor" "Lines"
    "Segment" "Linear" "Prune" "Rule" "Check" "Bridge" "Formula" "Sharpen" "Polynomial" "Values" "ExactRing" "Laws"
    "Exact" "DerivativeCalculus" "DerivativeFlow" "DerivativeSlopes" "Derivative" "Limit" "Diff" "Replace"
    "JetRegions" "JetNumbers" "JetPolynomials" "JetSeries" "JetFunctions" "JetShapes" "JetTape" "JetPieces"
    "CurvedNumbers" "CurvedSquares" "CurvedChoices" "Curved" "PreciseNumbers" "Precise" "Miranda" "Existence"
);

/// Each with its path inside the project.
pub fn files(
    library: &Library,
    proved: Vec<Proved>,
    refused: &[Refused],
    has_theorem: bool,
) -> Vec<(String, String)> {
    let (claims, labels) =
        claims::file(library, &proved.iter().map(|claim| &claim.statement).collect::<Vec<_>>());
    let mut files = vec![("Claims.v".to_owned(), claims)];
    files.extend(CHECKER.iter().map(|(name, text)| (format!("Checker/{name}.v"), (*text).to_owned())));

    let (proofs, statements) = proofs::files(proved, &labels);
    files.extend(proofs);
    let theorems =
        labels.iter().map(|label| format!("Theorem {label} : Claims.{label}. Proof. exact {label}. Qed.\n"));
    let head = format!("Require Claims.\nFrom Proofs Require Import {}.\n\n", statements.join(" "));
    files.push(("Theorems.v".to_owned(), head + &theorems.collect::<String>()));

    let mut makefile = rules(&files);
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
