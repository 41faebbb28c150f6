//! The replay of the job's certificate in a new process, which shares no memory with the search.

use std::{env, ffi::OsString, fs, process::Command};

use serde::Deserialize;

use super::{
    Args,
    child::{self, Echo},
    failure::Failure,
    results::{ALL, CERTIFICATE, JSON, Results},
};
use crate::{
    certificate::Certificate,
    cli::{Exit, Format, output},
    run::{self, Claim, Verdict},
    trusted::base::{Error, Result},
};

pub struct Replay<'a> {
    pub args: &'a Args,
    pub claims: &'a [Claim],
    pub commit: String,
    pub results: &'a Results,
}

/// What is read of the replay's JSON.
#[derive(Deserialize)]
struct Answer {
    verdict: String,
    claims: Vec<AnswerForClaim>,
}

#[derive(Deserialize)]
struct AnswerForClaim {
    id: String,
    digest: String,
}

impl Replay<'_> {
    /// `None` if the certificate replays. Otherwise the job's exit code, with the certificate and reports published.
    pub fn fault(&self, arguments: &[OsString]) -> std::result::Result<Option<Exit>, Failure> {
        let ended = child::run(self.command(arguments)?, Echo::Off)?;
        let json = fs::read_to_string(self.results.draft(JSON)).unwrap_or_default();
        let answer = serde_json::from_str::<Answer>(&json).ok();
        let is_proved = answer.as_ref().is_some_and(|answer| answer.verdict == Verdict::Proved.as_str());
        let fails = |cause| Err(Failure::new(cause, &ended.last_lines, Exit::BadInput));

        // An exit code alone shows nothing: any program may give 0.
        match (ended.status.code(), answer) {
            (Some(0), Some(answer)) if is_proved && self.is_about_our_claims(&answer) => Ok(None),
            (Some(0), _) if is_proved => fails("the replay has read other claims than the search"),
            (Some(0), _) => fails("the replay left no report of a proof"),
            (Some(code @ (1 | 3)), Some(_)) if !is_proved => {
                self.results.publish(&ALL)?;
                output::tell(&ended.last_lines);
                if self.args.verify.reports.format == Format::Json {
                    output::print(&json)?;
                }
                Ok(Some(if code == 1 { Exit::Failure } else { Exit::Unknown }))
            }
            _ => {
                output::tell(format_args!("{}\nthe replay broke off ({})", ended.last_lines, ended.status));
                self.reject_all()?;
                Ok(Some(Exit::BadInput))
            }
        }
    }

    fn command(&self, arguments: &[OsString]) -> Result<Command> {
        let mut command = match &self.args.replay_with {
            Some(program) => Command::new(program),
            None => this_program(arguments)?,
        };
        command.arg("check").arg(format!("--commit={}", self.commit));
        if let Some(threads) = self.args.verify.search.options().threads {
            command.arg(format!("--threads={threads}"));
        }
        for (flag, path) in self.results.draft_files().by_flag() {
            let mut argument = OsString::from(format!("{flag}="));
            argument.extend(path.map(|path| path.as_os_str()));
            command.arg(argument);
        }
        let targets = &self.args.verify.targets;
        command.args(targets.flags()).arg("--").arg(self.results.draft(CERTIFICATE)).args(targets.names());
        Ok(command)
    }

    /// A file may have changed since the search read it.
    fn is_about_our_claims(&self, answer: &Answer) -> bool {
        let theirs = answer.claims.iter().map(|claim| (&*claim.id, &*claim.digest));
        theirs.eq(self.claims.iter().map(|claim| (claim.id(), claim.digest())))
    }

    /// A replay that broke off has proved nothing, which is what the reports on an empty certificate say.
    fn reject_all(&self) -> Result<()> {
        let nothing = Certificate { entries: Vec::new() };
        let mut report = run::check(self.claims, &nothing, &self.args.verify.search.options())?;
        report.commit = Some(self.commit.clone());
        self.results.publish(&[CERTIFICATE])?;
        super::publish(self.args, report, self.results)
    }
}

/// Starts boxproof as this process was started. In the Python package that takes the interpreter and a script,
/// which are what the process has before the command's own `arguments`.
fn this_program(arguments: &[OsString]) -> Result<Command> {
    let lost = |cause: String| {
        Error::new(format!("cannot find this program again: {cause}")).help("name it with `--replay-with`")
    };
    let whole_line: Vec<OsString> = env::args_os().collect();
    match whole_line.strip_suffix(&arguments[1..]) {
        Some([_]) => env::current_exe().map(Command::new).map_err(|cause| lost(cause.to_string())),
        Some([interpreter, script @ ..]) => {
            let mut command = Command::new(interpreter);
            command.args(script);
            Ok(command)
        }
        _ => Err(lost("it was not started from a command line".to_owned())),
    }
}
