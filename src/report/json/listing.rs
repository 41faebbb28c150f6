//! The JSON of `list`.

use serde::Serialize;

use super::document;
use crate::run::{Claim, catalog};

/// The claims, and the built-in lemmas and groups that they make up in full.
pub fn listing(claims: &[Claim]) -> String {
    #[derive(Serialize)]
    struct Listing<'a> {
        lemmas: Vec<Set<'a>>,
        groups: Vec<Set<'a>>,
        claims: Vec<Listed<'a>>,
    }
    #[derive(Serialize)]
    struct Set<'a> {
        id: &'a str,
        title: &'a str,
        claims: Vec<&'a str>,
    }
    #[derive(Serialize)]
    struct Listed<'a> {
        id: &'a str,
        file: &'a str,
        line: usize,
        digest: &'a str,
        variables: Vec<&'a str>,
        comment: String,
    }
    fn listed(claim: &Claim) -> Listed<'_> {
        let variables = claim.variables().collect();
        let comment = claim.comment();
        Listed {
            id: claim.id(),
            file: claim.file(),
            line: claim.line(),
            digest: claim.digest(),
            variables,
            comment,
        }
    }
    let is_listed = |id: &&str| claims.iter().any(|claim| claim.is_built_in() && claim.id() == *id);
    let is_whole = |set: &Set| set.claims.iter().all(is_listed);
    let lemmas = catalog::LEMMAS.iter().map(|l| Set { id: l.id, title: l.title, claims: l.claims.to_vec() });
    let groups = catalog::GROUPS.into_iter().map(|group| Set {
        id: group.name,
        title: group.title,
        claims: group.members().map(Claim::id).collect(),
    });
    document(Listing {
        lemmas: lemmas.filter(is_whole).collect(),
        groups: groups.filter(is_whole).collect(),
        claims: claims.iter().map(listed).collect(),
    })
}
