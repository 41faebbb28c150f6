//! Reports and certificates know a claim by its id, so no two claims of a run may have the same.

use std::{
    collections::{HashMap, hash_map::Entry},
    path::{Path, PathBuf},
};

use crate::{
    run::Claim,
    trusted::base::{Error, Result, text::quoted},
};

/// Claims with one id that say the same count once.
pub fn distinct(claims: Vec<Claim>) -> Result<Vec<Claim>> {
    let mut first_with_id = HashMap::new();
    let mut kept = Vec::new();
    for claim in &claims {
        match first_with_id.entry(claim.id()) {
            Entry::Vacant(free) => kept.push(Claim::clone(free.insert(claim))),
            Entry::Occupied(first) if first.get().says_the_same_as(claim) => {}
            Entry::Occupied(first) => return Err(shared_id(first.get(), claim, "different claims")),
        }
    }
    Ok(kept)
}

/// Where different claims have one id, each of those from a file gets the id `FILE:ID`.
///
/// `FILE` starts below the deepest folder that holds all these files. So it is the same from any current folder and
/// for any spelling of the targets, and a certificate still fits after the tree is moved.
pub fn told_apart(claims: &[Claim]) -> Vec<Claim> {
    let mut by_id: HashMap<&str, Vec<&Claim>> = HashMap::new();
    for claim in claims {
        by_id.entry(claim.id()).or_default().push(claim);
    }
    by_id.retain(|_, namesakes| !namesakes.iter().all(|other| other.says_the_same_as(namesakes[0])));
    let bases: HashMap<&str, PathBuf> =
        by_id.iter().map(|(id, namesakes)| (*id, common_folder(namesakes))).collect();
    let qualified = |claim: &Claim| {
        let base = bases.get(claim.id())?;
        let file = true_path(claim)?;
        let parts: Vec<_> = file.strip_prefix(base).ok()?.iter().map(|part| part.to_string_lossy()).collect();
        Some(claim.with_id(format!("{}:{}", parts.join("/"), claim.id())))
    };
    claims.iter().map(|claim| qualified(claim).unwrap_or_else(|| claim.clone())).collect()
}

fn common_folder(claims: &[&Claim]) -> PathBuf {
    let files: Vec<PathBuf> = claims.iter().filter_map(|claim| true_path(claim)).collect();
    let mut folders = files.first().into_iter().flat_map(|file| file.ancestors().skip(1));
    folders
        .find(|folder| files.iter().all(|file| file.starts_with(folder)))
        .map(Path::to_owned)
        .unwrap_or_default()
}

fn true_path(claim: &Claim) -> Option<PathBuf> {
    claim.own_file()?.canonicalize().ok()
}

pub fn check_ids(claims: &[Claim]) -> Result<()> {
    let mut seen = HashMap::new();
    match claims.iter().find_map(|claim| Some((seen.insert(claim.id(), claim)?, claim))) {
        Some((first, second)) => Err(shared_id(first, second, "claims")),
        None if claims.is_empty() => Err(Error::new("there is no claim in this run")),
        None => Ok(()),
    }
}

fn shared_id(first: &Claim, second: &Claim, claims: &str) -> Error {
    let place = |claim: &Claim| match claim.is_built_in() {
        true => "built in".to_owned(),
        false => format!("at {}", claim.proposition().place()),
    };
    let are_in_two_files = first.own_file() != second.own_file();
    Error::new(format!("two {claims} have the id {}", quoted(first.id())))
        .help(format!("one is {}, and the other is {}", place(first), place(second)))
        .help("rename one, or give them separate runs")
        .maybe_help(are_in_two_files.then_some("`--recursive` tells them apart by their files"))
}
