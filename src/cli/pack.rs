//! `boxproof pack`.

use std::{
    io,
    path::{Path, PathBuf},
};

use super::{Exit, Format, output, terminal};
use crate::{
    pack::{self, List, Radius, show},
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

pub fn run(args: &Args) -> Result<Exit> {
    let radius = match &args.radius {
        Some(text) => Radius::Given(positive_radius(text)?),
        None if args.fit => Radius::Fit,
        None => Radius::Given(Exact::ONE),
    };
    if let Some(svg) = &args.svg {
        output::check_destination(svg, [args.file.as_path()])?;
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
    })?;
    if args.format == Format::Json && !outcome.is_complete() {
        output::tell(show::summary(&outcome));
    }
    if let Some(svg) = &args.svg {
        output::save_with(svg, |out| show::svg(&outcome, out))?;
    }
    Ok(if outcome.is_complete() { Exit::Success } else { Exit::Failure })
}

fn read(file: &Path) -> Result<List> {
    List::read(&if file == Path::new("-") {
        Source::read("standard input", io::stdin().lock(), pack::FILE_BYTES)?
    } else {
        Source::open(file, pack::FILE_BYTES)?
    })
}

fn positive_radius(text: &str) -> Result<Exact> {
    let advice = "`--radius` takes a positive number such as 2.5 or 5/2";
    let radius = exact::parse(text).map_err(|error| error.help(advice))?;
    if radius <= Exact::ZERO {
        return Err(Error::new(format!("the radius {} is not positive", quoted(text))).help(advice));
    }
    Ok(radius)
}
