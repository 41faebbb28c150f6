//! `boxproof bound`.

use super::{
    Exit, Format,
    flags::{Search, Targets, positive},
    output,
    watch::{was_interrupted, watched},
};
use crate::{
    base::{Result, text::quoted},
    report::{json, text_margins},
    run::bound::{Status, bound},
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    targets: Targets,
    /// How far apart the two ends may be
    #[arg(long, value_name = "T", default_value = "1e-3", value_parser = positive, allow_hyphen_values = true)]
    tolerance: f64,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    search: Search,
}

pub fn run(args: &Args) -> Result<Exit> {
    let claims = args.targets.select()?.claims;
    let margins = watched(&claims, |watch| bound(&claims, args.tolerance, &args.search.options(), watch))?;
    for margin in margins.claims.iter().filter(|margin| margin.status() == Status::Vacuous) {
        output::warn(format!("claim {} is vacuous, so it has no least margin", quoted(margin.claim.id())));
    }
    output::print(&match args.format {
        Format::Text => text_margins::margins(&margins),
        Format::Json => json::margins(&margins),
    })?;
    Ok(match margins.status() {
        Status::Enclosed | Status::Vacuous if !was_interrupted() => Exit::Success,
        Status::Undefined => Exit::Failure,
        _ => Exit::Unknown,
    })
}
