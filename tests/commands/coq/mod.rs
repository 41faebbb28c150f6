//! `boxproof export --to coq`. The tests that need Coq are ignored: `cargo test --test commands -- --ignored coq::`.

mod checked;
mod written;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use tempfile::TempDir;

/// A folder with `claims.lemma` in it, and the export in `out`.
struct Project(TempDir);

impl Project {
    fn of(claims: &str) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        fs::write(project.path("claims.lemma"), claims).unwrap();
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Returns what it wrote to standard error.
    #[track_caller]
    fn export(&self, targets: &[&str], exit: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_boxproof"));
        command.current_dir(self.0.path()).args(["export", "--to", "coq", "--out", "out"]).args(targets);
        let Output { status, stderr, .. } = command.output().unwrap();
        let errors = String::from_utf8(stderr).unwrap();
        assert_eq!(status.code(), Some(exit), "{errors}");
        errors
    }
}

fn source(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).to_str().unwrap().to_owned()
}
