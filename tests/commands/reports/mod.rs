//! The HTML, JUnit and Markdown reports, and the job that leaves them.

mod browser;
#[cfg(unix)]
mod certify;
mod formats;
mod pictures;

use std::{fs, path::Path, process::Command};

use crate::support::{BINARY as BOXPROOF, Folder, Run};

const MARKUP: &str = "</script><b>&";

const PROVED: &str = r#"claim "bowl" { for x in [-1, 1]  for y in [0, 2]  show x^2 + y^2 - x*y > -0.01 }"#;
const REFUTED: &str = r#"claim "open end" { for x in [0, 4]  show x < 4 }"#;
/// True with equality at a point that no float reaches, by an identity that no rule knows.
const UNKNOWN: &str = r#"claim "touch" {
  for x in [0, 1]  for y in [0, 1]
  show exp(x - 1/3) + exp(y - 1/3) + asin(tanh(1)) >= x + y + 4/3 + atan(sinh(1))
}"#;

struct Reports {
    exit: i32,
    html: String,
    junit: String,
    summary: String,
    json: serde_json::Value,
}

impl Reports {
    fn read(folder: &Path, exit: i32) -> Self {
        let read =
            |name: &str| fs::read_to_string(folder.join(name)).unwrap_or_else(|e| panic!("{name}: {e}"));
        let json = serde_json::from_str(&read("report.json")).unwrap();
        Self { exit, html: read("report.html"), junit: read("junit.xml"), summary: read("summary.md"), json }
    }

    fn all(&self) -> [&str; 3] {
        [&self.html, &self.junit, &self.summary]
    }

    /// Each is a document of its own.
    fn pictures(&self) -> Vec<&str> {
        let starts = self.html.match_indices("<svg").map(|(start, _)| &self.html[start..]);
        starts.map(|rest| rest.split_inclusive("</svg>").next().unwrap()).collect()
    }
}

/// An argument may hold spaces.
fn run_in(folder: &Folder, args: &[&str]) -> Reports {
    let files = "--report report.html --junit junit.xml --summary summary.md --json report.json";
    let run = Run::of(folder.command("").args(args).args(files.split(' ')).output().unwrap());
    assert_ne!(run.exit, 2, "{}", run.err);
    Reports::read(&folder.path(""), run.exit)
}

fn verify_file(name: &str, text: &str, args: &[&str]) -> Reports {
    run_in(&Folder::with(name, text), &[&["verify", name], args].concat())
}

fn verify(text: &str) -> Reports {
    verify_file("own.lemma", text, &["--max-boxes", "2000"])
}

fn verify_built_in(args: &[&str]) -> Reports {
    run_in(&Folder::new(), &[&["verify"], args].concat())
}
