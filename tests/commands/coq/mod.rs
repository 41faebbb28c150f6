//! `boxproof export --to coq`. The tests that need Coq are ignored: `cargo test --test commands -- --ignored coq::`.

mod checked;
mod meaning;
mod places;
mod reader;
mod rules;
mod theorem;
mod written;

use std::process::Command;

use crate::support::{Folder, Run, project};

/// The export is in `out`.
impl Folder {
    /// With a copy of each of these files of the project.
    fn with_copies(paths: &[&str]) -> Self {
        let folder = Self::new();
        paths.iter().for_each(|path| folder.copy(path));
        folder
    }

    fn copy(&self, path: &str) {
        self.write(path.rsplit('/').next().unwrap(), std::fs::read(project(path)).unwrap());
    }

    #[track_caller]
    fn export(&self, targets: &str) -> Run {
        self.run(&format!("export --to coq --out out {targets}"))
    }

    /// The files with the proofs, by their paths inside the export.
    fn parts(&self) -> Vec<String> {
        self.read("out/_CoqProject")
            .lines()
            .filter(|line| line.starts_with("Proofs/Part"))
            .map(String::from)
            .collect()
    }

    #[track_caller]
    fn is_accepted(&self, goal: &str) -> String {
        let (succeeds, output) = self.make(goal);
        assert!(succeeds, "{output}");
        output
    }

    /// Whether `make` succeeds, and all that it prints.
    fn make(&self, arguments: &str) -> (bool, String) {
        let mut make = Command::new("make");
        make.args(["-s", "-j2", "-C"]).arg(self.path("out")).args(arguments.split_whitespace());
        let output = make.output().unwrap();
        (
            output.status.success(),
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
        )
    }
}
