//! The section `coq`.

use std::path::Path;

use crate::options::Options;

pub fn report(_options: &Options, _scratch: &Path) {
    println!("This section has no measurements.");
}
