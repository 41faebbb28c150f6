//! The built-in claims, and the lemmas of the paper that they belong to.

use std::sync::OnceLock;

use super::{
    Claim,
    claim::{self, Origin},
};
use crate::trusted::language;

#[derive(Debug)]
pub struct Lemma {
    pub id: &'static str,
    pub title: &'static str,
    pub claims: &'static [&'static str],
}

pub static LEMMAS: [Lemma; 6] = [
    Lemma { id: "5", title: "top pockets", claims: &["30.1", "30.2", "top.1", "top.2"] },
    Lemma { id: "16", title: "one subcontainer", claims: &["31.1", "31.2", "31.3", "31.4", "31.5", "sub.1"] },
    Lemma { id: "17", title: "two subcontainers", claims: &["32.1", "32.2", "sub.2"] },
    Lemma { id: "18", title: "three subcontainers", claims: &["33.1", "33.2", "sub.3"] },
    Lemma { id: "19", title: "four subcontainers", claims: &["34.1", "34.2", "34.3", "sub.4"] },
    Lemma {
        id: "20",
        title: "five or more subcontainers",
        claims: &["34.2", "34.3", "35.5", "35.6", "35.7", "sub.5", "sub.6", "sub.7", "many.1", "many.2"],
    },
];

/// The lemmas of Appendix C. Each is the draft's claims whose ids start with its number.
pub const APPENDIX: [&str; 6] = ["30", "31", "32", "33", "34", "35"];

impl Lemma {
    /// The theorem in Coq that covers the whole lemma, with its geometry.
    pub fn theorem(&self) -> String {
        format!("Theorem2.lemma_{}", self.id)
    }
}

/// One built-in file of claims, and the claims of other files that belong with them.
pub struct Group {
    pub name: &'static str,
    pub title: &'static str,
    file: &'static str,
    /// What stands before the dot in its claims' ids, so that an id leads to its file without parsing.
    prefixes: &'static [&'static str],
    /// The ids of its members in other files.
    pub borrowed: &'static [&'static str],
    claims: OnceLock<Vec<Claim>>,
}

pub static DRAFT: Group = Group::new("draft", "Appendix C of the draft", "draft.lemma", &APPENDIX);
pub static REVISED: Group =
    Group::new("revised", "the same cases without Lemma 9", "revised.lemma", &["top", "sub", "many"]);
pub static SIDE: Group =
    Group::new("side", "numerical steps that the paper takes by hand", "side.lemma", &["5", "13", "20"]);
pub static TIGHT: Group = Group::new(
    "tight",
    "steps in which the two sides touch",
    "tight.lemma",
    &["Tinv", "T", "width", "sigma", "X", "2", "3", "5", "14", "15", "21", "24"],
);
pub static THEOREM: Group = Group {
    name: "theorem",
    title: "what the proof of Theorem 2 in Coq uses",
    file: "algorithm.lemma",
    prefixes: &["base", "stuck", "segment"],
    borrowed: &[
        "30.1",
        "30.2",
        "top.1",
        "top.2",
        "sub.1",
        "sub.2",
        "sub.3",
        "sub.4",
        "sub.5",
        "sub.6",
        "sub.7",
        "many.1",
        "many.2",
        "13.fit",
        "13.area",
        "5.large",
        "20.seven",
        "sigma.fits",
        "15.pair",
    ],
    claims: OnceLock::new(),
};
pub static ERRATA: Group =
    Group::new("errata", "false statements of the draft", "errata/errata.lemma", &["erratum"]);
pub static GROUPS: [&Group; 6] = [&DRAFT, &REVISED, &SIDE, &TIGHT, &THEOREM, &ERRATA];

/// The name for the first four groups. Stored certificates rely on its meaning these 53 claims.
pub const ALL: &str = "all";

const CORRECTIONS: [(&str, &str); 4] = [
    ("erratum.z-sign", "In Lemma 31, read z = T(h1 - Tinv(s1)). Claims 31.1 to 31.5 use that sign."),
    (
        "erratum.lemma-9",
        "Do without Lemma 9 and keep the last square as a variable, as claims sub.1 to sub.7 do.",
    ),
    ("erratum.x-branch", "For a < 0, read (u - a)^2 in place of (a + u)^2, as the definition of X does."),
    ("erratum.b6", "In the middle case of B6, read h^2/4 in place of w^2/4, as in Lemma 21."),
];

