//! The flags for how every command looks.

use std::{io, sync::OnceLock};

use anstream::{AutoStream, stream::RawStream};
use clap::ColorChoice;
use tracing_subscriber::fmt::time::Uptime;

use crate::report::text::Paint;

#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "Terminal")]
pub struct Terminal {
    /// Show no progress, and of a run or a packing only what has failed
    #[arg(long, short, global = true)]
    quiet: bool,
    /// Log to standard error which tactic tried which region, at what cost and with what result
    #[arg(long, global = true)]
    verbose: bool,
    /// When to use colour; `auto` follows the terminal and NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

static CHOSEN: OnceLock<Terminal> = OnceLock::new();

impl Terminal {
    pub fn apply(self) {
        CHOSEN.get_or_init(|| self);
        if self.verbose {
            let log = tracing_subscriber::fmt().with_max_level(tracing::Level::DEBUG).with_writer(io::stderr);
            let log = log.with_timer(Uptime::default()).with_level(false).with_target(false);
            // A closed standard error must not end the search, and a program that embeds us may have its own log.
            let _ = log.log_internal_errors(false).try_init();
        }
    }
}

pub fn is_quiet() -> bool {
    CHOSEN.get().is_some_and(|terminal| terminal.quiet)
}

/// The lines of the log would tear a progress bar apart.
pub fn hides_progress() -> bool {
    CHOSEN.get().is_some_and(|terminal| terminal.quiet || terminal.verbose)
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
