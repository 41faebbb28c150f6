//! One whole process, from start to exit.

use std::{
    ffi::OsStr,
    io::{self, Read},
    process::{Command, Stdio},
    time::Instant,
};

use serde_json::Value;
use wait4::Wait4;

pub struct Run {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl Run {
    pub fn of(program: impl AsRef<OsStr>, arguments: &[impl AsRef<OsStr>]) -> io::Result<Self> {
        let start = Instant::now();
        let mut child =
            Command::new(program).args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut output = String::new();
        child.stdout.take().expect("the pipe was asked for").read_to_string(&mut output)?;
        let usage = child.wait4()?.rusage;
        Ok(Self { seconds: start.elapsed().as_secs_f64(), megabytes: usage.maxrss as f64 / 1e6, output })
    }

    pub fn boxproof(arguments: &[impl AsRef<OsStr>]) -> Self {
        Self::of(env!("CARGO_BIN_EXE_boxproof"), arguments).expect("boxproof starts")
    }

    /// The entries under `claims` in the JSON that it printed.
    pub fn claims(&self) -> Vec<Value> {
        let mut json: Value = serde_json::from_str(&self.output).expect("boxproof prints JSON");
        serde_json::from_value(json["claims"].take()).expect("the JSON lists claims")
    }

    /// That of the first claim, or `None` if the input was refused.
    pub fn verdict(&self) -> Option<String> {
        let json: Value = serde_json::from_str(&self.output).ok()?;
        json["claims"][0]["verdict"].as_str().map(String::from)
    }

    pub fn total(&self, field: &str) -> f64 {
        self.claims().iter().filter_map(|claim| claim[field].as_f64()).sum()
    }
}
