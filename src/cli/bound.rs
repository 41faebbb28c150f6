//! `boxproof bound`.

use super::{
    Exit, Format,
    flags::{Search, Targets, positive},
    output,
    signals::was_interrupted,
    watch::watched,
};
use crate::{
    report::{json, text},
    run::bound::{Margin, Status, Tolerance, bound_watched},
    trusted::base::Result,
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    targets: Targets,
    /// How far apart the two ends may be
    #[arg(long, value_name = "T", default_value = "1e-3", value_parser = positive, allow_hyphen_values = true)]
    tolerance: f64,
    /// Take the tolerance as a share of the margin's size, so that 1e-3 gives three digits
    #[arg(long)]
    relative: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    search: Search,
}

pub fn run(args: &Args) -> Result<Exit> {
    let claims = args.targets.select()?.claims;
    let tolerance = if args.relative { Tolerance::Relative } else { Tolerance::Absolute }(args.tolerance);
    let margins = watched(&claims, |watch| bound_watched(&claims, tolerance, &args.search.options(), watch))?;
    margins.claims().iter().filter_map(Margin::warning).for_each(output::warn);
    output::print(&match args.format {
        Format::Text => text::margins::margins(&margins),
        Format::Json => json::margins(&margins),
    })?;
    Ok(match margins.status() {
        Status::Enclosed | Status::Vacuous if !was_interrupted() => Exit::Success,
        Status::Undefined => Exit::Failure,
        _ => Exit::Unknown,
    })
}
