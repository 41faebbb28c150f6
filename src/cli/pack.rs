//! `boxproof pack`.

use super::Exit;
use crate::base::{Error, Result};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<Exit> {
    Err(Error::new("`pack` is not built yet"))
}
