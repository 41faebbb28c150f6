//! The flags for how every command looks.

use std::{io, sync::OnceLock};

use anstream::{AutoStream, stream::RawStream};
use clap::ColorChoice;

use crate::report::text::Paint;

#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "Terminal")]
pub struct Terminal {
    /// Show no progress, and of a run or a packing only what has failed
    #[arg(long, short, global = true)]
    quiet: bool,
    /// When to use colour; `auto` follows the terminal and NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

static CHOSEN: OnceLock<Terminal> = OnceLock::new();

impl Terminal {
    pub fn apply(self) {
        CHOSEN.get_or_init(|| self);
    }
}

pub fn is_quiet() -> bool {
    CHOSEN.get().is_some_and(|terminal| terminal.quiet)
}

pub fn paint_for_results() -> Paint {
    paint_for(&io::stdout())
}

pub fn paint_for_messages() -> Paint {
    paint_for(&io::stderr())
}

fn paint_for(stream: &impl RawStream) -> Paint {
    Paint(match CHOSEN.get().copied().unwrap_or_default().color {
        ColorChoice::Always => true,
        ColorChoice::Never => false,
        ColorChoice::Auto => AutoStream::choice(stream) != anstream::ColorChoice::Never,
    })
}
