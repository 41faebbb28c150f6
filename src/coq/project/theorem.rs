//! Theorem 2 of the paper, on top of an export that has the claims of the group `theorem`.
//!
//! The proof is written by hand, in `coq/theorem`. It calls the claims and their definitions by the names
//! that they have in `lemmas/`.

use crate::run::{Claim, catalog};

macro_rules! sources {
    ($($path:literal)*) => { [$(($path, include_str!(concat!("../../../coq/theorem/", $path)))),*] };
}

/// The files of `coq/theorem`, each with its path inside the project.
pub const FILES: &[(&str, &str)] = &sources!(
    "Statement.v" "Algorithm.v" "Geometry/Basics.v" "Geometry/Bins.v" "Geometry/Shelves.v" "Geometry/Pocket.v"
    "Geometry/Subcontainer.v" "Geometry/Runs.v" "Geometry/FourAndShelves.v" "Geometry/Cascade.v"
    "Geometry/ManyRows.v" "Geometry/TopAndBottom.v" "Geometry/Regions.v" "Geometry/Packing.v"
    "Geometry/Sorting.v" "Geometry/Sharpness.v" "Theorem2.v"
);

/// The section for the project's README.
pub const ABOUT: &str = include_str!("theorem.md");

/// The theorems of `Theorem2.v`, by the file that states them.
const THEOREMS: [(&str, &[&str]); 2] = [
    (
        "Algorithm",
        &[
            "lemma_5",
            "lemma_13",
            "lemma_14",
            "lemma_15",
            "lemma_16",
            "lemma_17",
            "lemma_18",
            "lemma_19",
            "lemma_20",
            "places_form_a_packing",
            "all_are_placed",
        ],
    ),
    ("Statement", &["squares_in_disk", "sharp"]),
];

/// The full name of each theorem, and of its statement.
fn theorems() -> impl Iterator<Item = (String, String)> {
    THEOREMS.into_iter().flat_map(|(file, names)| {
        names.iter().map(move |name| (format!("Theorem2.{name}"), format!("{file}.{name}_statement")))
    })
}

/// Whether the proof has all the claims that it uses.
pub fn follows_from<'a>(claims: impl IntoIterator<Item = &'a Claim>) -> bool {
    let built_in: Vec<&str> = claims.into_iter().filter(|claim| claim.is_built_in()).map(Claim::id).collect();
    catalog::THEOREM.members().all(|member| built_in.contains(&member.id()))
}

/// Of two definitions or claims with one name, the earlier keeps it. So with the proof, ours come first.
pub fn ordered(claims: &[Claim]) -> Vec<Claim> {
    let mut claims = claims.to_vec();
    if follows_from(&claims) {
        claims.sort_by_key(|claim| !claim.is_built_in());
    }
    claims
}

/// For the `Makefile`: what each file requires, and that `make` is to check and audit the theorems.
pub fn rules() -> String {
    let mut text = String::from(include_str!("theorem.mk"));
    text.extend(theorems().map(|(name, statement)| format!("MORE += {name}:{statement}\n")));
    for (path, source) in FILES {
        let requires = source.lines().filter(|line| line.contains("Require "));
        let words = requires.flat_map(|line| line.trim_end_matches('.').split(' '));
        let needs: String = words.filter_map(path_of).map(|path| format!(" {path}o")).collect();
        text += &format!("{path}o:{needs}\n");
    }
    text
}

fn path_of(module: &str) -> Option<&'static str> {
    let mut paths = FILES.iter().map(|file| file.0).chain(["Claims.v", "Theorems.v"]);
    paths.find(|path| path.trim_start_matches("Geometry/").strip_suffix(".v") == Some(module))
}
