//! `boxproof pack`.

use std::{
    fs::File,
    io::{self, BufRead, BufReader},
    path::{Path, PathBuf},
};

use clap::ValueEnum;

use super::{Exit, destination, output, terminal};
use crate::{
    files::save_with,
    pack::{self, List, Radius, show},
    run::targets::STANDARD_INPUT_FILE,
    trusted::base::{
        Error, Result, Source,
        exact::{self, Exact},
        text::quoted,
    },
};

#[derive(clap::Args)]
pub struct Args {
    /// The squares: bare sides, a JSON array, or CSV or TSV with a column `side`; `-` is standard input
    file: PathBuf,
    /// The disk's radius, as a decimal or a fraction [default: 1]
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    radius: Option<String>,
    /// Take the radius √(5A/8), which holds any squares of total area A
    #[arg(long, conflicts_with = "radius")]
    fit: bool,
    /// Also draw the packing
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
    /// One row for each square; one that is not packed has no `x` and `y`
    Csv,
}

pub fn run(args: &Args) -> Result<Exit> {
    let radius = match &args.radius {
        Some(text) => Radius::Given(positive_radius(text)?),
        None if args.fit => Radius::Fit,
        None => Radius::Given(Exact::ONE),
    };
    if let Some(svg) = &args.svg {
        let input = if args.file == Path::new("-") { STANDARD_INPUT_FILE.into() } else { args.file.clone() };
        destination::check(&[svg], &[input])?;
    }
    let list = read(&args.file)?;
    for warning in &list.warnings {
        output::tell(format_args!("warning: {warning}"));
    }

    let outcome = pack::pack(&list, radius)?;
    output::print_with(|out| match args.format {
        Format::Text if terminal::is_quiet() && outcome.is_complete() => Ok(()),
        Format::Text if terminal::is_quiet() => writeln!(out, "{}", show::summary(&outcome)),
        Format::Text => show::text(&outcome, out),
        Format::Json => show::json(&outcome, out),
        Format::Csv => show::csv(&outcome, out),
    })?;
    if args.format != Format::Text && !outcome.is_complete() {
        output::tell(show::summary(&outcome));
    }
    if let Some(svg) = &args.svg {
        save_with(svg, |out| show::svg(&outcome, out))?;
    }
    Ok(if outcome.is_complete() { Exit::Success } else { Exit::Failure })
}

fn read(file: &Path) -> Result<List> {
    if file == Path::new("-") {
        return read_from("standard input", io::stdin().lock());
    }
    let name = file.display().to_string();
    let file = File::open(file).map_err(|cause| Error::new(format!("cannot read {name}: {cause}")))?;
    read_from(&name, BufReader::new(file))
}

fn read_from(name: &str, mut input: impl BufRead) -> Result<List> {
    /// How a ZIP archive (.xlsx, .ods, .numbers) and an old Office file (.xls) start.
    const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
    if input.fill_buf().is_ok_and(|head| WORKBOOKS.iter().any(|start| head.starts_with(start))) {
        return Err(Error::new(format!("{name} is a workbook such as .xlsx, or an archive, and not text"))
            .help("save the sheet as CSV, and pack that file"));
    }
    List::read(&Source::read(name, input, pack::FILE_BYTES)?)
}

fn positive_radius(text: &str) -> Result<Exact> {
    let advice = "`--radius` takes a positive number such as 2.5 or 5/2";
    let radius = exact::parse(text).map_err(|error| error.help(advice))?;
    if radius <= Exact::ZERO {
        return Err(Error::new(format!("the radius {} is not positive", quoted(text))).help(advice));
    }
    Ok(radius)
}