impl Group {
    const fn new(
        name: &'static str,
        title: &'static str,
        file: &'static str,
        prefixes: &'static [&'static str],
    ) -> Self {
        Self { name, title, file, prefixes, borrowed: &[], claims: OnceLock::new() }
    }

    /// The claims of its own file, which is parsed on first use.
    pub fn claims(&self) -> &[Claim] {
        self.claims.get_or_init(|| {
            let source = language::built_in(self.file).expect("the catalog names built-in files");
            claim::read(&source, Origin::BuiltIn).expect("the built-in files are well formed").0
        })
    }

    /// The claims that its name stands for.
    pub fn members(&self) -> impl Iterator<Item = &Claim> {
        let borrowed = self.borrowed.iter().map(|id| claim(id).expect("a group borrows built-in claims"));
        borrowed.chain(self.claims())
    }
}

pub fn claim(id: &str) -> Option<&'static Claim> {
    let (prefix, _) = id.split_once('.')?;
    let groups = GROUPS.into_iter().filter(|group| group.prefixes.contains(&prefix));
    groups.flat_map(Group::claims).find(|claim| claim.id() == id)
}

/// The claims of the two suites. Stored certificates rely on this being what no target means.
pub fn full_proof() -> Vec<Claim> {
    [DRAFT.claims(), REVISED.claims()].concat()
}

/// The claims that a built-in target stands for.
pub fn select(name: &str) -> Option<Vec<Claim>> {
    if let Some(lemma) = LEMMAS.iter().find(|lemma| lemma.id == name) {
        return lemma.claims.iter().map(|id| claim(id).cloned()).collect();
    }
    if name == ALL {
        return Some([&DRAFT, &REVISED, &SIDE, &TIGHT].map(Group::claims).concat());
    }
    if APPENDIX.contains(&name) {
        let is_part = |claim: &&Claim| claim.id().split('.').next() == Some(name);
        return Some(DRAFT.claims().iter().filter(is_part).cloned().collect());
    }
    match GROUPS.into_iter().find(|group| group.name == name) {
        Some(group) => Some(group.members().cloned().collect()),
        None => claim(name).map(|claim| vec![claim.clone()]),
    }
}

/// Adds what Theorem 2 needs besides, if the claims have the whole revised suite.
pub fn with_theorem(claims: &[Claim]) -> Vec<Claim> {
    let with_id = |wanted: &Claim| claims.iter().find(|claim| claim.id() == wanted.id());
    let has_suite = REVISED.claims().iter().all(|wanted| with_id(wanted).is_some_and(Claim::is_built_in));
    let missing = THEOREM.members().filter(|wanted| has_suite && with_id(wanted).is_none());
    claims.iter().chain(missing).cloned().collect()
}

/// Every name that `select` knows.
pub fn names() -> impl Iterator<Item = &'static str> {
    let claims = GROUPS.into_iter().flat_map(Group::claims).map(Claim::id);
    let groups = GROUPS.into_iter().map(|group| group.name).chain([ALL]);
    LEMMAS.iter().map(|lemma| lemma.id).chain(APPENDIX).chain(groups).chain(claims)
}

/// Whether a built-in name is one that the first release would have read as a path.
pub fn is_newer_name(name: &str) -> bool {
    let has_name =
        |group: &Group| group.name == name || group.claims().iter().any(|claim| claim.id() == name);
    name == ALL || has_name(&TIGHT) || has_name(&THEOREM)
}

/// Why a result of the paper that users may ask for is no target, and where to look instead.
pub fn why_no_target(name: &str) -> Option<(String, &'static str)> {
    let in_coq = "`boxproof export --to coq --out DIR theorem` writes its proof for Coq to check";
    let name = name.to_lowercase();
    let number = name.trim_start_matches("lemma").trim_start_matches("theorem");
    let number = number.trim_start_matches([' ', '-', '_', '.']);
    match number {
        "9" => Some((
            "Lemma 9 of the draft is false".to_owned(),
            "`boxproof verify erratum.lemma-9` finds a counterexample; Theorem 2 holds without the lemma",
        )),
        "2" => Some(("Theorem 2 is more than inequalities".to_owned(), in_coq)),
        "13" | "14" | "15" => Some((format!("Lemma {number} is mostly geometry"), in_coq)),
        _ => None,
    }
}

/// Whether a claim is built in, or has the id and the meaning of one that is.
pub fn is_the_papers(candidate: &Claim) -> bool {
    candidate.is_built_in() || claim(candidate.id()).is_some_and(|known| known.says_the_same_as(candidate))
}

/// What to read instead of a false statement of the draft.
pub fn correction(claim: &Claim) -> Option<&'static str> {
    CORRECTIONS.iter().find(|(id, _)| *id == claim.id() && is_the_papers(claim)).map(|entry| entry.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_revised_suite_brings_the_theorem_along() {
        for (target, count) in [("all", 58), ("revised", 24), ("theorem", 24), ("draft", 17), ("17", 3)] {
            assert_eq!(with_theorem(&select(target).unwrap()).len(), count, "{target}");
        }
    }
}
