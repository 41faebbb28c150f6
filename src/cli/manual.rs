//! `boxproof completions` and `manual`, which are both made from the definitions of the arguments.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Cli, EXIT_CODES, Exit, output};
use crate::trusted::base::Result;

#[derive(clap::Args)]
pub struct Completions {
    /// The shell that is to read the script
    shell: Shell,
}

pub fn completions(args: &Completions) -> Result<Exit> {
    // The generator panics if it cannot write, as into a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "boxproof", &mut script);
    output::print_with(|out| out.write_all(&script)).map(|()| Exit::Success)
}

pub fn manual() -> Result<Exit> {
    output::print_with(page).map(|()| Exit::Success)
}

/// One page for all commands, so that there is one file to install.
fn page(out: &mut dyn Write) -> io::Result<()> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let man = Man::new(root.clone());
    man.render_title(out)?;
    man.render_name_section(out)?;
    man.render_synopsis_section(out)?;
    man.render_options_section(out)?;
    root.get_subcommands().try_for_each(|command| section(command, out))?;
    writeln!(out, ".SH \"EXIT STATUS\"")?;
    for (code, meaning) in EXIT_CODES.lines().skip(1).filter_map(|line| line.trim().split_once("  ")) {
        writeln!(out, ".TP\n.B {code}\n{meaning}")?;
    }
    writeln!(out, ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nUnless it is empty, there is no colour by default.")
}

fn section(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let is_shared = |argument: &clap::Arg| argument.is_global_set() || argument.get_id() == "help";
    let man = Man::new(command.clone().mut_args(|arg| if is_shared(&arg) { arg.hide(true) } else { arg }));
    let mut parts = Vec::new();
    man.render_synopsis_section(&mut parts)?;
    man.render_description_section(&mut parts)?;
    man.render_options_section(&mut parts)?;
    writeln!(out, ".SH \"BOXPROOF {}\"", command.get_name().to_uppercase())?;
    // Its own headings would stand on a level with the command's.
    let parts = String::from_utf8_lossy(&parts);
    parts.lines().try_for_each(|line| writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line }))
}
