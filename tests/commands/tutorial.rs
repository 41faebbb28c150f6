//! The commands in `docs/tutorial.md` do what the page says.
#![cfg(unix)]

use std::{env, fs, path::Path, process::Command};

use crate::support::{BINARY, Folder, project};

/// A text without its figures, which depend on the machine and on the search.
fn wording(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !["", "ms", "s", "e"].contains(word));
    words.collect::<Vec<_>>().join(" ").replace("leaves", "leaf")
}

/// In `shown`, `…` stands for any text.
fn is_shown_as(printed: &str, shown: &str) -> bool {
    let printed = wording(printed);
    let Some((start, rest)) = shown.split_once('…') else { return printed == wording(shown) };
    let mut parts = rest.split('…').map(wording);
    let middle = printed
        .strip_prefix(&wording(start))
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

#[test]
fn the_tutorial_runs_as_written() {
    let (page, folder) = (fs::read_to_string(project("docs/tutorial.md")).unwrap(), Folder::new());
    let mut exits = Vec::new();
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            // Its first line names the file.
            ("lemma", file) => folder.write(file.lines().next().unwrap().strip_prefix("# ").unwrap(), file),
            ("sh", script) => assert!(matches!(shell(&folder, script), (_, 0)), "{script}"),
            ("console", session) => {
                for exchange in format!("\n{session}").split("\n$ ").skip(1) {
                    let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                    let (printed, exit) = shell(&folder, command);
                    assert!(is_shown_as(&printed, shown), "{command}\n{printed}");
                    exits.push(exit);
                }
            }
            (language, _) => panic!("nothing runs a block of {language:?}"),
        }
    }
    assert_eq!(exits, [0, 1, 0, 0, 0, 0, 0, 1]);
}
