//! The commands in the docs print what the pages show, and their links lead somewhere.
#![cfg(unix)]

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use pulldown_cmark::{Event, Parser, Tag};

use crate::support::{BINARY, Folder, ids, json, project};

/// A text without its times and its layout, which depends on them.
fn timeless(text: &str) -> String {
    let mut words: Vec<&str> = Vec::new();
    for word in text.split_whitespace() {
        let is_number = |word: &&str| word.trim_start_matches('(').parse::<f64>().is_ok();
        if ["ms", "s"].contains(&word.trim_end_matches(')')) && words.last().is_some_and(is_number) {
            words.pop();
        } else {
            words.push(word);
        }
    }
    words.join(" ")
}

/// In `shown`, `…` stands for any text.
fn is_shown_as(printed: &str, shown: &str) -> bool {
    let printed = timeless(printed);
    let Some((start, rest)) = shown.split_once('…') else { return printed == timeless(shown) };
    let mut parts = rest.split('…').map(timeless);
    let middle = printed
        .strip_prefix(&timeless(start))
        .zip(parts.next_back())
        .and_then(|(text, end)| text.strip_suffix(&end));
    middle.and_then(|middle| parts.try_fold(middle, |text, part| Some(text.split_once(&part)?.1))).is_some()
}

/// Standard error and standard output together, as on a terminal, and the exit code.
fn shell(folder: &Folder, script: &str) -> (String, i32) {
    let path = format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.current_dir(folder.path("")).env("PATH", path).args(["-ec", &format!("exec 2>&1\n{script}")]);
    let output = command.output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), output.status.code().unwrap())
}

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { pages_in(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

fn pages() -> Vec<PathBuf> {
    [pages_in(&project("docs")), vec![project("README.md")]].concat()
}

/// Returns the exit codes of the page's sessions. Scripts may install things, so they run only on request.
fn run_page(page: &Path, runs_scripts: bool) -> Vec<i32> {
    let (text, folder) = (fs::read_to_string(page).unwrap(), Folder::new());
    let (mut exits, mut faults) = (Vec::new(), String::new());
    for block in text.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("lemma", file) => {
                let name = file.lines().next().and_then(|line| line.strip_prefix("# "));
                name.filter(|name| name.ends_with(".lemma")).inspect(|name| folder.write(name, file));
            }
            ("sh", script) if runs_scripts => assert!(matches!(shell(&folder, script), (_, 0)), "{script}"),
            ("console", session) => {
                for exchange in format!("\n{session}").split("\n$ ").skip(1) {
                    let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                    let (printed, exit) = shell(&folder, command);
                    faults.extend((!is_shown_as(&printed, shown)).then(|| format!("$ {command}\n{printed}")));
                    exits.push(exit);
                }
            }
            _ => {}
        }
    }
    assert!(faults.is_empty(), "{} shows other output than this:\n{faults}", page.display());
    exits
}

#[test]
fn the_tutorial_runs_as_written() {
    assert_eq!(run_page(&project("docs/tutorial.md"), true), [0, 1, 0, 0, 0, 0, 0, 0, 1]);
}

#[test]
fn the_other_pages_show_what_their_commands_print() {
    pages().iter().filter(|page| !page.ends_with("tutorial.md")).for_each(|page| drop(run_page(page, false)));
}

#[test]
fn only_times_may_differ_from_a_sample() {
    let shown = "a  proved  44  3.0 ms\n…\n(1,923 leaves in 70 ms)";
    assert!(is_shown_as("a proved 44 12 ms\nmore\n(1,923 leaves in 1.2 s)", shown));
    assert!(!is_shown_as("a proved 44 12 ms\nmore\n(70 leaves in 70 ms)", shown));
    assert!(!is_shown_as("a proved 45 3.0 ms\n(1,923 leaves in 70 ms)", shown));
}

#[test]
fn each_link_leads_to_a_file_and_to_a_heading_in_it() {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .chars()
            .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let mut broken = Vec::new();
    for page in pages() {
        for event in Parser::new(&fs::read_to_string(&page).unwrap()) {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event else {
                continue;
            };
            let (file, part) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_part =
                |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == part);
            let is_there =
                if part.is_empty() { file.exists() } else { fs::read_to_string(file).is_ok_and(has_part) };
            broken.extend(
                (!is_there && !dest_url.contains("://")).then(|| format!("{}: {dest_url}", page.display())),
            );
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_proof_map_has_a_place_for_every_built_in_claim() {
    let map = fs::read_to_string(project("docs/proof-map.md")).unwrap();
    for id in ids(&json("list", 0)["claims"]) {
        assert!(map.contains(&format!("`{id}`")), "{id}");
    }
}
