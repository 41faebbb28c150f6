//! `boxproof solve`.

use std::{
    fs,
    io::{self, BufReader},
    path::{Path, PathBuf},
};

use super::{Exit, flags::Search};
use crate::{
    files::cannot_write,
    solve::{self, Settings},
    trusted::base::{Result, Source, limits},
};

#[derive(clap::Args)]
pub struct Args {
    /// SMT-LIB commands; without it, or with `-`, they come from standard input
    file: Option<PathBuf>,
    /// Keep each problem that is `unsat` there, with its proof, for `boxproof check DIR DIR`
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
}

pub fn run(args: &Args) -> Result<Exit> {
    let file = args.file.as_deref().filter(|file| *file != Path::new("-"));
    // A named pipe is answered as it comes, like standard input. Only a whole file shows its encoding.
    let whole = file.filter(|file| !crate::files::is_device(file) || file.is_dir());
    let source = whole.map(|file| Source::open(file, limits::FILE_BYTES)).transpose()?;
    if let Some(folder) = &args.certificates {
        prepare(folder)?;
    }
    let settings = Settings { options: args.search.options(), certificates: args.certificates.clone() };
    let refusals = match (&source, file) {
        (Some(source), _) => solve::answer(source.text.as_bytes(), io::stdout(), settings),
        (None, Some(pipe)) => {
            let unreadable = |cause| crate::Error::new(format!("cannot read {}: {cause}", pipe.display()));
            solve::answer(BufReader::new(fs::File::open(pipe).map_err(unreadable)?), io::stdout(), settings)
        }
        (None, None) => solve::answer(BufReader::new(io::stdin()), io::stdout(), settings),
    }?;
    Ok(if refusals == 0 { Exit::Success } else { Exit::BadInput })
}

/// Files of an earlier session would pass for this one's.
fn prepare(folder: &Path) -> Result<()> {
    let entries = fs::create_dir_all(folder).and_then(|()| fs::read_dir(folder));
    if entries.map_err(|cause| cannot_write(folder, cause))?.next().is_some() {
        return Err(cannot_write(folder, "it is not empty").help("name a folder that is new or empty"));
    }
    Ok(())
}
