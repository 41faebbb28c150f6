//! Running another program, which a signal to this process ends too.

use std::{
    collections::VecDeque,
    io::{self, BufRead, BufReader, Read},
    process::{Command, ExitStatus, Stdio},
    thread,
};

use super::failure::Failure;
use crate::{
    cli::{Exit, output, signals},
    trusted::base::text::printable,
};

/// How many of a program's last lines go into the reports of a failure.
const LINES_KEPT: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Echo {
    /// What the program says goes to standard error as it comes.
    On,
    Off,
}

pub struct Ended {
    pub status: ExitStatus,
    /// Of both its streams.
    pub last_lines: String,
}

pub fn run(mut command: Command, echo: Echo) -> Result<Ended, Failure> {
    let name = command.get_program().display().to_string();
    let cannot_run =
        |cause: io::Error| Failure::new(&format!("cannot run {name}: {cause}"), "", Exit::BadInput);
    let (reader, writer) = io::pipe().map_err(cannot_run)?;
    command.stdin(Stdio::null()).stdout(writer.try_clone().map_err(cannot_run)?).stderr(writer);
    let mut child = command.spawn().map_err(cannot_run)?;
    // The pipe ends only once our own copies of its other end are closed.
    drop(command);
    let listener = thread::spawn(move || last_lines(reader, echo));
    loop {
        let status = child.try_wait().map_err(cannot_run)?;
        if signals::was_interrupted() {
            if status.is_none() {
                signals::terminate(&mut child);
                let _ = child.wait();
            }
            return Err(Failure::interrupted());
        }
        match status {
            Some(status) => return Ok(Ended { status, last_lines: listener.join().unwrap_or_default() }),
            None => thread::sleep(signals::POLL),
        }
    }
}

fn last_lines(stream: impl Read, echo: Echo) -> String {
    let mut lines = VecDeque::new();
    for line in BufReader::new(stream).split(b'\n').map_while(Result::ok) {
        let line = printable(&String::from_utf8_lossy(&line));
        if echo == Echo::On {
            output::tell(&line);
        }
        if lines.len() == LINES_KEPT {
            lines.pop_front();
        }
        lines.push_back(line);
    }
    Vec::from(lines).join("\n")
}
