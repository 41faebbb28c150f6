//! Running the binary in a folder of its own.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
    sync::LazyLock,
};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_boxproof");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Spaces separate the arguments in `line`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command.env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Run {
        Run::of(self.command(line).output().unwrap())
    }

    /// With this text on standard input.
    #[track_caller]
    pub fn pipe(&self, line: &str, input: &str) -> Run {
        self.write(".input", input);
        Run::of(self.command(line).stdin(fs::File::open(self.path(".input")).unwrap()).output().unwrap())
    }

    #[track_caller]
    pub fn json(&self, line: &str, exit: i32) -> Value {
        self.run(&format!("{line} --format json")).exits(exit).json()
    }
}

/// For a command that needs no files.
#[track_caller]
pub fn run(line: &str) -> Run {
    Folder::new().run(line)
}

#[track_caller]
pub fn json(line: &str, exit: i32) -> Value {
    Folder::new().json(line, exit)
}

#[derive(Debug)]
pub struct Run {
    pub exit: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// No run may end in a panic or a signal.
    #[track_caller]
    pub fn of(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let run = Self { exit: output.status.code().unwrap_or(-1), out, err };
        assert!((0..=3).contains(&run.exit), "{}\n{}", output.status, run.err);
        run
    }

    #[track_caller]
    pub fn exits(self, exit: i32) -> Self {
        assert_eq!(self.exit, exit, "\n{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(on_one_line(&self.out).contains(text), "no {text:?} in\n{}", self.out);
        self
    }

    /// On standard error.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in\n{}", self.err);
        self
    }

    /// As bad input, with no result.
    #[track_caller]
    pub fn refuses(self, cause: &str) -> Self {
        assert_eq!(self.out, "");
        self.exits(2).says(cause)
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

pub fn ids(list: &Value) -> Vec<&str> {
    items(list).iter().map(|item| text(&item["id"])).collect()
}

/// A point of the JSON as arguments of `eval`.
pub fn assignments(point: &Value) -> String {
    point.as_object().unwrap().iter().map(|(name, value)| format!(" {name}={}", text(value))).collect()
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

pub struct FullProof {
    pub report: Value,
    pub certificate: String,
}

/// One run of `verify` with no target, which many tests look at.
pub static FULL_PROOF: LazyLock<FullProof> = LazyLock::new(|| {
    let folder = Folder::new();
    let run = folder.run("verify --threads 3 --timeout 600 --certificate c.json --format json").exits(0);
    assert_eq!(run.err, "");
    FullProof { report: run.json(), certificate: folder.read("c.json") }
});
