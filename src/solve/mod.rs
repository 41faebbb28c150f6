//! An SMT solver's dialogue, as `docs/smtlib.md` describes it.
//!
//! A session only keeps the text of the commands that are in force. At each `check-sat` that text is one ordinary
//! SMT-LIB file, which the trusted reader reads and `run` decides. So `unsat` is a proof, and `sat` is a witness.
//!
//! | File | Job |
//! |---|---|
//! | `input` | cuts a stream into commands |
//! | `stack` | the commands in force, by `push` and `pop` |
//! | `session` | each command's effect and response |
//! | `unread` | what is kept of a command that is not supported |
//! | `options` | `set-option` and `get-option` |
//! | `decide` | one `check-sat` |
//! | `model` | `get-model` and `get-value` |

mod decide;
mod input;
mod model;
mod options;
mod session;
mod stack;
mod unread;

use std::{
    io::{BufRead, ErrorKind, Write},
    path::PathBuf,
    sync::Arc,
};

use typed_arena::Arena;

use self::{
    input::Input,
    session::{Next, Session},
};
use crate::{
    run::Options,
    trusted::{
        base::{Error, Result, Source, limits},
        smtlib::{
            Script,
            syntax::{self, Expression},
        },
    },
};

pub struct Settings {
    /// The limits are for each `check-sat`.
    pub options: Options,
    /// The folder that keeps each `unsat` with its proof.
    pub certificates: Option<PathBuf>,
}

/// Answers each command as soon as it is complete. Returns how many were refused as bad input.
pub fn answer(
    input: impl BufRead + Send,
    mut output: impl Write + Send,
    settings: Settings,
) -> Result<usize> {
    limits::with_deep_stack(move || {
        let mut input = Input::new(input);
        let mut session = Session::new(settings);
        loop {
            // The reader cannot take a command back. So after a `pop` or an error, a new one reads what is in force.
            let texts = Arena::new();
            let trees = Arena::new();
            let in_force = &*texts.alloc(Source::new("the problem", &session.stack.text()));
            let mut script = read_all(in_force, trees.alloc_extend(parse(in_force)?))?;
            loop {
                let Some(command) = input.next()? else { return Ok(session.refusals) };
                let source = &*texts.alloc(command.source);
                let parsed = parse(source).map(|commands| &*trees.alloc_extend(commands));
                let (response, next) = session.respond(source, command.start, parsed, &mut script);
                match output.write_all(response.as_bytes()).and_then(|()| output.flush()) {
                    Err(cause) if cause.kind() == ErrorKind::BrokenPipe => return Ok(session.refusals),
                    Err(cause) => return Err(Error::new(format!("cannot write the response: {cause}"))),
                    Ok(()) => {}
                }
                match next {
                    Next::GoOn => {}
                    Next::ReadAgain => break,
                    Next::Exit => return Ok(session.refusals),
                }
            }
        }
    })
}

/// `(exit)` gives no command.
fn parse(source: &Arc<Source>) -> Result<Vec<Expression<'_>>> {
    syntax::parse_to_exit(source).map(|(commands, _)| commands)
}

fn read_all<'a>(source: &'a Arc<Source>, commands: &'a [Expression<'a>]) -> Result<Script<'a>> {
    let mut script = Script::new(source);
    commands.iter().try_for_each(|command| script.read(source, command))?;
    Ok(script)
}
