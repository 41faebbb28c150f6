//! `boxproof certify`: the job for CI, as `docs/ci.md` describes it.
//!
//! It searches, has a new process replay the certificate, and on request has Coq check the proofs. The folder of
//! results is cleared first and filled last, so no file in it says `proved` unless all of these steps have succeeded.

mod child;
mod commit;
mod coq;
mod failure;
mod replay;
mod results;

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    sync::Arc,
};

use self::{
    failure::Failure,
    replay::Replay,
    results::{CERTIFICATE, Results, SUMMARY},
};
use super::{
    Exit, destination, output,
    prove::{self, Verify},
    signals, terminal,
};
use crate::{
    report::text,
    run::{Claim, Options, Report},
    trusted::base::{Error, Result},
};

#[derive(clap::Args)]
// `ci/certify` puts options from the environment before those on its command line.
#[command(args_override_self = true, mut_arg("part", |part| part.hide(true)))]
pub struct Args {
    /// The folder for the certificate and the four reports
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Coq must accept the proofs too; its project is left in DIR/coq
    #[arg(long)]
    coq: bool,
    /// Another build of boxproof to replay the certificate [default: this one]
    #[arg(long, value_name = "PROGRAM")]
    replay_with: Option<PathBuf>,
    /// The checkout that this program was built from, which `ci/certify` knows.
    #[arg(long, hide = true)]
    checkout: Option<PathBuf>,
    #[command(flatten)]
    verify: Verify,
}

/// `arguments` are those of the whole command line.
pub fn run(args: &Args, arguments: &[OsString]) -> Result<Exit> {
    signals::catch();
    let results = Results::clear(&args.out, args.verify.targets.names())?;
    let claims = match select(args, &results) {
        Ok(claims) => claims,
        Err(error) => return Failure::from(error).publish(&results),
    };
    let exit = certify(args, arguments, &claims, &results).or_else(|failure| failure.publish(&results))?;
    results.copy_to(&args.verify.reports.files)?;
    Ok(exit)
}

/// A slip in a flag must not leave the reports of an earlier success either.
pub fn note_bad_usage(arguments: &[OsString], usage: &clap::Error) {
    let Some(command) = arguments.iter().position(|argument| argument == "certify") else { return };
    let rest = &arguments[command..];
    let apart = rest.windows(2).find(|pair| pair[0] == "--out").map(|pair| PathBuf::from(&pair[1]));
    let joined =
        rest.iter().find_map(|argument| argument.to_str()?.strip_prefix("--out=").map(PathBuf::from));
    let Some(folder) = apart.or(joined).filter(|folder| !folder.to_string_lossy().starts_with('-')) else {
        return;
    };
    let failure = Failure { text: usage.to_string(), exit: Exit::BadInput };
    if let Err(error) = Results::clear(&folder, &[]).and_then(|results| failure.save(&results)) {
        output::tell(error);
    }
}

fn certify(
    args: &Args,
    arguments: &[OsString],
    claims: &[Claim],
    results: &Results,
) -> std::result::Result<Exit, Failure> {
    let verify = &args.verify;
    let options = Options { keep_proofs: true, keep_tiles: true, ..verify.search.options() };
    let (mut report, saved) = verify.search(claims, options.clone())?;
    saved?;
    let given = verify.reports.files.commit.clone();
    let commit = given.unwrap_or_else(|| commit::of_claims(claims, args.checkout.as_deref()));
    report.commit = Some(commit.clone());
    verify.reports.apply_to(&mut report);
    prove::tell_warnings(&report);

    let exit = match prove::exit_for(report.verdict()) {
        Exit::Success if report.fails_by_warnings() => Exit::Unknown,
        exit => exit,
    };
    if exit != Exit::Success {
        publish(args, report, results)?;
        say(&format!("not all is proved, or a warning is denied; see {}", results.path(SUMMARY).display()));
        return Ok(exit);
    }

    prove::save_certificate(&mut report, &results.draft(CERTIFICATE), exit)?;
    say("replaying the certificate");
    let replay = Replay { args, claims, commit, results };
    if let Some(exit) = replay.fault(arguments)? {
        say("the certificate does not replay");
        return Ok(exit);
    }
    if args.coq {
        coq::confirm(claims, &results.path("coq"), &options)?;
    }
    if let Some(path) = &verify.certificate {
        prove::save_certificate(&mut report, path, exit)?;
    }
    results.publish(&[CERTIFICATE])?;
    // These are the search's reports, since only they have pictures.
    publish(args, report, results)?;
    say(&format!("all is proved and replayed; see {}", results.path(SUMMARY).display()));
    Ok(Exit::Success)
}

fn select(args: &Args, results: &Results) -> Result<Vec<Claim>> {
    let targets = &args.verify.targets;
    // The script of a checkout has the paper's claims for its default, but not in someone else's repository.
    let has_default =
        || args.checkout.as_deref().is_some_and(|checkout| !commit::is_in_another_repository(checkout));
    if targets.names().is_empty() && !has_default() {
        return Err(Error::new("`certify` needs a target")
            .help("name your files or folders; if a pattern was to give them, it has matched nothing")
            .help("for the claims of the paper's proof, name `draft revised`"));
    }
    if targets
        .names()
        .iter()
        .any(|name| name == Path::new("-") || name.exists() && !name.is_file() && !name.is_dir())
    {
        return Err(Error::new(
            "the claims are read twice, so they cannot come from standard input or a pipe",
        ));
    }
    if args.verify.part.is_some() {
        return Err(Error::new("`certify` proves whole claims, so it takes no `--part`")
            .help("run `verify --part` for each share, and then `check` on their folder"));
    }
    let selection = targets.select()?;
    let own = results.paths();
    let outputs: Vec<&Path> = own.iter().map(PathBuf::as_path).chain(args.verify.outputs()).collect();
    destination::check(&outputs, &selection.files)?;
    Ok(selection.claims)
}

fn publish(args: &Args, report: Report, results: &Results) -> Result<()> {
    let report = Arc::new(report);
    let files = results.files();
    files.save_texts(&report)?;
    args.verify.reports.print(&report, text::run)?;
    files.save_page(&report, args.verify.search.options().timeout)
}

fn say(message: &str) {
    if !terminal::is_quiet() {
        output::tell(format_args!("certify: {message}"));
    }
}
