//! The revision that the job's reports name. It comes from the claims' own files, never from the current folder.

use std::{
    collections::{BTreeMap, HashSet},
    ffi::OsStr,
    path::{Path, PathBuf},
    process::Command,
};

use crate::{
    files::{destination, folder_of},
    run::{Claim, Report},
};

/// The commits of the claims' files, and then what boxproof itself is if that matters: `checkout` is where it was
/// built from, if that is known.
pub fn of_claims(claims: &[Claim], checkout: Option<&Path>) -> String {
    let mut by_folder: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for file in claims.iter().flat_map(Claim::files).map(destination) {
        by_folder.entry(folder_of(&file).to_owned()).or_default().push(file);
    }
    let mut theirs: Vec<String> = by_folder.iter().map(|(folder, files)| commit_of(folder, files)).collect();
    theirs.sort();
    theirs.dedup();
    let all = theirs.clone();
    theirs.retain(|commit| !all.contains(&format!("{commit}-dirty")));
    let theirs = theirs.join(", ");

    // A copy of the sources inside another repository has no commit of its own.
    let ours = checkout.filter(|checkout| is_top(checkout)).map(|checkout| commit_of(checkout, &[]));
    match ours {
        Some(ours) if theirs.is_empty() || theirs == ours => ours,
        Some(ours) => format!("{theirs} (boxproof {ours})"),
        None if theirs.is_empty() => format!("built into boxproof {}", Report::VERSION),
        None if claims.iter().any(Claim::is_built_in) => {
            format!("{theirs} (and claims built into boxproof {})", Report::VERSION)
        }
        None => theirs,
    }
}

/// Whether the current folder is in a git repository that is not `checkout`.
pub fn is_in_another_repository(checkout: &Path) -> bool {
    // Git itself refuses to look at a repository that another user owns, as is common in a container.
    let here = destination(Path::new("."));
    let top = here.ancestors().find(|folder| is_top(folder));
    top.is_some_and(|top| top != destination(checkout))
}

fn is_top(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// It is dirty if a tracked file has changed, or one of `files` is not tracked.
fn commit_of(folder: &Path, files: &[PathBuf]) -> String {
    let Some(commit) = git(folder, &["rev-parse", "--verify", "--quiet", "HEAD"]) else {
        return "unknown".to_owned();
    };
    let tracked = git(folder, &["ls-files", "-z"]).unwrap_or_default();
    let tracked: HashSet<&OsStr> = tracked.split('\0').map(OsStr::new).collect();
    let are_tracked = files.iter().all(|file| file.file_name().is_some_and(|name| tracked.contains(name)));
    let is_clean = are_tracked && git(folder, &["diff", "--quiet", "HEAD", "--"]).is_some();
    if is_clean { commit } else { commit + "-dirty" }
}

/// What git prints, if it succeeds.
fn git(folder: &Path, arguments: &[&str]) -> Option<String> {
    let mut git = Command::new("git");
    // In a hook these name the hook's repository, whatever the folder.
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    let output = git.arg("-C").arg(folder).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim_end().to_owned())
}
