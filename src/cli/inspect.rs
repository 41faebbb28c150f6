//! `boxproof list`, `show` and `eval`, which need no search.

use super::{
    Exit, Format,
    flags::{OneClaim, Targets},
    output,
};
use crate::{
    report::{json, text},
    run::{Claim, catalog},
    trusted::{
        base::{Error, Result, text::quoted},
        language,
    },
};

#[derive(clap::Args)]
pub struct List {
    #[command(flatten)]
    targets: Targets,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(clap::Args)]
pub struct Eval {
    #[command(flatten)]
    claim: OneClaim,
    /// A decimal or a fraction for each variable, as in x=0.25 y=-1/3
    #[arg(value_name = "NAME=VALUE")]
    point: Vec<String>,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub fn list(args: &List) -> Result<Exit> {
    let claims = match args.targets.is_empty() {
        true => catalog::GROUPS.map(catalog::Group::claims).concat(),
        false => args.targets.select()?.claims,
    };
    succeed_with(&match args.format {
        Format::Text if args.targets.is_empty() => text::catalog::built_in(),
        Format::Text => text::catalog::claims(&claims),
        Format::Json => json::listing(&claims),
    })
}

pub fn show(targets: &Targets) -> Result<Exit> {
    let selection = targets.select()?;
    if selection.has_namesakes {
        return Err(Error::new("different claims with one id cannot share a file")
            .help("show their files one at a time, or pick one with `--claim FILE:ID`"));
    }
    let claims = selection.claims;
    let text = match (claims.iter().map(Claim::parsed).collect::<Option<Vec<_>>>(), claims.as_slice()) {
        (Some(parsed), _) => language::standalone_text(&parsed),
        (None, [only]) => only.text(),
        (None, _) => {
            return Err(Error::new("an SMT-LIB claim cannot share a file with other claims")
                .help("show it alone, or pick one with `--claim ID`"));
        }
    };
    succeed_with(&text::source::marked(&text, claims.iter().any(Claim::is_smtlib)))
}

pub fn eval(args: &Eval) -> Result<Exit> {
    let claim = args.claim.select()?;
    let at = claim.at(&assignments(&args.point)?)?;
    succeed_with(&match args.format {
        Format::Text => text::point::evaluation(&at),
        Format::Json => json::evaluation(&at),
    })
}

fn succeed_with(text: &str) -> Result<Exit> {
    output::print(text).map(|()| Exit::Success)
}

/// Also reads `x = 1, y = 2`, as it is pasted from the output of `verify`.
fn assignments(mut words: &[String]) -> Result<Vec<(&str, &str)>> {
    let mut point = Vec::new();
    while let Some(first) = words.first() {
        let (assignment, rest) = match words {
            [name, sign, value, rest @ ..] if sign == "=" => (Some((name.as_str(), value.as_str())), rest),
            _ => (first.rsplit_once('='), &words[1..]),
        };
        let (name, value) = assignment.ok_or_else(|| {
            Error::new(format!("{} is not of the form NAME=VALUE", quoted(first)))
                .help("write x=0.25 or x=-1/3")
        })?;
        point.push((name.trim(), value.trim_end_matches(',')));
        words = rest;
    }
    Ok(point)
}
