//! `set-option` and `get-option`.

use std::time::Duration;

use crate::trusted::base::{Error, Result};

#[derive(Default)]
pub struct Choices {
    pub print_success: bool,
    pub global_declarations: bool,
    /// In place of the command line's.
    pub timeout: Option<Duration>,
    /// Options that change nothing here, with the values that they were given.
    idle: Vec<(&'static str, String)>,
}

/// Models and assertions are always kept, the search has no random choices, and there are no diagnostics.
const IDLE: [(&str, &str); 8] = [
    (":produce-models", "true"),
    (":produce-assertions", "true"),
    (":interactive-mode", "true"),
    (":incremental", "true"),
    (":smtlib2_compliant", "true"),
    (":random-seed", "0"),
    (":verbosity", "0"),
    (":diagnostic-output-channel", "\"stderr\""),
];

/// Options that have only this value.
const FIXED: [(&str, &str); 6] = [
    (":regular-output-channel", "\"stdout\""),
    (":produce-proofs", "false"),
    (":produce-assignments", "false"),
    (":produce-unsat-cores", "false"),
    (":produce-unsat-assumptions", "false"),
    (":reproducible-resource-limit", "0"),
];

impl Choices {
    /// False if the option, or this value of it, is not supported.
    pub fn set(&mut self, option: &str, value: &str) -> Result<bool> {
        let truth = || value.parse().map_err(|_| Error::new(format!("`{option}` takes `true` or `false`")));
        match option {
            ":print-success" => self.print_success = truth()?,
            ":global-declarations" => self.global_declarations = truth()?,
            ":timeout" => {
                let milliseconds: u32 =
                    value.parse().map_err(|_| Error::new("`:timeout` takes milliseconds"))?;
                self.timeout = (milliseconds > 0).then(|| Duration::from_millis(milliseconds.into()));
            }
            _ => match IDLE.iter().find(|(known, _)| *known == option) {
                Some((known, _)) => {
                    self.idle.retain(|(earlier, _)| earlier != known);
                    self.idle.push((known, value.to_owned()));
                }
                None => return Ok(FIXED.contains(&(option, value))),
            },
        }
        Ok(true)
    }

    pub fn get(&self, option: &str) -> Option<String> {
        match option {
            ":print-success" => Some(self.print_success.to_string()),
            ":global-declarations" => Some(self.global_declarations.to_string()),
            ":timeout" => Some(self.timeout.unwrap_or_default().as_millis().to_string()),
            _ => {
                let given = self.idle.iter().map(|(known, value)| (*known, value.as_str()));
                given
                    .chain(IDLE)
                    .chain(FIXED)
                    .find(|(known, _)| *known == option)
                    .map(|(_, value)| value.to_owned())
            }
        }
    }
}
